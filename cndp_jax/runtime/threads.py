"""Share NumPy and SciPy work among the cores."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import cache
from typing import TypeVar

from cndp_jax.runtime.limits import core_count

Item = TypeVar("Item")
Result = TypeVar("Result")

WORKER = "cndp-worker"


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One a process: a forked child has none of its parent's threads."""
    return ThreadPoolExecutor(core_count(), WORKER)


def map_on_cores(
    function: Callable[[Item], Result], items: Iterable[Item], is_long: bool = True
) -> list[Result]:
    """`map`, in order. Callers cut their work by its size alone, so cores change no result."""
    items = list(items)
    if len(items) < 2 or not is_long or threading.current_thread().name.startswith(WORKER):
        return [function(item) for item in items]
    jobs = [_pool(os.getpid()).submit(copy_context().run, function, item) for item in items]
    try:
        return [job.result() for job in jobs]
    finally:
        for job in jobs:
            job.cancel()
