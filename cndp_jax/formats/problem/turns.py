"""The table of turn penalties and bans, by links or by nodes, or as GMNS's movements."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise, product

import numpy as np

from cndp_jax.formats.files import gmns
from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource
from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.problem.column_doubts import TURNS, doubt_unread_columns
from cndp_jax.formats.problem.link_uses import permitted
from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.problem.model_folder import ModelFolder
from cndp_jax.formats.problem.sides import REVERSE_SUFFIX
from cndp_jax.formats.problem.turn_codes import in_sets, open_turns, turn_penalties
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import counted, listing, quote
from cndp_jax.formats.vocabulary import TURN_ROLES
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.labels import links_between
from cndp_jax.model.turns import Turns, onward_links
from cndp_jax.model.uses import CAR, EVERY_USE, permits

NODE_FORM = "from_node", "node", "to_node"

Turn = tuple[int, int]
Penalties = dict[Turn, Floats]  # by class


def read_turns(
    source: TableSource,
    links: Links,
    around: ModelFolder,
    classes: Sequence[ClassEntry],
    time_unit: str,
    reading: Reading,
) -> Turns | None:
    table, kind = open_turns(source, reading)
    is_gmns = "iblinkid" in map(column_key, table.header)
    columns = Columns(
        gmns.without_nan(table) if is_gmns else table, reading, TURN_ROLES, "turn_columns"
    )
    by_nodes = "from_link" not in columns and "from_node" in columns
    columns.require(
        *(NODE_FORM if by_nodes else ("from_link", "to_link")), *([] if is_gmns else ["penalty"])
    )
    penalty, applies = turn_penalties(columns, is_gmns, links, around, time_unit), in_sets(columns)
    rows_of = defaultdict(list)
    found = (
        _between_nodes(columns, links)
        if by_nodes
        else enumerate(_find_turns(columns, links, is_gmns))
    )
    for row, turn in found:
        if turn and applies[row]:
            rows_of[turn].append(row)
    penalties = _by_class(columns, rows_of, penalty, is_gmns, classes, around)
    columns.note_use(KIND_NAMES[kind])
    doubt_unread_columns(columns, TURNS)
    ban = np.full(len(links.allowed), np.inf)
    penalties |= dict.fromkeys(_unlisted_bans(columns, links, set(penalties), is_gmns), ban)
    # No route gains by turning back unless that dodges a penalty, and every ban enlarges the graph.
    rule = reading.settings.u_turns or around.u_turns
    if rule == "banned" and any(own.any() for own in penalties.values()):
        penalties = dict.fromkeys(_u_turns(links), ban) | penalties
        reading.notes.append(f"{table.name}: U-turns are banned, unless they are listed")
    return _as_turns(penalties, links)


def _by_class(
    columns: Columns,
    rows_of: Mapping[Turn, list[int]],
    penalty: Floats,
    is_gmns: bool,
    classes: Sequence[ClassEntry],
    around: ModelFolder,
) -> Penalties:
    """GMNS and Visum list who may make a turn, and other tables those whom a row concerns.

    A row that names a class comes before one for all. GMNS may list a turn once for each lane.
    """
    is_visums = "tsysset" in map(column_key, columns.table.header)  # which may list bans alone
    allowed = permitted(columns, classes, around.groups, may_ban_all=is_visums)
    concerns, is_named = _named(columns, classes)
    if column_key(columns.title("allowed_uses")) == "modes":
        concerns, allowed = concerns & allowed, np.ones_like(allowed)
    found, is_repeat = dict[Turn, Floats](), np.zeros(len(penalty), bool)
    for turn, rows in rows_of.items():
        found[turn] = np.zeros(len(allowed))
        for vehicle in range(len(allowed)):
            own = [row for row in rows if concerns[vehicle, row]]
            own = [row for row in own if is_named[row]] or own
            usable = [row for row in own if allowed[vehicle, row]]
            found[turn][vehicle] = min(penalty[usable], default=np.inf if own else 0)
            is_repeat[usable[1:]] |= not is_gmns and len(set(penalty[usable].tolist())) > 1
    columns.refuse(is_repeat, "this turn was listed before, with another penalty")
    return found


def _named(columns: Columns, classes: Sequence[ClassEntry]) -> tuple[Bools, Bools]:
    """Whom each row concerns [classes, rows] by its `class`, and whether that names any."""
    cells, settings = columns.cells("class"), columns.reading.settings
    names = [[each.name, each.use or each.name] for each in classes] or [[settings.use or CAR]]
    exact = [own[0] for own in names]
    concerns = np.array(
        [
            np.where(
                np.isin(cells, exact),
                np.array(cells) == own[0],
                np.any([permits(cells, name, {}) for name in own], axis=0),
            )
            for own in names
        ]
    )
    columns.warn(
        np.asarray(~concerns.any(axis=0)),
        f"{columns.title('class')} names none of {listing(exact)}, so this row changes nothing",
    )
    return concerns, np.array([cell.casefold() not in ("", *EVERY_USE) for cell in cells])


def _u_turns(links: Links) -> list[Turn]:
    is_open = np.isfinite(links.values["alpha"])
    into, out_of = onward_links(np.flatnonzero(is_open), links.tail, links.head)
    turns_back = (links.tail[into] == links.head[out_of]) & is_open[out_of]
    return list(zip(into[turns_back].tolist(), out_of[turns_back].tolist(), strict=True))


def _as_turns(penalties: Penalties, links: Links) -> Turns | None:
    """Classes differ only where they all may use both links."""
    listed = sorted(penalties)
    into, out_of = np.reshape(listed, (-1, 2)).T.astype(int)
    by_class = np.reshape([penalties[turn] for turn in listed], (-1, len(links.allowed))).T
    matters = links.allowed[:, into] & links.allowed[:, out_of]
    least = by_class.min(axis=0, where=matters | ~matters.any(axis=0), initial=np.inf)
    by_class = np.where(matters, by_class, least)
    if not (kept := by_class.any(axis=0)).any():
        return None
    differs = (by_class != least).any()
    return Turns(into[kept], out_of[kept], least[kept], by_class[:, kept] if differs else None)


def _between_nodes(columns: Columns, links: Links) -> list[tuple[int, Turn]]:
    """Each row with its turns: several, where links run side by side."""
    by_ends = links_between(links.node_ids, links.tail, links.head)
    nodes = list(zip(*map(columns.labels, NODE_FORM), strict=True))
    lacking = [[leg for leg in pairwise(own) if leg not in by_ends] for own in nodes]
    columns.refuse(
        np.array(list(map(bool, lacking))),
        lambda row: "no link runs from {} to {}".format(*map(quote, lacking[row][0])),
    )
    return [
        (row, turn)
        for row, own in enumerate(nodes)
        for turn in product(by_ends.get(own[:2], ()), by_ends.get(own[1:], ()))
    ]


def _find_turns(columns: Columns, links: Links, is_gmns: bool) -> list[Turn | None]:
    """A two-way link's id stands for whichever of its sides makes the turn."""
    sides = defaultdict(list)
    for link, name in enumerate(links.link_ids):
        sides[name].append(link)
        if name.endswith(REVERSE_SUFFIX):
            sides[name.removesuffix(REVERSE_SUFFIX)].append(link)
    ends = (
        columns.labels("from_link"),
        columns.labels("to_link"),
        columns.labels("node", required=False),
    )
    turns: list[Turn | None] = []
    causes = {}
    for row, (first, second, node) in enumerate(zip(*ends, strict=True)):
        found = [
            (into, out_of)
            for into in sides.get(first, ())
            for out_of in sides.get(second, ())
            if links.head[into] == links.tail[out_of]
            and node in ("", links.node_ids[links.head[into]])
        ]
        found = [turn for turn in found if links.link_ids[turn[0]] == first] or found
        if unknown := [name for name in (first, second) if name and name not in sides]:
            causes[row] = f"the network has no link {quote(unknown[0])}"
        elif first and second and not found:
            at = f" at node {quote(node)}" if node else ""
            causes[row] = f"link {quote(first)} does not end where link {quote(second)} starts{at}"
        turns.append(found[0] if found else None)
    is_bad = np.isin(np.arange(len(turns)), list(causes))
    if is_gmns:  # its rows describe a junction, and those without a penalty may change nothing
        is_idle = is_bad & ~(columns.parse(columns.cells("penalty"))[0] > 0)
        if is_idle.any():
            columns.warn(is_idle, f"{causes[int(is_idle.argmax())]}, so this movement is left out")
        is_bad &= ~is_idle
    columns.refuse(is_bad, causes.__getitem__)
    return turns


def _unlisted_bans(columns: Columns, links: Links, listed: set[Turn], is_gmns: bool) -> list[Turn]:
    """Where a link has listed turns, its others may be meant as banned."""
    rule = columns.reading.settings.unlisted_turns
    if rule == "free" or not (rule or is_gmns):
        return []
    into, out_of = onward_links(
        np.unique([turn[0] for turn in listed]).astype(int), links.tail, links.head
    )
    is_open = np.isfinite(links.values["alpha"])
    onward = zip(into.tolist(), out_of.tolist(), strict=True)
    unlisted = [turn for turn in onward if turn not in listed and is_open[list(turn)].all()]
    if rule:
        return unlisted
    if count := sum(links.tail[first] != links.head[second] for first, second in unlisted):
        columns.reading.warnings.append(
            f"{columns.table.name}: {counted(count, 'turn')} from its links, besides U-turns, are "
            'not listed, and are read as free. unlisted_turns = "free" confirms this, and '
            'unlisted_turns = "banned" allows only those listed'
        )
    return []
