"""What a command is doing: a bar on a terminal, and in a log a line now and then if it is slow."""

import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from cndp_jax.cli.streams import console, say

if TYPE_CHECKING:
    from cndp_jax.model.problem import Problem
    from cndp_jax.runtime.clock import Status

Watcher = Callable[["Status"], None]

SECONDS_A_LINE = 5
STOPPING = b"\nStopping with the results so far. Press Ctrl-C again to quit at once.\n"
STAGES = {
    "assign": "Assigning",
    "trace": "Tracing routes",
    "evaluate": "Evaluating",
    "calibrate": "Fitting the trips",
    "plot": "Drawing",
    "compile": "Compiling",
    "baseline": "Assigning the baseline",
    "bound": "Finding a lower bound",
    "search": "Searching",
    "certify": "Certifying the best design",
}


def describe(status: "Status") -> str:
    figures = [f"best Z {status.best:,.8g}"] if math.isfinite(status.best) else []
    if (gap := _optimality_gap(status)) < 1:
        figures += [f"optimality gap {gap:.3%}"]
        figures += [f"{status.boxes:,} boxes"] if status.boxes else []
        return f"Closing the gap: {', '.join(figures)}"
    figures += [f"{status.assignments:,} assignments"] if status.assignments else []
    figures += [f"gap {status.gap:.1e}"] if math.isfinite(status.gap) else []
    return STAGES[status.stage] + (f": {', '.join(figures)}" if figures else "")


def _optimality_gap(status: "Status") -> float:
    """1 unless it is being closed."""
    is_closing = status.lower_bound > 0 and status.stage in ("search", "bound")
    return max(1 - status.lower_bound / status.best, 0) if is_closing else 1


@contextmanager
def progress(
    first: str, problem: "Problem | None" = None, is_slow: bool = False
) -> Iterator[Watcher | None]:
    """Shows `first` until the watcher is told more. Work on a large problem always `is_slow`."""
    from cndp_jax.design.forecast import is_large
    from cndp_jax.runtime.clock import on_signal

    is_slow |= problem is not None and is_large(problem)
    if is_slow:
        on_signal.set(_announce_stop)
    if console(stderr=True).is_terminal:
        with _bar(first) as watcher:
            yield watcher
    else:
        yield _log() if is_slow else None


def _announce_stop() -> None:
    with suppress(OSError):
        os.write(2, STOPPING)  # `print` may be what the signal interrupted


@contextmanager
def _bar(first: str) -> Iterator[Watcher]:
    from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}"), BarColumn(10), TimeElapsedColumn()
    with Progress(*columns, console=console(stderr=True), transient=True) as bar:
        task = bar.add_task(first, total=None)

        def show(status: "Status") -> None:
            if math.isfinite(status.best):
                bar.update(task, total=status.generations + 1, completed=status.generation)
            bar.update(task, description=describe(status))

        yield show


def _log() -> Watcher:
    from cndp_jax.runtime.clock import command_began

    began, stage, due, shown = command_began.get() or time.perf_counter(), "", 0.0, 1.0
    say(f"[{time.perf_counter() - began:.0f} s] Reading is done", stderr=True)

    def write(status: "Status") -> None:
        nonlocal stage, due, shown
        seconds, gap = time.perf_counter() - began, _optimality_gap(status)
        if status.stage != stage or seconds >= due or gap < shown / 2:
            say(f"[{seconds:.0f} s] {describe(status)}", stderr=True)
            # A stage's first figures are not kept waiting.
            stage, due = status.stage, seconds + SECONDS_A_LINE * (status.stage == stage)
            shown = gap

    return write
