"""The cost of every trip on its shortest route through the whole network, for the true gap."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.incidence import take

LABELS_A_NODE = 64  # origins times lanes relaxed together, so that the labels stay in cache


class Routing(NamedTuple):
    """The graph by incoming links. A node with many is fed by helper nodes over free links."""

    tail: Array  # [nodes, width]
    link: Array  # [nodes, width]; one past the last link costs nothing
    origin: Array  # [origins]
    destination: Array  # [destinations]


def shortest_total(routing: Routing, trips: Array, link_cost: Array) -> Array:
    """Sum of trips [origins, destinations] times shortest route cost, by Bellman-Ford: [lanes]."""
    nodes, width = routing.tail.shape
    lanes = link_cost.shape[1]
    batches = -(-len(routing.origin) // max(1, LABELS_A_NODE // lanes))
    together = -(-len(routing.origin) // batches)
    spare = batches * together - len(routing.origin)
    origins = jnp.pad(routing.origin, (0, spare), mode="edge").reshape(batches, together)
    trips = jnp.pad(trips, ((0, spare), (0, 0))).reshape(batches, together, -1)
    padded = jnp.pad(link_cost, ((0, 1), (0, 0)))
    costs = [jnp.tile(take(padded, routing.link[:, slot]), together) for slot in range(width)]

    def relax(label: Array) -> Array:
        best = label
        for slot, cost in enumerate(costs):
            offer = take(label, routing.tail[:, slot]) + cost
            best = jnp.where(offer < best, offer, best)
        return lax.optimization_barrier(best)

    def sweep(state: tuple[Array, Array]) -> tuple[Array, Array]:
        before = lax.fori_loop(0, 2, lambda _, label: relax(relax(label)), state[0])
        after = relax(before)
        return after, (after < before).any()

    def add_batch(total: Array, batch: tuple[Array, Array]) -> tuple[Array, None]:
        origin, volume = batch
        at_origin = jnp.arange(nodes)[:, None] == jnp.repeat(origin, lanes)
        start = jnp.where(at_origin, 0, jnp.inf).astype(link_cost.dtype)
        label, _ = lax.while_loop(lambda state: state[1], sweep, (start, jnp.bool_(True)))
        distance = take(label, routing.destination).reshape(-1, together, lanes)
        volume = volume.T[:, :, None]
        return total + jnp.where(volume > 0, volume * distance, 0).sum(axis=(0, 1)), None

    return lax.scan(add_batch, jnp.zeros(lanes, link_cost.dtype), (origins, trips))[0]
