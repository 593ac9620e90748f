import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from support import fractions, holds, lagrange, mp, tables
from sympy import Rational

import exactinterp as xi
from exactinterp.interpolants.nodes import chebyshev, equispaced


@pytest.mark.parametrize(
    ("formula", "nodes"),
    [
        ("exp(x)", chebyshev(6)),
        ("sin(3x)", [0, 0, 0, 1, 1]),
        ("sin(x)/x", [-1, 0, 2]),
        ("|x|^3", [-1, 1]),
    ],
)
def test_the_error_lies_under_its_bounds_and_xi_makes_the_formula_exact(formula, nodes):
    p, at = xi.interpolate(nodes, formula), Rational(2, 7)
    theorem, count = xi.error_formula(formula, p), len(nodes)
    error = (xi.interpolate([at], formula)(0) - p(at)).evalf(30)
    assert abs(error) <= theorem.bound_at(at) <= theorem.bound
    assert xi.max_error(formula, p).upper <= theorem.bound
    found = theorem.xi(at)
    derivative = xi.interpolate([found.lower] * (count + 1), formula).coefficients("newton", 20)[-1]
    assert found.tight
    assert float(derivative * math.prod(at - node for node in nodes)) == pytest.approx(float(error))


def test_the_bound_is_attained_by_the_next_power():
    (row,) = xi.error_study("x^5", xi.interpolate(chebyshev(5), "x^5")).rows
    assert holds(row.error, Rational(1, 16))
    assert float(row.sharpness) == 1


def test_the_derivative_is_bounded_out_to_the_nodes():
    theorem = xi.error_formula("exp(x)", xi.interpolate([0, 5], "exp(x)"), on=(0, 1))
    assert holds(theorem.derivative_maximum, "exp(5)")
    assert holds(theorem.nodal_maximum, 4)


def test_xi_may_lie_outside_the_nodes():
    assert holds(xi.error_formula("x^3", xi.interpolate([0, 1], "x^3"), on=(0, 4)).xi(4), "5/3")


@pytest.mark.parametrize(
    ("formula", "count"),
    [
        ("|x|", 2),
        ("|x|^3", 3),
        ("sqrt(x + 1)", 2),
        ("step(x - 1)", 2),
        ("x^2 sin(1/x)", 1),
        ("|cos(x) - x|", 2),
    ],
)
def test_the_theorem_does_not_apply_to_a_rough_function(formula, count):
    theorem = xi.error_formula(formula, xi.interpolate(equispaced(count), formula))
    assert theorem.bound is theorem.xi("1/3") is None
    assert "x = " in theorem.reason


def test_the_theorem_does_not_apply_to_another_functions_interpolant():
    assert xi.error_formula("exp(x)", xi.interpolate([0, 1], "sin(x)")).bound is None
    assert (
        xi.error_formula("exp(x)", xi.interpolate([0, 1], "exp(x)", given="p(2)=9")).bound is None
    )


@given(tables(least=2), fractions)
def test_the_lebesgue_function_and_constant(table, at):
    nodes = table[0]

    def slowly(t):
        return sum(abs(lagrange(nodes, [int(a == b) for a in nodes], t)) for b in nodes)

    found = xi.lebesgue(nodes, on=(-21, 21) if at > 10 else None)
    assert found(at) == slowly(at)
    assert found.constant.tight
    assert found.constant.lower <= slowly(Fraction(found.constant.at)) <= found.constant.upper
    left, right = min(nodes), max(nodes)
    assert all(
        slowly(left + (right - left) * Fraction(k, 40)) <= found.constant.upper for k in range(41)
    )


def test_the_noise_bound_is_nearly_attained():
    found = xi.lebesgue([-1, 0, 1])
    assert xi.interpolate([-1, 0, 1], [-0.01, 0.01, 0.01])("1/2") == Rational(1, 80)
    assert 0 <= found.noise_bound(0.01) - Rational(1, 80) < 1e-12


@pytest.mark.parametrize("norm", [1, 2, "inf"])
@pytest.mark.parametrize("nodes", [[-1, 1], [0, 1, 3, 4.5], np.linspace(-1, 1, 9)])
def test_condition_numbers_agree_with_numpy(norm, nodes):
    theirs = np.linalg.cond(np.vander(nodes), float(norm))
    assert float(xi.lebesgue(nodes).condition_number(norm)) == pytest.approx(theirs, rel=1e-9)


def test_observed_rates_approach_those_from_the_poles():
    f, on = "1/(1+25x^2) + 1/(x-2)", (-1, 1)
    poles = xi.runge(f, on)
    for family, rate in ((chebyshev, poles.chebyshev_rate), (equispaced, poles.equispaced_rate)):
        rows = xi.error_study(f, [xi.interpolate(family(n, on), f) for n in (101, 121)]).rows
        assert float(rows[1].rate) == pytest.approx(float(rate), rel=0.015)


def test_the_interval_of_convergence_is_where_errors_shrink():
    edge = xi.runge("1/(1+(x-2)^2)", (-3, 7)).interval[1]
    few, many = (xi.interpolate(equispaced(n, (-3, 7)), "1/(1+(x-2)^2)") for n in (41, 161))
    for start, shrinks in ((edge - 0.6, True), (edge + 0.3, False)):
        errors = [
            xi.max_error("1/(1+(x-2)^2)", p, (float(start), float(start + 0.3)))
            for p in (few, many)
        ]
        assert (errors[1].upper < errors[0].lower) == shrinks


def test_an_observed_order():
    rows = xi.error_study("|x|", [xi.interpolate(chebyshev(n), "|x|") for n in (41, 81)]).rows
    assert rows[0].order is None
    assert float(rows[1].order) == pytest.approx(1, abs=0.03)
    assert pickle.loads(pickle.dumps(rows[1])).error == rows[1].error


def test_the_least_degree():
    study = xi.least_degree("exp(x)", "1e-10")
    with mpmath.workdps(30):
        below = xi.interpolate(chebyshev(study.degree), "exp(x)")
        assert abs(mpmath.e - mp(below(1, digits=30))) > 1e-10 > study.rows[0].error.upper
    with pytest.raises(xi.InputError, match="no degree up to 12"):
        xi.least_degree("1/(1+25x^2)", "0.01", "equispaced", highest=12)
