"""A problem file for the expanded network, with the trips, nodes and turns as they were solved."""

from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.formats.files import tntp
from cndp_jax.formats.files.problem_file import FORMAT_VERSION, toml_value
from cndp_jax.formats.problem.links import LinkLayout
from cndp_jax.formats.problem.sides import FLIPPED
from cndp_jax.formats.settings import Reading, Settings
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.writing.expanded import (
    STEM,
    class_toll_titles,
    own_format,
    write_columns,
    write_nodes,
    written_uses,
)
from cndp_jax.model.arrays import Floats
from cndp_jax.model.labels import labels_at
from cndp_jax.model.link_changes import FIGURES
from cndp_jax.model.problem import Problem

# The settings that say how the link table is read, and so hold for its expanded copy.
LINK_SETTINGS = (
    *("link_columns", "capacity_per_lane", "length_unit", "speed_unit", "encoding", "decimal"),
    *("capacity_scale", "vdf", "use", "first_thru_node", "connectors"),
)


def write_expanded_problem(
    problem: Problem, links: Path, folder: Path, expansion: Floats | float = 0.0
) -> Path:
    """`links` is the file that `write_expanded_network` wrote in `folder`, for that `expansion`."""
    network, source = problem.network, own_format(problem)
    keys: dict[str, Any] = {
        "links": links.relative_to(folder).as_posix(),
        "nodes": write_nodes(network, folder).name,
        "demand_ids": "nodes",
        "toll_weight": problem.toll_weight,
        "distance_weight": problem.distance_weight,
        "crs": network.crs,
    }
    uses, multiplier = written_uses(problem), 1.0
    if source and source.layout:
        given, usual, header = vars(source.settings), vars(Settings()), source.layout.table.header
        keys |= {key: given[key] for key in LINK_SETTINGS if given[key] != usual[key]}
        keys["link_columns"] = _still_there(given["link_columns"], source.layout)
        keys["ignore"] = [
            # They were counted before the works.
            *(
                header[at]
                for role, at in source.layout.positions.items()
                if role.startswith("count") and at < len(header)
            ),
            *source.settings.ignored,
            *{"movement.csv"} & set(source.gmns_files),
        ] or None
        uses = [each.use or each.name for each in problem.classes]
        multiplier = tntp.factors(source.layout.table, Reading()).get("DEMAND MULTIPLIER") or 1.0
    if network.through.all():
        keys["no_through"] = "none"
    if turns := network.turns:
        ids = np.array(network.link_ids, object)
        columns = {"from_link": ids[turns.from_link], "to_link": ids[turns.to_link]}
        columns["node"] = np.array(network.node_ids, object)[network.head[turns.from_link]]
        columns = {name: np.tile(own, len(turns.by_class)) for name, own in columns.items()}
        columns["penalty"] = turns.by_class.ravel()
        if turns.class_penalty is not None:
            users = np.array([each.name for each in problem.classes], object)
            columns["class"] = np.repeat(users, len(turns.penalty))
        keys["turns"] = write_columns(folder / f"{STEM}_turns.csv", columns).name
    keys["demand"], titles = _write_demand(problem, multiplier, folder)

    top = {"format_version": FORMAT_VERSION, "name": f"{problem.name}, expanded"}
    sections = [("", top), ("[network]", keys)]
    for each, use, tolls in zip(problem.classes, uses, class_toll_titles(problem), strict=True):
        names = "name", "pce", "weight", "toll_weight", "distance_weight"
        sections.append(
            (
                "[[classes]]",
                {key: getattr(each, key) for key in names} | {"use": use, "toll_column": tolls},
            )
        )
    scenario_names = _scenario_names(problem)
    changes = _write_link_changes(problem, scenario_names, expansion, folder)
    for demand, name, weight, own in zip(
        problem.scenarios, scenario_names, problem.scenario_weights.tolist(), titles, strict=True
    ):
        by_class = dict(zip((each.name for each in problem.classes), own, strict=False))
        entry = {"name": name, "weight": weight, "capacity_scale": demand.capacity_scale}
        entry["link_changes"] = demand.link_changes and changes
        entry["closed"] = labels_at(network.link_ids, demand.closed) or None
        if weight:  # a forecast year may have none
            sections.append(("[[scenarios]]", entry | {"omx_matrix": by_class or own[0]}))
    if labels := {k: v for k in ("currency", "time_unit") if (v := getattr(problem.appraisal, k))}:
        sections.append(("[appraisal]", labels))
    lines = ["# The network with the design built, for `cndp assign`."]
    for heading, values in sections:
        lines += [f"\n{heading}"] * bool(heading)
        lines += [f"{k} = {toml_value(v)}" for k, v in values.items() if v is not None]
    write_atomically(folder / f"{STEM}.toml", ("\n".join(lines) + "\n").encode(errors="replace"))
    return folder / f"{STEM}.toml"


def _scenario_names(problem: Problem) -> list[str]:
    """A file may repeat none."""
    names = [each.name for each in problem.scenarios]
    return [f"scenario {at}" if names.count(n) > 1 else n for at, n in enumerate(names, 1)]


def _write_link_changes(
    problem: Problem, names: list[str], expansion: Floats | float, folder: Path
) -> str | None:
    """One table for all scenarios. Returns its name, if it has any rows."""
    network, rows = problem.network, list[tuple[Any, ...]]()
    added, is_usable = expansion + 0 * network.capacity, network.is_usable(expansion)
    for name, each, weight in zip(names, problem.scenarios, problem.scenario_weights, strict=True):
        if (own := each.link_changes) and weight:
            figures = own.link, own.capacity + added[own.link], own.free_flow_time
            listed = zip(*(values[is_usable[own.link]].tolist() for values in figures), strict=True)
            rows += [(name, network.link_ids[link], *rest) for link, *rest in listed]
    if not rows:
        return None
    columns = dict(zip(("scenario", "link", *FIGURES), zip(*rows, strict=True), strict=True))
    return write_columns(folder / f"{STEM}_link_changes.csv", columns).name


def _still_there(chosen: dict[str, Any] | None, layout: LinkLayout) -> dict[str, str] | None:
    """A table of roads was written with a row a side, and without its direction."""
    header, positions = layout.table.header, layout.positions
    if chosen and FLIPPED in header:
        chosen = {role: header[positions[role]] for role in chosen if role in positions}
    return {
        role: name for role, name in (chosen or {}).items() if not role.startswith("count")
    } or None


def _write_demand(problem: Problem, multiplier: float, folder: Path) -> tuple[str, list[list[str]]]:
    """One table, with a column for each scenario and class. Returns its name, and theirs."""
    nodes, scenarios = np.array(problem.network.node_ids, object), problem.scenarios
    keys = [each.origin * len(nodes) + each.destination for each in scenarios]
    pairs = np.unique(np.concatenate(keys))
    columns = {"origin": nodes[pairs // len(nodes)], "destination": nodes[pairs % len(nodes)]}
    titles, count = [], len(problem.vehicle_classes)
    for number, (each, own) in enumerate(zip(scenarios, keys, strict=True), 1):
        is_alone = len(scenarios) * count == 1
        titles.append(["volume" if is_alone else f"volume_{number}_{c + 1}" for c in range(count)])
        for vehicle, title in enumerate(titles[-1]):
            volume = each.volume * (each.vehicle == vehicle) / multiplier
            columns[title] = np.bincount(np.searchsorted(pairs, own), volume, len(pairs))
    return write_columns(folder / f"{STEM}_demand.csv", columns).name, titles
