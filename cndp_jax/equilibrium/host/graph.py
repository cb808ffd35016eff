"""The whole network as a graph, with its origin-destination pairs."""

import math
from copy import copy
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.host.contraction import Arcs
from cndp_jax.equilibrium.host.hashing import scramble
from cndp_jax.equilibrium.host.hierarchy import Hierarchy, Pull, pulls
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem

LEAST_FOR_HIERARCHY = 200_000  # origins times arcs; below it, Dijkstra's algorithm is as fast
VISITS_A_DETOUR = 4  # planning a detour takes about as long as this many of its visits to an arc
# A block of origins is one thread's work. Larger ones cost less Python, smaller ones less memory.
DISTANCES_A_BLOCK = 3_000_000
PAIRS_A_BLOCK = 200_000


def cut(origins: range, count: int) -> list[range]:
    """Runs of about equal length."""
    ends = [len(origins) * part // count for part in range(count + 1)]
    return [origins[begin:end] for begin, end in pairwise(ends) if begin < end]


class RoadGraph:
    """The open links as arcs, parallel ones merged, and the pairs that have trips.

    A node that routes may not pass through is split in two: its links leave from a new node.
    Origins come in a scrambled order, so that any run of them is spread over the network.
    """

    def __init__(self, problem: Problem) -> None:
        network = problem.network
        departure = np.arange(network.node_count)
        zones = np.flatnonzero(~network.through)
        departure[zones] = network.node_count + np.arange(len(zones))
        self.node_count = nodes = network.node_count + len(zones)
        self.link_count = network.link_count
        self.link_tail = departure[network.tail]

        links = np.flatnonzero(network.is_open & (network.tail != network.head))
        keys = self.link_tail[links] * nodes + network.head[links]
        order = np.argsort(keys, kind="stable")
        self.links: Ints = links[order]
        self.arc_keys, self._arc_start, self.arc = np.unique(
            keys[order], return_index=True, return_inverse=True
        )
        self.arcs = Arcs(np.arange(len(self.arc_keys)), *np.divmod(self.arc_keys, nodes))

        scrambled = np.argsort(scramble(np.arange(nodes)))
        place = np.argsort(scrambled)[departure]
        trips = [(s, np.flatnonzero(s.volume)) for s in problem.scenarios]
        listed = [place[s.origin[used]] * nodes + s.destination[used] for s, used in trips]
        pairs, pair = np.unique(np.concatenate(listed), return_inverse=True)
        own_pairs = np.split(pair, np.cumsum([len(keys) for keys in listed]))
        self.demand: Floats = np.stack(  # [scenarios, pairs]
            [
                np.bincount(own, s.volume[used], len(pairs))
                for own, (s, used) in zip(own_pairs, trips, strict=False)
            ]
        )
        start, self.destination = np.divmod(pairs, nodes)
        is_first = np.diff(start, prepend=-1) > 0
        self.origins: Ints = scrambled[start[is_first]]  # nodes
        self.origin = np.cumsum(is_first) - 1  # [pairs], positions in `origins`, sorted
        self.first_pair = np.append(np.flatnonzero(is_first), len(pairs))  # [origins + 1]
        count = len(self.origins)
        parts = count * nodes / DISTANCES_A_BLOCK, len(pairs) / PAIRS_A_BLOCK
        self.blocks = cut(range(count), math.ceil(max(parts)))

    @property
    def pair_count(self) -> int:
        return len(self.destination)

    @property
    def visits(self) -> int:
        """The work of Dijkstra's algorithm from every origin."""
        return len(self.origins) * len(self.arc_keys)

    @cached_property
    def hierarchy(self) -> Hierarchy | None:
        visits = self.visits
        if visits < LEAST_FOR_HIERARCHY:
            return None
        return Hierarchy.plan(self.arcs, self.node_count, self.origins, visits // VISITS_A_DETOUR)

    @cached_property
    def entrances(self) -> list[Pull]:
        """The arcs into every node."""
        return list(pulls(self.arcs))

    def part(self, origins: range) -> "RoadGraph":
        """The same roads, with the pairs of a run of origins as one block."""
        _ = self.hierarchy, self.entrances  # for the part to share
        part, first = copy(self), self.first_pair[origins.start : origins.stop + 1]
        pairs = slice(first[0], first[-1])
        part.origins, part.first_pair = self.origins[origins.start : origins.stop], first - first[0]
        part.origin, part.destination = self.origin[pairs] - origins.start, self.destination[pairs]
        part.demand, part.blocks = self.demand[:, pairs], [range(len(origins))]
        return part

    def arc_links(self, link_cost: Floats) -> Ints:
        """For each arc, the cheapest of its parallel links."""
        if len(self.arc_keys) == len(self.links):
            return self.links
        return self.links[np.lexsort((link_cost[self.links], self.arc))[self._arc_start]]

    def matrix(self, arc_cost: Floats) -> csr_array:
        """Built from its raw parts, it keeps explicit zeros: arcs that cost nothing."""
        pointer = np.searchsorted(self.arcs.tail, np.arange(self.node_count + 1))
        parts = arc_cost, self.arcs.head.astype(np.int32), pointer.astype(np.int32)
        return csr_array(parts, shape=(self.node_count, self.node_count))
