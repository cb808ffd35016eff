"""A short descent from one design, in the sizes that can change smoothly there."""

import numpy as np

from cndp_jax.design.spaces import slopes_by_project
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.search.descent import advance, launch
from cndp_jax.search.method import Members, Outcome
from cndp_jax.search.space import Space

STEPS = 8
CLEAR_GAIN = 1e-4  # of Z
LEAST_OPEN = 0.01  # of a new link's bound: narrower, it is as good as closed, and hard to solve


def descend(
    solver: Solver, problem: Problem, sizes: Floats, gap: float, steps: int, least_gain: float
) -> tuple[Floats, list[float]]:
    """The best sizes, and each step's Z. It starts from, and changes, the first kept flow."""
    projects = problem.projects
    is_free = (projects.step == 0) & ((sizes > 0) | ~projects.is_switched)
    held = np.where(is_free, 0, sizes)
    spent = projects.spending(held).sum() + projects.fixed_cost[is_free].sum()
    budget = None if problem.budget is None else max(problem.budget - spent, 0)
    space = Space(0 * held, projects.upper * is_free, budget, projects.cost, problem.cost_exponent)

    def whole(free: Floats) -> Floats:
        return held + np.where(
            projects.is_new & (free < LEAST_OPEN * np.minimum(sizes, projects.upper)), 0, free
        )

    descent, values = launch((sizes - held)[None], None), list[float]()
    while len(values) < steps and is_free.any():
        trial = descent.trial
        design = projects.designs(whole(trial[0]))
        solved = solver.solve_alone(design, gap, gradient=True)
        if solver.clock.reason() or not solved.gap[0] <= gap:
            break
        value = solved.measured + problem.investment(design)
        values.append(float(value[0]))
        slopes = zip(slopes_by_project(problem, solved), space.spending_slopes(trial), strict=True)
        outcome = Outcome(
            Members(trial, value, None), *(t + problem.cost_weight * c for t, c in slopes)
        )
        with np.errstate(all="ignore"):
            descent = advance(descent, outcome, space)
        if max(descent.promise[0], descent.pace[0]) < least_gain * abs(value[0]):
            break
    return whole(descent.point.design[0]), values


def nearby_objective(solver: Solver, problem: Problem, design: Floats, gap: float) -> float | None:
    """A clearly lower Z, if a short descent finds one. At a kink, a gradient would mislead."""
    gap, sizes = min(max(gap, 1e-7), 1e-4), design[problem.projects.lead]
    _, values = descend(solver.forked(), problem, sizes, gap, STEPS, 0.01 * CLEAR_GAIN)
    is_clear = values and values[0] - min(values) > (CLEAR_GAIN + 20 * gap) * abs(values[0])
    return min(values) if is_clear else None
