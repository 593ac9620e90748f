"""Lagrange, Newton and Hermite.

Vandermonde systems, bases, divided differences, derivatives as data
"""

import numpy as np
from common import RUNGE, Shown, draw, panels, verdicts

import exactinterp as xi


def five_points() -> Shown:
    """A quartic from its Vandermonde system.

    Five values of |x| fix five coefficients. The data are even, so the odd powers drop out.
    """
    p = xi.interpolate("-1, -1/2, 0, 1/2, 1", "1, 1/2, 0, 1/2, 1")
    for row, value in zip(p.vandermonde().tolist(), p.coefficients("lagrange"), strict=True):
        yield *row, "|", value
    yield ""
    yield "p(x)", p.as_expr()
    yield "p(1/4)", p("1/4")


def parabola() -> Shown:
    """One parabola in three bases.

    Values f0, f1, f2 at 0, 1, 2 are left as symbols. Lagrange's and Newton's forms expand to the
    same power form.
    """
    p = xi.interpolate([0, 1, 2], "f0, f1, f2")
    yield "Lagrange basis", [member.as_expr() for member in p.basis()]
    yield "Newton coefficients", p.coefficients("newton")
    yield "power coefficients", p.coefficients()
    yield from verdicts(
        "lagrange-exists-uniquely", "lagrange-basis-from-nodal", "newton-equals-lagrange"
    )


def one_more_node() -> Shown:
    """Adding a node to a table of divided differences.

    The table is of 1 + sin 3x, with one order to a row. Appending the node 0.2 keeps all earlier
    Newton coefficients; putting it in its sorted place keeps the last, by symmetry.
    """
    f = "1 + sin(3x)"
    p = xi.interpolate("0, 0.4, 0.8, 1.2, 1.6, 2", f)
    yield "without 0.2", *p.coefficients("newton", 4)
    yield "0.2 appended", *p.with_node("0.2", "1 + sin(3/5)").coefficients("newton", 4)
    yield ""
    table = xi.interpolate("0, 0.2, 0.4, 0.8, 1.2, 1.6, 2", f).divided_differences(4)
    for order, row in enumerate(table):
        yield f"order {order}", *row
    yield from verdicts("difference-is-symmetric", "difference-explicit-sum")


def cubic_hermite() -> Shown:
    """The cubic Hermite basis.

    Each cubic is 1 in one of the four conditions on [0, 1], and 0 in the other three.
    """
    p = xi.hermite({0: ["u0", "d0"], 1: ["u1", "d1"]})
    for condition, member in zip(["p(0)", "p'(0)", "p(1)", "p'(1)"], p.basis(), strict=True):
        yield condition, member.as_expr().factor()
    yield from verdicts("cubic-hermite-basis", "hermite-exists-uniquely")


def triple_node() -> Shown:
    """A simple node and a triple one.

    The data are a value at a, and a value with two derivatives at a + h. The linear Newton
    coefficient is the slope of the chord.
    """
    p = xi.hermite({"a": ["f0"], "a + h": ["f1", "d1", "s1"]})
    for order, coefficient in enumerate(p.coefficients("newton")):
        yield f"order {order}", coefficient
    yield from verdicts(
        "confluent-linear-coefficient", "equal-nodes-difference", "hermite-error-formula"
    )


def two_cubics() -> Shown:
    """Four values against two values and two slopes.

    Both cubics follow 1/(1 + x²) on [0, 1]. Spread nodes do better overall, and the doubled ones
    do better close to an end.
    """
    yield "nodes", "p(x)", "error", "error on [0.99, 1]"
    for nodes in ("0, 1/3, 2/3, 1", "0, 0, 1, 1"):
        p = xi.interpolate(nodes, RUNGE)
        yield nodes, p.as_expr(), xi.max_error(RUNGE, p), xi.max_error(RUNGE, p, ("0.99", 1))


def osculating() -> Shown:
    """Osculating interpolation of sin 4πx.

    Four values miss the two waves altogether. The slopes at the same nodes recover their shape.
    """
    f, nodes = "sin(4 pi x)", ["0", "1/3", "2/3", "1"]
    plain = xi.interpolate(nodes, f)
    doubled = xi.interpolate([node for node in nodes for _ in range(2)], f)
    yield "data", "degree", "error"
    yield "values", plain.degree, xi.max_error(f, plain)
    yield "values and slopes", doubled.degree, xi.max_error(f, doubled)
    yield from verdicts("osculating-formula", "characteristic-recursion")
    figure, (panel,) = panels("sin 4πx from four nodes")
    lines = {"f": lambda x: np.sin(4 * np.pi * x), "values": plain, "values and slopes": doubled}
    draw(panel, (0, 1), lines, plain.nodes)
    yield figure
