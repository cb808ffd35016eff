"""The room that a path set is given to grow in."""

import math
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.model.arrays import Ints

CHUNK = 4  # the entries of a sparse row that are taken at once


class Sizes(NamedTuple):
    """Array lengths. Each new value costs a compilation, so they come from a coarse ladder."""

    paths: int
    groups: int
    segments: int
    path_chunks: int
    segment_chunks: int
    pair_chunks: int = 0  # of the reference paths, if demand is elastic
    link_chunks: int = 0  # and of their transpose

    @classmethod
    def needed(cls, groups: Groups) -> "Sizes":
        return cls(
            groups.row_count + 1,  # the last path and the last group are always padding
            len(groups.group_start) + 1,
            groups.by_path.shape[1],
            _chunks(np.diff(groups.by_path.indptr)),
            _chunks(np.bincount(groups.by_path.indices, minlength=groups.by_path.shape[1])),
            *(reference_chunks(groups) if groups.state_size > groups.row_count else (0, 0)),
        )

    @property
    def slots(self) -> int:
        """In the chunks of both products."""
        return CHUNK * (self.path_chunks + self.segment_chunks)

    def with_room(self, factor: float, link_count: int) -> "Sizes":
        paths, groups, segments, *chunks = (_round_up(size * factor) for size in self[:5])
        # There are always as many reference paths, so they hardly grow.
        chunks += [size and _round_up(size * min(factor, 1.1)) for size in self[5:]]
        return Sizes(paths, groups, min(segments, link_count), *chunks)

    def doubled(self, link_count: int) -> "Sizes":
        twice = Sizes(*(2 * size for size in self))
        return twice._replace(segments=min(twice.segments, link_count))

    def holds(self, needed: "Sizes", spare: float = 0.0) -> bool:
        growing = "paths", "groups", "path_chunks", "segment_chunks", "pair_chunks", "link_chunks"
        return self.segments >= needed.segments and all(
            getattr(self, name) >= (1 + spare) * getattr(needed, name) for name in growing
        )


def reference_chunks(groups: Groups) -> tuple[int, int]:
    """The second is at least as many as are needed, which would take a product to count."""
    blocks = groups.paths.blocks
    lengths = np.concatenate([np.diff(each.incidence.indptr) for each in blocks])[groups.references]
    by_link = lengths.sum() // CHUNK + len(groups.sign)
    return _chunks(lengths), int(by_link)


def _round_up(size: float) -> int:
    """The next of 8, 16, 24, ..., 64, 80, 96, 112, 128, 160, ..."""
    step = 2 ** max(3, math.floor(math.log2(max(size, 1))) - 2)
    return max(8, math.ceil(size / step) * step)


def _chunks(lengths: Ints) -> int:
    """For rows of these lengths, each with some padding at its end."""
    return int((lengths // CHUNK + 1).sum())
