"""The equilibrium of one design, and of a population as `vmap` of that.

`kernel/iteration.py` has the `fori_loop` of Newton or Frank-Wolfe steps that solves a design.
`side_by_side` only decides how mapped designs are laid out: on the last axis, a batch at a time.
"""

from functools import partial

import chex
import jax

from cndp_jax.equilibrium.backends.batch import Member, Model, Plan, Solved
from cndp_jax.equilibrium.backends.queue import solve_in_batches
from cndp_jax.equilibrium.backends.side_by_side import side_by_side
from cndp_jax.equilibrium.kernel.pricing import Pricing


def equilibrium(plan: Plan, model: Model, member: Member) -> Solved:
    """One design's flows on the known paths, and their true gap on the whole network."""
    candidates, priced = len(model.roads.candidate), Pricing.size(*model.loading.base_flow.shape)
    chex.assert_shape(member.design, ({candidates, candidates + priced},))
    chex.assert_shape(member.shares, model.state_shape)
    return side_by_side(partial(solve_in_batches, plan), model, member)


def solve_population(plan: Plan, model: Model, members: Member) -> Solved:
    return jax.vmap(partial(equilibrium, plan, model))(members)
