"""Notice a process that was forked once JAX had started: it lacks JAX's threads, and would hang.

The package imports this first, so that it is there before any fork.
"""

import os
import sys

_has_lost_jax = False


def has_lost_jax() -> bool:
    return _has_lost_jax


def _note_fork() -> None:
    global _has_lost_jax
    bridge = sys.modules.get("jax._src.xla_bridge")
    _has_lost_jax = bool(getattr(bridge, "_backends", None))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)
# The package may be imported only after the fork. JAX is never at work with one thread.
if os.path.isdir("/proc/self/task") and len(os.listdir("/proc/self/task")) == 1:
    _note_fork()
