"""The first term of Z: travel time (Eq. 12) and costs by distance, less the worth of new trips."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.loading import Weights
from cndp_jax.equilibrium.kernel.restricted import Flows, Point, Restricted
from cndp_jax.runtime.backend import Array, divide, dot, namespace


class Pull(NamedTuple):
    """A function's derivatives, in three parts that add up."""

    by_link: Array  # in the link flows
    by_path: Array | None = None  # in the path flows, with each group's trips held
    by_pair: Array | None = None  # in each pair's trips, with the shares held

    def plus(self, other: "Pull") -> "Pull":
        pairs = zip(self, other, strict=True)
        return Pull(*(a if b is None else b if a is None else a + b for a, b in pairs))


class Totals(NamedTuple):
    travel_time: Array
    other_costs: Array | None

    @property
    def user_cost(self) -> Array:
        return self.travel_time if self.other_costs is None else self.travel_time + self.other_costs


def weighted(problem: Restricted, weights: Weights, flows: Flows) -> Array:
    """The link flows, with each car unit by its weight."""
    incidence, curves = problem.incidence, problem.loading.curves
    if flows.trips is None or curves is None:
        return weights.base_flow + incidence.link_flow(flows.path_flow * weights.by_path)
    return incidence.pair_flow(curves.demand * flows.trips.growth * weights.by_pair, flows.shares)


def group_weights(problem: Restricted, weights: Weights, flows: Flows) -> Array:
    """For each path, the mean weight of its group's car units."""
    if flows.trips is None or (curves := problem.loading.curves) is None:
        return weights.by_path
    total = problem.incidence.pair_total(curves.demand * flows.trips.growth * weights.by_pair)
    return divide(total, flows.trips.demand)


def weighted_pull(problem: Restricted, weights: Weights, flows: Flows, by_link: Array) -> Pull:
    """That of the sum of those flows times `by_link`."""
    incidence, by_pair = problem.incidence, None
    if flows.trips:
        by_pair = weights.by_pair * incidence.pair_cost(by_link, flows.shares)
    by_path = group_weights(problem, weights, flows) * incidence.path_cost(by_link)
    return Pull(0 * by_link, by_path, by_pair)


def counted(problem: Restricted, point: Point) -> Array:
    """The link flows as their time counts in Z: vehicles, times their class's weight."""
    if (weights := problem.loading.counted) is None:
        return namespace(point.flow).maximum(point.flow, 0)
    return weighted(problem, weights, point.flows)


def other_costs(problem: Restricted, flows: Flows) -> Array | None:
    loading, total = problem.loading, None
    if loading.running is not None:
        total = dot(weighted(problem, loading.running, flows), loading.length)
    if flows.trips is None or (curves := loading.curves) is None:
        return total
    worth = dot(curves.demand * _weight_by_pair(problem), curves.worth(flows.trips.growth))
    return -worth if total is None else total - worth


def other_costs_pull(problem: Restricted, point: Point, factor: Array) -> Pull:
    loading, pull = problem.loading, Pull(0 * point.flow)
    if loading.running is not None:
        by_link = pull.by_link + factor * loading.length
        pull = weighted_pull(problem, loading.running, point.flows, by_link)
    if point.trips is None or (curves := loading.curves) is None:
        return pull
    worth = factor * _weight_by_pair(problem) * curves.value(point.trips.growth)
    return pull.plus(Pull(0.0, None, -worth))


def totals(problem: Restricted, point: Point) -> Totals:
    """The user cost of one scenario. Every Z that a solve, a search or `prepare` gives is this."""
    time = problem.links.time(point.flow)
    return Totals(dot(counted(problem, point), time), other_costs(problem, point.flows))  # Eq. 12


def travel_time_pull(problem: Restricted, point: Point, time: Array, congestion: Array) -> Pull:
    """`congestion`, by link, is the time that one more car unit costs the others in Z."""
    if (weights := problem.loading.counted) is None:
        return Pull(time + congestion)
    _, by_path, by_pair = weighted_pull(problem, weights, point.flows, time)
    # The excess is 0 at equilibrium; what an inexact solve leaves of it is only noise.
    return Pull(congestion, by_path - weights.by_path * point.excess, by_pair)


def _weight_by_pair(problem: Restricted) -> Array:
    weights = problem.loading.counted
    return 1.0 if weights is None else weights.by_pair
