"""How far an equilibrium leaves the user cost open, where equally dear routes differ in it.

An equilibrium fixes each pair's cost, and the flow on every link whose time rises with it. That
leaves two freedoms: pairs can trade places on such routes, and trips can move between routes that
differ only in links of constant time. A route's time is its cost less its charges, so either
freedom changes the user cost only through charges and lengths.
"""

from typing import TYPE_CHECKING

import numpy as np

from cndp_jax.equilibrium.analysis.level_links import on_level_links
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.paths.trees import Forest
from cndp_jax.model.arrays import Floats
from cndp_jax.runtime.backend import dot, out_of_time
from cndp_jax.runtime.trees import pick

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.host import HostEngine

# The part by which charges or lengths change the costs. It must outweigh the error in those.
LEAST_NUDGE, MOST_NUDGE = 1e-3, 0.1
ROUNDING = 1e-12


def leeways(
    host: "HostEngine", routes: Routes, designs: Floats, flow: Floats, gap: Floats
) -> Floats:
    """By design: about the most by which another equilibrium's user cost or Z differs.

    `flow` is [designs, scenarios, links]. It is NaN for a design that there was no time for.
    """
    graph, found = routes.graph, np.zeros(len(designs))
    solved = np.flatnonzero(gap < 1)
    if not (len(solved) and (graph.is_charged or graph.running is not None)):
        return found
    found[solved] = on_level_links(host, graph, designs[solved], flow[solved], gap[solved])
    if any(any(_differences(graph, at)) for at in range(len(graph.demand))):
        items = [(designs[at], flow[at], gap[at]) for at in solved]
        found[solved] += host.map(_of_design, routes, items)
    return host.roads.risk.emphasis * found


@np.errstate(all="ignore")
def _of_design(
    host: "HostEngine", graph: RoadGraph, _: Groups, item: tuple[Floats, Floats, float]
) -> float:
    design, flow, gap = item
    if out_of_time.get()():
        return np.nan
    graph, cost = host.tolled(graph, design), host.link_costs(design, flow)
    each = [_by_trades(graph, at, cost[at], flow[at], gap) for at in range(len(flow))]
    return float(dot(host.weights, np.array(each)))


def _differences(graph: RoadGraph, scenario: int) -> tuple[bool, bool]:
    """Whether a trade of charges counts differently for different pairs, and one of length."""
    worth, rate = (
        bool(len(values) and np.ptp(values) > ROUNDING * values.max())
        for values in graph.unit_values(scenario)[1:]
    )
    return worth and graph.is_charged, rate


def _by_trades(graph: RoadGraph, scenario: int, cost: Floats, flow: Floats, gap: float) -> float:
    """A pair's cost has a kink in a figure of the links, as large as its range on the pair's
    cheapest routes. The figure's total is fixed, so a trade counts only between unlike pairs.
    """
    used, worth, rate = graph.unit_values(scenario)
    by_charges, by_length = _differences(graph, scenario)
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
        nudge *= float(dot(demand[used], same[used]) / distance) or 1
        paid = nudge * graph.length * (nudge * graph.length <= cost)
        total += traded(pair_cost(-paid), pair_cost(paid), rate) / nudge
        # No cost may fall below 0. But no more can be traded than the trips have above their least.
        if dot(flow, free := nudge * graph.length - paid) > 0:
            spare = dot(flow, free) - dot(demand[used], (pair_cost(free) - same)[used])
            total += float(max(spare, 0) * np.ptp(rate) / nudge)
    return total
