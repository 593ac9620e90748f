"""B-splines and curves.

repeated knots, knot insertion, parametric splines, Bézier curves
"""

import numpy as np
import sympy
from common import Shown, draw, legend, panels, verdicts

import exactinterp as xi


def bsplines() -> Shown:
    """The cubic B-spline, on equal cells and with a triple knot.

    On cells of width h, each piece is given in powers of the distance from its left knot. Each
    repetition of a knot costs one continuous derivative there.
    """
    (uniform,) = xi.bspline_basis("0, h, 2h, 3h, 4h", 3)
    for cell, piece in enumerate(uniform.pieces()):
        yield f"cell {cell}", *piece
    yield from verdicts("uniform-cubic", "bspline-definitions-agree", "bspline-smoothness")
    (simple,) = xi.bspline_basis([-2, -1, 0, 1, 2], 3)
    (triple,) = xi.bspline_basis([-2, 0, 0, 0, 2], 3)
    figure, (panel,) = panels("Cubic B-splines")
    draw(panel, (-2, 2), {"knots −2, −1, 0, 1, 2": simple, "knots −2, 0, 0, 0, 2": triple})
    yield figure


def insertion() -> Shown:
    """Extending and inserting knots.

    Three more knots at each end complete a cubic basis. Inserting a knot adds one coefficient and
    changes a few near it, while the spline stays the same.
    """
    for how in ("coincident", "periodic"):
        yield how, list(xi.extend_knots([0, 1, 2, 4], 3, how))
    s = xi.BSpline(xi.extend_knots([0, 1, 2, 4], 3, "coincident"), [1, 3, 0, 2, 5, 4], 3)
    finer = s.insert_knot(3)
    yield "coefficients", s.coefficients()
    yield "with a knot at 3", finer.coefficients()
    yield "at 0, 5/2, 4, before", s([0, "5/2", 4])
    yield "and after", finer([0, "5/2", 4])
    yield from verdicts("bspline-end-values", "knot-insertion")


def steep_data() -> Shown:
    """A spline depends on the axes.

    Through these rising data the graph of a cubic spline turns back. With the points turned by 36°
    it takes another shape. A chord-length spline is the same curve in any axes.
    """
    x = np.array([8.125, 8.4, 9, 9.485, 9.6, 9.959, 10.166, 10.2])
    y = np.array([0.0774, 0.099, 0.28, 0.6, 0.708, 1.3, 1.8, 2.177])
    s = xi.spline(x, y)
    yield "the graph turns at", s.derivative().roots(4)
    yield "its curvature changes sign at", s.derivative(2).roots(4)
    yield from verdicts("chord-length-commutes")
    figure, axes = panels("as given", "turned clockwise by 36°")
    for degrees, panel in zip((0, 36), axes, strict=True):
        z = (x + 1j * y) * np.exp(-1j * np.radians(degrees))
        draw(panel, (z.real[0], z.real[-1]), {"graph": xi.spline(z.real, z.imag, extrapolate=True)})
        c = xi.curve(list(zip(z.real, z.imag, strict=True)), extrapolate=True)
        t = np.linspace(0, float(c.knots[-1]), 200)
        panel.plot(*(part(t) for part in c.coordinates), "--", label="chord-length spline")
        panel.plot(z.real, z.imag, "o", color="black", ms=3)
        legend(panel)
    yield figure


def spiral() -> Shown:
    """Two parameters for one spiral.

    The points are the same, but equal steps and chord lengths give different curves between them.
    """
    points = [(0, 0), (1, 0), (1, 1), (-1, 2), (-2, -1), (2, -4), (6, 0), (2, 5)]
    yield "parameter", "runs to", "halfway through the last cell"
    for parameter in ("uniform", "chord"):
        c = xi.curve(points, parameter=parameter)
        middle = sympy.Rational(1, 2) * (c.knots[-2] + c.knots[-1])
        yield parameter, c.knots[-1].evalf(5), list(c(middle, 5))


def bezier() -> Shown:
    """A Bézier curve by Bernstein's basis and by de Casteljau's cuts.

    Cutting each edge of the control polygon at t = 1/3, again and again, ends at the weighted mean
    of the control points. A cubic B-spline curve on four points is the same curve.
    """
    points = [(0, 0), (1, 3), (4, 3), (5, 0)]
    c = xi.bezier(points)
    for level, row in enumerate(c.de_casteljau("1/3")):
        yield f"level {level}", *row
    yield ""
    yield "Bernstein weights", [b("1/3") for b in xi.bernstein_basis(3)]
    yield "Bézier curve", c("1/3")
    yield "B-spline curve", xi.bspline_curve(points)("1/3")
    yield from verdicts("bernstein-recurrence", "bernstein-is-a-basis", "de-casteljau-is-bezier")
