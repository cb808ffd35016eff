"""An Excel workbook's first sheet as a table."""

import csv
import io
import warnings
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path

from cndp_jax.errors import InputError
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.delimited import parse_delimited
from cndp_jax.formats.tables.extras import from_extra
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote

SUFFIXES = ".xlsx", ".xlsm"


def read_sheet(
    path: Path, role: str, reading: Reading, known: Iterable[str], row_limit: int
) -> Table:
    """Formulas count as the values that they were saved with. Lines are the sheet's rows."""
    openpyxl, content = from_extra("openpyxl", "gis", path), reading.open(role, path)
    text = io.StringIO()
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles that it cannot keep
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            filled = [sheet for sheet in book.worksheets if any(map(any, islice(sheet.values, 99)))]
            for sheet in filled[:1]:
                sheet.reset_dimensions()  # some programs state them wrongly
                csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
                    ("" if cell is None else " ".join(str(cell).split()) for cell in row)
                    for row in islice(sheet.values, 2 * row_limit)
                )
    except Exception as error:  # zipfile, the XML parser and openpyxl each have their own
        raise InputError(f"{path}: this is not a workbook, or is damaged: {error}") from None
    if not filled:
        raise InputError(f"{path}: the workbook is empty")
    if others := [sheet.title for sheet in filled[1:]]:
        reading.warnings.append(
            f"{path}: only the first sheet, {quote(filled[0].title)}, "
            f"is read; not {listing(others)}"
        )
    return replace(parse_delimited(text.getvalue(), str(path), known, row_limit), delimiter=None)
