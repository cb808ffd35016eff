"""Budget sweeps and method comparisons as JSON values."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from cndp_jax.formats.results.json_values import WORTH_KEYS, problem_keys, to_json
from cndp_jax.formats.results.tables import as_csv
from cndp_jax.model.arrays import Floats
from cndp_jax.results.comparison import comparison_columns, contenders
from cndp_jax.results.doubts import close_budgets, study_doubts
from cndp_jax.results.findings import History, Run
from cndp_jax.results.project_tables import project_rows
from cndp_jax.results.ranking import success_limit
from cndp_jax.results.solution import Solution

FORMAT_VERSION = 1
TESTED = "mean", "standard_deviation", "against", "p_value", "adjusted_p_value"


def sweep_json(solutions: Sequence[Solution]) -> dict[str, Any]:
    first = solutions[0]
    shown = ("travel_time", "spending", "saving", "relative_gap", "lower_bound", "assignments")
    points = [
        {
            "budget": solution.problem.budget,
            **{
                key: getattr(solution, key)
                for key in (*shown, "stop_reason", "design", *WORTH_KEYS)
            },
            "too_close_to_call": is_close,
        }
        for solution, is_close in zip(solutions, close_budgets(solutions), strict=True)
    ]
    return _summary(
        solutions,
        method=first.method,
        candidate_ids=first.problem.candidate_ids,
        points=points,
        seconds=first.seconds,
    )


def purchases(solutions: Sequence[Solution]) -> dict[str, Floats]:
    """The size at each budget of every project that some budget buys."""
    projects = solutions[0].problem.projects
    built = [{row["project"] for row in project_rows(each)} for each in solutions]
    sizes = np.array([each.design[projects.lead] for each in solutions]).T
    listed = {
        name: own * [name in names for names in built]
        for name, own in zip(projects.names, sizes, strict=True)
    }
    return {name: own for name, own in listed.items() if own.any()}


def sweep_csv(solutions: Sequence[Solution]) -> bytes:
    """A row a budget, and a column for each project, with the capacity or toll that it adds."""
    keys = (
        "spending",
        "travel_time",
        "relative_gap",
        "stop_reason",
        "proven_optimal",
        "benefit",
        "net_present_value",
    )
    columns: dict[str, Any] = {"budget": [each.problem.budget for each in solutions]}
    columns |= {key: [getattr(each, key) for each in solutions] for key in keys}
    projects = solutions[0].problem.projects
    for name, lead in zip(projects.names, projects.lead, strict=True):
        columns[f"{name} " if name in columns else name] = [each.design[lead] for each in solutions]
    problem, later = solutions[0].problem, ["objective_error", "benefit_error"]
    later += ["cost_saved"] * problem.has_other_costs + ["trips"] * problem.is_elastic
    for key in later + ["revenue"] * problem.has_tolls:  # last, where they move no project's column
        columns[f"{key} " if key in columns else key] = [getattr(each, key) for each in solutions]
    return as_csv(columns)


def comparison_json(solutions: Mapping[str, Solution], target: float | None) -> dict[str, Any]:
    """A run succeeds within 0.1% of `target`, by default the best Z that any run found."""
    if target is None:
        target = min(solution.objective for solution in solutions.values())
    methods = {name: _statistics(s, success_limit(target)) for name, s in solutions.items()}
    columns = comparison_columns(contenders(solutions))
    for at, own in enumerate(methods.values()):
        own |= {key: columns[key][at] for key in TESTED}
    return _summary(list(solutions.values()), target=target, methods=methods)


def comparison_tables(
    solutions: Mapping[str, Solution], summary: Mapping[str, Any]
) -> dict[str, bytes]:
    """The statistics, with those of the `summary`; each run's end; and each run's history."""
    rows = summary["methods"].values()
    more = "success_rate", "median_assignments_to_success", "objective_error", "relative_gap"
    statistics = comparison_columns(contenders(solutions))
    statistics |= {key: [row[key] for row in rows] for key in more}
    runs = [(name, *each) for name, own in solutions.items() for each in enumerate(own.runs)]
    names, numbers, ends = zip(*runs, strict=True)
    keys = "objective", "objective_error", "relative_gap", "assignments", "stop_reason"
    by_run = {"method": names, "run": numbers}
    lengths = [len(run.history.best) for run in ends]
    histories = {key: np.repeat(own, lengths).tolist() for key, own in by_run.items()}
    for key in (field.name for field in fields(History)):
        histories[key] = np.concatenate([getattr(run.history, key) for run in ends])
    return {
        "comparison.csv": as_csv(statistics),
        "comparison_runs.csv": as_csv(
            by_run | {k: [getattr(run, k) for run in ends] for k in keys}
        ),
        "comparison_histories.csv": as_csv(histories),
    }


def _summary(solutions: Sequence[Solution], **keys: Any) -> dict[str, Any]:
    first = solutions[0]
    return to_json(
        {
            "format_version": FORMAT_VERSION,
            **problem_keys(first.problem),
            "warnings": (*first.problem.source.warnings, *study_doubts(list(solutions)).values()),
            "seed": first.seed,
            "gap_reached": all(solution.gap_reached for solution in solutions),
            "unfinished": list(dict.fromkeys(part for s in solutions for part in s.unfinished)),
            **keys,
        }
    )


def _statistics(solution: Solution, success: float) -> dict[str, Any]:
    runs = solution.runs
    objectives = np.array([run.objective for run in runs])
    low, median, high = np.quantile(objectives, [0.25, 0.5, 0.75])
    return {
        "best": objectives.min(),
        "objective_error": max(run.objective_error or 0 for run in runs),
        "median": median,
        "interquartile_range": high - low,
        "worst": objectives.max(),
        "success_rate": (objectives <= success).mean(),
        "median_assignments": np.median([run.assignments for run in runs]),
        "median_assignments_to_success": np.median([_first_success(r, success) for r in runs]),
        "relative_gap": max(run.relative_gap for run in runs),
        "seconds": solution.seconds,
        "design": solution.design,
        "runs": [{"objective": run.objective, "assignments": run.assignments} for run in runs],
    }


def _first_success(run: Run, success: float) -> float:
    return float(
        np.where(run.history.best <= success, run.history.assignments, np.inf).min(initial=np.inf)
    )
