"""`solve` under `grad`: its figures have implicit derivatives in the capacities and tolls."""

from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.equilibrium.kernel.slopes import Partials, slopes
from cndp_jax.equilibrium.model import Model, Parameters
from cndp_jax.equilibrium.solve import Equilibria, Plan, Start, solve
from cndp_jax.runtime.trees import map_first_axis


class Figures(NamedTuple):
    """Those of `Equilibria` that can be differentiated."""

    user_cost: Array
    travel_time: Array
    flow: Array  # [scenarios, links]


Saved = tuple[Model, Parameters, Array, Array]  # with the shares and the target


@partial(jax.custom_vjp, nondiff_argnums=(0,))
def differentiable_solve(
    plan: Plan, model: Model, parameters: Parameters, start: Start
) -> tuple[Figures, Equilibria]:
    """Only the first of its results has derivatives."""
    solved = solve(model, parameters, start, plan)
    return Figures(solved.user_cost, solved.travel_time, solved.flow), solved


def _forward(
    plan: Plan, model: Model, parameters: Parameters, start: Start
) -> tuple[tuple[Figures, Equilibria], Saved]:
    assert parameters.demand is None and parameters.pricing is None, "these have no derivatives"
    results = differentiable_solve(plan, model, parameters, start)
    return results, (model, parameters, results[1].shares, start.target)


def _backward(
    plan: Plan, saved: Saved, cotangents: tuple[Figures, Equilibria]
) -> tuple[None, Parameters, None]:
    model, *own = saved
    assert model.backend
    return None, model.backend.map(_pull_back, model, (*own, cotangents[0])), None


def _pull_back(model: Model, own: tuple[Parameters, Array, Array, Figures]) -> Parameters:
    parameters, shares, target, (on_cost, on_time, on_flow) = own

    def of_scenario(each: tuple[Any, ...]) -> Parameters:
        scenario, parameters, shares, weight, on_flow = each
        problem = model.restricted(scenario, parameters)
        partials = Partials(weight * (on_cost + on_time), weight * on_cost, on_flow)
        point = problem.at(*problem.flows_of(shares))
        gradient, _ = slopes(problem, point, 0.01 * jnp.sqrt(target), partials)
        capacity, toll = jnp.split(gradient, [len(parameters.capacity)])
        return Parameters(capacity, None if parameters.toll is None else toll)

    scenarios = model.scenarios, parameters, shares, model.roads.weight, on_flow
    return map_first_axis(of_scenario, scenarios)


differentiable_solve.defvjp(_forward, _backward)
