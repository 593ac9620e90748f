"""Leja's order: the largest node, then always the farthest, in product, from those taken."""

from collections.abc import Sequence

from flint import arb


def leja_order(nodes: Sequence[arb], multiplicities: Sequence[int]) -> list[int]:
    """Indices of distinct nodes. Where the balls cannot tell two scores apart, the earlier wins."""
    scores = {index: abs(node) for index, node in enumerate(nodes)}
    order: list[int] = []
    while scores:
        highest = max(scores.values(), key=arb.mid)
        best = next(index for index, score in scores.items() if not score < highest)
        del scores[best]
        for index, score in scores.items():
            distance = abs(nodes[index] - nodes[best])
            if multiplicities[best] > 1:
                distance **= multiplicities[best]
            scores[index] = score * distance if order else distance
        order.append(best)
    return order
