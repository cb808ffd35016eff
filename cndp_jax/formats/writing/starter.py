"""A first problem file for a user's own network, for `cndp init`."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.files.problem_file import FORMAT_VERSION, read_problem_file, toml_value
from cndp_jax.formats.problem.source import as_read
from cndp_jax.formats.settings import (
    DESIGN_SETTINGS,
    NETWORK_SETTINGS,
    Reading,
    Settings,
    checked_settings,
)
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.outputs import refuse_inputs
from cndp_jax.formats.writing.first_candidates import (
    write_candidates,
)
from cndp_jax.model.appraisal import WHOLE_LIFE
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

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
_SAYS_NOTHING = "links", "link", "net", "network", "edges"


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
    `tolls` are more rows, from `toll_site_columns`.
    """
    problem_file = Path(problem_file)
    files = problem.source.files
    if "links" not in files or not any(role.startswith("demand") for role in files):
        raise InputError("a problem file can only point to links and demand that are in files")
    paths = untaken(problem_file, candidates_beside(problem_file), overwrite=overwrite)
    refuse_inputs(problem_file.parent, [path.name for path in paths], files.values())
    in_force = dict(vars(as_read(problem).settings))
    not_settings = {"links", "demand", "nodes", "turns", "candidates", "name", "description"}
    in_force |= {
        k: v for k, v in (settings or {}).items() if v is not None and k not in not_settings
    }
    chosen = checked_settings(in_force | {"candidate_columns": None})
    text = _problem_text(problem, chosen, *paths)
    write_candidates(problem, flow_by_link, paths[1], count, tolls, chosen)
    write_atomically(problem_file, text.encode(errors="replace"))
    return paths


def named_candidates(problem_file: Path) -> Path | None:
    """The table that a problem file names. Its faults are found when it is loaded."""
    return read_problem_file(problem_file, Reading(), need_candidates=False).candidates


def candidates_beside(problem_file: Path) -> Path:
    return problem_file.parent / f"{problem_file.stem}-candidates.csv"


def untaken(*paths: Path, overwrite: bool = False) -> list[Path]:
    taken = [] if overwrite else [path for path in paths if os.path.lexists(path)]
    if taken:
        raise InputError(*(f"{path} exists already, and is left as it is" for path in taken))
    return list(paths)


def _problem_text(
    problem: Problem, settings: Settings, problem_file: Path, candidates: Path
) -> str:
    name, files = problem.name, problem.source.files

    def written(role: str) -> str:
        sheet = as_read(problem).sheets.get(role)
        return relative(files[role], problem_file.parent) + (f"#{sheet}" if sheet else "")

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
    layout = as_read(problem).layout
    unit = layout and layout.time_unit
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


def relative(path: Path, folder: Path) -> str:
    try:
        real = path.parent.resolve() / path.name
        return Path(os.path.relpath(real, folder.resolve())).as_posix()
    except ValueError:  # on another Windows drive
        return path.as_posix()
