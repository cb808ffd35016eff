"""A method's generations around any objective, as jitted pure functions."""

from functools import partial
from typing import Any

import chex
import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.search.method import Members, Method, Objective, Outcome, State, Trials
from cndp_jax.search.space import Space


@partial(jax.jit, static_argnames=("method", "objective"))
def init(
    method: Method, key: Array, objective: Objective, space: Space, start: Array | None
) -> State:
    space = _in_floats(space)
    chex.assert_rank([space.lower, space.upper], 1)
    key, tell_key = jax.random.split(key)
    state = method.first_state(key, space, start, getattr(objective, "warm", None))
    trials = method.first_trials(state)
    outcome = _try(method, objective, trials)
    state = method.next_state(tell_key, state, trials.active, outcome, space, 0)
    return state._replace(generation=jnp.int32(0))


@partial(jax.jit, static_argnames=("method", "objective"))
def step(method: Method, key: Array, state: State, objective: Objective, space: Space) -> State:
    space = _in_floats(space)
    for phase, (ask_key, tell_key) in enumerate(jax.random.split(key, (method.phases, 2))):
        trials = method.next_trials(ask_key, state, space, phase)
        outcome = _try(method, objective, trials)
        state = method.next_state(tell_key, state, trials.active, outcome, space, phase)
    return state


def _try(method: Method, objective: Any, trials: Trials) -> Outcome:
    """An objective with `warm` and `resume` continues from its parent's work."""

    def evaluate(design: Array) -> tuple[Array, Any]:
        if trials.warm is None:
            return objective(design), None
        return objective.resume(design, trials.warm, trials.active)

    gradient = None
    if method.needs_gradient:
        value, pull_back, warm = jax.vjp(evaluate, trials.design, has_aux=True)
        (gradient,) = pull_back(jnp.ones_like(value))
    else:
        value, warm = evaluate(trials.design)
    chex.assert_shape(value, (len(trials.design),))
    return Outcome(Members(trials.design, value.astype(trials.design.dtype), warm), gradient)


def _in_floats(space: Space) -> Space:
    lower, upper = jnp.asarray(space.lower), jnp.asarray(space.upper)
    dtype = jnp.result_type(lower, upper, 0.0)
    return space._replace(lower=lower.astype(dtype), upper=upper.astype(dtype))
