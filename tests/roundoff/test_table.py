import pickle
from fractions import Fraction
from itertools import chain

import mpmath
import pytest
import sympy
from hypothesis import given, reject
from hypothesis import strategies as st
from support import tables, within_last_digit

import exactinterp as xi

FORMATS = ["float64", "float32", "float16", "bfloat16", "binary:9", "decimal:3", "decimal:3:chop"]


def naive_table(nodes, values):
    table = [list(values)]
    for k in range(1, len(nodes)):
        column = table[-1]
        table.append(
            [
                (column[i + 1] - column[i]) / (nodes[i + k] - nodes[i])
                for i in range(len(column) - 1)
            ]
        )
    return table


def test_close_nodes_against_python_floats_and_mpmath():
    study = xi.roundoff_table(xi.nodes.equispaced(6, (0, "0.0002")), "1+sin(3x)")
    with mpmath.workdps(100):
        nodes = [mpmath.mpf(k) / 25000 for k in range(6)]
        floats = [float(t) for t in nodes]
        values = [float(1 + mpmath.sin(3 * mpmath.mpf(t))) for t in floats]
        exact = naive_table(nodes, [1 + mpmath.sin(3 * t) for t in nodes])[5][0]
        of_stored = naive_table(*([mpmath.mpf(t) for t in c] for c in (floats, values)))[5][0]
        computed, last = naive_table(floats, values), study.table[5][0]
        assert [[float(e.computed) for e in column] for column in study.table] == computed
        assert within_last_digit(last.exact, exact, 16)
        assert within_last_digit(last.data_error, of_stored - exact, 16)
        assert within_last_digit(last.arithmetic_error, computed[5][0] - of_stored, 16)
    assert last.correct_digits == 0
    for words in (
        "2.0249999028",
        "-1.265e5",
        "Nearly all of the error comes from rounding the data",
    ):
        assert words in study.summary
    assert pickle.loads(pickle.dumps(study)).summary == study.summary


@given(
    tables(),
    st.sampled_from(FORMATS),
    st.sampled_from(["given", "increasing", "leja"]),
    st.sampled_from([0, 0, -6, -42, -320, 3, 37]),
)
def test_the_parts_add_up_and_the_bound_holds_even_in_underflow(table, format_, order, exponent):
    nodes, values = table[0], [value * Fraction(10) ** exponent for value in table[1]]
    try:
        study = xi.roundoff_table(nodes, values, float=format_, order=order)
    except xi.InputError:
        reject()
    for entry in chain(*study.table):
        if not entry.computed.is_finite:
            assert entry.bound == sympy.oo
            continue
        assert entry.data_error + entry.arithmetic_error == entry.computed - entry.exact
        assert abs(entry.computed - entry.exact) <= entry.bound


@pytest.mark.parametrize("format_", FORMATS)
def test_confluent_entries(format_):
    nodes = ["0.1"] * 4 + ["0.7"] * 2 + [1]
    study = xi.roundoff_table(nodes, "1/(1+x)", float=format_)
    assert [[e.exact for e in c] for c in study.table] == xi.interpolate(
        nodes, "1/(1+x)"
    ).divided_differences()
    assert all(abs(e.computed - e.exact) <= e.bound for e in chain(*study.table))


def test_three_digit_arithmetic_by_hand():
    study = xi.roundoff_table("1,1.3,1.6,1.9", "0.7652,0.6201,0.4554,0.2818", float="decimal:3")
    assert [column[0].computed * 10000 for column in study.table] == [7650, -4830, -1120, 744]


def test_overflow_is_a_result():
    study = xi.roundoff_table(xi.nodes.equispaced(8, (0, "0.01")), "exp(x)", float="float16")
    assert not study.table[7][0].computed.is_finite
    assert "overflows from order" in study.summary
    too_large = xi.roundoff_table([0, 1, 2], [1, 2, 70000], float="float16")
    assert too_large.table[1][0].data_error == 0
    assert too_large.table[1][1].data_error is sympy.nan


def test_exact_arithmetic_is_called_exact():
    assert "gives exactly that" in xi.roundoff_table([0, 1, 2], [1, 3, 7]).summary


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (([1, "1.00000001"], [1, 2]), {"float": "float32"}, "collide in float32"),
        (([0, 1], "a,b"), {}, "symbols"),
        ((["0.7", 1], "sqrt(x-0.7)"), {}, "after the node 7/10 .* is rounded"),
        ((None,), {"given": "p(0)=1, p'(1)=2"}, "skip a derivative"),
        (([0, 1], [1, 2]), {"order": "random"}, "order"),
    ],
)
def test_refusals(arguments, options, cause):
    with pytest.raises(xi.InputError, match=cause):
        xi.roundoff_table(*arguments, **options)
