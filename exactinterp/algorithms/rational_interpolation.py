"""Tuned kernels for rational data. The tests hold them equal to the plain recurrences."""

from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from exactinterp import limits, progress


def common_denominator(numbers: Sequence[fmpq]) -> tuple[list[fmpz], fmpz]:
    """Integers, and the least denominator over which they give the numbers."""
    denominator = fmpz(1)
    for number in numbers:
        denominator = denominator.lcm(number.q)
    return [number.p * (denominator // number.q) for number in numbers], denominator


def interpolate_rationals(nodes: Sequence[fmpq], values: Sequence[fmpq]) -> fmpq_poly:
    """For distinct nodes."""
    points, scale = common_denominator(nodes)
    steps = {b - a for a, b in pairwise(points)}
    if len(steps) == 1:
        integers, denominator = common_denominator(values)
        top, bottom = _equispaced(points, integers)
        bottom *= denominator
    else:
        top, bottom = _scattered(points, values)
    if scale != 1:
        top = top(fmpz_poly([0, scale]))
    return fmpq_poly(top, bottom)


def _equispaced(points: Sequence[fmpz], values: Sequence[fmpz]) -> tuple[fmpz_poly, fmpz]:
    """Newton's forward-difference form, multiplied out by binary splitting."""
    count, step = len(points), points[1] - points[0]
    differences = _forward_differences(values)

    def split(low: int, high: int) -> tuple[fmpz_poly, fmpz_poly, fmpz]:
        """Σ over low ≤ k < high of the Newton terms, times the last denominator; with the
        product of the x − xₖ, and that of the factors k·step of the denominators."""
        if high - low == 1:
            return (
                fmpz_poly([differences[low]]),
                fmpz_poly([-points[low], 1]),
                step * low or fmpz(1),
            )
        middle = (low + high) // 2
        left, left_nodal, left_factor = split(low, middle)
        right, right_nodal, right_factor = split(middle, high)
        nodal = left_nodal * right_nodal if high < count else left_nodal  # unused at the far end
        return left * right_factor + left_nodal * right, nodal, left_factor * right_factor

    top, _, bottom = split(0, count)
    return top, bottom


def _forward_differences(values: Sequence[fmpz]) -> list[fmpz]:
    """All Δᵏy₀ from a Taylor shift and a product: Σ Δᵏy₀zᵏ = Σ yₖzᵏ(1+z)ⁿ⁻¹⁻ᵏ/(1+z)ⁿ + O(zⁿ)."""
    count = len(values)
    shifted = fmpz_poly(list(reversed(values)))(fmpz_poly([1, 1]))
    numerator = fmpz_poly([shifted[count - 1 - k] for k in range(count)])
    reciprocal = [fmpz(1)]
    for k in range(1, count):
        reciprocal.append(-reciprocal[-1] * (count + k - 1) // k)
    product = numerator.mul_low(fmpz_poly(reciprocal), count)
    return [product[k] for k in range(count)]


def _scattered(points: Sequence[fmpz], values: Sequence[fmpq]) -> tuple[fmpz_poly, fmpz]:
    """Lagrange's form, summed along a product tree."""
    levels = [[fmpz_poly([-point, 1]) for point in points]]
    while len(levels[-1]) > 1:
        below = levels[-1]
        products = [a * b for a, b in zip(below[::2], below[1::2], strict=False)]
        levels.append(products + below[2 * len(products) :])
    slope = levels[-1][0].derivative()
    sums, sample_denominator = [], fmpz(1)
    for count, (point, value) in enumerate(zip(points, values, strict=True)):
        share = value / slope(point)
        sums.append((fmpz_poly([share.p]), share.q))
        if len(points) ** 2 * share.q.bit_length() > limits.EXACT_DIGITS.value and count % 8 == 0:
            # Every coefficient will be about as long as the common denominator: stop in time.
            sample_denominator = sample_denominator.lcm(share.q)
            limits.EXACT_DIGITS.check(len(points) * sample_denominator.bit_length(), "the result")
    for factors in progress.tracked(levels[:-1], "interpolating"):
        merged = []
        for k in range(0, len(sums) - 1, 2):
            (left, left_bottom), (right, right_bottom) = sums[k], sums[k + 1]
            common = left_bottom.gcd(right_bottom)
            left_scale, right_scale = right_bottom // common, left_bottom // common
            top = left * factors[k + 1] * left_scale + right * factors[k] * right_scale
            merged.append((top, left_bottom * left_scale))
        sums = merged + sums[2 * len(merged) :]
    return sums[0]


def reduce_modulo(top: fmpq_poly, bottom: fmpq_poly, nodal: fmpq_poly) -> fmpq_poly:
    """The interpolant of top/bottom at the roots of `nodal`, none of which is a pole."""
    _, inverse, _ = bottom.xgcd(nodal)
    return top * inverse % nodal
