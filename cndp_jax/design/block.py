"""Many generations of many runs in one compiled call. Pure JAX.

Every trial's true gap is checked before the method sees its value. If one falls short, the block
stops with the trials still pending, so that the host can add paths; no stored value is ever stale.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.investment import Investment
from cndp_jax.equilibrium.device.lanes import Model
from cndp_jax.equilibrium.device.population import Plan, solve_population
from cndp_jax.search.method import Members, Method, Outcome, State, Trials, choose, pick
from cndp_jax.search.space import Space

MOST_TICKS = 256
BY_RUN = Space(None, None, 0, None, None)  # type: ignore[arg-type]  # only budgets differ


class Shares(NamedTuple):
    """Marks the arrays that must be carried over when the paths change."""

    values: Array


class Task(NamedTuple):
    space: Space  # its budget, if any, is [runs]
    investment: Investment
    seeds: Array  # [runs, 2], the raw data of each run's key


class Progress(NamedTuple):
    """A tick is one phase of a generation."""

    state: State  # [runs, ...]
    trials: Trials  # [runs, batch, ...], waiting to be evaluated
    tick: Array
    target: Array  # [runs, batch], the restricted gap to solve each trial to
    gap: Array  # [runs, batch], when blocked, the trials' true gaps
    restricted_gap: Array
    blocked: Array


class Log(NamedTuple):
    """[ticks, runs]. Rows count only where a generation ended."""

    ended: Array
    evaluations: Array
    best: Array
    mean: Array


def _keys(task: Task, tick: Array) -> Array:
    """[runs, 2]: for the `tell` of this tick, and the `ask` of the next."""
    keys = jax.random.wrap_key_data(task.seeds, impl="threefry2x32")
    return jax.vmap(lambda key: jax.random.split(jax.random.fold_in(key, tick)))(keys)


def is_running(method: Method, state: State) -> Array:
    return ~state.converged & (state.generation < method.generations)


def first_progress(method: Method, task: Task, start: Array, shares: Array) -> Progress:
    """Draw each run's population, headed by `start` [designs, candidates]."""

    def prepare(seed: Array, space: Space) -> tuple[State, Trials]:
        key = jax.random.wrap_key_data(seed, impl="threefry2x32")
        state = method.first_state(key, space, start, Shares(shares))
        return state, method.first_trials(state)

    state, trials = jax.vmap(prepare, (0, BY_RUN))(task.seeds, task.space)
    zeros = jnp.zeros(trials.active.shape, shares.dtype)
    return Progress(state, trials, jnp.int32(0), zeros, zeros, zeros, jnp.bool_(False))


def run_block(
    static: tuple[Method, Plan],
    model: Model,
    task: Task,
    progress: Progress,
    tolerance: Array,
    target: Array,
    ticks: Array,
) -> tuple[Progress, Log]:
    """Advance by up to `ticks`. Trials are solved to `target` and accepted at gap `tolerance`."""
    method, plan = static
    first_tick = progress.tick

    def unfinished(carry: tuple[Progress, Log]) -> Array:
        progress = carry[0]
        has_work = is_running(method, progress.state).any()
        return has_work & ~progress.blocked & (progress.tick - first_tick < ticks)

    def tick(carry: tuple[Progress, Log]) -> tuple[Progress, Log]:
        progress, log = carry
        trials, state = progress.trials, progress.state
        aim = jnp.maximum(progress.target, target)
        outcome, gap, restricted_gap = _evaluate(plan, model, task.investment, trials, aim)
        blocked = (trials.active & (gap > tolerance)).any()

        def wait() -> tuple[State, Trials]:
            return state, trials._replace(warm=outcome.members.warm)

        phases = [
            partial(_advance, method, at, task, progress, outcome) for at in range(method.phases)
        ]
        branch = jnp.where(blocked, 0, 1 + progress.tick % method.phases)
        new, trials = lax.switch(branch, [wait, *phases])
        ended = new.generation > state.generation
        row = Log(ended, new.evaluations, new.best_value, new.mean_value)
        log = jax.tree.map(lambda rows, one: rows.at[progress.tick - first_tick].set(one), log, row)
        following = progress.tick + ~blocked
        return Progress(new, trials, following, 0 * aim, gap, restricted_gap, blocked), log

    shape = (MOST_TICKS, len(task.seeds))
    values = jnp.zeros(shape, tolerance.dtype)
    log = Log(jnp.zeros(shape, bool), jnp.zeros(shape, jnp.int32), values, values)
    return lax.while_loop(unfinished, tick, (progress._replace(blocked=jnp.bool_(False)), log))


def _evaluate(
    plan: Plan, model: Model, investment: Investment, trials: Trials, target: Array
) -> tuple[Outcome, Array, Array]:
    """Solve the trials of all runs as one population."""
    flat = jax.tree.map(lambda part: part.reshape(-1, *part.shape[2:]), trials)
    solved = solve_population(
        plan, model, flat.design, flat.warm.values, target.ravel(), flat.active
    )
    value = solved.travel_time + investment.total(flat.design)  # Eq. 1
    outcome = Outcome(Members(flat.design, value, Shares(solved.shares)))
    if solved.gradient is not None and solved.curvature is not None:
        first, second = investment.slopes(flat.design)
        link = model.roads.candidate
        outcome = Outcome(
            outcome.members, solved.gradient[:, link] + first, solved.curvature[:, link] + second
        )
    return jax.tree.map(
        lambda part: part.reshape(*target.shape, *part.shape[1:]),
        (outcome, solved.gap, solved.restricted_gap),
    )


def _advance(
    method: Method, phase: int, task: Task, progress: Progress, outcome: Outcome
) -> tuple[State, Trials]:
    """Tell every run its outcome of `phase`, and ask for the next."""

    def advance(
        keys: Array, state: State, active: Array, outcome: Outcome, space: Space
    ) -> tuple[State, Trials]:
        active, outcome = pick((active, outcome), slice(method.trial_count(phase)))
        told = method.next_state(keys[0], state, active, outcome, space, phase)
        state = choose(is_running(method, state), told, state)
        trials = method.next_trials(keys[1], state, space, (phase + 1) % method.phases)
        trials = trials._replace(active=trials.active & is_running(method, state))
        spare = method.batch - len(trials.active)
        return state, jax.tree.map(
            lambda part: jnp.pad(part, [(0, spare)] + [(0, 0)] * (part.ndim - 1)), trials
        )

    return jax.vmap(advance, (0, 0, 0, 0, BY_RUN))(
        _keys(task, progress.tick), progress.state, progress.trials.active, outcome, task.space
    )
