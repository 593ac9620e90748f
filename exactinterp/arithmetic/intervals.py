"""Intervals held by their ends, which may be infinite.

A ball cannot say "from 1e-40 to 1" or "at least 5", and bounds near a singularity need both.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from flint import arb

INFINITY = arb.pos_inf()


def _below(ball: arb) -> arb:
    return (
        ball
        if ball.is_exact() and not ball.is_nan()
        else ball.lower()
        if ball.is_finite()
        else -INFINITY
    )


def _above(ball: arb) -> arb:
    return (
        ball
        if ball.is_exact() and not ball.is_nan()
        else ball.upper()
        if ball.is_finite()
        else INFINITY
    )


def hull(balls: Iterable[arb]) -> "Range":
    listed = list(balls)
    return Range(min(map(_below, listed)), max(map(_above, listed)))


class Range(NamedTuple):
    """The real numbers from `low` to `high`; both are exact."""

    low: arb
    high: arb

    def is_finite(self) -> bool:
        return self.low.is_finite() and self.high.is_finite()

    def sign(self) -> int | None:
        return 1 if self.low > 0 else -1 if self.high < 0 else None

    def ball(self) -> arb:
        return self.low.union(self.high) if self.is_finite() else arb.nan()

    def negated(self) -> "Range":
        return Range(self.high.neg(exact=True), self.low.neg(exact=True))

    def plus(self, other: "Range") -> "Range":
        return Range(_below(self.low + other.low), _above(self.high + other.high))

    def times(self, other: "Range") -> "Range":
        # An infinite end is never attained, so that zero times it is zero.
        return hull(arb(0) if a.is_zero() or b.is_zero() else a * b for a in self for b in other)

    def reciprocal(self) -> "Range":
        """Of the numbers in it other than zero."""
        if self.low < 0 < self.high or self.low == self.high == 0:
            return EVERYTHING
        if self.low < 0:
            return self.negated().reciprocal().negated()
        return hull((1 / self.high, 1 / self.low if self.low > 0 else INFINITY))

    def size(self) -> "Range":
        if self.low >= 0 or self.high <= 0:
            return self if self.low >= 0 else self.negated()
        return Range(arb(0), max(self.high, self.negated().high))

    def meet(self, other: "Range") -> "Range":
        return Range(max(self.low, other.low), min(self.high, other.high))

    def monotone(self, function: Callable[[arb], arb], limits: tuple[arb, arb]) -> "Range":
        """The image under a monotone function with the given limits at −∞ and +∞."""
        images = (function(end) if end.is_finite() else limits[end > 0] for end in self)
        return hull(images).meet(hull(limits))

    def log(self) -> "Range":
        """Of its positive numbers."""
        low = _below(self.low.log()) if self.low > 0 else -INFINITY
        return Range(low, _above(self.high.log()) if self.high > 0 else INFINITY)

    def exp(self) -> "Range":
        return self.monotone(_exponential, (arb(0), INFINITY))

    def whole_power(self, exponent: int) -> "Range":
        if exponent <= 0:
            return self.whole_power(-exponent).reciprocal() if exponent else hull([arb(1)])
        base = self if exponent % 2 else self.size()
        return hull(end**exponent if end.is_finite() else end for end in base)


def _exponential(x: arb) -> arb:
    # FLINT gives up on huge arguments with a wide ball; this bound is enough for any use.
    return x.exp() if x > -(2**40) else arb(0).union(arb(-(2**40)).exp())


EVERYTHING = Range(-INFINITY, INFINITY)
