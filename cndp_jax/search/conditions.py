"""Rules among the variables of a design, and how to mend a design that breaks them."""

from collections.abc import Callable
from typing import NamedTuple

from cndp_jax.runtime.backend import Array, namespace


class Conditions(NamedTuple):
    """Linear inequalities in whether each variable is above 0, and in its power."""

    on_built: Array  # [variables, rows], as is the next
    on_power: Array
    most: Array  # [rows]
    rivals: Array  # [variables, variables]: 1 for those that are never built together
    needs: Array  # the same: 1 for all that a variable needs, also by way of others
    floors: Array  # [2, variables]: what must be built, and a whole design that is allowed

    def excess(self, designs: Array, exponent: Array | float) -> Array:
        """[..., rows]: above 0 where it is broken."""
        xp = namespace(designs)
        built = (designs > 0).astype(designs.dtype)
        rounding = 8 * xp.finfo(designs.dtype).eps * abs(self.most)
        return built @ self.on_built + designs**exponent @ self.on_power - self.most - rounding

    def consistent(self, designs: Array, floor: Array, extent: Array) -> Array:
        """At least the `floor`, with the fullest of any rivals, and nothing without its needs."""
        xp = namespace(designs)
        rank = designs / xp.where(extent > 0, extent, 1) + 2 * (floor > 0)
        order = xp.arange(designs.shape[-1])
        own, other = rank[..., :, None], rank[..., None, :]
        is_beaten = (other > own) | ((other == own) & (order < order[:, None]))
        designs = xp.where((is_beaten & (self.rivals > 0)).any(axis=-1), 0, designs)
        designs = xp.maximum(designs, floor)
        lacks = (designs <= 0).astype(designs.dtype) @ self.needs.T > 0
        return xp.where(lacks, floor, designs)

    def mended(self, fitted: Callable[[Array], Array], exponent: Array | float) -> Array:
        """The design as `fitted` above the first floor that makes it allowed; or the last floor."""
        found = self.floors[1]
        for floor in (self.floors[1], self.floors[0]):
            own = fitted(floor)
            xp = namespace(own)
            found = xp.where((self.excess(own, exponent) > 0).any(axis=-1)[..., None], found, own)
        return found
