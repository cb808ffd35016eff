"""The cost of every trip on its shortest route through the whole network, for the true gap.

This is Gaussian elimination in the (min, +) algebra, in an order fixed beforehand, so it is exact
for any link costs and has no data-dependent loop. `elimination.py` plans it.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.backends.gathers import take
from cndp_jax.runtime.trees import map_first_axis

BLOCK = 8


class Elimination(NamedTuple):
    """Arcs are links and shortcuts. Link costs are followed by a free and an impassable one."""

    arc_link: Array  # [arcs], the cost each arc starts with
    detours: Array  # [batches, 3, size], an arc and the two that bypass it through one node
    # The arcs that remain, among the core's nodes and the trips' ends, padded to whole blocks:
    entry: Array  # [origins, core]
    core: Array  # [core, core]
    exit: Array  # [core, destinations]
    direct: Array  # [origins, destinations]


class EliminationRouting(NamedTuple):
    """A `Routing` for batches."""

    elimination: Elimination
    trips: Array  # [scenarios, fleets, origins, destinations]
    surcharge: Array | None  # [fleets, links], infinite where the fleet is banned
    toll_weight: Array | None  # [fleets], if designs have tolls
    pair: Array | None  # [pairs], places among all fleets' `shortest_costs`, if they are needed

    def pair_costs(self, cost: Array, toll: Array | None) -> Array:
        assert self.pair is not None
        each = self._by_fleet(
            lambda _, seen: shortest_costs(self.elimination, seen), self.trips[0], cost, toll
        )
        return take(lax.collapse(each, 0, 2), self.pair)

    def total(self, trips: Array, cost: Array, toll: Array | None) -> Array:
        return self._by_fleet(partial(shortest_total, self.elimination), trips, cost, toll).sum(
            axis=0
        )

    def _by_fleet(
        self,
        function: Callable[[Array, Array], Array],
        trips: Array,
        cost: Array,
        toll: Array | None,
    ) -> Array:
        def of_fleet(fleet: tuple[Array, Array | None, Array]) -> Array:
            own, surcharge, toll_weight = fleet
            seen = cost if surcharge is None else cost + surcharge[:, None]
            return function(own, seen if toll is None else seen + toll_weight * toll)

        return map_first_axis(of_fleet, (trips, self.surcharge, self.toll_weight))


def shortest_total(routing: Elimination, trips: Array, link_cost: Array) -> Array:
    """Sum of trips [origins, destinations] times shortest route cost: [batch]."""
    distances, none = _distances(routing, link_cost), jnp.zeros_like(link_cost[0])

    def add_origins(total: Array, block: tuple[Array, ...]) -> tuple[Array, None]:
        *arcs, volume = block
        costs = jnp.where(volume[..., None] > 0, volume[..., None] * distances(arcs), 0)
        return sum(costs, total), None

    trips = jnp.pad(trips, ((0, len(routing.entry) - len(trips)), (0, 0)))
    blocks = tuple(_blocks(part) for part in (routing.entry, routing.direct, trips))
    total = jnp.broadcast_to(none, (routing.direct.shape[1], *none.shape))
    return lax.scan(add_origins, total, blocks)[0].sum(axis=0)


def shortest_costs(routing: Elimination, link_cost: Array) -> Array:
    """[origins x destinations, batch], for origins that are padded to whole blocks."""
    blocks = [_blocks(routing.entry), _blocks(routing.direct)]
    return lax.collapse(lax.map(_distances(routing, link_cost), blocks), 0, 3)


def _distances(routing: Elimination, link_cost: Array) -> Callable[[list[Array]], Array]:
    """From a block of origins' `entry` and `direct` arcs to their distances."""
    free = jnp.zeros_like(link_cost[:1])
    cost = take(jnp.concatenate([link_cost, free, free + jnp.inf]), routing.arc_link)

    def bypass(cost: Array, detours: Array) -> tuple[Array, None]:
        arc, first, second = detours
        offer = lax.optimization_barrier(take(cost, first) + take(cost, second))
        return cost.at[arc].min(offer, mode="promise_in_bounds", wrap_negative_indices=False), None

    cost, _ = lax.scan(bypass, cost, routing.detours)

    def through(node: Array, distance: Array) -> Array:  # Floyd-Warshall
        to, onward = lax.optimization_barrier((distance[:, node], distance[node]))
        return _lesser(distance, to[:, None] + onward)

    core = lax.fori_loop(0, len(routing.core), through, take(cost, routing.core))
    leave = take(cost, routing.exit)
    onward = _improve(leave, core, leave)
    return lambda arcs: _improve(take(cost, arcs[1]), take(cost, arcs[0]), onward)


def _blocks(values: Array) -> Array:
    return values.reshape(-1, BLOCK, *values.shape[1:])


def _lesser(left: Array, right: Array) -> Array:
    return jnp.where(right < left, right, left)  # one instruction, unlike the NaN-aware `minimum`


def _improve(known: Array, left: Array, right: Array) -> Array:
    """The least of `known` and the (min, +) product of `left` and `right`."""

    def through_block(block: Array, known: Array) -> Array:
        to = lax.dynamic_slice_in_dim(left, block * BLOCK, BLOCK, axis=1)
        onward = lax.dynamic_slice_in_dim(right, block * BLOCK, BLOCK)
        to, onward = lax.optimization_barrier((to, onward))
        for node in range(BLOCK):
            known = _lesser(known, to[:, node, None] + onward[node])
        return known

    return lax.fori_loop(0, len(right) // BLOCK, through_block, known)
