"""Who uses a road: where its trips come from and go, and which roads they leave."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.model.arrays import Floats
from cndp_jax.report.link_tables import LinkTable, link_table
from cndp_jax.report.wording import known, percent
from cndp_jax.results.assignment import link_labels
from cndp_jax.results.solution import Solution

ZONES, PAIRS = 4, 10  # shown
SLIGHT = 1e-3  # of a project's traffic


class ProjectTraffic(NamedTuple):
    """The trips that use a project's links, as the report is handed them."""

    project: Mapping[str, Any]  # its row of projects.csv
    before: float  # trips
    after: float
    change: Floats  # by link, in the flow of the pairs that it draws
    pairs: Mapping[str, Any]  # the columns of those that use it
    doubt: str | None


class Users(NamedTuple):
    project: str
    summary: str
    relieved: LinkTable


def project_users(solution: Solution, traffic: Sequence[ProjectTraffic]) -> list[Users]:
    found = []
    for row, before, after, change, pairs, doubt in traffic:
        summary = (
            f"{known(after, digits=3)} trips use it, against {known(before, digits=3)} before. "
        )
        summary += chief_ends(pairs) + f" {doubt}" * bool(doubt)
        name = row["project"] + f" ({row['name']})" * (row["name"] not in row["project"])
        found.append(Users(name, summary, _relieved(solution, change, SLIGHT * after)))
    return found


def _relieved(solution: Solution, change: Floats, least: float) -> LinkTable:
    """A row a road. Of the links that share a name, the one that loses most stands for all."""
    had, labels = solution.baseline.flow, link_labels(solution.problem.network)
    # The routes come from a closer equilibrium than the flows that are shown beside them.
    lost = np.minimum(-change, had)
    roads: dict[str | int, list[int]] = {}
    for link in np.argsort(-lost, kind="stable")[: (lost > least).sum()].tolist():
        roads.setdefault(labels["name"][link] or link, []).append(link)
    chief = np.array([links[0] for links in roads.values()], int)
    columns = labels | {"flow_before": had, "flow_left": lost}
    table = link_table(columns, chief, ("flow_left", "flow_before"))
    return replace(table, links=list(roads.values()))


def in_vehicles(pairs: Mapping[str, Any]) -> Floats:
    """`trips` are in car units, and `vehicles` is there only where those differ."""
    return pairs.get("vehicles", pairs["trips"])


def chief_ends(pairs: Mapping[str, Any]) -> str:
    def chief(side: str) -> str:
        totals = Counter[str]()
        for zone, trips in zip(pairs[side], in_vehicles(pairs).tolist(), strict=True):
            totals[zone] += trips
        return ", ".join(
            f"{zone} ({percent(x / totals.total())})" for zone, x in totals.most_common(ZONES)
        )

    return f"Their chief origins: {chief('origin')}. Chief destinations: {chief('destination')}."


def pair_table(pairs: Mapping[str, Any]) -> LinkTable:
    first = (own[:PAIRS] for own in (pairs["origin"], pairs["destination"], in_vehicles(pairs)))
    rows = [
        [origin, destination, known(trips, digits=3)]
        for origin, destination, trips in zip(*first, strict=True)
    ]
    return LinkTable(["Origin", "Destination", "Trips"], 2, rows, len(pairs["trips"]) - len(rows))
