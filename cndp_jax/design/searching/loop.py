"""The loop of a search: the method's steps on one side, true-gap solves on the other."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.design.ending import Ending, near_rivals
from cndp_jax.design.searching import steps
from cndp_jax.design.searching.stepper import Stepper
from cndp_jax.design.spaces import slopes_by_project, space_of
from cndp_jax.design.stakes import GAP_A_DISTANCE, RANKING_GAP_A_DISTANCE, Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.results.solution import History
from cndp_jax.runtime.clock import Stopped
from cndp_jax.runtime.trees import map_named, pick, tree_map

LOG_COLUMNS = 6  # the run, then the fields of History


class SearchLoop:
    """Independent runs of one method, advanced together a phase at a time.

    A phase that is cut short leaves no trace, so the clock can end a search but not change it.
    """

    def __init__(
        self,
        solver: Solver,
        stepper: Stepper,
        seed: int,
        budgets: Sequence[float | None],
        stakes: Stakes,
        flows: PathFlows,
    ) -> None:
        """One run a budget. Call `begin` or `restore` next."""
        self.solver, self.stepper, self.method = solver, stepper, stepper.method
        self.stakes, self.flows = stakes, flows  # by slot
        problem = solver.problem
        space = space_of(problem, smooth=self.method.needs_gradient)
        space = space._replace(budget=None if budgets[0] is None else np.array(budgets))
        if self.method.needs_gradient and problem.cost_weight and np.isfinite(stakes.bound):
            # Far dearer designs only lead back, and their routes would slow every assignment.
            space = space._replace(sample_budget=stakes.most_worth_trying / problem.cost_weight)
        space, weight = tree_map(self._floats, (space, problem.cost_weight))
        sequences = np.random.SeedSequence(seed).spawn(len(budgets))
        seeds = np.stack([sequence.generate_state(2) for sequence in sequences])
        self.task = steps.Task(space, weight, seeds, self._floats([stakes.nothing, stakes.least]))
        self.progress: Any = None  # a `steps.Progress` of NumPy arrays
        self.checked_at: Floats = np.zeros(len(flows))  # the true gap of each slot's flows
        self.log = [np.zeros((0, LOG_COLUMNS))]
        # Each run's best member so far, since a user's method may let it go.
        self.record_value = np.full(len(budgets), np.inf)
        self.record_sizes = np.zeros((len(budgets), len(problem.projects.lead)))

    def _floats(self, values: ArrayLike) -> np.ndarray:
        return np.asarray(values, self.stepper.dtype)

    def begin(self, starts: Floats) -> None:
        """From `starts` [runs, designs, projects]. May raise Stopped."""
        self.progress = self.stepper.begin(self.task, self._floats(starts))

    @property
    def is_finished(self) -> bool:
        return not self.method.is_running(self.progress.state).any()

    @property
    def has_designs(self) -> bool:
        return self.progress is not None and self.progress.tick > 0

    @property
    def gap(self) -> float:
        """The loosest that a design that may be the best is solved to."""
        return max(self.stakes.gap, self.stakes.tightest_gap)

    def settle_for(self, gap: float) -> None:
        """The kernel can do no better."""
        self.stakes = self.stakes._replace(tightest_gap=max(gap, self.stakes.tightest_gap))

    def advance(self) -> None:
        """One phase, or raise Stopped."""
        self.stepper.prepare(self.blank_arguments)
        before = self.stakes
        trials, blank = self.progress.trials, self.blank_arguments()[2]
        solved, flows, gaps = self._solve(
            trials.active, blank._replace(flows=trials.warm), self.flows, self.checked_at
        )
        if self.solver.clock.reason():
            self.stakes = before
            raise Stopped
        generation = self.progress.state.generation
        self.progress = self.stepper.advance(self.task, self.progress, solved)
        self._keep(flows, gaps)
        state = self.progress.state
        with np.errstate(invalid="ignore"):
            standing = steps.standing(state, self.checked_at[state.members.warm.slot])
        self._record(generation, pick(standing, None))

    def blank_arguments(self) -> tuple[steps.Task, steps.Progress, steps.Solved]:
        trials = self.progress.trials
        zeros = np.zeros((2, *trials.design.shape), trials.design.dtype)
        slots = np.zeros(trials.active.shape, np.int32)
        slopes = (zeros[0], zeros[1]) if self.method.needs_gradient else None
        return (
            self.task,
            self.progress,
            steps.Solved(zeros[0, ..., 0].copy(), steps.Flows(slots), slopes),
        )

    def _solve(
        self,
        which: Bools,
        outcome: steps.Solved,
        flows: PathFlows,
        gaps: Floats,
        on_host: bool = False,
    ) -> tuple[steps.Solved, PathFlows, Floats]:
        """Solve some trials on from the slots that `outcome` names, and give them new slots."""
        solver, problem, at = self.solver, self.solver.problem, np.nonzero(which)
        sizes = self.progress.trials.design[at].astype(np.float64)
        designs, outcome = problem.projects.designs(sizes), tree_map(np.copy, outcome)
        if not len(designs):
            return outcome, flows, gaps
        best = self.progress.state.members.value.min(axis=1)[at[0]].astype(float)
        stakes = self.stakes.facing(best.max())
        best = stakes.to_improve_on(best)
        investment = problem.cost_weight * self.task.space.spending(sizes)
        rivals = zip(investment.tolist(), best.tolist(), strict=True)
        # On a device, another call would cost more than a loose gap saves.
        loosens = solver.may_loosen and not solver.device
        part = GAP_A_DISTANCE if self.method.needs_gradient else RANKING_GAP_A_DISTANCE
        tolerances = [partial(stakes.allowed_gap, *each, part=part) for each in rivals if loosens]
        gap = stakes.tightest_gap if loosens else stakes.whole_gap(best).min()
        start, gradient = flows[outcome.flows.slot[at]], self.method.needs_gradient
        outcome.flows.slot[at] = len(flows) + np.arange(len(designs))
        solved, flows = solver.solve(
            designs,
            start,
            gap,
            keep=flows,
            gradient=gradient,
            tolerances=tolerances,
            on_host=on_host,
        )
        own = [each(time) for each, time in zip(tolerances, solved.user_cost, strict=False)]
        is_trusted = stakes.is_trusted(solved.gap)
        outcome.measured[at] = np.where(is_trusted, solved.measured, np.nan)
        is_stuck = solved.gap > np.fmax(own or 0, gap)
        if is_stuck.sum() > self.progress.trials.active.sum() / 2 and is_trusted.any():
            self.settle_for(2 * float(np.median(solved.gap[is_trusted])))
        if outcome.slopes is not None:
            outcome.slopes[0][at], outcome.slopes[1][at] = slopes_by_project(problem, solved)
        return outcome, flows, np.append(gaps, solved.gap)

    def _keep(self, flows: PathFlows, gaps: Floats) -> None:
        """Keep the slots that the method still names, and number them afresh."""
        is_named = np.zeros(len(flows), bool)
        steps.map_flows(lambda each: is_named.put(each.slot, True), self.progress, steps.Flows)
        slot = is_named.cumsum(dtype=np.int32) - 1
        self.progress = steps.map_flows(
            lambda each: steps.Flows(slot[each.slot]), self.progress, steps.Flows
        )
        self.flows, self.checked_at = flows[is_named], gaps[is_named]

    def _record(self, generation: Ints, standings: steps.Standing) -> None:
        """Of the runs after each of some phases [phases, runs], before which was `generation`."""
        ends = np.diff(standings.generation, axis=0, prepend=generation[None]) > 0
        _, *figures, _ = pick(standings, ends)
        self.log.append(np.column_stack([np.nonzero(ends)[1], *figures]))
        value = np.where(ends, standings.best, np.inf)
        best = value.argmin(axis=0), np.arange(len(generation))
        is_record = value[best] < self.record_value
        self.record_value[is_record] = value[best][is_record]
        self.record_sizes[is_record] = standings.design[best][is_record]
        latest = standings.generation.max(axis=1), standings.evaluations.sum(axis=1)
        for generation_, count, least in zip(*latest, standings.best.min(axis=1), strict=True):
            self.solver.clock.report(
                generation=max(int(generation_), 0), assignments=int(count), best=float(least)
            )

    def _best(self) -> tuple[Floats, PathFlows]:
        """Each run's best sizes, and flows to solve them from."""
        members = self.progress.state.members
        best = np.arange(len(members.value)), members.value.argmin(axis=1)
        was_lost = self.record_value < members.value[best]
        sizes = np.where(was_lost[:, None], self.record_sizes, members.design[best])
        return sizes, self.flows[members.warm.slot[best]]

    def has_true_values(self) -> bool:
        """Whether the first run's best member still has its value, after `restore`."""
        members, problem = self.progress.state.members, self.solver.problem
        best = members.value[0].argmin()
        sizes, value = members.design[0, best].astype(np.float64), members.value[0, best]
        start, gap = self.flows[members.warm.slot[0, [best]]], max(self.gap, 1e-8)
        solved, _ = self.solver.solve_alone(problem.projects.designs(sizes), start, gap)
        if not (np.isfinite(value) and solved.gap[0] <= gap):
            return True
        investment = problem.cost_weight * self.task.space.spending(sizes)
        slack = (1e-4 + 100 * gap) * (abs(value) + investment)
        return bool(abs(solved.measured[0] + investment - value) <= slack)

    def endings(self, reason: str | None) -> list[Ending]:
        """`reason` is why the runs that were still going have stopped."""
        if not self.has_designs:
            start = self.flows[:1]
            return [Ending(None, start, each, 0, 0, str(reason)) for each in self._histories()]
        state, (best, flows), endings = self.progress.state, self._best(), []
        for run, (sizes, history) in enumerate(zip(best, self._histories(), strict=True)):
            generation = int(state.generation[run])
            ended = "generation_limit" if generation >= self.method.generations else str(reason)
            ended = "converged" if state.converged[run] else ended
            counts = int(state.evaluations[run]), max(generation, 0)
            own, rivals = flows[[run]], self._rivals(run)
            endings.append(Ending(sizes, own, history, *counts, ended, rivals=rivals))
        return endings

    def _rivals(self, run: int) -> tuple[Floats, ...]:
        design, value, warm = pick(self.progress.state.members, run)
        with np.errstate(invalid="ignore"):
            distance = (value - value.min()) / self.stakes.at(value.min())
        is_loose = self.checked_at[warm.slot] > self.stakes.whole_gap(value.min())
        return near_rivals(design.astype(float), distance, is_loose)

    def _histories(self) -> list[History]:
        log = np.concatenate(self.log)
        runs = (log[log[:, 0] == run].T for run in range(len(self.task.seeds)))
        return [History(columns[1].astype(np.int64), *columns[2:]) for columns in runs]

    def snapshot(self) -> dict[str, np.ndarray]:
        """With the `flows`, all that `restore` needs to go on bit for bit."""
        named: dict[str, np.ndarray] = {}
        map_named(named.setdefault, self.progress, "progress")
        return {
            **named,
            "checked_at": self.checked_at,
            "tightest_gap": np.array(self.stakes.tightest_gap),
            "log": np.concatenate(self.log),
            "record.value": self.record_value,
            "record.sizes": self.record_sizes,
        }

    def restore(self, saved: dict[str, np.ndarray], starts: Floats) -> None:
        def read(name: str, like: np.ndarray) -> np.ndarray:
            return saved[name].astype(like.dtype).reshape(like.shape)

        blank = self.stepper.outline(self.task, self._floats(starts))
        self.progress = map_named(read, blank, "progress")
        self.checked_at = saved["checked_at"]
        self.settle_for(float(saved["tightest_gap"]))
        self.log = [saved["log"]]
        if "record.value" in saved:  # version 1 had none
            self.record_value = read("record.value", self.record_value)
            self.record_sizes = read("record.sizes", self.record_sizes)
