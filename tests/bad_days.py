"""`hard_cases.py`'s cases over several days, each of which `oracle.py` solves as a case alone."""

from dataclasses import dataclass, replace

import numpy as np
from generated import as_problem, generate
from hard_cases import hard_case
from oracle import Oracle, routes
from scipy.optimize import linprog

from cndp_jax.model.link_changes import LinkChanges


def value_at_risk(costs, weights, share):
    """As the linear programme that defines it."""
    bounds = np.column_stack([0 * weights, weights / share])
    return -linprog(-costs, A_eq=[0 * weights + 1], b_eq=[weights.sum()], bounds=bounds).fun


@dataclass
class Days:
    problem: object
    oracles: list
    weights: np.ndarray

    def costs(self, designs):
        """[designs, days]"""
        return np.transpose([each.objective(designs) for each in self.oracles])

    def objective(self, designs, share=None):
        share, case = share or self.problem.worst_share, self.oracles[0].case
        first = [value_at_risk(own, self.weights, share) for own in self.costs(designs)]
        return first + self.problem.cost_weight * case.spending(np.atleast_2d(designs))


def days(seed, count=4, in_steps=None):
    """With `in_steps` it is one of the plainer cases. The oracles leave the investment out."""
    case = hard_case(seed) if in_steps is None else generate(seed, in_steps)
    case = replace(case, trips=case.trips[:1], weights=np.ones(1), years=(), capacity_scales=[1.0])
    random, links = np.random.default_rng([seed, 2]), len(case.tail)
    problem, weights, is_new = as_problem(case), random.uniform(0.2, 1, count), case.capacity == 0

    def has_routes(shut):
        return all(
            routes(case, *pair, [*each["banned"], *shut, *np.flatnonzero(is_new)])
            for each in case.classes
            for pair in case.pairs
        )

    oracles, scenarios = [], []
    for day, weight in enumerate(weights):
        link = random.choice(np.flatnonzero(~is_new & (case.free_time > 0)), 3, replace=False)
        capacity, time = case.capacity.copy(), case.free_time.copy()
        capacity[link[:2]] *= random.uniform(0.4, 1.2, 2)
        time[link[1:]] *= random.uniform(0.7, 2, 2)
        options = np.append(random.permutation(case.link), random.permutation(links))
        shut = [int(each) for each in options[day % 3 :] if has_routes([each])][: day != 1]
        growth = random.uniform(0.8, 1.2)
        classes = [each | {"banned": [*each["banned"], *shut]} for each in case.classes]
        own = replace(case, capacity=capacity, free_time=time, classes=classes, cost_weight=0.0)
        oracles.append(Oracle(replace(own, trips=growth * case.trips)))
        (given,) = problem.scenarios
        changes = LinkChanges(link, [*capacity[link[:2]], np.nan], [np.nan, *time[link[1:]]])
        given = replace(given, name=f"day {day}", weight=weight, volume=growth * given.volume)
        scenarios.append(replace(given, link_changes=changes, closed=shut))
    share = float(random.choice([0.1, 0.3, 0.6, 1]))
    return Days(replace(problem, scenarios=tuple(scenarios), worst_share=share), oracles, weights)
