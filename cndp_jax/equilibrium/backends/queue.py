"""Any number of members, taken from a queue a batch at a time.

A batch takes as long as its slowest member. So while others are waiting it ends once most of its
members are done, and the rest join the queue again, to be solved beside their like.
"""

from functools import partial

import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.equilibrium.backends.batch import Member, Model, Plan, Solved, solve_batch
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.runtime.backend import fori_loop, while_loop

PATIENCE, STEP_PATIENCE = 0.6, 0.5  # in the first pass; see Schedule
UNASKED_PASSES = 4

Passes = tuple[Array, Solved]  # so far, and their results


def solve_in_batches(plan: Plan, model: Model, members: Member) -> Solved:
    """The results of members that are not active mean nothing."""
    count = len(members.active)
    width = plan.width if plan.keeps_width else min(plan.width, count)
    batch = partial(_solve_batch, plan, model)

    def next_pass(is_fixed: bool, passes: Passes) -> Passes:
        number, solved = passes
        waiting = solved.is_moving.sum(dtype=jnp.int32)
        queue = _queue(solved.is_moving)
        is_first = number == 0
        patience = jnp.where(is_first & (waiting > 2 * width), jnp.float32(PATIENCE), 1)
        step_patience = jnp.where(is_first, jnp.float32(STEP_PATIENCE), 1)

        def solve_next(index: Array, solved: Solved) -> Solved:
            # Spare places repeat the last member, so that they finish when it does.
            which = queue[jnp.minimum(index * width + jnp.arange(width), waiting - 1)]
            own = members._replace(shares=solved.equilibria.shares)
            new = batch(jax.tree.map(lambda x: x[which], own), is_fixed, patience, step_patience)
            return jax.tree.map(lambda whole, part: whole.at[which].set(part), solved, new)

        batches = 1 if count <= width else (waiting + width - 1) // width
        return number + 1, fori_loop(jnp, batches, solve_next, solved)

    def until(most: int, is_fixed: bool, passes: Passes) -> Passes:
        def one_pass(passes: Passes) -> Passes:
            return next_pass(is_fixed, passes)

        one_pass.__name__ = "unasked_pass" if is_fixed else "one_pass"  # as profiles show it
        return while_loop(jnp, lambda p: (p[0] < most) & p[1].is_moving.any(), one_pass, passes)

    passes, most = (jnp.int32(0), Solved.before(plan, model, members)), plan.passes
    if plan.is_unasked:
        passes, most = until(UNASKED_PASSES, True, passes), most + UNASKED_PASSES
    return until(most, False, passes)[1]


@partial(jax.jit, static_argnums=(0, 3))  # so that it is traced once, for one design or many
def _solve_batch(
    plan: Plan, model: Model, members: Member, is_fixed: bool, *patience: Array
) -> Solved:
    return solve_batch(plan, model, members, Schedule(is_fixed, *patience))


def _queue(is_waiting: Array) -> Array:
    """Those members first, in order. It needs no sort."""
    places = jnp.arange(len(is_waiting), dtype=jnp.int32)
    rank = jnp.where(is_waiting, jnp.cumsum(is_waiting, dtype=jnp.int32) - 1, len(places))
    return jnp.zeros_like(places).at[rank].set(places, mode="drop")
