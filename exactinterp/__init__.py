"""Interpolation that gives the exact answer, a proven error, and what floating point lost."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exactinterp.errors import InputError
    from exactinterp.formulas.reading import stored
    from exactinterp.interpolants import nodes
    from exactinterp.interpolants.interpolant import Interpolant, hermite, interpolate
    from exactinterp.interpolants.polynomial import Polynomial
    from exactinterp.io.export import export
    from exactinterp.io.tables.table import Table, read_table
    from exactinterp.roundoff.table import RoundoffTable, roundoff_table

__all__ = [
    "InputError",
    "Interpolant",
    "Polynomial",
    "RoundoffTable",
    "Table",
    "export",
    "hermite",
    "interpolate",
    "nodes",
    "read_table",
    "roundoff_table",
    "stored",
]

# Each name is imported when first used, so that a small job does not wait for the whole library.
_HOMES = {
    "errors": "InputError",
    "formulas.reading": "stored",
    "interpolants.interpolant": "Interpolant hermite interpolate",
    "interpolants.polynomial": "Polynomial",
    "io.export": "export",
    "io.tables.table": "Table read_table",
    "roundoff.table": "RoundoffTable roundoff_table",
}


def __getattr__(name: str) -> Any:
    if name == "nodes":
        return import_module(f"{__name__}.interpolants.nodes")
    for module, names in _HOMES.items():
        if name in names.split():
            return globals().setdefault(name, getattr(import_module(f"{__name__}.{module}"), name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
