"""Generated cases with stages and rules, and an oracle that tries every schedule.

It follows the definitions year by year and rule by rule, on `oracle.py`'s equilibria.
"""

import itertools
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from generated import MONEY, WORTH, Case, as_problem, generate
from hard_cases import hard_case
from oracle import Oracle

from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.stages import Stage

YEARS, FORECASTS = (2030, 2034, 2041), (2028, 2045)
MOST_SCHEDULES = 20_000
LIFE = {"maintenance": 0.02, "residual_value": 0.3, "value_of_time_growth": 0.015}


@dataclass
class Agency:
    """A schedule has a size and a year, or None, for each project."""

    case: Case
    budgets: dict  # by year
    carry_over: bool
    rules: list

    def problem(self):
        problem, years = as_problem(self.case), list(self.budgets)
        money = replace(problem.appraisal, opening_year=years[0], **LIFE)
        dated = zip(problem.scenarios, FORECASTS, strict=False)
        problem = replace(
            problem,
            appraisal=money,
            cost_weight=money.cost_weight(None),
            scenarios=tuple(replace(each, year=year) for each, year in dated),
            rules=tuple(self.rules),
        )
        if len(years) == 1:
            return replace(problem, stages=(Stage(years[0]),), budget=self.budgets[years[0]])
        stages = tuple(Stage(*each) for each in self.budgets.items())
        return replace(problem, stages=stages, carry_over=self.carry_over)

    def design(self, schedule, year=9999):
        sizes = [size if opens and opens <= year else 0 for size, opens in schedule]
        return np.array(sizes, float)[self.case.project]

    def spending(self, schedule, rows=slice(None), year=None):
        own = [(size * (year in (None, opens)), opens) for size, opens in schedule]
        return self.case.spending(self.design(own) * np.isin(self.rows, self.rows[rows]))

    @property
    def rows(self):
        return np.arange(len(self.case.link))

    def keeps(self, schedule, rule):
        projects = list(dict.fromkeys(self.case.project[list(rule.rows)]))
        (size, year), (_, other) = schedule[projects[0]], schedule[projects[-1]]
        if rule.kind.endswith("spending"):
            sign = 1 if rule.kind == "max_spending" else -1
            return (
                sign * (self.spending(schedule, list(rule.rows)) - rule.value) <= 1e-8 * rule.value
            )
        least = self.case.upper[rule.rows[0]] if rule.value is None else rule.value
        return {
            "committed": year and size >= least * (1 - 1e-9),
            "excluded": not year,
            "requires": not year or (other and other <= year),
            "one_of": sum(bool(schedule[each][1]) for each in projects) <= 1,
            "earliest": not year or year >= least,
            "latest": not year or year <= least,
        }[rule.kind]

    def allows(self, schedule):
        left = 0
        for year, budget in self.budgets.items():
            left = left * self.carry_over + budget - self.spending(schedule, year=year)
            if left < -1e-9 * budget:
                return False
        return all(self.keeps(schedule, rule) for rule in self.rules)

    def options(self):
        case = self.case
        for row in np.unique(case.project, return_index=True)[1]:
            count = round(case.upper[row] / case.step[row]) if case.step[row] else 2
            sizes = case.upper[row] * np.arange(1, count + 1) / count
            yield [(0.0, None), *itertools.product(sizes, self.budgets)]

    @cached_property
    def schedules(self):
        """All that are allowed. A smooth project is tried at half its size and in full."""
        return list(filter(self.allows, itertools.product(*self.options())))

    def _savings(self, designs):
        """[2, forecasts, designs]: in time and in money, a period."""
        case, found = self.case, []
        free = [each | {"cost_per_distance": 0.0} for each in case.classes]
        for at, weight in enumerate(case.weights):
            own = replace(case, trips=case.trips[[at]], weights=np.ones(1), cost_weight=0.0)
            own = replace(own, capacity_scales=case.capacity_scales[[at]])
            table = np.vstack([0 * designs[0], designs])
            both = time = Oracle(own).objective(table)
            if any(each.get("cost_per_distance") for each in case.classes):
                time = Oracle(replace(own, classes=free)).objective(table)
            costs = weight * np.array([time, (both - time) * MONEY["value_of_time"] / 60])
            found.append(costs[:, :1] - costs[:, 1:])
        return np.stack(found, axis=1)

    def values(self, schedules):
        """Their net present values."""
        first, count = min(self.budgets), MONEY["years"]
        open_in = [[self.design(each, year) for year in self.budgets] for each in schedules]
        designs, place = np.unique(np.concatenate(open_in), axis=0, return_inverse=True)
        saved, place = self._savings(designs), place.reshape(len(schedules), -1)
        discount, total = 1.04 ** -np.arange(count + 1), 0
        for k, year in enumerate(range(first, first + count), 1):
            later = np.interp(year, FORECASTS, [0, 1])
            time, money = (1 - later) * saved[:, 0] + later * saved[:, -1]
            yearly = MONEY["periods_per_year"] * (time * 15 / 60 * 1.015 ** (k - 1) + money)
            total += discount[k] * yearly[place[:, sum(y <= year for y in self.budgets) - 1]]
        for year in self.budgets:
            m = year - first
            price = discount[m] + 0.02 * discount[m + 1 :].sum()
            price -= discount[-1] * (1 - 0.7 * (count - m) / count)
            total -= price * np.array([self.spending(each, year=year) for each in schedules])
        return total


def schedule_of(table):
    """Of a solution's `programme_table`."""
    rows = sorted(zip(table["project"], table["size"], table["year"], strict=True))
    return [(size or 0.0, year) for _, size, year in rows]


def agency(seed, in_steps=True, stages=None):
    """Every third one has the harder features: tolls, elastic trips and costs by distance."""
    random = np.random.default_rng([seed, 3])
    case = generate(seed, in_steps) if seed % 3 else hard_case(seed)
    scale = 1 if case.is_appraised else WORTH * (case.cost_weight or 0.3)
    case = replace(case, cost=scale * case.cost, fixed_cost=scale * case.fixed_cost, budget=None)
    case = replace(case, is_appraised=True, years=(), growth=0.0, trips=case.trips[:2])
    case = replace(
        case, weights=case.weights[:2], capacity_scales=np.array(case.capacity_scales[:2])
    )
    years, whole = YEARS[: stages or random.integers(1, 4)], case.spending(case.upper) or 1.0
    if in_steps:
        case = replace(case, step=np.where(case.step > 0, case.step, case.upper / 2))
    budgets = {year: float(whole * random.uniform(0.3, 1) / len(years)) for year in years}
    own = Agency(case, budgets, bool(random.random() < 0.5), _rules(random, case, years))
    if np.prod([len(each) for each in own.options()]) > MOST_SCHEDULES:
        own.case = replace(case, step=case.upper * (case.step > 0))
    return own


def _rules(random, case, years):
    leads, found = np.unique(case.project, return_index=True)[1], []
    kinds = "committed excluded requires requires one_of earliest latest min_spending max_spending"
    for kind in random.choice(kinds.split(), random.integers(len(years) == 1, 4)).tolist():
        rows = tuple(random.permutation(leads).tolist()[: 1 + (kind in ("requires", "one_of"))])
        value = None
        if kind.endswith("spending"):
            rows = tuple(random.permutation(len(case.link)).tolist()[:3])
            whole = case.spending(case.upper * np.isin(range(len(case.link)), rows))
            value = float(whole * random.uniform(0.05, 0.6))
        elif kind in ("earliest", "latest"):
            value = float(random.choice(years) + random.integers(-1, 2))
        elif kind == "committed" and random.random() < 0.6:
            value = float(0.3 * case.upper[rows[0]])
        found.append(Rule(kind, rows, value))
    return found
