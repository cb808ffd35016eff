"""Tables as the HTML report sets them: in full words, and never wider than A4."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cndp_jax.report.link_tables import HEADINGS, LABELS, column_parts

PAGE_WIDTH = 104  # digits across A4
GUTTER = 2
LEAST_TEXT = 16  # the width of a column of users' text, which wraps
IN_FULL = {"NPV": "Net present value", "BCR": "Benefit-cost ratio", "Add": "Added capacity"}
IN_FULL |= {"v/c": "Flow over capacity"}


class Row(NamedTuple):
    cells: list[str]
    detail: str  # under the first cell


class Part(NamedTuple):
    headings: list[str]
    label_count: int
    rows: list[Row]


def in_full(heading: str) -> str:
    return re.sub(r"^[\w/]+", lambda word: IN_FULL.get(word[0], word[0]), heading)


def page_parts(
    headings: Sequence[str], rows: Sequence[Sequence[str]], label_count: int
) -> list[Part]:
    """Columns that do not fit go on in another table, after the first column again."""
    whole = _with_one_label(headings, rows, label_count)
    headings, label_count = list(map(in_full, whole.headings)), whole.label_count
    widths = [
        GUTTER + LEAST_TEXT
        if at < label_count
        else GUTTER + max(map(len, [*name.replace("-", " ").split(), *cells]), default=0)
        for at, (name, *cells) in enumerate(
            zip(headings, *(row.cells for row in whole.rows), strict=True)
        )
    ]
    parts = column_parts(widths, PAGE_WIDTH)
    return [
        Part(
            [headings[at] for at in part],
            sum(at < label_count for at in part),
            [Row([row.cells[at] for at in part], row.detail) for row in whole.rows],
        )
        for part in parts
    ]


def _with_one_label(headings: Sequence[str], rows: Sequence[Sequence[str]], count: int) -> Part:
    """A link's id, name and ends share a cell, so that its figures come into view."""
    labels = {HEADINGS[key]: key for key in LABELS}
    if not {"Link", "From", "To"} <= set(headings[:count]) <= set(labels):
        return Part(list(headings), count, [Row(list(row), "") for row in rows])
    found = []
    for row in rows:
        own = {labels[name]: cell for name, cell in zip(headings[:count], row, strict=False)}
        name, ends = own.get("name"), f"{own['from']} → {own['to']}"
        title, detail = (name, f"{own['link']}: {ends}") if name else (f"Link {own['link']}", ends)
        found.append(Row([title, *row[count:]], detail))
    return Part(["Road", *headings[count:]], 1, found)
