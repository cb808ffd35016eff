"""Akcelik's (1991) function in AequilibraE's form.

That is t0 + length a (v - 1 + sqrt((v - 1)^2 + b v / capacity)), where b is 8 times Akcelik's own.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.delays.delay import Array, Delay


@dataclass(frozen=True)
class Akcelik(Delay):
    b: Array

    usual = 0.25, 0.8
    rule = "vdf_alpha of at least 0 or empty, and vdf_beta above 0"
    convex = False

    @classmethod
    def of(cls, free_time: Floats, a: Floats, b: Floats, length: Floats) -> Self:
        return cls(length * a, b)

    def slowed(self, factor: Array) -> Self:
        return self

    @classmethod
    def completed(cls, a: Floats, b: Floats) -> tuple[Floats, Floats]:
        return np.where(np.isnan(a), cls.usual[0], a), b

    @classmethod
    def accepts(cls, a: Floats, b: Floats) -> Bools:
        return super().accepts(a, b) & (b > 0)

    def delay_and_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        queue, root = self._queue_and_root(flow, capacity)
        rate = self.scale / capacity
        return rate * queue, rate * (queue + self.b / 2) / root

    def capacity_slope(self, flow: Array, capacity: Array) -> Array:
        queue, root = self._queue_and_root(flow, capacity)
        return -self.scale * queue / capacity * (1 / root + 1 / capacity)

    def _queue_and_root(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        xp, excess = flow.__array_namespace__(), flow - capacity
        root = xp.sqrt(excess**2 + self.b * flow)
        # Below the capacity, the plain sum would cancel its digits.
        return xp.where(excess < 0, self.b * flow / (root + abs(excess)), root + excess), root
