"""Whole `cndp` processes: start-up, and the quality of designs."""

import platform
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.harness import BUILT_IN, Bench, run_command, table

SEEDS = (
    ("sioux-falls", 10),
    ("sioux-falls-20", 10),
    ("anaheim-100", 5),
    ("anaheim-60", 5),
    ("massachusetts-30", 5),
    ("berlin-mitte-60", 5),
)


def machine(bench: Bench) -> str:
    from cndp_jax.runtime.devices import Hardware

    hardware, cpu_info = Hardware.find(bench.device), Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else []
    processor = names[0] if names else platform.processor()
    if hardware.platform == "cpu":
        return f"{processor} with no GPU"
    return f"{hardware.devices[0].device_kind} and {processor}"


def startup(bench: Bench) -> str:
    solve = ("solve", "baskan-1", "--device", bench.device)
    cold, warm = [], []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as cache:
            cold.append(run_command(*solve, cache=cache).seconds)
            warm.append(run_command(*solve, cache=cache).seconds)
    row = [
        "`cndp solve baskan-1`",
        *(f"{statistics.median(times):.1f} s" for times in (cold, warm)),
    ]
    return table(["Command", "Empty cache", "Second time"], [row])


def regions(bench: Bench) -> str:
    def row(name: str, source: object, *options: object) -> list[str]:
        with tempfile.TemporaryDirectory() as out:
            output, seconds, memory = run_command("solve", source, *options, "--out", out)
        return [
            name + (f" with `{' '.join(map(str, options))}`" if options else ""),
            f"{output['no_expansion']['objective']:,.0f}",
            f"{output['objective']:,.0f}",
            f"{output['relative_gap']:.0e}",
            f"{output['lower_bound']:,.0f}",
            f"`{output['stop_reason']}`",
            f"{output['assignments']:,}",
            f"{seconds:.0f} s",
            f"{memory:.1f} GB",
        ]

    def rows() -> Iterator[list[str]]:
        yield row("`chicago-sketch-300`", bench.source("chicago-sketch-300"))
        with tempfile.TemporaryDirectory() as scratch:
            folder, problem = bench.data / "networks" / "Berlin-Center", Path(scratch, "b.toml")
            files = "--links", *folder.glob("*_net.tntp"), "--demand", *folder.glob("*_trips.tntp")
            init = [
                sys.executable,
                "-m",
                "cndp_jax",
                "init",
                *files,
                "--count=100",
                "--out",
                problem,
            ]
            subprocess.run(init, check=True, capture_output=True)
            yield row("Berlin-Center, 100 candidates from `cndp init`", problem)
        yield row("`austin-200`", bench.source("austin-200"), "--gap", 1e-6, "--time-limit", 900)

    headings = ["Problem", "Doing nothing", "Z", "Gap", "Lower bound", "Ended by", "Assignments"]
    return table([*headings, "Whole process", "Peak memory"], rows())


def small_quality(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name in BUILT_IN:
            best = bench.best_known(name)
            arguments = "--methods", "memetic", "--runs", 100, "--target", best
            output = run_command("compare", name, *arguments, "--device", bench.device).output
            method = output["methods"]["memetic"]
            close = sum(run["objective"] <= best * (1 + 1e-4) for run in method["runs"])
            counts = method["median_assignments_to_success"], method["median_assignments"]
            figures = f"{method['best']:.6f}", f"{method['relative_gap']:.0e}", f"{close} of 100"
            yield [f"`{name}`", *figures, *(f"{count:,.0f}" for count in counts)]

    counts = ["Median assignments to 0.1%", "Median assignments in all"]
    return table(["Problem", "Best Z", "Worst gap", "Within 0.01%", *counts], rows())


def quality(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name, seeds in SEEDS:
            solve = "solve", bench.source(name), "--device", bench.device
            with tempfile.TemporaryDirectory() as cache:
                runs = [run_command(*solve, "--seed", seed, cache=cache) for seed in range(seeds)]
            found = np.array([run.output["objective"] for run in runs])
            excess = 100 * (found / bench.best_known(name) - 1)
            times = [run.seconds for run in runs]
            yield [
                f"`{name}`",
                str(seeds),
                f"{found.min():,.10g}",
                f"{excess.min():+.4f}%, {excess.max():+.4f}%",
                f"{max(run.output['relative_gap'] for run in runs):.0e}",
                f"{runs[0].output['lower_bound']:,.8g}",
                f"{statistics.median(times):.0f} s, {max(times):.0f} s",
                f"{max(run.gigabytes for run in runs):.1f} GB",
            ]

    headings = ["Problem", "Seeds", "Best Z", "Above best known: best, worst seed", "Worst gap"]
    return table([*headings, "Lower bound", "Time: median, worst", "Peak memory"], rows())
