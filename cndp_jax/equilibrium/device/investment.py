"""The upper level's price of a design."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array


class Investment(NamedTuple):
    """rho g(y) of Eq. 1, as the sum of price * y^exponent."""

    price: Array  # [candidates], cost times rho
    exponent: Array
    least: Array  # [candidates], a negligible expansion, where slopes at 0 would be infinite

    def total(self, designs: Array) -> Array:
        return (self.price * designs**self.exponent).sum(axis=-1)

    def slopes(self, designs: Array) -> tuple[Array, Array]:
        """The first derivative by candidate, and the second where it is positive."""
        built = jnp.maximum(designs, self.least)
        first = self.price * self.exponent * built ** (self.exponent - 1)
        return first, jnp.maximum(self.exponent - 1, 0) * first / built
