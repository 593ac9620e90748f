"""The construction of cubic and quadratic splines, and their extremal properties."""

from typing import Any

import sympy
from sympy import Function, Rational, sqrt, symbols

import exactinterp as xi
from exactinterp import Proof, claim
from exactinterp.algorithms import cubic_splines as library
from exactinterp.algorithms.bases import horner
from exactinterp.algorithms.cubic_splines import Closure, Equation

t, y, d, d1, d2, M0, M1, M2, given = symbols("t y d d1 d2 M0 M1 M2 g")
h, h1, h2, u, v, p, q = symbols("h h1 h2 u v p q", positive=True)
ANY_MESH = "any mesh and any data"


def piece(slope: Any, width: Any, left: Any, right: Any, value: Any = y) -> Any:
    """The library's cubic on a cell, from its chord's slope and its moments, in t = x − knot."""
    return horner(library.cubic_piece(value, slope, width, left, right), t)


def residual(equation: Equation, below: Any, own: Any, above: Any) -> Any:
    return (
        equation.below * below + equation.diagonal * own + equation.above * above - equation.right
    )


@claim(
    "The cubic built from two values and two moments takes them at the ends of its cell.",
    for_all=ANY_MESH,
    twin={"right": M0},
)
def piece_from_moments(proof: Proof, right: Any = M1) -> None:
    s = piece(d, h, M0, M1)
    proof.equal(
        [s.diff(t, k).subs(t, end) for k in (0, 2) for end in (0, h)], [y, y + d * h, M0, right]
    )


@claim(
    "A piece's left slope is f[xᵢ₋₁, xᵢ] − h·(2Mᵢ₋₁ + Mᵢ)/6.", for_all=ANY_MESH, twin={"sign": -1}
)
def piece_left_slope(proof: Proof, sign: int = 1) -> None:
    s = horner(symbols("c:4"), t)
    left, right = (s.diff(t, 2).subs(t, end) for end in (0, h))
    proof.equal(
        s.diff(t).subs(t, 0), (s.subs(t, h) - s.subs(t, 0)) / h - h * (2 * left + sign * right) / 6
    )


@claim(
    "s′ is continuous at a knot just if μM₋ + 2M + λM₊ = 6·f[x₋, x, x₊].",
    for_all=ANY_MESH,
    uses=[piece_from_moments],
    twin={"six": 3},
)
def moment_system(proof: Proof, six: int = 6) -> None:
    jump = piece(d1, h1, M0, M1).diff(t).subs(t, h1) - piece(d2, h2, M1, M2).diff(t).subs(t, 0)
    row = library.continuity_equation([h1, h2], [d1, d2])
    proof.equal(
        list(row),
        [h1 / (h1 + h2), 2, h2 / (h1 + h2), six * (d2 - d1) / (h1 + h2)],
        "The library's row has μ, 2, λ and the right side:",
    )
    proof.equal(
        residual(row, M0, M1, M2),
        6 * jump / (h1 + h2),
        "Its residual is a multiple of the jump in s′:",
    )


@claim(
    "The end rows 2M₀ + M₁ = 6(f[x₀, x₁] − g)/h, and its mirror image, give the slope g there.",
    for_all=ANY_MESH,
    twin={"sign": 1},
)
def closure_clamped(proof: Proof, sign: int = -1) -> None:
    left, right = library.moment_equations([h], [d], (Closure("first", given),) * 2)
    assert left is not None
    assert right is not None
    slope = piece(d, h, M0, M1).diff(t)
    proof.equal(
        residual(left, 0, M0, M1),
        sign * 6 * (slope.subs(t, 0) - given) / h,
        "The left row's residual is:",
    )
    proof.equal(
        residual(right, M0, M1, 0), 6 * (slope.subs(t, h) - given) / h, "The right row's is:"
    )


@claim(
    "The end row 2M₀ = 2g gives the second derivative g; a natural end has g = 0.",
    for_all=ANY_MESH,
    twin={"factor": 1},
)
def closure_second_and_natural(proof: Proof, factor: int = 2) -> None:
    row = library.closing_equation(Closure("second", given), h, d, None)
    proof.equal(
        residual(row, 0, M0, M1), factor * (piece(d, h, M0, M1).diff(t, 2).subs(t, 0) - given)
    )


@claim(
    "If s‴ is continuous at x₁, row 1 becomes (2 + r)M₁ + (1 − r)M₂ = d₁, with r = h₁/h₂.",
    for_all=ANY_MESH,
    uses=[moment_system],
    twin={"ratio": h2 / h1},
)
def closure_not_a_knot(proof: Proof, ratio: Any = h1 / h2) -> None:
    first, row = (1 + ratio) * M1 - ratio * M2, library.continuity_equation([h1, h2], [d1, d2])
    proof.equal(
        piece(d1, h1, first, M1).diff(t, 3),
        piece(d2, h2, M1, M2).diff(t, 3),
        "M₀ = (1 + r)M₁ − rM₂ makes s‴ continuous:",
    )
    proof.equal(
        residual(row, first, M1, M2),
        residual(library.folded_not_a_knot(ratio, row), 0, M1, M2),
        "Put into row 1, it gives:",
    )


@claim(
    "A prolonged end has the row 2M₀ + M₁ = d₁, and likewise at the right.",
    for_all=ANY_MESH,
    twin={"neighbour": 0},
)
def closure_prolonged(proof: Proof, neighbour: int = 1) -> None:
    left, middle, right = library.moment_equations([h1, h2], [d1, d2], (Closure("prolonged"),) * 2)
    assert left is not None
    assert middle is not None
    assert right is not None
    proof.equal(
        [residual(left, 0, M0, M1), residual(right, M1, M2, 0)],
        [2 * M0 + neighbour * M1 - middle.right, 2 * M2 + M1 - middle.right],
    )


@claim(
    "A periodic spline's first row joins the last cell to the first.",
    for_all=ANY_MESH,
    twin={"sign": -1},
)
def closure_periodic(proof: Proof, sign: int = 1) -> None:
    row = library.moment_equations([h1, h, h2], [d1, d, d2], None)[0]
    assert row
    jump = piece(d2, h2, M2, M0).diff(t).subs(t, h2) - piece(d1, h1, M0, M1).diff(t).subs(t, 0)
    proof.equal(
        residual(row, M2, M0, M1),
        sign * 6 * jump / (h1 + h2),
        "Its residual is a multiple of s′(b) − s′(a):",
    )


@claim(
    "‖z‖ ≤ ‖Az‖ in the maximum norm, "
    "if each row of A has 2 on the diagonal and other entries of total size at most 1.",
    for_all="any size; the moment matrix is such an A, unless an end is not-a-knot",
    twin={"factor": 2},
)
def diagonal_dominance(proof: Proof, factor: int = 1) -> None:
    largest = symbols("z", positive=True)
    proof.note(
        "Take the row of the largest |zᵢ|, which may be taken as z > 0. "
        "Its neighbours are z·(u − v)/(u + v) and z·(p − q)/(p + q)."
    )
    row = library.continuity_equation([h1, h2], [0, 0])
    proof.at_most(
        factor * largest,
        residual(row, largest * (u - v) / (u + v), largest, largest * (p - q) / (p + q)),
        "That row of Az is at least z:",
    )
    proof.at_most(
        largest,
        2 * largest + largest * p / (p + q) * (u - v) / (u + v),
        "So is any row whose other entries have a total size p/(p + q):",
    )


@claim(
    "The periodic cubic spline exists and is unique.",
    for_all=f"{ANY_MESH} that end as they begin",
    uses=[closure_periodic, moment_system, diagonal_dominance],
    twin={"total": Rational(1, 2)},
)
def periodic_cubic_exists(proof: Proof, total: Any = 1) -> None:
    row = library.continuity_equation([h1, h2], [d1, d2])
    proof.at_most(
        row.below + row.above,
        total,
        "Every row of the cyclic system is dominated by its diagonal, "
        "so that Az = 0 only for z = 0:",
    )
    proof.lemma("the fact that a square linear system with only the zero solution is solvable")


@claim(
    "The sweep solves the tridiagonal moment system, and no pivot is under 1.",
    for_all=f"{ANY_MESH}; ends that are prolonged, or have a given slope or second derivative",
    twin={"least": 2},
)
def tridiagonal_sweep(proof: Proof, least: int = 1) -> None:
    row, factor = library.continuity_equation([h1, h2], [d1, d2]), -p / (p + q)
    for kind in proof.cases("the ends", ["first", "second", "prolonged"]):
        end = library.closing_equation(Closure(kind, given), h1, d1, row)
        start, _ = library.sweep_forward(end, (sympy.S.Zero, sympy.S.Zero))
        proof.at_most(-1, start, "The first row gives a P of at least −1:")
        proof.at_most(start, 0, "and at most 0:")
        proof.at_most(1, end.diagonal + end.above * factor, "Mirrored, its pivot is:")
    proof.note(
        "So at first M₋ = P·M + g with P = −p/(p + q) between −1 and 0. Suppose so at a row."
    )
    new_factor, offset = library.sweep_forward(row, (factor, given))
    own = new_factor * M2 + offset
    proof.equal(
        residual(row, factor * own + given, own, M2),
        0,
        "The next relation satisfies this row, for any M₊:",
    )
    proof.at_most(least, row.diagonal + row.below * factor, "The pivot is:")
    proof.at_most(-1, new_factor, "The new P is again at least −1:")
    proof.at_most(new_factor, 0, "and at most 0:")
    proof.lemma("induction", "substituting back from the last row satisfies them all.")


def orthogonality(proof: Proof, linear: Any, sign: int) -> None:
    error = Function("e")(t)
    boundary = linear * error.diff(t) - linear.diff(t) * error
    proof.equal(
        boundary.diff(t),
        sign * linear * error.diff(t, 2),
        "On a cell, for e = f − s and a linear g, g·e″ is the derivative of g·e′ − g′·e:",
    )
    proof.lemma(
        "the fundamental theorem of calculus",
        "∫g·e″ is g·e′ between the two ends: e is 0 at the knots, and g·e′ is continuous.",
    )


@claim(
    "The natural spline, or the one with f's own end slopes, has ∫s″² ≤ ∫f″².",
    for_all="any mesh, and f with two continuous derivatives",
    uses=[piece_from_moments],
    twin={"sign": -1},
)
def least_energy(proof: Proof, sign: int = 1) -> None:
    orthogonality(proof, piece(d, h, M0, M1).diff(t, 2), sign)
    spline, error = symbols("S E", real=True)
    proof.at_most(
        spline**2,
        (spline + error) ** 2 - 2 * spline * error,
        "With g = s″ that is 0, as s″ or e′ is at the ends. For S = s″ and E = e″:",
    )
    for ends in proof.cases("ends", ["natural", "clamped"]):
        proof.at_most(
            xi.spline([0, 1, 3], "x^4", ends=ends).bending_energy(),
            sympy.integrate((12 * t**2) ** 2, (t, 0, 3)),
        )


@claim(
    "The spline with f's own end slopes has the s″ closest to f″ in L², "
    "of all cubic splines on its knots.",
    for_all="any mesh, and f with two continuous derivatives",
    twin={"sign": -1},
)
def best_second_derivative(proof: Proof, sign: int = 1) -> None:
    orthogonality(proof, M0 + d * t, sign)
    other, error = symbols("G E", real=True)
    proof.at_most(
        error**2,
        (error + other) ** 2 - 2 * error * other,
        "That is 0, as e′ is at the ends. Another spline's error is E + G, with G such a g:",
    )


@claim(
    "Away from its knot, a cardinal spline on the integers shrinks by 2 − √3 a cell, "
    "and alternates.",
    for_all="the bounded cardinal spline on all the integers",
    uses=[moment_system],
    twin={"ratio": 2 + sqrt(3)},
)
def cardinal_decay(proof: Proof, ratio: Any = 2 - sqrt(3)) -> None:
    row = library.continuity_equation([sympy.S.One] * 2, [sympy.S.Zero] * 2)
    proof.equal(
        residual(row, 1, -ratio, ratio**2),
        0,
        "Where the data are 0, the moments may go as powers of −(2 − √3):",
    )
    proof.at_most(ratio, 1, "The other root is its reciprocal, and is unbounded:")
    proof.equal(
        piece(0, 1, -ratio * M0, ratio**2 * M0, 0),
        -ratio * piece(0, 1, M0, -ratio * M0, 0),
        "So each piece is that multiple of the one before:",
    )


@claim(
    "The splines of degree k on n cells form a space of dimension n + k.",
    for_all="n, k ≥ 1",
    twin={"total": "n + k + 1"},
)
def spline_dimension(proof: Proof, total: str = "n + k") -> None:
    proof.lemma(
        "Taylor's formula",
        "two pieces that share k − 1 derivatives at a knot differ by any one multiple of "
        "(x − knot)ᵏ.",
    )
    proof.identity(
        f"(k + 1) + sum(1, j, 1, n-1) = {total}",
        "So the first piece is free, and each inner knot adds one:",
    )
    for degree in proof.cases("k", range(1, 5)):
        proof.equal(
            len(xi.bspline_basis(xi.extend_knots([0, 1, 3, 4], degree), degree)), 3 + degree
        )


@claim(
    "A quadratic spline's slopes obey mᵢ = 2·f[xᵢ₋₁, xᵢ] − mᵢ₋₁.",
    for_all=ANY_MESH,
    twin={"sign": 1},
)
def quadratic_slope_recurrence(proof: Proof, sign: int = -1) -> None:
    s = horner(library.quadratic_piece(y, d, h, given), t)
    proof.equal(
        [s.subs(t, 0), s.subs(t, h), s.diff(t).subs(t, 0)],
        [y, y + d * h, given],
        "The piece has both values, and the left slope g:",
    )
    proof.equal(
        [s.diff(t).subs(t, h), library.quadratic_slopes([d], given)[1]],
        [2 * d + sign * given] * 2,
        "Its right slope, which the library passes on, is:",
    )
