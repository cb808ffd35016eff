"""One scenario's equilibrium on the known paths, and the figures that follow from it."""

from collections.abc import Callable
from typing import NamedTuple

from cndp_jax.equilibrium.kernel import frank_wolfe, newton
from cndp_jax.equilibrium.kernel.adjoint import design_gradient, response
from cndp_jax.equilibrium.kernel.demand import DEMAND_PART, Curves
from cndp_jax.equilibrium.kernel.error import TIED, further_target, lacks_routes, user_cost_error
from cndp_jax.equilibrium.kernel.iteration import Iterate, equilibrate, unmeasured
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.kernel.user_cost import (
    Pull,
    counted,
    other_costs,
    user_cost_pull,
    weighted,
)
from cndp_jax.runtime.backend import Array, divide, dot, fori_loop, namespace

KERNELS = {
    "newton": (newton.step, newton.ITERATIONS),
    "frank-wolfe": (frank_wolfe.step, frank_wolfe.ITERATIONS),
}
PATIENCE_AHEAD = 0.8  # the error allows for what a step leaves undone
UNASKED_STEPS = 3  # of a fixed schedule
TOLL_REACH = 0.1  # of the mean trip's cost: about the toll that empties a link with no delay


class Equilibria(NamedTuple):
    """One entry a design, on the first axis. Gaps are the worst over the scenarios."""

    shares: Array  # [designs, scenarios, state]: see `Restricted`
    flow: Array  # [designs, scenarios, links]
    user_cost: Array  # [designs], weighted over the scenarios: see `user_cost.py`
    gap: Array  # [designs], the true relative gap
    restricted_gap: Array  # [designs], the gap among the known paths alone
    gradient: Array | None = None  # [designs, slots], of the user cost, after re-routing
    curvature: Array | None = None  # [designs, slots], a guess at the second derivative
    measure: Array | None = None  # [designs], a user's objective; the two slopes are then its own
    error: Array | None = None  # [designs], in the user cost and in the travel time
    measure_error: Array | None = None
    other_costs: Array | None = None  # [designs], the part of the user cost that is not time
    demand_gap: Array | None = None  # [designs]

    @property
    def travel_time(self) -> Array:
        return self.user_cost if self.other_costs is None else self.user_cost - self.other_costs

    @property
    def measured(self) -> Array:
        """The first term of Z."""
        return self.user_cost if self.measure is None else self.measure

    @property
    def errors(self) -> Array:
        """[2, designs]: of the user cost, and of Z."""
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
    other_costs: Array | None

    def true_gaps(self, shortest: Array, curves: Curves | None) -> "Gaps":
        """Given the cost of the shortest routes through the whole network: for all trips together
        if demand is fixed, and else by pair.
        """
        xp, total, trips, demand_gap = (
            namespace(self.flow),
            self.point.total_cost,
            self.point.trips,
            None,
        )
        if curves and trips:
            demand_gap = curves.gap(trips.growth, curves.growth(shortest))
            shortest = dot(curves.demand * trips.growth, shortest)
        gap = xp.maximum(divide(total - shortest, total), 0)
        gap = gap if demand_gap is None else xp.maximum(gap, DEMAND_PART * demand_gap)
        return Gaps(xp.where(xp.isfinite(total + gap), gap, xp.inf), demand_gap)


class Gaps(NamedTuple):
    relative: Array
    demand: Array | None


Measured = tuple[Settled, Gaps]


def settle(
    kernel: str,
    problem: Restricted,
    shares: Array,
    target: Array,
    rivals: Rivals | None = None,
) -> Settled:
    """From `shares` towards a restricted gap of `target`, or until it is ranked among `rivals`."""
    step, iterations = KERNELS[kernel]
    iterations = _steps(problem, iterations)
    end = equilibrate(step, iterations, problem, problem.flows_of(shares), target, None, rivals)
    return _settled(problem, end, shares)


def _steps(problem: Restricted, usual: int) -> int:
    """Elastic trips converge only linearly, and would forget their last step in a new pass."""
    if problem.schedule.is_fixed:
        return UNASKED_STEPS
    return usual if problem.loading.curves is None else 2 * usual


def look_ahead(problem: Restricted, point: Point) -> Point:
    """The step from which `error.py` estimates, whichever kernel found the point."""
    return equilibrate(newton.step, 1, problem, point.flows, further_target(point)).point


def settle_with_error(
    kernel: str,
    problem: Restricted,
    shares: Array,
    target: Array,
    shortest: Callable[[Array], Array],
) -> tuple[Settled, Gaps, Array]:
    """Also the true gaps, and the user cost's error, which is NaN if routes or steps are lacking.

    Solving and looking ahead are two turns of one loop, so that they are compiled once.
    """
    xp = namespace(shares)
    iterations = _steps(problem, newton.ITERATIONS)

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
        end = equilibrate(newton.step, iterations, own, start.flows, aim, steps)
        settled = _settled(problem, end, shares)
        return ends[1], (settled, settled.true_gaps(shortest(settled.cost), problem.loading.curves))

    if kernel != "newton":
        shares = settle(kernel, problem, shares, target).shares
    blank = unmeasured(problem, problem.flows_of(shares), target)
    start = _settled(problem, blank, shares), Gaps(target, blank.point.trips and target)
    (settled, gaps), (ahead, (gap_ahead, _)) = fori_loop(xp, 2, solve_phase, (start, start))
    gap = gaps.relative
    error = user_cost_error(problem, settled.point, ahead.point, gap)
    # A route that only ties with the known ones stops being shorter as the gap falls.
    lasting = gap_ahead - (1 + TIED) * ahead.point.gap
    return settled, gaps, xp.where(lacks_routes(lasting, gap) | settled.is_moving, xp.nan, error)


def _settled(problem: Restricted, end: Iterate, shares: Array) -> Settled:
    xp, links, point = namespace(shares), problem.links, end.point
    flow = xp.maximum(point.flow, 0)
    delay, _ = links.delay_and_slope(flow)
    user_cost = dot(counted(problem, point), links.free_time + delay)  # Eq. 12
    if (other := other_costs(problem, point.flows)) is not None:
        user_cost = user_cost + other
    state, cost = problem.state_of(point, shares), links.cost(delay)
    return Settled(point, state, flow, cost, user_cost, end.moving, end.vouched_gap, other)


def descent_accuracy(gap: Array) -> Array:
    """Of the slopes that steer a search. Its steps err by more, and its values need only `gap`."""
    return gap**0.25


def design_slopes(
    problem: Restricted, point: Point, accuracy: Array, partials: Array | None = None
) -> tuple[Array, Array]:
    """The `gradient` and `curvature` of `Equilibria`.

    They are the user cost's, or those of a function with these `partials` in the links' flow,
    time and expansion.
    """
    xp, links = namespace(point.flow), problem.links
    delay, slope = links.delay_and_slope(flow := xp.maximum(point.flow, 0))
    if partials is None:
        on_time = counted(problem, point)
        pull = user_cost_pull(problem, point, links.free_time + delay, on_time * slope)
    else:
        on_time, pull = partials[1], Pull(partials[0] + partials[1] * slope)
    gradient = design_gradient(problem, point, response(problem, point, pull, accuracy), on_time)
    if partials is not None:
        gradient = gradient + xp.pad(partials[2], (0, len(gradient) - len(flow)))
    curvature = abs(on_time) * links.capacity_bend(flow)
    if (payers := problem.loading.payers) is None:
        return gradient, curvature
    toll_weight = divide(weighted(problem, payers, point.flows), flow)
    reach = flow * slope + TOLL_REACH * divide(point.total_cost, 0 * point.gap + problem.trips)
    return gradient, xp.concatenate([curvature, toll_weight**2 * divide(abs(on_time), reach)])
