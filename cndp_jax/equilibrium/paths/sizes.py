"""The room that a path set is given to grow in."""

import math
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.model.arrays import Ints

PIECE_WIDTH = 4
# A segment is on many paths. And with fewer, LLVM spoils the vector code for a batch of 16.
SEGMENT_PIECE_WIDTH = 8


class Sizes(NamedTuple):
    """Array lengths. Each new value costs a compilation, so they come from a coarse ladder."""

    paths: int
    groups: int
    segments: int
    path_pieces: int
    segment_pieces: int
    pair_pieces: int = 0  # of the reference paths, if demand is elastic
    link_pieces: int = 0  # and of their transpose

    @classmethod
    def needed(cls, groups: Groups) -> "Sizes":
        return cls(
            groups.row_count + 1,  # the last path and the last group are always padding
            len(groups.group_start) + 1,
            groups.by_path.shape[1],
            int(piece_counts(np.diff(groups.by_path.indptr), PIECE_WIDTH).sum()),
            int(piece_counts(np.bincount(groups.by_path.indices), SEGMENT_PIECE_WIDTH).sum()),
            *(_reference_pieces(groups) if groups.state_size > groups.row_count else (0, 0)),
        )

    @property
    def slots(self) -> int:
        """In the pieces of both products."""
        return PIECE_WIDTH * self.path_pieces + SEGMENT_PIECE_WIDTH * self.segment_pieces

    def with_room(self, factor: float, link_count: int) -> "Sizes":
        paths, groups, segments, *pieces = (_round_up(size * factor) for size in self[:5])
        # There are always as many reference paths, so they hardly grow.
        pieces += [size and _round_up(size * min(factor, 1.1)) for size in self[5:]]
        return Sizes(paths, groups, min(segments, link_count), *pieces)

    def holds(self, needed: "Sizes", spare: float = 0.0) -> bool:
        growing = "paths", "groups", "path_pieces", "segment_pieces", "pair_pieces", "link_pieces"
        return self.segments >= needed.segments and all(
            getattr(self, name) >= (1 + spare) * getattr(needed, name) for name in growing
        )


def _reference_pieces(groups: Groups) -> tuple[int, int]:
    """The second is at least as many as are needed, which would take a product to count."""
    blocks = groups.paths.blocks
    lengths = np.concatenate([np.diff(each.incidence.indptr) for each in blocks])[groups.references]
    by_link = lengths.sum() // SEGMENT_PIECE_WIDTH + len(groups.sign)
    return int(piece_counts(lengths, PIECE_WIDTH).sum()), int(by_link)


def _round_up(size: float) -> int:
    """The next of 8, 16, 24, ..., 64, 80, 96, 112, 128, 160, ..."""
    step = 2 ** max(3, math.floor(math.log2(max(size, 1))) - 2)
    return max(8, math.ceil(size / step) * step)


def piece_counts(lengths: Ints, width: int) -> Ints:
    return -(-lengths // width)
