"""A problem's designs as a search sees them: a size for each project."""

import numpy as np

from cndp_jax.equilibrium.solve import Equilibria
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.search.space import Space


def space_of(problem: Problem, smooth: bool = False) -> Space:
    """A `smooth` one has no steps, and spreads each set-up cost over the whole size."""
    projects = problem.projects
    upper, cost = projects.upper, projects.cost
    if smooth or not projects.is_switched.any():
        cost = cost + projects.fixed_cost / np.where(upper > 0, upper, 1) ** problem.cost_exponent
        return Space(0 * upper, upper, problem.budget, cost, problem.cost_exponent)
    rules = projects.step, projects.fixed_cost
    return Space(0 * upper, upper, problem.budget, cost, problem.cost_exponent, *rules)


def slopes_by_project(problem: Problem, solved: Equilibria) -> tuple[Floats, Floats]:
    """The gradient and curvature of Z's first term, [designs, projects]."""
    assert solved.gradient is not None and solved.curvature is not None
    slots, summed = problem.slots, problem.projects.summed
    return summed(solved.gradient[:, slots]), summed(solved.curvature[:, slots], order=2)
