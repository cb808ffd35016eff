"""A method's runs from their starts or a checkpoint, until they end or time does."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cndp_jax.design.ending import Ending
from cndp_jax.design.searching.loop import SearchLoop
from cndp_jax.design.searching.methods import as_searched, selects_by_pairs
from cndp_jax.design.searching.stepper import Stepper, stepper_for
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes
from cndp_jax.design.storing.checkpoints import Checkpoints
from cndp_jax.equilibrium.batches import SAMPLES, sample_paths, use_devices
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.paths.probes import probe_designs
from cndp_jax.equilibrium.placement import Workload, suits_devices, suits_one_device
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Stopped
from cndp_jax.search.method import Method


@dataclass
class Search:
    solver: Solver
    method: Method
    settings: SearchSettings
    memory: float  # bytes
    checkpoints: Checkpoints

    def run(
        self, problems: Sequence[Problem], starts: Floats, flows: PathFlows, stakes: Stakes
    ) -> tuple[list[Ending], Stakes]:
        """A run for each problem: its ending, and the gaps that they worked at."""
        clock, checkpoints = self.solver.clock, self.checkpoints
        work = self._work(len(problems))
        on_devices = self._is_on_devices(flows, work)
        loop = self._loop(problems, flows, stakes, on_devices and work.is_whole_search)
        try:
            self._begin(loop, starts)
            self._place(loop, work, on_devices)
            while not loop.is_finished:
                if loop.has_designs and checkpoints.is_due():
                    checkpoints.save_search(loop.flows, loop.snapshot())
                loop.advance()
            reason = None
        except Stopped:
            reason = clock.reason()
        if loop.has_designs and checkpoints.folder:
            checkpoints.save_search(loop.flows, loop.snapshot())
        return loop.endings(reason), loop.stakes

    def _loop(
        self, problems: Sequence[Problem], flows: PathFlows, stakes: Stakes, is_compiled: bool
    ) -> SearchLoop:
        solver, settings, method = self.solver, self.settings, as_searched(self.method)
        is_bound = any(each.has_binding_budget for each in problems)
        budgets = [each.budget if is_bound else None for each in problems]
        if is_compiled:
            from cndp_jax.design.searching.compiled_loop import CompiledLoop

            stepper = Stepper(method, np.dtype(settings.precision).type)  # only to begin
            return CompiledLoop(solver, stepper, settings.seed, budgets, stakes, flows)
        stepper = stepper_for(method, len(problems), settings, solver.clock)
        return SearchLoop(solver, stepper, settings.seed, budgets, stakes, flows)

    def _work(self, runs: int) -> Workload:
        method, measure = self.method, self.solver.measure
        batch = runs * method.batch
        total = batch * (method.generations + 1)
        gradient = method.needs_gradient and not measure  # whose slopes the host finds
        is_whole = (
            selects_by_pairs(method)
            and not measure
            and suits_one_device(self.solver.problem, batch, self.settings)
        )
        return Workload(
            batch, total, gradient, self.settings.kernel, self.memory, is_whole_search=is_whole
        )

    def _is_on_devices(self, flows: PathFlows, work: Workload) -> bool:
        """A resumed search stays where it was."""
        earlier = self.checkpoints.earlier.get("on_devices")
        return (
            suits_devices(flows.routes, work, self.settings) if earlier is None else bool(earlier)
        )

    def _begin(self, loop: SearchLoop, starts: Floats) -> None:
        checkpoints = self.checkpoints
        if not checkpoints.has_search:
            return loop.begin(starts)
        with checkpoints.reading() as arrays:
            loop.restore(arrays, starts)
        if self.solver.measure and not loop.has_true_values():
            raise checkpoints.refusal("the objective changed since this checkpoint")
        return None

    def _place(self, loop: SearchLoop, work: Workload, on_devices: bool) -> None:
        """Bring in the devices if they suit the search."""
        solver = self.solver
        if on_devices and "on_devices" not in self.checkpoints.earlier:
            probes = probe_designs(solver.problem.candidates.upper, SAMPLES)
            loop.flows = sample_paths(solver, probes, loop.flows)
        self.checkpoints.finished["on_devices"] = np.array(on_devices)
        if solver.clock.reason() and not loop.is_finished:
            raise Stopped
        if on_devices:
            device = use_devices(solver, loop.flows.routes, work, self.settings)
            loop.settle_for(device.attainable(0))
