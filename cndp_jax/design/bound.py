"""A lower bound on Z, from the system-optimal relaxation."""

import copy
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cndp_jax.design.relaxation import Relaxation, marginal_cost_problem
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

TOLERANCE = 3e-5
MOST_STEPS = 300


class Bound(NamedTuple):
    value: float | None
    note: str


class Bounder:
    """Solves relaxations of one network, starting from a solver's paths and compiled kernel."""

    def __init__(self, solver: Solver, shares: Floats) -> None:
        routes = copy.copy(solver.routes)
        routes.problem = marginal_cost_problem(routes.problem)
        self.solver = Solver(routes, solver.hardware, "newton", solver.memory)
        self.shares = shares

    def bound(self, problem: Problem, should_stop: Callable[[], bool]) -> Bound:
        """Alternate between the best flows for a design and the best design for those flows."""
        if problem.cost_exponent < 1:
            note = "with a cost exponent below 1, the system-optimal relaxation is not convex"
            return Bound(None, note)
        routes, upper = self.solver.routes, problem.candidates.upper
        design = previous = np.zeros_like(upper)
        best, value, gap, streak = 0.0, np.inf, 1e-3, 0
        for _ in range(MOST_STEPS):
            solved = self.solver.solve_few(design[None], self.shares, gap, should_stop)
            self.shares = solved.shares[0]
            relaxation = Relaxation(problem, routes.groups.link_flow(self.shares))
            best = max(best, relaxation.lower_bound(routes.graph))
            # Nesterov's momentum, restarted when it overshoots: alternation alone creeps.
            last, value = value, relaxation.value()
            streak = streak + 1 if value < last else 0
            if value - best <= TOLERANCE * value or should_stop():
                break
            gap = min(1e-3, 0.003 * (1 - best / value))
            momentum = max(streak - 1, 0) / (streak + 2)
            design = np.clip(
                relaxation.design + momentum * (relaxation.design - previous), 0, upper
            )
            previous = relaxation.design
        return Bound(best, "")
