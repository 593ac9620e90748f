"""Equalities and inequalities between numbers, expressions and enclosures: true, false or unknown.

Symbols range over the reals, or over what their SymPy assumptions allow. An expression that merely
fails to simplify is undecided; a refutation is a point where exact or ball arithmetic shows it.
"""

import random
from collections.abc import Iterator
from typing import Any

import sympy

from exactinterp.analysis.enclosure import Enclosure
from exactinterp.arithmetic import decide
from exactinterp.arithmetic.exact import ClosedForm, Expr, to_sympy
from exactinterp.arithmetic.symbolic import Quotient, Symbols, symbolically
from exactinterp.errors import InputError, UndecidedError
from exactinterp.formulas.reading import read_number
from exactinterp.prover.verdicts import PROVED, REFUTED, UNDECIDED, Verdict

_TRIALS = 60
# Pólya: a form that is positive on the orthant has positive coefficients, times a power of Σxᵢ.
_MOST_POLYA_STEPS = 16
_MOST_POLYA_TERMS = 200_000


def as_expression(value: Any) -> Expr:
    if isinstance(value, sympy.Expr) and not value.has(sympy.Float, sympy.nan, sympy.zoo):
        return value
    if hasattr(value, "as_expr") and not isinstance(value, sympy.Expr):
        return value.as_expr()
    return to_sympy(read_number(value))


def _ends(value: Any) -> tuple[Expr, Expr]:
    return (
        (value.lower, value.upper) if isinstance(value, Enclosure) else (as_expression(value),) * 2
    )


def _allowed(symbol: Expr, value: Expr) -> bool:
    return all(
        getattr(value, f"is_{fact}") == holds
        for fact, holds in symbol.assumptions0.items()
        if holds is not None
    )


def _trial_points(*expressions: Expr) -> Iterator[dict[Expr, Expr]]:
    """Small whole numbers first, then fractions over a wider range."""
    symbols = sorted(set().union(*(e.free_symbols for e in expressions)), key=str)
    chance = random.Random(0)
    for trial in range(_TRIALS if symbols else 1):
        point = {}
        for index, symbol in enumerate(symbols):
            reach, bottom = (
                3 + trial * trial // 4,
                1 if trial < 8 or symbol.is_integer else chance.randint(1, 16),
            )
            drawn = (sympy.Rational(chance.randint(-reach, reach), bottom) for _ in range(40))
            candidates = [sympy.Integer(index + 1)] * (trial == 0) + list(drawn)
            point[symbol] = next((value for value in candidates if _allowed(symbol, value)), None)
        if None not in point.values():
            yield point


def _refutation(left: Expr, right: Expr, signs: tuple[int, ...]) -> Verdict | None:
    """A point at which left − right has one of the signs."""
    unknown = sympy.Tuple(left, right).atoms(sympy.core.function.AppliedUndef)
    functions = {
        call.func: sympy.Lambda((t := sympy.Dummy()), t**5 + k * t + 1)
        for k, call in enumerate(sorted(unknown, key=str), 1)
    }
    if functions:
        left, right = (side.subs(functions).doit() for side in (left, right))
    for point in _trial_points(left, right):
        sides = [side.xreplace(point) if point else side for side in (left, right)]
        try:
            if (
                decide.sign(
                    ClosedForm(to_sympy(read_number(sides[0])) - to_sympy(read_number(sides[1])))
                )
                in signs
            ):
                named = {str(symbol): value for symbol, value in point.items()}
                named |= {f"{name}(t)": form(sympy.Symbol("t")) for name, form in functions.items()}
                return Verdict(
                    REFUTED,
                    "by an exact counterexample",
                    named | {"left": sides[0], "right": sides[1]},
                )
        except InputError:  # a side is undefined there, or the sign is not known
            continue
    return None


def _normal_form(difference: Expr, symbols: Symbols) -> Quotient:
    return symbols.number(ClosedForm(difference))


def check_equal(left: Any, right: Any) -> Verdict:
    """Whether two numbers or expressions are equal, wherever both are defined.

    >>> check_equal("(a+b)^2", "a^2 + b^2").counterexample
    {'a': 1, 'b': 2, 'left': 9, 'right': 5}
    """
    (a, a_high), (b, b_high) = _ends(left), _ends(right)
    if a != a_high or b != b_high:
        for low, high in ((left, right), (right, left)):
            if (apart := check_at_most(low, high)).verdict == REFUTED:
                return apart
        return Verdict(
            UNDECIDED, "an enclosure can show that two numbers differ, but not that they are equal"
        )
    try:
        if symbolically(lambda symbols: _normal_form(a - b, symbols).top.is_zero()):
            return Verdict(PROVED, "the difference is the zero rational function")
    except ZeroDivisionError:
        return Verdict(UNDECIDED, "a side divides by zero throughout")
    if (found := _refutation(a, b, (-1, 1))) is not None:
        return found
    if decide.proves_zero(a - b):
        return Verdict(PROVED, "exact rewriting turns the difference into 0")
    return Verdict(
        UNDECIDED, "the difference was not simplified to 0, and no counterexample was found"
    )


def _sign_of_factor(factor: Any, generators: list[Expr]) -> int | None:
    """For all non-negative values of its variables, which must all be such."""
    used = [index for index, degree in enumerate(factor.degrees()) if degree > 0]
    evens = all(
        powers[index] % 2 == 0
        for powers in factor.monoms()
        for index in used
        if not generators[index].is_nonnegative
    )
    if not evens or not all(
        generators[index].is_real or generators[index].is_Symbol for index in used
    ):
        return None
    variables = [factor.context().gen(index) for index in used if generators[index].is_nonnegative]
    homogeneous = len({sum(powers) for powers in factor.monoms()}) == 1 and len(variables) == len(
        used
    )
    multiplier = sum(variables, 0 if homogeneous else 1)
    for _ in range(_MOST_POLYA_STEPS):
        signs = {coefficient > 0 for coefficient in factor.coeffs()}
        if len(signs) == 1:
            return 1 if signs.pop() else -1
        if len(factor) > _MOST_POLYA_TERMS:
            break
        factor = factor * multiplier
    return None


def weak_sign(expression: Expr) -> int | None:
    """1 if it is proven never negative, −1 if never positive, 0 if it is zero; else None."""
    if not expression.free_symbols:
        try:
            return decide.expression_sign(expression)
        except UndecidedError:
            return None

    def compute(symbols: Symbols) -> int | None:
        form = _normal_form(expression, symbols)
        if form.top.is_zero():
            return 0
        sign = 1
        for polynomial in (form.top, form.bottom):
            content, factors = polynomial.factor()
            sign *= 1 if content > 0 else -1
            for factor, times in factors:
                involved = (
                    g
                    for g, degree in zip(symbols.generators, factor.degrees(), strict=False)
                    if degree > 0
                )
                real = all(generator.is_real or generator.is_Symbol for generator in involved)
                own = 1 if times % 2 == 0 and real else _sign_of_factor(factor, symbols.generators)
                if own is None:
                    return None
                sign *= own ** int(times)
        return sign

    return symbolically(compute)


def check_at_most(left: Any, right: Any) -> Verdict:
    """Whether left ≤ right. Either may be an `Enclosure`, such as a proven error.

    >>> import exactinterp as xi
    >>> check_at_most(xi.max_error("sin(x)", xi.Polynomial([0, 1]), (0, 1)), "1/6").verdict
    'proved'
    """
    (a_low, a), (b, b_high) = _ends(left), _ends(right)
    try:
        if weak_sign(b - a) in (0, 1):
            how = "the signs of its factors show the difference not to be negative"
            return Verdict(PROVED, how if (b - a).free_symbols else "by exact comparison")
    except ZeroDivisionError:
        return Verdict(UNDECIDED, "a side divides by zero throughout")
    if (found := _refutation(a_low, b_high, (1,))) is not None:
        return found
    return Verdict(UNDECIDED, "neither a proof nor a counterexample was found")
