"""How much memory a job may use."""

import contextlib
from pathlib import Path

import psutil

from cndp_jax.errors import InputError

GB = 1e9
CGROUP_LIMIT = Path("/sys/fs/cgroup/memory.max")


def memory_budget(gigabytes: float | None) -> float:
    """In bytes; by default half of the machine's, which unlike free memory is the same each run."""
    if gigabytes is not None:
        if not 0 < gigabytes < float("inf"):
            raise InputError(f"memory is {gigabytes}; it must be a number of gigabytes above 0")
        return gigabytes * GB
    total = psutil.virtual_memory().total
    with contextlib.suppress(OSError, ValueError):
        total = min(total, int(CGROUP_LIMIT.read_text()))
    return total / 2
