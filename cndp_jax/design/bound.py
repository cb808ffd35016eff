"""A lower bound on Z, from the system-optimal relaxation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cndp_jax.design.relaxation import Relaxation, mean_worth
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

TOLERANCE = 3e-5
GAPS = 100  # of those asked for, by which the bound may also fall short of the relaxed optimum
GAP_A_SHORTFALL = 0.03  # a tighter solve gives cleaner momentum, and takes more rounds
MOST_STEPS = 300
MOST_MISSES = 3  # solves that fall short of their gap, as at the jump in BPR2's marginal cost


class Bounds(NamedTuple):
    value: Floats  # [problems]
    design: Floats  # [problems, candidates], the best if the planner routed the traffic too
    is_finished: bool


def find_bounds(solver: Solver, problems: Sequence[Problem], gap: float) -> Bounds:
    """From the solver's paths and first flow, which stay as they are. Needs convexity."""
    solver = solver.system_optimal()
    tolerance = min(max(TOLERANCE, GAPS * gap), 0.01)
    values, designs = zip(*(_bound(solver, each, tolerance) for each in problems), strict=True)
    return Bounds(np.array(values), np.array(designs), not solver.clock.reason())


def _bound(solver: Solver, problem: Problem, tolerance: float) -> tuple[float, Floats]:
    """Alternate between the best design for some flows and the best flows for that design."""
    flow, upper = solver.routes.groups.link_flow(solver.kept[0]), problem.candidates.upper
    previous, best, value, streak = np.zeros_like(upper), 0.0, np.inf, 0
    misses = 0
    for _ in range(MOST_STEPS):
        relaxation = Relaxation(problem, flow, mean_worth(solver.routes.graph))
        best = max(best, relaxation.lower_bound(solver.routes.graph))
        # Nesterov's momentum, restarted when it overshoots: alternation alone creeps.
        last, value = value, relaxation.value()
        streak = streak + 1 if value < last else 0
        if value - best <= tolerance * value or misses >= MOST_MISSES or solver.clock.reason():
            break
        momentum = max(streak - 1, 0) / (streak + 2)
        design = np.clip(relaxation.design + momentum * (relaxation.design - previous), 0, upper)
        previous = relaxation.design
        gap = GAP_A_SHORTFALL * (1 - best / value)
        solved = solver.solve_alone(design, gap)
        flow, misses = solved.flow[0], misses + (solved.gap[0] > gap)
    return best, relaxation.design
