"""The closing row that sums the others, as spreadsheets add it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import TOTALS, column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.labels import normal_label


def without_total(
    columns: Columns, roles: Sequence[str], is_item: Callable[[dict[str, str]], bool]
) -> Table:
    """A last row that is called a total stays if its labels in those `roles` name a real item."""
    table = columns.table
    first = next(filter(None, (column[-1] for column in table.cells)), "")
    if table.row_count < 2 or column_key(first) not in TOTALS:
        return table
    places = {role: columns.position(role) for role in roles}
    if is_item(
        {k: normal_label(table.cells[at][-1]) for k, at in places.items() if at is not None}
    ):
        return table
    last = table.row_count - 1
    columns.reading.notes.append(f"{table.where(last)}: this closing total is skipped")
    return replace(
        table, cells=[own[:last] for own in table.cells], lines=table.lines and table.lines[:last]
    )


def names_both_ends(columns: Columns, ends: dict[str, str]) -> bool:
    """Of a link or a trip. A table that lacks those columns is left as it is."""
    if len(ends) < 2:
        return True
    if "" in ends.values():
        return False
    is_word = all(column_key(end) in {*TOTALS, "all", ""} for end in ends.values())
    if not (is_word or all(_is_summed(columns, role) for role in ends)):
        return True
    earlier = {cell for role in ends for cell in columns.cells(role)[:-1]}
    return set(map(normal_label, earlier)).issuperset(ends.values())


def _is_summed(columns: Columns, role: str) -> bool:
    """A spreadsheet adds up every column of numbers, even one of ids."""
    values, _ = columns.parse(columns.cells(role))
    return bool(values[:-1].sum() == values[-1])
