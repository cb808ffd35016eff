"""One scenario's equilibrium on the known paths, and the figures that follow from it."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel import frank_wolfe, newton
from cndp_jax.equilibrium.kernel.adjoint import rerouting
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted, equilibrate
from cndp_jax.runtime.backend import Array, divide, dot, namespace

KERNELS = {
    "newton": (newton.step, newton.ITERATIONS),
    "frank-wolfe": (frank_wolfe.step, frank_wolfe.ITERATIONS),
}


class Equilibria(NamedTuple):
    """One entry a design, on the first axis. Gaps are the worst over the scenarios."""

    shares: Array  # [designs, scenarios, paths], each path's part of its group's demand
    flow: Array  # [designs, scenarios, links]
    travel_time: Array  # [designs], weighted over the scenarios
    gap: Array  # [designs], the true relative gap
    restricted_gap: Array  # [designs], the gap among the known paths alone
    gradient: Array | None = None  # [designs, links], d travel_time / d capacity, after re-routing
    curvature: Array | None = None  # [designs, links], the second derivative at fixed flows
    measure: Array | None = None  # [designs], a user's objective; the two slopes are then its own

    @property
    def measured(self) -> Array:
        """The first term of Z."""
        return self.travel_time if self.measure is None else self.measure


class Settled(NamedTuple):
    point: Point
    shares: Array
    flow: Array
    cost: Array  # by link, as drivers see it before any surcharge
    travel_time: Array

    def true_gap(self, shortest_total: Array) -> Array:
        """Given the cost of every trip on its shortest route through the whole network."""
        xp, total = namespace(self.flow), self.point.total_cost
        gap = xp.maximum(divide(total - shortest_total, total), 0)
        return xp.where(xp.isfinite(total), gap, xp.inf)


def settle(kernel: str, problem: Restricted, shares: Array, target: Array) -> Settled:
    """From `shares` towards a restricted gap of `target`."""
    xp, links = namespace(shares), problem.links
    point = equilibrate(*KERNELS[kernel], problem, shares * problem.demand, target)
    flow = xp.maximum(point.flow, 0)
    delay, _ = links.delay_and_slope(flow)
    shares = xp.where(problem.demand > 0, point.path_flow / problem.demand, shares)
    travel_time = dot(problem.counted(point.path_flow, flow), links.free_time + delay)  # Eq. 12
    return Settled(point, shares, flow, links.cost(delay), travel_time)


def descent_accuracy(gap: Array) -> Array:
    """Of the slopes that steer a search. Its steps err by more, and its values need only `gap`."""
    return 0.3 * gap ** (1 / 3)


def capacity_slopes(
    problem: Restricted, point: Point, accuracy: Array, partials: Array | None = None
) -> tuple[Array, Array]:
    """The `gradient` and `curvature` of `Equilibria`.

    They are the travel time's, or those of a function with these `partials` in the links' flow,
    time and expansion.
    """
    links, flow = problem.links, namespace(point.flow).maximum(point.flow, 0)
    delay, slope = links.delay_and_slope(flow)
    time, counted = links.free_time + delay, problem.counted(point.path_flow, flow)
    if partials is not None:
        time, counted = partials[:2]
    if (worth := problem.loading.worth) is None or partials is not None:
        diverted = rerouting(problem, point, time + counted * slope, accuracy)
    else:
        # The excess is 0 at equilibrium; what an inexact solve leaves of it is only noise.
        by_path = worth * (problem.incidence.path_cost(time) - point.excess)
        diverted = rerouting(problem, point, counted * slope, accuracy, by_path)
    gradient, bend = links.capacity_slope(flow) * (counted - diverted), links.capacity_bend(flow)
    if partials is None:
        return gradient, counted * bend
    return gradient + partials[2], abs(counted) * bend
