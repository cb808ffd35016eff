"""How much memory a job may use, and how the process holds it."""

import ctypes
import sys

from cndp_jax.ranges import require_ranges
from cndp_jax.runtime.hosts import least
from cndp_jax.runtime.limits import memory_bytes

GB = 1e9
# glibc's M_TRIM_THRESHOLD, M_TOP_PAD, M_MMAP_THRESHOLD and M_ARENA_MAX
MALLOC_OPTIONS = {-1: 2**30, -2: 2**24, -3: 2**25, -8: 1}


def memory_budget(gigabytes: float | None) -> float:
    """In bytes; by default half of what is allowed, which unlike what is free never varies."""
    require_ranges(memory=gigabytes)
    own = memory_bytes() / 2 if gigabytes is None else gigabytes * GB
    return float(least(int(min(own, 2**62)))[0])  # of any host, so that all plan alike


def keep_freed_memory() -> None:
    """Have glibc reuse NumPy's temporaries, and not fault their pages in again each time.

    That is a fifth of a large assignment's time. It changes the whole process, so only the
    command line asks for it.
    """
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        for option, value in MALLOC_OPTIONS.items():
            mallopt(option, value)
