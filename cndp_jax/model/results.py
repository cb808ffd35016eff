"""What `assign`, `evaluate` and `solve` return."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Assignment:
    """The user equilibrium of one design.

    With several scenarios, `flow` and `time` are weighted means, `travel_time`, `beckmann` and
    `marginal_value` are weighted sums, and `relative_gap` is the worst.
    Flows are in car units, without the preload. Travel time counts vehicles, by class weight.
    """

    flow: Floats  # [links]
    time: Floats  # [links], infinite on closed links
    scenario_flow: Floats  # [scenarios, links]
    marginal_value: Floats  # [links], travel time saved by a unit of capacity, after re-routing
    harmful_links: Ints  # positions of the links where more capacity makes travel time worse
    travel_time: float
    beckmann: float
    relative_gap: float
    gap_reached: bool
    seconds: float
    unfinished: tuple[str, ...] = ()  # what a time limit or a signal cut short: keys of UNFINISHED
    unreachable_trips: float = 0.0  # left out by `unreachable = "skip"`
    scenario_travel_time: Floats | None = None  # [scenarios]
    class_flow: Floats | None = None  # [classes, links], in vehicles; one split of several possible


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The objective of each of several designs."""

    objective: Floats  # [designs]
    travel_time: Floats
    investment: Floats
    relative_gap: Floats
    flow: Floats  # [designs, links]
    gap_reached: bool
    seconds: float
    unfinished: tuple[str, ...] = ()  # what a time limit or a signal cut short: keys of UNFINISHED
    unreachable_trips: float = 0.0  # left out by `unreachable = "skip"`


@dataclass(frozen=True, eq=False)
class History:
    """The population's best and mean Z after each generation, against assignments so far."""

    assignments: Ints
    best: Floats
    mean: Floats
    best_gap: Floats  # the true gap at which the best was checked
    mean_gap: Floats  # the widest at which a member of the mean was


@dataclass(frozen=True, eq=False)
class Run:
    """One independent search, with its best design certified."""

    design: Floats  # [candidates]
    objective: float
    relative_gap: float
    assignments: int
    generations: int
    stop_reason: str  # "converged", "generation_limit", "time_limit" or "interrupted"
    history: History


@dataclass(frozen=True, eq=False)
class Solution:
    """The best design found, its equilibrium, and how it compares with doing nothing."""

    problem: Problem
    method: str
    seed: int
    settings: Mapping[str, Any]  # every setting in force, as JSON values
    environment: Mapping[str, Any]  # library versions and device, as JSON values
    runs: tuple[Run, ...]
    best_run: int
    equilibrium: Assignment  # at the best design
    baseline: Assignment  # with no expansion
    lower_bound: float | None
    lower_bound_note: str  # why there is no bound; empty when there is one
    seconds: float
    unfinished: tuple[str, ...] = ()  # what a time limit or a signal cut short: keys of UNFINISHED
    nearby_objective: float | None = None  # a clearly lower Z that a few steps from here reach

    @property
    def doubts(self) -> tuple[str, ...]:
        """What the search itself gives reason to doubt."""
        if self.nearby_objective is None:
            return ()
        advice = (
            ""
            if self.method == "memetic"
            else " The default method, memetic, descends from such designs."
        )
        return (
            f"Z still falls from this design: a nearby one has Z = {self.nearby_objective:,.7g}, "
            f"against {self.objective:,.7g}.{advice}",
        )

    @property
    def unreachable_trips(self) -> float:
        return self.problem.unreachable_trips

    @property
    def design(self) -> Floats:
        """Expansion by candidate."""
        return self.runs[self.best_run].design

    @property
    def expansion(self) -> Floats:
        """Expansion by link."""
        return self.problem.expansion(self.design)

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
        return self.problem.cost_weight * self.spending

    @property
    def objective(self) -> float:
        return self.travel_time + self.investment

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
        return 1 - self.objective / self.baseline.travel_time if self.baseline.travel_time else 0.0

    @property
    def room_for_improvement(self) -> float | None:
        """No design has a Z lower than this one's by more than this fraction."""
        if self.lower_bound is None:
            return None
        return max(0.0, 1 - self.lower_bound / self.objective) if self.objective else 0.0

    @property
    def message(self) -> str:
        """Why the search stopped, and what to do about it."""
        return STOP_MESSAGES[self.stop_reason]


CLASS_FLOW_NOTE = (
    "The total flow on a link is unique at equilibrium, but a class's own is not: "
    "this is one of several possible splits."
)
STOP_MESSAGES = {
    "converged": "The search met its stop rule.",
    "generation_limit": "The search reached its generation limit; a higher one may find more.",
    "time_limit": "The search ran out of time; a longer limit may find more.",
    "interrupted": "The search was interrupted; this is the best design so far.",
}
UNFINISHED = {
    "equilibrium": "the equilibrium, which has the gap shown",
    "marginal_values": "the marginal values, which are left out",
    "designs": "some designs, which have a wider gap or no figures",
    "baseline": "the equilibrium of doing nothing, which has the gap shown",
    "bound": "the lower bound, which holds but is looser than it could be",
    "search": "the search",
}
