"""Conjugate gradients on path-flow shifts that keep every group's demand."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.runtime.backend import Array, divide, fori_loop, namespace


class Iterate(NamedTuple):
    shift: Array
    residual: Array
    direction: Array
    error: Array  # the residual's squared norm under the preconditioner


class ShiftSystem(NamedTuple):
    """The matrix V'HV + diag(damping), with V the path differences and H = diag(dt/dx)."""

    incidence: Incidence
    slope: Array  # [segments]
    damping: Array  # [paths]
    mobility: Array  # [paths], the diagonal preconditioner; 0 freezes a path

    def times(self, shift: Array) -> Array:
        change = self.incidence.by_segment.times(shift, scale=self.slope)
        return self.incidence.by_path.times(change, plus=self.damping * shift)

    def normaliser(self) -> Array:
        total = self.incidence.groups.sum(self.mobility)
        return divide(1, total)

    def centre(self, residual: Array, normaliser: Array) -> tuple[Array, Array]:
        """Remove each group's weighted mean, so that preconditioned steps sum to 0 in it."""
        mean = self.incidence.groups.sum(self.mobility * residual) * normaliser
        residual = residual - self.incidence.groups.spread(mean)
        return residual, self.incidence.groups.dot(self.mobility, residual, residual)

    def run(self, iterate: Iterate, normaliser: Array, steps: int, moving: Array) -> Iterate:
        def cg_step(_: Array, old: Iterate) -> Iterate:
            image = self.times(old.direction)
            bend = self.incidence.groups.dot(old.direction, image)
            length = moving * divide(old.error, bend)
            residual, error = self.centre(old.residual - length * image, normaliser)
            shift = old.shift + length * old.direction
            momentum = divide(error, length * bend)  # over the old error, which need not be kept
            return Iterate(
                shift, residual, self.mobility * residual + momentum * old.direction, error
            )

        return fori_loop(namespace(normaliser), steps, cg_step, iterate)


def stiffness(incidence: Incidence, slope: Array, flow: Array, demand: Array, free: Array) -> Array:
    """The curvature each free path meets when all paths on its links move with it.

    A plain diagonal would let the many paths over one link overshoot together, and would ask as
    much of a nearly empty path as of a full one. Here a path's part grows with its flow.
    Flows are in units of all trips, and costs in units of the mean trip's.
    """
    xp, unsigned = namespace(flow), incidence.unsigned()
    root = xp.sqrt(flow + 0.01 * demand)
    part = root * xp.sqrt(root)
    own = 0.3 * divide(unsigned.by_path.times(slope * unsigned.by_segment.times(part * free)), part)
    # Reference paths, and paths over uncongestible links, have no curvature of their own.
    count = incidence.groups.sum(free.astype(own.dtype))
    typical = incidence.groups.spread(divide(incidence.groups.sum(own * free), count))
    return own + 1e-3 * typical + divide(1e-12, demand)
