"""Read every input of a problem, check them against each other, and build the model."""

from dataclasses import dataclass, field, replace

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files import tntp
from cndp_jax.formats.files.problem_file import Specification
from cndp_jax.formats.problem.candidates import new_links, open_candidates, read_candidates
from cndp_jax.formats.problem.link_changes import LinkChangeReader
from cndp_jax.formats.problem.link_shapes import placed
from cndp_jax.formats.problem.links import LinkLayout, Links, read_links
from cndp_jax.formats.problem.model_folder import ModelFolder, survey
from cndp_jax.formats.problem.network_doubts import doubt_crossed_zones, doubt_doubled_roads
from cndp_jax.formats.problem.nodes import Nodes, read_nodes, through_nodes, with_listed_zones
from cndp_jax.formats.problem.route_costs import (
    RouteWeights,
    doubt_ignored_tolls,
    note_idle_weights,
)
from cndp_jax.formats.problem.scenarios import DemandReader
from cndp_jax.formats.problem.source import source_of
from cndp_jax.formats.problem.turns import read_turns
from cndp_jax.formats.settings import Reading
from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.arrays import Bools
from cndp_jax.model.candidates import no_candidates
from cndp_jax.model.changes import with_draws
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.demand import Demand, year_faults
from cndp_jax.model.given import NO_TOLL_WEIGHT, NO_VALUE_OF_TIME
from cndp_jax.model.idle import idle_settings, with_warnings
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.model.reachability import routable
from cndp_jax.model.rules import missed_years, require_consistent_rules, with_checked_steps
from cndp_jax.model.stages import Stage, stage_faults
from cndp_jax.model.turns import Turns


@dataclass
class _Roads:
    """What could be read of them. The faults of the rest are in the reading."""

    specification: Specification  # with the files that their folder adds
    around: ModelFolder = field(default_factory=ModelFolder)
    links: Links | None = None
    turns: Turns | None = None
    time_unit: str = ""
    are_links_sound: bool = False


def assemble(specification: Specification, reading: Reading) -> Problem:
    """Each step goes on past the faults of the others, so that one message lists them all."""
    listed = None
    if specification.candidates is not None:
        with reading.carrying_on():
            listed = open_candidates(specification.candidates, reading)
    roads = _read_roads(specification, new_links(listed[0]) if listed else set(), reading)
    specification, links = roads.specification, roads.links
    nodes, zones_are_known = _read_zones(roads, reading)
    factors = tntp.factors(links.layout.table, reading) if links else {}
    demand = DemandReader(
        specification, links if zones_are_known else None, nodes, factors, reading
    )
    scenarios, candidates, rules = demand.scenarios(), no_candidates(), tuple[Rule, ...]()
    if listed:
        with reading.carrying_on():
            candidates, rules = read_candidates(*listed, links, specification)
    network, classes = None, _classes(specification, links)
    if links and roads.are_links_sound:
        with reading.carrying_on():
            through = through_nodes(links, nodes, demand.trip_ends, roads.around, reading)
            network = _network(links, nodes, through, roads, reading)
            changes = LinkChangeReader(specification.scenarios, network, reading)
            scenarios = tuple(map(changes.changed, scenarios))
            scenarios = _checked_routes(network, links, scenarios, classes, reading)

    tagged = [factors, *(trips.factors for trips in demand.read.values())]
    weights, money = RouteWeights.of(tagged, classes, reading), specification.appraisal
    is_priced = any([money.cost_per_distance, *(each.cost_per_distance for each in classes)])
    if links:
        reading.faults += links.doubts["toll"] * weights.minds_tolls
        reading.faults += links.doubts["length"] * (weights.minds_distance or is_priced)
    if listed and not weights.minds_tolls:
        first = np.arange(len(candidates.link)) == np.append(candidates.is_toll, True).argmax()
        listed[0].refuse(first, NO_TOLL_WEIGHT)
    where = reading.files.get("problem", "read_problem")
    reading.faults += [
        f"{where}: {fault}" for fault in _money_faults(specification, is_priced, reading)
    ]
    stages = _stages(specification, reading)
    reading.stop_on_faults()
    if links is None or network is None:
        raise InputError("the links are missing")

    has_tolls = network.toll.any() or candidates.kind or any(c.toll is not None for c in classes)
    note_idle_weights(weights, links.layout, bool(has_tolls), bool(network.length.any()), reading)
    if (value_of_time := roads.around.value_of_time) and network.toll.any():
        name = links.layout.table.name
        doubt_ignored_tolls(name, value_of_time, roads.time_unit, classes, reading)
    settings, source = reading.settings, source_of(links.layout, network, classes, reading)
    caps = [settings.budget]
    if stages:
        money = replace(money, opening_year=stages[0].year)
    if len(stages) == 1:  # it is then a problem like any other
        caps, stages = [*caps, stages[0].budget], (Stage(stages[0].year),)
    problem = Problem(
        network,
        scenarios,
        candidates,
        cost_exponent=float(settings.cost_exponent),
        cost_weight=money.cost_weight(settings.cost_weight),
        budget=min((float(cap) for cap in caps if cap is not None), default=None),
        toll_weight=weights.toll,
        distance_weight=weights.distance,
        name=specification.name,
        description=specification.description,
        source=replace(source, trips=demand.layouts, count_faults=tuple(links.doubts["count"])),
        classes=classes,
        appraisal=money,
        elasticity=float(settings.elasticity),
        stages=stages,
        carry_over=settings.carry_over,
        rules=rules,
    )
    try:
        if settings.worst_share != 1:
            problem = replace(problem, worst_share=float(settings.worst_share))
        problem = with_draws(problem, specification.uncertainty)
    except InputError as error:
        raise InputError(*(f"{where}: {fault}" for fault in error.faults)) from None
    problem = with_warnings(problem, (f"{where}: {each}" for each in idle_settings(problem)))
    problem = with_checked_steps(problem, str(reading.files.get("candidates", "candidates")))
    problem = with_warnings(problem, missed_years(problem))
    require_consistent_rules(problem)
    return problem


def _stages(specification: Specification, reading: Reading) -> tuple[Stage, ...]:
    entries, had_faults = specification.stages, bool(reading.faults)
    if undated := [f"{each.place}: a stage needs a year" for each in entries if each.year is None]:
        reading.faults += undated
        return ()
    stages = tuple(
        Stage(int(each.year or 0), None if each.budget is None else float(each.budget))
        for each in entries
    )
    if not had_faults:  # or a stage or the appraisal may have been left out
        faults = stage_faults(stages, specification.appraisal)
        reading.faults += [f"{entries[at].place}: {cause}" for at, cause in faults.items()]
    if reading.settings.carry_over and len(stages) < 2:
        where = reading.files.get("problem", "read_problem")
        reading.warnings.append(f"{where}: carry_over changes nothing without several [[stages]]")
    return stages


def _read_roads(
    specification: Specification, new: set[tuple[str, ...]], reading: Reading
) -> _Roads:
    roads, faults_before = _Roads(specification), len(reading.faults)
    with reading.carrying_on():
        specification, roads.around = survey(specification, reading)
        roads.specification = specification
        if specification.links is not None:
            roads.links = read_links(
                specification.links, roads.around, specification.classes, new, reading
            )
    if links := roads.links:
        unit = roads.time_unit = _time_unit(
            specification.appraisal.time_unit, links.layout, reading
        )
        if specification.turns is not None:
            with reading.carrying_on():
                roads.turns = read_turns(
                    specification.turns, links, roads.around, specification.classes, unit, reading
                )
    roads.are_links_sound = len(reading.faults) == faults_before
    return roads


def _read_zones(roads: _Roads, reading: Reading) -> tuple[Nodes, bool]:
    """With whether they could all be read."""
    nodes, links = Nodes(), roads.links
    with reading.carrying_on():
        if roads.specification.nodes is not None:
            nodes = read_nodes(roads.specification.nodes, links, roads.around, reading)
        return with_listed_zones(nodes, links, roads.around, reading) if links else nodes, True
    return nodes, False


def _checked_routes(
    network: Network,
    links: Links,
    scenarios: tuple[Demand, ...],
    classes: tuple[VehicleClass, ...],
    reading: Reading,
) -> tuple[Demand, ...]:
    """The trips that have a route, once the built network has been checked."""
    table, skip = links.layout.table, reading.settings.unreachable == "skip"
    scenarios, faults, warnings = routable(network, scenarios, classes, table.name, skip)
    reading.faults += faults and [*faults, *links.closures]
    reading.warnings += warnings
    doubt_doubled_roads(network, links, reading)
    if "FIRST THRU NODE" not in table.metadata:
        doubt_crossed_zones(network, scenarios, table.name, reading)
    return scenarios


def _money_faults(specification: Specification, is_priced: bool, reading: Reading) -> list[str]:
    money = specification.appraisal
    try:
        money.cost_weight(reading.settings.cost_weight)
    except InputError as error:
        return [str(error)]
    if reading.faults:  # a bad year, or appraisal, may have been left out
        return []
    lacks_value = is_priced and money.worth is None
    return year_faults(specification.scenarios, money) + [NO_VALUE_OF_TIME] * lacks_value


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
    links: Links, nodes: Nodes, through: Bools, roads: _Roads, reading: Reading
) -> Network:
    shapes, coordinates = placed(links.lines, links.tail, links.head, nodes.coordinates)
    if links.lines and any(map(len, links.lines)) and shapes is None:
        reading.warnings.append(
            f"{links.layout.table.name}: the links' geometry is far "
            "from their nodes, as in another "
            "coordinate system, so they are drawn straight"
        )
    crs = reading.settings.crs or nodes.crs or links.crs or None
    run, scale = roads.around.run, reading.settings.capacity_scale
    network = Network(
        node_ids=links.node_ids,
        link_ids=links.link_ids,
        tail=links.tail,
        head=links.head,
        through=through,
        link_names=links.names,
        coordinates=coordinates,
        vdf=links.vdf,
        turns=roads.turns,
        period_hours=run.hours if run and run.hours > 0 else max(float(scale or 1), 1.0),
        shapes=shapes,
        crs=f"EPSG:{crs}" if crs and crs.isdigit() else crs,
        **links.values,  # type: ignore[arg-type]
    )
    if not reading.settings.two_way_counts or network.count is None:
        return network
    return replace(network, count=network.count_by_road, two_way_counts=True)
