"""Which design wins, of doing nothing, each run's best and their near rivals."""

from collections.abc import Sequence

import numpy as np

from cndp_jax.design.appraising.contest import Contest
from cndp_jax.design.constraints import Constraints
from cndp_jax.design.ending import TIE, Ending
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment

NOTHING = 0  # its place among the designs
ROUNDING = 1e-10  # of Z: a design that gains less, such as a toll that moves nobody, is no gain
NO_FLOW = 1e-9  # of the largest flow


class Verdict:
    """The runs of a problem stand together."""

    def __init__(
        self,
        solver: Solver,
        problems: Sequence[Problem],
        endings: Sequence[Ending],
        baseline: Assignment,
        descends: bool,
    ) -> None:
        """A method that `descends` never ends worse than doing nothing."""
        self._unsolved: dict[int, Assignment] = {}  # certified from their runs' flows
        self.baseline, self.runs = baseline, len(endings) // len(problems)
        designs: list[Floats] = [np.zeros(len(problems[0].candidates.link))]
        starts = [0]
        self.entries: list[list[int]] = []  # each run's designs
        for run, ending in enumerate(endings):
            problem = problems[run // self.runs]
            offers = [each for each in (ending.sizes, ending.untried) if each is not None][:1]
            own = [NOTHING] * (problem.allows_nothing and (descends or ending.sizes is None))
            offers = offers if own or offers else [problem.cheapest_programme.sizes]
            for sizes in [*offers, *ending.rivals]:
                design = Constraints(problem).buildable(sizes)
                own.append(len(designs) if design.any() else NOTHING)
                designs += [design] * int(design.any())
                starts += [run] * int(design.any())
            self.entries.append(own)
        flows = PathFlows.joined([each.flows for each in endings])
        self.contest = Contest(solver, np.array(designs), flows[starts])
        self.contest.enter(NOTHING, baseline)
        self._is_proven = np.array([each.is_proven for each in endings])

    def reach(self, problem: Problem) -> bool:
        """Whether there was time to settle the ranking. `problem` has the weights of Z."""
        contest, gap = self.contest, self.contest.solver.settings.gap
        contest.solve(np.arange(1 if self.baseline.gap_reached else 0, len(contest.designs)), gap)
        # A design that there was no time to solve is still certified, from its run's flows.
        for at in np.flatnonzero(np.isinf(contest.gap)).tolist():
            if any(at in own[:2] for own in self.entries):
                self._unsolved[at] = contest.certified(at)
                contest.enter(at, self._unsolved[at])
        if not problem.cost_weight:  # spending is not in Z, so the search had no cause to save
            self._drop_idle_works(problem)
        return contest.sharpen(self._allowed_errors)

    def chosen(self) -> Ints:
        """Each run's best design."""
        value = np.nan_to_num(self.contest.objective, nan=np.inf)
        value[NOTHING] -= ROUNDING * abs(value[NOTHING] if np.isfinite(value[NOTHING]) else 0)
        return np.array([own[int(value[own].argmin())] for own in self.entries])

    def equilibria(self) -> tuple[Assignment, list[Assignment]]:
        """Certified: of doing nothing, and of each run's design."""
        contest, baseline, chosen = self.contest, self.baseline, self.chosen().tolist()
        if contest.gap[NOTHING] < baseline.relative_gap:
            baseline = contest.certified(NOTHING)
        known = {
            at: own for at, own in self._unsolved.items() if own.relative_gap == contest.gap[at]
        }
        known[NOTHING] = baseline
        return baseline, [known.get(at) or contest.certified(at) for at in chosen]

    def _allowed_errors(self) -> Floats:
        contest, value = self.contest, self.contest.objective
        by_problem = self.chosen().reshape(-1, self.runs)
        winners = by_problem[np.arange(len(by_problem)), value[by_problem].argmin(axis=1)]
        allowed = contest.allowed_between(NOTHING, winners)
        for index, winner in enumerate(winners):
            own = slice(index * self.runs, (index + 1) * self.runs)
            rivals = np.unique(np.concatenate([*self.entries[own], winners]))
            rivals = rivals[(contest.designs[rivals] != contest.designs[winner]).any(axis=1)]
            tie = TIE * abs(value[NOTHING] - value[winner])
            half = np.fmax(abs(value[rivals] - value[winner]), tie) / 2
            np.fmin.at(allowed[1], rivals, half)
            allowed[1, winner] = np.fmin.reduce(half, initial=allowed[1, winner])
            if self._is_proven[own].any():  # its Z becomes the lower bound
                allowed[1, winner] = 0
        return allowed

    def _drop_idle_works(self, problem: Problem) -> None:
        """Take out the projects that no traffic uses, unless Z then rises."""
        contest, solver, of_row = self.contest, self.contest.solver, problem.projects.of_row
        for at in range(1, len(contest.designs)):
            flow = contest.flows.link_flow(at).max(axis=0)
            is_used = flow[problem.candidates.link] > NO_FLOW * flow.max()
            lean = contest.designs[at] * np.isin(of_row, of_row[is_used])
            is_allowed = not problem.rules or Constraints(problem).allows(
                lean[problem.projects.lead]
            )
            if (lean == contest.designs[at]).all() or not is_allowed or solver.clock.reason():
                continue
            trial = Contest(solver, lean[None], contest.flows[[at]])
            trial.solve(np.arange(1), solver.settings.gap)
            noise = trial.errors[1, 0] + contest.errors[1, at]
            if trial.totals[1, 0] <= contest.totals[1, at] + noise:
                contest.designs[at], contest.gap[at] = lean, np.inf
                contest.solve(np.array([at]), solver.settings.gap)
