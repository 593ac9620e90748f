"""The divided-difference table in a float format, beside the exact one."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from exactinterp.arithmetic.digits import DEFAULT_DIGITS, Answer, as_decimal
from exactinterp.interpolants import questions
from exactinterp.interpolants.fitting import Fit
from exactinterp.io.code.polynomials import table_code
from exactinterp.io.document import Block, Grid, Item, Marked, Math, Report, whole
from exactinterp.io.reports import common
from exactinterp.roundoff.table import RoundoffTable, entry_name

_MOST_POINTS_SHOWN_WHOLE = 12
_VOID = Decimal("NaN")


def _brief(error: Answer | None) -> Decimal:
    return _VOID if error is None else as_decimal(error, 2)


def entry_label(k: int, i: int) -> Math:
    between = ["", f",x_{{{i + 1}}}", rf",\dots,x_{{{i + k}}}"][min(k, 2)]
    return Math(entry_name(k, i), f"f[x_{{{i}}}{between}]")


class RoundoffReport(Report):
    def __init__(self, result: RoundoffTable) -> None:
        self.result, self.study = result, result._study

    def _entry(self, k: int, i: int) -> dict[str, Item]:
        study = self.study
        errors = {
            "data_error": study.data_error(k, i),
            "arithmetic_error": study.arithmetic_error(k, i),
        }
        return {
            "exact": study.exact(k, i),
            "computed": study.format.text(study.computed[k][i]),
            **{key: _VOID if error is None else error for key, error in errors.items()},
            "bound": study.bound(k, i),
            "correct_digits": study.correct_digits(k, i),
        }

    def _entries(self) -> list[list[dict[str, Item]]]:
        size = self.study.size
        return [[self._entry(k, i) for i in range(size - k)] for k in range(size)]

    def json(self) -> dict[str, Any]:
        study, entries = self.study, self._entries()
        table = [
            [{key: v if isinstance(v, int) else whole(v) for key, v in e.items()} for e in column]
            for column in entries
        ]
        return {
            "float": study.format.name,
            "nodes": common.strings(common.Style(study.digits).inputs(study.data.nodes)),
            "stored_nodes": list(map(study.format.text, study.stored.nodes)),
            "table": table,
            "summary": self.result.summary,
            **({"estimated": True} if self.result.estimated else {}),
            **common.zero_key(v for column in entries for entry in column for v in entry.values()),
        }

    def code(self, language: str, name: str | None) -> str:
        """The exact table, correctly rounded: what the program under study should have got."""
        return table_code(
            questions.differences(Fit(self.study.data)), self.study.size, language, name
        )

    def grids(self) -> list[Grid]:
        entries = self._entries()
        rows = [
            [k, i, *e.values()] for k, column in enumerate(entries) for i, e in enumerate(column)
        ]
        return [Grid(["k", "i", *entries[0][0]], rows)]

    def blocks(self) -> Iterator[Block]:
        study, name = self.study, self.study.format.name
        yield (
            f"Divided differences of {common.data_text(study.data)}, exact beside {name}. ",
            "Wrong digits are ",
            Math("in brackets", r"\text{underlined}"),
            ". The error is split by cause; its bound is proven.",
        )
        every = study.size <= _MOST_POINTS_SHOWN_WHOLE
        places = [(k, i) for k in range(study.size) for i in range(study.size - k if every else 1)]
        header = ["entry", "exact", name, "from data", "arithmetic", "bound"]
        yield Grid(header, [self._row(k, i) for k, i in places])
        if not every:
            yield "These are the Newton coefficients; --format json or csv gives the whole table."
        yield from common.zero_note(study.exact(k, i) for k, i in places)
        yield self.result.summary
        if self.result.estimated:
            yield common.ESTIMATE_NOTE

    def _row(self, k: int, i: int) -> list[Item]:
        study = self.study
        return [
            entry_label(k, i),
            as_decimal(study.exact(k, i), study.digits or DEFAULT_DIGITS),
            Marked(study.format.text(study.computed[k][i]), study.correct_digits(k, i)),
            _brief(study.data_error(k, i)),
            _brief(study.arithmetic_error(k, i)),
            study.bound(k, i),
        ]
