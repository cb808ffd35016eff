"""Lay a problem and its paths out as the padded arrays that the kernels take."""

from functools import partial
from typing import Any, Literal

import jax
import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.backends.gathers import DenseMatrix, GatheredMatrix, GatheredParts
from cndp_jax.equilibrium.backends.loops import LoopMatrix, LoopParts
from cndp_jax.equilibrium.kernel.incidence import Incidence, Pairs
from cndp_jax.equilibrium.kernel.loading import Census, Loading, PairTrips, Weights
from cndp_jax.equilibrium.model import Valuation
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.equilibrium.paths.paths import Paths
from cndp_jax.equilibrium.paths.sizes import CHUNK, Sizes
from cndp_jax.model.arrays import Ints
from cndp_jax.model.problem import Problem

Form = Literal["loops", "dense", "gathers"]  # of the operators; the first is the CPU's

LEAST_WIDTH = 4
MOST_PADDING = 8  # times the entries; up to this, one wide gather is faster than two kernels


def padded(values: np.ndarray, length: int, fill: float = 0) -> Any:
    """Pad the last axis to `length`."""
    whole = np.full((*values.shape[:-1], length), fill, values.dtype)
    whole[..., : values.shape[-1]] = values
    return whole


def _pieces(matrix: csr_array, count: int, width: int) -> tuple[Any, Any, Ints]:
    """The entries and columns [count, width] of the rows' pieces, and each piece's row.

    Padding repeats a piece's first column, or else is the matrix's last.
    """
    lengths = np.diff(matrix.indptr)
    counts = -(-lengths // width)
    first_slot = (counts.cumsum() - counts) * width
    slot = np.arange(matrix.nnz) + np.repeat(first_slot - matrix.indptr[:-1], lengths)
    entries, column = np.zeros((count, width), np.float32), np.full((count, width), -1)
    entries.ravel()[slot], column.ravel()[slot] = matrix.data, matrix.indices
    column = np.where(column < 0, column[:, :1] % matrix.shape[1], column)
    return entries, column.astype(np.int32), np.repeat(np.arange(len(lengths)), counts)


def _matrix(form: Form, dtype: type, matrix: csr_array, shape: tuple[int, int], chunks: int) -> Any:
    """With room for that `shape`, and for that many chunks of entries."""
    if form == "loops":
        return LoopMatrix.of(matrix, *shape, chunks)
    matrix = matrix.copy()
    matrix.resize(*shape)
    if form == "gathers":
        return _gathered(matrix, CHUNK * chunks)
    precisions = dict.fromkeys([np.float32, dtype])
    return DenseMatrix(tuple(matrix.astype(each).toarray() for each in precisions))


def _gathered(matrix: csr_array, slots: int) -> GatheredMatrix:
    """Widths are powers of 2, since each new one costs a compile."""
    rows = matrix.shape[0]
    bits = int(max(np.diff(matrix.indptr).max(), LEAST_WIDTH) - 1).bit_length()
    if rows << bits <= MOST_PADDING * slots:
        return GatheredMatrix(*zip(_whole_rows(matrix, 1 << bits), strict=True))
    width = 1 << (bits + 1) // 2
    count = slots // width + rows + 1  # the last is always padding
    entries, column, row = _pieces(matrix, count, width)
    owners = csr_array((np.ones(len(row)), (row, np.arange(len(row)))), (rows, count))
    second = _whole_rows(owners, (1 << bits) // width)
    return GatheredMatrix(*zip((entries, column), second, strict=True))


def _whole_rows(matrix: csr_array, width: int) -> tuple[Any, Any]:
    entries, column, row = _pieces(matrix, matrix.shape[0] + 1, width)
    piece = np.full(matrix.shape[0], len(row))
    piece[row] = np.arange(len(row))
    return entries[piece], column[piece]


def _parts(form: Form, part: Ints, count: int, counted: Ints) -> LoopParts | GatheredParts:
    """Rows that are not `counted` may be left out of sums."""
    if form == "loops":
        # The first row of padding counts, so that its part has a least value.
        return LoopParts.of(part, min(counted.max(initial=0) + 2, len(part)), count)
    members = csr_array((np.ones(len(counted)), (part[counted], counted)), (count, len(part)))
    numbers: Any = part.astype(np.int32)
    return GatheredParts(numbers, _gathered(members, len(part)))


def lay_out_paths(
    groups: Groups, sizes: Sizes, dtype: type, form: Form, is_lean: bool = False
) -> tuple[Incidence, Loading]:
    """Lean loops have no census for errors, and no transpose: both take long to lay out."""

    def both_ways(matrix: csr_array, shape: tuple[int, int], *chunks: int) -> tuple[Any, Any]:
        if is_lean:
            return _matrix(form, dtype, matrix, shape, chunks[0]), None
        transpose = _matrix(form, dtype, matrix.T.tocsr(), (shape[1], shape[0]), chunks[1])
        return _matrix(form, dtype, matrix, shape, chunks[0]), transpose

    group, pairs = padded(groups.group, sizes.paths, sizes.groups - 1), None
    if sizes.pair_chunks:
        references = groups.references
        by_pair = Paths.joined(groups.paths.blocks).incidence[references]
        pairs = Pairs(
            _matrix(form, dtype, by_pair, by_pair.shape, sizes.pair_chunks),
            _matrix(form, dtype, by_pair.T.tocsr(), by_pair.shape[::-1], sizes.link_chunks),
            _parts(form, group[groups.row[references]], sizes.groups, np.arange(len(references))),
        )
    shape, sign = (sizes.paths, sizes.segments), groups.sign.astype(np.float32)
    links = np.arange(len(sign)) if form == "loops" else np.flatnonzero(sign)
    incidence = Incidence(
        *both_ways(groups.by_path, shape, sizes.path_chunks, sizes.segment_chunks),
        _parts(form, group, sizes.groups, np.arange(groups.row_count)),
        _parts(form, groups.segment, sizes.segments, links),
        sign if form == "loops" else sign[:, None],
        pairs,
    )
    loading: Any = groups.loading._replace(census=None if is_lean else groups.census)
    pad = partial(jax.tree.map, lambda values: padded(values, sizes.paths))
    rows = {name: pad(getattr(loading, name)) for name in ("demand", "surcharge")}
    for name, own in loading._asdict().items():
        if isinstance(own, Weights | Census):
            rows[name] = own._replace(by_path=pad(own.by_path))
    return incidence, in_precision(loading._replace(**rows), dtype)


def lay_out_valuation(problem: Problem, graph: RoadGraph, groups: Groups, dtype: type) -> Valuation:
    def of_class(values: Any) -> Any:
        return np.broadcast_to(values, graph.vehicles.shape[:2])[..., None]

    classes, toll_weight = problem.vehicle_classes, graph.fleets.toll_weight
    units = of_class([each.pce for each in classes])
    of_vehicle = PairTrips(
        units,
        None if graph.counted is None else of_class([each.weight for each in classes]),
        None if toll_weight is None else units * toll_weight[graph.fleet[graph.origin]],
        None if graph.running is None else of_class(problem.distance_costs),
    )
    return in_precision(Valuation(of_vehicle, groups.pair_surcharge, graph.vehicles), dtype)


def in_precision(tree: Any, dtype: type) -> Any:
    return jax.tree.map(lambda x: x.astype(dtype) if x.dtype == np.float64 else x, tree)
