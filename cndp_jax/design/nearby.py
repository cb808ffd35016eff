"""Whether Z still falls from a design that a search has ended at."""

import numpy as np

from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.search.descent import advance, launch
from cndp_jax.search.method import Members, Outcome
from cndp_jax.search.space import Space

STEPS = 8
CLEAR_GAIN = 1e-4  # of Z


def nearby_objective(solver: Solver, problem: Problem, design: Floats, gap: float) -> float | None:
    """A clearly lower Z, if a short descent finds one. At a kink, a gradient alone would mislead.

    It starts from the solver's first flow, and ends when its time does.
    """
    candidates, gap = problem.candidates, min(max(gap, 1e-7), 1e-4)
    figures = candidates.upper, problem.budget, candidates.cost, problem.cost_exponent
    space, solver = Space(0 * candidates.upper, *figures), solver.forked()
    descent, goal = launch(design[None], None), np.nan
    for _ in range(STEPS):
        trial = descent.trial
        solved = solver.solve_alone(trial[0], gap, gradient=True)
        if solver.clock.reason() or not solved.gap[0] <= gap:
            break
        value = solved.travel_time + problem.investment(trial)
        slopes = zip((solved.gradient, solved.curvature), space.spending_slopes(trial), strict=True)
        by_candidate = (
            np.asarray(time)[:, candidates.link] + problem.cost_weight * cost
            for time, cost in slopes
        )
        with np.errstate(all="ignore"):
            descent = advance(descent, Outcome(Members(trial, value, None), *by_candidate), space)
        goal = value[0] * (1 - CLEAR_GAIN - 20 * gap) if np.isnan(goal) else goal
        if descent.promise[0] < 0.01 * CLEAR_GAIN * value[0]:
            break
    best = float(descent.point.value[0])
    return best if best < goal else None
