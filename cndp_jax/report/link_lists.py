"""Which links the HTML report lists, and with which figures."""

from functools import partial
from typing import Any

import numpy as np

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.report.findings import HARMFUL_LINKS_SHOWN
from cndp_jax.report.link_tables import TOLLS, WORKS, LinkTable, by_congestion, link_table
from cndp_jax.report.style import LINKS_LABELLED
from cndp_jax.report.units import Units
from cndp_jax.report.wording import percent
from cndp_jax.results.link_measures import (
    link_columns,
    spending_by_link,
    tolled_links,
    widened_links,
)
from cndp_jax.results.solution import Solution

TOLLS_SHOWN, OTHERS_SHOWN, CHANGES_SHOWN = 100, 25, 5
TRIVIAL = 0.005  # of a link's capacity, and of the design's cost
NOISE = 1e-6  # of the largest flow, or of a link's time
TRAFFIC = (
    *("flow_after", "flow_change", "time_change"),
    *("congestion_before", "congestion_after", "marginal_value"),
)
CHANGES = "flow_change", "flow_before", "time_change", "congestion_before", "congestion_after"


def columns_with_changes(solution: Solution) -> dict[str, Any]:
    columns = link_columns(solution)

    def change(kind: str, scale: Floats | float) -> Floats:
        with np.errstate(invalid="ignore"):  # a closed link's time is infinite
            own = columns[f"{kind}_after"] - columns[f"{kind}_before"]
        return np.where(np.isfinite(own), np.where(abs(own) > NOISE * scale, own, 0), np.nan)

    return columns | {
        "flow_change": change("flow", columns["flow_before"].max()),
        "time_change": change("time", columns["time_before"]),
    }


def trivial_links(solution: Solution) -> Ints:
    """Those that are widened by next to nothing, at next to no cost. The costliest never is."""
    links = widened_links(solution)[1:]
    is_slight = solution.expansion[links] < TRIVIAL * solution.problem.network.capacity[links]
    return links[is_slight & (spending_by_link(solution)[links] <= TRIVIAL * solution.spending)]


def trivia_note(solution: Solution) -> str:
    if not len(links := trivial_links(solution)):
        return ""
    cost = Units.of(solution.problem).sum(spending_by_link(solution)[links].sum())
    return (
        f"Not listed: {counted(len(links), 'widening')} of under {percent(TRIVIAL)} of a link's "
        f"capacity, at a cost of {cost} in all."
    )


def link_groups(solution: Solution) -> dict[str, Ints]:
    """Each in the order of its interest."""
    widened, tolled, after = widened_links(solution), tolled_links(solution), solution.equilibrium
    others, harmful = (
        by_congestion(solution.problem, after, solution.expansion),
        after.harmful_links,
    )
    return {
        "widened": widened[~np.isin(widened, trivial_links(solution))],
        "tolled": tolled,
        "others": others[~np.isin(others, np.append(widened, tolled))],
        "harmful": harmful[np.argsort(after.marginal_value[harmful], kind="stable")],
    }


def link_lists(solution: Solution) -> dict[str, LinkTable]:
    columns, groups = columns_with_changes(solution), link_groups(solution)
    table, change = (
        partial(link_table, columns, units=Units.of(solution.problem)),
        columns["flow_change"],
    )
    falling = np.argsort(change, kind="stable")
    return {
        "decision": table(groups["widened"], WORKS, LINKS_LABELLED),
        "widened": table(
            groups["widened"], (*WORKS, "flow_after", "flow_change", "marginal_value")
        ),
        "tolled": table(groups["tolled"], TOLLS, TOLLS_SHOWN),
        "others": table(groups["others"], ("capacity", *TRAFFIC), OTHERS_SHOWN),
        "harmful": table(groups["harmful"], ("capacity", *TRAFFIC), HARMFUL_LINKS_SHOWN),
        "relieved": table(falling[: (change < 0).sum()], CHANGES, CHANGES_SHOWN),
        "busier": table(falling[::-1][: (change > 0).sum()], CHANGES, CHANGES_SHOWN),
    }
