"""Every design, where each project has only a few sizes."""

from typing import NamedTuple

import numpy as np

from cndp_jax.design.constraints import Constraints
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem

MOST_LISTED = 2**22
MOST_LEVELS = 1000
RIDGE = 1e-3


class Listing(NamedTuple):
    """A design is a choice for each half of the projects, so a sum over them is two look-ups.

    Designs are named by those choices, as arrays [2, designs].
    """

    levels: Floats  # [levels, projects]; a project with fewer repeats its last
    halves: tuple[Ints, Ints]  # [choices, projects], each one's level; 0 in the other half

    @classmethod
    def of(cls, problem: Problem) -> "Listing | None":
        """None if some size is smooth, or the designs are too many."""
        projects, constraints = problem.projects, Constraints(problem)
        most = constraints.largest
        counts = np.round(most / np.where(projects.step > 0, projects.step, 1)) + 1
        if (most[projects.step == 0] > 0).any() or counts.max() > MOST_LEVELS:
            return None
        levels = np.minimum(np.arange(counts.max())[:, None] * projects.step, most)
        costs, halves = projects.spending(levels), [np.zeros((1, len(most)), np.int16)] * 2
        for project in np.flatnonzero(counts > 1):
            side = int(len(halves[1]) < len(halves[0]))
            grown = np.repeat(halves[side], int(counts[project]), axis=0)
            grown[:, project] = np.tile(np.arange(counts[project]), len(halves[side]))
            halves[side] = grown[constraints.allows_spending(_total(costs, grown))]
            if len(halves[0]) * len(halves[1]) > MOST_LISTED:
                return None
        return cls(levels, (halves[0], halves[1]))

    def totals(self, terms: Floats, designs: Ints) -> Floats:
        """The sums of `terms` [levels, projects]."""
        first, second = (_total(terms - terms[0], half) for half in self.halves)
        return (first + terms[0].sum()).take(designs[0]) + second.take(designs[1])

    def total_for(self, terms: Floats, sizes: Floats) -> float:
        """The same for one design, given by its sizes."""
        return float(_total(terms, abs(self.levels - sizes).argmin(axis=0)[None])[0])

    def sizes(self, designs: Ints) -> Floats:
        return self._sizes(self.halves[0][designs[0]] + self.halves[1][designs[1]])

    def every_design(self) -> Ints:
        return np.indices([len(half) for half in self.halves], np.int32).reshape(2, -1)

    def guesses(self, known: Floats, values: Floats, designs: Ints) -> Floats:
        """By a quadratic in the sizes, fitted to the `values` of `known` designs."""
        scale = np.where(self.levels[-1] > 0, self.levels[-1], 1) * len(self.levels[-1]) ** 0.5
        centre = known.mean(axis=0) / scale
        points = known / scale - centre
        kernel = (1 + 4 * points @ points.T) ** 2 + RIDGE * np.eye(len(points))
        weights = np.linalg.solve(kernel, values - values.mean())
        slope, bend = 8 * weights @ points, 16 * (points.T * weights) @ points
        first, second = (self._sizes(half) / scale - centre / 2 for half in self.halves)
        own = [each @ slope + (each @ bend * each).sum(axis=1) for each in (first, second)]
        return (np.add.outer(*own) + 2 * first @ bend @ second.T)[tuple(designs)]

    def _sizes(self, levels: Ints) -> Floats:
        return self.levels[levels, np.arange(levels.shape[1])]


def _total(terms: Floats, choices: Ints) -> Floats:
    return terms[choices, np.arange(choices.shape[1])].sum(axis=1)
