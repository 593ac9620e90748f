"""Exact splines, and splines to 30 digits."""

import flint
import sympy
from benchmarks.measuring import alone, beside, timed
from benchmarks.polynomial_speed import data

import exactinterp as xi


def against_sympy(toy):
    knots, values = data(6 if toy else 31, scattered=True)
    x = sympy.Symbol("x")
    mine, found = timed(lambda: xi.spline(knots, values).pieces(local=False))
    peer, expected = timed(
        lambda: sympy.interpolating_spline(
            3, x, *(list(map(sympy.Rational, c)) for c in (knots, values))
        )
    )
    # SymPy has one piece for the first two cells, and one for the last two.
    assert found[1:-1] == [sympy.Poly(piece, x).all_coeffs()[::-1] for piece, _ in expected.args]
    yield beside(
        f"all pieces at {len(knots)} uneven knots", mine, "sympy.interpolating_spline", peer
    )


def plain_sweep(numbers, cell):
    """The natural spline on the integers, at the middle of one cell."""
    y = [flint.fmpq(*number.as_integer_ratio()) for number in numbers]
    factors, offsets = [flint.fmpq(0)], [flint.fmpq(0)]
    for i in range(1, len(y) - 1):
        pivot = 4 + factors[-1]
        factors.append(-1 / pivot)
        offsets.append((6 * (y[i - 1] - 2 * y[i] + y[i + 1]) - offsets[-1]) / pivot)
    moments = [flint.fmpq(0)]
    for i in reversed(range(cell, len(y) - 1)):
        moments.append(factors[i] * moments[-1] + offsets[i])
    return (y[cell] + y[cell + 1]) / 2 - (moments[-1] + moments[-2]) / 16


def against_the_plain_sweep(toy):
    count = 21 if toy else 10_001
    values = (data(1000, scattered=False)[1] * 11)[:count]
    mine, found = timed(lambda: xi.spline(range(count), values, ends="natural")(count // 2 + 0.5))
    peer, expected = timed(lambda: plain_sweep(values, count // 2))
    assert flint.fmpq(found.p, found.q) == expected
    yield beside(
        f"one exact value, natural spline, {count:,} equispaced knots",
        mine,
        "a sweep on fmpq",
        peer,
    )


def growth(toy):
    for count in [300] if toy else [10_000, 100_000]:
        for name, question in (
            ("one value", "s(x[len(x) // 2] + Fraction(1, 7000), digits=30)"),
            ("all pieces", "s.pieces(digits=30)"),
        ):
            code = (
                "random.seed(1); x = [Fraction(k, "
                f"1000) for k in sorted(random.sample(range(10**7), {count}))]\n"
                "s = xi.spline(x, [Fraction(random.randrange(10000), 1000) for _ in x], "
                "ends='natural')\n"
            )
            yield alone(f"{name} to 30 digits, {count:,} uneven knots", code + question)


MEASUREMENTS = [against_sympy, against_the_plain_sweep, growth]
