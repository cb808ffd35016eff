"""One search from start to certified result: baseline, bounds, runs, checkpoints."""

import contextlib
import platform
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from typing import Any

import numpy as np

from cndp_jax.design import saved
from cndp_jax.design.bound import Bounds, find_bounds
from cndp_jax.design.folder import RunFolder
from cndp_jax.design.methods import method_name, method_settings
from cndp_jax.design.nearby import nearby_objective
from cndp_jax.design.relaxation import Relaxation, mean_worth, why_not_convex
from cndp_jax.design.search_loop import SearchLoop
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stepper import stepper_for
from cndp_jax.equilibrium.batches import SCOUTS, scout, use_devices
from cndp_jax.equilibrium.certificate import certificate
from cndp_jax.equilibrium.host.probes import probe_designs
from cndp_jax.equilibrium.placement import Workload, suits_devices
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.formats.results.checkpoint import damaged
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import Assignment, Run, Solution
from cndp_jax.runtime.clock import MOMENT, Clock, Stopped
from cndp_jax.runtime.hosts import agree, host_count
from cndp_jax.search.method import Method

CHECKPOINT_SECONDS = 2.0
CHECKPOINT_PATIENCE = 20  # times as long between checkpoints as one takes to write
TIGHTEST_SEARCH_GAP = 1e-12
# The most that a stage may take of the time that is left:
BASELINE_PART = 0.5
BOUND_PART = 0.2
WIND_UP_SECONDS = 1.5  # to certify in, after a signal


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
            bounds = self._bounds(solver, arrays)

        problems = [problem for problem in self.problems for _ in range(runs)]
        gap, starts = (
            max(self.settings.gap, TIGHTEST_SEARCH_GAP),
            self._starts(solver, baseline, bounds),
        )
        if not (baseline.gap_reached or baseline.unfinished):
            gap = max(gap, 2 * baseline.relative_gap)  # the kernel can do no better
        budgets = [problem.budget for problem in problems]
        stepper = stepper_for(self.method, len(problems), self.settings, clock)
        loop = SearchLoop(solver, stepper, self.settings.seed, budgets, gap)
        # Finishing a design that the search has solved takes less than the baseline did.
        certifying = min(baseline.seconds * (1 + len(problems)) / 2, clock.left / 2)
        with clock.stage("search", 0 if baseline.unfinished else clock.left - certifying):
            reason = self._search(loop, starts, baseline, arrays)
        with clock.stage(
            "certify", clock.left, WIND_UP_SECONDS if reason == "interrupted" else MOMENT
        ):
            designs, equilibria = self._certify(loop, problems, baseline, bounds)

        found = self._runs(loop, problems, designs, equilibria, reason)
        unfinished = ["baseline"] if "equilibrium" in baseline.unfinished else []
        unfinished += ["bound"] if bounds and not bounds.is_finished else []
        unfinished += ["search"] if reason else []
        solutions = []
        for index, problem in enumerate(self.problems):
            own = slice(index * runs, (index + 1) * runs)
            best = int(np.argmin([run.objective for run in found[own]]))
            solution = Solution(
                problem=problem,
                method=method_name(self.method),
                seed=int(self.settings.seed),
                settings={**self.recorded, "search_gap": min(loop.gap, 1.0)},
                environment=self._environment(solver),
                runs=tuple(found[own]),
                best_run=best,
                equilibrium=equilibria[own][best],
                baseline=baseline,
                lower_bound=float(bounds.value[index]) if bounds else None,
                lower_bound_note=why_not_convex(problem, solver.routes.graph),
                seconds=clock.seconds,
                unfinished=(*unfinished, *equilibria[own][best].unfinished),
            )
            # A descent that has met its stop rule has looked already.
            if not (self.method.needs_gradient and solution.converged) and not reason:
                with clock.stage("certify", clock.left):
                    nearby = nearby_objective(solver, problem, solution.design, self.settings.gap)
                solution = replace(solution, nearby_objective=nearby, seconds=clock.seconds)
            solutions.append(solution)
        return solutions

    def _baseline(self, arrays: saved.Arrays) -> tuple[Solver, Assignment]:
        """Doing nothing, and the solver to search with; either may come from the checkpoint."""
        clock, problem, settings = self.clock, self.problems[0], self.settings
        began, nothing = clock.seconds, np.zeros(self.start.shape[1])
        with self._reading():
            restored = saved.saved_solver(arrays, problem, settings, clock)
            baseline = saved.saved_baseline(arrays)
        solver = restored or Solver.start(problem, nothing, settings, clock)
        if baseline is None:
            # On a copy if a search is under way, whose paths must stay as they were.
            own = solver if "log" not in arrays or not restored else solver.forked()
            own.solve_alone(nothing, settings.gap)
            baseline = certificate(own, nothing, own.kept[0], settings.gap)
            baseline = replace(baseline, seconds=clock.seconds - began)
        if not baseline.unfinished:
            self.finished |= saved.baseline_arrays(baseline)
        # Cut short by a signal, it starts again, so that the run goes on to the same bits.
        is_new = "baseline.flow" not in arrays and "log" not in arrays
        if is_new and not (baseline.unfinished and clock.is_interrupted()):
            self._save(solver)
        return solver, baseline

    def _bounds(self, solver: Solver, arrays: saved.Arrays) -> Bounds | None:
        if why_not_convex(solver.problem, solver.routes.graph):
            return None
        with self._reading():
            bounds = saved.saved_bounds(arrays)
        bounds = bounds or find_bounds(solver, self.problems, self.settings.gap)
        if bounds.is_finished:
            self.finished |= saved.bounds_arrays(bounds)
            if "bound.value" not in arrays and "log" not in arrays:
                self._save(solver)
        return bounds

    def _starts(self, solver: Solver, baseline: Assignment, bounds: Bounds | None) -> Floats:
        """[runs, designs, candidates]. A method that descends gets more than the user's.

        They are doing nothing, so that it never ends worse; then, while lanes are free, the bound's
        design and the best for the baseline's flows, which have most of the gain.
        """
        starts = []
        for index, problem in enumerate(self.problems):
            own = list(self.start)
            if self.method.needs_gradient:
                own.append(np.zeros(self.start.shape[1]))
                own += [bounds.design[index]] if bounds else []
                if problem.cost_exponent >= 1:
                    worth = mean_worth(solver.routes.graph)
                    own.append(Relaxation(problem, baseline.scenario_flow, worth).design)
                own = own[: self.method.batch]
            starts.append(np.reshape(own, (len(own), self.start.shape[1])))
        return np.repeat(starts, self.settings.runs, axis=0)

    def _search(
        self, loop: SearchLoop, starts: Floats, baseline: Assignment, arrays: saved.Arrays
    ) -> str | None:
        """Advance until every run has ended, or return the reason for stopping sooner."""
        clock, due = self.clock, 0.0
        try:
            if "log" in arrays:
                with self._reading():
                    loop.restore(arrays, starts)
            else:
                loop.begin(starts)
            self._place(loop, arrays)
            while not loop.is_finished:
                if self.folder and loop.has_designs and agree(clock.seconds >= due)[0]:
                    began = clock.seconds
                    self._save(loop.solver, loop)
                    pause = CHECKPOINT_PATIENCE * (clock.seconds - began)
                    due = began + max(CHECKPOINT_SECONDS, pause)
                loop.advance(rival=baseline.travel_time)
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
        work = Workload(batch, total, method.needs_gradient, self.settings.kernel, self.memory)
        if "on_devices" in arrays:
            on_devices = bool(arrays["on_devices"])
        elif on_devices := suits_devices(solver.routes, work, self.settings):
            scout(solver, probe_designs(solver.problem.candidates.upper, SCOUTS), batch)
        self.finished["on_devices"] = np.array(on_devices)
        if self.clock.reason() and not loop.is_finished:
            raise Stopped
        if on_devices:
            use_devices(solver, work, self.settings)
            loop.gap = solver.attainable(loop.gap)

    def _certify(
        self,
        loop: SearchLoop,
        problems: Sequence[Problem],
        baseline: Assignment,
        bounds: Bounds | None,
    ) -> tuple[Floats, list[Assignment]]:
        """Each run's best design, solved to the gap asked for as far as time allows."""
        solver, gap = loop.solver, self.settings.gap
        nothing = np.zeros((len(problems), self.start.shape[1]))
        if loop.has_designs:
            found, solver.kept = loop.best()
        elif (
            bounds
            and self.method.needs_gradient
            and not self.clock.reason()
            and not self.clock.is_interrupted()
        ):
            # There was no time to search, but may be some to try what would have been its start.
            found = np.repeat(bounds.design, self.settings.runs, axis=0)
            solver.kept = np.repeat(solver.kept[:1], len(found), axis=0)
        else:
            return nothing, [baseline] * len(problems)
        designs = np.array([p.feasible(y) for p, y in zip(problems, found, strict=True)])
        equilibria = []
        for problem, design in zip(problems, designs, strict=True):
            start, solver.kept = solver.kept[:1], solver.kept[1:]
            solved = solver.solve(design[None], start, gap, on_host=True)
            equilibrium = certificate(solver, design, solved.shares[0], gap)
            value = equilibrium.travel_time + problem.investment(design)
            if not loop.has_designs and not value < baseline.travel_time:
                design[:], equilibrium = 0, baseline
            equilibria.append(equilibrium)
        solver.kept = solved.shares
        return designs, equilibria

    def _runs(
        self,
        loop: SearchLoop,
        problems: Sequence[Problem],
        designs: Floats,
        equilibria: Sequence[Assignment],
        reason: str | None,
    ) -> list[Run]:
        state, runs = loop.progress and loop.progress.state, []
        for run, history in enumerate(loop.histories()):
            generation = int(state.generation[run]) if state else -1
            ended = "generation_limit" if generation >= self.method.generations else str(reason)
            described = Run(
                design=designs[run],
                objective=equilibria[run].travel_time
                + float(problems[run].investment(designs[run])),
                relative_gap=equilibria[run].relative_gap,
                assignments=int(state.evaluations[run]) if state else 0,
                generations=max(generation, 0),
                stop_reason="converged" if state and state.converged[run] else ended,
                history=history,
            )
            runs.append(described)
        return runs

    def _save(self, solver: Solver, loop: SearchLoop | None = None) -> None:
        if self.folder:
            search = loop.snapshot() if loop else {}
            self.folder.save(self.finished | saved.solver_arrays(solver) | search)

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (KeyError, ValueError, IndexError, TypeError) as error:
            if not self.folder:
                raise
            raise damaged(self.folder.path) from error

    def _environment(self, solver: Solver) -> dict[str, Any]:
        devices = solver.device.hardware.devices if solver.device else ()
        return {
            "cndp_jax": version("cndp-jax"),
            "python": platform.python_version(),
            **{name: version(name) for name in ("jax", "jaxlib", "numpy", "scipy")},
            "device": devices[0].device_kind if devices else "cpu",
            "device_count": max(len(devices), 1) * host_count(),
            "precision": self.settings.precision,
        }
