"""Results go to standard output; progress, warnings and errors go to standard error."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from cndp_jax.report.wording import printable

if TYPE_CHECKING:
    from cndp_jax.design.run import Status

BAD_INPUT, GAP_NOT_REACHED, INTERRUPTED = 2, 3, 130
STAGES = {
    "baseline": "Assigning today's network",
    "bound": "Finding a lower bound",
    "search": "Searching",
    "certify": "Certifying the best design",
}


def console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(*lines: str, stderr: bool = False, style: str = "") -> None:
    for line in lines:
        console(stderr).print(printable(line), soft_wrap=True, style=style)


def complain(kind: str, *messages: str) -> None:
    lines = (f"{kind}: {message}" for message in messages)
    say(*lines, stderr=True, style="red" if kind == "Error" else "yellow")


def print_json(values: dict[str, Any]) -> None:
    print(json.dumps(values, allow_nan=False))


def exit_with(gap_reached: bool, gap: float, interrupted: bool = False) -> None:
    if not gap_reached:
        complain("Warning", f"the relative gap asked for, {gap:g}, was not reached")
    if interrupted or not gap_reached:
        raise typer.Exit(INTERRUPTED if interrupted else GAP_NOT_REACHED)


@contextmanager
def progress_bar(first: str) -> Iterator[Callable[["Status"], None]]:
    """A bar on a terminal, and nothing in a log."""
    errors = console(stderr=True)
    columns = SpinnerColumn(), TextColumn("{task.description}"), BarColumn(20), TimeElapsedColumn()
    with Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal) as bar:
        task = bar.add_task(first, total=None)

        def show(status: "Status") -> None:
            text = STAGES[status.stage]
            if math.isfinite(status.best):
                text += f": best Z {status.best:,.7g}, {status.assignments:,} assignments"
                bar.update(task, total=status.generations + 1, completed=status.generation)
            bar.update(task, description=text)

        yield show
