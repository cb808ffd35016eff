"""The `cndp` command's entry point. It imports little until Ctrl-C is provided for."""

import os
import signal
import time
from collections.abc import Callable

INTERRUPTED = 130


def on_ctrl_c(handler: Callable[..., None]) -> None:
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, handler)


def quit_at_once(*_: object) -> None:
    """While there is nothing to save or tidy up."""
    os._exit(INTERRUPTED)


def main() -> None:
    began = time.perf_counter()
    on_ctrl_c(quit_at_once)
    from cndp_jax.cli.app import run

    run(began)
