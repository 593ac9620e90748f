"""Proven maximum errors."""

import shutil
import statistics
import subprocess
from fractions import Fraction

from benchmarks.measuring import Line, alone, beside, timed

import exactinterp as xi

MINIMAX = [
    ("log(1+x)", 9, "-1/4", "1/4"),
    ("log(1+x)", 18, "0", "1"),
    ("exp(x)", 12, "-1/2", "1/2"),
    ("atan(x)", 15, "0", "1"),
    ("erf(x)", 14, "0", "2"),
    ("sin(x)", 11, "0", "3/2"),
    ("asin(x)", 16, "0", "1/2"),
]


def sollya(formula, degree, left, right):
    """A minimax polynomial, Sollya's least time of five for its error, and its enclosure."""
    script = (
        f"prec=200!; verbosity=0!; f={formula}; d=[{left};{right}];\n"
        f"p=horner(remez(f,{degree},d));\n"
        "for i from 1 to 5 do print(time(r=supnorm(p,f,d,absolute,1e-12)));\n"
        "display=dyadic!; print(inf(r)); print(sup(r));\n"
        f"for k from 0 to {degree} do print(coeff(p,k));\nquit;\n"
    )
    words = subprocess.run(
        ["sollya"], input=script, capture_output=True, text=True, check=True
    ).stdout.split()
    parts = (word.partition("b") for word in words[5:])
    lower, upper, *coefficients = (int(m) * Fraction(2) ** int(e or 0) for m, _, e in parts)
    return coefficients, min(map(float, words[:5])), lower, upper


def against_sollya(toy):
    if not shutil.which("sollya"):
        yield Line("Sollya", "not installed")
        return
    ratios = []
    for formula, degree, *on in MINIMAX[: 1 if toy else None]:
        coefficients, peer, lower, upper = sollya(formula, degree, *on)
        mine, found = timed(lambda: xi.max_error(formula, xi.Polynomial(coefficients), on, 12))  # noqa: B023
        assert found.tight
        assert found.lower <= upper
        assert lower <= found.upper
        ratios.append(peer / mine)
        yield beside(
            f"{formula} on [{', '.join(on)}], minimax of degree {degree}",
            mine,
            "Sollya supnorm",
            peer,
        )
    yield Line("the median of these", "", "", f"{statistics.median(ratios):.3g}×")


def growth(toy):
    for family in ("equispaced", "chebyshev"):
        for count in [5] if toy else [55, 110, 275, 550]:
            code = (
                f"p = xi.interpolate(xi.nodes.{family}({count}, (-5, 5)), '1/(1+x^2)')\n"
                "assert xi.max_error('1/(1+x^2)', p).tight"
            )
            yield alone(f"1/(1+x²) on [−5, 5], {count} {family} points", code)


MEASUREMENTS = [against_sollya, growth]
