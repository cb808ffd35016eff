"""What every benchmark needs: the problems, fresh processes, and Markdown tables."""

import contextlib
import json
import multiprocessing
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil

import cndp_jax
from benchmarks.data import CATALOGUE, Data
from benchmarks.peers import Peer
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

DOCS = Path(__file__).resolve().parents[1] / "docs"
CORES = os.cpu_count() or 1
# A child's peak memory starts from its parent's, so a small process does the launching.
LAUNCHER = """
import os, subprocess, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)
print([time.perf_counter() - began, usage.ru_maxrss])
sys.exit(os.waitstatus_to_exitcode(status))
"""
BUILT_IN = ("baskan-1", "baskan-2", "harker-friesz-1", "harker-friesz-2")


@dataclass(frozen=True)
class Bench:
    data: Data
    peers: Sequence[Peer]
    threaded_peers: Sequence[Peer]
    device: str
    peer_seconds: float

    def source(self, name: str) -> str:
        return self.data.problem(name)

    def load(self, name: str) -> Problem:
        return cndp_jax.load(self.source(name))

    def best_known(self, name: str) -> float:
        return CATALOGUE["best_known"][name]


def random_designs(problem: Problem, count: int) -> Floats:
    """Uniform up to the upper bounds, and the same in every benchmark."""
    upper = problem.candidates.upper
    return np.random.default_rng(0).random((count, len(upper))) * upper


def in_processes(function: Callable[..., Any], calls: Sequence[tuple[Any, ...]]) -> list[Any]:
    """Run each call at once, in a fresh process of its own."""
    with ProcessPoolExecutor(len(calls), multiprocessing.get_context("spawn")) as pool:
        return [job.result() for job in [pool.submit(function, *call) for call in calls]]


def process_seconds() -> float:
    return time.time() - psutil.Process().create_time()


class Finished(NamedTuple):
    output: dict[str, Any]
    seconds: float
    gigabytes: float


def run_command(*arguments: object, cache: str | None = None) -> Finished:
    """`cndp ... --json` as a whole process; from an empty compile cache, unless one is given."""
    with tempfile.TemporaryDirectory() as empty, tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            [
                sys.executable,
                "-c",
                LAUNCHER,
                sys.executable,
                "-m",
                "cndp_jax",
                *map(str, arguments),
                "--json",
            ],
            env=os.environ | {"CNDP_CACHE_DIR": cache or empty},
            stdout=output,
            stderr=subprocess.DEVNULL,
        )
        together = _peak_with_workers(process)
        if status := process.returncode:
            raise RuntimeError(f"cndp {arguments} failed with status {status}")
        output.seek(0)
        result, usage = output.read().splitlines()
        seconds, max_rss = json.loads(usage)
        return Finished(json.loads(result), seconds, max(gigabytes(max_rss), together))


def _peak_with_workers(launcher: subprocess.Popen[bytes]) -> float:
    """Gigabytes, sampled until it ends. The system's own figure is that of the largest process."""
    peak = 0
    while launcher.poll() is None:
        with contextlib.suppress(psutil.Error):
            family = psutil.Process(launcher.pid).children(recursive=True)
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.25)
    return peak / 1e9


def import_seconds() -> float:
    """The unit for whole processes, which carries over from one machine to another."""
    times = []
    for _ in range(5):
        began = time.perf_counter()
        subprocess.run([sys.executable, "-c", "import jax, scipy.sparse"], check=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def gigabytes(max_rss: int) -> float:
    return max_rss / (1e9 if sys.platform == "darwin" else 1e6)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Rows are printed as they come, since each can take minutes."""
    lines = []
    for row in (headings, ["---"] * len(headings)), rows:
        for cells in row:
            lines.append("| " + " | ".join(map(str, cells)) + " |")
            print(lines[-1], flush=True)
    return "\n".join(lines)


def publish(page: str, section: str, text: str) -> None:
    """Replace what stands between a section's two markers in a page of docs/."""
    path, opening, closing = DOCS / page, f"<!-- {section} -->", f"<!-- /{section} -->"
    pattern = re.compile(f"{opening}.*?{closing}", re.S)
    updated, count = pattern.subn(
        lambda _: f"{opening}\n{text}\n{closing}", path.read_text("utf-8")
    )
    if count != 1:
        raise RuntimeError(f"{path} must hold the markers of {section} once")
    path.write_text(updated, "utf-8")
