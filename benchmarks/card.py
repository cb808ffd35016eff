"""What a population costs an A100, from the compiler's output. Nothing is run on one."""

import os
from collections import Counter
from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.harness import Bench, in_processes, random_designs, table

PROBLEMS = ("baskan-1", "sioux-falls", "anaheim-100", "anaheim-60")
DESIGNS = 256


def _count_turns(bench: Bench, name: str) -> Counter[str]:
    """Run the card's plan on the CPU, and count the decisions that a card would wait for."""
    import jax
    from jax import lax

    from benchmarks import a100

    turns: Counter[str] = Counter()
    cond, while_loop = lax.cond, lax.while_loop

    def noted(step: Any, holds: Any) -> Any:
        jax.debug.callback(lambda go: turns.update({"waits": 1, step.__name__: int(go)}), holds)
        return holds

    problem = bench.load(name)
    solver, flows = a100.engine_on(a100.card_plan_on_cpu(), problem, DESIGNS, False, "auto")
    designs = random_designs(problem, DESIGNS)
    shares, target = np.repeat(flows.shares, DESIGNS, axis=0), np.full(DESIGNS, 1e-8)
    with (
        patch.object(lax, "cond", lambda holds, then, other: cond(noted(then, holds), then, other)),
        patch.object(
            lax, "while_loop", lambda go, step, x: while_loop(lambda x: noted(step, go(x)), step, x)
        ),
    ):
        solver.device.solve(flows.routes, designs, shares, target)
    return turns


def _row(bench: Bench, name: str, turns: Counter[str]) -> list[str]:
    from benchmarks import a100

    solver, flows = a100.engine_on(a100.card(), bench.load(name), DESIGNS, False, "auto")
    compiled = solver.device.program().compile()
    text = a100.Compiled(compiled.as_text())
    loops = {"solve_chunk": 1, a100.NEWTON_LOOP: turns["measure"]}
    loops |= {loop: turns[loop] for loop in ("run_round", "refine")}
    kernels = text.kernels("entry") + sum(n * sum(text.kernels_a_turn(k)) for k, n in loops.items())
    memory = a100.compiled_bytes(compiled), a100.estimated_bytes(solver, flows)
    return [
        f"`{name}`",
        "dense" if solver.device.arrangement.dense else "compact",
        str(*text.kernels_a_turn("cg_step")),
        f"{kernels / DESIGNS:.1f}",
        f"{turns['waits'] / DESIGNS:.2f}",
        *(f"{size / DESIGNS / 1e3:,.0f} kB" for size in memory),
    ]


def card(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name in PROBLEMS:
            with patch.dict(os.environ, JAX_PLATFORMS="cpu"):
                (turns,) = in_processes(_count_turns, [(bench, name)])
                yield in_processes(_row, [(bench, name, turns)])[0]

    counts = ["Kernels a CG step", "Kernels a design", "Host waits a design"]
    return table(["Problem", "Incidence", *counts, "Memory a member", "Estimated"], rows())
