"""The accelerator's backend: designs on the last axis of every array, a batch at a time.

One look-up of an index then serves a whole batch. But a batch takes as long as its slowest member.
So while others are waiting it ends once most of its members are done, and the rest join the queue
again, to be solved beside their like.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
from jax import Array

from cndp_jax.equilibrium.backends.side_by_side import side_by_side, unsolved
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.equilibrium.model import Model, Parameters
from cndp_jax.equilibrium.solve import Equilibria, Plan, Start
from cndp_jax.runtime.backend import fori_loop, while_loop

PATIENCE, STEP_PATIENCE = 0.6, 0.5  # in the first pass; see Schedule
FIXED_PASSES = 4

Passes = tuple[Array, Equilibria]  # so far, and their results
Own = tuple[Parameters, Start]


@dataclass(frozen=True)
class InBatches:
    width: int  # the designs that are solved side by side
    starts_fixed: bool = False  # passes on a fixed schedule come first
    keeps_width: bool = True  # with fewer designs too

    def solve(self, function: Callable[..., Any], plan: Plan, model: Model, own: Own) -> Equilibria:
        return side_by_side(partial(self._solve_all, function, plan), model, own)

    def map(self, function: Callable[..., Any], model: Model, own: Any) -> Any:
        return side_by_side(partial(_on_last_axis, function), model, own)

    def _solve_all(
        self, function: Callable[..., Any], plan: Plan, model: Model, own: Own
    ) -> Equilibria:
        (parameters, start), count = own, len(own[1].active)
        width = self.width if self.keeps_width else min(self.width, count)
        batch = partial(_solve_batch, function, plan, model)

        def next_pass(is_fixed: bool, passes: Passes) -> Passes:
            number, solved = passes
            waiting = jnp.sum(solved.is_moving, dtype=jnp.int32)
            queue, is_first = _queue(solved.is_moving), number == 0
            patience = jnp.where(is_first & (waiting > 2 * width), jnp.float32(PATIENCE), 1)
            step_patience = jnp.where(is_first, jnp.float32(STEP_PATIENCE), 1)

            def solve_next(index: Array, solved: Equilibria) -> Equilibria:
                # Spare places repeat the last member, so that they finish when it does.
                which = queue[jnp.minimum(index * width + jnp.arange(width), waiting - 1)]
                own = parameters, start._replace(shares=solved.shares)
                new = batch(
                    jax.tree.map(lambda x: x[which], own), is_fixed, patience, step_patience
                )
                return jax.tree.map(lambda whole, part: whole.at[which].set(part), solved, new)

            batches = 1 if count <= width else (waiting + width - 1) // width
            return number + 1, fori_loop(jnp, batches, solve_next, solved)

        def until(most: int, is_fixed: bool, passes: Passes) -> Passes:
            def one_pass(passes: Passes) -> Passes:
                return next_pass(is_fixed, passes)

            one_pass.__name__ = "fixed_pass" if is_fixed else "one_pass"  # as profiles show it
            return while_loop(jnp, lambda p: (p[0] < most) & p[1].is_moving.any(), one_pass, passes)

        def first_batch() -> Equilibria:
            some = jax.tree.map(lambda x: jnp.broadcast_to(x[:1], (width, *x.shape[1:])), own)
            return jax.tree.map(lambda x: x[0], batch(some, False, *jnp.ones(2, jnp.float32)))

        passes, most = (jnp.int32(0), unsolved(jax.eval_shape(first_batch), start)), plan.passes
        if self.starts_fixed:
            passes, most = until(FIXED_PASSES, True, passes), most + FIXED_PASSES
        return until(most, False, passes)[1]


@partial(jax.jit, static_argnums=(0, 1, 4))  # so that it is traced once, for one design or many
def _solve_batch(
    function: Callable[..., Any],
    plan: Plan,
    model: Model,
    own: Own,
    is_fixed: bool,
    patience: Array,
    step_patience: Array,
) -> Equilibria:
    return _on_last_axis(
        partial(function, plan, (Schedule(is_fixed, patience, step_patience), None)), model, own
    )


def _on_last_axis(function: Callable[..., Any], model: Model, own: Any) -> Any:
    """Designs come and go on the first axis. What they share gets a last axis of one."""
    roads = model.roads
    shared = roads.links, roads.conditions, roads.units, model.loading, model.valuation
    links, conditions, units, loading, valuation = jax.tree.map(lambda x: x[..., None], shared)
    roads = roads._replace(links=links, conditions=conditions, units=units)
    model = replace(model, roads=roads, loading=loading, valuation=valuation)
    results = function(model, jax.tree.map(lambda x: jnp.moveaxis(x, 0, -1), own))
    return jax.tree.map(lambda x: jnp.moveaxis(x, -1, 0), results)


def _queue(is_waiting: Array) -> Array:
    """Those members first, in order. It needs no sort."""
    places = jnp.arange(len(is_waiting), dtype=jnp.int32)
    rank = jnp.where(is_waiting, jnp.cumsum(is_waiting, dtype=jnp.int32) - 1, len(places))
    return jnp.zeros_like(places).at[rank].set(places, mode="drop")
