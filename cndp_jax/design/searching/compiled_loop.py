"""The loop of a search whose generations run on a device, many to a call."""

from functools import partial

import jax
import numpy as np

from cndp_jax.design.searching import generations, steps
from cndp_jax.design.searching.generations import MOST_PHASES, Pause, Recipe, Setting, Stretch
from cndp_jax.design.searching.loop import SearchLoop
from cndp_jax.design.searching.steps import Warm
from cndp_jax.equilibrium.backends.layout import padded
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.runtime.clock import Stopped
from cndp_jax.runtime.programs import Program
from cndp_jax.runtime.trees import pick, tree_map
from cndp_jax.search.de import DE

CALL_SECONDS = 0.1  # so that the clock is heeded. Where a call ends changes no result.


class CompiledLoop(SearchLoop):
    """Each call also solves the next phase's trials. A resumed search solves them again, alike."""

    method: DE
    _ahead: tuple[steps.Solved, PathFlows, Floats, Bools] | None = None  # and which are open
    _phases_a_call = 2

    def advance(self) -> None:
        """Some phases, or raise Stopped."""
        solver, clock, before = self.solver, self.solver.clock, self.stakes
        assert solver.device
        try:
            pause, flows = self.pause()
            program, arguments = self.program(pause, flows)
            setting = arguments[0]._replace(model=solver.device.on_devices())
            call = partial(program.ready(clock), (setting, *arguments[1:]))
            clock.check()
            began = clock.seconds
            leaves = call() if solver.device.is_brief else clock.wait_for(call)
        except Stopped:
            self.stakes = before
            raise
        outline = Stretch(pause, 0, steps.Standing(*[0] * len(steps.Standing._fields)))
        stretch: Stretch = jax.tree.unflatten(jax.tree.structure(outline), leaves)
        rate = int(stretch.phases) / max(clock.seconds - began, 1e-6)
        self._phases_a_call = int(np.clip(rate * CALL_SECONDS, 1, MOST_PHASES))
        self._take(stretch, flows)

    def program(
        self, pause: Pause, flows: PathFlows
    ) -> tuple[Program, tuple[Setting, Pause, np.int32]]:
        """With its arguments."""
        device, projects = self.solver.device, self.solver.problem.projects
        assert device
        device.follow(flows.routes)
        stakes, ratio = tree_map(self._floats, (self.stakes, projects.ratio))
        setting = Setting(device.model, self.task, stakes, projects.of_row.astype(np.int32), ratio)
        arguments = setting, pause, np.int32(self._phases_a_call)
        recipe = Recipe(self.method, device.plan)
        return Program.of(
            generations.run_phases, recipe, device.hardware, device.effort, arguments
        ), arguments

    def pause(self) -> tuple[Pause, PathFlows]:
        """With the open trials finished, and every slot's flows written out."""
        none_open = np.zeros_like(self.progress.trials.active)
        blank = self.blank_arguments()[2], self.flows, self.checked_at, none_open
        solved, flows, gaps, is_open = self._ahead or blank
        if is_open.any():
            solved, flows, gaps = self._solve(is_open, solved, flows, gaps, on_host=True)
        shares, gaps = (
            self._floats(padded(flows.shares, flows.routes.padded_state_size)),
            self._floats(gaps),
        )

        def written_out(node: steps.Flows) -> Warm:
            return Warm(shares[node.slot], gaps[node.slot])

        progress, solved = steps.map_flows(written_out, (self.progress, solved), steps.Flows)
        return Pause(progress, solved, np.bool_(self._ahead is not None), none_open), flows

    def _take(self, stretch: Stretch, flows: PathFlows) -> None:
        shares, gaps, rows = list[Floats](), list[Floats](), flows.routes.groups.state_size

        def in_slots(warm: Warm) -> steps.Flows:
            slots = sum(map(len, gaps)) + np.arange(warm.gap.size, dtype=np.int32)
            shares.append(warm.shares.reshape(-1, *warm.shares.shape[-2:])[..., :rows])
            gaps.append(warm.gap.ravel())
            return steps.Flows(slots.reshape(warm.gap.shape))

        before, end = self.progress.state, stretch.end
        self.progress = steps.map_flows(in_slots, end.progress, Warm)
        own = slice(sum(map(len, gaps)))
        solved = steps.map_flows(in_slots, end.solved, Warm)
        flows = PathFlows(flows.routes, np.concatenate(shares, dtype=float))
        gap = np.concatenate(gaps, dtype=float)
        self.flows, self.checked_at = flows[own], gap[own]
        self._ahead = solved, flows, gap, end.is_open
        done = self.progress.state.evaluations - before.evaluations
        self.solver.solved_by["compiled"] += int(done.sum())
        self._record(before.generation, pick(stretch.standings, slice(int(stretch.phases))))
