"""Candidates that are built together, and the rules that a design must keep."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.candidates import Candidates
from cndp_jax.spending import spending

SLACK = 1e-9  # relative, for figures that were typed or summed
BUDGET_ROUNDING = 1e-12  # the part by which a sum of costs may pass the budget


@dataclass(frozen=True, eq=False)
class Projects:
    """A project's size is the expansion of its lead row. A row in no project is one alone."""

    names: tuple[str, ...]
    of_row: Ints  # [candidates]
    ratio: Floats  # [candidates], each row's expansion a unit of size
    lead: Ints  # [projects], as are the rest
    upper: Floats  # on a whole step
    step: Floats  # 0 where any size will do
    cost: Floats  # of a size of 1
    fixed_cost: Floats
    is_new: Bools
    exponent: float

    @classmethod
    def of(
        cls, rows: Candidates, ids: Sequence[str], exponent: float, planned: Bools
    ) -> "Projects":
        """`ids` are those of the rows, and `planned` says which links do not exist yet."""
        numbers = dict[object, int]()
        given = rows.project or ("",) * len(rows.link)
        of_row = np.array(
            [numbers.setdefault(n or row, len(numbers)) for row, n in enumerate(given)], int
        )
        order = np.lexsort((-rows.upper, of_row))
        members = np.split(order, np.flatnonzero(np.diff(of_row[order])) + 1)[: len(numbers)]
        lead = np.array([own[0] for own in members], int)
        most = rows.upper[lead]
        ratio = np.divide(
            rows.upper, most[of_row], out=np.ones(len(of_row)), where=most[of_row] > 0
        )
        step = np.array([_common_step(rows.step[own], ratio[own]) for own in members], float)
        is_new = planned[rows.link] & ~rows.is_toll
        figures = rows.cost * ratio**exponent, rows.fixed_cost * (ratio > 0), is_new * ratio
        cost, fixed_cost, new = (
            np.bincount(of_row, each, len(lead)).astype(float) for each in figures
        )
        taken = set(given)
        names = tuple(given[row] or "link " * (ids[row] in taken) + ids[row] for row in lead)
        return cls(
            names,
            of_row,
            ratio,
            lead,
            _floored(most, step),
            step,
            cost,
            fixed_cost,
            new > 0,
            exponent,
        )

    @property
    def is_switched(self) -> Bools:
        """Those for which building a little is nothing like building none."""
        return (self.upper > 0) & ((self.step > 0) | (self.fixed_cost > 0) | self.is_new)

    @property
    def is_on_or_off(self) -> Bools:
        """Those that no descent opens: also all under a cost whose first unit is the dearest."""
        return self.is_switched | ((self.upper * self.cost > 0) & (self.exponent < 1))

    def designs(self, sizes: Floats) -> Floats:
        """From [..., projects] to [..., candidates]."""
        return sizes[..., self.of_row] * self.ratio

    def summed(self, by_row: Floats, order: int = 1) -> Floats:
        """Derivatives of that order, from [..., candidates] to [..., projects]."""
        if len(self.lead) == len(self.of_row):
            return by_row
        total = np.zeros((*by_row.shape[:-1], len(self.lead)))
        np.add.at(total.T, self.of_row, (by_row * self.ratio**order).T)
        return total

    def spending(self, sizes: Floats) -> Floats:
        return spending(sizes, self.cost, self.exponent, self.fixed_cost)

    def spending_of(self, project: Ints | int, sizes: Floats | float) -> Floats:
        return spending(sizes, self.cost[project], self.exponent, self.fixed_cost[project])

    def floored(self, sizes: Floats) -> Floats:
        """Down to whole steps."""
        return _floored(sizes, self.step)

    def affordable(self, budget: Floats | float | None) -> Floats:
        """The largest size of each, were it the only one built; or from a budget of its own."""
        if budget is None:
            return self.upper
        left = budget * (1 + BUDGET_ROUNDING) - self.fixed_cost
        most = np.divide(
            left.clip(0), self.cost, out=np.full(left.shape, np.inf), where=self.cost > 0
        )
        with np.errstate(over="ignore"):
            return _floored(
                np.minimum(most ** (1 / self.exponent), self.upper) * (left >= 0), self.step
            )


def _floored(sizes: Floats, step: Floats) -> Floats:
    whole = step * np.floor(sizes / np.where(step > 0, step, 1) * (1 + SLACK))
    return np.where(step > 0, np.minimum(whole, sizes), sizes)


def _common_step(steps: Floats, ratios: Floats) -> float:
    """The least size at which every row adds whole steps."""
    sizes = steps[steps * ratios > 0] / ratios[steps * ratios > 0]
    if not len(sizes):
        return 0.0
    parts = (Fraction(size / sizes.max()).limit_denominator(10**6) for size in sizes)
    return float(sizes.max() * math.lcm(*(part.numerator for part in parts)))
