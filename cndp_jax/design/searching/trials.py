"""Z of a search's trials: the objective that `solve` hands to a method's `step`.

Given a model, it solves them on the spot, and says which ones lack paths. Without one it leaves
them all open. Either way, `finish_open` has a solver take the open ones to a true gap.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from cndp_jax.design.searching.methods import selects_by_pairs
from cndp_jax.design.stakes import GAP_A_DISTANCE, RANKING_GAP_A_DISTANCE, Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import LOOSEST_BEST, Rivals
from cndp_jax.equilibrium.model import Model
from cndp_jax.equilibrium.solve import Equilibria, Plan, Start, solve
from cndp_jax.equilibrium.solver import RESTRICTED_PART, Solver, slopes_by_project
from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.trees import pick, tree_map, vmap
from cndp_jax.search.method import Method
from cndp_jax.search.space import Space
from cndp_jax.search.state import (
    IDLE,
    KNOWN,
    LEFT,
    OPEN,
    Members,
    Outcome,
    State,
    Trials,
    TwoOutcomes,
)
from cndp_jax.search.tradeoff import TradeOff

ERROR_A_TOLERANCE = 0.3  # of the spread of Z at which the method stops

Tree = TypeVar("Tree")


class Warm(NamedTuple):
    """A member's flows. Steps pass them on, and never look inside."""

    flows: Array  # its shares if the steps solve the trials, or else its slot in a `PathFlows`
    gap: Array


def map_warm(change: Callable[[Any], object], tree: Tree, kind: type = Warm) -> Tree:
    """With every node of that `kind` changed."""
    return tree_map(lambda node: change(node) if isinstance(node, kind) else node, tree, leaf=kind)


class Share(NamedTuple):
    """Several cores may take the same step, each for some of its trials."""

    core: Array
    cores: Array
    fewest: Array  # trials that are worth sharing; each core solves fewer for itself


class Equilibrium(NamedTuple):
    """What solves trials within a step."""

    model: Model
    plan: Plan
    of_row: Array  # [candidates], each one's project
    ratio: Array  # and its size for a unit of that project
    share: Share


class TrialObjective(NamedTuple):
    cost_weight: Array
    stakes: Stakes
    equilibrium: Equilibrium | None = None
    most_evaluations: Array | None = None  # of each run

    def attempt(
        self, method: Any, state: State, trials: Trials, space: Space, turn: Array
    ) -> tuple[Outcome, Array]:
        """With each trial's status."""
        xp, active = namespace(trials.design), trials.active
        if self.equilibrium is None:
            return untried(trials, method), xp.where(active, OPEN, IDLE).astype(xp.int8)
        model, plan, of_row, ratio, (core, cores, fewest) = self.equilibrium
        rank = xp.cumsum(active, dtype=xp.int32) - 1
        is_own = active & ((rank % cores == core) | (rank[-1] + 1 < fewest))

        investment = self.cost_weight * space.spending(trials.design)
        stakes = self.stakes.given_best(state.best_value)
        best = stakes.to_improve_on(state.best_value)
        wanted, rivals = xp.full_like(investment, stakes.whole_gap(best)), None
        if selects_by_pairs(method) and plan.kernel.shows_errors:
            resolution = xp.full_like(
                investment, ERROR_A_TOLERANCE * method.tolerance * stakes.at(best)
            )
            rivals = Rivals(
                method._to_beat(state, turn) - investment, best - investment, resolution
            )
        parameters = model.roads.parameters(trials.design[:, of_row] * ratio)
        start = Start(trials.warm.flows, RESTRICTED_PART * wanted, is_own, rivals)
        solved = vmap(xp, partial(solve, model, plan=plan), len(active), parameters, start)

        wanted = xp.fmax(wanted, _gap_for_ranking(solved, rivals)) if rivals else wanted
        status = xp.where(is_own, xp.where(solved.gap <= wanted, KNOWN, OPEN), LEFT * active)
        warm = Warm(solved.shares, solved.gap)
        members = Members(trials.design, solved.measured + investment, warm)  # Eq. 1
        return Outcome(members), status.astype(xp.int8)


def untried(trials: Trials, method: Method) -> Any:
    xp = namespace(trials.design)
    members = Members(trials.design, xp.full_like(trials.design[..., 0], xp.inf), trials.warm)
    slopes = [xp.zeros_like(trials.design)] * 2 * method.needs_gradient
    if isinstance(method, TradeOff):
        return TwoOutcomes._make([members, *slopes, members.value, *slopes])
    return Outcome(members, *slopes)


def _gap_for_ranking(solved: Equilibria, rivals: Rivals) -> Array:
    """Missing routes add to the error, which was measured without them.

    They may cause the gap that the last step began with, or the one that the host would allow.
    """
    xp, ranked = namespace(solved.gap), solved.ranked_gap
    assert ranked is not None
    distance = rivals.allowed_error(solved.measured) / solved.measured
    gap = xp.maximum(ranked, RANKING_GAP_A_DISTANCE * distance) * (ranked > 0)
    return xp.where(solved.measured <= rivals.best, xp.minimum(gap, LOOSEST_BEST), gap)


def finish_open(
    solver: Solver, state: State, flows: PathFlows, stakes: Stakes, space: Space, most: int | None
) -> tuple[State, PathFlows, Stakes]:
    """For the runs' states, whose flows are in slots. The open trials get new slots.

    With `most`, only that many with the widest gaps are finished. The others will be tried again,
    on the paths that those have added. Where most of them miss their gap, the stakes settle for
    what the kernel can do.
    """
    assert state.pending
    problem, (_, status, outcome) = solver.problem, tree_map(np.copy, state.pending)
    at, (design, value, warm) = np.nonzero(status == OPEN), outcome.members
    trial_count = np.count_nonzero(status) * min(1, (most or np.inf) / len(at[0]))
    if most:
        status[at], at = IDLE, pick(at, np.argsort(-warm.gap[at], kind="stable")[:most])
    sizes, descends = design[at].astype(np.float64), outcome.gradient is not None
    best = state.best_value[at[0]].astype(float)
    current = stakes.given_best(best.max())
    best, investment = current.to_improve_on(best), problem.cost_weight * space.spending(sizes)
    is_for_front = isinstance(outcome, TwoOutcomes)
    # A wide solver's further calls would undo the saving.
    loosens = solver.may_loosen and not (solver.is_wide or is_for_front)
    rule = partial(current.allowed_gap, part=GAP_A_DISTANCE if descends else RANKING_GAP_A_DISTANCE)
    rivals = zip(investment.tolist(), best.tolist(), strict=True)
    tolerances = [partial(rule, *each) for each in rivals if loosens]
    gap = current.tightest_gap if loosens else current.whole_gap(best).min()
    slots = len(flows) + np.arange(len(sizes))
    solved, flows = solver.solve(
        designs := problem.projects.designs(sizes),
        flows[warm.flows[at]],
        gap,
        keep=flows,
        gradient=descends,
        tolerances=tolerances,
    )
    is_trusted = stakes.is_trusted(solved.gap)
    value[at] = np.where(is_trusted, solved.measured + investment, np.nan)  # Eq. 1
    warm.flows[at], warm.gap[at], status[at] = slots, solved.gap, KNOWN
    if descends:
        terms = outcome[1:3], slopes_by_project(problem, solved), space.spending_slopes(sizes)
        for whole, of_users, of_works in zip(*terms, strict=True):
            whole[at] = of_users + problem.cost_weight * of_works
    if is_for_front:
        assert solver.second_measure
        second = solver.measured_by(
            solver.second_measure, designs, solved, flows[slots], solved.gap.clip(gap)
        )
        for whole, part in zip(
            outcome[3:], (second.measure, *slopes_by_project(problem, second)), strict=True
        ):
            whole[at] = part
    own = [each(cost) for each, cost in zip(tolerances, solved.measured, strict=False)]
    is_stuck = solved.gap > np.fmax(own or 0, gap)
    if is_stuck.sum() > trial_count / 2 and is_trusted.any():
        stakes = stakes.settled_for(2 * float(np.median(solved.gap[is_trusted])))
    pending = state.pending._replace(status=status, outcome=outcome)
    return state._replace(pending=pending), flows, stakes
