"""Join tables to the links, as agencies give capacities and speeds by facility and area type."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.any_table import open_table
from cndp_jax.formats.problem.sides import FLIPPED, Side, second_sides
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import MISSING, Columns
from cndp_jax.formats.tables.headers import ELSE, Roles, column_key
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote, suggestion
from cndp_jax.model.labels import REVERSE_SUFFIX, normal_label

Key = tuple[str, ...]
KEYS_NAMED = 8


class Lookup(NamedTuple):
    table: Table
    on: list[str]

    def tells_sides_apart(self, sides: Mapping[str, Side]) -> bool:
        cells = (cell for column in self.table.cells for cell in column)
        has_sides = any(sides[title][1] is not None for title in self.table.header)
        return has_sides or any(cell.endswith(REVERSE_SUFFIX) for cell in cells)


def open_lookups(roles: Roles, reading: Reading) -> list[Lookup]:
    found = []
    for number, lookup in enumerate(reading.settings.lookups or (), 1):
        on = [lookup["on"]] if isinstance(lookup["on"], str) else list(lookup["on"])
        known = {"on": tuple(on), **roles}
        found.append(Lookup(open_table(lookup["table"], f"lookup {number}", reading, known)[0], on))
    return found


def with_lookups(
    links: Table,
    lookups: Sequence[Lookup],
    sides: Mapping[str, Side],
    roles: Roles,
    reading: Reading,
) -> tuple[Table, list[str]]:
    """Each fills only the cells that are still empty. Also the titles of the links' key columns."""
    keys, names = list[str](), _Names(roles, reading.settings.link_columns or {})
    for lookup in lookups:
        links, own = _joined(links, lookup, sides, names, reading)
        keys += own
    return links, keys


class _Names:
    """Finds a column by its name, or else by the role that the name stands for."""

    def __init__(self, roles: Roles, chosen: Mapping[str, Any]) -> None:
        self._chosen = {
            column_key(x) for own in chosen.values() for x in np.atleast_1d(own).tolist()
        }
        self._spellings = [
            [
                *map(column_key, np.atleast_1d(chosen.get(role, ())).tolist()),
                *map(column_key, names),
            ]
            for role, names in roles.items()
        ]

    def find(self, name: str, table: Table) -> int | None:
        keys, key = list(map(column_key, table.header)), column_key(name)
        others = (other for own in self._spellings if key in own for other in own if other != ELSE)
        return next((keys.index(each) for each in (key, *others) if each and each in keys), None)

    def target(self, name: str, links: Table) -> int | None:
        """The column that a lookup's own fills. One that the user chose stands for no other."""
        is_new = column_key(name) in self._chosen - set(map(column_key, links.header))
        return None if is_new else self.find(name, links)

    def require(self, name: str, table: Table) -> int:
        if (found := self.find(name, table)) is None:
            raise InputError(
                f"{table.where_header}: a lookup joins on {quote(name)}, but there is no such "
                f"column{suggestion(name, table.header)}"
            )
        return found


def _joined(
    links: Table, lookup: Lookup, sides: Mapping[str, Side], names: _Names, reading: Reading
) -> tuple[Table, list[str]]:
    table, on = lookup
    own, theirs = ([names.require(name, each) for name in on] for each in (links, table))
    keys = _link_keys(links, own, names)
    is_by_link = bool({names.find(role, links) for role in ("link", "from")} & set(own))
    rows = _matching_rows(keys, table, theirs, is_by_link, reading)
    lacks = f"{table.name} has no row for {', '.join(on)} ="
    decimal, given = links.decimal_mark(reading.settings.decimal) or ".", []
    wheres, unfilled = list(map(table.where, range(table.row_count))), dict[str, None]()
    flipped = links.cells[links.header.index(FLIPPED)] if FLIPPED in links.header else None
    # A side's own column comes before the road's.
    for at, title in sorted(
        enumerate(table.header), key=lambda c: sides.get(c[1], ("", None))[1] is None
    ):
        if at in theirs or not title:
            continue
        name, side = sides.get(title, (title, None))
        target, values = names.target(name, links), _as_written(table, at, decimal, reading)
        if target is None:
            target, blank = len(links.header), [""] * links.row_count
            links = replace(links, header=[*links.header, name], cells=[*links.cells, blank])
        is_empty = _is_empty(links, target, names)
        if side is not None and flipped:
            is_empty = [
                empty and way == str(side) for empty, way in zip(is_empty, flipped, strict=True)
            ]
        open_ = [(i, rows[i]) for i, empty in enumerate(is_empty) if empty]
        found = {i: row for i, row in open_ if row is not None}
        missed = {i: (lacks, ", ".join(keys[i][-1])) for i, row in open_ if row is None}
        filled = [values[found[i]] if i in found else c for i, c in enumerate(links.cells[target])]
        links = replace(
            links,
            cells=[*links.cells[:target], filled, *links.cells[target + 1 :]],
            unmatched={**links.unmatched, target: {**links.unmatched.get(target, {}), **missed}},
            looked_up={**links.looked_up, **{(target, i): wheres[r] for i, r in found.items()}},
        )
        given.append(f"{title} to {len(found):,}")
        unfilled |= dict.fromkeys(key for _, key in missed.values())
        if not open_ and side is None:
            reading.warnings.append(
                f"{table.name}: {quote(title)} fills no cell, since every link has its own "
                f"{quote(links.header[target])}. To replace that, give the lookup's column a name "
                "of its own, and choose it in link_columns"
            )
    reading.notes.append(
        f"{table.name}: a lookup on {listing(on)}; it gives {', '.join(given)} links"
    )
    their_keys = _keys(table, theirs)
    used = {their_keys[row] for row in rows if row is not None}
    idle = [", ".join(key) for key in dict.fromkeys(their_keys) if key not in used]
    _name_unmatched(lookup, idle, [] if is_by_link else list(unfilled), is_by_link, reading)
    return links, [links.header[at] for at in own]


def _is_empty(links: Table, column: int, names: _Names) -> list[bool]:
    """In a list of uses, "none" closes a link, and so does Visum's empty cell."""
    cells = links.cells[column]
    if column != names.find("allowed_uses", links):
        return [cell.casefold() in MISSING for cell in cells]
    is_visums = column_key(links.header[column]) == "tsysset" and any(cells)
    return [cell.casefold() in MISSING - {"none"} and not is_visums for cell in cells]


def _name_unmatched(
    lookup: Lookup, idle: list[str], unfilled: list[str], is_by_link: bool, reading: Reading
) -> None:
    """A table of types may well have more than the network uses, and one of counts fewer."""
    name, on = lookup.table.name, ", ".join(lookup.on)
    rows = f"its rows for {listing(idle, KEYS_NAMED)} match no link"
    if unfilled:
        reading.warnings.append(
            f"{name}: it has no row for the links whose {on} is {listing(unfilled, KEYS_NAMED)}"
            + f", and {rows}" * bool(idle)
            + ". If those links need nothing from it, give them a row with empty cells"
        )
    elif idle:
        (reading.warnings if is_by_link else reading.notes).append(f"{name}: {rows}, by {on}")


def _keys(table: Table, positions: Sequence[int]) -> list[Key]:
    columns = ([normal_label(cell) for cell in table.cells[at]] for at in positions)
    return list(zip(*columns, strict=True))


def _link_keys(links: Table, positions: Sequence[int], names: _Names) -> list[tuple[Key, Key]]:
    """Each row's own, and then its road's. They differ on a second side, if joined by its id."""
    keys, column = _keys(links, positions), names.find("link", links)
    ends = [at for role in ("from", "to") if (at := names.find(role, links)) is not None]
    if column not in positions or column is None:
        return [(key, key) for key in keys]
    at, ids = positions.index(column), [own for (own,) in _keys(links, [column])]
    is_second = (
        second_sides(ids, *(links.cells[end] for end in ends)) if ends[1:] else [False] * len(ids)
    )
    sided = (own + REVERSE_SUFFIX * second for own, second in zip(ids, is_second, strict=True))
    return [
        (
            (*key[:at], own, *key[at + 1 :]),
            (*key[:at], own.removesuffix(REVERSE_SUFFIX), *key[at + 1 :]),
        )
        for key, own in zip(keys, sided, strict=True)
    ]


def _matching_rows(
    wanted: Sequence[tuple[Key, Key]],
    table: Table,
    positions: Sequence[int],
    is_by_link: bool,
    reading: Reading,
) -> list[int | None]:
    """Case is ignored, unless that would take one link for another."""
    spellings = Counter(_folded(key) for key in {key for own in wanted for key in own})

    def plain(key: Key) -> Key:
        return key if is_by_link and spellings[_folded(key)] > 1 else _folded(key)

    keys, first = list(map(plain, _keys(table, positions))), dict[Key, int]()
    values = [own for at, own in enumerate(table.cells) if at not in positions]
    rows = list(zip(keys, *values, strict=True))
    is_unlike = [rows[first.setdefault(key, at)] != rows[at] for at, key in enumerate(keys)]
    Columns(table, reading, {}).refuse(
        np.array(is_unlike) & [_folded(key) in spellings for key in keys],
        lambda at: f"{', '.join(keys[at])} has other values at {table.where(first[keys[at]])}",
    )
    return [first.get(plain(own), first.get(plain(road))) for own, road in wanted]


def _folded(key: Key) -> Key:
    return tuple(map(str.casefold, key))


def _as_written(table: Table, position: int, decimal: str, reading: Reading) -> list[str]:
    """Numbers are read by their own table's decimal mark, and written by that of the links."""
    columns, cells = Columns(table, reading, {}), table.cells[position]
    values, complaints = columns.parse(cells)
    columns.refuse(
        np.array(["decimal" in complaints.get(row, "") for row in range(len(cells))]),
        lambda row: f"{table.header[position]} is {quote(cells[row])}; {complaints[row]}",
    )
    pairs = zip(cells, values.tolist(), strict=True)
    return [
        cell if np.isnan(x) or cell.isdigit() else format_number(x, decimal) for cell, x in pairs
    ]
