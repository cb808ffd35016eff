"""Whether coordinates are longitude and latitude, and the network as GeoJSON if they are."""

import json

import numpy as np

from cndp_jax.formats.results.json_values import to_json
from cndp_jax.formats.results.link_measures import link_columns
from cndp_jax.model.network import Network
from cndp_jax.model.results import Solution

METRES_PER_DEGREE = 111_195
METRES_PER_LENGTH_UNIT = np.array([1, 0.3048, 1000, 1609.344])  # metre, foot, kilometre, mile
SHORTEST_DETOUR, LONGEST_DETOUR = 0.7, 3  # the median of stated length over straight distance
LONGEST_MEDIAN_LINK = 3000  # metres, where no lengths are stated


def is_geographic(network: Network) -> bool:
    """True if the coordinates, read as degrees, give the links believable lengths.

    Being within 180 and 90 proves little: Berlin's are miles from a corner of the city.
    """
    if network.coordinates is None:
        return False
    known = network.coordinates[np.isfinite(network.coordinates).all(axis=1)]
    if (np.abs(known) > (180, 90)).any() or (known % 1 == 0).all():
        return False
    tail, head = network.coordinates[network.tail], network.coordinates[network.head]
    east, north = (head - tail).T
    metres = METRES_PER_DEGREE * np.hypot(east * np.cos(np.radians(tail[:, 1])), north)
    spans = metres > 0
    measured = spans & (network.length > 0)
    if measured.any():
        detour = METRES_PER_LENGTH_UNIT * np.median(network.length[measured] / metres[measured])
        return bool(((detour >= SHORTEST_DETOUR) & (detour <= LONGEST_DETOUR)).any())
    is_far_from_origin = np.abs(known).max() > 2  # a drawing in the unit square is not at sea
    return bool(
        spans.any() and is_far_from_origin and np.median(metres[spans]) <= LONGEST_MEDIAN_LINK
    )


def network_geojson(solution: Solution) -> bytes:
    """One straight line a link, with the columns of links.csv; no geometry if an end is unknown."""
    network = solution.problem.network
    assert network.coordinates is not None
    lines = network.coordinates[np.stack([network.tail, network.head], axis=1)]
    columns = to_json(link_columns(solution))
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "LineString", "coordinates": line.tolist()}
            if np.isfinite(line).all()
            else None,
            "properties": dict(zip(columns, row, strict=True)),
        }
        for line, *row in zip(lines, *columns.values(), strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, allow_nan=False).encode()
