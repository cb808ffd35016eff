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
from cndp_jax.report.wording import gap, known, number, percent, total
from cndp_jax.results.doubts import study_doubts
from cndp_jax.results.solution import Solution


def print_sweep(console: Console, solutions: Sequence[Solution]) -> None:
    print_heading(console, solutions[0].problem)
    print_alerts(console, *study_doubts(list(solutions)).values())
    print_rows(console, sweep_table(solutions, brief=True))
    print_sentences(console, SWEEP_NOTE)


def print_comparison(console: Console, problem: Problem, comparison: dict[str, Any]) -> None:
    methods = comparison["methods"]
    statistics = [
        (
            name,
            total(own["mean"], own["objective_error"]),
            known(_or_nan(own["standard_deviation"]), own["objective_error"], 3),
            total(own["median"], own["objective_error"]),
            total(own["best"], own["objective_error"]),
            number(_or_nan(own["adjusted_p_value"]), 2),
        )
        for name, own in methods.items()
    ]
    efforts = [
        (
            name,
            number(own["interquartile_range"], 2),
            percent(own["success_rate"]),
            number(own["median_assignments"]),
            number(_or_nan(own["median_assignments_to_success"])),
            gap(own["relative_gap"]),
        )
        for name, own in methods.items()
    ]
    leader = next(iter(methods.values()))["against"]
    print_heading(console, problem)
    headings = ["Method", "Mean Z", "Standard\ndeviation", "Median Z", "Best Z", "Rank test\np"]
    print_table(console, headings, statistics)
    print_table(console, ["Method", "Spread", "Success", "NUE", "NUE to\nsuccess", "Gap"], efforts)
    print_sentences(
        console,
        f"The rank test is Mann and Whitney's, two-sided, against {leader}, which "
        "has the lowest median. Its p is adjusted by Holm's method; below 0.05, the difference is "
        "unlikely to be chance." * (len(methods) > 1),
        f"A run succeeds within 0.1% of Z = {total(comparison['target'])}. Spread is the "
        "interquartile range, NUE the median number of assignments, and Gap the worst run's.",
    )


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value
