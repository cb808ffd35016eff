"""A region's shortest-route trees and their routes, as compiled loops on a CPU.

They stand in for the NumPy of `paths/hierarchy.py`. Both take the least of the same sums, and
break ties alike, so they give the same bits.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.gathers import take
from cndp_jax.equilibrium.backends.hierarchy import Hierarchy, plan_routing
from cndp_jax.equilibrium.backends.layout import padded
from cndp_jax.equilibrium.backends.loops import Index, at, lesser, loop, put
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.tracing import Grower
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.backend import while_loop
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.programs import Program, as_one_function

Carry = tuple[Any, ...]  # of a loop: its parts are named where they are unpacked
ROUTES_A_CALL, LINKS_A_CALL = 2**13, 2**17


@dataclass(frozen=True)
class Shape:
    """Trees are grown in blocks, with an origin in each lane."""

    blocks: int
    nodes: int
    lanes: int
    rank: type  # holds an arc's place among those into its node; the narrower, the more is cached


class Entrances(NamedTuple):
    """The arcs, by the node that they enter."""

    first: Array  # [nodes + 1]
    tail: Array


class Wanted(NamedTuple):
    """Routes to trace."""

    node: Array
    root: Array
    column: Array
    size: Array


def _arc_costs(_: Shape, routing: Hierarchy, link_cost: Array) -> Array:
    return as_one_function(Hierarchy.arc_costs)(routing, link_cost)


def _trees(shape: Shape, shared: tuple[Hierarchy, Entrances], *own: Array) -> tuple[Array, Array]:
    """By block and lane: each destination's distance, and the rank of the arc into each node."""

    def of_blocks(
        plan: Hierarchy, arcs: Entrances, arc_cost: Array, cost: Array, roots: Array, count: Array
    ) -> tuple[Array, Array]:
        def grow_block(block: Array, grown: tuple[Array, Array]) -> tuple[Array, Array]:
            distance = plan.distances(arc_cost, at(roots, block))

            def enter_node(node: Array, ranks: Array) -> Array:
                def offer(arc: Array) -> Array:
                    return at(distance, at(arcs.tail, arc)) + at(cost, arc)

                def find_least(arc: Array, least: Array) -> Array:
                    return lesser(least, offer(arc))

                def find_rank(arc: Array, rank: Array) -> Array:
                    return jnp.where(offer(arc) == least, (arc - first).astype(rank.dtype), rank)

                first, end = at(arcs.first, node), at(arcs.first, node + 1)
                least = loop(first + 1, end, find_least, offer(first))
                rank = loop(first + 1, end, find_rank, jnp.zeros_like(least))
                return put(ranks, block * shape.nodes + node, rank)

            ranks = loop(0, shape.nodes, enter_node, grown[1])
            return put(grown[0], block, take(distance, plan.destinations)), ranks

        ends = jnp.zeros((shape.blocks, len(plan.destinations), shape.lanes), cost.dtype)
        ranks = jnp.zeros((shape.blocks * shape.nodes, shape.lanes), shape.rank)
        return loop(0, count, grow_block, (ends, ranks))

    return as_one_function(of_blocks)(*shared, *own)


def _routes(shape: Shape, *arguments: Any) -> tuple[Array, Array, Array]:
    """As many as fit: their number, their links end to end, and where each one ends."""

    def of_all(arcs: Entrances, ranks: Array, link: Array, wanted: Wanted) -> Any:
        def trace_route(now: Carry) -> Carry:
            route, begin, links, ends = now
            root, column = at(wanted.root, route), at(wanted.column, route)
            block, lane = column // shape.lanes, column % shape.lanes

            def step_back(now: Carry) -> Carry:
                node, place, links = now
                rank = lax.dynamic_slice(ranks, (block * shape.nodes + node, lane), (1, 1))
                arc = at(arcs.first, node) + rank.reshape(()).astype(Index)
                return at(arcs.tail, arc), place + 1, put(links, place, at(link, arc))

            def is_underway(now: Carry) -> Array:
                return (now[0] != root) & (now[1] < begin + shape.nodes)

            start: Carry = at(wanted.node, route), begin, links
            _, end, links = while_loop(jnp, is_underway, step_back, start)
            return route + 1, end, links, put(ends, route, end)

        def has_room(now: Carry) -> Array:
            return (now[0] < wanted.size) & (now[1] < LINKS_A_CALL)

        links = jnp.zeros(LINKS_A_CALL + shape.nodes, jnp.int32)  # no route has more than those
        start: Carry = Index(0), Index(0), links, jnp.zeros(ROUTES_A_CALL, Index)
        count, _, links, ends = while_loop(jnp, has_room, trace_route, start)
        return count, links, ends

    return as_one_function(of_all)(*arguments)


class CompiledSweeps:
    """A `Sweeper`. Making one may raise Stopped."""

    def __init__(self, graph: RoadGraph, clock: Clock) -> None:
        hardware, head, nodes = Hardware.find("cpu"), graph.arcs.head, graph.node_count
        self.routing = plan_routing(graph, in_turn=True, to_every_node=True)
        self.row = np.searchsorted(self.routing.destinations, np.arange(nodes))
        self._by_head, entering = np.argsort(head, kind="stable"), np.bincount(head, None, nodes)
        lanes, rank = self.routing.origins.shape[-1], np.min_scalar_type(entering.max()).type
        self.shape = shape = Shape(-(-max(map(len, graph.blocks)) // lanes), nodes, lanes, rank)
        parts: Any = np.append(0, entering.cumsum()), graph.arcs.tail[self._by_head]
        routing, arcs = hardware.put((self.routing, Entrances(*(x.astype(Index) for x in parts))))

        def ready(function: Callable[..., Any], *like: Any) -> Callable[..., Sequence[Any]]:
            program = Program.of(function, shape, hardware, "full", *like)
            return partial(program.ready(clock), like[0])

        def blank(*size: int, dtype: type = np.float64) -> Any:
            return np.broadcast_to(dtype(0), size)

        costs = blank(len(routing.arc_link)), blank(len(head))
        roots, count = blank(shape.blocks, lanes, dtype=Index), blank(dtype=Index)
        trees = blank(shape.blocks * nodes, lanes, dtype=rank), blank(len(head), dtype=np.int32)
        wanted = Wanted._make([*[blank(ROUTES_A_CALL, dtype=Index)] * 3, count])
        self._arc_costs = ready(_arc_costs, routing, blank(graph.link_count))
        self.trees = ready(_trees, (routing, arcs), *costs, roots, count)
        self.routes = ready(_routes, arcs, *trees, wanted)

    def grower(self, link_cost: Floats, arc_link: Ints) -> Grower:
        (arc_cost,), link = self._arc_costs(link_cost), arc_link[self._by_head]
        return partial(CompiledTrees, self, arc_cost, link_cost[link], link.astype(np.int32))


class CompiledTrees:
    """`Grown`."""

    def __init__(
        self, sweeps: CompiledSweeps, arc_cost: Array, cost: Floats, link: Ints, roots: Ints
    ) -> None:
        """`cost` and `link` are those of the `Entrances`."""
        shape, self._roots = sweeps.shape, roots.astype(Index)
        in_blocks = padded(self._roots, shape.blocks * shape.lanes).reshape(shape.blocks, -1)
        count = Index(-(-len(roots) // shape.lanes))
        distance, ranks = sweeps.trees(arc_cost, cost, in_blocks, count)
        self._distance, self._routes = np.asarray(distance), partial(sweeps.routes, ranks, link)
        block, lane = np.divmod(np.arange(len(roots)), shape.lanes)
        self._of_column, self._of_node = (
            block * self._distance[0].size + lane,
            sweeps.row * shape.lanes,
        )

    def distance(self, node: Ints, column: Ints) -> Floats:
        return self._distance.take(self._of_column.take(column) + self._of_node.take(node))

    def trace(self, node: Ints, column: Ints) -> tuple[Ints, Ints]:
        whole = np.array([node, self._roots[column], column], Index)
        done, links, starts = 0, [], [np.zeros(1, np.int64)]
        while done < len(node):
            some = whole[:, done : done + ROUTES_A_CALL]
            wanted = Wanted._make([*padded(some, ROUTES_A_CALL), Index(some.shape[1])])
            count, own, ends = map(np.asarray, self._routes(wanted))
            links.append(own[: ends[count - 1]])
            starts.append(starts[-1][-1] + ends[:count])
            done += int(count)
        return np.concatenate(links), np.concatenate(starts)
