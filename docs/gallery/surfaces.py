"""Two variables.

grids, nodes that fix no polynomial, triangular elements
"""

from common import Shown, verdicts

import exactinterp as xi


def runge_on_a_grid() -> Shown:
    """Runge's phenomenon on a square.

    For 1/(1 + x² + y²) on [−5, 5]², the finer equispaced grid gives the larger error.
    """
    f = "1/(1 + x^2 + y^2)"
    yield "grid", "error"
    for n in (6, 11):
        axis = xi.nodes.equispaced(n, (-5, 5))
        s = xi.surface(axis, axis, f)
        yield f"{n} × {n}", xi.max_error(f, s, digits=7)
    yield from verdicts("tensor-formula")
    figure = xi.plot(s)
    figure.set_size_inches(12, 3.4)
    yield figure


def cross() -> Shown:
    """Four nodes that fix no bilinear polynomial.

    At (±1, 0) and (0, ±1) the term xy vanishes. Some data then have many interpolants, and others
    have none.
    """
    nodes = [(-1, 0), (0, -1), (1, 0), (0, 1)]
    yield "f", "verdict", "one solution", "free to add"
    for f in ("x + 2y", "x^2"):
        found = xi.diagnose(nodes, f, "1, x, y, xy")
        yield f, found.verdict, found.solution, list(found.vanishing)
    yield from verdicts("bilinear-on-a-cross")


def reference_triangle() -> Shown:
    """Elements on the reference triangle.

    Each basis function is 1 at one node and 0 at the others. An affine map carries them to any
    triangle of an admissible mesh; a vertex in the middle of a neighbour's edge is refused.
    """
    for degree in (0, 1, 2, "mid-edge"):
        yield f"basis {degree}", [member.factor() for member in xi.element_basis(degree).values()]
    matrix, shift = xi.Mesh([(1, 1), (4, 2), (2, 5)], [(0, 1, 2)]).affine_map(0)
    yield "affine map", f"{matrix.tolist()} (x, y) + {list(shift)}"
    try:
        xi.Mesh([(0, 0), (2, 0), (1, 1), (1, 0), (1, -1)], [(0, 1, 2), (0, 4, 3)])
    except xi.InputError as refusal:
        yield "refused", refusal
    yield from verdicts(
        "triangle-dimension", "vertex-elements-are-continuous", "mid-edge-elements-jump"
    )


def triangles() -> Shown:
    """Convergence on triangles.

    The square [−1, 1]² is cut into smaller squares, and each along the same diagonal. For
    exp(−x² − y²), elements of degree k approach order k + 1.
    """
    f, sides = "exp(-x^2 - y^2)", [2, 4, 8, 16, 32]
    meshes = [xi.Mesh.grid(xi.nodes.equispaced(n + 1)) for n in sides]
    studies = [
        xi.error_study(f, [xi.mesh_surface(mesh, f, k) for mesh in meshes], digits=7).rows
        for k in (0, 1, 2)
    ]
    yield "squares a side", "degree 0", "order", "degree 1", "order", "degree 2", "order"
    for n, *rows in zip(sides, *studies, strict=True):
        yield n, *(figure for row in rows for figure in (row.error, row.order))
