"""A design's figures, recomputed in float64 from whole paths and the whole network.

Nothing here trusts the kernels: any shares give feasible flows, and the gap judges them.
"""

import numpy as np

from cndp_jax.equilibrium.analysis.accounts import accounts, vehicle_flows
from cndp_jax.equilibrium.analysis.arguments import Loaded
from cndp_jax.equilibrium.analysis.enclosure import wide_error
from cndp_jax.equilibrium.analysis.leeway import leeways
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.kernel.demand import DEMAND_PART
from cndp_jax.equilibrium.kernel.slopes import USER_COST
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.runtime.backend import dot
from cndp_jax.runtime.trees import tree_map

SLOPES_PART = 0.03  # of a time limit, past the end of the stage


def certificate(
    solver: Solver,
    design: Floats,
    flows: PathFlows,
    gap: float,
    errors: Floats,
    with_slopes: bool = True,
) -> Assignment:
    """Of the first flow. `errors` are of the user cost and of Z; NaN if there was no time.

    Unless it is `with_slopes`, its marginal values are NaN.
    """
    problem, groups, shares = solver.problem, flows.routes.groups, flows.shares[0]
    network, weight, classes = problem.network, problem.scenario_weights, problem.vehicle_classes
    graph, by_scenario, by_class = flows.graph, solver.host.links(design), vehicle_flows(flows)
    units = by_class * np.array([each.pce for each in classes])[:, None]
    flow, counted = units.sum(axis=1), np.einsum("scl,c->sl", by_class, [c.weight for c in classes])
    fleets = graph.with_tolls(by_scenario[0].toll).fleets
    surcharges = np.einsum("scl,cl->s", units, fleets.surcharge[fleets.of_class])

    total, beckmann, (time, relief) = (
        surcharges.copy(),
        surcharges.copy(),
        np.zeros((2, *flow.shape)),
    )
    for at, links in enumerate(by_scenario):
        delay, _ = links.delay_and_slope(flow[at])
        time[at] = links.free_time + delay
        total[at] += dot(flow[at], links.cost(delay))
        beckmann[at] += links.integral(flow[at]).sum()  # Eq. 3
        relief[at] = -counted[at] * links.capacity_slope(flow[at])
    pair_cost = solver.host.pair_costs(graph, design, flow)
    worst, demand_gap, worth = _gaps(flows, total, pair_cost)
    worst, beckmann = float(with_calibration(graph, np.array(worst), gap)), beckmann - worth
    travel_times = (counted * time).sum(axis=1)
    travel_time = float(weight @ travel_times)

    with solver.clock.overtime(SLOPES_PART):
        accuracy = np.array(0.1 * max(worst, gap) ** 0.5)
        item = solver.host.roads.parameters(design), shares, accuracy, [USER_COST] * len(flow)
        (leeway,) = leeways(solver.host, flows.routes, design[None], flow[None], np.array([worst]))
        gradient = np.full(graph.link_count, np.nan)
        if with_slopes:
            gradient = solver.host.slopes(graph, groups, item)[0, : graph.link_count]
    unfinished = [] if worst <= gap or not solver.clock.reason() else ["equilibrium"]
    unfinished += ["marginal_values"] if with_slopes and np.isnan(gradient).all() else []
    unfinished += ["leeway"] if np.isnan(leeway) else []

    # Harm must stand out from the solve's own error, relative to the link's direct relief.
    widest = np.max([links.capacity for links in by_scenario], axis=0)
    noise = 1e-10 * travel_time / np.where(widest > 0, widest, 1)
    harmful = gradient > max(worst, gap) ** 0.5 * (weight @ relief) + noise
    mean, real = weight / weight.sum(), slice(network.link_count)  # without the turn arcs
    measure = measures = None
    if solver.measure:
        reading = solver.measure.at(Loaded(problem, solver.host, design, flow, flows[:1]))
        measure, measures = reading.value, reading.by_scenario
    time_error, error = map(float, errors)
    if np.isnan(time_error):
        loaded = design[None], flow[None], np.array([worst])
        time_error = float(wide_error(solver.host, graph, *loaded)[0])
    figures, risk = accounts(problem, design, flows, by_class, pair_cost), problem.risk
    figures["scenario_cost"] = costs = travel_times + figures.pop("scenario_other_costs", 0)
    if problem.is_cautious:
        figures["worst_cost"] = float(risk.total(costs))
        figures["worst_cost_error"] = risk.emphasis * time_error
    return Assignment(
        scenario_measure=measures,
        travel_time_error=time_error,
        measure_error=error if solver.measure and np.isfinite(error) else None,
        measure=measure,
        network=network,
        leeway=float(np.nan_to_num(leeway)),
        flow=mean @ flow[:, real],
        time=_mean_time(problem, design, time[:, real]),
        scenario_flow=flow[:, real],
        marginal_value=0.0 - gradient[real],
        harmful_links=np.flatnonzero(harmful[real]),
        travel_time=travel_time,
        beckmann=float(weight @ beckmann),
        relative_gap=worst,
        gap_reached=worst <= gap,
        seconds=0.0,
        unfinished=tuple(unfinished),
        unreachable_trips=problem.unreachable_trips,
        scenario_travel_time=travel_times,
        class_flow=np.einsum("s,scl->cl", mean, by_class[..., real]) if problem.classes else None,
        demand_gap=demand_gap,
        calibration_error=risk.emphasis * graph.calibration.error if graph.calibration else 0.0,
        **figures,
    )


def _mean_time(problem: Problem, design: Floats, time: Floats) -> Floats:
    """By link, over the scenarios in which it is open."""
    weight = problem.scenario_weights / problem.scenario_weights.sum()
    is_shut, is_usable = problem.closures, problem.network.is_usable(problem.expansion(design))
    open_part = np.where(is_shut.any(axis=0), weight @ ~is_shut, 1)
    mean = weight @ (time * ~is_shut) / np.where(open_part > 0, open_part, 1)
    return np.where(is_usable & (open_part > 0), mean, np.inf)


def with_calibration(graph: RoadGraph, gaps: Floats, wanted: float) -> Floats:
    """No elastic design has the gap that is wanted unless doing nothing had it too."""
    if not graph.calibration or graph.calibration.gap <= wanted:
        return gaps
    return np.maximum(gaps, graph.calibration.gap)


@np.errstate(all="ignore")
def _gaps(flows: PathFlows, total: Floats, pair_cost: Floats) -> tuple[float, float, Floats]:
    """The worst relative gap and demand gap; and by scenario, the new car units' worth."""
    demand, demand_gap, worth = flows.graph.demand, 0.0, 0 * total
    growth = flows.routes.groups.split(flows.shares[0])[0]
    if growth is not None and (curves := tree_map(np.transpose, flows.graph.curves)):
        demand_gap = float(curves.gap(growth.T, curves.growth(pair_cost.T)).max())
        demand, worth = demand * growth, dot(curves.demand, curves.worth(growth.T))
    gaps = [
        1 - dot(*own) / paid for paid, *own in zip(total, demand, pair_cost, strict=True) if paid
    ]
    return float(np.max([*gaps, DEMAND_PART * demand_gap])), demand_gap, worth
