"""The loop of every search: the method's public `step`, for several runs and several generations.

It is a pure function. It runs compiled, or at once on NumPy's arrays for a method that can.
"""

from typing import NamedTuple

from cndp_jax.design.searching.trials import TrialObjective, Warm, untried
from cndp_jax.runtime.backend import Array, namespace, while_loop
from cndp_jax.runtime.randomness import Key, key_of, randomness
from cndp_jax.runtime.trees import choose, vmap
from cndp_jax.search.generation import Numbers, with_settings
from cndp_jax.search.method import Method
from cndp_jax.search.space import Space
from cndp_jax.search.state import IDLE, Pending, State

MOST_STEPS = 128  # in a call


class Task(NamedTuple):
    space: Space  # its budget, if any, is [runs]
    seeds: Array  # [runs, 2], the raw data of each run's key
    numbers: Numbers


class Progress(NamedTuple):
    """Where the runs stand. Every array has a first axis of runs."""

    state: State
    # The best member that any generation had, since a user's method may let it go:
    record_value: Array
    record_sizes: Array


class Stretch(NamedTuple):
    """What a call did."""

    end: Progress
    steps: Array
    lines: Array  # [MOST_STEPS, runs, 6], after each: the generation, then the fields of History


def begin(method: Method, arguments: tuple[Task, Array]) -> Progress:
    """Draw each run's population, headed by its starts [runs, designs, projects], in slot 0."""
    task, starts = arguments
    xp, method = namespace(starts), with_settings(method, task.numbers)

    def draw(seed: Array, budget: Array | None, start: Array) -> Progress:
        warm = Warm(xp.int32(0), xp.zeros((), starts.dtype))
        state = method.first_state(_key(seed, 0), task.space._replace(budget=budget), start, warm)
        state = at_turn(method, state, xp.int32(0))
        return Progress(state, state.best_value, xp.zeros_like(task.space.upper))

    return vmap(xp, draw, len(starts), task.seeds, task.space.budget, starts)


def at_turn(method: Method, state: State, turn: Array) -> State:
    """One run's state, with no trial of that turn evaluated yet."""
    xp, trials = namespace(state.members.value), method.first_trials(state)
    status = xp.full(method.batch, IDLE, xp.int8)
    return state._replace(pending=Pending(turn, status, untried(trials, method)))


def take_steps(method: Method, arguments: tuple[Task, TrialObjective, Progress, Array]) -> Stretch:
    """Up to a number of them, until the runs have ended or one waits for values."""
    task, objective, start, most = arguments
    xp, method = namespace(task.seeds), with_settings(method, task.numbers)
    reference = xp.stack([objective.stakes.nothing, objective.stakes.least])

    def step_run(seed: Array, budget: Array | None, old: Progress) -> tuple[Progress, Array]:
        state, pending = old.state, old.state.pending
        assert pending
        pending = pending._replace(turn=xp.where(method.is_running(state), pending.turn, -1))
        state = state._replace(reference=reference, pending=pending)
        key, space = _key(seed, state.generation + 2), task.space._replace(budget=budget)
        state = method.step(key, state, objective, space)._replace(reference=None)  # type: ignore[arg-type]
        if objective.most_evaluations is not None:  # in place of the method's own stop rule
            state = state._replace(converged=state.evaluations >= objective.most_evaluations)
        is_record = (state.generation > old.state.generation) & (
            state.best_value < old.record_value
        )
        record = choose(is_record, (state.best_value, state.best_design), old[1:])
        return Progress(state, *record), _line(state)

    def one_step(now: Stretch) -> Stretch:
        end, line = vmap(xp, step_run, len(task.seeds), task.seeds, task.space.budget, now.end)
        is_now = xp.arange(MOST_STEPS)[:, None, None] == now.steps
        return Stretch(end, now.steps + 1, xp.where(is_now, line, now.lines))

    def goes_on(now: Stretch) -> Array:
        state = now.end.state
        assert state.pending
        return method.is_running(state).any() & (now.steps < most) & ~state.pending.is_waiting.any()

    lines = xp.zeros((MOST_STEPS, len(task.seeds), 6), start.record_value.dtype)
    return while_loop(xp, goes_on, one_step, Stretch(start, xp.int32(0), lines))


def _key(seed: Array, number: Array) -> Key:
    """A run's keys depend on nothing but its seed and the generation."""
    return randomness(key := key_of(seed)).fold_in(key, number)


def _line(state: State) -> Array:
    xp, (_, value, warm) = namespace(state.members.value), state.members
    is_known, best = xp.isfinite(value), value.argmin()
    mean = xp.where(is_known, value, 0).sum() / is_known.sum(dtype=value.dtype)
    figures = value[best], mean, warm.gap[best], xp.where(is_known, warm.gap, 0).max()
    return xp.stack(
        [each.astype(value.dtype) for each in (state.generation, state.evaluations, *figures)]
    )
