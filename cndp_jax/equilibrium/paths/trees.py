"""Shortest routes on the whole network, for one set of link costs."""

from collections.abc import Callable
from copy import copy

import numpy as np
from scipy.sparse.csgraph import connected_components, dijkstra

from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.paths import Paths
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.threads import map_on_cores

NEGLIGIBLE = 2e-14  # of all arcs' cost together: what rounding could hide in a distance


class ArcCosts:
    """What one fleet sees; infinite where it is banned."""

    def __init__(self, graph: RoadGraph, link_cost: Floats) -> None:
        self.link_cost, self.arc_link = link_cost, graph.arc_links(link_cost)
        self.arc_cost = link_cost[self.arc_link]
        self.weights = graph.hierarchy.weights(self.arc_cost) if graph.hierarchy else []

    def without_free_cycles(self, graph: RoadGraph) -> "ArcCosts":
        """Costs on which a route traced from distances alone cannot go round in circles."""
        least = NEGLIGIBLE * self.arc_cost.sum(where=self.arc_cost < np.inf) + 1e-300
        free = graph.matrix((self.arc_cost < least) * 1.0)
        free.eliminate_zeros()
        if connected_components(free, connection="strong")[0] == graph.node_count:
            return self
        return ArcCosts(graph, np.maximum(self.link_cost, least))


class Forest:
    """The trees of all origins, each block's grown once. `link_cost` is before any surcharge."""

    def __init__(self, graph: RoadGraph, link_cost: Floats) -> None:
        self.graph, self.link_cost = graph, link_cost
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

    def pair_cost(self) -> Floats:
        return np.concatenate([trees.pair_cost for trees in self.blocks()])

    def on(self, part: RoadGraph) -> "Forest":
        """The same costs, for a part of the graph's origins."""
        forest = copy(self)
        forest.graph, forest._blocks = part, []
        return forest

    def _costs_of(self, fleet: int) -> ArcCosts:
        if fleet not in self._costs:
            fleets = self.graph.fleets
            cost = np.where(fleets.banned[fleet], np.inf, self.link_cost + fleets.surcharge[fleet])
            self._costs[fleet] = ArcCosts(self.graph, cost)
        return self._costs[fleet]


class Trees:
    """The shortest routes from a run of origins. Their pairs are a run too."""

    def __init__(self, graph: RoadGraph, costs: ArcCosts, origins: range) -> None:
        self._graph, self.costs = graph, costs
        self._roots = graph.origins[origins.start : origins.stop]
        self.pairs = slice(graph.first_pair[origins.start], graph.first_pair[origins.stop])
        self._column = graph.origin[self.pairs] - origins.start
        if graph.hierarchy:
            self._distance = graph.hierarchy.distances(costs.weights, self._roots)
        else:
            found = dijkstra(
                graph.matrix(costs.arc_cost), indices=self._roots, return_predecessors=True
            )
            self._distance, self._previous = (part.T for part in found)
        self.pair_cost: Floats = self._distance[graph.destination[self.pairs], self._column]

    def legs(self, tail: Ints, head: Ints) -> tuple[Floats, Floats, Floats]:
        """The costs of reaching some links and of going on from them, each [links, pairs]; and
        from the end of each link to the start of each.
        """
        onward = dijkstra(self._graph.matrix(self.costs.arc_cost), indices=head)
        ends = self._graph.destination[self.pairs]
        return self._distance[tail][:, self._column], onward[:, ends], onward[:, tail]

    def routes(self, chosen: Ints) -> Paths:
        """The shortest routes of some pairs, counted from this run's first, a link at a time."""
        graph, row = self._graph, np.arange(len(chosen))
        column, node = self._column[chosen], graph.destination[self.pairs][chosen]
        steps = []
        entering = self._entering() if len(chosen) else None
        while entering and len(row):
            arc = entering(node, column)
            steps.append((row, self.costs.arc_link.take(arc)))
            node = graph.arcs.tail.take(arc)
            underway = node != self._roots.take(column)
            if not underway.all():
                row, column, node = row[underway], column[underway], node[underway]
        return Paths.traced(steps, chosen + self.pairs.start, graph.link_count)

    def _entering(self) -> Callable[[Ints, Ints], Ints]:
        """From nodes and their trees' columns to the arcs by which the trees reach them."""
        costs, graph = self.costs, self._graph
        if not graph.hierarchy:
            previous = self._previous
            return lambda node, column: np.searchsorted(
                graph.arc_keys, previous[node, column].astype(np.int64) * graph.node_count + node
            )
        distance, traceable = self._distance, costs.without_free_cycles(graph)
        if traceable is not costs:
            distance = graph.hierarchy.distances(traceable.weights, self._roots)
        entering = np.empty(distance.shape, np.int32)
        for head, tail, number in graph.entrances:
            offers = distance.take(tail, axis=0)
            offers += traceable.arc_cost.take(number)[..., None]
            is_best = offers == np.minimum.reduce(offers)
            entering[head] = np.maximum.reduce(is_best * number.astype(np.int32)[..., None])
        return lambda node, column: entering.take(node * len(self._roots) + column)
