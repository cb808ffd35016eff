"""Equilibrium, true gap and gradient for the designs that are solved side by side."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import lax

from cndp_jax.equilibrium.backends.operators import take
from cndp_jax.equilibrium.backends.shortest import Routing, shortest_costs, shortest_total
from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.loading import Loading
from cndp_jax.equilibrium.kernel.pricing import Pricing
from cndp_jax.equilibrium.kernel.restricted import Restricted
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.equilibrium.kernel.solve import (
    Equilibria,
    descent_accuracy,
    design_slopes,
    settle,
    settle_with_error,
)
from cndp_jax.runtime.backend import Array
from cndp_jax.runtime.trees import pick

Scenario = tuple[Loading, Array | None, Array, Array, Pricing | None]


class Roads(NamedTuple):
    """The arrays of a problem that do not change as its path set grows."""

    links: Links
    routing: Routing
    trips: Array  # [scenarios, fleets, origins, destinations]
    surcharge: Array | None  # [fleets, links], infinite where the fleet is banned
    period: Array | None  # [scenarios, links], that of each one's links
    weight: Array  # [scenarios]
    candidate: Array  # [candidates], each one's slot
    variable: Array  # [slots], positions in a design; one past its end for the other slots
    toll_weight: Array | None = None  # [fleets], if designs have tolls
    pair: Array | None = None  # [pairs], places among all fleets' `shortest_costs`, if elastic


class Model(NamedTuple):
    roads: Roads
    incidence: Incidence
    loading: Loading  # each array has a first axis of scenarios

    @property
    def state_shape(self) -> tuple[int, int]:
        """[scenarios, state]."""
        (scenarios, paths), pair = self.loading.demand.shape, self.roads.pair
        return scenarios, paths + (0 if pair is None else len(pair))


@dataclass(frozen=True)
class Plan:
    """How to solve a population. It is static: each plan is compiled on its own."""

    width: int  # the designs that are solved side by side
    kernel: str = "newton"
    gradient: bool = False
    error: bool = False
    passes: int = 2  # at most, each of the kernel's fixed number of steps
    is_unasked: bool = False  # passes on a fixed schedule come first
    keeps_width: bool = True  # with fewer members too


class Member(NamedTuple):
    """A design to solve."""

    design: Array  # [candidates], and then any `Pricing`
    shares: Array  # [scenarios, state], to start from
    target: Array  # the gap on the known paths at which it stops
    active: Array  # whether to solve it at all
    rivals: Rivals | None = None  # with which it may stop sooner


class Solved(NamedTuple):
    equilibria: Equilibria
    is_moving: Array  # it has not reached its target
    vouched_gap: Array | None  # with rivals: a gap at which its error is small enough, or 0

    @classmethod
    def before(cls, plan: Plan, model: Model, members: Member) -> "Solved":
        def zeros(*shape: int) -> Array:
            return jnp.zeros((len(members.target), *shape), members.shares.dtype)

        by_slot = zeros(len(model.roads.variable)) if plan.gradient else None
        flow, each = zeros(*model.loading.base_flow.shape), zeros()
        blank = Equilibria(members.shares, flow, each, each, each, by_slot, by_slot)
        blank = blank._replace(**dict.fromkeys(optional_figures(plan, model), each))
        return cls(blank, members.active, each if members.rivals else None)


def optional_figures(plan: Plan, model: Model) -> list[str]:
    """The last fields of `Equilibria` that it has, in their order."""
    is_elastic = model.loading.curves is not None
    has_other_costs = is_elastic or model.loading.running is not None
    return ["error"] * plan.error + ["other_costs"] * has_other_costs + ["demand_gap"] * is_elastic


def expand(roads: Roads, designs: Array) -> Links:
    """The links of designs [batch, candidates]."""
    added = take(jnp.pad(designs.T, ((0, 1), (0, 0))), roads.variable)
    added, toll = (added, None) if roads.toll_weight is None else jnp.split(added, 2)
    return replace(roads.links, capacity=roads.links.capacity + added, toll=toll)


def restrict(
    incidence: Incidence, links: Links, loading: Loading, period: Array | None
) -> Restricted:
    """One scenario's problem on the known paths."""
    loading, period = jax.tree.map(lambda x: x[:, None] if x.ndim else x, (loading, period))
    return Restricted.of(incidence, replace(links, period=period), loading)


def _shortest(roads: Roads, trips: Array, toll: Array | None, cost: Array) -> Array:
    """As `Settled.true_gaps` takes it."""

    def of_fleet(fleet: tuple[Array, Array | None, Array | None]) -> Array:
        own, surcharge, toll_weight = fleet
        seen = cost if surcharge is None else cost + surcharge[:, None]
        seen = seen if toll is None else seen + toll_weight * toll
        if roads.pair is None:
            return shortest_total(roads.routing, own, seen)
        return shortest_costs(roads.routing, seen)

    fleets = trips, roads.surcharge, roads.toll_weight
    each = of_fleet(pick(fleets, 0))[None] if len(trips) == 1 else lax.map(of_fleet, fleets)
    return each.sum(axis=0) if roads.pair is None else take(lax.collapse(each, 0, 2), roads.pair)


def solve_batch(plan: Plan, model: Model, members: Member, schedule: Schedule) -> Solved:
    """The members are on the first axis here, and on the last in the kernel."""
    incidence, roads, target = model.incidence, model.roads, members.target
    designs, rest = jnp.split(members.design, [len(roads.candidate)], axis=1)
    links, rivals = expand(roads, designs), members.rivals
    pricings = Pricing.unpacked(rest.T, len(roads.weight)) if rest.size else None
    if rivals and len(roads.weight) > 1:  # no scenario alone shows where a trial stands
        rivals = rivals._replace(to_beat=rivals.to_beat + jnp.inf, best=rivals.best + jnp.inf)
    rivals = jax.tree.map(lambda time: time / roads.weight.sum(), rivals)

    def solve_scenario(scenario: Scenario) -> Solved:
        loading, period, trips, start, pricing = scenario
        own = replace(links, pricing=pricing)
        problem = restrict(incidence, own, loading, period)._replace(schedule=schedule)
        shortest, estimate = partial(_shortest, roads, trips, links.toll), None
        if plan.error:
            settled, gaps, estimate = settle_with_error(
                plan.kernel, problem, start.T, target, shortest
            )
        else:
            settled = settle(plan.kernel, problem, start.T, target, rivals)
            gaps = settled.true_gaps(shortest(settled.cost), problem.loading.curves)
        accuracy = descent_accuracy(target)
        slopes = design_slopes(problem, settled.point, accuracy) if plan.gradient else ()
        figures = (
            settled.shares,
            settled.flow,
            settled.user_cost,
            gaps.relative,
            settled.point.gap,
            *slopes,
        )
        equilibria = Equilibria(*(figure.T for figure in figures))._replace(
            error=estimate, other_costs=settled.other_costs, demand_gap=gaps.demand
        )
        return Solved(equilibria, settled.is_moving, settled.vouched_gap if rivals else None)

    def weighted(values: Array | None) -> Array | None:
        return None if values is None else (values.T * roads.weight).sum(axis=-1).T

    scenarios = model.loading, roads.period, roads.trips, members.shares.swapaxes(0, 1), pricings
    each, is_moving, vouched = lax.map(solve_scenario, scenarios)
    equilibria = Equilibria(
        each.shares.swapaxes(0, 1),
        each.flow.swapaxes(0, 1),
        (each.user_cost * roads.weight[:, None]).sum(axis=0),
        each.gap.max(axis=0),
        each.restricted_gap.max(axis=0),
        weighted(each.gradient),
        weighted(each.curvature),
        error=weighted(each.error),
        other_costs=weighted(each.other_costs),
        demand_gap=None if each.demand_gap is None else each.demand_gap.max(axis=0),
    )
    return Solved(equilibria, is_moving.any(axis=0), vouched.min(axis=0) if rivals else None)
