"""Reduce a path set to its distinct choices, without changing its equilibrium.

Pairs whose paths differ from one another in the same way face the same choice, so they form one
group with their summed demand and split it in the same proportions. The first group and its one
row stand for all pairs with a single path.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.backends.sparse import (
    HostIncidence,
    ReferenceFlows,
    ReferencePaths,
    SparseMatrix,
    SparsePartition,
)
from cndp_jax.equilibrium.kernel.incidence import Incidence, Pairs
from cndp_jax.equilibrium.kernel.loading import Census, Loading, PairTrips
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.hashing import scramble
from cndp_jax.equilibrium.paths.paths import PathSet
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.trees import pick, stack

CarryOver = Callable[[Floats], Floats]  # states [designs, scenarios, ...], from old rows to new


def _classes(keys: Ints) -> tuple[Ints, Ints]:
    """A number for each key's class of equals, and an example of each class."""
    distinct, number = np.unique(keys, return_inverse=True)
    example = np.empty(len(distinct), np.intp)
    example[number] = np.arange(len(keys))
    return number, example


class Groups:
    """`popularity` [paths] picks each group's reference path: differences from it are short."""

    def __init__(self, paths: PathSet, graph: RoadGraph, popularity: Floats) -> None:
        self.paths, self.popularity, self._graph = paths, popularity, graph
        size = np.bincount(paths.pair)
        rivals = np.flatnonzero(np.repeat(size > 1, size))
        size = size[size > 1]
        start = size.cumsum() - size
        hashes = np.concatenate([block.fingerprint for block in paths.blocks])[rivals]
        owner = np.repeat(np.arange(len(size)), size)
        # Less the pair's mean, a fingerprint no longer depends on the links that all paths share.
        centred = hashes * size.astype(np.uint64)[owner] - np.add.reduceat(hashes, start)[owner]
        choice = np.add.reduceat(scramble(centred), start)
        if graph.fleets.tariff.any():  # the same detours then cost each tariff its own
            choice += scramble(
                graph.fleets.tariff[graph.fleet[graph.origin[paths.pair[rivals[start]]]]]
            )
        _, example_pair = _classes(choice)
        is_example = np.zeros(len(size), bool)
        is_example[example_pair] = True
        example = np.flatnonzero(is_example[owner])
        kind, _ = _classes(scramble(choice)[owner] + centred)
        row_of_kind = np.zeros(len(rivals), np.intp)
        row_of_kind[kind[example]] = np.arange(1, len(example) + 1)

        self.row = np.zeros(len(paths), np.intp)  # [paths], in the reduced set
        self.row[rivals] = row_of_kind[kind]
        self.group = np.append(0, is_example.cumsum()[owner[example]])  # [rows], sorted
        self.group_start = np.flatnonzero(np.diff(self.group, prepend=-1))
        self.path_demand = graph.demand[:, paths.pair]  # [scenarios, paths]
        self.demand = np.stack([self._by_row(volume) for volume in self.path_demand])

        votes = self._by_row(popularity * self.path_demand.sum(axis=0))
        is_busiest = votes == np.maximum.reduceat(votes, self.group_start)[self.group]
        rows = np.arange(self.row_count)
        reference = np.maximum.reduceat(rows * is_busiest, self.group_start)[self.group]
        self.is_reference = reference == rows
        path, others = np.append(0, rivals[example]), ~self.is_reference
        listed = paths.differences(path[others], path[reference[others]])
        parts = listed.data, listed.indices, listed.indptr[np.append(0, others.cumsum())]
        self._join_links(csr_array(parts, (self.row_count, listed.shape[1])))

        self._surcharge: Floats | None = None  # [rows], less that of the reference
        self.pair_surcharge: Floats | None = None  # [scenarios, pairs], on the reference paths
        if graph.fleets.surcharge.any():
            paid = paths.cost([graph.fleets.surcharge[graph.fleet[b.start]] for b in graph.blocks])
            self._surcharge = paid[path] - paid[path[reference]]
            self.pair_surcharge = np.broadcast_to(paid[self.references], graph.demand.shape)

    def __getstate__(self) -> dict[str, object]:
        """Workers make their own operators."""
        return {name: value for name, value in vars(self).items() if name != "incidence"}

    def _by_row(self, by_path: Floats) -> Floats:
        return np.bincount(self.row, by_path, self.row_count).astype(float, copy=False)

    def _join_links(self, difference: csr_array) -> None:
        """Links whose columns are equal up to sign always change together: keep one of each."""
        hashes = difference.T @ scramble(np.arange(self.row_count)).view(np.int64)
        self.sign = np.sign(hashes)  # [links], 0 where no difference touches the link
        self.segment, example = _classes(np.abs(hashes))
        self.by_path = difference[:, example]
        self.by_path.data *= self.sign[example].astype(np.int8).take(self.by_path.indices)

    @property
    def row_count(self) -> int:
        return len(self.group)

    @property
    def state_size(self) -> int:
        return self._graph.elastic_pairs + self.row_count

    @property
    def references(self) -> Ints:
        """Each pair's reference path."""
        return np.flatnonzero(self.is_reference[self.row])

    def split(self, state: Floats) -> tuple[Floats | None, Floats]:
        """Each pair's growth, if demand is elastic, and each row's share."""
        pairs = self._graph.elastic_pairs
        return state[..., :pairs] if pairs else None, state[..., pairs:]

    @cached_property
    def loading(self) -> Loading:
        """Each array has a first axis of scenarios."""
        graph, payers = self._graph, None
        if graph.fleets.toll_weight is not None:
            payers = graph.demand * graph.fleets.toll_weight[graph.fleet[graph.origin]]
        trips = PairTrips(graph.demand, graph.counted, payers, graph.running)
        curves = graph.curves and graph.curves._replace(surcharge=self.pair_surcharge)
        length = None if graph.running is None else graph.length

        def load(at: int) -> Loading:
            own, surcharge, own_curves = pick((trips, self.pair_surcharge, curves), at)
            bare = Loading(
                None, None, None, None, self._surcharge, length=length, curves=own_curves
            )
            with np.errstate(all="ignore"):
                return bare.with_trips(self.incidence, own, surcharge)

        return stack(np, [load(at) for at in range(len(graph.demand))])

    @cached_property
    def census(self) -> Census:
        """Each array has a first axis of scenarios."""
        graph, minds = self._graph, self._graph.fleets.toll_weight

        def count(at: int) -> Census:
            ones = 1.0 * (graph.demand[at] > 0)
            by_group, by_link = self.incidence.load(ones)
            paid = 0.0 if self.pair_surcharge is None else (ones * self.pair_surcharge[at]).sum()
            payers = None
            if minds is not None:
                payers = self.incidence.load(ones * minds[graph.fleet[graph.origin]])[1]
            return Census(ones, by_group * self.is_reference, by_link, np.float64(paid), payers)

        return stack(np, [count(at) for at in range(len(graph.demand))])

    @cached_property
    def incidence(self) -> Incidence:
        own, count = (self.paths, self.references), len(self.group_start)
        groups = SparsePartition(self.group[self.row[own[1]]], count)
        return HostIncidence(
            SparseMatrix(self.by_path),
            SparseMatrix(self.by_path.T),
            SparsePartition(self.group, count),
            SparsePartition(self.segment, self.by_path.shape[1]),
            self.sign.astype(np.float32),
            Pairs(ReferencePaths(*own), ReferenceFlows(*own), groups),
        )

    def path_flow(self, state: Floats, volume: Floats | None = None) -> Floats:
        """[scenarios, paths], for one design's state.

        `volume` [scenarios, paths] is that of each path's pair as given, by default its car units.
        """
        growth, shares = self.split(state.astype(np.float64))
        flows = self.as_shares(shares)[:, self.row] * (
            self.path_demand if volume is None else volume
        )
        return flows if growth is None else flows * growth[:, self.paths.pair]

    def link_flow(self, state: Floats, volume: Floats | None = None) -> Floats:
        """Eq. 5 on the whole paths."""
        return np.stack([self.paths.link_flow(each) for each in self.path_flow(state, volume)])

    def pooled(self, by_path: Floats) -> Floats:
        """Shares [scenarios, rows] with the link flows of these, which are each pair's own."""
        volume = np.where(self.demand[:, self.row] > 0, self.path_demand, 1.0)
        flows = np.stack([self._by_row(by_path * each) for each in volume])
        return self.as_shares(flows)

    def as_shares(self, flows: Floats) -> Floats:
        total = np.add.reduceat(flows, self.group_start, axis=-1)[..., self.group]
        return np.where(total > 0, flows / np.where(total > 0, total, 1), self.is_reference)

    def transfer(self, old: "Groups", old_path: Ints) -> CarryOver:
        """The map of states from `old`, given each path's place there, or -1 if it is new."""
        kept = np.flatnonzero((old_path >= 0) & (self.row > 0))
        rows, old_rows = self.row[kept], old.row[old_path[kept]]
        # A group without trips in this scenario still needs shares that sum to 1.
        volumes = np.where(self.demand[:, rows] > 0, self.path_demand[:, kept], 1.0)
        # Elastic pairs weigh by their growth, so each design has its own factor on every path.
        columns = np.arange(len(kept)) if self._graph.calibration else old_rows
        shape = self.row_count, len(kept) if self._graph.calibration else old.row_count
        maps = [csr_array((each, (rows, columns)), shape) for each in volumes]

        def carry(state: Floats) -> Floats:
            growth, shares = old.split(state)
            if growth is not None:
                shares = shares[..., old_rows] * growth[..., self.paths.pair[kept]]
            moved = np.stack([(each @ shares[:, at].T).T for at, each in enumerate(maps)], axis=1)
            shares = self.as_shares(moved)
            return shares if growth is None else np.concatenate([growth, shares], axis=-1)

        return carry
