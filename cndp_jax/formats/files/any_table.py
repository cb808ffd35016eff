"""Open an input as a table, be it TNTP, delimited text, a workbook, a GIS layer or a data frame."""

import json
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.files import gis, workbook
from cndp_jax.formats.files.tntp import is_tntp
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.delimited import parse_delimited
from cndp_jax.formats.tables.frames import frame_table
from cndp_jax.formats.tables.headers import Roles
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.totals import names_both_ends, without_total

TableSource = Any  # a path, a data frame, or a mapping of columns
_ENDS = {"link_columns": ("from", "to"), "demand_columns": ("origin", "destination")}


def as_path(source: TableSource) -> Path | None:
    return Path(os.path.expanduser(source)) if isinstance(source, str | os.PathLike) else None


def open_table(
    source: TableSource,
    role: str,
    reading: Reading,
    roles: Roles,
    setting: str | None = None,
    *,
    parse_tntp: Callable[[str, str], Table] | None = None,
    row_limit: int | None = None,
) -> tuple[Table, str]:
    """The table, and its kind: "tntp", "csv", "gis" or "arrays"."""
    table, kind = _opened(
        source, role, reading, roles, setting, parse_tntp, row_limit or limits.ROWS
    )
    reading.warnings += table.doubts
    if kind != "tntp" and (ends := _ENDS.get(setting or "")):
        named = {end: (*roles.get(end, ()), cube) for end, cube in zip(ends, "ab", strict=True)}
        with reading.aside():  # the table's own reader tells of any fault in these columns
            columns = Columns(table, reading, named, setting, only=ends)
            table = without_total(columns, ends, partial(names_both_ends, columns))
    return table, kind


def _opened(
    source: TableSource,
    role: str,
    reading: Reading,
    roles: Roles,
    setting: str | None,
    parse_tntp: Callable[[str, str], Table] | None,
    row_limit: int,
) -> tuple[Table, str]:
    path = as_path(source)
    if path is None:
        return frame_table(source, role, row_limit), "arrays"
    chosen = (setting and getattr(reading.settings, setting)) or {}
    listed = ([own] if isinstance(own, str) else own for own in (*chosen.values(), *roles.values()))
    known = [name for names in listed for name in names]
    if path.suffix.lower() == ".json" and reading.text(role, path).lstrip().startswith("["):
        return _records(reading.text(role, path), path, row_limit), "arrays"
    if gis.is_gis(path):
        return gis.read_layer(path, role, reading, row_limit), "gis"
    if book := workbook.book_and_sheet(path):
        return workbook.read_sheet(*book, role, reading, known, row_limit), "csv"
    text = reading.text(role, path)
    if parse_tntp and is_tntp(path, text):
        return parse_tntp(text, str(path)), "tntp"
    return parse_delimited(text, str(path), known, row_limit), "csv"


def _records(text: str, path: Path, row_limit: int) -> Table:
    try:
        rows = json.loads(text)
        keys = {key: 0 for row in rows for key in row}
        limits.check_limit(path, len(keys) * len(rows), max(len(text), limits.ROWS), "cells")
        columns = {key: [row.get(key) for row in rows] for key in keys}
    except InputError:
        raise
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(
            f"{path}: this is neither GeoJSON nor a list of records: {error}"
        ) from None
    return frame_table(columns, str(path), row_limit)


KIND_NAMES = {
    "tntp": "TNTP",
    "csv": "a table",
    "arrays": "a data frame",
    "gmns": "GMNS",
    "gis": "a GIS layer",
}
