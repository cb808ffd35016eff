"""When to stop early: the clock, Ctrl-C and SIGTERM."""

import math
import signal
import threading
import time
from types import FrameType
from typing import Any, Self

from cndp_jax.errors import InputError
from cndp_jax.runtime.devices import agree

SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Stopping:
    """Inside this context a first signal asks the work to wind up; a second acts as usual."""

    def __init__(self, time_limit: float | None) -> None:
        if time_limit is not None and not time_limit > 0:
            raise InputError(f"time limit is {time_limit}; it must be above 0 seconds")
        self._began = time.perf_counter()
        self._limit = math.inf if time_limit is None else time_limit
        self._signalled = False
        self._handlers: dict[int, Any] = {}

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            self._handlers = {number: signal.signal(number, self._note) for number in SIGNALS}
        return self

    def __exit__(self, *_: object) -> None:
        while self._handlers:
            number, handler = self._handlers.popitem()
            signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def _note(self, number: int, frame: FrameType | None) -> None:
        self._signalled = True
        self.__exit__()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def reason(self, part: float = 1.0) -> str | None:
        """Why to stop, if the work at hand may use this `part` of the time limit."""
        signalled, late = agree(self._signalled, self.seconds >= part * self._limit)
        return "interrupted" if signalled else "time_limit" if late else None

    def is_interrupted(self) -> bool:
        return self.reason() == "interrupted"
