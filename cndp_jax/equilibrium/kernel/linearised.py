"""An equilibrium's totals, and how they respond to small changes in costs and trips.

Given the paths in use, the conditions of equilibrium are linear in the links' costs and the pairs'
trips. So all that depends on paths is the one linear map here, which is symmetric. The delay
functions and demand curves, and with them every higher derivative, need no paths.
"""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.adjoint import response
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.user_cost import Pull, group_weights, totals, weighted
from cndp_jax.runtime.backend import Array, divide, namespace

# Totals in which car units have different weights are named as in `PairTrips`.
ByTotal = dict[str, Array]
VALUED = "counted", "running"  # those that Z multiplies by the links' times, and by their lengths


class Traffic(NamedTuple):
    """One scenario's figures. What a problem does not use is None."""

    travel_time: Array
    user_cost: Array
    flow: Array  # [links]
    time: Array  # [links]
    counted: Array | None  # [links], the flow as its time counts in Z
    growth: Array | None  # [pairs]
    mean_weights: tuple[Array | None, ...]  # [pairs], in each pair's group, for those `VALUED`

    @classmethod
    def of(cls, problem: Restricted, point: Point, has_other_trips: bool) -> "Traffic":
        xp, loading, links = namespace(point.flow), problem.loading, problem.links
        own, flow, growth = totals(problem, point), xp.maximum(point.flow, 0), None
        if point.trips and point.imbalance:  # no gap holds a pair without trips to its curve
            assert loading.by_pair is not None
            growth = xp.where(loading.by_pair > 0, point.trips.growth, point.imbalance.wanted)

        def mean_weight(name: str) -> Array | None:
            if (weights := getattr(loading, name)) is None or not (has_other_trips or point.trips):
                return None
            by_path = _shares(problem, point) * group_weights(problem, weights, point.flows)
            return _by_pair(problem, by_path)

        time = links.time(flow)
        counted = loading.counted and weighted(problem, loading.counted, point.flows)
        means = tuple(map(mean_weight, VALUED))
        return cls(own.travel_time, own.user_cost, flow, time, counted, growth, means)


class Change(NamedTuple):
    """What `respond` takes, and gives. Each part of one has its counterpart in the other.

    Attributes:
        by_link: A cost for each unit of that total; and the change in the total.
        by_pair: More trips, in the units of that total; and the change in the pair's mean cost.
        by_choice: A weight on the pair's mean time or length, by `VALUED`; and the change in that
            mean from its choice of routes alone.
        by_growth: A cost for all the pair's trips as given; and the change in its growth.
    """

    by_link: ByTotal
    by_pair: ByTotal
    by_choice: ByTotal
    by_growth: Array | None


def respond(problem: Restricted, point: Point, push: Change, accuracy: Array) -> Change:
    """The equilibrium's first-order response, which is one-sided where the paths in use change."""
    incidence, loading, links = problem.incidence, problem.loading, problem.links
    shares, demand = _shares(problem, point), problem.fixed_at(point.trips).demand
    weights = {name: getattr(loading, name) for name in push.by_link if name != "demand"}
    means = {name: group_weights(problem, own, point.flows) for name, own in weights.items()}
    time = links.time(point.flow)
    valued = {"counted": time, "running": loading.length}
    each_trip = {name: divide(incidence.path_cost(valued[name]), demand) for name in push.by_choice}
    loaded = {name: incidence.pair_flow(trips, shares) for name, trips in push.by_pair.items()}

    pull = Pull(push.by_link["demand"] + point.slope * loaded.get("demand", 0))
    for name, own in weights.items():
        cost = push.by_link[name]
        by_pair = point.trips and own.by_pair * incidence.pair_cost(cost, shares)
        pull = pull.plus(Pull(None, means[name] * incidence.path_cost(cost), by_pair))
    for name, by_pair in push.by_choice.items():
        pull = pull.plus(Pull(None, incidence.pair_total(by_pair) * each_trip[name]))
    if push.by_growth is not None:
        pull = pull.plus(Pull(None, None, divide(push.by_growth, loading.by_pair)))
    off = response(problem, point, pull, accuracy)

    by_link = {"demand": loaded.get("demand", 0) - off.flow}
    for name, own in weights.items():
        by_link[name] = loaded.get(name, 0) - incidence.link_flow(means[name] * off.shift)
        if off.trips is not None:
            by_link[name] -= incidence.pair_flow(own.by_pair * off.trips, shares)
    costs = push.by_link | {"demand": push.by_link["demand"] + point.slope * by_link["demand"]}
    return Change(
        by_link,
        {name: incidence.pair_cost(costs[name], shares) for name in push.by_pair},
        {name: -_by_pair(problem, off.shift * own) for name, own in each_trip.items()},
        None if off.trips is None else -divide(off.trips, loading.by_pair),
    )


def _shares(problem: Restricted, point: Point) -> Array:
    """New trips in a group that has none would take its cheapest paths."""
    xp, demand = namespace(point.flow), problem.fixed_at(point.trips).demand
    flow = xp.where(demand > 0, point.path_flow, (point.excess <= 0).astype(demand.dtype))
    return divide(flow, problem.incidence.group_total(flow))


def _by_pair(problem: Restricted, by_path: Array) -> Array:
    """For each pair, the sum over its group."""
    assert problem.incidence.pairs
    return problem.incidence.pairs.groups.spread(problem.incidence.groups.sum(by_path))
