"""Ctrl-C while a command starts or ends."""

import os
import signal
from collections.abc import Callable

INTERRUPTED = 130


def on_ctrl_c(handler: Callable[..., None]) -> None:
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, handler)


def quit_at_once(*_: object) -> None:
    """While there is nothing to save or tidy up."""
    os._exit(INTERRUPTED)
