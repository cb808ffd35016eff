"""Reduce a path set to its distinct choices, without changing its equilibrium.

Pairs whose paths differ from one another in the same way face the same choice, so they form one
group with their summed demand and split it in the same proportions. All pairs with a single path
form one group. On city networks this leaves a tenth of the paths.
"""

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.host.paths import PathSet, scramble
from cndp_jax.model.arrays import Floats


class Groups:
    """`popularity` [paths] picks each group's reference path: differences from it are short."""

    def __init__(self, paths: PathSet, pair_demand: Floats, popularity: Floats) -> None:
        self.paths, self.popularity = paths, popularity
        pair, start, hashes = paths.pair, paths.pair_start, paths.fingerprint
        size = np.diff(start, append=len(pair)).astype(np.uint64)
        # Less the pair's mean, a fingerprint no longer depends on the links that all paths share.
        centred = hashes * size[pair] - np.add.reduceat(hashes, start)[pair]
        choice = np.add.reduceat(scramble(centred), start)
        _, example_pair, pair_group = np.unique(choice, return_index=True, return_inverse=True)

        example = np.flatnonzero(example_pair[pair_group[pair]] == pair)
        example = example[np.argsort(pair_group[pair[example]], kind="stable")]
        key = scramble(choice)[pair] + centred
        by_key = np.argsort(key[example])
        self.row = by_key[np.searchsorted(key[example][by_key], key)]  # [paths], in the reduced set
        self.group = pair_group[pair[example]]  # [rows], sorted
        self.group_start = np.flatnonzero(np.diff(self.group, prepend=-1))

        self.path_demand = pair_demand[:, pair]  # [scenarios, paths]
        self.demand = np.stack([np.bincount(self.row, volume) for volume in self.path_demand])
        votes = np.bincount(self.row, popularity * self.path_demand.sum(axis=0))
        reference = np.lexsort((-votes, self.group))[self.group_start]
        incidence = paths.incidence
        difference = incidence[example] - incidence[example[reference[self.group]]]
        difference.eliminate_zeros()
        self._join_links(difference)
        on_reference = reference[self.group[self.row]] == self.row
        self.base_flow = (self.path_demand * on_reference) @ incidence  # [scenarios, links]

    def _join_links(self, difference: csr_array) -> None:
        """Links whose columns are equal up to sign always change together: keep one of each."""
        by_link = difference.T.tocsr()
        hashes = by_link.astype(np.int64) @ scramble(np.arange(self.row_count)).view(np.int64)
        self.sign = np.sign(hashes)  # [links], 0 where no difference touches the link
        _, example, self.segment = np.unique(np.abs(hashes), return_index=True, return_inverse=True)
        self.by_segment = by_link[example]
        self.by_segment.data *= np.repeat(self.sign[example], np.diff(self.by_segment.indptr))
        self.by_path = self.by_segment.T.tocsr()

    @property
    def row_count(self) -> int:
        return len(self.group)

    def link_flow(self, shares: Floats) -> Floats:
        """Eq. 5 on the whole paths, for one design's shares [scenarios, rows]."""
        shares = shares[:, : self.row_count].astype(np.float64)
        shares /= np.add.reduceat(shares, self.group_start, axis=1)[:, self.group]
        return (shares[:, self.row] * self.path_demand) @ self.paths.incidence

    def transfer(self, old: "Groups", old_path: np.ndarray) -> list[csr_array]:
        """For each scenario, the map [rows, old rows] that carries shares over from `old`."""
        kept = old_path >= 0
        rows, old_rows = self.row[kept], old.row[old_path[kept]]
        maps = []
        for volume, total in zip(self.path_demand, self.demand, strict=True):
            # A group without trips in this scenario still needs shares that sum to 1.
            weight = np.where(total[self.row] > 0, volume, 1.0)
            weight /= np.bincount(self.row, weight)[self.row]
            shape = (self.row_count, old.row_count)
            maps.append(csr_array((weight[kept], (rows, old_rows)), shape=shape))
        return maps
