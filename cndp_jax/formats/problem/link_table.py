"""Open the links as one table: a row a side where sides differ, with any lookups joined."""

from functools import partial
from typing import NamedTuple

from cndp_jax.formats.files import gmns, tntp
from cndp_jax.formats.files.any_table import TableSource, as_path, open_table
from cndp_jax.formats.problem.lookups import open_lookups, with_lookups
from cndp_jax.formats.problem.model_folder import ModelFolder
from cndp_jax.formats.problem.sides import (
    DIRECTION_ROLES,
    FLIPPED,
    sides_of,
    split_sides,
    without_side,
)
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import Roles, column_key
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.vocabulary import GMNS_LINK_ROLES, LINK_ROLES

_IN_TNTP = "from", "to", "capacity", "length", "free_flow_time", "b", "power", "toll"
_TNTP_ROLES: Roles = {
    role: LINK_ROLES[role] for role in (*_IN_TNTP, "type", "count", "count_error", "lanes")
}
# To Cube, B is a link's second node, and not BPR's coefficient.
_CUBE_ROLES: Roles = {"from": ("a",), "to": ("b",), "b": LINK_ROLES["b"][1:]}


class AsRead(NamedTuple):
    table: Table  # before any lookups
    sided: frozenset[str] = frozenset()  # the columns that hold each side's own value
    direction: tuple[str, str] | None = None  # see `Links`


def link_table(
    source: TableSource, around: ModelFolder, new: set[tuple[str, ...]], reading: Reading
) -> tuple[Columns, str, AsRead]:
    """With the table's kind. `new` has the ids or ends of the links that candidates build."""
    parse = partial(tntp.parse_network, reading=reading)
    table, kind = open_table(source, "links", reading, LINK_ROLES, "link_columns", parse_tntp=parse)
    if kind == "tntp":
        if reading.settings.link_columns:
            reading.faults.append(f"{table.name}: TNTP columns are fixed; remove link_columns")
        table = tntp.with_new_links_unbuilt(table, new, reading)
        joined, _ = with_lookups(
            table, open_lookups(_TNTP_ROLES, reading), {}, _TNTP_ROLES, reading
        )
        return (
            Columns(joined, reading, _TNTP_ROLES),
            kind,
            AsRead(table),
        )
    roles, kind = LINK_ROLES, "aequilibrae" if around.is_project else kind
    if gmns.is_link_table(table, as_path(source)):
        table, roles = gmns.without_nan(table), GMNS_LINK_ROLES
        kind = "gmns" if kind != "gis" else kind
    layout = {"link", "from", "to", *DIRECTION_ROLES}
    roads = Columns(
        table, reading, {role: roles[role] for role in layout}, "link_columns", only=layout
    )
    if (
        "from" not in roads
        and "to" not in roads
        and {"a", "b"} <= set(map(column_key, table.header))
    ):
        roles, roads.roles = {**roles, **_CUBE_ROLES}, {**roads.roles, **_CUBE_ROLES}
    roads.require("from", "to")
    roles = {**roles, FLIPPED: (FLIPPED,)}
    lookups = open_lookups(roles, reading)
    titles = [*table.header, *(title for each in lookups for title in each.table.header)]
    sides = sides_of(titles, reading.settings.link_columns)
    split = split_sides(roads, sides, any(each.tells_sides_apart(sides) for each in lookups))
    joined, keys = with_lookups(split or table, lookups, sides, roles, reading)
    kept = set(roles) - DIRECTION_ROLES if split else None
    columns = Columns(
        joined, reading, roles, "link_columns", only=kept, rename=partial(without_side, sides)
    )
    columns.used |= {f"key {title}": list(joined.header).index(title) for title in keys}
    roads.texts("directed")  # so that it counts as used
    unconfirmed = (
        role for role in sorted(DIRECTION_ROLES) if role in roads.used.keys() - roads.chosen.keys()
    )
    direction = next(((role, roads.title(role)) for role in unconfirmed), None)
    sided = frozenset(name for name, side in sides.values() if side == 1)
    return columns, kind, AsRead(table, sided, direction)
