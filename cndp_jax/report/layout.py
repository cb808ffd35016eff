"""Where to draw the nodes: at their coordinates, or else by stress on graph distances.

The layout is pivot MDS (Brandes and Pich, 2006) refined by the sparse stress model (Ortmann,
Klimenta and Brandes, 2016). It is deterministic, and its cost is linear in the nodes.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from cndp_jax.formats.results.geography import is_geographic, link_lines, metres_a_unit
from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.network import Network

NODE_PIVOT_PAIRS = 200_000  # bounds the work of a step; a small graph gets every node as a pivot
FEWEST_PIVOTS = 40
STRESS_STEPS = 150


@dataclass(frozen=True, eq=False)
class Layout:
    position: Floats  # [nodes, 2], on one scale in both directions; NaN for nodes with no link
    note: str  # what a reader of the map must know about it
    shapes: list[Floats] | None = None  # by link, where they are not all straight
    metres: float | None = None  # in a unit of position, if that is known


@lru_cache(maxsize=1)  # every map of a report draws the same network
def lay_out(network: Network) -> Layout:
    linked, ends = np.unique([network.tail, network.head], return_inverse=True)
    tail, head = ends.reshape(2, -1)
    position = np.full((network.node_count, 2), np.nan)
    if network.coordinates is not None:
        given = np.array(network.coordinates[linked], dtype=float)
        is_known = np.isfinite(given).all(axis=1)
        if is_known.mean() > 0.5 and np.ptp(given[is_known], axis=0).any():
            latitude = given[is_known, 1].mean() if is_geographic(network) else 0
            stretch = np.array([np.cos(np.radians(latitude)), 1])
            position[linked] = _fill_from_neighbours(given, tail, head)
            lines = link_lines(network, position) if network.shapes else []
            shapes = [line * stretch for line in lines] or None
            note = f"Positions are estimated for {counted(int((~is_known).sum()), 'node')}."
            return Layout(
                position * stretch, "" if is_known.all() else note, shapes, metres_a_unit(network)
            )
    position[linked] = _stress_layout(_graph(tail, head, network.length))
    return Layout(position, "Schematic: laid out from the links, not from coordinates.")


def _fill_from_neighbours(position: Floats, tail: Ints, head: Ints) -> Floats:
    node, neighbour = np.r_[tail, head], np.r_[head, tail]
    while True:
        is_known = np.isfinite(position.sum(axis=1))
        frontier = ~is_known[node] & is_known[neighbour]
        if not frontier.any():
            return np.where(is_known[:, None], position, position[is_known].mean(axis=0))
        sums = np.zeros_like(position)
        np.add.at(sums, node[frontier], position[neighbour[frontier]])
        counts = np.bincount(node[frontier], minlength=len(position))
        position[counts > 0] = sums[counts > 0] / counts[counts > 0, None]


def _graph(tail: Ints, head: Ints, length: Floats) -> csr_array:
    """The undirected graph. Extreme lengths are tamed: short links must stay visible."""
    typical = np.median(length[length > 0]) if length.any() else 1.0
    drawn = np.clip(np.where(length > 0, length / typical, 2.0), 0.5, 5)
    pairs, first = np.unique(np.sort([tail, head], axis=0), axis=1, return_index=True)
    size = pairs.max() + 1
    ends = tuple(pairs.astype(np.int32))  # SciPy 1.14 searches no wider indices
    one_way = csr_array((drawn[first], ends), shape=(size, size))
    return one_way + one_way.T


def _stress_layout(graph: csr_array) -> Floats:
    pivots, distance = _pivot_distances(graph)
    weight = _pivot_weights(distance)
    edges = graph.tocoo()
    edge_weight = csr_array((edges.data**-2, (edges.row, edges.col)), shape=graph.shape)
    total_weight = weight.sum(axis=0) + edge_weight.sum(axis=1)
    point = _pivot_mds(distance)  # complex numbers, x + iy
    pull = weight * distance
    for _ in range(STRESS_STEPS):
        # Each term votes for the place, in the present direction, at its ideal distance.
        votes = point[pivots] @ weight + edge_weight @ point
        votes += (pull * _direction(point - point[pivots, None])).sum(axis=0)
        np.add.at(votes, edges.row, _direction(point[edges.row] - point[edges.col]) / edges.data)
        point += 0.9 * (votes / total_weight - point)  # a full step can oscillate
    if point[0].real > point.real.mean():  # the first node on the left, as people draw it
        point = -point.conj()
    return np.stack([point.real, point.imag], axis=1)


def _direction(offset: np.ndarray) -> np.ndarray:
    return offset * (1 / np.maximum(np.abs(offset), 1e-12))


def _pivot_distances(graph: csr_array) -> tuple[Ints, Floats]:
    """Pivots as far from each other as can be, and distances [pivots, nodes]."""
    size = graph.shape[0]
    pivots, rows, nearest = [], [], np.full(size, np.inf)
    for _ in range(min(size, max(FEWEST_PIVOTS, NODE_PIVOT_PAIRS // size))):
        pivots.append(np.argmax(nearest))
        rows.append(dijkstra(graph, indices=pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])
    distance = np.array(rows)
    is_joined = np.isfinite(distance)
    return np.array(pivots), np.where(is_joined, distance, distance[is_joined].max() + 1)


def _pivot_weights(distance: Floats) -> Floats:
    """A pivot stands for those of its own nodes that are within half the distance."""
    owner = distance.argmin(axis=0)
    represented = [
        np.searchsorted(np.sort(row[owner == pivot]), row / 2, side="right")
        for pivot, row in enumerate(distance)
    ]
    return np.array(represented) / np.where(distance > 0, distance, np.inf) ** 2


def _pivot_mds(distance: Floats) -> np.ndarray:
    centred = distance**2 - (distance**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    strength, axes = np.linalg.eigh(centred @ centred.T)
    x, y = (centred.T @ axes[:, [-1, -2]] / np.maximum(strength[[-1, -2]], 1e-12) ** 0.25).T
    point = (x + 1j * y) * distance.max() / max(np.ptp(x), 1e-12)
    # Nodes with the same distances to every pivot would otherwise never part.
    return point + 0.05 * np.exp(1j * np.arange(len(point)))
