"""What there is to gain, of which a search's tolerances and gaps are parts.

A scheme is a tiny part of a region's travel time. As parts of Z they would let traffic that no
candidate can affect decide the design.
"""

from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.results.assignment import Assignment
from cndp_jax.runtime.backend import Array, divide, namespace

LEAST_STAKE = 1e-3  # of the relief; it stands for the saving until a larger one is found
FIRST_STAKE = 0.1  # of the relief, before any design is known
RELIEF_WORTH_TRYING = 0.5  # as an investment; or all that could be saved, if that is more
RESOLUTION = 1e-7  # of Z: a smaller stake would ask for more digits than float64 has
# Gaps, as the excess cost that they leave. None of them is trusted as an error or a bound.
LOOSEST_GAP = 1e-4
# Of a trial's distance from the best Z: to tell which is better, and to rank it among the rest.
GAP_A_DISTANCE, RANKING_GAP_A_DISTANCE = 0.05, 5e-3
GAP_A_STAKE, RECORD_GAP_A_STAKE = 1e-4, 1e-5  # at most; and for a new best that gains much
USUAL_STAKE = 0.01  # of Z; a smaller scheme tightens the gap asked for in proportion


def relief(solver: Solver, flow: Floats) -> float:
    """The travel time that all the works together would save today's flows [scenarios, links].

    A toll stands for all the delay on its link.
    """
    problem = solver.problem
    flow = problem.network.wiring.by_edge(flow)
    before, after = (
        np.array(
            [
                own.delay_and_slope(x)[0]
                for own, x in zip(solver.host.links(design), flow, strict=True)
            ]
        )
        for design in (0 * problem.candidates.upper, problem.candidates.upper)
    )
    after[:, problem.candidates.link[problem.candidates.is_toll]] = 0
    return float(problem.scenario_weights @ (flow * (before - after)).sum(axis=1))


class Stakes(NamedTuple):
    nothing: float  # the Z of doing nothing
    least: float
    gap: float  # the one asked for
    tightest_gap: float
    bound: float = -np.inf  # on Z

    @classmethod
    def of(cls, solver: Solver, baseline: Assignment) -> "Stakes":
        nothing, gap = baseline.measured, solver.settings.gap
        share = relief(solver, baseline.scenario_flow) / (baseline.travel_time or 1)
        least = max(LEAST_STAKE * share, RESOLUTION) * abs(nothing)
        if not (baseline.gap_reached or baseline.unfinished):  # the kernel can do no better
            return cls(nothing, least, *[2 * baseline.relative_gap] * 2)
        return cls(nothing, least, gap, solver.tightest_gap)

    @property
    def most_worth_trying(self) -> float:
        """As the investment of a design to start from."""
        return max(RELIEF_WORTH_TRYING * self.least / LEAST_STAKE, self.nothing - self.bound)

    def settled_for(self, gap: float) -> "Stakes":
        """Where the kernel can do no better than that gap."""
        return self._replace(tightest_gap=max(gap, self.tightest_gap))

    def given_best(self, best: Array) -> "Stakes":
        """A run that has solved no design yet has an infinite `best`, and expects a fair gain."""
        xp = namespace(best)
        return self._replace(
            least=self.least * xp.where(best < xp.inf, 1, FIRST_STAKE / LEAST_STAKE)
        )

    def at(self, best: Array) -> Array:
        """The stake, once a Z of `best` is known. It is the search's `State.scale`."""
        best, xp = self.to_improve_on(best), namespace(best)
        return xp.minimum(abs(best), xp.maximum(abs(self.nothing - best), self.least))

    def whole_gap(self, best: Array) -> Array:
        """For a design that may be the best."""
        xp = namespace(best)
        own = self._share(best) * xp.minimum(GAP_A_STAKE, self.gap / USUAL_STAKE)
        return xp.maximum(xp.minimum(self.gap, own), self.tightest_gap)

    def descent_gap(self, best: float) -> float:
        """For the steps of a descent, whose Z only steer it."""
        return max(RECORD_GAP_A_STAKE * self._share(best), self.whole_gap(best))

    def _share(self, best: Array) -> Array:
        return divide(self.at(best), abs(self.to_improve_on(best)))

    def to_improve_on(self, best: Array) -> Array:
        """The best Z, or that of doing nothing until one is known."""
        xp = namespace(best)
        return xp.where(xp.isfinite(best), best, self.nothing)[()]

    def allowed_gap(
        self, investment: float, best: float, user_cost: float, part: float = GAP_A_DISTANCE
    ) -> float:
        """For a trial, which may stop the sooner the further it is from the best."""
        value = user_cost + investment
        distance, leader = (value - best) / (abs(best) + 1e-300), min(best, value)
        most = LOOSEST_GAP if distance > 0 else self.descent_gap(leader)
        return max(min(most, part * abs(distance)), self.whole_gap(leader))

    def is_trusted(self, gap: Floats) -> np.ndarray:
        """A trial on which the kernel got stuck far from equilibrium must not win by its error."""
        return gap <= max(LOOSEST_GAP, 10 * self.gap)
