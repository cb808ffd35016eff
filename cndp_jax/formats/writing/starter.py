"""A first problem file and candidates table for a user's own network, for `cndp init`."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.problem_file import FORMAT_VERSION, toml_value
from cndp_jax.formats.problem.candidates import PLACEHOLDER_MARK
from cndp_jax.formats.problem.cross_check import ReadSource
from cndp_jax.formats.settings import (
    DESIGN_SETTINGS,
    NETWORK_SETTINGS,
    Reading,
    Settings,
    checked_settings,
)
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.delimited import as_spreadsheet_text, write_delimited
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.model.appraisal import WHOLE_LIFE
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.results.link_measures import link_labels

# Shown commented out unless they are set: an example value, and what the key does.
_SUGGESTED: dict[str, tuple[Any, str]] = {
    "demand_scale": (1, "multiplies all demand"),
    "toll_weight": (0, "the time that drivers give for one unit of toll"),
    "distance_weight": (0, "the same for one unit of length"),
    "elasticity": (-0.3, "of a pair's trips to its cost; without it, demand is fixed"),
    "cost_exponent": (1, "investment = cost_weight x the sum of cost x expansion^cost_exponent"),
    "cost_weight": (1, "turns cost into the unit of total travel time"),
    "budget": (1000, "caps the sum of cost x expansion^cost_exponent"),
}
_SUGGESTED_APPRAISAL: dict[str, tuple[Any, str]] = {
    "currency": ("EUR", ""),
    "time_unit": ("minute", "of the links' times"),
    "value_of_time": (15, "money a vehicle-hour"),
    "periods_per_year": (500, "how often a year the demand's period occurs"),
    "years": (30, ""),
    "discount_rate": (0.035, ""),
}
USUAL_LANE, WIDEST_BATCH_GUESSED, LANES_OFFERED = 1800, 7, 2
_SAYS_NOTHING = "links", "link", "net", "network", "edges"
_WORTHWHILE_SHARE = 0.5  # of its bound, that a typical candidate is priced to gain


def write_starter(
    problem: Problem,
    flow_by_link: Floats,
    problem_file: str | os.PathLike[str],
    *,
    count: int = 20,
    overwrite: bool = False,
    settings: Mapping[str, Any] | None = None,
    tolls: Mapping[str, list[str]] | None = None,
) -> list[Path]:
    """Write the problem file and, beside it, the `count` most congested links as candidates.

    Each comes in lanes, and with its opposite. Zone connectors are left out.
    The settings that `problem` was read with carry over; `settings` adds to or replaces them.
    `tolls` are more rows, from `toll_columns`.
    """
    problem_file = Path(problem_file)
    files = problem.source.files
    if "links" not in files or not any(role.startswith("demand") for role in files):
        raise InputError("a problem file can only point to links and demand that are in files")
    paths = starter_paths(problem_file, overwrite=overwrite)
    inputs = {os.path.realpath(files[role]) for role in files.keys() - {"problem", "candidates"}}
    if clashes := [path for path in paths if os.path.realpath(path) in inputs]:
        raise InputError(f"{clashes[0]} is one of the inputs; choose another name")
    source = problem.source
    in_force = dict(vars(source.settings)) if isinstance(source, ReadSource) else {}
    not_settings = {"links", "demand", "nodes", "turns", "candidates", "name", "description"}
    in_force |= {
        k: v for k, v in (settings or {}).items() if v is not None and k not in not_settings
    }
    chosen = checked_settings(in_force | {"candidate_columns": None})
    text = _problem_text(problem, chosen, *paths)
    write_candidates(problem, flow_by_link, paths[1], count, tolls, chosen)
    write_atomically(problem_file, text.encode(errors="replace"))
    return paths


def write_candidates(
    problem: Problem,
    flow: Floats,
    path: Path,
    count: int,
    tolls: Mapping[str, list[str]] | None,
    settings: Settings,
) -> None:
    if count < 1 and not tolls:
        raise InputError(f"the number of candidates is {count}; it must be at least 1")
    columns = _candidate_columns(problem, np.asarray(flow, float), count, settings) if count else {}
    if tolls:
        works = len(columns.get("link", ()))
        columns = {"link": [], "kind": ["capacity"] * works} | columns
        blank = [""] * len(tolls["link"])
        columns = {
            k: [*columns.get(k, [""] * works), *tolls.get(k, blank)] for k in {**columns, **tolls}
        }
    write_delimited(path, list(columns), zip(*columns.values(), strict=True))


def toll_columns(
    problem: Problem, toll: Floats, promise: Floats, count: int
) -> dict[str, list[str]]:
    """The `count` links whose `toll` has most `promise`, as candidates of up to twice that."""
    network = problem.network
    links = np.flatnonzero(~_is_connector(problem) & (promise > 1e-6 * promise.max()))
    if not len(links):
        raise InputError("no toll would save time: no traffic can avoid the delays that it causes")
    links = links[np.argsort(-promise[links], kind="stable")[:count]]
    labels = link_labels(network)
    shown = "link", "from", "to", *["name"] * bool(network.link_names)
    return {key: [as_spreadsheet_text(labels[key][link]) for link in links] for key in shown} | {
        "kind": ["toll"] * len(links),
        "upper": [format_number(float(f"{2 * each:.2g}")) for each in toll[links]],
    }


def starter_paths(
    problem_file: Path, *, overwrite: bool = False, is_given: bool = False
) -> list[Path]:
    """The problem file, unless it `is_given`, and the candidates. Raises if one is taken."""
    paths = [problem_file, problem_file.parent / f"{problem_file.stem}-candidates.csv"]
    paths = paths[is_given:]
    taken = [] if overwrite else [path for path in paths if os.path.lexists(path)]
    if taken:
        raise InputError(*(f"{path} exists already, and is left as it is" for path in taken))
    return paths


def _is_connector(problem: Problem) -> Bools:
    """A zone's access: links at a node that is not passed, or at a dead end with trips."""
    network, is_zone = problem.network, np.zeros(problem.network.node_count, bool)
    for demand in problem.scenarios:
        is_zone[demand.origin] = is_zone[demand.destination] = True
    roads = np.unique(np.sort([network.tail, network.head], axis=0), axis=1)
    is_spur = is_zone & (np.bincount(roads.ravel(), minlength=len(is_zone)) == 1)
    is_end = ~network.through | (is_spur & (is_zone.mean() < 0.5))
    return is_end[network.tail] | is_end[network.head] | (network.alpha == 0)


def _lane_capacity(problem: Problem) -> Floats:
    """From the lanes, where the table has them; else a guess of even lanes."""
    capacity, source = problem.network.capacity, problem.source
    lanes = np.clip((capacity / USUAL_LANE).round(), 1, WIDEST_BATCH_GUESSED)
    if isinstance(source, ReadSource) and source.layout:
        columns = Columns(source.layout.table, Reading(source.settings), {"lanes": ("lanes",)})
        given = columns.parse(columns.texts("lanes"))[0][source.layout.row]
        lanes = np.where(given >= 1, given, lanes)
    return capacity / lanes


def _chosen_roads(problem: Problem, flow: Floats, count: int) -> list[list[int]]:
    """The `count` most congested links, each with its opposite as one road."""
    network = problem.network
    is_usable = network.is_congestible & network.is_usable()
    is_usable &= ~_is_connector(problem) | (is_usable & (flow > 0) <= _is_connector(problem)).all()
    links = np.flatnonzero(is_usable & (flow > 0))
    if not len(links):
        raise InputError("no link with traffic is slowed by it, so there is nothing to widen")
    # Where capacity is folded into beta, flow / capacity says nothing about congestion.
    is_folded = (network.capacity[links] == 1).all()
    congestion = network.delay(flow)[links] if is_folded else _load(network, flow)[links]
    by_ends = {(network.tail[link], network.head[link]): link for link in np.flatnonzero(is_usable)}
    roads, taken = list[list[int]](), set[int]()
    for link in links[np.argsort(-congestion, kind="stable")].tolist():
        if len(taken) < count and link not in taken:
            opposite = int(by_ends.get((network.head[link], network.tail[link]), link))
            roads.append([link] if opposite in {link, *taken} else [link, opposite])
            taken.update(roads[-1])
    return roads


def _load(network: Network, flow: Floats) -> Floats:
    capacity = network.capacity * network.capacity_scale
    return (flow + network.preload) / np.where(capacity > 0, capacity, np.inf)


def _candidate_columns(
    problem: Problem, flow: Floats, count: int, settings: Settings
) -> dict[str, list[str]]:
    network, roads = problem.network, _chosen_roads(problem, flow, count)
    links, step = np.concatenate(roads), _lane_capacity(problem)
    capacity, load = network.capacity[links], _load(network, flow)[links]
    names = [
        as_spreadsheet_text(
            f"{network.node_ids[network.tail[r[0]]]} to {network.node_ids[network.head[r[0]]]}"
        )
        for r in roads
    ]
    names = [
        name if names.count(name) == 1 else f"{name} ({at})" for at, name in enumerate(names, 1)
    ]

    # Price capacity so that a typical candidate stops paying off part of the way to its bound.
    added = _WORTHWHILE_SHARE * LANES_OFFERED * step
    relief = network.delay(flow, added) - network.delay(flow, 1.001 * added)
    saving = (flow * relief)[links] / (0.001 * added[links])
    exponent = settings.cost_exponent
    slope = (settings.cost_weight or 1) * exponent * added[links] ** (exponent - 1)
    cost = float(np.median(saving / slope)) or 1.0

    def text(labels: Sequence[str], positions: Any) -> list[str]:
        return [as_spreadsheet_text(labels[position]) for position in positions]

    def rounded(values: Any, digits: int) -> list[str]:
        return [format_number(float(f"{value:.{digits}g}")) for value in values]

    return {
        "link": text(network.link_ids, links),
        "cost": rounded([cost] * len(links), 2),
        "step": rounded(step[links], 4),
        "upper": rounded([LANES_OFFERED * float(f"{lane:.4g}") for lane in step[links]], 6),
        "project": [name for name, road in zip(names, roads, strict=True) for _ in road],
        "note": [f"{PLACEHOLDER_MARK} cost"] * len(links),
        "from": text(network.node_ids, network.tail[links]),
        "to": text(network.node_ids, network.head[links]),
        **({"name": text(network.link_names, links)} if network.link_names else {}),
        "capacity": rounded(capacity, 6),
        "flow_to_capacity": rounded(load, 3),
    }


def _problem_text(
    problem: Problem, settings: Settings, problem_file: Path, candidates: Path
) -> str:
    name, files = problem.name, problem.source.files

    def written(role: str) -> str:
        sheet = getattr(problem.source, "sheets", {}).get(role)
        return _relative(files[role], problem_file.parent) + (f"#{sheet}" if sheet else "")

    def setting_lines(keys: Mapping[str, Any]) -> list[str]:
        lines = []
        for key in keys:
            value = getattr(settings, key)
            if key == "lookups" and value:
                value = [
                    {"table": written(f"lookup {n}"), "on": own["on"]}
                    for n, own in enumerate(value, 1)
                ]
            example, meaning = _SUGGESTED.get(key, (None, ""))
            comment = f"  # {meaning}" if meaning else ""
            if value != getattr(Settings(), key):
                lines.append(f"{key} = {toml_value(value)}{comment}")
            elif meaning:
                lines.append(f"# {key} = {example}{comment}")
        return lines

    lines = [
        "# A network design problem. Paths are relative to this file.",
        f"format_version = {FORMAT_VERSION}",
        f"name = {toml_value(problem_file.stem if name in _SAYS_NOTHING else name)}",
        "",
        "[network]",
        *(
            f"{role} = {toml_value(written(role))}"
            for role in ("links", "demand", "nodes", "turns")
            if role in files
        ),
        *setting_lines(NETWORK_SETTINGS),
        "",
        "[design]",
        "# The links that may be widened. `cost` is the price of one unit of capacity, `step` a",
        "# lane's capacity, and `upper` the most that may be added. "
        "Rows of one `project` are built",
        "# together. The costs are placeholders: enter your own, "
        "check the lanes, and clear `note`.",
        f"candidates = {toml_value(candidates.name)}",
        *setting_lines(DESIGN_SETTINGS),
        "",
        "# With costs in money, fill this in, and leave cost_weight out. The figures are examples.",
        *_appraisal_lines(problem),
    ]
    return "\n".join(lines) + "\n"


def _appraisal_lines(problem: Problem) -> list[str]:
    """The keys that are not given stand as comments."""
    given = {
        key: value for key, value in vars(problem.appraisal).items() if value not in (None, "")
    }
    unit = getattr(getattr(problem.source, "layout", None), "time_unit", "")
    shown = ({"time_unit": unit} if unit else {}) | given
    return [
        "[appraisal]" if given else "# [appraisal]",
        *(
            "# " * (key not in given)
            + f"{key} = {toml_value(shown.get(key, example))}"
            + (meaning and f"  # {meaning}")
            for key, (example, meaning) in (
                _SUGGESTED_APPRAISAL | {key: (None, "") for key in given if key in WHOLE_LIFE}
            ).items()
        ),
    ]


def _relative(path: Path, folder: Path) -> str:
    try:
        real = path.parent.resolve() / path.name
        return Path(os.path.relpath(real, folder.resolve())).as_posix()
    except ValueError:  # on another Windows drive
        return path.as_posix()
