"""Identities in T, U, diff and sum, as typed."""

import string

from exactinterp import limits
from exactinterp.errors import InputError, at_place, quoted
from exactinterp.formulas.functions import function_named
from exactinterp.formulas.parser import Parser
from exactinterp.formulas.tokens import Token, tokenize
from exactinterp.formulas.tree import Node, X, call, variable

_OPERATORS = ("T", "U", "diff", "sum", "Sum")
_LETTERS = frozenset(string.ascii_letters) - {"T", "U"}
_HIGHEST_DERIVATIVE = 12


class _IdentityParser(Parser):
    def named(self) -> Node:
        name = self.next.text
        if name not in _OPERATORS:
            return super().named()
        self.take()
        if self.next.kind not in ("(", "["):
            self.fail(f"{name} needs its arguments in brackets")
        args = self._sum_arguments() if name.lower() == "sum" else self.bracketed()
        if name in ("T", "U"):
            if len(args) != 2 or "x" in args[0].variables:
                raise InputError(f"write {name}(index, argument), with no x in the index")
            return call(name, *args)
        return self._derivative(args) if name == "diff" else self._sum(args)

    def _advice_on(self, name: str) -> str:
        return "write T(n, x) or U(n, x), with single letters as indices"

    def _sum_arguments(self) -> list[Node]:
        """sum(term, k, a, b), or as in SymPy with the last three in brackets."""
        self.take()
        self.open_brackets.append("(")
        args = [self.sum()]
        while self.next.kind == ",":
            self.take()
            tupled = len(args) == 1 and self.next.kind == "("
            args += self.bracketed() if tupled else [self.sum()]
        if self.take().kind not in (")", "]"):
            raise InputError("a sum's closing bracket is missing")
        self.open_brackets.pop()
        return args

    def _derivative(self, args: list[Node]) -> Node:
        function, *rest = args
        order = rest[1].integer if len(rest) == 2 and rest[1] != X else len(rest)
        if (
            not rest
            or rest[0] != X
            or order is None
            or order < 0
            or (len(rest) > 2 and set(rest) != {X})
        ):
            raise InputError("write diff(…, x), or diff(…, x, 2) for a higher derivative")
        if order > _HIGHEST_DERIVATIVE:
            raise InputError(f"the derivative is past the limit of order {_HIGHEST_DERIVATIVE}")
        for _ in range(order):
            function = call("diff", function)
        return function

    def _sum(self, args: list[Node]) -> Node:
        if len(args) != 4 or args[1].op != "variable" or args[1] == X:
            raise InputError("write sum(term, k, first, last)")
        if {"x", args[1].name} & (args[2].variables | args[3].variables):
            raise InputError("the ends of a sum may hold neither x nor its own index")
        return call("sum", *args)

    def _cut_into_names(self, token: Token) -> list[Token]:
        """2nm and xT(n, x) are products; a longer word is a mistake."""
        word = token.text
        if token.kind != "name" or word in _OPERATORS or function_named(word) or word == "pi":
            return [token]
        if word.isalpha() and len(word) <= 3 and set(word[:-1]) <= _LETTERS:
            return [
                Token("name", c, token.start + k, token.after_space and not k)
                for k, c in enumerate(word)
            ]
        return [token]


def free_indices(tree: Node) -> frozenset[str]:
    if tree.op == "sum":
        term, index, first, last = tree.args
        return (free_indices(term) - {index.name}) | free_indices(first) | free_indices(last)
    return (
        (tree.variables - {"x"})
        if not tree.args
        else frozenset().union(*map(free_indices, tree.args))
    )


def substituted(tree: Node, name: str, value: Node) -> Node:
    if tree.op == "sum" and tree.args[1].name == name:
        return call(
            "sum", *tree.args[:2], *(substituted(end, name, value) for end in tree.args[2:])
        )
    if not tree.args:
        return value if tree == variable(name) else tree
    return call(tree.op, *(substituted(arg, name, value) for arg in tree.args))


def read_identity(text: object) -> tuple[Node, Node]:
    if not isinstance(text, str):
        raise InputError("an identity must be text")
    limits.FORMULA_LENGTH.check(len(text), "the identity")
    with at_place(f"cannot read the identity {quoted(text)}"):
        tokens = tokenize(text.replace("==", "= "))
        signs = [index for index, token in enumerate(tokens) if token.kind == "="]
        if len(signs) != 1:
            raise InputError("it needs exactly one =")
        end = Token("end", "", tokens[signs[0]].start)
        left, right = (
            _IdentityParser(side, _LETTERS, False).whole()
            for side in ([*tokens[: signs[0]], end], tokens[signs[0] + 1 :])
        )
    return left, right
