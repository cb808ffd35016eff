"""BPR whose exponent doubles above the capacity."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.delays.delay import STEEPEST, Array, Delay, Scaled, power_and_slope

RAMP = 0.05  # of the capacity


@dataclass(frozen=True)
class Bpr2(Delay):
    power: Array
    steepest: Array

    usual = 0.15, 4.0
    rule = "vdf_alpha of at least 0, and vdf_beta above 0"

    @classmethod
    def of(cls, free_time: Floats, a: Floats, b: Floats, length: Floats) -> Self:
        return cls(free_time * a, b, np.where(b < 1, STEEPEST, np.inf))

    def with_exact_slopes(self) -> Self:
        return replace(self, steepest=self.steepest + np.inf)

    def with_coefficients(self, free_time: Array, a: Array) -> Delay:
        return Scaled(free_time * a, self)

    @classmethod
    def accepts(cls, a: Floats, b: Floats) -> Bools:
        return super().accepts(a, b) & (b > 0)

    def delay_and_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        load = (self.scale > 0) * flow / capacity  # another function's link might overflow here
        power = self.power * (1 + (load > 1))
        raised, slope = power_and_slope(load, power, self.steepest * (1 + load))
        return self.scale * raised, self.scale * slope / capacity

    def delay_and_ramped_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        delay, slope = self.delay_and_slope(flow, capacity)
        load = flow / capacity
        doubling = flow.__array_namespace__().clip((load - 1) / RAMP + 0.5, 0, 1)
        return delay, slope * (1 + doubling) / (1 + (load > 1))
