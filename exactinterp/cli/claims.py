"""The commands `verify` and `prove`."""

from typing import Annotated

import click

import exactinterp as xi
from exactinterp.cli.declaring import Option
from exactinterp.cli.options import Output
from exactinterp.cli.output import show

DID_NOT_STAND = 1

Format = Annotated[str, Option("--format", "FORMAT", "text, json, csv, markdown, latex or html.")]


def verify(
    claims: Annotated[tuple[str, ...], Option("[ID|TOPIC|FILE.py]...")] = (),
    only_list: Annotated[
        bool, Option("--list", help="List the claims without checking them.")
    ] = False,
    format: Format = "text",
) -> None:
    """Check the catalogue of theorems, some of it, or your own file of claims.

    A claims file is Python, and is executed.

    Example: exactinterp verify spline-sharp-value-bound
    """
    result = xi.verify(*claims, run=not only_list)
    show(result, Output(format))
    if not (only_list or result.stands):
        raise click.exceptions.Exit(DID_NOT_STAND)


def prove(identity: Annotated[str, Option("IDENTITY")], format: Format = "text") -> None:
    """Decide a Chebyshev identity for all indices.

    It may use T(n, x), U(n, x), diff(…, x) and sum(…, k, first, last).

    Example: exactinterp prove "diff(T(n,x),x) = n U(n-1,x)"
    """
    result = xi.prove(identity)
    show(result, Output(format))
    if result.verdict != "proved":
        raise click.exceptions.Exit(DID_NOT_STAND)
