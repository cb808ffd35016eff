"""Large problems, as whole `cndp solve` processes that write their results and report."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.data import CATALOGUE
from benchmarks.harness import Bench, import_seconds, run_command, table

PROBLEMS = {
    "anaheim-640": (),
    "barcelona-50": (),
    "chicago-sketch-50": (),
    "chicago-sketch-300": (),
    "chicago-sketch-2065": (),
    "austin-200": ("--gap", 1e-6),
}
BOUND_SECONDS = 90
BOUND_OPTIONS = "--optimality-gap", 0.001, "--time-limit", BOUND_SECONDS


def regions(bench: Bench) -> str:
    def row(name: str, source: object, best: float | None, *options: object) -> list[str]:
        with tempfile.TemporaryDirectory() as out:
            output, seconds, memory = run_command("solve", source, *options, "--out", out)
        nothing, value = output["no_expansion"]["objective"], output["objective"]
        return [
            name + (f" with `{' '.join(map(str, options))}`" if options else ""),
            f"{value:,.0f}",
            f"{output['relative_gap']:.0e}",
            f"{(nothing - value) / (nothing - best):.2%}" if best else "",
            f"{1 - output['lower_bound'] / value:.2%}",
            f"`{output['stop_reason']}`",
            f"{output['assignments']:,}",
            f"{seconds:.0f} s, {seconds / import_seconds():.0f}",
            f"{memory:.1f} GB",
        ]

    def rows() -> Iterator[list[str]]:
        for name in filter(bench.data.has, PROBLEMS):
            yield row(f"`{name}`", bench.source(name), bench.best_known(name), *PROBLEMS[name])
        with tempfile.TemporaryDirectory() as scratch:
            (links, trips), problem = bench.data.network("Berlin-Center"), Path(scratch, "b.toml")
            options = "--links", links, "--demand", trips, "--count=100", "--out", problem
            init = [sys.executable, "-m", "cndp_jax", "init", *options]
            subprocess.run(init, check=True, capture_output=True)
            yield row("Berlin-Center, 100 candidates from `cndp init`", problem, None)

    figures = ["Problem", "Z", "Gap", "Of the best known gain", "Bound below Z", "Ended by"]
    return table([*figures, "Assignments", "Whole process: time, imports", "Peak memory"], rows())


def published(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name in filter(bench.data.has, [*CATALOGUE["published"], "chicago-sketch-2065"]):
            output = run_command("solve", bench.source(name), *BOUND_OPTIONS).output
            theirs = [f"{each:,}" for each in CATALOGUE["published"].get(name, ())] or ["", ""]
            nothing, value, bound = (
                output["no_expansion"]["objective"],
                output["objective"],
                output["lower_bound"],
            )
            ours = f"{value:,.0f}", f"{bound:,.0f}", f"{output['relative_gap']:.0e}"
            yield [f"`{name}`", *theirs, *ours, f"{(nothing - value) / (nothing - bound):.0%}"]

    headings = ["Problem", "Published Z", "Published bound", "Z", "Lower bound", "Gap"]
    return table([*headings, "Of the best possible saving"], rows())
