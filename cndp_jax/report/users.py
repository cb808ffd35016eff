"""Who uses a road: where its trips come from and go, and which roads they leave."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.api.routes import route_splits
from cndp_jax.design.forecast import assignment_seconds, is_large
from cndp_jax.formats.results.money import project_rows
from cndp_jax.report.link_tables import LinkTable, link_table
from cndp_jax.report.wording import known, percent
from cndp_jax.results.link_measures import link_labels
from cndp_jax.results.solution import Solution

PROJECTS, ZONES, ROADS, PAIRS = 3, 4, 5, 10  # shown
BRIEF_ASSIGNMENT = 0.02  # seconds; even a run that was cut short can wait for two
SLIGHT = 1e-3  # of a project's traffic


class Users(NamedTuple):
    project: str
    summary: str
    relieved: LinkTable


def project_users(solution: Solution) -> list[Users] | None:
    """Of the costliest works. None on a large network or a run cut short, which cannot wait."""
    problem, rows = solution.problem, [row for row in project_rows(solution) if row["expansion"]]
    is_hurried = bool(solution.unfinished) and assignment_seconds(problem) > BRIEF_ASSIGNMENT
    if not rows or is_large(problem) or is_hurried:
        return None if rows else []
    ends = (0 * solution.design, solution.baseline), (solution.design, solution.equilibrium)
    (before, after), found = route_splits(problem, *ends), []
    doubt = after.doubt() or before.doubt()
    for row in rows[:PROJECTS]:
        links = [problem.network.link_ids.index(link) for link in row["links"]]
        earlier, trips = before.select(links).trips, after.select(links).trips
        if not trips.any():
            continue
        is_drawn = trips > (1 + SLIGHT) * earlier
        change = after.flow_of(is_drawn) - before.flow_of(is_drawn)
        roads = np.argsort(change, kind="stable")[: (change < -SLIGHT * trips.sum()).sum()]
        # The links of one stretch of road lose the same flow, and the first stands for them all.
        roads = roads[np.diff(change[roads], prepend=-np.inf) > -SLIGHT * change[roads]]
        columns = link_labels(problem.network) | {"flow_left": -change}
        now, then = (known(own.sum(), digits=3) for own in (trips, earlier))
        summary = f"{now} trips use it, against {then} before. "
        name = row["project"] + f" ({row['name']})" * (row["name"] not in row["project"])
        found.append(
            Users(
                name,
                summary + chief_ends(after.pair_columns(trips)) + f" {doubt}" * bool(doubt),
                link_table(columns, roads, ("flow_left",), ROADS),
            )
        )
    return found


def chief_ends(pairs: Mapping[str, Any]) -> str:
    def chief(side: str) -> str:
        totals = Counter[str]()
        for zone, trips in zip(pairs[side], pairs["trips"].tolist(), strict=True):
            totals[zone] += trips
        return ", ".join(
            f"{zone} ({percent(x / totals.total())})" for zone, x in totals.most_common(ZONES)
        )

    return f"Their chief origins: {chief('origin')}. Chief destinations: {chief('destination')}."


def pair_table(pairs: Mapping[str, Any]) -> LinkTable:
    first = (own[:PAIRS] for own in pairs.values())
    rows = [
        [origin, destination, known(trips, digits=3)]
        for origin, destination, trips in zip(*first, strict=True)
    ]
    return LinkTable(["Origin", "Destination", "Trips"], 2, rows, len(pairs["trips"]) - len(rows))
