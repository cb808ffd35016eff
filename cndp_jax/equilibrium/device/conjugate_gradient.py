"""Conjugate gradients on path-flow shifts that keep every group's demand."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.incidence import Incidence, divide, dot
from cndp_jax.equilibrium.device.restricted import Point, Restricted


class Iterate(NamedTuple):
    shift: Array
    residual: Array
    direction: Array
    error: Array  # [lanes], the residual's squared norm under the preconditioner


class ShiftSystem(NamedTuple):
    """The matrix V'HV + diag(damping), with V the path differences and H = diag(dt/dx)."""

    incidence: Incidence
    slope: Array  # [touched, lanes]
    damping: Array  # [paths, lanes]
    mobility: Array  # [paths, lanes], the diagonal preconditioner; 0 freezes a path

    def times(self, shift: Array) -> Array:
        change = self.slope * self.incidence.link_flow(shift)
        return self.incidence.path_cost(change) + self.damping * shift

    def normaliser(self) -> Array:
        total = self.incidence.group_sum(self.mobility)
        return divide(jnp.ones_like(total), total)

    def centre(self, residual: Array, normaliser: Array) -> Array:
        """Remove each group's weighted mean, so that preconditioned steps sum to 0 in it."""
        mean = self.incidence.group_sum(self.mobility * residual) * normaliser
        return residual - self.incidence.spread(mean)

    def start(self, shift: Array, residual: Array, normaliser: Array) -> Iterate:
        residual = self.centre(residual, normaliser)
        direction = self.mobility * residual
        return Iterate(shift, residual, direction, dot(residual, direction))

    def run(self, iterate: Iterate, normaliser: Array, steps: int, moving: Array) -> Iterate:
        def step(_: Array, old: Iterate) -> Iterate:
            image = self.times(old.direction)
            length = moving * divide(old.error, dot(old.direction, image))
            new = self.start(
                old.shift + length * old.direction, old.residual - length * image, normaliser
            )
            momentum = moving * divide(new.error, old.error)
            return new._replace(direction=new.direction + momentum * old.direction)

        return lax.fori_loop(0, steps, step, iterate)


def stiffness(problem: Restricted, point: Point, free: Array) -> Array:
    """The curvature each free path meets when all paths on its links move with it.

    A plain diagonal would let the many paths over one link overshoot together, and would ask as
    much of a nearly empty path as of a full one. Here a path's part grows with its flow.
    """
    incidence, unsigned = problem.incidence, problem.incidence.unsigned()
    root = jnp.sqrt(point.path_flow + 0.01 * problem.demand)
    part = root * jnp.sqrt(root)
    own = 0.3 * divide(unsigned.path_cost(point.slope * unsigned.link_flow(part * free)), part)
    # Reference paths, and paths over uncongestible links, have no curvature of their own.
    count = incidence.group_sum(free.astype(own.dtype))
    typical = incidence.spread(divide(incidence.group_sum(own * free), count))
    trips = problem.demand[incidence.group_start].sum()
    least = jnp.finfo(own.dtype).eps ** 0.75 * divide(point.total_cost / trips, problem.demand)
    return own + 1e-3 * typical + least
