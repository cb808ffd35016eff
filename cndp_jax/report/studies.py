"""Budget sweeps and method comparisons in the terminal."""

import math
from collections.abc import Sequence
from typing import Any

from rich.console import Console

from cndp_jax.model.problem import Problem
from cndp_jax.report.appraisal import sweep_table
from cndp_jax.report.console import print_alerts, print_rows, print_sentences, print_table
from cndp_jax.report.findings import SWEEP_NOTE
from cndp_jax.report.terminal import print_heading
from cndp_jax.report.wording import gap, number, percent, total
from cndp_jax.results.doubts import study_doubts
from cndp_jax.results.solution import Solution


def print_sweep(console: Console, solutions: Sequence[Solution]) -> None:
    print_heading(console, solutions[0].problem)
    print_alerts(console, *study_doubts(list(solutions)).values())
    print_rows(console, sweep_table(solutions, brief=True))
    print_sentences(console, SWEEP_NOTE)


def print_comparison(console: Console, problem: Problem, comparison: dict[str, Any]) -> None:
    rows = [
        (
            name,
            total(method["best"], method["objective_error"]),
            total(method["median"], method["objective_error"]),
            number(method["interquartile_range"], 2),
            percent(method["success_rate"]),
            number(method["median_assignments"]),
            number(_or_nan(method["median_assignments_to_success"])),
            gap(method["relative_gap"]),
        )
        for name, method in comparison["methods"].items()
    ]
    print_heading(console, problem)
    headings = [
        "Method",
        "Best Z",
        "Median Z",
        "Spread",
        "Success",
        "NUE",
        "NUE to\nsuccess",
        "Gap",
    ]
    print_table(console, headings, rows)
    print_sentences(
        console,
        f"A run succeeds within 0.1% of Z = {total(comparison['target'])}. Spread is the "
        "interquartile range, NUE the median number of assignments, and Gap the worst run's.",
    )


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value
