"""Join tables to the links, as agencies give capacities and speeds by facility and area type."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.any_table import open_table
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import MISSING, Columns
from cndp_jax.formats.tables.headers import ELSE, Roles, column_key
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote, suggestion
from cndp_jax.model.labels import normal_label

Key = tuple[str, ...]


def with_lookups(links: Table, roles: Roles, reading: Reading) -> tuple[Table, list[str]]:
    """Each fills only the cells that are still empty. Also the titles of the links' key columns."""
    keys: list[str] = []
    for number, lookup in enumerate(reading.settings.lookups or (), 1):
        on = [lookup["on"]] if isinstance(lookup["on"], str) else list(lookup["on"])
        table, _ = open_table(
            lookup["table"], f"lookup {number}", reading, {"on": tuple(on), **roles}
        )
        links, own = _joined(
            links, table, on, _Names(roles, reading.settings.link_columns or {}), reading
        )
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
    links: Table, table: Table, on: Sequence[str], names: _Names, reading: Reading
) -> tuple[Table, list[str]]:
    own, theirs = ([names.require(name, each) for name in on] for each in (links, table))
    keys = _keys(links, own)
    row_of = _rows_by_key(table, theirs, set(keys), reading)
    rows, lacks = (
        [row_of.get(key) for key in keys],
        f"{table.name} has no row for {', '.join(on)} =",
    )
    decimal, given = links.decimal_mark(reading.settings.decimal) or ".", []
    wheres = list(map(table.where, range(table.row_count)))
    for at, title in enumerate(table.header):
        if at in theirs or not title:
            continue
        target, values = names.target(title, links), _as_written(table, at, decimal, reading)
        if target is None:
            blank = [""] * links.row_count
            target, links = (
                len(links.header),
                replace(links, header=[*links.header, title], cells=[*links.cells, blank]),
            )
        is_empty = [cell.casefold() in MISSING for cell in links.cells[target]]
        cells = zip(links.cells[target], is_empty, rows, strict=True)
        filled = [values[row] if empty and row is not None else cell for cell, empty, row in cells]
        missed = {
            i: (lacks, ", ".join(keys[i]))
            for i, row in enumerate(rows)
            if row is None and is_empty[i]
        }
        sources = {
            (target, i): wheres[row]
            for i, row in enumerate(rows)
            if row is not None and is_empty[i]
        }
        links = replace(
            links,
            cells=[*links.cells[:target], filled, *links.cells[target + 1 :]],
            unmatched={**links.unmatched, target: missed},
            looked_up={**links.looked_up, **sources},
        )
        given.append(f"{title} to {sum(is_empty) - len(missed):,}")
        if not any(is_empty):
            reading.warnings.append(
                f"{table.name}: {quote(title)} fills no cell, since every link has its own "
                f"{quote(links.header[target])}. To replace that, give the lookup's column a name "
                "of its own, and choose it in link_columns"
            )
    reading.notes.append(
        f"{table.name}: a lookup on {listing(on)}; it gives {', '.join(given)} links"
    )
    return links, [links.header[at] for at in own]


def _keys(table: Table, positions: Sequence[int]) -> list[Key]:
    columns = ([normal_label(cell).casefold() for cell in table.cells[at]] for at in positions)
    return list(zip(*columns, strict=True))


def _rows_by_key(
    table: Table, positions: Sequence[int], wanted: set[Key], reading: Reading
) -> dict[Key, int]:
    keys, rows, first = (
        _keys(table, positions),
        list(zip(*table.cells, strict=True)),
        dict[Key, int](),
    )
    Columns(table, reading, {}).refuse(
        np.array(
            [
                rows[first.setdefault(key, at)] != rows[at] and key in wanted
                for at, key in enumerate(keys)
            ]
        ),
        lambda at: f"{', '.join(keys[at])} has other values at {table.where(first[keys[at]])}",
    )
    return first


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
