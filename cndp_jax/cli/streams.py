"""Results go to standard output; progress, warnings and errors go to standard error."""

import json
from typing import Any

import typer
from rich.console import Console

from cndp_jax.report.wording import printable

BAD_INPUT, GAP_NOT_REACHED, INTERRUPTED = 2, 3, 130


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
