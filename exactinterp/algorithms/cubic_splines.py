"""Cubic splines by their moments Mᵢ = s″(xᵢ), and quadratic splines by their slopes."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from exactinterp.arithmetic.base import T


class Closure(NamedTuple):
    """The condition at one end: "first" or "second" with a value, "not-a-knot" or "prolonged"."""

    kind: str
    value: Any = None


class Equation(NamedTuple):
    """below·Mᵢ₋₁ + diagonal·Mᵢ + above·Mᵢ₊₁ = right."""

    below: Any
    diagonal: Any
    above: Any
    right: Any

    def mirrored(self) -> "Equation":
        return Equation(self.above, self.diagonal, self.below, self.right)


def widths_and_slopes(knots: Sequence[T], values: Sequence[T]) -> tuple[list[T], list[T]]:
    widths = [b - a for a, b in pairwise(knots)]
    return widths, [(b - a) / h for (a, b), h in zip(pairwise(values), widths, strict=True)]


def continuity_equation(widths: Sequence[T], slopes: Sequence[T]) -> Equation:
    """s′ is continuous between two cells: μM₋ + 2M + λM₊ = d."""
    both = widths[0] + widths[1]
    return Equation(widths[0] / both, 2, widths[1] / both, 6 * (slopes[1] - slopes[0]) / both)


def closing_equation(closure: Closure, width: T, slope: T, neighbour: Equation | None) -> Equation:
    """At the left end. Not-a-knot needs three moments, and is no such equation."""
    if closure.kind == "second":
        return Equation(0, 2, 0, 2 * closure.value)
    if closure.kind == "first":
        return Equation(0, 2, 1, 6 * (slope - closure.value) / width)
    assert neighbour is not None
    return Equation(0, 2, 1, neighbour.right)


def sweep_forward(equation: Equation, before: tuple[Any, Any]) -> tuple[Any, Any]:
    """From Mᵢ₋₁ = p·Mᵢ + q to the same for Mᵢ."""
    pivot = equation.diagonal + equation.below * before[0]
    return -equation.above / pivot, (equation.right - equation.below * before[1]) / pivot


def sweep(equations: Sequence[Equation]) -> list[Any]:
    """Elimination without pivoting, in O(n); the first `below` and last `above` are ignored."""
    zero = 0 * equations[0].right
    relations = [(zero, zero)]
    for equation in equations:
        relations.append(sweep_forward(equation, relations[-1]))
    solution = [relations[-1][1]]
    for factor, offset in reversed(relations[1:-1]):
        solution.append(factor * solution[-1] + offset)
    return solution[::-1]


def cyclic_sweep(equations: Sequence[Equation]) -> list[Any]:
    """With the ends joined: the other unknowns are swept as u + v·M₀, and row 0 then gives M₀."""
    first, *rest = equations
    if not rest:
        return [first.right / (first.below + first.diagonal + first.above)]
    coupling = [0 * first.right] * len(rest)
    coupling[0] -= rest[0].below
    coupling[-1] -= rest[-1].above
    u, v = sweep(rest), sweep([e._replace(right=c) for e, c in zip(rest, coupling, strict=True)])
    start = (first.right - first.below * u[-1] - first.above * u[0]) / (
        first.diagonal + first.below * v[-1] + first.above * v[0]
    )
    return [start, *(a + b * start for a, b in zip(u, v, strict=True))]


def moment_equations(
    widths: Sequence[T], slopes: Sequence[T], ends: tuple[Closure, Closure] | None
) -> list[Equation | None]:
    """One for each knot, None at a not-a-knot end. Periodic (no `ends`): none for the last knot."""
    inner = [
        continuity_equation(widths[i : i + 2], slopes[i : i + 2]) for i in range(len(widths) - 1)
    ]
    if ends is None:
        return [continuity_equation([widths[-1], widths[0]], [slopes[-1], slopes[0]]), *inner]
    outer: list[Equation | None] = []
    for closure, side, sign in ((ends[0], 0, 1), (ends[1], -1, -1)):
        neighbour = inner[side] if inner else None
        if closure.kind == "not-a-knot" and not inner:
            closure = Closure("first", slopes[0])  # no knot to drop: the chord's slope, as in SciPy
        if closure.kind != "not-a-knot":
            equation = closing_equation(closure, sign * widths[side], slopes[side], neighbour)
        elif len(inner) == 1 and ends[0].kind == ends[1].kind:
            equation = Equation(0, 2, -2, 0 * slopes[0])  # one parabola through three points
        else:
            outer.append(None)
            continue
        outer.append(equation if side == 0 else equation.mirrored())
    return [outer[0], *inner, outer[1]]


def folded_not_a_knot(ratio: T, neighbour: Equation) -> Equation:
    """Not-a-knot gives M₀ = (1 + r)M₁ − rM₂ with r = h₁/h₂; with that, row 1 starts the system."""
    return Equation(0, 2 + ratio, 1 - ratio, neighbour.right)


def moments(
    widths: Sequence[T], slopes: Sequence[T], ends: tuple[Closure, Closure] | None
) -> list[T]:
    equations: list[Any] = moment_equations(widths, slopes, ends)
    if ends is None:
        found = cyclic_sweep(equations)
        return [*found, found[0]]
    left = widths[0] / widths[1] if equations[0] is None else None
    right = widths[-1] / widths[-2] if equations[-1] is None else None
    if left is not None:
        equations[1] = folded_not_a_knot(left, equations[1])
    if right is not None:
        equations[-2] = folded_not_a_knot(right, equations[-2]).mirrored()
    found = sweep([equation for equation in equations if equation is not None])
    if left is not None:
        found.insert(0, (1 + left) * found[0] - left * found[1])
    if right is not None:
        found.append((1 + right) * found[-1] - right * found[-2])
    return found


def cubic_piece(value: T, slope: T, width: T, left_moment: T, right_moment: T) -> list[T]:
    """In powers of x − (left knot); `slope` is that of the chord."""
    start = slope - width * (2 * left_moment + right_moment) / 6
    return [value, start, left_moment / 2, (right_moment - left_moment) / (6 * width)]


def quadratic_slopes(slopes: Sequence[T], first: T) -> list[T]:
    """s′ at each knot: its mean over a cell's ends is the slope of the chord."""
    found = [first]
    for slope in slopes:
        found.append(2 * slope - found[-1])
    return found


def quadratic_piece(value: T, slope: T, width: T, left_slope: T) -> list[T]:
    return [value, left_slope, (slope - left_slope) / width]
