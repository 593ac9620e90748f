import math
import pickle

import numpy as np
import pytest
import scipy.interpolate
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from support import fractions, q, x
from sympy import Rational, sqrt

import exactinterp as xi
from exactinterp.algorithms import bsplines

breakpoints = (
    st.lists(st.integers(0, 5), min_size=2, max_size=7).map(sorted).filter(lambda k: k[0] < k[-1])
)
degrees = st.integers(0, 4)
points = st.lists(st.tuples(fractions, fractions, fractions), min_size=2, max_size=5)
shares = st.fractions(0, 1, max_denominator=9)


@given(breakpoints, degrees, shares)
def test_the_basis_sums_to_one_everywhere(knots, degree, share):
    basis = xi.bspline_basis(xi.extend_knots(knots, degree), degree)
    for t in (*knots, knots[0] + share * (knots[-1] - knots[0])):
        values = [b(t) for b in basis]
        assert sum(values) == 1
        assert min(values) >= 0
    assert [b(knots[-1] + 1) for b in basis] == [0] * len(basis)


@given(breakpoints, shares)
def test_cox_de_boor_agrees_with_divided_differences(knots, share):
    at = knots[0] + share * (knots[-1] - knots[0])
    span = max(i for i, knot in enumerate(knots) if knot <= at and knot < knots[-1])
    orders = [knots[:i].count(knot) for i, knot in enumerate(knots)]
    expected = bsplines.by_divided_differences(list(map(q, knots)), orders, span, q(at))
    (b,) = xi.bspline_basis(knots, len(knots) - 2)
    assert b(at) == sympy.sympify(expected)
    assert b.integral(-9, 9) == Rational(knots[-1] - knots[0], len(knots) - 1)


def test_the_uniform_cubic_with_a_symbolic_step():
    (b,) = xi.bspline_basis("0,h,2h,3h,4h", 3)
    assert b(["h", "2h"]) == [Rational(1, 6), Rational(2, 3)]


@given(breakpoints, degrees, shares, st.data())
def test_insertion_and_conversion_keep_the_function(knots, degree, share, data):
    vector, at = xi.extend_knots(knots, degree), knots[0] + share * (knots[-1] - knots[0])
    s = xi.BSpline(vector, [data.draw(fractions) for _ in vector[degree + 1 :]], degree)
    checks = [*knots, at, Rational(knots[0] + knots[-1], 2)]
    assert s.de_boor(at)[-1] == [s(at)]
    assert xi.Piecewise(s.knots, s.pieces()).to_bspline()(checks) == s(checks)
    if vector.count(at) <= degree:
        finer = s.insert_knot(at)
        assert finer(checks) == s(checks)
        assert len(finer.coefficients()) == len(s.coefficients()) + 1


def test_a_periodic_extension_agrees_with_scipy():
    vector = xi.extend_knots([0, 1, 3], 3, "periodic")
    assert vector == [-5, -3, -2, 0, 1, 3, 4, 6, 7]
    theirs = scipy.interpolate.BSpline(np.array(vector, float), [1, 4, -2, 0, 5], 3)
    at = np.linspace(0, 3, 13)
    assert xi.BSpline(vector, [1, 4, -2, 0, 5], 3)(at) == pytest.approx(theirs(at))


@given(points, shares, shares)
def test_bezier_curves(controls, cut, at):
    b, degree = xi.bezier(controls), len(controls) - 1
    weights = [math.comb(degree, k) * at**k * (1 - at) ** (degree - k) for k in range(degree + 1)]
    assert [p(at) for p in xi.bernstein_basis(degree)] == weights
    assert b(at) == tuple(
        sum(w * c for w, c in zip(weights, axis, strict=True))
        for axis in zip(*controls, strict=True)
    )
    assert b.de_casteljau(at)[-1] == [b(at)] == [b.elevate(2)(at)]
    before, after = b.subdivide(cut)
    assert (before(at), after(at)) == (b(cut * at), b(cut + (1 - cut) * at))


def test_a_symbolic_parameter():
    assert sympy.expand(xi.bezier([(0, 0), (1, 2), (3, 0)])("x")[1]) == 4 * x - 4 * x**2


@given(points)
def test_a_curve_passes_through_its_points(through):
    assume(len(set(through)) == len(through))
    c = xi.curve(through, ends="natural")
    assert np.array(c(c.knots, digits=20), float) == pytest.approx(np.array(through, float))
    assert xi.curve(through, parameter="uniform")(range(len(through))) == through


def test_chord_length_is_exact():
    assert xi.curve([(0, 0), (3, 4), (3, 5)]).knots == [0, 5, 6]
    assert xi.curve([(0, 0), (1, 1), (1, 2)]).knots == [0, sqrt(2), 1 + sqrt(2)]


def test_a_long_closed_curve_agrees_with_scipy():
    loop = np.array(
        [(round(9 * math.cos(k / 8), 1), round(5 * math.sin(k / 8), 1)) for k in range(50)]
    )
    c, closed = xi.curve(loop, closed=True), np.vstack([loop, loop[:1]])
    lengths = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(closed, axis=0).T))])
    at = np.linspace(0, 40, 9)
    assert c(at) == pytest.approx(
        scipy.interpolate.CubicSpline(lengths, closed, bc_type="periodic")(at)
    )
    assert pickle.loads(pickle.dumps(c))(3, digits=9) == c(3, digits=9)


def test_a_bspline_curve_starts_and_ends_on_its_controls():
    c = xi.bspline_curve([(0, 0), (1, 2), (3, 2), (4, 0), (6, 1)], 2)
    assert c([0, 1]) == [(0, 0), (6, 1)]
    assert c.insert_knot("1/2")("2/5") == c("2/5")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (
            lambda: xi.curve([(0, 0), (3, 4), (3, 4), (6, 0)]),
            r"points 2 and 3 coincide at \(3, 4\)",
        ),
        (lambda: xi.curve([(0, 0), (3, 4, 5)]), "point 2 has 3 coordinates"),
        (lambda: xi.curve([(0, 0), (3, 4), (1, 1)], ends="periodic"), "--closed"),
        (lambda: xi.bezier([(0, 0), (3, 4)])(2), "--extrapolate"),
        (lambda: xi.bspline_basis([0, 2, 1], 1), "items 2 and 3"),
        (lambda: xi.bspline_basis([0, 1], 1), "too few knots"),
        (lambda: xi.BSpline([0, 0, 1, 1], [1], 1), "2 coefficients"),
        (lambda: xi.BSpline([0, 0, 1, 1], [0, 1], 1).insert_knot("1/2", 3), "more than 2"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(xi.InputError, match=cause):
        make()
