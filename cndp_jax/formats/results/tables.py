"""The design, the links and the search history as CSV that a spreadsheet opens safely."""

from collections.abc import Mapping
from dataclasses import fields
from functools import cache
from itertools import compress
from typing import Any

import numpy as np

from cndp_jax.formats.results.json_values import to_json
from cndp_jax.formats.tables.delimited import as_spreadsheet_text, delimited_text
from cndp_jax.formats.tables.numerals import proven_marks, unambiguous
from cndp_jax.results.evaluation import Evaluation
from cndp_jax.results.findings import History
from cndp_jax.results.project_tables import project_rows
from cndp_jax.results.solution import Solution


def projects_table(solution: Solution) -> bytes | None:
    rows = [row | {"links": ";".join(row["links"])} for row in project_rows(solution)]
    return as_csv({key: [row[key] for row in rows] for key in rows[0]}) if rows else None


def evaluation_table(evaluation: Evaluation) -> bytes:
    """The best first, each with its place in the file of designs."""
    columns, order = evaluation.design_table(), np.argsort(evaluation.rank)
    return as_csv({key: np.asarray(values)[order] for key, values in columns.items()})


def history_table(solution: Solution) -> bytes:
    histories = [run.history for run in solution.runs]
    lengths = [len(history.assignments) for history in histories]
    columns = {
        field.name: np.concatenate([getattr(history, field.name) for history in histories])
        for field in fields(History)
    }
    return as_csv({"run": np.repeat(np.arange(len(histories)), lengths), **columns})


def as_csv(columns: Mapping[str, Any]) -> bytes:
    cells = list(map(_cells, columns.values()))
    if "," in proven_marks(compress(cells, map(_is_text, columns.values()))):
        # An id such as 1,5 would put 1.125 in doubt.
        listed = zip(cells, columns.values(), strict=True)
        cells = [own if _is_text(given) else list(map(unambiguous, own)) for own, given in listed]
    rows = zip(*cells, strict=True)
    text = delimited_text([as_spreadsheet_text(name) for name in columns], rows, ",", "\r\n")
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    return text.encode("utf-8-sig", errors="backslashreplace")


def _is_text(column: Any) -> bool:
    return len(column) > 0 and isinstance(column[0], str)


def _cells(column: Any) -> list[str]:
    guarded = cache(as_spreadsheet_text)
    values = column if _is_text(column) else to_json(column)
    return [guarded(v) if isinstance(v, str) else "" if v is None else str(v) for v in values]
