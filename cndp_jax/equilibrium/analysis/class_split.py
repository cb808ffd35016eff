"""How far the travel time is left open by routes that are equally dear and of unequal time.

Pairs can trade places on such routes without changing any link's flow. That changes the travel
time only if their car units count differently in it.
"""

import numpy as np

from cndp_jax.equilibrium.analysis.enclosure import is_charged
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.trees import Forest
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.runtime.backend import dot

# The part by which charges are changed. It must outweigh the error in the routes' costs.
LEAST_NUDGE, MOST_NUDGE = 1e-3, 0.1


def leeway(solver: Solver, graph: RoadGraph, design: Floats, flow: Floats, gap: float) -> float:
    """About the most by which another equilibrium's travel time differs from that of `flow`."""
    if graph.counted is None or not is_charged(graph) or not gap < 1:
        return 0.0
    counted, graph = graph.counted, solver.host.tolled(graph, design)
    fleets, total = graph.fleets, 0.0
    nudge = float(np.clip(10 * gap**0.5, LEAST_NUDGE, MOST_NUDGE))
    for at, links in enumerate(solver.host.links(design)):
        demand, weight = graph.demand[at], float(solver.problem.scenario_weights[at])
        used, cost = demand > 0, links.cost_and_slope(flow[at])[0]
        worth = counted[at, used] / demand[used]
        if not used.any() or np.ptp(worth) <= 1e-12 * worth.max():
            continue
        lower, same, higher = (
            Forest(graph.with_charges(1 + part), cost + part * fleets.fixed_cost).pair_cost()[used]
            for part in (-nudge, 0, nudge)
        )
        # A pair's cost has a kink in the charges, as large as their range on its cheapest routes.
        tradable = demand[used] * np.maximum(2 * same - lower - higher, 0) / nudge
        # What one pair gains another loses, so any worth may be the zero; the median is tightest.
        order = np.argsort(worth, kind="stable")
        running = tradable[order].cumsum()
        median = worth[order[np.searchsorted(running, running[-1] / 2)]]
        total += weight * float(dot(tradable, abs(worth - median)))
    return total
