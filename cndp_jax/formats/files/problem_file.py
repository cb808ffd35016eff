"""The problem file (TOML) to a specification of what to read."""

import json
import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.files.any_table import TableSource
from cndp_jax.formats.settings import (
    CELLS,
    DESIGN_SETTINGS,
    LINK_IDS,
    MATRIX,
    NETWORK_SETTINGS,
    TEXT,
    Check,
    Reading,
    Settings,
    ranged,
)
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.log import FAULTS_REPORTED
from cndp_jax.formats.tables.nesting import nesting_fault
from cndp_jax.formats.tables.wording import quote, suggestion
from cndp_jax.model import uncertainty
from cndp_jax.model.appraisal import KEYS, Appraisal

FORMAT_VERSION = 1
FILE_KEYS = "links", "demand", "nodes", "turns", "candidates"
TABLE_KEYS = "demand", "link_changes"  # of a class or a scenario
CLASS_KEYS: dict[str, Check] = {
    **dict.fromkeys(("name", "use", "demand", "toll_column"), TEXT),
    "omx_matrix": MATRIX,
    **ranged("demand_scale", "pce", "toll_weight", "distance_weight"),
    **ranged("weight", "cost_per_distance", "elasticity", section="classes"),
}


def _by_class(check: Check) -> Check:
    def check_each(value: Any) -> str | None:
        return next(
            filter(None, map(check, value.values() if isinstance(value, Mapping) else [value])),
            None,
        )

    return check_each


def matrix_names(chosen: str | Sequence[str] | None) -> tuple[str | None, ...]:
    """Those that an `omx_matrix` adds up."""
    return (chosen,) if chosen is None or isinstance(chosen, str) else tuple(chosen)


SCENARIO_KEYS: dict[str, Check] = {
    "name": TEXT,
    **ranged("weight", "demand_scale", "capacity_scale", "year", section="scenarios"),
    "demand": _by_class(TEXT),
    "omx_matrix": _by_class(MATRIX),
    "link_changes": TEXT,
    "closed": LINK_IDS,
}
STAGE_KEYS: dict[str, Check] = ranged("year", "budget")
LIMIT_KEYS: dict[str, Check] = {"where": CELLS, **ranged("min_spending", "max_spending")}
_KEYS: dict[str, dict[str, Check]] = {
    "": {**ranged("format_version"), "name": TEXT, "description": TEXT},
    "network": {"links": TEXT, "demand": TEXT, "nodes": TEXT, "turns": TEXT, **NETWORK_SETTINGS},
    "design": {"candidates": TEXT, **DESIGN_SETTINGS},
    "scenarios": SCENARIO_KEYS,
    "classes": CLASS_KEYS,
    "stages": STAGE_KEYS,
    "limits": LIMIT_KEYS,
    "appraisal": dict.fromkeys(KEYS, lambda _: None),  # it checks itself
    "uncertainty": ranged(*uncertainty.KEYS),
}
_SECTIONS = tuple(filter(None, _KEYS))


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str = "base"
    weight: float = 1.0
    demand: Any = None  # a path, or one by class name; None stands for the specification's
    demand_scale: float = 1.0
    omx_matrix: str | Sequence[str] | Mapping[str, Any] | None = None
    capacity_scale: float | None = None
    year: int | None = None
    link_changes: TableSource = None
    closed: Sequence[str | int] = ()
    where: str = ""  # of `closed`, for messages


@dataclass(frozen=True, eq=False)
class ClassEntry:
    """None stands for the scenario's value, or else the network's."""

    name: str
    use: str | None = None
    demand: TableSource = None
    omx_matrix: str | Sequence[str] | None = None
    demand_scale: float | None = None
    pce: float = 1.0
    toll_weight: float | None = None
    distance_weight: float | None = None
    weight: float = 1.0
    elasticity: float | None = None
    cost_per_distance: float | None = None
    toll_column: str | None = None


@dataclass(frozen=True, eq=False)
class StageEntry:
    place: str  # for messages
    year: int | None = None
    budget: float | None = None


@dataclass(frozen=True, eq=False)
class Limit:
    place: str
    where: Mapping[str, Any] = field(default_factory=dict)
    min_spending: float | None = None
    max_spending: float | None = None


@dataclass(frozen=True, eq=False)
class Specification:
    links: TableSource
    demand: TableSource = None
    candidates: TableSource = None
    nodes: TableSource = None
    scenarios: tuple[Scenario, ...] = (Scenario(),)
    name: str = "problem"
    description: str = ""
    turns: TableSource = None
    classes: tuple[ClassEntry, ...] = ()
    appraisal: Appraisal = field(default_factory=Appraisal)
    uncertainty: Mapping[str, Any] | None = None
    stages: tuple[StageEntry, ...] = ()
    limits: tuple[Limit, ...] = ()


# By the heading of each list of entries: what one is called, its class, and its keys.
ENTRIES: dict[str, tuple[str, Any, dict[str, Check]]] = {
    "scenarios": ("scenario", Scenario, SCENARIO_KEYS),
    "classes": ("class", ClassEntry, CLASS_KEYS),
    "stages": ("stage", StageEntry, STAGE_KEYS),
    "limits": ("limit", Limit, LIMIT_KEYS),
}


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
                if section == "network" and key in NETWORK_SETTINGS:
                    reading.bad_settings[key] = reading.faults[-1]
            else:
                good[key] = value
        return good

    def file(values: dict[str, Any], key: str) -> Any:
        if isinstance(written := values.pop(key, None), Mapping):
            return {name: _beside(path, each) for name, each in written.items()}
        return None if written is None else _beside(path, written)

    def entries(section: str) -> tuple[Any, ...]:
        noun, kind, _ = ENTRIES[section]
        listed, found = document.get(section, []), list[Any]()
        if not (isinstance(listed, list) and all(isinstance(own, Mapping) for own in listed)):
            reading.faults.append(f"{path}: each {noun} needs the heading [[{section}]]")
            return ()
        limits.check_limit(path, len(listed), limits.SCENARIOS, section)
        for number, values in enumerate(listed):
            faults, values = len(reading.faults), checked(section, values, number)
            if "name" not in _KEYS[section]:
                place = f"{path}{_line(text, section, section, number)}"
                found += [kind(place, **values)] * (len(reading.faults) == faults)
                continue
            values.setdefault("name", usual_name(noun, values, found))
            values |= {key: file(values, key) for key in TABLE_KEYS if key in values}
            if "closed" in values:
                values["where"] = f"{path}{_line(text, section, 'closed', number)}"
            found.append(kind(**values))
        names = [entry.name for entry in found if "name" in _KEYS[section]]
        for name in sorted({name for name in names if names.count(name) > 1}):
            reading.faults.append(f"{path}: several {section} are named {quote(name)}")
        return tuple(found)

    top = checked("", {key: value for key, value in document.items() if key not in _SECTIONS})
    network = checked("network", document.get("network", {}))
    design = checked("design", document.get("design", {}))
    scenarios = entries("scenarios")
    links, demand, nodes, turns = (file(network, key) for key in FILE_KEYS[:4])
    candidates = file(design, "candidates")
    if links is None:
        reading.faults.append(f"{path}: network.links is missing")
    if candidates is None and need_candidates:
        reading.faults.append(f"{path}: design.candidates is missing; `cndp init` writes a table")
    money = checked("appraisal", document.get("appraisal", {}))
    for key, cause in (wrong := Appraisal.faults(money)).items():
        reading.faults.append(f"{path}{_line(text, 'appraisal', key, 0)}: appraisal.{key} {cause}")
    for lookup in network.get("lookups", ()):
        lookup["table"] = _beside(path, str(lookup["table"]))
    reading.settings = Settings(**network, **design)
    return Specification(
        links,
        demand,
        candidates,
        nodes,
        scenarios or (Scenario(),),
        top.get("name", path.stem),
        top.get("description", ""),
        turns,
        entries("classes"),
        Appraisal() if wrong else Appraisal(**money),
        checked("uncertainty", document["uncertainty"]) if "uncertainty" in document else None,
        entries("stages"),
        entries("limits"),
    )


def usual_name(noun: str, keys: Mapping[str, Any], earlier: Sequence[Any]) -> str:
    """For a class or scenario that has none."""
    number = len(earlier) + 1
    called = str(keys.get("use", keys.get("year", f"{noun} {number}")))
    is_taken = "year" in keys and any(each.name == called for each in earlier)
    return f"{called} ({number})" if is_taken else called


def _parse(text: str, path: Path) -> dict[str, Any]:
    if fault := nesting_fault(text):
        raise InputError(f"{path}:{fault[0]}: {fault[1]}")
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
    start = headings[occurrence].start() if section and occurrence < len(headings) else 0
    pattern = rf"^[ \t]*\[*(\w+\.)?{re.escape(key)}[ \t]*[=\].]"
    found = re.compile(pattern, re.MULTILINE).search(text, start)
    return f":{text.count(chr(10), 0, found.start()) + 1}" if found else ""


def _beside(problem_file: Path, written: str) -> Path:
    # A file written on Windows should work elsewhere.
    return problem_file.parent / os.path.expanduser(written.replace("\\", "/"))


def toml_value(value: Any) -> str:
    if isinstance(value, Mapping):
        keys = (key if re.fullmatch(r"\w+", key, re.ASCII) else toml_value(key) for key in value)
        pairs = (
            f"{key} = {toml_value(item)}" for key, item in zip(keys, value.values(), strict=True)
        )
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, Sequence):
        return f"[{', '.join(map(toml_value, value))}]"
    return str(value)
