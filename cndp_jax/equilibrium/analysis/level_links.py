"""The leeway that comes from level links: those whose time does not rise, or not at their flow.

Between two routes that are equally dear and differ only in such links, trips may split in any way.
So all that enters a node on a level link could have come by another that ties with it.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.model.arrays import Bools, Floats, Ints

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.host import HostEngine

# As parts of the mean trip's cost:
UNSEEN = 1e-9  # a delay or a difference that the usual gap does not show
NUDGE = 1e-7  # the most by which a figure changes a link's cost, to find its least on tied routes
SOURCES_AT_ONCE = 256


class Level(NamedTuple):
    """Some level links, with their nodes numbered afresh."""

    edges: Ints
    tail: Ints
    head: Ints
    sources: Ints  # the nodes that traffic leaves on one of them
    tolerance: Floats  # by link, within which it ties
    nudge: float

    @property
    def node_count(self) -> int:
        return int(max(self.tail.max(), self.head.max())) + 1


@np.errstate(all="ignore")
def on_level_links(
    host: "HostEngine", graph: RoadGraph, designs: Floats, flow: Floats, gap: Floats
) -> Floats:
    """By design, from its `flow` [scenarios, links]. Those with the same tolls share the work."""
    found, ends = np.zeros(len(designs)), np.array([graph.arcs.tail, graph.arcs.head])[:, graph.arc]
    for at, links in enumerate(host.links(designs)):
        own, trips = flow[:, at], graph.demand[at].sum()
        empty = links.delay_and_slope(0 * own)[0]
        cost, rise = links.free_cost + empty, links.delay_and_slope(own)[0] - empty
        mean_cost = np.median((own * (cost + rise)).sum(axis=1)) / trips or 1
        is_level = (rise <= UNSEEN * mean_cost) & (links.capacity > 0)
        level_flow = (own * is_level)[:, graph.links]
        chosen = _with_choices(graph, ends, is_level.any(axis=0)[graph.links], level_flow.any(0))
        if not len(chosen):
            continue
        edges, nodes = graph.links[chosen], np.unique(ends[:, chosen].ravel(), return_inverse=True)
        tail, head = nodes[1].reshape(2, -1)
        is_used = level_flow[:, chosen].any(axis=0)
        # The cheaper of two routes that nearly tie may not have been found.
        tolerance = mean_cost * np.maximum(UNSEEN, gap.max() * is_used)
        level = Level(edges, tail, head, np.unique(tail[is_used]), tolerance, NUDGE * mean_cost)
        toll = np.zeros((len(designs), 0)) if links.toll is None else links.toll[:, edges]
        for kind in _alike(
            np.column_stack([toll, (cost[:, edges] / (UNSEEN * mean_cost)).round()])
        ):
            widest = _widest(host.tolled(graph, designs[kind[0]]), at, level, cost[kind[0], edges])
            found[kind] += host.weights[at] * level_flow[kind][:, chosen] @ widest[head]
    return found


def _alike(rows: Floats) -> list[list[int]]:
    kinds: dict[bytes, list[int]] = {}
    for at, row in enumerate(rows):
        kinds.setdefault(row.tobytes(), []).append(at)
    return list(kinds.values())


def _with_choices(graph: RoadGraph, ends: Ints, is_level: Bools, is_used: Bools) -> Ints:
    """Among the graph's `links`: the level ones, in those clusters that may hold such routes."""
    (tail, head), nodes, fleets = ends[:, is_level], graph.node_count, graph.fleets
    joined = csr_array((np.ones(len(tail)), (tail, head)), (nodes, nodes))
    count, cluster = connected_components(joined, directed=False)
    counts = (fleets.fixed_cost + fleets.surcharge.max(axis=0) > 0) | graph.may_be_tolled
    counts |= (graph.length > 0) & (graph.running is not None)
    merges = is_used[is_level] & (np.bincount(head, minlength=nodes)[head] > 1)
    has_choices = np.bincount(cluster[head], minlength=count) >= np.bincount(cluster)
    for is_needed in (merges, counts[graph.links[is_level]]):
        has_choices &= np.bincount(cluster[head[is_needed]], minlength=count) > 0
    return np.flatnonzero(is_level)[has_choices[cluster[head]]]


def _widest(graph: RoadGraph, scenario: int, level: Level, cost: Floats) -> Floats:
    """By node: the most that a car unit's part in Z depends on the link by which it comes."""
    (used, worth, rate), fleets = graph.unit_values(scenario), graph.fleets
    edges, widest = level.edges, np.zeros(level.node_count)
    for fleet, (surcharge, banned) in enumerate(zip(fleets.surcharge, fleets.banned, strict=True)):
        own = graph.fleet[graph.origin[used]] == fleet
        seen = np.where(banned[edges], np.inf, cost + surcharge[edges])
        figures = ((fleets.fixed_cost + surcharge)[edges], worth), (graph.length[edges], rate)
        spreads = (
            most * _spread(level, seen, figure)
            for figure, value in figures
            if (most := value[own].max(initial=0)) and figure.any()
        )
        widest = np.maximum(widest, sum(spreads))
    return widest


def _spread(level: Level, cost: Floats, figure: Floats) -> Floats:
    """By node: the most that a link into it adds to a `figure`, on any cheapest route."""
    tail, head, nudge = level.tail, level.head, level.nudge / figure.max()
    spread = np.zeros(level.node_count)

    def matrix(weight: Floats) -> csr_array:
        order = np.lexsort((weight, head, tail))
        kept = order[np.unique((tail * len(spread) + head)[order], return_index=True)[1]]
        rows = np.searchsorted(tail[kept], np.arange(len(spread) + 1)).astype(np.int32)
        return csr_array((weight[kept], head[kept].astype(np.int32), rows), (len(spread),) * 2)

    plain, nudged = matrix(cost), matrix(cost + nudge * figure)
    for sources in np.array_split(level.sources, len(level.sources) // SOURCES_AT_ONCE + 1):
        distance = dijkstra(plain, indices=sources)
        further, previous = dijkstra(nudged, indices=sources, return_predecessors=True)
        least = (further - distance) / nudge
        is_tied = distance[:, tail] + cost - distance[:, head] <= level.tolerance
        is_tied &= (previous[:, tail] != head) & (sources[:, None] != head)  # or it is a loop
        more = np.where(is_tied, abs(least[:, tail] + figure - least[:, head]), 0).max(axis=0)
        np.maximum.at(spread, head, more * (more > 1e-6 * figure.max()))
    return spread
