"""How far the user cost is from that of the exact equilibrium, by the flows' response.

No multiple of the gap says that: a few trips that can leave a jammed link cause almost no gap, and
change everyone's time. So Newton's method takes one more step, and the change is measured.
"""

from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.user_cost import counted, totals
from cndp_jax.runtime.backend import Array, divide, dot, greatest, namespace

FURTHER = 0.2  # the gap that the step aims for, as a part of the one that it starts from
# The step's own change counts twice. What it leaves undone may not cancel out as its changes did.
CHANGE_FACTOR, SCATTER_FACTOR = 2, 3
STILL_TO_COME = 0.25
ROUNDING = 200  # times the precision, for the sums over links and paths
# Of the gap, times the mean trip's cost: a route that gains less is taken for a tie.
NOISE = 0.25
MOST_ALLOWANCE = 3  # for missing routes, over the rest of an error; beyond it they are traced
# Where Z counts a route otherwise than drivers do, trips that switch for next to no gain can change
# it by the whole difference. So the last two are then this much stricter.
CHARGED_PART = 0.01


def further_target(point: Point) -> Array:
    return FURTHER * point.gap


def missing_gain(problem: Restricted, point: Point, cost: Array, shortest: Array) -> Array:
    """What a trip of each pair would gain by its `shortest` route over its known ones, in all."""
    census, xp = problem.loading.census, namespace(cost)
    assert census
    on_references = dot(census.by_link, cost) + census.surcharge
    gain = on_references - dot(census.by_path, point.excess) - dot(census.by_pair, shortest)
    return xp.maximum(gain - ROUNDING / 10 * xp.finfo(cost.dtype).eps * on_references, 0)


def allowance_for(problem: Restricted, point: Point, gain: Array) -> Array:
    """For missing routes that would `gain` so much. However few trips take one, they change the
    time on the links that they leave and join by at most that, and all on those links feel it.
    """
    return greatest(counted(problem, point)) * gain


def most_allowance(problem: Restricted) -> Array:
    links, loading = problem.links, problem.loading
    is_charged = greatest(links.free_cost - links.free_time) > 0
    is_charged |= loading.surcharge is not None or loading.running is not None
    return MOST_ALLOWANCE * namespace(is_charged).where(is_charged, CHARGED_PART, 1)


def error_from(change: Array, scatter: Array, value: Array, left: Array, gap: Array) -> Array:
    """Of a `value` that a step changed by `change`, as it brought the `gap` down to `left`.

    `scatter` is the root sum of squares of the links' parts in that change.
    """
    xp = namespace(change)
    undone = xp.sqrt(xp.clip(divide(left, gap), 0, 1))
    rounding = ROUNDING * xp.finfo(change.dtype).eps * abs(value)
    return CHANGE_FACTOR * abs(change) + SCATTER_FACTOR * undone * scatter + rounding


def gap_left(point: Point, ahead: Point, gap: Array) -> Array:
    """New routes draw others after them, so a part of the `gap` is always still to come."""
    return ahead.gap + namespace(gap).maximum(gap - point.gap, STILL_TO_COME * gap)


def user_cost_error(problem: Restricted, point: Point, ahead: Point, gap: Array) -> Array:
    """It covers the travel time too. `ahead` is a step on from `point`, whose true gap is `gap`.

    The excess cost itself counts as well. That covers the routes that are taken for ties.
    """
    return error_by_step(problem, point, ahead, gap) + gap * point.total_cost


def error_by_step(problem: Restricted, point: Point, ahead: Point, gap: Array) -> Array:
    """What the step to `ahead` shows of that error."""
    xp, before, after = namespace(gap), totals(problem, point), totals(problem, ahead)
    congestion = counted(problem, point) * point.slope
    # Links in series change together, so they count as one.
    parts = problem.incidence.segments.sum(congestion * (ahead.flow - point.flow))
    change, size = abs(after.travel_time - before.travel_time), before.travel_time
    if before.other_costs is not None:
        change = xp.maximum(change, abs(after.user_cost - before.user_cost))
        size = size + abs(before.other_costs)
    left = gap_left(point, ahead, gap)
    error = error_from(change, xp.sqrt(dot(parts, parts)), size, left, gap)
    if (imbalance := ahead.imbalance) is None or (curves := problem.loading.curves) is None:
        return error
    # Trips take several steps, so those still out of balance count at their pair's marginal cost.
    assert ahead.trips
    loading, shares = problem.loading, ahead.flows.shares
    worth = 1 if loading.counted is None else loading.counted.by_pair
    marginal = worth * imbalance.cost + problem.incidence.pair_cost(congestion, shares)
    if loading.running is not None:
        length = problem.incidence.pair_cost(loading.length + 0 * congestion, shares)
        marginal = marginal + loading.running.by_pair * length
    unbalanced = dot(curves.demand * abs(ahead.trips.growth - imbalance.wanted), marginal)
    return (
        error + unbalanced + xp.maximum(gap - point.gap, 0) * (size + dot(congestion, point.flow))
    )
