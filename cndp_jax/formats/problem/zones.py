"""Trips between zones to trips between nodes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.trips import Trips
from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.problem.nodes import Nodes
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.packed import BATCH
from cndp_jax.formats.tables.wording import counted, listing, quote
from cndp_jax.model.arrays import Bools, Floats, Ints, describe_faults
from cndp_jax.model.labels import label_order
from cndp_jax.model.reachability import REMEDY

FROM_ZERO = (
    "the ids run from 0, so they may be positions among the zones in rising order; "
    'demand_ids = "positions" reads them so'
)


class TripsLayout(NamedTuple):
    """How a file gave one class's trips in a scenario, so that others can be written to suit."""

    zone_of: Mapping[int, str]  # by node, the id that stands for it there
    intrazonal: Mapping[str, float]  # by that id, as the file has them
    scale: float = 1.0  # by which the problem multiplies any file's


class NodeTrips(NamedTuple):
    """The trips that use the network, each pair once."""

    origin: Ints
    destination: Ints
    volume: Floats
    unlinked: float  # the volume left out, from or to zones that no link touches
    ends: list[int]  # the nodes of all zones that have trips, those left out too
    layout: TripsLayout


def node_trips(trips: Trips, links: Links, nodes: Nodes, reading: Reading) -> NodeTrips:
    listed = sorted(nodes.zones or links.node_ids, key=label_order)
    positions = {str(at): zone for at, zone in enumerate(listed)}
    remedy, written = REMEDY, trips.zone_ids
    if reading.settings.demand_ids == "positions":
        trips = replace(trips, zone_ids=[positions.get(z, f"position {z}") for z in trips.zone_ids])
    elif "0" in trips.zone_ids and "0" not in listed and set(trips.zone_ids) <= set(positions):
        remedy = FROM_ZERO
    is_intrazonal = (trips.origin == trips.destination) & (trips.volume > 0)
    if is_intrazonal.any():
        reading.warnings.append(
            f"{trips.name}: {trips.volume[is_intrazonal].sum():,.6g} intrazonal trips of "
            f"{np.nansum(trips.volume):,.10g} are left out, since they use no link"
        )
    is_used = (trips.volume > 0) & ~is_intrazonal
    has_trips = np.zeros(len(trips.zone_ids), bool)
    has_trips[trips.origin[is_used]] = has_trips[trips.destination[is_used]] = True
    zones: Any = np.flatnonzero(has_trips)
    in_use = {trips.zone_ids[zone] for zone in zones} - {""}
    by_zone = _ids_are_zones(in_use, trips.name, links, nodes, reading)
    members = [
        _zone_nodes(zone, links, nodes) if by_zone else _same_node(zone, links)
        for zone in trips.zone_ids
    ]
    size = np.array([len(its_nodes) for its_nodes in members], dtype=np.int64)

    def first_use(zone: int) -> int:
        return int(np.argmax(is_used & ((trips.origin == zone) | (trips.destination == zone))))

    unknown = "is the zone_id of no node that has a link" if by_zone else "is no node of any link"
    is_unlinked = (size[zones] == 0) & np.array([trips.zone_ids[z] != "" for z in zones], bool)
    is_linked = (size > 0)[trips.origin] & (size > 0)[trips.destination]
    unlinked = float(trips.volume[is_used & ~is_linked].sum())
    if is_unlinked.any() and reading.settings.unreachable == "skip":
        names = [trips.zone_ids[zone] for zone in zones[is_unlinked]]
        reading.warnings.append(
            f"{trips.name}: {unlinked:,.6g} trips are left out, since no link touches "
            f"{counted(len(names), 'zone')}: {listing(names)}"
            + f"; but {FROM_ZERO}"
            * (remedy == FROM_ZERO)
        )
    elif faults := describe_faults(
        is_unlinked,
        lambda i: (
            f"{trips.where(first_use(zones[i]))}: "
            f"zone {quote(trips.zone_ids[zones[i]])} has trips, but {unknown}; {remedy}"
        ),
    ):
        raise InputError(*faults)
    if spread := [trips.zone_ids[zone] for zone in zones[size[zones] > 1]]:
        reading.warnings.append(
            f"{trips.name}: trips are shared equally among the nodes of "
            f"{counted(len(spread), 'zone')} with no single centroid: {listing(spread)}"
        )

    node_count = len(links.node_ids)
    pairs, volume = _summed(*_shared_out(trips, is_used & is_linked, members, node_count))
    in_zones = [node for zone in zones for node in members[zone]]
    within = np.bincount(trips.origin[is_intrazonal], trips.volume[is_intrazonal])
    layout = TripsLayout(
        {node: written[zone] for zone in zones for node in members[zone]},
        {written[zone]: float(within[zone]) for zone in np.flatnonzero(within).tolist()},
    )
    return NodeTrips(*np.divmod(pairs, node_count), volume, unlinked, in_zones, layout)


def _shared_out(
    trips: Trips, is_used: Bools, members: list[list[int]], node_count: int
) -> tuple[Ints, Floats]:
    """Origin x nodes + destination, and the trips. A batch at a time, which spares memory."""
    size = np.array([len(its_nodes) for its_nodes in members], dtype=np.int64)
    flat = np.array([node for its_nodes in members for node in its_nodes], dtype=np.int64)
    count = int((size[trips.origin] * size[trips.destination]).sum(where=is_used))
    limits.check_limit(trips.name, count, limits.DEMAND_ENTRIES, "pairs of nodes")
    start, pair, volume, done = (
        np.cumsum(size) - size,
        np.empty(count, np.int64),
        np.empty(count),
        0,
    )
    for first in range(0, len(is_used), BATCH):
        entries = first + np.flatnonzero(is_used[first : first + BATCH])
        origin, destination = trips.origin[entries], trips.destination[entries]
        shares = size[origin] * size[destination]
        entry = np.repeat(np.arange(len(entries)), shares)
        within = np.arange(len(entry)) - (np.cumsum(shares) - shares)[entry]
        origin_member, destination_member = np.divmod(within, size[destination[entry]])
        own, done = slice(done, done + len(entry)), done + len(entry)
        pair[own] = flat[start[origin[entry]] + origin_member] * node_count
        pair[own] += flat[start[destination[entry]] + destination_member]
        volume[own] = (trips.volume[entries] / shares)[entry]
    return pair, volume


def _summed(pair: Ints, volume: Floats) -> tuple[Ints, Floats]:
    """Sorted pairs make the result independent of the order and format of the file."""
    volume[:] = volume[np.argsort(pair, kind="stable")]
    pair.sort()
    is_first = np.ones(len(pair), bool)
    is_first[1:] = pair[1:] != pair[:-1]
    if is_first.all():
        return pair, volume
    return pair[is_first], np.bincount(np.cumsum(is_first) - 1, volume).astype(float)


def _same_node(zone: str, links: Links) -> list[int]:
    return [links.node_position[zone]] if zone in links.node_position else []


def _zone_nodes(zone: str, links: Links, nodes: Nodes) -> list[int]:
    """The zone's centroids, else its node of the same id, else all its nodes."""
    members = nodes.zones.get(zone, [])
    centroids = [node for node in members if node in nodes.centroids]
    return centroids or [node for node in _same_node(zone, links) if node in members] or members


def _ids_are_zones(ids: set[str], name: str, links: Links, nodes: Nodes, reading: Reading) -> bool:
    if reading.settings.demand_ids or not nodes.zones:
        return reading.settings.demand_ids == "zones" or bool(
            nodes.zones and reading.settings.demand_ids == "positions"
        )
    not_zones = sorted(ids - set(nodes.zones))
    # Some networks number their centroids as zones, and use zone_id for where a node lies.
    agreeing = sum(links.node_position.get(zone) in nodes.zones.get(zone, ()) for zone in ids)
    if not_zones and ids <= set(links.node_ids) and agreeing >= 0.9 * len(ids):
        reading.warnings.append(
            f"{name}: origins and destinations are read as node ids, since all are nodes and "
            f"{len(not_zones):,} are the zone_id of none ({listing(not_zones, 3)}); "
            'demand_ids = "nodes" confirms this'
        )
        return False
    if not_zones and ids <= set(links.node_ids):
        reading.faults.append(f'{name}: if it holds node ids, not zones, set demand_ids = "nodes"')
    reading.notes.append(f"{name}: zones are mapped to nodes through the node table")
    return True
