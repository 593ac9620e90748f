"""Statements that are false as printed. Each twin is the same check, on what is right."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Rational, pi, symbols

import exactinterp as xi
from exactinterp import Proof, claim

from . import (
    bsplines,
    chebyshev,
    hermite,
    lagrange,
    spline_errors,
    splines,
    surfaces,
)

x = symbols("x")
AS_PRINTED = "as printed"


def misprint(
    statement: str, corrected_by: Any, **right: Any
) -> Callable[[Callable[..., None]], Any]:
    return claim(statement, for_all=AS_PRINTED, corrected_by=corrected_by, twin=right)


def example(proof: Proof, words: str) -> Any:
    return proof.cases("the example", [words])


@misprint(
    "The fifth divided difference of 1 + sin 3x on 0, 4e-5, …, 2e-4 is about 0: under 1 in size.",
    lagrange.fifth_difference,
    size=3,
)
def fifth_difference_is_zero(proof: Proof, size: int = 1) -> None:
    study = xi.roundoff_table(xi.nodes.equispaced(6, (0, "2e-4")), "1+sin(3x)")
    proof.note(study.summary)
    proof.at_most(xi.interpolate(study.nodes, "1+sin(3x)").coefficients("newton")[5], size)


@misprint(
    "Hermite interpolation on x₀, x₁, x₁, x₁ has the linear Newton coefficient f₁.",
    hermite.confluent_linear_coefficient,
    less=1,
)
def linear_coefficient_is_f1(proof: Proof, less: int = 0) -> None:
    for _ in example(proof, "x³ + 1 on 0, 1, 1, 1"):
        p = xi.interpolate([0, 1, 1, 1], "x^3+1")
        proof.equal(p.coefficients("newton")[1], p(1) - less * p(0))


@misprint(
    "Cauchy's estimate holds with its right side divided by 2π.",
    lagrange.cauchy_estimate,
    divisor=1,
)
def cauchy_over_two_pi(proof: Proof, divisor: Any = 2 * pi) -> None:
    for _ in example(proof, "f = z on the unit circle, where M = 1"):
        proof.at_most(x.diff(x), 1 / sympy.sympify(divisor))


@misprint(
    "Cauchy's estimate bounds f⁽ᴺ⁾/N! over the circle's whole diameter.",
    lagrange.cauchy_estimate,
    at=0,
)
def cauchy_over_the_diameter(proof: Proof, at: int = 1) -> None:
    for _ in example(proof, "f = z² on the unit circle, where M = 1, and f′(1)"):
        proof.at_most((x**2).diff(x).subs(x, at), 1)


@misprint(
    "Tₙ has the leading coefficient 2ⁿ⁻¹ for every n ≥ 0.",
    chebyshev.chebyshev_leading_coefficient,
    first=1,
)
def leading_coefficient_for_every_n(proof: Proof, first: int = 0) -> None:
    for n in proof.cases("n", range(first, 4)):
        proof.equal(
            xi.Polynomial([0] * n + [1], "chebyshev").coefficients()[-1], Rational(2) ** (n - 1)
        )


@misprint(
    "The error formula's ξ lies between the nodes.", lagrange.error_formula, at=Rational(1, 2)
)
def xi_between_the_nodes(proof: Proof, at: Any = 4) -> None:
    for _ in example(proof, "x³ on the nodes 0 and 1, at x = 4, where only one ξ will do"):
        error = at**3 - xi.interpolate([0, 1], "x^3")(at)
        (only,) = sympy.solve(at * (at - 1) * (x**3).diff(x, 2) / 2 - error)
        proof.at_most(only, 1)


@misprint(
    "The divided difference on n + 1 equal nodes is f⁽ⁿ⁺¹⁾/(n + 1)!.",
    hermite.equal_nodes_difference,
    order=1,
)
def equal_nodes_one_order_higher(proof: Proof, order: int = 2) -> None:
    for _ in example(proof, "x² on 1, 1"):
        proof.equal(
            xi.interpolate([1, 1], "x^2").coefficients("newton")[1],
            (x**2).diff(x, order).subs(x, 1) / sympy.factorial(order),
        )


@misprint("Knot insertion blends each cᵢ with cᵢ.", bsplines.knot_insertion, back=1)
def insertion_blends_with_itself(proof: Proof, back: int = 0) -> None:
    for _ in example(proof, "s = x on the knots 0, 0, 1, 1, with 1/2 inserted; the value at 1/2"):
        old = [0, 1]
        finer = xi.BSpline([0, 0, "1/2", 1, 1], [0, Rational(old[1] + old[1 - back], 2), 1], 1)
        proof.equal(finer("1/2"), xi.BSpline([0, 0, 1, 1], old, 1)("1/2"))


@misprint(
    "Cox–de Boor's recurrence may start from closed intervals.", bsplines.uniform_cubic, cells=[2]
)
def cox_de_boor_from_closed_cells(proof: Proof, cells: Any = (1, 2)) -> None:
    for _ in example(proof, "the uniform cubic at its middle knot, which two closed cells hold"):
        (cubic,) = xi.bspline_basis(range(5), 3)
        proof.equal(
            sum(cubic(2, side="left" if cell == 1 else "right") for cell in cells), cubic(2)
        )


def five_over_384(proof: Proof, formula: str, knots: list[Any], ends: str) -> None:
    for _ in example(proof, f"{formula} on {', '.join(map(str, knots))}"):
        highest = xi.maximum(formula, (knots[0], knots[-1]), derivative=4).upper
        proof.at_most(
            xi.max_error(formula, xi.spline(knots, formula, ends=ends)),
            Rational(5, 384) * highest * knots[1] ** 4,
        )


@misprint(
    "The bound 5/384 holds for the natural spline.",
    spline_errors.spline_sharp_value_bound,
    ends="second",
)
def sharp_bound_for_natural_ends(proof: Proof, ends: str = "natural") -> None:
    five_over_384(proof, "x^2", [0, Rational(1, 2), 1], ends)


@misprint(
    "The bound 5/384 holds for the not-a-knot spline.",
    spline_errors.spline_sharp_value_bound,
    ends="clamped",
)
def sharp_bound_for_not_a_knot(proof: Proof, ends: str = "not-a-knot") -> None:
    five_over_384(proof, "x^4", [0, 1, 2, 3], ends)


@misprint(
    "A spline with any given end slopes has no more bending energy than f.",
    splines.least_energy,
    slope=0,
)
def least_energy_for_any_slopes(proof: Proof, slope: int = 1) -> None:
    for _ in example(proof, "f = 0 on 0, 1, with both slopes 1"):
        proof.at_most(xi.spline([0, 1], "0", given=f"s'(0)=s'(1)={slope}").bending_energy(), 0)


@misprint(
    "A piece's left slope is f[xᵢ₋₁, xᵢ] − h·(2Mᵢ₋₁ − Mᵢ)/6.", splines.piece_left_slope, sign=1
)
def left_slope_with_a_minus(proof: Proof, sign: int = -1) -> None:
    for _ in example(proof, "x³ on [0, 1]"):
        s = xi.spline([0, 1], "x^3", ends="clamped")
        proof.equal(
            s.derivative()(0), s(1) - s(0) - (2 * s.moments()[0] + sign * s.moments()[1]) / 6
        )


@misprint(
    "A cardinal spline's extrema shrink toward its knot.", splines.cardinal_decay, inward=False
)
def cardinal_extrema_shrink_inward(proof: Proof, inward: bool = True) -> None:
    for _ in example(
        proof, "the natural cardinal spline of 0 on −6, …, 6; its sizes on [1, 2] and [2, 3]"
    ):
        cardinal = xi.spline(range(-6, 7), [0] * 13, ends="natural").basis()[6]
        sizes = [xi.max_error("0", cardinal, (left, left + 1)) for left in (1, 2)]
        smaller, larger = sizes if inward else sizes[::-1]
        proof.at_most(smaller, larger)


@misprint(
    "A periodic interpolating spline exists in every degree.",
    splines.periodic_cubic_exists,
    middle=0,
)
def periodic_splines_always_exist(proof: Proof, middle: int = 1) -> None:
    for _ in example(
        proof, "degree 2, with 0, 1, 0 on 0, 1, 2; the two end slopes, for any first slope m"
    ):
        slope = symbols("m")
        s = xi.spline([0, 1, 2], [0, middle, 0], 2, given={0: [None, slope]})
        gap = s.derivative()(2) - slope
        proof.equal(gap.diff(slope), 0, "The gap between the end slopes does not depend on m:")
        proof.equal(gap.expand(), 0)


@misprint(
    "Bilinear interpolation at (±1, 0) and (0, ±1) merely leaves the coefficient of xy free.",
    surfaces.bilinear_on_a_cross,
    f=x,
)
def bilinear_only_leaves_xy_free(proof: Proof, f: Any = x**2) -> None:
    for _ in example(proof, "x², whose sums over the two pairs of nodes would have to be equal"):
        values = [f.subs(x, px) for px, _ in surfaces.CROSS]
        proof.equal(values[0] + values[2], values[1] + values[3])


@misprint(
    "The interpolant of x·sin(2x + π/4) + 1 at −1, 0, 1, 2 has an L² error of 0.3063.",
    lagrange.l2_error_of_the_exercise,
    length=3,
)
def l2_error_is_the_mean(proof: Proof, length: int = 1) -> None:
    formula = "x sin(2x + pi/4) + 1"
    proof.note(
        "That figure is the root mean square: the norm over the root of the interval's length."
    )
    proof.at_most(
        xi.l2_error(formula, xi.interpolate([-1, 0, 1, 2], formula)),
        Rational("0.30635") * sympy.sqrt(length),
    )


@misprint(
    "The Vandermonde matrix of −1, 0, 1, 2 has 9 as its last entry.",
    lagrange.vandermonde_of_the_exercise,
    entry=8,
)
def vandermonde_entry_nine(proof: Proof, entry: int = 9) -> None:
    proof.equal(xi.interpolate([-1, 0, 1, 2], "x").vandermonde()[3, 3], entry)


@misprint(
    "For 1/(1 + x²) on [−5, 5], the not-a-knot spline on 81 knots errs by at most 1.5983e-5.",
    spline_errors.spline_error_of_the_table,
    printed="1.6108e-5",
)
def sampled_maximum_is_the_error(proof: Proof, printed: str = "1.59835e-5") -> None:
    proof.note(
        "The printed figure is the largest of some samples, which falls short of the maximum."
    )
    proof.at_most(
        xi.max_error("1/(1+x^2)", xi.spline(xi.nodes.equispaced(81, (-5, 5)), "1/(1+x^2)")), printed
    )


@misprint(
    "For exp(−x² − y²) on [−1, 1]², quadratic elements on 2 × 2 squares err by 0.016.",
    surfaces.triangle_error_of_the_table,
    printed="0.072",
)
def quadratic_elements_column(proof: Proof, printed: str = "0.0165") -> None:
    proof.at_most(surfaces.bell_error(2, 2), printed)
