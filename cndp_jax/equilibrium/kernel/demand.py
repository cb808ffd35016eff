"""Trips that respond to their cost, pair by pair: q = q0 (c / c0)^e. Their growth is q / q0."""

from typing import NamedTuple

from cndp_jax.runtime.backend import Array, divide, dot, namespace

# Of the demand gap: a relative gap is at least this, so that one figure says when to stop.
DEMAND_PART = 0.1


class Curves(NamedTuple):
    """By pair. One whose trips are fixed has an elasticity of 0."""

    demand: Array  # q0, in car units
    cost: Array  # c0
    elasticity: Array
    surcharge: Array | None = None  # what its fleet pays on top, on its reference path

    def growth(self, cost: Array) -> Array:
        return divide(cost, self.cost) ** self.elasticity

    def value(self, growth: Array) -> Array:
        """The inverse: what the last trip is worth."""
        return self.cost * growth**self._inverse_elasticity

    def steepness(self, growth: Array) -> Array:
        """How fast that falls with the growth."""
        return -self._inverse_elasticity * self.value(growth) / growth

    def sensitivity(self, growth: Array, value: Array) -> Array:
        """The car units that a unit more of cost would deter."""
        return divide(-self.elasticity * self.demand * growth, value)

    def worth(self, growth: Array) -> Array:
        """The integral of `value` from a growth of 1, with no loss of digits at e = -1."""
        xp = namespace(growth)
        logarithm = xp.log(growth)
        power = (1 + self._inverse_elasticity) * logarithm
        return (
            self.cost
            * logarithm
            * xp.where(power == 0, 1, divide(abs(xp.expm1(power)), abs(power)))
        )

    def gap(self, growth: Array, wanted: Array) -> Array:
        """The demand gap, if the costs call for the `wanted` growth.

        It is the larger of two parts, of the trips and of their cost: a few trips may pay a lot.
        """
        parts = (
            divide(dot(weight, abs(growth - wanted)), dot(weight, growth))
            for weight in (self.demand, self.demand * self.cost)
        )
        return namespace(growth).maximum(*parts)

    @property
    def _inverse_elasticity(self) -> Array:
        return -divide(1, -self.elasticity)


class Trips(NamedTuple):
    """Where elastic demand stands, and what it puts on the paths."""

    growth: Array  # [pairs]
    demand: Array  # [paths], of each path's group
    base_flow: Array  # [links], with all of it on the reference paths
    # By pair, of the last step: the change in growth, and what called for it.
    step: Array
    shortfall: Array
    gain: Array


class Imbalance(NamedTuple):
    """How far elastic demand is from its costs on the known paths."""

    cost: Array  # [pairs], on the cheapest
    wanted: Array  # [pairs], the growth at that cost
    gap: Array  # the demand gap
    route_gap: Array  # the relative gap, were the trips to stay
