"""The compiled engine on a region, where a design's work dwarfs the cost of a call.

Rounds go as on the host: few designs share them, and each solves only as closely as its missing
routes allow. One program solves every design of a search, and a second gives the slopes of those
that are done.
"""

from typing import Any

import jax.numpy as jnp
import numpy as np
from jax import Array

from cndp_jax.equilibrium.backends.layout import in_precision, padded
from cndp_jax.equilibrium.backends.sweeps import reroute_by_sweeps
from cndp_jax.equilibrium.engines.compiled import ROUTED_A_ROUND, CompiledEngine
from cndp_jax.equilibrium.engines.rounds import Attempt, Round
from cndp_jax.equilibrium.kernel.slopes import slopes
from cndp_jax.equilibrium.kernel.user_cost import totals
from cndp_jax.equilibrium.model import Model, Parameters, Scenario
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.solve import Plan
from cndp_jax.model.arrays import Floats
from cndp_jax.runtime.programs import Program, as_one_function
from cndp_jax.runtime.trees import map_first_axis, pick

Sloped = tuple[Parameters, Any, Any]  # a design, its shares, and the accuracy of its slopes

# Many pairs lack the same detour, and a few of them are enough to fill it. The routes of the rest
# would only slow every later round.
SPARED_PART = 3
# Below this gap steps cost less than the rounds that they save, so a solve goes this much further.
NEAR_GAP, NEAR_PART = 1e-4, 0.02


class RegionalEngine(CompiledEngine):
    def at_once(self, routes: Routes) -> int:
        return ROUTED_A_ROUND

    def spared_part(self, designs: int) -> float:
        return SPARED_PART

    def first_target(self, missing: float, has_tolerances: bool) -> float:
        return NEAR_PART * min(NEAR_GAP, missing)

    def gaps_to_stop_at(self, missing: Floats, work: Round) -> Floats:
        return missing * np.where(missing < NEAR_GAP, NEAR_PART, 1)

    def attempt(self, routes: Routes, work: Round) -> Attempt:
        return super().attempt(routes, work._replace(plan=Plan(work.plan.kernel)))

    def slopes(self, routes: Routes, items: list[Sloped]) -> list[Floats]:
        """For each, the gradient and curvature [2, slots] of its user cost. May raise Stopped."""
        model = self.placed(routes)
        run = self._for_slopes(model, items[0][0]).ready(self.clock)

        def call(item: Sloped) -> Floats:
            own = item[0], padded(item[1], model.state_shape[1]), np.asarray(item[2])
            return np.asarray(run(model, in_precision(own, self.hardware.dtype))[0], float)

        return self.clock.map_in_background(call, items, self.hardware.lanes)

    def begin_compiling(self, routes: Routes, design: Floats, plan: Plan) -> None:
        """In the background, while the host has other work."""
        parameters = self.host.roads.parameters(design[None])
        self.program(routes, parameters, Plan(plan.kernel)).begun(self.clock)
        if plan.gradient:
            self._for_slopes(self.model(routes), pick(parameters, 0)).begun(self.clock)

    def _for_slopes(self, model: Model, parameters: Parameters) -> Program:
        own = parameters, np.zeros(model.state_shape), np.zeros(())
        own = in_precision(own, self.hardware.dtype)
        return Program.of(_slopes, Plan(gradient=True), self.hardware, "full", model, own)


def _slopes(_: Plan, model: Model, own: Sloped) -> Array:
    def of_design(model: Model, own: Sloped) -> Array:
        def of_scenario(each: tuple[Scenario, Parameters, Array]) -> tuple[Array, Array]:
            problem = model.restricted(*each[:2])._replace(rerouting=reroute_by_sweeps)
            point = problem.at(*problem.flows_of(each[2]))
            return totals(problem, point).user_cost, jnp.stack(slopes(problem, point, own[2]))

        cost, by_scenario = map_first_axis(of_scenario, (model.scenarios, *own[:2]))
        return (model.roads.risk.tail_weights(cost)[:, None, None] * by_scenario).sum(axis=0)

    return as_one_function(of_design)(model, own)
