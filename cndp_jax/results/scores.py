"""A design's costs scenario by scenario, on the problem's own scenarios or on fresh draws."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment


@dataclass(frozen=True, eq=False)
class Score:
    """Fresh draws have the weights of the problem's own, so that problem serves for them too."""

    design: Floats
    cost: Floats  # by scenario: the first term of Z, before the scenario's weight
    travel_time: float
    user_cost: float
    error: float  # in Z
    travel_time_error: float
    relative_gap: float

    @classmethod
    def of(cls, design: Floats, end: Assignment) -> "Score":
        own = end.scenario_cost if end.measure is None else end.scenario_measure
        assert own is not None
        errors = end.objective_error or 0.0, end.travel_time_error or 0.0
        return cls(design, own, end.travel_time, end.user_cost, *errors, end.relative_gap)

    def objective(self, problem: Problem) -> float:
        return float(problem.risk.total(self.cost) + problem.investment(self.design))

    def mean_objective(self, problem: Problem) -> float:
        """Its Z at a `worst_share` of 1."""
        return float(problem.scenario_weights @ self.cost + problem.investment(self.design))


@dataclass(frozen=True, eq=False)
class FreshDraws:
    """Scenarios that the search never saw, and so could not fit its design to."""

    before: Score
    after: Score
    best_on_average: Score | None = None

    def figures(self, problem: Problem) -> dict[str, Any]:
        """The sampling errors are standard errors, or None with only one draw."""
        before, after = self.before, self.after
        nothing, objective = before.objective(problem), after.objective(problem)
        cost_saved, spending = before.user_cost - after.user_cost, problem.spending(after.design)
        value = problem.appraisal.value(cost_saved, float(spending.sum()))
        influence = _influence(problem, after.cost)
        return {
            "objective": objective,
            "objective_error": after.error,
            "sampling_error": _standard_error(problem, influence),
            "objective_before": nothing,
            "objective_before_error": before.error,
            "saving": (nothing - objective) / abs(nothing) if nothing else 0.0,
            "gain": nothing - objective,
            "gain_sampling_error": _standard_error(
                problem, _influence(problem, before.cost) - influence
            ),
            "time_saved": before.travel_time - after.travel_time,
            "cost_saved": cost_saved,
            "time_saved_error": before.travel_time_error + after.travel_time_error,
            "benefit": value.benefit,
            "net_present_value": value.net_present_value,
            "benefit_cost_ratio": value.benefit_cost_ratio,
            "relative_gap": max(before.relative_gap, after.relative_gap),
            "caution": self.best_on_average and caution(problem, after, self.best_on_average),
        }


def caution(problem: Problem, cautious: Score, best_on_average: Score) -> dict[str, Any]:
    """What a design for the worst scenarios costs on average, and what it gains in them."""
    means = [each.mean_objective(problem) for each in (cautious, best_on_average)]
    return {
        "cost_on_average": means[0] - means[1],
        "gain_in_the_worst": best_on_average.objective(problem) - cautious.objective(problem),
        "error": cautious.error + best_on_average.error,
        "mean_objective": means[0],
        "best_on_average": {
            "design": best_on_average.design,
            "mean_objective": means[1],
            "objective": best_on_average.objective(problem),
            "relative_gap": best_on_average.relative_gap,
        },
    }


def score_columns(problem: Problem, before: Floats, after: Floats) -> dict[str, Any]:
    """A row a scenario, from their costs without a design and with it."""
    columns = {
        "scenario": [each.name for each in problem.scenarios],
        "weight": problem.scenario_weights,
        "cost_before": before,
        "cost_after": after,
        "saving": before - after,
    }
    if not problem.is_cautious:
        return columns
    risk = problem.risk
    return columns | {
        "weight_in_z_before": risk.tail_weights(before),
        "weight_in_z_after": risk.tail_weights(after),
    }


def _influence(problem: Problem, cost: Floats) -> Floats:
    """Z is a constant and the weighted sum of these, to first order in the luck of the draws."""
    if not problem.is_cautious:
        return cost
    threshold = cost[problem.risk.tail_weights(cost) > 0].min()
    return np.maximum(cost - threshold, 0) / problem.worst_share


def _standard_error(problem: Problem, values: Floats) -> float | None:
    """Of their weighted sum. Each given scenario has its own draws."""
    assert problem.uncertainty
    if (draws := problem.uncertainty.draws) < 2:
        return None
    terms = (problem.scenario_weights * values).reshape(-1, draws)
    return float(np.sqrt(draws * terms.var(axis=1, ddof=1).sum()))
