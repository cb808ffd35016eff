"""Tables of projects, of levels of demand, of years and of budgets, as rows of text."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cndp_jax.formats.results.studies import purchases
from cndp_jax.model.problem import Problem
from cndp_jax.report.findings import share_at_least
from cndp_jax.report.link_tables import LinkTable
from cndp_jax.report.units import Units, heading, objective_unit
from cndp_jax.report.wording import gap, known, margin, number, ratio, shows, total
from cndp_jax.results.project_tables import demand_rows, elasticity_row, project_rows
from cndp_jax.results.shared_doubts import KNOWN_TO
from cndp_jax.results.solution import Solution

ERRORS = {  # the key of each figure's error
    **dict.fromkeys(("benefit", "net_present_value", "benefit_cost_ratio"), "benefit_error"),
    **dict.fromkeys(("travel_time", "time_saved", "cost_saved"), "time_saved_error"),
    **dict.fromkeys(("gain", "measure"), "objective_error"),
}


def _money_columns(solution: Solution) -> dict[str, str]:
    money = Units.of(solution.problem).money
    if solution.benefit is None:
        return {}
    return {
        "benefit": heading("Benefit", money),
        "net_present_value": heading("NPV", money),
        "benefit_cost_ratio": "BCR",
    }


def _cell(key: str, row: dict[str, Any]) -> str:
    """With no more digits than the row's errors leave known."""
    value, error = row[key], row.get(ERRORS.get(key, ""))
    if isinstance(value, str):
        return value
    value = math.nan if value is None else value
    if key == "relative_gap":
        return gap(value)
    if key == "benefit_error":
        return margin(value)
    if key == "benefit_cost_ratio":
        return ratio(row[key], error, row["present_cost"])
    if key in ("travel_time", "measure"):
        return total(value, error)
    return number(value) if key in ("steps", "expansion", "toll", "budget") else known(value, error)


def _has_plain_error(row: dict[str, Any]) -> bool:
    """A benefit of next to nothing need only be known well against the cost."""
    scale = max(abs(row["benefit"] or 0), KNOWN_TO * (row["present_cost"] or 0))
    return shows(row["benefit_error"], scale)


def _table(
    rows: list[dict[str, Any]], columns: dict[str, str], labels: int, limit: int | None = None
) -> LinkTable:
    if "benefit" in columns and any(map(_has_plain_error, rows[:limit])):
        columns = columns | {"benefit_error": columns["benefit"].replace("Benefit", "Error")}
    cells = [[_cell(key, row) for key in columns] for row in rows[:limit]]
    return LinkTable(list(columns.values()), labels, cells, len(rows) - len(cells))


def project_table(
    solution: Solution, limit: int | None = None, trivial: Collection[int] = ()
) -> LinkTable | None:
    """None where it would only repeat the table of links. No row is of `trivial` links alone."""
    problem, rows, units = solution.problem, project_rows(solution), Units.of(solution.problem)
    has_more = (
        problem.candidates.project
        or problem.projects.is_switched.any()
        or solution.benefit is not None
    )
    if not (rows and has_more):
        return None
    place, slight = {link: at for at, link in enumerate(problem.network.link_ids)}, set(trivial)
    rows = [r for r in rows if r.get("toll") or not slight.issuperset(map(place.get, r["links"]))]
    columns = {"project": "Project"} | (
        {"name": "Road"} if any(row["name"] not in row["project"] for row in rows) else {}
    )
    labels = len(columns)
    for row in rows:
        row["steps"] = "new link" if row["new"] and row["steps"] in (1, None) else row["steps"]
    columns |= {"steps": "Steps"} if any(row["steps"] for row in rows) else {}
    if not problem.candidates.is_toll.all():
        columns["expansion"] = heading("Add", units.capacity)
    columns |= {"toll": heading("Toll", units.toll)} if problem.has_tolls else {}
    columns["spending"] = heading("Cost", units.money)
    table = _table(rows, columns | _money_columns(solution), labels, limit)
    return replace(table, links=[[place[link] for link in row["links"]] for row in rows[:limit]])


def demand_table(solution: Solution) -> LinkTable | None:
    if not (rows := demand_rows(solution)):
        return None
    for row in rows:
        change = round(100 * (row["demand_scale"] - 1))
        row["demand"] = f"{change:+}%" if change else "As given"
    if other := elasticity_row(solution):
        elasticity = other["elasticity"]
        rows.append(other | {"demand": f"Elasticity {elasticity:g}" if elasticity else "Fixed"})
    for row in rows:
        row["gain"] = row["objective_before"] - row["objective"]
    unit = Units.of(solution.problem).travel_time
    columns = {"demand": "Demand", "time_saved": heading("Time saved", unit)}
    if any(row["cost_saved"] != row["time_saved"] for row in rows):
        columns["cost_saved"] = heading("User cost saved", unit)
    is_priced = (
        solution.problem.cost_weight and solution.benefit is None
    ) or solution.measure is not None
    columns |= (
        {"gain": heading("Fall in Z", objective_unit(solution))}
        if is_priced
        else _money_columns(solution)
    )
    return _table(rows, columns | {"relative_gap": "Relative gap"}, 1)


def year_table(solution: Solution) -> LinkTable | None:
    if not (years := solution.year_table()) or not solution.design.any():
        return None
    money, error = Units.of(solution.problem).money, solution.benefit_error
    names = "benefit", "cost", "discounted_benefit", "discounted_cost", "cumulative_net"
    headings = ["Year", *(heading(name.replace("_", " ").capitalize(), money) for name in names)]
    part = (error or 0) / abs(solution.benefit or np.inf)
    rows = [
        [
            str(year),
            *(
                known(x, part * abs(x) * ("benefit" in name))
                for name, x in zip(names[:-1], figures, strict=True)
            ),
            known(net, error),
        ]
        for year, *figures, net in zip(
            *(years[key].tolist() for key in ("year", *names)), strict=True
        )
    ]
    return LinkTable(headings, 1, rows, 0)


def purchase_table(solutions: Sequence[Solution]) -> LinkTable:
    """A row a project that some budget buys, and a column a budget."""
    units, bought = Units.of(solutions[0].problem), purchases(solutions)
    headings = [
        heading("Budget", units.money),
        *(total(each.problem.budget or 0) for each in solutions),
    ]
    rows = [
        [name, *(number(size) if size else "" for size in sizes)] for name, sizes in bought.items()
    ]
    return LinkTable(headings, 1, rows, 0)


def sweep_table(solutions: Sequence[Solution], brief: bool = False) -> LinkTable:
    """A `brief` one fits a terminal."""
    units, money = Units.of(solutions[0].problem), _money_columns(solutions[0])
    columns = {"budget": heading("Budget", units.money), "spending": heading("Spent", units.money)}
    if not (money and brief):
        columns["travel_time"] = heading("Travel time", units.travel_time)
    saved = "cost_saved" if solutions[0].problem.has_other_costs else "time_saved"
    columns[saved] = heading(
        "Time saved" if saved == "time_saved" else "User cost saved", units.travel_time
    )
    columns |= {} if solutions[0].measure is None else {"measure": "Your own objective"}
    columns |= {key: money[key] for key in money if key == "net_present_value" or not brief}
    rows = [
        {
            key: getattr(each, key)
            for key in (*columns, *ERRORS.values(), "present_cost")
            if key != "budget"
        }
        | {"budget": each.problem.budget, "relative_gap": each.relative_gap}
        | {"share": "proven" if each.proven_optimal else share_at_least(each)}
        for each in solutions
    ]
    return _table(rows, columns | {"share": "Of the\nbest", "relative_gap": "Relative\ngap"}, 0)


def class_rows(problem: Problem) -> list[tuple[str, ...]]:
    """Each class's name, trips, car units and weight."""
    return [
        (each.name, *map(number, (trips, each.pce, each.weight)))
        for each, trips in zip(problem.classes, problem.trips_by_class.sum(axis=0), strict=False)
    ]
