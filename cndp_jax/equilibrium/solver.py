"""Solve designs to a true gap: compiled calls, with column generation between them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import numpy as np

from cndp_jax.equilibrium.device.lanes import Equilibria, Model
from cndp_jax.equilibrium.device.population import Plan, solve_population
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.host.certificate import certify
from cndp_jax.equilibrium.host.growth import CarryOver, Routes
from cndp_jax.equilibrium.host.layout import lay_out_paths, lay_out_roads
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import Assignment
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.memory import memory_budget

FLOAT32_GAP = 1e-5
RESTRICTED_PART = 0.7  # of the gap asked for; the rest is left for paths not worth adding
ROUGH_GAP = 1e-3  # above it, flows are too far off for their routes to be worth keeping
PATIENCE = 6
CHEAP_ROWS = 8000  # rows times designs of padding that cost less than a recompile
TINY = 1000  # members times paths and links
ROUTED_A_ROUND = 16  # designs whose shortest routes are traced between two calls


def next_target(gap: float, reached: Floats) -> Floats:
    """The restricted gap to aim for. While many routes are missing, precision would be wasted."""
    loose = 0.02 * np.minimum(reached, 1)
    return np.where(loose > 3000 * gap, loose, RESTRICTED_PART * gap)


@dataclass
class Stall:
    """Notices when further rounds no longer halve the worst gap."""

    best: float = math.inf
    rounds: float = 0

    def is_stuck(self, worst: float, grew: bool) -> bool:
        if worst < self.best / 2:
            self.best, self.rounds = worst, 0
        else:
            self.rounds += 0.25 if grew else 1
        return self.rounds >= PATIENCE


class Solved(NamedTuple):
    shares: Floats  # [designs, scenarios, rows]
    flow: Floats
    travel_time: Floats
    gap: Floats
    gradient: Floats | None


class Solver:
    """A problem's routes, their arrays on the devices, and the loop that grows them."""

    def __init__(self, routes: Routes, hardware: Hardware, kernel: str, memory: float) -> None:
        self.routes, self.hardware, self.kernel, self.memory = routes, hardware, kernel, memory
        self.roads = hardware.put(lay_out_roads(routes.problem, routes.graph, hardware.dtype))
        self._model: tuple[Any, Model] | None = None

    @classmethod
    def open(
        cls,
        problem: Problem,
        settings: SolverSettings,
        *,
        together: int = 1,
        members: int = 1,
        result_bytes: float = 0,
    ) -> "Solver":
        """Check the settings, and that `members` designs and the results fit, before any work.

        `together` is about how many designs each compiled call will solve.
        """
        hardware, budget = (
            Hardware.find(settings.device, settings.precision),
            memory_budget(settings.memory),
        )
        devices = len(hardware.devices)
        Footprint.estimate(problem, devices).require(budget, devices, members, result_bytes)
        return cls(
            Routes(problem, CHEAP_ROWS // together),
            hardware,
            settings.kernel,
            budget - result_bytes,
        )

    @property
    def model(self) -> Model:
        groups = self.routes.groups
        if self._model is None or self._model[0] is not groups:
            paths = lay_out_paths(groups, self.routes.sizes, self.hardware.dtype)
            self._model = groups, Model(self.roads, *self.hardware.put(paths))
        return self._model[1]

    def attainable(self, gap: float) -> float:
        return max(gap, FLOAT32_GAP) if self.hardware.precision == "float32" else gap

    def is_tiny(self, members: int) -> bool:
        return members * (self.routes.sizes.paths + self.routes.graph.link_count) <= TINY

    def footprint(self) -> Footprint:
        rows = self.routes.sizes.paths
        return Footprint.estimate(self.routes.problem, len(self.hardware.devices), rows)

    def plan(self, members: int, gradient: bool = False, singles: bool = False) -> Plan:
        """Choose the lanes: enough to fill the vector units, few enough for cache and memory."""
        devices, rows = len(self.hardware.devices), self.routes.sizes.paths
        each = -(-members // devices)
        widest = 32 if rows > 64 else 256
        if self.hardware.platform != "cpu":
            widest = 1024
        elif each < 8:
            widest = 1
        lanes = min(widest, 2 ** math.ceil(math.log2(each)))
        footprint = self.footprint()
        while lanes > 1 and footprint.total(lanes * devices, 2 * lanes * devices) > self.memory:
            lanes //= 2
        return Plan(lanes, self.kernel, gradient, singles, self.hardware.mesh)

    def portions(self, count: int) -> tuple[int, int]:
        """Of `count` designs, how many go in one compiled call, and how many are held at once."""
        plan, footprint = self.plan(count), self.footprint()
        chunk = plan.lanes * plan.device_count
        # The rows may yet grow, so only half of what fits is used.
        fitting = int((self.memory - footprint.total(chunk, 0)) / footprint.member / 2)
        at_once = max(chunk, min(fitting, 1024))
        size = 2 ** math.ceil(math.log2(count))
        return min(size, at_once, max(256, chunk)), at_once

    def grow(
        self,
        designs: Floats,
        shares: Floats,
        gaps: tuple[Floats, Floats],
        wanted: float,
        live: Sequence[Floats],
        cold: bool = False,
    ) -> CarryOver | None:
        """Find routes for the designs that miss the most, given their true and restricted gaps."""
        gap, restricted = gaps
        missing = gap - restricted
        worst = np.argsort(-missing, kind="stable")
        worst = worst[missing[worst] > 0.3 * np.maximum(wanted, restricted[worst])]
        is_rough = cold and bool(gap.min() > ROUGH_GAP)
        # Designs that are all far from equilibrium miss much the same routes.
        worst = worst[: 2 if is_rough else ROUTED_A_ROUND]
        noise = 0.25 * np.maximum(wanted, restricted[worst])
        return self.routes.grow(designs[worst], shares[worst], noise, live, prune=is_rough)

    def solve(
        self,
        designs: Floats,
        start: Floats,
        gap: float,
        *,
        call_size: int,
        gradient: bool = False,
        cold: bool = False,
        should_stop: Callable[[], bool] = lambda: False,
    ) -> Solved:
        """Bring designs to a true gap, from `start` shares, or as near as further work gets them.

        Each round goes only to the designs that still need it, `call_size` at a time. From a
        `cold` start, one chunk a device goes ahead and the rest start from its mean shares.
        """
        gap, count, dtype = self.attainable(gap), len(designs), self.hardware.dtype
        shares: Floats = np.array(np.broadcast_to(start, (count, *start.shape[-2:])), dtype)
        links = self.routes.problem.network.link_count
        flow: Floats = np.zeros((count, shares.shape[1], links), dtype)
        slopes: Floats | None = np.zeros((count, links), dtype) if gradient else None
        travel_time, restricted = np.zeros((2, count))
        reached = np.full(count, 1.0 if cold else 0.0)

        plan = self.plan(call_size, gradient)
        ahead = min(count, plan.lanes * plan.device_count) if cold else 0
        for begin, end in ((0, ahead), (ahead, count)):
            if begin:
                shares[begin:], reached[begin:] = shares[:begin].mean(axis=0), 0
            pending, stall = np.arange(begin, end), Stall()
            while len(pending):
                for at in range(0, len(pending), call_size):
                    chosen = pending[at : at + call_size]
                    target = next_target(gap, reached[chosen])
                    solved = self._call(
                        designs[chosen], shares[chosen], target, call_size, gradient
                    )
                    shares[chosen], flow[chosen] = solved.shares, solved.flow
                    travel_time[chosen] = solved.travel_time
                    reached[chosen], restricted[chosen] = solved.gap, solved.restricted_gap
                    if slopes is not None:
                        slopes[chosen] = solved.gradient
                pending = pending[~(reached[pending] <= gap)]
                if not len(pending) or should_stop():
                    break
                gaps = reached[pending], restricted[pending]
                carry = self.grow(
                    designs[pending], shares[pending], gaps, gap, [shares[:end]], end == ahead
                )
                if carry is not None:
                    shares = carry(shares)
                if stall.is_stuck(reached[pending].max(), grew=carry is not None):
                    break
        return Solved(shares, flow, travel_time, reached, slopes)

    def solve_few(
        self,
        designs: Floats,
        start: Floats,
        gap: float,
        should_stop: Callable[[], bool] = lambda: False,
        cold: bool = False,
    ) -> Solved:
        """Solve one design a device, with gradients. All single designs share this compilation."""
        size = len(self.hardware.devices)
        return self.solve(
            designs, start, gap, call_size=size, gradient=True, cold=cold, should_stop=should_stop
        )

    def in_float64(self) -> "Solver":
        """A solver on the same routes, to finish and certify what float32 began."""
        if self.hardware.precision == "float64":
            return self
        return Solver(self.routes, self.hardware.in_float64(), self.kernel, self.memory)

    def _call(
        self, designs: Floats, shares: Floats, target: Floats, size: int, gradient: bool
    ) -> Equilibria:
        def padded(values: np.ndarray, dtype: type) -> np.ndarray:
            whole: np.ndarray = np.zeros((size, *values.shape[1:]), dtype)
            whole[: len(values)] = values
            return whole

        arrays = [padded(values, self.hardware.dtype) for values in (designs, shares, target)]
        arrays = self.hardware.put([*arrays, np.arange(size) < len(designs)])
        solved = self.hardware.run(
            solve_population,
            self.plan(size, gradient),
            self.model,
            *arrays,
            hasty=self.is_tiny(size),
        )
        return jax.tree.map(lambda values: np.asarray(values)[: len(designs)], solved)


def finish(
    solver: Solver,
    designs: Floats,
    shares: Floats,
    gap: float,
    should_stop: Callable[[], bool] = lambda: False,
) -> tuple[list[Assignment], Floats]:
    """Finish designs in float64 and certify them on the host. Also returns their new shares."""
    solved = solver.in_float64().solve_few(designs, shares, gap, should_stop)
    assert solved.gradient is not None
    each = zip(designs, solved.shares, solved.gradient, strict=True)
    return [certify(solver.routes, *parts, gap) for parts in each], solved.shares
