"""Certify programmes of several stages: each stage's network, for the years that it is open."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from cndp_jax.design.appraising.contest import Contest
from cndp_jax.design.ending import Ending
from cndp_jax.equilibrium.analysis.certificate import certificate
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import distinct_networks
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.years import time_and_money

SUMMED = (
    *("travel_time", "other_costs", "beckmann", "trips", "revenue"),
    *("existing_trips_cost", "new_trips_gain", "leeway"),
)


class StagedVerdict:
    """Like `Verdict`. The search has already compared each run's programme with its rivals."""

    def __init__(self, solver: Solver, endings: Sequence[Ending], baseline: Assignment) -> None:
        problem, self.baseline = solver.problem, baseline
        networks = np.array([each.programme.networks(problem.stage_count) for each in endings])
        distinct, self._networks = distinct_networks(networks)
        flows = PathFlows.joined([each.flows for each in endings])[[0] * len(distinct)]
        self.contest = Contest(solver, problem.projects.designs(distinct), flows)
        if baseline.gap_reached and self._networks.all():  # or its flows are needed too
            self.contest.enter(0, baseline)
        self._is_proven = any(each.is_proven for each in endings)

    def reach(self, problem: Problem) -> bool:
        """Whether there was time to solve them until their benefits are known."""
        contest = self.contest
        contest.solve(np.flatnonzero(np.isinf(contest.gap)), contest.solver.settings.gap)
        return contest.sharpen(partial(self._allowed_errors, np.arange(len(contest.designs))))

    def chosen(self) -> Ints:
        """Each run's last network."""
        return self._networks[:, -1]

    def equilibria(self) -> tuple[Assignment, list[Assignment]]:
        contest, baseline = self.contest, self.baseline
        if contest.gap[0] < baseline.relative_gap:
            baseline = contest.certified(0)
        return baseline, [self._over_the_years(own, baseline) for own in self._networks]

    def _allowed_errors(self, every: Ints) -> Floats:
        allowed = self.contest.allowed_between(0, every) * [[0.5], [np.inf]]
        return np.where(self._is_proven & (every > 0), 0, allowed)

    def _over_the_years(self, networks: Ints, baseline: Assignment) -> Assignment:
        """The last network's, with totals in which each stage has its own years."""
        contest, solver = self.contest, self.contest.solver
        problem, last = (
            solver.problem,
            contest.certified(networks[-1]) if networks[-1] else baseline,
        )
        if not networks.any():
            return last
        stages = [
            certificate(
                replace(solver, problem=during),
                *(contest.designs[at], contest.flows[[at]], solver.settings.gap),
                contest.errors[:, at],
                with_slopes=False,
            )
            for at, during in zip(networks.tolist(), problem.by_stage, strict=True)
        ]
        parts = problem.stage_parts.max(axis=1)
        stages = [
            replace(own, leeway=part * own.leeway) for own, part in zip(stages, parts, strict=True)
        ]
        totals: dict[str, Any] = {
            name: sum(getattr(own, name) for own in stages)
            for name in SUMMED
            if getattr(last, name) is not None
        }
        return replace(
            last,
            **totals,
            travel_time_error=float(parts @ [own.travel_time_error for own in stages]),
            relative_gap=max(own.relative_gap for own in stages),
            demand_gap=max(own.demand_gap for own in stages),
            gap_reached=all(own.gap_reached for own in stages),
            unfinished=tuple(
                dict.fromkeys(why for own in (last, *stages) for why in own.unfinished)
            ),
            stage_costs=np.array([time_and_money(problem, own) for own in stages]),
        )
