"""Lay a problem and its paths out as the padded arrays that the kernels take."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import jax
import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.backends.batch import Roads
from cndp_jax.equilibrium.backends.elimination import plan_elimination
from cndp_jax.equilibrium.backends.gathers import GatheredMatrix, GatheredParts
from cndp_jax.equilibrium.backends.operators import CompactMatrix, DenseMatrix, Parts
from cndp_jax.equilibrium.kernel.incidence import Incidence, Pairs
from cndp_jax.equilibrium.kernel.links import links_of
from cndp_jax.equilibrium.kernel.loading import Loading, Weights
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.equilibrium.paths.paths import Paths
from cndp_jax.equilibrium.paths.sizes import PIECE_WIDTH, SEGMENT_PIECE_WIDTH, Sizes
from cndp_jax.model.arrays import Ints
from cndp_jax.model.problem import Problem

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


def _dense(dtype: type, matrix: csr_array, pieces: int, width: int) -> DenseMatrix:
    precisions = dict.fromkeys([np.float32, dtype])
    return DenseMatrix(tuple(matrix.astype(each).toarray() for each in precisions))


def _compact(matrix: csr_array, pieces: int, width: int) -> CompactMatrix:
    entries, column, row = _pieces(matrix, pieces, width)
    row_count = matrix.shape[0]
    return CompactMatrix(
        entries.T, tuple(column.T), padded(row.astype(np.int32), pieces, row_count - 1), row_count
    )


def _gathered(matrix: csr_array, pieces: int, width: int) -> GatheredMatrix:
    """Widths are powers of 2, since each new one costs a compile."""
    rows, slots = matrix.shape[0], pieces * width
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


def _parts(part: Ints, count: int, counted: Ints, by_gathers: bool) -> Parts | GatheredParts:
    """Rows that are not `counted` may be left out of sums."""
    numbers: Any = part.astype(np.int32)
    if not by_gathers:
        return Parts(numbers, count)
    members = csr_array((np.ones(len(counted)), (part[counted], counted)), (count, len(part)))
    return GatheredParts(numbers, _gathered(members, len(part), 1))


def lay_out_paths(
    groups: Groups, sizes: Sizes, dtype: type, dense: bool, by_gathers: bool
) -> tuple[Incidence, Loading]:
    form = partial(_dense, dtype) if dense else _gathered if by_gathers else _compact
    by_path = groups.by_path.copy()
    by_path.resize(sizes.paths, sizes.segments)
    group = padded(groups.group, sizes.paths, sizes.groups - 1)
    incidence = Incidence(
        form(by_path, sizes.path_pieces, PIECE_WIDTH),
        form(by_path.T.tocsr(), sizes.segment_pieces, SEGMENT_PIECE_WIDTH),
        _parts(group, sizes.groups, np.arange(groups.row_count), by_gathers),
        _parts(groups.segment, sizes.segments, np.flatnonzero(groups.sign), by_gathers),
        groups.sign.astype(np.float32)[:, None],
        _pairs(groups, sizes, form, by_gathers) if sizes.pair_pieces else None,
    )
    loading: Any = groups.loading
    pad = partial(jax.tree.map, lambda values: padded(values, sizes.paths))
    rows = {name: pad(getattr(loading, name)) for name in ("demand", "surcharge")}
    for name, own in loading._asdict().items():
        rows |= {name: own._replace(by_path=pad(own.by_path))} if isinstance(own, Weights) else {}
    loading = loading._replace(**rows)
    return incidence, jax.tree.map(lambda load: load.astype(dtype), loading)


def _pairs(groups: Groups, sizes: Sizes, form: Callable[..., Any], by_gathers: bool) -> Pairs:
    references = groups.references
    by_pair = Paths.joined(groups.paths.blocks).incidence[references]
    group = groups.group[groups.row[references]]
    return Pairs(
        form(by_pair, sizes.pair_pieces, PIECE_WIDTH),
        form(by_pair.T.tocsr(), sizes.link_pieces, SEGMENT_PIECE_WIDTH),
        _parts(group, sizes.groups, np.arange(len(group)), by_gathers),
    )


def lay_out_roads(problem: Problem, graph: RoadGraph, dtype: type) -> Roads:
    origins, row = np.unique(graph.origins, return_inverse=True)
    destinations, column = np.unique(graph.destination, return_inverse=True)
    fleets, scenarios = graph.fleets, links_of(problem)
    trips = np.zeros((len(scenarios), len(fleets.tariff), len(origins), len(destinations)))
    trips[:, graph.fleet[graph.origin], row[graph.origin], column] = graph.demand
    surcharge = np.where(fleets.banned, np.inf, fleets.surcharge)
    periods: Any = [each.period for each in scenarios]
    figures = (
        trips,
        surcharge if surcharge.any() else None,
        None if periods[0] is None else np.stack(periods),
        problem.scenario_weights,
        fleets.toll_weight,
    )
    candidate: Any = problem.slots.astype(np.int32)
    variable: Any = np.full(graph.slot_count, len(candidate), np.int32)
    variable[candidate] = np.arange(len(candidate))
    links = jax.tree.map(lambda x: x.astype(dtype)[:, None], replace(scenarios[0], period=None))
    typed = jax.tree.map(lambda values: values.astype(dtype), figures)
    routing, pair = plan_elimination(graph, origins, destinations), None
    if graph.calibration:
        start = graph.fleet[graph.origin] * len(routing.entry) + row[graph.origin]
        pair = (start * routing.direct.shape[1] + column).astype(np.int32)
    return Roads(
        links, routing, typed[0], typed[1], typed[2], typed[3], candidate, variable, typed[4], pair
    )
