"""A first problem file and candidates table for a user's own network, for `cndp init`."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.problem_file import FORMAT_VERSION, toml_value
from cndp_jax.formats.problem.candidates import PLACEHOLDER_MARK
from cndp_jax.formats.problem.cross_check import ReadSource
from cndp_jax.formats.settings import DESIGN_SETTINGS, NETWORK_SETTINGS, Settings, checked_settings
from cndp_jax.formats.tables.delimited import as_spreadsheet_text, write_delimited
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

# Shown commented out unless they are set: an example value, and what the key does.
_SUGGESTED: dict[str, tuple[Any, str]] = {
    "demand_scale": (1, "multiplies all demand"),
    "toll_weight": (0, "the time that drivers give for one unit of toll"),
    "distance_weight": (0, "the same for one unit of length"),
    "cost_exponent": (1, "investment = cost_weight x the sum of cost x expansion^cost_exponent"),
    "cost_weight": (1, "turns cost into the unit of total travel time"),
    "budget": (1000, "caps the sum of cost x expansion^cost_exponent"),
}
_WORTHWHILE_SHARE = 0.5  # of its capacity, that a typical candidate is priced to gain


def write_starter(
    problem: Problem,
    flow_by_link: Floats,
    problem_file: str | os.PathLike[str],
    *,
    count: int = 20,
    overwrite: bool = False,
    settings: Mapping[str, Any] | None = None,
) -> list[Path]:
    """Write the problem file and, beside it, the `count` most congested links as candidates.

    The settings that `problem` was read with carry over; `settings` adds to or replaces them.
    """
    problem_file = Path(problem_file)
    files = problem.source.files
    if "links" not in files or not any(role.startswith("demand") for role in files):
        raise InputError("a problem file can only point to links and demand that are in files")
    if count < 1:
        raise InputError(f"the number of candidates is {count}; it must be at least 1")
    paths = starter_paths(problem_file, overwrite=overwrite)
    inputs = {os.path.realpath(files[role]) for role in files.keys() - {"problem", "candidates"}}
    if clashes := [path for path in paths if os.path.realpath(path) in inputs]:
        raise InputError(f"{clashes[0]} is one of the inputs; choose another name")
    source = problem.source
    in_force = asdict(source.settings) if isinstance(source, ReadSource) else {}
    not_settings = {"links", "demand", "nodes", "turns", "candidates", "name", "description"}
    in_force |= {
        k: v for k, v in (settings or {}).items() if v is not None and k not in not_settings
    }
    chosen = checked_settings(in_force | {"candidate_columns": None})
    columns = _candidate_columns(problem, np.asarray(flow_by_link, dtype=float), count, chosen)
    try:
        problem_file.parent.mkdir(parents=True, exist_ok=True)
        write_delimited(paths[1], list(columns), zip(*columns.values(), strict=True))
        problem_file.write_text(_problem_text(files, chosen, *paths), encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"{error.filename or problem_file}: cannot write: {error.strerror}"
        ) from None
    return paths


def starter_paths(problem_file: Path, *, overwrite: bool = False) -> list[Path]:
    """The two files that `write_starter` writes. Raises if one exists, unless `overwrite`."""
    paths = [problem_file, problem_file.parent / f"{problem_file.stem}-candidates.csv"]
    taken = [] if overwrite else [path for path in paths if os.path.lexists(path)]
    if taken:
        raise InputError(*(f"{path} exists already, and is left as it is" for path in taken))
    return paths


def _candidate_columns(
    problem: Problem, flow: Floats, count: int, settings: Settings
) -> dict[str, list[str]]:
    network = problem.network
    links = np.flatnonzero(network.is_congestible & (flow > 0))
    if not len(links):
        raise InputError("no link with traffic is slowed by it, so there is nothing to widen")
    load = ((flow + network.preload) / network.capacity_scale)[links] / network.capacity[links]
    # Where capacity is folded into beta, flow / capacity says nothing about congestion.
    congestion = network.delay(flow)[links] if (network.capacity[links] == 1).all() else load
    ranks = np.argsort(-congestion, kind="stable")[:count]
    links, load = links[ranks], load[ranks]
    capacity = network.capacity[links]

    # Price capacity so that a typical candidate stops paying off part of the way to its bound.
    added = _WORTHWHILE_SHARE * network.capacity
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
        "upper": rounded(capacity, 6),
        "note": [f"{PLACEHOLDER_MARK} cost"] * len(links),
        "from": text(network.node_ids, network.tail[links]),
        "to": text(network.node_ids, network.head[links]),
        **({"name": text(network.link_names, links)} if network.link_names else {}),
        "capacity": rounded(capacity, 6),
        "flow_to_capacity": rounded(load, 3),
    }


def _problem_text(
    files: Mapping[str, Path], settings: Settings, problem_file: Path, candidates: Path
) -> str:
    def setting_lines(keys: Mapping[str, Any]) -> list[str]:
        lines = []
        for key in keys:
            value = getattr(settings, key)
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
        "",
        "[network]",
        *(
            f"{role} = {toml_value(_relative(files[role], problem_file.parent))}"
            for role in ("links", "demand", "nodes", "turns")
            if role in files
        ),
        *setting_lines(NETWORK_SETTINGS),
        "",
        "[design]",
        "# The links that may be widened: `cost` is the price of one unit of capacity, and `upper`",
        "# the most capacity that may be added. The costs are placeholders: enter your own, and",
        "# clear the `note` column.",
        f"candidates = {toml_value(candidates.name)}",
        *setting_lines(DESIGN_SETTINGS),
    ]
    return "\n".join(lines) + "\n"


def _relative(path: Path, folder: Path) -> str:
    try:
        real = path.parent.resolve() / path.name
        return Path(os.path.relpath(real, folder.resolve())).as_posix()
    except ValueError:  # on another Windows drive
        return path.as_posix()
