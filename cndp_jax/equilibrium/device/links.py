"""Link cost and its derivatives."""

from dataclasses import dataclass, field

import jax
import jax.numpy as jnp
from jax import Array, lax


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Links:
    """Eq. 11 as t = free_time + (x * scale / capacity)^power, with arrays [links, lanes or 1].

    `scale` is beta^(1 / power), which float32 can hold where beta itself underflows.
    """

    free_time: Array
    free_cost: Array  # free_time and the toll and distance terms
    scale: Array
    capacity: Array
    power: Array
    # Where all links share a whole power, multiplying is ten times faster than `pow`.
    whole_power: int | None = field(metadata={"static": True})

    def delay_and_slope(self, flow: Array) -> tuple[Array, Array]:
        """The time above free_time, and its derivative in the flow."""
        rate = self.scale / self.capacity
        load = jnp.maximum(flow, 0) * rate
        if self.whole_power is not None:
            lowered = lax.integer_pow(load, self.whole_power - 1)
        else:
            # The floor keeps the slope of a power below 1 finite on an empty link.
            floor = jnp.finfo(load.dtype).eps ** 2
            lowered = jnp.exp((self.power - 1) * jnp.log(jnp.maximum(load, floor)))
        return lowered * load, self.power * lowered * rate

    def cost_and_slope(self, flow: Array) -> tuple[Array, Array]:
        """The cost that drivers see, and its derivative in the flow."""
        delay, slope = self.delay_and_slope(flow)
        return self.free_cost + delay, slope

    def capacity_slope(self, flow: Array) -> Array:
        """dt/dy at fixed flow."""
        return -self.power * self.delay_and_slope(flow)[0] / self.capacity
