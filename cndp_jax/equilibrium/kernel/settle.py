"""One scenario's equilibrium on the known paths, with its true gaps and its error."""

from collections.abc import Callable
from typing import NamedTuple

from cndp_jax.equilibrium.kernel.demand import DEMAND_PART
from cndp_jax.equilibrium.kernel.error import (
    allowance_for,
    further_target,
    missing_gain,
    most_allowance,
    user_cost_error,
)
from cndp_jax.equilibrium.kernel.iteration import Iterate, equilibrate, unmeasured
from cndp_jax.equilibrium.kernel.kernels import NEWTON, Kernel
from cndp_jax.equilibrium.kernel.loading import Loading
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.kernel.user_cost import Totals, totals
from cndp_jax.runtime.backend import Array, cond, divide, dot, fori_loop, namespace

PATIENCE_AHEAD = 0.8  # the error allows for what a step leaves undone
FIXED_STEPS = 3  # of a fixed schedule


class Gaps(NamedTuple):
    relative: Array
    demand: Array | None


class Settled(NamedTuple):
    point: Point
    shares: Array
    flow: Array
    cost: Array  # by link, as drivers see it before any surcharge
    totals: Totals
    is_moving: Array
    ranked_gap: Array

    def true_gaps(self, shortest: Array, loading: Loading) -> Gaps:
        """Given the cost of each pair's shortest route through the whole network."""
        xp, demand, demand_gap = namespace(self.flow), loading.by_pair, None
        total, trips, curves = self.point.total_cost, self.point.trips, loading.curves
        if curves and trips:
            demand, demand_gap = (
                demand * trips.growth,
                curves.gap(trips.growth, curves.growth(shortest)),
            )
        gap = xp.maximum(divide(total - dot(demand, shortest), total), 0)
        gap = gap if demand_gap is None else xp.maximum(gap, DEMAND_PART * demand_gap)
        return Gaps(xp.where(xp.isfinite(total + gap), gap, xp.inf), demand_gap)


Measured = tuple[Settled, Gaps, Array]  # the last is the allowance for missing routes


def settle(
    kernel: Kernel, problem: Restricted, shares: Array, target: Array, rivals: Rivals | None = None
) -> Settled:
    """From `shares` towards a restricted gap of `target`, or until it is ranked among `rivals`."""
    start, iterations = problem.flows_of(shares), _iterations(problem, kernel)
    end = equilibrate(kernel.step, iterations, problem, start, target, None, rivals)
    return _settled(problem, end, shares)


def _iterations(problem: Restricted, kernel: Kernel) -> int:
    """Elastic trips converge only linearly, and would forget their last step in a new pass."""
    if problem.schedule.is_fixed:
        return FIXED_STEPS
    return (
        kernel.iterations * problem.schedule.passes * (1 if problem.loading.curves is None else 2)
    )


def look_ahead(problem: Restricted, point: Point) -> Point:
    """The step from which `error.py` estimates, whichever kernel found the point."""
    return equilibrate(
        NEWTON.step, 1, problem, point.flows, further_target(point), known=point
    ).point


def settle_with_error(
    kernel: Kernel,
    problem: Restricted,
    shares: Array,
    target: Array,
    shortest: Callable[[Array], Array],
) -> tuple[Settled, Gaps, Array]:
    """Also the true gaps, and the user cost's error, which is NaN if routes or steps are lacking.

    Solving and looking ahead are two turns of one loop, so that they are compiled once.
    """
    xp, iterations, most = namespace(shares), _iterations(problem, NEWTON), most_allowance(problem)

    def solve_phase(phase: Array, ends: tuple[Measured, Measured]) -> tuple[Measured, Measured]:
        start, is_first, schedule = ends[1][0].point, phase == 0, problem.schedule
        further = xp.where(ends[1][0].is_moving, xp.inf, further_target(start))
        aim = xp.where(is_first, target, further)
        steps = xp.where(is_first, iterations * kernel.shows_errors, 1)
        if schedule.patience is not None:
            schedule = schedule._replace(
                patience=xp.where(is_first, schedule.patience, 1),
                step_patience=xp.where(is_first, schedule.step_patience, PATIENCE_AHEAD),
            )
        own = problem._replace(schedule=schedule._replace(is_thorough=~is_first))
        end = equilibrate(NEWTON.step, iterations, own, start.flows, aim, steps, known=start)
        settled = _settled(problem, end, shares)

        def measure() -> tuple[Gaps, Array]:
            least = shortest(settled.cost)
            gain = missing_gain(problem, settled.point, settled.cost, least)
            gaps = settled.true_gaps(least, problem.loading)
            return gaps, allowance_for(problem, settled.point, gain)

        # A route that only ties with the known ones stops being shorter as the gap falls.
        _, gaps, allowance = ends[1]
        is_due = (
            is_first
            | (allowance > most * gaps.relative * start.total_cost).any()
            | schedule.is_fixed
        )
        return ends[1], (settled, *cond(xp, is_due, measure, lambda: (gaps, allowance)))

    if not kernel.shows_errors:
        shares = settle(kernel, problem, shares, target).shares
    blank = unmeasured(problem, problem.flows_of(shares), target)
    start = _settled(problem, blank, shares), Gaps(target, blank.point.trips and target), target
    (settled, gaps, _), (ahead, _, allowance) = fori_loop(xp, 2, solve_phase, (start, start))
    error = user_cost_error(problem, settled.point, ahead.point, gaps.relative)
    is_open = (allowance > most * error) | settled.is_moving
    return settled, gaps, xp.where(is_open, xp.nan, error + allowance)


def _settled(problem: Restricted, end: Iterate, shares: Array) -> Settled:
    point = end.point
    flow = namespace(shares).maximum(point.flow, 0)
    state, (cost, _) = problem.state_of(point, shares), problem.links.cost_and_slope(flow)
    return Settled(point, state, flow, cost, totals(problem, point), end.moving, end.ranked_gap)
