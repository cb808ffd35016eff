"""Designs that are compared, each solved as closely as the comparison needs."""

from collections.abc import Callable
from functools import partial

import numpy as np

from cndp_jax.equilibrium.analysis.certificate import certificate
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.shared_doubts import KNOWN_TO

MARGIN = 0.1  # the error falls only roughly with the gap, and another solve costs more than this


class Contest:
    """Each has its flows, in order. Its figures are NaN until it is solved."""

    def __init__(self, solver: Solver, designs: Floats, starts: PathFlows) -> None:
        self.solver, self.designs, self.flows = solver, designs, starts
        self.totals = np.full((2, len(designs)), np.nan)  # the user cost, and the first term of Z
        self.other_costs = np.zeros(len(designs))
        self.errors = self.totals.copy()
        self.gap = np.full(len(designs), np.inf)
        self._is_stuck = np.zeros(len(designs), bool)

    @property
    def objective(self) -> Floats:
        return self.totals[1] + self.solver.problem.investment(self.designs)

    @property
    def travel_time(self) -> Floats:
        return self.totals[0] - self.other_costs

    def enter(self, at: int, known: Assignment) -> None:
        """Take a design's figures from an earlier solve."""
        self.totals[:, at], self.gap[at] = (known.user_cost, known.measured), known.relative_gap
        self.other_costs[at] = known.other_costs
        self.errors[:, at] = np.array([known.travel_time_error, known.measured_error], float)

    def solve(self, which: Ints, gaps: Floats | float) -> None:
        """A design keeps the figures that it has, if time allows no better."""
        solver, gaps = self.solver, np.broadcast_to(gaps, len(which))
        if not len(which):
            return
        own = [partial(_whatever_the_cost, gap) for gap in gaps.tolist()] if np.ptp(gaps) else None
        solved, flows = solver.solve(
            self.designs[which],
            self.flows[which],
            gaps.min(),
            keep=self.flows,
            error=True,
            tolerances=own,
        )
        self._is_stuck[which] = ~(solved.gap <= gaps)
        is_better = solved.gap < self.gap[which]
        at = which[is_better]
        self.totals[:, at] = solved.user_cost[is_better], solved.measured[is_better]
        self.errors[:, at], self.gap[at] = solved.errors[:, is_better], solved.gap[is_better]
        self.other_costs[at] = (solved.user_cost - solved.travel_time)[is_better]
        order = np.arange(len(self.designs))
        order[at] = len(order) + np.flatnonzero(is_better)
        self.flows = flows[order]

    def sharpen(self, allowed_errors: Callable[[], Floats]) -> bool:
        """Solve tighter until the `errors` are within those allowed. False if time ran out."""
        tightest = self.solver.tightest_gap
        while True:
            with np.errstate(all="ignore"):
                part = np.fmin.reduce(allowed_errors() / self.errors, initial=1)
            which = np.flatnonzero((part < 1) & (self.gap > tightest) & ~self._is_stuck)
            if self.solver.clock.reason():
                return not (((part < 1) & (self.gap > tightest)) | np.isinf(self.gap)).any()
            if not len(which):
                return True
            self.solve(which, np.maximum(MARGIN * part * self.gap, tightest)[which])

    def allowed_between(self, first: Ints | int, second: Ints | int) -> Floats:
        """The errors at which the differences in user cost and in Z are known, pair by pair."""
        first, second = np.broadcast_arrays(np.atleast_1d(first), second)
        differs = (self.designs[first] != self.designs[second]).any(axis=1)
        values, allowed = (
            np.array([self.totals[0], self.objective]),
            np.full_like(self.errors, np.inf),
        )
        half = KNOWN_TO / 2 * abs(values[:, first] - values[:, second])
        for side in (first, second):
            np.fmin.at(allowed.T, side[differs], half.T[differs])
        return allowed

    def certified(self, at: int, with_slopes: bool = True) -> Assignment:
        own = self.designs[at], self.flows[[at]], self.solver.settings.gap, self.errors[:, at]
        return certificate(self.solver, *own, with_slopes)


def _whatever_the_cost(gap: float, user_cost: float) -> float:
    return gap
