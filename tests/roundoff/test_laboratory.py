import random
import statistics
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from html.parser import HTMLParser
from itertools import chain

import numpy as np
import pytest
import scipy.interpolate
import sympy
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from support import fractions, tables

import exactinterp as xi
from exactinterp.interpolants.nodes import chebyshev, equispaced

FORMATS = ["float64", "float32", "float16", "bfloat16", "binary:4", "decimal:2", "decimal:3:chop"]
hermite_data = st.dictionaries(
    fractions, st.lists(fractions, min_size=1, max_size=4), min_size=1, max_size=4
)


@settings(max_examples=120)
@given(hermite_data, st.sampled_from(FORMATS), st.sampled_from([0, 0, 0, -5, -39, -310, 3, 37]))
def test_no_bound_is_exceeded(data, format_, exponent):
    scaled = {
        node: [value * Fraction(10) ** exponent for value in values]
        for node, values in data.items()
    }
    try:
        study = xi.roundoff_table(None, given=scaled, float=format_)
    except xi.InputError:
        reject()
    for entry in chain(*study.table):
        if entry.a_priori_bound is not None:
            assert abs(entry.arithmetic_error) <= entry.a_priori_bound
        if entry.computed.is_finite:
            assert abs(entry.computed - entry.exact) <= entry.bound


def test_the_a_priori_bound_is_void_just_where_the_range_is_left():
    last = [
        xi.roundoff_table([0, 3, 7], [v, 2 * v, 5 * v], float="float16").table[2][0]
        for v in (1, 1e-4)
    ]
    assert [entry.a_priori_bound is None for entry in last] == [False, True]
    unit, sizes = Fraction(1, 2**11), (Fraction(1 + 2, 3) + Fraction(2 + 5, 4)) / 7
    assert float(last[0].a_priori_bound) == pytest.approx(
        ((1 - 3 * unit) ** -2 - 1) * sizes, rel=0.01
    )


@pytest.mark.parametrize("nodes", [[0, 1, 3, 4], [3, 0, 4, 1], [0, 0, 1, 1]])
def test_the_condition_number_is_that_of_the_explicit_sum(nodes):
    p = xi.interpolate(nodes, "1/(2+x)")
    terms = [
        datum * b.coefficients()[3]
        for datum, b in zip(p.coefficients("lagrange"), p.basis(), strict=True)
    ]
    found = xi.roundoff_table(nodes, "1/(2+x)").table[3][0].condition
    assert float(found) == pytest.approx(float(sum(map(abs, terms)) / abs(sum(terms))), rel=0.01)


def test_ulps():
    entry = xi.roundoff_table([0], ["1/3"]).table[0][0]
    assert float(entry.ulps) == pytest.approx(
        abs(Fraction(1 / 3) - Fraction(1, 3)) / np.spacing(1 / 3), rel=0.01
    )
    assert float(
        xi.roundoff_table([0], ["123.4"], float="decimal:3").table[0][0].ulps
    ) == pytest.approx(0.4, rel=1e-3)


@pytest.mark.parametrize(
    ("formula", "nodes"),
    [
        ("exp(x)", equispaced(20)),
        ("1/(1+25x^2)", chebyshev(30)),
        ("1+sin(3x)", equispaced(6, (0, "2e-4"))),
    ],
)
def test_the_running_bound_is_close_at_the_median(formula, nodes):
    errors = [
        (e.bound, abs(e.data_error + e.arithmetic_error))
        for e in chain(*xi.roundoff_table(nodes, formula).table)
    ]
    assert statistics.median(float(bound / error) for bound, error in errors if error) < 30


def test_newtons_form_is_useless_in_increasing_order_and_near_perfect_in_leja_order():
    found = xi.compare_methods(chebyshev(81), "exp(x)")
    assert found.methods["newton-increasing"].algorithm > 1
    assert found.methods["newton-leja"].algorithm < 1e-14
    diagnosis = found.diagnosis(10)
    assert (diagnosis.cause, "Leja" in diagnosis.text) == ("algorithm", True)
    cured = xi.compare_methods(chebyshev(81), "exp(x)", float=diagnosis.precision)
    assert float(cured._trial.split("newton-given").roundoff) < 2e-10


def test_the_diagnosis_names_runges_phenomenon():
    diagnosis = xi.compare_methods(equispaced(21), "1/(1+25x^2)").diagnosis()
    assert (diagnosis.cause, diagnosis.precision) == ("approximation", None)
    assert "Runge" in diagnosis.text


@pytest.mark.parametrize("method", ["newton-given", "barycentric-first"])
def test_the_diagnosis_names_ill_conditioned_data(method):
    diagnosis = xi.compare_methods(equispaced(61), "sin(x)", method=method).diagnosis()
    assert diagnosis.cause == "data"
    assert "magnify" in diagnosis.text


def test_the_least_precision_for_a_table():
    def digits(format_):
        return xi.roundoff_table(equispaced(6, (0, "2e-4")), "1+sin(3x)", float=format_)

    diagnosis = digits("float64").diagnosis(8)
    bits = int(diagnosis.precision.split(":")[1])
    worst = [
        max(abs(c[0].computed / c[0].exact - 1) for c in digits(f"binary:{b}").table)
        for b in (bits - 1, bits)
    ]
    assert (diagnosis.cause, diagnosis.onset) == ("data", 2)
    assert worst[1] < 5e-9 < worst[0]


@settings(max_examples=15)
@given(tables(least=2, most=5), st.sampled_from(["float32", "bfloat16", "decimal:5", "binary:30"]))
def test_every_method_is_right_to_rounding_and_the_data_bound_holds(table, format_):
    nodes = [k + node / 100 for k, node in enumerate(table[0])]
    found = xi.compare_methods(nodes, table[1], float=format_)
    unit = float(found._trial.format.unit_roundoff)
    assert len(found.methods) == 10
    assert all(
        errors.algorithm <= 1e5 * unit and errors.algorithm < 200
        for errors in found.methods.values()
    )
    assert found.methods["neville"].data <= found.data_bound * sympy.Rational(101, 100)


def test_own_results():
    x, y = np.arange(1990.0, 1998.0), np.array([3, 1, 4, 1, 5, 9, 2, 6.0])
    good = xi.compare_methods(x, y, own=scipy.interpolate.BarycentricInterpolator(x, y))
    off = xi.compare_methods(x, y, own=lambda t: xi.interpolate(x, y)(np.array([t]))[0] + 0.25)
    assert good.methods["own"].algorithm < 1e-12
    assert float(off.methods["own"].algorithm) == pytest.approx(0.25)
    rounded = xi.compare_methods(x, y, own=xi.interpolate(x, y).to_numpy().coef)
    assert min(rounded.own_digits) >= 15
    assert rounded.methods["own"].algorithm > 1


def test_an_own_table_with_a_slip(run, tmp_path):
    (tmp_path / "t.txt").write_text("1 3 7\n2 4\n1.5\n")
    found = run(
        "roundoff",
        "--x",
        "0,1,2",
        "--y",
        "1,3,7",
        "--computed",
        tmp_path / "t.txt",
        "--format",
        "json",
    ).json
    last = found["table"][2][0]
    assert (last["arithmetic_error"], last["a_priori_bound"], found["diagnosis"]["cause"]) == (
        "1/2",
        None,
        "algorithm",
    )
    with pytest.raises(xi.InputError, match="no float32 number"):
        xi.roundoff_table([0], [1], float="float32", computed=[[0.1]])


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_results_do_not_depend_on_the_executor(pool):
    degrees = random.Random(1).sample(range(2, 16), 4)
    with pool(2) as executor:
        assert xi.sweep("exp(x)", "degree", degrees, executor=executor) == xi.sweep(
            "exp(x)", "degree", degrees
        )


def test_sweeps_find_the_crossing():
    # Linear interpolation of exp near 0 errs by h²/8, which meets float32's 6e-8 near h = 1/1000.
    assert xi.sweep("exp(x)", "spacing", points=2, on=(0, 1), float="float32").crossing in (
        sympy.Rational(1, 4**k) for k in (5, 6)
    )
    assert (
        xi.sweep("exp(x)", "format", ["float16", "float32", "float64"], points=8).crossing
        == "float32"
    )
    assert xi.sweep("exp(x)", "spacing", [1, "1e-9"], points=3, float="float16").errors[1] is None


def test_the_report_is_one_page_in_which_text_stays_text(run, tmp_path):
    tags = []
    arguments = ("roundoff", "--f", "|x|", "--points", 5, "--report", tmp_path / "r.html")
    assert run(*arguments).status == 0
    hostile = xi.export(xi.interpolate([0, 1], [sympy.Symbol("<script>x</script>"), 1]), "html")
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed((tmp_path / "r.html").read_text("utf-8") + hostile)
    assert {"table", "img"} <= {tag for tag, _ in tags}
    assert not {"script", "link", "a"} & {tag for tag, _ in tags}
    assert all(attributes["src"].startswith("data:") for tag, attributes in tags if tag == "img")


def test_the_command_line_compares_and_sweeps(run, tmp_path):
    found = run("roundoff", "--f", "e^x", "--x", "0,0,1", "--compare", "--format", "json").json
    assert (len(found["methods"]), found["lebesgue_constant"], len(found["table"])) == (5, None, 3)
    arguments = (
        "--f",
        "e^x",
        "--sweep",
        "degree",
        "--values",
        "4,16",
        "--plot",
        tmp_path / "p.svg",
    )
    assert run("roundoff", *arguments, "--format", "json").json["crossing"] == 16


def test_the_data_bound_covers_an_end_that_the_format_moves_inward():
    found = xi.compare_methods([0, 1, 2], "exp(x)", on=(0, 14), float="decimal:1")
    change = xi.interpolate([0, 1, 2], "exp(x)")(14) - xi.interpolate([0, 1, 2], [1, 3, 7])(14)
    assert abs(change) <= found.data_bound


def test_an_interval_past_the_format_is_refused():
    with pytest.raises(xi.InputError, match="overflows float16"):
        xi.export(xi.compare_methods([0, 1, 2], "x^2", on=(0, "1e5"), float="float16"), "text")


@pytest.mark.parametrize("power", [-90, -7, 0, 3, 80])
def test_a_power_of_two_has_the_ulp_above_it(power):
    entry = xi.roundoff_table("0.1,0.2,0.3,0.4", f"2^({power}) x^2").table[2][1]
    assert float(entry.ulps) == 1


def test_a_format_too_coarse_for_the_a_priori_bound_has_none():
    assert (
        xi.roundoff_table([0, 1, 3], "exp(x)", float="decimal:1").table[2][0].a_priori_bound is None
    )


def test_a_node_that_overflows_is_diagnosed_as_such():
    assert "range" in xi.roundoff_table([0, 1e5], [1, 2], float="float16").diagnosis().text
