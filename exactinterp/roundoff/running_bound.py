"""A proven bound on the error of each computed divided difference, without the exact table."""

from collections.abc import Sequence

from flint import arb


def running_bounds(
    nodes: Sequence[arb],
    taylor: Sequence[arb],
    orders: Sequence[int],
    computed: Sequence[Sequence[arb]],
) -> list[list[arb]]:
    """`nodes` and `taylor` enclose the exact data; the upper end of each result is the bound.

    An entry d = (a − b)/h is computed from â and b̂ as d̂, so that
    |d̂ − d| ≤ |d̂ − (â − b̂)/h| + (|â − a| + |b̂ − b|)/|h|. The first term is measured, not modelled,
    and so the bound holds under underflow and for any rounding rule.
    """
    bounds = [[abs(computed[0][i] - taylor[i - order]) for i, order in enumerate(orders)]]
    for k in range(1, len(nodes)):
        before, inherited, column = computed[k - 1], bounds[-1], []
        for i, entry in enumerate(computed[k]):
            j = i + k
            if orders[j] >= k:
                column.append(abs(entry - taylor[j - orders[j] + k]))
            else:
                width = nodes[j] - nodes[i]
                local = abs(entry * width - (before[i + 1] - before[i]))
                column.append((local + inherited[i] + inherited[i + 1]) / abs(width))
        bounds.append(column)
    return bounds
