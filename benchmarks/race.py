"""The time to come within 0.1% of the best known Z, with compilation left out for everyone."""

import contextlib
import statistics
import time
from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import differential_evolution, minimize

import cndp_jax
from benchmarks.harness import CORES, Bench, in_processes, table
from benchmarks.peers import GAP, Peer
from benchmarks.throughput import total_cost
from cndp_jax.model.arrays import Floats

PROBLEMS = ("baskan-1", "harker-friesz-2", "sioux-falls", "anaheim-100")
SEEDS = range(3)
LIMIT_SECONDS = 10


class Over(Exception):
    """Ends a search from inside its objective."""


class Clock:
    def __init__(self, goal: float) -> None:
        self.goal, self.began, self.uncounted = goal, time.perf_counter(), 0.0
        self.seconds, self.assignments = np.inf, 0

    def note(self, value: float, assignments: int) -> None:
        elapsed = time.perf_counter() - self.began
        self.assignments = assignments
        if value <= self.goal:
            self.seconds = elapsed - self.uncounted
        if value <= self.goal or elapsed > LIMIT_SECONDS:
            raise Over


def _race(search: Callable[[Clock, int], object], goal: float, warm_up: bool) -> list[Clock]:
    clocks = []
    for seed in SEEDS:
        for _ in range(1 + warm_up):
            clock = Clock(goal)
            with contextlib.suppress(Over):
                search(clock, seed)
        clocks.append(clock)
    return clocks


def _memetic(bench: Bench, name: str, goal: float) -> list[Clock]:
    problem = bench.load(name)

    def search(clock: Clock, seed: int) -> None:
        def watch(status: object) -> None:
            clock.note(status.best, status.assignments)

        cndp_jax.solve(problem, seed=seed, device=bench.device, progress=watch)

    return _race(search, goal, warm_up=True)


def _multi_start(bench: Bench, name: str, goal: float) -> list[Clock]:
    import jax

    jax.config.update("jax_enable_x64", True)
    problem = bench.load(name)
    upper = problem.candidates.upper

    def solve(design: jax.Array, objective: object, shares: jax.Array) -> tuple:
        result = objective.solve(design, shares)
        return result.objective, result

    slope = jax.jit(jax.value_and_grad(solve, has_aux=True))

    def search(clock: Clock, seed: int) -> None:
        objective = cndp_jax.prepare(problem, device=bench.device)
        shares, random = objective.warm, np.random.default_rng(seed)

        def value_and_gradient(fraction: Floats) -> tuple[float, Floats]:
            nonlocal shares
            (value, result), gradient = slope(fraction * upper, objective, shares)
            shares = result.shares
            clock.note(value if result.relative_gap <= GAP else np.inf, clock.assignments + 1)
            return float(value), np.asarray(gradient) * upper

        while True:
            start, bounds = random.random(len(upper)), [(0, 1)] * len(upper)
            minimize(value_and_gradient, start, jac=True, method="L-BFGS-B", bounds=bounds)

    return _race(search, goal, warm_up=True)


def _scipy_de(bench: Bench, name: str, goal: float) -> tuple[str, list[Clock]]:
    problem = bench.load(name)
    upper = problem.candidates.upper

    def speed(peer: Peer) -> float:
        answers = [peer(problem, upper / 2) for _ in range(3)]
        return min(a.seconds if a.gap <= 1.01 * GAP else np.inf for a in answers)

    peer = min(bench.peers, key=speed)

    def search(clock: Clock, seed: int) -> None:
        def objective(design: Floats) -> float:
            called = time.perf_counter()
            flow, seconds, _ = peer(problem, design)
            # As if its designs were shared perfectly among the cores.
            clock.uncounted += time.perf_counter() - called - seconds / CORES
            value = total_cost(problem, flow, design)
            clock.note(value, clock.assignments + 1)
            return value

        bounds = [(0, most) for most in upper]
        differential_evolution(objective, bounds, popsize=3, tol=0, polish=False, seed=seed)

    return peer.name, _race(search, goal, warm_up=False)


def _summary(clocks: list[Clock]) -> str:
    seconds = statistics.median(clock.seconds for clock in clocks)
    assignments = statistics.median(clock.assignments for clock in clocks)
    if np.isinf(seconds):
        return f"not after {assignments:,.0f}"
    return f"{seconds:.2g} s ({assignments:,.0f})"


def race(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name in PROBLEMS:
            call = [(bench, name, 1.001 * bench.best_known(name))]
            ours = [_summary(in_processes(search, call)[0]) for search in (_memetic, _multi_start)]
            theirs = "no peer installed"
            if bench.peers:
                ((peer, clocks),) = in_processes(_scipy_de, call)
                theirs = f"{_summary(clocks)}, {peer}"
            yield [f"`{name}`", *ours, theirs]

    return table(["Problem", "Memetic", "Multi-start L-BFGS-B", "SciPy's DE over a peer"], rows())
