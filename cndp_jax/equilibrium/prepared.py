"""Z as a function that users can `jit`, `vmap`, `scan` and `grad`."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.backends.batch import Member, Model, Plan, expand, restrict
from cndp_jax.equilibrium.backends.population import equilibrium
from cndp_jax.equilibrium.backends.side_by_side import side_by_side
from cndp_jax.equilibrium.kernel.adjoint import design_gradient, response
from cndp_jax.equilibrium.kernel.loading import Loading
from cndp_jax.equilibrium.kernel.solve import Equilibria
from cndp_jax.equilibrium.kernel.user_cost import (
    Pull,
    other_costs,
    other_costs_pull,
    weighted,
    weighted_pull,
)
from cndp_jax.errors import InputError
from cndp_jax.runtime.backend import dot
from cndp_jax.spending import spending

RESTRICTED_PART = 0.4  # of the gap; the paths are frozen, so more is left for the missing ones


class Solved(NamedTuple):
    """The parts of Z that depend on the design through the equilibrium, by scenario."""

    flow: Array
    counted: Array | None  # the flows as their time counts in Z, if that differs
    other_costs: Array | None


class Result(NamedTuple):
    """Leading axes are those of the designs. The first three fields are differentiable."""

    objective: Array
    travel_time: Array
    flow: Array  # [..., scenarios, links]
    relative_gap: Array  # the true one, on the whole network
    shares: Array  # hand back to `solve` to start a nearby design from these flows


@jax.tree_util.register_dataclass
@dataclass(frozen=True, eq=False)
class Objective:
    """A problem on a frozen set of paths. Make one with `cndp_jax.prepare`."""

    model: Model
    price: Array  # [candidates], cost times rho
    exponent: Array
    set_up: Array  # [candidates], fixed cost times rho
    warm: Array  # [scenarios, state], the shares that a design starts from by default
    plan: Plan = field(metadata={"static": True})
    gap: float = field(metadata={"static": True})
    link_count: int = field(metadata={"static": True})  # without the turn arcs

    def __repr__(self) -> str:
        return f"Objective(links={self.link_count}, gap={self.gap:g})"

    def __call__(self, designs: Array) -> Array:
        """Z of designs [..., candidates]; NaN where the paths cannot reach the prepared gap."""
        return self.resume(designs, self.warm)[0]

    def resume(
        self, designs: Array, shares: Array, active: Array | bool = True
    ) -> tuple[Array, Array]:
        """`__call__` from given shares, with the new shares: what the search methods use."""
        result = self.solve(designs, shares, active)
        # A factor, unlike a `where`, spoils the gradient too.
        trust = jnp.where(result.relative_gap <= self.gap, 1, jnp.nan).astype(self.warm.dtype)
        return result.objective * trust, result.shares

    def solve(
        self, designs: Array, shares: Array | None = None, active: Array | bool = True
    ) -> Result:
        """Flows, Z and true gap of designs [..., candidates]. Inactive ones get an infinite gap."""
        if self.warm.dtype == jnp.float64 and not jax.config.values["jax_enable_x64"]:
            raise InputError("this objective is float64: call it under `with jax.enable_x64(True)`")
        designs = jnp.asarray(designs, self.warm.dtype)
        if designs.shape[-1:] != self.price.shape:
            count = len(self.price)
            raise InputError(f"designs have shape {designs.shape}; the last axis must be {count}")
        batch = designs.shape[:-1]
        shares = jnp.broadcast_to(self.warm if shares is None else shares, batch + self.warm.shape)
        result = _solve(
            self,
            designs.reshape(-1, designs.shape[-1]),
            lax.stop_gradient(shares).reshape(-1, *self.warm.shape),
            jnp.broadcast_to(active, batch).ravel(),
        )
        return jax.tree.map(lambda values: values.reshape(batch + values.shape[1:]), result)


@jax.jit
def _solve(objective: Objective, designs: Array, shares: Array, active: Array) -> Result:
    return jax.vmap(partial(_solve_one, objective))(designs, shares, active)


def _solve_one(objective: Objective, design: Array, shares: Array, active: Array) -> Result:
    model = lax.stop_gradient(objective.model)
    (flow, counted, other), solved = _equilibrium(
        objective.plan, objective.gap, model, design, shares, active
    )
    links = expand(model.roads, design[None])

    def scenario_time(flow: Array, counted: Array, period: Array | None) -> Array:
        own = replace(links, period=None if period is None else period[:, None])
        return dot(counted, (own.free_time + own.delay_and_slope(flow[:, None])[0])[:, 0])  # Eq. 12

    times = jax.vmap(scenario_time)(flow, flow if counted is None else counted, model.roads.period)
    travel_time, flow = dot(times, model.roads.weight), flow[:, : objective.link_count]
    gap = jnp.where(active, lax.stop_gradient(solved.gap), jnp.inf)
    works = spending(design, objective.price, objective.exponent, objective.set_up)
    total = travel_time + works.sum()  # Eq. 1
    total = total if other is None else total + dot(other, model.roads.weight)
    return Result(total, travel_time, flow, gap, lax.stop_gradient(solved.shares))


@partial(jax.custom_vjp, nondiff_argnums=(0, 1))
def _equilibrium(
    plan: Plan, gap: float, model: Model, design: Array, shares: Array, active: Array
) -> tuple[Solved, Equilibria]:
    target = jnp.asarray(RESTRICTED_PART * gap, design.dtype)
    solved = equilibrium(plan, model, Member(design, shares, target, active)).equilibria
    if model.loading.counted is None and solved.other_costs is None:
        return Solved(solved.flow, None, None), solved
    return Solved(solved.flow, *side_by_side(_weighted, model, solved.shares)), solved


def _weighted(model: Model, shares: Array) -> tuple[Array | None, Array | None]:
    def of_scenario(scenario: tuple[Loading, Array]) -> tuple[Array | None, Array | None]:
        problem = restrict(model.incidence, model.roads.links, scenario[0], None)
        flows, counted = problem.flows_of(scenario[1].T), problem.loading.counted
        return counted and weighted(problem, counted, flows).T, other_costs(problem, flows)

    by_scenario = lax.map(of_scenario, (model.loading, shares.swapaxes(0, 1)))
    return jax.tree.map(lambda x: x.swapaxes(0, 1), by_scenario)


def _forward(
    plan: Plan, gap: float, model: Model, design: Array, shares: Array, active: Array
) -> tuple[tuple[Solved, Equilibria], tuple[Model, Array, Array]]:
    solved = _equilibrium(plan, gap, model, design, shares, active)
    return solved, (model, design, solved[1].shares)


def _backward(
    plan: Plan, gap: float, saved: tuple[Model, Array, Array], cotangent: tuple[Solved, Equilibria]
) -> tuple[None, Array, None, None]:
    model, design, shares = saved
    own = design, shares, cotangent[0]
    return None, side_by_side(partial(_pull_back, gap), model, own), None, None


def _pull_back(gap: float, model: Model, own: tuple[Array, Array, Solved]) -> Array:
    """From designs, their shares and the cotangents of their figures, to the designs' own."""
    links = expand(model.roads, own[0])

    def of_scenario(scenario: tuple[Loading, Array | None, Array, Solved]) -> Array:
        loading, period, shares, (on_flow, on_counted, on_other) = scenario
        problem = restrict(model.incidence, links, loading, period)
        point, pull = problem.at(*problem.flows_of(shares.T)), Pull(on_flow.T)
        if on_counted is not None and (counted := problem.loading.counted):
            pull = pull.plus(weighted_pull(problem, counted, point.flows, on_counted.T))
        if on_other is not None:
            pull = pull.plus(other_costs_pull(problem, point, on_other))
        diverted = response(problem, point, pull, jnp.asarray(0.01 * gap**0.5, shares.dtype))
        return design_gradient(problem, point, diverted, 0 * point.flow)

    by_design = jax.tree.map(lambda x: x.swapaxes(0, 1), own[1:])
    by_scenario = model.loading, model.roads.period, *by_design
    return lax.map(of_scenario, by_scenario).sum(axis=0)[model.roads.candidate].T


_equilibrium.defvjp(_forward, _backward)
