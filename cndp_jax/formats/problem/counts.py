"""A table of traffic counts: on a link, on both sides of a road, or across a screenline."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.errors import InputError
from cndp_jax.formats.files.any_table import TableSource, open_table
from cndp_jax.formats.problem.source import as_read
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.wording import listing, quote, suggestion
from cndp_jax.formats.vocabulary import COUNT_ROLES
from cndp_jax.model.arrays import Floats
from cndp_jax.model.counts import Counts
from cndp_jax.model.labels import links_between, normal_label
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem

MOST_VEHICLES = 1e12


def all_counts(problem: Problem, table: TableSource) -> tuple[Counts, Reading]:
    """Those of the link table, and of another if there is one; with the log of reading that."""
    source, counts = as_read(problem), Counts.of_links(problem)
    reading = Reading(source.settings, faults=list(source.count_faults))
    if table is not None:
        with reading.carrying_on():
            counts = counts.joined(_read(table, problem, reading))
    reading.stop_on_faults()
    if not counts.value.any():
        raise InputError(
            f"{problem.name} has no counts above 0; give its link table a column `count`, or "
            "name a table of them (--counts FILE)"
        )
    if (huge := np.fmax(counts.value, counts.error) > MOST_VEHICLES).any():
        name = quote(counts.name[huge.argmax()])
        raise InputError(f"the count {name}, or its error, is over {MOST_VEHICLES:g} vehicles")
    return counts, reading


def _read(source: TableSource, problem: Problem, reading: Reading) -> Counts:
    table, _ = open_table(source, "counts", reading, COUNT_ROLES)
    columns, network = Columns(table, reading, COUNT_ROLES), problem.network
    has_ends = columns.position("from") is not None and columns.position("to") is not None
    columns.require("count", *["link"] * (not has_ends))
    value, error = columns.numbers("count"), columns.given_numbers("count_error")
    labels, links = _links(columns, network)
    classes = _named(columns, "class", [each.name for each in problem.vehicle_classes])
    scenarios = _named(columns, "scenario", [each.name for each in problem.scenarios])
    owners = (columns.labels(role, required=False) for role in ("class", "scenario"))
    usual = (", ".join(filter(None, parts)) for parts in zip(labels, *owners, strict=True))
    names = [own or other for own, other in zip(columns.texts("name"), usual, strict=True)]
    if unused := columns.unused():
        reading.warnings.append(f"{table.name}: the columns {listing(unused)} are not used")
    return Counts(
        np.array(names, object),
        value,
        error,
        links,
        np.where(classes.any(axis=1, keepdims=True), classes, 1),
        np.where(scenarios.any(axis=1, keepdims=True), scenarios, problem.counted_scenarios),
    )


def _named(columns: Columns, role: str, names: Sequence[str]) -> Floats:
    """[rows, names]: 1 for the one that a row names, if it does."""
    labels, known = columns.labels(role, required=False), list(map(normal_label, names))
    columns.refuse(
        np.array([label not in ("", *known) for label in labels]),
        lambda row: f"the problem has no {role} {quote(labels[row])}; it has {listing(known)}",
    )
    return np.equal.outer(np.array(labels, object), np.array(known, object)).astype(float)


def _links(columns: Columns, network: Network) -> tuple[list[str], csr_array]:
    """Each row's own words for its links, and those links."""
    position = {link: at for at, link in enumerate(network.link_ids)}
    tails, heads = (np.array(network.node_ids, object)[end] for end in (network.tail, network.head))
    between = defaultdict(list, links_between(network.node_ids, network.tail, network.head))

    def links_of(cell: str, tail: str, head: str, is_two_way: bool) -> list[int]:
        ids = [cell] if cell in position else list(filter(None, map(normal_label, cell.split(";"))))
        if unknown := [link for link in ids if link not in position]:
            hint = suggestion(unknown[0], position)
            raise InputError(f"the network has no link {quote(unknown[0])}{hint}")
        links = [position[link] for link in ids] or between[tail, head]
        if not links:
            cause = f"no link goes from {quote(tail)} to {quote(head)}"
            raise InputError(cause if tail or head else "it names no link")
        if len(set(links)) < len(links):
            raise InputError("it lists a link twice")
        if len(ids) == 1 and tail and head and links[0] not in between[tail, head]:
            raise InputError(
                f"link {quote(ids[0])} does not go from {quote(tail)} to {quote(head)}"
            )
        back = [other for link in links for other in between[heads[link], tails[link]]]
        if is_two_way and not back:
            raise InputError("it is two-way, but no link goes the other way")
        return sorted({*links, *back * is_two_way})

    rows = [columns.labels(role, required=False) for role in ("link", "from", "to")]
    found, causes = list[list[int]](), dict[int, str]()
    for row, cells in enumerate(
        zip(*rows, columns.flags("two_way", blank=False).tolist(), strict=True)
    ):
        try:
            found.append(links_of(*cells))
        except InputError as error:
            found.append([])
            causes[row] = str(error)
    columns.refuse_rows(causes)
    flat, starts = [link for own in found for link in own], np.cumsum([0, *map(len, found)])
    links = csr_array((np.ones(len(flat)), flat, starts), (len(found), network.link_count))
    return [cell or f"{tail} to {head}" for cell, tail, head in zip(*rows, strict=True)], links
