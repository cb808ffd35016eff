"""A batching rule under which `vmap`, at any depth, hands all its designs to the backend at once.

Left to itself, `vmap` puts the designs on the first axis, where no look-up of an index is shared,
and takes every branch and every turn of a loop for them all. That is ten to twenty times slower.
"""

from collections.abc import Callable
from typing import TypeVar

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.custom_batching import custom_vmap

from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.model import Model
from cndp_jax.equilibrium.solve import Equilibria, Plan, Start
from cndp_jax.model.delays import DELAYS, Scaled
from cndp_jax.runtime.backend import usual_promotion
from cndp_jax.runtime.sharding import as_on_one_device

for _kind in (Model, Incidence, Links, Scaled, *DELAYS.values()):  # their own modules need no JAX
    jax.tree_util.register_dataclass(_kind)
jax.tree_util.register_static(Plan)

Shared = TypeVar("Shared")
Own = TypeVar("Own")
Result = TypeVar("Result")


def side_by_side(solve: Callable[[Shared, Own], Result], shared: Shared, own: Own) -> Result:
    """For one design. `solve` takes and returns trees with a first axis of any number of them."""
    many = custom_vmap(usual_promotion()(as_on_one_device(solve)))

    @many.def_vmap
    def flattened(
        size: int, is_mapped: tuple[Shared, Own], shared: Shared, own: Own
    ) -> tuple[Result, Result]:
        def whole(values: Array, is_mapped: bool) -> Array:
            return values if is_mapped else jnp.broadcast_to(values, (size, *values.shape))

        own = jax.tree.map(whole, own, is_mapped[1])
        if any(jax.tree.leaves(is_mapped[0])):  # each has a network of its own
            each = jax.tree.map(whole, shared, is_mapped[0]), own
            results = lax.map(lambda arguments: many(*arguments), each)
        else:
            count = jax.tree.leaves(own)[0].shape[1]
            results = many(shared, jax.tree.map(lambda x: lax.collapse(x, 0, 2), own))
            results = jax.tree.map(lambda x: x.reshape(size, count, *x.shape[1:]), results)
        return results, jax.tree.map(lambda _: True, results)

    return jax.tree.map(lambda x: x[0], many(shared, jax.tree.map(lambda x: x[None], own)))


def unsolved(like: Equilibria, start: Start) -> Equilibria:
    """Placeholders for the figures of many designs, given the shapes of one design's."""
    blank = jax.tree.map(lambda x: jnp.zeros((len(start.active), *x.shape), x.dtype), like)
    return blank._replace(shares=start.shares, is_moving=start.active)
