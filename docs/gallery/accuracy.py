"""Error bounds, noise and roundoff.

the error theorem beside the true error, Lebesgue constants, lost digits
"""

import numpy as np
import sympy
from common import RUNGE, Shown, draw, legend, panels, verdicts

import exactinterp as xi


def powers() -> Shown:
    """Which polynomials are reproduced.

    Four nodes return each cubic unchanged. A higher degree cannot equal a cubic, so it leaves an
    error; for x⁴ that is the nodal polynomial ω.
    """
    x = sympy.Symbol("x")
    yield "f", "f - p"
    for f in (2 * x**3 - x + 5, x**4, x**5):
        yield f, sympy.factor(f - xi.interpolate([-1, 0, 1, 2], f).as_expr())
    yield from verdicts("lagrange-exists-uniquely", "error-formula", "next-power-has-error-omega")


def cubic_error() -> Shown:
    """The L² error of a cubic.

    The function is x·sin(2x + π/4) + 1, at −1, 0, 1, 2. The interval has length 3, so the root mean
    square of the error is the norm over √3.
    """
    f = "x sin(2x + pi/4) + 1"
    p = xi.interpolate([-1, 0, 1, 2], f)
    norm = xi.l2_error(f, p)
    yield "Vandermonde rows", p.vandermonde().tolist()
    yield "coefficients", p.coefficients(digits=4)
    yield "L² norm", norm
    yield "root mean square", (norm.upper / sympy.sqrt(3)).evalf(5)
    yield xi.plot(p)


def sine_bound() -> Shown:
    """The error theorem for the sine.

    No derivative of the sine exceeds 1, so seven nodes give |f − p| ≤ |ω|/7!. These are 1.5 apart.
    """
    p = xi.interpolate(xi.nodes.equispaced(7, (0, 9)), "sin(x)")
    theorem = xi.error_formula("sin(x)", p)
    yield "max |ω|", theorem.nodal_maximum
    yield "bound at x = 1", theorem.bound_at(1).evalf(5)
    yield "bound on [0, 9]", theorem.bound.evalf(5)
    yield "true error", xi.max_error("sin(x)", p)
    figure = xi.plot(xi.error_study("sin(x)", p))
    figure.set_size_inches(9, 3.4)
    for panel in figure.axes:
        legend(panel)
    yield figure


def rational_bound() -> Shown:
    """The error theorem for 1/(1 + x²).

    Seven nodes, 1.5 apart, lie about 0. The seventh derivative has a tall peak, so the bound
    max|f⁽⁷⁾|·|ω|/7! is far above the truth.
    """
    p = xi.interpolate(xi.nodes.equispaced(7, ("-4.5", "4.5")), RUNGE)
    theorem = xi.error_formula(RUNGE, p)
    peak = theorem.derivative_maximum
    yield "max |f⁽⁷⁾|", peak
    yield "reached at ±", abs(peak.at).evalf(4)
    yield "bound at x = 1", theorem.bound_at(1).evalf(5)
    yield "bound on [-4.5, 4.5]", theorem.bound.evalf(5)
    yield "true error", xi.max_error(RUNGE, p)


def lebesgue() -> Shown:
    """The Lebesgue function of three nodes.

    Between neighbouring nodes no ℓᵢ changes sign, so Σ|ℓᵢ| is a polynomial there, with one hump.
    """
    result = xi.lebesgue([-1, 0, 1])
    yield "on [-1, 0]", xi.interpolate([-1, 0, 1], [1, 1, -1]).as_expr()
    yield "on [0, 1]", xi.interpolate([-1, 0, 1], [-1, 1, 1]).as_expr()
    yield "at 1/2", result("1/2")
    yield "constant", result.constant
    yield from verdicts("lebesgue-sign-pattern", "lebesgue-one-maximum-a-gap")
    figure = xi.plot(result)
    legend(figure.axes[0])
    yield figure


def noise() -> Shown:
    """Degree 50 for the sine, with rounded data.

    Any 51 nodes in [0, 5] give an error of at most 5⁵¹/51!. The Lebesgue constant Λ then decides
    what becomes of noise: the picture interpolates values rounded to 11 digits.
    """
    yield f"any nodes: 5⁵¹/51! = {float(5**51 / sympy.factorial(51)):.4e}"
    yield "nodes", "exact error", "Λ", "asymptotic Λ"
    log = sympy.log(50)
    growth = {"equispaced": 2**51 / (sympy.E * 50 * log), "chebyshev": 2 / sympy.pi * log}
    figure, axes = panels("51 equispaced points", "51 Chebyshev points")
    for (family, estimate), panel in zip(growth.items(), axes, strict=True):
        nodes = getattr(xi.nodes, family)(51, (0, 5))
        p = xi.interpolate(nodes, "sin(x)")
        yield family, xi.max_error("sin(x)", p), xi.lebesgue(nodes).constant, estimate.evalf(5)
        noisy = xi.interpolate(nodes, [str(y) for y in p.coefficients("lagrange", 11)])
        draw(panel, (0, 5), {"f": np.sin, "from rounded values": noisy})
    yield from verdicts("noise-bound", "lebesgue-growth-equispaced", "lebesgue-growth-chebyshev")
    yield figure


def power_or_lagrange() -> Shown:
    """Vandermonde's system and Lagrange's form in float64.

    For |x| on [−1, 1], the last two columns are what each algorithm's own rounding adds, sampled.
    Chebyshev points mend Lagrange's form, but the power basis stays ill-conditioned.
    """
    yield "nodes", "points", "condition number", "Vandermonde", "Lagrange"
    for family in (xi.nodes.equispaced, xi.nodes.chebyshev):
        for n in (5, 10, 20, 55):
            methods = xi.compare_methods(family(n), "|x|").methods
            lost = [f"{float(methods[name].algorithm):.0e}" for name in ("vandermonde", "lagrange")]
            yield family.__name__, n, xi.lebesgue(family(n)).condition_number(2, digits=3), *lost


def close_nodes() -> Shown:
    """Divided differences on close nodes.

    Six nodes in [0, 0.0002] sample 1 + sin 3x. The fifth difference is near 3⁵/5!, but float64 gets
    no digit of it, almost wholly because the data were rounded.
    """
    study = xi.roundoff_table(xi.nodes.equispaced(6, (0, "0.0002")), "1 + sin(3x)")
    yield "order", "exact", "float64", "from the data", "from the arithmetic"
    for order in range(1, 6):
        entry = study.table[order][0]
        values = [f"{float(value):.8g}" for value in (entry.exact, entry.computed)]
        yield order, *values, float(entry.data_error), float(entry.arithmetic_error)
    yield from verdicts("difference-mean-value")
