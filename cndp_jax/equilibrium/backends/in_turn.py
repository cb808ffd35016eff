"""The CPU's backend: designs one after another, in a single compiled function.

No design waits for another, and none changes another's digits.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import jax
from jax import Array, lax

from cndp_jax.equilibrium.backends.loops import at, loop, put
from cndp_jax.equilibrium.backends.side_by_side import side_by_side, unsolved
from cndp_jax.equilibrium.backends.sweeps import shift_by_sweeps
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.equilibrium.model import Model, Parameters
from cndp_jax.equilibrium.solve import Equilibria, Plan, Start
from cndp_jax.runtime.programs import as_one_function

Own = tuple[Parameters, Start]


@dataclass(frozen=True)
class InTurn:
    def solve(self, function: Callable[..., Any], plan: Plan, model: Model, own: Own) -> Equilibria:
        return side_by_side(as_one_function(partial(_solve_all, function, plan)), model, own)

    def map(self, function: Callable[..., Any], model: Model, own: Any) -> Any:
        one = jax.jit(function)  # so that it is traced once, for one design or many

        def each(model: Model, own: Any) -> Any:
            return lax.map(partial(one, model), own)

        return side_by_side(as_one_function(each), model, own)


def _solve_all(function: Callable[..., Any], plan: Plan, model: Model, own: Own) -> Equilibria:
    def solve_one(index: Array) -> Equilibria:
        return _solve_one(function, plan, model, jax.tree.map(lambda x: at(x, index), own))

    def each_design(index: Array, solved: Equilibria) -> Equilibria:
        def if_active(turn: Array, solved: Equilibria) -> Equilibria:
            # The turn is 0. Without it, XLA would move the solve out of this loop.
            own = solve_one(index + turn)
            return jax.tree.map(lambda whole, one: put(whole, index, one), solved, own)

        return loop(0, at(start.active, index), if_active, solved)

    start = own[1]
    return loop(0, len(start.active), each_design, unsolved(jax.eval_shape(solve_one, 0), start))


@partial(jax.jit, static_argnums=(0, 1))  # so that it is traced once
def _solve_one(function: Callable[..., Any], plan: Plan, model: Model, own: Own) -> Equilibria:
    return function(plan, (Schedule(passes=plan.passes), shift_by_sweeps), model, own)
