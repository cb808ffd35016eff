"""What a MODE search costs an A100, from the compiler's output. Nothing is run on one."""

import os
from collections import Counter
from collections.abc import Iterator
from unittest.mock import patch

import cndp_jax
from benchmarks.harness import Bench, in_processes, table

# Problems and populations. A card's plan is slow on a CPU, so the larger ones have ten members.
CASES = (
    *((name, size) for name in ("baskan-1", "sioux-falls") for size in (10, 256)),
    ("anaheim-100", 10),
    ("anaheim-60", 10),
)
GENERATIONS = 30


def _count_turns(bench: Bench, name: str, population: int) -> Counter[str]:
    """Run the card's plan on the CPU, and count the decisions that a card would wait for."""
    from benchmarks import a100

    method = cndp_jax.MODE(population=population, generations=GENERATIONS)
    search = a100.search_on(a100.card_plan_on_cpu(), bench.load(name), method)
    with a100.counted_decisions() as turns:
        team = a100.run_to_end(*search)
    turns["generations"] = int(team.state.generation[0]) + 1
    return turns


def _row(bench: Bench, name: str, population: int, turns: Counter[str]) -> list[str]:
    from benchmarks import a100

    method = cndp_jax.MODE(population=population)
    driver, team = a100.search_on(a100.card(), bench.load(name), method)
    text, solver = a100.compiled_search(driver, team), driver.place.within_steps
    kernels = text.kernels_in({**turns, a100.NEWTON_LOOP: turns["measure"]})
    memory = (
        a100.compiled_bytes(a100.population_program(solver, team.flows).compile()),
        a100.estimated_bytes(solver, team.flows),
    )
    return [
        f"`{name}`",
        str(population),
        "dense"
        if solver.compiled.planner.arrange(team.flows.routes.sizes).form == "dense"
        else "compact",
        str(max(text.kernels_a_turn("cg_step"))),
        *(f"{count / turns['generations']:,.0f}" for count in (kernels, turns["waits"])),
        *(f"{size / 1e6:,.1f} MB" for size in memory),
    ]


def card(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for case in ((bench, name, size) for name, size in CASES):
            with patch.dict(os.environ, JAX_PLATFORMS="cpu"):
                (turns,) = in_processes(_count_turns, [case])
                yield in_processes(_row, [(*case, turns)])[0]

    counts = ["Kernels a CG step", "Kernels a generation", "Host waits a generation"]
    memory = ["Memory for the trials", "Estimated"]
    return table(["Problem", "Members", "Incidence", *counts, *memory], rows())
