"""Shortest routes on the whole network, for one set of link costs."""

from copy import copy
from functools import cached_property, partial

import numpy as np
from scipy.sparse.csgraph import connected_components, dijkstra

from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.paths import Paths
from cndp_jax.equilibrium.paths.tracing import Grower, trace_together
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.threads import map_on_cores

NEGLIGIBLE = 2e-14  # of all arcs' cost together: what rounding could hide in a distance


class Searched:
    """`Grown` by Dijkstra's algorithm."""

    def __init__(self, graph: RoadGraph, arc_cost: Floats, arc_link: Ints, roots: Ints) -> None:
        self._graph, self._arc_link, self._roots = graph, arc_link, roots
        found = dijkstra(graph.matrix(arc_cost), indices=roots, return_predecessors=True)
        self._distance, self._previous = found

    def distance(self, node: Ints, column: Ints) -> Floats:
        return self._distance[column, node]

    def trace(self, node: Ints, column: Ints) -> tuple[Ints, Ints]:
        graph = self._graph

        def entering(node: Ints, column: Ints) -> Ints:
            tail = self._previous[column, node].astype(np.int64)
            return np.searchsorted(graph.arc_keys, tail * graph.node_count + node)

        return trace_together(entering, graph.arcs.tail, self._arc_link, self._roots, node, column)


class ArcCosts:
    """What one fleet sees; infinite where it is banned."""

    def __init__(self, graph: RoadGraph, link_cost: Floats, to_trace: bool = False) -> None:
        self._graph, self.link_cost, self._is_traceable = graph, link_cost, to_trace
        if to_trace and (least := self._least_to_trace()):
            self.link_cost = link_cost = np.maximum(link_cost, least)
        arc_link = graph.arc_links(link_cost)
        self.arc_cost = link_cost[arc_link]
        self.grow: Grower = partial(Searched, graph, self.arc_cost, arc_link)
        if graph.hierarchy:
            self.grow = graph.hierarchy.grower(link_cost, arc_link)

    @cached_property
    def for_tracing(self) -> "ArcCosts | None":
        """Unless these very costs will do."""
        if self._is_traceable or not self._least_to_trace():
            return None
        return ArcCosts(self._graph, self.link_cost, to_trace=True)

    def _least_to_trace(self) -> float:
        """What a link must cost, so that no route traced from distances goes round in circles."""
        if not (graph := self._graph).hierarchy:
            return 0
        cost = self.link_cost[graph.arc_links(self.link_cost)]
        least = NEGLIGIBLE * cost.sum(where=cost < np.inf) + 1e-300
        free = graph.matrix((cost < least) * 1.0)
        free.eliminate_zeros()
        return least * (connected_components(free, connection="strong")[0] < graph.node_count)


class Forest:
    """The trees of all origins, each block's grown once. `link_cost` is before any surcharge.

    Trees that are only there `to_trace` routes may give free links a trace of cost.
    """

    def __init__(self, graph: RoadGraph, link_cost: Floats, to_trace: bool = False) -> None:
        self.graph, self.link_cost, self._to_trace = graph, link_cost, to_trace
        self._costs: dict[int, ArcCosts] = {}
        self._blocks: list[Trees] = []
        if len(graph.fleets.tariff) == 1:
            self._costs_of(0)  # once, not once a thread

    def blocks(self) -> list["Trees"]:
        if not self._blocks:
            graph = self.graph
            parts = [(self._costs_of(graph.fleet[block.start]), block) for block in graph.blocks]
            self._blocks = map_on_cores(
                lambda part: Trees(graph, *part), parts, bool(graph.hierarchy)
            )
        return self._blocks

    def pair_cost(self, no_route: float = 0.0) -> Floats:
        """A scenario's closures may leave no route to a pair that has trips only in others."""
        cost = np.concatenate([trees.pair_cost for trees in self.blocks()])
        cost[cost == np.inf] = no_route
        return cost

    def on(self, part: RoadGraph) -> "Forest":
        """The same costs, for a part of the graph's origins."""
        forest = copy(self)
        forest.graph, forest._blocks = part, []
        return forest

    def _costs_of(self, fleet: int) -> ArcCosts:
        if fleet not in self._costs:
            fleets = self.graph.fleets
            cost = np.where(fleets.banned[fleet], np.inf, self.link_cost + fleets.surcharge[fleet])
            self._costs[fleet] = ArcCosts(self.graph, cost, self._to_trace)
        return self._costs[fleet]


class Trees:
    """The shortest routes from a run of origins. Their pairs are a run too."""

    def __init__(self, graph: RoadGraph, costs: ArcCosts, origins: range) -> None:
        self._graph, self.costs = graph, costs
        self._roots = graph.origins[origins.start : origins.stop]
        self.pairs = slice(graph.first_pair[origins.start], graph.first_pair[origins.stop])
        self._ends = graph.destination[self.pairs]
        self._column = graph.origin[self.pairs] - origins.start
        self._grown = costs.grow(self._roots)
        self.pair_cost = self._grown.distance(self._ends, self._column)

    def legs(self, tail: Ints, head: Ints) -> tuple[Floats, Floats, Floats]:
        """The costs of reaching some links and of going on from them, each [links, pairs]; and
        from the end of each link to the start of each.
        """
        matrix = self._graph.matrix(self.costs.arc_cost)
        before, onward = dijkstra(matrix.T, indices=tail), dijkstra(matrix, indices=head)
        return before[:, self._roots[self._column]], onward[:, self._ends], onward[:, tail]

    def routes(self, chosen: Ints) -> Paths:
        """The shortest routes of some pairs, counted from this run's first."""
        traced: tuple[Ints, Ints] = np.zeros(0, np.int32), np.zeros(1, np.int32)
        if len(chosen):
            other = self.costs.for_tracing
            grown = other.grow(self._roots) if other else self._grown
            traced = grown.trace(self._ends[chosen], self._column[chosen])
        return Paths.listed(*traced, chosen + self.pairs.start, self._graph.link_count)
