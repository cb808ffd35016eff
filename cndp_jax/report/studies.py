"""Budget sweeps and method comparisons in the terminal, from their JSON values."""

import math
from typing import Any

from rich.console import Console

from cndp_jax.model.problem import Problem
from cndp_jax.report.terminal import print_heading, print_sentences, print_table
from cndp_jax.report.wording import gap, number, percent, total


def print_sweep(console: Console, problem: Problem, sweep: dict[str, Any]) -> None:
    rows = [
        (
            total(point["budget"]),
            total(point["spending"]),
            total(point["travel_time"]),
            percent(round(point["saving"], 6)),
            total(_or_nan(point["lower_bound"])),
            gap(point["relative_gap"]),
        )
        for point in sweep["points"]
    ]
    print_heading(console, problem)
    headings = ["Budget", "Spent", "Travel time", "Saving", "Lower bound", "Relative gap"]
    print_table(console, headings, rows, label_count=0)


def print_comparison(console: Console, problem: Problem, comparison: dict[str, Any]) -> None:
    rows = [
        (
            name,
            total(method["best"]),
            total(method["median"]),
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
