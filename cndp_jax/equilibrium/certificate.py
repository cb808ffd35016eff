"""A design's figures, recomputed in float64 from whole paths and the whole network.

Nothing here trusts the kernels: any shares give feasible flows, and the gap judges them.
"""

import numpy as np

from cndp_jax.equilibrium.class_split import leeway
from cndp_jax.equilibrium.enclosure import wide_error
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.host.trees import Forest
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.results.assignment import Assignment
from cndp_jax.runtime.backend import dot

SLOPES_PART = 0.03  # of a time limit, past the end of the stage


def certificate(
    solver: Solver, design: Floats, flows: PathFlows, gap: float, errors: Floats
) -> Assignment:
    """Of the first flow. `errors` are of the travel time and of Z; NaN if there was no time."""
    problem, graph, groups = solver.problem, flows.graph, flows.routes.groups
    shares = flows.shares[0]
    network, weight, classes = problem.network, problem.scenario_weights, problem.vehicle_classes
    by_class = np.stack(
        [
            groups.link_flow(shares, own[:, groups.paths.pair])
            for own in graph.vehicles.swapaxes(0, 1)
        ],
        axis=1,
    )
    units = by_class * np.array([each.pce for each in classes])[:, None]
    flow, counted = units.sum(axis=1), np.einsum("scl,c->sl", by_class, [c.weight for c in classes])
    surcharges = np.einsum("scl,cl->s", units, graph.fleets.surcharge[graph.fleets.of_class])

    worst, time, relief = 0.0, np.zeros_like(flow), np.zeros_like(flow)
    beckmann = surcharges.copy()
    for at, links in enumerate(solver.host.links(design)):
        delay, _ = links.delay_and_slope(flow[at])
        cost, time[at] = links.cost(delay), links.free_time + delay
        if total := dot(flow[at], cost) + surcharges[at]:
            shortest = dot(graph.demand[at], Forest(graph, cost).pair_cost())
            worst = float(np.maximum(worst, 1 - shortest / total))
        beckmann[at] += links.integral(flow[at]).sum()  # Eq. 3
        relief[at] = -counted[at] * links.capacity_slope(flow[at])
    by_scenario = (counted * time).sum(axis=1)
    travel_time = float(weight @ by_scenario)

    with solver.clock.overtime(SLOPES_PART):
        accuracy = np.array(0.1 * max(worst, gap) ** 0.5)
        gradient, _ = solver.host.slopes(graph, groups, (design, shares, accuracy, None))
    unfinished = [] if worst <= gap or not solver.clock.reason() else ["equilibrium"]
    unfinished += ["marginal_values"] if np.isnan(gradient).all() else []

    # Harm must stand out from the solve's own error, relative to the link's direct relief.
    harmful = gradient > max(worst, gap) ** 0.5 * (
        weight @ relief
    ) + 1e-10 * travel_time / np.where(links.capacity > 0, links.capacity, 1)
    mean, real = weight / weight.sum(), slice(network.link_count)  # without the turn arcs
    measure = None
    if solver.measure:
        measure = solver.measure.value(problem, solver.host.links(design), design, flow)
    time_error, error = map(float, errors)
    if np.isnan(time_error):
        loaded = design[None], flow[None], np.array([worst])
        time_error = float(wide_error(solver.host, graph, *loaded)[0])
    return Assignment(
        travel_time_error=time_error,
        measure_error=error if solver.measure and np.isfinite(error) else None,
        measure=measure,
        network=network,
        leeway=leeway(solver, graph, design, flow, worst),
        flow=mean @ flow[:, real],
        time=np.where(network.is_usable(problem.expansion(design)), mean @ time[:, real], np.inf),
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
        scenario_travel_time=by_scenario,
        class_flow=np.einsum("s,scl->cl", mean, by_class[..., real]) if problem.classes else None,
    )
