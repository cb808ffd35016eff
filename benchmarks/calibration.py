"""Fitting trips to counts: against Spiess's method on made-up counts, and on Fresno's real ones."""

import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

import cndp_jax
from benchmarks.harness import Bench, import_seconds, run_command, table
from cndp_jax.formats.writing.expanded import write_columns
from cndp_jax.formats.writing.trips import trips_file

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from counted import draw, scores, spiess

DRAWS = {"SiouxFalls": 30, "Anaheim": 10}
TIMED = {"Anaheim": 366, "Chicago-Sketch": 1000}  # counts
HOLDOUT, SEEDS = 0.2, 5


def _true(bench: Bench, network: str) -> tuple[cndp_jax.Problem, np.ndarray]:
    problem = cndp_jax.read_problem(*bench.data.network(network))
    return problem, cndp_jax.assign(problem).flow


def _against_spiess(bench: Bench) -> Iterator[list[str]]:
    methods = {
        "As given": lambda given: given,
        "Spiess's method, 20 steps": spiess,
        "`calibrate`": lambda given: cndp_jax.calibrate(given).problem,
    }
    for network, count in DRAWS.items():
        true, flow = _true(bench, network)
        for name, method in methods.items():
            found = [scores(method(draw(true, flow, seed)), true, flow) for seed in range(count)]
            yield [f"{network}, {count} draws", name, *(f"{x:.1%}" for x in np.mean(found, axis=0))]


def _held_out_by_spiess(given: cndp_jax.Problem, is_held_out: np.ndarray) -> float:
    count = given.network.count.copy()
    held = np.flatnonzero(~np.isnan(count))[is_held_out]
    right, count[held] = count[held], np.nan
    new = spiess(replace(given, network=replace(given.network, count=count)))
    return np.sqrt(np.mean((cndp_jax.assign(new).flow[held] - right) ** 2)) / right.mean()


def _timed(bench: Bench) -> Iterator[list[str]]:
    def row(name: str, given: cndp_jax.Problem, *arguments: object) -> list[str]:
        with tempfile.TemporaryDirectory() as out:
            output, seconds, _ = run_command("calibrate", *arguments, "--out", Path(out, "new.csv"))
        keys = "before", "after", "holdout_before", "holdout_after"
        fits = (f"{output[key]['rmse_percent']:.1f}%" for key in keys)
        usual = _held_out_by_spiess(given, np.array(output["counts"]["held_out"]))
        return [name, *fits, f"{usual:.1%}", f"{seconds:.1f} s, {seconds / import_seconds():.0f}"]

    for network, count in TIMED.items():
        true, flow = _true(bench, network)
        given = draw(true, flow, 0, counted=(count - 0.5) / len(flow))
        counted = np.flatnonzero(~np.isnan(given.network.count))
        with tempfile.TemporaryDirectory() as scratch:
            (trips := Path(scratch, "trips.csv")).write_bytes(trips_file(given, trips))
            columns = {"link": counted + 1, "count": given.network.count[counted]}
            counts = write_columns(Path(scratch, "counts.csv"), columns)
            files = "--links", bench.data.network(network)[0], "--demand", trips, "--counts", counts
            yield row(f"{network}, {count:,} made-up counts", given, *files, "--holdout", HOLDOUT)
    if bench.data.local and (fresno := bench.data.local / "counts/fresno/problem.toml").exists():
        for seed in range(SEEDS):
            yield row(
                f"Fresno, 141 real counts, seed {seed}",
                cndp_jax.load(fresno, need_candidates=False),
                fresno,
                "--holdout",
                HOLDOUT,
                "--seed",
                seed,
            )


def against_spiess(bench: Bench) -> str:
    errors = "On the counts", "On the other links' true flows", "On the true trips"
    return table(["Network", "Trips", *errors], _against_spiess(bench))


def timed(bench: Bench) -> str:
    fits = "All counts: before", "After", "Held out: before", "After", "After Spiess's"
    return table(["Problem", *fits, "Whole process: time, imports"], _timed(bench))
