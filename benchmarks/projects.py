"""All-or-nothing new links on Sioux Falls (Rey, 2019): how good, how soon, and whether proven."""

from collections.abc import Iterator
from typing import NamedTuple

from benchmarks.data import CATALOGUE
from benchmarks.harness import Bench, Finished, import_seconds, run_command, table

PROOF_SECONDS = 600
ROUNDING = 50  # of the published values


class Case(NamedTuple):
    problem: str
    percent: int
    reference: float

    def solve(self, bench: Bench, *options: object) -> Finished:
        budget = bench.data.total_cost(self.problem) * self.percent / 100
        return run_command("solve", bench.source(self.problem), f"--set=budget={budget}", *options)


def _cases(size: int) -> list[Case]:
    return [
        Case(problem, *each)
        for problem, values in CATALOGUE["new_links"].items()
        for each in zip((25, 50, 75), values, strict=True)
        if problem.startswith(f"sf-{size}-")
    ]


def ten_links(bench: Bench) -> str:
    runs = {case: case.solve(bench) for case in _cases(10)}
    error = max(abs(run.output["objective"] / case.reference - 1) for case, run in runs.items())
    seconds = sorted(run.seconds for run in runs.values())
    proven = sum(run.output["proven_optimal"] for run in runs.values())
    row = len(runs), proven, f"{error:.0e}", f"{seconds[len(runs) // 2]:.1f} s, {seconds[-1]:.1f} s"
    headings = ["Ten-link cases", "Proven", "Worst error against exhaustion", "Time: median, worst"]
    return f"{table(headings, [row])}\n\nAn import took {import_seconds():.2f} s."


def twenty_links(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for case in _cases(20):
            first = case.solve(bench)
            is_done = first.output["proven_optimal"]
            last = first if is_done else case.solve(bench, "--time-limit", PROOF_SECONDS)
            ours, best = (run.output["objective"] for run in (first, last))
            proven = f"{last.seconds:.0f} s" if last.output["proven_optimal"] else "no"
            yield [
                f"`{case.problem}`",
                f"{case.percent}%",
                f"{case.reference:,.0f}",
                f"{ours:,.0f}" + " (above)" * (ours > case.reference + ROUNDING),
                f"{first.seconds:.0f} s",
                proven + f", at {best:,.0f}" * (best < ours * (1 - 1e-6)),
                f"{last.output['relative_gap']:.0e}",
            ]

    headings = ["Problem", "Budget", "Published", "Default solve", "Its time", "Proven in", "Gap"]
    return table(headings, rows())
