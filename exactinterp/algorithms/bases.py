"""From ascending power coefficients to the other bases, and Bernstein's basis.

The way back needs no code of its own: evaluate the other form at the polynomial x.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from exactinterp.arithmetic.base import T


def horner(coefficients: Sequence[T], x: Any) -> Any:
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = total * x + coefficient
    return total


def power_to_newton(coefficients: Sequence[T], nodes: Sequence[T]) -> list[T]:
    """Synthetic division by each x − xₖ in turn."""
    result = list(coefficients)
    for k in range(len(result) - 1):
        for i in reversed(range(k, len(result) - 1)):
            result[i] = result[i] + nodes[k] * result[i + 1]
    return result


def power_to_chebyshev(coefficients: Sequence[T]) -> list[T]:
    """Horner's rule, with x·Tₖ = (Tₖ₋₁ + Tₖ₊₁)/2."""
    zero = 0 * coefficients[0]
    series = [coefficients[-1]]
    for coefficient in reversed(coefficients[:-1]):
        below = [zero, 2 * series[0], *series[1:]]
        above = [*series[1:], zero, zero]
        series = [(a + b) / 2 for a, b in zip(below, above, strict=True)]
        series[0] = series[0] + coefficient
    return series


def power_to_bernstein(coefficients: Sequence[T]) -> list[T]:
    """On [0, 1]. Coefficient k over C(n, k) is the k-th forward difference of the result."""
    degree = len(coefficients) - 1
    row = [c / math.comb(degree, k) for k, c in enumerate(coefficients)]
    result = []
    while row:
        result.append(row[0])
        row = [a + b for a, b in pairwise(row)]
    return result


def bernstein_to_power(coefficients: Sequence[T]) -> list[T]:
    """On [0, 1], by forward differences; cheaper than de Casteljau's triangle on polynomials."""
    degree, row, result = len(coefficients) - 1, list(coefficients), []
    for k in range(degree + 1):
        result.append(row[0] * math.comb(degree, k))
        row = [b - a for a, b in pairwise(row)]
    return result


def elevate_degree(coefficients: Sequence[T]) -> list[T]:
    """The Bernstein coefficients of the same polynomial, taken as one of the next degree."""
    count = len(coefficients)
    blends = [
        (k * a + (count - k) * b) / count for k, (a, b) in enumerate(pairwise(coefficients), 1)
    ]
    return [coefficients[0], *blends, coefficients[-1]]


def de_casteljau(coefficients: Sequence[T], t: Any) -> Iterator[list[Any]]:
    """The rows of the triangle, from the coefficients down to the one value at t."""
    row: list[Any] = list(coefficients)
    while row:
        yield row
        row = [(1 - t) * a + t * b for a, b in pairwise(row)]
