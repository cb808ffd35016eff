"""How far the user cost is from that of the exact equilibrium, by the flows' response.

No multiple of the gap says that: a few trips that can leave a jammed link cause almost no gap, and
change everyone's time. So Newton's method takes one more step, and the change is measured.
"""

from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.user_cost import counted, totals
from cndp_jax.runtime.backend import Array, divide, dot, namespace

FURTHER = 0.2  # the gap that the step aims for, as a part of the one that it starts from
# The step's own change counts twice. What it leaves undone may not cancel out as its changes did.
CHANGE_FACTOR, SCATTER_FACTOR = 2, 3
STILL_TO_COME = 0.25
ROUNDING = 200  # times the precision, for the sums over links and paths
# Of the gap. Routes that are missing and cause more must be added before the step.
UNTRACED = 0.01
TIED = 0.3  # of the gap on the known paths: about the most that routes which tie with them add


def further_target(point: Point) -> Array:
    return FURTHER * point.gap


def lacks_routes(missing: Array, gap: Array) -> Array:
    """Whether routes that cause a gap of `missing` may hide much of the error at that `gap`."""
    xp = namespace(gap)
    return missing > xp.maximum(UNTRACED * gap, ROUNDING * xp.finfo(gap.dtype).eps / 10)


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
    """It covers the travel time too. `ahead` is a step on from `point`, whose true gap is `gap`."""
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
    if ahead.imbalance is None:
        return error
    # Trips take several steps, so those still out of balance count at their marginal cost.
    unbalanced = ahead.imbalance.gap + xp.maximum(gap - point.gap, 0)
    return error + unbalanced * (size + dot(congestion, point.flow))
