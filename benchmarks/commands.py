"""Whole `cndp` processes: how good their designs are, and how soon."""

import platform
import re
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.harness import BUILT_IN, Bench, Finished, import_seconds, run_command, table

SEEDS = (
    *((name, 3) for name in BUILT_IN),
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


def mode(bench: Bench) -> str:
    """Imports are timed beside each row, since a shared machine changes its speed."""

    def row(name: str, runs: int) -> list[str]:
        arguments = "solve", bench.source(name), "--method", "mode", "--runs", runs
        times = []
        for _ in range(3):
            with tempfile.TemporaryDirectory() as cache:
                done = [
                    run_command(*arguments, "--device", bench.device, cache=cache) for _ in "12"
                ]
            times.append([each.seconds for each in done])
        (empty, full), unit = np.median(times, axis=0), import_seconds()
        figures = (f"{each:.1f} s, {each / unit:.1f}" for each in (empty, full, empty - full))
        return [f"`{name}`", str(runs), f"`{done[0].output['engine']}`", *figures]

    cases = ("baskan-1", 1), ("baskan-1", 100), ("sioux-falls", 1), ("anaheim-100", 1)
    headings = ["Problem", "Runs", "Engine", "Empty cache: time, imports", "Full cache", "Compile"]
    return table(headings, (row(*case) for case in cases))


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


def _time_to(goal: float, solve: tuple[object, ...], whole: Finished) -> float:
    """A seeded run repeats, so it can be ended at the generation that first reached the goal."""
    reached = np.flatnonzero(np.array(whole.output["history"]["best"]) <= goal)
    for generation in reached[:3]:  # its certified Z may be a little higher
        run = run_command(*solve, "--generations", generation)
        if run.output["objective"] <= goal:
            return run.seconds
    return np.inf


def quality(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name, seeds in SEEDS:
            solve, best = (
                ("solve", bench.source(name), "--device", bench.device),
                bench.best_known(name),
            )
            commands = [(*solve, "--seed", seed) for seed in range(seeds)]
            runs = [run_command(*command) for command in commands]
            soon = [_time_to(1.0001 * best, *each) for each in zip(commands, runs, strict=True)]
            found = np.array([run.output["objective"] for run in runs])
            yield [
                f"`{name}`",
                str(seeds),
                *(
                    f"{statistics.median(times):.1f} s, {max(times):.1f} s"
                    for times in (soon, [run.seconds for run in runs])
                ),
                f"{found.min():,.10g}",
                f"{100 * (found.max() / best - 1):+.4f}%",
                f"{max(run.output['relative_gap'] for run in runs):.0e}",
                f"{runs[0].output['lower_bound']:,.8g}",
            ]

    times = ["To 0.01%: median, worst", "To its own end"]
    figures = ["Best Z", "Worst seed above best known", "Worst gap", "Lower bound"]
    unit = import_seconds()
    return (
        f"{table(['Problem', 'Seeds', *times, *figures], rows())}\n\nAn import took {unit:.2f} s."
    )
