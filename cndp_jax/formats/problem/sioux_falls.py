"""The classic Sioux Falls design problem, derived from the public network's files."""

from dataclasses import replace
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.problem_file import Scenario, Specification
from cndp_jax.formats.problem import collection
from cndp_jax.formats.problem.assemble import assemble
from cndp_jax.formats.problem.source import ReadSource
from cndp_jax.formats.settings import Reading, Settings
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.model.problem import Problem

NAME = "sioux-falls"
DESCRIPTION = (
    "Sioux Falls, 76 links, 10 candidates at quadratic cost (Suwansirikul, Friesz and Tobin "
    "1987); fetched on first use"
)
_CANDIDATES = {
    "link": [16, 17, 19, 20, 25, 26, 29, 39, 48, 74],
    "cost": [26, 40, 26, 40, 25, 25, 48, 34, 48, 34],
    "upper": [25] * 10,
}
# Where the design literature's network differs from the public one: (time, capacity) by links.
_CHANGED_LINKS = {(29, 48): (0.05, 5.1335), (45, 57): (0.04, 15.6508), (46, 67): (0.04, 10.315)}
_CHANGED_PAIR, _CHANGED_VOLUME = ("16", "9"), 1.64
_BPR_B = 0.15


def load_sioux_falls(own_files: dict[str, Any], changes: dict[str, Any]) -> Problem:
    files = collection.fetch("SiouxFalls")
    specification = Specification(
        files.links, files.demand, _CANDIDATES, files.nodes, name=NAME, description=DESCRIPTION
    )
    if fixed := sorted(own_files.keys() & {"links", "demand"}):
        raise InputError(f"{NAME} is derived from the public {fixed[0]}, which cannot be replaced")
    scale = changes.get("demand_scale", 1)
    usual: dict[str, Any] = {"cost_exponent": 2, "cost_weight": 0.001}
    settings = Settings(**usual | changes | {"demand_scale": 0.0011 * scale})
    public = assemble(replace(specification, **own_files), Reading(settings))

    # The design literature gives capacities to four decimals.
    time, capacity = public.network.alpha / 100, np.round(public.network.capacity / 1000, 4)
    for links, (its_time, its_capacity) in _CHANGED_LINKS.items():
        time[np.array(links) - 1], capacity[np.array(links) - 1] = its_time, its_capacity
    network = replace(public.network, alpha=time, beta=_BPR_B * time, capacity=capacity)

    origin, destination = map(network.node_ids.index, _CHANGED_PAIR)
    scenarios = []
    for entry, demand in zip(
        own_files.get("scenarios", [Scenario()]), public.scenarios, strict=True
    ):
        is_changed = (demand.origin == origin) & (demand.destination == destination)
        volume = entry.demand_scale * scale * _CHANGED_VOLUME
        scenarios.append(replace(demand, volume=np.where(is_changed, volume, demand.volume)))

    source = public.source
    assert isinstance(source, ReadSource) and source.layout is not None
    layout = source.layout
    cells = list(layout.table.cells)
    for role, values in (("free_flow_time", time), ("capacity", capacity)):
        cells[layout.positions[role]] = [format_number(value) for value in values]
    derivation = (
        "derived from the public files: times / 100, capacities / 1000, demand x 0.0011, "
        "and the design literature's values on six links and one pair"
    )
    source = replace(
        source,
        notes=(*source.notes, derivation),
        network=network,
        layout=replace(layout, table=replace(layout.table, cells=cells)),
    )
    return replace(public, network=network, scenarios=tuple(scenarios), source=source)
