"""Link tables whose rows are roads, with a direction code or a column a side, to a row a side."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import quote, suggestion
from cndp_jax.model.arrays import Bools
from cndp_jax.model.labels import REVERSE_SUFFIX

DIRECTION_ROLES = {"directed", "direction", "oneway"}
FLIPPED = "against_geometry"  # a column that marks the rows whose ends were swapped
SHAPEFILE_NAME = 10  # letters
# The last form is a shapefile's, which cuts names short.
_SIDED = (
    re.compile(r"(?P<name>.+)[_ ](?P<side>ab|ba)", re.IGNORECASE),
    re.compile(r"(?P<side>ab|ba)[_ ](?P<name>.+)", re.IGNORECASE),
    re.compile(r"(?P<side>AB|BA)(?P<name>[A-Z][a-z].*)"),
    re.compile(r"(?P<name>capacity)_(?P<side>a|b)", re.IGNORECASE),
)
_DIRECTIONS = {"0": (True, True), "1": (True, False), "-1": (False, True), "": (True, False)}
_ONE_WAY = dict.fromkeys(("true", "yes", "1", "t", "y", ""), (True, False))
_ONE_WAY |= dict.fromkeys(("false", "no", "0", "f", "n"), (True, True)) | {"-1": (False, True)}


Side = tuple[str, int | None]  # a column's name without its side; and 0 for a to b, 1 for b to a


def sides_of(header: Sequence[str], chosen: Mapping[str, Any] | None) -> dict[str, Side]:
    """By title: from the user's pairs of columns, from a twin's name, or else from its own."""
    sides = {title: _marked_side(title) for title in header}
    by_key = {title.casefold(): title for title in header}
    has_sides = any(side is not None for _, side in sides.values())
    for title in header:
        twins = [
            (title[:at] + title[at + 2 :], f"{title[:at]}ba{title[at + 2 :]}")
            for at in range(len(title))
            if title[at : at + 2].casefold() == "ab"
        ]
        twins.append((title, f"r_{title}"))  # Visum's
        if len(title) == SHAPEFILE_NAME and has_sides:  # two names that were cut to the same
            twins.append((title, f"{title[:-2]}_1"))
        for name, other in twins:
            if (twin := by_key.get(other.casefold())) and sides[title][1] is sides[twin][1] is None:
                sides[title], sides[twin] = (name, 0), (name, 1)
    by_key = {column_key(title): title for title in header}
    for role, pair in (chosen or {}).items():
        for side, name in enumerate(() if isinstance(pair, str) else pair):
            if column_key(name) not in by_key:
                raise InputError(
                    f"link_columns names {quote(name)} for {role}, "
                    f"but no column has that name{suggestion(name, header)}"
                )
            sides[name if name in sides else by_key[column_key(name)]] = pair[0], side
    return sides


def _marked_side(title: str) -> Side:
    for pattern in _SIDED:
        if found := pattern.fullmatch(title):
            return found["name"], int(found["side"][0].lower() == "b")
    return title, None


def without_side(sides: Mapping[str, Side], title: str) -> str:
    """The name of a column in the table that `split_sides` gives."""
    own = (name for other, (name, _) in sides.items() if column_key(other) == column_key(title))
    return sides[title][0] if title in sides else next(own, title)


def split_sides(columns: Columns, by_title: Mapping[str, Side], is_wanted: bool) -> Table | None:
    """None if it has no direction code and no column for one side, unless that `is_wanted`."""
    table = columns.table
    sides = [by_title[title] for title in table.header]
    has_sides = is_wanted or any(side is not None for _, side in sides)
    is_open = _open_sides(columns, sides)
    if is_open is None and not has_sides:
        return None
    if is_open is None:
        is_open = np.stack(
            [np.ones(table.row_count, bool), ~columns.flags("directed", blank=True)], 1
        )
    rows, side_of_row = (part.tolist() for part in np.nonzero(is_open))
    listed = list(zip(rows, side_of_row, strict=True))
    ends = columns.position("from"), columns.position("to")
    spent = [columns.used.get(role) for role in ("direction", "oneway")]
    spent += [columns.position(role) for role in ("directed", "link")]
    if (own := spent[-1]) is not None:  # and the reverse side's id, as Visum has it
        spent += [at for at, (name, side) in enumerate(sides) if side and name == sides[own][0]]

    merged: dict[str, tuple[str, list[str]]] = {}
    for at, (name, side) in sorted(enumerate(sides), key=lambda item: item[1][1] is not None):
        other = ends[1 - ends.index(at)] if at in ends else at
        both = table.cells[at], table.cells[at if other is None else other]
        cells = [both[own][row] if side in (None, own) else "" for row, own in listed]
        key = name.casefold() if side is not None or name.casefold() not in merged else str(at)
        if key in merged:  # a side's own cell comes before the road's
            name, cells = (
                merged[key][0],
                [new or old for new, old in zip(cells, merged[key][1], strict=True)],
            )
        if at not in spent:
            merged[key] = name, cells

    ids = columns.labels("link", required="link" in columns)
    ids = ids if any(ids) else [str(row + 1) for row in range(table.row_count)]
    own_ids = [ids[row] + REVERSE_SUFFIX * bool(own and is_open[row, 0]) for row, own in listed]
    header = [columns.title("link") if "link" in columns else "link_id", FLIPPED]
    count = int(is_open.all(axis=1).sum())
    columns.reading.notes += [two_way_note(table, count)] * bool(count)
    return replace(
        table,
        header=[*header, *(name for name, _ in merged.values())],
        cells=[
            own_ids,
            [str(own) for own in side_of_row],
            *(cells for _, cells in merged.values()),
        ],
        lines=[table.lines[row] if table.lines else row + 1 for row in rows],
    )


def second_sides(ids: Sequence[str], tails: Sequence[str], heads: Sequence[str]) -> list[bool]:
    """The rows that run against an earlier one with their id."""
    first: dict[str, tuple[str, str]] = {}
    rows = zip(ids, tails, heads, strict=True)
    return [first.setdefault(own, (a, b)) == (b, a) != (a, b) for own, a, b in rows]


def two_way_note(table: Table, count: int) -> str:
    return (
        f"{table.name}: each two-way row ({count:,} in all) gives the links ID and "
        f"ID{REVERSE_SUFFIX}, which each have their side's full capacity and are widened separately"
    )


def _open_sides(columns: Columns, sides: list[Side]) -> Bools | None:
    """[rows, 2], from whichever column tells."""
    for role, codes in (("direction", _DIRECTIONS), ("oneway", _ONE_WAY)):
        if role in columns and (role in columns.chosen or "directed" not in columns):
            words = [word.casefold() for word in columns.labels(role, required=False)]
            if set(words) <= set(codes):
                return _without_repeats(columns, role, np.array([codes[word] for word in words]))
            if role in columns.chosen:
                advice = f"it must be one of {', '.join(filter(None, codes))}"
                columns.refuse_rows(
                    {
                        row: f"{columns.title(role)} is {quote(word)}; {advice}"
                        for row, word in enumerate(words)
                        if word not in codes
                    }
                )
            del columns.used[role]  # such as a compass direction; numbers are warned of later
    back = [at for at, (name, side) in enumerate(sides) if side == 1 and "cap" in name.lower()]
    if not back or "directed" in columns:
        return None
    has_back = columns.parse(columns.table.cells[back[0]])[0] > 0
    columns.reading.notes.append(
        f"{columns.table.name}: a row is two-way where {columns.table.header[back[0]]} is above 0"
    )
    return np.stack([np.ones(len(has_back), bool), has_back], axis=1)


def _without_repeats(columns: Columns, role: str, is_open: Bools) -> Bools:
    """Some tools, as OSMnx does, mark a road as two-way and still list each of its sides."""
    ends = list(zip(*(columns.labels(end, required=False) for end in ("from", "to")), strict=True))
    two_way = {pair for pair, sides in zip(ends, is_open, strict=True) if sides.all()}
    crossing = [pair for pair in two_way if pair[0] != pair[1]]
    if role == "oneway" and crossing and all(pair[::-1] in two_way for pair in crossing):
        is_open[is_open.all(axis=1), 1] = False
        columns.reading.notes.append(f"{columns.table.name}: both sides of a road have a row")
    return is_open
