"""A link table of any format to directed links."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cndp_jax.formats.files import gmns, tntp
from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, as_path, open_table
from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.problem.column_doubts import LINKS, doubt_unread_columns
from cndp_jax.formats.problem.link_delays import capacity_scale
from cndp_jax.formats.problem.link_shapes import read_lines
from cndp_jax.formats.problem.link_times import link_capacity, link_times, time_unit
from cndp_jax.formats.problem.link_uses import permitted
from cndp_jax.formats.problem.model_folder import ModelFolder
from cndp_jax.formats.problem.sides import (
    DIRECTION_ROLES,
    FLIPPED,
    REVERSE_SUFFIX,
    split_sides,
    two_way_note,
    without_side,
)
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.headers import Roles
from cndp_jax.formats.tables.table import Columns, Table
from cndp_jax.formats.tables.wording import quote
from cndp_jax.formats.vocabulary import GMNS_LINK_ROLES, LINK_ROLES
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.build import number_nodes

_PROJECT_UNITS = {"length": "m", "speed": "km/h"}  # AequilibraE's
_TNTP_ROLES: Roles = {
    role: LINK_ROLES[role]
    for role in ("from", "to", "capacity", "length", "free_flow_time", "b", "power", "toll")
} | {"lanes": ("lanes",)}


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
    doubts: dict[str, list[str]]  # the faults of toll and length, should they play a part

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
    columns, kind = _columns(source, around, reading)
    table, folder = columns.table, path.parent if path and kind == "gmns" else None
    tails, heads = columns.labels("from"), columns.labels("to")
    allowed = permitted(columns, classes, around.groups)
    ids = _row_ids(columns)
    keys = zip(ids, zip(tails, heads, strict=True), strict=True)
    is_new = np.array(
        [
            not new.isdisjoint([(own.removesuffix(REVERSE_SUFFIX),), ends, ends[::-1]])
            for own, ends in keys
        ]
    )
    unusable = ~allowed.any(axis=0) | (_has_no_lanes(columns, kind) & ~is_new)
    who = "any class" if classes else "cars"
    columns.warn(unusable, f"the link is closed, having no lanes or no allowed use by {who}")
    declared = _PROJECT_UNITS if around.is_project else gmns.config(folder, reading)
    values = link_times(columns, kind, declared, unusable)
    is_open, unit = values["alpha"] != np.inf, time_unit(columns, declared, values["alpha"])
    values["capacity"], lanes = link_capacity(columns, kind, is_open)
    values["planned"] = is_new & (values["capacity"] == 0)
    values["capacity_scale"] = capacity_scale(columns, around.run.hours if around.run else None)
    values["preload"] = columns.numbers("preload", blank=0.0)
    doubts = {role: _read_aside(columns, role, values) for role in ("toll", "length")}
    if (needs_length := values["vdf"] == "akcelik").any():
        reading.faults += doubts["length"]
        columns.require("length")
        columns.warn(
            needs_length & (values["length"] == 0), "the length is 0, so akcelik adds no delay"
        )
    rises = (values["vdf"] != "bpr") | ((values["beta"] > 0) & (values["power"] > 0))
    columns.refuse(
        (values["capacity"] == 0) & is_open & rises & ~is_new,
        lambda _: (
            "capacity is 0, so the travel time is undefined; a time of inf closes a link. To plan "
            "one, add it after `cndp init`, and give it new = true among the candidates"
        ),
    )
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
    functions = values.pop("vdf")[row]
    return Links(
        node_ids,
        tuple(link_ids),
        np.where(is_reverse, head[row], tail[row]),
        np.where(is_reverse, tail[row], head[row]),
        {name: by_row[row] for name, by_row in values.items()},
        None if names is None else tuple(names[i] for i in row),
        LinkLayout(table, kind if path else "arrays", columns.used, row, is_reverse, lanes, unit),
        tuple(functions) if (functions != "bpr").any() else None,
        allowed[:, row],
        lines and [lines[i][:: -1 if back else 1] for i, back in links],
        table.metadata.get("crs") or declared.get("crs"),
        doubts,
    )


def _columns(source: TableSource, around: ModelFolder, reading: Reading) -> tuple[Columns, str]:
    table, kind = open_table(
        source,
        "links",
        reading,
        LINK_ROLES,
        "link_columns",
        parse_tntp=lambda text, name: tntp.parse_network(text, name, reading),
    )
    if kind == "tntp":
        if reading.settings.link_columns:
            reading.faults.append(f"{table.name}: TNTP columns are fixed; remove link_columns")
        return Columns(table, reading, _TNTP_ROLES), kind
    roles, kind = LINK_ROLES, "aequilibrae" if around.is_project else kind
    if gmns.is_link_table(table, as_path(source)):
        table, roles = gmns.without_nan(table), GMNS_LINK_ROLES
        kind = "gmns" if kind != "gis" else kind
    layout = {role: roles[role] for role in ("link", "from", "to", *DIRECTION_ROLES)}
    roads = Columns(table, reading, layout, "link_columns", only=set(layout))
    roads.require("from", "to")
    roles = {**roles, FLIPPED: (FLIPPED,)}
    if (sides := split_sides(roads)) is None:
        return Columns(table, reading, roles, "link_columns"), kind
    kept = set(roles) - DIRECTION_ROLES
    return Columns(sides, reading, roles, "link_columns", only=kept, rename=without_side), kind


def _has_no_lanes(columns: Columns, kind: str) -> Bools:
    per_lane = columns.reading.settings.capacity_per_lane
    if kind != "gmns" or per_lane is False or "total_capacity" in columns:
        return np.zeros(columns.table.row_count, bool)
    return columns.parse(columns.cells("lanes"))[0] == 0


def _read_aside(columns: Columns, role: str, values: dict[str, Any]) -> list[str]:
    """Put a column in `values`, with 0 for bad cells. Its faults count once it has a weight."""
    values[role] = np.zeros(columns.table.row_count)
    with columns.reading.aside() as faults:
        values[role] = np.nan_to_num(columns.numbers(role, blank=0.0))
    return faults


def _row_ids(columns: Columns) -> list[str]:
    ids = columns.labels("link", required="link" in columns)
    if any(ids):
        return ids
    return [str(row + 1) for row in range(columns.table.row_count)]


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
    first_row: dict[str, int] = {}
    repeats = {}
    for link_id, its_row in zip(link_ids, row.tolist(), strict=True):
        if link_id and first_row.setdefault(link_id, its_row) != its_row:
            repeats[its_row] = link_id
    columns.refuse(
        np.isin(np.arange(columns.table.row_count), list(repeats)),
        lambda i: (
            f"link id {quote(repeats[i])} is already used at "
            f"{columns.table.where(first_row[repeats[i]])}"
        ),
    )
