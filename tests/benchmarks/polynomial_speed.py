"""From Python Fractions to reduced power coefficients."""

import compileall
import ctypes
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import flint
import mpmath
import sympy
from benchmarks.measuring import Line, alone, beside, seconds, timed

import exactinterp as xi


def data(count, scattered):
    """Three-decimal values; three-decimal nodes in [0, 10), or the integers from 0."""
    chance = random.Random(count)
    nodes = [Fraction(k, 1000) for k in sorted(chance.sample(range(10_000), count))]
    values = [Fraction(chance.randrange(-9999, 10_000), 1000) for _ in range(count)]
    return nodes if scattered else list(map(Fraction, range(count))), values


def ours(nodes, values):
    elapsed, found = timed(lambda: xi.interpolate(nodes, values).coefficients())
    return elapsed, [(c.p, c.q) for c in found]


def against_sympy(toy):
    nodes, values = data(6 if toy else 41, scattered=False)
    x = sympy.Symbol("x")

    def theirs():
        points = [
            (sympy.Rational(a), sympy.Rational(b)) for a, b in zip(nodes, values, strict=True)
        ]
        return sympy.Poly(sympy.interpolate(points, x), x).all_coeffs()[::-1]

    (mine, found), (peer, expected) = ours(nodes, values), timed(theirs)
    assert found == [(c.p, c.q) for c in expected]
    yield beside(f"{len(nodes)} equispaced points", mine, "sympy.interpolate", peer)


def against_pari(toy):
    if not shutil.which("gp"):
        yield Line("PARI", "not installed")
        return
    nodes, values = data(8 if toy else 201, scattered=True)
    script = (
        f"X=[{','.join(map(str, nodes))}];Y=[{','.join(map(str, values))}];t=getabstime();"
        "p=polinterpolate(X,Y);print(getabstime()-t);"
        "for(k=0,poldegree(p),print(polcoef(p,k)))\n"
    )
    command = ["gp", "-q", "-s", "1000000000"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    milliseconds, *expected = done.stdout.split()
    mine, found = ours(nodes, values)
    assert [flint.fmpq(*pair) for pair in found] == [flint.fmpq(text) for text in expected]
    yield beside(
        f"{len(nodes)} scattered points", mine, "PARI polinterpolate", int(milliseconds) / 1000
    )


def flint_routine(library, nodes, values):
    """fmpq_poly_interpolate_fmpq_vec, then each coefficient in lowest terms, all in C."""
    word, count = ctypes.c_long, len(nodes)
    # A small integer is its own fmpz, so that an fmpq is just two machine words.
    x, y = (
        (word * (2 * count))(*(n for f in c for n in f.as_integer_ratio())) for c in (nodes, values)
    )
    polynomial, reduced = (word * 4)(), [(word * 2)(0, 1) for _ in nodes]
    library.fmpq_poly_init(polynomial)
    library.fmpq_poly_interpolate_fmpq_vec(polynomial, x, y, word(count))
    for power, coefficient in enumerate(reduced):
        library.fmpq_poly_get_coeff_fmpq(coefficient, polynomial, word(power))
    library.fmpq_poly_clear(polynomial)
    return reduced


def against_flint(toy):
    bundled = list(Path(flint.__file__).parent.parent.glob("python_flint.libs/libflint*"))
    if not bundled:
        yield Line("FLINT", "no bundled library")
        return
    library = ctypes.CDLL(str(bundled[0]))
    library.fmpq_get_str.restype = ctypes.c_char_p
    for count, scattered in ((1001, False), (301, True)):
        nodes, values = data(9 if toy else count, scattered)
        peer, expected = timed(lambda: flint_routine(library, nodes, values))  # noqa: B023
        mine, found = ours(nodes, values)
        texts = [library.fmpq_get_str(None, 10, coefficient).decode() for coefficient in expected]
        assert [flint.fmpq(*pair) for pair in found] == [flint.fmpq(text) for text in texts]
        job = f"{len(nodes):,} {'scattered' if scattered else 'equispaced'} points"
        yield beside(job, mine, "FLINT in C", peer)


def against_mpmath(toy):
    count = 12 if toy else 200

    def theirs(digits=100):
        with mpmath.workdps(digits):
            return mpmath.chebyfit(mpmath.sin, [0, 90], count)[::-1]

    def mine():
        return xi.interpolate(xi.nodes.chebyshev(count, (0, 90)), "sin(x)").coefficients(digits=100)

    (elapsed, found), (peer, _) = timed(mine), timed(theirs)
    expected = theirs(300)  # at 100 digits, mpmath's smallest coefficients have none that is right
    with mpmath.workdps(100):
        assert all(abs(mpmath.mpf(a) / b - 1) < 1e-98 for a, b in zip(found, expected, strict=True))
    yield beside(
        f"sin on [0, 90], {count} Chebyshev points, 100 digits", elapsed, "mpmath.chebyfit", peer
    )


def memory(toy):
    count = 9 if toy else 1001
    for name, nodes in (
        ("equispaced", f"range({count})"),
        ("scattered", f"random.sample(range(10000), {count})"),
    ):
        code = (
            f"random.seed(1); x = [Fraction(k, 1000) for k in {nodes}]\n"
            "xi.interpolate(x, [Fraction(random.randrange(10000), 1000) for _ in x]).coefficients()"
        )
        yield alone(f"{count:,} {name} three-decimal points", code)


def start_up(toy):
    compileall.compile_dir(Path(xi.__file__).parent, quiet=1)  # as pip does when it installs

    def time_of(*arguments):
        command = [sys.executable, *arguments]
        return timed(
            lambda: subprocess.run(command, capture_output=True, check=True), 1 if toy else 9
        )[0]

    mine = time_of("-m", "exactinterp", "fit", "--x", "0,1,2", "--y", "1,3,7")
    peer = time_of("-c", "import sympy, numpy, flint")
    yield Line(
        "a small `fit`, start to end",
        seconds(mine),
        f"importing sympy, numpy, flint: {seconds(peer)}",
        f"{mine / peer:.2f} times as long",
    )


MEASUREMENTS = [against_sympy, against_pari, against_flint, against_mpmath, memory, start_up]
