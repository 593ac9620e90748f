"""Write the gallery: python docs/gallery/make.py [OUTPUT_FOLDER]

The folder, docs/ by default, gets gallery.md and a folder gallery/ of pages and pictures.
"""

import ast
import inspect
import sys
from collections.abc import Callable
from fractions import Fraction
from itertools import groupby, zip_longest
from pathlib import Path
from types import ModuleType
from typing import Any

import accuracy
import convergence
import curves
import polynomials
import splines
import surfaces
from common import RUNGE, Shown
from matplotlib.figure import Figure

import exactinterp as xi

TOPICS = [polynomials, accuracy, convergence, splines, curves, surfaces]
DIGITS = 5
WIDTH = 800  # pixels; keeps a picture under about 60 kB
COVER, COVER_DPI = "runge.png", 150  # sharper, since it is shown large

INDEX = f"""# Gallery

Worked examples and exercises of a first course in interpolation. Each entry shows its code and
what that code gave. `python docs/gallery/make.py` writes these pages, and the tests keep them
current.

![Runge's function at equispaced and at Chebyshev points](gallery/{COVER})

| page | topic |
| --- | --- |
{{rows}}

Interpolation errors, their bounds and Lebesgue constants are proven, then rounded to {DIGITS}
digits for display. Orders of convergence are observed from one row to the next, and pictures are
sampled; neither proves anything.
[Check a theorem](theorems.md) explains `proved`, `checked` and `refuted`.
"""

PREAMBLE = f"""Part of the [gallery](../gallery.md); written by [make.py](make.py) from
[{{name}}.py]({{name}}.py). `xi` is `exactinterp`, `np` is NumPy and `RUNGE` is `"{RUNGE}"`. The
helpers are in [common.py](common.py): `verdicts` runs `xi.verify`, and the others draw."""


def rounded(number: Any) -> str:
    return f"{float(Fraction(str(number))):#.{DIGITS}g}".rstrip(".")


def cell(value: Any) -> str:
    if isinstance(value, xi.Enclosure):
        lower, upper = rounded(value.lower), rounded(value.upper)
        return lower if lower == upper else f"{lower} to {upper}"
    if isinstance(value, list):
        return f"[{', '.join(map(cell, value))}]"
    if isinstance(value, float):
        return f"{value:.3g}"
    return "" if value is None else str(value).replace("**", "^")


def table(rows: list[tuple[Any, ...]]) -> str:
    cells = [list(map(cell, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*cells, fillvalue="")]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def text(results: list[Any]) -> str:
    """Neighbouring tuples make one table; an empty string just ends a table."""
    blocks = []
    for tabular, group in groupby(results, lambda result: isinstance(result, tuple)):
        lines = list(group)
        blocks.append(table(lines) if tabular else "\n".join(lines))
    return "\n\n".join(filter(None, blocks))


def code(entry: Callable[[], Shown]) -> str:
    """The function without its docstring, which the page shows as prose."""
    source = inspect.getsource(entry)
    docstring = ast.parse(source).body[0].body[0]
    lines = source.splitlines()
    return "\n".join(lines[: docstring.lineno - 1] + lines[docstring.end_lineno :])


def described(thing: Any) -> tuple[str, str]:
    title, _, words = inspect.getdoc(thing).partition("\n\n")
    return title.removesuffix("."), words


def section(entry: Callable[[], Shown], folder: Path) -> str:
    title, words = described(entry)
    results = list(entry())
    parts = [f"## {title}", words, f"```python\n{code(entry)}\n```"]
    if shown := text([result for result in results if not isinstance(result, Figure)]):
        parts.append(f"```text\n{shown}\n```")
    for figure in (result for result in results if isinstance(result, Figure)):
        name = f"{entry.__name__}.png"
        dpi = COVER_DPI if name == COVER else min(100, WIDTH / figure.get_figwidth())
        figure.savefig(folder / name, dpi=dpi)
        parts.append(f"![{title}]({name})")
    return "\n\n".join(parts)


def page(topic: ModuleType, folder: Path) -> str:
    parts = [f"# {described(topic)[0]}", PREAMBLE.format(name=topic.__name__)]
    for entry in vars(topic).values():
        if inspect.isfunction(entry) and entry.__module__ == topic.__name__:
            parts.append(section(entry, folder))
    return "\n\n".join(parts) + "\n"


def main(output: Path) -> None:
    folder = output / "gallery"
    folder.mkdir(parents=True, exist_ok=True)
    rows = []
    for topic in TOPICS:
        name, (title, words) = f"{topic.__name__}.md", described(topic)
        (folder / name).write_text(page(topic, folder), "utf-8")
        rows.append(f"| [{title}](gallery/{name}) | {' '.join(words.split())} |")
    (output / "gallery.md").write_text(INDEX.format(rows="\n".join(rows)), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent)
