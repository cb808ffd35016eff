"""The node table: coordinates, zones, and the nodes that routes may not pass through."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from cndp_jax.formats.files import gmns, tntp
from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, open_table
from cndp_jax.formats.problem.column_doubts import doubt_unread_columns
from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.problem.model_folder import ModelFolder
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.wording import counted, listing, quote
from cndp_jax.formats.vocabulary import NODE_ROLES
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.labels import normal_label

_ZONE_ROLES = {
    "zone": ("zone_id",),
    "nodes": ("activity_nodes", "|", "centroid_node_id", "node_id"),
}


@dataclass(frozen=True, eq=False)
class Nodes:
    """Nodes are positions in Links.node_ids; those that no link touches are left out."""

    coordinates: Floats | None = None
    zones: dict[str, list[int]] = field(default_factory=dict)
    centroids: frozenset[int] = frozenset()
    blocked: frozenset[int] = frozenset()
    crs: str | None = None


def read_nodes(
    source: TableSource, links: Links | None, around: ModelFolder, reading: Reading
) -> Nodes:
    table, kind = open_table(
        source, "nodes", reading, NODE_ROLES, "node_columns", parse_tntp=tntp.parse_nodes
    )
    table = gmns.without_nan(table)
    columns = Columns(table, reading, NODE_ROLES, None if kind == "tntp" else "node_columns")
    columns.require("node")
    has_coordinates = "x" in columns or "y" in columns
    if has_coordinates or all(
        columns.position(role) is None for role in ("zone", "through", "centroid")
    ):
        columns.require("x", "y")
    ids = columns.labels("node")
    points = np.stack([columns.given_numbers(axis, signed=True) for axis in "xy"], axis=1)
    zone_ids = columns.labels("zone", required=False)
    is_centroid = np.array([cell.casefold() == "centroid" for cell in columns.cells("type")])
    is_marked = columns.flags("centroid", blank=False)
    is_end = is_centroid | (is_marked & ~is_marked.all())  # if all are, routes must pass them
    if (
        around.run
        and around.run.first_thru_node is None
        and reading.settings.first_thru_node is None
    ):
        # TAPLite's own rule: the zones that head the table are not passed.
        is_end[: np.argmax([zone in ("", "0") for zone in zone_ids])] = True
    is_centroid |= is_marked
    is_blocked = ~columns.flags("through", blank=True)
    is_blocked |= is_end & np.array([not cell for cell in columns.cells("through")])
    first_row: dict[str, int] = {}
    columns.refuse(
        np.array([bool(node) and first_row.setdefault(node, i) != i for i, node in enumerate(ids)]),
        lambda row: f"node {quote(ids[row])} is already at {table.where(first_row[ids[row]])}",
    )
    columns.note_use(KIND_NAMES[kind])
    doubt_unread_columns(columns)
    if links is None:
        return Nodes()
    row_of = {i: first_row[node] for i, node in enumerate(links.node_ids) if node in first_row}
    if absent := [node for node in links.node_ids if node not in first_row]:
        reading.warnings.append(
            f"{table.name}: lacks {counted(len(absent), 'node')} of the network: {listing(absent)}"
        )
    coordinates = np.full((len(links.node_ids), 2), np.nan)
    coordinates[list(row_of)] = points[list(row_of.values())]
    coordinates[np.isnan(coordinates).any(axis=1)] = np.nan
    zones: dict[str, list[int]] = {zone: [] for zone in zone_ids if zone}
    for node, row in row_of.items():
        if zone_ids[row]:
            zones[zone_ids[row]].append(node)
    return Nodes(
        None if np.isnan(coordinates).all() else coordinates,
        zones,
        frozenset(node for node, row in row_of.items() if is_centroid[row]),
        frozenset(node for node, row in row_of.items() if is_blocked[row]),
        table.metadata.get("crs"),
    )


def with_listed_zones(nodes: Nodes, links: Links, around: ModelFolder, reading: Reading) -> Nodes:
    """Path4GMNS's zone.csv lists each zone's nodes. In GMNS's own, zones are only shapes."""
    columns = gmns.side_table(around.gmns_folder, "zone.csv", _ZONE_ROLES, reading)
    if columns is None or "nodes" not in columns:
        return nodes
    columns.require("zone")
    zones, lacking = dict(nodes.zones), dict[int, str]()
    for row, (zone, cell) in enumerate(
        zip(columns.labels("zone"), columns.cells("nodes"), strict=True)
    ):
        if listed := [normal_label(node) for node in re.split(r"[;,|\s]+", cell) if node]:
            zones[zone] = [
                links.node_position[node] for node in listed if node in links.node_position
            ]
            if absent := [node for node in listed if node not in links.node_position]:
                lacking[row] = absent[0]
    if lacking:
        is_lacking = np.isin(np.arange(columns.table.row_count), list(lacking))
        columns.warn(is_lacking, f"no link touches node {quote(lacking[min(lacking)])}")
    columns.note_use("a table")
    return replace(nodes, zones=zones)


def through_nodes(
    links: Links, nodes: Nodes, trip_ends: Iterable[int], around: ModelFolder, reading: Reading
) -> Bools:
    """False for the nodes that a route may start or end at but never pass."""
    settings = reading.settings
    through = np.ones(len(links.node_ids), dtype=bool)
    if settings.no_through == "none":
        return through
    through[list(nodes.blocked)] = False
    on_road = np.zeros_like(through)
    on_road[links.tail[~links.is_connector]] = on_road[links.head[~links.is_connector]] = True
    if settings.no_through is None and on_road.any():  # a zone that has nothing but connectors
        zones = np.array(
            [*trip_ends, *(own[0] for own in nodes.zones.values() if len(own) == 1)], int
        )
        through[zones[~on_road[zones]]] = False
    first: float | None = settings.first_thru_node
    if first is None and around.run:
        first = around.run.first_thru_node
    if first is None:
        first = tntp.tag_number(links.layout.table, "FIRST THRU NODE", reading)
    if first is not None and first > 1:
        through &= [not (node.isdecimal() and float(node) < first) for node in links.node_ids]
    if settings.no_through == "zones":
        through[list(trip_ends)] = False
    elif settings.no_through:
        listed = [normal_label(node) for node in settings.no_through]
        if unknown := [node for node in listed if node not in links.node_position]:
            reading.faults.append(f"no_through names nodes that no link has: {listing(unknown)}")
        through[[links.node_position[node] for node in set(listed) - set(unknown)]] = False
    if blocked := int((~through).sum()):
        reading.notes.append(f"routes may start or end at {counted(blocked, 'node')}, but not pass")
    return through
