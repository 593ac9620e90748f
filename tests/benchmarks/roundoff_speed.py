"""The whole study of a table: every entry exact, in float64, split by cause, and bounded."""

import mpmath
from benchmarks.measuring import Line, alone, seconds, timed

import exactinterp as xi

STUDY = "xi.roundoff_table(xi.nodes.equispaced({}, (0, 1)), 'exp(x)').table[-1][0]"


def plain_table(count, digits):
    with mpmath.workdps(digits):
        nodes = mpmath.linspace(0, 1, count)
        column = [mpmath.exp(node) for node in nodes]
        for k in range(1, count):
            column = [
                (column[i + 1] - column[i]) / (nodes[i + k] - nodes[i]) for i in range(count - k)
            ]
        return column[0]


def against_mpmath(toy):
    count = 12 if toy else 200

    def study():
        # Asking for one entry's figures works them out for every entry.
        last = xi.roundoff_table(xi.nodes.equispaced(count, (0, 1)), "exp(x)").table[-1][0]
        return (
            last.exact,
            last.data_error,
            last.arithmetic_error,
            last.bound,
            last.condition,
            last.a_priori_bound,
        )

    mine, (exact, *_) = timed(study)
    digits = next(
        d for d in range(20, 2000, 20) if abs(plain_table(count, d) / mpmath.mpf(exact) - 1) < 1e-15
    )
    peer, _ = timed(lambda: plain_table(count, digits))
    yield Line(
        f"{count} points",
        seconds(mine),
        f"a plain mpmath table at {digits} digits: {seconds(peer)}",
        f"{mine / peer:.2f} times as long",
    )


def growth(toy):
    for count in [20] if toy else [200, 500, 1000]:
        yield alone(
            f"{count:,} points",
            f"e = {STUDY.format(count)}\ne.exact, e.data_error, e.bound, e.condition, "
            "e.a_priori_bound",
        )


MEASUREMENTS = [against_mpmath, growth]
