"""How soon `--optimality-gap` proves a design to be near the best, as a whole process."""

from benchmarks.harness import BUILT_IN, Bench, import_seconds, run_command, table

SECONDS = 600
REY_AND_LEVIN = "sioux-falls-20", "massachusetts-30", "berlin-mitte-60", "anaheim-60"
CASES = (
    *((name, 0.001) for name in BUILT_IN),
    ("sioux-falls", 0.005),
    ("sioux-falls", 0.001),
    ("sioux-falls-20", 0.003),
    ("sioux-falls-20", 0.001),
    *((name + number, 0.01) for name in REY_AND_LEVIN for number in ("", "-2", "-3")),
)


def optimality(bench: Bench) -> str:
    def row(name: str, gap: float) -> list[str]:
        solve = "solve", bench.source(name)
        runs = (
            run_command(*solve),
            run_command(*solve, "--optimality-gap", gap, "--time-limit", SECONDS),
        )
        usual, reached = (
            f"{1 - run.output['lower_bound'] / run.output['objective']:.2%}" for run in runs
        )
        output, seconds, _ = runs[1]
        figures = f"{output['objective']:,.9g}", f"{output['relative_gap']:.0e}"
        return [f"`{name}`", *figures, usual, f"{gap:.1%}", reached, f"{seconds:.1f} s"]

    headings = ["Problem", "Z", "Gap", "Default solve", "Asked for", "Reached", "Whole process"]
    text = table(headings, (row(*case) for case in CASES))
    return f"{text}\n\nAn import took {import_seconds():.2f} s."
