"""What a programme may be: its budgets and the agency's rules, as linear inequalities.

Each is a row, in two figures of each project and stage: whether it is built then, and its size to
the power of the cost exponent. Spending is linear in those.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cndp_jax.model import agency_rules as kinds
from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.candidates import Candidates
from cndp_jax.model.projects import BUDGET_ROUNDING, SLACK, Projects
from cndp_jax.model.stages import Programme, Stage

LEAST_SMOOTH, LEAST_NEW = 1e-3, 1e-2  # of a usual size: less than this is not worth calling built


class Clause(NamedTuple):
    """A rule or a budget, as messages name it."""

    kind: str
    text: str
    projects: Ints
    where: str = ""


class Row(NamedTuple):
    on_built: Floats | float  # broadcasts to [projects, stages], as does the next
    on_power: Floats | float
    most: float


@dataclass(frozen=True, eq=False)
class Rulebook:
    projects: Projects
    usual: Floats  # [projects], a size that is a fair first guess
    committed: Floats  # [projects], the least size of those that must be built; else 0
    clauses: tuple[Clause, ...]
    clause_of_row: Ints
    on_built: Floats  # [projects, stages, rows], as is the next
    on_power: Floats
    most: Floats  # [rows]

    @classmethod
    def of(
        cls,
        rows: Candidates,
        projects: Projects,
        usual: Floats,
        rules: Sequence[Rule],
        stages: Sequence[Stage],
        budget: float | None,
        carry_over: bool,
        currency: str,
    ) -> "Rulebook":
        """There is at least one stage."""
        years, committed = np.array([stage.year for stage in stages]), 0 * projects.upper
        for rule in rules:
            if rule.kind == kinds.COMMITTED and rule.value is not None:
                own = projects.of_row[row := rule.rows[0]]
                least = max(rule.value / (projects.ratio[row] or 1), np.finfo(float).tiny)
                committed[own] = max(committed[own], least)
        listed = list(_budgets(projects, stages, budget, carry_over, currency))
        for rule in rules:
            own = projects.of_row[list(rule.rows)]
            if rule.kind in (kinds.COMMITTED, kinds.FORCED) and not committed[own[0]]:
                committed[own[0]] = projects.upper[own[0]]
            text = rule.describe([projects.names[at] for at in own], currency)
            inequalities = _rows(rule, rows, projects, years, committed)
            listed.append((Clause(rule.kind, text, np.unique(own), rule.where), inequalities))
        flat, shape = [row for _, own in listed for row in own], (len(committed), len(stages))
        on_built, on_power = np.zeros((2, *shape, len(flat)))
        for at, each in enumerate(flat):
            on_built[..., at], on_power[..., at] = each.on_built, each.on_power
        clause_of_row = np.repeat(np.arange(len(listed)), [len(own) for _, own in listed])
        clauses, most = tuple(own for own, _ in listed), np.array([row.most for row in flat])
        return cls(projects, usual, committed, clauses, clause_of_row, on_built, on_power, most)

    @property
    def stage_count(self) -> int:
        return self.on_built.shape[1]

    @property
    def rows_of_rules(self) -> Bools:
        """Those that are no budget."""
        return np.array([each.kind != kinds.BUDGET for each in self.clauses], bool)[
            self.clause_of_row
        ]

    @property
    def limit(self) -> Floats:
        """`most`, with room for rounding."""
        return self.most + abs(self.most) * np.where(self.most < 0, SLACK, BUDGET_ROUNDING)

    @property
    def smallest(self) -> Floats:
        """The least size at which a search builds each project."""
        projects = self.projects
        smooth = self.usual * np.where(projects.is_new, LEAST_NEW, LEAST_SMOOTH)
        return np.where(projects.step > 0, projects.step, smooth)

    def largest(self, rows: Bools | slice = slice(None)) -> Floats:
        """[projects, stages]: the most that each may be, by those rows that nothing can offset."""
        on_built, on_power = self.on_built[..., rows], self.on_power[..., rows]
        is_cap = ((on_built >= 0) & (on_power >= 0)).all(axis=(0, 1))
        left, rate = self.limit[rows][is_cap] - on_built[..., is_cap], on_power[..., is_cap]
        most = np.divide(left, rate, out=np.where(left < 0, 0, np.inf), where=rate > 0)
        with np.errstate(over="ignore"):
            sizes = most.min(axis=2, initial=np.inf).clip(0) ** (1 / self.projects.exponent)
        return self.projects.floored(np.minimum(sizes.T, self.projects.upper)).T

    def usage(self, project: Ints, size: Floats, stage: Ints) -> Floats:
        """[options, rows]: what building each project at that size and stage adds to the rows."""
        power = (size**self.projects.exponent)[:, None]
        built = self.on_built[project, stage] * (size > 0)[:, None]
        return built + self.on_power[project, stage] * power

    def totals(self, programme: Programme) -> Floats:
        """[..., rows]."""
        is_then = programme.opening[..., None] == np.arange(self.stage_count)
        power = is_then * (programme.sizes**self.projects.exponent)[..., None]
        return np.tensordot(1.0 * is_then, self.on_built, 2) + np.tensordot(power, self.on_power, 2)

    def allows(self, programme: Programme) -> Bools:
        """Of sizes that keep to their own bounds and steps."""
        return np.asarray((self.totals(programme) <= self.limit).all(axis=-1))

    def breaks(self, programme: Programme) -> Ints:
        """The positions of the clauses that one programme breaks."""
        return np.unique(self.clause_of_row[self.totals(programme) > self.limit])

    def broken(self, programme: Programme) -> list[Clause]:
        return [self.clauses[at] for at in self.breaks(programme)]

    def rivals(self) -> Bools:
        """[projects, projects]: those that are never built together."""
        found = np.zeros((len(self.usual),) * 2, bool)
        for clause in self.clauses:
            if clause.kind == kinds.ONE_OF:
                found[np.ix_(clause.projects, clause.projects)] = True
        return found & ~np.eye(len(found), dtype=bool)


def _budgets(
    projects: Projects,
    stages: Sequence[Stage],
    total: float | None,
    carry_over: bool,
    currency: str,
) -> Iterator[tuple[Clause, list[Row]]]:
    def money(amount: float) -> str:
        return f"{amount:,.10g} {currency}".rstrip()

    numbers, passed_on = np.arange(len(stages)), 0.0
    caps = [] if total is None else [(f"the budget is {money(total)}", numbers >= 0, total)]
    for at, stage in enumerate(stages):
        most = passed_on + (np.inf if stage.budget is None else stage.budget)
        text = f"the budget of {stage.year} is {money(most)}"
        if carry_over and at:
            text = f"the budgets up to {stage.year} are {money(most)} together"
        caps += [(text, numbers <= at if carry_over else numbers == at, most)] * (most < np.inf)
        passed_on = most if carry_over else 0.0
    for text, counts, most in caps:
        row = Row(projects.fixed_cost[:, None] * counts, projects.cost[:, None] * counts, most)
        yield Clause(kinds.BUDGET, text, np.zeros(0, np.int64)), [row]


def _rows(
    rule: Rule, rows: Candidates, projects: Projects, years: Ints, committed: Floats
) -> list[Row]:
    def marked(own: Sequence[int]) -> Floats:
        return 1.0 * np.isin(np.arange(len(committed)), projects.of_row[list(own)])[:, None]

    own, value = marked(rule.rows), rule.value or 0.0
    match rule.kind:
        case kinds.COMMITTED | kinds.FORCED:
            least = committed[projects.of_row[rule.rows[0]]] ** projects.exponent
            return [Row(-own, 0, -1), Row(0, -own, -least)]
        case kinds.EXCLUDED | kinds.ONE_OF:
            return [Row(own, 0, float(rule.kind == kinds.ONE_OF))]
        case kinds.REQUIRES:
            both = marked(rule.rows[:1]) - marked(rule.rows[1:])
            return [Row(both * (years <= year), 0, 0) for year in years]
        case kinds.EARLIEST | kinds.LATEST:
            return [
                Row(own * (years < value if rule.kind == kinds.EARLIEST else years > value), 0, 0)
            ]
    sign = 1.0 if rule.kind == kinds.MAX_SPENDING else -1.0
    counts = sign * np.isin(np.arange(len(rows.link)), rule.rows) * (projects.ratio > 0)
    by_row = rows.fixed_cost, rows.cost * projects.ratio**projects.exponent
    fixed, cost = (np.bincount(projects.of_row, counts * each)[:, None] for each in by_row)
    return [Row(1.0 * fixed, 1.0 * cost, sign * value)]
