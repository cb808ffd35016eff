"""What may be built. Searches, listings and proofs all ask this one object."""

from dataclasses import dataclass

import numpy as np

from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.problem import Problem
from cndp_jax.search.space import Space


@dataclass(frozen=True)
class Constraints:
    """A problem's bounds, steps and budget, on sizes [..., projects]."""

    problem: Problem

    @property
    def largest(self) -> Floats:
        """Each project's size, were it the only one built."""
        return self.problem.projects.affordable(self.problem.budget)

    def left(self, sizes: Floats) -> Floats:
        """What may still be spent; infinite without a budget."""
        return self.problem.spending_limit - self.problem.projects.spending(sizes).sum(axis=-1)

    def allows(self, sizes: Floats) -> Bools:
        """Of sizes that keep to their own bounds and steps."""
        return self.allows_spending(self.problem.projects.spending(sizes).sum(axis=-1))

    def allows_spending(self, spending: Floats) -> Bools:
        """For designs that are too many to be written out."""
        return spending <= self.problem.spending_limit

    def buildable(self, sizes: Floats) -> Floats:
        """The design [candidates] of any sizes, once they keep to their steps and the budget."""
        return self.problem.feasible(self.problem.projects.designs(self.space().project(sizes)))

    def space(self, smooth: bool = False) -> Space:
        """As a search sees it. A `smooth` one has no steps, and spreads out each set-up cost."""
        problem, projects = self.problem, self.problem.projects
        upper, cost, exponent = projects.upper, projects.cost, problem.cost_exponent
        if smooth or not projects.is_switched.any():
            cost = cost + projects.fixed_cost / np.where(upper > 0, upper, 1) ** exponent
            return Space(0 * upper, upper, problem.budget, cost, exponent)
        rules = projects.step, projects.fixed_cost
        return Space(0 * upper, upper, problem.budget, cost, exponent, *rules)

    def space_beside(self, held: Floats, is_free: Bools) -> Space:
        """Of the free projects, which are open already, while the others are `held`."""
        problem, projects = self.problem, self.problem.projects
        spent = projects.spending(held).sum() + projects.fixed_cost[is_free].sum()
        budget = max((problem.budget or 0) - spent, 0) if problem.has_binding_budget else None
        return Space(0 * held, self.largest * is_free, budget, projects.cost, problem.cost_exponent)
