"""Whole routes, as lists of links."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy.sparse import csc_array, csr_array, vstack

from cndp_jax.equilibrium.paths.hashing import scramble
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.runtime.threads import map_on_cores

ENTRIES_AT_ONCE = 2**19  # their ones stay in the cache
PATHS_FOR_THREADS = 50_000


@cache
def _link_hashes(count: int) -> Ints:
    return scramble(np.arange(count))


def _keys(fingerprint: Ints, pair: Ints) -> Ints:
    return fingerprint + scramble(~pair)


@cache
def _ones(bits: int) -> Floats:
    return np.ones(2**bits)


@dataclass(frozen=True, eq=False)
class Paths:
    incidence: csr_array  # [paths, links], a byte an entry
    pair: Ints  # [paths]
    fingerprint: Ints  # the sum of a path's link hashes, so that equal detours change it equally

    @classmethod
    def listed(cls, links: Ints, start: Ints, pair: Ints, link_count: int) -> "Paths":
        """From each path's links, end to end, and where each begins."""
        links = links.astype(np.int32, copy=False)
        parts = np.ones(len(links), np.int8), links, start.astype(np.int32)
        hashes = np.add.reduceat(_link_hashes(link_count).take(links), start[:-1])
        return cls(csr_array(parts, shape=(len(pair), link_count)), pair, hashes)

    @classmethod
    def joined(cls, sets: Sequence["Paths"]) -> "Paths":
        if len(sets) == 1:
            return sets[0]
        return cls(
            vstack([each.incidence for each in sets], format="csr"),
            np.concatenate([each.pair for each in sets]),
            np.concatenate([each.fingerprint for each in sets]),
        )

    def __len__(self) -> int:
        return len(self.pair)

    def __reduce__(self) -> tuple[Any, ...]:
        """Workers make their own cached matrices, which are larger than these."""
        return Paths, (self.incidence, self.pair, self.fingerprint)

    def __getitem__(self, paths: Ints) -> "Paths":
        return Paths(self.incidence[paths], self.pair[paths], self.fingerprint[paths])

    @cached_property
    def pair_start(self) -> Ints:
        """Where each pair's paths begin, if they are sorted by pair."""
        return np.flatnonzero(np.diff(self.pair, prepend=-1))

    def cost(self, link_cost: Floats) -> Floats:
        return np.concatenate([by_path @ link_cost for _, by_path, _ in self._runs])

    def link_flow(self, path_flow: Floats) -> Floats:
        """Eq. 5."""
        return np.sum([by_link @ path_flow[run] for run, _, by_link in self._runs], axis=0)

    @cached_property
    def _runs(self) -> list[tuple[slice, csr_array, csc_array]]:
        """Runs of paths as matrices and their transposes, which all share one array of ones."""
        start, link_count = self.incidence.indptr, self.incidence.shape[1]
        firsts = np.searchsorted(start, np.arange(0, start[-1], ENTRIES_AT_ONCE), "right") - 1
        runs = []
        for begin, end in zip(firsts, [*firsts[1:], len(self)], strict=True):
            links = self.incidence.indices[start[begin] : start[end]]
            ones = _ones(len(links).bit_length())[: len(links)]
            shape = end - begin, link_count
            matrices: Any = csr_array(shape), csc_array(shape[::-1])
            for matrix in matrices:  # the constructors would copy these views
                matrix.data, matrix.indices = ones, links
                matrix.indptr = start[begin : end + 1] - start[begin]
            runs.append((slice(begin, end), matrices[0], matrices[1]))
        return runs

    def changed(self, keep: Bools, found: Sequence["Paths"]) -> tuple["Paths", Ints]:
        """The kept paths and the found ones by pair, each once; and their old places, or -1."""
        both = Paths.joined([self, *found])
        wanted = np.append(keep, np.ones(len(both) - len(self), bool))
        has_new = np.zeros(both.pair.max() + 1, bool)
        has_new[both.pair[len(self) :]] = True
        rivals = np.flatnonzero(wanted & has_new[both.pair])
        keys = _keys(both.fingerprint[rivals], both.pair[rivals])
        wanted[rivals] = False
        wanted[rivals[np.unique(keys, return_index=True)[1]]] = True
        order = np.flatnonzero(wanted)
        order = order[np.argsort(both.pair[order], kind="stable")]
        return both[order], np.where(order < len(self), order, -1)


class PathSet:
    """At least one path for every pair, sorted by pair, in the graph's blocks of origins."""

    def __init__(self, blocks: Sequence[Paths]) -> None:
        self.blocks = blocks
        self.first = np.cumsum([0, *map(len, blocks)])  # [blocks + 1], each one's first path
        self.pair = np.concatenate([block.pair for block in blocks])

    def __len__(self) -> int:
        return len(self.pair)

    @property
    def is_long(self) -> bool:
        """Enough for threads. A town has several blocks only for its classes."""
        return len(self) >= PATHS_FOR_THREADS

    def split(self, by_path: np.ndarray) -> list[tuple[Paths, Any]]:
        """Each block with its part of `by_path`."""
        return list(zip(self.blocks, np.split(by_path, self.first[1:-1]), strict=True))

    def cost(self, link_costs: Sequence[Floats]) -> Floats:
        """Each block has its own. The cheapest fleet's surcharges are often all 0."""

        def cost(part: tuple[Paths, Floats]) -> Floats:
            block, link_cost = part
            return block.cost(link_cost) if link_cost.any() else np.zeros(len(block))

        parts = zip(self.blocks, link_costs, strict=True)
        return np.concatenate(map_on_cores(cost, parts, self.is_long))

    def link_flow(self, path_flow: Floats) -> Floats:
        flows = map_on_cores(
            lambda part: part[0].link_flow(part[1]), self.split(path_flow), self.is_long
        )
        return np.sum(flows, axis=0)

    def places_in(self, other: "PathSet") -> Ints:
        """Each path's place there, or -1."""
        own, theirs = (
            _keys(np.concatenate([block.fingerprint for block in each.blocks]), each.pair)
            for each in (self, other)
        )
        order = np.argsort(theirs)
        place = order[np.searchsorted(theirs, own, sorter=order) % len(order)]
        return np.where(theirs[place] == own, place, -1)

    def differences(self, paths: Ints, others: Ints) -> csr_array:
        """The incidence of `paths`, which are sorted, less that of others of the same pairs."""
        ends = np.searchsorted(paths, self.first)

        def subtract(index: int) -> csr_array:
            own, first = slice(*ends[index : index + 2]), self.first[index]
            incidence = self.blocks[index].incidence
            return incidence[paths[own] - first] - incidence[others[own] - first]

        return vstack(map_on_cores(subtract, range(len(self.blocks)), self.is_long), format="csr")

    def changed(self, keep: Bools, found: Sequence[Sequence[Paths]]) -> tuple["PathSet", Ints]:
        """`Paths.changed`, with the routes found for each of several designs, by block."""
        parts = self.split(keep)

        def change(index: int) -> tuple[Paths, Ints]:
            block, own = parts[index]
            block, old = block.changed(own, [routes[index] for routes in found])
            return block, np.where(old >= 0, old + self.first[index], -1)

        blocks, old = zip(*map_on_cores(change, range(len(parts)), self.is_long), strict=True)
        return PathSet(blocks), np.concatenate(old)
