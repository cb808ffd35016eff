"""One search from start to certified result: baseline, bounds, runs, checkpoints."""

import platform
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any, NamedTuple

import jax
import numpy as np

from cndp_jax.design.bound import Bounder
from cndp_jax.design.driver import Driver
from cndp_jax.design.folder import RunFolder
from cndp_jax.design.methods import method_name
from cndp_jax.equilibrium.host.layout import Sizes
from cndp_jax.equilibrium.host.probes import probe_designs
from cndp_jax.equilibrium.solver import Solver, finish
from cndp_jax.formats.results.checkpoint import damaged
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import Assignment, Run, Solution
from cndp_jax.runtime.clock import Stopping
from cndp_jax.runtime.devices import agree
from cndp_jax.search.method import Method

CHECKPOINT_SECONDS = 2.0
CHECKPOINT_PATIENCE = 20  # times as long between checkpoints as one takes to write
SCOUTS = 16
SCOUT_ROOM = 1.25
BOUND_PART = 0.25  # of a time limit
TIGHTEST_SEARCH_GAP = 1e-12


class Status(NamedTuple):
    """What a progress callback is told."""

    stage: str  # "baseline", "bound", "search" or "certify"
    generation: int
    generations: int
    assignments: int
    best: float  # inf until a design has been evaluated


@dataclass
class Job:
    """`problems` differ in their budgets alone; each gets `runs` runs and one solution."""

    solver: Solver
    problems: Sequence[Problem]
    method: Method
    start: Floats  # [designs, candidates]
    settings: dict[str, Any]
    stopping: Stopping
    folder: RunFolder | None = None
    progress: Callable[[Status], None] | None = None

    def run(self) -> list[Solution]:
        solver, gap, runs = self.solver, self.settings["gap"], self.settings["runs"]
        self._announce("baseline")
        nothing = np.zeros((1, self.start.shape[1]))
        free_flow = solver.routes.first_shares(nothing[0])
        rough = solver.solve_few(nothing, free_flow, gap, self.stopping.is_interrupted, cold=True)
        (baseline,), (shares,) = finish(
            solver, nothing, rough.shares, gap, self.stopping.is_interrupted
        )

        shares = solver.routes.trim(shares)

        self._announce("bound")
        bounder = Bounder(solver, shares)
        bounds = [
            bounder.bound(problem, lambda: self.stopping.reason(BOUND_PART) is not None)
            for problem in self.problems
        ]
        budgets = [problem.budget for problem in self.problems for _ in range(runs)]
        self._announce("search")
        single_sizes = solver.routes.sizes
        if solver.plan(len(budgets) * self.method.batch).lanes > 1:
            shares, single_sizes = self._scout(shares)
        search_gap = max(gap, TIGHTEST_SEARCH_GAP)
        driver = Driver(
            solver, self.method, self.settings["seed"], budgets, search_gap, self._starts(), shares
        )
        reason = self._search(driver)

        self._announce("certify", driver)
        found, equilibria = self._certify(driver, reason, baseline, single_sizes)
        settings = {**self.settings, "search_gap": min(driver.tolerance, 1.0)}
        solutions = []
        for index, (problem, bound) in enumerate(zip(self.problems, bounds, strict=True)):
            own = found[index * runs : (index + 1) * runs]
            best = int(np.argmin([run.objective for run in own]))
            solution = Solution(
                problem=problem,
                method=method_name(self.method),
                seed=self.settings["seed"],
                settings=settings,
                environment=self._environment(),
                runs=tuple(own),
                best_run=best,
                equilibrium=equilibria[index * runs + best],
                baseline=baseline,
                lower_bound=bound.value,
                lower_bound_note=bound.note,
                seconds=self.stopping.seconds,
            )
            solutions.append(solution)
        return solutions

    def _starts(self) -> Floats:
        """A method that descends also starts from doing nothing, so it never ends worse."""
        if not self.method.needs_gradient:
            return self.start
        return np.vstack([self.start, np.zeros(self.start.shape[1])])

    def _scout(self, shares: Floats) -> tuple[Floats, Sizes]:
        """Size the arrays for a wide search from a sample of designs, solved one by one.

        A block takes several times longer to compile than this takes to run. Returns the shares
        to start from, and the sizes that single designs were last solved at.
        """
        solver, routes = self.solver, self.solver.routes
        designs = probe_designs(routes.problem.candidates.upper, SCOUTS)
        solved = solver.solve_few(designs, shares, 1e-6, lambda: bool(self.stopping.reason(0.5)))
        sizes, routes.cheap_rows, links = routes.sizes, 0, routes.graph.link_count
        shares = routes.refit(solved.shares, lambda needed: needed.with_room(SCOUT_ROOM, links))
        return shares.mean(axis=0), sizes

    def _search(self, driver: Driver) -> str | None:
        """Advance until every run has ended, or return the reason for stopping sooner."""
        folder, reason = self.folder, None
        if folder and folder.arrays:
            try:
                driver.restore(folder.arrays)
            except (KeyError, ValueError, IndexError) as error:
                raise damaged(folder.path) from error
        due = self.stopping.seconds
        while not driver.is_finished:
            self._announce("search", driver)
            reason = self.stopping.reason()
            # Even past the time limit, the first population is finished: there must be a design.
            if reason == "interrupted" or (reason and driver.has_designs):
                break
            if folder and agree(self.stopping.seconds >= due)[0]:
                driver.ticks = driver.ticks if driver.is_between_ticks else 1
                due = self._save(driver) or due
            driver.advance()
        self._save(driver)
        return reason

    def _save(self, driver: Driver) -> float | None:
        """Write a checkpoint if one can be taken now, and return when the next is due."""
        if not (self.folder and driver.is_between_ticks and driver.has_designs):
            return None
        began = self.stopping.seconds
        self.folder.save(driver.snapshot())
        return began + max(
            CHECKPOINT_SECONDS, CHECKPOINT_PATIENCE * (self.stopping.seconds - began)
        )

    def _certify(
        self, driver: Driver, reason: str | None, baseline: Assignment, sizes: Sizes
    ) -> tuple[list[Run], list[Assignment]]:
        state, runs = jax.device_get(driver.progress.state), self.settings["runs"]
        best = np.arange(len(state.generation)), state.members.value.argmin(axis=1)
        problems = [problem for problem in self.problems for _ in range(runs)]
        if driver.has_designs:
            found = state.members.design[best].astype(np.float64)
            designs = np.array([p.feasible(y) for p, y in zip(problems, found, strict=True)])
            # Back at the sizes of the baseline, its compiled kernel serves again.
            shares = self.solver.routes.refit(state.members.warm.values[best], lambda _: sizes)
            equilibria, _ = finish(self.solver, designs, shares, self.settings["gap"])
        else:
            designs = np.zeros((len(problems), self.start.shape[1]))
            equilibria = [baseline] * len(problems)

        def describe(run: int, history: Any) -> Run:
            problem, generation = problems[run], int(state.generation[run])
            ended = "generation_limit" if generation >= self.method.generations else reason
            investment = problem.cost_weight * float(problem.spending(designs[run]).sum())
            return Run(
                design=designs[run],
                objective=equilibria[run].travel_time + investment,
                relative_gap=equilibria[run].relative_gap,
                assignments=int(state.evaluations[run]),
                generations=max(generation, 0),
                stop_reason="converged" if state.converged[run] else str(ended),
                history=history,
            )

        return [describe(*each) for each in enumerate(driver.histories())], equilibria

    def _announce(self, stage: str, driver: Driver | None = None) -> None:
        if self.progress is None:
            return
        status = Status(stage, 0, self.method.generations, 0, np.inf)
        if driver is not None:
            state = driver.progress.state
            status = status._replace(
                generation=int(np.asarray(state.generation).max(initial=0)),
                assignments=int(np.asarray(state.evaluations).sum()),
                best=float(np.asarray(state.members.value).min()),
            )
        self.progress(status)

    def _environment(self) -> dict[str, Any]:
        hardware = self.solver.hardware
        return {
            "cndp_jax": version("cndp-jax"),
            "python": platform.python_version(),
            **{name: version(name) for name in ("jax", "jaxlib", "numpy", "scipy")},
            "device": hardware.devices[0].device_kind,
            "device_count": len(hardware.devices),
            "precision": hardware.precision,
        }
