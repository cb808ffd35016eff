"""From where the runs ended to certified solutions."""

import platform
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any

import numpy as np

from cndp_jax.design.appraising.appraise import appraised
from cndp_jax.design.appraising.bad_days import SearchOnAverage, on_bad_days
from cndp_jax.design.appraising.claims import with_claims
from cndp_jax.design.appraising.verdict import Verdict
from cndp_jax.design.bounding.bound import Bounds, why_no_bound
from cndp_jax.design.ending import Ending, leading_runs
from cndp_jax.design.forecast import certificate_seconds
from cndp_jax.design.programmes.verdict import StagedVerdict
from cndp_jax.design.searching.methods import method_name
from cndp_jax.design.searching.nearby import nearby_objective
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import BY_THE_CLOCK, Run, priced_spending
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import MOMENT
from cndp_jax.runtime.hosts import host_count
from cndp_jax.search.method import Method

WIND_UP_SECONDS = 1.5  # to certify in, after a signal


@dataclass
class Finish:
    """The runs of a problem stand together."""

    solver: Solver
    method: Method
    settings: SearchSettings
    recorded: dict[str, Any]
    baseline: Assignment
    bounds: Bounds | None
    stakes: Stakes
    search_on_average: SearchOnAverage
    answered: Callable[[Solution, Ending], Solution]

    def solutions(self, problems: Sequence[Problem], endings: Sequence[Ending]) -> list[Solution]:
        solver, clock, count = self.solver, self.solver.clock, self.settings.runs
        engine, is_interrupted = (
            solver.tally.engine,
            any(e.stop_reason == "interrupted" for e in endings),
        )
        with clock.stage("certify", clock.left, WIND_UP_SECONDS if is_interrupted else MOMENT):
            offers = self._offers(problems[0], endings)
            verdict = (
                StagedVerdict(solver, endings, self.baseline)
                if problems[0].stage_count > 1
                else Verdict(solver, problems, offers, self.baseline, self.method.needs_gradient)
            )
            with clock.keeping(len(endings) * certificate_seconds(problems[0])):
                is_settled = verdict.reach(problems[0])
            self.baseline, equilibria = verdict.equilibria()
        chosen, flows, solutions = verdict.chosen(), verdict.contest.flows, []
        runs = [
            _run(problems[0], *each)
            for each in zip(verdict.contest.designs[chosen], equilibria, endings, strict=True)
        ]
        for index, problem in enumerate(problems):
            own = slice(index * count, (index + 1) * count)
            solution = self._solution(problem, index, endings[own], runs[own], equilibria[own])
            unfinished = solution.unfinished + ("ranking",) * (not is_settled)
            solution = replace(solution, engine=engine, unfinished=unfinished)
            best = flows[chosen[own][[solution.best_run]]]
            with clock.stage("certify", 0 if clock.is_interrupted() else clock.left):
                if len(problems) == 1:
                    solution = self.answered(solution, endings[solution.best_run])
                solution = self._examined(solution, best, appraise=len(problems) == 1)
            solutions.append(with_claims(solution, endings[own]))
        return [replace(solution, seconds=clock.seconds) for solution in solutions]

    def _offers(self, problem: Problem, endings: Sequence[Ending]) -> list[Ending]:
        """Only a problem's leading run brings rivals. One that had no time may try its start."""
        clock, count, offers = self.solver.clock, self.settings.runs, []
        has_time = not (clock.reason() or clock.is_interrupted())
        leads = leading_runs(endings, count)
        for run, ending in enumerate(endings):
            if not (has_time and run in leads):
                ending = ending._replace(rivals=())
            if ending.untried is None and self.bounds and self.method.needs_gradient and has_time:
                ending = ending._replace(
                    untried=self.bounds.design[run // count][problem.projects.lead]
                )
            offers.append(ending)
        return offers

    def _solution(
        self,
        problem: Problem,
        index: int,
        endings: Sequence[Ending],
        runs: Sequence[Run],
        equilibria: Sequence[Assignment],
    ) -> Solution:
        best, bounds = int(np.argmin([run.objective for run in runs])), self.bounds
        bound = max(bounds.value[index] if bounds else -np.inf, *(e.lower_bound for e in endings))
        bound -= self.baseline.calibration_error  # it was found for those demand curves
        cut_short = {
            "baseline": "equilibrium" in self.baseline.unfinished,
            "bound": bounds and not bounds.is_finished,
            "search": any(run.stop_reason in BY_THE_CLOCK for run in runs),
        }
        return Solution(
            problem=problem,
            method=method_name(self.method),
            seed=int(self.settings.seed),
            settings=self.recorded,
            environment=self._environment(),
            runs=tuple(runs),
            best_run=best,
            equilibrium=equilibria[best],
            baseline=self.baseline,
            lower_bound=float(bound) if bound > -np.inf else None,
            lower_bound_note="" if bound > -np.inf else self._why_no_bound(endings[0]),
            seconds=0.0,
            unfinished=(*filter(cut_short.get, cut_short), *equilibria[best].unfinished),
        )

    def _why_no_bound(self, ending: Ending) -> str:
        with_splits = self.settings.optimality_gap is not None
        cause = why_no_bound(self.solver, ending.flows.graph, with_splits)
        return cause or "there was no time to find one"

    def _examined(self, solution: Solution, flows: PathFlows, appraise: bool) -> Solution:
        """Whether Z still falls, unless a descent has met its stop rule; and how it holds up."""
        solver = self.solver
        is_settled = self.method.needs_gradient and solution.converged
        if not (is_settled or solution.problem.has_rules or solver.clock.reason()):
            stakes = self.stakes._replace(nothing=self.baseline.measured)
            solution = replace(
                solution, nearby_objective=nearby_objective(solver, flows, solution, stakes)
            )
        if not appraise or solution.problem.stage_count > 1:
            return solution
        return appraised(
            solver, flows, on_bad_days(solver, flows, solution, self.search_on_average)
        )

    def _environment(self) -> dict[str, Any]:
        devices = self.solver.tally.devices
        return {
            "cndp_jax": version("cndp-jax"),
            "python": platform.python_version(),
            **{name: version(name) for name in ("jax", "jaxlib", "numpy", "scipy")},
            "device": devices[0] if devices else "cpu",
            "device_count": max(len(devices), 1) * host_count(),
            "precision": self.settings.precision,
        }


def _run(problem: Problem, design: Floats, equilibrium: Assignment, ending: Ending) -> Run:
    stage = ending.stage if problem.stage_count > 1 else None
    objective = equilibrium.measured + problem.cost_weight * priced_spending(problem, design, stage)
    figures = ending.assignments, ending.generations, ending.stop_reason, ending.history
    return Run(
        design, objective, equilibrium.relative_gap, *figures, equilibrium.objective_error, stage
    )
