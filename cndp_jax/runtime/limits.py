"""What this process may use: the machine's cores and memory, less what its control groups deny."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path, PurePosixPath

PROCESS = Path("/proc/self")

_cores: ContextVar[int | None] = ContextVar("cores", default=None)


def core_count() -> int:
    """Those that the work in hand may use."""
    return _cores.get() or usable_cores()


@contextmanager
def at_most_cores(count: int) -> Iterator[None]:
    token = _cores.set(count)
    try:
        yield
    finally:
        _cores.reset(token)


def usable_cores(wanted: int | None = None) -> int:
    """Unless a number is wanted, OMP_NUM_THREADS gives it, as joblib and dask do their workers."""
    outermost = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    wanted = wanted or (int(outermost) if outermost.isdecimal() else None)
    return min(machine_cores(), wanted or machine_cores())


def machine_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    return math.ceil(min(cores, cpu_quota()))


def memory_bytes() -> float:
    import psutil

    return min(psutil.virtual_memory().total, memory_limit())


@cache
def cpu_quota(process: Path = PROCESS) -> float:
    """In cores."""
    quotas = [math.inf]
    for group in _groups(process, "cpu"):
        version_1 = _numbers(group / "cpu.cfs_quota_us") + _numbers(group / "cpu.cfs_period_us")
        for numbers in (_numbers(group / "cpu.max"), version_1):
            quotas += [numbers[0] / numbers[1]] if len(numbers) == 2 else []
    return min(quotas)


def memory_limit(process: Path = PROCESS) -> float:
    """In bytes."""
    names = "memory.max", "memory.high", "memory.limit_in_bytes"
    files = (group / name for group in _groups(process, "memory") for name in names)
    return min((limit for file in files for limit in _numbers(file)), default=math.inf)


def _groups(process: Path, controller: str) -> Iterator[Path]:
    """The folders of the process's groups, in versions 1 and 2, and of all groups above them.

    SLURM puts the limit on the job, and the process in a task some levels below.
    """
    own: dict[str, str] = {}
    for line in _text(process / "cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        own |= dict.fromkeys(controllers.split(","), path)
    for line in _text(process / "mountinfo").splitlines():
        mount, _, source = (part.split() for part in line.partition(" - "))
        is_version_1 = source[0] == "cgroup" and controller in source[-1].split(",")
        if not (is_version_1 or source[0] == "cgroup2"):
            continue
        root, folder = mount[3:5]
        group = PurePosixPath(own.get(controller if is_version_1 else "", root))
        # A container may see only its own group, under the host's name for it.
        below = group.relative_to(root) if group.is_relative_to(root) else PurePosixPath()
        yield from (Path(folder, part) for part in (below, *below.parents))


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _numbers(path: Path) -> list[int]:
    """Without "max" and -1, which stand for no limit."""
    return [int(word) for word in _text(path).split() if word.isdigit()]
