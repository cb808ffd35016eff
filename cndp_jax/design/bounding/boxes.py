"""Sets of designs in which each project's size has a range of its own."""

from typing import NamedTuple

import numpy as np

from cndp_jax.design.constraints import Constraints
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.model.projects import Projects

JUST_OPEN = 1e-100  # the least size of a project that is built, and has no steps
LEAST_OPEN = 1e-3  # of a new link's range; were it closed, its flow could not show its worth
GRID = np.array([0.12, 0.45])  # the points on either side of a size, as parts of the way out
LEAST_PART = 0.2  # of a range that is split, on the scale of the capacity's logarithm


class Boxes(NamedTuple):
    """Each array's first axis is the box. Those after `bound` are where its relaxation stands."""

    low: Floats  # [boxes, projects]
    high: Floats
    bound: Floats  # on the Z of every design within
    sizes: Floats  # [boxes, projects]
    budget_multiplier: Floats
    multiplier: Floats  # the cut's M
    stride: Floats  # the last change in its logarithm
    reference: Floats  # [boxes, scenarios, links], the cut's flows r
    charges: Floats  # [boxes, scenarios], what those pay besides time

    @classmethod
    def whole(cls, problem: Problem, reference: Floats, charges: Floats) -> "Boxes":
        """One with every design, and no multipliers. Its `reference` uses no new link."""
        high, zero = Constraints(problem).largest[None], np.zeros(1)
        return cls(0 * high, high, zero, 0 * high, zero, zero, zero, reference, charges)

    @classmethod
    def joined(cls, *parts: "Boxes") -> "Boxes":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def size(self) -> int:
        return len(self.bound)

    @property
    def share(self) -> Floats:
        return self.multiplier / (1 + self.multiplier)

    @property
    def anchor(self) -> Floats:
        return self.share[:, None, None] * self.reference

    def take(self, which: Ints | Bools | slice) -> "Boxes":
        return Boxes(*(each[which] for each in self))

    def least(self, projects: Projects) -> Floats:
        """The least sizes at which flows are found."""
        return np.maximum(self.low, LEAST_OPEN * projects.is_new * self.high)

    def wanted(self, projects: Projects) -> Floats:
        """The sizes, with the new links closed that are only kept open to show their worth."""
        return np.where(self.sizes > self.least(projects), self.sizes, self.low)

    def grid(self, projects: Projects) -> Floats:
        """[points, boxes, projects]: allowed sizes from `low` to `high`, closest near `sizes`."""
        middle, step = _rounded(self.sizes, projects.step), projects.step
        below, above = (
            np.maximum(_rounded(GRID[:, None, None] * abs(end - middle), step), step)
            for end in (self.low, self.high)
        )
        inner = np.concatenate([middle - below[::-1], middle[None], middle + above])
        return np.concatenate([self.low[None], inner.clip(self.low, self.high), self.high[None]])

    def within(self, problem: Problem, low: Floats, high: Floats) -> "Boxes":
        """With these ranges, as far as the budget allows. One with no design left has no Z."""
        projects, bound = problem.projects, self.bound
        if problem.budget is not None:
            spent = projects.spending(low)
            left = problem.spending_limit - spent.sum(axis=1)
            high = projects.affordable(left[:, None] + spent).clip(low, high)
            bound = np.where(left < 0, np.inf, bound)
        high = np.where(high < low + projects.step / 2, low, high)
        boxes = self._replace(low=low, high=high, bound=bound)
        return boxes._replace(sizes=self.sizes.clip(boxes.least(projects), high))

    def halves(self, problem: Problem, project: Ints) -> "Boxes":
        """Each is split in the range of one project, near its size: first the lower parts."""
        projects, own = problem.projects, (np.arange(self.size), project)
        low, high, step = self.low[own], self.high[own], projects.step[project]
        capacity = problem.network.capacity[problem.candidates.link[projects.lead[project]]]
        base = np.where(capacity > 0, capacity, high)
        margin = (np.log1p(high / base) - np.log1p(low / base)) * LEAST_PART
        limits = (
            base * np.expm1(np.log1p(e / base) + m) for e, m in ((low, margin), (high, -margin))
        )
        at = self.sizes[own].clip(*limits).clip(low, high)
        whole = _rounded(at - 0.499 * step, step).clip(low, high - step)
        # Whether to build at all comes before how much.
        at = np.where(step > 0, whole, np.where(projects.is_switched[project] & (low == 0), 0, at))
        lower_high, upper_low = self.high.copy(), self.low.copy()
        lower_high[own], upper_low[own] = np.maximum(at, low), (at + step).clip(JUST_OPEN, high)
        ranges = (self.low, lower_high), (upper_low, self.high)
        return Boxes.joined(*(self.within(problem, *each) for each in ranges))


def _rounded(sizes: Floats, step: Floats) -> Floats:
    return np.where(step > 0, step * np.round(sizes / np.where(step > 0, step, 1)), sizes)
