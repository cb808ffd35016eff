"""What every delay function offers. One source serves NumPy's arrays and JAX's."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from cndp_jax.model.arrays import Bools, Floats

Array = Any

# With a power below 1 an empty link has an infinite slope, and no step would enter it. So the slope
# is held to this many times that at the capacity.
STEEPEST = 1e4


@dataclass(frozen=True)
class Delay(ABC):
    """The time above the free-flow time. Its fields are arrays [links].

    Flows here include the preload, and capacities are those of the period.
    """

    scale: Array  # 0 on the links that have another function, or none

    usual: ClassVar[tuple[float, float]]  # valid parameters a and b
    rule: ClassVar[str] = "vdf_alpha and vdf_beta of at least 0"
    convex: ClassVar[bool] = True  # whether flow times time is, in flow and capacity together

    @classmethod
    @abstractmethod
    def of(cls, free_time: Floats, a: Floats, b: Floats, length: Floats) -> Self:
        """With no delay where both the time and the length are 0."""

    @abstractmethod
    def delay_and_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        """With its derivative in the flow."""

    def delay_and_ramped_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        """With any jump in the slope spread out, or no system optimum would reach its gap."""
        return self.delay_and_slope(flow, capacity)

    def with_exact_slopes(self) -> Self:
        """For a bound, which cannot rest on slopes that are held to `STEEPEST`."""
        return self

    def slowed(self, factor: Array) -> Self:
        """With the free-flow time multiplied, which most functions are in proportion to."""
        return replace(self, scale=self.scale * factor)

    def with_coefficients(self, free_time: Array, a: Array) -> "Delay":
        """If it was made with 1 for both: the same with these, which may be traced."""
        return Scaled(a, self)

    @classmethod
    def completed(cls, a: Floats, b: Floats) -> tuple[Floats, Floats]:
        """With defaults for the parameters that are NaN, where the function has any."""
        return np.where(np.isnan(a), cls.usual[0], a), np.where(np.isnan(b), cls.usual[1], b)

    @classmethod
    def accepts(cls, a: Floats, b: Floats) -> Bools:
        return np.isfinite(a + b) & (a >= 0) & (b >= 0)

    def capacity_slope(self, flow: Array, capacity: Array) -> Array:
        """The derivative in the capacity. This one holds for any function of flow / capacity."""
        return -flow * self.delay_and_slope(flow, capacity)[1] / capacity

    def integral(self, flow: Floats, capacity: Floats) -> Floats:
        """From no flow, by tanh-sinh quadrature on either side of the capacity."""
        steps, knee = np.linspace(-3, 3, 97), np.minimum(flow, capacity)
        turned = np.pi / 2 * np.sinh(steps)
        weights = np.cosh(steps) / np.cosh(turned) ** 2
        total = np.zeros_like(flow)
        for node, weight in zip((1 + np.tanh(turned)) / 2, weights / weights.sum(), strict=True):
            for start, width in ((0.0, knee), (knee, flow - knee)):
                total += weight * width * self.delay_and_slope(start + node * width, capacity)[0]
        return total


@dataclass(frozen=True)
class Scaled(Delay):
    """Another function times `scale`, in which it has a slope even at 0."""

    unit: Delay

    @classmethod
    def of(cls, free_time: Floats, a: Floats, b: Floats, length: Floats) -> Self:
        raise TypeError("only `with_coefficients` makes one")

    def delay_and_slope(self, flow: Array, capacity: Array) -> tuple[Array, Array]:
        delay, slope = self.unit.delay_and_slope(flow, capacity)
        return self.scale * delay, self.scale * slope


def power_and_slope(load: Array, power: Array, steepest: Array) -> tuple[Array, Array]:
    xp = load.__array_namespace__()
    lowered = xp.exp((power - 1) * xp.log(xp.maximum(load, xp.finfo(load.dtype).eps ** 2)))
    return lowered * load, power * xp.minimum(lowered, steepest)
