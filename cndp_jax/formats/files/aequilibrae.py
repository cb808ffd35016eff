"""What is particular to AequilibraE: its project database, its modes, and its own matrix files."""

import contextlib
import os
import sqlite3
import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.omx import matrix_trips
from cndp_jax.formats.files.trips import Trips
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.wording import listing

DATABASE = "project_database.sqlite"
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
        address = f"{path.absolute().as_uri()}?mode=ro"
        with contextlib.closing(sqlite3.connect(address, uri=True)) as connection:
            connection.row_factory = sqlite3.Row
            rows = [dict(row) for row in connection.execute("SELECT * FROM modes")]
        return [
            Mode(str(r["mode_id"]), str(r["mode_name"]), float(r.get("pce") or 1)) for r in rows
        ]
    except (sqlite3.Error, KeyError, ValueError) as error:
        raise InputError(f"{path}: its table of modes cannot be read: {error}") from None


def matrix_files(path: Path) -> list[Path]:
    """Those beside the database that may hold demand; OMX first."""
    files = [
        *sorted(path.parent.glob("matrices/*.omx")),
        *sorted(path.parent.glob("matrices/*.aem")),
    ]
    return [file for file in files if "skim" not in file.stem.lower()]


def aem_matrices(content: bytes, name: str) -> tuple[list[str], dict[str, np.ndarray]]:
    """The zones of the first index, and the matrices by name."""
    try:
        _, compressed, _, zones, cores, indices, kind, size = _HEADER.unpack_from(content)
        if compressed:
            raise ValueError("it is compressed")
        names = np.frombuffer(content, f"S{_CORE_NAME}", cores, _HEADER.size)
        start = _HEADER.size + names.nbytes + _INDEX_NAME * indices
        ids = np.frombuffer(content, "<u8", zones * indices, start)
        values = np.frombuffer(
            content, f"<{'if'[kind]}{size}", zones**2 * cores, start + ids.nbytes
        )
        matrices = np.moveaxis(values.reshape(zones, zones, cores), -1, 0)
        by_name = dict(zip((each.decode() for each in names), matrices, strict=True))
        return [str(zone) for zone in ids[::indices]], by_name
    except (struct.error, ValueError, TypeError, IndexError, OverflowError) as error:
        raise InputError(f"{name}: this AequilibraE matrix cannot be read: {error}") from None


def read_aem(content: bytes, name: str, wanted: str | None, reading: Reading) -> Trips:
    zones, matrices = aem_matrices(content, name)
    if wanted is None and len(matrices) == 1:
        (wanted,) = matrices
    if wanted not in matrices:
        raise InputError(f"{name}: set omx_matrix to one of {listing(list(matrices))}")
    values = matrices[wanted].astype(float)
    values[np.isnan(values)] = 0  # its empty cells
    return matrix_trips(name, str(wanted), zones, values, reading)
