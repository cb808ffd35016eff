"""Conjugate gradients on path-flow shifts that keep every group's demand."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.runtime.backend import Array, divide, fori_loop, namespace


class Iterate(NamedTuple):
    shift: Array
    residual: Array
    direction: Array


class ShiftSystem(NamedTuple):
    """The matrix V'HV + diag(damping), with V the path differences and H = diag(dt/dx)."""

    incidence: Incidence
    slope: Array  # [segments]
    damping: Array  # [paths]
    mobility: Array  # [paths], the diagonal preconditioner; 0 freezes a path

    def times(self, shift: Array) -> Array:
        change = self.incidence.by_segment.times(shift, scale=self.slope)
        return self.incidence.by_path.times(change, plus=self.damping * shift)

    def weights(self) -> Array:
        """Each path's part of its group's mobility."""
        return divide(self.mobility, self.incidence.group_total(self.mobility))

    def centred(self, by_path: Array, weights: Array) -> Array:
        """Less each group's weighted mean, so that preconditioned steps sum to 0 in it."""
        return by_path - self.incidence.group_total(weights * by_path)

    def residual(self, by_path: Array, weights: Array) -> Array:
        """Centred twice: the first leaves rounding errors on the scale of the mean."""
        return self.centred(self.centred(by_path, weights), weights)

    def error(self, residual: Array) -> Array:
        """Its squared norm under the preconditioner."""
        return self.incidence.groups.dots((self.mobility * residual, residual))[0]

    def run(self, iterate: Iterate, weights: Array, steps: int, moving: Array) -> Iterate:
        """The next error is predicted (Meurant, 1987), so a step's sums are one pass on a card."""
        xp = namespace(weights)
        # Below this a residual is rounding, and steps along it would not keep the demand.
        floor = xp.finfo(weights.dtype).eps ** 1.3 * self.error(iterate.residual)

        def cg_step(_: Array, old: Iterate) -> Iterate:
            shift, residual, direction = old
            image = self.centred(self.times(direction), weights)
            error, bend, change = self.incidence.groups.dots(
                (self.mobility * residual, residual),
                (direction, image),
                (self.mobility * image, image),
            )
            goes_on = moving & (error > floor)
            length = goes_on * divide(error, bend)
            momentum = goes_on * divide(abs(length * change * length - error), error)
            shift, residual = shift + length * direction, residual - length * image
            return Iterate(shift, residual, self.mobility * residual + momentum * direction)

        return fori_loop(xp, steps, cg_step, iterate)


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
