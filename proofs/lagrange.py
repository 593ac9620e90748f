"""Lagrange's and Newton's forms, divided differences, and the error formula."""

from itertools import combinations, permutations
from typing import Any

import sympy
from sympy import Function, Rational, pi, symbols

import exactinterp as xi
from exactinterp import Proof, claim
from exactinterp.algorithms.lagrange import lagrange_basis_value, lagrange_value
from exactinterp.algorithms.linear import vandermonde
from exactinterp.algorithms.newton import neville, newton_coefficients, newton_value, nodal_value

x, t, a, b, A, B, Q = symbols("x t a b A B Q")
N, N_FACTORIAL = symbols("N F", positive=True)
DISTINCT = "any number of distinct nodes"
ROOTS = "the fact that a polynomial of degree n has at most n roots"


def data(count: int) -> tuple[Any, Any]:
    return symbols(f"x:{count}"), symbols(f"f:{count}")


def difference_step(first: Any, last: Any, without_last: Any, without_first: Any) -> Any:
    """The library's recurrence has just this one step, whatever lies between the two nodes."""
    return newton_coefficients([first, last], [without_last, without_first])[1]


def neville_step(first: Any, last: Any, without_last: Any, without_first: Any, at: Any) -> Any:
    return list(neville([first, last], [without_last, without_first], at))[1][0]


@claim(
    "The Vandermonde determinant is the product of xⱼ − xᵢ over i < j.",
    only="1 to 5 symbolic nodes",
    twin={"sign": -1},
)
def vandermonde_determinant(proof: Proof, sign: int = 1) -> None:
    for count in proof.cases("nodes", range(1, 6)):
        nodes, _ = data(count)
        product = sympy.prod(sign * (q - p) for p, q in combinations(nodes, 2))
        proof.equal(sympy.Matrix(vandermonde(nodes)).det(method="laplace"), product)


@claim(
    "Through n + 1 points there is exactly one polynomial of degree at most n.",
    for_all=DISTINCT,
    twin={"at_first": B},
)
def lagrange_exists_uniquely(proof: Proof, at_first: Any = A) -> None:
    proof.note("Let A and B interpolate at all nodes but the last, b, and all but the first, a.")
    proof.equal(neville_step(a, b, A, B, a), at_first, "Neville's blend of them is right at a:")
    proof.equal(neville_step(a, b, A, B, b), B, "and at b:")
    proof.equal(neville_step(a, b, A, A, x), A, "and at the nodes between, where A = B:")
    proof.lemma("induction", "an interpolant exists, since the blend adds one to the degree.")
    proof.lemma(ROOTS, "the difference of two interpolants is zero.")


@claim("ℓⱼ(x) = ω(x)/((x − xⱼ)·ω′(xⱼ)).", for_all=DISTINCT, twin={"factor": 2})
def lagrange_basis_from_nodal(proof: Proof, factor: int = 1) -> None:
    q = Function("q")
    proof.note("Write ω = (x − a)·q(x) for the node a, so that its basis polynomial is q(x)/q(a).")
    omega = nodal_value([a], x) * q(x)
    proof.equal(
        omega / ((x - a) * omega.diff(x).subs(x, a)), factor * q(x) / q(a), "By the product rule:"
    )
    for count in proof.cases("nodes", range(2, 5)):
        omega = nodal_value(nodes := data(count)[0], x)
        proof.equal(
            lagrange_basis_value(nodes, 1, x),
            omega / ((x - nodes[1]) * omega.diff(x).subs(x, nodes[1])),
        )


@claim(
    "f[x₀, …, xₙ] is the coefficient of xⁿ in the interpolant.",
    for_all=DISTINCT,
    uses=[lagrange_exists_uniquely],
    twin={"sign": -1},
)
def difference_is_leading_coefficient(proof: Proof, sign: int = 1) -> None:
    proof.note(
        "Let A and B be the coefficients of xⁿ⁻¹ in the two interpolants that Neville's "
        "step blends."
    )
    leading = neville_step(a, b, A, B, x).diff(x)
    proof.equal(
        leading,
        sign * difference_step(a, b, A, B),
        "The blend's coefficient of xⁿ obeys the recurrence:",
    )
    proof.lemma("induction", "they agree for every n, as they do for one node.")


@claim(
    "Newton's form, with divided differences as coefficients, equals Lagrange's.",
    for_all=DISTINCT,
    uses=[difference_is_leading_coefficient],
    twin={"centre": b},
)
def newton_equals_lagrange(proof: Proof, centre: Any = a) -> None:
    proof.lemma(
        ROOTS, "one more node adds a multiple of ω, and the leading coefficient says which."
    )
    proof.equal(
        newton_value([a, b], [A, Q], x),
        A + (x - centre) * Q,
        "A step of nested multiplication puts x − a before all the later terms Q:",
    )
    proof.lemma(
        "induction", "the nested form is the sum of those multiples, and so the interpolant."
    )
    for count in proof.cases("nodes", range(1, 5)):
        nodes, values = data(count)
        proof.equal(
            newton_value(nodes, newton_coefficients(nodes, values), x),
            lagrange_value(nodes, values, x),
        )


@claim("f[x₀, …, xₙ] is the sum of f(xⱼ)/ω′(xⱼ).", for_all=DISTINCT, twin={"sign": -1})
def difference_explicit_sum(proof: Proof, sign: int = 1) -> None:
    proof.note(
        "Follow the weight of one value, at t; "
        "Q is the product of t − xₖ over the other inner nodes."
    )
    inner = difference_step(a, b, 1 / (Q * (t - a)), 1 / (Q * (t - b)))
    proof.equal(inner, sign / (Q * (t - a) * (t - b)), "If t is an inner node:")
    proof.equal(difference_step(a, b, 1 / Q, 0), 1 / (Q * (a - b)), "If it is the first:")
    proof.equal(difference_step(a, b, 0, 1 / Q), 1 / (Q * (b - a)), "If it is the last:")
    proof.lemma("induction")


@claim(
    "A divided difference does not depend on the order of its nodes.",
    for_all=DISTINCT,
    uses=[difference_explicit_sum],
    twin={"sign": -1},
)
def difference_is_symmetric(proof: Proof, sign: int = 1) -> None:
    proof.equal(
        nodal_value([a, b], t),
        sign * nodal_value([b, a], t),
        "Swapping two nodes leaves ω as it is:",
    )
    proof.note("So it only reorders the terms of the explicit sum, and swaps give every order.")
    nodes, values = data(3)
    for order in proof.cases("order", permutations(range(3))):
        shuffled = newton_coefficients([nodes[i] for i in order], [values[i] for i in order])
        proof.equal(shuffled[-1], newton_coefficients(nodes, values)[-1])


@claim(
    "A divided difference of order n is 0 on polynomials of lower degree, and 1 on xⁿ.",
    for_all=DISTINCT,
    uses=[difference_is_symmetric],
    twin={"node": b},
)
def difference_kills_lower_degrees(proof: Proof, node: Any = a) -> None:
    proof.note(
        "Let A and B be differences of g on the inner nodes with a, and with b; "
        "and Q that on the inner nodes alone."
    )
    times_x = difference_step(a, b, a * A + Q, b * B + Q)
    proof.equal(
        times_x,
        node * difference_step(a, b, A, B) + B,
        "Leibniz's rule (xg)[a, …] = a·g[a, …] + g[…] carries over:",
    )
    proof.equal(difference_step(a, b, Q, Q), 0, "A constant has no differences:")
    proof.lemma(
        "induction", "each factor x raises by one the order at which the differences are 1."
    )


@claim(
    "f(x) − p(x) = ω(x)·f[x₀, …, xₙ, x].",
    for_all=f"{DISTINCT}, and any other x",
    uses=[newton_equals_lagrange, difference_is_symmetric],
    twin={"sign": -1},
)
def error_is_a_difference(proof: Proof, sign: int = 1) -> None:
    proof.note(
        "Let the error so far be Q·B, with Q = ω(x) and B = f[…, x]. "
        "A new node a adds the term Q·A to p."
    )
    proof.equal(
        Q * B - Q * A,
        sign * Q * (x - a) * difference_step(a, x, A, B),
        "The new error has the same form:",
    )
    proof.lemma("induction", "it always has, starting from no node at all.")
    for count in proof.cases("nodes", range(1, 4)):
        nodes, values = data(count)
        difference = newton_coefficients([*nodes, x], [*values, A])[-1]
        proof.equal(A - lagrange_value(nodes, values, x), nodal_value(nodes, x) * difference)


def derivative_of_a_monic(proof: Proof, factor: Any) -> None:
    proof.equal(
        (t**N).diff(t) / (N * N_FACTORIAL),
        factor * t**N / t / N_FACTORIAL,
        "With F = (N − 1)!, the derivative of tᴺ/N! is tᴺ⁻¹/(N − 1)!:",
    )
    proof.lemma("induction", "the N-th derivative of a monic polynomial of degree N is N!.")


@claim(
    "f[x₀, …, xₙ] = f⁽ⁿ⁾(ξ)/n! for some ξ between the nodes.",
    for_all=f"{DISTINCT}, and f with n continuous derivatives",
    uses=[difference_is_leading_coefficient],
    twin={"factor": N},
)
def difference_mean_value(proof: Proof, factor: Any = 1) -> None:
    proof.lemma(
        "Rolle's theorem",
        "the n-th derivative of f − p vanishes at some ξ, as f − p has n + 1 zeros.",
    )
    derivative_of_a_monic(proof, factor)
    for formula in proof.cases("f", ["exp(x)", "1/(2+x)"]):
        scaled = 6 * xi.interpolate([0, "1/4", "1/2", 1], formula).coefficients("newton")[3]
        proof.at_most(xi.minimum(formula, (0, 1), derivative=3), scaled)
        proof.at_most(scaled, xi.maximum(formula, (0, 1), derivative=3))


def enclosed_instances(proof: Proof, nodes: list[Any], formulas: list[str], factor: Any) -> None:
    for formula in proof.cases("f", formulas):
        p = xi.interpolate(nodes, formula)
        proof.at_most(xi.max_error(formula, p), factor * xi.error_formula(formula, p).bound)


@claim(
    "f(x) − p(x) = ω(x)·f⁽ⁿ⁺¹⁾(ξ)/(n + 1)! for some ξ in the span of x and the nodes.",
    for_all=f"{DISTINCT}, and f with n + 1 continuous derivatives",
    uses=[error_is_a_difference, difference_mean_value],
    twin={"factor": Rational(1, 2)},
)
def error_formula(proof: Proof, factor: Any = 1) -> None:
    proof.note(
        "The error is ω(x) times a difference on n + 2 points, x among them; "
        "take its mean-value form."
    )
    enclosed_instances(proof, [0, "1/3", "2/3", 1], ["exp(x)", "sin(x)", "1/(1+x^2)"], factor)


@claim(
    "The interpolation error of xⁿ⁺¹ is exactly ω.",
    for_all=DISTINCT,
    uses=[error_is_a_difference, difference_kills_lower_degrees],
    twin={"sign": -1},
)
def next_power_has_error_omega(proof: Proof, sign: int = 1) -> None:
    proof.note("The error is ω times a difference of order n + 1 of xⁿ⁺¹, which is 1.")
    for count in proof.cases("nodes", range(1, 5)):
        nodes, _ = data(count)
        proof.equal(
            x**count - lagrange_value(nodes, [n**count for n in nodes], x),
            sign * nodal_value(nodes, x),
        )


@claim(
    "|f⁽ᴺ⁾(ζ)|/N! ≤ M/Rᴺ, at the centre ζ of a circle of radius R on which |f| ≤ M.",
    for_all="f analytic on the closed disc",
    twin={"divisor": 2 * pi},
)
def cauchy_estimate(proof: Proof, divisor: Any = 1) -> None:
    size, radius = symbols("M R", positive=True)
    proof.lemma(
        "Cauchy's integral formula",
        "f⁽ᴺ⁾(ζ)/N! is the integral of f(z)/(z − ζ)ᴺ⁺¹ round the circle, over 2πi.",
    )
    bound = sympy.integrate(size / (radius**N * radius) * radius, (t, 0, 2 * pi)) / (2 * pi)
    proof.equal(
        bound,
        size / (divisor * radius**N),
        "The integrand's size, integrated along the circle, gives:",
    )


@claim(
    "The fifth divided difference of 1 + sin 3x on 0, 4e-5, …, 2e-4 is 2.0249999028, "
    "to ten places.",
    for_all="these data",
    twin={"value": "2.025"},
)
def fifth_difference(proof: Proof, value: str = "2.0249999028") -> None:
    exact = xi.interpolate(xi.nodes.equispaced(6, (0, "2e-4")), "1+sin(3x)").coefficients("newton")[
        5
    ]
    proof.at_most((exact - Rational(value)) ** 2, Rational(1, 4 * 10**20))


@claim(
    "The interpolant of x·sin(2x + π/4) + 1 at −1, 0, 1, 2 has an L² error of 0.5305420862.",
    for_all="these data",
    twin={"value": "0.5305420872"},
)
def l2_error_of_the_exercise(proof: Proof, value: str = "0.5305420862") -> None:
    formula = "x sin(2x + pi/4) + 1"
    error = xi.l2_error(formula, xi.interpolate([-1, 0, 1, 2], formula), digits=12)
    proof.at_most(Rational(value) - Rational(1, 2 * 10**10), error)
    proof.at_most(error, Rational(value) + Rational(1, 2 * 10**10))


@claim(
    "Row i of the Vandermonde matrix holds the powers of xᵢ; for the node 2 they are 1, 2, 4, 8.",
    for_all="these nodes",
    twin={"last": 9},
)
def vandermonde_of_the_exercise(proof: Proof, last: int = 8) -> None:
    proof.equal(list(xi.interpolate([-1, 0, 1, 2], "x").vandermonde()[3, :]), [1, 2, 4, last])
