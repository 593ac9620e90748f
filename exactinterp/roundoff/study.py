"""One divided-difference table three times over: exact, exact on the stored data, and in floats."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from typing import Any

from flint import arb, fmpq

from exactinterp import limits
from exactinterp.algorithms.newton import divided_differences
from exactinterp.arithmetic.balls import Balls
from exactinterp.arithmetic.base import Arithmetic, T
from exactinterp.arithmetic.digits import (
    DEFAULT_DIGITS,
    Answer,
    answer_from,
    approximate,
    as_decimal,
    round_ball,
    settled_balls,
)
from exactinterp.arithmetic.exact import Frozen, Kind
from exactinterp.arithmetic.floats import FloatFormat
from exactinterp.arithmetic.precision import doubling, working_precision
from exactinterp.arithmetic.rationals import RATIONALS
from exactinterp.interpolants.data import Data
from exactinterp.roundoff.running_bound import running_bounds
from exactinterp.roundoff.storage import Stored, store

# Exact errors have about n² digits; past this size they are given as decimals.
_MOST_POINTS_WITH_EXACT_ERRORS = 24
_MOST_POINTS_WITH_EXACT_ENTRIES = 100
BOUND_DIGITS = 3
INFINITE = Decimal("Infinity")

_EXACT, _DATA, _ARITHMETIC, _TOTAL = range(4)


def table_in(arithmetic: Arithmetic[T], data: Data) -> list[list[T]]:
    return divided_differences(arithmetic.numbers(data.nodes), data.taylor(arithmetic), data.orders)


@dataclass(frozen=True)
class Study(Frozen):
    """An entry has an order k and a first node i. An error is None where overflow voids it."""

    data: Data
    format: FloatFormat
    digits: int | None = None

    def __post_init__(self) -> None:
        self.data.require_no_gaps("divided-difference table")
        limits.TABLE_POINTS.check(len(self.data), f"a table of {len(self.data):,} points")
        self.stored  # noqa: B018  (bad input is refused now, not at the first question)

    @property
    def size(self) -> int:
        return len(self.data)

    @cached_property
    def stored(self) -> Stored:
        return store(self.data, self.format)

    @cached_property
    def computed(self) -> list[list[Any]]:
        with self.format.active():
            taylor = self.data.taylor(self.format, self.stored.values)
            return divided_differences(self.stored.nodes, taylor, self.data.orders)

    def computed_balls(self) -> list[list[arb]]:
        return [list(map(self.format.ball, column)) for column in self.computed]

    @cached_property
    def _rational(self) -> bool:
        return self.data.plain_kind is Kind.RATIONAL

    def _parts(self, arithmetic: Arithmetic[T], computed: Sequence[Sequence[T]]) -> list[T]:
        """Four numbers for each entry, in the order of `_EXACT` … `_TOTAL`."""
        tables = (table_in(arithmetic, self.data), table_in(arithmetic, self.stored.data), computed)
        parts: list[T] = []
        for columns in zip(*tables, strict=True):
            for exact, of_stored, got in zip(*columns, strict=True):
                parts += (exact, of_stored - exact, got - of_stored, got - exact)
        return parts

    @cached_property
    def _exact_parts(self) -> list[fmpq] | None:
        if (
            not self._rational
            or self.size > _MOST_POINTS_WITH_EXACT_ERRORS
            or any(self.stored.lost)
        ):
            return None
        values = [[self.format.value(entry) or fmpq(0) for entry in c] for c in self.computed]
        return self._parts(RATIONALS, values)

    @cached_property
    def _exact_entries(self) -> list[list[fmpq]] | None:
        affordable = self._rational and self.size <= _MOST_POINTS_WITH_EXACT_ENTRIES
        return table_in(RATIONALS, self.data) if affordable else None

    @cached_property
    def _ball_parts(self) -> list[arb]:
        def compute(balls: Balls) -> list[arb]:
            finite = [[b if b.is_finite() else arb(0) for b in c] for c in self.computed_balls()]
            return self._parts(balls, finite)

        # The table loses a few bits with each order, whatever the format.
        head_start = self.format.bits + self.size * self.size.bit_length()
        return settled_balls(compute, self.digits or DEFAULT_DIGITS, head_start)

    def _index(self, k: int, i: int, part: int) -> int:
        return 4 * (k * self.size - k * (k - 1) // 2 + i) + part

    def _part(self, k: int, i: int, part: int) -> Answer:
        if self._exact_parts is None:
            ball = self._ball_parts[self._index(k, i, part)]
            return answer_from(ball, self.digits or DEFAULT_DIGITS)
        return self._as_asked(self._exact_parts[self._index(k, i, part)])

    def _as_asked(self, number: fmpq) -> Answer:
        return number if self.digits is None else approximate(number, self.digits)

    def exact(self, k: int, i: int) -> Answer:
        entries = self._exact_entries
        return self._part(k, i, _EXACT) if entries is None else self._as_asked(entries[k][i])

    def data_error(self, k: int, i: int) -> Answer | None:
        return None if self.touches_lost_data(k, i) else self._part(k, i, _DATA)

    def arithmetic_error(self, k: int, i: int) -> Answer | None:
        void = self.touches_lost_data(k, i) or self.overflowed(k, i)
        return None if void else self._part(k, i, _ARITHMETIC)

    def error(self, k: int, i: int) -> Answer | None:
        return None if self.overflowed(k, i) else self._part(k, i, _TOTAL)

    def overflowed(self, k: int, i: int) -> bool:
        return self.format.value(self.computed[k][i]) is None

    def touches_lost_data(self, k: int, i: int) -> bool:
        # Within a run of equal nodes, an entry of order k uses the derivatives up to k.
        first = i - self.data.orders[i]
        return self._lost_before[i + k + 1] > self._lost_before[first]

    @cached_property
    def _lost_before(self) -> list[int]:
        return [0, *accumulate(self.stored.lost)]

    @cached_property
    def _bounds(self) -> list[list[arb]]:
        for bits in doubling(2 * self.format.bits + 96, 4 * self.format.bits + 2048):
            balls = Balls(bits)
            with balls.active():
                nodes, taylor = balls.numbers(self.data.nodes), self.data.taylor(balls)
                if all(y.rel_accuracy_bits() > self.format.bits + 32 for y in taylor):
                    break
        with working_precision(bits):
            return running_bounds(nodes, taylor, self.data.orders, self.computed_balls())

    def bound(self, k: int, i: int) -> Decimal:
        ball = self._bounds[k][i]
        return round_ball(ball, BOUND_DIGITS, "up") if ball.is_finite() else INFINITE

    def correct_digits(self, k: int, i: int) -> int:
        """How many leading digits of the computed entry are right to half a unit in their place."""
        value, error = self.format.value(self.computed[k][i]), self.error(k, i)
        if value is None or error is None:
            return 0
        return correct_digits(value, error, self.format.decimal_digits)


def correct_digits(value: fmpq, error: Answer, most: int) -> int:
    size = as_decimal(error, 4).copy_abs()
    if size.is_zero():
        return most
    if value == 0:
        return 0
    # The first place that the error is at most half a unit of.
    last_right = size.adjusted() + (1 if size.as_tuple().digits[0] < 5 else 2)
    return max(0, min(most, as_decimal(value, most).adjusted() - last_right + 1))
