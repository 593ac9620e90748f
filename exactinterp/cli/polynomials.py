"""The commands `fit` and `roundoff`."""

from typing import Annotated

import exactinterp as xi
from exactinterp.cli.declaring import Option
from exactinterp.cli.options import At, DataOptions, Digits, Exact, Output, TableOptions
from exactinterp.cli.output import show

Basis = Annotated[
    str, Option("--basis", "NAME", "power, newton, lagrange, chebyshev or bernstein.")
]
Differences = Annotated[bool, Option("--table", help="Show the divided differences.")]
Float = Annotated[
    str,
    Option(
        "--float",
        "FORMAT",
        "float64, float32, float16, bfloat16, binary:P, decimal:K or decimal:K:chop.",
    ),
]
Order = Annotated[str, Option("--order", "NAME", "given, increasing or leja.")]


def fit(
    data: DataOptions,
    file: TableOptions,
    output: Output,
    basis: Basis = "power",
    differences: Differences = False,
    at: At = None,
    digits: Digits = None,
    exact: Exact = False,
) -> None:
    """The exact interpolating polynomial.

    The data are a TABLE (a file, or - for standard input), or are given by options.

    Example: exactinterp fit --x 0,h,2h --y f0,f1,f2
    """
    table = file.read()
    p = xi.interpolate(*data.arguments(table), given=data.given, on=data.on)
    show(p, output, table, basis=basis, at=at, table=differences, digits=digits, exact=exact)


def roundoff(
    data: DataOptions,
    file: TableOptions,
    output: Output,
    float_: Float = "float64",
    order: Order = "given",
    digits: Digits = None,
) -> None:
    """What floating point loses in the divided differences.

    Example: exactinterp roundoff --f "1+sin(3x)" --points 6 --on 0,0.0002
    """
    table = file.read()
    x, y = data.arguments(table)
    study = xi.roundoff_table(x, y, given=data.given, float=float_, order=order, digits=digits)
    show(study, output, table)
