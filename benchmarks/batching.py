"""`vmap` over a prepared objective, against the call that takes the whole batch."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import cndp_jax
from benchmarks.harness import Bench, in_processes, random_designs, table

PROBLEMS = ("sioux-falls", "anaheim-100", "massachusetts-30")
DESIGNS, TURNS = 256, 7


def _rows(bench: Bench, name: str) -> list[list[str]]:
    import jax

    jax.config.update("jax_enable_x64", True)
    problem = bench.load(name)
    objective = cndp_jax.prepare(problem, device=bench.device)
    designs = jax.numpy.asarray(random_designs(problem, DESIGNS))

    def row(label: str, whole: Callable[..., Any], one: Callable[..., Any]) -> list[str]:
        calls = [(whole, designs), (jax.vmap(one), designs)]
        calls.append((jax.vmap(jax.vmap(one)), designs.reshape(16, 16, -1)))
        compiled = [(jax.jit(f).lower(x).compile(), x) for f, x in calls]
        # They take turns, so that each meets the same noise.
        turns = [list(_seconds(compiled)) for _ in range(TURNS)]
        batch, *mapped = map(min, zip(*turns, strict=True))
        return [f"`{name}`", label, f"{batch:.2f} s", *(f"{each / batch:.2f}x" for each in mapped)]

    return [
        row("Z", objective, objective),
        row("Its gradient", jax.grad(lambda y: objective(y).sum()), jax.grad(objective)),
    ]


def _seconds(calls: list[tuple[Callable[..., Any], Any]]) -> Iterator[float]:
    for function, designs in calls:
        began = time.perf_counter()
        function(designs).block_until_ready()
        yield time.perf_counter() - began


def batching(bench: Bench) -> str:
    rows = (row for name in PROBLEMS for row in in_processes(_rows, [(bench, name)])[0])
    return table([f"{DESIGNS} designs", "Function", "Batch call", "`vmap`", "Nested"], rows)
