"""Plan the elimination that `device/shortest.py` runs.

As in a customisable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016), the order ignores
the link costs. Each round removes cheap nodes that are not neighbours and joins each one's incoming
arcs to its outgoing ones. Origins and destinations get nodes of their own, which are never removed.
"""

from typing import Any

import numpy as np

from cndp_jax.equilibrium.device.shortest import BLOCK, Routing
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.paths import scramble
from cndp_jax.model.arrays import Bools, Ints

DENSE_ENTRIES_A_DETOUR = 8  # what one detour costs, against one entry of the dense core
MOST_DETOURS_A_NODE = 10_000
IMPASSABLE = 0  # an arc that is never improved; padding points at it


def plan_elimination(graph: RoadGraph, destinations: Ints) -> Routing:
    inner, origins = graph.node_count, graph.origins
    nodes = inner + len(origins) + len(destinations)
    sources, sinks = np.split(np.arange(inner, nodes), [len(origins)])
    free, impassable = graph.link_count, graph.link_count + 1
    keys = np.concatenate(
        [graph.tail * nodes + graph.head, sources * nodes + origins, destinations * nodes + sinks]
    )
    arc_link = np.concatenate([[impassable], graph.links, np.full(nodes - inner, free)])
    arc_count = len(arc_link)

    # Parallel links come first: each is a detour of its first twin, joined to a free arc.
    given = np.arange(1, arc_count)
    keys, first, twin = np.unique(keys, return_index=True, return_inverse=True)
    arcs = given[first]
    rounds = [np.stack([arcs[twin], given, np.full_like(given, given[-1])])[:, arcs[twin] != given]]

    remains = np.arange(nodes) < inner
    while True:
        tail, head = np.divmod(keys, nodes)
        core = remains.sum()
        pivot_entries = (core + len(origins)) * (core + len(destinations))
        limit = min(pivot_entries // DENSE_ENTRIES_A_DETOUR, MOST_DETOURS_A_NODE)
        removed = _independent_nodes(tail, head, remains, limit)
        if not removed.any():
            break
        remains &= ~removed
        into, out_of = _arc_pairs(tail, head, removed)
        kept = ~(removed[tail] | removed[head])
        joined = np.concatenate([keys[kept], tail[into] * nodes + head[out_of]])
        keys, place = np.unique(joined, return_inverse=True)
        following = np.full(len(keys), -1)
        following[place[: kept.sum()]] = arcs[kept]
        new = np.flatnonzero(following < 0)
        following[new] = arc_count + np.arange(len(new))
        arc_count += len(new)
        rounds.append(np.stack([following[place[kept.sum() :]], arcs[into], arcs[out_of]]))
        arcs = following

    middle = max(_whole_blocks(core), BLOCK)
    position = np.cumsum(remains) - 1
    position[sources], position[sinks] = (middle + np.arange(len(e)) for e in (sources, sinks))
    matrix = np.full((middle + _whole_blocks(len(sources)), middle + len(sinks)), IMPASSABLE)
    matrix[position[tail], position[head]] = arcs
    (within, leave), (enter, direct) = (np.hsplit(r, [middle]) for r in np.vsplit(matrix, [middle]))
    arc_link = np.concatenate([arc_link, np.full(arc_count - len(arc_link), impassable)])
    tables = arc_link, _batches(rounds), enter, within, leave, direct
    parts: Any = (table.astype(np.uint32) for table in tables)
    return Routing(*parts)


def _whole_blocks(count: int) -> int:
    return -(-count // BLOCK) * BLOCK


def _independent_nodes(tail: Ints, head: Ints, remains: Bools, limit: int) -> Bools:
    """Nodes that make few detours, and fewer than any of their neighbours."""
    nodes = len(remains)
    detours = np.bincount(tail, minlength=nodes) * np.bincount(head, minlength=nodes)
    eligible = remains & (detours <= limit)
    if eligible.any():
        eligible &= detours <= 2 * np.median(detours[eligible])
    tie_break = (scramble(np.arange(nodes)) >> np.uint64(44)).astype(np.int64)
    rank = ((detours << 20) + tie_break) * nodes + np.arange(nodes)
    rivals = eligible[tail] & eligible[head]
    eligible[np.where(rank[tail] > rank[head], tail, head)[rivals]] = False
    return eligible


def _arc_pairs(tail: Ints, head: Ints, removed: Bools) -> tuple[Ints, Ints]:
    """Every arc into a removed node with every arc out of it, but for U-turns. `tail` is sorted."""
    into = np.flatnonzero(removed[head])
    first = np.searchsorted(tail, head[into])
    count = np.searchsorted(tail, head[into], side="right") - first
    out_of = np.arange(count.sum()) + np.repeat(first - (count.cumsum() - count), count)
    into = np.repeat(into, count)
    onward = tail[into] != head[out_of]
    return into[onward], out_of[onward]


def _batches(rounds: list[Ints]) -> Ints:
    """Cut the rounds into batches of one size; a batch never spans two rounds."""
    size = max(8, sum(detours.shape[1] for detours in rounds) // (4 * len(rounds)))
    padded = [np.pad(detours, ((0, 0), (0, -detours.shape[1] % size))) for detours in rounds]
    return np.concatenate(padded, axis=1).reshape(3, -1, size).transpose(1, 0, 2)
