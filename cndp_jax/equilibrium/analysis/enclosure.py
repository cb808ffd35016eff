"""A lower bound on the exact equilibrium's travel time, from flows that only have a gap.

Let x have the absolute gap G, and let x* be any exact equilibrium. Costs rise with flow, so

    the sum over links of (c(x*) - c(x)) (x* - x) <= G.                                      (A)

docs/bounds.md derives the rest from that. The bound goes as the square root of the gap: it is fit
for discarding a design, and `kernel/error.py` has the estimate that is fit for a benefit.
"""

from typing import TYPE_CHECKING

import numpy as np

from cndp_jax.equilibrium.kernel.adjoint import response
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.restricted import Restricted
from cndp_jax.equilibrium.kernel.user_cost import Pull
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.equilibrium.paths.trees import Forest
from cndp_jax.model.arrays import Floats
from cndp_jax.runtime.backend import dot

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.host import HostEngine

ROUNDING = 4e-15  # what a computed gap may be too small by
MOST_WORTHS = 9  # each costs a forest; those between them are interpolated, which loses only width
CHANGES = np.append(0, 2.0 ** np.arange(-44, 1))[:, None]  # of a link's flow, in all trips


def _most_surcharge(graph: RoadGraph, links: Links) -> Floats:
    most, weight = graph.fleets.surcharge.max(axis=0), graph.fleets.toll_weight
    return most if weight is None else most + weight.max() * links.toll


def congestion_widths(
    host: "HostEngine", graph: RoadGraph, designs: Floats, flow: Floats, gap: Floats
) -> Floats:
    """[designs, scenarios]: the most that the travel time can fall, if drivers see only time.

    `flow` is [designs, scenarios, links].
    """
    gap, width = np.minimum(gap + ROUNDING, 0.4), np.zeros(flow.shape[:2])
    for at, links in enumerate(host.links(designs)):
        cost = links.free_cost + _most_surcharge(graph, links)
        total = (flow[:, at] * (cost + links.delay_and_slope(flow[:, at])[0])).sum(axis=-1)
        excess = gap / (1 - 2 * gap) * total  # any flow on a closed link is mostly excess
        relief = _most_relief(links, flow[:, at], excess)
        width[:, at] = graph.unit_values(at)[1].max() * (excess + relief)
    return width


def wide_error(
    host: "HostEngine", graph: RoadGraph, designs: Floats, flow: Floats, gap: Floats
) -> Floats:
    """For want of time: that width, and as large a part of the rest as the flows may be off."""
    paid = np.zeros(len(designs))
    for at, links in enumerate(host.links(designs)):
        rest = graph.fleets.fixed_cost + _most_surcharge(graph, links)
        rest = rest + graph.unit_values(at)[2].max(initial=0) * graph.length
        if graph.calibration:
            rest = rest + links.free_time + links.delay_and_slope(flow[:, at])[0]
        paid += host.weights[at] * (flow[:, at] * rest).sum(axis=-1)
    width = (congestion_widths(host, graph, designs, flow, gap) * host.weights).sum(axis=1)
    return width + np.minimum(gap, 1) ** 0.5 * paid


def _most_relief(links: Links, flow: Floats, excess: Floats) -> Floats:
    """The most that x (c(x) - c(x*)) can add up to, by (A) and the Cauchy-Schwarz inequality."""
    delay, slope = links.delay_and_slope(flow)
    load = flow if links.preload is None else flow + links.preload
    # No secant to a lower flow is steeper: the slope if convex, the mean slope if concave.
    steepest = np.maximum(slope, delay / np.where(load > 0, load, 1))
    return np.sqrt(excess * (flow**2 * steepest).sum(axis=-1))


@np.errstate(all="ignore")
def least_with_charges(
    host: "HostEngine", graph: RoadGraph, groups: Groups, item: tuple[Floats, Floats, float]
) -> float:
    """The bound for a design, its shares and its true gap, where tolls or distances count too."""
    design, shares, gap = item
    if not gap < 0.1:
        return 0.0
    problems = host.restricted(groups, host.roads.parameters(design))
    graph = graph.with_tolls(problems[0].links.toll)
    scenarios = enumerate(zip(problems, shares, strict=True))
    least = [_least(graph, at, problem, own, gap + ROUNDING) for at, (problem, own) in scenarios]
    return float(np.fmax(host.roads.risk.total(np.array(least)), 0))


def _least(
    graph: RoadGraph, scenario: int, problem: Restricted, shares: Floats, gap: float
) -> float:
    """Time is cost less charges, so the charges that x* pays are bounded from above.

    They are split in two: link prices, whose total (A) holds nearly fixed, and a rest that is the
    same on all of a pair's cheapest routes. Any prices give a bound; the adjoint's is close.
    """
    links, point = problem.links, problem.at(shares * problem.demand)
    flow, fixed = np.maximum(point.flow, 0), graph.fleets.fixed_cost
    used, worth, _ = graph.unit_values(scenario)
    demand = graph.demand[scenario, used]
    cost, slope = links.cost_and_slope(flow)
    shortest = Forest(graph, cost).pair_cost()[used]
    total = dot(demand, shortest) / (1 - gap)
    nudge = min(gap**0.5, 0.25) / max(worth.max(), 1e-30)

    surcharge, counted = problem.loading.surcharge, problem.loading.counted
    paid = problem.incidence.path_cost(fixed) + (0 if surcharge is None else surcharge)
    paid = paid if counted is None else counted.by_path * paid
    diverted = response(problem, point, Pull(0 * flow, paid), np.float64(0.1 * gap**0.5)).flow
    price = np.maximum(np.nan_to_num(slope * diverted), -cost / (2 * nudge))

    levels = np.unique(worth.round(13))
    levels = levels[np.unique(np.linspace(0, len(levels) - 1, MOST_WORTHS).round().astype(int))]
    nudged = 0.0  # a pair's shortest cost is concave in its worth, so interpolating falls short
    for level, is_level in zip(levels, np.eye(len(levels)), strict=True):
        forest = Forest(
            graph.with_charges(1 - nudge * level), cost + nudge * (price - level * fixed)
        )
        nudged += dot(demand * np.interp(worth, levels, is_level), forest.pair_cost()[used])
    charges = (total - nudged) / nudge + dot(price, flow)
    charges += _most_change(links, flow, price, diverted, gap * total, demand.sum())
    relief = _most_relief(links, flow, gap * total)
    return float(dot(worth * demand, shortest) - charges - worth.max() * relief)


def _most_change(
    links: Links, flow: Floats, price: Floats, diverted: Floats, excess: float, trips: float
) -> float:
    """The most that price (x* - x) can add up to, with a Lagrange multiplier on (A).

    Between two sizes of a link's change, it gains at most as at the larger, and uses up (A) at
    least as at the smaller.
    """
    priced = np.flatnonzero(price)
    if not len(priced):
        return 0.0
    multiplier = (abs(dot(price, np.nan_to_num(diverted))) / excess) ** 0.5
    links, flow, price = links.take(priced), flow[priced], price[priced]
    change = np.maximum(np.sign(price) * trips * CHANGES, -flow)
    used_up = (links.delay_and_slope(flow + change)[0] - links.delay_and_slope(flow)[0]) * change
    most = (price * change[1:] - multiplier * used_up[:-1]).max(axis=0)
    return float(most.sum() + multiplier * excess)
