"""What three vehicle classes cost against one, at the same number of car units."""

import statistics
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

import cndp_jax
from benchmarks.harness import Bench, in_processes, random_designs, table
from benchmarks.peers import GAP
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.evaluation import Evaluation

REPEATS = 5
DESIGNS = (
    ("sioux-falls-20", 64),
    ("anaheim-100", 64),
    ("anaheim-60", 64),
    ("massachusetts-30", 64),
    ("berlin-mitte-60", 64),
    ("chicago-sketch-300", 8),
)
# Its part of the car units, its pce, and its extra distance cost as a part of free-flow time.
MIX = {"car": (0.7, 1.0, 0.0), "van": (0.15, 1.5, 0.1), "truck": (0.15, 2.5, 0.3)}


def with_three_classes(problem: Problem) -> Problem:
    """Each weighs distance in its own way, so no two share their paths."""
    network, (demand,) = problem.network, problem.scenarios
    pace = network.alpha.sum() / network.length.sum()
    classes = tuple(
        VehicleClass(name, pce, distance_weight=problem.distance_weight + extra * pace)
        for name, (_, pce, extra) in MIX.items()
    )
    demand = replace(
        demand,
        origin=np.tile(demand.origin, len(MIX)),
        destination=np.tile(demand.destination, len(MIX)),
        volume=np.concatenate([part / pce * demand.volume for part, pce, _ in MIX.values()]),
        vehicle=np.repeat(range(len(MIX)), len(demand.volume)),
    )
    return replace(problem, scenarios=(demand,), classes=classes)


def _row(bench: Bench, name: str, count: int) -> list[str]:
    one = bench.load(name)
    both = one, with_three_classes(one)
    designs = random_designs(one, count)

    def cells(work: Callable[[Problem], Assignment | Evaluation]) -> list[str]:
        turns = [[work(problem) for problem in both] for _ in range(REPEATS)]
        assert all(result.gap_reached for turn in turns for result in turn)
        single, three = (statistics.median(turn[at].seconds for turn in turns) for at in (0, 1))
        return [f"{single:.3g} s, {three:.3g} s", f"{three / single:.1f}x"]

    return [
        f"`{name}`",
        *cells(lambda problem: cndp_jax.assign(problem, gap=GAP, device=bench.device)),
        str(count),
        *cells(lambda problem: cndp_jax.evaluate(problem, designs, gap=GAP, device=bench.device)),
    ]


def classes(bench: Bench) -> str:
    rows: Iterator[list[str]] = (in_processes(_row, [(bench, *each)])[0] for each in DESIGNS)
    work = "`assign`: one, three", "Ratio", "Designs", "`evaluate`: one, three", "Ratio"
    return table(["Problem", *work], rows)
