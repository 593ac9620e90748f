"""B-splines. `span` is an index with knots[span] < knots[span + 1], and x is taken in that cell.

x may be a number or the polynomial x. Working within one cell leaves no 0/0 for repeated knots.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from exactinterp.algorithms.newton import newton_coefficients
from exactinterp.arithmetic.base import T


def cox_de_boor(knots: Sequence[T], degree: int, span: int, x: Any) -> list[Any]:
    """The B-splines with indices span − degree, …, span: all that are not zero on the cell."""
    values = [0 * x + 1]
    for k in range(1, degree + 1):
        raised = [0 * x]
        for i, value in enumerate(values, span - k + 1):
            share = value * (1 / (knots[i + k] - knots[i]))
            raised[-1] = raised[-1] + share * (knots[i + k] - x)
            raised.append(share * (x - knots[i]))
        values = raised
    return values


def by_divided_differences(knots: Sequence[T], orders: Sequence[int], span: int, x: Any) -> Any:
    """The one B-spline on these knots, at a number x: a divided difference of t ↦ (t − x)₊ᵏ.

    `orders` counts the equal knots before each, as for any confluent divided difference.
    """
    degree, taylor = len(knots) - 2, []
    for index, (knot, order) in enumerate(zip(knots, orders, strict=True)):
        power = math.prod([knot - x] * (degree - order), start=0 * x + math.comb(degree, order))
        taylor.append(power if index > span else 0 * x)
    return (knots[-1] - knots[0]) * newton_coefficients(knots, taylor, orders)[-1]


def de_boor(
    knots: Sequence[T], coefficients: Sequence[Any], degree: int, span: int, x: Any
) -> Iterator[list[Any]]:
    """The rows of the triangle, from the coefficients that act on the cell down to the value."""
    row = list(coefficients[span - degree : span + 1])
    yield row
    for k in range(degree, 0, -1):
        shares = (
            (x - knots[i]) * (1 / (knots[i + k] - knots[i])) for i in range(span - k + 1, span + 1)
        )
        row = [(1 - share) * row[j] + share * row[j + 1] for j, share in enumerate(shares)]
        yield row


def insert_knot(
    knots: Sequence[T], coefficients: Sequence[T], degree: int, span: int, knot: T
) -> list[T]:
    """Boehm's rule: the new coefficients are the first row of de Boor's triangle."""
    rows = de_boor(knots, coefficients, degree, span, knot)
    next(rows)
    return [*coefficients[: span - degree + 1], *next(rows, []), *coefficients[span:]]


def blossom(powers: Sequence[T], arguments: Sequence[T]) -> T:
    """The polar form of Σ powers[k]·xᵏ. At a B-spline's inner knots, its coefficient."""
    symmetric: list[Any] = [1]
    for argument in arguments:
        symmetric = [
            a + argument * b for a, b in zip([*symmetric, 0], [0, *symmetric], strict=True)
        ]
    terms = [
        c * e / math.comb(len(arguments), k)
        for k, (c, e) in enumerate(zip(powers, symmetric, strict=True))
    ]
    total: T = sum(terms[1:], terms[0])
    return total


def coincident_extension(knots: Sequence[Any], degree: int) -> list[Any]:
    return [*[knots[0]] * degree, *knots, *[knots[-1]] * degree]


def periodic_extension(knots: Sequence[Any], degree: int) -> list[Any]:
    cells, period = len(knots) - 1, knots[-1] - knots[0]
    before = [knots[i % cells] + period * (i // cells) for i in range(-degree, 0)]
    after = [knots[i % cells] + period * (i // cells) for i in range(cells + 1, cells + degree + 1)]
    return [*before, *knots, *after]
