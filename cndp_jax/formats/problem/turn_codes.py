"""How each program writes a turn's penalty: its codes, its units and its sets."""

import re

import numpy as np

from cndp_jax.formats.files.any_table import TableSource, as_path, open_table
from cndp_jax.formats.problem.cell_units import without_units
from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.problem.model_folder import ModelFolder
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing
from cndp_jax.formats.units import SECONDS
from cndp_jax.formats.vocabulary import TURN_ROLES
from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.arrays import Bools, Floats

CUBE_COLUMNS = "from_node", "node", "to_node", "set", "penalty"
CUBE_BAN = -1
EMME_BAN, EMME_FREE = 0, -1  # other codes are the numbers of its functions
EMME_TITLES = "tpf", "penaltyfunc"
TAPLITE_BAN = 10  # the penalty from which it bans a turn


def open_turns(source: TableSource, reading: Reading) -> tuple[Table, str]:
    """Cube's file has no header, and may have comments after a semicolon."""
    if (path := as_path(source)) and path.suffix.lower() in (".pen", ".dat", ".txt", ".csv"):
        lines = reading.text("turns", path).split("\n")
        limits.check_limit(path, len(lines), limits.ROWS, "rows")
        rows = (re.findall(r"[^\s,]+", line.partition(";")[0]) for line in lines)
        listed = {number: row for number, row in enumerate(rows, 1) if row}
        first = next(iter(listed.values()), [])
        if len(first) >= len(CUBE_COLUMNS) and all(cell.isdigit() for cell in first[:4]):
            reading.notes.append(
                f"{path}: Cube's turns, each with three nodes, a set and a penalty"
            )
            padded = ([*row, *[""] * 4][: len(CUBE_COLUMNS)] for row in listed.values())
            return Table(
                str(path), CUBE_COLUMNS, list(zip(*padded, strict=True)), list(listed)
            ), "csv"
    return open_table(source, "turns", reading, TURN_ROLES, "turn_columns")


def in_sets(columns: Columns) -> Bools:
    """The rows of the sets that apply. One with no set always does."""
    chosen, sets = columns.reading.settings.turn_set, columns.labels("set", required=False)
    name, there = columns.table.name, sorted(set(sets) - {""})
    if chosen is None:
        if len(there) > 1:
            columns.reading.warnings.append(
                f"{name}: its sets {listing(there)} all apply at once. turn_set = {there[0]} "
                f"chooses one, and turn_set = [{', '.join(there)}] confirms them all"
            )
        return np.ones(len(sets), bool)
    wanted = [str(own) for own in np.atleast_1d(chosen).tolist()]
    if absent := sorted(set(wanted) - set(there)):
        known = f"it has {listing(there)}" if there else "it has no column of sets"
        columns.reading.faults.append(f"{name}: turn_set names {listing(absent)}, but {known}")
    return np.isin(sets, ["", *wanted])


def turn_penalties(
    columns: Columns, is_gmns: bool, links: Links, around: ModelFolder, time_unit: str
) -> Floats:
    """In the links' unit of time, and infinite for a ban."""
    reading, codes = columns.reading, columns.reading.settings.turn_codes
    # Visum's times are seconds, unless they say otherwise.
    times = links.layout.positions.get("free_flow_time")
    is_visum = times is not None and column_key(links.layout.table.header[times]) == "t0prt"
    unit = "second" if is_visum and not links.layout.time_unit else time_unit
    without_units(columns, "penalty", SECONDS, unit)
    penalty = columns.numbers("penalty", blank=0.0 if is_gmns else None, infinite=True, signed=True)
    if codes == "emme" or (not codes and column_key(columns.title("penalty")) in EMME_TITLES):
        return _from_emme(columns, penalty)
    columns.refuse(
        (penalty < 0) & (penalty != CUBE_BAN),
        lambda row: (
            f"the penalty is {penalty[row]:g}; it must be at least 0, or inf or -1 for a ban"
        ),
    )
    if (penalty == CUBE_BAN).any():
        reading.notes.append(f"{columns.table.name}: a penalty of -1 is a ban")
    if not codes and "jnode" in map(column_key, columns.table.header):
        columns.warn(
            penalty <= 0,
            "0 is read as a free turn and -1 as a ban, but Emme has them the other way round; "
            'turn_codes = "emme" reads them so, and turn_codes = "penalties" confirms this',
        )
    penalty[penalty < 0] = np.inf
    if (ban := reading.settings.ban_from_penalty) is None and around.run:
        columns.warn(
            np.isfinite(penalty) & (penalty >= TAPLITE_BAN),
            "the penalty is read as seconds, but TAPLite would ban this turn; ban_from_penalty = "
            f"{TAPLITE_BAN} does that too, and ban_from_penalty = inf confirms the seconds",
        )
    if is_gmns and penalty.any():
        reading.notes.append(
            f"{columns.table.name}: penalties are seconds, and link times {time_unit}s"
        )
    divisor = round(3600 * HOURS[time_unit]) if is_gmns else 1
    return np.where(penalty >= (ban or np.inf), np.inf, penalty / divisor)


def _from_emme(columns: Columns, code: Floats) -> Floats:
    title = columns.title("penalty")
    columns.refuse(
        (code < EMME_FREE) | (np.floor(code) < code),
        lambda row: f"{title} is {code[row]:g}, but Emme's codes are whole numbers from -1",
    )
    columns.warn(
        code > 0,
        f"{title} is the number of one of Emme's turn functions, which are not read, so this turn "
        'is free; give its delay in a column of its own, and set turn_codes = "penalties"',
    )
    columns.reading.notes.append(f"{columns.table.name}: as in Emme, 0 is a ban and -1 is free")
    return np.where(code == EMME_BAN, np.inf, 0.0)
