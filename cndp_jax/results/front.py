"""What `front` returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Floats
from cndp_jax.model.display import Displayed
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment, count_doubts
from cndp_jax.results.doubts import input_doubts
from cndp_jax.results.shared_doubts import Doubts, gap_doubt, split_doubts, work_doubts

MEASURES = {"distance": "Vehicle distance", "worst-rise": "Worst rise in a pair's cost"}
FIGURES = (
    *("objective", "measure", "travel_time", "spending"),
    *("objective_error", "measure_error", "relative_gap"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Front(Displayed):
    """Designs among which none is lower in both Z and a second measure, in rising order of Z.

    Attributes:
        problem: The one that was solved.
        design: [points, candidates].
        objective: Z, by point.
        measure: By point.
        objective_error: By point: how far the exact equilibrium's Z may be from `objective`.
        measure_error: The same for `measure`.
        relative_gap: By point: the true one, on the whole network.
        travel_time: By point.
        measure_name: "distance", "worst-rise", or the name of your own function.
        baseline: The equilibrium of doing nothing.
        baseline_measure: The measure there.
        lower_bound: A Z that no design can beat, or None. The measure has no bound.
        lower_bound_note: Why there is none; empty when there is one.
        gap_reached: Whether every point, and doing nothing, has the gap asked for.
        assignments: Of the search.
        stop_reason: As a solution's.
        settings: Every setting in force, as JSON values.
        seconds: Wall time.
        unfinished: What a time limit or a signal cut short.
        unwritten: Sentences about the result files that could not be written to `out`.
    """

    problem: Problem
    design: Floats
    objective: Floats
    measure: Floats
    objective_error: Floats
    measure_error: Floats
    relative_gap: Floats
    travel_time: Floats
    measure_name: str
    baseline: Assignment
    baseline_measure: float
    lower_bound: float | None
    lower_bound_note: str
    gap_reached: bool
    assignments: int
    stop_reason: str
    settings: Mapping[str, Any]
    seconds: float
    unfinished: tuple[str, ...] = ()
    unwritten: tuple[str, ...] = ()

    @property
    def spending(self) -> Floats:
        """By point: the cost of the works."""
        return self.problem.spending(self.design).sum(axis=1)

    @property
    def unreachable_trips(self) -> float:
        return self.problem.unreachable_trips

    def point_table(self) -> dict[str, Any]:
        """The columns of front.csv, with a row a point, for `pandas.DataFrame` or the like."""
        return {"point": np.arange(len(self.design)) + 1} | {k: getattr(self, k) for k in FIGURES}

    def _facts(self) -> dict[str, Any]:
        return {
            "problem": self.problem.name,
            "points": len(self.design),
            "best_objective": self.objective[0],
            "least_measure": self.measure[-1],
            "worst_gap": self.relative_gap.max(),
            "stop_reason": self.stop_reason,
        }

    def _warnings(self) -> Iterable[str]:
        return front_doubts(self).values()

    def _leading_rows(self) -> tuple[Mapping[str, Any], Iterable[int]]:
        return self.point_table(), range(len(self.design))


def front_doubts(front: Front) -> Doubts:
    found = input_doubts(front.problem) | count_doubts(front.baseline)
    if not front.gap_reached:
        worst = max(front.relative_gap.max(), front.baseline.relative_gap)
        found["gap not reached"] = gap_doubt(worst, front.settings["gap"])
    if front.stop_reason != "converged":
        found["search cut short"] = (
            "The search ended before its stop rule, so designs that are better in both may exist."
        )
    if front.measure_name == "distance" and len({each.pce for each in front.problem.classes}) > 1:
        found["distance not unique"] = (
            "The classes differ in pce, and the equilibrium does not say which takes the longer of "
            "two equally dear routes. So these distances are those of one equilibrium."
        )
    return found | work_doubts(front) | split_doubts(front.baseline)
