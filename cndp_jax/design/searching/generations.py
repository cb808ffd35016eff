"""Many generations in one compiled call: a method's steps and its trials' equilibria in one loop.

The loop holds one copy of the kernel, whatever the phase. It ends early where the known paths do
not serve a trial, so that the host can find more.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import lax

from cndp_jax.design.searching import steps
from cndp_jax.design.stakes import RANKING_GAP_A_DISTANCE, Stakes
from cndp_jax.equilibrium.backends.batch import Member, Model, Plan
from cndp_jax.equilibrium.backends.population import solve_population
from cndp_jax.equilibrium.kernel.rivals import LOOSEST_BEST, Rivals
from cndp_jax.equilibrium.solver import RESTRICTED_PART
from cndp_jax.runtime.backend import Array, while_loop
from cndp_jax.search.de import DE

MOST_PHASES = 128  # in a call
ERROR_A_TOLERANCE = 0.3  # of the spread of Z at which the method stops


class Recipe(NamedTuple):
    """What is static."""

    method: DE
    plan: Plan


class Setting(NamedTuple):
    model: Model
    task: steps.Task
    stakes: Stakes
    of_row: Array  # [candidates], each one's project
    ratio: Array  # and its size for a unit of that project


class Pause(NamedTuple):
    """Where the runs stand between two calls."""

    progress: steps.Progress
    solved: steps.Solved  # its trials
    is_solved: Array  # false if `solved` is only a placeholder
    is_open: Array  # [runs, batch], the trials that the host must finish


class Stretch(NamedTuple):
    """What a call did."""

    end: Pause
    phases: Array
    standings: steps.Standing  # [MOST_PHASES, runs, ...], after each


def run_phases(recipe: Recipe, arguments: tuple[Setting, Pause, Array]) -> Stretch:
    """Up to a number of them, each followed by the solving of the next one's trials."""
    (setting, start, most), method = arguments, recipe.method

    def goes_on(now: Stretch) -> Array:
        is_running = method.is_running(now.end.progress.state).any()
        return is_running & (now.phases < most) & ~now.end.is_open.any()

    def one_phase(now: Stretch) -> Stretch:
        progress, solved, is_solved, _ = now.end
        tell = partial(steps.advance, method, (setting.task, progress, solved))
        progress = lax.cond(is_solved, tell, lambda: progress)
        standing = steps.standing(progress.state, progress.state.members.warm.gap)
        standings = jax.tree.map(partial(_put, now.phases), now.standings, standing)
        solved, is_open = _solve_trials(recipe, setting, progress)
        return Stretch(Pause(progress, solved, jnp.bool_(True), is_open), now.phases + 1, standings)

    state = start.progress.state
    like = jax.eval_shape(steps.standing, state, state.members.warm.gap)
    blank = jax.tree.map(lambda each: jnp.zeros((MOST_PHASES, *each.shape), each.dtype), like)
    return while_loop(jnp, goes_on, one_phase, Stretch(start, jnp.int32(0), blank))


def _put(index: Array, whole: Array, row: Array) -> Array:
    return lax.dynamic_update_index_in_dim(whole, row, index, 0)


def _solve_trials(
    recipe: Recipe, setting: Setting, progress: steps.Progress
) -> tuple[steps.Solved, Array]:
    """With those whose true gap leaves their selection in doubt."""
    (method, plan), task, (state, trials, tick) = recipe, setting.task, progress
    best = state.best_value[:, None]
    stakes = setting.stakes.facing(best)
    best = stakes.to_improve_on(best)
    investment = task.cost_weight * task.space.spending(trials.design)
    whole_gap = stakes.whole_gap(best) + 0 * investment
    to_beat = jax.vmap(method._to_beat, (0, None))(state, tick % method.phases)
    resolution = ERROR_A_TOLERANCE * method.tolerance * stakes.at(best) + 0 * investment
    rivals = Rivals(to_beat - investment, best - investment, resolution)
    members = Member(
        trials.design[..., setting.of_row] * setting.ratio,
        trials.warm.shares,
        RESTRICTED_PART * whole_gap,
        trials.active,
        rivals if plan.kernel == "newton" else None,  # whose step shows the error
    )
    flat = jax.tree.map(lambda values: lax.collapse(values, 0, 2), members)
    solved, _, vouched = jax.tree.map(
        lambda values: values.reshape(*trials.active.shape, *values.shape[1:]),
        solve_population(plan, setting.model, flat),
    )
    wanted = whole_gap
    if vouched is not None:
        # Missing routes add to the error, which was measured without them. They may cause the gap
        # that the last step began with, or the one that the host would allow.
        distance = rivals.allowed_error(solved.user_cost) / solved.user_cost
        spared = jnp.maximum(vouched, RANKING_GAP_A_DISTANCE * distance) * (vouched > 0)
        is_best = solved.user_cost <= rivals.best
        wanted = jnp.fmax(wanted, jnp.where(is_best, jnp.minimum(spared, LOOSEST_BEST), spared))
    outcome = steps.Solved(solved.user_cost, steps.Warm(solved.shares, solved.gap), None)
    return outcome, trials.active & ~(solved.gap <= wanted)
