from fractions import Fraction

import pytest


def test_pieces_values_and_moments(run):
    found = run(
        "spline",
        "--x",
        "4,1,2",
        "--y",
        "3,2,5",
        "--ends",
        "natural",
        "--at",
        3,
        "--moments",
        "--format",
        "json",
    ).json
    assert found["knots"] == ["1", "2", "4"]
    assert found["pieces"] == [["2", "11/3", "0", "-2/3"], ["5", "5/3", "-2", "1/3"]]
    assert (found["values"], found["moments"]) == (["5"], ["0", "-4", "0"])


def test_a_long_table_is_abridged_only_in_text(run):
    arguments = ("spline", "--f", "1/(1+x^2)", "--points", 101)
    assert "first and last 5 of 100 pieces" in " ".join(run(*arguments).out.split())
    assert len(run(*arguments, "--format", "csv").out.splitlines()) == 101


def test_slopes_from_a_table_a_list_or_a_formula(run, tmp_path):
    (tmp_path / "t.csv").write_text("x,y,dy\n1,1,3\n0,0,0\n")
    for arguments in (
        (tmp_path / "t.csv", "--columns", "x,y,dy"),
        ("--x", "0,1", "--y", "0,1", "--dy", "0,3"),
        ("--x", "0,1", "--f", "x^3", "--hermite"),
    ):
        assert run("piecewise", *arguments, "--format", "json").json["pieces"] == [
            ["0", "0", "0", "1"]
        ]


def test_a_curve_from_a_table_names_rows(run, tmp_path):
    (tmp_path / "t.csv").write_text("x,y,z\n0,0,0\n1,2,2\n1,2,2\n")
    assert "rows 3 and 4 coincide" in run("curve", tmp_path / "t.csv").err
    found = run("curve", tmp_path / "t.csv", "--bezier", "--at", "1/2", "--format", "json").json
    assert found["values"] == [["3/4", "3/2", "3/2"]]


def test_the_order_of_a_clamped_spline(run):
    arguments = ("--f", "exp(x)", "--method", "spline", "--ends", "clamped", "--points", "17,33")
    last = run("error", *arguments, "--format", "json").json["rows"][1]
    assert float(last["order"]) == pytest.approx(4, abs=0.05)
    assert Fraction(last["error"]["upper"]) < Fraction(last["bound"])
    assert "5/384" in run("error", *arguments).out


@pytest.mark.parametrize(
    "command",
    [
        "spline --f sin(x) --points 5 --nodes chebyshev",
        "piecewise --f e^x --points 4 --degree 0",
        "curve --x 0,1,1 --y 0,0,1 --closed",
        "curve --x 0,1,1,2 --y 0,0,1,1 --z 0,1,2,3 --bspline",
        "error --f sin(x) --method piecewise --points 3,5",
    ],
)
def test_plots(run, tmp_path, command):
    assert run(*command.split(), "--plot", tmp_path / "p.png").status == 0
    assert (tmp_path / "p.png").stat().st_size > 10_000
