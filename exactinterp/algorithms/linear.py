"""Linear systems in any arithmetic."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from flint import arb_mat, fmpq_mat

from exactinterp.arithmetic.balls import Balls, NeedsPrecision
from exactinterp.arithmetic.base import Arithmetic, T
from exactinterp.arithmetic.floats import FloatFormat
from exactinterp.arithmetic.rationals import Rationals


class SingularError(ArithmeticError):
    """The system has no unique solution."""


def vandermonde(nodes: Sequence[T], orders: Sequence[int] | None = None) -> list[list[T]]:
    """Row i holds the derivatives of order `orders[i]` of 1, x, x², … at node i."""
    rows = []
    for node, order in zip(nodes, orders or [0] * len(nodes), strict=True):
        row, power = [0 * node] * min(order, len(nodes)), 0 * node + 1
        for k in range(order, len(nodes)):
            row.append(power * math.perm(k, order) if order else power)
            power = power * node
        rows.append(row)
    return rows


def solve(arithmetic: Arithmetic[T], matrix: Sequence[Sequence[T]], right: Sequence[T]) -> list[T]:
    """By FLINT where it has the type, else by `eliminate`."""
    if not isinstance(arithmetic, Rationals | Balls):
        return eliminate(arithmetic, matrix, right)
    matrices: Any = arb_mat if isinstance(arithmetic, Balls) else fmpq_mat
    try:
        return list(matrices(list(matrix)).solve(matrices([[b] for b in right])).entries())
    except ZeroDivisionError:
        raise NeedsPrecision if isinstance(arithmetic, Balls) else SingularError from None


def eliminate(
    arithmetic: Arithmetic[T], matrix: Sequence[Sequence[T]], right: Sequence[T]
) -> list[T]:
    """Gaussian elimination; in a float format, with partial pivoting."""
    rows = [[*row, b] for row, b in zip(matrix, right, strict=True)]
    size = len(rows)
    for k in range(size):
        best = k + choose_pivot(arithmetic, [row[k] for row in rows[k:]])
        rows[k], rows[best] = rows[best], rows[k]
        for row in rows[k + 1 :]:
            factor = row[k] / rows[k][k]
            row[k + 1 :] = [
                a - factor * b for a, b in zip(row[k + 1 :], rows[k][k + 1 :], strict=True)
            ]
    solution: list[T] = []
    for k in reversed(range(size)):
        total = rows[k][size]
        for entry, known in zip(rows[k][k + 1 : size], solution, strict=True):
            total = total - entry * known
        solution.insert(0, total / rows[k][k])
    return solution


def choose_pivot(arithmetic: Arithmetic[T], column: Sequence[T]) -> int:
    if isinstance(arithmetic, FloatFormat | Balls):
        entries: Sequence[Any] = column
        best = max(range(len(entries)), key=lambda i: arithmetic.magnitude(entries[i]))
        candidates: Sequence[int] = [best]
    else:
        candidates = range(len(column))
    for index in candidates:
        zero = arithmetic.is_zero(column[index])
        if zero is None:
            raise NeedsPrecision
        if not zero:
            return index
    raise SingularError


def dependences(arithmetic: Arithmetic[T], matrix: Sequence[Sequence[T]]) -> Iterator[list[T]]:
    """For each row that depends on earlier ones, weights (its own is 1) that sum them to zero."""
    zero, one, width = arithmetic.integer(0), arithmetic.integer(1), len(matrix[0])
    reduced: list[tuple[int, list[T]]] = []
    for index, original in enumerate(matrix):
        row = [*original, *(one if i == index else zero for i in range(len(matrix)))]
        for column, earlier in reduced:
            factor = row[column] / earlier[column]
            row = [a - factor * b for a, b in zip(row, earlier, strict=True)]
        try:
            reduced.append((choose_pivot(arithmetic, row[:width]), row))
        except SingularError:
            yield row[width:]


def solve_banded(arithmetic: Arithmetic[T], rows: Sequence[tuple[dict[int, T], T]]) -> list[T]:
    """Elimination with pivoting on rows given as ({column: entry}, right side).

    The work is linear in their number if the entries lie in a band, even one that wraps around.
    """
    waiting: list[list[tuple[dict[int, T], T]]] = [[] for _ in rows]
    for entries, right in rows:
        waiting[min(entries)].append((entries, right))
    pivots = []
    for column, group in enumerate(waiting):
        if not group:
            raise SingularError
        pivot, pivot_right = group.pop(choose_pivot(arithmetic, [e[column] for e, _ in group]))
        pivots.append((pivot, pivot_right))
        for entries, right in group:
            factor = entries[column] / pivot[column]
            reduced = {c: entry for c, entry in entries.items() if c != column}
            for c, entry in pivot.items():
                if c != column:
                    reduced[c] = reduced[c] - factor * entry if c in reduced else -factor * entry
            if not reduced:
                raise SingularError
            waiting[min(reduced)].append((reduced, right - factor * pivot_right))
        group.clear()
    solution: dict[int, T] = {}
    for column in reversed(range(len(rows))):
        pivot, total = pivots[column]
        for c, entry in pivot.items():
            if c != column:
                total = total - entry * solution[c]
        solution[column] = total / pivot[column]
    return [solution[column] for column in range(len(rows))]
