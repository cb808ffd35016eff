"""Spiess's (1990) conical function: t0 (2 + sqrt(a^2 (1 - v)^2 + b^2) - a (1 - v) - b)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.delays.delay import Array, Delay


@dataclass(frozen=True)
class Conical(Delay):
    a: Array
    b: Array

    usual = 4.0, 7 / 6
    rule = (
        "vdf_alpha above 1 and an empty vdf_beta, "
        "or both above 0 and such that an empty link's time is not negative"
    )

    @classmethod
    def of(cls, free_time: Floats, a: Floats, b: Floats, length: Floats) -> Self:
        return cls(free_time, a, b)

    def with_coefficients(self, free_time: Array, a: Array) -> Delay:
        is_own = self.scale > 0
        return Conical(self.scale * free_time, a.__array_namespace__().where(is_own, a, 1), self.b)

    @classmethod
    def completed(cls, a: Floats, b: Floats) -> tuple[Floats, Floats]:
        return a, np.where(np.isnan(b), (2 * a - 1) / np.where(a > 1, 2 * a - 2, np.nan), b)

    @classmethod
    def accepts(cls, a: Floats, b: Floats) -> Bools:
        return super().accepts(a, b) & (a * b > 0) & (2 + np.hypot(a, b) >= a + b)

    def delay_and_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        reserve = self.a * (1 - flow / capacity)
        root = flow.__array_namespace__().sqrt(reserve**2 + self.b**2)
        slope = self.a * (1 - reserve / root) / capacity
        return self.scale * (1 + root - reserve - self.b), self.scale * slope
