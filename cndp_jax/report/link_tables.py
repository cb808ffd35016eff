"""Tables of links as rows of text, for the terminal and the HTML report alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.report.units import Units, heading
from cndp_jax.report.wording import known, number
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.link_measures import congestion

HEADINGS = {
    "link": "Link",
    "name": "Name",
    "from": "From",
    "to": "To",
    "capacity": "Capacity",
    "expansion": "Add",
    "toll": "Toll",
    "spending": "Cost",
    "flow": "Flow",
    "flow_before": "Flow before",
    "flow_after": "Flow after",
    "flow_change": "Change in flow",
    "flow_left": "Flow that leaves",
    "count": "Count",
    "geh": "GEH",
    "time": "Time",
    "time_before": "Time before",
    "time_after": "Time after",
    "time_change": "Change in time",
    "congestion": "v/c",
    "congestion_before": "v/c before",
    "congestion_after": "v/c after",
    "marginal_value": "Marginal value",
}
LABELS = ("link", "name", "from", "to")
WORKS = ("capacity", "expansion", "spending", "congestion_before", "congestion_after")
TOLLS = ("toll", "flow_before", "flow_after", "congestion_before", "congestion_after")


@dataclass(frozen=True)
class LinkTable:
    headings: list[str]
    label_count: int  # the leading columns that hold users' text; the rest are numbers
    rows: list[list[str]]
    left_out: int
    links: Sequence[Sequence[int]] = ()  # by row, the positions of those that it is about


def link_table(
    columns: Mapping[str, Any],
    links: Ints,
    figures: tuple[str, ...],
    limit: int | None = None,
    units: Units | None = None,
) -> LinkTable:
    """The first `limit` of `links`, each with its labels and the columns named in `figures`."""
    shown = links[:limit]
    labels = [name for name in LABELS if any(columns[name][link] for link in shown)]
    names = [*labels, *figures]
    return LinkTable(
        headings=[heading(HEADINGS[name], unit_of(name, units)) for name in names],
        label_count=len(labels),
        rows=[[_style(name)(columns[name][link]) for name in names] for link in shown],
        left_out=len(links) - len(shown),
        links=[[link] for link in shown.tolist()],
    )


def by_congestion(
    problem: Problem, assignment: Assignment, expansion: Floats | float = 0.0
) -> Ints:
    """All links, the highest v/c first; those without a real capacity follow by total delay."""
    ratio = np.nan_to_num(congestion(problem, assignment, expansion), nan=-1)
    return np.lexsort(
        (-assignment.flow * problem.network.delay(assignment.flow, expansion), -ratio)
    )


def unit_of(column: str, units: Units | None) -> str:
    kinds = {
        "spending": "money",
        "toll": "toll",
        "time": "time",
        "flow": "capacity",
        "capacity": "capacity",
        "expansion": "capacity",
    }
    kind = kinds.get(column.partition("_")[0])
    return getattr(units, kind) if units and kind else ""


def _style(column: str) -> Callable[[Any], str]:
    if column in LABELS:
        return str
    if column.startswith("congestion"):
        return lambda ratio: f"{ratio:.2f}" if np.isfinite(ratio) else number(ratio)
    if column.endswith("_change"):
        return lambda change: "+" * bool(change > 0) + known(change, digits=3)
    if column.startswith("time"):
        return lambda time: "closed" if time == np.inf else number(time, 3)
    if column in ("capacity", "expansion", "toll"):  # these are exact
        return lambda value: number(value, 3)
    return lambda value: known(value, digits=3)


def column_parts(widths: Sequence[int], most: int) -> list[list[int]]:
    """Columns that do not fit go on in another table, after the first column again."""
    parts = [[0]]
    for at in range(1, len(widths)):
        if parts[-1][1:] and sum(widths[each] for each in [*parts[-1], at]) > most:
            parts.append([0])
        parts[-1].append(at)
    return parts
