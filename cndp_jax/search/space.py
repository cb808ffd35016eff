"""The designs that a search may try."""

from typing import NamedTuple

from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.randomness import Key, randomness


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
        xp = namespace(designs)
        least = 1e-9 * (self.upper - self.lower) + xp.finfo(designs.dtype).eps ** 2
        built = xp.maximum(designs - self.lower, least)
        first = self.cost * self.exponent * built ** (self.exponent - 1)
        return first, xp.maximum(self.exponent - 1, 0) * first / built

    def project(self, designs: Array) -> Array:
        """Clip to the box, then shrink towards `lower` onto the budget. Zeros stay zero."""
        xp = namespace(designs)
        designs = xp.clip(designs, self.lower, self.upper)
        if self.budget is None:
            return designs
        spending = self.spending(designs)[..., None]
        allowed = self.budget * (1 - 16 * xp.finfo(designs.dtype).eps)
        shrunk = self.lower + (designs - self.lower) * (allowed / spending) ** (1 / self.exponent)
        return xp.where((spending > self.budget) & (self.cost > 0), shrunk, designs)

    def sample(self, key: Key, count: int) -> Array:
        fraction = randomness(key).uniform(key, (count, len(self.lower)), self.upper.dtype)
        return self.project(self.lower + fraction * (self.upper - self.lower))
