"""A link table of any format to directed links."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.formats.files import gmns, taplite
from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, as_path
from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.problem.cell_units import without_units
from cndp_jax.formats.problem.column_doubts import LINKS, doubt_unread_columns, doubt_unread_twins
from cndp_jax.formats.problem.link_closures import lacks_lanes, warn_of_closures, why_no_capacity
from cndp_jax.formats.problem.link_delays import capacity_scale
from cndp_jax.formats.problem.link_extras import class_tolls, connectors, counts
from cndp_jax.formats.problem.link_shapes import read_lines
from cndp_jax.formats.problem.link_table import link_table
from cndp_jax.formats.problem.link_times import link_capacity, link_times, time_unit
from cndp_jax.formats.problem.link_uses import permitted
from cndp_jax.formats.problem.model_folder import ModelFolder
from cndp_jax.formats.problem.sides import (
    FLIPPED,
    REVERSE_SUFFIX,
    second_sides,
    two_way_note,
)
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import quote
from cndp_jax.formats.units import METRES, METRES_PER_HOUR, SECONDS
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.labels import first_places, number_nodes

_PROJECT_UNITS = {"length": "m", "speed": "km/h"}  # AequilibraE's


@dataclass(frozen=True, eq=False)
class LinkLayout:
    """The table that the links came from, kept so that it can be written again with new values."""

    table: Table
    kind: str  # as Source.link_format
    positions: dict[str, int]  # of the columns that were read, by role
    row: Ints  # [links]; a two-way row gives two links
    is_reverse: Bools  # [links]
    lanes: Floats  # [rows], what the capacity column was multiplied by
    time_unit: str  # as in an Appraisal; empty unless lengths and speeds show it


@dataclass(frozen=True, eq=False)
class Links:
    """Not yet a Network: bad values are NaN, so that the other files can still be checked."""

    node_ids: tuple[str, ...]
    link_ids: tuple[str, ...]
    tail: Ints
    head: Ints
    values: dict[str, Floats]  # Network's arrays of numbers by link
    names: tuple[str, ...] | None
    layout: LinkLayout
    vdf: tuple[str, ...] | None
    allowed: Bools  # [classes, links]
    lines: list[Floats] | None
    crs: str | None
    doubts: dict[str, list[str]]  # the faults of toll, length and count, should they play a part
    is_connector: Bools
    class_tolls: list[Floats | None]
    closures: list[str]  # what closed links, for a message about trips with no route
    is_back: Bools  # whether it runs against its row
    direction: (
        tuple[str, str] | None
    )  # the role and title of what made rows two-way, if unconfirmed

    @cached_property
    def node_position(self) -> dict[str, int]:
        return {node: position for position, node in enumerate(self.node_ids)}


def read_links(
    source: TableSource,
    around: ModelFolder,
    classes: Sequence[ClassEntry],
    new: set[tuple[str, ...]],
    reading: Reading,
) -> Links:
    path = as_path(source)
    columns, kind, as_read = link_table(source, around, new, reading)
    folder = path.parent if path and kind == "gmns" else None
    declared = _PROJECT_UNITS if around.is_project else _declared(folder, reading)
    declared, table = {**declared, **_units_in_cells(columns)}, columns.table
    tails, heads = columns.labels("from"), columns.labels("to")
    ids, is_connector = _row_ids(columns, tails, heads), connectors(columns)
    keys = zip(ids, zip(tails, heads, strict=True), strict=True)
    is_new = np.array(
        [
            not new.isdisjoint([(own.removesuffix(REVERSE_SUFFIX),), ends, ends[::-1]])
            for own, ends in keys
        ]
    )
    allowed = permitted(columns, classes, around.groups)
    has_no_lanes = lacks_lanes(columns, kind) & ~is_new & ~is_connector
    is_barred = ~np.asarray(allowed.any(axis=0))
    closures = warn_of_closures(columns, is_barred, has_no_lanes, bool(classes))
    columns.is_idle = unusable = is_barred | has_no_lanes
    values = link_times(columns, kind, declared, unusable)
    is_open, unit = (
        values["alpha"] != np.inf,
        declared.get("time") or time_unit(columns, declared, values["alpha"]),
    )
    columns.is_idle = ~is_open
    values["capacity"], lanes = link_capacity(columns, kind, is_open & ~is_connector)
    is_free = is_connector & (values["capacity"] == 0) & ~is_new
    values["beta"][is_free], values["vdf"][is_free] = 0, "bpr"
    values["planned"] = is_new & (values["capacity"] == 0)
    values["capacity_scale"] = capacity_scale(columns, around.run.hours if around.run else None)
    values["preload"] = columns.numbers("preload", blank=0.0)
    doubts = {role: _read_aside(columns, role, values) for role in ("toll", "length")}
    tolls = class_tolls(columns, classes)
    if (needs_length := values["vdf"] == "akcelik").any():
        reading.faults += doubts["length"]
        columns.require("length")
        columns.warn(
            needs_length & (values["length"] == 0), "the length is 0, so akcelik adds no delay"
        )
    rises = (values["vdf"] != "bpr") | ((values["beta"] > 0) & (values["power"] > 0))
    columns.refuse(
        (values["capacity"] == 0) & is_open & rises & ~is_new,
        lambda row: why_no_capacity(columns, lanes[row] == 0),
    )
    counted, doubts["count"] = counts(columns)
    values |= counted
    columns.warn(~is_open & ~unusable, "the link is closed, having no finite time")
    columns.warn(
        np.array([tail == head for tail, head in zip(tails, heads, strict=True)]),
        "the link starts and ends at one node, so no route uses it",
    )
    row, is_reverse = _directions(columns)
    links = list(zip(row.tolist(), is_reverse.tolist(), strict=True))
    link_ids = [ids[i] + REVERSE_SUFFIX * back for i, back in links]
    _refuse_repeated_ids(link_ids, row, columns)
    node_ids, tail, head = number_nodes(tails, heads)
    _warn_of_lookalikes(node_ids, table, reading)
    names = columns.texts("name") if "name" in columns else None
    lines = read_lines(
        columns, gmns.shared_lines(folder, reading) if "geometry_id" in columns else {}
    )
    columns.texts(FLIPPED)
    columns.note_use(KIND_NAMES.get(kind, "an AequilibraE project"))
    doubt_unread_columns(columns, LINKS)
    is_back = is_reverse | (np.array(columns.texts(FLIPPED))[row] == "1")
    doubt_unread_twins(columns, row[is_back], as_read.sided)
    functions = values.pop("vdf")[row]
    return Links(
        node_ids,
        tuple(link_ids),
        np.where(is_reverse, head[row], tail[row]),
        np.where(is_reverse, tail[row], head[row]),
        {name: by_row[row] for name, by_row in values.items()},
        None if names is None else tuple(names[i] for i in row),
        LinkLayout(
            as_read.table if kind == "tntp" else table,
            kind if path else "arrays",
            columns.used,
            row,
            is_reverse,
            lanes,
            unit,
        ),
        tuple(functions) if (functions != "bpr").any() else None,
        allowed[:, row],
        lines and [lines[i][:: -1 if back else 1] for i, back in links],
        table.metadata.get("crs") or declared.get("crs"),
        doubts,
        is_connector[row],
        [None if own is None else np.nan_to_num(own)[row] for own in tolls],
        closures,
        is_back,
        as_read.direction,
    )


def _declared(folder: Path | None, reading: Reading) -> dict[str, str]:
    return taplite.units(folder, reading) | {
        k: v for k, v in gmns.config(folder, reading).items() if v
    }


def _units_in_cells(columns: Columns) -> dict[str, str]:
    settings, found = columns.reading.settings, {}
    for name, role, sizes, wanted in (
        ("length", "length", METRES, settings.length_unit or ""),
        ("speed", "speed", METRES_PER_HOUR, settings.speed_unit or ""),
        ("time", "free_flow_time", SECONDS, "minute"),
    ):
        with columns.reading.aside():  # a role with two columns is a fault only if it is needed
            found[name] = without_units(columns, role, sizes, wanted)
    if found.get("length") and found.get("speed") and "free_flow_time" not in columns:
        # The table is written out again without them.
        units = {"length_unit": found["length"], "speed_unit": found["speed"]}
        columns.reading.settings = replace(settings, **units)
    return {name: unit for name, unit in found.items() if unit}


def _read_aside(columns: Columns, role: str, values: dict[str, Any]) -> list[str]:
    """Put a column in `values`, with 0 for bad cells. Its faults count once it has a weight."""
    values[role] = np.zeros(columns.table.row_count)
    with columns.reading.aside() as faults:
        values[role] = np.nan_to_num(columns.numbers(role, blank=0.0))
    return faults


def _row_ids(columns: Columns, tails: Sequence[str], heads: Sequence[str]) -> list[str]:
    """Where the two directions of a road share an id, the second is its reverse."""
    ids = columns.labels("link", required="link" in columns)
    if not any(ids):
        return [str(row + 1) for row in range(columns.table.row_count)]
    is_back = second_sides(ids, tails, heads)
    if any(is_back):
        columns.reading.notes.append(
            f"{columns.table.name}: where two opposite rows share an id, "
            f"the second is ID{REVERSE_SUFFIX}"
        )
    return [own + REVERSE_SUFFIX * back for own, back in zip(ids, is_back, strict=True)]


def _directions(columns: Columns) -> tuple[Ints, Bools]:
    """The row of each link, and whether it runs against that row."""
    two_way = ~columns.flags("directed", blank=True)
    if two_way.any():
        columns.reading.notes.append(two_way_note(columns.table, int(two_way.sum())))
    if "dir_flag" in columns:
        title, flags = (
            "dir_flag",
            zip(columns.cells("dir_flag"), columns.cells("directed"), strict=True),
        )
        columns.warn(
            np.array([flag == "0" and not directed for flag, directed in flags]),
            "dir_flag is 0 but the link is read as one-way; "
            f"{columns.choice(direction=title)} makes "
            f"it two-way, and {columns.reading.settings.ignoring(title)} confirms that it is not",
        )
    row = np.repeat(np.arange(len(two_way)), 1 + two_way)
    return row, np.diff(row, prepend=-1) == 0


def _warn_of_lookalikes(node_ids: Sequence[str], table: Table, reading: Reading) -> None:
    """A slip in typing a node's name would cut the network in two there."""
    first: dict[str, str] = {}
    for node in node_ids:
        key = " ".join(unicodedata.normalize("NFKC", node).casefold().split()).rstrip(".")
        if (other := first.setdefault(key.lstrip("0"), node)) != node:
            reading.warnings.append(
                f"{table.name}: {quote(other)} and {quote(node)} are read as different nodes"
            )
            return


def _refuse_repeated_ids(link_ids: Sequence[str], row: Ints, columns: Columns) -> None:
    first_row = row[first_places(link_ids)]
    advice = f"{columns.reading.settings.ignoring(columns.title('link'))} numbers the links by row"
    columns.refuse_rows(
        {
            row[at]: f"link id {quote(link_ids[at])} is already used at "
            f"{columns.table.where(first_row[at])}; {advice}"
            for at in np.flatnonzero(first_row < row).tolist()
            if link_ids[at]
        }
    )
