"""Demand files: TNTP trips, a long table, a square matrix, or OMX."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats import limits, omx, tntp
from cndp_jax.formats.opening import KIND_NAMES, TableSource, as_path, open_table
from cndp_jax.formats.reading import Reading
from cndp_jax.formats.table import Columns, Table, number_grid
from cndp_jax.formats.trips import Trips
from cndp_jax.formats.vocabulary import DEMAND_ROLES, column_key
from cndp_jax.formats.wording import listing, quote
from cndp_jax.model.build import normal_label, number_nodes

_TOTALS = {"total", "totals", "sum", "grandtotal", "all"}


def read_trips(source: TableSource, role: str, omx_matrix: str | None, reading: Reading) -> Trips:
    path = as_path(source)
    if path is not None and reading.open(role, path).startswith(omx.SIGNATURE):
        return omx.read_omx(reading.contents[role], str(path), omx_matrix, reading)
    table, kind = open_table(
        source,
        role,
        reading,
        DEMAND_ROLES,
        "demand_columns",
        parse_tntp=tntp.parse_trips,
        row_limit=limits.DEMAND_ENTRIES,
    )
    if omx_matrix is not None:
        reading.warnings.append(f"{table.name}: not an OMX file, so omx_matrix has no effect")
    if kind != "tntp" and _is_square(table):
        return _matrix_trips(table, reading)
    columns = Columns(table, reading, DEMAND_ROLES, None if kind == "tntp" else "demand_columns")
    if columns.position("origin") is None or columns.position("destination") is None:
        raise _neither_form(table)
    if "capacity" in map(column_key, table.header):
        raise InputError(f"{table.name}: this is a link table; are links and demand swapped?")
    columns.require("volume")
    zones, origin, destination = number_nodes(
        columns.labels("origin"), columns.labels("destination")
    )
    volume = columns.numbers("volume")
    columns.note_use(KIND_NAMES[kind])
    is_repeat = volume > 0
    entries = np.flatnonzero(is_repeat)
    _, first = np.unique((origin * len(zones) + destination)[entries], return_index=True)
    is_repeat[entries[first]] = False
    columns.warn(is_repeat, "this pair was listed before; the volumes are added")
    declared = tntp.tag_number(table, "TOTAL OD FLOW", reading, matters=False)
    with np.errstate(over="ignore"):
        total = volume.sum()
    if declared is not None and math.isfinite(total) and abs(total - declared) > 1e-5 * declared:
        reading.warnings.append(
            f"{table.name}: <TOTAL OD FLOW> is {declared:.10g}, but the entries sum to {total:.10g}"
        )
    return Trips(
        table.name, zones, origin, destination, volume, table.where, tntp.factors(table, reading)
    )


def _zones(labels: Sequence[str]) -> dict[int, str]:
    """The zones along one side of a matrix by position, without a closing total."""
    zones = dict(enumerate(normal_label(label) for label in labels))
    if len(zones) > 2 and column_key(labels[-1]) in _TOTALS:
        zones.popitem()
    return zones


def _sides(table: Table) -> tuple[dict[int, str], dict[int, str]]:
    return _zones(table.cells[0]), _zones(table.header[1:])


def _is_square(table: Table) -> bool:
    if abs(table.row_count + 1 - len(table.header)) > 1:
        return False
    origins, destinations = _sides(table)
    return len(set(origins.values())) == len(origins) and (
        sorted(origins.values()) == sorted(destinations.values())
    )


def _neither_form(table: Table) -> InputError:
    origins, destinations = (set(side.values()) for side in _sides(table))
    detail = ""
    if len(origins & destinations) > len(destinations) / 2:
        odd = sorted(origins ^ destinations)
        detail = f"; here one side lacks {listing(odd)}" if odd else "; here a zone is repeated"
    return InputError(
        f"{table.where_header}: the columns are {listing(table.header)}. Demand needs the columns "
        "origin, destination and volume (demand_columns can name others), or must be a square "
        f"matrix with the same zone ids in its first row and first column{detail}"
    )


def _matrix_trips(table: Table, reading: Reading) -> Trips:
    corner = column_key(table.header[0])
    if corner.startswith(("dest", "to")) and not corner.startswith("total"):
        raise InputError(
            f"{table.where_header}: the corner {quote(table.header[0])} suggests that rows are "
            "destinations, but they must be origins; transpose the matrix, or empty the corner"
        )
    origins, destinations = _sides(table)
    count = len(origins)
    zones = list(origins.values())
    position = {zone: i for i, zone in origins.items()}
    body = replace(
        table,
        cells=[table.cells[column + 1][:count] for column in destinations],
        lines=table.lines and table.lines[:count],
    )
    # A data frame has no empty cells, only NaN, which may as well be a failed calculation.
    volume = number_grid(body, reading, "volume", blank=0.0 if table.lines else None)
    reading.notes.append(f"{table.name}: a square matrix of {count:,} zones; rows are origins")
    return Trips(
        table.name,
        zones,
        np.repeat(np.arange(count), count),
        np.tile([position[zone] for zone in destinations.values()], count),
        volume.ravel(),
        lambda entry: table.where(entry // count),
    )
