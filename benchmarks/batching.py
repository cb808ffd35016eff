"""`vmap` over a prepared objective, against the call that takes the whole batch."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import cndp_jax
from benchmarks.harness import Bench, in_processes, random_designs, table

PROBLEMS = ("sioux-falls", "anaheim-100", "massachusetts-30")
DESIGNS, TURNS = 256, 7
Function = Callable[..., Any]


def _rows(bench: Bench, name: str) -> list[list[str]]:
    import jax

    jax.config.update("jax_enable_x64", True)
    problem = bench.load(name)
    objective = cndp_jax.prepare(problem, device=bench.device)
    designs = jax.numpy.asarray(random_designs(problem, DESIGNS))
    varied = jax.tree.map(lambda x: x[None].repeat(DESIGNS, axis=0), objective.parameters)
    levels = jax.numpy.linspace(0.9, 1.1, DESIGNS).reshape(-1, 1, 1, 1)
    varied = varied._replace(demand=levels * varied.demand)

    def row(label: str, whole: Function, one: Function, general: Function) -> list[str]:
        calls = [(whole, designs), (jax.vmap(one), designs)]
        calls.append((jax.vmap(jax.vmap(one)), designs.reshape(16, 16, -1)))
        calls.append((lambda both: jax.vmap(general)(*both), (designs, varied)))
        compiled = [(jax.jit(f).lower(x).compile(), x) for f, x in calls]
        # They take turns, so that each meets the same noise.
        turns = [list(_seconds(compiled)) for _ in range(TURNS)]
        batch, *mapped = map(min, zip(*turns, strict=True))
        return [f"`{name}`", label, f"{batch:.2f} s", *(f"{each / batch:.2f}x" for each in mapped)]

    slopes = (
        jax.grad(lambda y: objective(y).sum()),
        jax.grad(objective),
        jax.grad(objective, (0, 1)),
    )
    return [row("Z", objective, objective, objective), row("Its gradient", *slopes)]


def _seconds(calls: list[tuple[Callable[..., Any], Any]]) -> Iterator[float]:
    import jax

    for function, designs in calls:
        began = time.perf_counter()
        jax.block_until_ready(function(designs))
        yield time.perf_counter() - began


def batching(bench: Bench) -> str:
    rows = (row for name in PROBLEMS for row in in_processes(_rows, [(bench, name)])[0])
    return table(
        [f"{DESIGNS} designs", "Function", "Batch call", "`vmap`", "Nested", "With parameters"],
        rows,
    )
