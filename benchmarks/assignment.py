"""One assignment as a whole process, beside each peer on all cores."""

import contextlib
import multiprocessing
import statistics
import tempfile
from collections.abc import Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import cndp_jax
from benchmarks import regional
from benchmarks.harness import CORES, Bench, import_seconds, run_command, table
from benchmarks.peers import Peer, Task
from cndp_jax.equilibrium.placement import expected_memory
from cndp_jax.runtime.memory import GB

BRIEF = 5  # seconds; a shorter time is the median of three
LEAST_PATIENCE, MOST_PATIENCE = 30, 150  # seconds that a peer gets; between them, three times ours


class Case(NamedTuple):
    network: str
    gap: float = 1e-8
    part: float = 1.0  # of Chicago Regional's pairs


CASES = (
    *map(Case, ("SiouxFalls", "Anaheim", "Barcelona", "Winnipeg", "Chicago-Sketch")),
    *map(Case, ("Berlin-Center", "Terrassa-Asymmetric")),
    *(Case("Austin", gap) for gap in (1e-4, 1e-6, 1e-8)),
    *(Case("Chicago-Regional", 1e-4, part) for part in (0.25, 0.5, 1.0)),
)
WEIGHTS = {
    "Chicago-Sketch": {"toll_weight": 0.02, "distance_weight": 0.04},
    "Chicago-Regional": regional.WEIGHTS,
}


def _solve(peer: Peer, problem: cndp_jax.Problem, gap: float, pipe: Connection) -> None:
    task = Task(gap, CORES, 10**6, lambda: pipe.send("started"))
    answer = peer(problem, np.zeros(0), task)
    pipe.send(answer.seconds if answer.gap <= 1.01 * gap else np.inf)


def _peer_seconds(peer: Peer, problem: cndp_jax.Problem, gap: float, patience: float) -> float:
    """Infinite if it does not reach the gap within `patience`, and NaN if it fails."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_solve, args=(peer, problem, gap, theirs))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(patience) else np.inf
    except EOFError:
        return np.nan
    finally:
        with contextlib.suppress(psutil.NoSuchProcess):
            for child in psutil.Process(process.pid).children():
                child.kill()
        process.kill()
        process.join()


def _row(bench: Bench, case: Case, scratch: Path) -> list[str]:
    (links, trips), weights = bench.data.network(case.network), WEIGHTS.get(case.network, {})
    if trips is None:
        trips = scratch / "trips.omx"
        regional.write_trips(links, trips, case.part)
    settings = [f"--set={key}={value}" for key, value in weights.items()]
    command = "assign", "--links", links, "--demand", trips, *settings, "--gap", case.gap
    runs = [run_command(*command)]
    runs += [run_command(*command) for _ in range(2 * (runs[0].seconds < BRIEF))]
    seconds = statistics.median(run.seconds for run in runs)

    problem, cells = cndp_jax.read_problem(links, trips, **weights), []
    patience = max(np.clip(3 * seconds, LEAST_PATIENCE, MOST_PATIENCE), 1.2 * seconds)
    for peer in bench.threaded_peers:
        theirs = _peer_seconds(peer, problem, case.gap, patience) if case.part == 1 else None
        cells.append("" if theirs is None else _time(theirs, patience))
        if theirs is not None and theirs < patience:
            patience = max(theirs, 1.0)  # only the fastest matters
    return [
        case.network,
        f"{problem.network.link_count:,}",
        f"{problem.scenarios[0].pair_count:,}",
        f"{case.gap:.0e}",
        f"**{seconds:.3g}**",
        *cells,
        f"{runs[0].gigabytes:.2f}",
        f"{expected_memory(problem) / GB:.2f}",
    ]


def _time(seconds: float, patience: float) -> str:
    if np.isnan(seconds):
        return "failed"
    return f"{seconds:.3g}" if np.isfinite(seconds) else f"over {patience:.3g}"


def assignment(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for case in CASES:
            with tempfile.TemporaryDirectory() as scratch:
                yield _row(bench, case, Path(scratch))

    solvers = ["cndp-jax", *(peer.name for peer in bench.threaded_peers)]
    headings = ["Network", "Links", "Pairs", "Gap", *solvers, "Peak GB", "Estimated GB"]
    unit = import_seconds()
    return f"{table(headings, rows())}\n\nAn import took {unit:.2f} s."
