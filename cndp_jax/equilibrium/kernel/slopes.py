"""The derivative of any function of an equilibrium in the links' capacities and tolls."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.adjoint import design_gradient, response
from cndp_jax.equilibrium.kernel.loading import PairTrips
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.user_cost import (
    Pull,
    counted,
    other_costs_pull,
    travel_time_pull,
    weighted,
    weighted_pull,
)
from cndp_jax.runtime.backend import Array, divide, namespace
from cndp_jax.runtime.trees import tree_map

TOLL_REACH = 0.1  # of the mean trip's cost: about the toll that empties a link with no delay


class Partials(NamedTuple):
    """A function's own derivatives in the figures of one scenario. None stands for 0."""

    travel_time: Array | None = None
    other_costs: Array | None = None
    flow: Array | None = None  # [links]
    time: Array | None = None  # [links]
    direct: Array | None = None  # [slots], with the flows and times held
    # Each pair's vehicles as given, and the derivative in the vehicles on each link:
    vehicles: tuple[Array, Array] | None = None


USER_COST = Partials(travel_time=1.0, other_costs=1.0)


def descent_accuracy(gap: Array) -> Array:
    """Of the slopes that steer a search. Its steps err by more, and its values need only `gap`."""
    return gap**0.25


def slopes(
    problem: Restricted, point: Point, accuracy: Array, partials: Partials = USER_COST
) -> tuple[Array, Array]:
    """By slot: the function's gradient as drivers re-route, and a guess at its curvature."""
    xp, links = namespace(point.flow), problem.links
    delay, slope = links.delay_and_slope(flow := xp.maximum(point.flow, 0))
    on_time = 0 * flow if partials.time is None else partials.time
    pull = Pull(on_time * slope).plus(Pull(partials.flow))
    if (factor := partials.travel_time) is not None:
        vehicles = counted(problem, point)
        own = travel_time_pull(problem, point, links.free_time + delay, vehicles * slope)
        pull = pull.plus(tree_map(lambda part: factor * part, own))
        on_time = on_time + factor * vehicles
    if partials.other_costs is not None:
        pull = pull.plus(other_costs_pull(problem, point, partials.other_costs))
    if partials.vehicles is not None:
        trips = PairTrips(problem.loading.by_pair, counted=partials.vehicles[0])
        weights = problem.loading.with_trips(problem.incidence, trips, None).counted
        assert weights
        pull = pull.plus(weighted_pull(problem, weights, point.flows, partials.vehicles[1]))
    gradient = design_gradient(problem, point, response(problem, point, pull, accuracy), on_time)
    gradient = gradient if partials.direct is None else gradient + partials.direct
    curvature = abs(on_time) * links.capacity_bend(flow)
    if (payers := problem.loading.payers) is None:
        return gradient, curvature
    toll_weight = divide(weighted(problem, payers, point.flows), flow)
    reach = flow * slope + TOLL_REACH * divide(point.total_cost, 0 * point.gap + problem.trips)
    return gradient, xp.concatenate([curvature, toll_weight**2 * divide(abs(on_time), reach)])
