"""The cost of every pair's shortest route through the whole network, for the true gap.

As in `paths/hierarchy.py`, shortcuts get their costs, and then distances climb and descend a
contraction hierarchy, for several origins at once. The order is fixed beforehand, so it is exact
for any link costs, and no loop depends on them.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.gathers import take
from cndp_jax.equilibrium.backends.loops import Index, at, chunk_of, lesser, loop, put
from cndp_jax.equilibrium.paths.contraction import Arcs, Contraction, contract
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.sizes import CHUNK
from cndp_jax.model.arrays import Ints
from cndp_jax.runtime.trees import map_first_axis

LANES, MOST_LANES = 8, 48  # origins at once: whole vectors, and no more than registers hold


class Relaxations(NamedTuple):
    """Steps in each of which a target takes the least of its value and of some offers.

    An offer is the value of a source and the cost of an arc. A CPU takes the steps one by one.
    An accelerator takes a batch of chunks at once, none of which reads what another writes.
    """

    target: Array  # [steps], or [batches, size]
    offers: Array  # [chunks, 2 x CHUNK] or [batches, size, 2 x CHUNK]: sources, and then arcs
    first: Array | None  # [steps + 1], each one's first chunk

    @classmethod
    def of(cls, turn: Ints, target: Ints, source: Ints, arc: Ints, in_turn: bool) -> "Relaxations":
        """From offers, and the turn in which each is to be taken."""
        order = np.lexsort((target, turn))
        is_first = np.diff(turn[order], prepend=-1) | np.diff(target[order], prepend=-1)
        chosen, first = _in_rows(np.flatnonzero(is_first), len(order), CHUNK)
        turn, target = turn[order][chosen[:, 0]], target[order][chosen[:, 0]]
        offers = np.hstack([source[order][chosen], arc[order][chosen]])
        parts: Any = target[first[:-1]], offers, first
        if not in_turn:
            starts = np.flatnonzero(np.diff(turn, prepend=-1))
            batches, _ = _in_rows(starts, len(turn), -(-2 * len(turn) // len(starts)))
            parts = target[batches], offers[batches], None
        return cls(*jax.tree.map(lambda each: each.astype(Index), parts))

    def applied(self, values: Array, arc_cost: Array | None = None) -> Array:
        """Without `arc_cost`, the values are those costs themselves."""

        def least_of(own: list[Array], values: Array, read: Any) -> Array:
            cost, pairs = (
                values if arc_cost is None else arc_cost,
                zip(own, own[CHUNK:], strict=False),
            )
            a, b, c, d = (read(values, source) + read(cost, arc) for source, arc in pairs)
            return lesser(lesser(a, b), lesser(c, d))

        def relax_batch(values: Array, batch: tuple[Array, Array]) -> tuple[Array, None]:
            least = lax.optimization_barrier(least_of(list(batch[1].T), values, take))
            return values.at[batch[0]].min(least, mode="promise_in_bounds"), None

        def relax(step: Array, values: Array) -> Array:
            def take_offers(chunk: Array, least: Array) -> Array:
                return lesser(least, least_of(chunk_of(self.offers, chunk), values, at))

            target, chunks = at(self.target, step), (at(first, step), at(first, step + 1))
            return put(values, target, loop(*chunks, take_offers, at(values, target)))

        if self.first is None:
            return lax.scan(relax_batch, values, (self.target, self.offers))[0]
        first = self.first
        return loop(0, len(self.target), relax, values)


def _in_rows(starts: Ints, count: int, width: int) -> tuple[Ints, Ints]:
    """Runs of positions in rows of one width, padded with each run's last; and their first rows."""
    length = np.diff(starts, append=count)
    first = np.append(0, np.cumsum(-(-length // width)))
    run = np.repeat(np.arange(len(starts)), width * np.diff(first))
    rank = np.minimum(np.arange(len(run)) - width * first[run], length[run] - 1)
    return (starts[run] + rank).reshape(-1, width), first


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Hierarchy:
    """A `Routing`. Its costs may have a last axis of designs."""

    surcharge: Array | None  # [fleets, links], infinite where the fleet is banned
    toll_weight: Array | None  # [fleets], if designs have tolls
    arc_link: Array  # [arcs], the cost that each starts with; after the links' come 0 and infinity
    shortcuts: Relaxations  # of the arcs
    sweeps: Relaxations  # of the nodes
    origins: Array  # [fleets, blocks, lanes]
    destinations: Array
    place: Array  # [pairs], among the distances [fleets, blocks, destinations, lanes]
    node_count: int = field(metadata={"static": True})

    def arc_costs(self, cost: Array) -> Array:
        """With the shortcuts, from what a fleet sees on the links."""
        cost = jnp.concatenate([cost, 0 * (free := jnp.ones_like(cost[:1])), jnp.inf * free])
        return self.shortcuts.applied(take(cost, self.arc_link))

    def distances(self, arc_cost: Array, origins: Array) -> Array:
        """[nodes, origins]"""
        is_origin = lax.iota(Index, self.node_count)[:, None] == origins
        is_origin = is_origin[..., *(None,) * (arc_cost.ndim - 1)]
        distance = jnp.where(is_origin, jnp.zeros_like(arc_cost[0]), jnp.inf)
        return self.sweeps.applied(distance, arc_cost[:, None])

    def pair_costs(self, cost: Array, toll: Array | None) -> Array:
        designs = (None,) * (cost.ndim - 1)

        def of_fleet(fleet: tuple[Array, Array | None, Array]) -> Array:
            origins, surcharge, toll_weight = fleet
            seen = cost if surcharge is None else cost + surcharge[:, *designs]
            seen = seen if toll is None else seen + toll_weight * toll
            arc_cost = self.arc_costs(seen)

            def of_block(origins: Array) -> Array:
                return take(self.distances(arc_cost, origins), self.destinations)

            return map_first_axis(of_block, origins)

        distances = map_first_axis(of_fleet, (self.origins, self.surcharge, self.toll_weight))
        return take(lax.collapse(distances, 0, 4), self.place)


def plan_routing(graph: RoadGraph, in_turn: bool, to_every_node: bool = False) -> Hierarchy:
    """Otherwise the sweeps pass only the nodes that lead to a destination, under new numbers."""
    contraction = (
        graph.hierarchy.contraction if graph.hierarchy else contract(graph.arcs, graph.node_count)
    )
    assert contraction
    levels, arcs, links = contraction.rounds, contraction.arc_count, graph.link_count
    sweeps, number = _sweeps(contraction, graph, to_every_node)
    # Each arc starts as its first link. A parallel one is a detour, by way of a free arc.
    is_twin = np.diff(graph.arc, prepend=-1) == 0
    unknown = np.full(arcs - len(graph.arc_keys), links + 1)
    arc_link = np.concatenate([graph.links[~is_twin], unknown, graph.links[is_twin], [links]])
    twins = np.arange(arcs, len(arc_link))
    detours = [np.stack([np.append(graph.arc[is_twin], twins[-1]), twins, 0 * twins + twins[-1]])]
    shortcuts = _shortcuts(detours + [each.detours for each in levels], len(arc_link), sweeps[-1])

    rank = np.arange(len(graph.fleet)) - np.searchsorted(graph.fleet, graph.fleet)
    blocks = rank.max() // MOST_LANES + 1
    lanes = LANES * (rank.max() // (LANES * blocks) + 1)
    origins = np.zeros((len(graph.fleets.tariff), blocks, lanes), int)
    origins[graph.fleet, rank // lanes, rank % lanes] = number[graph.origins]
    destinations, row = np.unique(number[graph.destination], return_inverse=True)
    block, lane = (graph.fleet * blocks + rank // lanes)[graph.origin], (rank % lanes)[graph.origin]
    surcharge = np.where(graph.fleets.banned, np.inf, graph.fleets.surcharge)
    parts: Any = (
        surcharge if surcharge.any() else None,
        graph.fleets.toll_weight,
        arc_link.astype(Index),
        *(Relaxations.of(*each, in_turn) for each in (shortcuts, sweeps)),
        origins.astype(Index),
        destinations.astype(Index),
        ((block * len(destinations) + row) * lanes + lane).astype(Index),
        int(number.max()) + 1,
    )
    return Hierarchy(*parts)


Offers = tuple[Ints, Ints, Ints, Ints]  # as `Relaxations.of` takes them


def _shortcuts(by_turn: list[Ints], arc_count: int, read: Ints) -> Offers:
    """For the arcs that are `read`. All of an arc's detours come before its first use."""
    last_turn, is_needed = np.zeros(arc_count, int), np.zeros(arc_count, bool)
    is_needed[read] = is_needed[-1] = True
    for turn, detours in enumerate(by_turn):
        last_turn[detours[0]] = turn
    for detours in reversed(by_turn):
        is_needed[detours[1:, is_needed[detours[0]]]] = True
    detours = np.concatenate(by_turn, axis=1)
    arc, first, second = detours[:, is_needed[detours[0]]]
    return last_turn[arc], arc, first, second


def _sweeps(contraction: Contraction, graph: RoadGraph, to_every_node: bool) -> tuple[Offers, Ints]:
    """Up from the origins and down to the destinations; and new numbers for the nodes passed."""
    rounds, (level, climbed, up) = contraction.rounds, contraction.climb(graph.origins)
    wanted = np.full(graph.node_count, to_every_node)
    wanted[graph.destination] = True
    for each in rounds:
        wanted[each.incoming.tail[wanted[each.incoming.head]]] = True
    down = Arcs(*np.concatenate([each.incoming for each in rounds], axis=1))
    down = down.where(wanted[down.head])
    turn = np.append(level[up.head], 2 * len(rounds) - level[down.head])
    arc, tail, head = np.concatenate([up, down], axis=1)
    number = np.cumsum(climbed | wanted) - 1
    return (turn, number[head], number[tail], arc), number
