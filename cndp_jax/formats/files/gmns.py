"""What is particular to GMNS: its folder of files, its units, and links that are not roads."""

import re
from pathlib import Path

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.any_table import open_table
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.table import Columns, Table
from cndp_jax.model.arrays import Bools

_CONFIG_ROLES = {"length": ("long_length",), "speed": ("speed",), "name": ("dataset_name",)}
_NOT_CARS = {"walk", "bike", "w", "b", "bicycle", "ped", "pedestrian", "bus", "rail", "transit"}


def file_in(folder: Path, name: str) -> Path | None:
    """The folder's file of that name, in any case."""
    try:
        return next((path for path in sorted(folder.iterdir()) if path.name.lower() == name), None)
    except OSError:
        return None


def link_file(folder: Path) -> Path:
    path = file_in(folder, "link.csv")
    if path is None:
        raise InputError(f"{folder}: this folder has no link.csv, so it is not a GMNS network")
    return path


def is_link_table(table: Table, path: Path | None) -> bool:
    keys = {column_key(name) for name in table.header}
    return {"fromnodeid", "tonodeid"} <= keys and (
        (path is not None and path.name.lower() == "link.csv")
        or any(key == "freespeed" or key.startswith("vdf") for key in keys)
    )


def units(link_path: Path | None, reading: Reading) -> dict[str, str]:
    """The units of length and speed that config.csv declares."""
    path = file_in(link_path.parent, "config.csv") if link_path else None
    if path is None:
        return {}
    columns = Columns(open_table(path, "config", reading, _CONFIG_ROLES)[0], reading, _CONFIG_ROLES)
    return {quantity: columns.cells(quantity)[0] for quantity in ("length", "speed")}


def closed_to_cars(columns: Columns) -> Bools:
    uses = [set(re.findall(r"\w+", cell.casefold())) for cell in columns.cells("allowed_uses")]
    closed = np.array([bool(allowed) and allowed <= _NOT_CARS for allowed in uses])
    if columns.reading.settings.capacity_per_lane is not False and "total_capacity" not in columns:
        closed |= columns.parse(columns.cells("lanes"))[0] == 0
    columns.warn(closed, "the link is closed, having no lanes or no allowed use by cars")
    return closed
