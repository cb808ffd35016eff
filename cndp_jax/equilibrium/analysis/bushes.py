"""Every origin's shortest routes at an equilibrium, as one acyclic graph."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.sparse.linalg import spsolve_triangular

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
    link: Ints
    destination: Ints  # [pairs]
    size: int

    @classmethod
    def of(cls, graph: RoadGraph, cost: Floats, is_used: Bools, tolerance: float) -> "Bushes":
        """With the links in use that are within `tolerance` of a shortest route, and a tree."""
        parts, nodes, fleets, links = [], graph.node_count, graph.fleets, graph.links
        tail, head = graph.arcs.tail[graph.arc], graph.arcs.head[graph.arc]
        destination = np.empty(graph.pair_count, np.int64)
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
                rank, is_kept = _ranked(*ends, distance.ravel())
                place = np.argsort(np.argsort(rank.reshape(-1, nodes), kind="stable"))
                place += nodes * np.arange(run.start, run.stop)[:, None]
                parts.append((*(place.take(each[is_kept]) for each in ends), links[at[is_kept]]))
                pairs = slice(*graph.first_pair[[run.start, run.stop]])
                destination[pairs] = place[
                    graph.origin[pairs] - run.start, graph.destination[pairs]
                ]
        tails, heads, link = (np.concatenate(each) for each in zip(*parts, strict=True))
        order = np.argsort(heads, kind="stable")
        return cls(tails[order], heads[order], link[order], destination, nodes * len(graph.origins))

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


def _ranked(tail: Ints, head: Ints, distance: Floats) -> tuple[Floats, Bools]:
    """A rank for each node that rises along the arcs, and which arcs do not close a cycle.

    Distance alone would not do: over a link that costs next to nothing, rounding can reverse it.
    """
    arcs = csr_array((np.ones(len(tail), bool), (tail, head)), shape=(len(distance),) * 2)
    cycle, rank = connected_components(arcs, connection="strong")[1], distance.copy()
    is_kept = (cycle[tail] != cycle[head]) | (distance[tail] < distance[head])
    while (is_late := is_kept & (rank[head] <= rank[tail])).any():
        np.maximum.at(rank, head[is_late], np.nextafter(rank[tail[is_late]], np.inf))
    return rank, is_kept
