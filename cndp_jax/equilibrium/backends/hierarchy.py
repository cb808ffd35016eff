"""The cost of every pair's shortest route through the whole network, in loops for a CPU.

As in `paths/hierarchy.py`, shortcuts get their costs, and then distances climb and descend a
contraction hierarchy, for several origins at once. The order is fixed beforehand, so it is exact
for any link costs.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.loops import Index, LoopParts, at, chunk_of, lesser, loop, put
from cndp_jax.equilibrium.paths.contraction import Arcs, Level, contract
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.sizes import CHUNK
from cndp_jax.model.arrays import Bools, Ints
from cndp_jax.runtime.backend import dot

LANES, MOST_LANES = 8, 48  # origins at once: whole vectors, and no more than registers hold


class Relaxations(NamedTuple):
    """Steps in each of which a target takes the least of its value and of some offers.

    An offer is the value of a source and the cost of an arc.
    """

    target: Array  # [steps]
    first: Array  # [steps + 1], each one's first chunk of offers
    offers: Array  # [chunks, 2 x CHUNK], sources and then arcs; a step's last one fills its chunk

    @classmethod
    def of(cls, turn: Ints, target: Ints, source: Ints, arc: Ints) -> "Relaxations | None":
        """From offers, and the turn in which each is to be taken. None if there are none."""
        if not len(turn):
            return None
        order = np.lexsort((target, turn))
        start = np.flatnonzero(
            np.diff(turn[order], prepend=-1) | np.diff(target[order], prepend=-1)
        )
        count = np.diff(start, append=len(order))
        first = np.append(0, np.cumsum(-(-count // CHUNK)))
        step = np.repeat(np.arange(len(start)), CHUNK * np.diff(first))
        rank = np.minimum(np.arange(len(step)) - CHUNK * first[step], count[step] - 1)
        chosen = order[start[step] + rank].reshape(-1, CHUNK)
        parts: Any = target[order[start]], first, np.hstack([source[chosen], arc[chosen]])
        return cls(*(each.astype(Index) for each in parts))

    def applied(self, values: Array, arc_cost: Array | None = None) -> Array:
        """Without `arc_cost`, the values are those costs themselves."""

        def relax(step: Array, values: Array) -> Array:
            def take_offers(chunk: Array, least: Array) -> Array:
                own, cost = chunk_of(self.offers, chunk), values if arc_cost is None else arc_cost
                pairs = zip(own[:CHUNK], own[CHUNK:], strict=True)
                a, b, c, d = (at(values, source) + at(cost, arc) for source, arc in pairs)
                return lesser(least, lesser(lesser(a, b), lesser(c, d)))

            target, chunks = at(self.target, step), (at(self.first, step), at(self.first, step + 1))
            return put(values, target, loop(*chunks, take_offers, at(values, target)))

        return loop(0, len(self.target), relax, values)


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class HierarchyRouting:
    """A `Routing` for one design. A block is a run of one fleet's origins."""

    trips: Array  # [scenarios, pairs]
    surcharge: Array | None  # [fleets, links], infinite where the fleet is banned
    toll_weight: Array | None  # [fleets], if designs have tolls
    arcs: LoopParts  # of the links; the last takes those that are closed
    shortcuts: Relaxations | None  # of the arcs
    sweeps: Relaxations  # of the nodes
    first_block: Array  # [fleets + 1]
    origins: Array  # [blocks, lanes]
    first_pair: Array  # [blocks + 1]
    place: Array  # [pairs], in its block's distances [nodes, lanes]
    node_count: int = field(metadata={"static": True})

    def total(self, trips: Array, cost: Array, toll: Array | None) -> Array:
        return dot(trips, self.pair_costs(cost, toll))

    def pair_costs(self, cost: Array, toll: Array | None) -> Array:
        def of_fleet(fleet: Array, by_pair: Array) -> Array:
            seen = cost if self.surcharge is None else cost + at(self.surcharge, fleet)
            if toll is not None and self.toll_weight is not None:
                seen = seen + at(self.toll_weight, fleet) * toll
            arc_cost = self.arcs.min(seen)
            arc_cost = self.shortcuts.applied(arc_cost) if self.shortcuts else arc_cost

            def of_block(block: Array, by_pair: Array) -> Array:
                is_origin = lax.iota(Index, self.node_count)[:, None] == at(self.origins, block)
                distance = jnp.where(is_origin, jnp.zeros((), cost.dtype), jnp.inf)
                distance = self.sweeps.applied(distance, arc_cost).ravel()

                def read_pair(pair: Array, by_pair: Array) -> Array:
                    return put(by_pair, pair, at(distance, at(self.place, pair)))

                pairs = at(self.first_pair, block), at(self.first_pair, block + 1)
                return loop(*pairs, read_pair, by_pair)

            blocks = at(self.first_block, fleet), at(self.first_block, fleet + 1)
            return loop(*blocks, of_block, by_pair)

        return loop(0, len(self.first_block) - 1, of_fleet, jnp.zeros(len(self.place), cost.dtype))


def plan_routing(graph: RoadGraph, by_pair: bool = True) -> HierarchyRouting:
    nodes = graph.node_count
    rounds, _, _, arc_count = contract(
        graph.arcs, len(graph.arc_keys), np.ones(nodes, bool), lambda *_: np.inf
    )
    sweeps, read, number = _sweeps(rounds, graph)
    arc_of_link = np.full(graph.link_count, arc_count)
    arc_of_link[graph.links] = graph.arc

    origins_a_fleet = np.bincount(graph.fleet, minlength=len(graph.fleets.tariff))
    most = int(origins_a_fleet.max())
    lanes = LANES * -(-most // (LANES * -(-most // MOST_LANES)))
    first_block = np.append(0, np.cumsum(-(-origins_a_fleet // lanes)))
    rank = np.arange(len(graph.fleet)) - np.searchsorted(graph.fleet, graph.fleet)
    block, lane = first_block[graph.fleet] + rank // lanes, rank % lanes
    origins = np.zeros((first_block[-1], lanes), int)
    origins[block, lane] = number[graph.origins]
    first_pair = np.searchsorted(block[graph.origin], np.arange(len(origins) + 1))
    place = number[graph.destination] * lanes + lane[graph.origin]
    parts: Any = (
        graph.demand,
        graph.surcharge_or_ban,
        graph.fleets.toll_weight,
        LoopParts.of(arc_of_link, graph.link_count, arc_count + 1),
        _shortcuts(rounds, arc_count, read),
        sweeps,
        *(each.astype(Index) for each in (first_block, origins, first_pair, place)),
        int(number.max()) + 1,
    )
    return HierarchyRouting(*parts)


def _shortcuts(rounds: list[Level], arc_count: int, read: Ints) -> Relaxations | None:
    """The costs of the arcs that are `read`. All of an arc's detours come before its first use."""
    last_turn, is_needed = np.zeros(arc_count, int), np.zeros(arc_count, bool)
    is_needed[read] = True
    for turn, each in enumerate(rounds):
        last_turn[each.detours[0]] = turn
    for each in reversed(rounds):
        is_needed[each.detours[1:, is_needed[each.detours[0]]]] = True
    detours = np.concatenate([each.detours for each in rounds], axis=1)
    arc, first, second = detours[:, is_needed[detours[0]]]
    return Relaxations.of(last_turn[arc], arc, first, second)


def _sweeps(rounds: list[Level], graph: RoadGraph) -> tuple[Relaxations, Ints, Ints]:
    """Up from the origins and down to the destinations, with the arcs that they read.

    The nodes on the way get new numbers, which it also returns.
    """
    level = np.zeros(graph.node_count, int)
    climbed: Bools = np.zeros(graph.node_count, bool)
    wanted = climbed.copy()
    climbed[graph.origins] = wanted[graph.destination] = True
    for index, each in enumerate(rounds):
        level[each.removed] = index
        climbed[each.outgoing.head[climbed[each.outgoing.tail]]] = True
        wanted[each.incoming.tail[wanted[each.incoming.head]]] = True
    up = Arcs(*np.concatenate([each.outgoing for each in rounds], axis=1))
    down = Arcs(*np.concatenate([each.incoming for each in rounds], axis=1))
    up, down = up.where(climbed[up.tail]), down.where(wanted[down.head])
    turn = np.append(level[up.head], 2 * len(rounds) - level[down.head])
    arc, tail, head = np.concatenate([up, down], axis=1)
    number = np.cumsum(climbed | wanted) - 1
    sweeps = Relaxations.of(turn, number[head], number[tail], arc)
    assert sweeps, "every pair has a route"
    return sweeps, arc, number
