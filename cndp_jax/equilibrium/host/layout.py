"""Lay a problem and its paths out as the padded arrays that the kernels take."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.device.incidence import CompactMatrix, DenseMatrix, Incidence
from cndp_jax.equilibrium.device.investment import Investment
from cndp_jax.equilibrium.device.lanes import Loading, Roads
from cndp_jax.equilibrium.device.links import Links
from cndp_jax.equilibrium.device.shortest import Routing
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.groups import Groups
from cndp_jax.model.arrays import Ints
from cndp_jax.model.problem import Problem

PIECE_WIDTH = 8
INCOMING_WIDTH = 3
DENSE_ENTRIES_A_SLOT = 4  # on a CPU, a compact slot costs about as much as this many dense entries


class Sizes(NamedTuple):
    """Array lengths. Each new value costs a compilation, so they come from a coarse ladder."""

    paths: int
    groups: int
    touched: int
    path_pieces: int
    link_pieces: int

    @classmethod
    def needed(cls, groups: Groups) -> "Sizes":
        by_path = np.diff(groups.difference.indptr)
        by_link = np.bincount(groups.difference.indices)
        return cls(
            groups.row_count + 1,  # the last path, group and link are always padding
            len(groups.group_start) + 1,
            int(np.count_nonzero(by_link)) + 1,
            int(_pieces(by_path).sum()),
            int(_pieces(by_link).sum()),
        )

    def with_room(self, factor: float, link_count: int) -> "Sizes":
        paths, groups, touched, *pieces = (_round_up(size * factor) for size in self)
        sizes = Sizes(max(paths, 16), groups, min(max(touched, 32), link_count + 1), *pieces)
        return sizes._replace(path_pieces=0, link_pieces=0) if sizes._dense_is_faster() else sizes

    def _dense_is_faster(self) -> bool:
        slots = (self.path_pieces + self.link_pieces) * PIECE_WIDTH
        return 2 * self.paths * self.touched <= max(DENSE_ENTRIES_A_SLOT * slots, 2048)

    @property
    def is_dense(self) -> bool:
        return self.path_pieces == 0

    def holds(self, needed: "Sizes") -> bool:
        compared = 3 if self.is_dense else len(self)
        return all(have >= need for have, need in zip(self[:compared], needed, strict=False))


def _round_up(size: float) -> int:
    """The next of 8, 10, 12, 14, 16, 20, 24, ..."""
    step = 2 ** max(1, math.floor(math.log2(max(size, 1))) - 2)
    return max(8, math.ceil(size / step) * step)


def _pieces(lengths: Ints) -> Ints:
    return -(-lengths // PIECE_WIDTH)


def _padded(values: np.ndarray, length: int, fill: float = 0) -> Any:
    """Pad the last axis to `length`."""
    padded = np.full((*values.shape[:-1], length), fill, values.dtype)
    padded[..., : values.shape[-1]] = values
    return padded


def _matrix(
    matrix: csr_array, shape: tuple[int, int], pieces: int, dtype: type
) -> DenseMatrix | CompactMatrix:
    lengths = np.diff(matrix.indptr)
    row = np.repeat(np.arange(len(lengths)), lengths)
    entries: Any = np.zeros((pieces, PIECE_WIDTH) if pieces else shape, dtype)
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
    difference = groups.difference
    link = np.flatnonzero(np.bincount(difference.indices))
    place: Any = np.full(difference.shape[1], sizes.touched - 1, np.uint32)
    place[link] = np.arange(len(link))
    by_path = csr_array(
        (difference.data, place[difference.indices].astype(np.int32), difference.indptr),
        shape=(groups.row_count, sizes.touched),
    )
    incidence = Incidence(
        _matrix(by_path, (sizes.paths, sizes.touched), sizes.path_pieces, dtype),
        _matrix(by_path.T.tocsr(), (sizes.touched, sizes.paths), sizes.link_pieces, dtype),
        _padded(groups.group.astype(np.uint32), sizes.paths, sizes.groups - 1),
        _padded(groups.group_start.astype(np.uint32), sizes.groups, sizes.paths - 1),
        _padded(link.astype(np.uint32), sizes.touched),
        place,
    )
    base_flow: Any = groups.base_flow.astype(dtype)
    return incidence, Loading(_padded(groups.demand.astype(dtype), sizes.paths), base_flow)


def lay_out_roads(problem: Problem, graph: RoadGraph, dtype: type) -> Roads:
    destination, column = np.unique(graph.destination, return_inverse=True)
    trips: Any = np.zeros((len(graph.demand), len(graph.origins), len(destination)), dtype)
    trips[:, graph.origin, column] = graph.demand
    ends: Any = graph.origins.astype(np.uint32), destination.astype(np.uint32)
    weight: Any = np.array([scenario.weight for scenario in problem.scenarios], dtype)
    candidate: Any = problem.candidates.link.astype(np.int32)
    return Roads(
        _links(problem, dtype), Routing(*_incoming(graph), *ends), trips, weight, candidate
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


def _incoming(graph: RoadGraph) -> tuple[Any, Any]:
    """Tables [nodes, width] of each node's incoming tails and links; see `Routing`."""
    tail, head, link, nodes = graph.tail, graph.head, graph.links, graph.node_count
    while True:
        order = np.argsort(head, kind="stable")
        tail, head, link = tail[order], head[order], link[order]
        slot = np.arange(len(head)) - np.searchsorted(head, head)
        degree = np.bincount(head)[head]
        if degree.max() <= INCOMING_WIDTH:
            break
        # A crowded node hands full batches of its links to helper nodes, each of which feeds it.
        handed = (degree > INCOMING_WIDTH) & (slot < degree - degree % INCOMING_WIDTH)
        fed = head[handed][::INCOMING_WIDTH]
        head[handed] = nodes + np.arange(handed.sum()) // INCOMING_WIDTH
        tail = np.concatenate([tail, nodes + np.arange(len(fed))])
        head = np.concatenate([head, fed])
        link = np.concatenate([link, np.full(len(fed), graph.link_count)])
        nodes += len(fed)
    tails = np.repeat(np.arange(nodes, dtype=np.uint32)[:, None], INCOMING_WIDTH, axis=1)
    links = np.full(tails.shape, graph.link_count, np.uint32)
    tails[head, slot], links[head, slot] = tail, link
    return tails, links
