"""Plan the elimination that `shortest.py` runs.

Origins and destinations get nodes of their own, which are never removed.
"""

from typing import Any

import numpy as np

from cndp_jax.equilibrium.backends.shortest import BLOCK, Elimination, EliminationRouting
from cndp_jax.equilibrium.paths.contraction import Arcs, contract
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.model.arrays import Ints

DENSE_ENTRIES_A_DETOUR = 8  # what one detour costs, against one entry of the dense core
MOST_DETOURS_A_NODE = 10_000
IMPASSABLE = 0  # an arc that is never improved; padding points at it


def plan_routing(graph: RoadGraph, by_pair: bool) -> EliminationRouting:
    """Only if it is asked `by_pair` can it give each pair's own cost."""
    origins, row = np.unique(graph.origins, return_inverse=True)
    destinations, column = np.unique(graph.destination, return_inverse=True)
    fleet, row = graph.fleet[graph.origin], row[graph.origin]
    trips = np.zeros((len(graph.demand), len(graph.fleets.tariff), len(origins), len(destinations)))
    trips[:, fleet, row, column] = graph.demand
    plan = plan_elimination(graph, origins, destinations)
    pair = ((fleet * len(plan.entry) + row) * plan.direct.shape[1] + column).astype(np.int32)
    parts: Any = trips, graph.surcharge_or_ban, graph.fleets.toll_weight, pair if by_pair else None
    return EliminationRouting(plan, *parts)


def plan_elimination(graph: RoadGraph, origins: Ints, destinations: Ints) -> Elimination:
    inner = graph.node_count
    nodes = inner + len(origins) + len(destinations)
    sources, sinks = np.split(np.arange(inner, nodes), [len(origins)])
    free, impassable = graph.link_count, graph.link_count + 1
    keys = np.concatenate(
        [
            (graph.arcs.tail * nodes + graph.arcs.head)[graph.arc],
            sources * nodes + origins,
            destinations * nodes + sinks,
        ]
    )
    arc_link = np.concatenate([[impassable], graph.links, np.full(nodes - inner, free)])
    arc_count = len(arc_link)

    # Parallel links come first: each is a detour of its first twin, joined to a free arc.
    given = np.arange(1, arc_count)
    keys, first, twin = np.unique(keys, return_index=True, return_inverse=True)
    arcs: Ints = given[first]
    rounds = [np.stack([arcs[twin], given, np.full_like(given, given[-1])])[:, arcs[twin] != given]]

    def most_detours(core: int, _: int) -> float:
        pivot_entries = (core + len(origins)) * (core + len(destinations))
        return min(pivot_entries // DENSE_ENTRIES_A_DETOUR, MOST_DETOURS_A_NODE)

    removals, (arcs, tail, head), remains, arc_count = contract(
        Arcs(arcs, *np.divmod(keys, nodes)), arc_count, np.arange(nodes) < inner, most_detours
    )
    rounds += [each.detours for each in removals]
    core = remains.sum()
    middle = max(_whole_blocks(core), BLOCK)
    position = np.cumsum(remains) - 1
    position[sources], position[sinks] = (middle + np.arange(len(e)) for e in (sources, sinks))
    matrix = np.full((middle + _whole_blocks(len(sources)), middle + len(sinks)), IMPASSABLE)
    matrix[position[tail], position[head]] = arcs
    (within, leave), (enter, direct) = (np.hsplit(r, [middle]) for r in np.vsplit(matrix, [middle]))
    arc_link = np.concatenate([arc_link, np.full(arc_count - len(arc_link), impassable)])
    tables = arc_link, _batches(rounds), enter, within, leave, direct
    parts: Any = (table.astype(np.int32) for table in tables)
    return Elimination(*parts)


def _whole_blocks(count: int) -> int:
    return -(-count // BLOCK) * BLOCK


def _batches(rounds: list[Ints]) -> Ints:
    """Cut the rounds into batches of one size; a batch never spans two rounds."""
    size = max(8, sum(detours.shape[1] for detours in rounds) // (4 * len(rounds)))
    padded = [np.pad(detours, ((0, 0), (0, -detours.shape[1] % size))) for detours in rounds]
    return np.concatenate(padded, axis=1).reshape(3, -1, size).transpose(1, 0, 2)
