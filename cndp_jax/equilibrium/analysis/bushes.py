"""Every origin's shortest routes at an equilibrium, as one acyclic graph."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import spsolve_triangular

from cndp_jax.equilibrium.analysis.free_cycles import Unrolled, unrolled
from cndp_jax.equilibrium.paths.graph import RoadGraph, cut
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.runtime.clock import check_time

ARCS_AT_ONCE = 2_000_000
LEAST_COST = 1e-3  # of the tolerance: a link that costs nothing must still lead somewhere further


@dataclass(frozen=True)
class Bushes:
    """Each origin has its own copy of the nodes, numbered so that all arcs lead upwards."""

    tail: Ints  # [arcs], sorted by head
    head: Ints
    link: Ints  # one past the last, on an arc that stands for no link
    destination: Ints  # [pairs]
    size: int

    @classmethod
    def of(cls, graph: RoadGraph, cost: Floats, is_used: Bools, tolerance: float) -> "Bushes":
        """With the links in use that are within `tolerance` of a shortest route, and a tree."""
        parts, nodes, fleets, links = [], graph.node_count, graph.fleets, graph.links
        tail, head = graph.arcs.tail[graph.arc], graph.arcs.head[graph.arc]
        destination, size = np.empty(graph.pair_count, np.int64), 0
        for block in graph.blocks:
            fleet = graph.fleet[block.start]
            own = np.maximum(cost + fleets.surcharge[fleet], LEAST_COST * tolerance)
            own = np.where(fleets.banned[fleet], np.inf, own)
            # An empty link that only ties is no one's route.
            own = own + ~is_used * tolerance / 2
            matrix = graph.matrix(own[graph.arc_links(own)])
            for run in cut(block, len(block) * len(links) // ARCS_AT_ONCE + 1):
                check_time()
                distance = dijkstra(matrix, indices=graph.origins[run.start : run.stop])
                with np.errstate(invalid="ignore"):
                    excess = distance[:, tail] + own[links] - distance[:, head]
                origin, at = np.nonzero(excess <= tolerance * is_used[links])
                ends = nodes * origin + tail[at], nodes * origin + head[at]
                pairs = slice(*graph.first_pair[[run.start, run.stop]])
                roots = nodes * np.arange(len(run)) + graph.origins[run.start : run.stop]
                last = nodes * (graph.origin[pairs] - run.start) + graph.destination[pairs]
                given = Unrolled(*ends, links[at], np.arange(distance.size), last)
                arcs = unrolled(given, roots, graph.link_count)
                place = size + _places(arcs, distance.ravel(), nodes)
                parts.append((place[arcs.tail], place[arcs.head], arcs.link))
                destination[pairs], size = place[arcs.ends], size + len(place)
        tails, heads, link = (np.concatenate(each) for each in zip(*parts, strict=True))
        order = np.argsort(heads, kind="stable")
        return cls(tails[order], heads[order], link[order], destination, size)

    def leading_to(self, trips: Floats) -> "Bushes":
        """Without the arcs and nodes that lead to no pair with trips."""
        is_needed = self.upstream(1 / self.entries[self.head], self.ending(1.0 * (trips > 0))) > 0
        is_needed[self.destination] = is_needed[self.tail[is_needed[self.head]]] = True
        number, arcs = is_needed.cumsum() - 1, is_needed[self.head]
        ends = number[self.tail[arcs]], number[self.head[arcs]]
        return Bushes(*ends, self.link[arcs], number[self.destination], int(is_needed.sum()))

    @cached_property
    def entries(self) -> Ints:
        """The arcs into each node."""
        return np.bincount(self.head, minlength=self.size)

    def ending(self, by_pair: Floats) -> Floats:
        """By node."""
        return np.bincount(self.destination, by_pair, self.size).astype(float)

    def downstream(self, factor: Floats, own: Floats) -> Floats:
        """By node: its `own` value, and each entering arc's `factor` times that of its tail."""
        return spsolve_triangular(self._system(factor), own, lower=True, unit_diagonal=True)

    def upstream(self, factor: Floats, own: Floats) -> Floats:
        """The same over the arcs that leave it."""
        return spsolve_triangular(self._system(factor).T, own, lower=False, unit_diagonal=True)

    def _system(self, factor: Floats) -> csr_array:
        start = np.append(0, self.entries.cumsum()).astype(np.int32)
        arcs = csr_array((factor, self.tail.astype(np.int32), start), shape=(self.size,) * 2)
        return eye_array(self.size, format="csr") - arcs


def _places(arcs: Unrolled, distance: Floats, nodes: int) -> Ints:
    """A number for each node that rises along the arcs, with each origin's `nodes` together.

    Distance alone would not do: over a link that costs next to nothing, rounding can reverse it.
    """
    tail, head, rank = arcs.tail, arcs.head, distance[arcs.original]
    while (is_late := rank[head] <= rank[tail]).any():
        np.maximum.at(rank, head[is_late], np.nextafter(rank[tail[is_late]], np.inf))
    place = np.empty(len(rank), np.int64)
    place[np.lexsort((rank, arcs.original // nodes))] = np.arange(len(rank))
    return place
