"""A prepared problem's parameters as its user sees them, and as `solve` takes them."""

from dataclasses import replace
from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from cndp_jax.equilibrium.kernel.links import UNLIMITED
from cndp_jax.equilibrium.model import Parameters, Roads
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.model.candidates import Candidates
from cndp_jax.model.changes import COLUMNS
from cndp_jax.model.problem import Problem


class Inputs(NamedTuple):
    """The values of a problem that a prepared one can vary.

    Attributes:
        demand: [scenarios, classes, pairs], in vehicles.
        capacity: [scenarios, links], before a design adds to it.
        alpha: [scenarios, links], the free-flow time; 0 on a closed link, which stays closed.
        beta: [scenarios, links]. For BPR, the delay at capacity; otherwise its `vdf_alpha`.
        toll: [scenarios, links]. Every class pays any change in it.
    """

    demand: Array
    capacity: Array
    alpha: Array
    beta: Array
    toll: Array


def with_any_tolls(problem: Problem) -> Problem:
    """If drivers would mind a toll, one more candidate: a toll that is always 0."""
    if problem.has_tolls or not problem.route_weights[:, 0].any():
        return problem
    rows = problem.candidates
    columns = {name: np.append(getattr(rows, name), 0) for name in ("link", *COLUMNS)}
    kind = *["capacity"] * len(rows.link), "toll"
    project = rows.project and (*rows.project, "")
    return replace(problem, candidates=Candidates(**columns, project=project, kind=kind))


class Translation(NamedTuple):
    """From `Inputs` to `Parameters`."""

    own: Inputs
    pair: Array  # [pairs of the graph], among those of the inputs
    is_carried: Array  # [classes, pairs of the graph], by that pair's fleet
    has_routes: Array  # [classes, pairs]
    is_open: Array  # [scenarios, links]
    is_constant: Array  # [links]: its power is 0, so that beta adds to its time
    needs_no_capacity: Array  # [links], as it stands

    @classmethod
    def of(cls, problem: Problem, graph: RoadGraph) -> "Translation":
        network, pair = problem.network, graph.places_among_pairs(problem)
        scenarios, classes, _ = graph.vehicles.shape
        is_carried = graph.fleets.of_class[:, None] == graph.fleet[graph.origin]
        demand = np.zeros((scenarios, classes, len(problem.pair_keys)))
        has_routes = np.zeros(demand.shape[1:], bool)
        np.add.at(demand.T, pair, graph.vehicles.T)
        np.logical_or.at(has_routes.T, pair, is_carried.T)
        is_bpr, is_open = network.has_vdf("bpr"), network.is_open & ~problem.closures
        beta = np.where(is_bpr, network.beta * problem.time_factors, network.vdf_alpha)
        alpha, beta = np.where(is_open, [problem.free_flow_times, beta], 0)
        toll = np.tile(network.toll, (scenarios, 1))
        own = Inputs(demand, problem.capacities, alpha, beta, toll)  # type: ignore[arg-type]
        is_idle = (network.capacity == 0) & ~network.planned
        parts: Any = pair.astype(np.int32), is_carried, has_routes, is_open
        return cls._make((own, *parts, is_bpr & (network.power == 0), is_idle))

    def applied(self, roads: Roads, design: Parameters, inputs: Inputs) -> tuple[Parameters, Array]:
        """A design's parameters under those inputs, and whether they mean anything."""
        links, own, count = roads.links, self.own, len(self.is_constant)

        def by_edge(by_link: Array, usual: Array) -> Array:
            """`usual` holds on closed links and turn arcs."""
            usual = jnp.broadcast_to(usual, design.capacity.shape)
            by_link = jnp.where(self.is_open, by_link, usual[:, :count])
            return jnp.concatenate([by_link, usual[:, count:]], axis=-1)

        capacity = inputs.capacity + (design.capacity - roads.capacity)[:, :count]
        is_unlimited = self.needs_no_capacity & (capacity == 0) & (inputs.beta == own.beta)
        none, toll = jnp.zeros((), capacity.dtype), design.toll
        parameters = Parameters(
            by_edge(jnp.where(is_unlimited, UNLIMITED, capacity), design.capacity),
            None if toll is None else toll + by_edge(inputs.toll - own.toll, none),
            None,
            inputs.demand[..., self.pair] * self.is_carried,
            by_edge(inputs.alpha + self.is_constant * inputs.beta, links.free_time),
            by_edge(inputs.beta, none),
        )
        amounts: Any = inputs.demand, parameters.free_time, parameters.delay_factor
        checks = [((each >= 0) & (each < jnp.inf)).all() for each in amounts]
        checks.append((self.has_routes | (inputs.demand == 0)).all())
        return parameters, jnp.stack(checks).all()
