"""What `solve` takes: a model of the network and its paths, and the parameters that may vary.

Shapes are those of one design. Turn arcs count as links here, after the others.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NamedTuple, Protocol

import numpy as np

from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.links import (
    Conditions,
    Links,
    by_edge,
    capacities_of,
    conditions_of,
    network_links,
)
from cndp_jax.equilibrium.kernel.loading import Loading, PairTrips
from cndp_jax.equilibrium.kernel.pricing import Pricing
from cndp_jax.equilibrium.kernel.restricted import Restricted
from cndp_jax.model.delays import Delay
from cndp_jax.model.problem import Problem
from cndp_jax.model.risk import Risk
from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.trees import pick, tree_map


class Parameters(NamedTuple):
    """The inputs of an equilibrium that `vmap` may map. A design only makes these."""

    capacity: Array  # [scenarios, links], before the scenario's capacity scale
    toll: Array | None = None  # [scenarios, links], on top of the network's own
    pricing: Pricing | None = None  # each [scenarios, links or 1], in a bound's assignments
    demand: Array | None = None  # [scenarios, classes, pairs] in vehicles; None is the model's
    free_time: Array | None = None  # [scenarios, links]; the same
    delay_factor: Array | None = None  # with that, the first parameter of each delay function


class Roads(NamedTuple):
    """The links as they stand, and where a design's variables go."""

    links: Links
    conditions: Conditions  # each [scenarios, links]
    capacity: Array  # [scenarios, links]
    is_open: Array | None  # the same, if any scenario shuts a link; no expansion opens that
    risk: Risk
    # A slot is a link's capacity or, if designs have tolls, its toll.
    # Alternative projects may share one, so there is a layer for each repeat.
    variable: Array  # [layers, slots], positions in a design; one past its end for the other slots
    units: tuple[Delay, ...] = ()  # if parameters may change the delay functions

    @classmethod
    def of(cls, problem: Problem) -> "Roads":
        links, slots = network_links(problem), problem.slots
        count = len(links.capacity) * (2 if problem.has_tolls else 1)
        repeat = problem.candidates.repeat
        variable = np.full((1 + repeat.max(initial=0), count), len(slots), np.int32)
        variable[repeat, slots] = np.arange(len(slots))
        by_scenario = conditions_of(problem), *capacities_of(problem), problem.risk
        return cls(links, *by_scenario, variable)

    def with_units(self, problem: Problem) -> "Roads":
        """For parameters that have a `free_time`."""
        network = problem.network
        return self._replace(units=by_edge(network.unit_delays, len(network.wiring.turn_arc_time)))

    def parameters(self, designs: Array) -> Parameters:
        """Those of designs [..., candidates], with the same leading axes."""
        xp, capacity, batch = namespace(designs), self.capacity, designs.shape[:-1]
        padded = xp.concatenate([designs, xp.zeros((*batch, 1), designs.dtype)], axis=-1)
        added = reduce(xp.add, (padded[..., None, layer] for layer in self.variable))
        links = capacity.shape[1]
        toll = added[..., links:] if added.shape[-1] > links else None
        shape = *batch, *capacity.shape
        added = added[..., :links] if self.is_open is None else added[..., :links] * self.is_open
        own = Parameters(capacity + added, toll)
        return tree_map(lambda values: xp.broadcast_to(values, shape), own)

    def links_with(self, own: Parameters, conditions: Conditions) -> Links:
        """Given one scenario's parameters and conditions."""
        (capacity, toll, pricing, *_), links = own, self.links.under(conditions)
        if own.free_time is not None:
            links = links.with_coefficients(self.units, own.free_time, own.delay_factor)
        return replace(links, capacity=capacity, toll=toll, pricing=pricing)


class Routing(Protocol):
    """Shortest routes on the whole network, at link costs that are before any surcharge."""

    def pair_costs(self, cost: Array, toll: Array | None) -> Array:
        """[pairs]"""


class Backend(Protocol):
    """How a platform lays out the designs that `vmap` gives it, and solves Newton's system."""

    def solve(self, function: Callable[..., Any], plan: Any, model: "Model", own: Any) -> Any:
        """`function(plan, solving, model, own)`, where `own` is a design's parameters and start."""

    def map(self, function: Callable[..., Any], model: "Model", own: Any) -> Any:
        """`function(model, own)`, for any other work on a design."""


class Valuation(NamedTuple):
    """What a model needs to load other demand than its own."""

    of_vehicle: PairTrips  # each [scenarios, classes, pairs or 1]
    surcharge: Array | None  # [scenarios, pairs], what a car unit pays on its reference path
    vehicles: Array  # [scenarios, classes, pairs], the model's own

    def trips(self, vehicles: Array | None) -> PairTrips:
        """Of one scenario."""
        vehicles = self.vehicles if vehicles is None else vehicles
        return tree_map(lambda each: (each * vehicles).sum(axis=0), self.of_vehicle)


class Scenario(NamedTuple):
    """What a model has by scenario, on the first axis of each array."""

    loading: Loading
    conditions: Conditions
    valuation: Valuation | None


@dataclass(frozen=True)
class Model:
    """A problem on a given set of paths. The host's has no routing or backend of its own."""

    roads: Roads
    incidence: Incidence
    loading: Loading  # each array has a first axis of scenarios
    routing: Routing | None = None
    valuation: Valuation | None = None
    backend: Backend | None = field(default=None, metadata={"static": True})

    @property
    def state_shape(self) -> tuple[int, int]:
        """[scenarios, state]: see `Restricted`."""
        (scenarios, paths), curves = self.loading.demand.shape[:2], self.loading.curves
        return scenarios, paths + (0 if curves is None else curves.demand.shape[1])

    @property
    def scenarios(self) -> Scenario:
        return Scenario(self.loading, self.roads.conditions, self.valuation)

    def restricted(self, scenario: Scenario, own: Parameters) -> Restricted:
        """One scenario's problem on the known paths."""
        loading, conditions, valuation = scenario
        if own.demand is not None:
            assert valuation, "the model must be laid out for other demand"
            trips = valuation.trips(own.demand)
            loading = loading.with_trips(self.incidence, trips, valuation.surcharge)
        if own.toll is not None:
            loading = loading.with_tolls(self.incidence, own.toll)
        return Restricted(self.incidence, self.roads.links_with(own, conditions), loading)

    def each_restricted(self, parameters: Parameters) -> list[Restricted]:
        scenarios = range(len(self.roads.capacity))
        return [self.restricted(*pick((self.scenarios, parameters), at)) for at in scenarios]
