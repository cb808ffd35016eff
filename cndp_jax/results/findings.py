"""What a solve found, and the figures that follow from that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from cndp_jax.model.appraisal import HOURS, Value
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.display import Displayed
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import Programme
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.programmes import Board
from cndp_jax.results.scores import FreshDraws, Score, caution


@dataclass(frozen=True, eq=False, repr=False)
class History(Displayed):
    """The population's best and mean Z after each generation, against assignments so far."""

    assignments: Ints
    best: Floats
    mean: Floats
    best_gap: Floats  # the true gap at which the best was checked
    mean_gap: Floats  # the widest at which a member of the mean was

    @classmethod
    def of_log(cls, rows: Sequence[Sequence[float]], earlier: int = 0) -> "History":
        """From a row of its fields for each generation, after `earlier` assignments."""
        counts, *figures = np.reshape(rows, (-1, 5)).T
        return cls(earlier + counts.astype(np.int64), *figures)

    def _facts(self) -> dict[str, Any]:
        return {"entries": len(self.best), "best": self.best.min(initial=np.inf)}


@dataclass(frozen=True, eq=False, repr=False)
class Run(Displayed):
    """One independent search, with its best design certified."""

    design: Floats  # [candidates]
    objective: float
    relative_gap: float
    assignments: int
    generations: int
    stop_reason: str  # a key of STOP_MESSAGES
    history: History
    objective_error: float | None = None
    stage: Ints | None = None  # by project, if there are several

    def programme(self, problem: Problem) -> Programme:
        sizes = self.design[problem.projects.lead]
        return Programme.at_once(sizes) if self.stage is None else Programme(sizes, self.stage)

    def _facts(self) -> dict[str, Any]:
        names = "objective", "relative_gap", "assignments", "generations", "stop_reason"
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class Omission:
    """The design without one of its projects, at equilibrium."""

    project: int  # its position in Problem.projects
    travel_time: float
    relative_gap: float
    error: float | None = None  # in the travel time and the user cost
    other_costs: float = 0.0

    @property
    def user_cost(self) -> float:
        return self.travel_time + self.other_costs


@dataclass(frozen=True)
class DemandTest:
    """Travel time with all trips scaled or another elasticity, without the works and with them."""

    scale: float
    before: float
    after: float
    relative_gap: float
    measure_before: float | None = None  # of a user's own objective, or the worst scenarios
    measure_after: float | None = None
    error: float | None = None  # in the travel time saved
    objective_error: float | None = None  # in the fall in Z
    other_costs_before: float = 0.0
    other_costs_after: float = 0.0
    elasticity: float | None = None  # of all trips, in place of the problem's

    @property
    def user_costs(self) -> tuple[float, float]:
        return self.before + self.other_costs_before, self.after + self.other_costs_after

    @property
    def cost_saved(self) -> float:
        return self.user_costs[0] - self.user_costs[1]

    @property
    def measured(self) -> tuple[float, float]:
        """The first term of Z, before and after."""
        if self.measure_before is None or self.measure_after is None:
            return self.user_costs
        return self.measure_before, self.measure_after


@dataclass(frozen=True, eq=False, repr=False)
class Findings(Displayed):
    """All of a `Solution` but its tables and warnings. That documents the fields."""

    problem: Problem
    method: str
    seed: int
    settings: Mapping[str, Any]
    environment: Mapping[str, Any]
    runs: tuple[Run, ...]
    best_run: int
    equilibrium: Assignment
    baseline: Assignment
    lower_bound: float | None
    lower_bound_note: str
    seconds: float
    unfinished: tuple[str, ...] = ()  # keys of shared_doubts.UNFINISHED
    nearby_objective: float | None = None
    proven_optimal: bool = False
    omissions: tuple[Omission, ...] = ()
    demand_tests: tuple[DemandTest, ...] = ()
    proof_tolerance: float | None = None
    engine: str | None = None
    elasticity_test: DemandTest | None = None
    unwritten: tuple[str, ...] = ()
    best_on_average: Score | None = None
    fresh: FreshDraws | None = None
    board: Board | None = None

    @property
    def schedule(self) -> Programme:
        """Each project's `sizes` and `stage`."""
        return self.runs[self.best_run].programme(self.problem)

    @property
    def fresh_draws(self) -> dict[str, Any] | None:
        """With [uncertainty]: the design's figures on as many draws that the search never saw."""
        return self.fresh.figures(self.problem) if self.fresh else None

    @property
    def caution(self) -> dict[str, Any] | None:
        """With a `worst_share`: this design against the one that is best on average."""
        if self.best_on_average is None:
            return None
        return caution(self.problem, Score.of(self.design, self.equilibrium), self.best_on_average)

    @property
    def measure(self) -> float | None:
        """The value of your own `objective`, if there is one."""
        return self.equilibrium.measure

    @property
    def time_saved(self) -> float:
        return self.baseline.travel_time - self.travel_time

    @property
    def cost_saved(self) -> float:
        """The fall in the user cost. Its error is that of the time saved."""
        return self.baseline.user_cost - self.equilibrium.user_cost

    @property
    def gains(self) -> dict[str, float] | None:
        """Who has the cost saved, if there are tolls or other costs; in units of time.

        The rest is what drivers do not weigh, or pay to others: tolls, and `cost_per_distance`.
        """
        before, after = self.baseline.existing_trips_cost, self.equilibrium.existing_trips_cost
        if before is None or after is None:
            return None
        existing, new = before - after, self.equilibrium.new_trips_gain
        return {
            "existing_trips": existing,
            "new_trips": new,
            "rest": self.cost_saved - existing - new,
        }

    @property
    def share_of_fixed_demand_benefit(self) -> float | None:
        """What is left of it once trips respond, at the problem's elasticity or else the test's."""
        if (test := self.elasticity_test) is None:
            return None
        both = self.cost_saved, test.cost_saved
        elastic, fixed = both if self.problem.is_elastic else both[::-1]
        return elastic / fixed if fixed > 0 else None

    @property
    def objective_error(self) -> float | None:
        """How far the exact equilibrium's Z may be from `objective`."""
        return self.equilibrium.objective_error

    @property
    def time_saved_error(self) -> float | None:
        return self._both(self.baseline.travel_time_error, self.equilibrium.travel_time_error)

    @property
    def gain_error(self) -> float | None:
        """The error in the fall of Z from doing nothing."""
        return self._both(self.baseline.measured_error, self.equilibrium.measured_error)

    def _both(self, before: float | None, after: float | None) -> float | None:
        if before is None or after is None:
            return None
        return before + after if self.design.any() or self.time_saved else 0.0

    @property
    def benefit_error(self) -> float | None:
        """That of the benefit and the net present value, in money."""
        worth, error = self.problem.appraisal.worth, self.time_saved_error
        return None if worth is None or error is None else worth * error

    @property
    def _value(self) -> Value:
        return self.value_of(self.cost_saved)

    def value_of(self, cost_saved: float | None, project: int | None = None) -> Value:
        """Of the works, or of one project's, if they saved so much user cost a period."""
        of_row = self.problem.projects.of_row
        spending = self.problem.spending(self.design) * (project is None or of_row == project)
        return self.problem.value(cost_saved, spending, self.schedule.stage[of_row])

    @property
    def benefit(self) -> float | None:
        """The present value of the user cost saved, if there is an appraisal."""
        return self._value.benefit

    @property
    def present_cost(self) -> float | None:
        """The spending, with maintenance and less what is left at the end; with an appraisal."""
        return self._value.present_cost

    @property
    def net_present_value(self) -> float | None:
        return self._value.net_present_value

    @property
    def benefit_cost_ratio(self) -> float | None:
        return self._value.benefit_cost_ratio

    @property
    def minutes_saved_per_trip(self) -> float | None:
        """The mean over the trips as Z counts them, if the unit of time is known.

        With elastic demand it is the fall in the cost of an existing trip, tolls included.
        """
        problem = self.problem
        weights = np.array([each.weight for each in problem.vehicle_classes])
        trips = problem.scenario_weights @ problem.trips_by_class @ weights
        hours, gains = HOURS.get(problem.appraisal.time_unit), self.gains
        saved = gains["existing_trips"] if gains and problem.is_elastic else self.time_saved
        return float(60 * hours * saved / trips) if hours and trips else None

    @property
    def share_of_best_saving(self) -> float | None:
        """This design saves at least this part of what the best one does, against doing nothing."""
        if self.lower_bound is None:
            return None
        before = self.baseline.measured
        possible = before - self.lower_bound
        saved = before - self.objective
        return 0.0 if saved < 0 else 1.0 if saved == possible else saved / possible

    @property
    def unreachable_trips(self) -> float:
        return self.problem.unreachable_trips

    @property
    def design(self) -> Floats:
        """The expansion or toll of each candidate."""
        return self.runs[self.best_run].design

    @property
    def expansion(self) -> Floats:
        """Expansion by link."""
        return self.problem.expansion(self.design)

    @property
    def toll(self) -> Floats:
        """The design's, by link."""
        return self.problem.toll(self.design)

    @property
    def revenue(self) -> float:
        return self.equilibrium.revenue

    @property
    def trips(self) -> float:
        return self.equilibrium.trips

    @property
    def trips_before(self) -> float:
        return self.equilibrium.trips_before

    @property
    def demand_gap(self) -> float:
        return self.equilibrium.demand_gap

    @property
    def flow(self) -> Floats:
        return self.equilibrium.flow

    @property
    def travel_time(self) -> float:
        return self.equilibrium.travel_time

    @property
    def spending(self) -> float:
        """The cost of the works before cost_weight."""
        return float(self.problem.spending(self.design).sum())

    @property
    def investment(self) -> float:
        stage = self.runs[self.best_run].stage
        return self.problem.cost_weight * priced_spending(self.problem, self.design, stage)

    @property
    def objective(self) -> float:
        return self.equilibrium.measured + self.investment

    @property
    def relative_gap(self) -> float:
        return self.equilibrium.relative_gap

    @property
    def gap_reached(self) -> bool:
        """Whether every reported objective has the gap that was asked for."""
        worst = max(run.relative_gap for run in self.runs)
        return self.baseline.gap_reached and worst <= self.settings["gap"]

    @property
    def assignments(self) -> int:
        return self.runs[self.best_run].assignments

    @property
    def history(self) -> History:
        return self.runs[self.best_run].history

    @property
    def stop_reason(self) -> str:
        return self.runs[self.best_run].stop_reason

    @property
    def converged(self) -> bool:
        """The method's own stop rule ended the search, and the gap was reached."""
        return self.stop_reason == "converged" and self.gap_reached

    @property
    def saving(self) -> float:
        """The fraction by which Z is below doing nothing."""
        before = self.baseline.measured
        return (before - self.objective) / abs(before) if before else 0.0

    @property
    def room_for_improvement(self) -> float | None:
        """No design has a Z lower than this one's by more than this fraction."""
        if self.lower_bound is None:
            return None
        below = self.objective - self.lower_bound
        return below / abs(self.objective) if self.objective else 0.0

    @property
    def message(self) -> str:
        """Why the search stopped, and what to do about it."""
        return STOP_MESSAGES[self.stop_reason]


def priced_spending(problem: Problem, design: Floats, stage: Ints | None) -> float:
    if stage is None:
        return float(problem.spending(design).sum())
    return float(problem.priced_spending(Programme(design[problem.projects.lead], stage)))


Found = TypeVar("Found", bound=Findings)

BY_THE_CLOCK = "time_limit", "interrupted"  # the reasons that leave a search unfinished
STOP_MESSAGES = {
    "converged": "The search met its stop rule.",
    "generation_limit": "The search reached its generation limit; a higher one may find more.",
    "assignment_limit": "The search used all the assignments that it was given.",
    "time_limit": "The search ran out of time; a longer limit may find more.",
    "interrupted": "The search was interrupted; this is the best design so far.",
}


def is_interrupted(found: Found) -> bool:
    """Whether a signal ended any of its runs."""
    return any(run.stop_reason == "interrupted" for run in found.runs)
