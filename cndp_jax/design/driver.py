"""The host's side of a search: run compiled blocks, and grow the paths between them."""

import time
from collections.abc import Sequence
from typing import Any

import jax
import numpy as np
from scipy.sparse import csr_array

from cndp_jax.design import block
from cndp_jax.equilibrium.host.groups import Groups
from cndp_jax.equilibrium.host.layout import Sizes, lay_out_investment
from cndp_jax.equilibrium.host.paths import PathSet
from cndp_jax.equilibrium.solver import RESTRICTED_PART, Solver, Stall, next_target
from cndp_jax.model.arrays import Floats
from cndp_jax.model.results import History
from cndp_jax.runtime.devices import agree
from cndp_jax.search.method import Method
from cndp_jax.search.space import Space

BLOCK_SECONDS = 0.3


def _is_shares(node: Any) -> bool:
    return isinstance(node, block.Shares)


class Driver:
    """Independent runs of one method, advanced together.

    Where blocks begin and end has no effect on the result, so their length can follow the clock.
    """

    def __init__(
        self,
        solver: Solver,
        method: Method,
        seed: int,
        budgets: Sequence[float | None],
        gap: float,
        start: Floats,
        shares: Floats,
    ) -> None:
        """One run a budget, headed by `start` [designs, candidates], from `shares`."""
        self.solver, self.method = solver, method
        self.tolerance = solver.attainable(gap)
        hardware, problem = solver.hardware, solver.routes.problem
        candidates = problem.candidates

        def floats(values: Any) -> Any:
            return np.asarray(values, hardware.dtype)

        space = Space(
            floats(0 * candidates.upper),
            floats(candidates.upper),
            None if budgets[0] is None else floats(budgets),
            floats(candidates.cost),
            floats(problem.cost_exponent),
        )
        sequences = np.random.SeedSequence(seed).spawn(len(budgets))
        seeds: Any = np.stack([sequence.generate_state(2) for sequence in sequences])
        self.task = hardware.put(
            block.Task(space, lay_out_investment(problem, hardware.dtype), seeds)
        )
        first = hardware.put((floats(start), floats(shares)))
        self.progress: block.Progress = hardware.run(
            block.first_progress, method, self.task, *first, hasty=True
        )
        self.log = [np.zeros((0, 4))]  # rows of run, assignments, best, mean
        self.ticks = 1
        self._stall = Stall()

    @property
    def is_finished(self) -> bool:
        state = self.progress.state
        running = ~np.asarray(state.converged) & (
            np.asarray(state.generation) < self.method.generations
        )
        return not running.any()

    @property
    def has_designs(self) -> bool:
        return int(self.progress.tick) >= self.method.phases

    @property
    def is_between_ticks(self) -> bool:
        return not self.progress.blocked

    def block_arguments(self) -> tuple[Any, ...]:
        solver, method, dtype = self.solver, self.method, self.solver.hardware.dtype
        runs = len(self.task.seeds)
        plan = solver.plan(
            runs * method.batch, method.needs_gradient, method.phases > 1 and runs < 8
        )
        limits = (
            dtype(self.tolerance),
            dtype(RESTRICTED_PART * self.tolerance),
            np.int32(self.ticks),
        )
        return (method, plan), solver.model, self.task, self.progress, *solver.hardware.put(limits)

    def advance(self) -> None:
        """Run one block, and clear whatever stopped it."""
        began, first_tick = time.perf_counter(), int(self.progress.tick)
        arguments = self.block_arguments()
        hasty = self.solver.is_tiny(len(self.task.seeds) * self.method.batch)
        self.progress, log = self.solver.hardware.run(block.run_block, *arguments, hasty=hasty)
        ended, *columns = jax.device_get(log)
        self.log.append(np.column_stack([np.nonzero(ended)[1], *(c[ended] for c in columns)]))

        done = int(self.progress.tick) - first_tick
        if done:
            self._stall = Stall()
            fitting = int(done * BLOCK_SECONDS / (time.perf_counter() - began))
            (self.ticks,) = agree(max(1, min(fitting, 8 * self.ticks, block.MOST_TICKS)))
        if self.progress.blocked:
            self._unblock()

    def _unblock(self) -> None:
        progress = jax.device_get(self.progress)
        trials, dtype = progress.trials, self.solver.hardware.dtype
        short = trials.active & (progress.gap > self.tolerance)
        gaps = progress.gap[short], progress.restricted_gap[short]
        warm = trials.warm.values
        held = jax.tree.leaves(progress.state, is_leaf=_is_shares)
        live = [warm[trials.active], *(node.values for node in held if _is_shares(node))]
        carry = self.solver.grow(trials.design[short], warm[short], gaps, self.tolerance, live)
        if carry is not None:
            progress = jax.tree.map(
                lambda node: jax.tree.map(carry, node) if _is_shares(node) else node,
                progress,
                is_leaf=_is_shares,
            )
        if self._stall.is_stuck(gaps[0].max(), grew=carry is not None):
            # The kernel can do no better. The result records the gap that the search settled for.
            self.tolerance, self._stall = 2 * float(gaps[0].max()), Stall()
        target: Any = np.where(short, next_target(self.tolerance, progress.gap), 0).astype(dtype)
        self.progress = self.solver.hardware.put(progress._replace(target=target))

    def histories(self) -> list[History]:
        log = np.concatenate(self.log)
        runs = (log[log[:, 0] == run] for run in range(len(self.task.seeds)))
        return [History(rows[:, 1].astype(np.int64), rows[:, 2], rows[:, 3]) for rows in runs]

    def snapshot(self) -> dict[str, np.ndarray]:
        """All that `restore` needs to continue bit for bit. Take it between ticks."""
        routes = self.solver.routes
        paths = routes.groups.paths
        leaves = jax.tree.leaves_with_path(self.progress)
        return {
            **{f"progress{jax.tree_util.keystr(at)}": np.asarray(leaf) for at, leaf in leaves},
            "path_links": paths.incidence.indices,
            "path_start": paths.incidence.indptr,
            "path_pair": paths.pair,
            "path_popularity": routes.groups.popularity,
            "sizes": np.array(routes.sizes),
            "tolerance": np.array(self.tolerance),
            "log": np.concatenate(self.log),
        }

    def restore(self, saved: dict[str, np.ndarray]) -> None:
        routes, links = self.solver.routes, saved["path_links"]
        shape = len(saved["path_pair"]), routes.problem.network.link_count
        incidence = csr_array((np.ones(len(links)), links, saved["path_start"]), shape=shape)
        paths = PathSet(incidence, saved["path_pair"])
        routes.groups = Groups(paths, routes.graph.demand, saved["path_popularity"])
        routes.sizes = Sizes(*saved["sizes"].tolist())
        progress = jax.tree.map_with_path(
            lambda at, _: saved[f"progress{jax.tree_util.keystr(at)}"], self.progress
        )
        self.progress = self.solver.hardware.put(progress)
        self.tolerance, self.log = float(saved["tolerance"]), [saved["log"]]
