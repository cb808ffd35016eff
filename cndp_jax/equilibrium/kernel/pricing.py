"""What drivers pay in place of their time, in the assignments that give a lower bound on Z."""

from typing import NamedTuple

from cndp_jax.runtime.backend import Array, namespace

# Of the anchor. Below this load the price would fall as the flow rises, so it is held there.
LEAST_LOAD = 0.8


class Pricing(NamedTuple):
    """The price scale (t + marginal (X - anchor) dt/dX), at the load X = gain flow + offset.

    With no anchor and `marginal` 1 it is the marginal cost, which leads to the system optimum.
    """

    scale: Array
    marginal: Array
    anchor: Array
    gain: Array = 1.0
    offset: Array = 0.0

    def load(self, flow: Array) -> Array:
        xp = namespace(flow)
        return xp.maximum(self.gain * xp.maximum(flow, 0) + self.offset, LEAST_LOAD * self.anchor)

    def price_and_slope(
        self, flow: Array, load: Array, time: Array, slope: Array, bend: Array
    ) -> tuple[Array, Array]:
        """From the time and its two derivatives at the `load`."""
        xp = namespace(flow)
        price = time + self.marginal * (load - self.anchor) * slope
        rate = slope + self.marginal * xp.maximum(slope + (load - self.anchor) * bend, 0)
        is_held = (price < 0) | (load > self.gain * xp.maximum(flow, 0) + self.offset)
        return self.scale * xp.maximum(price, 0), xp.where(
            is_held, 0, self.scale * self.gain * rate
        )
