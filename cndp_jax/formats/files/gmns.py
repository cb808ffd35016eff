"""What is particular to GMNS: its folder of files, and what the small ones among them say."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cndp_jax.errors import InputError
from cndp_jax.formats.files.any_table import open_table
from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import Roles, column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.uses import Groups, listed_uses

_CONFIG_ROLES = {
    "length": ("long_length",),
    "speed": ("speed",),
    "crs": ("crs",),
    "name": ("dataset_name",),
}
_GROUP_ROLES = {"group": ("use_group",), "uses": ("uses",)}
_USE_ROLES = {"use": ("use",), "pce": ("pce",)}
_GEOMETRY_ROLES = {"id": ("geometry_id",), "line": ("geometry",)}


def file_in(folder: Path, name: str) -> Path | None:
    """The folder's file of that name, in any case."""
    try:
        return next((path for path in sorted(folder.iterdir()) if path.name.lower() == name), None)
    except OSError:
        return None


def neighbour(folder: Path | None, name: str, reading: Reading) -> Path | None:
    """The same, unless the user has it ignored or it is only a header."""
    if folder is None or name in map(str.lower, reading.settings.ignored):
        return None
    path = file_in(folder, name)
    is_bare = path and path.is_file() and path.stat().st_size < 2000
    return None if path and is_bare and len(path.read_bytes().strip().splitlines()) < 2 else path


def link_file(folder: Path) -> Path:
    path = file_in(folder, "link.csv")
    if path is None:
        raise InputError(
            f"{folder}: this folder has no link.csv, so it is not a GMNS network; "
            "nor is it an AequilibraE project"
        )
    return path


def is_link_table(table: Table, path: Path | None) -> bool:
    keys = {column_key(name) for name in table.header}
    return {"fromnodeid", "tonodeid"} <= keys and (
        (path is not None and path.name.lower() == "link.csv")
        or any(key == "freespeed" or key.startswith("vdf") for key in keys)
    )


def without_nan(table: Table) -> Table:
    """NaN is the specification's other way to write an empty cell."""
    cells = [
        [cell * (cell != "NaN") for cell in own] if "NaN" in own else own for own in table.cells
    ]
    return replace(table, cells=cells)


def side_table(folder: Path | None, name: str, roles: Roles, reading: Reading) -> Columns | None:
    if (path := neighbour(folder, name, reading)) is None:
        return None
    try:
        return Columns(
            without_nan(open_table(path, path.stem.lower(), reading, roles)[0]), reading, roles
        )
    except InputError as error:
        advice = f"to go on without this file, set {reading.settings.ignoring(name)}"
        raise InputError(f"{error.faults[0]}; {advice}") from None


def config(folder: Path | None, reading: Reading) -> dict[str, str]:
    """The units of length and speed that config.csv declares, and the coordinate system."""
    columns = side_table(folder, "config.csv", _CONFIG_ROLES, reading)
    return {role: columns.cells(role)[0] for role in ("length", "speed", "crs")} if columns else {}


def use_groups(folder: Path | None, reading: Reading) -> Groups:
    if (columns := side_table(folder, "use_group.csv", _GROUP_ROLES, reading)) is None:
        return {}
    columns.require("group", "uses")
    return dict(zip(columns.cells("group"), map(listed_uses, columns.cells("uses")), strict=True))


def doubt_car_units(folder: Path, classes: Sequence[ClassEntry], reading: Reading) -> None:
    """A class whose pce is 1 may have been meant to take that of its use."""
    name, plain = "use_definition.csv", [each for each in classes if each.pce == 1]
    with reading.aside():
        if plain and (columns := side_table(folder, name, _USE_ROLES, reading)):
            uses = map(str.casefold, columns.cells("use"))
            defined = dict(zip(uses, columns.numbers("pce").tolist(), strict=True))
            reading.warnings += [
                f"{columns.table.name}: its pce of {pce:g} is not read, and class {each.name} has "
                f"1; put pce = {pce:g} in that class's entry, or {reading.settings.ignoring(name)} "
                "confirms the 1"
                for each in plain
                if (pce := defined.get((each.use or each.name).casefold(), 1)) > 0 and pce != 1
            ]


def shared_lines(folder: Path | None, reading: Reading) -> dict[str, str]:
    """WKT by geometry_id."""
    with reading.aside():  # it only draws
        if columns := side_table(folder, "geometry.csv", _GEOMETRY_ROLES, reading):
            return dict(zip(columns.labels("id"), columns.texts("line"), strict=True))
    return {}
