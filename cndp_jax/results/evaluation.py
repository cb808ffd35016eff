"""What `evaluate` returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.model.display import Displayed
from cndp_jax.results.ranking import too_close
from cndp_jax.results.shared_doubts import KNOWN_TO, Doubts, gap_doubt, split_doubts, work_doubts

RUNS_NAMED = 5


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation(Displayed):
    """The objective of each of several designs.

    Attributes:
        objective: Z, by design.
        travel_time: By design.
        investment: By design: the spending times `cost_weight`.
        relative_gap: By design: the true one, on the whole network.
        flow: [designs, links].
        gap_reached: Whether every design has the gap asked for.
        seconds: Wall time.
        unfinished: What a time limit cut short.
        unreachable_trips: Those left out by `unreachable = "skip"`.
        over_budget: By design, if there is a budget.
        measure: By design, the value of your own `objective`, if there is one.
        spending: By design: the cost of the works.
        benefit: By design, with an appraisal: the present value of the user cost saved.
        baseline_gap: With an appraisal: the gap of doing nothing, on which the benefits rest.
        names: By design, if a file or a data frame's index gave them.
        leeway: That of an `Assignment`; the most of any design.
        objective_error: By design: how far the Z of the exact equilibrium may be from `objective`.
        benefit_error: The same for the benefit and the net present value, in money.
        engine: "compiled" if JAX solved most of the equilibria, else "host".
        present_cost: By design, with an appraisal: the spending, with maintenance and less what is
            left at the end.
        trips: By design, if demand is elastic.
        demand_gap: The same.
        revenue: By design, if there are tolls.
        broken_rules: By design, if there are stages or rules: those that it breaks, in words.
        capital_cost: By design, if the ratio is over that: the spending, discounted.
    """

    objective: Floats
    travel_time: Floats
    investment: Floats
    relative_gap: Floats
    flow: Floats
    gap_reached: bool
    seconds: float
    unfinished: tuple[str, ...] = ()  # keys of shared_doubts.UNFINISHED
    unreachable_trips: float = 0.0
    over_budget: Bools | None = None
    measure: Floats | None = None
    spending: Floats | None = None
    benefit: Floats | None = None
    baseline_gap: float | None = None
    names: tuple[str, ...] | None = None
    leeway: float = 0.0
    objective_error: Floats | None = None
    benefit_error: Floats | None = None
    engine: str = "host"
    present_cost: Floats | None = None
    trips: Floats | None = None
    demand_gap: Floats | None = None
    revenue: Floats | None = None
    broken_rules: tuple[tuple[str, ...], ...] | None = None
    capital_cost: Floats | None = None

    def design_table(self) -> dict[str, Any]:
        """Columns with a row a design, for `pandas.DataFrame` or the like."""
        keys = (
            *("objective", "measure", "travel_time", "investment", "relative_gap", "over_budget"),
            *("spending", "benefit", "net_present_value", "benefit_cost_ratio"),
            *("objective_error", "benefit_error", "too_close_to_call"),
            *("present_cost", "trips", "demand_gap", "revenue"),
        )
        columns: dict[str, Any] = {
            "rank": self.rank,
            "design": np.arange(len(self.rank)) + 1,
            "name": self.names,
        }
        columns |= {key: getattr(self, key) for key in keys}
        columns["broken_rules"] = self.broken_rules and [
            "; ".join(own) for own in self.broken_rules
        ]
        return {key: own for key, own in columns.items() if own is not None}

    @property
    def net_present_value(self) -> Floats | None:
        if self.benefit is None or self._cost is None:
            return None
        return self.benefit - self._cost

    @property
    def benefit_cost_ratio(self) -> Floats | None:
        """NaN where nothing is spent."""
        if self.benefit is None or self._cost is None:
            return None
        over = self._cost if self.capital_cost is None else self.capital_cost
        return (self.benefit - (self._cost - over)) / np.where(over > 0, over, np.nan)

    @property
    def _cost(self) -> Floats | None:
        return self.spending if self.present_cost is None else self.present_cost

    @property
    def is_allowed(self) -> Bools:
        """By design: whether it keeps to the budgets and the rules."""
        is_over = (
            np.zeros(len(self.objective), bool) if self.over_budget is None else self.over_budget
        )
        return ~(is_over | [bool(own) for own in self.broken_rules or [()]])

    def _facts(self) -> dict[str, Any]:
        return {
            "designs": len(self.objective),
            "best_objective": self.objective[self.rank.argmin()],
            "worst_gap": self.relative_gap.max(),
            "gap_reached": self.gap_reached,
        }

    def _warnings(self) -> Iterable[str]:
        return evaluation_doubts(self).values()

    def _leading_rows(self) -> tuple[Mapping[str, Any], Iterable[int]]:
        return self.design_table(), np.argsort(self.rank)

    @property
    def too_close_to_call(self) -> Bools | None:
        """By design: whether the errors leave its rank open."""
        if self.objective_error is None:
            return None
        return too_close(np.where(self.is_allowed, self.objective, np.nan), self.objective_error)

    @property
    def rank(self) -> Ints:
        """From 1, by Z; designs that break a budget or a rule, or have no figures come last."""
        is_last = ~self.is_allowed | np.isnan(self.objective)
        return np.argsort(np.lexsort((self.objective, is_last))) + 1


def design_name(evaluation: Evaluation, position: int) -> str:
    return f'"{evaluation.names[position]}"' if evaluation.names else f"number {position + 1}"


def evaluation_doubts(evaluation: Evaluation) -> Doubts:
    found = {}
    if evaluation.broken_rules and not evaluation.is_allowed.all():
        offending = np.flatnonzero(~evaluation.is_allowed).tolist()
        sentences = [
            f"Design {design_name(evaluation, at)} breaks the rules, which say that "
            f"{'; and that '.join(evaluation.broken_rules[at])}."
            for at in offending[:RUNS_NAMED]
        ]
        more = " There are more, which --json and --out list." * (len(offending) > RUNS_NAMED)
        found["rules broken"] = " ".join(sentences) + more
    elif evaluation.over_budget is not None and evaluation.over_budget.any():
        first, *others = np.flatnonzero(evaluation.over_budget).tolist()
        more = f", and {len(others):,} more" if others else ""
        found["over budget"] = (
            f"These cost more than the budget: {design_name(evaluation, first)}{more}."
        )
    if not evaluation.gap_reached:
        worst = max(evaluation.relative_gap.max(), evaluation.baseline_gap or 0)
        found["gap not reached"] = gap_doubt(worst)
    if (is_close := evaluation.too_close_to_call) is not None and is_close.any():
        found["too close to call"] = (
            f"Ranks {_runs(np.sort(evaluation.rank[is_close]))} are too close to call: their Z "
            "differ by less than their errors. Unless they tie, a tighter --gap will part them."
        )
    if evaluation.benefit is not None and evaluation.benefit_error is not None:
        best = int(evaluation.rank.argmin())
        if evaluation.benefit_error[best] > KNOWN_TO * abs(evaluation.benefit[best]):
            found["benefit uncertain"] = (
                f"The best design's benefit is not known to {KNOWN_TO:.0%}. Give a tighter --gap."
            )
    return found | work_doubts(evaluation) | split_doubts(evaluation)


def _runs(numbers: Ints) -> str:
    """As in "1 to 3, 7 and 8"; only the first few."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    texts = [f"{run[0]} {'and' if len(run) == 2 else 'to'} {run[-1]}" for run in runs[:RUNS_NAMED]]
    more = sum(map(len, runs[RUNS_NAMED:]))
    return ", ".join(texts) + (f", and {more:,} more," if more else "")
