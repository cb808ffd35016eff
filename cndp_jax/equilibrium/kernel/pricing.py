"""What drivers pay in place of their time, in the assignments that give a lower bound on Z."""

from typing import NamedTuple

import numpy as np

from cndp_jax.model.arrays import Floats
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

    def packed(self, designs: Floats) -> Floats:
        """After each of the `designs`, as a solver takes it.

        The first two fields are [designs], and the others [designs, scenarios, links].
        """
        by_link = np.stack(np.broadcast_arrays(*self[2:]), axis=1).reshape(len(designs), -1)
        return np.column_stack([designs, *self[:2], by_link])

    @staticmethod
    def size(scenarios: int, links: int) -> int:
        """What `packed` adds to a design."""
        return 2 + 3 * scenarios * links

    @classmethod
    def unpacked(cls, packed: Array, scenarios: int) -> "Pricing":
        """From what follows a design, or several on the last axis; by scenario on the first."""
        xp, batch = namespace(packed), packed.shape[1:]
        factors = xp.broadcast_to(packed[:2, None, None], (2, scenarios, 1, *batch))
        return cls(*factors, *packed[2:].reshape(3, scenarios, -1, *batch))
