"""Take a team of runs through one call of `steps.py`, wherever `placement.py` has put the search.

A call that is cut short leaves no trace, nor does the place where one ends, or the number of cores
that share it. So the clock can end a search but not change it.
"""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from cndp_jax.design.searching import steps
from cndp_jax.design.searching.steps import MOST_STEPS, Progress, Stretch, Task
from cndp_jax.design.searching.team import Team
from cndp_jax.design.searching.trials import Equilibrium, Share, TrialObjective, finish_open
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.placement import SearchPlace
from cndp_jax.equilibrium.solve import Plan
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.trees import pick, tree_map
from cndp_jax.search.generation import split_settings
from cndp_jax.search.method import Method
from cndp_jax.search.space import Space
from cndp_jax.search.state import OPEN

if TYPE_CHECKING:
    from cndp_jax.runtime.programs import Program

CALL_SECONDS = 0.1  # so that the clock is heeded
LEAST_OPTIMISED = 1000  # trials times candidates; the steps of so few are compiled unoptimised
FINISHED_A_PAUSE = 2  # open trials, where trying one again costs far less than the host does
SHARING_SECONDS = 0.004  # about what it costs to copy a state to the cores, and to wake them
MEMORY = 0.8  # of the earlier calls, in the time that a trial is expected to take

Arguments = tuple[Task, TrialObjective, Progress, Any]


class Call(NamedTuple):
    team: Team  # as it went in
    stretches: list[Future[tuple[Stretch, float]]]  # by core, with their seconds


class Driver:
    def __init__(
        self,
        place: SearchPlace,
        method: Method,
        space: Space,
        seeds: Ints,
        assignments: int | None = None,
    ) -> None:
        """The `seeds` [runs, 2], and any budget of the `space`, are by run."""
        self.place, self.method, self.clock = place, method, place.solver.clock
        self.dtype = place.steps_on.dtype if place.steps_on else np.float64
        self._most = None if assignments is None else np.int32(assignments)
        self._static, numbers = split_settings(method)
        self._task = Task(self._typed(space), seeds, self._typed(numbers, keeps_integers=True))
        self._steps_a_call, self._recent = 1, np.zeros(2)  # seconds of work, and its trials

    @property
    def lanes(self) -> int:
        """The calls that may run side by side."""
        return self.place.steps_on.lanes if self.place.within_steps and self.place.steps_on else 1

    @property
    def _is_in_turn(self) -> bool:
        """Whether the steps solve their trials one by one, so that an idle one costs nothing."""
        solver = self.place.within_steps
        return bool(solver and solver.compiled and solver.compiled.planner.in_turn)

    @property
    def _worth_sharing(self) -> int:
        """The fewest trials of a turn. A second core saves half their time, at best."""
        seconds, trials = self._recent
        return int(np.clip(2.5 * SHARING_SECONDS * trials / max(seconds, 1e-9), 2, 2**30))

    def begun(self, runs: range, starts: Floats, stakes: Stakes) -> Team:
        """From `starts` [runs, designs, projects], with its flows in slots. May raise Stopped."""
        arguments, hardware = (self._task_of(runs), self._typed(starts)), self.place.steps_on
        if hardware and not type(self.method).__module__.startswith("cndp_jax."):
            progress = self._compiled(steps.begin, arguments)(
                arguments
            )  # which may need JAX's keys
        else:
            with np.errstate(all="ignore"):
                progress = steps.begin(self._static, arguments)
        engine = (self.place.within_steps or self.place.solver).compiled
        stakes = stakes.settled_for(engine.attainable(0) if engine else 0)
        return Team(runs, tree_map(np.asarray, progress), self.place.flows[:1], stakes)

    def is_running(self, team: Team) -> bool:
        return bool(self.method.is_running(_on_host(team.state, "generation", "converged")).any())

    def launch(self, team: Team, cores: int = 1) -> Call:
        """Finish any open trials, and set the steps going. May raise Stopped."""
        assert team.state.pending
        if (np.asarray(team.state.pending.status) == OPEN).any():
            team, most = team.in_slots(), FINISHED_A_PAUSE if self._is_in_turn else None
            state, flows, stakes = finish_open(
                self.place.solver, team.state, team.flows, team.stakes, self._task.space, most
            )
            team = replace(team.with_state(state, flows), stakes=stakes)
        self.clock.check()
        team, by_core = self.arguments(team, cores)
        if not self.place.steps_on:
            done: Future[tuple[Stretch, float]] = Future()
            with np.errstate(all="ignore"):
                done.set_result(_timed(partial(steps.take_steps, self._static), by_core[0]))
            return Call(team, [done])
        outline = Stretch(team.progress, 0, 0)
        run = self._compiled(steps.take_steps, by_core[0], outline)
        return Call(team, [self.clock.start(partial(_timed, run, each)) for each in by_core])

    def land(self, call: Call) -> tuple[Team, Floats]:
        """The team after it, and the lines [steps, runs, 6] of its steps. May raise Stopped."""
        team, (stretches, seconds) = (
            call.team,
            zip(*map(self.clock.result, call.stretches), strict=True),
        )
        end, count, lines = stretches[0]
        lines = np.asarray(lines, float)[: int(count)]
        self._steps_a_call = int(
            np.clip(CALL_SECONDS * len(lines) / max(*seconds, 1e-6), 1, MOST_STEPS)
        )
        if len(stretches) > 1:
            end = end._replace(state=end.state._replace(pending=_merged(stretches)))
        before, cores = _on_host(team.state, "generation", "evaluations"), len(stretches)
        trials = int((lines[-1, :, 1] - before.evaluations).sum())
        if self.place.within_steps:
            self.place.solver.tally.designs["compiled"] += trials
        work = cores * (max(seconds) - SHARING_SECONDS * (cores > 1))
        self._recent = MEMORY * self._recent + (work, trials)
        is_end = np.diff(lines[..., 0], axis=0, prepend=before.generation[None]) > 0
        rows = np.column_stack([np.nonzero(is_end)[1] + team.runs.start, lines[is_end][:, 1:]])
        return replace(team, progress=end, log=(*team.log, rows)), lines

    def arguments(self, team: Team, cores: int = 1) -> tuple[Team, list[Arguments]]:
        """The team as a call takes it, and the arguments for each core that has work."""
        solver, problem = self.place.within_steps, self.place.solver.problem
        weight, stakes = self._typed((problem.cost_weight, team.stakes))
        objectives = [TrialObjective(weight, stakes, None, self._most)]
        if solver and solver.compiled:
            is_in_slots = team.state.members.warm.flows.dtype == np.int32
            team, routes = team.written_out() if is_in_slots else team, team.flows.routes
            fewest, batch = self._worth_sharing, self.method.batch
            may_share = len(team.runs) == 1 and self._is_in_turn and batch >= fewest
            cores = min(cores, 4 * batch // fewest, batch) if may_share else 1
            rows = problem.projects.of_row.astype(np.int32), self._typed(problem.projects.ratio)
            own = solver.compiled.placed(routes), Plan(solver.kernel), *rows
            shares = (Share(*np.array([core, cores, fewest], np.int32)) for core in range(cores))
            objectives = [
                objectives[0]._replace(equilibrium=Equilibrium(*own, each)) for each in shares
            ]
        # Every run gets a first population before any goes far.
        most = np.int32(self._steps_a_call if team.has_designs else 1)
        return team, [(self._task_of(team.runs), each, team.progress, most) for each in objectives]

    def program(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> "Program":
        from cndp_jax.runtime.programs import Program

        task, solver, hardware = arguments[0], self.place.within_steps, self.place.steps_on
        size = len(task.seeds) * self.method.batch * len(task.space.upper)
        effort: Any = "none" if size <= LEAST_OPTIMISED else "some"
        if solver and solver.compiled and function is steps.take_steps:
            effort = solver.compiled.effort(self.place.flows.routes)
        assert hardware
        return Program.of(function, self._static, hardware, effort, arguments)

    def _compiled(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], outline: Any = None
    ) -> Callable[..., Any]:
        """A kept program gives only leaves, which go into a tree like `outline`."""
        import jax

        program = self.program(function, arguments)
        if outline is None:
            with program.hardware.scope():
                outline = jax.eval_shape(partial(function, self._static), arguments)
        run, tree = program.ready(self.clock), jax.tree.structure(outline)
        return lambda arguments: jax.tree.unflatten(tree, run(arguments))

    def _task_of(self, runs: range) -> Task:
        space, seeds, numbers = self._task
        budget, seeds = pick((space.budget, seeds), slice(runs.start, runs.stop))
        return Task(space._replace(budget=budget), seeds, numbers)

    def _typed(self, tree: Any, keeps_integers: bool = False) -> Any:
        def typed(values: Any) -> np.ndarray:
            is_count = keeps_integers and isinstance(values, int)
            return np.asarray(values, np.int32 if is_count else self.dtype)

        return tree_map(typed, tree)


def _on_host(state: Any, *names: str) -> Any:
    """The rest stays on the device, from where the next call takes it soonest."""
    return state._replace(**{name: np.asarray(getattr(state, name)) for name in names})


def _timed(run: Callable[[Arguments], Stretch], arguments: Arguments) -> tuple[Stretch, float]:
    began = time.perf_counter()
    return run(arguments), time.perf_counter() - began


def _merged(stretches: Sequence[Stretch]) -> Any:
    """The cores' pending trials, each from the one that got furthest with it."""
    each: Any = [tree_map(np.asarray, own.end.state.pending) for own in stretches]
    owner = np.argmax([own.status for own in each], axis=0)

    def merge(first: np.ndarray, *others: np.ndarray) -> np.ndarray:
        whole = first.copy()
        for core, other in enumerate(others, 1):
            whole[owner == core] = other[owner == core]
        return whole

    status, outcome = tree_map(merge, *(own[1:] for own in each))
    return each[0]._replace(status=status, outcome=outcome)
