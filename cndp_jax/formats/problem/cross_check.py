"""Read every input of a problem, check them against each other, and build the model."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files import tntp
from cndp_jax.formats.files.problem_file import Specification
from cndp_jax.formats.problem.candidates import new_links, open_candidates, read_candidates
from cndp_jax.formats.problem.link_shapes import placed
from cndp_jax.formats.problem.links import LinkLayout, Links, read_links
from cndp_jax.formats.problem.model_folder import ModelFolder, survey
from cndp_jax.formats.problem.network_doubts import doubt_crossed_zones, doubt_doubled_roads
from cndp_jax.formats.problem.nodes import Nodes, read_nodes, through_nodes, with_listed_zones
from cndp_jax.formats.problem.scenarios import DemandReader
from cndp_jax.formats.problem.turns import read_turns
from cndp_jax.formats.settings import Reading, Settings
from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.arrays import Bools
from cndp_jax.model.candidates import no_candidates
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.demand import year_faults
from cndp_jax.model.idle import idle_settings, with_warnings
from cndp_jax.model.network import Network
from cndp_jax.model.problem import NO_TOLL_WEIGHT, NO_VALUE_OF_TIME, Problem
from cndp_jax.model.projects import with_checked_steps
from cndp_jax.model.reachability import routable
from cndp_jax.model.source import Source
from cndp_jax.model.turns import Turns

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


def assemble(specification: Specification, reading: Reading) -> Problem:
    links, nodes, turns, candidates, around = None, Nodes(), None, no_candidates(), ModelFolder()
    listed = None
    if specification.candidates is not None:
        with reading.carrying_on():
            listed = open_candidates(specification.candidates, reading)
    faults_before = len(reading.faults)
    with reading.carrying_on():
        specification, around = survey(specification, reading)
        if specification.links is not None:
            links = read_links(
                specification.links,
                around,
                specification.classes,
                new_links(listed[0]) if listed else set(),
                reading,
            )
    if links:
        unit = _time_unit(specification.appraisal.time_unit, links.layout, reading)
    if links and specification.turns is not None:
        with reading.carrying_on():
            turns = read_turns(
                specification.turns, links, around, specification.classes, unit, reading
            )
    links_are_sound, zones_are_known = len(reading.faults) == faults_before, False
    with reading.carrying_on():
        if specification.nodes is not None:
            nodes = read_nodes(specification.nodes, links, around, reading)
        nodes = with_listed_zones(nodes, links, around, reading) if links else nodes
        zones_are_known = True
    factors = tntp.factors(links.layout.table, reading) if links else {}
    demand = DemandReader(
        specification, links if zones_are_known else None, nodes, factors, reading
    )
    scenarios = demand.scenarios()
    if listed:
        with reading.carrying_on():
            candidates = read_candidates(*listed, links)
    network, classes = None, _classes(specification, links)
    if links and links_are_sound:
        with reading.carrying_on():
            through = through_nodes(links, nodes, demand.trip_ends, around, reading)
            network = _network(links, nodes, through, turns, reading)
            skip = reading.settings.unreachable == "skip"
            scenarios, faults, warnings = routable(
                network, scenarios, classes, links.layout.table.name, skip
            )
            reading.faults += faults and [*faults, *links.closures]
            reading.warnings += warnings
            doubt_doubled_roads(network, links, reading)
            if "FIRST THRU NODE" not in links.layout.table.metadata:
                doubt_crossed_zones(network, scenarios, links.layout.table.name, reading)
    tagged = [factors, *(trips.factors for trips in demand.read.values())]
    toll_weight = _route_weight("toll_weight", "TOLL FACTOR", tagged, reading)
    distance_weight = _route_weight("distance_weight", "DISTANCE FACTOR", tagged, reading)
    weights = [each.route_weights(toll_weight, distance_weight) for each in classes]
    tolled, measured = np.any(weights or [(toll_weight, distance_weight)], axis=0)
    is_priced = any(
        [specification.appraisal.cost_per_distance, *(c.cost_per_distance for c in classes)]
    )
    if links:
        reading.faults += links.doubts["toll"] * int(tolled)
        reading.faults += links.doubts["length"] * int(measured or is_priced)
    if listed and not tolled:
        first = np.arange(len(candidates.link)) == np.append(candidates.is_toll, True).argmax()
        listed[0].refuse(first, lambda _: NO_TOLL_WEIGHT)
    try:
        cost_weight = specification.appraisal.cost_weight(reading.settings.cost_weight)
    except InputError as error:
        reading.faults.append(f"{reading.files.get('problem', 'read_problem')}: {error}")
    where = reading.files.get("problem", "read_problem")
    if not reading.faults:  # a bad year, or appraisal, has been left out
        found = year_faults(specification.scenarios, specification.appraisal)
        found += [NO_VALUE_OF_TIME] * (is_priced and specification.appraisal.worth is None)
        reading.faults += [f"{where}: {fault}" for fault in found]
    reading.stop_on_faults()
    if links is None or network is None:
        raise InputError("the links are missing")
    for setting, weight, values, what in (
        (
            "toll_weight",
            tolled and not candidates.kind and all(c.toll is None for c in classes),
            network.toll,
            "toll",
        ),
        ("distance_weight", measured, network.length, "length"),
    ):
        if weight and not values.any():
            messages = reading.notes if what in links.layout.positions else reading.warnings
            messages.append(f"{setting} has no effect, since no link has a {what}")
    settings = reading.settings
    has_toll_weight = settings.toll_weight is not None or any(
        each.toll_weight is not None for each in classes
    )
    if around.value_of_time and network.toll.any() and not has_toll_weight:
        reading.warnings.append(
            f"{links.layout.table.name}: drivers ignore its tolls, though the folder gives a value "
            f"of time of {around.value_of_time:g} an hour; "
            f"toll_weight = {1 / (around.value_of_time * HOURS[unit]):.6g} applies that to every "
            "class, and toll_weight = 0 confirms that tolls play no part"
        )
    problem = Problem(
        network,
        scenarios,
        candidates,
        cost_exponent=float(settings.cost_exponent),
        cost_weight=cost_weight,
        budget=None if settings.budget is None else float(settings.budget),
        toll_weight=toll_weight,
        distance_weight=distance_weight,
        name=specification.name,
        description=specification.description,
        source=replace(_source(links.layout, network, reading), classes=classes),
        classes=classes,
        appraisal=specification.appraisal,
        elasticity=float(reading.settings.elasticity),
    )
    problem = with_warnings(problem, (f"{where}: {each}" for each in idle_settings(problem)))
    return with_checked_steps(problem, str(reading.files.get("candidates", "candidates")))


def _time_unit(stated: str, layout: LinkLayout, reading: Reading) -> str:
    """A wrong one would put money out by a factor of 60."""
    found = layout.time_unit
    if stated and found and stated != found:
        is_sure = "speed" in layout.positions
        (reading.faults if is_sure else reading.warnings).append(
            f'{layout.table.name}: time_unit is "{stated}", but by their lengths and speeds the '
            f'links\' times are in {found}s; set time_unit = "{found}"'
        )
    return stated or found or "minute"


def _classes(specification: Specification, links: Links | None) -> tuple[VehicleClass, ...]:
    if links is None:
        return ()
    is_open = links.values["alpha"] != np.inf
    return tuple(
        VehicleClass(
            each.name,
            float(each.pce),
            float(each.weight),
            each.toll_weight,
            each.distance_weight,
            each.use,
            np.flatnonzero(is_open & ~allowed),
            each.elasticity,
            each.cost_per_distance,
            toll,
        )
        for each, allowed, toll in zip(
            specification.classes, links.allowed, links.class_tolls, strict=False
        )
    )


def _network(
    links: Links, nodes: Nodes, through: Bools, turns: Turns | None, reading: Reading
) -> Network:
    shapes, coordinates = placed(links.lines, links.tail, links.head, nodes.coordinates)
    if links.lines and any(map(len, links.lines)) and shapes is None:
        reading.warnings.append(
            f"{links.layout.table.name}: the links' geometry is far "
            "from their nodes, as in another "
            "coordinate system, so they are drawn straight"
        )
    crs = reading.settings.crs or nodes.crs or links.crs or None
    return Network(
        node_ids=links.node_ids,
        link_ids=links.link_ids,
        tail=links.tail,
        head=links.head,
        through=through,
        link_names=links.names,
        coordinates=coordinates,
        vdf=links.vdf,
        turns=turns,
        shapes=shapes,
        crs=f"EPSG:{crs}" if crs and crs.isdigit() else crs,
        **links.values,  # type: ignore[arg-type]
    )


def _route_weight(
    setting: str, tag: str, tagged: list[dict[str, float]], reading: Reading
) -> float:
    """The user's setting, else the value that the TNTP files declare, else 0."""
    given = getattr(reading.settings, setting)
    declared = sorted({factors[tag] for factors in tagged if tag in factors})
    shown = " and ".join(f"{value:g}" for value in declared)
    if given is not None:
        if declared and declared != [given]:
            reading.warnings.append(f"{setting} = {given:g} overrides the files' <{tag}> {shown}")
        return float(given)
    if len(declared) > 1:
        reading.faults.append(f"the files give <{tag}> as {shown}; set {setting} to choose")
    elif declared:
        reading.notes.append(f"{setting} is {shown}, from <{tag}>")
    return declared[0] if declared else 0.0


def _unused_settings(layout: LinkLayout, network: Network, reading: Reading) -> list[str]:
    """Those that were given, though what they are about is not there."""
    suffixes = {role.partition(":")[0]: path.suffix.lower() for role, path in reading.files.items()}
    is_about = {
        ("length_unit", "speed_unit"): "speed" in layout.positions or bool(layout.time_unit),
        ("use",): "allowed_uses" in layout.positions,
        ("link_layer",): layout.kind in ("gis", "aequilibrae"),
        ("node_layer", "node_columns"): "nodes" in suffixes or network.coordinates is not None,
        ("turn_columns", "unlisted_turns", "ban_from_penalty"): "turns" in suffixes
        or bool(network.turns),
        ("omx_lookup",): suffixes.get("demand") not in (".csv", ".tntp", ".xlsx", None),
    }
    idle = (name for names, is_there in is_about.items() for name in names if not is_there)
    return [f"the setting {name}" for name in idle if getattr(reading.settings, name) is not None]


def _source(layout: LinkLayout, network: Network, reading: Reading) -> ReadSource:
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
        sheets=dict(reading.sheets),
    )
