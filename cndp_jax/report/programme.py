"""A programme's timeline, reasons and alternatives, for the terminal and the report alike."""

import math
from typing import Any

from cndp_jax.report.link_tables import LinkTable
from cndp_jax.report.units import Units, heading, objective_unit, with_unit
from cndp_jax.report.wording import gap, known, margin, shows
from cndp_jax.results.programme_tables import (
    KINDS,
    alternative_rows,
    forcing,
    programme_rows,
    stage_rows,
    value_unit,
)
from cndp_jax.results.solution import Solution


def value_name(solution: Solution, in_words: bool = False) -> str:
    """`in_words`, here and below, is for the top of the report, which has no Z and no gap."""
    if solution.benefit is not None:
        return "net present value"
    return "net saving" if in_words else "fall in Z"


def _value_unit(solution: Solution) -> str:
    has_money = solution.benefit is not None
    return Units.of(solution.problem).money if has_money else objective_unit(solution)


def timeline(solution: Solution) -> LinkTable | None:
    if not (rows := stage_rows(solution)):
        return None
    money, columns = Units.of(solution.problem).money, {"spending": "Spent", "budget": "Budget"}
    columns |= {"available": "With money carried over"} if solution.problem.carry_over else {}
    cells = [
        [
            str(row["year"]),
            ", ".join(row["projects"]) or "Nothing",
            *("no limit" if row[key] is None else known(row[key]) for key in columns),
        ]
        for row in rows
    ]
    return LinkTable(["Year", "Opens", *(heading(h, money) for h in columns.values())], 2, cells, 0)


def reasons(solution: Solution, limit: int, in_words: bool = True) -> LinkTable | None:
    if not (solution.board and solution.board.changes):
        return None
    rows, is_dated = _ranked(solution, limit), bool(solution.problem.stages)
    keys = [key for key in KINDS if any(row[f"value_if_{key}"] is not None for row in rows)]
    cells = [
        [
            row["project"],
            "No" if row["year"] is None else str(row["year"]) if is_dated else "Yes",
            *[row["reason"]] * in_words,
            *(_value(row[f"value_if_{key}"], row["value_error"]) for key in keys),
        ]
        for row in rows[:limit]
    ]
    moves = (heading(f"If {key}", _value_unit(solution) * in_words) for key in keys)
    headings = ["Project", "Built", *["Why"] * in_words, *moves]
    projects, candidates = solution.problem.projects, solution.problem.candidates
    links = [
        candidates.link[projects.of_row == projects.names.index(row["project"])].tolist()
        for row in rows[:limit]
    ]
    return LinkTable(headings, 2 + in_words, cells, len(rows) - len(cells), links)


def held_back(solution: Solution, limit: int) -> list[str]:
    """A sentence for each project that a rule or a budget keeps from doing better."""
    rows = _ranked(solution, limit)[:limit] if solution.board else []
    return [f"{row['project']}: {row['reason']}" for row in rows if row["binding"]]


def _ranked(solution: Solution, limit: int) -> list[dict[str, Any]]:
    """If some must be left out, those that are held back come first."""
    rows = programme_rows(solution)
    return rows if len(rows) <= limit else sorted(rows, key=lambda row: not row["binding"])


def reasons_note(solution: Solution, in_words: bool = False) -> str:
    moved = (
        " A project is deferred or advanced by one stage. It is added in the stage where it would "
        "pay and break the fewest rules."
    )
    moved *= solution.problem.stage_count > 1
    if solution.board and any(change.replaces for change in solution.board.changes):
        moved += " One that is added takes the place of its alternatives."
    within = "" if in_words else f" (relative gap at most {gap(_widest_gap(solution))})"
    return (
        f"Each figure is the change in the {value_name(solution, in_words)} if only that project "
        f"moved, whatever the rules say{within}.{moved}"
    )


def _widest_gap(solution: Solution) -> float:
    changes = solution.board.changes if solution.board else ()
    return max((each.relative_gap for each in changes), default=math.nan)


def gaps(solution: Solution) -> str:
    """Those that the tables `in_words` leave out; empty if there are none."""
    found = []
    if solution.board and solution.board.changes:
        worst = gap(_widest_gap(solution))
        found.append(f"The figures for moving one project have a relative gap of at most {worst}.")
    if rows := alternative_rows(solution):
        listed = ", ".join(gap(row["relative_gap"]) for row in rows)
        found.append(f"By rank, the alternatives have the relative gaps {listed}.")
    return " ".join(found)


def alternatives(solution: Solution, in_words: bool = False) -> LinkTable | None:
    if not (rows := alternative_rows(solution)):
        return None
    unit, own = value_unit(solution.problem), solution.equilibrium.measured_error or 0
    cells = [
        [
            str(row["rank"]),
            _differences(solution, row) or "The one above",
            known(row["spending"]),
            _value(row["value_change"], unit * (row["objective_error"] + own)),
            *[gap(row["relative_gap"])] * (not in_words),
        ]
        for row in rows
    ]
    cost = heading("Cost", Units.of(solution.problem).money)
    change = heading(
        f"Change in {value_name(solution, in_words)}", _value_unit(solution) * in_words
    )
    headings = ["Rank", "How it differs", cost, change, *["Relative gap"] * (not in_words)]
    return LinkTable(headings, 2, cells, 0)


def few_alternatives(solution: Solution) -> str:
    asked, rows = solution.settings.get("alternatives") or 0, alternative_rows(solution) or ()
    if len(rows) >= asked:
        return ""
    return f"Only {len(rows)} of the {asked} programmes that were asked for could be found."


def cost_of_forcing(solution: Solution, in_words: bool = False) -> str:
    if not (forced := forcing(solution)):
        return ""
    names, cost, error = " and ".join(forced["projects"]), forced["cost"], forced["cost_error"]
    if cost <= error:
        return f"Forcing {names} costs nothing: no better programme was found without that rule."
    units, unit = Units.of(solution.problem), _value_unit(solution)
    amount = (
        with_unit(known(cost, error), unit) if solution.benefit is None else units.sum(cost, error)
    )
    within = f", give or take {with_unit(margin(error), unit)}" * (
        shows(error, cost) or not in_words
    )
    return (
        f"Forcing {names} costs {amount} of the {value_name(solution, in_words)}{within}. Without "
        f"that rule the best programme differs like this: "
        f"{_differences(solution, forced['unforced'])}."
    )


def _differences(solution: Solution, other: dict[str, Any]) -> str:
    is_dated, found = solution.problem.stage_count > 1, []
    for own, row in zip(programme_rows(solution), other["programme"], strict=True):
        name, is_moved = row["project"], own["year"] != row["year"]
        if row["year"] is None or own["year"] is None:
            when = f" in {row['year']}" * is_dated
            found += [f"with {name}{when}" if own["year"] is None else f"without {name}"] * is_moved
            continue
        is_resized = not math.isclose(own["size"], row["size"], rel_tol=0.01)
        size = f" at a size of {known(row['size'], None, 3)}" * is_resized
        found += [name + f" in {row['year']}" * is_moved + size] * (is_moved or is_resized)
    return ", ".join(found)


def _value(value: float | None, error: float | None) -> str:
    return "" if value is None else "+" * (value > 0) + known(value, error, 4)
