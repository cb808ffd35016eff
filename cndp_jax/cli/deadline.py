"""Figures and other extras, which a command makes only while its time limit allows."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from cndp_jax.runtime.clock import Clock, Stopped

Made = TypeVar("Made")

LEAST_SECONDS = 0.4  # with less, work would only be abandoned, and slow down what has to follow


def in_time(make: Callable[[], Made], time_limit: float | None, still_needed: float = 0.1) -> Made:
    """Raises TimeoutError once only the seconds `still_needed` are left, and abandons the work."""
    if time_limit is None:
        return make()
    clock = Clock(time_limit, None)
    if (seconds := clock.left - still_needed) >= LEAST_SECONDS:
        with clock.stage("", seconds), suppress(Stopped):
            return clock.wait_for(make)
    raise TimeoutError("the time limit left no time for it")
