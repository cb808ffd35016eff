"""A method's runs from their starts or a checkpoint, until they end or time does."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cndp_jax.design.ending import Ending
from cndp_jax.design.searching.loop import SearchLoop
from cndp_jax.design.searching.stepper import stepper_for
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes
from cndp_jax.design.storing.checkpoints import Checkpoints
from cndp_jax.equilibrium.batches import SAMPLES, sample_paths, use_devices
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.host.probes import probe_designs
from cndp_jax.equilibrium.placement import Workload, suits_devices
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
        stepper = stepper_for(self.method, len(problems), self.settings, clock)
        is_bound = any(each.has_binding_budget for each in problems)
        budgets = [each.budget if is_bound else None for each in problems]
        loop = SearchLoop(self.solver, stepper, self.settings.seed, budgets, stakes, flows)
        try:
            self._begin(loop, starts)
            self._place(loop)
            while not loop.is_finished:
                if loop.has_designs and checkpoints.is_due():
                    checkpoints.save_search(loop.flows, loop.snapshot())
                loop.advance()
                state = loop.progress.state
                clock.report(
                    generation=int(state.generation.max(initial=0)),
                    assignments=int(state.evaluations.sum()),
                    best=float(state.members.value.min()),
                )
            reason = None
        except Stopped:
            reason = clock.reason()
        if loop.has_designs and checkpoints.folder:
            checkpoints.save_search(loop.flows, loop.snapshot())
        return loop.endings(reason), loop.stakes

    def _begin(self, loop: SearchLoop, starts: Floats) -> None:
        checkpoints = self.checkpoints
        if not checkpoints.has_search:
            return loop.begin(starts)
        with checkpoints.reading() as arrays:
            loop.restore(arrays, starts)
        if self.solver.measure and not loop.has_true_values():
            raise checkpoints.refusal("the objective changed since this checkpoint")
        return None

    def _place(self, loop: SearchLoop) -> None:
        """Bring in the devices if they suit the search. A resumed one stays where it was."""
        solver, method, earlier = self.solver, self.method, self.checkpoints.earlier
        batch = len(loop.task.seeds) * method.batch
        total = batch * (method.generations + 1)
        gradient = method.needs_gradient and not solver.measure  # whose slopes the host finds
        work = Workload(batch, total, gradient, self.settings.kernel, self.memory)
        if "on_devices" in earlier:
            on_devices = bool(earlier["on_devices"])
        elif on_devices := suits_devices(loop.flows.routes, work, self.settings):
            probes = probe_designs(solver.problem.candidates.upper, SAMPLES)
            loop.flows = sample_paths(solver, probes, loop.flows, batch)
        self.checkpoints.finished["on_devices"] = np.array(on_devices)
        if solver.clock.reason() and not loop.is_finished:
            raise Stopped
        if on_devices:
            device = use_devices(solver, loop.flows.routes, work, self.settings)
            loop.settle_for(device.attainable(0))
