"""Any result as text in any format."""

import inspect
import json
from collections.abc import Callable
from importlib import import_module
from typing import Any

from exactinterp.errors import InputError, quoted
from exactinterp.io.document import Report, as_csv, as_latex, as_text

FORMATS = ("text", "json", "csv", "latex")

# The module and class of each result's report, imported only when needed.
_REPORTS = {
    "Polynomial": ("polynomial", "PolynomialReport"),
    "RoundoffTable": ("roundoff", "RoundoffReport"),
}


def export(result: Any, format: str = "text", **options: Any) -> str:
    """What the command line prints for a result, as text, json, csv or latex.

    The options are those of the command, such as `at`, `digits`, `exact` and `basis`.
    """
    if format not in FORMATS:
        raise InputError(f"unknown format {quoted(format)}; use {', '.join(FORMATS)}")
    report = report_on(result, options)
    if format == "json":
        return json.dumps(report.json(), indent=1) + "\n"
    return {"text": as_text, "csv": as_csv, "latex": as_latex}[format](report)


def report_on(result: Any, options: dict[str, Any]) -> Report:
    kind = type(result).__name__
    ours = (c.__name__ for c in type(result).__mro__ if c.__module__.startswith("exactinterp."))
    home = next((_REPORTS[name] for name in ours if name in _REPORTS), None)
    if home is None:
        raise InputError(f"a {kind} cannot be exported")
    maker: Callable[..., Report] = getattr(
        import_module(f"exactinterp.io.reports.{home[0]}"), home[1]
    )
    if unknown := sorted(options.keys() - inspect.signature(maker).parameters.keys()):
        raise InputError(f"{quoted(unknown[0])} is not an option for a {kind}")
    return maker(result, **options)
