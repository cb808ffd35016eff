"""The commands of `cndp`. Each imports what it needs, so that `--help` answers at once."""

import gc
import os
import sys
from typing import Annotated

import typer

from cndp_jax import __version__
from cndp_jax.cli import calibration, equilibria, files, fronts, searches, studies
from cndp_jax.cli.signals import INTERRUPTED, on_ctrl_c, quit_at_once
from cndp_jax.cli.streams import BAD_INPUT, complain, forgiving
from cndp_jax.errors import InputError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command("list")(files.list_problems)
for command in (
    searches.solve,
    equilibria.evaluate,
    equilibria.assign,
    calibration.calibrate,
    studies.sweep,
    fronts.front,
    studies.compare,
    files.check,
    files.init,
    files.fetch,
    files.report,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cndp-jax {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Choose which roads to widen, and by how much, while drivers re-route.

    Exit status: 0 done, 2 bad input, 3 the gap was not reached, 130 interrupted.
    """


def run(began: float) -> None:
    sys.stdout, sys.stderr = forgiving(sys.stdout), forgiving(sys.stderr)
    from cndp_jax.runtime.clock import command_began, command_signalled, has_abandoned_work

    def interrupt(*_: object) -> None:
        command_signalled.set()
        raise KeyboardInterrupt

    command_began.set(began)
    try:
        on_ctrl_c(interrupt)
        status = _run()
        on_ctrl_c(quit_at_once)
    except BaseException:  # in an import, Ctrl-C can come out as any error
        if not command_signalled.is_set():
            raise
        status = INTERRUPTED
    gc.freeze()  # spares the interpreter a last sweep through them
    if has_abandoned_work():  # a compile, which Python would wait for
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)


def _run() -> int:
    try:
        app(prog_name="cndp")
    except SystemExit as ending:
        return int(ending.code or 0)
    except InputError as error:
        complain("Error", *error.faults)
    except MemoryError:
        complain("Error", "out of memory; set a lower budget with --memory GB")
    return BAD_INPUT
