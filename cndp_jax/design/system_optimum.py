"""The flows with the least user cost, were a planner to route the traffic."""

from dataclasses import replace

import numpy as np

from cndp_jax.design.bounding.cuts import Cutter, relaxed_pricing
from cndp_jax.design.bounding.planned import (
    counts_alike,
    least_paid,
    planned_flows,
    planned_problem,
)
from cndp_jax.design.forecast import certificate_seconds
from cndp_jax.equilibrium.analysis.certificate import certificate, with_calibration
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.results.assignment import Anarchy, Assignment


def least_cost_flows(
    solver: Solver, design: Floats, flows: PathFlows, selfish: Assignment
) -> Assignment:
    """From the design's equilibrium and its `flows`. The gap is that of the marginal costs."""
    problem, wanted, real = solver.problem, solver.settings.gap, solver.problem.network.link_count
    planner = Solver.of(planned_problem(problem), solver.settings, solver.clock)
    works = design[~problem.candidates.is_toll]
    works = works if len(works) else np.zeros(len(planner.problem.slots))
    start = planned_flows(flows)
    pricing = relaxed_pricing(np.ones(1), 0 * start.link_flow()[None])
    with solver.clock.keeping(2 * certificate_seconds(problem)):
        solved, own = planner.solve(works[None], start, wanted, pricing=pricing)
        is_late = solver.clock.reason()
    gap = float(with_calibration(flows.graph, solved.gap, wanted)[0])
    routed = own.with_graph(flows.graph, keeps_growth=True)
    found = certificate(solver, design, routed, wanted, np.zeros(2), with_slopes=False)
    flow, is_exact = routed.link_flow(), counts_alike(flows.graph)
    if is_exact:
        error = abs(found.user_cost - _least(planner, works, flow, own))
    else:
        error = min(gap, 1) ** 0.5 * found.travel_time
    # Only the whole is least, so its parts are off by more.
    error = max(error, (error * found.travel_time) ** 0.5 * (is_exact and problem.has_other_costs))
    loaded = zip(solver.host.links(design), flow, strict=True)
    relief = problem.scenario_weights @ [-x * links.capacity_slope(x) for links, x in loaded]
    counted = flows.graph.counted_trips.sum() / flows.graph.demand.sum()
    anarchy = Anarchy(
        selfish.user_cost, selfish.travel_time_error or 0, selfish.relative_gap, is_exact
    )
    is_reached = gap <= wanted and selfish.gap_reached
    return replace(
        found,
        relative_gap=gap,
        gap_reached=is_reached,
        unfinished=("equilibrium",) * bool(not is_reached and (is_late or selfish.unfinished)),
        demand_gap=0.0 if solved.demand_gap is None else float(solved.demand_gap[0]),
        travel_time_error=error,
        worst_cost_error=problem.risk.emphasis * error if problem.is_cautious else None,
        marginal_value=counted * relief[:real],
        counted_flow=None,  # counts are of drivers who choose for themselves
        leeway=selfish.leeway,
        anarchy=anarchy,
    )


def _least(planner: Solver, works: Floats, flow: Floats, flows: PathFlows) -> float:
    """A user cost that no flows can beat, from the marginal costs of these."""
    cutter = Cutter(planner.problem, flows.graph)
    prices = cutter.prices(works[None], flow[None], 0 * flow[None])
    routes = [least_paid(flows.graph, at, price) for at, price in enumerate(prices.price[0])]
    surpluses = cutter.surpluses(prices, works[None, None, planner.problem.projects.lead]).value
    return float(
        cutter.constant(prices, np.array([routes]))[0][0] - cutter.by_project(surpluses).sum()
    )
