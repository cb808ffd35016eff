"""Whether every trip has a route."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cndp_jax.model.arrays import Bools, Ints, describe_faults
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.demand import Demand
from cndp_jax.model.network import Network

REMEDY = (
    'to leave such trips out, put unreachable = "skip" under [network] in the problem file, '
    "or beside --links add --set unreachable=skip"
)


class Routable(NamedTuple):
    scenarios: tuple[Demand, ...]
    faults: list[str]
    warnings: list[str]


def routable(
    network: Network,
    scenarios: Sequence[Demand],
    classes: Sequence[VehicleClass],
    where: str,
    skip: bool,
) -> Routable:
    """Trips with no route are faults; with `skip` they are left out, and counted."""
    kept, faults, warnings = [], [], []
    for demand in scenarios:
        place = where + (f", scenario {demand.name}" if len(scenarios) > 1 else "")
        is_lost = demand.volume > 0
        for number, banned in enumerate([each.banned for each in classes] or [np.zeros(0, int)]):
            own = is_lost & (demand.vehicle == number)
            banned = np.append(banned, demand.closed)
            if (turn_bans := network.wiring.turn_bans) is not None:
                banned = np.append(banned, np.flatnonzero(turn_bans[number]))
            is_lost[own] = ~_has_route(network, banned, demand.origin[own], demand.destination[own])
        if is_lost.any():
            summary, *pairs = _describe(network, demand, classes, np.flatnonzero(is_lost), place)
            if not skip:
                faults += [f"{summary}; {REMEDY}", *pairs]
            elif not demand.volume[~is_lost].any():
                faults += [f"{summary}; that is all of them", *pairs]
            else:
                warnings += [f"{summary}; they are left out", *pairs]
                demand = replace(
                    demand,
                    origin=demand.origin[~is_lost],
                    destination=demand.destination[~is_lost],
                    volume=demand.volume[~is_lost],
                    vehicle=np.broadcast_to(demand.vehicle, is_lost.shape)[~is_lost],
                    unreachable=demand.unreachable + float(demand.volume[is_lost].sum()),
                )
        kept.append(demand)
    return Routable(tuple(kept), faults, warnings)


def _describe(
    network: Network, demand: Demand, classes: Sequence[VehicleClass], pairs: Ints, where: str
) -> list[str]:
    pairs = pairs[np.argsort(-demand.volume[pairs], kind="stable")]
    limits = []
    if not network.is_open.all():
        limits.append("routes cannot use closed links")
    if len(demand.closed):
        limits.append(f"scenario {demand.name} closes links")
    if network.planned.any():
        limits.append("every trip needs a route without the new links")
    if not network.through.all():
        limits.append("routes cannot pass through zones")
    if any(len(each.banned) for each in classes):
        limits.append("a class keeps to the links that allow its use")
    if network.turns is not None and np.isinf(network.turns.by_class).any():
        limits.append("some turns are banned")
    kinds = [f" of class {each.name}" for each in classes] or [""]
    vehicle = np.broadcast_to(demand.vehicle, demand.volume.shape)
    summary = (
        f"{where}: {demand.volume[pairs].sum():,.6g} trips in {len(pairs):,} unreachable "
        f"pair{'s' * (len(pairs) > 1)} have no route"
    )
    return [
        "; ".join([summary, *limits]),
        *describe_faults(
            np.ones(len(pairs), dtype=bool),
            lambda i: (
                f"{where}: no route from {network.node_ids[demand.origin[pairs[i]]]} to "
                f"{network.node_ids[demand.destination[pairs[i]]]}, "
                f"for {demand.volume[pairs[i]]:,.6g} trips{kinds[vehicle[pairs[i]]]}"
            ),
        ),
    ]


def _has_route(network: Network, banned: Ints, origin: Ints, destination: Ints) -> Bools:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, connected_components

    wiring = network.wiring
    usable = wiring.by_edge(network.is_usable(), True)
    usable[banned] = False
    size, tail, head = wiring.node_count, wiring.tail[usable], wiring.head[usable]
    ends = tail.astype(np.int32), head.astype(np.int32)
    graph = csr_array((np.ones(len(tail)), ends), shape=(size, size))

    def reached(along: csr_array, start: int) -> Bools:
        is_reached = np.zeros(size, dtype=bool)
        is_reached[breadth_first_order(along, start, return_predecessors=False)] = True
        return is_reached

    # Two searches settle nearly all pairs: those with a route by way of the largest component.
    _, component = connected_components(graph, connection="strong")
    hub = int(np.argmax(component == np.bincount(component).argmax()))
    start, destination = wiring.departure[origin], wiring.arrival[destination]
    has_route = reached(graph.T.tocsr(), hub)[start] & reached(graph, hub)[destination]
    doubtful = np.flatnonzero(~has_route)
    doubtful = doubtful[np.argsort(start[doubtful])]
    nodes, firsts = np.unique(start[doubtful], return_index=True)
    for node, pairs in zip(nodes, np.split(doubtful, firsts)[1:], strict=True):
        has_route[pairs] = reached(graph, node)[destination[pairs]]
    return has_route
