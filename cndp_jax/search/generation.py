"""One generation of any method around any objective, as a pure function."""

from copy import copy
from functools import partial
from typing import Any, Protocol, TypeVar

import numpy as np

from cndp_jax.runtime.backend import Array, fori_loop, namespace, switch
from cndp_jax.runtime.randomness import Key, randomness
from cndp_jax.runtime.trees import choose, pick, tree_map
from cndp_jax.search.space import Space
from cndp_jax.search.state import IDLE, KNOWN, Members, Outcome, Pending, State, Trials

Kind = TypeVar("Kind")
Numbers = tuple[Any, ...]  # the values of a method's traced settings


class Steps(Protocol):
    """What a generation needs of a `Method`."""

    @property
    def phases(self) -> int: ...
    @property
    def batch(self) -> int: ...
    @property
    def needs_gradient(self) -> bool: ...
    def trial_count(self, phase: int) -> int: ...
    def first_state(self, key: Key, space: Space, start: Array | None, warm: Any) -> State: ...
    def first_trials(self, state: State) -> Trials: ...
    def next_trials(self, key: Key, state: State, space: Space, phase: int) -> Trials: ...
    def next_state(
        self, key: Key, state: State, active: Array, outcome: Outcome, space: Space, phase: int
    ) -> State: ...


def turns_of(method: Steps) -> list[list[int]]:
    """Its phases, in the groups whose trials are evaluated together."""
    turns, joined = list[list[int]](), vars(type(method)).get("_joins_the_last", ())
    for phase in range(method.phases):
        turns.append([*turns.pop(), phase] if phase in joined else [phase])
    return turns


def generation(
    method: Steps,
    key: Key,
    state: State,
    objective: Any,
    space: Space,
    most_turns: int | None = None,
) -> State:
    """The objective is a function of designs, or one that can also `resume` from a member's `warm`.

    With a `pending` state it is one that can fail: its `attempt` also gives each trial's status.
    The generation then stops short, and goes on from there when it is given the same key again.
    Trials beyond any `most_evaluations` of the objective are inactive.
    """
    xp, turns = namespace(state.members.value), turns_of(method)[:most_turns]
    keys = randomness(key).split(key, 2 * method.phases)
    # An objective that passes over inactive trials is compiled once, for all turns.
    is_looped = state.members.warm is not None

    def ask(state: State, phase: int) -> Trials:
        trials = method.next_trials(keys[2 * phase], state, space, phase)
        if phase == 0:
            first = pick(method.first_trials(state), slice(len(trials.active)))
            trials = choose(state.generation < 0, first, trials)
        if (most := getattr(objective, "most_evaluations", None)) is None:
            return trials
        fits = state.evaluations + xp.cumsum(trials.active, dtype=xp.int32) <= most
        return trials._replace(active=trials.active & fits)

    def ask_all(state: State, phases: list[int]) -> Trials:
        trials = tree_map(lambda *each: xp.concatenate(each), *(ask(state, at) for at in phases))
        return _padded(trials, method.batch) if is_looped else trials

    def tell_all(state: State, active: Array, outcome: Outcome, phases: list[int]) -> State:
        for phase in phases:
            count = method.trial_count(phase)
            active = active[:count] if phase == phases[0] else ask(state, phase).active
            own, outcome = pick(outcome, slice(count)), pick(outcome, slice(count, None))
            state = method.next_state(keys[2 * phase + 1], state, active, own, space, phase)
        return state

    def one_turn(turn: Array, state: State) -> State:
        pending, state = state.pending, state._replace(pending=None)
        trials = switch(xp, turn, [partial(ask_all, state, each) for each in turns])

        def told(turn: Array, outcome: Outcome) -> State:
            """Nothing is told in the turn after the last."""
            tells = (
                partial(tell_all, state, trials.active, outcome, each) for each in [*turns, []]
            )
            return switch(xp, turn, list(tells))

        if pending is None:
            return told(turn, _evaluated(method, objective, trials))
        is_due, is_known = pending.turn == turn, pending.status == KNOWN
        wanted = trials._replace(active=trials.active & is_due & ~is_known)
        outcome, status = objective.attempt(method, state, wanted, space, turn)
        status, outcome = choose(is_known | ~is_due, pending[1:], (status, outcome))
        is_ready = is_due & ~pending._replace(status=status).is_waiting
        following = xp.where(is_ready, (turn + 1) % len(turns), pending.turn).astype(xp.int32)
        pending = Pending(following, xp.where(is_ready, IDLE, status), outcome)
        return told(xp.where(is_ready, turn, len(turns)), outcome)._replace(pending=pending)

    if is_looped and len(turns) > 1:
        return fori_loop(xp, len(turns), one_turn, state)
    for turn in range(len(turns)):
        state = one_turn(turn, state)
    return state


def _padded(trials: Trials, count: int) -> Trials:
    """With inactive copies of the last."""
    xp, own = namespace(trials.design), len(trials.active)
    if own == count:
        return trials

    def repeat_last(values: Array) -> Array:
        return xp.concatenate(
            [values, xp.broadcast_to(values[-1], (count - own, *values.shape[1:]))]
        )

    padded = tree_map(repeat_last, trials)
    return padded._replace(active=padded.active & (xp.arange(count) < own))


def _evaluated(method: Steps, objective: Any, trials: Trials) -> Outcome:
    import chex
    import jax

    def evaluate(design: Array) -> tuple[Array, Any]:
        if trials.warm is None:
            return objective(design), None
        return objective.resume(design, trials.warm, trials.active)

    gradient = None
    if method.needs_gradient:
        value, pull_back, warm = jax.vjp(evaluate, trials.design, has_aux=True)
        (gradient,) = pull_back(jax.numpy.ones_like(value))
    else:
        value, warm = evaluate(trials.design)
    chex.assert_shape(value, (len(trials.design),))
    return Outcome(Members(trials.design, value.astype(trials.design.dtype), warm), gradient)


def split_settings(method: Kind) -> tuple[Kind, Numbers]:
    """What is static of a method, and the numbers that `with_settings` puts back."""

    def number(name: str) -> Any:
        """Of its default's type, so that a whole number for a weight compiles nothing either."""
        value, kind = (
            getattr(method, name),
            int if isinstance(getattr(type(method), name), int) else float,
        )
        return kind(value) if isinstance(value, int | float | np.number) else value

    numbers = tuple(map(number, _traced(method)))
    return with_settings(method, (...,) * len(numbers)), numbers


def with_settings(method: Kind, numbers: Numbers) -> Kind:
    """Unchecked, since they may be traced."""
    method = copy(method)
    vars(method).update(zip(_traced(method), numbers, strict=True))
    return method


def _traced(method: object) -> tuple[str, ...]:
    return vars(type(method)).get("_traced", ())
