"""The largest size of many polynomials on the unit square, from their Bernstein coefficients.

The error has been formed in balls by now, so that floats hold it to nearly 16 digits. Halving only
takes averages, and `rounding` bounds what they lose.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_MOST_LEVELS = 26
_MOST_NUMBERS = 12_000_000


class Found(NamedTuple):
    uppers: Floats  # one for each polynomial
    lower: float
    where: tuple[int, float, float] | None  # which polynomial attains it, and at which u and v
    work: float


@lru_cache(maxsize=8)
def _halves(size: int) -> list[Floats]:
    left = np.array([[math.comb(i, j) / 2**i for j in range(size)] for i in range(size)])
    return [left, left[::-1, ::-1]]


def search(coefficients: Floats, remainders: Floats, lower: float, relative: float) -> Found:
    """Bounds on functions within `remainders` of the polynomials, given a `lower` so far."""
    size, count = coefficients.shape[1], len(coefficients)
    # Each of the two products of a level errs by under (size + 2) half-units of the largest entry.
    rounding = np.abs(coefficients).max(axis=(1, 2)) * (size + 4) * 2.0**-52 + 1e-300
    owners, corners = np.arange(count), np.zeros((count, 2))
    uppers, where, work = np.zeros(count), None, 0.0
    for level in range(_MOST_LEVELS + 1):
        slack, sizes = (
            (remainders * (1 + 2.0**-50) + (level + 2) * rounding)[owners],
            np.abs(coefficients),
        )
        highest, at_corners = (
            sizes.max(axis=(1, 2)),
            sizes[:, :: size - 1, :: size - 1].reshape(-1, 4),
        )
        attained = at_corners - slack[:, None]
        best, corner = divmod(int(attained.argmax()), 4)
        if attained[best, corner] > lower:
            u, v = corners[best] + np.array(divmod(corner, 2)) / 2**level
            lower, where = float(attained[best, corner]), (int(owners[best]), float(u), float(v))
        bounds, work = highest + slack, work + coefficients.size / 4000
        # Halving cannot get under the remainder, so that there is no point in going far below it.
        open_ = (bounds > lower * (1 + relative / 2)) & (
            highest - at_corners.max(axis=1) > slack / 2
        )
        if level == _MOST_LEVELS or 4 * open_.sum() * size * size > _MOST_NUMBERS:
            open_[:] = False
        np.maximum.at(uppers, owners[~open_], bounds[~open_])
        if not open_.any():
            break
        kept, halves = coefficients[open_], list(enumerate(_halves(size)))
        coefficients = np.concatenate([a @ kept @ b.T for _, a in halves for _, b in halves])
        corners = np.concatenate(
            [
                corners[open_] + np.array([i, j]) / 2 ** (level + 1)
                for i, _ in halves
                for j, _ in halves
            ]
        )
        owners = np.tile(owners[open_], 4)
    return Found(uppers, lower, where, work)
