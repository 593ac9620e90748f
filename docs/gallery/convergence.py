"""Runge, Gibbs and Chebyshev.

when more points help, the identities of Tₙ, Chebyshev series
"""

import numpy as np
import sympy
from common import RUNGE, Shown, draw, panels, verdicts

import exactinterp as xi


def runge() -> Shown:
    """Runge's phenomenon.

    On [−5, 5], equispaced interpolants of 1/(1 + x²) swing ever wider near the ends. At Chebyshev
    points they converge.
    """
    families = (xi.nodes.equispaced, xi.nodes.chebyshev)
    yield "points", "equispaced error", "Chebyshev error"
    for n in (4, 5, 7, 10, 13, 16, 20, 55):
        yield n, *(xi.max_error(RUNGE, xi.interpolate(at(n, (-5, 5)), RUNGE)) for at in families)
    figure, axes = panels("1/(1 + x²) at 16 equispaced points", "and at 16 Chebyshev points")
    for family, panel in zip(families, axes, strict=True):
        p = xi.interpolate(family(16, (-5, 5)), RUNGE)
        label = f"interpolant, proven error {float(xi.max_error(RUNGE, p).upper):.3g}"
        draw(panel, (-5, 5), {"f": lambda x: 1 / (1 + x**2), label: p}, p.nodes)
        panel.set_ylim(-0.35, 2.3)
    yield figure


def poles() -> Shown:
    """Where equispaced interpolation converges.

    It converges on the whole interval if no pole lies in an oval about it. 1/(1 + 25x²) on [−1, 1]
    is Runge's example rescaled, with the same errors.
    """
    yield "f", "interval", "poles", "oval's half-height", "converges within", "error, 16 points"
    for f, on in ((RUNGE, (-5, 5)), ("1/(1+25x^2)", (-1, 1)), (RUNGE, (-1, 1))):
        found = xi.runge(f, on, digits=5)
        error = xi.max_error(f, xi.interpolate(xi.nodes.equispaced(16, on), f))
        yield f, list(on), list(found.poles), found.region_height, list(found.interval), error
    yield from verdicts("cauchy-estimate")
    yield xi.plot(xi.runge(RUNGE, (-5, 5)))


def corner() -> Shown:
    """Interpolating |x|.

    The equispaced errors soon grow without bound, in exact arithmetic too. The Chebyshev
    errors fall, though only like 1/n, because of the corner.
    """
    families = (xi.nodes.equispaced, xi.nodes.chebyshev)
    yield "points", "equispaced error", "Chebyshev error"
    for n in (5, 10, 20, 55):
        yield n, *(xi.max_error("|x|", xi.interpolate(at(n), "|x|")) for at in families)
    figure, axes = panels("|x| at equispaced points", "and at Chebyshev points")
    for family, panel in zip(families, axes, strict=True):
        fits = {f"{n} points": xi.interpolate(family(n), "|x|") for n in (5, 10, 20)}
        draw(panel, (-1, 1), {"f": np.abs, **fits})
    yield figure


def gibbs() -> Shown:
    """Gibbs's phenomenon.

    The function is 1 on [−1, 1] and 0 on the rest of [−5, 5]. More Chebyshev points narrow the
    ripples at the jumps, but the overshoot stays.
    """
    f = "step(1 - |x|)"
    yield "points", "overshoot"
    for n in (25, 50, 100):
        p = xi.interpolate(xi.nodes.chebyshev(n, (-5, 5)), f)
        yield n, xi.overshoot(f, p)
    yield xi.plot(p)


def first_polynomials() -> Shown:
    """The first Chebyshev polynomials.

    Scaled to be monic, Tₙ is the smallest such polynomial on [−1, 1]. That is why its zeros make
    good nodes.
    """
    yield "n", "Tₙ", "maximum of the monic multiple"
    for n in range(7):
        t = xi.Polynomial([0] * n + [1], "chebyshev", on=(-1, 1))
        monic = xi.Polynomial([c / t.coefficients()[-1] for c in t.coefficients()])
        yield n, t.as_expr(), xi.maximum(monic, (-1, 1))
    yield from verdicts("chebyshev-recurrence", "chebyshev-zeros", "chebyshev-minimal-norm")


def identities() -> Shown:
    """Derivatives and products of Chebyshev polynomials.

    Each identity is decided for all whole indices at which both sides are defined.
    """
    for identity in (
        "2 T(n,x) = diff(T(n+1,x),x)/(n+1) - diff(T(n-1,x),x)/(n-1)",
        "2 T(n,x) T(m,x) = T(n+m,x) + T(abs(n-m),x)",
        "T(n,-x) = (-1)^n T(n,x)",
    ):
        yield xi.prove(identity).verdict, identity


def orthogonality() -> Shown:
    """Continuous, shifted and discrete orthogonality.

    On [a, b], the weight 1/√(1 − t²) in the mapped variable t is (b − a)/2 times the weight used
    below, so it multiplies each integral by that factor.
    """
    yield from verdicts(
        "chebyshev-orthogonality", "shifted-orthogonality", "discrete-orthogonality"
    )


def clenshaw() -> Shown:
    """A Chebyshev series, summed by Clenshaw's recurrence.

    The interpolant of 1/(1 + x²) at 31 Chebyshev points of [−5, 5] has rational coefficients, so
    the recurrence can be run exactly; here at x = 2.
    """
    p = xi.interpolate(xi.nodes.chebyshev(31, (-5, 5)), RUNGE)
    c = p.coefficients("chebyshev")
    t, b = sympy.Rational(2, 5), [0, 0]  # x = 2, mapped to [−1, 1]
    for coefficient in reversed([2 * c[0], *c[1:]]):
        b.insert(0, coefficient + 2 * t * b[0] - b[1])
    yield "first coefficients", p.coefficients("chebyshev", 5)[:7]
    yield "(b₀ − b₂)/2", ((b[0] - b[2]) / 2).evalf(10)
    yield "equals p(2)", (b[0] - b[2]) / 2 == p(2)
    yield "error", xi.max_error(RUNGE, p)
    yield from verdicts("chebyshev-coefficient-formula", "clenshaw-sum")
