"""The first lower bound on Z, from the system optimum, in which the planner routes the traffic."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.boxes import Boxes
from cndp_jax.design.bounding.cuts import relaxed_pricing
from cndp_jax.design.bounding.planned import (
    counts_alike,
    least_paid,
    planned_flows,
    planned_problem,
    with_first_best_tolls,
)
from cndp_jax.design.bounding.relaxation import Relaxation
from cndp_jax.design.bounding.sizing import FINE, Sizing
from cndp_jax.design.constraints import Constraints
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import RoadGraph
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.delays import DELAYS
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.doubts import why_no_branching
from cndp_jax.runtime.backend import dot

TOLERANCE = 3e-5
GAPS = 100  # of those asked for, by which the bound may also fall short of the relaxed optimum
SAVING_TOLERANCE = 2e-3  # of the possible saving, where that is less
GAP_A_SHORTFALL = 0.03  # a tighter solve gives cleaner momentum, and takes more rounds
MOST_STEPS = 300
PATIENCE = 25  # steps that bring the bound no nearer to the relaxed Z than the tolerance
MOST_MISSES = 3  # solves that fall short of their gap


class Bounds(NamedTuple):
    value: Floats  # [problems]
    design: Floats  # [problems, candidates], the best if the planner routed the traffic too
    is_finished: bool


def why_no_bound(solver: Solver, graph: RoadGraph, with_splits: bool = False) -> str:
    """Empty if there is one. Branch and bound, which splits the ranges, needs less."""
    if solver.measure:
        return "the system optimum bounds travel time, and not an objective of your own"
    problem, network = solver.problem, solver.problem.network
    if problem.stage_count > 1:
        return "with several stages, one is known only where every schedule can be listed"
    if problem.candidates.repeat.any():
        return "the system-optimal relaxation does not cover projects that share a link"
    free = problem.candidates.link[(problem.candidates.upper > 0) & ~problem.candidates.is_toll]
    free = free[network.is_congestible[free]]
    lasting = {
        "classes that differ in weight / pce": not counts_alike(graph, also_distance=False),
        **{
            f"{name} delay on a candidate link": network.has_vdf(name)[free].any()
            for name, function in DELAYS.items()
            if not function.convex
        },
    }
    passing = {
        "a cost exponent below 1": problem.cost_exponent < 1,
        "preload on a candidate link": network.preload[free].any(),
    }
    may_split = not why_no_branching(problem)
    causes = lasting if with_splits and may_split else passing | lasting
    found = " and ".join(cause for cause, holds in causes.items() if holds)
    advice = (
        ""
        if any(lasting.values()) or not may_split
        else "; --optimality-gap finds one all the same"
    )
    return found and f"with {found}, the system-optimal relaxation is not convex{advice}"


def design_for(solver: Solver, problem: Problem, graph: RoadGraph, today: Assignment) -> Floats:
    """The best works if today's flows stayed put, and the tolls for those flows."""
    weights, flow = problem.risk.tail_weights(today.scenario_cost), today.scenario_flow
    relaxation = Relaxation(solver, planned_problem(problem), graph, weights)
    works = relaxation.problem.projects.designs(best_for(relaxation, flow).boxes.sizes[0])
    return with_first_best_tolls(solver, works, problem.network.wiring.by_edge(flow))


def best_for(relaxation: Relaxation, flow: Floats) -> Sizing:
    """The box of all designs, with the best sizes for flows [scenarios, links] that stay put."""
    box = Boxes.whole(relaxation.problem, 0 * flow[None], np.zeros((1, len(flow))))
    box = Sizing(relaxation.cutter, box, flow[None], flow[None]).best(FINE)
    return Sizing(relaxation.cutter, box, flow[None], flow[None])


def bound_at(relaxation: Relaxation, box: Boxes, flow: Floats, graph: RoadGraph) -> float:
    """From the marginal costs of any flows, however far from optimal, at the box's sizes."""
    cutter, designs = relaxation.cutter, relaxation.problem.projects.designs(box.sizes)
    prices = cutter.prices(designs, flow[None], box.anchor)
    routes = [least_paid(graph, at, price) for at, price in enumerate(prices.price[0])]
    return float(relaxation.cut(box, prices, np.array([routes])).bound[0])


def find_bounds(
    solver: Solver, start: PathFlows, problems: Sequence[Problem], baseline: Assignment
) -> Bounds:
    """Each problem's lower bound on Z, which holds only if its relaxation is convex."""
    planned, flows = list(map(planned_problem, problems)), planned_flows(start)
    planner = Solver.of(planned[0], solver.settings, solver.clock)
    tolerance, values, designs = min(max(TOLERANCE, GAPS * solver.settings.gap), 0.01), [], []
    other_costs, weights = (
        baseline.other_costs,
        solver.problem.risk.tail_weights(baseline.scenario_cost),
    )
    for problem in planned:
        relaxation = Relaxation(planner, problem, flows.graph, weights)
        value, works, flows, other_costs = _bound(
            relaxation, flows, other_costs, tolerance, baseline.measured
        )
        values.append(value)
        designs.append(with_first_best_tolls(solver, works, flows.link_flow()))
    return Bounds(np.array(values), np.array(designs), not solver.clock.reason())


def _bound(
    relaxation: Relaxation, flows: PathFlows, other_costs: float, tolerance: float, nothing: float
) -> tuple[float, Floats, PathFlows, float]:
    """Alternate between the best design for some flows and the best flows for that design.

    `other_costs` are those of the flows, and `nothing` is the Z of doing nothing.
    """
    problem, solver, flow = relaxation.problem, relaxation.solver, flows.link_flow()
    projects, no_anchor = problem.projects, 0 * flow[None]

    def system_optimum(sizes: Floats, gap: float) -> tuple[Floats, float, bool, PathFlows]:
        pricing = relaxed_pricing(np.ones(1), no_anchor)
        solved, own = solver.solve(projects.designs(sizes[None]), flows[:1], gap, pricing=pricing)
        return solved.flow[0], (solved.user_cost - solved.travel_time)[0], solved.gap[0] > gap, own

    upper = Constraints(problem).largest
    if projects.is_new.any():
        flow, other_costs, _, flows = system_optimum(upper * projects.is_new, tolerance)
    previous, value, streak = np.zeros_like(upper), np.inf, 0
    best, misses, distances = -np.inf if problem.is_elastic else 0.0, 0, [np.inf] * PATIENCE
    for _ in range(MOST_STEPS):
        sizing = best_for(relaxation, flow)
        best = max(best, bound_at(relaxation, sizing.boxes, flow, flows.graph))
        (sizes,) = sizing.boxes.sizes
        # Nesterov's momentum, restarted when it overshoots: alternation alone creeps.
        last, value = value, _relaxed_value(relaxation, sizing, flow) + other_costs
        streak, size = streak + 1 if value < last else 0, abs(value)
        distances.append(min(value - best, distances[-1]))
        close = np.clip(SAVING_TOLERANCE * (nothing - best), 1e-10 * size, tolerance * size)
        is_close = min(distances[-1], distances[-1 - PATIENCE] - distances[-1]) <= close
        if is_close or misses >= MOST_MISSES or solver.clock.reason():
            break
        ahead = sizes + max(streak - 1, 0) / (streak + 2) * (sizes - previous)
        ahead, previous = np.clip(ahead, projects.is_new * sizes / 2, upper), sizes
        gap = GAP_A_SHORTFALL * (value - best) / max(size, value - best)
        flow, other_costs, missed, flows = system_optimum(ahead, gap)
        misses += missed
    return best, projects.designs(sizes), flows, other_costs


def _relaxed_value(relaxation: Relaxation, sizing: Sizing, flow: Floats) -> float:
    problem, cutter, sizes = relaxation.problem, relaxation.cutter, sizing.boxes.sizes
    loaded = zip(cutter.links(problem.projects.designs(sizes)), flow, strict=True)
    times = [(x * links.time(x)).sum() for links, x in loaded]
    return float(
        dot(cutter.weights, np.array(times)) + problem.cost_weight * sizing.spending(sizes)[0]
    )
