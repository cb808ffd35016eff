"""Lay a problem and its paths out as the padded arrays that the kernels take."""

from typing import Any

import jax
import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.device.elimination import plan_elimination
from cndp_jax.equilibrium.device.lanes import Loading, Roads
from cndp_jax.equilibrium.device.operators import CompactMatrix, DenseMatrix, Parts
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.groups import Groups
from cndp_jax.equilibrium.host.sizes import PIECE_WIDTH, Sizes, piece_counts
from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.links import links_of
from cndp_jax.model.arrays import Ints
from cndp_jax.model.problem import Problem


def padded(values: np.ndarray, length: int, fill: float = 0) -> Any:
    """Pad the last axis to `length`."""
    whole = np.full((*values.shape[:-1], length), fill, values.dtype)
    whole[..., : values.shape[-1]] = values
    return whole


def _matrix(matrix: csr_array, shape: tuple[int, int], pieces: int) -> DenseMatrix | CompactMatrix:
    lengths = np.diff(matrix.indptr)
    row = np.repeat(np.arange(len(lengths)), lengths)
    entries: Any = np.zeros((pieces, PIECE_WIDTH) if pieces else shape, np.float32)
    if not pieces:
        entries[row, matrix.indices] = matrix.data
        return DenseMatrix(entries)
    counts = piece_counts(lengths)
    slot = (
        np.arange(matrix.nnz) + ((counts.cumsum() - counts) * PIECE_WIDTH - matrix.indptr[:-1])[row]
    )
    column: Any = np.zeros(entries.shape, np.uint32)
    entries.ravel()[slot], column.ravel()[slot] = matrix.data, matrix.indices
    owner = np.repeat(np.arange(len(lengths), dtype=np.uint32), counts)
    return CompactMatrix(entries, column, padded(owner, pieces, shape[0] - 1), shape[0])


def lay_out_paths(groups: Groups, sizes: Sizes, dtype: type) -> tuple[Incidence, Loading]:
    def partition(part: Ints, count: int) -> Parts:
        numbers: Any = part.astype(np.uint32)
        return Parts(numbers, count)

    incidence = Incidence(
        _matrix(groups.by_path, (sizes.paths, sizes.segments), sizes.path_pieces),
        _matrix(groups.by_path.T.tocsr(), (sizes.segments, sizes.paths), sizes.segment_pieces),
        partition(padded(groups.group, sizes.paths, sizes.groups - 1), sizes.groups),
        partition(groups.segment, sizes.segments),
        groups.sign.astype(np.float32)[:, None],
    )
    loads: Any = padded(groups.demand, sizes.paths), groups.base_flow, groups.trips
    return incidence, Loading(*(load.astype(dtype) for load in loads))


def lay_out_roads(problem: Problem, graph: RoadGraph, dtype: type) -> Roads:
    destination, column = np.unique(graph.destination, return_inverse=True)
    trips: Any = np.zeros((len(graph.demand), len(graph.origins), len(destination)), dtype)
    trips[:, graph.origin, column] = graph.demand
    weight: Any = problem.scenario_weights.astype(dtype)
    candidate: Any = problem.candidates.link.astype(np.int32)
    links = jax.tree.map(lambda column: column.astype(dtype)[:, None], links_of(problem))
    return Roads(links, plan_elimination(graph, destination), trips, weight, candidate)
