"""The routes found so far, and their growth by column generation."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.model.arrays import Bools, Floats, Ints


def scramble(values: Ints) -> Ints:
    """The SplitMix64 finaliser: well-spread 64-bit hashes."""
    values = values.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))


@cache
def _link_hashes(count: int) -> Ints:
    return scramble(np.arange(count))


def fingerprints(incidence: csr_array) -> Ints:
    """The sum of each path's link hashes, so that equal detours change it equally."""
    hashes = _link_hashes(incidence.shape[1])
    return np.add.reduceat(hashes[incidence.indices], incidence.indptr[:-1])


@dataclass(frozen=True, eq=False)
class PathSet:
    """At least one path for every pair, sorted by pair."""

    incidence: csr_array  # [paths, links]
    pair: Ints  # [paths]

    @classmethod
    def shortest(cls, graph: RoadGraph, link_cost: Floats) -> "PathSet":
        pairs = np.arange(graph.pair_count)
        return cls(graph.routes(graph.shortest(link_cost), pairs), pairs)

    @cached_property
    def pair_start(self) -> Ints:
        return np.flatnonzero(np.diff(self.pair, prepend=-1))

    @cached_property
    def fingerprint(self) -> Ints:
        return fingerprints(self.incidence)

    def cheaper_routes(
        self, graph: RoadGraph, link_cost: Floats, margin: float
    ) -> tuple[csr_array, Ints]:
        """Routes that beat all their pair's known paths by more than `margin`, and their pairs."""
        known = np.minimum.reduceat(self.incidence @ link_cost, self.pair_start)
        trees = graph.shortest(link_cost)
        pairs = np.flatnonzero(trees.pair_cost < known * (1 - 1e-14) - margin)
        return graph.routes(trees, pairs), pairs

    def changed(self, keep: Bools, found: list[tuple[csr_array, Ints]]) -> tuple["PathSet", Ints]:
        """The kept paths and the found ones, with each one's old position, or -1 if it is new."""
        incidence = vstack([self.incidence, *(routes for routes, _ in found)], format="csr")
        pair = np.concatenate([self.pair, *(pairs for _, pairs in found)])
        hashes = np.concatenate([self.fingerprint, *(fingerprints(routes) for routes, _ in found)])
        wanted = np.flatnonzero(np.concatenate([keep, np.ones(len(pair) - len(keep), bool)]))
        first = wanted[np.unique((hashes + scramble(~pair))[wanted], return_index=True)[1]]
        order = first[np.argsort(pair[first], kind="stable")]
        return PathSet(incidence[order], pair[order]), np.where(order < len(keep), order, -1)
