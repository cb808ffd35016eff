"""A design's benefits and costs, year by year."""

from typing import Any

import numpy as np

from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import Findings


def year_columns(solution: Findings) -> dict[str, Any]:
    """The first row is the year before the opening, in which the works are paid for."""
    problem, money, spending = solution.problem, solution.problem.appraisal, solution.spending
    if not (money.value_of_time and money.periods_per_year):
        return {}
    saved = _costs(problem, solution.baseline) - _costs(problem, solution.equilibrium)
    time, distance = money.periods_per_year * (saved[:, :, None] * problem.yearly_weights).sum(
        axis=1
    )
    benefit = np.append(
        0, money.value_of_time * HOURS[money.time_unit] * money.growth * time + distance
    )
    cost = spending * np.append(1, np.full(len(time), money.maintenance or 0))
    cost[-1] -= spending * (money.residual_value or 0)
    calendar, discount = money.calendar(problem.forecast_years), np.append(1, money.discounts)
    return {
        "year": np.append(calendar[0] - 1, calendar),
        "benefit": benefit,
        "cost": cost,
        "discount_factor": discount,
        "discounted_benefit": discount * benefit,
        "discounted_cost": discount * cost,
        "cumulative_net": np.cumsum(discount * (benefit - cost)),
    }


def payback_year(solution: Findings) -> int | None:
    """From which the discounted benefits cover the costs for good, if they ever do."""
    if not (table := year_columns(solution)) or not table["cumulative_net"][-1] > 0:
        return None
    last_short = np.flatnonzero(table["cumulative_net"] <= 0)[-1]
    return int(table["year"][last_short + 1])


def _costs(problem: Problem, end: Assignment) -> Floats:
    """[2, scenarios]: the user cost that is in time, and that which is in money."""
    time = end.scenario_travel_time
    assert time is not None  # results had it before they had an appraisal
    if end.scenario_distance is None or end.scenario_new_trips_worth is None:
        return np.array([time, 0 * time])
    in_time = (
        time + end.scenario_distance @ problem.time_per_distance - end.scenario_new_trips_worth
    )
    return np.array([in_time, end.scenario_distance @ problem.money_per_distance])
