"""Share NumPy and SciPy work among the cores."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import cache
from typing import TypeVar

from cndp_jax.runtime.limits import core_count

Item = TypeVar("Item")
Result = TypeVar("Result")

are_cores_taken = ContextVar("are_cores_taken", default=False)


@contextmanager
def cores_taken() -> Iterator[None]:
    """Inside, work that could be shared stays on its caller's core."""
    token = are_cores_taken.set(True)
    try:
        yield
    finally:
        are_cores_taken.reset(token)


@cache
def _pool(process: int, cores: int) -> ThreadPoolExecutor:
    """One a process: a forked child has none of its parent's threads."""
    return ThreadPoolExecutor(cores, "cndp-worker")


def map_on_cores(
    function: Callable[[Item], Result], items: Iterable[Item], is_long: bool = True
) -> list[Result]:
    """`map`, in order. Callers cut their work by its size alone, so cores change no result."""
    items = list(items)
    if len(items) < 2 or not is_long or are_cores_taken.get() or core_count() == 1:
        return [function(item) for item in items]
    pool = _pool(os.getpid(), core_count())
    with cores_taken():
        jobs = [pool.submit(copy_context().run, function, item) for item in items]
    try:
        return [job.result() for job in jobs]
    finally:
        for job in jobs:
            job.cancel()
