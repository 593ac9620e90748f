import subprocess
import sys
from pathlib import Path

import pytest

from exactinterp import limits


def test_the_manual_states_each_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text("utf-8")
    rows = [
        f"| `{limit.name}` | {limit.default:,} |"
        for limit in vars(limits).values()
        if isinstance(limit, limits.Limit)
    ]
    assert [row for row in rows if row not in page] == []


@pytest.mark.parametrize("form", ["{},1\n", "{} 1\r", "[{},1],"])
def test_too_many_rows_are_refused_before_a_cell_is_read(run, tmp_path, form):
    (tmp_path / "long").write_text("".join(map(form.format, range(12_000))) + "1.5.2,1")
    assert "use a spline, or set EXACTINTERP_MAX_POINTS" in run("fit", tmp_path / "long").err


def test_two_long_rows_are_refused_early(run, tmp_path):
    (tmp_path / "wide").write_text(("1," * 200_000 + "1.5.2\n") * 2)
    assert "EXACTINTERP_MAX_POINTS" in run("fit", tmp_path / "wide").err


def test_too_many_cells_are_refused(run, tmp_path, monkeypatch):
    monkeypatch.setenv("EXACTINTERP_MAX_CELLS", "10")
    (tmp_path / "wide").write_text(" ".join("0123456789") + "\n" + " ".join("0123456789"))
    assert "EXACTINTERP_MAX_CELLS" in run("spline", tmp_path / "wide").err


@pytest.mark.parametrize("command", [["fit", "--f", "x"], ["error", "--f", "x"], ["lebesgue"]])
def test_too_many_points_are_refused(run, command):
    assert "EXACTINTERP_MAX_POINTS" in run(*command, "--points", 10**6).err


def test_an_identity_too_large_to_multiply_out_is_still_refuted(run):
    found = run("prove", "(T(n,x)+U(m,x)+T(k,x))^300 = 1", "--format", "json")
    assert found.json["verdict"] == "refuted"


def test_a_closed_pipe_ends_the_program_quietly():
    arguments = ["fit", "--points", "200", "--f", "1/(3+x)", "--format", "json"]
    with subprocess.Popen(
        [sys.executable, "-m", "exactinterp", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as program:
        program.stdout.close()
        assert program.stderr.read() == b""
