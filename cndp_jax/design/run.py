"""One search from its start: baseline, bounds, runs and checkpoints."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.design.appraising.finish import Finish
from cndp_jax.design.bounding.bound import Bounds, design_for, find_bounds, why_no_bound
from cndp_jax.design.choices.choose import choose_for_each
from cndp_jax.design.choices.listing import Listing
from cndp_jax.design.choices.scan import scanned
from cndp_jax.design.closing import Closing
from cndp_jax.design.constraints import Constraints
from cndp_jax.design.ending import Ending, leading_runs
from cndp_jax.design.forecast import certificate_seconds
from cndp_jax.design.programmes.networks import Networks
from cndp_jax.design.programmes.plan import Planner
from cndp_jax.design.programmes.questions import with_answers
from cndp_jax.design.searching.methods import method_settings
from cndp_jax.design.searching.search import Search, traits_of
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes, relief
from cndp_jax.design.storing import saved
from cndp_jax.design.storing.checkpoints import Checkpoints
from cndp_jax.design.storing.folder import RunFolder
from cndp_jax.equilibrium.analysis.certificate import certificate
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import RoadGraph
from cndp_jax.equilibrium.placement import place_job, road_graph
from cndp_jax.equilibrium.solver import Solver, WarmStart
from cndp_jax.equilibrium.stored import saved_flows, saved_graph
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import Programme
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.doubts import why_no_branching
from cndp_jax.results.findings import BY_THE_CLOCK
from cndp_jax.results.scores import Score
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import MOMENT, Clock
from cndp_jax.search.memetic import Memetic
from cndp_jax.search.method import Method

# The baseline is solved until one of these holds. The first is a part of the relief.
BASELINE_ERROR, BASELINE_GAP = 1e-3, 1e-8
# The most that a stage may take of the time that is left:
BASELINE_PART = 0.5
BOUND_PART = 0.2
SMOOTH_PART = 0.4  # where choices follow
FRESH_PART, CAUTION_PART = 0.15, 0.3  # for fresh draws, and for the design that is best on average
FORCING_PART, QUESTIONS_PART = 0.35, 0.1  # for the programme that is not forced, and for reasons
APPRAISAL_PART, APPRAISAL_BASELINES = 0.1, 8  # whichever is less


class Groundwork(NamedTuple):
    solver: Solver
    checkpoints: Checkpoints
    baseline: Assignment
    flows: PathFlows  # to search from
    bounds: Bounds | None
    stakes: Stakes
    starts: Floats  # [runs, designs, projects]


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
    warm: WarmStart | None = None  # once it has run
    networks: Networks | None = None  # once it has looked at programmes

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
            **(
                {}
                if settings.optimality_gap is None
                else {"optimality_gap": settings.optimality_gap}
            ),
            **({"assignments": int(settings.assignments)} if settings.assignments else {}),
            **({"force": settings.forced} if settings.forced else {}),
            **({"alternatives": int(settings.alternatives)} if settings.alternatives else {}),
        }

    @property
    def lasting(self) -> dict[str, Any]:
        """Those that a resumed run must keep. The time limit is each sitting's own."""
        return {name: value for name, value in self.recorded.items() if name != "time_limit"}

    def begin(self) -> Groundwork:
        """All that comes before a search."""
        clock = self.clock
        clock.status = clock.status._replace(generations=self.method.generations)
        solver = Solver.of(self.problems[0], self.settings, clock)
        checkpoints = Checkpoints(self.folder, clock)
        traits = traits_of(self.method, len(self.problems) * self.settings.runs)
        with clock.stage("baseline", BASELINE_PART * clock.left, MOMENT):
            baseline, flows = self._baseline(
                solver, road_graph(solver, traits.assignments), checkpoints
            )
        with clock.stage("bound", BOUND_PART * clock.left):
            solver = place_job(solver, flows, traits, self.memory)
            bounds = self._bounds(solver, flows, baseline, checkpoints)
        stakes, starts = Stakes.of(solver, baseline), self._starts(solver, flows, baseline, bounds)
        stakes = stakes._replace(bound=float(bounds.value.min())) if bounds else stakes
        return Groundwork(solver, checkpoints, baseline, flows, bounds, stakes, starts)

    def run(self) -> list[Solution]:
        clock = self.clock
        solver, checkpoints, baseline, flows, bounds, stakes, starts = self.begin()
        problems = [problem for problem in self.problems for _ in range(self.settings.runs)]
        certifying = self._finishing_seconds(baseline)
        with clock.stage("search", 0 if baseline.unfinished else clock.left - certifying):
            search = Search(solver, self.method, self.settings, self.memory, checkpoints)
            endings, stakes = self._search(search, problems, starts, flows, stakes)
        with clock.stage("bound", 0 if baseline.unfinished else clock.left - certifying):
            endings = self._with_closer_bounds(solver, endings, bounds, stakes, checkpoints)
        recorded = self.recorded | {"search_gap": min(max(stakes.gap, stakes.tightest_gap), 1.0)}
        recorded |= {"objective": solver.measure.name} if solver.measure else {}
        self.warm = WarmStart(solver, endings[0].flows[:1])
        known = recorded, baseline, bounds, stakes, partial(self._best_on_average, solver, stakes)
        finish = Finish(
            solver, self.method, self.settings, *known, partial(self._answered, solver, stakes)
        )
        return finish.solutions(self.problems, endings)

    def _is_programme(self, problem: Problem) -> bool:
        return bool(problem.has_rules or self.settings.alternatives)

    def _answered(
        self, solver: Solver, stakes: Stakes, solution: Solution, ending: Ending
    ) -> Solution:
        """With what a board will ask, if it is a programme."""
        if not self._is_programme(solution.problem):
            return solution
        networks = self.networks or Networks(
            solver, ending.flows, stakes, Checkpoints(None, self.clock)
        )
        method = self.method if isinstance(self.method, Memetic) else Memetic()
        planner = Planner(networks, method, replace(self.settings, alternatives=None))

        def best(problem: Problem, start: Programme) -> Programme | None:
            own = planner.ending(problem, start.sizes[None][:0], self.settings.seeds(0), start)
            return None if own.stop_reason in BY_THE_CLOCK else own.programme

        return with_answers(networks, solution, ending.alternatives, best)

    def _finishing_seconds(self, baseline: Assignment) -> float:
        """What the search leaves of a time limit."""
        problem, left = self.problems[0], self.clock.left
        designs = len(self.problems) * self.settings.runs
        # Finishing a design that the search has solved takes less than the baseline did.
        solving = baseline.seconds * (1 + designs) / 2, designs * certificate_seconds(problem)
        seconds = min(max(solving), left / 2)
        seconds += min(APPRAISAL_BASELINES * baseline.seconds, APPRAISAL_PART * left)
        if left == np.inf or len(self.problems) > 1:
            return seconds
        part = FRESH_PART * bool(problem.uncertainty) + CAUTION_PART * problem.is_cautious
        part += FORCING_PART * bool(self.settings.forced) + QUESTIONS_PART * problem.has_rules
        return seconds + part * (left - seconds)

    def _best_on_average(
        self, solver: Solver, stakes: Stakes, solution: Solution, flows: PathFlows
    ) -> Floats | None:
        """By the default search, from the solution's design. None if time ran out."""
        problem, clock = replace(solution.problem, worst_share=1.0), self.clock
        method = Memetic().sized(len(problem.projects.upper), 0)
        settings = replace(
            self.settings, runs=1, optimality_gap=None, assignments=None, alternatives=None
        )
        job = Job([problem], method, solution.design[None], settings, self.memory, clock)
        nothing = Score.of(0 * solution.design, solution.baseline).mean_objective(problem)
        search = Search(
            solver.for_variant(problem), method, settings, self.memory, Checkpoints(None, clock)
        )
        starts = np.array([[solution.design, 0 * solution.design]])[..., problem.projects.lead]
        with clock.unreported():
            stakes = stakes._replace(nothing=nothing, bound=-np.inf)
            (ending,), _ = job._search(search, [problem], starts, flows, stakes)
        if ending.sizes is None or ending.stop_reason in BY_THE_CLOCK:
            return None
        return Constraints(problem).buildable(ending.sizes)

    def _baseline(
        self, solver: Solver, graph: RoadGraph, checkpoints: Checkpoints
    ) -> tuple[Assignment, PathFlows]:
        """Doing nothing, and the flows to search from; either may come from the checkpoint."""
        clock, problem, began = self.clock, self.problems[0], self.clock.seconds
        with checkpoints.reading() as arrays:
            restored = saved_flows(arrays, saved_graph(arrays, graph)) if arrays else None
            baseline = saved.saved_baseline(arrays, problem)
        flows = restored or solver.first_flows(np.zeros(self.start.shape[1]), graph)
        if baseline is None:
            if restored and not checkpoints.has_search:
                flows = solver.calibrated(restored, self.settings.gap)
            baseline, own = _doing_nothing(solver, flows)
            baseline = replace(baseline, seconds=clock.seconds - began)
            # The paths of a search that is under way must stay as they were.
            flows = restored if restored and checkpoints.has_search else own
        if solver.measure and not np.isfinite(baseline.measured):
            raise InputError(
                f"the objective is {baseline.measured} with no expansion. A link's flow may be 0, "
                "and so may its time, as on a closed link: guard a division with jnp.where"
            )
        if not baseline.unfinished:
            checkpoints.finished |= saved.baseline_arrays(baseline)
        # Cut short by a signal, it starts again, so that the run goes on to the same bits.
        is_new = "baseline.flow" not in arrays and not checkpoints.has_search
        if is_new and not (baseline.unfinished and clock.is_interrupted()):
            checkpoints.save(flows)
        return baseline, flows

    def _bounds(
        self, solver: Solver, flows: PathFlows, baseline: Assignment, checkpoints: Checkpoints
    ) -> Bounds | None:
        if why_no_bound(solver, flows.graph):
            return None
        with checkpoints.reading() as arrays:
            bounds = saved.saved_bounds(arrays)
        bounds = bounds or find_bounds(solver, flows[:1], self.problems, baseline)
        if bounds.is_finished:
            checkpoints.finished |= saved.bounds_arrays(bounds)
            if "bound.value" not in arrays and not checkpoints.has_search:
                checkpoints.save(flows)
        return bounds

    def _starts(
        self, solver: Solver, flows: PathFlows, baseline: Assignment, bounds: Bounds | None
    ) -> Floats:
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
                if problem.cost_exponent >= 1 and not problem.candidates.repeat.any():
                    own.append(design_for(solver, problem, flows.graph, baseline))
                own = own[: self.method.batch]
            starts.append(np.reshape(own, (len(own), self.start.shape[1]))[:, lead])
        return np.repeat(starts, self.settings.runs, axis=0)

    def _search(
        self,
        search: Search,
        problems: Sequence[Problem],
        starts: Floats,
        flows: PathFlows,
        stakes: Stakes,
    ) -> tuple[list[Ending], Stakes]:
        """The memetic method moves smoothly, so where there are choices it only finds starts."""
        method, smooth = self.method, list[Ending]()
        if isinstance(method, Memetic) and self._is_programme(problems[0]):
            self.networks = Networks(search.solver, flows, stakes, search.checkpoints)
            closing = self._closing(search.solver, stakes, search.checkpoints, len(problems))
            planner = Planner(self.networks, method, self.settings)
            return planner.endings(problems, starts, closing), stakes
        if not (isinstance(method, Memetic) and problems[0].projects.is_on_or_off.any()):
            endings, stakes = search.run(problems, starts, flows, stakes)
            if isinstance(method, Memetic) and problems[0].has_tolls:
                for run, problem in enumerate(problems):
                    seed = self.settings.seeds(run)
                    endings[run] = scanned(
                        search.solver, problem, method, endings[run], stakes, seed
                    )
            return endings, stakes
        if not all(map(Listing.of, self.problems)):
            if most := self.settings.assignments:
                most = max(int(SMOOTH_PART * most), method.batch)
                search = replace(search, settings=replace(self.settings, assignments=most))
            with self.clock.part(SMOOTH_PART):
                smooth, stakes = search.run(problems, starts, flows, stakes)
        closing = self._closing(search.solver, stakes, search.checkpoints, len(problems))
        endings = choose_for_each(
            search.solver, problems, method, self.settings, starts, flows, stakes, smooth, closing
        )
        return endings, stakes

    def _closing(
        self, solver: Solver, stakes: Stakes, checkpoints: Checkpoints, count: int
    ) -> Closing:
        """For a `count` of bounds. A checkpoint has room for the work on only one."""
        saved_to = checkpoints if count == 1 and self.folder else None
        return Closing(solver, stakes, self.settings.optimality_gap, self.memory, saved_to)

    def _with_closer_bounds(
        self,
        solver: Solver,
        endings: list[Ending],
        bounds: Bounds | None,
        stakes: Stakes,
        checkpoints: Checkpoints,
    ) -> list[Ending]:
        """Each problem's leading run gets the bound, and any better design that it turns up."""
        wanted, runs, count = self.settings.optimality_gap, self.settings.runs, len(self.problems)
        cause = why_no_bound(solver, endings[0].flows.graph, with_splits=wanted is not None)
        # With a number of assignments, a better design from here would be had for nothing.
        if cause or why_no_branching(solver.problem) or self.settings.assignments:
            return endings
        closing = self._closing(solver, stakes, checkpoints, count)
        for index, lead in enumerate(leading_runs(endings, runs).tolist()):
            with self.clock.part(1 / (count - index)):
                bound = bounds.value[index] if bounds else 0.0
                endings[lead] = closing.of(self.problems[index], endings[lead], bound)
        return endings


def _doing_nothing(solver: Solver, start: PathFlows) -> tuple[Assignment, PathFlows]:
    """Solved closely enough for a search to measure its savings against."""
    nothing, gap = np.zeros(len(solver.problem.candidates.link)), solver.settings.gap
    solved, flows = solver.solve_alone(nothing, start, gap, error=True)
    allowed, error = BASELINE_ERROR * relief(solver, solved.flow[0]), solved.errors[0, 0]
    closer = max(0.3 * solved.gap[0] * allowed / (error or 1), BASELINE_GAP, solver.tightest_gap)
    if error > allowed and closer < solved.gap[0] and not solver.clock.reason():
        solved, flows = solver.solve_alone(nothing, flows, closer, error=True)
    return certificate(solver, nothing, flows, gap, solved.errors[:, 0]), flows
