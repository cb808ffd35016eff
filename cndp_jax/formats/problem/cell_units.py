"""Cells that carry their unit, as Visum writes them: 2.000km, 60km/h or 1min 30s."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.formats.units import unit_key

_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)?) ?([A-Za-z/]+) ?")


def without_units(columns: Columns, role: str, sizes: Mapping[str, float], wanted: str = "") -> str:
    """Make plain numbers of that column, in the `wanted` unit or else its first. Returns that unit.

    It is empty, and nothing changes, unless every cell that is filled has one of the `sizes`.
    """
    if (position := columns.position(role)) is None:
        return ""
    table, cells = columns.table, columns.table.cells[position]
    if not next(filter(None, cells), "")[-1:].isalpha() or any(_AMOUNT.sub("", c) for c in cells):
        return ""
    parts = [[(text, unit_key(unit)) for text, unit in _AMOUNT.findall(cell)] for cell in cells]
    units = [unit for own in parts for _, unit in own]
    if not set(units) <= set(sizes):
        return ""
    wanted, decimal = (
        wanted or units[0],
        table.decimal_mark(columns.reading.settings.decimal) or ".",
    )
    size = sizes[unit_key(wanted)]
    # Such cells have no thousands separators, so either mark is the decimal one.
    values = [sum(float(t.replace(",", ".")) * (sizes[u] / size) for t, u in own) for own in parts]
    plain = [
        cell and format_number(np.float64(x), decimal)
        for cell, x in zip(cells, values, strict=True)
    ]
    columns.table = replace(
        table, cells=[*table.cells[:position], plain, *table.cells[position + 1 :]]
    )
    columns.reading.notes.append(
        f"{table.name}: the cells of {table.header[position]} have units, and are read in {wanted}"
    )
    return wanted
