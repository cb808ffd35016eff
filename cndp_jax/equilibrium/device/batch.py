"""Equilibrium, true gap and gradient for the designs that are solved side by side."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import lax

from cndp_jax.equilibrium.device.operators import take
from cndp_jax.equilibrium.device.shortest import Routing, shortest_total
from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.pricing import Pricing
from cndp_jax.equilibrium.kernel.restricted import Loading, Restricted
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.equilibrium.kernel.solve import (
    Equilibria,
    capacity_slopes,
    descent_accuracy,
    settle,
    settle_with_error,
)
from cndp_jax.runtime.backend import Array

Scenario = tuple[Loading, Array | None, Array, Array, Pricing | None]


class Roads(NamedTuple):
    """The arrays of a problem that do not change as its path set grows."""

    links: Links
    routing: Routing
    trips: Array  # [scenarios, fleets, origins, destinations]
    surcharge: Array | None  # [fleets, links], infinite where the fleet is banned
    period: Array | None  # [scenarios, links], that of each one's links
    weight: Array  # [scenarios]
    candidate: Array  # [candidates], positions in the network
    variable: Array  # [links], positions in a design; one past its end for the other links


class Model(NamedTuple):
    roads: Roads
    incidence: Incidence
    loading: Loading  # each array has a first axis of scenarios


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
    shares: Array  # [scenarios, paths], to start from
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

        by_link = zeros(len(model.incidence.sign)) if plan.gradient else None
        flow, each = zeros(*model.loading.base_flow.shape), zeros()
        blank = Equilibria(members.shares, flow, each, each, each, by_link, by_link)
        blank = blank._replace(error=each if plan.error else None)
        return cls(blank, members.active, each if members.rivals else None)


def expand(roads: Roads, designs: Array) -> Links:
    """The links of designs [batch, candidates]."""
    added = take(jnp.pad(designs.T, ((0, 1), (0, 0))), roads.variable)
    return replace(roads.links, capacity=roads.links.capacity + added)


def restrict(
    incidence: Incidence, links: Links, loading: Loading, period: Array | None
) -> Restricted:
    """One scenario's problem on the known paths."""
    loading, period = jax.tree.map(lambda x: x[:, None] if x.ndim else x, (loading, period))
    return Restricted(incidence, replace(links, period=period), loading)


def _shortest_total(roads: Roads, trips: Array, cost: Array) -> Array:
    if roads.surcharge is None:
        return shortest_total(roads.routing, trips[0], cost)

    def of_fleet(fleet: tuple[Array, Array]) -> Array:
        return shortest_total(roads.routing, fleet[0], cost + fleet[1][:, None])

    return lax.map(of_fleet, (trips, roads.surcharge)).sum(axis=0)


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
        shortest, estimate = partial(_shortest_total, roads, trips), None
        if plan.error:
            settled, gap, estimate = settle_with_error(
                plan.kernel, problem, start.T, target, shortest
            )
        else:
            settled = settle(plan.kernel, problem, start.T, target, rivals)
            gap = settled.true_gap(shortest(settled.cost))
        accuracy = descent_accuracy(target)
        slopes = capacity_slopes(problem, settled.point, accuracy) if plan.gradient else ()
        figures = settled.shares, settled.flow, settled.user_cost, gap, settled.point.gap, *slopes
        equilibria = Equilibria(*(figure.T for figure in figures))._replace(error=estimate)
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
    )
    return Solved(equilibria, is_moving.any(axis=0), vouched.min(axis=0) if rivals else None)
