"""Z as a function that users can `jit`, `vmap`, `scan` and differentiate."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from cndp_jax.equilibrium.backends.batches import InBatches
from cndp_jax.equilibrium.backends.layout import in_precision
from cndp_jax.equilibrium.derivatives import Ending, State, Task, differentiable_solve
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.inputs import Inputs, Translation
from cndp_jax.equilibrium.model import Model, Parameters
from cndp_jax.equilibrium.paths.probes import probe_factors
from cndp_jax.equilibrium.placement import compiled
from cndp_jax.equilibrium.route_finder import RouteFinder
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solve import Plan
from cndp_jax.equilibrium.solver import TIGHTEST_GAP, Solver
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import usual_promotion
from cndp_jax.runtime.sharding import on_each_device
from cndp_jax.spending import spending

PASSES = 8  # it takes the host far longer to go on with a design
# Of a new link's size, by precision: its slopes while it is unbuilt are those of so narrow a link.
SLIVERS = {"float64": 1e-5, "float32": 1e-2}
NARROW = 1000  # slivers
NOT_AN_INPUT = (
    "a prepared problem has no derivative in its own arrays; pass `parameters`, as in "
    "`jax.grad(lambda parameters: f(design, parameters))(f.parameters)`"
)


class Result(NamedTuple):
    """Leading axes are those of the designs. All but the gap and the shares are differentiable."""

    objective: Array
    travel_time: Array
    flow: Array  # [..., scenarios, links]
    relative_gap: Array  # the true one, on the whole network
    shares: Array  # hand back to `solve` to start a nearby design from these flows
    time: Array  # [..., scenarios, links]
    scenario_cost: Array  # [..., scenarios], each one's user cost before its weight


class Form(NamedTuple):
    """What is static of an objective."""

    plan: Plan
    gap: float
    precision: str
    exponent: float  # of the spending
    has_tolls: bool  # among the candidates
    has_new_links: bool


@jax.tree_util.register_dataclass
@dataclass(frozen=True, eq=False)
class Objective:
    """A problem as a pure function of its designs. Make one with `cndp_jax.prepare`."""

    model: Model
    translation: Translation
    finder: RouteFinder  # for the designs that need other paths than the model's
    sliver: Array  # [scenarios, links], 0 unless it is new
    warm: Array  # [scenarios, state], the shares that a design starts from by default
    price: Array  # [candidates], cost times rho
    set_up: Array  # [candidates], fixed cost times rho
    form: Form = field(metadata={"static": True})

    @classmethod
    def of(cls, problem: Problem, solver: Solver, warm: PathFlows, work: Workload) -> "Objective":
        """On the paths of `warm`, whose first flow every design starts from."""
        warm, rows = warm.with_room(0), problem.candidates
        engine = compiled(solver, warm.routes, work, devices=1).compiled
        assert engine
        model, hardware = engine.model(warm.routes, solver.problem), engine.hardware
        if isinstance(model.backend, InBatches):
            model = replace(model, backend=replace(model.backend, keeps_width=False))
        wiring = problem.network.wiring
        largest = wiring.by_edge(problem.expansion(rows.upper))
        size = np.fmin(np.where(largest > 0, largest, np.inf), warm.graph.demand.sum(axis=1).max())
        is_new = problem.network.planned & ~problem.closures
        arrays: Any = (
            Translation.of(problem, warm.graph),
            RouteFinder.of(solver, warm),
            SLIVERS[hardware.precision] * size * wiring.by_edge(is_new),
            warm.padded_shares()[0],
            problem.cost_weight * rows.cost,
            problem.cost_weight * rows.fixed_cost,
        )
        plan = Plan(solver.kernel, passes=PASSES, traffic=True)
        gap, exponent = engine.attainable(solver.settings.gap), problem.cost_exponent
        # Left uncommitted to a device, the arrays follow the user's own.
        with hardware.scope(), jax.default_device(hardware.devices[0]):
            arrays = jax.device_put((model, *in_precision(arrays, hardware.dtype)))
        form = Form(plan, gap, hardware.precision, exponent, problem.has_tolls, bool(is_new.any()))
        return cls(*arrays, form)  # type: ignore[call-arg]

    def __repr__(self) -> str:
        return f"Objective(links={self.link_count}, gap={self.gap:g})"

    def __getstate__(self) -> dict[str, Any]:
        arrays = jax.tree.map(np.asarray, vars(self) | {"form": None})
        return arrays | {"form": self.form}

    def __setstate__(self, state: dict[str, Any]) -> None:
        with jax.enable_x64(True):  # or JAX would round them
            vars(self).update(jax.device_put(state | {"form": None}), form=state["form"])

    @property
    def gap(self) -> float:
        return self.form.gap

    @property
    def link_count(self) -> int:
        return len(self.translation.is_constant)

    @property
    def parameters(self) -> Inputs:
        """The problem's own."""
        return self.translation.own

    @property
    def pairs(self) -> dict[str, list[str]]:
        """The columns `origin` and `destination`, in the order of `parameters.demand`."""
        return self.finder.host.solver.problem.pairs

    def __call__(self, designs: Array, parameters: Inputs | None = None) -> Array:
        """Z of designs [..., candidates]; NaN for one that means nothing, or misses its gap."""
        return self._trusted(self.solve(designs, parameters=parameters))

    def resume(
        self, designs: Array, shares: Array, active: Array | bool = True
    ) -> tuple[Array, Array]:
        """`__call__` from given shares, with the new shares: what the search methods use."""
        result = self.solve(designs, shares, active)
        return self._trusted(result, active), result.shares

    def _trusted(self, result: Result, active: Array | bool = True) -> Array:
        return _trusted(result.objective, result.relative_gap <= self.gap, active)

    def solve(
        self,
        designs: Array,
        shares: Array | None = None,
        active: Array | bool = True,
        parameters: Inputs | None = None,
    ) -> Result:
        """Flows, Z and true gap of designs [..., candidates]. Inactive ones get an infinite gap."""
        is_rounded = not jax.config.values["jax_enable_x64"] or self.warm.dtype != jnp.float64
        if self.form.precision == "float64" and is_rounded:
            raise InputError("this objective is float64: call it under `with jax.enable_x64(True)`")
        designs = jnp.asarray(designs, self.warm.dtype)
        if designs.shape[-1:] != self.price.shape:
            count = len(self.price)
            raise InputError(f"designs have shape {designs.shape}; the last axis must be {count}")
        inputs = None if parameters is None else self._checked(parameters)
        return _solve(self, designs, self.warm if shares is None else shares, active, inputs)

    def _checked(self, parameters: Inputs) -> Inputs:
        if getattr(parameters, "_fields", None) != Inputs._fields:
            raise InputError("parameters must be like `f.parameters`; change them with `_replace`")
        if self.form.precision == "float32" and _is_beyond_float32(self.finder.host.solver.problem):
            raise InputError("some beta is too small for float32; prepare this problem in float64")

        def checked(name: str, given: Any, own: Array) -> Array:
            values = jnp.asarray(given, own.dtype)
            last = zip(values.shape[::-1], own.shape[::-1], strict=False)
            if any(length not in (1, wanted) for length, wanted in last):
                raise InputError(f"{name} has shape {values.shape}; it must end with {own.shape}")
            return values

        return Inputs(*map(checked, Inputs._fields, parameters, self.parameters))


def with_routes_for_other_parameters(solver: Solver, warm: PathFlows, designs: Floats) -> PathFlows:
    """Also the paths that those designs need when the roads are more or less crowded."""
    own = solver.host.roads.parameters(designs)
    varied = own._replace(capacity=own.capacity * probe_factors(own.capacity.shape))
    return PathFlows.joined([warm, solver.solve_for(varied, warm, solver.settings.gap)[1]])[:1]


def _is_beyond_float32(problem: Problem) -> bool:
    beta = problem.network.beta
    return bool((beta[beta > 0] < np.finfo(np.float32).tiny ** 0.5).any())


@jax.jit
@usual_promotion()
def _trusted(objective: Array, has_its_gap: Array, active: Array) -> Array:
    # A factor, unlike a `where`, spoils the gradient too.
    trust = jnp.where(has_its_gap | ~active, 1, jnp.nan).astype(objective.dtype)
    return jnp.where(active, objective * trust, jnp.inf)


@jax.custom_jvp
def _constant(arrays: Any) -> Any:
    return arrays


@_constant.defjvp
def _refuse(*_: Any) -> Any:
    raise InputError(NOT_AN_INPUT)


@jax.jit
@usual_promotion()
def _solve(
    objective: Objective, designs: Array, shares: Array, active: Array, inputs: Inputs | None
) -> Result:
    """The leading axes of the designs and of the inputs broadcast against each other."""
    model, translation = _constant((objective.model, objective.translation))
    objective = replace(objective, model=model, translation=translation)
    given = designs, lax.stop_gradient(shares), jnp.asarray(active), inputs
    ones = objective.price, objective.warm, jnp.bool_(True), inputs and objective.parameters
    pairs = zip(*map(jax.tree.leaves, (given, ones)), strict=True)
    batch = jnp.broadcast_shapes(*(x.shape[: max(x.ndim - one.ndim, 0)] for x, one in pairs))

    given = jax.tree.map(lambda x, one: jnp.broadcast_to(x, batch + one.shape), given, ones)
    return on_each_device(_solve_all, objective, given, len(batch))


def _solve_all(objective: Objective, given: tuple[Any, ...]) -> Result:
    batch = given[0].shape[:-1]
    in_a_row = jax.tree.map(lambda x: x.reshape(math.prod(batch), *x.shape[len(batch) :]), given)
    result = jax.vmap(partial(_solve_one, objective))(*in_a_row)
    return jax.tree.map(lambda values: values.reshape(batch + values.shape[1:]), result)


def _solve_one(
    objective: Objective, design: Array, shares: Array, active: Array, inputs: Inputs | None
) -> Result:
    model, form, real = objective.model, objective.form, slice(objective.link_count)
    roads = model.roads
    parameters = roads.parameters(jnp.append(design, jnp.zeros(1, design.dtype)))
    is_real = jnp.bool_(True)
    if inputs:
        parameters, is_real = objective.translation.applied(roads, parameters, inputs)
    elif not form.has_tolls:
        parameters = parameters._replace(toll=None)
    is_real &= _means_something(model, parameters)
    task = Task(
        model, objective.finder, shares, jnp.asarray(form.gap, design.dtype), active & is_real
    )
    if not form.has_new_links:
        (traffic, _), ending = differentiable_solve(form.plan, task, parameters)
    else:
        (traffic, _), ending = _with_new_links(form.plan, task, objective.sliver, parameters)
    traffic = jax.tree.map(lambda x: x * jnp.where(is_real, 1, jnp.nan).astype(x.dtype), traffic)
    works = _investment(objective, design)
    weight = roads.risk.tail_weights(lax.stop_gradient(traffic.user_cost))
    value = (weight * traffic.user_cost).sum() + works  # Eq. 1
    travel_time, (gap, shares, _) = (roads.risk.weight * traffic.travel_time).sum(), ending
    flow, time = traffic.flow[:, real], traffic.time[:, real]
    return Result(value, travel_time, flow, gap, shares, time, traffic.user_cost)


def _investment(objective: Objective, design: Array) -> Array:
    """At a size of 0, JAX gives NaN for a fractional power's derivatives, and for 0 x inf."""
    price, exponent = objective.price, objective.form.exponent
    if exponent == int(exponent):
        return spending(design, price, int(exponent), objective.set_up).sum()
    sizes = jnp.where((price > 0) | (design != 0), design, 1)
    return spending(sizes, price, exponent, objective.set_up * (design > 0)).sum()


def _means_something(model: Model, parameters: Parameters) -> Array:
    capacity, barrier = parameters.capacity, model.roads.links.barrier
    is_real = (
        capacity > 0 if barrier is None else (capacity > 0) | ((capacity == 0) & (barrier > 0))
    )
    return (is_real if parameters.toll is None else is_real & jnp.isfinite(parameters.toll)).all()


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _with_new_links(
    plan: Plan, task: Task, sliver: Array, parameters: Parameters
) -> tuple[State, Ending]:
    """No route shows who would use an unbuilt link, so its slopes come from a sliver of it."""
    return differentiable_solve(plan, task, parameters)


@_with_new_links.defjvp
@usual_promotion()
def _one_sided(plan: Plan, primals: tuple[Any, ...], tangents: tuple[Any, ...]) -> Any:
    task, sliver, parameters = primals
    capacity = parameters.capacity
    missing = jnp.where(capacity >= 0, jnp.maximum(sliver - capacity, 0), 0)
    opened = parameters._replace(capacity=capacity + lax.stop_gradient(missing))
    if sliver.dtype == jnp.float64:  # a narrow link's few trips would be lost in a wider gap
        is_narrow = (capacity < NARROW * sliver).any()
        task = task._replace(gap=jnp.where(is_narrow, TIGHTEST_GAP, task.gap))
    _, moved = jax.jvp(partial(differentiable_solve, plan, task), (opened,), tangents[2:])
    return _with_new_links(plan, *primals), moved
