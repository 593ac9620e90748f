"""Chebyshev series on [-1, 1]. Coefficients are those of Σ cₖTₖ, with c₀ not halved."""

from collections.abc import Sequence
from typing import Any

from flint import acb, arb, fmpq

from exactinterp.arithmetic.base import T


def chebyshev_values(count: int, x: Any) -> list[Any]:
    """T₀(x) … T_{count−1}(x) by the three-term recurrence."""
    values = [0 * x + 1, x]
    while len(values) < count:
        values.append(2 * x * values[-1] - values[-2])
    return values[:count]


def clenshaw_step(coefficient: T, x: Any, next_b: Any, next_but_one: Any) -> Any:
    return coefficient + 2 * x * next_b - next_but_one


def clenshaw(coefficients: Sequence[T], x: Any) -> Any:
    b1 = b2 = 0 * x
    for coefficient in reversed(coefficients[1:]):
        b1, b2 = clenshaw_step(coefficient, x, b1, b2), b1
    return coefficients[0] + x * b1 - b2


def cosine_transform(values: Sequence[T], cosines: Sequence[T], extrema: bool) -> list[T]:
    """Coefficients from the values at ascending Chebyshev points, by discrete orthogonality.

    `cosines[m]` is cos(2πm/len(cosines)), with the length that `cosine_period` gives.
    """
    n = len(values)
    sums = []
    for k in range(n):
        terms = [
            value * cosines[k * (j if extrema else 2 * j + 1) % len(cosines)]
            for j, value in enumerate(reversed(values))
        ]
        if extrema:
            terms[0], terms[-1] = terms[0] / 2, terms[-1] / 2
        sums.append(2 * sum(terms[1:], terms[0]))
    return _normalised(sums, extrema)


def cosine_period(count: int, extrema: bool) -> int:
    return 2 * (count - 1) if extrema else 4 * count


def fast_cosine_transform(values: Sequence[arb], extrema: bool) -> list[arb]:
    """`cosine_transform` on balls in O(n log n), by a Fourier transform of the mirrored values."""
    n, descending = len(values), list(reversed(values))
    if extrema:
        return _normalised([z.real for z in acb.dft(descending + list(values[1:-1]))[:n]], True)
    # Even places forward, then odd places backward: a transform of length n is then enough.
    spectrum = acb.dft(descending[::2] + descending[1::2][::-1])
    sums = []
    for k, z in enumerate(spectrum):
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(k, 2 * n))
        sums.append(2 * (z.real * cosine + z.imag * sine))
    return _normalised(sums, False)


def _normalised(sums: list[T], extrema: bool) -> list[T]:
    coefficients = [total / (len(sums) - extrema) for total in sums]
    coefficients[0] /= 2
    if extrema:
        coefficients[-1] /= 2
    return coefficients
