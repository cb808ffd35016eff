"""A lower bound on Z, from the system-optimal relaxation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.relaxation import Relaxation, mean_worth, why_not_convex
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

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


def why_no_bound(solver: Solver, graph: RoadGraph) -> str:
    """Empty if there is one."""
    if solver.measure:
        return "the system optimum bounds travel time, and not an objective of your own"
    return why_not_convex(solver.problem, graph)


def find_bounds(
    solver: Solver, start: PathFlows, problems: Sequence[Problem], nothing: float
) -> Bounds:
    """Needs convexity. `nothing` is the Z of doing nothing."""
    solver, flows = solver.system_optimal(start)
    tolerance, values, designs = min(max(TOLERANCE, GAPS * solver.settings.gap), 0.01), [], []
    for problem in problems:
        value, design, flows = _bound(solver, flows, problem, tolerance, nothing)
        values.append(value)
        designs.append(design)
    return Bounds(np.array(values), np.array(designs), not solver.clock.reason())


def _bound(
    solver: Solver, flows: PathFlows, problem: Problem, tolerance: float, nothing: float
) -> tuple[float, Floats, PathFlows]:
    """Alternate between the best design for some flows and the best flows for that design."""
    upper = problem.projects.designs(problem.projects.affordable(problem.budget))
    if (is_new := problem.network.planned[problem.candidates.link]).any():
        _, flows = solver.solve_alone(upper * is_new, flows, tolerance)
    flow = flows.link_flow()
    previous, best, value, streak = np.zeros_like(upper), 0.0, np.inf, 0
    misses, distances = 0, [np.inf] * PATIENCE
    for _ in range(MOST_STEPS):
        relaxation = Relaxation(problem, flow, mean_worth(flows.graph))
        best = max(best, relaxation.lower_bound(flows.graph))
        # Nesterov's momentum, restarted when it overshoots: alternation alone creeps.
        last, value = value, relaxation.value()
        streak = streak + 1 if value < last else 0
        distances.append(min(value - best, distances[-1]))
        close = np.clip(SAVING_TOLERANCE * (nothing - best), 1e-10 * value, tolerance * value)
        is_close = min(distances[-1], distances[-1 - PATIENCE] - distances[-1]) <= close
        if is_close or misses >= MOST_MISSES or solver.clock.reason():
            break
        momentum = max(streak - 1, 0) / (streak + 2)
        design = relaxation.design + momentum * (relaxation.design - previous)
        design = np.clip(design, is_new * relaxation.design / 2, upper)
        previous = relaxation.design
        gap = GAP_A_SHORTFALL * (1 - best / value)
        solved, flows = solver.solve_alone(design, flows, gap)
        flow, misses = solved.flow[0], misses + (solved.gap[0] > gap)
    return best, relaxation.design, flows
