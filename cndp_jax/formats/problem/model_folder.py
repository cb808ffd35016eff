"""What a model's folder adds to the files that the user named."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from cndp_jax.formats.files import aequilibrae, gis, gmns, omx, taplite
from cndp_jax.formats.files.any_table import as_path
from cndp_jax.formats.files.problem_file import ClassEntry, Specification, matrix_names
from cndp_jax.formats.files.unread import doubt_unread_files
from cndp_jax.formats.problem.link_uses import uses_of
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.text import read_bytes
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.model.uses import Groups


@dataclass(frozen=True)
class ModelFolder:
    gmns_folder: Path | None = None
    is_project: bool = False  # AequilibraE's
    groups: Groups = field(default_factory=dict)
    run: taplite.RunSettings | None = None
    value_of_time: float | None = None  # money an hour, of the first class that has one
    u_turns: str = "allowed"


def survey(specification: Specification, reading: Reading) -> tuple[Specification, ModelFolder]:
    path = as_path(specification.links)
    if database := aequilibrae.database(path):
        return _project(replace(specification, links=database), database, reading)
    if path is not None and os.path.isdir(path):
        path = gmns.link_file(path)
    if path is None:
        return specification, ModelFolder()
    if path.name.lower() == "link.csv":
        return _gmns(replace(specification, links=path), path.parent, reading)
    if gis.is_gis(path) and specification.nodes is None and gis.has_nodes(path, reading):
        specification = replace(specification, nodes=path)
    return specification, ModelFolder()


def _gmns(
    given: Specification, folder: Path, reading: Reading
) -> tuple[Specification, ModelFolder]:
    modes = () if given.classes else taplite.mode_types(folder, reading)
    has_own = given.demand is not None or any(each.demand is not None for each in given.scenarios)
    if len(modes) > 1 and has_own:
        reading.warnings.append(
            f"{folder / 'mode_type.csv'}: its classes are not read, since the demand is given. "
            f"List them as [[classes]], or set {reading.settings.ignoring('mode_type.csv')}"
        )
    elif modes:
        given = replace(given, classes=(replace(modes[0], demand=None),) if has_own else modes)
    names = {"nodes": "node.csv", "demand": "demand.csv", "turns": "movement.csv"}
    if given.classes and all(each.demand is not None for each in given.classes):
        del names["demand"]
    for role, name in names.items():
        if getattr(given, role) is None:
            given = replace(given, **{role: gmns.neighbour(folder, name, reading)})  # type: ignore[arg-type]
    taplite.doubt_settings(folder, reading)
    gmns.doubt_car_units(folder, given.classes, reading)
    groups, run = gmns.use_groups(folder, reading), taplite.run_settings(folder, reading)
    doubt_unread_files(folder, uses_of(given.classes, reading.settings.use), groups, reading)
    return given, ModelFolder(folder, False, groups, run, taplite.value_of_time(folder, reading))


def _project(
    given: Specification, path: Path, reading: Reading
) -> tuple[Specification, ModelFolder]:
    modes = aequilibrae.read_modes(path)
    given = replace(given, nodes=path if given.nodes is None else given.nodes)
    if given.turns is None and aequilibrae.TURN_TABLE not in reading.settings.ignored:
        given = replace(given, turns=aequilibrae.read_turn_restrictions(path))
    owners: list[list] = [list(given.scenarios), list(given.classes)]
    has_demand = any(own and all(each.demand is not None for each in own) for own in owners)
    if given.demand is None and not has_demand:
        given = replace(given, demand=_project_demand(given, path, modes, reading))
    demand = as_path(given.demand)
    is_open = reading.settings.omx_matrix is None and not any(s.omx_matrix for s in given.scenarios)
    if demand and is_open and not given.classes and (found := _by_mode(_cores(demand), modes)):
        if idle := [name for name, mode in found.items() if not mode.pce]:
            reading.warnings.append(
                f"{demand}: {listing(idle)} has pce 0, so it congests nothing and is left out"
            )
        classes = (
            ClassEntry(name, m.letter, omx_matrix=name, pce=m.pce)
            for name, m in found.items()
            if m.pce
        )
        given = replace(given, classes=tuple(classes))
        reading.notes.append(f"{demand}: each matrix is a class, with its mode's links and pce")
    groups: dict[str, list[str]] = {mode.letter: [mode.name] for mode in modes}
    for each in given.classes:
        for mode in (mode for mode in modes if mode.is_called(each.use or each.name)):
            groups[mode.letter].append(each.use or each.name)
            if each.pce != mode.pce:
                reading.notes.append(
                    f"class {each.name} has pce {each.pce:g}, and its mode {mode.pce:g}"
                )
    if not any(mode.is_called("car") for mode in modes):
        groups.get("c", []).append("car")
    aequilibrae.doubt_delay_functions(path, reading)
    u_turns = "allowed" if aequilibrae.allows_u_turns(path) else "banned"
    return given, ModelFolder(None, True, groups, u_turns=u_turns)


def _project_demand(
    given: Specification, path: Path, modes: Sequence[aequilibrae.Mode], reading: Reading
) -> Path | None:
    """The file that has the matrices asked for; else one with a matrix a mode; else the first."""
    files = aequilibrae.matrix_files(path)
    named = reading.settings.omx_matrix, *(each.omx_matrix for each in given.classes)
    wanted = {name for own in named for name in matrix_names(own)} - {None}
    fitting = [
        f for f in files if (wanted <= set(_cores(f)) if wanted else _by_mode(_cores(f), modes))
    ]
    chosen = next(iter(fitting or files), None)
    if chosen and len(files) > 1 and not (wanted and len(fitting) == 1):
        reading.warnings.append(
            f"{chosen.parent}: the demand is taken from {quote(chosen.name)}, among "
            f"{listing([file.name for file in files])}; "
            f'demand = "{chosen.as_posix()}" confirms this'
        )
    return chosen


def _cores(path: Path) -> list[str]:
    if path.suffix.lower() == ".aem":
        return list(aequilibrae.aem_matrices(read_bytes(path, limits.FILE_BYTES), str(path))[1])
    if path.suffix.lower() == ".omx":
        return omx.matrix_names(read_bytes(path, limits.FILE_BYTES), str(path))
    return []


def _by_mode(
    names: Sequence[str], modes: Sequence[aequilibrae.Mode]
) -> dict[str, aequilibrae.Mode]:
    """Empty unless every matrix is called after a mode."""
    found = {name: mode for name in names for mode in modes if mode.is_called(name)}
    return found if len(found) == len(names) else {}
