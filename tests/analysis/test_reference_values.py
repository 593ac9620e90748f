"""Maxima that were found independently, by exact root isolation or refined sampling."""

import pytest
import sympy
from support import matches

import exactinterp as xi
from exactinterp.interpolants.nodes import chebyshev, equispaced

W = "1/(1+x^2)"


def listed(formula, family, on, errors):
    return [(formula, family(n, on), error) for n, error in errors.items()]


@pytest.mark.parametrize(
    ("formula", "nodes", "error"),
    [
        (W, equispaced(4, (0, 1)), "0.003872538090"),
        (W, [0, 0, 1, 1], "0.01294177618"),
        *listed(
            W, equispaced, (-5, 5), {4: "0.7070135747", 7: "0.616947968750", 10: "0.3002979369"}
        ),
        *listed(
            W, equispaced, (-5, 5), {13: "3.663394064", 20: "8.579090827", 55: "2.250802088e7"}
        ),
        *listed(W, chebyshev, (-5, 5), {5: "0.4020169354", 20: "0.03759032889"}),
        *listed(W, chebyshev, (-5, 5), {31: "0.002061587841", 55: "1.794891519e-5"}),
        *listed(
            "|x|", equispaced, (-1, 1), {5: "0.1472006375", 20: "3.196576435", 55: "1.058135676e11"}
        ),
        *listed(
            "|x|", chebyshev, (-1, 1), {5: "0.1231757682", 20: "0.05015460992", 55: "0.01085609749"}
        ),
        ("sin(4 pi x)", "0,1/3,2/3,1", "1.997723372"),
        ("sin(4 pi x)", "0,0,1/3,1/3,2/3,2/3,1,1", "0.4336537451"),
        ("sin(x)", equispaced(7, (0, 9)), "0.1270042488"),
        ("sin(x)", equispaced(51, (0, 5)), "1.248220380e-54"),
        ("sin(x)", chebyshev(51, (0, 5)), "9.084497383e-62"),
    ],
)
def test_maximum_errors(formula, nodes, error):
    assert matches(xi.max_error(formula, xi.interpolate(nodes, formula), digits=12), error)


def test_newton_coefficients():
    found = xi.interpolate("0,.2,.4,.8,1.2,1.6,2", "1+sin(3x)").coefficients("newton", 10)
    expected = "2.823212367 -2.465573260 -2.081414313 2.933516586 -0.8182346155 -0.3674707787"
    assert list(map(str, found)) == ["1.000000000", *expected.split()]


def test_gibbs():
    box = "step(1 - |x|)"
    p = xi.interpolate(chebyshev(100, (-5, 5)), box)
    assert matches(xi.maximum(p), "1.154435125")
    assert matches(xi.overshoot(box, p), "0.154435125")


def test_the_theorems_bound():
    theorem = xi.error_formula("sin(x)", xi.interpolate(equispaced(7, (0, 9)), "sin(x)"))
    assert str(theorem.bound.evalf(10)) == "0.3249104698"


def test_the_seventh_derivative():
    found = xi.maximum(W, (0, 5), 20, derivative=7)
    assert matches(found, "4391.305656")
    assert abs(found.at - sympy.tan(sympy.pi / 18)) < 1e-9


def test_lebesgue_constants():
    assert matches(xi.lebesgue(equispaced(51, (0, 5))).constant, "3.639780998e12")
    assert matches(xi.lebesgue(chebyshev(51, (0, 5))).constant, "3.465617540")


def test_the_l2_error():
    f = "x sin(2x+pi/4)+1"
    assert matches(xi.l2_error(f, xi.interpolate([-1, 0, 1, 2], f)), "0.5305420862")


def test_the_region_of_convergence():
    assert str(xi.runge(W).region_height) == "0.5255249146"
    assert xi.runge(W).converges_everywhere
    assert list(map(str, xi.runge(W, (-5, 5)).interval)) == ["-3.633384302", "3.633384302"]
