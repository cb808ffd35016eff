"""The Bureau of Public Roads' function, t0 (1 + a v^b), which is the paper's Eq. 11."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from cndp_jax.model.arrays import Floats
from cndp_jax.model.delays.delay import STEEPEST, Array, Delay, power_and_slope


@dataclass(frozen=True)
class Bpr(Delay):
    """As (scale v)^power: float32 can hold that scale where t0 a itself underflows."""

    power: Array
    whole_power: int | None = field(metadata={"static": True})  # if all links share one
    steepest: Array | None  # otherwise, the most of (scale v)^(power - 1) in the slope

    usual = 0.15, 4.0

    @classmethod
    def of(cls, free_time: Floats, a: Floats, b: Floats, length: Floats) -> Self:
        rises = (free_time * a > 0) & (b > 0)
        powers = np.unique(b[rises])
        power = np.where(rises, b, powers[0] if len(powers) else 1.0)
        is_whole = len(powers) <= 1 and power[0].is_integer()
        scale = np.where(rises, free_time * a, 0) ** (1 / power)
        if is_whole:
            return cls(scale, power, int(power[0]), None)
        at_capacity = np.where(scale > 0, scale, 1) ** (power - 1)
        return cls(scale, power, None, np.where(power < 1, STEEPEST * at_capacity, np.inf))

    def slowed(self, factor: Array) -> Self:
        return replace(self, scale=self.scale * factor ** (1 / self.power))

    def with_exact_slopes(self) -> Self:
        return self if self.steepest is None else replace(self, steepest=self.steepest + np.inf)

    def delay_and_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        rate = self.scale / capacity
        load = flow * rate
        if self.whole_power is None:
            delay, slope = power_and_slope(load, self.power, self.steepest)
            return delay, slope * rate
        lowered = _whole_power(load, self.whole_power - 1)
        return lowered * load, self.power * lowered * rate

    def capacity_slope(self, flow: Array, capacity: Array) -> Array:
        return -self.power * self.delay_and_slope(flow, capacity)[0] / capacity

    def integral(self, flow: Floats, capacity: Floats) -> Floats:
        return flow * self.delay_and_slope(flow, capacity)[0] / (self.power + 1)


def _whole_power(base: Array, exponent: int) -> Array:
    """By multiplying, which is ten times faster than `pow`."""
    if exponent < 2:
        return base if exponent else base.__array_namespace__().ones_like(base)
    root = _whole_power(base, exponent // 2)
    return root * root * base if exponent % 2 else root * root
