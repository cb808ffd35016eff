"""A solution's programme, its stages and its rivals, as rows of plain values."""

from typing import Any

import numpy as np

from cndp_jax.model import agency_rules as kinds
from cndp_jax.model.problem import Problem
from cndp_jax.results.findings import Findings
from cndp_jax.results.programmes import ADD, ADVANCE, DEFER, DROP, Change, Rival

KINDS = ADD, DROP, DEFER, ADVANCE
BARRING = kinds.EXCLUDED, kinds.EARLIEST, kinds.LATEST
SLIGHT = 1e-4  # of the saving: a search need not take a gain that is this small


def value_unit(problem: Problem) -> float:
    """Values are net present values if there is an appraisal, and else falls in Z."""
    return problem.appraisal.worth or 1.0


def programme_rows(solution: Findings) -> list[dict[str, Any]]:
    """One for every project, built or not, in the order of the candidates."""
    problem, programme, unit = solution.problem, solution.schedule, value_unit(solution.problem)
    projects, years, rows = problem.projects, problem.stage_years, []
    spending = projects.spending(programme.sizes).tolist()
    changes: list[dict[str, Change]] = [{} for _ in spending]
    for change in solution.board.changes if solution.board else ():
        changes[change.project][change.kind] = change
    slight = SLIGHT * abs(solution.baseline.measured - solution.objective)
    for at, (size, stage) in enumerate(zip(*(own.tolist() for own in programme), strict=True)):
        row = {"project": projects.names[at], "year": years[stage] if size else None}
        row |= {"size": size or None, "spending": spending[at]}
        if solution.board:
            own = changes[at]
            reason, binding = _reason(problem, at, stage if size else None, own, slight)
            row |= {"reason": reason, "binding": list(binding)}
            row |= {f"value_if_{k}": unit * own[k].gain if k in own else None for k in KINDS}
            row["year_if_added"] = years[own[ADD].stage] if ADD in own else None
            row["value_error"] = max((unit * each.error for each in own.values()), default=None)
            row["relative_gap"] = max((each.relative_gap for each in own.values()), default=None)
        rows.append(row)
    return rows


def _reason(
    problem: Problem, project: int, stage: int | None, changes: dict[str, Change], slight: float
) -> tuple[str, tuple[str, ...]]:
    """In words; and the rules and budgets that stand in the way of a gain."""
    book = problem.rulebook
    own = [each for each in book.clauses if each.projects.tolist() == [project]]
    if barred := [c.text for c in own if c.kind in BARRING and problem.is_barred[project]]:
        return f"Left out, since {' and '.join(barred)}.", tuple(barred)
    if not changes:
        return "", ()
    instead = " and ".join(changes[ADD].replaces) if ADD in changes else ""
    what = {
        ADD: "It would add value" + f" in place of {instead}" * bool(instead),
        DROP: "Dropping it would add value",
        DEFER: "It would be worth more later",
        ADVANCE: "It would be worth more sooner",
    }
    paying = sorted((c for c in changes.values() if c.gain > c.error), key=lambda c: -c.gain)
    sentences = [
        f"{what[c.kind]}, but {' and '.join(c.breaks)}."
        if c.breaks
        else f"{what[c.kind]}, but only by a trifle."
        if c.gain < slight
        else f"{what[c.kind]}, and no rule forbids that, but the search did not take it."
        for c in paying
    ]
    binding = tuple(dict.fromkeys(text for each in paying for text in each.breaks))
    if stage is None:
        usual = f"It would be worth less than {instead}." if instead else ""
        return " ".join(
            sentences
        ) or usual or "It would not pay for itself beside the others.", binding
    usual = "It pays, and would be worth no more sooner." if stage else "It pays."
    promised = [c.text for c in own if c.kind in (kinds.COMMITTED, kinds.FORCED)]
    if promised := [text for text in promised if text not in binding]:
        sentences, binding = [f"{promised[0]}.", *(sentences or [usual])], (promised[0], *binding)
    return " ".join(sentences) or usual, binding


def stage_rows(solution: Findings) -> list[dict[str, Any]]:
    """What each stage opens and spends. Money that is carried over is among that `available`."""
    problem, programme, rows, carried = solution.problem, solution.schedule, [], 0.0
    spending = problem.projects.spending(programme.sizes)
    for at, stage in enumerate(problem.stages):
        own = np.flatnonzero(programme.opening == at)
        budget = stage.budget if len(problem.stages) > 1 else problem.budget
        available, spent = carried + (np.inf if budget is None else budget), spending[own].sum()
        rows.append(
            {
                "year": stage.year,
                "projects": [problem.projects.names[project] for project in own],
                "spending": float(spent),
                "budget": budget,
                "available": float(available) if available < np.inf else None,
            }
        )
        carried = available - spent if problem.carry_over else 0.0
    return rows


def alternative_rows(solution: Findings) -> list[dict[str, Any]] | None:
    """The best comes first. None unless they were asked for."""
    if not (solution.board and solution.settings.get("alternatives")):
        return None
    errors = solution.equilibrium.measured_error or 0.0, solution.relative_gap
    own = Rival(*solution.schedule, solution.objective, *errors)
    listed = enumerate((own, *solution.board.alternatives), 1)
    return [{"rank": rank} | _rival_row(solution, each) for rank, each in listed]


def forcing(solution: Findings) -> dict[str, Any] | None:
    """What the projects that were forced cost, against the best programme without that."""
    problem, board = solution.problem, solution.board
    rows = [rule.rows[0] for rule in problem.rules if rule.kind == kinds.FORCED]
    if not (rows and board and board.unforced):
        return None
    free = _rival_row(solution, board.unforced)
    names = [problem.projects.names[project] for project in problem.projects.of_row[rows]]
    error = value_unit(problem) * (
        board.unforced.error + (solution.equilibrium.measured_error or 0)
    )
    return {"projects": names, "cost": free["value_change"], "cost_error": error, "unforced": free}


def _rival_row(solution: Findings, rival: Rival) -> dict[str, Any]:
    problem, unit = solution.problem, value_unit(solution.problem)
    projects, own, years = problem.projects, solution.schedule, problem.stage_years
    spending, is_same = projects.spending(rival.sizes), rival.programme.key == own.key
    change = 0.0 if is_same else unit * (solution.objective - rival.objective)
    net, opening = solution.net_present_value, rival.programme.opening
    return {
        "objective": rival.objective,
        "objective_error": rival.error + solution.equilibrium.calibration_error,
        "relative_gap": rival.relative_gap,
        "net_present_value": None if net is None else net + change,
        "value_change": change,
        "spending": float(spending.sum()),
        "programme": [
            {
                "project": name,
                "year": years[stage] if stage >= 0 else None,
                "size": float(size) or None,
                "spending": float(spent),
            }
            for name, stage, size, spent in zip(
                projects.names, opening, rival.sizes, spending, strict=True
            )
        ],
    }


def as_columns(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """A list becomes one cell, parted by semicolons."""
    cells = [
        {k: "; ".join(v) if isinstance(v, list) else v for k, v in row.items()} for row in rows
    ]
    return {key: [row[key] for row in cells] for key in (rows[0] if rows else ())}


def alternative_columns(solution: Findings) -> dict[str, Any]:
    """A row for each project of each alternative, in a form that `evaluate` reads."""
    return as_columns(
        [
            {"alternative": each["rank"], **row}
            for each in alternative_rows(solution) or ()
            for row in each["programme"]
        ]
    )
