"""A problem's trips as one file, in the zones and units of the files that they came from."""

import io
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.problem_file import toml_value
from cndp_jax.formats.problem.source import ReadSource, as_read
from cndp_jax.formats.problem.zones import TripsLayout
from cndp_jax.formats.tables.delimited import as_spreadsheet_text, delimited_text
from cndp_jax.formats.tables.extras import from_extra
from cndp_jax.formats.tables.numerals import unambiguous
from cndp_jax.model.labels import label_order, labels_at
from cndp_jax.model.problem import Problem

OMX_VERSION = b"0.2"


class Matrix(NamedTuple):
    scenario: int
    vehicle: str  # empty without classes
    trips: Counter[tuple[str, str]]


def require_format(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".omx"):
        raise InputError(f"{path}: trips are written as .csv or .omx; give the name one of those")
    if path.suffix.lower() == ".omx":
        from_extra("h5py", "omx", str(path))


def zone_ids(problem: Problem) -> list[str]:
    """By node, the id by which the demand names it."""
    layouts = as_read(problem).trips.values()
    named = {node: zone for each in layouts for node, zone in each.zone_of.items()}
    return [named.get(node, own) for node, own in enumerate(problem.network.node_ids)]


def trips_file(problem: Problem, path: Path) -> bytes:
    matrices = list(_matrices(problem))
    return _omx(problem, matrices) if path.suffix.lower() == ".omx" else _csv(problem, matrices)


def how_to_name(problem: Problem, path: Path) -> str:
    """What the problem file needs in order to read that file."""
    is_omx, names = path.suffix.lower() == ".omx", [each.name for each in problem.classes]
    steps = [f"set every `demand` in the problem file to {toml_value(path.name)}"]
    if isinstance(source := problem.source, ReadSource):
        given = vars(source.settings)
        stale = [f"`{k}`" for k in ("demand_columns", "omx_matrix", "omx_lookup") if given[k]]
        steps += [f"remove {' and '.join(stale)}"] * bool(stale)
        weights = {k: getattr(problem, k) for k in ("toll_weight", "distance_weight")}
        steps += [f"set {k} = {v:.15g}" for k, v in weights.items() if v and given[k] is None]
    if len(problem.scenarios) > 1 or (is_omx and len(names) > 1):
        first = _title(problem, 0, names[0] if is_omx and names else "")
        whose = "scenario" if len(problem.scenarios) > 1 else "class"
        value = {names[0]: first} if whose == "scenario" and is_omx and names else first
        steps.append(
            f"give each {whose} its own `omx_matrix`, as {toml_value(value)} for the first"
        )
    return f"To use the new trips, {'; '.join(steps)}."


def _title(problem: Problem, scenario: int, vehicle: str) -> str:
    parts = "volume", problem.scenarios[scenario].name * (len(problem.scenarios) > 1), vehicle
    return "_".join(filter(None, parts)).replace("/", "-")


def _matrices(problem: Problem) -> Iterator[Matrix]:
    """With the intrazonal trips that reading left out, and without any `demand_scale`."""
    zones = zone_ids(problem)
    layouts = as_read(problem).trips
    for at, demand in enumerate(problem.scenarios):
        for vehicle, name in enumerate([each.name for each in problem.classes] or [""]):
            layout = layouts.get((demand.name, name), TripsLayout({}, {}))
            own = np.flatnonzero(demand.volume * (demand.vehicle == vehicle))
            trips = Counter({(zone, zone): volume for zone, volume in layout.intrazonal.items()})
            ends = (labels_at(zones, end[own]) for end in (demand.origin, demand.destination))
            for *pair, volume in zip(
                *ends, (demand.volume[own] / layout.scale).tolist(), strict=True
            ):
                trips[pair[0], pair[1]] += volume
            yield Matrix(at, name, trips)


def _csv(problem: Problem, matrices: list[Matrix]) -> bytes:
    """A column of volumes for each scenario."""
    header = ["origin", "destination", *["class"] * bool(problem.classes)]
    header += [_title(problem, at, "") for at in range(len(problem.scenarios))]
    rows = []
    for vehicle in dict.fromkeys(each.vehicle for each in matrices):
        own = [each.trips for each in matrices if each.vehicle == vehicle]
        for pair in sorted(set().union(*own), key=lambda pair: [*map(label_order, pair)]):
            labels = map(as_spreadsheet_text, [*pair, *[vehicle] * bool(vehicle)])
            rows.append([*labels, *(unambiguous(repr(trips[pair])) for trips in own)])
    return delimited_text(header, rows, ",", "\r\n").encode(errors="backslashreplace")


def _omx(problem: Problem, matrices: list[Matrix]) -> bytes:
    import h5py

    zones = sorted(
        {zone for each in matrices for pair in each.trips for zone in pair}, key=label_order
    )
    place, content = {zone: at for at, zone in enumerate(zones)}, io.BytesIO()
    are_numbers = all(
        z.isascii() and z.isdigit() and len(z) < 10 and z == str(int(z)) for z in zones
    )
    with h5py.File(content, "w") as file:
        file.attrs["OMX_VERSION"] = np.bytes_(OMX_VERSION)
        file.attrs["SHAPE"] = np.full(2, len(zones), np.int32)
        file["lookup/zone"] = np.array([int(z) if are_numbers else z.encode() for z in zones])
        for scenario, vehicle, trips in matrices:
            values = np.zeros((len(zones), len(zones)))
            for (origin, destination), volume in trips.items():
                values[place[origin], place[destination]] = volume
            # PyTables, on which the format's own library rests, lists only arrays in chunks.
            name = f"data/{_title(problem, scenario, vehicle)}"
            file.create_dataset(name, data=values, compression="gzip", compression_opts=1)
    return content.getvalue()
