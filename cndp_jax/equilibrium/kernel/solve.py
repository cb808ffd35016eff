"""One scenario's equilibrium on the known paths, and the figures that follow from it."""

from collections.abc import Callable
from typing import NamedTuple

from cndp_jax.equilibrium.kernel import frank_wolfe, newton
from cndp_jax.equilibrium.kernel.adjoint import rerouting
from cndp_jax.equilibrium.kernel.error import TIED, further_target, lacks_routes, user_cost_error
from cndp_jax.equilibrium.kernel.iteration import Iterate, equilibrate, unmeasured
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.runtime.backend import Array, divide, dot, fori_loop, namespace

KERNELS = {
    "newton": (newton.step, newton.ITERATIONS),
    "frank-wolfe": (frank_wolfe.step, frank_wolfe.ITERATIONS),
}
PATIENCE_AHEAD = 0.8  # the error allows for what a step leaves undone
UNASKED_STEPS = 3  # of a fixed schedule


class Equilibria(NamedTuple):
    """One entry a design, on the first axis. Gaps are the worst over the scenarios."""

    shares: Array  # [designs, scenarios, paths], each path's part of its group's demand
    flow: Array  # [designs, scenarios, links]
    user_cost: Array  # [designs], weighted over the scenarios
    gap: Array  # [designs], the true relative gap
    restricted_gap: Array  # [designs], the gap among the known paths alone
    gradient: Array | None = None  # [designs, links], d user_cost / d capacity, after re-routing
    curvature: Array | None = None  # [designs, links], the second derivative at fixed flows
    measure: Array | None = None  # [designs], a user's objective; the two slopes are then its own
    error: Array | None = None  # [designs], in the travel time
    measure_error: Array | None = None

    @property
    def measured(self) -> Array:
        """The first term of Z."""
        return self.user_cost if self.measure is None else self.measure

    @property
    def errors(self) -> Array:
        """[2, designs]: of the travel time, and of Z."""
        of_z = self.error if self.measure is None else self.measure_error
        return namespace(self.error).stack([self.error, of_z])


class Settled(NamedTuple):
    point: Point
    shares: Array
    flow: Array
    cost: Array  # by link, as drivers see it before any surcharge
    user_cost: Array
    is_moving: Array
    vouched_gap: Array

    def true_gap(self, shortest_total: Array) -> Array:
        """Given the cost of every trip on its shortest route through the whole network."""
        xp, total = namespace(self.flow), self.point.total_cost
        gap = xp.maximum(divide(total - shortest_total, total), 0)
        return xp.where(xp.isfinite(total), gap, xp.inf)


Measured = tuple[Settled, Array]  # with its true gap


def settle(
    kernel: str,
    problem: Restricted,
    shares: Array,
    target: Array,
    rivals: Rivals | None = None,
) -> Settled:
    """From `shares` towards a restricted gap of `target`, or until it is ranked among `rivals`."""
    step, iterations = KERNELS[kernel]
    iterations = UNASKED_STEPS if problem.schedule.is_fixed else iterations
    end = equilibrate(step, iterations, problem, shares * problem.demand, target, None, rivals)
    return _settled(problem, end, shares)


def look_ahead(problem: Restricted, point: Point) -> Point:
    """The step from which `error.py` estimates, whichever kernel found the point."""
    return equilibrate(newton.step, 1, problem, point.path_flow, further_target(point)).point


def settle_with_error(
    kernel: str,
    problem: Restricted,
    shares: Array,
    target: Array,
    shortest_total: Callable[[Array], Array],
) -> tuple[Settled, Array, Array]:
    """Also the true gap, and the travel time's error, which is NaN if routes or steps are lacking.

    Solving and looking ahead are two turns of one loop, so that they are compiled once.
    """
    xp = namespace(shares)
    iterations = UNASKED_STEPS if problem.schedule.is_fixed else newton.ITERATIONS

    def solve_phase(phase: Array, ends: tuple[Measured, Measured]) -> tuple[Measured, Measured]:
        start, is_first, schedule = ends[1][0].point, phase == 0, problem.schedule
        further = xp.where(ends[1][0].is_moving, xp.inf, further_target(start))
        aim = xp.where(is_first, target, further)
        steps = xp.where(is_first, iterations * (kernel == "newton"), 1)
        if schedule.patience is not None:
            schedule = schedule._replace(
                patience=xp.where(is_first, schedule.patience, 1),
                step_patience=xp.where(is_first, schedule.step_patience, PATIENCE_AHEAD),
            )
        own = problem._replace(schedule=schedule)
        end = equilibrate(newton.step, iterations, own, start.path_flow, aim, steps)
        settled = _settled(problem, end, shares)
        return ends[1], (settled, settled.true_gap(shortest_total(settled.cost)))

    if kernel != "newton":
        shares = settle(kernel, problem, shares, target).shares
    blank = unmeasured(problem, shares * problem.demand, target)
    start = _settled(problem, blank, shares), target
    (settled, gap), (ahead, gap_ahead) = fori_loop(xp, 2, solve_phase, (start, start))
    error = user_cost_error(problem, settled.point, ahead.point, gap)
    # A route that only ties with the known ones stops being shorter as the gap falls.
    lasting = gap_ahead - (1 + TIED) * ahead.point.gap
    return settled, gap, xp.where(lacks_routes(lasting, gap) | settled.is_moving, xp.nan, error)


def _settled(problem: Restricted, end: Iterate, shares: Array) -> Settled:
    xp, links, point = namespace(shares), problem.links, end.point
    flow = xp.maximum(point.flow, 0)
    delay, _ = links.delay_and_slope(flow)
    shares = xp.where(problem.demand > 0, point.path_flow / problem.demand, shares)
    user_cost = dot(problem.counted(point.path_flow, flow), links.free_time + delay)  # Eq. 12
    return Settled(point, shares, flow, links.cost(delay), user_cost, end.moving, end.vouched_gap)


def descent_accuracy(gap: Array) -> Array:
    """Of the slopes that steer a search. Its steps err by more, and its values need only `gap`."""
    return gap**0.25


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
