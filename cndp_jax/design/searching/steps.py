"""A method's steps for many runs at once, between two solves of their trials.

They never look into the flows that they pass on. Within `generations.py` those are arrays; else
they are the slots in which the host keeps them, so that new paths never recompile a step.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from cndp_jax.runtime.backend import Array, cond, namespace, switch
from cndp_jax.runtime.randomness import key_of, step_keys, step_seeds
from cndp_jax.runtime.trees import pick, tree_map, vmap
from cndp_jax.search.method import Members, Method, Outcome, State, Trials
from cndp_jax.search.space import Space

Kind = TypeVar("Kind")
Tree = TypeVar("Tree")


class Flows(NamedTuple):
    slot: Array


class Warm(NamedTuple):
    """The flows themselves, within a compiled loop."""

    shares: Array
    gap: Array


class Task(NamedTuple):
    space: Space  # its budget, if any, is [runs]
    cost_weight: Array
    seeds: Array  # [runs, 2], the raw data of each run's key
    reference: Array  # that of each run's State


class Progress(NamedTuple):
    """Where the runs stand, between two phases of a generation."""

    state: State  # [runs, ...]
    trials: Trials  # [runs, batch, ...], waiting to be solved
    tick: Array  # the phases so far


class Solved(NamedTuple):
    """The trials' equilibria, [runs, batch, ...]."""

    measured: Array  # the first term of Z
    flows: Flows | Warm
    slopes: tuple[Array, Array] | None  # its gradient and curvature by project


class Standing(NamedTuple):
    """Each run's best member, and its line of the history."""

    generation: Array
    evaluations: Array
    best: Array
    mean: Array
    gap: Array  # the best member's
    widest_gap: Array
    design: Array


def standing(state: State, gap: Array) -> Standing:
    """`gap` [runs, population] is each member's."""
    xp, value = namespace(gap), state.members.value
    is_known, best = xp.isfinite(value), (xp.arange(len(value)), value.argmin(axis=1))
    mean = xp.where(is_known, value, 0).sum(axis=1) / is_known.sum(axis=1)
    figures = value[best], mean, gap[best], xp.where(is_known, gap, 0).max(axis=1)
    return Standing(state.generation, state.evaluations, *figures, state.members.design[best])


def map_flows(change: Callable[[Kind], object], tree: Tree, kind: type[Kind]) -> Tree:
    """With every node of that `kind` changed."""
    return tree_map(lambda node: change(node) if isinstance(node, kind) else node, tree, leaf=kind)


def begin(method: Method, arguments: tuple[Task, Array]) -> Progress:
    """Draw each run's population, headed by its starts [runs, designs, candidates], in slot 0."""
    task, starts = arguments
    xp = namespace(starts)

    def prepare(seed: Array, budget: Array | None, start: Array) -> tuple[State, Trials]:
        space = task.space._replace(budget=budget)
        state = method.first_state(key_of(seed), space, start, Flows(xp.int32(0)))
        return state, method.first_trials(state)

    state, trials = vmap(xp, prepare, len(starts), task.seeds, task.space.budget, starts)
    return Progress(state, trials, xp.int32(0))


def advance(method: Method, arguments: tuple[Task, Progress, Solved]) -> Progress:
    """Tell every run the outcome of its trials, and ask for the next."""
    task, progress, solved = arguments
    design, weight = progress.trials.design, task.cost_weight
    xp = namespace(design)
    value = solved.measured + weight * task.space.spending(design)  # Eq. 1
    outcome = Outcome(Members(design, value, solved.flows))
    if solved.slopes is not None:
        slopes = zip(solved.slopes, task.space.spending_slopes(design), strict=True)
        outcome = Outcome(outcome.members, *(time + weight * cost for time, cost in slopes))

    def advance_run(
        phase: int,
        seeds: Array,
        budget: Array | None,
        state: State,
        active: Array,
        outcome: Outcome,
    ) -> tuple[State, Trials]:
        space, (tell_key, ask_key) = task.space._replace(budget=budget), step_keys(seeds)
        active, outcome = pick((active, outcome), slice(method.trial_count(phase)))
        state = state._replace(reference=task.reference)
        tell = partial(method.next_state, tell_key, state, active, outcome, space, phase)
        told = cond(xp, method.is_running(state), tell, lambda: state)
        trials = method.next_trials(ask_key, told, space, (phase + 1) % method.phases)
        trials = trials._replace(active=trials.active & method.is_running(told))
        if spare := method.batch - len(trials.active):
            trials = tree_map(lambda x: xp.pad(x, [(0, spare)] + [(0, 0)] * (x.ndim - 1)), trials)
        return told._replace(reference=None), trials

    seeds = step_seeds(task.seeds, progress.tick)
    runs = seeds, task.space.budget, progress.state, progress.trials.active, outcome
    phases = [
        partial(vmap, xp, partial(advance_run, phase), len(design), *runs)
        for phase in range(method.phases)
    ]
    state, trials = switch(xp, progress.tick % method.phases, phases)
    return Progress(state, trials, progress.tick + 1)
