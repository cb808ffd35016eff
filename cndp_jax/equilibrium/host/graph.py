"""Shortest routes on the whole network."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Trees:
    """Shortest-route trees from every origin, for one set of link costs."""

    pair_cost: Floats  # [pairs]
    predecessor: Ints  # [origins, nodes]
    arc_link: Ints  # [arcs], the cheapest of each group of parallel links


class RoadGraph:
    """The open links and the origin-destination pairs of a problem.

    A node that routes may not pass through is split in two: its links leave from a new node.
    """

    def __init__(self, problem: Problem) -> None:
        network = problem.network
        departure = np.arange(network.node_count)
        zones = np.flatnonzero(~network.through)
        departure[zones] = network.node_count + np.arange(len(zones))
        self.node_count = network.node_count + len(zones)
        self.link_count = network.link_count

        links = np.flatnonzero(network.is_open & (network.tail != network.head))
        keys = departure[network.tail[links]] * self.node_count + network.head[links]
        order = np.argsort(keys, kind="stable")
        self.links: Ints = links[order]
        self.tail, self.head = np.divmod(keys[order], self.node_count)
        self._arc_keys, self._arc_start, self._arc = np.unique(
            keys[order], return_index=True, return_inverse=True
        )
        self._arc_head = self.head[self._arc_start].astype(np.int32)
        self._arc_pointer = np.searchsorted(
            self.tail[self._arc_start], np.arange(self.node_count + 1)
        ).astype(np.int32)

        pair_keys = [
            departure[s.origin] * self.node_count + s.destination for s in problem.scenarios
        ]
        pairs = np.unique(
            np.concatenate(
                [k[s.volume > 0] for k, s in zip(pair_keys, problem.scenarios, strict=True)]
            )
        )
        self.demand: Floats = np.zeros((len(pair_keys), len(pairs)))  # [scenarios, pairs]
        for row, keys, scenario in zip(self.demand, pair_keys, problem.scenarios, strict=True):
            travels = scenario.volume > 0
            np.add.at(row, np.searchsorted(pairs, keys[travels]), scenario.volume[travels])
        origin_node, self.destination = np.divmod(pairs, self.node_count)
        self.origins, self.origin = np.unique(origin_node, return_inverse=True)

    @property
    def pair_count(self) -> int:
        return len(self.destination)

    def shortest(self, link_cost: Floats) -> Trees:
        arc_link = self.links
        if len(self._arc_keys) < len(self.links):
            arc_link = self.links[np.lexsort((link_cost[self.links], self._arc))[self._arc_start]]
        # Built from its raw parts, the matrix keeps explicit zeros: links that cost nothing.
        arcs = csr_array(
            (link_cost[arc_link], self._arc_head, self._arc_pointer),
            shape=(self.node_count, self.node_count),
        )
        distance, predecessor = dijkstra(arcs, indices=self.origins, return_predecessors=True)
        return Trees(distance[self.origin, self.destination], predecessor, arc_link)

    def routes(self, trees: Trees, pairs: Ints) -> csr_array:
        """The incidence [pairs, links] of the pairs' shortest routes, traced a link at a time."""
        row = np.arange(len(pairs))
        origin, node = self.origin[pairs], self.destination[pairs]
        rows, keys = [row[:0]], [row[:0]]
        while len(row):
            previous = trees.predecessor[origin, node].astype(np.int64)
            rows.append(row)
            keys.append(previous * self.node_count + node)
            underway = previous != self.origins[origin]
            row, origin, node = row[underway], origin[underway], previous[underway]
        links = trees.arc_link[np.searchsorted(self._arc_keys, np.concatenate(keys))]
        return csr_array(
            (np.ones(len(links)), (np.concatenate(rows).astype(np.int32), links.astype(np.int32))),
            shape=(len(pairs), self.link_count),
        )
