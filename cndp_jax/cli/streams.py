"""Results go to standard output; progress, warnings and errors go to standard error."""

import errno
import io
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer
from rich.console import Console

from cndp_jax.cli.signals import INTERRUPTED
from cndp_jax.errors import InputError
from cndp_jax.report.wording import printable

if TYPE_CHECKING:
    from cndp_jax.model.problem import Problem
    from cndp_jax.results.solution import Solution

BAD_INPUT, GAP_NOT_REACHED = 2, 3


class _Unheard(io.FileIO):
    """A pipe whose reader may leave, as `head` does. The work and its files go on."""

    has_failed = False

    def write(self, data: Any) -> int:
        try:
            return len(data) if self.has_failed else super().write(data)
        except OSError as error:
            self.has_failed = True
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the latter is Windows's word
                raise InputError(f"cannot write the output: {error.strerror}") from None
            return len(data)


def forgiving(stream: Any) -> Any:
    """Of a closed pipe, and of letters that its code page lacks."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="backslashreplace")
    if stream.isatty() or stream not in (sys.__stdout__, sys.__stderr__):
        return stream
    raw = io.BufferedWriter(_Unheard(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(raw, stream.encoding, stream.errors, line_buffering=True)


def console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(*lines: str, stderr: bool = False, style: str = "") -> None:
    own = console(stderr)
    for line in lines:
        own.print(printable(line), soft_wrap=not own.is_terminal, style=style)


def complain(kind: str, *messages: str) -> None:
    lines = (f"{kind}: {message}" for message in messages)
    say(*lines, stderr=True, style="red" if kind == "Error" else "yellow")


def print_json(values: dict[str, Any], problem: "Problem") -> None:
    """Its warnings go to standard error too, but for those that reading has shown."""
    print(json.dumps(values, allow_nan=False))
    complain("Warning", *values["warnings"][len(problem.source.warnings) :])


def exit_after(solutions: Sequence["Solution"]) -> None:
    is_interrupted = any(run.stop_reason == "interrupted" for s in solutions for run in s.runs)
    gap_reached = all(solution.gap_reached for solution in solutions)
    exit_with(gap_reached, solutions[0].settings["gap"], is_interrupted)


def exit_with(gap_reached: bool, gap: float, interrupted: bool = False) -> None:
    from cndp_jax.runtime.clock import command_signalled

    interrupted |= command_signalled.is_set()
    if not gap_reached:
        complain("Warning", f"the relative gap asked for, {gap:g}, was not reached")
    if interrupted or not gap_reached:
        raise typer.Exit(INTERRUPTED if interrupted else GAP_NOT_REACHED)


def keep_if_interrupted(folder: Path, names: Sequence[str]) -> None:
    from cndp_jax.formats.tables.outputs import keep_for_interrupted
    from cndp_jax.runtime.clock import command_signalled

    if command_signalled.is_set():
        keep_for_interrupted(folder, names)
