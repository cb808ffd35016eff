"""Conjugate gradients on path-flow shifts that keep every group's demand."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.incidence import Incidence, divide, hot_dot


class Iterate(NamedTuple):
    shift: Array
    residual: Array
    direction: Array
    error: Array  # [lanes], the residual's squared norm under the preconditioner


class ShiftSystem(NamedTuple):
    """The matrix V'HV + diag(damping), with V the path differences and H = diag(dt/dx)."""

    incidence: Incidence
    slope: Array  # [segments, lanes]
    damping: Array  # [paths, lanes]
    mobility: Array  # [paths, lanes], the diagonal preconditioner; 0 freezes a path

    def times(self, shift: Array) -> Array:
        change = self.slope * self.incidence.segment_flow(shift)
        return self.incidence.by_path.add_product(self.damping * shift, change)

    def normaliser(self) -> Array:
        total = self.incidence.group_sum(self.mobility)
        return divide(jnp.ones_like(total), total)

    def centre(self, residual: Array, normaliser: Array) -> tuple[Array, Array]:
        """Remove each group's weighted mean, so that preconditioned steps sum to 0 in it."""
        mean = self.incidence.group_sum(self.mobility * residual) * normaliser
        residual = residual - self.incidence.spread(mean)
        return residual, hot_dot(self.mobility, residual, residual)

    def run(self, iterate: Iterate, normaliser: Array, steps: int, moving: Array) -> Iterate:
        def step(_: Array, old: Iterate) -> Iterate:
            image = self.times(old.direction)
            length = moving * divide(old.error, hot_dot(old.direction, image))
            residual, error = self.centre(old.residual - length * image, normaliser)
            shift = old.shift + length * old.direction
            momentum = moving * divide(error, old.error)
            return Iterate(
                shift, residual, self.mobility * residual + momentum * old.direction, error
            )

        return lax.fori_loop(0, steps, step, iterate)


def stiffness(incidence: Incidence, slope: Array, flow: Array, demand: Array, free: Array) -> Array:
    """The curvature each free path meets when all paths on its links move with it.

    A plain diagonal would let the many paths over one link overshoot together, and would ask as
    much of a nearly empty path as of a full one. Here a path's part grows with its flow.
    Flows are in units of all trips, and costs in units of the mean trip's.
    """
    unsigned = incidence.unsigned()
    root = jnp.sqrt(flow + 0.01 * demand)
    part = root * jnp.sqrt(root)
    own = 0.3 * divide(unsigned.path_sum(slope * unsigned.segment_flow(part * free)), part)
    # Reference paths, and paths over uncongestible links, have no curvature of their own.
    count = incidence.group_sum(free.astype(own.dtype))
    typical = incidence.spread(divide(incidence.group_sum(own * free), count))
    return own + 1e-3 * typical + divide(jnp.full_like(demand, 1e-12), demand)
