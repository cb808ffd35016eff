"""Link cost and its derivatives. Here the turn arcs are links too, after the others."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from functools import reduce
from operator import add
from typing import Any, NamedTuple, Self

import numpy as np

from cndp_jax.equilibrium.kernel.pricing import Pricing
from cndp_jax.model.arrays import Floats
from cndp_jax.model.delays import Delay
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import Array, namespace, total
from cndp_jax.runtime.trees import pick

NUDGE = 1e-4  # relative, for second derivatives, which only scale steps
UNLIMITED = 1e15  # the capacity that stands in for none, beside the barrier


class Conditions(NamedTuple):
    """How a scenario's links differ from the network's, besides in capacity; None if none's do."""

    period: Array | None  # the capacity scale
    free_time: Array | None
    time_factor: Array | None  # with that, the free-flow time over the network's


@dataclass(frozen=True)
class Links:
    """Arrays [links]. Flows are the assigned ones, without the preload."""

    free_time: Array
    free_cost: Array  # free_time and the toll and distance terms
    capacity: Array
    period: Array | None  # multiplies the capacity; None stands for 1
    preload: Array | None
    delays: tuple[Delay, ...]
    barrier: Array | None  # above 0 on the links that are closed while they have no capacity
    pricing: Pricing | None = None  # in the assignments of a relaxation
    toll: Array | None = None  # the design's, which each fleet weighs: see `Loading.with_tolls`
    toll_weight: Array | None = None  # the most of any fleet, for the barrier to outweigh tolls too

    def delay_and_slope(self, flow: Array) -> tuple[Array, Array]:
        """The cost above free_cost, and its derivative in the flow."""
        if self.pricing is None:
            return self._own_delay_and_slope(flow)
        load = self.pricing.load(flow)
        delay, slope = self._own_delay_and_slope(load)
        step = NUDGE * (load + NUDGE * self.capacity + 1e-30)
        bend = (self._own_delay_and_slope(load + step)[1] - slope) / step
        price, rate = self.pricing.price_and_slope(flow, load, self.free_time + delay, slope, bend)
        return price - self.free_time, rate

    def time(self, flow: Array) -> Array:
        return self.time_and_slope(flow)[0]

    def time_and_slope(self, flow: Array) -> tuple[Array, Array]:
        delay, slope = self.delay_and_slope(flow)
        return self.free_time + delay, slope

    def cost_and_slope(self, flow: Array) -> tuple[Array, Array]:
        """The cost that drivers see, and its derivative in the flow."""
        delay, slope = self.delay_and_slope(flow)
        return self.cost(delay), slope

    def cost(self, delay: Array) -> Array:
        """A link with no capacity costs several times all the others, so no route keeps to it."""
        cost = self.free_cost + delay
        if self.barrier is None:
            return cost
        dearest = cost
        if self.toll is not None and self.toll_weight is not None:
            dearest = cost + self.toll_weight * self.toll
        return cost + self.barrier * (self.capacity == 0) * (total(dearest) + 1)

    def capacity_slope(self, flow: Array) -> Array:
        """dt/dy at fixed flow."""
        loaded = self._loaded(flow)
        slope = _summed(each.capacity_slope(*loaded) for each in self.delays)
        return slope if self.period is None else slope * self.period

    def capacity_bend(self, flow: Array) -> Array:
        """The derivative of `capacity_slope`, where that is positive."""
        wider = replace(self, capacity=self.capacity * (1 + NUDGE))
        change = wider.capacity_slope(flow) - self.capacity_slope(flow)
        return namespace(flow).maximum(change, 0) / (NUDGE * self._finite_capacity)

    def integral(self, flow: Floats) -> Floats:
        """Of the cost, from no assigned flow: the terms of Eq. 3."""
        upper, lower = (
            _summed(each.integral(*self._loaded(limit)) for each in self.delays)
            for limit in (flow, 0 * flow)
        )
        return self.free_cost * flow + upper - lower

    def with_coefficients(self, units: tuple[Delay, ...], free_time: Array, a: Array) -> Self:
        """`a` is the first parameter of each link's own delay function, among the `units`."""
        delays = tuple(each.with_coefficients(free_time, a) for each in units)
        return self._with_times(free_time, delays)

    def under(self, conditions: Conditions) -> Self:
        """Those of one scenario."""
        links = replace(self, period=conditions.period)
        if conditions.free_time is None:
            return links
        delays = tuple(each.slowed(conditions.time_factor) for each in self.delays)
        return links._with_times(conditions.free_time, delays)

    def _with_times(self, free_time: Array, delays: tuple[Delay, ...]) -> Self:
        free_cost = free_time + (self.free_cost - self.free_time)
        return replace(self, free_time=free_time, free_cost=free_cost, delays=delays)

    def with_exact_slopes(self) -> Self:
        return replace(self, delays=tuple(each.with_exact_slopes() for each in self.delays))

    def take(self, links: Array) -> Self:
        return _with_arrays(self, lambda values: values[links])

    def _own_delay_and_slope(self, flow: Array) -> tuple[Array, Array]:
        loaded = self._loaded(flow)
        functions = (
            each.delay_and_slope if self.pricing is None else each.delay_and_ramped_slope
            for each in self.delays
        )
        delays, slopes = zip(*(function(*loaded) for function in functions), strict=True)
        return _summed(delays), _summed(slopes)

    def _loaded(self, flow: Array) -> tuple[Array, Array]:
        flow, capacity = namespace(flow).maximum(flow, 0), self._finite_capacity
        return (
            flow if self.preload is None else flow + self.preload,
            capacity if self.period is None else capacity * self.period,
        )

    @property
    def _finite_capacity(self) -> Array:
        if self.barrier is None:
            return self.capacity
        return namespace(self.capacity).where(self.capacity == 0, UNLIMITED, self.capacity)


def _summed(terms: Iterable[Array]) -> Array:
    return reduce(add, terms)


def _with_arrays(owner: Any, change: Callable[[Floats], Floats]) -> Any:
    def changed(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(_with_arrays(each, change) for each in value)
        return change(value) if isinstance(value, np.ndarray) else value

    return replace(owner, **{f.name: changed(getattr(owner, f.name)) for f in fields(owner)})


def by_edge(delays: tuple[Delay, ...], turn_arcs: int) -> tuple[Delay, ...]:
    """With no delay on that many turn arcs."""
    return tuple(
        replace(
            _with_arrays(each, lambda x: np.pad(x, (0, turn_arcs), constant_values=x[0])),
            scale=np.pad(each.scale, (0, turn_arcs)),
        )
        for each in delays
    )


def network_links(problem: Problem) -> Links:
    """Before any scenario's conditions."""
    network, wiring = problem.network, problem.network.wiring
    free_time = _free_time(network, network.alpha)
    least = _free_time(network, problem.free_flow_times).sum(axis=1).min()
    barrier = 4 * (1 + problem.fleets.surcharge.max(axis=0).sum() / (least + 1))
    may_be_shut = network.planned | problem.closures.any(axis=0)
    links = Links(
        free_time,
        free_time + problem.fleets.fixed_cost,
        _capacity(network, network.capacity),
        None,
        wiring.by_edge(network.preload) if network.preload.any() else None,
        by_edge(network.delays, len(wiring.turn_arc_time)),
        barrier * wiring.by_edge(may_be_shut) if may_be_shut.any() else None,
    )
    if links.barrier is not None and (weights := problem.fleets.toll_weight) is not None:
        links = replace(links, toll_weight=np.full(len(free_time), weights.max()))
    return links


def conditions_of(problem: Problem) -> Conditions:
    """Each array is [scenarios, links]."""
    network, scales, times = problem.network, problem.capacity_scales, problem.free_flow_times
    period = None if (scales == 1).all() else network.wiring.by_edge(scales, 1)
    if (times == network.alpha).all():
        return Conditions(period, None, None)
    factors = network.wiring.by_edge(problem.time_factors, 1)
    return Conditions(period, _free_time(network, times, problem.time_factors), factors)


def capacities_of(problem: Problem) -> tuple[Floats, Floats | None]:
    """[scenarios, links]: before any expansion; and if any link is shut, 0 there and else 1."""
    capacity = _capacity(problem.network, problem.capacities)
    if not problem.closures.any():
        return capacity, None
    is_open = problem.network.wiring.by_edge(1.0 - problem.closures, 1)
    return capacity * is_open, is_open


def links_of(problem: Problem) -> list[Links]:
    """By scenario, as they stand."""
    links, conditions = network_links(problem), conditions_of(problem)
    return [
        replace(links.under(pick(conditions, at)), capacity=own)
        for at, own in enumerate(capacities_of(problem)[0])
    ]


def _free_time(network: Network, alpha: Floats, factor: Floats | float = 1.0) -> Floats:
    time = network.wiring.by_edge(
        np.where(network.is_open, alpha + factor * network.constant_delay, 0)
    )
    return time + np.append(np.zeros(network.link_count), network.wiring.turn_arc_time)


def _capacity(network: Network, given: Floats) -> Floats:
    return network.wiring.by_edge(np.where(network.is_congestible | network.planned, given, 1), 1)
