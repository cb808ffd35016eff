"""What is particular to AequilibraE: its project database, its modes, and its own matrix files."""

import contextlib
import os
import re
import sqlite3
import struct
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.omx import as_floats, matrix_trips
from cndp_jax.formats.files.trips import Trips
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.wording import listing, quote

DATABASE = "project_database.sqlite"
TURN_TABLE = "turn_restrictions"
PARAMETERS, EXAMPLE_FUNCTION = "parameters.yml", "bpr_example"
_HEADER = struct.Struct("<BBQIBBBB164x")
_CORE_NAME, _INDEX_NAME = 50, 20  # bytes


class Mode(NamedTuple):
    letter: str
    name: str
    pce: float

    def is_called(self, name: str) -> bool:
        singular = self.name.casefold().removesuffix("s")
        return name == self.letter or name.casefold().removesuffix("s") == singular


def database(path: Path | None) -> Path | None:
    """The project's database, if `path` is that or its folder."""
    if path is not None and path.name != DATABASE:
        path = path / DATABASE
    return path if path is not None and os.path.isfile(path) else None


def read_modes(path: Path) -> list[Mode]:
    try:
        return [
            Mode(
                str(r["mode_id"]),
                str(r["mode_name"]),
                float(1 if r.get("pce") is None else r["pce"]),
            )
            for r in _rows(path, "modes")
        ]
    except (sqlite3.Error, KeyError, ValueError) as error:
        raise InputError(f"{path}: its table of modes cannot be read: {error}") from None


def read_turn_restrictions(path: Path) -> dict[str, list[Any]] | None:
    """As columns, if the project has any. An empty penalty is a ban."""
    try:
        if not any(row["name"] == TURN_TABLE for row in _rows(path, "sqlite_master")):
            return None
        rows = _rows(path, TURN_TABLE)
        columns = {
            key: [row[key] for row in rows] for key in ("from_node", "via_node", "to_node", "modes")
        }
        columns["penalty"] = [np.inf if row["penalty"] is None else row["penalty"] for row in rows]
    except (sqlite3.Error, KeyError) as error:
        raise InputError(
            f"{path}: its table {TURN_TABLE} cannot be read ({error}); give the turns in a file, "
            f'or set ignore = ["{TURN_TABLE}"]'
        ) from None
    return columns if rows else None


def allows_u_turns(path: Path) -> bool:
    """As in AequilibraE, they are banned unless the project says otherwise."""
    try:
        about = {row["infoname"]: row["infovalue"] for row in _rows(path, "about")}
    except (sqlite3.Error, KeyError):
        return False
    return str(about.get("allow_uturns")) == "1"


def doubt_delay_functions(path: Path, reading: Reading) -> None:
    """Every project has examples of them, so only a default of its own is worth a warning."""
    file, settings = path.with_name(PARAMETERS), reading.settings
    if PARAMETERS in settings.ignored or not os.path.isfile(file):
        return
    with reading.aside():
        pattern = r"(?m)^vdfs:.*\n(?:[ #].*\n|\n)*? +default: *[\"']?([^\s\"']+)"
        found = re.search(pattern, reading.text(PARAMETERS, file).replace("\r", ""))
        if found and found[1] != EXAMPLE_FUNCTION:
            reading.warnings.append(
                f"{file}: its default delay function {quote(found[1])} is not read. Set vdf, give "
                f"its parameters as columns of the links, and set {settings.ignoring(PARAMETERS)}"
            )


def _rows(path: Path, table: str) -> list[dict[str, Any]]:
    with contextlib.closing(sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)) as db:
        db.row_factory = sqlite3.Row
        return [dict(row) for row in db.execute(f"SELECT * FROM {table}")]


def matrix_files(path: Path) -> list[Path]:
    """Those beside the database that may hold demand; OMX first."""
    files = [
        *sorted(path.parent.glob("matrices/*.omx")),
        *sorted(path.parent.glob("matrices/*.aem")),
    ]
    return [file for file in files if "skim" not in file.stem.lower()]


def aem_matrices(content: bytes, name: str) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Its indices of zones, and its matrices; each by name."""
    try:
        _, compressed, _, zones, cores, indices, kind, size = _HEADER.unpack_from(content)
        if compressed:
            raise ValueError("it is compressed")
        names = np.frombuffer(content, f"S{_CORE_NAME}", cores, _HEADER.size)
        titles = np.frombuffer(content, f"S{_INDEX_NAME}", indices, _HEADER.size + names.nbytes)
        start = _HEADER.size + names.nbytes + titles.nbytes
        ids = np.frombuffer(content, "<u8", zones * indices, start)
        values = np.frombuffer(
            content, f"<{'if'[kind]}{size}", zones**2 * cores, start + ids.nbytes
        )
        matrices = np.moveaxis(values.reshape(zones, zones, cores), -1, 0)
        by_name = dict(zip((each.decode() for each in names), matrices, strict=True))
        return {title.decode(): ids[at::indices] for at, title in enumerate(titles)}, by_name
    except (struct.error, ValueError, TypeError, IndexError, OverflowError) as error:
        raise InputError(f"{name}: this AequilibraE matrix cannot be read: {error}") from None


def read_aem(content: bytes, name: str, wanted: str | None, reading: Reading) -> Trips:
    indices, matrices = aem_matrices(content, name)
    index = reading.settings.omx_lookup or next(iter(indices), "")
    if index not in indices:
        raise InputError(f"{name}: set omx_lookup to one of {listing(list(indices))}")
    reading.notes.append(f"{name}: zone ids come from the index {index!r}")
    if wanted is None and len(matrices) == 1:
        (wanted,) = matrices
    if wanted not in matrices:
        raise InputError(f"{name}: set omx_matrix to one of {listing(list(matrices))}")
    zones = [str(zone) for zone in indices[index]]
    values = np.nan_to_num(
        as_floats(matrices[wanted]), posinf=np.inf, neginf=-np.inf
    )  # it starts empty
    return matrix_trips(name, str(wanted), zones, values, reading)
