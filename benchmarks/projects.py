"""All-or-nothing new links on Sioux Falls (Rey, 2019): how good, how soon, and whether proven."""

from collections.abc import Iterable
from typing import NamedTuple

from benchmarks.data import CATALOGUE
from benchmarks.harness import Bench, Finished, import_seconds, run_command, table

PROOF_SECONDS = 600
PERCENTS = 25, 50, 75  # of the cost of all the links, as budgets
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
        for each in zip(PERCENTS, values, strict=True)
        if problem.startswith(f"sf-{size}-")
    ]


def ten_links(bench: Bench) -> str:
    runs = {case: case.solve(bench) for case in _cases(10)}
    error = max(abs(run.output["objective"] / case.reference - 1) for case, run in runs.items())
    row = len(runs), sum(map(_is_proven, runs.values())), f"{error:.0e}", _times(runs.values())
    headings = ["Ten-link cases", "Proven", "Worst error against exhaustion", "Time: median, worst"]
    return f"{table(headings, [row])}\n\nAn import took {import_seconds():.2f} s."


def twenty_links(bench: Bench) -> str:
    """The default solve's Z, and then how soon each was found and proven."""
    first = {case: case.solve(bench) for case in _cases(20)}
    last = {
        case: case.solve(bench, "--time-limit", PROOF_SECONDS) if not _is_proven(run) else run
        for case, run in first.items()
    }
    by_problem: dict[str, list[str]] = {}
    for case, run in first.items():
        ours, best = run.output["objective"], last[case].output["objective"]
        cell = f"{ours:,.0f}" + f" ({case.reference:,.0f})" * (
            abs(ours - case.reference) > ROUNDING
        )
        cell += f", then {best:,.0f}" * (best < ours * (1 - 1e-6))
        by_problem.setdefault(case.problem, []).append(cell)
    values = ([f"`{name}`", *cells] for name, cells in by_problem.items())
    summary = [
        [
            name,
            f"{sum(map(_is_proven, runs.values()))} of {len(runs)}",
            _times(runs.values()),
            f"{max(run.output['relative_gap'] for run in runs.values()):.0e}",
        ]
        for name, runs in (("The default solve", first), ("With a time limit", last))
    ]
    return "\n\n".join(
        [
            table(["Problem", *(f"Z at {percent}%" for percent in PERCENTS)], values),
            table(["Twenty-link cases", "Proven", "Time: median, worst", "Worst gap"], summary),
        ]
    )


def _is_proven(run: Finished) -> bool:
    return bool(run.output["proven_optimal"])


def _times(runs: Iterable[Finished]) -> str:
    seconds = sorted(run.seconds for run in runs)
    return f"{seconds[len(seconds) // 2]:.1f} s, {seconds[-1]:.1f} s"
