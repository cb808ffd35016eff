"""Run the kernel on the devices, a population at a time."""

import sys
from functools import partial
from typing import Any

import numpy as np

from cndp_jax.equilibrium.backends.batch import Member, Model, Plan, optional_figures
from cndp_jax.equilibrium.backends.layout import lay_out_paths, lay_out_roads, padded
from cndp_jax.equilibrium.backends.planning import FEW_PATHS, TINY, Planner
from cndp_jax.equilibrium.backends.population import solve_population
from cndp_jax.equilibrium.engines.host import FIRST_PASS_GAP, HostEngine
from cndp_jax.equilibrium.engines.rounds import Attempt, Round
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.kernel.solve import Equilibria
from cndp_jax.equilibrium.paths.routes import Margins, Routes
from cndp_jax.equilibrium.placement import Workload
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.hosts import exchange, host_count, host_index
from cndp_jax.runtime.programs import Effort, Program

FLOAT32_GAP = 1e-5
WITHIN_A_CALL = 1e5  # times the gap; stopping short from there only costs a call more
ROUTED_A_ROUND = 16  # designs whose shortest routes are traced between two calls
BRIEF = 50_000  # members times paths and links: such a call is over before anyone minds waiting


class DeviceEngine:
    """Every call has the same number of members, so that one program serves them all."""

    name = "compiled"

    def __init__(
        self,
        problem: Problem,
        host: HostEngine,
        routes: Routes,
        hardware: Hardware,
        work: Workload,
        incidence: str,
        clock: Clock,
    ) -> None:
        self.host, self.clock, self.work = host, clock, work
        roads = lay_out_roads(problem, routes.graph, hardware.dtype)
        self.planner = Planner(hardware, roads, Footprint.estimate(problem), work, incidence)
        self._routes: Routes | None = None
        self._placed: Model | None = None
        self._placed_roads: dict[Hardware, Any] = {}
        self.follow(routes)

    def follow(self, routes: Routes) -> None:
        """Arrange the work for these routes, and lay them out on the host."""
        if routes is self._routes:
            return
        planner, self._routes, self._placed = self.planner, routes, None
        self.arrangement = devices, _, width, dense = planner.arrange(routes.sizes)
        self.hardware = hardware = planner.hardware.at_most(devices)
        on_card, work = hardware.card_bytes is not None, self.work
        is_unasked = on_card and dense and work.kernel == "newton"
        self.plan = Plan(width, work.kernel, work.gradient, work.error, is_unasked=is_unasked)
        paths = lay_out_paths(routes.groups, routes.sizes, hardware.dtype, dense, on_card)
        self.model = Model(planner.roads, *paths)

    def attainable(self, gap: float) -> float:
        return max(gap, FLOAT32_GAP) if self.hardware.precision == "float32" else gap

    def at_once(self, routes: Routes) -> int:
        return sys.maxsize

    def first_target(self, usual: float, has_tolerances: bool) -> float:
        return FIRST_PASS_GAP if has_tolerances else 0

    def worth_waiting_for(self, missing: Floats, work: Round) -> Floats:
        return missing if work.tolerances else missing * (missing >= WITHIN_A_CALL * work.gap)

    def attempt(self, routes: Routes, work: Round) -> Attempt:
        """The host traces routes for the designs that miss the most."""
        solved = self.solve(routes, work.designs, work.shares, work.target)
        wanted, items = work.wanted(solved.user_cost), {}
        is_done = solved.gap <= wanted
        if work.error and work.is_first:  # a second call is cheaper than the host
            is_done &= solved.error is not None and ~np.isnan(solved.error)
        order = np.argsort(solved.restricted_gap - solved.gap, kind="stable")
        for at in [] if self.clock.reason() else order[~is_done[order]][:ROUTED_A_ROUND].tolist():
            gaps = float(solved.gap[at]), float(solved.restricted_gap[at])
            margins = Margins.of(*gaps, wanted[at], work.spared_part)
            if margins := Margins.for_error(*gaps) if gaps[0] <= wanted[at] else margins:
                items[at] = work.designs[at], solved.flow[at].astype(float), margins
        finds = self.host.map(HostEngine.find, routes, list(items.values()))
        return Attempt(solved, is_done, dict(zip(items, finds, strict=True)))

    def is_faster(self, routes: Routes, count: int) -> bool:
        """Than the host. A batch takes as long for one design as when it is full."""
        rows, width = routes.sizes.paths, self.planner.arrange(routes.sizes).width
        # Measured on a CPU: the host takes as long as 7 of a batch, and 150 rows, a design.
        return 7 * count * (rows + 150) >= width * rows or self.hardware.card_bytes is not None

    def program(self, entries: int | None = None) -> Program:
        """For the routes that it last followed, and designs of that length."""
        model, dtype = self.model, self.hardware.dtype
        size = self.arrangement.devices * self.arrangement.members
        shapes = (entries or len(model.roads.candidate),), model.state_shape, ()
        design, shares, target = (np.empty((size, *shape), dtype) for shape in shapes)
        members = Member(design, shares, target, np.empty(size, bool))
        return Program.of(_equilibria, self.plan, self.hardware, self.effort, model, members)

    def solve(self, routes: Routes, designs: Floats, shares: Floats, target: Floats) -> Equilibria:
        """Raises Stopped if the stage ends first."""
        self.follow(routes)
        own, (devices, each, _, _) = slice(host_index(), None, host_count()), self.arrangement
        size, count = each * devices, len(designs[own])
        # Members are dealt to the devices in turn, so that each gets the same number.
        hand = np.arange(size).reshape(each, devices).T.ravel()
        place = np.argsort(hand)
        inputs = designs[own], padded(shares[own], routes.padded_state_size), target[own]
        run, calls = self.program(designs.shape[1]).ready(self.clock), []
        for first in range(0, -(-len(designs) // host_count()), size):
            dealt = [_rows(values[first:], size, self.hardware.dtype)[hand] for values in inputs]
            call = partial(run, self.on_devices(), *dealt, first + hand < count)
            solved = call() if self.is_brief else self.clock.wait_for(call)
            calls.append([part[place[: max(count - first, 0)]] for part in solved])

        by_host = exchange([np.concatenate(parts) for parts in zip(*calls, strict=True)])
        order = np.argsort(np.argsort(np.arange(len(designs)) % host_count(), kind="stable"))
        shares, *rest = (np.concatenate(parts)[order] for parts in zip(*by_host, strict=True))
        last = {name: rest.pop() for name in optional_figures(self.plan, self.model)[::-1]}
        return Equilibria(shares[..., : routes.groups.state_size], *rest)._replace(**last)

    @property
    def effort(self) -> Effort:
        """On a network of a few paths, compiling takes far longer than running."""
        if self._work_a_call() <= TINY:
            return "none"
        return "some" if self.model.loading.demand.shape[1] <= FEW_PATHS else "full"

    @property
    def is_brief(self) -> bool:
        return self._work_a_call() <= BRIEF

    def _work_a_call(self) -> int:
        (devices, members, _, _), loading = self.arrangement, self.model.loading
        return devices * members * (loading.demand.shape[1] + loading.base_flow.shape[1])

    def on_devices(self) -> Model:
        hardware, (roads, *paths) = self.hardware, self.model
        if hardware not in self._placed_roads:
            self._placed_roads = {hardware: hardware.put(roads)}
        self._placed = self._placed or Model(self._placed_roads[hardware], *hardware.put(paths))
        return self._placed


def _equilibria(plan: Plan, model: Model, members: Member) -> Equilibria:
    return solve_population(plan, model, members).equilibria


def _rows(values: Floats, count: int, dtype: type) -> np.ndarray:
    """The first `count` rows, with zeros for those that are lacking."""
    whole: Floats = np.zeros((count, *values.shape[1:]), dtype)
    whole[: len(values)] = values[:count]
    return whole
