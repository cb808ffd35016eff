"""`solve` for any parameters, with implicit derivatives in them all, in either mode.

The one rule here gives first derivatives, and JAX transposes it and differentiates it again.
"""

from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from jax.custom_derivatives import zero_from_primal
from jax.flatten_util import ravel_pytree

from cndp_jax.equilibrium.kernel.demand import Curves
from cndp_jax.equilibrium.kernel.linearised import VALUED, ByTotal, Change, Traffic, respond
from cndp_jax.equilibrium.kernel.restricted import Restricted
from cndp_jax.equilibrium.model import Model, Parameters, Valuation
from cndp_jax.equilibrium.route_finder import Design, Finished, RouteFinder
from cndp_jax.equilibrium.solve import Plan, Start, solve
from cndp_jax.runtime.backend import usual_promotion
from cndp_jax.runtime.trees import map_first_axis, pick, stack

FROZEN_PART = 0.4  # of the gap; the paths are frozen, so more is left for the missing ones
ACCURACY = 0.01  # of the derivatives, times the root of the gap


class Ending(NamedTuple):
    gap: Array  # the true one
    shares: Array  # on the model's paths
    lacked_routes: Array  # so the figures and the gap are on more paths than those


class State(NamedTuple):
    """Each array has a first axis of scenarios."""

    traffic: Traffic
    drifts: ByTotal  # zeros, whose derivatives are the `by_choice` of a `Change`


class Task(NamedTuple):
    """All that a solve takes besides its parameters."""

    model: Model
    finder: RouteFinder
    shares: Array
    gap: Array  # the true one that is wanted
    active: Array


@partial(jax.custom_jvp, nondiff_argnums=(0,))
@usual_promotion()
def differentiable_solve(plan: Plan, task: Task, parameters: Parameters) -> tuple[State, Ending]:
    """The gap is infinite if the task is not active."""
    model, finder, shares, gap, active = task
    solved = solve(model, parameters, Start(shares, FROZEN_PART * gap, active), plan)
    lacks_routes, design = active & ~(solved.gap <= gap), Design(parameters, solved.shares, gap)
    own: Any = solved.traffic, solved.gap
    traffic, reached = finder.mended(own, lacks_routes, design, _host_traffic)
    means = zip(VALUED, traffic.mean_weights, strict=True)
    # A product, so that `vmap` maps these as it does their derivatives.
    drifts = {name: 0 * mean for name, mean in means if mean is not None}
    ending = Ending(jnp.where(active, reached, jnp.inf), solved.shares, lacks_routes)
    return State(traffic, drifts), ending


def _host_traffic(finished: Finished) -> tuple[Traffic, np.ndarray]:
    each = zip(finished.problems, finished.points, strict=True)
    return stack(np, [Traffic.of(*own, finished.has_other_trips) for own in each]), finished.gap


@differentiable_solve.defjvp
@usual_promotion()
def _tangents(plan: Plan, primals: tuple[Task, Parameters], tangents: tuple[Any, ...]) -> Any:
    (task, parameters), (_, moved) = primals, tangents
    state, ending = differentiable_solve(plan, task, parameters)
    model, traffic = task.model, state.traffic
    # At a flow of exactly 0, `maximum` would halve a delay's slope.
    flow = traffic.flow + jnp.finfo(traffic.flow.dtype).tiny
    (slope, trips), (own_time, own_trips) = _inputs(model, parameters, moved, flow)
    curves, growth = model.loading.curves, 1 if traffic.growth is None else traffic.growth

    def push(cost: Array, toll: Array | None, by_pair: ByTotal, by_growth: Array | None) -> Change:
        valued = [name for name in VALUED if getattr(model.loading, name) is not None]
        by_link = {"demand": cost} | dict.fromkeys(valued, jnp.zeros_like(cost))
        return Change(
            by_link | ({} if toll is None else {"payers": toll}), by_pair, zeros, by_growth
        )

    def left_out(change: Change) -> Change:
        """What the linear map would miss if the parameters moved: 0, but with a derivative."""
        by_pair, by_growth = {}, None
        if curves and change.by_growth is not None:
            by_pair = {name: _drift(own) * change.by_growth for name, own in trips.items()}
            steepness = curves.steepness(growth)
            by_growth = lax.stop_gradient(trips["demand"]) * _drift(steepness) * change.by_growth
        none = jax.tree.map(jnp.zeros_like, first)
        cost = _drift(slope) * change.by_link["demand"]
        return push(cost, none.by_link.get("payers"), none.by_pair | by_pair, by_growth)

    zeros = lax.stop_gradient(state.drifts)
    by_pair = {name: own * growth for name, own in own_trips.items()}
    first = push(own_time, moved.toll, by_pair, curves and jnp.zeros_like(growth))
    held = lax.stop_gradient((task, Design(parameters, ending.shares, task.gap)))
    change = _solved(partial(_response, *held, ending.lacked_routes), left_out, first)
    tangent = _change_in(state, model, change, own_time + slope * change.by_link["demand"])
    tangent = _with_trips(tangent, state, curves, trips, own_trips)
    return (state, ending), (tangent, zero_from_primal(ending))


def _inputs(
    model: Model, parameters: Parameters, moved: Parameters, flow: Array
) -> tuple[tuple[Array, ByTotal], tuple[Array, ByTotal]]:
    """The links' slopes and the pairs' trips as given; and the tangents of times and trips."""

    def at_this_flow(own: Parameters) -> tuple[Array, Array, ByTotal]:
        links, trips = model.roads.links_with(own, model.roads.conditions), {}
        delay, slope = links.delay_and_slope(flow)
        if model.valuation and (own.demand is not None or model.loading.curves):
            by_total = jax.vmap(Valuation.trips)(model.valuation, own.demand)._asdict()
            trips = {k: by_total[k] for k in ("demand", *VALUED) if by_total[k] is not None}
        return links.free_time + delay, slope, trips

    (_, slope, trips), (time, _, own_trips) = jax.jvp(at_this_flow, (parameters,), (moved,))
    return (slope, trips), (time, own_trips)


def _solved(linear: Any, left_out: Any, first: Change) -> Change:
    """The change c with c = linear(first + left_out(c)), for a symmetric `linear`.

    JAX needs one vector here, and `left_out` only for a second derivative.
    """
    vector, unravel = ravel_pytree(first)

    def flat(function: Any, vector: Array) -> Array:
        return ravel_pytree(function(unravel(vector)))[0]

    def mapped(vector: Array) -> Array:
        # The map is held fixed, so the matrix that it inverts is never read.
        return lax.custom_linear_solve(
            lambda x: x, vector, lambda _, x: flat(linear, x), symmetric=True
        )

    return unravel(
        lax.custom_linear_solve(
            lambda x: x - mapped(flat(left_out, x)), mapped(vector), lambda _, x: x, lambda _, x: x
        )
    )


def _change_in(state: State, model: Model, change: Change, time: Array) -> State:
    """Given that in the links' times. It leaves out what comes from the trips' own change."""
    traffic, by_link = state.traffic, change.by_link
    counted = traffic.flow if traffic.counted is None else traffic.counted
    travel_time = (by_link.get("counted", by_link["demand"]) * traffic.time + counted * time).sum(
        -1
    )
    user_cost = travel_time
    if "running" in by_link:
        user_cost += (by_link["running"] * model.loading.length).sum(-1)
    figures = by_link["demand"], time, by_link.get("counted"), change.by_growth
    means = jax.tree.map(jnp.zeros_like, traffic.mean_weights)
    return State(Traffic(travel_time, user_cost, *figures, means), change.by_choice)


def _with_trips(
    tangent: State, state: State, curves: Curves | None, trips: ByTotal, own_trips: ByTotal
) -> State:
    """With the worth of new trips, and with what a group's changing mix of classes adds."""
    traffic, moved, parts = state.traffic, tangent.traffic, dict.fromkeys((*VALUED, "worth"), 0)
    made, own_made = trips, own_trips
    if curves:
        name = "counted" if "counted" in trips else "demand"
        worth = own_trips[name] * _worth(curves, traffic.growth)
        parts["worth"] = (worth + trips[name] * curves.value(traffic.growth) * moved.growth).sum(-1)
        made = {name: own * traffic.growth for name, own in trips.items()}
        own_made = {k: own_trips[k] * traffic.growth + trips[k] * moved.growth for k in trips}
    for name, mean in zip(VALUED, traffic.mean_weights, strict=True):
        if mean is not None:  # both factors are 0 for a group, so this is of the second order
            uneven, own_uneven = (each[name] - mean * each["demand"] for each in (made, own_made))
            parts[name] = (own_uneven * state.drifts[name] + uneven * tangent.drifts[name]).sum(-1)
    moved = moved._replace(
        travel_time=moved.travel_time + parts["counted"],
        user_cost=moved.user_cost + parts["counted"] + parts["running"] - parts["worth"],
    )
    return tangent._replace(traffic=moved)


@jax.custom_jvp
def _worth(curves: Curves, growth: Array) -> Array:
    return curves.worth(growth)


_worth.defjvps(None, lambda moved, _, curves, growth: curves.value(growth) * moved)


def _drift(values: Array) -> Array:
    return values - lax.stop_gradient(values)


@jax.jit  # so that it is traced once
@usual_promotion()
def _response(task: Task, design: Design, lacked_routes: Array, push: Change) -> Change:
    assert task.model.backend
    change = task.model.backend.map(_of_design, task.model, (design, push))
    return task.finder.mended(change, lacked_routes, design, _host_response, push)


def _of_design(model: Model, own: tuple[Design, Change]) -> Change:
    (parameters, shares, gap), push = own

    def of_scenario(each: tuple[Any, ...]) -> Change:
        problem: Restricted = model.restricted(*each[:2])
        point = problem.at(*problem.flows_of(each[2]))
        return respond(problem, point, each[3], ACCURACY * gap**0.5)

    return map_first_axis(of_scenario, (model.scenarios, parameters, shares, push))


def _host_response(finished: Finished, push: Change) -> Change:
    accuracy = np.float64(ACCURACY * finished.wanted_gap**0.5)
    each = enumerate(zip(finished.problems, finished.points, strict=True))
    return stack(np, [respond(*own, pick(push, at), accuracy) for at, own in each])
