"""How files are to be read: the keys of a problem file, and the keywords of `read_problem`."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.log import ReadingLog, TextSettings
from cndp_jax.formats.tables.wording import quote, suggestion
from cndp_jax.formats.units import LENGTH_UNITS, METRES, METRES_PER_HOUR, SPEED_UNITS, unit_key
from cndp_jax.formats.vocabulary import (
    CANDIDATE_ROLES,
    DEMAND_ROLES,
    LINK_ROLES,
    NODE_ROLES,
    TURN_ROLES,
)
from cndp_jax.model.delays import DELAYS
from cndp_jax.ranges import range_of

Check = Callable[[Any], str | None]  # returns what is wrong with a value


@dataclass(frozen=True)
class Settings(TextSettings):
    """None leaves the choice to the files. docs/formats.md explains each setting."""

    demand_scale: float = 1.0
    toll_weight: float | None = None
    distance_weight: float | None = None
    elasticity: float = 0.0
    first_thru_node: int | None = None
    no_through: str | Sequence[str | int] | None = None
    demand_ids: str | None = None
    unreachable: str = "error"
    capacity_per_lane: bool | None = None
    length_unit: str | None = None
    speed_unit: str | None = None
    omx_matrix: str | Sequence[str] | None = None
    omx_lookup: str | None = None
    lookups: Sequence[Mapping[str, Any]] | None = None
    connectors: str | Sequence[str | int] | None = None
    link_columns: Mapping[str, Any] | None = None
    demand_columns: Mapping[str, str] | None = None
    node_columns: Mapping[str, str] | None = None
    turn_columns: Mapping[str, str] | None = None
    capacity_scale: float | None = None
    vdf: str = "bpr"
    use: str | None = None
    unlisted_turns: str | None = None
    u_turns: str | None = None
    turn_codes: str | None = None
    turn_set: int | Sequence[int] | None = None
    two_way_counts: bool | None = None
    ban_from_penalty: float | None = None
    link_layer: str | None = None
    node_layer: str | None = None
    crs: str | None = None
    cost_exponent: float = 1.0
    cost_weight: float | None = None
    budget: float | None = None
    worst_share: float = 1.0
    carry_over: bool = False
    candidate_columns: Mapping[str, str] | None = None


@dataclass
class Reading(ReadingLog):
    """One load of a problem: its settings, and its log."""

    settings: Settings = field(default_factory=Settings)


def _must_be(wanted: str, holds: Callable[[Any], bool]) -> Check:
    def check(value: Any) -> str | None:
        shown = f"the text {quote(value)}" if isinstance(value, str) else quote(value)[1:-1]
        return None if holds(value) else f"is {shown}; it must be {wanted}"

    return check


def ranged(*keys: str, section: str = "") -> dict[str, Check]:
    return {key: range_of(key, section).fault for key in keys}


def _each(check: Check) -> Check:
    """For one value, or a list of them."""
    return lambda v: next(filter(None, map(check, v if isinstance(v, list | tuple) else [v])), None)


def _is_encoding(value: Any) -> bool:
    try:
        "a".encode(value)
    except (LookupError, TypeError, ValueError):
        return False
    return True


def _is_node_list(value: Any) -> bool:
    if isinstance(value, str):
        return value in ("zones", "none")
    return isinstance(value, Sequence) and all(isinstance(v, str | Integral) for v in value)


def _is_names(value: Any) -> bool:
    return isinstance(value, Sequence) and all(isinstance(name, str) for name in value)


def _one_of(*choices: str) -> Check:
    return _must_be(" or ".join(f'"{choice}"' for choice in choices), choices.__contains__)


def _unit(units: Mapping[str, float], examples: str) -> Check:
    return _must_be(examples, lambda value: isinstance(value, str) and unit_key(value) in units)


def _is_lookups(value: Any) -> bool:
    return isinstance(value, Sequence) and all(
        isinstance(each, Mapping)
        and set(each) == {"table", "on"}
        and _is_names(each["on"])
        and each["on"]
        for each in value
    )


def _is_types(value: Any) -> bool:
    listed = value if isinstance(value, Sequence) else [value]
    return all(isinstance(each, str | Integral) for each in listed)


def _is_cells(value: Any) -> bool:
    listed = value if isinstance(value, list | tuple) else [value]
    return len(listed) > 0 and all(isinstance(each, str | int | float) for each in listed)


def _column_names(roles: Mapping[str, object], in_pairs: bool = False) -> Check:
    def is_name(value: Any) -> bool:
        return isinstance(value, str) or (in_pairs and _is_names(value) and len(value) == 2)

    def check(value: Any) -> str | None:
        if not isinstance(value, Mapping) or not all(map(is_name, value.values())):
            return f'must give a column name for each role, as in {{ {next(iter(roles))} = "..." }}'
        for role in value:
            if role not in roles:
                hint = suggestion(str(role), roles) or f"; the roles are {', '.join(roles)}"
                return f"has the unknown role {quote(role)}{hint}"
        return None

    return check


TEXT = _must_be("text in quotes", lambda value: isinstance(value, str))
FLAG = _must_be("true or false", lambda value: isinstance(value, bool))
MATRIX = _must_be(
    "a name in quotes, or a list of names to add up", lambda v: _is_names(v) and len(v) > 0
)
LINK_IDS = _must_be(
    "a list of link ids, such as [3, 12]",
    lambda value: (
        isinstance(value, Collection)
        and not isinstance(value, str | Mapping)
        and all(isinstance(each, str | Integral) and not isinstance(each, bool) for each in value)
    ),
)
CELLS = _must_be(
    'a table of candidate columns and their values, as in { district = "North" }',
    lambda value: isinstance(value, Mapping) and all(map(_is_cells, value.values())),
)

NETWORK_SETTINGS: dict[str, Check] = {
    **ranged("demand_scale", "toll_weight", "distance_weight", "elasticity", "first_thru_node"),
    "no_through": _must_be('"zones", "none" or a list of node ids', _is_node_list),
    "demand_ids": _one_of("zones", "nodes", "positions"),
    "unreachable": _one_of("error", "skip"),
    "capacity_per_lane": FLAG,
    "length_unit": _unit(METRES, LENGTH_UNITS),
    "speed_unit": _unit(METRES_PER_HOUR, SPEED_UNITS),
    "encoding": _must_be('the name of an encoding, such as "cp1250"', _is_encoding),
    "decimal": _one_of(".", ","),
    "omx_matrix": MATRIX,
    "omx_lookup": TEXT,
    "link_columns": _column_names(LINK_ROLES, in_pairs=True),
    "lookups": _must_be(
        'a list such as [{ table = "capacities.csv", on = ["facility"] }]', _is_lookups
    ),
    "connectors": _must_be('a list of link types, or "none"', _is_types),
    "demand_columns": _column_names(DEMAND_ROLES),
    "node_columns": _column_names(NODE_ROLES),
    "turn_columns": _column_names(TURN_ROLES),
    **ranged("capacity_scale"),
    "vdf": _one_of(*DELAYS),
    "use": TEXT,
    "unlisted_turns": _one_of("free", "banned"),
    "u_turns": _one_of("allowed", "banned"),
    "turn_codes": _one_of("penalties", "emme"),
    "turn_set": _each(range_of("turn_set").fault),
    "two_way_counts": FLAG,
    **ranged("ban_from_penalty"),
    "link_layer": TEXT,
    "node_layer": TEXT,
    "crs": TEXT,
    "ignore": _must_be("a list of column or file names", _is_names),
}
DESIGN_SETTINGS: dict[str, Check] = {
    **ranged("cost_exponent", "cost_weight", "budget", "worst_share"),
    "carry_over": FLAG,
    "candidate_columns": _column_names(CANDIDATE_ROLES),
}


def checked_settings(values: Mapping[str, Any]) -> Settings:
    """Settings from keywords, where None stands for the default."""
    return Settings(**checked(values, NETWORK_SETTINGS | DESIGN_SETTINGS))


def checked(values: Mapping[str, Any], checks: Mapping[str, Check]) -> dict[str, Any]:
    """Those that are not None."""
    given = {key: value for key, value in values.items() if value is not None}
    faults = []
    for key, value in given.items():
        if key not in checks:
            faults.append(f"unknown setting {quote(key)}{suggestion(key, checks)}")
        elif complaint := checks[key](value):
            faults.append(f"{key} {complaint}")
    if faults:
        raise InputError(*faults)
    return given
