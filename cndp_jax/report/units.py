"""Figures with their units, where those are known."""

from typing import NamedTuple

from cndp_jax.model.appraisal import HOURS
from cndp_jax.model.problem import Problem
from cndp_jax.report.wording import known
from cndp_jax.results.solution import Solution

LARGE = (1e9, " billion"), (1e6, " million")
ANOTHER_COIN = 20  # times; values of time differ less than that, and cents and euros more


class Units(NamedTuple):
    """Each is empty if it is not known."""

    money: str
    time: str  # of a link
    travel_time: str
    capacity: str
    toll: str

    @classmethod
    def of(cls, problem: Problem) -> "Units":
        unit, has_classes = problem.appraisal.time_unit, len(problem.classes) > 1
        total = f"vehicle-{unit}s a period" if unit else ""
        return cls(
            problem.appraisal.currency,
            unit and f"{unit}s",
            total,
            "car units" * has_classes,
            _toll_unit(problem),
        )

    def sum(self, amount: float | None, error: float | None = None) -> str:
        amount = float("nan") if amount is None else amount
        size, word = next(
            (each for each in LARGE if self.money and abs(amount) >= each[0]), (1, "")
        )
        return with_unit(known(amount / size, error and error / size) + word, self.money)


def _toll_unit(problem: Problem) -> str:
    """The currency, unless the weight that drivers give to tolls shows that they are in another."""
    money = problem.appraisal
    if not (problem.has_tolls and money.value_of_time):
        return money.currency
    weight = problem.route_weights[:, 0].max()
    worth = weight * HOURS[money.time_unit] * money.value_of_time
    return money.currency if 1 / ANOTHER_COIN < worth < ANOTHER_COIN else ""


def objective_unit(solution: Solution) -> str:
    return Units.of(solution.problem).travel_time if solution.measure is None else ""


def with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit}" if unit else figure


def heading(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
