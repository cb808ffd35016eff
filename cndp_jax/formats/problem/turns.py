"""The table of turn penalties and bans, by links or by nodes, or as GMNS's movements."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from cndp_jax.formats.files import gmns
from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, open_table
from cndp_jax.formats.files.problem_file import ClassEntry
from cndp_jax.formats.problem.column_doubts import TURNS, doubt_unread_columns
from cndp_jax.formats.problem.link_uses import permitted
from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.problem.model_folder import ModelFolder
from cndp_jax.formats.problem.sides import REVERSE_SUFFIX
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import counted, quote
from cndp_jax.formats.vocabulary import TURN_ROLES
from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.arrays import Floats
from cndp_jax.model.turns import Turns, onward_links

NODE_FORM = "from_node", "node", "to_node"
BAN_CODE = -1  # Cube's and Emme's
TAPLITE_BAN = 10  # the penalty from which it bans a turn

Turn = tuple[int, int]


def read_turns(
    source: TableSource,
    links: Links,
    around: ModelFolder,
    classes: Sequence[ClassEntry],
    time_unit: str,
    reading: Reading,
) -> Turns | None:
    table, kind = open_table(source, "turns", reading, TURN_ROLES, "turn_columns")
    is_gmns = "iblinkid" in map(column_key, table.header)
    columns = Columns(
        gmns.without_nan(table) if is_gmns else table, reading, TURN_ROLES, "turn_columns"
    )
    by_nodes = "from_link" not in columns and "from_node" in columns
    columns.require(
        *(NODE_FORM if by_nodes else ("from_link", "to_link")), *([] if is_gmns else ["penalty"])
    )
    penalty = _penalties(columns, is_gmns, around, time_unit)
    allowed = permitted(columns, classes, around.groups)
    rows_of, lists_users = defaultdict(list), column_key(columns.title("allowed_uses")) != "modes"
    found = (
        _between_nodes(columns, links)
        if by_nodes
        else enumerate(_find_turns(columns, links, is_gmns))
    )
    for row, turn in found:
        if turn:
            rows_of[turn].append(row)

    penalties, is_partial, is_repeat = {}, *np.zeros((2, table.row_count), bool)
    for turn, rows in rows_of.items():
        # GMNS may list a turn once for each of its lanes and uses.
        usable = [row for row in rows if allowed[:, row].any()]
        # GMNS lists who may make a turn, and other tables those whom a penalty or ban concerns.
        penalties[turn] = min(
            (penalty[row] for row in usable), default=np.inf if lists_users else 0
        )
        on_links = links.allowed[:, list(turn)].all(axis=1)
        is_partial[usable] = (on_links & ~allowed[:, rows].any(axis=1)).any()
        is_repeat[rows[1:]] = not is_gmns and len(set(penalty[usable].tolist())) > 1
    columns.refuse(is_repeat, lambda _: "this turn was listed before, with another penalty")
    columns.warn(
        is_partial,
        f"a turn cannot be {'banned' if lists_users else 'restricted'} for some classes alone, "
        f"so {'all may take it' if lists_users else 'this holds for all'}; allowed_uses of the "
        "links can keep a class out",
    )
    columns.note_use(KIND_NAMES[kind])
    doubt_unread_columns(columns, TURNS)
    penalties |= dict.fromkeys(_unlisted_bans(columns, links, set(penalties), is_gmns), np.inf)
    kept = sorted(turn for turn, value in penalties.items() if value > 0)
    if not kept:
        return None
    into, out_of = np.transpose(kept)
    return Turns(into, out_of, np.array([penalties[turn] for turn in kept]))


def _penalties(columns: Columns, is_gmns: bool, around: ModelFolder, time_unit: str) -> Floats:
    reading = columns.reading
    penalty = columns.numbers("penalty", blank=0.0 if is_gmns else None, infinite=True, signed=True)
    columns.refuse(
        (penalty < 0) & (penalty != BAN_CODE),
        lambda row: (
            f"the penalty is {penalty[row]:g}; it must be at least 0, or inf or -1 for a ban"
        ),
    )
    if (penalty == BAN_CODE).any():
        reading.notes.append(f"{columns.table.name}: a penalty of -1 is a ban")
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


def _between_nodes(columns: Columns, links: Links) -> list[tuple[int, Turn]]:
    """Each row with its turns: several, where links run side by side."""
    by_ends, ids = defaultdict(list), links.node_ids
    for link, (tail, head) in enumerate(zip(links.tail.tolist(), links.head.tolist(), strict=True)):
        by_ends[ids[tail], ids[head]].append(link)
    nodes = list(zip(*map(columns.labels, NODE_FORM), strict=True))
    lacking = [[leg for leg in pairwise(own) if leg not in by_ends] for own in nodes]
    columns.refuse(
        np.array(list(map(bool, lacking))),
        lambda row: "no link runs from {} to {}".format(*map(quote, lacking[row][0])),
    )
    return [
        (row, turn)
        for row, own in enumerate(nodes)
        for turn in product(by_ends[own[:2]], by_ends[own[1:]])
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
