"""Link cost and its derivatives."""

from dataclasses import dataclass, field

import numpy as np

from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import (
    Array,
    namespace,
    whole_power,
)

STEEPEST = 1e4


@dataclass(frozen=True)
class Links:
    """Eq. 11 as t = free_time + (x * scale / capacity)^power, with arrays [links].

    `scale` is beta^(1 / power), which float32 can hold where beta itself underflows.
    """

    free_time: Array
    free_cost: Array  # free_time and the toll and distance terms
    scale: Array
    capacity: Array
    power: Array
    whole_power: int | None = field(metadata={"static": True})  # if all links share one

    def delay_and_slope(self, flow: Array) -> tuple[Array, Array]:
        """The time above free_time, and its derivative in the flow."""
        xp, rate = namespace(flow), self.scale / self.capacity
        load = xp.maximum(flow, 0) * rate
        if self.whole_power is not None:
            lowered = whole_power(load, self.whole_power - 1)
            return lowered * load, self.power * lowered * rate
        floor = xp.finfo(load.dtype).eps ** 2
        lowered = xp.exp((self.power - 1) * xp.log(xp.maximum(load, floor)))
        delay = lowered * load
        # With a power below 1 an empty link has an infinite slope, and no step would enter it.
        return delay, self.power * xp.minimum(lowered, STEEPEST * (1 + delay)) * rate

    def cost_and_slope(self, flow: Array) -> tuple[Array, Array]:
        """The cost that drivers see, and its derivative in the flow."""
        delay, slope = self.delay_and_slope(flow)
        return self.free_cost + delay, slope

    def capacity_slope(self, flow: Array) -> Array:
        """dt/dy at fixed flow."""
        return -self.power * self.delay_and_slope(flow)[0] / self.capacity


def links_of(problem: Problem) -> Links:
    network = problem.network
    congestible = network.is_congestible
    powers = np.unique(network.power[congestible])
    power = np.where(congestible, network.power, powers[0] if len(powers) else 1.0)
    is_whole = len(powers) <= 1 and power[0].is_integer()
    free_time = np.where(network.is_open, network.time(np.zeros(network.link_count)), 0)
    return Links(
        free_time,
        free_time + problem.fixed_cost,
        np.where(congestible, network.beta, 0) ** (1 / power),
        np.where(congestible, network.capacity, 1),
        power,
        int(power[0]) if is_whole else None,
    )
