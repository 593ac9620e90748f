"""Finite-difference weights."""

import sympy
from benchmarks.measuring import beside, timed

import exactinterp as xi


def against_sympy(toy):
    reach = 3 if toy else 60
    nodes = list(range(-reach, reach + 1))
    mine, found = timed(lambda: xi.derivative_rule(nodes, 4).weights())
    peer, expected = timed(lambda: sympy.finite_diff_weights(4, nodes, 0)[4][-1])
    assert found == expected
    yield beside(
        f"a fourth derivative on {len(nodes)} points", mine, "sympy.finite_diff_weights", peer
    )


MEASUREMENTS = [against_sympy]
