"""What may be built. Searches, listings and proofs all ask this one object."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import shortest_path

from cndp_jax.model.agency_rules import REQUIRES
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import Programme
from cndp_jax.search.conditions import Conditions
from cndp_jax.search.space import Space


@dataclass(frozen=True)
class Constraints:
    """A problem's bounds, steps, budgets and rules, on sizes [..., projects] that open at once.

    Its rules, and the budgets of any stages, are in `problem.rulebook`.
    """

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
        if self.problem.has_rules:
            return self.problem.rulebook.allows(Programme.at_once(sizes))
        return self.allows_spending(self.problem.projects.spending(sizes).sum(axis=-1))

    def allows_spending(self, spending: Floats) -> Bools:
        """For designs that are too many to be written out."""
        return spending <= self.problem.spending_limit

    def buildable(self, sizes: Floats) -> Floats:
        """The design [candidates] of any sizes, once they keep to their steps, budget and rules."""
        if (problem := self.problem).has_rules:
            whole = problem.projects.floored(sizes.clip(0, problem.projects.upper))
            sizes = whole if self.allows(whole) else self.space().project(sizes)
            return problem.projects.designs(
                sizes if self.allows(sizes) else problem.cheapest_programme.sizes
            )
        return self.problem.feasible(self.problem.projects.designs(self.space().project(sizes)))

    def space(self, smooth: bool = False) -> Space:
        """As a search sees it. A `smooth` one has no steps, and spreads out each set-up cost."""
        problem, projects = self.problem, self.problem.projects
        upper, cost, exponent = projects.upper, projects.cost, problem.cost_exponent
        if problem.rules and not smooth:
            space = Space(0 * upper, self._unexcluded, problem.budget, cost, exponent)
            steps = {"step": projects.step, "fixed_cost": projects.fixed_cost}
            return space._replace(**steps, conditions=self._conditions())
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

    @property
    def _unexcluded(self) -> Floats:
        """Each project's upper bound, as far as the rules alone allow."""
        book = self.problem.rulebook
        return book.largest(book.rows_of_rules)[:, 0]

    def _conditions(self) -> Conditions:
        """The rules without the budget, of which each run of a sweep has its own."""
        problem, book, projects = self.problem, self.problem.rulebook, self.problem.projects
        needs, rows = np.zeros((len(book.usual),) * 2), book.rows_of_rules
        for rule in problem.rules:
            needs[*projects.of_row[[rule.rows[0], rule.rows[-1]]]] += rule.kind == REQUIRES
        needs = 1.0 * np.isfinite(shortest_path(needs, unweighted=True))
        committed = projects.floored(book.committed + projects.step * (1 - 1e-6))
        floors = np.array([np.minimum(committed, projects.upper), problem.cheapest_programme.sizes])
        linear = book.on_built[:, 0, rows], book.on_power[:, 0, rows], book.most[rows]
        return Conditions(*linear, 1.0 * book.rivals(), needs, floors)
