"""A sheet of an Excel workbook as a table."""

import csv
import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from cndp_jax.errors import InputError
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.delimited import parse_delimited
from cndp_jax.formats.tables.extras import from_extra
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.numerals import unambiguous
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote

_USUAL_NAMES = {"links", "nodes", "turns", "candidates", "demand"}
UNSAVED = "(a formula with no saved value)"


class Merged(NamedTuple):
    name: str
    left: int
    top: int
    right: int
    bottom: int


def book_and_sheet(path: Path) -> tuple[Path, str] | None:
    """Of `book.xlsx`, with no sheet, or of `book.xlsx#Links`. None if it is no workbook."""
    found = re.fullmatch(r"(.*?\.xls[xm])(?:#(.+))?", path.name, re.IGNORECASE)
    return found and (path.with_name(found[1]), found[2] or "")


def read_sheet(
    path: Path, wanted: str, role: str, reading: Reading, known: Sequence[str], row_limit: int
) -> Table:
    """Formulas count as the values that they were saved with. Lines are the sheet's rows."""
    openpyxl, content = from_extra("openpyxl", "gis", path), reading.open(role, path)
    text, rows, merged, keys = io.StringIO(), [], [], set(map(column_key, known)) - {""}
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles that it cannot keep
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            filled = [sheet for sheet in book.worksheets if any(map(any, islice(sheet.values, 99)))]
            called = {wanted.casefold()} if wanted else _USUAL_NAMES & {role}
            named = [sheet for sheet in filled if sheet.title.strip().casefold() in called]
            tables = (sheet for sheet in filled if _has_table(sheet, keys))
            chosen = named[:1] or list(islice(tables, 1)) or filled[:1]
            for sheet in chosen:
                formulas = openpyxl.load_workbook(io.BytesIO(content), read_only=True)[sheet.title]
                rows = _rows(sheet, formulas, 2 * row_limit)
                merged = _merged(sheet)
                _fill_merged(rows, merged)
    except Exception as error:  # zipfile, the XML parser and openpyxl each have their own
        raise InputError(f"{path}: this is not a workbook, or is damaged: {error}") from None
    if not filled:
        raise InputError(f"{path}: the workbook is empty")
    titles = [sheet.title for sheet in filled]
    if wanted and not named:
        raise InputError(
            f"{path}: it has no sheet {quote(wanted)} with rows, only {listing(titles)}"
        )
    if named:
        reading.sheets[role] = named[0].title
        reading.notes.append(f"{path}: the {role} are in the sheet {quote(named[0].title)}")
    elif others := [title for title in titles if title != chosen[0].title]:
        reading.warnings.append(
            f"{path}: only the first sheet with a table, {quote(chosen[0].title)}, "
            f"is read; not {listing(others)}. To choose, write {path.name}#{chosen[0].title}"
        )
    if lines := [line for line, row in enumerate(rows, 1) if UNSAVED in row]:
        reading.warnings.append(
            f"{path}:{lines[0]}: a formula has no saved value; open the workbook in a spreadsheet "
            "and save it, or type the values in"
        )
    _refuse_merged_header(path, rows, merged, keys)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return replace(parse_delimited(text.getvalue(), str(path), known, row_limit), delimiter=None)


def _has_table(sheet: Any, known: set[str]) -> bool:
    """Unlike a cover sheet, it has a row with several column names or numbers."""
    rows = ([str(cell) for cell in row if cell is not None] for row in islice(sheet.values, 99))
    return any(sum(column_key(x) in known or x[:1].isdigit() for x in row) > 1 for row in rows)


def _rows(sheet: Any, formulas: Any, most: int) -> list[list[str]]:
    """Libraries write formulas without their values, which must not pass for empty cells."""

    def text(cell: Any, formula: Any) -> str:
        if cell.value is None:
            return UNSAVED * (formula.data_type == "f" and cell.data_type != "str")
        words = " ".join(str(cell.value).split())
        return words if isinstance(cell.value, str) else unambiguous(words)

    for each in (sheet, formulas):
        each.reset_dimensions()  # some programs state them wrongly
    both = islice(zip(sheet.rows, formulas.rows, strict=True), most)
    return [list(map(text, *row)) for row in both]


def _merged(sheet: Any) -> list[Merged]:
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:  # a sheet that is only read does not list them
        found = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source.read())
    return [Merged(name, *range_boundaries(name)) for name in map(bytes.decode, found)]


def _refuse_merged_header(
    path: Path, rows: list[list[str]], merged: list[Merged], known: set[str]
) -> None:
    """A heading over several columns is only a title if the row below it names them all."""
    for name, left, line, right, last in merged:
        if left == right or line != last or not 0 < line < min(len(rows), 99):
            continue
        above, below = rows[line - 1 : line + 1]
        names = [sum(column_key(cell) in known for cell in row) for row in (above, below)]
        heading, parts = "".join(above[left - 1 : left]), below[left - 1 : right]
        is_named = heading and parts and all(part[:1].isalpha() for part in parts)
        is_data = any(re.fullmatch(r"[\d.]+", cell) for cell in below)
        if is_named and not is_data and names[0] > max(names[1], 1):
            raise InputError(
                f"{path}:{line}: the header takes two rows, with {quote(heading)} merged over "
                f"{name}; give each column one heading in one row, such as "
                f"{quote(f'{heading} {parts[0]}')}"
            )


def _fill_merged(rows: list[list[str]], merged: list[Merged]) -> None:
    """A cell that is merged down a column holds for each of its rows."""
    for _, column, first, right, last in merged:
        own = rows[first - 1 : last] if column == right else []
        for row in own:
            is_empty = not any(row)
            row += [""] * (column - len(row))
            row[column - 1] = "" if is_empty else own[0][column - 1]
