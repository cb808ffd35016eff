"""A method's `init` and `step`, jitted. Its numbers and the objective's arrays are traced."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import chex
import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from cndp_jax.errors import InputError
from cndp_jax.runtime.backend import usual_promotion
from cndp_jax.search.generation import Numbers, Steps, generation, split_settings, with_settings
from cndp_jax.search.signature import Same, key_for
from cndp_jax.search.space import Space
from cndp_jax.search.state import State


class Static(NamedTuple):
    """What a compiled step is for. A plain function is an objective whose one leaf is static."""

    method: Steps
    objective: Any  # its tree
    leaves: tuple[Any, ...]  # None in place of each array
    key: Hashable  # of an objective that is no pytree, and may have been changed


Traced = tuple[Numbers, list[Any]]


def init(method: Steps, key: Array, objective: Any, space: Space, start: Array | None) -> State:
    _require_order(space)
    with _split(method, objective, space) as parts:
        return _init(*parts, key, space, start)


def step(method: Steps, key: Array, state: State, objective: Any, space: Space) -> State:
    with _split(method, objective, space) as parts:
        return _step(*parts, key, state, space)


def _require_order(space: Space) -> None:
    """Bounds that are traced cannot be refused. `_in_floats` makes theirs NaN."""
    if not any(isinstance(each, jax.core.Tracer) for each in jax.tree.leaves(space[:2])):
        lower, upper = np.broadcast_arrays(*np.atleast_1d(*space[:2]))
        if faults := np.flatnonzero(~(lower <= upper)).tolist():
            raise InputError(
                f"the space's variable {faults[0]} has the lower bound {lower.flat[faults[0]]:g} "
                f"and the upper bound {upper.flat[faults[0]]:g}; the lower must not be above it"
            )


@partial(jax.jit, static_argnums=0)
@usual_promotion()
def _init(static: Static, traced: Traced, key: Array, space: Space, start: Array | None) -> State:
    method, objective = _joined(static, traced)
    space = _in_floats(space, objective, method.batch)
    chex.assert_rank([space.lower, space.upper], 1)
    draw_key, key = jax.random.split(key)
    state = method.first_state(draw_key, space, start, getattr(objective, "warm", None))
    state = generation(method, key, state, objective, space, most_turns=1)
    return state._replace(generation=jnp.int32(0))


@partial(jax.jit, static_argnums=0)
@usual_promotion()
def _step(static: Static, traced: Traced, key: Array, state: State, space: Space) -> State:
    method, objective = _joined(static, traced)
    return generation(method, key, state, objective, _in_floats(space, objective, method.batch))


@contextmanager
def _split(method: Steps, objective: Any, space: Space) -> Iterator[tuple[Static, Traced]]:
    (method, numbers), (leaves, tree) = split_settings(method), jax.tree.flatten(objective)
    if jax.tree_util.treedef_is_leaf(tree) and leaves:
        designs = jax.ShapeDtypeStruct((method.batch, np.shape(space.upper)[-1]), _dtype(space))
        with key_for(objective, designs) as key:
            yield Static(method, tree, (Same(objective),), key), (numbers, [None])
        return
    arrays = [x if isinstance(x, jax.Array | np.ndarray | np.generic) else None for x in leaves]
    others = tuple(
        leaf if array is None else None for leaf, array in zip(leaves, arrays, strict=True)
    )
    yield Static(method, tree, others, None), (numbers, arrays)


def _joined(static: Static, traced: Traced) -> tuple[Steps, Any]:
    both = zip(static.leaves, traced[1], strict=True)
    leaves = [array if leaf is None else leaf for leaf, array in both]
    leaves = [each.value if isinstance(each, Same) else each for each in leaves]
    return with_settings(static.method, traced[0]), static.objective.unflatten(leaves)


@usual_promotion()
def _dtype(space: Space) -> Any:
    return jnp.result_type(*jax.tree.leaves(space[:2]), 0.0)


def _in_floats(space: Space, objective: Any, batch: int) -> Space:
    """As precise as the objective's values, which the members hold beside their designs."""
    lower, upper, dtype = jnp.asarray(space.lower), jnp.asarray(space.upper), _dtype(space)
    if dtype != jnp.result_type(float):
        designs = jax.ShapeDtypeStruct((batch, *upper.shape), dtype)
        dtype = jnp.result_type(dtype, jax.eval_shape(lambda x: objective(x), designs).dtype)
    lower = jnp.where(lower <= upper, lower.astype(dtype), jnp.nan)
    return space._replace(lower=lower, upper=upper.astype(dtype))
