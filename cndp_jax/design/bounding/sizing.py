"""The best sizes in each box for fixed flows, under a convex stand-in for the spending."""

import numpy as np

from cndp_jax.design.bounding.boxes import Boxes
from cndp_jax.design.bounding.cuts import Cutter
from cndp_jax.model.arrays import Bools, Floats

FINE, COARSE = 56, 14  # bisections


class Sizing:
    """For the relaxed flows [boxes, scenarios, links], whose loads on the links are `load`."""

    def __init__(self, cutter: Cutter, boxes: Boxes, flow: Floats, load: Floats) -> None:
        self.cutter, self.boxes, self.problem = cutter, boxes, cutter.problem
        projects, low, high = self.problem.projects, boxes.low, boxes.high
        self._load = load[..., cutter.link].swapaxes(0, 1)
        above = (flow - boxes.anchor)[..., cutter.link]
        self._counted = (1 + boxes.multiplier)[:, None, None] * above
        self._least = boxes.least(projects)
        # A set-up cost is spread over the range, and so is all of a cost that is concave.
        self._cost = projects.cost * (projects.exponent >= 1)
        self._exponent = max(projects.exponent, 1)
        first, last = (projects.spending(y) - self._cost * y**self._exponent for y in (low, high))
        self._spread = (last - first) / np.where(high > low, high - low, 1)
        self._base = first - self._spread * low

    def spending(self, sizes: Floats) -> Floats:
        """[boxes]"""
        return (self._cost * sizes**self._exponent + self._spread * sizes + self._base).sum(axis=1)

    def slope(self, sizes: Floats, budget_multiplier: Floats) -> Floats:
        """Of the relaxed Z in each size, with the spending weighed by that much more."""
        loaded = zip(self.cutter.candidates(sizes), self._load, strict=True)
        relief = np.stack([links.capacity_slope(load) for links, load in loaded], axis=1)
        price = self._cost * self._exponent * sizes ** (self._exponent - 1) + self._spread
        weight = self.problem.cost_weight + budget_multiplier[:, None]
        return self.cutter.by_project(self._counted * relief, order=1) + weight * price

    def curvature(self) -> Floats:
        """Of the travel time in each of the boxes' own sizes."""
        loaded = zip(self.cutter.candidates(self.boxes.sizes), self._load, strict=True)
        bend = np.stack([links.capacity_bend(load) for links, load in loaded], axis=1)
        return self.cutter.by_project(abs(self._counted) * bend, order=2)

    def best(self, steps: int, tilt: Floats | float = 0.0) -> Boxes:
        """With new sizes and budget multipliers. `tilt` is added to the slopes.

        The sizes are rounded up, so that widening further never seems to pay.
        """
        multiplier = self._budget_multiplier(steps, tilt)
        sizes = self._narrowed(multiplier, tilt, (self._least, self.boxes.high), steps)[1]
        return self.boxes._replace(sizes=sizes, budget_multiplier=multiplier)

    def _narrowed(
        self,
        multiplier: Floats,
        tilt: Floats | float,
        bracket: tuple[Floats, Floats],
        steps: int,
        for_budget: bool = False,
    ) -> tuple[Floats, Floats]:
        """Close in on the best sizes; `for_budget`, only until it is clear if they keep it."""
        low, high = bracket
        high = np.where(self.slope(low, multiplier) + tilt < 0, high, low)
        for _ in range(steps):
            if for_budget and not (self._keeps_budget(low) > self._keeps_budget(high)).any():
                break
            # On a log scale while they are far apart, for bounds that stand for "no limit".
            geometric = np.maximum(np.sqrt(low * high), high / 1e3)
            middle = np.where(high > 1e3 * low, geometric, (low + high) / 2)
            pays = self.slope(middle, multiplier) + tilt < 0
            low, high = np.where(pays, middle, low), np.where(pays, high, middle)
        return low, high

    def _keeps_budget(self, sizes: Floats) -> Bools:
        return self.spending(sizes) <= self.problem.spending_limit

    def _budget_multiplier(self, steps: int, tilt: Floats | float) -> Floats:
        zero, least = np.zeros(self.boxes.size), self._least
        if self.problem.budget is None:
            return zero
        most = self._narrowed(zero, tilt, (least, self.boxes.high), steps, True)[1]
        if (is_free := self._keeps_budget(most)).all():
            return zero
        # At this, no step beyond the least sizes pays. Where even those overspend, it is returned.
        gain, price = (self.slope(least, zero + more) + tilt for more in (0, 1))
        with np.errstate(all="ignore"):
            high = np.where((price > gain) & (most > least), gain / (gain - price), 0).max(axis=1)
        low, high = 1e-30 * high, np.fmin(high, 1e100)
        for _ in range(min(steps + 4, 32)):
            middle = np.sqrt(low * high)
            under, over = self._narrowed(middle, tilt, (least, most), steps, True)
            keeps = self._keeps_budget(over)
            low, high = np.where(keeps, low, middle), np.where(keeps, middle, high)
            least, most = np.where(keeps[:, None], (under, most), (least, over))
        return np.where(is_free, 0, high)
