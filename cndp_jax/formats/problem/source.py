"""What a problem remembers of its files: what was read or left unused, and how to write them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from cndp_jax.formats.problem.links import LinkLayout
from cndp_jax.formats.problem.zones import TripsLayout
from cndp_jax.formats.settings import Reading, Settings
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.model.source import Source

GMNS_FILES = (
    *("node.csv", "config.csv", "demand.csv", "movement.csv", "zone.csv"),
    *("use_group.csv", "geometry.csv", "settings.csv"),
)


@dataclass(frozen=True, eq=False)
class ReadSource(Source):
    """A Source that remembers enough to write the network again after its files have gone."""

    settings: Settings = field(default_factory=Settings, repr=False)
    network: Network | None = field(default=None, repr=False)  # the one that `layout` describes
    layout: LinkLayout | None = field(default=None, repr=False)
    gmns_files: Mapping[str, bytes] = field(default_factory=dict, repr=False)  # by file name
    classes: tuple[VehicleClass, ...] = field(default=(), repr=False)  # as the table bans them
    sheets: Mapping[str, str] = field(default_factory=dict, repr=False)  # by role
    trips: Mapping[tuple[str, str], TripsLayout] = field(default_factory=dict, repr=False)
    count_faults: tuple[str, ...] = field(default=(), repr=False)  # of the link table


def as_read(problem: Problem) -> ReadSource:
    """Its source; or an empty one, if it was not read from tables."""
    return problem.source if isinstance(problem.source, ReadSource) else ReadSource()


def _unused_settings(layout: LinkLayout, network: Network, reading: Reading) -> list[str]:
    """Those that were given, though what they are about is not there."""
    suffixes = {role.partition(":")[0]: path.suffix.lower() for role, path in reading.files.items()}
    is_about = {
        ("length_unit", "speed_unit"): "speed" in layout.positions or bool(layout.time_unit),
        ("use",): "allowed_uses" in layout.positions,
        ("link_layer",): layout.kind in ("gis", "aequilibrae"),
        ("node_layer", "node_columns"): "nodes" in suffixes or network.coordinates is not None,
        ("turn_columns", "unlisted_turns", "ban_from_penalty", "turn_codes", "turn_set"): "turns"
        in suffixes
        or bool(network.turns),
        ("two_way_counts",): network.count is not None,
        ("omx_lookup",): suffixes.get("demand") not in (".csv", ".tntp", ".xlsx", None),
    }
    idle = (name for names, is_there in is_about.items() for name in names if not is_there)
    return [f"the setting {name}" for name in idle if getattr(reading.settings, name) is not None]


def source_of(
    layout: LinkLayout, network: Network, classes: tuple[VehicleClass, ...], reading: Reading
) -> ReadSource:
    folder = reading.files.get("links", Path()).parent
    gmns_files = {
        path.name.lower(): reading.contents[role]
        for role, path in reading.files.items()
        if layout.kind == "gmns" and path.parent == folder and path.name.lower() in GMNS_FILES
    }
    return ReadSource(
        link_format=layout.kind,
        files=dict(reading.files),
        hashes=reading.hashes(),
        notes=tuple(dict.fromkeys(reading.notes)),
        warnings=tuple(dict.fromkeys(reading.warnings)),
        unused=(*dict.fromkeys(reading.unused), *_unused_settings(layout, network, reading)),
        settings=reading.settings,
        network=network,
        layout=layout,
        gmns_files=gmns_files,
        classes=classes,
        sheets=dict(reading.sheets),
    )
