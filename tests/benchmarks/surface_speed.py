"""Proven errors on triangles."""

from benchmarks.measuring import Line, seconds, timed

import exactinterp as xi

F = "exp(-x^2-y^2)"
FINEST = [0.03992683, 0.001947412, 2.155376e-5]  # on 32 squares a side, from refined sampling


def three_degrees(toy):
    sides = [2] if toy else [2, 4, 8, 16, 32]

    def studies():
        meshes = [xi.Mesh.grid(xi.nodes.equispaced(n + 1)) for n in sides]
        return [
            xi.error_study(F, [xi.mesh_surface(mesh, F, degree) for mesh in meshes])
            for degree in range(3)
        ]

    elapsed, found = timed(studies)
    assert all(row.error.tight for study in found for row in study.rows)
    for study, error in zip(found, [] if toy else FINEST, strict=False):
        assert study.rows[-1].error.lower <= error * (1 + 1e-6)
        assert error * (1 - 1e-6) <= study.rows[-1].error.upper
    yield Line(
        f"exp(−x²−y²), degrees 0 to 2, 2 to {sides[-1]} squares a side, 4 digits", seconds(elapsed)
    )


MEASUREMENTS = [three_degrees]
