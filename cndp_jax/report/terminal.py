"""Results in the terminal."""

from collections.abc import Iterable, Sequence

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cndp_jax.formats.results.link_measures import (
    congestion,
    link_columns,
    link_labels,
    widened_links,
)
from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import Assignment, Evaluation, Solution
from cndp_jax.report import findings
from cndp_jax.report.link_tables import WORKS, LinkTable, by_congestion, link_table
from cndp_jax.report.wording import gap, number, printable, total

ROWS_SHOWN = 20


def plain(text: str, style: str = "") -> Text:
    """Users' text on one line, with no markup, emoji code or control character acted on."""
    return Text(printable(text), style=style)


def print_solution(console: Console, solution: Solution) -> None:
    print_heading(console, solution.problem)
    console.print(plain(findings.decision(solution), "bold"))
    if len(widened := widened_links(solution)):
        _print_links(console, link_table(link_columns(solution), widened, WORKS, ROWS_SHOWN))
    print_table(console, ["", "Doing nothing", "This design"], findings.objective_rows(solution))
    print_sentences(
        console,
        findings.benefit(solution),
        findings.optimality(solution),
        findings.harmful_links(solution.problem, solution.equilibrium),
        findings.search(solution),
        findings.runs(solution),
    )
    print_alerts(console, *findings.alerts(solution))


def print_assignment(
    console: Console, problem: Problem, assignment: Assignment, expansion: Floats | float = 0.0
) -> None:
    """`expansion`, by link, is the design that was assigned; v/c needs it."""
    network = problem.network
    figures = {
        "flow": assignment.flow,
        "time": assignment.time,
        "congestion": congestion(problem, assignment, expansion),
        "marginal_value": assignment.marginal_value,
    }
    links = by_congestion(problem, assignment, expansion)
    print_heading(console, problem)
    console.print(plain("Links at equilibrium, the most congested first", "bold"))
    columns = link_labels(network) | figures
    _print_links(console, link_table(columns, links, tuple(figures), ROWS_SHOWN))
    print_sentences(
        console,
        f"Travel time {total(assignment.travel_time)}, "
        f"Beckmann objective {number(assignment.beckmann, 11)}, "
        f"relative gap {gap(assignment.relative_gap)}, {number(assignment.seconds, 2)} s.",
        findings.harmful_links(problem, assignment),
    )
    if not assignment.gap_reached:
        print_alerts(console, findings.gap_alert(assignment.relative_gap))
    print_alerts(console, *findings.omissions(assignment))


def print_evaluation(console: Console, evaluation: Evaluation) -> None:
    objective, gaps = evaluation.objective, evaluation.relative_gap
    parts = (objective, evaluation.travel_time, evaluation.investment)
    rows = [
        (str(design + 1), *(total(part[design]) for part in parts), gap(gaps[design]))
        for design in range(len(objective))[:ROWS_SHOWN]
    ]
    headings = ["Design", "Objective Z", "Travel time", "Investment", "Relative gap"]
    print_table(console, headings, rows, left_out=len(objective) - len(rows))
    if len(objective) > 1:
        best = int(np.argsort(objective, kind="stable")[0])  # argmin would pick a NaN
        print_sentences(
            console,
            f"The best of {counted(len(objective), 'design')} is number {best + 1}: "
            f"Z = {total(objective[best])} at relative gap {gap(gaps[best])}.",
        )
    if not evaluation.gap_reached:
        print_alerts(console, findings.gap_alert(gaps.max()))
    print_alerts(console, *findings.omissions(evaluation))


def print_heading(console: Console, problem: Problem) -> None:
    console.print(plain(problem.name, "bold"))
    print_sentences(console, problem.description, findings.traffic(problem))
    if len(problem.scenarios) > 1:
        print_sentences(
            console,
            f"Over {len(problem.scenarios)} demand scenarios, travel time is a weighted sum, "
            "and link figures are weighted means.",
        )
    console.print()


def print_sentences(console: Console, *sentences: str) -> None:
    for sentence in filter(None, sentences):
        # The terminal wraps, so that a sentence stays on one line in a log.
        console.print(plain(sentence), soft_wrap=True)


def print_alerts(console: Console, *alerts: str) -> None:
    for alert in alerts:
        console.print(plain(f"Warning: {alert}", "bold red"), soft_wrap=True)


def _print_links(console: Console, links: LinkTable) -> None:
    headings = [heading.replace("v/c ", "v/c\n") for heading in links.headings]
    print_table(console, headings, links.rows, links.label_count, links.left_out)


def print_table(
    console: Console,
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    label_count: int = 1,
    left_out: int = 0,
) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for position, heading in enumerate(headings):
        if position < label_count:
            table.add_column(heading, overflow="fold")
        else:
            table.add_column(heading, justify="right", no_wrap=True)
    for row in rows:
        table.add_row(*map(plain, row))
    console.print(table)
    if left_out:
        console.print(plain(f"... and {left_out:,} more; --json lists them all.", "dim"))
    console.print()
