import mpmath
import numpy as np
import pytest
import sympy
from support import lagrange, mp, within_last_digit
from sympy import Rational, sqrt

import exactinterp as xi

FAMILIES = [xi.nodes.equispaced, xi.nodes.chebyshev, xi.nodes.chebyshev_extrema, xi.nodes.legendre]


@pytest.mark.parametrize("n", [2, 3, 6, 9, 25])
def test_families_agree_with_numpy(n):
    theirs = [
        np.linspace(-1, 1, n),
        np.polynomial.chebyshev.chebpts1(n),
        np.polynomial.chebyshev.chebpts2(n),
        np.polynomial.legendre.leggauss(n)[0],
    ]
    for family, expected in zip(FAMILIES, theirs, strict=True):
        assert np.array(family(n, (1, 5)).values(17), float) == pytest.approx(3 + 2 * expected)


def test_nodes_are_exact():
    h = sympy.Symbol("h")
    assert list(xi.nodes.chebyshev(3)) == [-sqrt(3) / 2, 0, sqrt(3) / 2]
    assert list(xi.nodes.legendre(2)) == [-sqrt(3) / 3, sqrt(3) / 3]
    assert list(xi.nodes.equispaced(3, (0, "pi"))) == [0, sympy.pi / 2, sympy.pi]
    assert list(xi.nodes.equispaced(3, (0, "2h"))) == [0, h, 2 * h]


def test_leja_order_maximises_each_product():
    ordered = list(xi.nodes.leja([3, -7, 1, 0, 5, 2, -2]))
    assert ordered[0] == -7
    for k in range(1, 7):
        products = [sympy.prod(abs(t - taken) for taken in ordered[:k]) for t in ordered[k:]]
        assert products[0] == max(products)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("formula", ["exp(x)", "1/(1+x^2)"])
def test_every_digit_is_right_on_every_family_and_in_any_order(family, formula):
    nodes = family(14, (-1, 3))
    with mpmath.workdps(90):
        points = [mp(t) for t in nodes.values(90)]
        values = [mpmath.exp(t) if formula == "exp(x)" else 1 / (1 + t * t) for t in points]
        truth = lagrange(points, values, mpmath.mpf(1) / 7)
        for p in (xi.interpolate(nodes, formula), xi.interpolate(xi.nodes.leja(nodes), formula)):
            assert within_last_digit(p("1/7", digits=50), truth, 50)
            for basis in ("power", "chebyshev", "bernstein", "newton"):
                again = xi.Polynomial(p.coefficients(basis, 70), basis, on=(-1, 3), nodes=p.nodes)
                assert within_last_digit(again("1/7", digits=55), truth, 50)


def test_tiny_chebyshev_coefficients_keep_all_their_digits():
    found = xi.interpolate(xi.nodes.chebyshev(200), "exp(x)").coefficients("chebyshev", digits=100)
    with mpmath.workdps(130):
        for k in (1, 100, 199):
            aliased = 2 * (mpmath.besseli(k, 1) - mpmath.besseli(400 - k, 1))
            assert within_last_digit(found[k], aliased, 100)


def test_a_rational_function_at_chebyshev_points_has_rational_coefficients():
    p = xi.interpolate(xi.nodes.chebyshev(5, (-5, 5)), "1/(1+x^2)")
    assert p.coefficients() == [1, 0, Rational(-516, 3641), 0, Rational(16, 3641)]
    assert xi.interpolate(xi.nodes.chebyshev(3), [1, 2, 1]).coefficients() == [
        2,
        0,
        Rational(-4, 3),
    ]


def test_coefficients_that_vanish_by_symmetry_are_zero():
    p = xi.interpolate(xi.nodes.chebyshev(21), "sin(x)")
    assert p.coefficients(digits=10)[::2] == [0] * 10
    assert p.degree == 19


def test_closed_forms_agree_with_decimals():
    p = xi.interpolate(xi.nodes.chebyshev_extrema(5), "exp(x)")
    with mpmath.workdps(50):
        for closed, decimal in zip(p.coefficients(), p.coefficients(digits=30), strict=True):
            assert not closed.atoms(sympy.Float)
            assert within_last_digit(decimal, mp(closed), 30)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: xi.nodes.chebyshev(0), "1 or more"),
        (lambda: xi.nodes.chebyshev(2.5), "whole number"),
        (lambda: xi.nodes.chebyshev_extrema(1), "2 or more"),
        (lambda: xi.nodes.equispaced(3, (1, 1)), "upward"),
        (lambda: xi.nodes.equispaced(10**9), "limit"),
    ],
)
def test_bad_families_are_refused(make, cause):
    with pytest.raises(xi.InputError, match=cause):
        make()
