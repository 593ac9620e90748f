import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import LinearNDInterpolator, RectBivariateSpline, RegularGridInterpolator
from scipy.spatial import Delaunay
from support import fractions, holds, matches, x
from sympy import Rational, sqrt

import exactinterp as xi
from exactinterp.interpolants.nodes import chebyshev, equispaced

y = sympy.Symbol("y")
CROSS = [(1, 0), (0, 1), (-1, 0), (0, -1)]
L_SHAPE = xi.Mesh(
    [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)], [(0, 1, 3), (1, 2, 3), (0, 5, 3), (3, 4, 5)]
)
axes = st.lists(fractions, min_size=1, max_size=4, unique=True)


@given(axes, axes, st.data())
def test_a_grid_reproduces_polynomials_of_its_degrees(across, up, data):
    f = sum(data.draw(fractions) * x**i * y**j for i in range(len(across)) for j in range(len(up)))
    assert xi.surface(across, up, f + 0 * x).as_expr() == f


@pytest.mark.parametrize("degree", range(5))
def test_elements_reproduce_polynomials_and_have_a_cardinal_basis(degree):
    f = sympy.expand((1 + 2 * x - y / 3) ** degree)
    s = xi.mesh_surface(L_SHAPE, f, degree)
    assert s.pieces() == [sympy.Poly(f, x, y).as_dict()] * 4
    assert xi.max_error(f, s).upper == 0
    basis = xi.element_basis(degree)
    values = [[b.subs({x: s, y: t}) for s, t in basis] for b in basis.values()]
    assert sympy.Matrix(values) == sympy.eye((degree + 1) * (degree + 2) // 2)


@pytest.mark.parametrize(
    ("degree", "continuous"), [(1, True), (3, True), ("mid-edge", False), (0, False)]
)
def test_continuity_across_an_edge(degree, continuous):
    pieces = xi.mesh_surface(L_SHAPE, "1/(1 + x^2 + 3y)", degree).pieces()
    on_the_diagonal = [sum(c * x ** (i + j) for (i, j), c in pieces[k].items()) for k in (0, 2)]
    assert (on_the_diagonal[0] == on_the_diagonal[1]) == continuous


def test_grids_agree_with_scipy():
    chance = np.random.default_rng(1)
    across, up = np.array([0, 1, 2.5, 3, 5]), np.array([-1, 0, 0.5, 2, 3, 4])
    z, at = chance.integers(-9, 9, (5, 6)), (chance.uniform(0, 5, 30), chance.uniform(-1, 4, 30))
    assert xi.surface(across, up, z, 1)(*at) == pytest.approx(
        RegularGridInterpolator((across, up), z)(at)
    )
    assert xi.surface(across[::-1], up, z[::-1], 3)(*at) == pytest.approx(
        RectBivariateSpline(across, up, z).ev(*at)
    )


def test_linear_elements_agree_with_scipy():
    chance = np.random.default_rng(2)
    points = np.vstack([chance.integers(1, 999, (40, 2)), list(product((0, 1000), repeat=2))])
    z, at = chance.integers(-9, 9, 44), chance.uniform(0, 1000, (2, 60))
    s = xi.mesh_surface(xi.Mesh(points, Delaunay(points).simplices), z)
    assert s(*at) == pytest.approx(LinearNDInterpolator(points, z)(*at))
    assert pickle.loads(pickle.dumps(s))(1, 2) == s(1, 2)


def test_symbols_families_and_limits():
    a, b, c, d = sympy.symbols("a b c d")
    assert xi.surface("0,h", "0,k", [[a, b], [c, d]])("h/2", "k/2").expand() == (a + b + c + d) / 4
    s = xi.surface(chebyshev(30), xi.nodes.legendre(30), "exp(x + y)")
    assert str(s("1/3", "2/3", digits=25)) == str(sympy.E.evalf(25))
    assert xi.surface([0, 1], [0, 1], "cos(y) + sin(sqrt(x^2+y^2))/sqrt(x^2+y^2)")(0, 0) == 2


def test_scattered_nodes():
    assert xi.scattered([(0, 0), (1, 0), (0, 2)], [1, 2, 7]).as_expr() == 1 + x + 3 * y
    assert xi.scattered(CROSS, "2x - y", 1).as_expr() == 2 * x - y
    family = xi.diagnose(CROSS, "x", "1, x, y, xy")
    assert (family.verdict, family.solution, family.vanishing) == ("family", x, (x * y,))
    circle = [*CROSS, ("3/5", "4/5"), ("sqrt(2)/2", "-sqrt(2)/2")]
    assert xi.diagnose(circle, range(6)).vanishing == (x**2 + y**2 - 1,)


def test_mesh_figures_and_location():
    mesh = xi.Mesh.grid(equispaced(3))
    assert (mesh.h(), mesh.sigma()) == (sqrt(2), 1 + sqrt(2))
    assert xi.Mesh([(0, 0), (2, 0), (1, "sqrt(3)")], [(0, 1, 2)]).sigma() == sqrt(3)
    matrix, shift = L_SHAPE.affine_map(1)
    assert list(matrix * sympy.Matrix([0, 1]) + shift) == [1, 1]
    hair = Fraction(1, 10**40)
    assert [L_SHAPE.locate("1/3", Fraction(1, 3) + k * hair) for k in (-1, 0, 1)] == [0, 0, 2]
    assert max(map(len, xi.Mesh.grid(range(40))._recipe.buckets.values())) <= 8


@pytest.mark.parametrize(
    ("degree", "errors"),
    [
        (0, "0.4384181 0.2931290 0.1578622 0.07953779"),
        (1, "0.2386512 0.1036961 0.02982017 0.007721501"),
        (2, "0.07137327 0.009793616 0.001361644 1.709351e-4"),
    ],
    ids=range(3),
)
def test_reference_errors(degree, errors):
    f = "exp(-x^2-y^2)"
    study = xi.error_study(
        f,
        [xi.mesh_surface(xi.Mesh.grid(equispaced(n + 1)), f, degree) for n in (2, 4, 8, 16)],
        digits=7,
    )
    assert all(matches(row.error, e) for row, e in zip(study.rows, errors.split(), strict=True))
    assert float(study.rows[-1].order) == pytest.approx(degree + 1, abs=0.06)


@pytest.mark.parametrize(
    ("formula", "in_numpy"),
    [
        ("1/(1 + 9x^2 + y^2)", lambda a, b: 1 / (1 + 9 * a * a + b * b)),
        ("sin(3x y) + e^x", lambda a, b: np.sin(3 * a * b) + np.exp(a)),
        ("sqrt(x^2 + y^2)", np.hypot),
        ("|x| + y^2", lambda a, b: abs(a) + b * b),
    ],
)
@pytest.mark.parametrize("method", ["polynomial", "spline", "mid-edge"])
def test_no_sample_exceeds_an_enclosure_and_its_lower_end_is_attained(formula, in_numpy, method):
    side = equispaced(4)
    if method == "mid-edge":
        s = xi.mesh_surface(xi.Mesh.grid(side), formula, method)
    else:
        s = xi.surface(side, equispaced(5), formula, 2 if method == "spline" else None)
    found, at = xi.max_error(formula, s), np.meshgrid(*[np.linspace(-1, 1, 23)] * 2)
    assert found.tight
    assert np.abs(in_numpy(*at) - s(*at)).max() <= found.upper
    near = np.clip(
        np.array(found.at, float)[:, None]
        + 1e-9 * np.array([np.cos(range(16)), np.sin(range(16))]),
        -1,
        1,
    )
    assert np.abs(in_numpy(*near) - s(*near)).max() >= found.lower - 1e-7


def test_a_spike_a_ridge_and_a_tiny_error():
    flat = xi.surface([0, 1], [0, 1], "0")
    assert holds(xi.max_error("exp(-10^8 ((x - 0.123)^2 + (y - 0.789)^2))", flat), 1)
    assert holds(
        xi.max_error("x^2", xi.mesh_surface(xi.Mesh.grid(equispaced(5)), "x^2"), digits=6),
        Rational(1, 16),
    )
    assert holds(
        xi.max_error("sin(x)^2 + cos(x)^2 - 1 + 1e-40 y", xi.surface([0, "1e-9"], [0, 1], "0")),
        Rational(1, 10**40),
    )


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: xi.Mesh([(0, 0), (1, 1), (2, 2)], [(0, 1, 2)]), "triangle 1 is flat"),
        (
            lambda: xi.Mesh([*CROSS, (0, 0)], [(0, 1, 2), (0, 4, 3), (4, 2, 3)]),
            r"vertex 5, \(0, 0\), hangs on an edge of triangle 1",
        ),
        (lambda: xi.Mesh(CROSS, [(0, 1, 2), (0, 1, 3)]), "triangles 1 and 2 overlap"),
        (lambda: xi.Mesh(CROSS[:3], [(0, 1, 2), (2, 1, 0)]), "overlap"),
        (lambda: xi.Mesh(CROSS, [(0, 1, 4)]), "from 0 to 3"),
        (lambda: L_SHAPE.locate(2, 2), r"\(2, 2\) is outside"),
        (lambda: xi.surface([0, 1], [0, 1], "x")(0, 2), r"\(0, 2\) is outside"),
        (lambda: xi.surface([0, 1], [0, 1], [[1, 2]]), "2 rows"),
        (lambda: xi.surface([0, 1], [0, 1], "x/(x+y)"), r"at \(0, 0\)"),
        (lambda: xi.scattered(CROSS, "x^2", "1,x,y,xy"), r"no solution.*x\*y vanishes"),
        (lambda: xi.scattered(CROSS, "x", "1,x,y,xy"), "family"),
        (lambda: xi.scattered(CROSS, "x"), "--monomials"),
        (lambda: xi.scattered(CROSS, "x", "1,x,y,x+y"), "not a monomial"),
        (lambda: xi.max_error("1/(x - 0.3)", xi.surface([0, 1], [0, 1], "0")), r"near \(0.3"),
        (lambda: xi.max_error("log(x + y - 1)", xi.surface([0, 1], [0, 1], "0")), r"near \(0.5"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(xi.InputError, match=cause):
        make()


@pytest.mark.parametrize(
    "content",
    [
        "x,y,z\n1,1,6\n0,0,1\n1,0,2\n0,1,3\n",
        ",0,1\n0,1,2\n1,3,6\n",
        "x\\y,0,1\n0,1,3\n1,2,6\n",
        "0 1\n0 1 2\n1 3 6\n",
    ],
)
def test_tables(run, tmp_path, content):
    (tmp_path / "t.csv").write_text(content)
    assert run("surface", tmp_path / "t.csv", "--at", "1/2,1/4", "--format", "json").json[
        "values"
    ] == ["9/4"]


def test_a_grid_with_a_missing_or_repeated_point(run, tmp_path):
    for rows, cause in (
        ("0,1,3\n", "no point at (1, 1)"),
        ("0,1,3\n0,0.0,5\n", "(0, 0) is repeated, in rows 2 and 5"),
    ):
        (tmp_path / "t.csv").write_text("x,y,z\n0,0,1\n1,0,2\n" + rows)
        assert cause in run("surface", tmp_path / "t.csv").err


def test_a_mesh_from_files_with_a_plot(run, tmp_path):
    (tmp_path / "v.csv").write_text("x,y\n0,0\n1,0\n0,1\n1,1\n")
    (tmp_path / "t.csv").write_text("1,2,3\n2,4,3\n")
    arguments = (tmp_path / "v.csv", "--triangles", tmp_path / "t.csv", "--f", "x y", "--error")
    found = run("surface", *arguments, "--plot", tmp_path / "p.png", "--format", "json").json
    assert float(found["error"]["upper"]) == pytest.approx(0.25, rel=1e-4)
    assert (tmp_path / "p.png").exists()


def test_congruent_triangles_at_irrational_nodes_have_a_regularity():
    nodes = xi.nodes.chebyshev(5)
    gaps = np.diff(np.cos(np.arange(9, 0, -2) * np.pi / 10))
    a, b = gaps.min(), gaps.max()
    expected = np.hypot(a, b) / (a + b - np.hypot(a, b))
    assert float(xi.Mesh.grid(nodes, nodes).sigma(12)) == pytest.approx(expected)
