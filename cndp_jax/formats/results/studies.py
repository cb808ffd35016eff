"""Budget sweeps and method comparisons as JSON values."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cndp_jax.formats.results.json_values import problem_keys, to_json
from cndp_jax.model.results import Run, Solution

FORMAT_VERSION = 1
SUCCESS = 1e-3


def sweep_json(solutions: Sequence[Solution]) -> dict[str, Any]:
    first = solutions[0]
    shown = ("travel_time", "spending", "saving", "relative_gap", "lower_bound", "assignments")
    points = [
        {
            "budget": solution.problem.budget,
            **{key: getattr(solution, key) for key in (*shown, "stop_reason", "design")},
        }
        for solution in solutions
    ]
    return _summary(
        solutions,
        method=first.method,
        candidate_ids=first.problem.candidate_ids,
        points=points,
        seconds=first.seconds,
    )


def comparison_json(solutions: Mapping[str, Solution], target: float | None) -> dict[str, Any]:
    """A run succeeds within 0.1% of `target`, by default the best Z that any run found."""
    if target is None:
        target = min(solution.objective for solution in solutions.values())
    methods = {name: _statistics(s, target * (1 + SUCCESS)) for name, s in solutions.items()}
    return _summary(list(solutions.values()), target=target, methods=methods)


def _summary(solutions: Sequence[Solution], **keys: Any) -> dict[str, Any]:
    first = solutions[0]
    return to_json(
        {
            "format_version": FORMAT_VERSION,
            **problem_keys(first.problem),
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
