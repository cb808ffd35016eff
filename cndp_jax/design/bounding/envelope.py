"""What a cut says of each project's sizes in a box, from its terms on a grid of them."""

from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.boxes import JUST_OPEN
from cndp_jax.model.arrays import Floats
from cndp_jax.model.projects import Projects


class Pieces(NamedTuple):
    """The allowed sizes at the points of a grid and between them, [pieces, boxes, projects]."""

    first: Floats
    last: Floats
    least: Floats  # of weight x spending + terms; infinite if the piece is empty

    @classmethod
    @np.errstate(all="ignore")
    def of(
        cls, projects: Projects, grid: Floats, terms: Floats, floor: Floats, weight: Floats
    ) -> "Pieces":
        """`terms` are at most a function that is concave in the size, and so above their chords.

        The true terms are at least that function, and at least `floor` [boxes, projects]. So a
        piece's least is at an end, where its chord meets the floor, or where a convex spending
        rises as fast as the chord falls. `weight` is [boxes, 1].
        """
        step, exponent, width = projects.step, projects.exponent, np.diff(grid, axis=0)
        first, last = grid[:-1] + np.maximum(step, JUST_OPEN), grid[1:] - step
        slope = np.diff(terms, axis=0) / width
        inner = [grid[:-1] + (floor - terms[:-1]) / slope]
        if exponent > 1:
            level = np.maximum(-slope, 0) / (weight * projects.cost * exponent)
            inner.append(level ** (1 / (exponent - 1)))
        sizes = np.array([first, last, *np.fmax(np.fmin(inner, last), first)])
        chord = np.fmax(terms[:-1] + slope * (sizes - grid[:-1]), floor)
        between = (weight * projects.spending(sizes) + chord).min(axis=0)
        between = np.where(width > 1.5 * step, between, np.inf)
        least = np.concatenate([weight * projects.spending(grid) + np.fmax(terms, floor), between])
        least = np.where(np.isnan(least), -np.inf, least)
        return cls(np.concatenate([grid, first]), np.concatenate([grid, last]), least)

    @property
    def total(self) -> Floats:
        """[boxes], the least over all their designs."""
        return self.least.min(axis=0).sum(axis=1)

    def at(self, sizes: Floats) -> Floats:
        """[boxes], the least over the pieces that hold a design; -inf if a box does not."""
        least = np.where((self.first <= sizes) & (sizes <= self.last), self.least, np.inf).min(0)
        return np.where(least < np.inf, least, -np.inf).sum(axis=1)

    @np.errstate(invalid="ignore")
    def ranges(self, allowance: Floats) -> tuple[Floats, Floats]:
        """Without the sizes at either end that add more than `allowance` [boxes] to the total."""
        is_out = self.least - self.least.min(axis=0) > np.maximum(allowance, 0)[:, None]
        is_out |= self.least == np.inf
        low = np.where(is_out, np.inf, self.first).min(axis=0)
        return low, np.maximum(np.where(is_out, 0, self.last).max(axis=0), low)


class Envelope(NamedTuple):
    """The convex envelope of some costs at a size, which is all that a cut can prove of it.

    It mixes two points of the grid, which are far apart where the costs are not convex.
    """

    mix: Floats  # [points, boxes, projects], their weights
    near_mix: Floats  # the same for the two points beside the size
    left: Floats  # [boxes, projects], its slopes on either side; infinite at the ends
    right: Floats

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, grid: Floats, costs: Floats, sizes: Floats) -> "Envelope":
        first, second = np.triu_indices(len(grid), 1)
        low, high = grid[first], grid[second]
        part = np.nan_to_num((sizes - low) / (high - low))
        is_around = (low <= sizes) & (sizes <= high)

        def mix(rank: Floats) -> Floats:
            pair = np.where(is_around, rank, np.inf).argmin(axis=0)
            own = np.take_along_axis(part, pair[None], 0)
            points = np.arange(len(grid))[:, None, None]
            return (points == first[pair]) * (1 - own) + (points == second[pair]) * own

        chords = costs[first] + part * (costs[second] - costs[first])
        lowest = mix(chords)
        slope = (costs - (lowest * costs).sum(axis=0)) / (grid - sizes)
        left = np.where(grid < sizes, slope, -np.inf).max(axis=0)
        return cls(lowest, mix(high - low), left, np.where(grid > sizes, slope, np.inf).min(axis=0))
