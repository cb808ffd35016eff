"""Z as a function that users can `jit`, `vmap`, `scan` and `grad`."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.batches import InBatches
from cndp_jax.equilibrium.derivatives import differentiable_solve
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.model import Model
from cndp_jax.equilibrium.placement import compiled
from cndp_jax.equilibrium.route_finder import RouteFinder
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solve import Plan, Start
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.errors import InputError
from cndp_jax.spending import spending

RESTRICTED_PART = 0.4  # of the gap; the paths are frozen, so more is left for the missing ones
PASSES = 8  # it takes the host far longer to go on with a design


class Result(NamedTuple):
    """Leading axes are those of the designs. The first three fields are differentiable."""

    objective: Array
    travel_time: Array
    flow: Array  # [..., scenarios, links]
    relative_gap: Array  # the true one, on the whole network
    shares: Array  # hand back to `solve` to start a nearby design from these flows


@jax.tree_util.register_dataclass
@dataclass(frozen=True, eq=False)
class Objective:
    """A problem as a pure function of its designs. Make one with `cndp_jax.prepare`."""

    model: Model
    price: Array  # [candidates], cost times rho
    exponent: Array
    set_up: Array  # [candidates], fixed cost times rho
    warm: Array  # [scenarios, state], the shares that a design starts from by default
    finder: RouteFinder  # for the designs that need other paths than the model's
    plan: Plan = field(metadata={"static": True})
    gap: float = field(metadata={"static": True})
    link_count: int = field(metadata={"static": True})  # without the turn arcs

    @classmethod
    def of(cls, solver: Solver, warm: PathFlows, work: Workload) -> "Objective":
        """On the paths of `warm`, whose first flow every design starts from."""
        problem, warm = solver.problem, warm.with_room(0)
        engine = compiled(solver, warm.routes, work, devices=1).compiled
        assert engine
        model, hardware, rows = engine.model(warm.routes), engine.hardware, problem.candidates
        if isinstance(model.backend, InBatches):
            model = replace(model, backend=replace(model.backend, keeps_width=False))
        figures = (
            problem.cost_weight * rows.cost,
            problem.cost_exponent,
            problem.cost_weight * rows.fixed_cost,
            warm.padded_shares()[0],
        )
        plan, gap = Plan(solver.kernel, passes=PASSES), engine.attainable(solver.settings.gap)
        # Left uncommitted to a device, the arrays follow the user's own.
        with hardware.scope(), jax.default_device(hardware.devices[0]):
            typed: Any = (np.asarray(each, hardware.dtype) for each in figures)
            arrays: Any = jax.device_put((model, *typed, RouteFinder.of(solver, warm, gap)))
        return cls(arrays[0], *arrays[1:], plan, gap, problem.network.link_count)  # type: ignore[call-arg]

    def __repr__(self) -> str:
        return f"Objective(links={self.link_count}, gap={self.gap:g})"

    def __call__(self, designs: Array) -> Array:
        """Z of designs [..., candidates]; NaN for one that means nothing, or misses its gap."""
        return self.resume(designs, self.warm)[0]

    def resume(
        self, designs: Array, shares: Array, active: Array | bool = True
    ) -> tuple[Array, Array]:
        """`__call__` from given shares, with the new shares: what the search methods use."""
        result = self.solve(designs, shares, active)
        # A factor, unlike a `where`, spoils the gradient too.
        trust = jnp.where(result.relative_gap <= self.gap, 1, jnp.nan).astype(self.warm.dtype)
        return result.objective * trust, result.shares

    def solve(
        self, designs: Array, shares: Array | None = None, active: Array | bool = True
    ) -> Result:
        """Flows, Z and true gap of designs [..., candidates]. Inactive ones get an infinite gap."""
        if self.warm.dtype == jnp.float64 and not jax.config.values["jax_enable_x64"]:
            raise InputError("this objective is float64: call it under `with jax.enable_x64(True)`")
        designs = jnp.asarray(designs, self.warm.dtype)
        if designs.shape[-1:] != self.price.shape:
            count = len(self.price)
            raise InputError(f"designs have shape {designs.shape}; the last axis must be {count}")
        batch = designs.shape[:-1]
        shares = jnp.broadcast_to(self.warm if shares is None else shares, batch + self.warm.shape)
        result = _solve(
            self,
            designs.reshape(-1, designs.shape[-1]),
            lax.stop_gradient(shares).reshape(-1, *self.warm.shape),
            jnp.broadcast_to(active, batch).ravel(),
        )
        return jax.tree.map(lambda values: values.reshape(batch + values.shape[1:]), result)


@jax.jit
def _solve(objective: Objective, designs: Array, shares: Array, active: Array) -> Result:
    return jax.vmap(partial(_solve_one, objective))(designs, shares, active)


def _solve_one(objective: Objective, design: Array, shares: Array, active: Array) -> Result:
    model = lax.stop_gradient(objective.model)
    start = Start(shares, jnp.asarray(RESTRICTED_PART * objective.gap, design.dtype), active)
    own = model, objective.finder, model.roads.parameters(design), start
    figures, ending = differentiable_solve(objective.plan, objective.gap, *own)
    works = spending(design, objective.price, objective.exponent, objective.set_up)
    shares, gap = lax.stop_gradient((ending.shares, ending.gap))
    flow = figures.flow[:, : objective.link_count]
    return Result(figures.user_cost + works.sum(), figures.travel_time, flow, gap, shares)  # Eq. 1
