"""The equilibrium of one design, as a pure function. A population is `vmap` of it.

`kernel/iteration.py` has the `fori_loop` of Newton or Frank-Wolfe steps that does the work. The
model's backend only decides how mapped designs are laid out, and solves a step's linear system.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from cndp_jax.equilibrium.kernel.kernels import NEWTON, Kernel
from cndp_jax.equilibrium.kernel.linearised import Traffic
from cndp_jax.equilibrium.kernel.restricted import LinearSolve
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.equilibrium.kernel.settle import Gaps, Settled, settle, settle_with_error
from cndp_jax.equilibrium.kernel.slopes import descent_accuracy, slopes
from cndp_jax.equilibrium.model import Model, Parameters, Scenario
from cndp_jax.model.risk import Risk
from cndp_jax.runtime.backend import Array, namespace
from cndp_jax.runtime.trees import map_first_axis, tree_map


class Start(NamedTuple):
    """Where a design starts from, and when it stops."""

    shares: Array  # [scenarios, state]: see `Restricted`
    target: Array  # the gap on the known paths at which it stops
    active: Array  # whether to solve it at all; if not, only its shares mean anything
    rivals: Rivals | None = None  # among which it may stop sooner
    is_thorough: Array | None = None  # see `Schedule`


@dataclass(frozen=True)
class Plan:
    """What is wanted of a solve. It is static: each plan is compiled on its own."""

    kernel: Kernel = NEWTON
    gradient: bool = False
    error: bool = False
    passes: int = 2  # at most, each of the kernel's fixed number of steps
    traffic: bool = False


class Equilibria(NamedTuple):
    """The figures of a design, or of several on a first axis. Gaps are the worst scenario's."""

    shares: Array  # [scenarios, state]
    flow: Array  # [scenarios, links]
    user_cost: Array  # weighted over the scenarios: see `kernel/user_cost.py`
    gap: Array  # the true relative gap
    restricted_gap: Array  # the gap among the known paths alone
    gradient: Array | None = None  # [slots], of the user cost, after re-routing
    curvature: Array | None = None  # [slots], a guess at the second derivative
    # Z's first term, if that is a user's objective or the cost of the worst scenarios. The two
    # slopes are then its own.
    measure: Array | None = None
    error: Array | None = None  # in the user cost and in the travel time
    measure_error: Array | None = None
    other_costs: Array | None = None  # the part of the user cost that is not time
    demand_gap: Array | None = None
    is_moving: Array = None  # its steps ran out before its target
    ranked_gap: Array | None = None  # one at which it can be ranked among its rivals, or 0
    traffic: Array | None = None  # a `Traffic`, by scenario

    @property
    def travel_time(self) -> Array:
        return self.user_cost if self.other_costs is None else self.user_cost - self.other_costs

    @property
    def measured(self) -> Array:
        """The first term of Z."""
        return self.user_cost if self.measure is None else self.measure

    @property
    def errors(self) -> Array:
        """[2, designs]: of the user cost, and of Z."""
        of_z = self.error if self.measure_error is None else self.measure_error
        return namespace(self.error).stack([self.error, of_z])

    @classmethod
    def of_scenario(cls, settled: Settled, gaps: Gaps) -> "Equilibria":
        totals = settled.totals
        own = cls(settled.shares, settled.flow, totals.user_cost, gaps.relative, settled.point.gap)
        return own._replace(
            other_costs=totals.other_costs, demand_gap=gaps.demand, is_moving=settled.is_moving
        )

    def over_scenarios(self, risk: Risk) -> "Equilibria":
        """One design's figures, from those of its scenarios on the first axis."""
        tail = risk.tail_weights(self.user_cost.T)

        def combined(name: str, values: Array | None) -> Array | None:
            if values is None or name in ("shares", "flow", "traffic"):
                return values
            if name == "ranked_gap":
                return values.min(axis=0)
            if name.endswith("gap") or name == "is_moving":
                return values.max(axis=0)
            if name in ("gradient", "curvature"):
                return (values.T * tail[..., None, :]).sum(axis=-1).T
            return (values.T * (tail if name == "measure" else risk.weight)).sum(axis=-1).T

        own = self if risk.worst_share is None else self._replace(measure=self.user_cost)
        return Equilibria(*map(combined, self._fields, own))


def wanted_figures(model: Model, plan: Plan) -> list[str]:
    """The fields of `Equilibria` that a solve without rivals fills in, in their order."""
    is_elastic = model.loading.curves is not None
    optional = {
        "gradient": plan.gradient,
        "curvature": plan.gradient,
        "measure": model.roads.risk.worst_share is not None,
        "error": plan.error,
        "other_costs": is_elastic or model.loading.running is not None,
        "demand_gap": is_elastic,
    }
    return [*Equilibria._fields[:5], *filter(optional.get, optional), "is_moving"]


def solve(
    model: Model, parameters: Parameters, start: Start, plan: Plan | None = None
) -> Equilibria:
    """One design's flows on the known paths, and their true gap on the whole network."""
    import chex

    chex.assert_shape(start.shares, model.state_shape)
    chex.assert_equal_shape([parameters.capacity, model.loading.base_flow])
    assert model.backend
    return model.backend.solve(_solve, plan or Plan(), model, (parameters, start))


def _solve(
    plan: Plan,
    solving: tuple[Schedule, LinearSolve | None],
    model: Model,
    own: tuple[Parameters, Start],
) -> Equilibria:
    parameters, (shares, target, _, rivals, is_thorough) = own
    schedule = solving[0] if is_thorough is None else solving[0]._replace(is_thorough=is_thorough)
    routing, weight = model.routing, model.roads.risk.weight
    assert routing
    if rivals and len(weight) > 1:  # no scenario alone shows where a trial stands
        rivals = rivals._replace(
            to_beat=rivals.to_beat + float("inf"), best=rivals.best + float("inf")
        )
    rivals = tree_map(lambda cost: cost / weight.sum(), rivals)

    def solve_scenario(each: tuple[Scenario, Parameters, Array]) -> Equilibria:
        scenario, parameters, shares = each
        problem = model.restricted(scenario, parameters)
        problem = problem._replace(schedule=schedule, linear_solve=solving[1])
        shortest, error = partial(routing.pair_costs, toll=parameters.toll), None
        if plan.error:
            settled, gaps, error = settle_with_error(plan.kernel, problem, shares, target, shortest)
        else:
            settled = settle(plan.kernel, problem, shares, target, rivals)
            gaps = settled.true_gaps(shortest(settled.cost), problem.loading)
        solved = Equilibria.of_scenario(settled, gaps)
        solved = solved._replace(error=error, ranked_gap=settled.ranked_gap if rivals else None)
        if plan.traffic:
            has_other_trips = parameters.demand is not None
            solved = solved._replace(traffic=Traffic.of(problem, settled.point, has_other_trips))
        if not plan.gradient:
            return solved
        gradient, curvature = slopes(problem, settled.point, descent_accuracy(target))
        return solved._replace(gradient=gradient, curvature=curvature)

    scenarios = model.scenarios, parameters, shares
    return map_first_axis(solve_scenario, scenarios).over_scenarios(model.roads.risk)
