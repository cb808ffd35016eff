"""The closing row that sums the others, as spreadsheets add it."""

from collections.abc import Callable, Sequence

from cndp_jax.formats.tables.columns import MISSING, Columns
from cndp_jax.formats.tables.headers import TOTALS, column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.model.labels import normal_label


def without_total(
    columns: Columns, roles: Sequence[str], is_item: Callable[[list[str]], bool]
) -> Table:
    """A last row that is called a total stays if its labels in those `roles` name a real item."""
    table = columns.table
    if (rows := table.without_total()) is table:
        return table
    positions = (columns.position(role) for role in roles)
    if is_item([normal_label(table.cells[at][-1]) for at in positions if at is not None]):
        return table
    columns.reading.notes.append(f"{table.where(rows.row_count)}: this closing total is skipped")
    return rows


def names_both_ends(ends: list[str]) -> bool:
    """Of a link or a trip. A table that lacks those columns is left as it is."""
    is_void = [end.casefold() in MISSING or end.casefold() == "all" for end in ends]
    is_total = [column_key(end) in TOTALS for end in ends]
    return len(ends) < 2 or not (any(is_void) or (all(is_total) and ends[0] == ends[1]))
