"""Whether every trip has a route."""

from collections.abc import Sequence

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Bools, Ints, describe_faults
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Demand, Problem


def check_reachable(problem: Problem) -> None:
    """Raise InputError, with the pairs and their volume, if some trips have no route."""
    if faults := unreachable_faults(problem.network, problem.scenarios, problem.name):
        raise InputError(*faults)


def unreachable_faults(network: Network, scenarios: Sequence[Demand], where: str) -> list[str]:
    faults = []
    for demand in scenarios:
        scenario = f", scenario {demand.name}" if len(scenarios) > 1 else ""
        faults += _scenario_faults(network, demand, where + scenario)
    return faults


def _scenario_faults(network: Network, demand: Demand, where: str) -> list[str]:
    pairs = np.flatnonzero(demand.volume > 0)
    pairs = pairs[~_has_route(network, demand.origin[pairs], demand.destination[pairs])]
    if not len(pairs):
        return []
    pairs = pairs[np.argsort(-demand.volume[pairs], kind="stable")]
    limits = []
    if not network.is_open.all():
        limits.append("routes cannot use closed links")
    if not network.through.all():
        limits.append("routes cannot pass through zones")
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
                f"for {demand.volume[pairs[i]]:,.6g} trips"
            ),
        ),
    ]


def _has_route(network: Network, origin: Ints, destination: Ints) -> Bools:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, connected_components

    # Routes leave a node that cannot be passed from a copy of it, which no link enters.
    size = 2 * network.node_count
    departure = np.arange(network.node_count) + network.node_count * ~network.through
    tail, head = departure[network.tail[network.is_open]], network.head[network.is_open]
    ends = tail.astype(np.int32), head.astype(np.int32)
    graph = csr_array((np.ones(len(tail)), ends), shape=(size, size))

    def reached(along: csr_array, start: int) -> Bools:
        is_reached = np.zeros(size, dtype=bool)
        is_reached[breadth_first_order(along, start, return_predecessors=False)] = True
        return is_reached

    # Two searches settle nearly all pairs: those with a route by way of the largest component.
    _, component = connected_components(graph, connection="strong")
    hub = int(np.argmax(component == np.bincount(component).argmax()))
    start = departure[origin]
    has_route = reached(graph.T.tocsr(), hub)[start] & reached(graph, hub)[destination]
    doubtful = np.flatnonzero(~has_route)
    doubtful = doubtful[np.argsort(start[doubtful])]
    nodes, firsts = np.unique(start[doubtful], return_index=True)
    for node, pairs in zip(nodes, np.split(doubtful, firsts)[1:], strict=True):
        has_route[pairs] = reached(graph, node)[destination[pairs]]
    return has_route
