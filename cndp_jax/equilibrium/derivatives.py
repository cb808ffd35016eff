"""`solve` for any design, and under `grad`, with implicit derivatives in capacities and tolls."""

from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from cndp_jax.equilibrium.kernel.restricted import Restricted
from cndp_jax.equilibrium.kernel.slopes import Partials, slopes
from cndp_jax.equilibrium.model import Model, Parameters
from cndp_jax.equilibrium.route_finder import Finished, RouteFinder
from cndp_jax.equilibrium.solve import Equilibria, Plan, Start, solve
from cndp_jax.runtime.backend import Array
from cndp_jax.runtime.trees import map_first_axis, stack


class Figures(NamedTuple):
    """Those of `Equilibria` that can be differentiated."""

    user_cost: Array
    travel_time: Array
    flow: Array  # [scenarios, links]


class Ending(NamedTuple):
    gap: Array  # the true one
    shares: Array  # on the model's paths
    lacked_routes: Array  # so the figures and the gap are on more paths than those


Saved = tuple[Model, RouteFinder, Parameters, Ending, Array]  # the last is the target


@partial(jax.custom_vjp, nondiff_argnums=(0, 1))
def differentiable_solve(
    plan: Plan, gap: float, model: Model, finder: RouteFinder, parameters: Parameters, start: Start
) -> tuple[Figures, Ending]:
    """To that true `gap`. It is infinite for a design that means nothing, or is not active."""
    solved = solve(model, parameters, start, plan)
    is_real = start.active & _means_something(model, parameters)
    lacks_routes, design = is_real & ~(solved.gap <= gap), (parameters, solved.shares)
    figures, reached = finder.mended(_figures(solved), lacks_routes, design, _host_figures)
    return figures, Ending(jnp.where(is_real, reached, jnp.inf), solved.shares, lacks_routes)


def _means_something(model: Model, parameters: Parameters) -> Array:
    capacity, barrier = parameters.capacity, model.roads.links.barrier
    is_real = (
        capacity > 0 if barrier is None else (capacity > 0) | ((capacity == 0) & (barrier > 0))
    )
    return (is_real if parameters.toll is None else is_real & jnp.isfinite(parameters.toll)).all()


def _figures(solved: Equilibria) -> tuple[Figures, Array]:
    return Figures(solved.user_cost, solved.travel_time, solved.flow), solved.gap


def _host_figures(finished: Finished) -> tuple[Figures, Array]:
    return _figures(finished.solved)


def _forward(
    plan: Plan, gap: float, model: Model, finder: RouteFinder, parameters: Parameters, start: Start
) -> tuple[tuple[Figures, Ending], Saved]:
    assert parameters.demand is None and parameters.pricing is None, "these have no derivatives"
    figures, ending = differentiable_solve(plan, gap, model, finder, parameters, start)
    return (figures, ending), (model, finder, parameters, ending, start.target)


def _backward(
    plan: Plan, gap: float, saved: Saved, cotangents: tuple[Figures, Ending]
) -> tuple[None, None, Parameters, None]:
    (model, finder, parameters, ending, target), (on, _) = saved, cotangents
    assert model.backend
    design = parameters, ending.shares
    gradient = model.backend.map(_pull_back, model, (*design, target, on))
    gradient = finder.mended(gradient, ending.lacked_routes, design, _host_pull_back, target, on)
    return None, None, gradient, None


def _pull_back(model: Model, own: tuple[Parameters, Array, Array, Figures]) -> Parameters:
    parameters, shares, target, on = own

    def of_scenario(each: tuple[Any, ...]) -> Parameters:
        return _of_scenario(target, on, model.restricted(*each[:2]), *each[2:])

    scenarios = model.scenarios, parameters, shares, model.roads.weight, on.flow
    return map_first_axis(of_scenario, scenarios)


def _host_pull_back(finished: Finished, target: Array, on: Figures) -> Parameters:
    host, flows = finished.solver.host, finished.flows
    problems = host.restricted(flows.routes.groups, finished.parameters)
    own = partial(_of_scenario, target, on)
    return stack(np, list(map(own, problems, flows.shares[0], host.weights, on.flow)))


def _of_scenario(
    target: Array, on: Figures, problem: Restricted, shares: Array, weight: Array, on_flow: Array
) -> Parameters:
    partials = Partials(weight * (on.user_cost + on.travel_time), weight * on.user_cost, on_flow)
    point, links = problem.at(*problem.flows_of(shares)), problem.links
    gradient, _ = slopes(problem, point, 0.01 * target**0.5, partials)
    count = len(links.capacity)
    return Parameters(gradient[:count], None if links.toll is None else gradient[count:])


differentiable_solve.defvjp(_forward, _backward)
