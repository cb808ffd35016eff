"""Lay a problem and its paths out as the padded arrays that the kernels take."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.device.incidence import CompactMatrix, DenseMatrix, Incidence
from cndp_jax.equilibrium.device.investment import Investment
from cndp_jax.equilibrium.device.lanes import Loading, Roads
from cndp_jax.equilibrium.device.links import Links
from cndp_jax.equilibrium.host.elimination import plan_elimination
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.groups import Groups
from cndp_jax.model.arrays import Ints
from cndp_jax.model.problem import Problem

PIECE_WIDTH = 4
DENSE_ENTRIES_A_SLOT = 3  # on a CPU, a compact slot costs about as much as this many dense entries


class Sizes(NamedTuple):
    """Array lengths. Each new value costs a compilation, so they come from a coarse ladder."""

    paths: int
    groups: int
    segments: int
    path_pieces: int  # 0 for the dense form
    segment_pieces: int

    @classmethod
    def needed(cls, groups: Groups) -> "Sizes":
        return cls(
            groups.row_count + 1,  # the last path and the last group are always padding
            len(groups.group_start) + 1,
            groups.by_segment.shape[0],
            int(_pieces(np.diff(groups.by_path.indptr)).sum()),
            int(_pieces(np.diff(groups.by_segment.indptr)).sum()),
        )

    def with_room(self, factor: float, link_count: int) -> "Sizes":
        paths, groups, segments, *pieces = (_round_up(size * factor) for size in self)
        sizes = Sizes(paths, groups, min(segments, link_count), *pieces)
        slots = sum(pieces) * PIECE_WIDTH
        if 2 * sizes.paths * sizes.segments <= max(DENSE_ENTRIES_A_SLOT * slots, 2048):
            return sizes._replace(path_pieces=0, segment_pieces=0)
        return sizes

    @property
    def is_dense(self) -> bool:
        return self.path_pieces == 0

    def holds(self, needed: "Sizes", spare: float = 0.0) -> bool:
        growing = ["paths", "groups"] + ([] if self.is_dense else ["path_pieces", "segment_pieces"])
        return self.segments >= needed.segments and all(
            getattr(self, name) >= (1 + spare) * getattr(needed, name) for name in growing
        )


def _round_up(size: float) -> int:
    """The next of 8, 16, 24, ..., 64, 80, 96, 112, 128, 160, ..."""
    step = 2 ** max(3, math.floor(math.log2(max(size, 1))) - 2)
    return max(8, math.ceil(size / step) * step)


def _pieces(lengths: Ints) -> Ints:
    return -(-lengths // PIECE_WIDTH)


def _padded(values: np.ndarray, length: int, fill: float = 0) -> Any:
    """Pad the last axis to `length`."""
    padded = np.full((*values.shape[:-1], length), fill, values.dtype)
    padded[..., : values.shape[-1]] = values
    return padded


def _matrix(matrix: csr_array, shape: tuple[int, int], pieces: int) -> DenseMatrix | CompactMatrix:
    lengths = np.diff(matrix.indptr)
    row = np.repeat(np.arange(len(lengths)), lengths)
    entries: Any = np.zeros((pieces, PIECE_WIDTH) if pieces else shape, np.float32)
    if not pieces:
        entries[row, matrix.indices] = matrix.data
        return DenseMatrix(entries)
    counts = _pieces(lengths)
    slot = (
        np.arange(matrix.nnz) + ((counts.cumsum() - counts) * PIECE_WIDTH - matrix.indptr[:-1])[row]
    )
    column: Any = np.zeros(entries.shape, np.uint32)
    entries.ravel()[slot], column.ravel()[slot] = matrix.data, matrix.indices
    owner = np.repeat(np.arange(len(lengths), dtype=np.uint32), counts)
    return CompactMatrix(entries, column, _padded(owner, pieces, shape[0] - 1))


def lay_out_paths(groups: Groups, sizes: Sizes, dtype: type) -> tuple[Incidence, Loading]:
    parts: Any = (
        _matrix(groups.by_path, (sizes.paths, sizes.segments), sizes.path_pieces),
        _matrix(groups.by_segment, (sizes.segments, sizes.paths), sizes.segment_pieces),
        _padded(groups.group.astype(np.uint32), sizes.paths, sizes.groups - 1),
        _padded(groups.group_start.astype(np.uint32), sizes.groups, sizes.paths - 1),
        groups.segment.astype(np.uint32),
        groups.sign.astype(np.float32)[:, None],
        np.zeros((sizes.segments, 1), np.float32),
    )
    base_flow: Any = groups.base_flow.astype(dtype)
    return Incidence(*parts), Loading(_padded(groups.demand.astype(dtype), sizes.paths), base_flow)


def lay_out_roads(problem: Problem, graph: RoadGraph, dtype: type) -> Roads:
    destination, column = np.unique(graph.destination, return_inverse=True)
    trips: Any = np.zeros((len(graph.demand), len(graph.origins), len(destination)), dtype)
    trips[:, graph.origin, column] = graph.demand
    weight: Any = problem.scenario_weights.astype(dtype)
    candidate: Any = problem.candidates.link.astype(np.int32)
    return Roads(
        _links(problem, dtype), plan_elimination(graph, destination), trips, weight, candidate
    )


def lay_out_investment(problem: Problem, dtype: type) -> Investment:
    candidates = problem.candidates
    parts: Any = (
        problem.cost_weight * candidates.cost,
        problem.cost_exponent,
        1e-12 * np.where(candidates.upper > 0, candidates.upper, 1),
    )
    return Investment(*(np.asarray(part, dtype) for part in parts))  # type: ignore[arg-type]


def _links(problem: Problem, dtype: type) -> Links:
    network = problem.network
    congestible = network.is_congestible
    powers = np.unique(network.power[congestible])
    power = np.where(congestible, network.power, powers[0] if len(powers) else 1.0)
    is_whole = len(powers) <= 1 and power[0].is_integer()
    free_time = np.where(network.is_open, network.time(np.zeros(network.link_count)), 0)
    columns: Any = (
        free_time,
        free_time + problem.fixed_cost,
        np.where(congestible, network.beta, 0) ** (1 / power),
        np.where(congestible, network.capacity, 1),
        power,
    )
    free_time, free_cost, scale, capacity, powers = (c.astype(dtype)[:, None] for c in columns)
    return Links(free_time, free_cost, scale, capacity, powers, int(power[0]) if is_whole else None)
