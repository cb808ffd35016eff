"""The designs that a search may try."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array


class Space(NamedTuple):
    """A box, and optionally a budget: sum of cost * (y - lower)^exponent <= budget."""

    lower: Array  # [variables]
    upper: Array
    budget: Array | float | None = None
    cost: Array | float = 1.0
    exponent: Array | float = 1.0

    def spending(self, designs: Array) -> Array:
        return (self.cost * (designs - self.lower) ** self.exponent).sum(axis=-1)

    def spending_slopes(self, designs: Array) -> tuple[Array, Array]:
        """The first derivative of the spending by variable, and the second where it is positive."""
        # At the lower bound itself they are infinite for small exponents.
        least = 1e-9 * (self.upper - self.lower) + jnp.finfo(designs.dtype).eps ** 2
        built = jnp.maximum(designs - self.lower, least)
        first = self.cost * self.exponent * built ** (self.exponent - 1)
        return first, jnp.maximum(self.exponent - 1, 0) * first / built

    def project(self, designs: Array) -> Array:
        """Clip to the box, then shrink towards `lower` onto the budget. Zeros stay zero."""
        designs = jnp.clip(designs, self.lower, self.upper)
        if self.budget is None:
            return designs
        spending = self.spending(designs)[..., None]
        allowed = self.budget * (1 - 16 * jnp.finfo(designs.dtype).eps)
        shrunk = self.lower + (designs - self.lower) * (allowed / spending) ** (1 / self.exponent)
        return jnp.where((spending > self.budget) & (self.cost > 0), shrunk, designs)

    def sample(self, key: Array, count: int) -> Array:
        fraction = jax.random.uniform(key, (count, len(self.lower)), self.upper.dtype)
        return self.project(self.lower + fraction * (self.upper - self.lower))
