import os
import pty
import subprocess
import sys
from fractions import Fraction

import matplotlib
import pytest

import exactinterp as xi


@pytest.mark.parametrize("digits", [1, 4, 10, 30])
def test_enclosures_in_json_are_as_narrow_as_promised(run, digits):
    arguments = ("--f", "1/(1+x^2)", "--on", "-5,5", "--points", "4,13", "--digits", digits)
    found = run("error", *arguments, "--format", "json").json
    for row in found["rows"]:
        lower, upper = Fraction(row["error"]["lower"]), Fraction(row["error"]["upper"])
        assert 0 <= upper - lower <= lower / 10**digits
        assert upper < Fraction(row["bound"])
    assert [row["order"] is None for row in found["rows"]] == [True, False]
    assert found["runge"]["poles"][0][0] == "0"


def test_a_rough_function_has_no_bound_and_a_jump_an_overshoot(run):
    arguments = ("error", "--f", "sign(x)", "--points", 8, "--nodes", "chebyshev")
    assert run(*arguments, "--format", "json").json["rows"][0]["bound"] is None
    text = " ".join(run(*arguments).out.split())
    assert "does not apply: f jumps at x = 0" in text
    assert "Gibbs" in text


def test_values_at_points(run):
    found = run(
        "error", "--f", "x^3", "--x", "0,1", "--on", "0,4", "--at", "4", "--format", "json"
    ).json
    (value,) = found["rows"][0]["values"]
    assert Fraction(value["error"]) == 60
    assert Fraction(value["xi"]["lower"]) <= Fraction(5, 3) <= Fraction(value["xi"]["upper"])


def test_lebesgue(run):
    found = run(
        "lebesgue", "--x", "-1,0,1", "--at", "1/2", "--condition", "inf", "--format", "json"
    ).json
    assert (found["values"], Fraction(found["condition_number"])) == (["5/4"], 6)


@pytest.mark.parametrize(
    ("command", "suffix", "start"),
    [
        ("fit --f e^x --x 0,0,1", "png", b"\x89PNG"),
        ("error --f 1/(1+25x^2) --points 5,9", "svg", b"<?xml"),
        ("error --f x^2 --points 3", "png", b"\x89PNG"),
        ("error --f sin(x) --points 40 --derivative 2 --norm l2", "png", b"\x89PNG"),
        ("lebesgue --points 7 --nodes legendre", "pdf", b"%PDF"),
    ],
)
def test_plots_are_written_and_leave_matplotlib_alone(run, tmp_path, command, suffix, start):
    before = dict(dict.items(matplotlib.rcParams))
    assert run(*command.split(), "--plot", tmp_path / f"p.{suffix}").status == 0
    assert [path.read_bytes()[: len(start)] for path in tmp_path.iterdir()] == [start]
    assert dict(dict.items(matplotlib.rcParams)) == before


def test_the_drawn_curve_is_the_interpolant():
    p = xi.interpolate([0, 1, 3], [1, 2, 0])
    x, y = xi.plot(p).axes[0].lines[0].get_data()
    assert y == pytest.approx(p(x), abs=1e-9)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("error --points 3", "--f"),
        ("error --f x", "give the nodes"),
        ("error --f 1/(x-0.3) --points 3", "0.3"),
        ("error --f x --points 3 --norm l1", "max or l2"),
        ("error --f x --x 0,h", "symbols"),
        ("error --f x --tolerance 0", "positive"),
        ("lebesgue --x 0,0,1", "repeated"),
        ("fit --x 0,1 --y 1,2 --plot p.bmp", ".png"),
        ("fit --x 0,1 --y a,b --plot p.png", "symbols"),
        ("fit --x 0,1 --y 1,2 --plot missing/p.png", "cannot write"),
    ],
)
def test_refusals(run, arguments, cause):
    status, out, err = run(*arguments.split())
    assert (status, out) == (2, "")
    assert cause in err


def test_progress_shows_on_a_terminal_only():
    script = (
        "from exactinterp.cli import app, output; output._SECONDS_BEFORE_A_BAR = 0;"
        "app.main('error --f sin(x) --points 9'.split())"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stderr
        == b""
    )
    reader, terminal = pty.openpty()
    settings = {
        "stdout": subprocess.DEVNULL,
        "stderr": terminal,
        "env": os.environ | {"TERM": "xterm"},
    }
    subprocess.run([sys.executable, "-c", script], check=True, **settings)
    os.close(terminal)
    assert b"sampling" in os.read(reader, 1 << 16)
    os.close(reader)
