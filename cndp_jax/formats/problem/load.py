"""The ways in: a problem by name or file, or from tables."""

import os
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.files import aequilibrae, gis
from cndp_jax.formats.files.any_table import TableSource, as_path
from cndp_jax.formats.files.problem_file import (
    ENTRIES,
    FILE_KEYS,
    TABLE_KEYS,
    Specification,
    read_problem_file,
    usual_name,
)
from cndp_jax.formats.problem import collection, sioux_falls
from cndp_jax.formats.problem.assemble import assemble
from cndp_jax.formats.settings import (
    DESIGN_SETTINGS,
    NETWORK_SETTINGS,
    Reading,
    checked,
    checked_settings,
)
from cndp_jax.formats.tables.wording import suggestion
from cndp_jax.model.appraisal import appraisal_from
from cndp_jax.model.changes import with_draws
from cndp_jax.model.problem import Problem
from cndp_jax.model.uncertainty import checked_keys


def _built_in_files() -> dict[str, Path]:
    package = Path(__file__).resolve().parents[2]
    # A wheel holds data/ inside the package; a checkout holds it beside the package.
    folder = package / "data" if (package / "data").is_dir() else package.parent / "data"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def named_problems() -> dict[str, str]:
    """The one-line description of each problem that `load` knows by name."""
    built_in = {
        name: tomllib.loads(path.read_text(encoding="utf-8"))["description"]
        for name, path in _built_in_files().items()
    }
    return built_in | {sioux_falls.NAME: sioux_falls.DESCRIPTION}


def load(
    name_or_path: str | os.PathLike[str], *, need_candidates: bool = True, **changes: Any
) -> Problem:
    """A named problem, a problem file, a model's folder, or a network of the public collection.

    Raises InputError with every fault that was found.

    Args:
        name_or_path: A name from `cndp list`, or a path.
        need_candidates: Pass False for a folder or a public network, which can only be assigned.
        changes: Keys of [network] or [design], such as `demand_scale=1.1` or `nodes="xy.csv"`.
            They replace the file's, as do `classes`, `scenarios`, `stages`, `limits` and the keys
            in `appraisal={"value_of_time": 20}` or `uncertainty={"draws": 50}`.
    """
    path = as_path(name_or_path)
    if path is None:
        raise InputError(f"load needs a name or a path, not this {type(name_or_path).__name__}")
    name = name_or_path if isinstance(name_or_path, str) and not os.path.isfile(path) else ""
    files: dict[str, Any] = {
        key: source for key in FILE_KEYS if (source := changes.pop(key, None)) is not None
    }
    money = changes.pop("appraisal", None) or {}
    drawn = changes.pop("uncertainty", None)
    listed = {key: rows for key in ENTRIES if (rows := changes.pop(key, None))}
    changes = checked(changes, NETWORK_SETTINGS | DESIGN_SETTINGS)
    need_candidates &= "candidates" not in files
    if name == sioux_falls.NAME:
        files |= _entries(listed) | {"appraisal": appraisal_from(money)}
        return with_draws(sioux_falls.load_sioux_falls(files, changes), drawn)
    path = _built_in_files().get(name, path)
    is_model = (path.name.lower() == "link.csv" or gis.is_gis(path)) and os.path.isfile(path)
    network = collection.find_network(name)
    if network and os.path.isfile(path / "link.csv"):
        network = None
    if network or is_model or os.path.isdir(path):
        changes["uncertainty"] = drawn
        if need_candidates:
            raise InputError(
                f"{name_or_path}: this is a network or folder, with no candidate links; give a "
                "problem file (.toml), which `cndp init` can write"
            )
        if network is None:
            return read_problem(
                files.pop("links", path), **files | listed, **changes, appraisal=money
            )
        fetched = collection.fetch(network)
        own: dict[str, Any] = {
            "links": fetched.links,
            "demand": fetched.demand,
            "nodes": fetched.nodes,
        }
        return read_problem(
            **own | files | listed,
            name=network,
            appraisal=money,
            **collection.NETWORKS[network].settings | changes,
        )
    if not os.path.exists(path):
        raise _unknown(str(name_or_path), path)
    if path.suffix.lower() in (".tntp", ".csv", ".omx"):
        raise InputError(
            f"{path}: this is data, not a problem file (.toml); `cndp init --links F --demand F` "
            "writes one, and `cndp assign` takes the same options"
        )
    reading = Reading()
    specification = read_problem_file(path, reading, need_candidates=need_candidates)
    for key, value in changes.items():
        if isinstance(value, Mapping):  # column names add to the file's
            changes[key] = {**(getattr(reading.settings, key) or {}), **value}
    reading.settings = replace(reading.settings, **changes)
    files["appraisal"] = appraisal_from(money, specification.appraisal)
    if drawn is not None:
        files["uncertainty"] = {**(specification.uncertainty or {}), **checked_keys(drawn)}
    return assemble(replace(specification, **files | _entries(listed)), reading)


def _unknown(name: str, path: Path) -> InputError:
    named = list(named_problems())
    beside = (
        [str(other) for other in path.parent.glob("*.toml")] if os.path.isdir(path.parent) else []
    )
    hint = suggestion(name, [*named, *collection.NETWORKS, *beside])
    return InputError(
        f"{name}: no such file or named problem{hint or '; the names are ' + ', '.join(named)}"
    )


def read_problem(
    links: TableSource,
    demand: TableSource = None,
    *,
    candidates: TableSource = None,
    nodes: TableSource = None,
    name: str | None = None,
    description: str = "",
    demand_scale: float = 1.0,
    toll_weight: float | None = None,
    distance_weight: float | None = None,
    cost_exponent: float = 1.0,
    cost_weight: float | None = None,
    budget: float | None = None,
    first_thru_node: int | None = None,
    no_through: str | Sequence[str | int] | None = None,
    demand_ids: str | None = None,
    unreachable: str = "error",
    capacity_per_lane: bool | None = None,
    length_unit: str | None = None,
    speed_unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    omx_matrix: str | Sequence[str] | None = None,
    omx_lookup: str | None = None,
    link_columns: Mapping[str, Any] | None = None,
    demand_columns: Mapping[str, str] | None = None,
    node_columns: Mapping[str, str] | None = None,
    candidate_columns: Mapping[str, str] | None = None,
    classes: Sequence[Mapping[str, Any]] = (),
    turns: TableSource = None,
    turn_columns: Mapping[str, str] | None = None,
    capacity_scale: float | None = None,
    vdf: str = "bpr",
    use: str | None = None,
    unlisted_turns: str | None = None,
    ban_from_penalty: float | None = None,
    link_layer: str | None = None,
    node_layer: str | None = None,
    crs: str | None = None,
    ignore: str | Sequence[str] | None = None,
    appraisal: Mapping[str, Any] | None = None,
    scenarios: Sequence[Mapping[str, Any]] = (),
    elasticity: float = 0.0,
    lookups: Sequence[Mapping[str, Any]] | None = None,
    connectors: str | Sequence[str | int] | None = None,
    worst_share: float = 1.0,
    uncertainty: Mapping[str, Any] | None = None,
    stages: Sequence[Mapping[str, Any]] = (),
    carry_over: bool = False,
    limits: Sequence[Mapping[str, Any]] = (),
    u_turns: str | None = None,
    turn_codes: str | None = None,
    turn_set: int | Sequence[int] | None = None,
    two_way_counts: bool | None = None,
) -> Problem:
    """A problem from tables, each a path, a data frame or a mapping of columns.

    The settings are the keys of a problem file, and None leaves the choice to the files.
    Raises InputError with every fault that was found.

    Args:
        links: TNTP, CSV, a GIS file, a GMNS folder or an AequilibraE project.
        demand: TNTP, CSV (long or square) or OMX; by default the folder's own.
        candidates: The links that may be widened or tolled, with their `cost` and `upper`.
        nodes: Coordinates and zones.
        name: Shown in results; by default the link file's.
        description: Shown in results.
        demand_scale: Multiplies all demand.
        toll_weight: The time that drivers give for a unit of toll.
        distance_weight: The same for a unit of length.
        cost_exponent: Spending is the sum of cost * expansion ** cost_exponent, and fixed costs.
        cost_weight: Turns spending into travel time; by default 1, or what `appraisal` implies.
        budget: Caps the spending.
        first_thru_node: Routes do not pass the nodes that are numbered below it.
        no_through: The nodes that routes do not pass: a list of ids, "zones" or "none".
        demand_ids: Whether demand holds "zones", "nodes" or "positions" among the zones, from 0.
        unreachable: "skip" leaves out the trips that have no route, and "error" refuses them.
        capacity_per_lane: Whether to multiply capacity by the `lanes` column.
        length_unit: "m", "km", "foot" or "mile", for times from length / speed.
        speed_unit: "km/h", "mph" or "m/s", for the same.
        encoding: The code page of files that are not Unicode.
        decimal: "." or ",", for files that do not show which they use.
        omx_matrix: Which matrix, or which column of a long table; or a list of them to add up.
        omx_lookup: Which of an OMX file's zone ids.
        link_columns: Your column names by role, as in {"from": "A", "to": "B"}; or a list
            of two, for the two sides of a road.
        demand_columns: The same for the demand.
        node_columns: The same for the nodes.
        candidate_columns: The same for the candidates.
        classes: Vehicle classes, each with the keys of a [[classes]] entry.
        turns: A table of `from_link`, `to_link` and `penalty`.
        turn_columns: Your column names in that table, by role.
        capacity_scale: Multiplies capacities and expansions: the period's hours x its load factor.
        vdf: The delay function of links that name none: "bpr", "bpr2", "conical" or "akcelik".
        use: The use of the trips, if there are no classes; by default a car's.
        unlisted_turns: "banned" lets a link that has listed turns allow no others.
        ban_from_penalty: Turn penalties of this or more are bans.
        link_layer: The layer of links in a GIS file.
        node_layer: The layer of nodes in a GIS file.
        crs: The coordinate system, such as "EPSG:27700".
        ignore: Columns and neighbouring files that play no part.
        appraisal: The keys of [appraisal], which turn travel time into money.
        scenarios: Periods or forecast years, each with the keys of a [[scenarios]] entry.
        elasticity: Of a pair's trips to its cost, such as -0.3; 0 keeps them fixed.
        lookups: Tables to join to the links, each as {"table": ..., "on": ["facility", "area"]}.
        connectors: The link types of zone connectors, or "none"; by default those called so.
        worst_share: Z counts the mean user cost of this costliest share of the scenarios.
        uncertainty: The keys of [uncertainty], which draw scenarios around the given ones.
        stages: Funding periods, each as {"year": 2030, "budget": 1e8}.
        carry_over: Whether what a stage leaves unspent passes on to the later ones.
        limits: On the spending of some candidates, each with the keys of a [[limits]] entry.
        u_turns: "banned" lets no route turn back the way it came, unless that turn is listed.
        turn_codes: "emme" if the turns' 0 is a ban and -1 is free; else "penalties".
        turn_set: Which of a turn table's sets apply.
        two_way_counts: Whether a two-way row's count is the sum of its sides.
    """
    arguments = locals()
    settings = checked_settings({key: arguments[key] for key in NETWORK_SETTINGS | DESIGN_SETTINGS})
    specification = Specification(
        links,
        demand,
        candidates,
        nodes,
        name=name or _name_of(links),
        description=description,
        turns=turns,
        appraisal=appraisal_from(appraisal or {}),
        uncertainty=uncertainty,
        **_entries(
            {"classes": classes, "scenarios": scenarios, "stages": stages, "limits": limits}
        ),
    )
    return assemble(specification, Reading(settings))


def _entries(listed: Mapping[str, Sequence[Mapping[str, Any]]]) -> dict[str, Any]:
    """Lists of any of the `ENTRIES`, as a specification has them."""
    found: dict[str, tuple[Any, ...]] = {}
    for section, entries in listed.items():
        noun, kind, checks = ENTRIES[section]
        if not (
            isinstance(entries, Iterable) and all(isinstance(keys, Mapping) for keys in entries)
        ):
            example = f'{{"{next(iter(checks))}": "..."}}'
            raise InputError(f"each {noun} must be a mapping of keys, such as {example}")
        for keys in entries:
            values, earlier = (
                checked(keys, checks | {k: lambda _: None for k in TABLE_KEYS if k in checks}),
                found.get(section, ()),
            )
            if "name" not in checks:
                found[section] = *earlier, kind(f"{noun} {len(earlier) + 1}", **values)
                continue
            entry = kind(**{"name": usual_name(noun, values, earlier)} | values)
            if any(each.name == entry.name for each in earlier):
                raise InputError(f"each {noun} needs a name of its own")
            found[section] = *earlier, entry
    return found


def _name_of(links: TableSource) -> str:
    path = as_path(links)
    if path is None:
        return "problem"
    path = Path(os.path.abspath(path))
    return (
        path.parent.name
        if path.name.lower() in ("link.csv", aequilibrae.DATABASE)
        else path.stem.removesuffix("_net")
    )
