"""Equilibrium, true gap and gradient for the designs that are solved side by side."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.operators import take
from cndp_jax.equilibrium.device.shortest import Routing, shortest_total
from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.restricted import Loading, Restricted
from cndp_jax.equilibrium.kernel.solve import (
    Equilibria,
    capacity_slopes,
    descent_accuracy,
    settle,
    settle_with_error,
)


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


def solve_batch(
    model: Model,
    designs: Array,
    shares: Array,
    target: Array,
    kernel: str,
    gradient: bool,
    error: bool,
) -> Equilibria:
    """Solve designs [batch, candidates] from `shares` to restricted gaps of `target`."""
    incidence, roads = model.incidence, model.roads
    links = expand(roads, designs)

    def solve_scenario(scenario: tuple[Loading, Array | None, Array, Array]) -> Equilibria:
        loading, period, trips, start = scenario
        problem = restrict(incidence, links, loading, period)
        shortest, estimate = partial(_shortest_total, roads, trips), None
        if error:
            settled, gap, estimate = settle_with_error(kernel, problem, start.T, target, shortest)
        else:
            settled = settle(kernel, problem, start.T, target)
            gap = settled.true_gap(shortest(settled.cost))
        slopes = (
            capacity_slopes(problem, settled.point, descent_accuracy(target)) if gradient else ()
        )
        figures = settled.shares, settled.flow, settled.travel_time, gap, settled.point.gap, *slopes
        return Equilibria(*(figure.T for figure in figures))._replace(error=estimate)

    def weighted(values: Array | None) -> Array | None:
        return None if values is None else (values.T * roads.weight).sum(axis=-1).T

    each = lax.map(
        solve_scenario, (model.loading, roads.period, roads.trips, shares.swapaxes(0, 1))
    )
    return Equilibria(
        each.shares.swapaxes(0, 1),
        each.flow.swapaxes(0, 1),
        (each.travel_time * roads.weight[:, None]).sum(axis=0),
        each.gap.max(axis=0),
        each.restricted_gap.max(axis=0),
        weighted(each.gradient),
        weighted(each.curvature),
        error=weighted(each.error),
    )
