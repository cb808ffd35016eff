"""Derivatives of the equilibrium, by the implicit function theorem."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.conjugate_gradient import Iterate, ShiftSystem, stiffness
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.user_cost import Pull
from cndp_jax.runtime.backend import (
    Array,
    divide,
    dot,
    improve_while,
    namespace,
)
from cndp_jax.runtime.trees import tree_map

ROUNDS = 100
STEPS_A_ROUND = 10
MOST_DEMAND_STEPS = 50


class Response(NamedTuple):
    """The traffic that costs equal to a `Pull` would drive off.

    The map is symmetric, so it is also minus the pull's function's gradient in the costs.
    """

    flow: Array  # [links]
    shift: Array  # [paths], within each group
    trips: Array | None = None  # [pairs]


DemandIterate = tuple[Array, Response, Array, Array, Array]  # as `respond` unpacks it


def response(problem: Restricted, point: Point, pull: Pull, accuracy: Array) -> Response:
    """Elastic trips respond by conjugate gradients, in each step of which the routes follow."""
    incidence, curves = problem.incidence, problem.loading.curves

    def rerouted(by_link: Array, by_path: Array | None = None) -> Response:
        shift = _rerouting(problem.fixed_at(point.trips), point, by_link, accuracy, by_path)
        return Response(incidence.link_flow(shift), shift)

    held = rerouted(pull.by_link, pull.by_path)
    if curves is None or point.trips is None or point.imbalance is None:
        return held
    xp, shares = namespace(held.flow), point.flows.shares
    sensitivity = curves.sensitivity(point.trips.growth, point.imbalance.cost)
    first = incidence.pair_cost(pull.by_link - point.slope * held.flow, shares)
    first = first if pull.by_pair is None else first + pull.by_pair
    rounding = 100 * xp.finfo(first.dtype).eps * point.imbalance.cost
    goal = accuracy**2 * dot(sensitivity * first, first) + dot(sensitivity * rounding, rounding)

    def respond(state: DemandIterate) -> DemandIterate:
        count, known, residual, direction, error = state
        direct = incidence.pair_flow(direction, shares)
        around = rerouted(point.slope * direct)
        step = Response(direct - around.flow, -around.shift, direction)
        image = divide(direction, sensitivity) + incidence.pair_cost(
            point.slope * step.flow, shares
        )
        length = (error > goal) * divide(error, dot(direction, image))
        residual = residual - length * image
        left = dot(sensitivity * residual, residual)
        direction = sensitivity * residual + divide(left, error) * direction
        known = tree_map(lambda old, more: old + length * more, known, step)
        return count + 1, known, residual, direction, left

    direction = sensitivity * first
    start = xp.int32(0), held._replace(trips=0 * first), first, direction, dot(direction, first)
    return improve_while(
        xp, lambda now: (now[4] > goal).any() & (now[0] < MOST_DEMAND_STEPS), respond, start
    )[1]


def design_gradient(problem: Restricted, point: Point, diverted: Response, on_time: Array) -> Array:
    """By slot: in each link's capacity, and then in its toll if designs have tolls.

    `on_time` is the function's own derivative in the links' times.
    """
    xp, incidence = namespace(point.flow), problem.incidence
    by_capacity = problem.links.capacity_slope(xp.maximum(point.flow, 0)) * (
        on_time - diverted.flow
    )
    if (payers := problem.loading.payers) is None:
        return by_capacity
    paying = incidence.link_flow(payers.by_path * diverted.shift)
    if diverted.trips is not None:
        paying = paying + incidence.pair_flow(payers.by_pair * diverted.trips, point.flows.shares)
    return xp.concatenate([by_capacity, -paying])


def _rerouting(
    problem: Restricted, point: Point, weight: Array, accuracy: Array, by_path: Array | None
) -> Array:
    """(V'HV)^+ V' weight, [paths], with all trips held. `by_path` adds to V'weight.

    V spans the paths in use, so the derivative is one-sided where that set changes.
    """
    xp = namespace(weight)
    incidence, epsilon = problem.incidence, xp.finfo(weight.dtype).eps
    slope, flow, excess, demand = problem.unitless(point)
    # Path flows are not unique: a path that ties with the cheapest counts even if it is empty,
    # and the trace of flow that an inexact solve leaves on a dearer one does not.
    used = (excess <= xp.maximum(divide(flow, demand), point.gap + 10 * epsilon)) & (demand > 0)
    per_cost = divide(problem.trips**2, point.total_cost)
    if problem.rerouting:
        pull = incidence.path_cost(weight) + (0 if by_path is None else by_path)
        return problem.rerouting(problem, point, used, pull, accuracy) * per_cost
    incidence, selection = incidence.among(used)
    flow, demand, used = map(selection.take, (flow, demand, used))
    curvature = stiffness(incidence, slope, flow, demand, used)
    mobility = used * divide(1, curvature)
    # A trace of damping keeps the system solvable where a cycle has no curvature at all.
    damping, pull = epsilon**0.75, incidence.path_cost(weight)
    if by_path is not None:
        # It may pull along such cycles, where classes can swap their routes.
        damping, pull = epsilon**0.5, pull + selection.take(by_path)
    system = ShiftSystem(incidence, slope, damping * curvature, mobility)

    parts = system.weights()
    residual = system.residual(pull, parts)
    error = system.error(residual)
    rounding = 100 * epsilon * incidence.unsigned().path_cost(abs(weight))
    goal = xp.maximum(accuracy**2 * error, dot(mobility * rounding, rounding))

    def run_round(state: tuple[Array, Iterate, Array]) -> tuple[Array, Iterate, Array]:
        count, iterate, moving = state
        iterate = system.run(iterate, parts, STEPS_A_ROUND, moving)
        iterate = iterate._replace(residual=system.centred(iterate.residual, parts))
        return count + 1, iterate, moving & (system.error(iterate.residual) > goal)

    start = Iterate(xp.zeros_like(residual), residual, mobility * residual)
    _, end, _ = improve_while(
        xp,
        lambda state: state[2].any() & (state[0] < ROUNDS),
        run_round,
        (xp.int32(0), start, error > goal),
    )
    return selection.put(end.shift) * per_cost
