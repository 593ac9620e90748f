"""Lagrange elements on the reference triangle, with corners (0, 0), (1, 0) and (0, 1)."""

import math
from typing import Any

from flint import fmpq

MID_EDGE = "mid-edge"

Shares = tuple[fmpq, fmpq, fmpq]


def element_nodes(element: int | str) -> list[Shares]:
    """In barycentric coordinates: the corners first, then the rest row by row."""
    if isinstance(element, str):
        half, zero = fmpq(1, 2), fmpq(0)
        return [(half, half, zero), (zero, half, half), (half, zero, half)]
    if element == 0:
        return [(fmpq(1, 3), fmpq(1, 3), fmpq(1, 3))]
    lattice = [(element - i - j, i, j) for j in range(element + 1) for i in range(element + 1 - j)]
    lattice.sort(key=lambda steps: element not in steps)
    return [(fmpq(a, element), fmpq(b, element), fmpq(c, element)) for a, b, c in lattice]


def element_basis(element: int | str, s: Any, t: Any) -> list[Any]:
    """The values at (s, t) of the polynomials that are 1 at one node and 0 at the others."""
    shares = (1 - s - t, s, t)
    if isinstance(element, str):
        return [1 - 2 * shares[opposite] for opposite in (2, 0, 1)]
    # One factor for each line of nodes between the node and an edge.
    return [
        math.prod(
            (
                (element * share - m) / (m + 1)
                for share, own in zip(shares, node, strict=True)
                for m in range(int(own * element))
            ),
            start=0 * s + 1,
        )
        for node in element_nodes(element)
    ]


def orientation(a: Any, b: Any, c: Any) -> Any:
    """Twice the signed area of a triangle; positive if its corners go anticlockwise."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def to_reference(corners: Any, x: Any, y: Any) -> tuple[Any, Any]:
    """The inverse of the affine map from the reference triangle."""
    a, b, c = corners
    area = orientation(a, b, c)
    return orientation(a, (x, y), c) / area, orientation(a, b, (x, y)) / area
