"""A design's figures, recomputed in float64 from whole paths and the whole network.

Nothing here trusts the kernels: any shares give feasible flows, and the gap judges them.
"""

import numpy as np

from cndp_jax.equilibrium.host.trees import Forest
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.results import Assignment
from cndp_jax.runtime.backend import dot

SLOPES_PART = 0.03  # of a time limit, past the end of the stage


def certificate(solver: Solver, design: Floats, shares: Floats, gap: float) -> Assignment:
    routes, problem, network = solver.routes, solver.problem, solver.problem.network
    weight = problem.scenario_weights
    expansion = problem.expansion(design)
    flow = routes.groups.link_flow(shares)
    delay = network.delay(flow, expansion)
    free_time = np.where(network.is_open, network.alpha, 0)
    cost = free_time + delay + problem.fixed_cost

    worst = 0.0
    for link_flow, link_cost, demand in zip(flow, cost, routes.graph.demand, strict=True):
        if total := dot(link_flow, link_cost):
            shortest = dot(demand, Forest(routes.graph, link_cost).pair_cost())
            worst = float(np.maximum(worst, 1 - shortest / total))
    integral = flow * (free_time + problem.fixed_cost + delay / (network.power + 1))  # Eq. 3
    travel_time = float(weight @ (flow * (free_time + delay)).sum(axis=1))

    with solver.clock.overtime(SLOPES_PART):
        accuracy = np.array(0.1 * max(worst, gap) ** 0.5)
        gradient, _ = solver.host.slopes(routes.graph, routes.groups, (design, shares, accuracy))
    unfinished = [] if worst <= gap or not solver.clock.reason() else ["equilibrium"]
    unfinished += ["marginal_values"] if np.isnan(gradient).all() else []

    # Harm must stand out from the solve's own error, relative to the link's direct relief.
    capacity = np.where(network.is_congestible, network.capacity + expansion, 1)
    relief = weight @ (flow * delay) * network.power
    harm = gradient * capacity
    harmful = harm > max(worst, gap) ** 0.5 * relief + 1e-10 * travel_time
    mean = weight / weight.sum()
    return Assignment(
        flow=mean @ flow,
        time=network.alpha + mean @ delay,
        scenario_flow=flow,
        marginal_value=0.0 - gradient,
        harmful_links=np.flatnonzero(harmful),
        travel_time=travel_time,
        beckmann=float(weight @ integral.sum(axis=1)),
        relative_gap=worst,
        gap_reached=worst <= gap,
        seconds=0.0,
        unfinished=tuple(unfinished),
        unreachable_trips=problem.unreachable_trips,
    )
