"""The table of the links that may be widened or tolled."""

from functools import partial
from itertools import compress

import numpy as np

from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, open_table
from cndp_jax.formats.files.problem_file import Specification
from cndp_jax.formats.problem.column_doubts import CANDIDATES, doubt_unread_columns
from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.problem.rules import read_rules
from cndp_jax.formats.problem.sides import REVERSE_SUFFIX
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.log import ReadingLog
from cndp_jax.formats.tables.totals import without_total
from cndp_jax.formats.tables.wording import listing, quote, suggestion
from cndp_jax.formats.vocabulary import CANDIDATE_ROLES
from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.candidates import KINDS, TOLL_SUFFIX, Candidates, no_candidates
from cndp_jax.model.labels import links_between
from cndp_jax.model.projects import SLACK
from cndp_jax.model.source import PLACEHOLDER_WARNING

PLACEHOLDER_MARK = "PLACEHOLDER"
UNWRITTEN = object()  # in place of the table that a problem file names, and `cndp init` will write


def open_candidates(source: TableSource, reading: Reading) -> tuple[Columns, str] | None:
    if source is UNWRITTEN:
        return None
    table, kind = open_table(source, "candidates", reading, CANDIDATE_ROLES, "candidate_columns")
    return Columns(table, reading, CANDIDATE_ROLES, "candidate_columns"), kind


def new_links(columns: Columns) -> set[tuple[str, ...]]:
    """The ids, or else the ends, of the links that are to be built. Faults are found later."""
    with columns.reading.aside():
        rows = zip(
            *(columns.labels(role, required=False) for role in ("link", "from", "to")), strict=True
        )
        listed = compress(rows, columns.flags("new", blank=False))
        return {
            (link.removesuffix(REVERSE_SUFFIX),) if link else tuple(ends) for link, *ends in listed
        }
    return set()


def read_candidates(
    columns: Columns, kind: str, links: Links | None, specification: Specification
) -> tuple[Candidates, tuple[Rule, ...]]:
    table = without_total(columns, ("link", "from", "to"), partial(_names_a_link, links))
    columns = Columns(table, columns.reading, columns.roles, columns.setting)
    candidates, rules = _read_rows(columns, links), tuple[Rule, ...]()
    if links and len(candidates.link):
        rules = read_rules(columns, candidates, links.link_ids, specification)
        other = candidates.clashes(rules)
        columns.refuse(
            other >= 0,
            lambda row: (
                f"link {quote(links.link_ids[candidates.link[row]])} is already listed at "
                f"{columns.table.where(other[row])}"
                + "; only projects with the same name in one_of may share a link"
                * bool(candidates.project)
            ),
        )
        columns.note_use(KIND_NAMES[kind])
        doubt_unread_columns(columns, CANDIDATES)
    return candidates, rules


def _names_a_link(links: Links | None, labels: dict[str, str]) -> bool:
    if links is None:
        return False
    link, ends = labels.get("link", ""), {labels.get("from"), labels.get("to")}
    is_listed = not {link, link.removesuffix(TOLL_SUFFIX)}.isdisjoint(links.link_ids)
    return is_listed or ends <= set(links.node_ids)


def _read_rows(columns: Columns, links: Links | None) -> Candidates:
    reading = columns.reading
    has_ends = columns.position("from") is not None and columns.position("to") is not None
    if not has_ends:
        columns.require("link")
    link_table_costs = links is not None and "cost" in links.layout.table.header
    has_set_up = columns.position("fixed_cost") is not None
    has_cost = has_set_up or columns.position("cost") is not None
    is_toll = _toll_rows(columns)
    columns.require("upper", *([] if link_table_costs or has_set_up or is_toll.all() else ["cost"]))
    upper = columns.numbers("upper")
    step, fixed_cost = (
        columns.numbers(role, blank=0.0, needed=~is_toll) for role in ("step", "fixed_cost")
    )
    cost = None
    if has_cost or is_toll.all():
        cost = columns.numbers("cost", blank=0.0 if has_set_up else None, needed=~is_toll)
        cost[is_toll & np.isnan(cost)] = 0
    is_new, project = columns.flags("new", blank=False), _project_names(columns)
    columns.refuse(
        (upper > 0) & (step > upper * (1 + SLACK)),
        lambda row: f"step is {step[row]:g}, above upper {upper[row]:g}, so nothing could be built",
    )
    columns.refuse(is_new & is_toll, "a toll cannot be new; give the link a row of its own")
    columns.warn(
        np.array([PLACEHOLDER_MARK in note.upper() for note in columns.cells("note")]),
        f"{PLACEHOLDER_WARNING}, so the design means nothing yet; "
        "enter real costs and clear the note",
    )
    if links is None:
        return no_candidates()
    link = _find_links(columns, links, has_ends, is_toll)
    if cost is None:
        cost, priced = np.zeros(len(link)), (link >= 0) & ~is_toll
        cost[priced] = _costs_in_link_table(links, link[priced], reading)
    if (link < 0).any():
        return no_candidates()
    columns.refuse(
        (is_new != links.values["planned"][link]) & ~is_toll,
        lambda row: (
            "the link is new, so the link table must give it capacity 0"
            if is_new[row]
            else "the link has no capacity, so it must be marked as new"
        ),
    )
    _warn_of_idle_candidates(columns, links, link, cost + fixed_cost, upper, is_toll)
    columns.warn(
        is_toll & (upper > 0) & (links.values["alpha"][link] == np.inf),
        "the link is closed, so a toll on it does nothing",
    )
    names, kinds = tuple(project) if any(project) else None, np.array(KINDS)[1 * is_toll].tolist()
    return Candidates(link, cost, upper, step, fixed_cost, names, tuple(kinds))


def _toll_rows(columns: Columns) -> Bools:
    """A column of that name that names no kind is a remark, as format 1 has always allowed."""
    kinds = [label.casefold() for label in columns.labels("kind", required=False)]
    is_unknown = np.array([kind not in ("", *KINDS) for kind in kinds])
    if any(kind in KINDS or suggestion(kind, KINDS) for kind in set(kinds)):
        columns.refuse(
            is_unknown, lambda row: f'kind is {quote(kinds[row])}; it must be "capacity" or "toll"'
        )
    else:
        columns.warn(is_unknown, 'kind is neither "capacity" nor "toll", so it is read as capacity')
    return np.array([kind == "toll" for kind in kinds])


def _project_names(columns: Columns) -> list[str]:
    """A difference that cannot be seen must not split a project."""
    names = [" ".join(name.split()) for name in columns.labels("project", required=False)]
    first: dict[str, str] = {}
    columns.warn(
        np.array([first.setdefault(name.casefold(), name) != name for name in names]),
        "this project's name differs from an earlier one's only in case, and they are built apart",
    )
    return names


def _find_links(columns: Columns, links: Links, has_ends: bool, is_toll: Bools) -> Ints:
    """The position of each row's link, or -1."""
    by_id = {link_id: link for link, link_id in enumerate(links.link_ids)}
    by_ends = links_between(links.node_ids, links.tail, links.head) if has_ends else {}
    ids, tails, heads = (columns.labels(role, required=False) for role in ("link", "from", "to"))
    found = np.full(len(ids), -1)
    causes = {}
    for row, (link_id, tail, head) in enumerate(zip(ids, tails, heads, strict=True)):
        between = by_ends.get((tail, head), [])
        if is_toll[row] and link_id not in by_id:  # as design.csv names it
            link_id = link_id.removesuffix(TOLL_SUFFIX)
        route = f"from {quote(tail)} to {quote(head)}"
        if by_id.get(link_id) not in between and by_id.get(link_id + REVERSE_SUFFIX) in between:
            link_id += REVERSE_SUFFIX  # the agency's id stands for both sides
        if link_id and link_id not in by_id:
            causes[row] = f"the network has no link {quote(link_id)}"
        elif link_id and has_ends and (tail or head) and by_id[link_id] not in between:
            causes[row] = f"link {quote(link_id)} does not run {route}"
        elif link_id:
            found[row] = by_id[link_id]
        elif len(between) == 1:
            found[row] = between[0]
        elif between:
            parallel = listing([links.link_ids[link] for link in between])
            causes[row] = f"the links {parallel} all run {route}; choose one in a link column"
        else:
            causes[row] = f"no link runs {route}" if tail or head else "the link is not given"
    columns.refuse_rows(causes)
    return found


def _costs_in_link_table(links: Links, link: Ints, reading: ReadingLog) -> Floats:
    table, rows = links.layout.table, links.layout.row[link]
    reading.warnings.append(
        f"{table.name}: the candidates have no cost column, so their costs are taken from "
        f"column {list(table.header).index('cost') + 1} of this file"
    )
    needed = np.isin(np.arange(table.row_count), rows)
    return Columns(table, reading, {"cost": ("cost",)}).numbers("cost", needed=needed)[rows]


def _warn_of_idle_candidates(
    columns: Columns, links: Links, link: Ints, cost: Floats, upper: Floats, is_toll: Bools
) -> None:
    values = links.values
    is_free, is_bpr = (upper > 0) & ~is_toll, np.array(links.vdf or "bpr") == "bpr"
    columns.warn(
        is_free
        & (
            is_bpr
            & ~values["planned"].astype(bool)
            & ((values["beta"] == 0) | (values["power"] == 0))
        )[link],
        "the link is closed or its time does not depend on capacity, so widening it does nothing",
    )
    columns.warn(is_free & (cost == 0), "the cost is 0, so widening this link is free")
    _, row = np.unique(
        [name.removesuffix(REVERSE_SUFFIX) for name in links.link_ids], return_inverse=True
    )
    columns.warn(
        ~is_toll & (np.bincount(row)[row[link]] > np.bincount(row[link], ~is_toll)[row[link]]),
        f"only one direction of this two-way link is a candidate; list ID and ID{REVERSE_SUFFIX} "
        "for both",
    )
    if is_free.any() and (values["capacity"] == 1).all():
        columns.reading.warnings.append(
            f"{links.layout.table.name}: capacity is 1 on every link, so the real capacities may "
            "be folded into b; an expansion of 1 then doubles a link's capacity"
        )
