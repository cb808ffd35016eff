"""What `vmap` over one design would cost, against the batch axis that the kernel writes out."""

import time
from collections.abc import Iterator
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.harness import Bench, in_processes, random_designs, table

PROBLEMS = ("sioux-falls", "anaheim-100", "massachusetts-30")
DESIGNS = 32


def _row(bench: Bench, name: str) -> list[str]:
    import jax
    from jax import lax

    from benchmarks.a100 import engine_on
    from cndp_jax.equilibrium.device.batch import solve_batch
    from cndp_jax.equilibrium.device.layout import padded
    from cndp_jax.runtime.devices import Hardware
    from cndp_jax.runtime.programs import COMPILER_OPTIONS

    jax.config.update("jax_enable_x64", True)
    problem, hardware = bench.load(name), Hardware.find(bench.device).at_most(1)
    solver, flows = engine_on(hardware, problem, 1024, False, "auto")
    designs = random_designs(problem, DESIGNS)
    shares = padded(np.repeat(flows.shares, DESIGNS, axis=0), flows.routes.sizes.paths)
    arrays = jax.device_put((solver.device.model, designs, shares, np.full(DESIGNS, 1e-8)))
    written_out = partial(solve_batch, kernel="newton", gradient=False, error=False)
    cond, while_loop = lax.cond, lax.while_loop

    def any_member(holds: Any) -> Any:
        return lax.pmax(jax.numpy.int32(holds), "members") > 0

    def mapped(model: Any, *members: Any) -> Any:
        """With conditions that all members share, or `vmap` would run every branch."""
        with (
            patch.object(lax, "cond", lambda holds, *rest: cond(any_member(holds), *rest)),
            patch.object(
                lax, "while_loop", lambda go, *rest: while_loop(lambda x: any_member(go(x)), *rest)
            ),
        ):
            one = jax.vmap(partial(written_out, model), axis_name="members")
            return one(*(each[:, None] for each in members))

    times, options = [], COMPILER_OPTIONS.get(hardware.platform)
    for function in written_out, mapped:
        compiled, tries = jax.jit(function).lower(*arrays).compile(options), []
        for _ in range(7):
            began = time.perf_counter()
            jax.block_until_ready(compiled(*arrays))
            tries.append(time.perf_counter() - began)
        times.append(min(tries))
    return [f"`{name}`", *(f"{1000 * t:.1f} ms" for t in times), f"{times[1] / times[0]:.1f}x"]


def batching(bench: Bench) -> str:
    def rows() -> Iterator[list[str]]:
        for name in PROBLEMS:
            yield in_processes(_row, [(bench, name)])[0]

    return table([f"{DESIGNS} designs on one core", "Written out", "`vmap`", "Ratio"], rows())
