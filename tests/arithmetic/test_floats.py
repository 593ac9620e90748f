import operator
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq
from hypothesis import assume, given
from hypothesis import strategies as st
from support import q

from exactinterp import InputError
from exactinterp.arithmetic.floats import BFLOAT16, FLOAT16, FLOAT32, FLOAT64, float_format
from exactinterp.formulas.reading import read_number


@given(st.integers(-(10**30), 10**30), st.integers(1, 10**30), st.integers(-330, 270))
def test_float64_rounds_as_python_does(top, bottom, exponent):
    value = Fraction(top, bottom) * Fraction(10) ** exponent
    assert FLOAT64.rounded(q(value)) == float(value)


@pytest.mark.parametrize("format_", [FLOAT32, FLOAT16, BFLOAT16])
def test_nothing_is_rounded_twice_on_the_way_in(format_):
    unit = format_.unit_roundoff
    just_over_a_tie = 1 + unit + fmpq(1, 2**80)
    assert format_.value(format_.rounded(just_over_a_tie)) == 1 + 2 * unit
    assert format_.value(format_.rounded(1 + unit)) == 1


def test_the_edges_of_float16():
    assert FLOAT16.rounded(fmpq(65519)) == 65504
    assert FLOAT16.rounded(fmpq(65520)) == np.inf
    assert FLOAT16.value(FLOAT16.rounded(fmpq(3, 2**26))) == fmpq(1, 2**24)
    assert FLOAT16.rounded(fmpq(1, 2**25)) == 0


@pytest.mark.parametrize(("native", "width"), [(FLOAT64, 64), (FLOAT32, 32), (FLOAT16, 16)])
@given(data=st.data())
def test_simulated_formats_agree_with_numpy_in_the_normal_range(native, width, data):
    simulated = float_format(f"binary:{native.precision}")
    a, b = (q(data.draw(st.floats(1 / 8, 64, width=width))) for _ in range(2))
    for operation in (operator.add, operator.sub, operator.mul, operator.truediv):
        theirs = operation(native.rounded(a), native.rounded(b))
        assume(theirs == 0 or abs(theirs) > 2.0**-14)
        assert simulated.value(
            operation(simulated.rounded(a), simulated.rounded(b))
        ) == native.value(theirs)


@given(st.floats(2.0**-100, 2.0**100, width=32))
def test_bfloat16_is_float32_rounded_to_its_upper_half(number):
    bits = int(np.float32(number).view(np.uint32))
    upper = (bits + 0x7FFF + (bits >> 16 & 1)) & 0xFFFF0000
    assert float(BFLOAT16.rounded(q(number))) == np.uint32(upper).view(np.float32)


def test_irrational_numbers_and_hidden_ties_are_rounded_correctly():
    assert FLOAT64.number(read_number("pi")) == np.pi
    assert FLOAT64.number(read_number("sin(1)^2 + cos(1)^2 - 1")) == 0
    assert str(float_format("decimal:1").number(read_number("2.5(sin(1)^2 + cos(1)^2)"))) == "2"
    assert FLOAT32.number(read_number("exp(-10^9)")) == 0


def test_chopping_goes_toward_zero():
    assert str(float_format("decimal:3:chop").rounded(fmpq(-2, 3))) == "-0.666"


@pytest.mark.parametrize("name", ["float128", "binary:1", "decimal:0", "binary:8:chop", ""])
def test_unknown_formats_are_refused(name):
    with pytest.raises(InputError, match="float format"):
        float_format(name)
