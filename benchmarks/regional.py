"""Chicago Regional, whose trips are not in the public collection, with a seeded gravity matrix."""

from pathlib import Path

import h5py
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import cndp_jax

# As published for the real trips:
ZONES, PAIRS, TRIPS = 1790, 2_297_945, 1_360_428
WEIGHTS = {"toll_weight": 0.1, "distance_weight": 0.25}
DECAY = 0.125  # a minute of free-flow cost


def write_trips(links: Path, path: Path, part: float = 1.0) -> None:
    """A seeded `part` of the pairs carries all the trips, so congestion stays about the same."""
    bare = cndp_jax.read_problem(
        links, {"origin": [1], "destination": [2], "volume": [1]}, **WEIGHTS
    )
    network, random = bare.network, np.random.default_rng(0)
    arcs = network.alpha + bare.fixed_cost + 1e-9, (network.tail, network.head)
    cost = dijkstra(csr_array(arcs), indices=np.arange(ZONES))[:, :ZONES]
    production, attraction = random.lognormal(0, 0.7, (2, ZONES))
    trips = np.outer(production, attraction) * np.exp(-DECAY * cost)
    np.fill_diagonal(trips, 0)
    trips /= trips.sum(axis=1, keepdims=True) / production[:, None]
    largest = np.argsort(-trips, axis=None, kind="stable")[:PAIRS]
    origin, destination = np.divmod(largest[random.random(PAIRS) < part], ZONES)
    volume = trips[origin, destination] * (TRIPS / trips[origin, destination].sum())
    matrix = np.zeros((ZONES, ZONES))
    matrix[origin, destination] = volume
    with h5py.File(path, "w") as omx:
        omx["data/trips"], omx["lookup/zone"] = matrix, np.arange(1, ZONES + 1)
