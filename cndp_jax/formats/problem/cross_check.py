"""Read every input of a problem, check them against each other, and build the model."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files import gmns, tntp
from cndp_jax.formats.files.any_table import as_path
from cndp_jax.formats.files.problem_file import Scenario, Specification
from cndp_jax.formats.files.trips import Trips
from cndp_jax.formats.problem.candidates import read_candidates
from cndp_jax.formats.problem.demand import read_trips
from cndp_jax.formats.problem.links import LinkLayout, Links, read_links
from cndp_jax.formats.problem.nodes import Nodes, read_nodes, through_nodes
from cndp_jax.formats.problem.zones import NodeTrips, node_trips
from cndp_jax.formats.settings import Reading, Settings
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Demand, Problem, Source, no_candidates
from cndp_jax.model.reachability import routable


@dataclass(frozen=True, eq=False)
class ReadSource(Source):
    """A Source that remembers enough to write the network again after its files have gone."""

    settings: Settings = field(default_factory=Settings, repr=False)
    network: Network | None = field(default=None, repr=False)  # the one that `layout` describes
    layout: LinkLayout | None = field(default=None, repr=False)
    gmns_files: Mapping[str, bytes] = field(default_factory=dict, repr=False)  # by file name


def assemble(specification: Specification, reading: Reading) -> Problem:
    links, nodes, candidates = None, Nodes(), no_candidates()
    faults_before = len(reading.faults)
    with reading.carrying_on():
        specification = _with_gmns_files(specification)
        if specification.links is not None:
            links = read_links(specification.links, reading)
    links_are_sound = len(reading.faults) == faults_before
    zones_are_known = specification.nodes is None
    if specification.nodes is not None:
        with reading.carrying_on():
            nodes = read_nodes(specification.nodes, links, reading)
            zones_are_known = True
    factors = tntp.factors(links.layout.table, reading) if links else {}
    scenarios, trips, trip_ends = _read_scenarios(
        specification, links if zones_are_known else None, nodes, factors, reading
    )
    if specification.candidates is not None:
        with reading.carrying_on():
            candidates = read_candidates(specification.candidates, links, reading)
    network = None
    if links and links_are_sound:
        with reading.carrying_on():
            network = _network(links, nodes, trip_ends, reading)
            skip = reading.settings.unreachable == "skip"
            scenarios, faults, warnings = routable(
                network, scenarios, links.layout.table.name, skip
            )
            reading.faults += faults
            reading.warnings += warnings
    tagged = [factors, *(its_trips.factors for its_trips in trips)]
    toll_weight = _route_weight("toll_weight", "TOLL FACTOR", tagged, reading)
    distance_weight = _route_weight("distance_weight", "DISTANCE FACTOR", tagged, reading)
    reading.stop_on_faults()
    if links is None or network is None:
        raise InputError("the links are missing")
    for setting, weight, values, what in (
        ("toll_weight", toll_weight, network.toll, "toll"),
        ("distance_weight", distance_weight, network.length, "length"),
    ):
        if weight and not values.any():
            messages = reading.notes if what in links.layout.positions else reading.warnings
            messages.append(f"{setting} has no effect, since no link has a {what}")
    settings = reading.settings
    return Problem(
        network,
        scenarios,
        candidates,
        cost_exponent=float(settings.cost_exponent),
        cost_weight=float(settings.cost_weight),
        budget=None if settings.budget is None else float(settings.budget),
        toll_weight=toll_weight,
        distance_weight=distance_weight,
        name=specification.name,
        description=specification.description,
        source=_source(links.layout, network, reading),
    )


def _with_gmns_files(specification: Specification) -> Specification:
    """A GMNS folder, or its link.csv, brings the nodes and demand that lie beside it."""
    path = as_path(specification.links)
    if path is not None and os.path.isdir(path):
        path = gmns.link_file(path)
    if path is None or path.name.lower() != "link.csv":
        return specification
    beside = {
        role: gmns.file_in(path.parent, name)
        for role, name in (("nodes", "node.csv"), ("demand", "demand.csv"))
        if getattr(specification, role) is None
    }
    return replace(specification, links=path, **beside)  # type: ignore[arg-type]


def _read_scenarios(
    specification: Specification,
    links: Links | None,
    nodes: Nodes,
    network_factors: Mapping[str, float],
    reading: Reading,
) -> tuple[tuple[Demand, ...], list[Trips], set[int]]:
    """The scenarios that could be read, the files' trips, and the nodes where trips start or end.

    Without `links`, it only checks.
    """
    scenarios, trip_ends = [], set[int]()
    read: dict[tuple[str, str | None], Trips] = {}
    for scenario in specification.scenarios:
        has_own = scenario.demand is not None
        source = scenario.demand if has_own else specification.demand
        role = f"demand:{scenario.name}" if has_own else "demand"
        matrix = scenario.omx_matrix or reading.settings.omx_matrix
        with reading.carrying_on(), np.errstate(over="ignore"):
            if source is None:
                where = reading.files.get("problem") or reading.files.get("links") or "links"
                raise InputError(f"{where}: no demand goes with it (network.demand is missing)")
            if (role, matrix) not in read:
                faults_before = len(reading.faults)
                read[role, matrix] = read_trips(source, role, matrix, reading)
                if len(reading.faults) == faults_before and not read[role, matrix].volume.any():
                    raise InputError(f"{read[role, matrix].name}: all the volumes are 0")
            trips = read[role, matrix]
            if links is None:
                continue
            found = node_trips(trips, links, nodes, reading)
            trip_ends.update(found.ends)
            scale = reading.settings.demand_scale * scenario.demand_scale
            multiplier = {**network_factors, **trips.factors}.get("DEMAND MULTIPLIER", 1.0)
            if multiplier != 1:
                reading.warnings.append(
                    f"{trips.name}: <DEMAND MULTIPLIER> multiplies all trips by {multiplier:g}"
                    + (f", on top of demand_scale {scale:g}" if scale != 1 else "")
                )
            if len(found.volume) or not reading.faults:
                scenarios.append(_demand(trips.name, scenario, found, scale * multiplier))
    return tuple(scenarios), list(read.values()), trip_ends


def _demand(name: str, scenario: Scenario, trips: NodeTrips, scale: float) -> Demand:
    try:
        return Demand(
            trips.origin,
            trips.destination,
            scale * trips.volume,
            scenario.name,
            float(scenario.weight),
            scale * trips.unlinked,
        )
    except InputError as error:
        raise InputError(*(f"{name}: {fault}" for fault in error.faults)) from None


def _network(links: Links, nodes: Nodes, trip_ends: set[int], reading: Reading) -> Network:
    return Network(
        node_ids=links.node_ids,
        link_ids=links.link_ids,
        tail=links.tail,
        head=links.head,
        through=through_nodes(links, nodes, trip_ends, reading),
        link_names=links.names,
        coordinates=nodes.coordinates,
        **links.values,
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


def _source(layout: LinkLayout, network: Network, reading: Reading) -> ReadSource:
    folder = reading.files.get("links", Path()).parent
    gmns_files = {
        name: reading.contents[role]
        for role, name in (
            ("nodes", "node.csv"),
            ("config", "config.csv"),
            ("demand", "demand.csv"),
        )
        if layout.kind == "gmns"
        and role in reading.files
        and reading.files[role] == gmns.file_in(folder, name)
    }
    return ReadSource(
        link_format=layout.kind,
        files=dict(reading.files),
        hashes=reading.hashes(),
        notes=tuple(dict.fromkeys(reading.notes)),
        warnings=tuple(dict.fromkeys(reading.warnings)),
        settings=reading.settings,
        network=network,
        layout=layout,
        gmns_files=gmns_files,
    )
