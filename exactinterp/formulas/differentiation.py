"""The derivative of a formula in primitives, as a formula."""

from collections.abc import Callable
from functools import lru_cache

from exactinterp.formulas.functions import PI
from exactinterp.formulas.parser import folded
from exactinterp.formulas.tree import HALF, Node, call, number

_ZERO, _ONE = number(0), number(1)


def _bell(u: Node) -> Node:
    return folded(2 / folded(PI**HALF)) * call("exp", -(u**2))


_SLOPES: dict[str, Callable[[Node], Node]] = {
    "exp": lambda u: call("exp", u),
    "log": lambda u: 1 / u,
    "sin": lambda u: call("cos", u),
    "cos": lambda u: -call("sin", u),
    "atan": lambda u: 1 / (1 + u**2),
    "asinh": lambda u: (1 + u**2) ** -HALF,
    "erf": _bell,
    "erfc": lambda u: -_bell(u),
}


def _times(left: Node, right: Node) -> Node:
    if _ZERO in (left, right):
        return _ZERO
    return right if left == _ONE else left if right == _ONE else left * right


def _plus(left: Node, right: Node) -> Node:
    return right if left == _ZERO else left if right == _ZERO else left + right


@lru_cache(maxsize=4096)
def differentiate(tree: Node, name: str = "x") -> Node | None:
    """None if the formula has a switch, or a function whose derivative has no formula here."""
    if name not in tree.variables or tree.op == "variable":
        return _ONE if name in tree.variables else _ZERO
    u, v = tree.args[0], tree.args[-1]
    du, dv = differentiate(u, name), differentiate(v, name)
    if du is None or dv is None:
        return None
    if tree.op in ("+", "-"):
        return _plus(du, _times(number(1 if tree.op == "+" else -1), dv))
    if tree.op == "neg":
        return -du
    if tree.op == "*":
        return _plus(_times(du, v), _times(u, dv))
    if tree.op == "/":
        return _plus(_times(du, 1 / v), _times(dv, -u / v**2))
    if tree.op == "^" and v.value is not None:
        return _times(_times(v, du), u ** folded(v - 1))
    if tree.op == "^":
        return _times(tree, _plus(_times(dv, call("log", u)), _times(du, v / u)))
    return _times(_SLOPES[tree.op](u), du) if tree.op in _SLOPES else None
