"""Candidates that are built together, and the rules that a design must keep."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Bools, Floats, Ints, describe_faults
from cndp_jax.model.idle import with_warnings
from cndp_jax.spending import spending

if TYPE_CHECKING:
    from cndp_jax.model.problem import Problem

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
    def of(cls, problem: "Problem") -> "Projects":
        rows, numbers = problem.candidates, dict[object, int]()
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
        exponent, is_new = problem.cost_exponent, problem.network.planned[rows.link] & ~rows.is_toll
        figures = rows.cost * ratio**exponent, rows.fixed_cost * (ratio > 0), is_new * ratio
        cost, fixed_cost, new = (
            np.bincount(of_row, each, len(lead)).astype(float) for each in figures
        )
        ids, taken = problem.candidate_ids, set(given)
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


def with_checked_steps(problem: "Problem", where: str) -> "Problem":
    """With warnings for the projects whose steps fit badly. Raises if one can never be built."""
    rows, projects = problem.candidates, problem.projects
    ratio = projects.ratio + (projects.ratio == 0)
    coarsest = np.zeros(len(projects.lead))
    np.maximum.at(coarsest, projects.of_row, rows.step * (projects.ratio > 0) / ratio)
    is_stuck = (projects.upper == 0) & (rows.upper[projects.lead] > 0)
    is_alone = np.bincount(projects.of_row, minlength=len(coarsest)) == 1

    def stuck(at: int) -> str:
        if is_alone[at]:
            return f"{where}: the step of {projects.names[at]!r} is above its upper bound"
        return (
            f"{where}: no share of upper is a whole number of steps "
            f"on every link of the project {projects.names[at]!r}"
        )

    def coarse(at: int) -> str:
        return (
            f"{where}: the links of the project {projects.names[at]!r} have different numbers of "
            f"steps, so it can only be built in parts of "
            f"{projects.step[at] / rows.upper[projects.lead[at]]:.0%} of upper"
        )

    if faults := describe_faults(is_stuck, stuck):
        raise InputError(*faults)
    return with_warnings(
        problem, describe_faults(projects.step > coarsest * (1 + 1e3 * SLACK), coarse)
    )


def broken_rule(problem: "Problem", design: Floats) -> str:
    """The first rule of steps or projects that a design within its bounds breaks; else empty."""
    rows, projects, ids = problem.candidates, problem.projects, problem.candidate_ids
    steps = design / np.where(rows.step > 0, rows.step, np.inf)
    for row in np.flatnonzero(abs(steps - steps.round()) > 1e3 * SLACK):
        return (
            f"link {ids[row]}: {'toll' if rows.is_toll[row] else 'expansion'} "
            f"{design[row]:g} is not a whole "
            f"multiple of its step, {rows.step[row]:g}"
        )
    apart = abs(design - projects.designs(design[projects.lead])) > 1e3 * SLACK * rows.upper
    for row in np.flatnonzero(apart):
        lead = projects.lead[projects.of_row[row]]
        return (
            f"project {projects.names[projects.of_row[row]]}: its links "
            "must each get the same share of "
            f"their upper bound, but {ids[lead]} gets {design[lead] / rows.upper[lead]:.4g} and "
            f"{ids[row]} gets {design[row] / rows.upper[row]:.4g}"
        )
    return ""
