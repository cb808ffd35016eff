"""Run the kernel on the devices, a population at a time."""

import math
from functools import partial
from typing import Any

import numpy as np

from cndp_jax.equilibrium.device.lanes import Model
from cndp_jax.equilibrium.device.layout import lay_out_paths, lay_out_roads, padded
from cndp_jax.equilibrium.device.population import Plan, solve_population
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.host.routes import Routes
from cndp_jax.equilibrium.kernel.solve import Equilibria
from cndp_jax.equilibrium.placement import WIDE, Workload
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.hosts import exchange, host_count, host_index
from cndp_jax.runtime.programs import Program

FLOAT32_GAP = 1e-5
TINY = 1000  # members times paths and links: such a call is compiled in haste
BRIEF = 50_000  # of the same: such a call is over before anyone could mind waiting
CALL_SIZE = 256  # members; more would save little, and hold more memory


class DeviceEngine:
    """Every call has the same number of members, so that one program serves them all."""

    def __init__(
        self, problem: Problem, routes: Routes, hardware: Hardware, work: Workload, clock: Clock
    ) -> None:
        self.clock, self.work = clock, work
        self._links, batch = problem.network.link_count, -(-work.batch // host_count())
        is_tiny = batch * (routes.sizes.paths + self._links) <= TINY
        self.hardware = hardware.at_most(1 if is_tiny else batch)
        self._footprint = Footprint.estimate(problem)
        self._roads = self.hardware.put(lay_out_roads(problem, routes.graph, hardware.dtype))
        self._each = -(-batch // len(self.hardware.devices))
        self._model: tuple[Routes, Model] | None = None

    def attainable(self, gap: float) -> float:
        return max(gap, FLOAT32_GAP) if self.hardware.precision == "float32" else gap

    def model(self, routes: Routes) -> Model:
        if self._model is None or self._model[0] is not routes:
            paths = lay_out_paths(routes.groups, routes.sizes, self.hardware.dtype)
            self._model = routes, Model(self._roads, *self.hardware.put(paths))
        return self._model[1]

    def plan(self, routes: Routes) -> Plan:
        """Choose the lanes: enough to fill the vector units, few enough for cache and memory."""
        rows, widest = routes.sizes.paths, 1024
        if self.hardware.platform == "cpu":
            widest = 1 if self._each < WIDE else 32 if rows > 64 else 256
        lanes = min(widest, 2 ** math.ceil(math.log2(self._each)))
        devices = len(self.hardware.devices)
        while lanes > 1 and self._footprint.on_devices(devices, lanes, rows) > self.work.memory:
            lanes //= 2
        return Plan(lanes, self.work.kernel, self.work.gradient)

    def is_faster(self, routes: Routes, count: int) -> bool:
        """Than the host. A chunk of lanes takes as long for one design as when it is full."""
        rows = routes.sizes.paths
        # Measured on a CPU: the host takes as long as 7 lanes, and 150 rows, a design.
        is_worth_a_chunk = 7 * count * (rows + 150) >= self.plan(routes).lanes * rows
        return is_worth_a_chunk or self.hardware.platform != "cpu"

    def solve(self, routes: Routes, designs: Floats, shares: Floats, target: Floats) -> Equilibria:
        """Raises Stopped if the stage ends first."""
        own = slice(host_index(), None, host_count())
        plan, devices, dtype = self.plan(routes), len(self.hardware.devices), self.hardware.dtype
        each = max(plan.lanes, min(2 ** math.ceil(math.log2(self._each)), CALL_SIZE // devices))
        size, count = each * devices, len(designs[own])
        # Members are dealt to the devices in turn, so that each gets the same number.
        hand = np.arange(size).reshape(each, devices).T.ravel()
        place = np.argsort(hand)
        inputs = designs[own], padded(shares[own], routes.sizes.paths), target[own]
        work = size * (routes.sizes.paths + self._links)
        model, calls = self.model(routes), []
        for first in range(0, -(-len(designs) // host_count()), size):
            dealt = [_rows(values[first:], size, dtype)[hand] for values in inputs]
            arrays = model, *dealt, first + hand < count
            program = Program.of(solve_population, plan, self.hardware, work <= TINY, *arrays)
            call = partial(program.ready(self.clock), *arrays)
            solved = call() if work <= BRIEF else self.clock.wait_for(call)
            calls.append([part[place[: count - first]] for part in solved if part is not None])

        by_host = exchange([np.concatenate(parts) for parts in zip(*calls, strict=True)])
        order = np.argsort(np.argsort(np.arange(len(designs)) % host_count(), kind="stable"))
        shares, *rest = (np.concatenate(parts)[order] for parts in zip(*by_host, strict=True))
        return Equilibria(shares[..., : routes.groups.row_count], *rest)


def _rows(values: Floats, count: int, dtype: type) -> Any:
    """The first `count` rows, with zeros for those that are lacking."""
    whole: Floats = np.zeros((count, *values.shape[1:]), dtype)
    whole[: len(values)] = values[:count]
    return whole
