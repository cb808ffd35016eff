"""The files that TAPLite and Path4GMNS keep beside a GMNS network."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files import gmns
from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.settings import Reading

_SETTINGS_ROLES = {
    "start": ("demand_period_starting_hours",),
    "end": ("demand_period_ending_hours",),
    "first": ("first_through_node_id",),
}
_MODE_ROLES = {"name": ("mode_type",), "pce": ("pce",), "demand": ("demand_file",)}


class RunSettings(NamedTuple):
    hours: float
    first_thru_node: float | None  # None: the first node that is no zone


def run_settings(folder: Path | None, reading: Reading) -> RunSettings | None:
    columns = None
    with reading.aside():  # it may be another program's, laid out in sections
        columns = gmns.side_table(folder, "settings.csv", _SETTINGS_ROLES, reading)
    if columns is None or not any(role in columns for role in _SETTINGS_ROLES):
        if path := gmns.neighbour(folder, "settings.csv", reading):
            reading.warnings.append(
                f"{path}: this is not TAPLite's table, and is not read. Give any period as "
                "capacity_scale and any classes as [[classes]], and set "
                + reading.settings.ignoring("settings.csv")
            )
        return None
    start, end, first = (columns.given_numbers(r, signed=True)[0] for r in _SETTINGS_ROLES)
    hours = 1.0 if np.isnan(start) and np.isnan(end) else float(end - start)
    if not hours > 0 and reading.settings.capacity_scale is None:
        raise InputError(
            f"{columns.table.where(0)}: the period must end after it starts; "
            "or set capacity_scale to its hours times the peak load factor"
        )
    return RunSettings(hours, float(first) if first > 0 else None)


def mode_types(folder: Path, reading: Reading) -> tuple[ClassEntry, ...]:
    if (columns := gmns.side_table(folder, "mode_type.csv", _MODE_ROLES, reading)) is None:
        return ()
    columns.require("name")
    pce = columns.numbers("pce", blank=1.0)
    columns.refuse(pce == 0, "pce is 0; it must be above 0")
    rows = zip(
        columns.labels("name"), np.where(pce > 0, pce, 1), columns.cells("demand"), strict=True
    )
    return tuple(
        ClassEntry(name, pce=float(units), demand=folder / Path(file).name if file else None)
        for name, units, file in rows
    )


def value_of_time(folder: Path, reading: Reading) -> float | None:
    found: list[float] = []
    with reading.aside():  # it only advises
        if columns := gmns.side_table(folder, "mode_type.csv", {"vot": ("vot",)}, reading):
            found += columns.numbers("vot").tolist()
    found += map(float, re.findall(r"\bvot:\s*(\d+\.?\d*)", _yaml(folder, reading)))
    return next((value for value in found if value > 0), None)


def _yaml(folder: Path, reading: Reading) -> str:
    """Path4GMNS's settings, without their comments."""
    path = gmns.neighbour(folder, "settings.yml", reading)
    return re.sub(r"#.*", "", reading.text("settings.yml", path)) if path else ""


def units(folder: Path | None, reading: Reading) -> dict[str, str]:
    """Of length and speed, as DTALite's settings declare them."""
    text = _yaml(folder, reading) if folder else ""
    return dict(re.findall(r"\b(length|speed)_unit:\s*[\"']?([\w/]+)", text))


def _doubt_period_and_scale(folder: Path, text: str, reading: Reading) -> None:
    """DTALite scales capacities by the period, and Path4GMNS, with the same file, does not."""
    periods = re.findall(r"time_period:\s*[\"']?(\d\d):?(\d\d)\D(\d\d):?(\d\d)", text)
    hours = {(int(c) - int(a) + (int(d) - int(b)) / 60) % 24 or 24 for a, b, c, d in periods}
    scales = set(map(float, re.findall(r"scale_factor:\s*(\d+\.?\d*)", text)))
    settings, keys = reading.settings, {}
    if hours - {1} and settings.capacity_scale is None:
        keys["period"] = f"capacity_scale = {max(hours):g}"
    if scales - {1} and settings.demand_scale == 1:
        keys["scale_factor"] = f"demand_scale = {max(scales - {1}):g}"
    if keys:
        reading.warnings.append(
            f"{gmns.file_in(folder, 'settings.yml')}: its {' and '.join(keys)} are not read. "
            f"To apply them, set {' and '.join(keys.values())}; "
            f"{settings.ignoring('settings.yml')} confirms that they play no part"
        )


def doubt_settings(folder: Path, reading: Reading) -> None:
    """Warn of those in settings.yml that would change the model, and are not read."""
    text, what = _yaml(folder, reading), ""
    _doubt_period_and_scale(folder, text, reading)
    files = re.findall(r"file_name:\s*(\S+)", text)
    if set(files) - {"demand.csv"} or set(re.findall(r"pce:\s*(\S+?)(?:\.0)?\s", text)) - {"1"}:
        what = "demand files or car units"
    if "special_event" in text and re.search(r"enable:\s*(true|yes|on)", text, re.IGNORECASE):
        what = "special events, demand files and car units"
    if what:
        reading.warnings.append(
            f"{gmns.file_in(folder, 'settings.yml')}: its {what} are not read. Give what matters "
            "in the link table, [[classes]] or [[scenarios]], and set "
            + reading.settings.ignoring("settings.yml")
        )
