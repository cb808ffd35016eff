"""A method's steps for many runs at once, between two solves of their trials. Pure JAX.

They are compiled apart from the kernel and hold no flows, only the slots in which the host keeps
them. So new paths never recompile them, and they serve the host's solves and a device's alike.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.search.method import Members, Method, Outcome, State, Trials, choose, pick
from cndp_jax.search.space import Space

BY_RUN = Space(None, None, 0, None, None)  # type: ignore[arg-type]  # only budgets differ


class Flows(NamedTuple):
    slot: Array


class Task(NamedTuple):
    space: Space  # its budget, if any, is [runs]
    cost_weight: Array
    seeds: Array  # [runs, 2], the raw data of each run's key


class Progress(NamedTuple):
    """A tick is one phase of a generation."""

    state: State  # [runs, ...]
    trials: Trials  # [runs, batch, ...], waiting to be solved
    tick: Array


class Solved(NamedTuple):
    """The trials' equilibria, [runs, batch, ...]."""

    travel_time: Array
    flows: Flows
    slopes: tuple[Array, Array] | None  # the travel time's gradient and curvature by candidate


def begin(method: Method, arguments: tuple[Task, Array]) -> Progress:
    """Draw each run's population, headed by its starts [runs, designs, candidates], in slot 0."""
    task, starts = arguments

    def prepare(seed: Array, space: Space, start: Array) -> tuple[State, Trials]:
        key = jax.random.wrap_key_data(seed, impl="threefry2x32")
        state = method.first_state(key, space, start, Flows(jnp.int32(0)))
        return state, method.first_trials(state)

    return Progress(
        *jax.vmap(prepare, (0, BY_RUN, 0))(task.seeds, task.space, starts), jnp.int32(0)
    )


def advance(method: Method, arguments: tuple[Task, Progress, Solved]) -> Progress:
    """Tell every run the outcome of its trials, and ask for the next."""
    task, progress, solved = arguments
    design, weight = progress.trials.design, task.cost_weight
    value = solved.travel_time + weight * task.space.spending(design)  # Eq. 1
    outcome = Outcome(Members(design, value, solved.flows))
    if solved.slopes is not None:
        slopes = zip(solved.slopes, task.space.spending_slopes(design), strict=True)
        outcome = Outcome(outcome.members, *(time + weight * cost for time, cost in slopes))

    def advance_run(
        phase: int, seed: Array, state: State, active: Array, outcome: Outcome, space: Space
    ) -> tuple[State, Trials]:
        key = jax.random.wrap_key_data(seed, impl="threefry2x32")
        tell_key, ask_key = jax.random.split(jax.random.fold_in(key, progress.tick))
        active, outcome = pick((active, outcome), slice(method.trial_count(phase)))
        told = method.next_state(tell_key, state, active, outcome, space, phase)
        state = choose(method.is_running(state), told, state)
        trials = method.next_trials(ask_key, state, space, (phase + 1) % method.phases)
        trials = trials._replace(active=trials.active & method.is_running(state))
        spare = method.batch - len(trials.active)
        return state, jax.tree.map(
            lambda part: jnp.pad(part, [(0, spare)] + [(0, 0)] * (part.ndim - 1)), trials
        )

    phases = [
        jax.vmap(partial(advance_run, at), (0, 0, 0, 0, BY_RUN)) for at in range(method.phases)
    ]
    runs = task.seeds, progress.state, progress.trials.active, outcome, task.space
    state, trials = lax.switch(progress.tick % method.phases, phases, *runs)
    return Progress(state, trials, progress.tick + 1)
