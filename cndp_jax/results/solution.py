"""What `solve` returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.errors import require_kind
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results import doubts
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import Findings
from cndp_jax.results.link_measures import (
    design_columns,
    link_columns,
    split_flow_columns,
)
from cndp_jax.results.programme_tables import alternative_rows, as_columns, forcing, programme_rows
from cndp_jax.results.scores import score_columns
from cndp_jax.results.years import year_columns


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Findings):
    """The best design found, its equilibrium, and how it compares with doing nothing.

    Attributes:
        problem: The one that was solved.
        method: The search's name.
        seed: With the same settings, it repeats the run.
        settings: Every setting in force, as JSON values.
        environment: Library versions and device, as JSON values.
        runs: Each independent search, with its best design certified.
        best_run: The position of the one that the other figures describe.
        equilibrium: At the best design.
        baseline: With no expansion.
        lower_bound: A Z that no design can beat, or None.
        lower_bound_note: Why there is no bound; empty when there is one.
        seconds: Wall time.
        unfinished: What a time limit or a signal cut short.
        nearby_objective: A clearly lower Z that a few steps from here reach, or None.
        proven_optimal: Every other design was solved, or ruled out by a valid bound.
        omissions: With an appraisal, the design without each project that it builds.
        demand_tests: The design with more and less demand.
        proof_tolerance: With a proof, no design's exact Z is below `objective` by more than this.
        engine: "compiled" if JAX solved most of the equilibria, else "host".
        elasticity_test: The design with fixed demand, if the problem's is elastic; else at an
            elasticity of -0.3.
        unwritten: Sentences about the result files that could not be written to `out`.
        best_on_average: With a `worst_share`, the design for all scenarios alike; see `caution`.
        fresh: With [uncertainty], the costs on fresh draws; see `fresh_draws`.
        board: With stages or rules, the figures behind `programme_table`, `alternatives` and
            `forcing`.
    """

    @property
    def alternatives(self) -> list[dict[str, Any]] | None:
        """If they were asked for: the best programmes that clearly differ, this one first."""
        return alternative_rows(self)

    @property
    def forcing(self) -> dict[str, Any] | None:
        """With `force`: the value that it `cost`, and the best programme that is `unforced`."""
        return forcing(self)

    def programme_table(self) -> dict[str, Any]:
        """The columns of programme.csv, with a row a project: its year, size and reason."""
        return as_columns(programme_rows(self))

    def design_table(self) -> dict[str, Any]:
        """The columns of design.csv, with a row a candidate, for `pandas.DataFrame` or the like."""
        return design_columns(self)

    def link_table(self) -> dict[str, Any]:
        """The columns of links.csv, with a row a link, for `pandas.DataFrame` or the like."""
        return link_columns(self) | split_flow_columns(self)

    def scenario_table(self) -> dict[str, Any]:
        """The columns of scenarios.csv, with a row a scenario: its cost before and after."""
        before = _scenario_costs(self.problem, self.baseline, 0.0)
        after = _scenario_costs(self.problem, self.equilibrium, self.expansion)
        columns = score_columns(self.problem, before, after)
        if self.fresh:
            fresh = {"before": self.fresh.before.cost, "after": self.fresh.after.cost}
            columns |= {f"fresh_cost_{when}": cost for when, cost in fresh.items()}
        return columns

    def year_table(self) -> dict[str, Any]:
        """The columns of years.csv, with a row a year; empty without an appraisal."""
        return year_columns(self)

    def _facts(self) -> dict[str, Any]:
        names = (
            "objective",
            "objective_error",
            "saving",
            "spending",
            "relative_gap",
            "lower_bound",
            "proven_optimal",
        )
        figures = {name: getattr(self, name) for name in (*names, "stop_reason")}
        return {"problem": self.problem.name, "method": self.method} | figures

    def _warnings(self) -> Iterable[str]:
        return doubts.solution_doubts(self).values()

    def _leading_rows(self) -> tuple[Mapping[str, Any], Iterable[int]]:
        columns = self.design_table()
        return columns, [at for at in np.argsort(-columns["spending"]) if self.design[at]]


def _scenario_costs(problem: Problem, end: Assignment, expansion: Floats | float) -> Floats:
    """Results before version 4 stored only their parts, and then only of the user cost."""
    if (
        own := end.scenario_cost if end.scenario_measure is None else end.scenario_measure
    ) is not None:
        return own
    time, network = end.scenario_travel_time, problem.network
    if time is None:  # version 1, which had one class and no turns
        flow = end.scenario_flow
        return (flow * np.where(network.is_open, network.time(flow, expansion), 0)).sum(axis=1)
    if end.scenario_distance is None or end.scenario_new_trips_worth is None:
        return time
    by_distance = (problem.distance_costs * end.scenario_distance).sum(axis=1)
    return time + by_distance - end.scenario_new_trips_worth


def require_solutions(*solutions: object) -> None:
    for each in solutions:
        require_kind("a solution", each, Solution, "`solve` and `read_solution` return one")
