"""The designs that a search may try."""

from functools import partial
from typing import NamedTuple

from cndp_jax.runtime.backend import Array, fori_loop, namespace
from cndp_jax.runtime.randomness import Key, randomness
from cndp_jax.search.conditions import Conditions
from cndp_jax.spending import spending

GOLDEN = 0.618034


class Space(NamedTuple):
    """The designs that a search may try: a box, and optionally a budget and steps.

    Args:
        lower: The least of each variable.
        upper: The most.
        budget: Caps the sum of cost * (y - lower) ** exponent and the fixed costs.
        cost: By variable.
        exponent: Of the spending.
        step: By variable; where it is above 0, y - lower is a whole multiple of it.
        fixed_cost: Spent on each variable that is above its lower bound.
        sample_budget: Caps the spending of random designs alone.
        conditions: An agency's rules, to which `project` keeps. The lower bounds are then 0.
    """

    lower: Array
    upper: Array
    budget: Array | float | None = None
    cost: Array | float = 1.0
    exponent: Array | float = 1.0
    step: Array | None = None
    fixed_cost: Array | None = None
    sample_budget: Array | float | None = None
    conditions: Conditions | None = None

    def spending(self, designs: Array) -> Array:
        """What each design costs.

        Args:
            designs: [..., variables].
        """
        return spending(designs - self.lower, self.cost, self.exponent, self.fixed_cost).sum(
            axis=-1
        )

    def spending_slopes(self, designs: Array) -> tuple[Array, Array]:
        """The first derivative of the spending by variable, and the second where it is positive.

        Args:
            designs: [..., variables].
        """
        # At the lower bound itself they are infinite for small exponents.
        xp = namespace(designs)
        least = 1e-9 * (self.upper - self.lower) + xp.finfo(designs.dtype).eps ** 2
        built = xp.maximum(designs - self.lower, least)
        first = self.cost * self.exponent * built ** (self.exponent - 1)
        return first, xp.maximum(self.exponent - 1, 0) * first / built

    def project(self, designs: Array) -> Array:
        """Make `designs` feasible: clipped, in steps, and shrunk towards `lower` to the budget.

        Args:
            designs: [..., variables].
        """
        xp = namespace(designs)
        designs = xp.clip(designs, self.lower, self.upper)
        if self.conditions is not None:
            return self.conditions.mended(partial(self._fit, designs), self.exponent)
        if self.step is not None or self.fixed_cost is not None:
            return self._fit(designs)
        if self.budget is None:
            return designs
        spent = self.spending(designs)[..., None]
        allowed = self.budget * (1 - 16 * xp.finfo(designs.dtype).eps)
        part = allowed / xp.where(spent > self.budget, spent, 1)
        shrunk = self.lower + (designs - self.lower) * part ** (1 / self.exponent)
        return xp.where((spent > self.budget) & (self.cost > 0), shrunk, designs)

    def _fit(self, designs: Array, floor: Array | None = None) -> Array:
        """Lower all variables by the least part of their range that makes whole steps fit.

        With `conditions`, none goes below the `floor`.
        """
        rules = self.conditions
        xp, extent = namespace(designs), self.upper - self.lower
        step = 0 * extent if self.step is None else self.step
        unit, slack = xp.where(step > 0, step, 1), max(1e-9, 8 * float(xp.finfo(designs.dtype).eps))
        most_steps = xp.floor(extent / unit * (1 + slack))
        tie_break = xp.arange(len(extent), dtype=extent.dtype) * GOLDEN % 1 / 4
        pace = extent * (1 + tie_break)
        if rules is None:  # then it is no help to lower what costs nothing
            set_up = 0 if self.fixed_cost is None else self.fixed_cost
            pace = xp.where(self.cost + set_up > 0, pace, 0)

        def lowered(part: Array) -> Array:
            built = xp.maximum(designs - self.lower - part * pace, 0)
            whole = step * xp.minimum(xp.round(built / unit), most_steps)
            built = xp.minimum(self.lower + xp.where(step > 0, whole, built), self.upper)
            return built if rules is None else rules.consistent(built, floor, extent)

        def overspends(part: Array) -> Array:
            budget, own = xp.inf if self.budget is None else self.budget, lowered(part)
            is_over = self.spending(own)[..., None] > budget * (1 + 4 * xp.finfo(designs.dtype).eps)
            if rules is None:
                return is_over
            is_broken = (rules.excess(own, self.exponent) > 0) & (rules.most >= 0)
            return is_over | is_broken.any(axis=-1)[..., None]

        def halve(_: Array, bracket: tuple[Array, Array]) -> tuple[Array, Array]:
            low, high = bracket
            is_low = overspends(middle := (low + high) / 2)
            return xp.where(is_low, middle, low), xp.where(is_low, high, middle)

        none = xp.zeros_like(designs[..., :1])
        if self.budget is None and rules is None:
            return lowered(none)
        return lowered(fori_loop(xp, 30, halve, (none, none + overspends(none)))[1])

    def sample(self, key: Key, count: int) -> Array:
        """Designs drawn evenly from the box, and projected.

        Args:
            key: A JAX random key.
            count: How many.
        """
        fraction = randomness(key).uniform(key, (count, len(self.lower)), self.upper.dtype)
        designs = self.lower + fraction * (self.upper - self.lower)
        if self.sample_budget is not None:
            designs = self._replace(budget=self.sample_budget).project(designs)
        return self.project(designs)
