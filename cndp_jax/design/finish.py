"""From where the runs ended to certified solutions."""

import platform
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any

import numpy as np

from cndp_jax.design.appraise import appraised
from cndp_jax.design.bound import Bounds, why_no_bound
from cndp_jax.design.ending import Ending
from cndp_jax.design.methods import method_name
from cndp_jax.design.nearby import nearby_objective
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.spaces import space_of
from cndp_jax.equilibrium.certificate import certificate
from cndp_jax.equilibrium.kernel.solve import Equilibria
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import Assignment, Run, Solution
from cndp_jax.runtime.clock import MOMENT
from cndp_jax.runtime.hosts import host_count
from cndp_jax.search.method import Method

WIND_UP_SECONDS = 1.5  # to certify in, after a signal
NO_FLOW, NO_LOSS = 1e-9, 1e-7  # of the largest flow, and of Z


@dataclass
class Finish:
    """The solver keeps a flow for each run. The runs of a problem stand together."""

    solver: Solver
    method: Method
    settings: SearchSettings
    recorded: dict[str, Any]
    baseline: Assignment
    bounds: Bounds | None

    def solutions(self, problems: Sequence[Problem], endings: Sequence[Ending]) -> list[Solution]:
        solver, clock, runs = self.solver, self.solver.clock, self.settings.runs
        starts, found = np.resize(np.arange(len(solver.kept)), len(endings)), []
        solver.kept = solver.kept[starts]
        is_interrupted = any(each.stop_reason == "interrupted" for each in endings)
        with clock.stage("certify", clock.left, WIND_UP_SECONDS if is_interrupted else MOMENT):
            for run, ending in enumerate(endings):
                found.append(self._certified(problems[run // runs], ending, run))
        solutions = []
        for index, problem in enumerate(problems):
            own = slice(index * runs, (index + 1) * runs)
            solution = self._solution(problem, index, endings[own], found[own])
            with clock.stage("certify", 0 if clock.is_interrupted() else clock.left):
                solutions.append(self._examined(solution, appraise=len(problems) == 1))
        return [replace(solution, seconds=clock.seconds) for solution in solutions]

    def _certified(self, problem: Problem, ending: Ending, run: int) -> tuple[Run, Assignment]:
        """Its best design, solved to the gap asked for as far as time allows."""
        solver, gap, equilibrium = self.solver, self.settings.gap, self.baseline
        design: Floats = np.zeros(len(problem.candidates.link))
        start, solver.kept = solver.kept[:1], solver.kept[1:]
        sizes = self._guess(problem, ending, run) if ending.sizes is None else ending.sizes
        if sizes is not None and (sizes.any() or not self.baseline.gap_reached):
            own = problem.feasible(problem.projects.designs(space_of(problem).project(sizes)))
            solved = solver.solve(own[None], start, gap, on_host=True)
            if not problem.cost_weight:  # spending is not in Z, so the search had no cause to save
                own, solved = self._without_idle_works(problem, own, solved)
            start = solved.shares
            found = certificate(solver, own, start[0], gap, (np.nan, np.nan))
            pays = found.measured + problem.investment(own) < self.baseline.measured
            if pays or ending.sizes is not None:
                design, equilibrium = own, found
        solver.kept = solver.kept if len(solver.kept) else start
        objective = equilibrium.measured + float(problem.investment(design))
        figures = ending.assignments, ending.generations, ending.stop_reason, ending.history
        return Run(design, objective, equilibrium.relative_gap, *figures), equilibrium

    def _without_idle_works(
        self, problem: Problem, design: Floats, solved: Equilibria
    ) -> tuple[Floats, Equilibria]:
        """Less the projects that no traffic uses, unless Z then rises."""
        solver, gap, of_row = self.solver, self.settings.gap, problem.projects.of_row
        flow = solved.flow[0].max(axis=0)
        is_used = flow[problem.candidates.link] > NO_FLOW * flow.max()
        lean = design * np.isin(of_row, of_row[is_used])
        if (lean == design).all() or solver.clock.reason():
            return design, solved
        rival = solver.solve(lean[None], solved.shares, gap, on_host=True)
        loss = rival.measured[0] - solved.measured[0]
        is_as_good = rival.gap[0] <= gap and loss <= NO_LOSS * abs(solved.measured[0])
        return (lean, rival) if is_as_good else (design, solved)

    def _guess(self, problem: Problem, ending: Ending, run: int) -> Floats | None:
        """There was no time to search, but there may be some to try its start."""
        clock = self.solver.clock
        has_time = not (clock.reason() or clock.is_interrupted())
        if ending.untried is None and self.bounds and self.method.needs_gradient and has_time:
            return self.bounds.design[run // self.settings.runs][problem.projects.lead]
        return ending.untried

    def _solution(
        self,
        problem: Problem,
        index: int,
        endings: Sequence[Ending],
        found: Sequence[tuple[Run, Assignment]],
    ) -> Solution:
        runs, bounds = tuple(run for run, _ in found), self.bounds
        best = int(np.argmin([run.objective for run in runs]))
        objective, equilibrium = runs[best].objective, found[best][1]
        is_alone = not problem.projects.affordable(problem.budget).any()
        is_proven = equilibrium.gap_reached and (is_alone or any(e.is_proven for e in endings))
        bound = max(bounds.value[index] if bounds else -np.inf, *(e.lower_bound for e in endings))
        bound = objective if is_proven else min(bound, objective)
        cut_short = {
            "baseline": "equilibrium" in self.baseline.unfinished,
            "bound": bounds and not bounds.is_finished,
            "search": any(run.stop_reason in ("time_limit", "interrupted") for run in runs),
        }
        return Solution(
            problem=problem,
            method=method_name(self.method),
            seed=int(self.settings.seed),
            settings=self.recorded,
            environment=self._environment(),
            runs=runs,
            best_run=best,
            equilibrium=equilibrium,
            baseline=self.baseline,
            lower_bound=float(bound) if bound > -np.inf else None,
            lower_bound_note="" if bound > -np.inf else why_no_bound(self.solver),
            seconds=0.0,
            unfinished=(*filter(cut_short.get, cut_short), *equilibrium.unfinished),
            proven_optimal=bool(is_proven),
        )

    def _examined(self, solution: Solution, appraise: bool) -> Solution:
        """Whether Z still falls, unless a descent has met its stop rule; and how it holds up."""
        solver, gap = self.solver, self.settings.gap
        if not (self.method.needs_gradient and solution.converged) and not solver.clock.reason():
            nearby = nearby_objective(solver, solution.problem, solution.design, gap)
            solution = replace(solution, nearby_objective=nearby)
        return appraised(solver, solution, gap) if appraise else solution

    def _environment(self) -> dict[str, Any]:
        devices = self.solver.device.hardware.devices if self.solver.device else ()
        return {
            "cndp_jax": version("cndp-jax"),
            "python": platform.python_version(),
            **{name: version(name) for name in ("jax", "jaxlib", "numpy", "scipy")},
            "device": devices[0].device_kind if devices else "cpu",
            "device_count": max(len(devices), 1) * host_count(),
            "precision": self.settings.precision,
        }
