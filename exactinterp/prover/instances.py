"""One instance of an identity: whole numbers for its indices, and exact rational functions of x."""

from collections.abc import Mapping

from flint import fmpq, fmpq_poly, fmpz_poly

from exactinterp.formulas.rational_functions import RationalFunction
from exactinterp.formulas.tree import Node

_HIGHEST_DEGREE = 3000
_LONGEST_SUM = 1000
_ONE = fmpq_poly([1])


class NoValue(Exception):
    """The instance is undefined, is too large, or is no rational function."""


def _reduced(top: fmpq_poly, bottom: fmpq_poly) -> RationalFunction:
    if bottom.is_zero() or max(top.degree(), bottom.degree()) > 4 * _HIGHEST_DEGREE:
        raise NoValue
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return RationalFunction(top // common, bottom // common)


def _constant(function: RationalFunction) -> fmpq:
    if function.top.degree() > 0 or function.bottom.degree() > 0:
        raise NoValue
    return function.top[0]


def _whole(function: RationalFunction) -> int:
    if (value := _constant(function)).q != 1:
        raise NoValue
    return int(value.p)


def _affordable(count: int, function: RationalFunction) -> None:
    size = max(
        p.degree() + p.numer().height_bits() // 16 + p.denom().bit_length() // 16 for p in function
    )
    if abs(count) * max(size, 1) > _HIGHEST_DEGREE:
        raise NoValue


def _chebyshev(kind: str, index: int, argument: RationalFunction) -> RationalFunction:
    _affordable(index, argument)
    if kind == "T":
        polynomial = fmpz_poly.chebyshev_t(abs(index))
    elif index >= 0:
        polynomial = fmpz_poly.chebyshev_u(index)
    else:
        polynomial = fmpz_poly() if index == -1 else -fmpz_poly.chebyshev_u(-index - 2)
    if argument.bottom.is_one():
        return RationalFunction(fmpq_poly(polynomial)(argument.top), _ONE)
    top, bottom = fmpq_poly(), _ONE
    for coefficient in reversed(polynomial.coeffs()):
        top, bottom = (
            top * argument.top + coefficient * bottom * argument.bottom,
            bottom * argument.bottom,
        )
    return _reduced(top, bottom)


def instance(tree: Node, indices: Mapping[str, int], divisors: list[fmpq_poly]) -> RationalFunction:
    """`divisors` collects what was divided by, since the result hides any factor that cancels."""
    if isinstance(tree.value, fmpq):
        return RationalFunction(fmpq_poly([tree.value]), _ONE)
    if tree.op == "variable":
        return RationalFunction(
            fmpq_poly([0, 1] if tree.name == "x" else [indices[tree.name]]), _ONE
        )
    if tree.op == "sum":
        return _sum(tree, indices, divisors)
    if tree.op not in ("+", "-", "*", "/", "^", "neg", "abs", "diff", "T", "U"):
        raise NoValue
    args = [instance(arg, indices, divisors) for arg in tree.args]
    (a, b), (c, d) = args[0], args[-1]
    if tree.op in ("T", "U"):
        return _chebyshev(tree.op, _whole(args[0]), args[1])
    if tree.op == "^":
        _affordable(power := _whole(args[1]), args[0])
        divisors += [a] * (power < 0)
        return _reduced(a**power, b**power) if power >= 0 else _reduced(b**-power, a**-power)
    if tree.op == "abs":
        return RationalFunction(fmpq_poly([abs(_constant(args[0]))]), _ONE)
    if tree.op == "diff":
        return _reduced(a.derivative() * b - a * b.derivative(), b * b)
    if tree.op in ("+", "-"):
        return _reduced(a * d + c * b * (1 if tree.op == "+" else -1), b * d)
    divisors += [c] * (tree.op == "/")
    return _reduced(*{"neg": (-a, b), "*": (a * c, b * d), "/": (a * d, b * c)}[tree.op])


def _sum(tree: Node, indices: Mapping[str, int], divisors: list[fmpq_poly]) -> RationalFunction:
    """A sum that runs backward is minus the one over the gap, so that sums always add up."""
    term, index, *ends = tree.args
    first, last = (_whole(instance(end, indices, divisors)) for end in ends)
    sign, places = (1, range(first, last + 1)) if first <= last else (-1, range(last + 1, first))
    if abs(last - first) > _LONGEST_SUM // 10 ** sum(node.op == "sum" for node in term.walk()):
        raise NoValue
    top, bottom = fmpq_poly(), _ONE
    for place in places:
        a, b = instance(term, {**indices, index.name: place}, divisors)
        top, bottom = _reduced(top * b + a * bottom * sign, bottom * b)
    return RationalFunction(top, bottom)
