"""The divided-difference table in a float format, beside the exact one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from exactinterp.arithmetic.digits import (
    Answer,
    as_decimal,
    checked_digits,
    decimal_text,
    public_bound,
    to_public,
)
from exactinterp.arithmetic.exact import Expr, Frozen, Kind, to_sympy
from exactinterp.arithmetic.floats import float_format
from exactinterp.errors import counted
from exactinterp.interpolants.data import read_data
from exactinterp.interpolants.nodes import Nodes
from exactinterp.roundoff.study import Study


def _public(answer: Answer | None) -> Expr:
    return sympy.nan if answer is None else to_public(answer)


def entry_name(k: int, i: int) -> str:
    return f"f[x{i}]" if k == 0 else f"f[x{i},x{i + 1}]" if k == 1 else f"f[x{i}..x{i + k}]"


@dataclass(frozen=True, repr=False)
class RoundoffEntry:
    """f[xᵢ, …, xᵢ₊ₖ]. All are SymPy numbers; an error that overflow makes meaningless is nan."""

    _study: Study
    _k: int
    _i: int

    @property
    def exact(self) -> Expr:
        return _public(self._study.exact(self._k, self._i))

    @property
    def computed(self) -> Expr:
        """Exactly the number that the format gives."""
        entry = self._study.computed[self._k][self._i]
        value = self._study.format.value(entry)
        return sympy.Float(float(entry)) if value is None else to_sympy(value)

    @property
    def data_error(self) -> Expr:
        """The exact entry for the stored data, less the exact entry."""
        return _public(self._study.data_error(self._k, self._i))

    @property
    def arithmetic_error(self) -> Expr:
        """The computed entry, less the exact entry for the stored data."""
        return _public(self._study.arithmetic_error(self._k, self._i))

    @property
    def bound(self) -> Expr:
        """A proven bound on the size of the whole error."""
        return public_bound(self._study.bound(self._k, self._i))

    @property
    def correct_digits(self) -> int:
        return self._study.correct_digits(self._k, self._i)

    def __repr__(self) -> str:
        study, k, i = self._study, self._k, self._i
        exact = decimal_text(as_decimal(study.exact(k, i), 16))
        computed = study.format.text(study.computed[k][i])
        return f"<{entry_name(k, i)}: exact {exact}, {study.format.name} {computed}>"


@dataclass(frozen=True, repr=False)
class RoundoffTable(Frozen):
    """Made by `roundoff_table`."""

    _study: Study

    @cached_property
    def table(self) -> tuple[tuple[RoundoffEntry, ...], ...]:
        """Entry [k][i] is f[xᵢ, …, xᵢ₊ₖ]."""
        size = self._study.size
        return tuple(
            tuple(RoundoffEntry(self._study, k, i) for i in range(size - k)) for k in range(size)
        )

    @property
    def nodes(self) -> Nodes:
        """The exact nodes, in the order used."""
        return Nodes(self._study.data.grid)

    @property
    def estimated(self) -> bool:
        return self._study.data.kind is Kind.ESTIMATED

    @property
    def summary(self) -> str:
        """What happened to the last entry, in words."""
        return summary(self._study)

    def __repr__(self) -> str:
        return f"<RoundoffTable: {self.summary}>"


def roundoff_table(
    x: Any,
    y: Any = None,
    *,
    given: Any = None,
    float: Any = "float64",
    order: str = "given",
    digits: int | None = None,
) -> RoundoffTable:
    """The divided differences of the data of `interpolate`, exactly and in a float format.

    `float` is float64, float32, float16, bfloat16, binary:P, decimal:K or decimal:K:chop, and
    `order` is given, increasing or leja.
    """
    format_, data = float_format(float), read_data(x, y, given)
    if order != "given":
        data = data.reordered(data.grid.order(order))
    return RoundoffTable(Study(data, format_, None if digits is None else checked_digits(digits)))


def short(answer: Answer, digits: int = 4) -> str:
    """A few digits, without trailing zeros."""
    mantissa, mark, exponent = decimal_text(as_decimal(answer, digits)).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent


def summary(study: Study) -> str:
    k, name = study.size - 1, study.format.name
    entry = study.computed[k][0]
    value = study.format.value(entry)
    right = study.correct_digits(k, 0)
    opening = (
        f"The last entry, {entry_name(k, 0)}, is {short(study.exact(k, 0), max(11, right + 3))}"
    )
    data_error, arithmetic_error = study.data_error(k, 0), study.arithmetic_error(k, 0)
    if value is None or data_error is None or arithmetic_error is None:
        return f"{opening}; {name} gives {study.format.text(entry)}, because {_overflow(study)}."
    error = study.error(k, 0)
    if error is not None and as_decimal(error, 1).is_zero():
        return f"{opening}, and {name} gives exactly that."
    verdict = counted(right, "correct digit") if right else "no correct digit"
    shown = study.format.text(entry) if right else f"about {short(value)}"
    return (
        f"{opening}; {name} gives {shown}, with {verdict}. {_causes(data_error, arithmetic_error)}"
    )


def _overflow(study: Study) -> str:
    if any(study.stored.lost):
        return "the data overflow that format"
    k = next(
        k for k in range(study.size) if any(study.overflowed(k, i) for i in range(study.size - k))
    )
    return f"the table overflows from order {k} on"


def _causes(data_error: Answer, arithmetic_error: Answer) -> str:
    parts = {"rounding the data": data_error, "the arithmetic": arithmetic_error}
    sizes = {cause: as_decimal(part, 4).copy_abs() for cause, part in parts.items()}
    lesser, greater = sorted(parts, key=sizes.__getitem__)
    if sizes[lesser].is_zero():
        return f"All of the error ({short(parts[greater])}) comes from {greater}."
    gap = sizes[greater].adjusted() - sizes[lesser].adjusted()
    if gap >= 2:
        return (
            f"Nearly all of the error comes from {greater} ({short(parts[greater])}); "
            f"{lesser} adds {short(parts[lesser])}."
        )
    return (
        f"The error comes both from {greater} ({short(parts[greater])}) "
        f"and from {lesser} ({short(parts[lesser])})."
    )
