"""Better designs near a given one: by a short descent, or by one whole step."""

import numpy as np

from cndp_jax.design.constraints import Constraints
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver, slopes_by_project
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.solution import Solution
from cndp_jax.search.descent import advance, launch
from cndp_jax.search.state import Members, Outcome

STEPS = 8
LIKELIEST = 6  # of the projects that could gain a step, and of those that could lose one
CLEAR_GAIN = 1e-3  # of the saving
LEAST_OPEN = 0.01  # of a new link's bound: narrower, it is as good as closed, and hard to solve
LAST_STEPS, LAST_GAIN = 100, 1e-7  # of a final descent; the gain is a part of the saving


def descend(
    solver: Solver,
    flows: PathFlows,
    problem: Problem,
    sizes: Floats,
    gap: float,
    steps: int,
    least_gain: float,
) -> tuple[Floats, list[float]]:
    """The best sizes, and each step's Z.

    It ends when a step promises less than `least_gain`, in Z's units.
    """
    projects = problem.projects
    is_free = (projects.step == 0) & ((sizes > 0) | ~projects.is_on_or_off)
    held = np.where(is_free, 0, sizes)
    space = Constraints(problem).space_beside(held, is_free)

    def whole(free: Floats) -> Floats:
        return held + np.where(
            projects.is_new & (free < LEAST_OPEN * np.minimum(sizes, projects.upper)), 0, free
        )

    descent, values = launch((sizes - held)[None], None), list[float]()
    while len(values) < steps and is_free.any():
        trial = descent.trial
        design = projects.designs(whole(trial[0]))
        solved, flows = solver.solve_alone(design, flows, gap, gradient=True)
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
        if max(descent.promise[0], descent.pace[0]) < least_gain:
            break
    return whole(descent.point.design[0]), values


def nearby_objective(
    solver: Solver, flows: PathFlows, solution: Solution, stakes: Stakes
) -> float | None:
    """A clearly lower Z, if one is found nearby. At a kink, a gradient alone would mislead."""
    problem, value = solution.problem, solution.objective
    gap, sizes = min(stakes.descent_gap(value), 1e-4), solution.design[problem.projects.lead]
    gain = CLEAR_GAIN * stakes.at(value) + 20 * gap * abs(value)
    _, smooth = descend(solver, flows, problem, sizes, gap, STEPS, 0.01 * gain)
    clear = [
        min(values)
        for values in (smooth, _switched_values(solver, flows, problem, sizes, gap))
        if values and values[0] - min(values) > gain
    ]
    return min(clear, default=None)


def _switched_values(
    solver: Solver, flows: PathFlows, problem: Problem, sizes: Floats, gap: float
) -> list[float]:
    """Z at `sizes`, then after each of the changes of one project that its slopes favour."""
    projects = problem.projects
    if not projects.is_switched.any():
        return []
    here, flows = solver.solve_alone(projects.designs(sizes), flows, gap, gradient=True)
    if solver.clock.reason() or not here.gap[0] <= gap:
        return []
    slope, curvature = (each[0] for each in slopes_by_project(problem, here))
    spent, step = projects.spending(sizes), projects.step
    left = Constraints(problem).left(sizes)
    more = np.where(sizes + step < projects.upper + step / 2, sizes + step, sizes)
    fewer = np.where((step > 0) & (sizes > 1.5 * step), sizes - step, 0)
    trials = []
    for other in (np.minimum(more, projects.upper), fewer):
        change, cost = other - sizes, projects.spending(other) - spent
        # A new link has no slope while it is closed, so those come first.
        guess = slope * change + curvature * change**2 / 2 * (change < 0)
        guess = np.where(projects.is_new & (sizes == 0), -np.inf, guess)
        order = np.argsort(guess + problem.cost_weight * cost, kind="stable")
        chosen = order[(projects.is_switched & (change != 0) & (cost <= left))[order]][:LIKELIEST]
        trials += [np.where(np.arange(len(sizes)) == at, other, sizes) for at in chosen]
    values = [float(here.measured[0] + problem.investment(projects.designs(sizes)))]
    for first in range(0, len(trials), at_once := solver.host.at_once(flows.routes)):
        if solver.clock.reason():
            break
        designs = projects.designs(np.array(trials[first : first + at_once]))
        solved, flows = solver.solve(designs, flows[:1], gap, keep=flows[:1])
        found = solved.measured + problem.investment(designs)
        values += found[(solved.gap <= gap) & np.isfinite(found)].tolist()
    return values
