"""One search from its start: baseline, bounds, runs and checkpoints."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from cndp_jax.design.appraising.finish import Finish
from cndp_jax.design.bounding.bound import Bounds, find_bounds, why_no_bound
from cndp_jax.design.bounding.relaxation import Relaxation, mean_worth
from cndp_jax.design.choices.choose import choose
from cndp_jax.design.choices.listing import Listing
from cndp_jax.design.ending import Ending
from cndp_jax.design.searching.loop import SearchLoop
from cndp_jax.design.searching.methods import method_settings
from cndp_jax.design.searching.stepper import stepper_for
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes, relief
from cndp_jax.design.storing import saved
from cndp_jax.design.storing.folder import RunFolder
from cndp_jax.equilibrium.batches import SAMPLES, sample_paths, use_devices
from cndp_jax.equilibrium.certificate import certificate
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.probes import probe_designs
from cndp_jax.equilibrium.placement import Workload, suits_devices
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.errors import InputError
from cndp_jax.formats.results.checkpoint import damaged
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import MOMENT, Clock, Stopped
from cndp_jax.runtime.hosts import agree
from cndp_jax.search.memetic import Memetic
from cndp_jax.search.method import Method

CHECKPOINT_SECONDS = 2.0
CHECKPOINT_PATIENCE = 20  # times as long between checkpoints as one takes to write
BASELINE_ERROR, BASELINE_GAP = (
    1e-3,
    1e-8,
)  # it is solved until one holds; the first is of the relief
# The most that a stage may take of the time that is left:
BASELINE_PART = 0.5
BOUND_PART = 0.2
SMOOTH_PART = 0.4  # where choices follow
APPRAISAL_PART, APPRAISAL_BASELINES = 0.1, 8  # whichever is less


@dataclass
class Job:
    """`problems` differ in their budgets alone; each gets `runs` runs and one solution."""

    problems: Sequence[Problem]
    method: Method
    start: Floats  # [designs, candidates]
    settings: SearchSettings
    memory: float  # bytes
    clock: Clock
    folder: RunFolder | None = None
    finished: saved.Arrays = field(default_factory=dict)  # the stages that need no repeating
    graph: RoadGraph | None = None  # once it has run

    @property
    def recorded(self) -> dict[str, Any]:
        """The settings as results show them."""
        settings = self.settings
        return {
            **method_settings(self.method),
            **{
                name: getattr(settings, name)
                for name in ("gap", "kernel", "precision", "incidence")
            },
            "seed": int(settings.seed),
            "runs": int(settings.runs),
            "time_limit": settings.time_limit,
            "start": None if settings.start is None else self.start.tolist(),
        }

    def run(self) -> list[Solution]:
        clock, runs = self.clock, self.settings.runs
        clock.status = clock.status._replace(generations=self.method.generations)
        arrays = self.folder.arrays if self.folder else {}
        with clock.stage("baseline", BASELINE_PART * clock.left, MOMENT):
            solver, baseline = self._baseline(arrays)
        with clock.stage("bound", BOUND_PART * clock.left):
            bounds = self._bounds(solver, baseline, arrays)

        problems = [problem for problem in self.problems for _ in range(runs)]
        stakes, starts = Stakes.of(solver, baseline), self._starts(solver, baseline, bounds)
        # Finishing a design that the search has solved takes less than the baseline did.
        certifying = min(baseline.seconds * (1 + len(problems)) / 2, clock.left / 2)
        certifying += min(APPRAISAL_BASELINES * baseline.seconds, APPRAISAL_PART * clock.left)
        with clock.stage("search", 0 if baseline.unfinished else clock.left - certifying):
            endings, stakes = self._search(solver, problems, starts, stakes, arrays)
        recorded = self.recorded | {"search_gap": min(max(stakes.gap, stakes.tightest_gap), 1.0)}
        recorded |= {"objective": solver.measure.name} if solver.measure else {}
        finish = Finish(solver, self.method, self.settings, recorded, baseline, bounds, stakes)
        return finish.solutions(self.problems, endings)

    def _baseline(self, arrays: saved.Arrays) -> tuple[Solver, Assignment]:
        """Doing nothing, and the solver to search with; either may come from the checkpoint."""
        clock, problem, settings = self.clock, self.problems[0], self.settings
        began, nothing = clock.seconds, np.zeros(self.start.shape[1])
        with self._reading():
            restored = saved.saved_solver(arrays, problem, settings, clock)
            baseline = saved.saved_baseline(arrays, problem)
        solver = restored or Solver.start(problem, nothing, settings, clock)
        if baseline is None:
            # On a copy if a search is under way, whose paths must stay as they were.
            own = solver if "log" not in arrays or not restored else solver.forked()
            baseline = replace(_doing_nothing(own), seconds=clock.seconds - began)
        if solver.measure and not np.isfinite(baseline.measured):
            raise InputError(
                f"the objective is {baseline.measured} with no expansion. A link's flow may be 0, "
                "and so may its time, as on a closed link: guard a division with jnp.where"
            )
        self.graph = solver.routes.graph
        if not baseline.unfinished:
            self.finished |= saved.baseline_arrays(baseline)
        # Cut short by a signal, it starts again, so that the run goes on to the same bits.
        is_new = "baseline.flow" not in arrays and "log" not in arrays
        if is_new and not (baseline.unfinished and clock.is_interrupted()):
            self._save(solver)
        return solver, baseline

    def _bounds(self, solver: Solver, baseline: Assignment, arrays: saved.Arrays) -> Bounds | None:
        if why_no_bound(solver):
            return None
        with self._reading():
            bounds = saved.saved_bounds(arrays)
        bounds = bounds or find_bounds(solver, self.problems, baseline.travel_time)
        if bounds.is_finished:
            self.finished |= saved.bounds_arrays(bounds)
            if "bound.value" not in arrays and "log" not in arrays:
                self._save(solver)
        return bounds

    def _starts(self, solver: Solver, baseline: Assignment, bounds: Bounds | None) -> Floats:
        """[runs, designs, projects]. A method that descends gets more than the user's.

        They are doing nothing, so that it never ends worse; then, while descents are free, the
        bound's design and the best for the baseline's flows, which have most of the gain.
        """
        starts, lead = [], self.problems[0].projects.lead
        for index, problem in enumerate(self.problems):
            own = list(self.start)
            if self.method.needs_gradient:
                own.append(np.zeros(self.start.shape[1]))
                own += [bounds.design[index]] if bounds else []
                if problem.cost_exponent >= 1:
                    worth = mean_worth(solver.routes.graph)
                    own.append(Relaxation(problem, baseline.scenario_flow, worth).design)
                own = own[: self.method.batch]
            starts.append(np.reshape(own, (len(own), self.start.shape[1]))[:, lead])
        return np.repeat(starts, self.settings.runs, axis=0)

    def _search(
        self,
        solver: Solver,
        problems: Sequence[Problem],
        starts: Floats,
        stakes: Stakes,
        arrays: saved.Arrays,
    ) -> tuple[list[Ending], Stakes]:
        """Each run's ending, and the gaps that it worked at. The solver then keeps their flows.

        The memetic method moves smoothly, so where there are choices its designs are only starts.
        """
        clock, method = self.clock, self.method
        must_choose = isinstance(method, Memetic) and problems[0].projects.is_on_or_off.any()
        earlier = [0] * len(problems)
        if not (must_choose and all(map(Listing.of, self.problems))):
            stepper = stepper_for(method, len(problems), self.settings, clock)
            budgets = [each.budget for each in problems]
            budgets = (
                budgets
                if any(each.has_binding_budget for each in problems)
                else [None] * len(problems)
            )
            loop = SearchLoop(solver, stepper, self.settings.seed, budgets, stakes)
            with clock.part(SMOOTH_PART if must_choose else 1):
                endings, stakes = loop.endings(self._advance(loop, starts, arrays)), loop.stakes
            if loop.has_designs:
                found, solver.kept = loop.best()
                starts, earlier = (
                    np.concatenate([starts, found[:, None]], 1),
                    [e.assignments for e in endings],
                )
            if not must_choose:
                return endings, stakes
        assert isinstance(method, Memetic)
        endings, seeds = [], np.random.SeedSequence(self.settings.seed).spawn(len(problems))
        solver.kept = solver.kept[:1]
        for run, problem in enumerate(problems):
            if run % self.settings.runs and endings[-1].is_proven:
                endings.append(endings[-1])
                solver.kept = solver.kept[[*range(len(solver.kept)), 0]]
                continue
            cheaper = [
                each.sizes
                for each in endings[-1:]
                if each.sizes is not None and self.settings.runs == 1
            ]
            with clock.part(1 / (len(problems) - run)):
                own = np.array([*starts[run][::-1], *cheaper])
                endings.append(
                    choose(solver, problem, method, own, stakes, seeds[run], earlier[run])
                )
            solver.kept = solver.kept[[*range(len(solver.kept)), 0]]
        solver.kept = solver.kept[1:]
        return endings, stakes

    def _advance(self, loop: SearchLoop, starts: Floats, arrays: saved.Arrays) -> str | None:
        """Advance until every run has ended, or return the reason for stopping sooner."""
        clock, due = self.clock, 0.0
        try:
            if "log" in arrays:
                with self._reading():
                    loop.restore(arrays, starts)
                if self.folder and loop.solver.measure and not loop.has_true_values():
                    raise InputError(
                        f"{self.folder.path}: the objective changed since this checkpoint. "
                        "Restore it, or start again in another folder"
                    )
            else:
                loop.begin(starts)
            self._place(loop, arrays)
            while not loop.is_finished:
                if self.folder and loop.has_designs and agree(clock.seconds >= due)[0]:
                    began = clock.seconds
                    self._save(loop.solver, loop)
                    pause = CHECKPOINT_PATIENCE * (clock.seconds - began)
                    due = began + max(CHECKPOINT_SECONDS, pause)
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
        if loop.has_designs:
            self._save(loop.solver, loop)
        return reason

    def _place(self, loop: SearchLoop, arrays: saved.Arrays) -> None:
        """Bring in the devices if they suit the search. A resumed one stays where it was."""
        solver, method = loop.solver, self.method
        batch = len(loop.task.seeds) * method.batch
        total = batch * (method.generations + 1)
        gradient = method.needs_gradient and not solver.measure  # whose slopes the host finds
        work = Workload(batch, total, gradient, self.settings.kernel, self.memory)
        if "on_devices" in arrays:
            on_devices = bool(arrays["on_devices"])
        elif on_devices := suits_devices(solver.routes, work, self.settings):
            sample_paths(solver, probe_designs(solver.problem.candidates.upper, SAMPLES), batch)
        self.finished["on_devices"] = np.array(on_devices)
        if self.clock.reason() and not loop.is_finished:
            raise Stopped
        if on_devices:
            use_devices(solver, work, self.settings)
            loop.settle_for(solver.attainable(0))

    def _save(self, solver: Solver, loop: SearchLoop | None = None) -> None:
        if self.folder:
            search = loop.snapshot() if loop else {}
            self.folder.save(self.finished | saved.solver_arrays(solver) | search)

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (KeyError, ValueError, IndexError, TypeError) as error:
            if not self.folder or isinstance(error, InputError):
                raise
            raise damaged(self.folder.path) from error


def _doing_nothing(solver: Solver) -> Assignment:
    """Solved closely enough for a search to measure its savings against."""
    nothing, gap = np.zeros(len(solver.problem.candidates.link)), solver.settings.gap
    solved = solver.solve_alone(nothing, gap, error=True)
    allowed = BASELINE_ERROR * relief(solver, solved.flow[0])
    closer = max(
        0.3 * solved.gap[0] * allowed / (solved.errors[0, 0] or 1),
        BASELINE_GAP,
        solver.tightest_gap,
    )
    if solved.errors[0, 0] > allowed and closer < solved.gap[0] and not solver.clock.reason():
        solved = solver.solve_alone(nothing, closer, error=True)
    return certificate(solver, nothing, solver.kept[0], gap, solved.errors[:, 0])
