"""A link table of any format to directed links."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cndp_jax.formats.files import gmns, tntp
from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, as_path, open_table
from cndp_jax.formats.problem.link_times import link_capacity, link_times
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.headers import Roles
from cndp_jax.formats.tables.table import Columns, Table
from cndp_jax.formats.tables.wording import quote
from cndp_jax.formats.vocabulary import GMNS_LINK_ROLES, LINK_ROLES
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.build import number_nodes

REVERSE_SUFFIX = ":reverse"
_TNTP_ROLES: Roles = {
    role: LINK_ROLES[role]
    for role in ("from", "to", "capacity", "length", "free_flow_time", "b", "power", "toll")
} | {"lanes": ("lanes",)}


@dataclass(frozen=True, eq=False)
class LinkLayout:
    """The table that the links came from, kept so that it can be written again with new values."""

    table: Table
    kind: str  # "tntp", "csv", "gmns" or "arrays"
    positions: dict[str, int]  # of the columns that were read, by role
    row: Ints  # [links]; a two-way row gives two links
    is_reverse: Bools  # [links]
    lanes: Floats  # [rows], what the capacity column was multiplied by


@dataclass(frozen=True, eq=False)
class Links:
    """Not yet a Network: bad values are NaN, so that the other files can still be checked."""

    node_ids: tuple[str, ...]
    link_ids: tuple[str, ...]
    tail: Ints
    head: Ints
    values: dict[str, Floats]  # Network's alpha, beta, capacity, power, length and toll
    names: tuple[str, ...] | None
    layout: LinkLayout

    @cached_property
    def node_position(self) -> dict[str, int]:
        return {node: position for position, node in enumerate(self.node_ids)}


def read_links(source: TableSource, reading: Reading) -> Links:
    path = as_path(source)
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
        columns = Columns(table, reading, _TNTP_ROLES)
    elif gmns.is_link_table(table, path):
        kind = "gmns"
        columns = Columns(table, reading, GMNS_LINK_ROLES, "link_columns")
    else:
        columns = Columns(table, reading, LINK_ROLES, "link_columns")
    columns.require("from", "to")
    tails, heads = columns.labels("from"), columns.labels("to")
    unusable = gmns.closed_to_cars(columns) if kind == "gmns" else np.zeros(len(tails), bool)
    values = link_times(
        columns, kind, gmns.units(path, reading) if kind == "gmns" else {}, unusable
    )
    is_open = values["alpha"] != np.inf
    values["capacity"], lanes = link_capacity(columns, kind, is_open)
    values["toll"] = columns.numbers("toll", blank=0.0)
    columns.refuse(
        (values["capacity"] == 0) & is_open & (values["beta"] > 0) & (values["power"] > 0),
        lambda _: "capacity is 0, so the travel time is undefined; a time of inf closes a link",
    )
    columns.warn(~is_open & ~unusable, "the link is closed, having no finite time")
    columns.warn(
        np.array([tail == head for tail, head in zip(tails, heads, strict=True)]),
        "the link starts and ends at one node, so no route uses it",
    )
    row, is_reverse = _directions(columns)
    ids = _row_ids(columns)
    link_ids = [
        ids[i] + REVERSE_SUFFIX * int(back) for i, back in zip(row, is_reverse, strict=True)
    ]
    _refuse_repeated_ids(link_ids, row, columns)
    node_ids, tail, head = number_nodes(tails, heads)
    _warn_of_lookalikes(node_ids, table, reading)
    names = columns.cells("name") if "name" in columns else None
    columns.note_use(KIND_NAMES[kind])
    return Links(
        node_ids,
        tuple(link_ids),
        np.where(is_reverse, head[row], tail[row]),
        np.where(is_reverse, tail[row], head[row]),
        {name: by_row[row] for name, by_row in values.items()},
        None if names is None else tuple(names[i] for i in row),
        LinkLayout(table, kind if path else "arrays", columns.used, row, is_reverse, lanes),
    )


def _row_ids(columns: Columns) -> list[str]:
    ids = columns.labels("link", required="link" in columns)
    if any(ids):
        return ids
    return [str(row + 1) for row in range(columns.table.row_count)]


def _directions(columns: Columns) -> tuple[Ints, Bools]:
    """The row of each link, and whether it runs against that row."""
    two_way = ~columns.flags("directed", blank=True)
    if two_way.any():
        columns.reading.notes.append(
            f"{columns.table.name}: each two-way row ({two_way.sum():,} in all) gives the links "
            f"ID and ID{REVERSE_SUFFIX}, which have its full capacity and are widened separately"
        )
    if "dir_flag" in columns:
        flags = zip(columns.cells("dir_flag"), columns.cells("directed"), strict=True)
        columns.warn(
            np.array([flag == "0" and not directed for flag, directed in flags]),
            "dir_flag is 0 but the link is read as one-way; directed = false makes it two-way",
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
