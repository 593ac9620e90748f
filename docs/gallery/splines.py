"""Pieces and splines.

orders of convergence, moments and end conditions, cardinal splines, least energy
"""

import sympy
from common import RUNGE, Shown, draw, panels, verdicts

import exactinterp as xi


def cell_by_cell() -> Shown:
    """Linear and quadratic pieces.

    For 1/(1 + x²) on [−5, 5], degree k reaches order k + 1 once the cells resolve the peak.
    """
    counts = [2, 4, 8, 16, 32, 64, 128]
    meshes = [xi.nodes.equispaced(cells + 1, (-5, 5)) for cells in counts]
    linear, quadratic = (
        xi.error_study(RUNGE, [xi.piecewise(mesh, RUNGE, k) for mesh in meshes]).rows
        for k in (1, 2)
    )
    yield "cells", "linear error", "order", "quadratic error", "order"
    for cells, first, second in zip(counts, linear, quadratic, strict=True):
        yield cells, first.error, first.order, second.error, second.order
    yield from verdicts("piecewise-order", "piecewise-linear-l2")


def three_degrees() -> Shown:
    """Splines of degree 1, 2 and 3.

    All pass through 11 equispaced values of 1/(1 + x²). The quadratic takes f's slope at the left
    end; each slope then fixes the next, so a slope's error is handed on undamped.
    """
    knots = xi.nodes.equispaced(11, (-5, 5))
    fits = {
        "linear": xi.spline(knots, RUNGE, 1),
        "quadratic": xi.spline(knots, RUNGE, 2, "clamped"),
        "natural cubic": xi.spline(knots, RUNGE, 3, "natural"),
    }
    figure, axes = panels(*fits)
    yield "spline", "error"
    for (name, s), panel in zip(fits.items(), axes, strict=True):
        yield name, xi.max_error(RUNGE, s)
        draw(panel, (-5, 5), {"f": lambda x: 1 / (1 + x**2), "spline": s}, knots)
    yield from verdicts("quadratic-slope-recurrence")
    yield figure


def seven_points() -> Shown:
    """One polynomial against splines, on seven points.

    The data are equispaced values of 1/(1 + x²) on [−5, 5].
    """
    knots = xi.nodes.equispaced(7, (-5, 5))
    yield "interpolant", "error"
    yield "degree 6", xi.max_error(RUNGE, xi.interpolate(knots, RUNGE))
    yield "linear pieces", xi.max_error(RUNGE, xi.piecewise(knots, RUNGE, 1))
    for ends in ("not-a-knot", "clamped", "natural", "prolonged"):
        yield f"{ends} cubic", xi.max_error(RUNGE, xi.spline(knots, RUNGE, ends=ends))


def end_slopes() -> Shown:
    """The moment equations with given end slopes.

    The unknowns are the second derivatives at the knots. The slopes g and k supply the first and
    last rows.
    """
    s = xi.spline("0, h, 2h, 3h", "a, b, c, d", given="s'(0)=g, s'(3h)=k")
    matrix, right = s.moment_system()
    for row, value in zip(matrix.tolist(), right, strict=True):
        yield *row, "|", sympy.factor(value)
    yield from verdicts("piece-left-slope", "moment-system", "closure-clamped")


def periodic_ends() -> Shown:
    """The moment equations with periodic ends.

    The first and last cells are neighbours, which puts entries in the corners. Every row is still
    dominated by its diagonal, so there is exactly one solution.
    """
    s = xi.spline("0, h, 2h, 3h, 4h", "a, b, c, d, a", ends="periodic")
    matrix, right = s.moment_system()
    for row, value in zip(matrix.tolist(), right, strict=True):
        yield *row, "|", sympy.factor(value)
    yield from verdicts("closure-periodic", "diagonal-dominance", "tridiagonal-sweep")


def fourth_order() -> Shown:
    """Fourth-order convergence of the cubic spline.

    The not-a-knot spline of 1/(1 + x²) on [−5, 5] shows order 4. The bounds below are for another
    kind of ends, with f's own slopes or second derivatives; L is max|f⁗|.
    """
    fits = [xi.spline(xi.nodes.equispaced(n, (-5, 5)), RUNGE) for n in (11, 21, 41, 81, 161)]
    yield "knots", "error", "order"
    for row in xi.error_study(RUNGE, fits).rows:
        yield row.points, row.error, row.order
    yield from verdicts(
        "moments-near-second-derivative", "spline-textbook-bounds", "spline-sharp-value-bound"
    )


def derivatives() -> Shown:
    """The derivatives of a cubic spline.

    Each derivative of the not-a-knot spline on 11 knots follows that of 1/(1 + x²) less well. The
    third is constant on each cell.
    """
    s = xi.spline(xi.nodes.equispaced(11, (-5, 5)), RUNGE)
    x = sympy.Symbol("x")
    figure, axes = panels("first derivative", "second derivative", "third derivative")
    yield "derivative", "error"
    for order, panel in enumerate(axes, 1):
        yield order, xi.max_error(RUNGE, s, derivative=order)
        f = sympy.lambdify(x, sympy.diff(1 / (1 + x**2), x, order))
        draw(panel, (-5, 5), {"f": f, "spline": s.derivative(order)})
    yield figure


def cardinal() -> Shown:
    """A cardinal spline dies away.

    It is 1 at the knot 0, and 0 at the other integers up to ±20. Its lobes alternate in sign and
    shrink outward, so a wrong datum has little effect a few cells away.
    """
    knots = range(-20, 21)
    s = xi.spline(knots, [int(knot == 0) for knot in knots], given="s'(-20)=0, s'(20)=0")
    lobes = [(x, s(x, 12)) for x in s.derivative().roots(12) if 1 < x < 6]
    yield "x", "extremum", "over the last"
    for k, (x, y) in enumerate(lobes):
        yield x.evalf(5), y.evalf(5), (y / lobes[k - 1][1]).evalf(5) if k else None
    yield from verdicts("cardinal-decay")


def least_energy() -> Shown:
    """Least bending energy.

    The natural spline bends less than f, and so does the one with f's own end slopes. With other
    slopes, a spline may bend more. Here f is x⁴.
    """
    knots = [0, 1, 2, 3]
    yield "curve", "∫ (second derivative)²"
    yield "f", xi.Piecewise([0, 3], [[0, 0, 0, 0, 1]]).bending_energy()
    yield "natural", xi.spline(knots, "x^4", ends="natural").bending_energy()
    yield "f's slopes", xi.spline(knots, "x^4", ends="clamped").bending_energy()
    yield "slopes 0, 0", xi.spline(knots, "x^4", given="s'(0)=0, s'(3)=0").bending_energy()
    yield from verdicts("least-energy", "best-second-derivative")
