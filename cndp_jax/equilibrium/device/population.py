"""A whole population in one call, cut into batches."""

from dataclasses import dataclass

import chex
import jax
import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.batch import Model, solve_batch
from cndp_jax.equilibrium.kernel.solve import Equilibria
from cndp_jax.runtime.backend import fori_loop


@dataclass(frozen=True)
class Plan:
    """How to solve a population. It is static: each plan is compiled on its own."""

    width: int
    kernel: str = "newton"
    gradient: bool = False
    error: bool = False


def solve_population(
    plan: Plan, model: Model, designs: Array, shares: Array, target: Array, active: Array
) -> Equilibria:
    """Solve the active ones of designs [members, candidates]. The others' results mean nothing."""
    members, width = len(designs), plan.width
    chex.assert_shape(designs, (members, len(model.roads.candidate)))
    chex.assert_shape(shares, (members, *model.loading.demand.shape))
    chex.assert_shape([target, active], (members,))
    slots = -(-members // width) * width

    count = active.sum(dtype=jnp.int32)
    rank = jnp.where(active, jnp.cumsum(active, dtype=jnp.int32) - 1, slots)
    queue = (
        jnp.zeros(slots, jnp.int32).at[rank].set(jnp.arange(members, dtype=jnp.int32), mode="drop")
    )

    def solve_chunk(chunk: Array, results: Equilibria) -> Equilibria:
        # Spare places repeat the last member, so that they finish when it does.
        member = queue[jnp.minimum(chunk * width + jnp.arange(width), count - 1)]
        solved = solve_batch(
            model,
            designs[member],
            shares[member],
            target[member],
            plan.kernel,
            plan.gradient,
            plan.error,
        )
        return jax.tree.map(
            lambda whole, part: lax.dynamic_update_slice_in_dim(whole, part, chunk * width, 0),
            results,
            solved,
        )

    def zeros(*shape: int) -> Array:
        return jnp.zeros((slots, *shape), shares.dtype)

    by_link = zeros(len(model.incidence.sign)) if plan.gradient else None
    flow = zeros(*model.loading.base_flow.shape)
    empty = Equilibria(zeros(*shares.shape[1:]), flow, zeros(), zeros(), zeros(), by_link, by_link)
    empty = empty._replace(error=zeros() if plan.error else None)
    solved = fori_loop(jnp, (count + width - 1) // width, solve_chunk, empty)
    return jax.tree.map(lambda values: values[jnp.where(active, rank, 0)], solved)
