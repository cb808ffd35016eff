"""What induced demand costs in time, and how good the default search's tolls are."""

import statistics
from collections.abc import Callable, Iterator

import cndp_jax
from benchmarks.harness import Bench, in_processes, random_designs, run_command, table
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.evaluation import Evaluation

ELASTICITY = -0.5
WORK = (  # the problem, the designs of a batch, and the repeats
    ("sioux-falls-20", 1024, 5),
    ("anaheim-100", 1024, 3),
    ("massachusetts-30", 1024, 3),
    ("berlin-mitte-60", 256, 3),  # enough for both to be compiled
    ("chicago-sketch-300", 8, 3),
    ("austin-200", 0, 1),
)
TOLLS = {"nine-node": 2253.918, "sioux-falls-10": 7_265_675, "sioux-falls-any-10": 7_265_675}


def _row(bench: Bench, name: str, count: int, repeats: int) -> list[str]:
    fixed = bench.load(name)
    both, designs = (fixed, fixed.replace(elasticity=ELASTICITY)), random_designs(fixed, count)

    def cells(work: Callable[[Problem], Assignment | Evaluation], unused: int = 0) -> list[str]:
        turns = [[work(problem) for problem in both] for _ in range(unused + repeats)][unused:]
        assert all(result.gap_reached for turn in turns for result in turn)
        before, after = (statistics.median(turn[at].seconds for turn in turns) for at in (0, 1))
        return [f"{before:.3g} s, {after:.3g} s", f"{after / before:.1f}x"]

    one = cells(lambda problem: cndp_jax.assign(problem, problem.candidates.upper / 2))
    if not count:
        return [f"`{name}`", *one, "", "", ""]
    batch = cells(lambda problem: cndp_jax.evaluate(problem, designs, device=bench.device), 1)
    return [f"`{name}`", *one, f"{count:,}", *batch]


def induced(bench: Bench) -> str:
    rows = (in_processes(_row, [(bench, *each)])[0] for each in WORK)
    work = "`assign`: fixed, elastic", "Ratio", "Designs", "`evaluate`: fixed, elastic", "Ratio"
    return table(["Problem", *work], rows)


def tolls(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name, reference in TOLLS.items():
            if (source := bench.source(name)) != name:
                output, seconds, _ = run_command("solve", source)
                values = output["no_expansion"]["objective"], reference, output["objective"]
                figures = (f"{value:,.7g}" for value in (*values, output["lower_bound"]))
                yield [f"`{name}`", *figures, f"{output['relative_gap']:.0e}", f"{seconds:.0f} s"]

    return table(["Problem", "No tolls", "Reference", "Z", "Lower bound", "Gap", "Time"], rows())
