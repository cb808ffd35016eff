"""A design's benefits and costs, year by year."""

from typing import Any

import numpy as np

from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import Findings


def year_columns(solution: Findings) -> dict[str, Any]:
    """Works are paid for in the year before they open, so the first row is that year."""
    problem, money = solution.problem, solution.problem.appraisal
    if not (money.value_of_time and money.periods_per_year):
        return {}
    calendar, delays = money.calendar(problem.forecast_years), np.array(problem.stage_years)
    delays -= delays[0]
    after = solution.equilibrium.stage_costs
    if after is None:
        after = np.array([time_and_money(problem, solution.equilibrium)] * len(delays))
    saved = time_and_money(problem, solution.baseline) - after
    weights = np.array([each.yearly_weights for each in problem.by_stage])
    time, distance = money.periods_per_year * np.einsum("tks,tsy->ky", saved, weights)
    benefit = np.append(
        0, money.value_of_time * HOURS[money.time_unit] * money.growth * time + distance
    )
    sizes, stage = solution.schedule
    spending = np.bincount(stage, problem.projects.spending(sizes), len(delays))
    paid = np.bincount(delays, spending, len(benefit))
    cost = paid + (money.maintenance or 0) * (paid.cumsum() - paid)
    cost[-1] -= spending @ [money.left_after(delay) for delay in delays]
    discount = np.append(1, money.discounts)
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


def time_and_money(problem: Problem, end: Assignment) -> Floats:
    """[2, scenarios]: the user cost that is in time, and that which is in money."""
    time = end.scenario_travel_time
    assert time is not None  # results had it before they had an appraisal
    if end.scenario_distance is None or end.scenario_new_trips_worth is None:
        return np.array([time, 0 * time])
    in_time = (
        time + end.scenario_distance @ problem.time_per_distance - end.scenario_new_trips_worth
    )
    return np.array([in_time, end.scenario_distance @ problem.money_per_distance])
