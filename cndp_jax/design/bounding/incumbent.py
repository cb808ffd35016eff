"""The best design that branch and bound knows, and its challengers."""

from functools import partial
from typing import NamedTuple

import numpy as np

from cndp_jax.design.searching.nearby import LAST_GAIN, LAST_STEPS, descend
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem


class Incumbent(NamedTuple):
    sizes: Floats
    value: float  # its Z, plus that figure's error
    flows: PathFlows
    claim: float = -np.inf  # the highest bound that a cut has given it, as a check on the cuts

    @classmethod
    def of(
        cls, solver: Solver, problem: Problem, sizes: Floats, start: PathFlows, gap: float
    ) -> "Incumbent":
        """May raise Stopped."""
        design = problem.projects.designs(sizes)
        solved, flows = solver.solve_alone(design, start, gap, error=True)
        solver.clock.check()
        value = solved.measured[0] + solved.errors[1, 0] + problem.investment(design)
        return cls(sizes, float(np.nan_to_num(value, nan=np.inf)), flows)

    def challenged(
        self, solver: Solver, problem: Problem, stakes: Stakes, sizes: Floats
    ) -> "Incumbent":
        """By feasible designs. If one is better, a descent goes on from it. May raise Stopped."""
        designs, gap = problem.projects.designs(sizes), stakes.whole_gap(self.value)
        investment = problem.investment(designs)
        tolerances = [partial(stakes.allowed_gap, own, self.value) for own in investment.tolist()]
        solved, flows = solver.solve(designs, self.flows, gap, tolerances=tolerances)
        solver.clock.check()
        values = np.where(stakes.is_trusted(solved.gap), solved.measured + investment, np.inf)
        if not values[at := int(values.argmin())] < self.value:
            return self
        steering = (
            stakes.descent_gap(values[at]),
            LAST_STEPS,
            LAST_GAIN * stakes.at(values[at]),
        )
        better, _ = descend(solver, flows[[at]], problem, sizes[at], *steering)
        rival = self.of(solver, problem, better, flows[[at]], gap)
        return rival if rival.value < self.value else self
