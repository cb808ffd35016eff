"""Equilibrium, true gap and gradient for the designs that are solved side by side."""

from dataclasses import replace
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device import frank_wolfe, newton
from cndp_jax.equilibrium.device.adjoint import rerouting
from cndp_jax.equilibrium.device.incidence import Incidence, divide, dot
from cndp_jax.equilibrium.device.links import Links
from cndp_jax.equilibrium.device.restricted import Restricted, equilibrate
from cndp_jax.equilibrium.device.shortest import Routing, shortest_total

KERNELS = {
    "newton": (newton.step, newton.ITERATIONS),
    "frank-wolfe": (frank_wolfe.step, frank_wolfe.ITERATIONS),
}


class Loading(NamedTuple):
    """What each scenario puts on the paths; the first axis is the scenario."""

    demand: Array  # [scenarios, paths], of each path's group
    base_flow: Array  # [scenarios, links], with all demand on the reference paths


class Roads(NamedTuple):
    """The arrays of a problem that do not change as its path set grows."""

    links: Links
    routing: Routing
    trips: Array  # [scenarios, origins, destinations]
    weight: Array  # [scenarios]
    candidate: Array  # [candidates], positions in the network


class Model(NamedTuple):
    roads: Roads
    incidence: Incidence
    loading: Loading


class Equilibria(NamedTuple):
    """One entry a design, on the first axis. Gaps are the worst over the scenarios."""

    shares: Array  # [designs, scenarios, paths], each path's part of its group's demand
    flow: Array  # [designs, scenarios, links]
    travel_time: Array  # [designs], weighted over the scenarios
    gap: Array  # [designs], the true relative gap
    restricted_gap: Array  # [designs], the gap among the known paths alone
    gradient: Array | None  # [designs, links], d travel_time / d capacity, after re-routing
    curvature: Array | None  # [designs, links], the second derivative at fixed flows


def expand(roads: Roads, designs: Array) -> Links:
    """The links of designs [lanes, candidates]."""
    capacity = jnp.repeat(roads.links.capacity, len(designs), axis=1)
    return replace(roads.links, capacity=capacity.at[roads.candidate].add(designs.T))


def restrict(incidence: Incidence, links: Links, loading: Loading) -> Restricted:
    """One scenario's problem on the known paths."""
    return Restricted(incidence, links, loading.demand[:, None], loading.base_flow[:, None])


def solve_lanes(
    model: Model, designs: Array, shares: Array, target: Array, kernel: str, gradient: bool
) -> Equilibria:
    """Solve designs [lanes, candidates] from `shares` to restricted gaps of `target`."""
    incidence, roads = model.incidence, model.roads
    links = expand(roads, designs)

    def solve_scenario(scenario: tuple[Loading, Array, Array]) -> Equilibria:
        loading, trips, start = scenario
        problem = restrict(incidence, links, loading)
        point = equilibrate(*KERNELS[kernel], problem, start.T * problem.demand, target)
        flow = jnp.maximum(point.flow, 0)
        delay, slope = links.delay_and_slope(flow)
        cost = links.free_cost + delay
        total_cost = dot(flow, cost)
        gap = divide(total_cost - shortest_total(roads.routing, trips, cost), total_cost)
        first = second = None
        if gradient:
            marginal_time = links.free_time + delay + flow * slope
            diverted = rerouting(problem, point, marginal_time, 0.1 * jnp.sqrt(target))
            relief = links.capacity_slope(flow)
            first = (relief * (flow - diverted)).T
            second = (-(links.power + 1) * flow * relief / links.capacity).T
        return Equilibria(
            jnp.where(problem.demand > 0, point.path_flow / problem.demand, start.T).T,
            flow.T,
            dot(flow, links.free_time + delay),  # Eq. 12
            jnp.where(jnp.isfinite(total_cost), jnp.maximum(gap, 0), jnp.inf),
            point.gap,
            first,
            second,
        )

    def weighted(values: Array | None) -> Array | None:
        return None if values is None else (values.T * roads.weight).sum(axis=-1).T

    each = lax.map(solve_scenario, (model.loading, roads.trips, shares.swapaxes(0, 1)))
    return Equilibria(
        each.shares.swapaxes(0, 1),
        each.flow.swapaxes(0, 1),
        (each.travel_time * roads.weight[:, None]).sum(axis=0),
        each.gap.max(axis=0),
        each.restricted_gap.max(axis=0),
        weighted(each.gradient),
        weighted(each.curvature),
    )
