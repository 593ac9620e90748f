"""Interpolation in two variables."""

from itertools import pairwise
from typing import Any

import sympy
from sympy import Rational, symbols, sympify

import exactinterp as xi
from exactinterp import Proof, claim
from exactinterp.algorithms.elements import element_basis, element_nodes, to_reference
from exactinterp.algorithms.lagrange import lagrange_basis_value

from .lagrange import lagrange_exists_uniquely

x, y, t = symbols("x y t")
BELL = "exp(-x^2-y^2)"
CROSS = [(1, 0), (0, 1), (-1, 0), (0, -1)]


@claim(
    "On a grid, the interpolant is the sum of f(xᵢ, yⱼ)·ℓᵢ(x)·ℓⱼ(y).",
    only="symbolic grids and values, up to 3 × 3",
    twin={"swap": True},
)
def tensor_formula(proof: Proof, swap: bool = False) -> None:
    for across, up in proof.cases("grid", [(1, 2), (2, 2), (3, 2), (3, 3)]):
        xs, ys = symbols(f"a:{across}"), symbols(f"b:{up}")
        values = [symbols(f"f{i}_:{up}") for i in range(across)]
        s, r = (y, x) if swap else (x, y)
        total = sum(
            values[i][j] * lagrange_basis_value(xs, i, s) * lagrange_basis_value(ys, j, r)
            for i in range(across)
            for j in range(up)
        )
        proof.equal(xi.surface(xs, ys, values).as_expr(), total)


@claim(
    "At (±1, 0) and (0, ±1), bilinear interpolants exist just if the two pairs of values have "
    "equal sums; then xy is free.",
    for_all="any four values",
    twin={"sign": -1},
)
def bilinear_on_a_cross(proof: Proof, sign: int = 1) -> None:
    c = symbols("c:4")
    values = [c[0] + c[1] * px + c[2] * py + c[3] * px * py for px, py in CROSS]
    proof.equal(
        values[0] + values[2],
        values[1] + sign * values[3],
        "Every bilinear polynomial has equal sums:",
    )
    a, b, d = symbols("a b d")
    found = xi.diagnose(CROSS, [a, b, d, a + d - b], "1, x, y, xy")
    proof.equal(
        [sympify(found.solution).subs({x: px, y: py}) for px, py in CROSS],
        [a, b, d, a + d - b],
        "Any such values are met:",
    )
    proof.equal(found.vanishing, [x * y], "And this may be added:")


@claim(
    "The polynomials of total degree k in x and y have dimension (k + 1)(k + 2)/2.",
    for_all="k ≥ 0",
    twin={"stated": "k (k+1)/2"},
)
def triangle_dimension(proof: Proof, stated: str = "(k+1)(k+2)/2") -> None:
    proof.identity(f"sum(j+1, j, 0, k) = {stated}", "There are j + 1 monomials of degree j:")
    for degree in proof.cases("k", range(6)):
        proof.equal(len(element_nodes(degree)), (degree + 1) * (degree + 2) // 2)


@claim(
    "Lagrange elements of degree k ≥ 1 are continuous across edges.",
    for_all="any admissible triangulation",
    uses=[lagrange_exists_uniquely],
    twin={"across": t},
)
def vertex_elements_are_continuous(proof: Proof, across: Any = 0) -> None:
    a, b, c = (symbols(f"{name}1:3") for name in "abc")
    on_edge = [p + t * (q - p) for p, q in zip(a, b, strict=True)]
    proof.equal(
        to_reference([a, b, c], *on_edge),
        [t, across],
        "Along the edge from a to b, the reference coordinates do not depend on the third corner:",
    )
    proof.note(
        "So both triangles give a polynomial of degree k in t, "
        "with the same values at the edge's k + 1 nodes; and there is only one."
    )
    for degree in proof.cases("k", range(1, 5)):
        basis = zip(element_nodes(degree), element_basis(degree, t, sympy.S.Zero), strict=True)
        proof.equal(sum(p**2 for node, p in basis if node[2] != 0), 0)


@claim(
    "Mid-edge elements can jump across an edge.", for_all="an example shows it", twin={"jump": 0}
)
def mid_edge_elements_jump(proof: Proof, jump: Any = 2 * t - 1) -> None:
    mesh = xi.Mesh([(0, 0), (1, 0), (0, 1), (0, -1)], [(0, 1, 2), (0, 1, 3)])
    values = [int(node == (Rational(1, 2), Rational(1, 2))) for node in mesh.nodes("mid-edge")]
    above, below = (
        sum(c * t**i for (i, j), c in piece.items() if j == 0)
        for piece in xi.mesh_surface(mesh, values, "mid-edge").pieces()
    )
    proof.equal(
        above - below,
        jump,
        "With 1 at one midpoint and 0 at the others, the two sides of the shared edge differ by:",
    )


def bell_error(degree: int, squares: int) -> Any:
    return xi.max_error(
        BELL, xi.mesh_surface(xi.Mesh.grid(xi.nodes.equispaced(squares + 1)), BELL, degree)
    )


@claim(
    "Elements of degree k converge with order k + 1: "
    "halving h divides the error by at least 0.85·2ᵏ⁺¹.",
    only="exp(−x² − y²) on [−1, 1]², k = 0, 1, 2, and 4 to 16 squares a side",
    twin={"order": 2},
)
def triangle_order(proof: Proof, order: int = 1) -> None:
    for degree in proof.cases("k", range(3)):
        for coarse, fine in pairwise(bell_error(degree, squares) for squares in (4, 8, 16)):
            proof.at_most(fine.upper * Rational(17, 20) * 2 ** (degree + order), coarse)


@claim(
    "For exp(−x² − y²) on [−1, 1]², quadratic elements on 2 × 2 squares err by 0.0714.",
    for_all="these data",
    twin={"value": "0.016"},
)
def triangle_error_of_the_table(proof: Proof, value: str = "0.0714") -> None:
    error = bell_error(2, 2)
    proof.at_most(Rational(value) - Rational(1, 20000), error)
    proof.at_most(error, Rational(value) + Rational(1, 20000))
