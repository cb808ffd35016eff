"""Demand files: TNTP trips, a long table, a square matrix, or OMX."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files import aequilibrae, omx, tntp, workbook
from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, as_path, open_table
from cndp_jax.formats.files.trips import Trips
from cndp_jax.formats.problem.column_doubts import doubt_unread_trips
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.columns import Columns, number_grid
from cndp_jax.formats.tables.headers import TOTALS, column_key, match_labels
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.formats.vocabulary import DEMAND_ROLES
from cndp_jax.model.arrays import Bools, Ints
from cndp_jax.model.labels import normal_label, number_nodes


def read_trips(
    source: TableSource,
    role: str,
    omx_matrix: str | None,
    owners: Sequence[str],
    reading: Reading,
    is_summed: bool = False,
) -> Trips:
    """`owners` are the names of the classes and scenarios. `omx_matrix` may be part of a sum."""
    path = as_path(source)
    path = None if path and workbook.book_and_sheet(path) else path
    if path is not None and reading.open(role, path).startswith(omx.SIGNATURE):
        return omx.read_omx(reading.contents[role], str(path), omx_matrix, reading)
    if path is not None and path.suffix.lower() == ".aem":
        return aequilibrae.read_aem(reading.contents[role], str(path), omx_matrix, reading)
    table, kind = open_table(
        source,
        role,
        reading,
        DEMAND_ROLES,
        "demand_columns",
        parse_tntp=tntp.parse_trips,
        row_limit=limits.DEMAND_ENTRIES,
    )
    is_column = omx_matrix in table.header
    if omx_matrix is not None and not is_column and is_summed:
        raise InputError(f"{table.name}: it has no column {quote(omx_matrix)} to add to the sum")
    if omx_matrix is not None and not is_column:
        reading.warnings.append(
            f"{table.name}: not an OMX file, and with no column "
            f"{quote(omx_matrix)}, so omx_matrix has no effect"
        )
    if kind != "tntp" and (sides := _matrix_sides(table, reading)):
        return _matrix_trips(table, *sides, reading)
    columns = Columns(table, reading, DEMAND_ROLES, None if kind == "tntp" else "demand_columns")
    if columns.position("origin") is None or columns.position("destination") is None:
        raise _neither_form(table)
    if "capacity" in map(column_key, table.header):
        raise InputError(f"{table.name}: this is a link table; are links and demand swapped?")
    if is_column:
        columns.chosen["volume"] = list(table.header).index(str(omx_matrix))
    columns.require("volume")
    kinds = columns.labels("class", required=False) if "class" in columns else None
    zones, origin, destination = number_nodes(
        columns.labels("origin"), columns.labels("destination")
    )
    volume = columns.numbers("volume", blank=0.0, needed=False)
    columns.warn(
        np.fromiter((cell in ("", "-") for cell in columns.cells("volume")), bool),
        "the volume is empty, and read as 0",
    )
    columns.note_use(KIND_NAMES[kind])
    doubt_unread_trips(columns, owners)
    columns.warn(
        _repeats(origin * len(zones) + destination, kinds, volume > 0),
        "this pair was listed before; the volumes are added",
    )
    declared = tntp.tag_number(table, "TOTAL OD FLOW", reading, matters=False)
    with np.errstate(over="ignore"):
        total = volume.sum()
    if declared is not None and math.isfinite(total) and abs(total - declared) > 1e-5 * declared:
        reading.warnings.append(
            f"{table.name}: <TOTAL OD FLOW> is {declared:.10g}, but the entries sum to {total:.10g}"
        )
    return Trips(
        table.name,
        zones,
        origin,
        destination,
        volume,
        replace(table, cells=()).where,  # so that the cells are freed
        tntp.factors(table, reading),
        kinds,
    )


def _repeats(pair: Ints, kinds: list[str] | None, has_trips: Bools) -> Bools:
    """The rows with trips whose pair and class came before."""
    if kinds:
        number = {kind: at for at, kind in enumerate(set(kinds))}
        pair = pair * len(number) + np.fromiter(map(number.get, kinds), np.int64)
    pair[~has_trips] = -1
    order, is_repeat = np.argsort(pair, kind="stable"), np.zeros(len(pair), bool)
    pair.sort()
    is_repeat[order[1:]] = pair[1:] == pair[:-1]
    return is_repeat & has_trips


def _matrix_sides(table: Table, reading: Reading) -> tuple[list[str], dict[int, int]] | None:
    """The zones of the rows, and the zone of each column of trips; None if it is no matrix."""
    if table.row_count > len(table.header):
        return None
    titles = [normal_label(title) for title in table.header]
    folded = {title.casefold() for title in titles}
    columns = Columns(table, Reading(reading.settings), {})
    for side, cells in enumerate(table.cells):
        if not all(normal_label(cell).casefold() in folded for cell in cells[:-1] or cells):
            continue
        zones = [normal_label(cell) for cell in cells]
        if len(zones) > 2 and column_key(zones[-1]) in TOTALS:
            zones.pop()
        position = {zone: i for i, zone in enumerate(zones)}
        others = [(i, title) for i, title in enumerate(match_labels(titles, zones)) if i != side]
        destinations = {i: position[title] for i, title in others if title in position}
        if sorted(destinations.values()) == list(range(len(zones))) and all(
            i in destinations or column_key(title) in TOTALS or columns.holds_no_number(i)
            for i, title in others
        ):
            _check_corner(table, table.header[side])
            return zones, destinations
    return None


def _check_corner(table: Table, corner: str) -> None:
    if re.match("dest|to(?!tal|wn)", column_key(corner)):
        raise InputError(
            f"{table.where_header}: the corner {quote(corner)} suggests that rows are "
            "destinations, but they must be origins; transpose the matrix, or empty the corner"
        )


def _neither_form(table: Table) -> InputError:
    origins, destinations = (
        set(map(normal_label, side)) for side in (table.cells[0], table.header[1:])
    )
    if len(table.header) == table.row_count + 1 and all(
        re.fullmatch(r"[\d.,eE+-]+", title) for title in table.header
    ):
        return InputError(
            f"{table.where_header}: this matrix has no zone ids; add them as a first row, "
            "after an empty cell, and as a first column"
        )
    if len(origins & destinations) > len(destinations) / 2:
        odd = sorted(origins ^ destinations)
        cause = f"one of them lacks {listing(odd)}" if odd else "a zone is repeated"
        return InputError(
            f"{table.where_header}: a matrix needs the same zones in its header and its first "
            f"column, but {cause}"
        )
    return InputError(
        f"{table.where_header}: the columns are {listing(table.header)}. Demand needs the columns "
        "origin, destination and volume (demand_columns can name others), or must be a square "
        "matrix with the same zone ids in its header and its first column"
    )


def _matrix_trips(
    table: Table, zones: list[str], destinations: dict[int, int], reading: Reading
) -> Trips:
    count = len(zones)
    body = replace(
        table,
        cells=[table.cells[column][:count] for column in destinations],
        lines=table.lines and table.lines[:count],
    )
    # A data frame has no empty cells, only NaN, which may as well be a failed calculation.
    destination = np.array(list(destinations.values()))
    is_between = (np.arange(count)[:, None] != destination).ravel()
    blank, needed = (0.0, is_between) if table.lines else (None, True)
    volume = number_grid(body, reading, "volume", blank=blank, needed=needed)
    where = replace(table, cells=()).where
    reading.notes.append(f"{table.name}: a square matrix of {count:,} zones; rows are origins")
    return Trips(
        table.name,
        zones,
        np.repeat(np.arange(count), count),
        np.tile(destination, count),
        volume.ravel(),
        lambda entry: where(entry // count),
    )
