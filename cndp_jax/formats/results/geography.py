"""Whether coordinates are longitude and latitude, and the results for a GIS."""

import json
import tempfile
import warnings
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from cndp_jax.formats.results.json_values import to_json
from cndp_jax.formats.units import METRES
from cndp_jax.model.arrays import Floats
from cndp_jax.model.network import Network
from cndp_jax.results.link_measures import link_columns
from cndp_jax.results.solution import Solution

DEGREES = "EPSG:4326", "OGC:CRS84"
IN_METRES = (  # EPSG codes: UTM on WGS 84, ETRS89 and NAD83; MGA; and some national grids
    *(range(32601, 32761), range(25828, 25839), range(26901, 26924), range(28348, 28359)),
    (27700, 2154, 2056, 28992, 3035, 2193, 31370, 2180, 3006, 3067),
)
METRES_PER_DEGREE = 111_195
METRES_PER_LENGTH_UNIT = np.unique(list(METRES.values()))
SHORTEST_DETOUR, LONGEST_DETOUR = 0.7, 3  # the median of stated length over straight distance
LONGEST_MEDIAN_LINK = 3000  # metres, where no lengths are stated


def is_geographic(network: Network) -> bool:
    """True if the coordinates, read as degrees, give the links believable lengths.

    Being within 180 and 90 proves little: Berlin's are miles from a corner of the city.
    """
    if network.coordinates is None:
        return False
    known = network.coordinates[np.isfinite(network.coordinates).all(axis=1)]
    if (np.abs(known) > (180, 90)).any():
        return False
    if network.crs in DEGREES or (known % 1 == 0).all():
        return network.crs in DEGREES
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


def metres_a_unit(network: Network) -> float | None:
    """Of the coordinates, northwards; for degrees, or a well-known system in metres."""
    if is_geographic(network):
        return METRES_PER_DEGREE
    code = (network.crs or "").removeprefix("EPSG:")
    return 1.0 if code.isdigit() and any(int(code) in codes for codes in IN_METRES) else None


def link_lines(network: Network, position: Floats) -> list[Floats]:
    """Each link's own shape, or else the straight line between its nodes."""
    straight = position[np.stack([network.tail, network.head], axis=1)]
    shapes = network.shapes.lines() if network.shapes else straight
    return [own if len(own) else ends for own, ends in zip(shapes, straight, strict=True)]


def network_geojson(solution: Solution) -> bytes:
    """A line a link, with the columns of links.csv; no geometry if an end is unknown."""
    network = solution.problem.network
    assert network.coordinates is not None
    columns = to_json(link_columns(solution))
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "LineString", "coordinates": line.tolist()}
            if np.isfinite(line).all()
            else None,
            "properties": dict(zip(columns, row, strict=True)),
        }
        for line, *row in zip(
            link_lines(network, network.coordinates), *columns.values(), strict=True
        )
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, allow_nan=False).encode()


def network_geopackage(solution: Solution) -> bytes | None:
    """The same in the network's own coordinate system. None without coordinates or the extra."""
    network = solution.problem.network
    if network.coordinates is None or not (find_spec("pyogrio") and find_spec("shapely")):
        return None
    import pyogrio.raw
    import shapely

    lines = link_lines(network, network.coordinates)
    shapes = [shapely.LineString(line) if np.isfinite(line).all() else None for line in lines]
    columns = link_columns(solution)
    fields = [
        values if isinstance(values, np.ndarray) else np.array(values, object)
        for values in columns.values()
    ]
    fields = [
        np.where(np.isinf(each), np.nan, each) if each.dtype == float else each for each in fields
    ]
    arguments = shapely.to_wkb(shapes), fields, list(columns)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "network.gpkg")
        # An older QGIS warns of version 1.4.
        options = {
            "layer": "links",
            "geometry_type": "LineString",
            "dataset_options": {"VERSION": "1.2"},
        }
        try:
            crs = network.crs or (DEGREES[0] if is_geographic(network) else None)
            pyogrio.raw.write(path, *arguments, crs=crs, **options)
        except pyogrio.errors.CRSError:  # GMNS allows any text there
            path.unlink(missing_ok=True)
            pyogrio.raw.write(path, *arguments, **options)
        return path.read_bytes()
