"""Free-flow times, delay functions and capacities, from whichever columns a table has."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.link_delays import (
    bpr_parameter,
    function_names,
    other_functions,
    warn_if_swapped,
)
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import quote
from cndp_jax.formats.units import LENGTH_UNITS, METRES, METRES_PER_HOUR, SPEED_UNITS, unit_key
from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.arrays import Bools, Floats

_USUAL_MEDIAN_METRES = (5.0, 30_000.0)
_USUAL_MEDIAN_MINUTES = (0.005, 60.0)


def link_times(
    columns: Columns, kind: str, declared_units: Mapping[str, str], unusable: Bools
) -> dict[str, Any]:
    """Network's alpha, beta, power and delay functions, by row. The `unusable` rows are closed."""
    if is_paper := _has_paper_columns(columns):
        columns.require("alpha", "beta")
        alpha = columns.numbers("alpha", needed=~unusable, infinite=True)
    else:
        alpha = _free_flow_time(columns, kind, declared_units, unusable)
    is_closed = unusable | (alpha == np.inf)
    names = function_names(columns, is_closed)
    is_bpr, has_power = (names == "bpr") & ~is_closed, np.isin(names, ("bpr", "bpr2")) & ~is_closed
    power = bpr_parameter(columns, "power", kind, has_power)
    if is_paper:
        beta = columns.numbers("beta", needed=is_bpr)
        b = bpr_parameter(columns, "b", kind, has_power & ~is_bpr)
    else:
        b = bpr_parameter(columns, "b", kind, has_power)
        with np.errstate(over="ignore"):
            beta = np.where(is_closed, 0.0, alpha) * b
        columns.refuse(np.isinf(beta), "the free-flow time times b is too large")
        warn_if_swapped(columns, b, power, has_power)
    return {
        "alpha": np.where(is_closed, np.inf, alpha),
        "beta": np.where(is_bpr, beta, 0.0),
        "power": power,
        "vdf": names,
        **other_functions(columns, names, b, power),
    }


def _has_paper_columns(columns: Columns) -> bool:
    """BPR's b and power are often called alpha and beta too, so those names alone prove nothing."""
    paper_chosen = {"alpha", "beta"} & set(columns.chosen)
    bpr_chosen = {"free_flow_time", "b"} & set(columns.chosen)
    if paper_chosen and bpr_chosen:
        raise InputError("link_columns may name free_flow_time and b, or alpha and beta; not both")
    if paper_chosen or not ("alpha" in columns or "beta" in columns):
        return bool(paper_chosen)
    has_theta = "theta" in map(column_key, columns.table.header)
    if has_theta and not ("free_flow_time" in columns or "b" in columns):
        return True
    has_power = "power" in columns or "vdf_beta" in columns
    if ("b" in columns or "vdf_alpha" in columns) and (has_power or "beta" not in columns):
        return False
    if columns.reading.settings.vdf != "bpr" or ("vdf" in columns and "free_flow_time" in columns):
        for role in filter(columns.__contains__, ("alpha", "beta")):  # a named function's own
            columns.roles = {**columns.roles, f"vdf_{role}": (role,)}
        return False
    raise InputError(
        f"{columns.table.where_header}: alpha and beta can be read in two ways. For BPR's "
        "t = free_flow_time (1 + alpha (x / capacity)^beta), call them b and power, or set "
        f"{columns.choice(b='alpha', power='beta')}. For the paper's "
        "t = alpha + beta (x / theta)^power, set " + columns.choice(alpha="alpha", beta="beta")
    )


def _free_flow_time(
    columns: Columns, kind: str, declared_units: Mapping[str, str], unusable: Bools
) -> Floats:
    has_speed = "length" in columns and "speed" in columns
    # AequilibraE and OSMnx put free-flow times there; an assignment's results put congested ones.
    is_sure = kind == "aequilibrae" or not has_speed or "osmid" in columns.passed_over()
    if "free_flow_time" not in columns and "travel_time" in columns and is_sure:
        columns.roles = {**columns.roles, "free_flow_time": columns.roles["travel_time"]}
    settings = columns.reading.settings
    is_plain = not (settings.length_unit or settings.speed_unit or declared_units.get("length"))
    if is_plain and "free_flow_time" not in columns and "miles" in columns and "mph" in columns:
        columns.roles = {
            **columns.roles,
            "length": columns.roles["miles"],
            "speed": columns.roles["mph"],
        }
        declared_units, has_speed = {"length": "mile", "speed": "mph"}, True
    if "free_flow_time" not in columns and has_speed:
        return _minutes_at_speed(columns, declared_units, ~unusable)
    if "free_flow_time" not in columns:
        _name_the_empty_half(columns)
    columns.require("free_flow_time")
    is_blank = np.array([not cell for cell in columns.cells("free_flow_time")])
    if kind in ("gmns", "aequilibrae") and has_speed and (is_blank & ~unusable).any():
        given = columns.numbers("free_flow_time", blank=0.0, infinite=True)
        derived = _minutes_at_speed(columns, declared_units, is_blank & ~unusable)
        return np.where(is_blank, derived, given)
    # Exports write 0 / 0 as an empty time. With no capacity either, such a link carries nothing.
    is_void = is_blank & (columns.parse(columns.cells("capacity"))[0] == 0)
    time = columns.numbers("free_flow_time", needed=~(unusable | is_void), infinite=True)
    if kind == "gmns":
        columns.reading.notes.append(
            f"{columns.table.name}: times are those of {columns.title('free_flow_time')}, "
            "and lengths are used as they stand"
        )
    return np.where(is_void, np.inf, time)


def _name_the_empty_half(columns: Columns) -> None:
    for role, other in (("length", "speed"), ("speed", "length")):
        if other in columns and columns.position(role) is not None:
            raise InputError(
                f"{columns.table.where_header}: the {role} column is empty, so times cannot come "
                "from length / speed; fill it, or give a free_flow_time column"
            )


def _minutes_at_speed(columns: Columns, declared_units: Mapping[str, str], needed: Bools) -> Floats:
    name, settings = columns.table.name, columns.reading.settings
    length_unit = settings.length_unit or declared_units.get("length", "")
    speed_unit = settings.speed_unit or declared_units.get("speed", "")
    faults = [
        f"{name}: times come from length / speed, but the {quantity} unit is "
        f"{quote(unit) + ', which is unknown' if unit else 'not stated'}; "
        f"set {quantity}_unit to {examples}"
        for quantity, unit, known, examples in (
            ("length", length_unit, METRES, LENGTH_UNITS),
            ("speed", speed_unit, METRES_PER_HOUR, SPEED_UNITS),
        )
        if unit_key(unit) not in known
    ]
    if faults:
        raise InputError(*faults)
    speed = columns.numbers("speed", needed=needed)
    columns.refuse(needed & (speed == 0), f"{columns.title('speed')} is 0")
    with np.errstate(all="ignore"):
        metres = columns.numbers("length", needed=needed) * METRES[unit_key(length_unit)]
        minutes = 60 * metres / (speed * METRES_PER_HOUR[unit_key(speed_unit)])
    units = f"length in {length_unit} and speed in {speed_unit}"
    columns.reading.notes.append(f"{name}: times are in minutes, from {units}")
    roads = needed & np.isfinite(minutes) & (minutes > 0)
    if roads.any():
        length, time = np.median(metres[roads]), np.median(minutes[roads])
        shortest, longest = _USUAL_MEDIAN_METRES
        quickest, slowest = _USUAL_MEDIAN_MINUTES
        if not (shortest <= length <= longest and quickest <= time <= slowest):
            columns.reading.warnings.append(
                f"{name}: check the units. With {units}, the median link is {length / 1000:.4g} km "
                f"long and takes {time:.4g} minutes; set length_unit or speed_unit if that is wrong"
            )
    return minutes


def time_unit(columns: Columns, declared_units: Mapping[str, str], time: Floats) -> str:
    """The unit in which the links' times are about length / speed, or else nothing."""
    if "speed" in columns.used:
        return "minute"
    aside, settings = Columns(columns.table, Reading(), columns.roles), columns.reading.settings
    aside.chosen, keys = columns.chosen, set(map(column_key, columns.table.header))
    is_osmnx = "speedkph" in keys and not keys.isdisjoint(("osmid", "highway"))
    length = settings.length_unit or declared_units.get("length") or "m" * is_osmnx
    speed = settings.speed_unit or declared_units.get("speed") or "km/h" * is_osmnx
    if unit_key(length) not in METRES or unit_key(speed) not in METRES_PER_HOUR:
        return ""
    lengths, speeds = (aside.parse(aside.texts(role))[0] for role in ("length", "speed"))
    with np.errstate(all="ignore"):
        hours = (
            lengths / speeds / time * METRES[unit_key(length)] / METRES_PER_HOUR[unit_key(speed)]
        )
    hours = hours[np.isfinite(hours) & (hours > 0)]
    fitting = (unit for unit, size in HOURS.items() if 0.5 < np.median(hours) / size < 2)
    return next(fitting, "") if len(hours) else ""


def link_capacity(columns: Columns, kind: str, is_open: Bools) -> tuple[Floats, Floats]:
    """The capacity of each row, and the number of lanes that its cell was multiplied by."""
    per_lane = columns.reading.settings.capacity_per_lane
    total = np.full(len(is_open), np.nan)
    if "total_capacity" in columns and "capacity" not in columns.chosen:
        total = columns.numbers("total_capacity", needed=is_open & ("capacity" not in columns))
    else:
        columns.require("capacity")
    needed = is_open & np.isnan(total) & (columns.position("capacity") is not None)
    capacity = columns.numbers("capacity", needed=needed)
    lanes: Floats = np.ones(len(is_open))
    if per_lane or (per_lane is None and kind == "gmns" and "lanes" in columns):
        columns.require("lanes")
        lanes = columns.numbers("lanes", needed=needed)
        if needed.any():
            columns.reading.notes.append(f"{columns.table.name}: capacity is per lane, times lanes")
    elif (
        per_lane is None
        and "lanes" in columns
        and (kind != "tntp" or "per lane" in columns.table.metadata.get("ORIGINAL HEADER", ""))
    ):
        columns.reading.warnings.append(
            f"{columns.table.name}: capacity is read as the total over all lanes; "
            "set capacity_per_lane to true or false to settle it"
        )
    with np.errstate(over="ignore"):
        capacity = np.where(np.isnan(total), capacity * lanes, total)
    return np.where(~is_open & np.isnan(capacity), 0.0, capacity), lanes
