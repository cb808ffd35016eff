"""Combine two local optima, taking from each the variables in which it is the better.

This is path relinking (Glover, 1997) with integrated gradients (Sundararajan, Taly and Yan, 2017).
Along the line between the two, the change in value is a sum of one integral a variable. Where the
variables fall into clusters that hardly affect each other, a cluster's integrals are its own gain
or loss. So a few gradients find the gains that a worse optimum hides among its losses.
"""

from typing import NamedTuple

from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.search.space import Space

PROBES = 4
BINDING = 0.999  # of the budget; a design that spends less is not held back by it


class Relinking(NamedTuple):
    """Arrays [..., variables], and a count [...]."""

    start: Array  # the better design
    step: Array  # from one probe to the next
    change: Array  # each variable's part of the change in value so far
    least: Array  # of that change
    steps: Array  # taken when it was least
    probed: Array

    @classmethod
    def between(cls, better: Array, worse: Array) -> "Relinking":
        xp = namespace(worse)
        zeros, count = xp.zeros_like(worse), xp.zeros(worse.shape[:-1], xp.int32)
        return cls(better + zeros, (worse - better) / PROBES, zeros, zeros, zeros, count)

    def probe(self) -> Array:
        """The design whose gradient is wanted next."""
        return self.start + (self.probed[..., None].astype(self.step.dtype) + 0.5) * self.step

    def told(self, gradient: Array, space: Space) -> "Relinking":
        xp = namespace(gradient)
        if space.budget is not None:
            binds = space.spending(self.start) > BINDING * space.budget
            gradient = gradient + binds[..., None] * _shadow_prices(self.probe(), gradient, space)
        change, probed = self.change + gradient * self.step, self.probed + 1
        steps = xp.where(change < self.least, probed[..., None], self.steps)
        least = xp.minimum(change, self.least)
        return self._replace(change=change, least=least, steps=steps, probed=probed)

    def child(self, best: Array) -> Array:
        """The gains, grafted on the best design, which may have changed meanwhile."""
        return namespace(best).where(self.steps > 0, self.start + self.steps * self.step, best)


def _shadow_prices(design: Array, gradient: Array, space: Space) -> Array:
    """What a unit of each variable would gain if spent on those that are between their bounds."""
    xp, (price, _) = namespace(design), space.spending_slopes(design)
    freedom = xp.minimum(design - space.lower, space.upper - design)
    multiplier = -(gradient * freedom).sum(axis=-1) / (price * freedom).sum(axis=-1)
    return xp.where(multiplier > 0, multiplier, 0)[..., None] * price
