"""Run `solve` compiled, for many designs at a time, on all cores or on all accelerators."""

import sys
from contextlib import nullcontext
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

import jax
import numpy as np

from cndp_jax.equilibrium.backends.layout import (
    in_precision,
    lay_out_paths,
    lay_out_valuation,
    padded,
)
from cndp_jax.equilibrium.backends.planning import FEW_PATHS, Arrangement, Planner
from cndp_jax.equilibrium.engines.host import FIRST_PASS_GAP, HostEngine
from cndp_jax.equilibrium.engines.rounds import Attempt, Round
from cndp_jax.equilibrium.model import Model, Parameters
from cndp_jax.equilibrium.paths.routes import Margins, Routes
from cndp_jax.equilibrium.paths.sizes import Sizes, reference_chunks
from cndp_jax.equilibrium.solve import Equilibria, Plan, Start, solve, wanted_figures
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.hosts import exchange, host_count, host_index
from cndp_jax.runtime.limits import core_count
from cndp_jax.runtime.programs import Effort, Program
from cndp_jax.runtime.threads import cores_taken
from cndp_jax.runtime.trees import pick

FLOAT32_GAP = 1e-5
WITHIN_A_CALL = 1e5  # times the gap; stopping short from there only costs a call more
ROUTED_A_ROUND = 16  # designs whose shortest routes are traced between two calls
ROUNDS_FOR_ERRORS = 3  # after these, the host adds the routes that an error lacks


def solve_population(plan: Plan, model: Model, own: tuple[Parameters, Start]) -> Equilibria:
    return jax.vmap(partial(solve, model, plan=plan))(*own)


class CompiledEngine:
    """Every call has the same number of members, so that one program serves them all."""

    name = "compiled"

    def __init__(self, host: HostEngine, planner: Planner, clock: Clock) -> None:
        self.host, self.planner, self.clock, self.hardware = host, planner, clock, planner.hardware
        self._roads = in_precision(host.roads, self.hardware.dtype)
        self._placed: WeakKeyDictionary[Routes, Model] = WeakKeyDictionary()
        self._lasting: dict[Any, Any] = {}  # by hardware, what new paths do not change

    def model(self, routes: Routes, problem: Problem | None = None) -> Model:
        """Laid out on the host. Given their `problem`, it can take any of its parameters."""
        planner, dtype, groups = self.planner, self.hardware.dtype, routes.groups
        sizes, roads, valuation = planner.sizes(routes), self._roads, None
        arrangement = planner.arrange(sizes)
        if problem:
            sizes = Sizes(*sizes[:5], *reference_chunks(groups))
            roads = in_precision(self.host.roads.with_units(problem), dtype)
            valuation = lay_out_valuation(problem, routes.graph, groups, dtype)
        paths = lay_out_paths(groups, sizes, dtype, arrangement.form, bool(planner.room))
        return Model(roads, *paths, planner.routing, valuation, planner.backend(arrangement))

    def placed(self, routes: Routes) -> Model:
        """On the devices, for as long as anybody holds these routes."""
        if routes not in self._placed:
            hardware = self.hardware.at_most(self.planner.arrange(routes.sizes).devices)
            model = self.model(routes)
            if hardware not in self._lasting:
                self._lasting[hardware] = hardware.put((model.roads, model.routing))
            roads, routing = self._lasting[hardware]
            incidence, loading = hardware.put((model.incidence, model.loading))
            self._placed[routes] = Model(roads, incidence, loading, routing, None, model.backend)
        return self._placed[routes]

    def attainable(self, gap: float) -> float:
        return max(gap, FLOAT32_GAP) if self.hardware.precision == "float32" else gap

    def at_once(self, routes: Routes) -> int:
        return sys.maxsize

    def spared_part(self, designs: int) -> float:
        return self.host.spared_part(designs)

    def first_target(self, missing: float, has_tolerances: bool) -> float:
        return FIRST_PASS_GAP if has_tolerances else 0

    def gaps_to_stop_at(self, missing: Floats, work: Round) -> Floats:
        is_far = bool(work.tolerances) | (missing >= WITHIN_A_CALL * work.gap)
        return work.spared_part * missing * is_far

    def attempt(self, routes: Routes, work: Round) -> Attempt:
        """The host traces routes for the designs that miss the most."""
        solved = self.solve(routes, work.parameters, work.shares, work.target, work.plan)
        wanted, items = work.wanted(solved.measured), {}
        is_done = solved.gap <= wanted
        if solved.error is not None and work.number < ROUNDS_FOR_ERRORS:
            is_done &= ~np.isnan(solved.error)
        order = np.argsort(solved.restricted_gap - solved.gap, kind="stable")
        for at in [] if self.clock.reason() else order[~is_done[order]][:ROUTED_A_ROUND].tolist():
            gaps = float(solved.gap[at]), float(solved.restricted_gap[at])
            margins = Margins.of(*gaps, wanted[at], work.spared_part)
            if gaps[0] <= wanted[at]:
                margins = Margins.for_error(routes.graph, gaps[0])
            if margins:
                items[at] = pick(work.parameters, at), solved.flow[at].astype(float), margins
        # On a town, to start a worker would take a core for longer than all the tracing does.
        with nullcontext() if routes.graph.hierarchy else cores_taken():
            finds = self.host.map(HostEngine.find, routes, list(items.values()))
        return Attempt(solved, is_done, dict(zip(items, finds, strict=True)))

    def program(self, routes: Routes, parameters: Parameters, plan: Plan) -> Program:
        """For parameters like these."""
        model, (devices, members, *_) = self.model(routes), self.planner.arrange(routes.sizes)
        return self._program(routes, model, parameters, plan, devices, members)

    def _program(
        self,
        routes: Routes,
        model: Model,
        parameters: Parameters,
        plan: Plan,
        devices: int,
        members: int,
    ) -> Program:
        def like(*shape: int, dtype: type = self.hardware.dtype) -> jax.ShapeDtypeStruct:
            return jax.ShapeDtypeStruct((devices * members, *shape), dtype)

        start = Start(like(*model.state_shape), like(), like(dtype=bool), None, like(dtype=bool))
        own = jax.tree.map(lambda values: like(*values.shape[1:]), parameters), start
        hardware = self.hardware.at_most(devices)
        return Program.of(solve_population, plan, hardware, self.effort(routes), model, own)

    def effort(self, routes: Routes) -> Effort:
        """On a network of a few paths, compiling takes far longer than running."""
        return "some" if self.planner.sizes(routes).paths <= FEW_PATHS else "full"

    def solve(
        self,
        routes: Routes,
        parameters: Parameters,
        shares: Floats,
        target: Floats,
        plan: Plan,
        is_thorough: bool = False,
    ) -> Equilibria:
        """Raises Stopped if the stage ends first."""
        model, arrangement = self.placed(routes), self.planner.arrange(routes.sizes)
        run = self._program(routes, model, parameters, plan, *arrangement[:2]).ready(self.clock)
        own = np.arange(host_index(), len(target), host_count())
        state_size, names = routes.groups.state_size, wanted_figures(model, plan)

        def call(which: Ints) -> list[np.ndarray]:
            # Members are dealt to the devices in turn, so that each gets the same number.
            size = arrangement.devices * arrangement.members
            place = np.arange(size).reshape(arrangement.devices, -1).T.ravel()[: len(which)]

            def dealt(values: np.ndarray) -> np.ndarray:
                dtype = bool if values.dtype == bool else self.hardware.dtype
                whole: Any = np.zeros((size, *values.shape[1:]), dtype)
                whole[place] = values
                return whole

            start = Start(padded(shares[which], model.state_shape[1]), target[which], which >= 0)
            start = start._replace(is_thorough=np.full(len(which), is_thorough))
            own = jax.tree.map(dealt, (pick(parameters, which), start))
            ends, *figures = map(np.asarray, run(model, own))
            return [ends[place, :, :state_size], *(each[place] for each in figures)]

        calls = self.clock.map_in_background(call, _calls(own, arrangement), self.hardware.lanes)
        by_host = exchange([np.concatenate(parts) for parts in zip(*calls, strict=True)])
        order = np.argsort(np.argsort(np.arange(len(target)) % host_count(), kind="stable"))
        figures = (np.concatenate(parts)[order] for parts in zip(*by_host, strict=True))
        return Equilibria(**dict(zip(names, figures, strict=True)))


def _calls(designs: Ints, arrangement: Arrangement) -> list[Ints]:
    """Where designs share their loops, who goes with whom must not depend on the cores."""
    size = arrangement.devices * arrangement.members
    if arrangement.form != "loops":
        return np.split(designs, range(size, len(designs), size))
    cores = core_count()
    count = min(cores * -(-len(designs) // (cores * size)), len(designs))
    return np.array_split(designs, max(count, 1))
