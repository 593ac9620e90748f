"""A tuned kernel for exact cubic splines on equal cells: integers over one common denominator."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpz

from exactinterp.algorithms.cubic_splines import Closure
from exactinterp.algorithms.rational_interpolation import common_denominator


def uniform_moments(
    width: fmpq, values: Sequence[fmpq], ends: tuple[Closure, Closure] | None
) -> tuple[list[fmpz], fmpq]:
    """Integers, and the unit that they are multiples of. For five knots or more.

    In the right unit the equations are mᵢ₋₁ + 4mᵢ + mᵢ₊₁ = Δ²yᵢ₋₁, so that m₀ and m₁ give all the
    rest with no division. That recurrence is unstable in floats, but integers do not care.
    """
    y, denominator = common_denominator(values)
    unit = 6 / (width * width * denominator)
    bends = [y[i - 1] - 2 * y[i] + y[i + 1] for i in range(1, len(y) - 1)]
    # Each moment is a·m₀ + b·m₁ + c. Only three at each end are needed as such.
    head = [
        [fmpz(1), fmpz(0), fmpz(0)],
        [fmpz(0), fmpz(1), fmpz(0)],
        [fmpz(-1), fmpz(-4), bends[0]],
    ]
    b, c = [fmpz(0), fmpz(1)], [fmpz(0), fmpz(0)]
    for bend in bends:
        b, c = [*b[-3:], -4 * b[-1] - b[-2]], [*c[-3:], bend - 4 * c[-1] - c[-2]]
    tail = [[-b[-k - 1], b[-k], c[-k]] for k in (1, 2, 3)]

    def row(
        weights: Sequence[int], moments: Sequence[Sequence[fmpz]], right: fmpq | fmpz
    ) -> list[fmpq]:
        a, b, c = (sum(w * m[k] for w, m in zip(weights, moments, strict=False)) for k in range(3))
        return [fmpq(a), fmpq(b), fmpq(right - c)]

    def closing(
        closure: Closure, moments: list[list[fmpz]], sign: int, rise: fmpz, bend: fmpz
    ) -> list[fmpq]:
        if closure.kind == "second":
            return row([1], moments, closure.value / unit)
        if closure.kind == "first":
            return row([2, 1], moments, rise - sign * closure.value * width * denominator)
        if closure.kind == "prolonged":
            return row([4, 2], moments, bend)
        return row([1, -2, 1], moments, fmpz(0))

    if ends is None:
        joined = row([1, 4, 1], [tail[1], head[0], head[1]], y[-2] - 2 * y[0] + y[1])
        rows = [row([1, -1], [head[0], tail[0]], fmpz(0)), joined]
    else:
        rows = [
            closing(ends[0], head, 1, y[1] - y[0], bends[0]),
            closing(ends[1], tail, -1, y[-2] - y[-1], bends[-1]),
        ]
    start = fmpq_mat([r[:2] for r in rows]).solve(fmpq_mat([r[2:] for r in rows]))
    moments, scale = common_denominator(start.entries())
    for bend in bends:
        moments.append(bend * scale - 4 * moments[-1] - moments[-2])
    return moments, unit / scale
