"""A method's `init` and `step`, jitted. Its numbers and the objective's arrays are traced."""

from functools import partial
from typing import Any, NamedTuple

import chex
import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from cndp_jax.search.generation import Numbers, Steps, generation, split_settings, with_settings
from cndp_jax.search.space import Space
from cndp_jax.search.state import State


class Static(NamedTuple):
    """What a compiled step is for. A plain function is an objective whose one leaf is static."""

    method: Steps
    objective: Any  # its tree
    leaves: tuple[Any, ...]  # None in place of each array


Traced = tuple[Numbers, list[Any]]


def init(method: Steps, key: Array, objective: Any, space: Space, start: Array | None) -> State:
    return _init(*_split(method, objective), key, space, start)


def step(method: Steps, key: Array, state: State, objective: Any, space: Space) -> State:
    return _step(*_split(method, objective), key, state, space)


@partial(jax.jit, static_argnums=0)
def _init(static: Static, traced: Traced, key: Array, space: Space, start: Array | None) -> State:
    (method, objective), space = _joined(static, traced), _in_floats(space)
    chex.assert_rank([space.lower, space.upper], 1)
    draw_key, key = jax.random.split(key)
    state = method.first_state(draw_key, space, start, getattr(objective, "warm", None))
    state = generation(method, key, state, objective, space, most_turns=1)
    return state._replace(generation=jnp.int32(0))


@partial(jax.jit, static_argnums=0)
def _step(static: Static, traced: Traced, key: Array, state: State, space: Space) -> State:
    method, objective = _joined(static, traced)
    return generation(method, key, state, objective, _in_floats(space))


def _split(method: Steps, objective: Any) -> tuple[Static, Traced]:
    (method, numbers), (leaves, tree) = split_settings(method), jax.tree.flatten(objective)
    arrays = [x if isinstance(x, jax.Array | np.ndarray | np.generic) else None for x in leaves]
    others = tuple(
        leaf if array is None else None for leaf, array in zip(leaves, arrays, strict=True)
    )
    return Static(method, tree, others), (numbers, arrays)


def _joined(static: Static, traced: Traced) -> tuple[Steps, Any]:
    both = zip(static.leaves, traced[1], strict=True)
    leaves = [array if leaf is None else leaf for leaf, array in both]
    return with_settings(static.method, traced[0]), static.objective.unflatten(leaves)


def _in_floats(space: Space) -> Space:
    lower, upper = jnp.asarray(space.lower), jnp.asarray(space.upper)
    dtype = jnp.result_type(lower, upper, 0.0)
    return space._replace(lower=lower.astype(dtype), upper=upper.astype(dtype))
