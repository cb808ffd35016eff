"""Designs a second, ours beside each peer's, on the same designs at the same true gap."""

import resource
import statistics
import time
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

import cndp_jax
from benchmarks.harness import (
    CORES,
    Bench,
    gigabytes,
    import_seconds,
    in_processes,
    process_seconds,
    random_designs,
    table,
)
from benchmarks.peers import GAP, Peer
from cndp_jax.model.arrays import Floats

REPEATS = 3
RANDOM = (
    ("sioux-falls", 1024),
    ("anaheim-100", 1024),
    ("anaheim-60", 128),
    ("massachusetts-30", 1024),
    ("berlin-mitte-60", 128),
    ("chicago-sketch-300", 256),
)


class Ours(NamedTuple):
    rate: float
    compile_seconds: float
    process_seconds: float
    gigabytes: float
    designs: Floats
    travel_time: Floats | None


class Theirs(NamedTuple):
    rate: float
    gap: float


class Stages(list[tuple[str, float]]):
    """A progress callback, which notes the time of each stage."""

    def __call__(self, status: Any) -> None:
        self.append((status.stage, time.perf_counter()))

    def seconds(self, name: str) -> float:
        return sum(end - at for (stage, at), (_, end) in pairwise(self) if stage == name)


def _measure(work: Callable[[Stages], float], count: int) -> tuple[float, float, float, float]:
    """Every repeat starts from no paths; only the compiled programs are kept."""
    work(first := Stages())
    whole, peak = process_seconds(), gigabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    seconds = statistics.median(work(Stages()) for _ in range(REPEATS))
    return count / seconds, first.seconds("compile"), whole, peak


def _evaluate(bench: Bench, name: str, count: int) -> Ours:
    problem, results = bench.load(name), []
    designs = random_designs(problem, count)

    def work(stages: Stages) -> float:
        keys = {"gap": GAP, "device": bench.device, "progress": stages}
        results.append(cndp_jax.evaluate(problem, designs, **keys))
        assert results[-1].gap_reached
        return results[-1].seconds

    return Ours(*_measure(work, count), designs, results[0].travel_time)


def _search(bench: Bench, name: str, settings: dict[str, int]) -> Ours:
    """A whole solve but for its lower bound, which the peers are not asked for."""
    problem, solutions = bench.load(name), []

    def work(stages: Stages) -> float:
        solution = cndp_jax.solve(problem, "mode", device=bench.device, progress=stages, **settings)
        assert solution.settings["search_gap"] == GAP
        solutions.append(solution)
        return solution.seconds - stages.seconds("bound")

    rate, *rest = _measure(work, 1)
    count = sum(run.assignments for run in solutions[0].runs)
    trials = _trials(bench, name, settings) if "runs" not in settings else np.zeros(0)
    return Ours(rate * count, *rest, np.random.default_rng(0).permutation(trials), None)


def _trials(bench: Bench, name: str, settings: dict[str, int]) -> Floats:
    """Replay the run, noting what it evaluates."""
    from unittest.mock import patch

    from cndp_jax.design.searching import driver

    seen, land = [], driver.Driver.land

    def note(own: driver.Driver, call: driver.Call) -> Any:
        team, lines = land(own, call)
        pending = team.state.pending
        seen.append(np.asarray(pending.outcome.members.design)[np.asarray(pending.status) > 0])
        return team, lines

    # Where cores share every turn's trials, each call ends with one turn's in hand.
    with (
        patch.object(driver.Driver, "land", note),
        patch.object(driver.Driver, "lanes", 2),
        patch.object(driver, "SHARING_SECONDS", 0),
    ):
        cndp_jax.solve(bench.load(name), "mode", device=bench.device, **settings)
    return np.concatenate(seen)


def _peer_share(bench: Bench, peer: Peer, name: str, designs: Floats) -> list[tuple[float, ...]]:
    problem, answers, began = bench.load(name), [], time.perf_counter()
    for design in designs:
        flow, seconds, gap = peer(problem, design)
        answers.append((seconds, gap, flow @ problem.network.time(flow, problem.expansion(design))))
        if time.perf_counter() - began > bench.peer_seconds:
            break
    return answers


def _peer(bench: Bench, peer: Peer, name: str, ours: Ours) -> Theirs:
    shares = [(bench, peer, name, ours.designs[core::CORES]) for core in range(CORES)]
    results = [np.array(share) for share in in_processes(_peer_share, shares) if share]
    seconds, gaps, _ = np.concatenate(results).T
    if ours.travel_time is not None and gaps.max() <= 1.01 * GAP:
        same = ours.travel_time[::CORES][: len(results[0])]
        np.testing.assert_allclose(results[0][:, 2], same, rtol=1e-5)
    return Theirs(CORES / seconds.mean(), gaps.max())


def _scipy_share(bench: Bench, peer: Peer, name: str, core: int) -> tuple[float, int, float]:
    """SciPy's DE with the paper's settings. Its own time counts, and the peer's solve time."""
    from scipy.optimize import differential_evolution

    problem, random = bench.load(name), np.random.default_rng(core)
    upper = problem.candidates.upper
    uncounted, count, worst, began = 0.0, 0, 0.0, time.perf_counter()

    def objective(design: Floats) -> float:
        nonlocal uncounted, count, worst
        called = time.perf_counter()
        flow, seconds, gap = peer(problem, design)
        uncounted += time.perf_counter() - called - seconds
        count, worst = count + 1, max(worst, gap)
        return total_cost(problem, flow, design)

    while time.perf_counter() - began < bench.peer_seconds:
        differential_evolution(
            objective,
            [(0, most) for most in upper],
            strategy="rand1bin",
            init=random.random((10, len(upper))) * upper,
            mutation=0.8,
            recombination=0.8,
            tol=1e-3,
            polish=False,
            seed=random,
            callback=lambda intermediate_result: time.perf_counter() - began > bench.peer_seconds,
        )
    return time.perf_counter() - began - uncounted, count, worst


def total_cost(problem: cndp_jax.Problem, flow: Floats, design: Floats) -> float:
    travel_time = flow @ problem.network.time(flow, problem.expansion(design))
    return travel_time + problem.cost_weight * problem.spending(design).sum()


def _scipy(bench: Bench, peer: Peer, name: str, _: Ours) -> Theirs:
    shares = in_processes(_scipy_share, [(bench, peer, name, core) for core in range(CORES)])
    seconds, counts, gaps = np.array(shares).T
    return Theirs((counts / seconds).sum(), gaps.max())


def _rate(rate: float) -> str:
    return f"{float(f'{rate:.3g}'):,g}"


def _rows(bench: Bench) -> Iterator[list[str]]:
    works: list[tuple[str, str, Any, Any, Any]] = [
        (f"{count} random designs", name, _evaluate, count, _peer) for name, count in RANDOM
    ]
    for name, size in ("sioux-falls", 10), ("sioux-falls", 64), ("anaheim-100", 64):
        label = f"Trials of MODE, population {size}"
        works.append((label, name, _search, {"population": size}, _peer))
    works.append(
        ("100 MODE runs; peers under SciPy's DE", "baskan-1", _search, {"runs": 100}, _scipy)
    )
    for label, name, measure, size, measure_peer in works:
        (ours,) = in_processes(measure, [(bench, name, size)])
        is_batch = measure is _evaluate
        unit = import_seconds()  # beside each row, since a shared machine changes its speed
        peers = [measure_peer(bench, peer, name, ours) for peer in bench.peers]
        fastest = max((p.rate for p in peers if p.gap <= 1.01 * GAP), default=np.nan)
        yield [
            f"`{name}`: {label}",
            f"**{_rate(ours.rate)}**",
            *(_rate(p.rate) + (f" (gap {p.gap:.0e})" if p.gap > 1.01 * GAP else "") for p in peers),
            f"{ours.rate / fastest:.1f}x",
            f"{ours.compile_seconds:.1f} s, {ours.compile_seconds / unit:.1f}",
            f"{ours.process_seconds:.1f} s",
            f"{size / fastest:.1f} s" if is_batch else "",
            f"{ours.gigabytes:.1f} GB",
        ]


def throughput(bench: Bench) -> str:
    peers = [peer.name for peer in bench.peers]
    costs = ["Compile: time, imports", "Whole process", "Fastest peer", "Peak memory"]
    return table(["Work", "cndp-jax", *peers, "Lead", *costs], _rows(bench))
