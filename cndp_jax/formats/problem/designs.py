"""Files of designs: one design a row, or the design table of a result."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.problem import programmes
from cndp_jax.formats.problem.source import as_read
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.columns import Columns, number_grid
from cndp_jax.formats.tables.delimited import parse_delimited
from cndp_jax.formats.tables.headers import column_key, match_labels
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.totals import without_total
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.formats.vocabulary import LINK_ROLES
from cndp_jax.model.arrays import Floats, Ints, describe_faults
from cndp_jax.model.candidates import TOLL_SUFFIX, candidate_id
from cndp_jax.model.labels import normal_label
from cndp_jax.model.problem import Problem
from cndp_jax.model.rules import broken_rule

_LONG_ROLES = {
    "link": LINK_ROLES["link"],
    **{role: (role,) for role in ("expansion", "kind", "toll")},
}
_NAMING = "name", "label", "design", "option", "alternative", "proposal", "scenario"


def read_designs(path: str | os.PathLike[str], problem: Problem, as_starts: bool = False) -> Floats:
    """Designs [designs, candidates], in the order of `problem.candidate_ids`.

    Starts need not keep to steps and projects, since a search rounds them. A programme gives its
    last network.
    """
    return read_named_designs(path, problem, as_starts)[0]


def read_named_designs(
    path: str | os.PathLike[str], problem: Problem, as_starts: bool = False
) -> tuple[Floats, Ints | None, tuple[str, ...] | None]:
    """With their stages, if they are programmes; and their names, if a column tells them apart."""
    path = Path(path)
    if not problem.candidate_ids:
        raise InputError(f"{path}: the problem has no candidate links, so no design fits it")
    reading = Reading(as_read(problem).settings)
    table = parse_delimited(
        reading.text("designs", path),
        str(path),
        _LONG_ROLES | programmes.ROLES,
        limits.ROWS,
        header_may_repeat=False,
    )
    known = {*_known_ids(problem), *problem.projects.names}
    listed = Columns(table, reading, _LONG_ROLES | programmes.ROLES)
    table = without_total(
        listed, ("link", "project"), lambda own: not known.isdisjoint(own.values())
    )
    if programmes.is_programme(table.header, problem):
        return programmes.read_programmes(table, reading, problem)
    columns, names = Columns(table, reading, _LONG_ROLES), None
    if columns.position("link") is not None and columns.position("expansion") is not None:
        is_toll = np.array([kind == "toll" for kind in columns.labels("kind", required=False)])
        is_toll &= problem.has_tolls
        named = zip(columns.labels("link"), is_toll.tolist(), strict=True)
        ids = [link.removesuffix(TOLL_SUFFIX) + TOLL_SUFFIX if own else link for link, own in named]
        ids = _numbered(ids, problem)
        places = [table.where(row) for row in range(table.row_count)]
        values = columns.numbers("expansion", signed=True, needed=~is_toll)[np.newaxis]
        if is_toll.any():
            values[0, is_toll] = columns.numbers("toll", signed=True, needed=is_toll)[is_toll]
        lines = np.array([table.lines])
    else:
        table, first = _link_columns(columns, problem)
        if not table.cells:
            raise InputError(f"{table.where_header}: the header names no link of the network")
        if first and all(first) and len(set(first)) == len(first):
            names = tuple(first)
        ids = list(table.header)
        places = [table.where_header] * len(ids)
        values = number_grid(table, reading, "expansion", signed=True)
        lines = np.repeat(np.array([table.lines]).T, len(ids), axis=1)

    position = {link: i for i, link in enumerate(problem.candidate_ids)}
    reading.faults += _id_faults(ids, places, values, problem, table.where_header)
    is_candidate = np.array([link in position for link in ids], dtype=bool)
    order = np.array([position[link] for link in ids if link in position], dtype=np.int64)
    values, lines = values[:, is_candidate], lines[:, is_candidate]
    upper = problem.candidates.upper[order]

    def out_of_bounds(cell: int) -> str:
        row, column = divmod(cell, len(order))
        return (
            f"{path}:{lines[row, column]}: the expansion of link "
            f"{quote(problem.candidate_ids[order[column]])} is {values[row, column]:.15g}, "
            f"outside its bounds 0 to {upper[column]:.15g}"
        )

    reading.faults += describe_faults(((values < 0) | (values > upper)).ravel(), out_of_bounds)
    reading.stop_on_faults()
    designs = np.zeros((len(values), len(position)))
    designs[:, order] = values
    if not as_starts and (problem.candidates.step.any() or problem.candidates.project):
        rules = [broken_rule(problem, design) for design in designs]
        is_broken = np.array(list(map(bool, rules)))
        reading.faults += describe_faults(
            is_broken, lambda row: f"{path}:{lines[row, 0]}: {rules[row]}"
        )
        reading.stop_on_faults()
    return designs, None, names


def _numbered(ids: list[str], problem: Problem) -> list[str]:
    """design.csv lists a link again for each alternative project that has it."""
    known, seen, found = set(problem.candidate_ids), Counter[str](), []
    for link in ids:
        own = candidate_id(link, False, seen[link])
        found.append(own if own in known else link)
        seen[link] += 1
    return found


def _known_ids(problem: Problem) -> dict[str, None]:
    return dict.fromkeys((*problem.network.link_ids, *problem.candidate_ids))


def _link_columns(columns: Columns, problem: Problem) -> tuple[Table, Sequence[str]]:
    """The table with link ids as its header and without remarks; and its row names, if any."""
    table, links = columns.table, _known_ids(problem)
    ids = match_labels([normal_label(title) for title in table.header], list(links))
    named = [i for i, link in enumerate(ids) if link not in links and column_key(link) in _NAMING]
    first = table.cells[0]
    if ids[0] not in links and (np.isnan(columns.parse(first)[0]) & list(map(bool, first))).any():
        named.append(0)
    kept = [
        i
        for i, link in enumerate(ids)
        if link in links or ((link or i) and i not in named and not columns.holds_no_number(i))
    ]
    own = replace(table, header=[ids[i] for i in kept], cells=[table.cells[i] for i in kept])
    return own, table.cells[named[0]] if named else ()


def _id_faults(
    ids: list[str], places: list[str], values: Floats, problem: Problem, where: str
) -> list[str]:
    links, candidates = _known_ids(problem), set(problem.candidate_ids)
    causes = {}
    seen = set()
    for i, link in enumerate(ids):
        if link not in links:
            causes[i] = f"the network has no link {quote(link)}"
        elif link in seen:
            causes[i] = f"link {quote(link)} appears twice"
        elif link not in candidates and values[:, i].any():
            causes[i] = f"link {quote(link)} is not a candidate, so it cannot be widened"
            if link + TOLL_SUFFIX in candidates:
                causes[i] += f"; its toll is {quote(link + TOLL_SUFFIX)}"
        seen.add(link)
    faults = describe_faults(
        np.isin(np.arange(len(ids)), list(causes)), lambda i: f"{places[i]}: {causes[i]}"
    )
    bounds = zip(problem.candidate_ids, problem.candidates.upper, strict=True)
    if missing := [link for link, upper in bounds if upper > 0 and link not in seen]:
        faults.append(
            f"{where}: the candidate links {listing(missing)} are missing; a designs file has "
            "their ids as its header and one design a row"
        )
    return faults
