"""The Lebesgue function λ = Σ|ℓᵢ|, and its maximum Λ."""

from typing import Any

import sympy
from sympy import E, Rational, log, pi, symbols

import exactinterp as xi
from exactinterp import Proof, claim
from exactinterp.algorithms.lagrange import lagrange_basis_value

from .lagrange import DISTINCT, ROOTS, newton_equals_lagrange

x, r = symbols("x r")
u, v, w, size, noise = symbols("u v w l epsilon", positive=True)


@claim(
    "If each value changes by at most ε, the interpolant changes by at most ε·λ(x), "
    "and can by that.",
    for_all=DISTINCT,
    uses=[newton_equals_lagrange],
    twin={"share": Rational(1, 2)},
)
def noise_bound(proof: Proof, share: Any = 1) -> None:
    change = noise * (u - v) / (u + v)
    proof.note(
        "The interpolant changes by Σ δᵢℓᵢ. Write one δ as ε(u − v)/(u + v), and let l = |ℓᵢ|."
    )
    for sign, words in ((1, "Where ℓᵢ is positive:"), (-1, "Where it is negative:")):
        proof.at_most(change * sign * size, share * noise * size, words)
    proof.note(
        "The terms add up to at most ε·λ, "
        "and to exactly that if each δ is ε with the sign of its ℓ."
    )
    proof.equal(xi.interpolate([-1, 0, 1], [-1, 1, 1])("1/2"), xi.lebesgue([-1, 0, 1])("1/2"))


@claim(
    "On a gap between nodes, ℓᵢ is positive for the gap's two ends, "
    "and alternates in sign outward.",
    for_all=DISTINCT,
    twin={"between": 1},
)
def lebesgue_sign_pattern(proof: Proof, between: int = -1) -> None:
    def factor(own: Any, other: Any, at: Any) -> Any:
        return lagrange_basis_value([own, other], 0, at)

    proof.note(
        "ℓᵢ has one factor for each other node. Put xᵢ at 0 and x to its right; "
        "the left is a mirror image."
    )
    proof.at_most(
        0, between * factor(0, u, u + v), "A node between xᵢ and x gives a negative factor:"
    )
    proof.at_most(0, factor(0, u + v, u), "One beyond x gives a positive one:")
    proof.at_most(0, factor(0, -w, u), "So does one behind xᵢ:")
    proof.note("So the sign is −1 to the number of nodes between xᵢ and the gap.")


@claim(
    "On each gap, λ has exactly one local maximum.",
    for_all="three or more distinct nodes",
    uses=[lebesgue_sign_pattern],
    twin={"sign": 1},
)
def lebesgue_one_maximum_a_gap(proof: Proof, sign: int = -1) -> None:
    proof.note(
        "On a gap λ is a polynomial q of degree at most n, with q = ±1 at the nodes, "
        "alternating but across that gap."
    )
    proof.lemma(
        "the intermediate value theorem",
        "q has n − 1 real roots, and so it has only real ones; none is in the gap, where q ≥ 1.",
    )
    proof.equal(
        log(x - r).diff(x, 2), sign / (x - r) ** 2, "Each root r adds a negative term to (log q)″:"
    )
    proof.lemma(
        "Rolle's theorem",
        "q′ vanishes in the gap, as q = 1 at both ends; and only once, as q′/q falls.",
    )
    proof.lemma(ROOTS, "q is not constant.")
    nodes = [0, 1, 3, 4, 7]
    for gap in proof.cases("gap", range(4)):
        signs = [(-1) ** (gap - i if i <= gap else i - gap - 1) for i in range(5)]
        proof.equal(
            len(xi.interpolate(nodes, signs).derivative().roots(on=nodes[gap : gap + 2])), 1
        )


@claim(
    "On n + 1 equispaced nodes, Λ grows like 2ⁿ⁺¹/(e·n·ln n): the ratio is between 0.8 and 1.",
    only="n = 20, 40, 80 and 160",
    twin={"base": Rational(21, 10)},
)
def lebesgue_growth_equispaced(proof: Proof, base: Any = 2) -> None:
    for n in proof.cases("n", [20, 40, 80, 160]):
        constant, asymptote = (
            xi.lebesgue(xi.nodes.equispaced(n + 1)).constant,
            base ** (n + 1) / (E * n * log(n)),
        )
        proof.at_most(asymptote * Rational(4, 5), constant)
        proof.at_most(constant, asymptote)


@claim(
    "On n Chebyshev roots, Λ grows like (2/π)·ln n: it exceeds that by between 0.96 and 1.",
    only="n = 2, 5, 20, 80 and 160",
    twin={"slope": 1 / pi},
)
def lebesgue_growth_chebyshev(proof: Proof, slope: Any = 2 / pi) -> None:
    for n in proof.cases("n", [2, 5, 20, 80, 160]):
        constant = xi.lebesgue(xi.nodes.chebyshev(n)).constant
        proof.at_most(slope * sympy.log(n) + Rational(24, 25), constant)
        proof.at_most(constant, slope * sympy.log(n) + 1)
