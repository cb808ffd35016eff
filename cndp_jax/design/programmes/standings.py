"""The Z of programmes, and those that have done best."""

import math
from collections.abc import Sequence

import numpy as np

from cndp_jax.design.programmes.networks import Figures, Networks
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import Programme

CLEAR_PART = 0.1  # of a programme's projects: so many must differ in an alternative, or else one
FINALISTS = 4


def figures_of(networks: Networks, programmes: Programme, gap: float, **wanted: bool) -> Figures:
    """Each [..., stages]: those of each stage's own network, for that stage's years."""
    every = networks.figures(programmes.networks(networks.problem.stage_count), gap, **wanted)
    return Figures(*(each.diagonal(axis1=-2, axis2=-1) for each in every))


def least_difference(programme: Programme) -> int:
    """The number of projects whose stage must change, for another programme to differ clearly."""
    return max(math.ceil(CLEAR_PART * (programme.sizes > 0).sum()), 1)


def differs(programmes: Programme, rivals: Sequence[Programme]) -> Bools:
    is_apart = np.ones(programmes.sizes.shape[:-1], bool)
    for rival in rivals:
        is_apart &= (programmes.opening != rival.opening).sum(axis=-1) >= least_difference(rival)
    return is_apart


class Standings:
    """The programmes that the problem's rules allow, of those that have been valued."""

    def __init__(self, networks: Networks, problem: Problem) -> None:
        self.networks, self.problem, self.book = networks, problem, problem.rulebook
        self.best_value, self.log = math.inf, list[tuple[float, ...]]()
        self._allowed: dict[bytes, tuple[float, Programme]] = {}
        self._best_gap = math.inf

    @property
    def assignments(self) -> int:
        return self.networks.assignments

    @property
    def stake(self) -> float:
        return float(self.networks.stakes.at(self.best_value))

    @property
    def gap(self) -> float:
        """At which programmes are told apart during a search."""
        return self.networks.stakes.given_best(self.best_value).descent_gap(self.best_value)

    @property
    def whole_gap(self) -> float:
        return float(self.networks.stakes.given_best(self.best_value).whole_gap(self.best_value))

    def values(self, each: Sequence[Programme], gap: float | None = None) -> Floats:
        """Infinite for those that break a rule. May raise Stopped."""
        programmes = Programme.stacked(each)
        known = figures_of(self.networks, programmes, gap or self.gap)
        values = known.cost.sum(axis=1) + self.problem.investment_in(programmes)
        values[~self.book.allows(programmes)] = np.inf
        if len(allowed := np.flatnonzero(np.isfinite(values))):
            self._allowed |= {
                each[at].key: (float(values[at]), each[at]) for at in allowed.tolist()
            }
            gaps, least = known.gap.max(axis=1), min(own for own, _ in self._allowed.values())
            self._best_gap = gaps[values.argmin()] if values.min() == least else self._best_gap
            self.best_value = least
            figures = values[allowed].mean(), self._best_gap, gaps[allowed].max()
            self.log.append((self.assignments, least, *figures))
            self.networks.solver.clock.report(generation=len(self.log) - 1, best=least)
        return values

    def leaders(self, count: int, rivals: Sequence[Programme] = ()) -> list[Programme]:
        """The best that differ clearly from all the `rivals`."""
        ranked = [own for _, own in sorted(self._allowed.values(), key=lambda entry: entry[0])]
        if not ranked:
            return []
        return [
            ranked[at] for at in np.flatnonzero(differs(Programme.stacked(ranked), rivals))[:count]
        ]

    def winner(self, rivals: Sequence[Programme] = ()) -> Programme | None:
        """The same, once the nearest have been solved closely. May raise Stopped."""
        finalists = self.leaders(FINALISTS, rivals)
        return finalists[self.values(finalists, self.whole_gap).argmin()] if finalists else None
