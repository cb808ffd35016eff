"""The problem file (TOML) to a specification of what to read."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.files.any_table import TableSource
from cndp_jax.formats.settings import (
    DESIGN_SETTINGS,
    NETWORK_SETTINGS,
    POSITIVE,
    TEXT,
    WHOLE,
    Check,
    Reading,
    Settings,
)
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.log import FAULTS_REPORTED
from cndp_jax.formats.tables.wording import quote, suggestion

FORMAT_VERSION = 1
_KEYS: dict[str, dict[str, Check]] = {
    "": {"format_version": WHOLE, "name": TEXT, "description": TEXT},
    "network": {"links": TEXT, "demand": TEXT, "nodes": TEXT, **NETWORK_SETTINGS},
    "design": {"candidates": TEXT, **DESIGN_SETTINGS},
    "scenarios": {
        "name": TEXT,
        "weight": POSITIVE,
        "demand": TEXT,
        "demand_scale": POSITIVE,
        "omx_matrix": TEXT,
    },
}
_SECTIONS = ("network", "design", "scenarios")


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str = "base"
    weight: float = 1.0
    demand: TableSource = None  # None stands for the specification's
    demand_scale: float = 1.0
    omx_matrix: str | None = None


@dataclass(frozen=True, eq=False)
class Specification:
    links: TableSource
    demand: TableSource = None
    candidates: TableSource = None
    nodes: TableSource = None
    scenarios: tuple[Scenario, ...] = (Scenario(),)
    name: str = "problem"
    description: str = ""


def read_problem_file(path: Path, reading: Reading, *, need_candidates: bool) -> Specification:
    """Also puts the file's settings in `reading`. Bad keys become faults and are left out."""
    reading.open("problem", path, limits.PROBLEM_FILE_BYTES)
    text = reading.text("problem", path)
    document = _parse(text, path)
    version = document.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"{path}: format_version {quote(version)[1:-1]} needs a newer cndp-jax; "
            f"this one reads version {FORMAT_VERSION}"
        )

    def checked(section: str, values: Any, occurrence: int = 0) -> dict[str, Any]:
        if not isinstance(values, Mapping):
            reading.faults.append(f"{path}: {section} must be a table of keys, as in [{section}]")
            return {}
        good = {}
        for key, value in values.items():
            if len(reading.faults) > FAULTS_REPORTED:
                reading.stop_on_faults()
            if complaint := _complaint(section, key, value):
                reading.faults.append(f"{path}{_line(text, section, key, occurrence)}: {complaint}")
            else:
                good[key] = value
        return good

    def file(values: dict[str, Any], key: str) -> Path | None:
        return _beside(path, values.pop(key)) if key in values else None

    top = checked("", {key: value for key, value in document.items() if key not in _SECTIONS})
    network = checked("network", document.get("network", {}))
    design = checked("design", document.get("design", {}))
    listed = document.get("scenarios", [])
    if not isinstance(listed, list):
        reading.faults.append(f"{path}: each scenario needs the heading [[scenarios]]")
        listed = []
    limits.check_limit(path, len(listed), limits.SCENARIOS, "scenarios")
    scenarios = []
    for number, values in enumerate(listed):
        values = checked("scenarios", values, number)
        values.setdefault("name", f"scenario {number + 1}")
        scenarios.append(Scenario(demand=file(values, "demand"), **values))
    names = [scenario.name for scenario in scenarios]
    for name in sorted({name for name in names if names.count(name) > 1}):
        reading.faults.append(f"{path}: several scenarios are named {quote(name)}")

    links, demand, nodes = (file(network, key) for key in ("links", "demand", "nodes"))
    candidates = file(design, "candidates")
    if links is None:
        reading.faults.append(f"{path}: network.links is missing")
    if candidates is None and need_candidates:
        reading.faults.append(f"{path}: design.candidates is missing; `cndp init` writes a table")
    reading.settings = Settings(**network, **design)
    return Specification(
        links,
        demand,
        candidates,
        nodes,
        tuple(scenarios) or (Scenario(),),
        top.get("name", path.stem),
        top.get("description", ""),
    )


def _parse(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1] if found else ""
        hint = ""
        if "\\" in line:
            hint = "; write paths with / or in 'single quotes'"
        elif re.search("[\u201c\u201d\u2018\u2019]", line):
            hint = '; use straight quotes (")'
        elif "\u00a0" in line:
            hint = "; replace the no-break space by a plain one"
        elif re.search(r"=\s*\d+,\d", line):
            hint = "; numbers here need a decimal point"
        where = f"{path}:{found[1]}" if found else path
        raise InputError(f"{where}: this is not a TOML problem file: {error}{hint}") from None


def _full_name(section: str, key: str) -> str:
    return f"{section}.{key}" if section else key


def _complaint(section: str, key: str, value: Any) -> str | None:
    name = _full_name(section, key)
    if key in _KEYS[section]:
        wrong = _KEYS[section][key](value)
        return wrong and f"{name} {wrong}"
    elsewhere = [_full_name(other, key) for other in _KEYS if key in _KEYS[other]]
    near = suggestion(key, [*_KEYS[section], *([] if section else _SECTIONS)])
    anywhere = suggestion(key, [_full_name(other, k) for other in _KEYS for k in _KEYS[other]])
    hint = f"; did you mean {elsewhere[0]!r}?" if elsewhere else near or anywhere
    return f"unknown key {quote(name)}{hint}"


def _line(text: str, section: str, key: str, occurrence: int) -> str:
    """Where a key stands, as ":line", if it is written the usual way; tomllib keeps no lines."""
    headings = list(re.finditer(rf"^[ \t]*\[+[ \t]*{section}[ \t]*\]", text, re.MULTILINE))
    start = headings[occurrence].end() if section and occurrence < len(headings) else 0
    pattern = rf"^[ \t]*\[*(\w+\.)?{re.escape(key)}[ \t]*[=\].]"
    found = re.compile(pattern, re.MULTILINE).search(text, start)
    return f":{text.count(chr(10), 0, found.start()) + 1}" if found else ""


def _beside(problem_file: Path, written: str) -> Path:
    # A file written on Windows should work elsewhere.
    return problem_file.parent / os.path.expanduser(written.replace("\\", "/"))
