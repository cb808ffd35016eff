"""How far an equilibrium leaves the user cost open, where equally dear routes differ in it.

An equilibrium fixes each pair's cost, and the flow on every link whose time rises with it. That
leaves two freedoms: pairs can trade places on such routes, and trips can move between routes that
differ only in links of constant time. A route's time is its cost less its charges, so either
freedom changes the user cost only through charges and lengths.
"""

from typing import TYPE_CHECKING

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from cndp_jax.equilibrium.analysis.enclosure import is_charged
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.paths.trees import Forest
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.backend import dot, out_of_time
from cndp_jax.runtime.trees import pick

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.host import HostEngine

# The part by which charges or lengths change the costs. It must outweigh the error in those.
LEAST_NUDGE, MOST_NUDGE = 1e-3, 0.1
EXACT_NUDGE = 1e-7  # the same for links of constant time, whose costs have no error
ROUNDING = 1e-12
SOURCES_AT_ONCE = 256


def leeways(
    host: "HostEngine", routes: Routes, designs: Floats, flow: Floats, gap: Floats
) -> Floats:
    """By design: about the most by which another equilibrium's user cost differs from its own.

    `flow` is [designs, scenarios, links]. It is NaN for a design that there was no time for.
    """
    graph, found = routes.graph, np.zeros(len(designs))
    if not (is_charged(graph) or graph.running is not None):
        return found
    level = _level_links(graph)
    can_trade = any(
        (_is_uneven(worth) and is_charged(graph)) or _is_uneven(rate)
        for worth, rate in (_values(graph, at)[1:] for at in range(len(graph.demand)))
    )
    if can_trade or len(level):
        solved = np.flatnonzero(gap < 1)
        items = [(designs[at], flow[at], gap[at], level) for at in solved]
        found[solved] = host.map(_leeway, routes, items)
    return found


@np.errstate(all="ignore")
def _leeway(
    host: "HostEngine", graph: RoadGraph, _: Groups, item: tuple[Floats, Floats, float, Ints]
) -> float:
    design, flows, gap, level = item
    graph, each = host.tolled(graph, design), []
    if out_of_time.get()():
        return np.nan
    for at, (cost, flow) in enumerate(zip(host.link_costs(design, flows), flows, strict=True)):
        each.append(_by_trades(graph, at, cost, flow, gap))
        each[-1] += _on_level_links(graph, at, cost, flow, gap, level) if len(level) else 0
    return float(dot(host.weights, np.array(each)))


def _values(graph: RoadGraph, scenario: int) -> tuple[Ints, Floats, Floats]:
    """The pairs with trips, and what a car unit of each adds to Z a unit of time and of length."""
    used = np.flatnonzero(graph.demand[scenario])
    demand = graph.demand[scenario, used]
    running = 0 * demand if graph.running is None else graph.running[scenario, used]
    return used, graph.counted_trips[scenario, used] / demand, running / demand


def _is_uneven(values: Floats) -> bool:
    return bool(len(values) and np.ptp(values) > ROUNDING * values.max())


def _by_trades(graph: RoadGraph, scenario: int, cost: Floats, flow: Floats, gap: float) -> float:
    """A pair's cost has a kink in a figure of the links, as large as its range on the pair's
    cheapest routes. The figure's total is fixed, so a trade counts only between unlike pairs.
    """
    used, worth, rate = _values(graph, scenario)
    by_charges, by_length = _is_uneven(worth) and is_charged(graph), _is_uneven(rate)
    if not (by_charges or by_length):
        return 0.0

    def pair_cost(more: Floats | float, charges: float = 0) -> Floats:
        own = cost + more + charges * graph.fleets.fixed_cost
        return Forest(graph.with_charges(1 + charges), own).pair_cost()

    same, demand, total = pair_cost(0), graph.demand[scenario], 0.0
    demand = demand * curves.growth(same) if (curves := pick(graph.curves, scenario)) else demand
    nudge = float(np.clip(10 * gap**0.5, LEAST_NUDGE, MOST_NUDGE))

    def traded(lower: Floats, higher: Floats, value: Floats) -> float:
        ranges = (demand * np.maximum(2 * same - lower - higher, 0))[used]
        # What one pair gains another loses, so any value may be the zero; the median is tightest.
        order = np.argsort(value, kind="stable")
        running = ranges[order].cumsum()
        median = value[order[np.searchsorted(running, running[-1] / 2)]]
        return float(dot(ranges, abs(value - median)))

    if by_charges:
        total += traded(pair_cost(0, -nudge), pair_cost(0, nudge), worth) / nudge
    if by_length and (distance := dot(flow, graph.length)) > 0:
        nudge *= dot(demand[used], same[used]) / distance or 1
        paid = nudge * graph.length * (nudge * graph.length <= cost)
        total += traded(pair_cost(-paid), pair_cost(paid), rate) / nudge
        # No cost may fall below 0. But no more can be traded than the trips have above their least.
        if dot(flow, free := nudge * graph.length - paid) > 0:
            spare = dot(flow, free) - dot(demand[used], (pair_cost(free) - same)[used])
            total += max(spare, 0) * np.ptp(rate) / nudge
    return total


def _level_links(graph: RoadGraph) -> Ints:
    """The links of constant time, in those clusters that may hold two routes between two nodes."""
    is_level = graph.is_level[graph.links]
    links, arc, nodes = graph.links[is_level], graph.arc[is_level], graph.node_count
    tail, head, fleets = graph.arcs.tail[arc], graph.arcs.head[arc], graph.fleets
    joined = csr_array((np.ones(len(links)), (tail, head)), (nodes, nodes))
    count, cluster = connected_components(joined, directed=False)
    counts = (fleets.fixed_cost + fleets.surcharge.max(axis=0) > 0) | graph.may_be_tolled
    counts |= (graph.length > 0) & (graph.running is not None)

    def by_cluster(values: Floats | None) -> Floats:
        return np.bincount(cluster[head], values, count)

    has_choices = by_cluster(None) >= np.bincount(cluster)
    has_choices &= by_cluster(1.0 * (np.bincount(head, minlength=nodes)[head] > 1)) > 0
    has_choices &= by_cluster(1.0 * counts[links]) > 0
    return np.flatnonzero(is_level)[has_choices[cluster[head]]]


def _on_level_links(
    graph: RoadGraph, scenario: int, cost: Floats, flow: Floats, gap: float, level: Ints
) -> float:
    """All that enters a node on such links could have come by another that is as cheap.

    `level` are positions in the graph's `links`.
    """
    (used, worth, rate), fleets = _values(graph, scenario), graph.fleets
    links, arc = graph.links[level], graph.arc[level]
    if not flow[links].any():
        return 0.0
    ends = np.array([graph.arcs.tail[arc], graph.arcs.head[arc]])
    tail, head = np.unique(ends.ravel(), return_inverse=True)[1].reshape(2, -1)
    mean_cost = np.nansum(flow * cost * (cost < np.inf)) / graph.demand[scenario].sum() or 1
    widest = np.zeros(max(tail.max(), head.max()) + 1)
    for fleet, (surcharge, banned) in enumerate(zip(fleets.surcharge, fleets.banned, strict=True)):
        own = graph.fleet[graph.origin[used]] == fleet
        seen = np.where(banned, np.inf, cost + surcharge)[links]
        figures = (fleets.fixed_cost + surcharge, worth), (graph.length, rate)
        spreads = (
            most * _spread(tail, head, seen, figure[links], mean_cost, gap)
            for figure, value in figures
            if (most := value[own].max(initial=0)) and figure[links].any()
        )
        widest = np.maximum(widest, sum(spreads))
    return float(dot(flow[links], widest[head]))


def _spread(
    tail: Ints, head: Ints, cost: Floats, figure: Floats, mean_cost: float, gap: float
) -> Floats:
    """By node: the most that a link into it adds to a `figure`, on any cheapest route."""
    spread = np.zeros(max(tail.max(), head.max()) + 1)
    nudge = EXACT_NUDGE * mean_cost / figure.max()

    def matrix(weight: Floats) -> csr_array:
        order = np.lexsort((weight, head, tail))
        kept = order[np.unique((tail * len(spread) + head)[order], return_index=True)[1]]
        rows = np.searchsorted(tail[kept], np.arange(len(spread) + 1)).astype(np.int32)
        return csr_array((weight[kept], head[kept].astype(np.int32), rows), (len(spread),) * 2)

    plain, nudged = matrix(cost), matrix(cost + nudge * figure)
    for sources in np.array_split(np.unique(tail), len(spread) // SOURCES_AT_ONCE + 1):
        distance = dijkstra(plain, indices=sources)
        further, previous = dijkstra(nudged, indices=sources, return_predecessors=True)
        least = (further - distance) / nudge
        is_tied = distance[:, tail] + cost - distance[:, head] <= max(gap, ROUNDING) * mean_cost
        is_tied &= (previous[:, tail] != head) & (sources[:, None] != head)  # or it is a loop
        more = np.where(is_tied, abs(least[:, tail] + figure - least[:, head]), 0).max(axis=0)
        np.maximum.at(spread, head, more * (more > 1e-6 * figure.max()))
    return spread
