"""Designing for bad days, and fronts: their time and their quality."""

from collections.abc import Iterator

import numpy as np

import cndp_jax
from benchmarks.harness import Bench, in_processes, process_seconds, run_command, table

DRAWS = "--set", "draws=100", "--set", "demand_spread=0.1", "--set", "capacity_spread=0.1"
DAYS, DAY_SEEDS, SEARCH_SEEDS = 8, 4, 5
FRONT_LINKS = np.array([3, 11, 19, 24, 31, 33, 34, 51, 59, 65, 66, 69]) - 1
# Z and the flow on those links, at points that a separate solver reached:
FRONT = (6506926, 6537705, 6593981, 6666856, 6708460), (107791, 106606, 105649, 104430, 103925)


def _times(bench: Bench) -> Iterator[list[str]]:
    source, plain = bench.source("sioux-falls-20"), None
    jobs = {
        "One scenario": (),
        "100 draws, with 100 fresh ones": DRAWS,
        "The same for the costliest tenth, with the cost of caution": (
            *DRAWS,
            "--set",
            "worst_share=0.1",
        ),
    }
    for name, settings in jobs.items():
        runs = [run_command("solve", source, *settings) for _ in range(3)]
        seconds = np.median([(run.seconds, run.output["seconds"]) for run in runs], axis=0)
        plain = seconds if plain is None else plain
        yield [
            name,
            *(f"{own:.1f} s, {own / one:.0f}x" for own, one in zip(seconds, plain, strict=True)),
        ]


def _shares(bench: Bench) -> Iterator[list[str]]:
    given = bench.load("sioux-falls-20").replace(cost_weight=100, worst_share=0.25)
    for seed in range(DAY_SEEDS):
        keys = {"draws": DAYS, "demand_spread": 0.15, "capacity_spread": 0.25, "seed": seed}
        problem = given.replace(uncertainty=keys)
        found = [cndp_jax.solve(problem, seed=each) for each in range(SEARCH_SEEDS)]
        longer = cndp_jax.solve(problem, seed=SEARCH_SEEDS, assignments=2000)
        savings = np.array([each.saving for each in (*found, longer)])
        shares = savings[:-1] / savings.max()
        yield [f"{DAYS} days, seed {seed}", f"{np.median(shares):.2%}", f"{shares.min():.2%}"]


def bad_days(bench: Bench) -> str:
    times = table(["`sioux-falls-20`", "Whole process", "The solve alone"], _times(bench))
    headings = ["The costliest quarter of", "Median share of the best saving", "Least"]
    return f"{times}\n\n{table(headings, _shares(bench))}"


def _front(bench: Bench, seed: int) -> list[str]:
    problem = bench.load("sioux-falls-20")
    front = cndp_jax.front(problem, lambda flow, time, y: flow[FRONT_LINKS].sum(), seed=seed)
    above = np.interp(FRONT[0], front.objective, front.measure) / FRONT[1] - 1
    ends = f"{front.objective[0]:,.0f}", f"{front.measure[-1]:,.0f}"
    return [
        str(seed),
        *ends,
        f"{above.max():.3%}",
        f"{front.assignments:,}",
        f"{process_seconds():.0f} s",
    ]


def fronts(bench: Bench) -> str:
    headings = "Seed", "Best Z", "Least measure", "Most above a reference point", "Assignments"
    rows = (in_processes(_front, [(bench, seed)])[0] for seed in range(3))
    return table([*headings, "Whole process"], rows)
