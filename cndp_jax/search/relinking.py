"""Combine two local optima, taking from each the variables in which it is the better.

This is path relinking (Glover, 1997) with integrated gradients (Sundararajan, Taly and Yan, 2017).
Along the line between the two, the change in value is a sum of one integral a variable. Where the
variables fall into clusters that hardly affect each other, a cluster's integrals are its own gain
or loss. So a few gradients find the gains that a worse optimum hides among its losses.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from cndp_jax.search.space import Space

PROBES = 4


class Relinking(NamedTuple):
    start: Array  # the better design
    step: Array  # from one probe to the next
    change: Array  # each variable's part of the change in value so far
    least: Array  # of that change
    steps: Array  # taken when it was least
    probed: Array

    @classmethod
    def between(cls, better: Array, worse: Array) -> "Relinking":
        zeros = jnp.zeros_like(better)
        return cls(better, (worse - better) / PROBES, zeros, zeros, zeros, jnp.int32(0))

    def probe(self) -> Array:
        """The design whose gradient is wanted next."""
        return self.start + (self.probed + 0.5) * self.step

    def told(self, gradient: Array, space: Space) -> "Relinking":
        if space.budget is not None:
            gradient += _shadow_prices(self.probe(), gradient, space)
        change, probed = self.change + gradient * self.step, self.probed + 1
        steps = jnp.where(change < self.least, probed, self.steps)
        least = jnp.minimum(change, self.least)
        return self._replace(change=change, least=least, steps=steps, probed=probed)

    def child(self, best: Array) -> Array:
        """The gains, grafted on the best design, which may have changed meanwhile."""
        return jnp.where(self.steps > 0, self.start + self.steps * self.step, best)


def _shadow_prices(design: Array, gradient: Array, space: Space) -> Array:
    """What a unit of each variable would gain if spent on those that are between their bounds."""
    price, _ = space.spending_slopes(design)
    freedom = jnp.minimum(design - space.lower, space.upper - design)
    multiplier = -(gradient @ freedom) / (price @ freedom)
    return jnp.where(multiplier > 0, multiplier, 0) * price
