"""What theory says of each divided difference: its condition, and Higham's a priori bound."""

from collections.abc import Sequence
from itertools import pairwise

from flint import arb

from exactinterp import progress
from exactinterp.algorithms.newton import divided_differences


def absolute_table(
    nodes: Sequence[arb], taylor: Sequence[arb], orders: Sequence[int]
) -> list[list[arb]]:
    """|Lₖ₋₁|…|L₀||f|: the recurrence with every bidiagonal step taken in size."""
    table = [[abs(taylor[i - order]) for i, order in enumerate(orders)]]
    for k in range(1, len(nodes)):
        before = table[-1]
        table.append(
            [
                abs(taylor[j - orders[j] + k])
                if orders[j] >= k
                else (before[i + 1] + before[i]) / abs(nodes[j] - nodes[i])
                for i, j in enumerate(range(k, len(nodes)))
            ]
        )
    return table


def a_priori_factor(unit_roundoff: arb, order: int) -> arb:
    """(1 − 3u)⁻ᵏ − 1: each step rounds two differences and one quotient."""
    return (-order * (-3 * unit_roundoff).log1p()).expm1()


def is_monotone(nodes: Sequence[arb]) -> bool:
    return all(a < b for a, b in pairwise(nodes)) or all(a > b for a, b in pairwise(nodes))


def sensitivities_from(nodes: Sequence[arb], values: Sequence[arb]) -> list[arb]:
    """Σ|fⱼ·∂/∂fⱼ| of f[x₀], f[x₀, x₁], …, for distinct nodes in any order."""
    terms: list[arb] = []
    sums = []
    for k, value in enumerate(values):
        distances, last = [abs(nodes[k] - node) for node in nodes[:k]], abs(value)
        for distance in distances:
            last /= distance
        terms = [*(term / distance for term, distance in zip(terms, distances, strict=True)), last]
        sums.append(sum(terms, arb(0)))
    return sums


def confluent_sensitivities(
    nodes: Sequence[arb], taylor: Sequence[arb], orders: Sequence[int]
) -> list[list[arb]]:
    """The same for every entry, from the table of each datum alone."""
    total = [[arb(0)] * (len(nodes) - k) for k in range(len(nodes))]
    for datum in progress.tracked(range(len(nodes)), "condition numbers"):
        alone = [value if index == datum else arb(0) for index, value in enumerate(taylor)]
        columns = zip(total, divided_differences(nodes, alone, orders), strict=True)
        total = [[a + abs(b) for a, b in zip(*pair, strict=True)] for pair in columns]
    return total
