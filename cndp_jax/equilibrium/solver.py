"""The true-gap loop: solve on the known paths, measure on the whole network, add routes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from cndp_jax.equilibrium.host.engine import HostEngine
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.loading import first_routes
from cndp_jax.equilibrium.host.routes import Finds, Margins, Routes
from cndp_jax.equilibrium.host.trees import Forest
from cndp_jax.equilibrium.kernel.solve import Equilibria, descent_accuracy
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock, Stopped
from cndp_jax.runtime.threads import map_on_cores

if TYPE_CHECKING:
    from cndp_jax.equilibrium.device.engine import DeviceEngine

RESTRICTED_PART = 0.7  # of the gap asked for; the rest is left for paths not worth adding
# Of the gap that missing routes cause. Solving closer than this bends the costs to the wrong
# paths, and the routes found next are worse for it.
AIM = 0.15
SPARED = 0.1  # of that gap, left to a later round for a third of the tracing
IN_COMPANY = 0.1  # times both, for several designs: each gains from the routes of the others
NEAR = 1.0  # times that gap; keeping more paths saves rounds, and slows each
FIRST_GAP = 1e-5  # on the known paths, before anything is known of the missing ones
NOISE = 0.25  # of the gap in hand; a route that gains less is taken for a tie
PATIENCE = 8
ROUTED_A_ROUND = 16  # designs whose shortest routes are traced between two calls
HOST_DESIGNS_AT_ONCE = 4  # each holds its trees until it has been routed

Tolerance = Callable[[Ints, Floats], Floats]  # from designs' places and travel times to their gaps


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


class Solver:
    """A problem's routes, the flows that are `kept` on them, and the engines that solve designs.

    `kept` [slots, scenarios, rows] is the caller's. It follows the rows as they change, and the
    paths that it uses stay.
    """

    def __init__(
        self, problem: Problem, kernel: str, clock: Clock, routes: Routes, kept: Floats
    ) -> None:
        self.problem, self.clock, self.routes, self.kept = problem, clock, routes, kept
        self.host = HostEngine(problem, kernel)
        self.device: DeviceEngine | None = None

    @classmethod
    def start(
        cls, problem: Problem, design: Floats, settings: SolverSettings, clock: Clock
    ) -> "Solver":
        """Load the network as `design` widens it. That first flow is kept."""
        links = HostEngine(problem, settings.kernel).links(design)
        routes, shares = first_routes(RoadGraph(problem), links, settings.gap, clock)
        return cls(problem, settings.kernel, clock, routes, shares[None])

    def forked(self, problem: Problem | None = None) -> "Solver":
        """A host solver that starts from these paths and the first flow, and changes neither."""
        kernel = "newton" if problem else self.host.kernel
        return Solver(problem or self.problem, kernel, self.clock, self.routes, self.kept[:1])

    def attainable(self, gap: float) -> float:
        return self.device.attainable(gap) if self.device else gap

    def solve_alone(self, design: Floats, gap: float, gradient: bool = False) -> Equilibria:
        """One design, from the first flow that is kept, which is then all that is kept."""
        start, self.kept = self.kept[:1], self.kept[:0]
        solved = self.solve(design[None], start, gap, gradient=gradient, on_host=True)
        self.kept = solved.shares
        return solved

    def solve(
        self,
        designs: Floats,
        start: Floats,
        gap: float,
        *,
        gradient: bool = False,
        tolerance: Tolerance | None = None,
        on_host: bool = False,
    ) -> Equilibria:
        """Bring designs from `start` shares to a true gap, or as near as time and work get them.

        Each round goes only to the designs that still need it. `tolerance` may let
        a design off with a wider gap. One that there was no time for has an infinite gap.
        """
        count, links = len(designs), self.problem.network.link_count
        device = None if on_host else self.device
        if device:
            gap = device.attainable(gap)
        shares = np.array(np.broadcast_to(start, (count, *start.shape[-2:])))
        flow = np.full((count, shares.shape[1], links), np.nan)
        slopes = np.full((2, count, links), np.nan) if gradient else (None, None)
        solved = Equilibria(
            shares, flow, np.full(count, np.nan), *np.full((2, count), np.inf), *slopes
        )
        wanted = np.full(count, gap)
        thrift = 1.0 if count == 1 else IN_COMPANY
        at_once = count if device else HOST_DESIGNS_AT_ONCE
        for first in range(0, count, at_once):
            pending, stall = np.arange(first, min(first + at_once, count)), Stall()
            target = np.full(len(pending), max(RESTRICTED_PART * gap, 0 if device else FIRST_GAP))
            if tolerance and not device:
                # A glance at the travel times saves measuring a gap that will prove too wide.
                glance = self.host.settle(
                    self.routes, designs[pending], solved.shares[pending], target
                )
                solved.shares[pending] = [[each.shares for each in own] for own in glance]
                allowed = tolerance(pending, np.array([*map(self.host.travel_time, glance)]))
                target = np.maximum(0.5 * allowed, RESTRICTED_PART * gap)
            while True:
                forests = self._round(device, designs, solved, pending, target)
                if tolerance:
                    wanted[pending] = np.maximum(
                        tolerance(pending, solved.travel_time[pending]), gap
                    )
                pending = pending[~(solved.gap[pending] <= wanted[pending])]
                if not len(pending) or self.clock.reason():
                    break
                worst = float(solved.gap[pending].max())
                self.clock.report(gap=worst)
                missing = solved.gap[pending] - solved.restricted_gap[pending]
                finds = self._find(designs, solved, pending, wanted, forests, thrift)
                del forests
                if finds:
                    solved = self._grow(finds, solved)
                if stall.is_stuck(worst, grew=bool(finds)):
                    break
                target = np.fmax(thrift * AIM * missing, RESTRICTED_PART * wanted[pending])
            if first + at_once < count and self.clock.reason():
                break
        if gradient:
            self._differentiate(designs, solved, wanted)
        return solved

    def _round(
        self,
        device: "DeviceEngine | None",
        designs: Floats,
        solved: Equilibria,
        pending: Ints,
        target: Floats,
    ) -> dict[int, list[Forest]]:
        """Improve the pending designs in place, and return any trees that were grown for them."""
        arguments = self.routes, designs[pending], solved.shares[pending], target
        forests: list[list[Forest]] = []
        if device and device.is_faster(self.routes, len(pending)):
            try:
                new = device.solve(*arguments)
            except Stopped:
                return {}
        else:
            new, forests = self.host.solve(*arguments)
        for whole, part in zip(solved, new, strict=True):
            if whole is not None:
                whole[pending] = np.nan if part is None else part
        return dict(zip(pending.tolist(), forests, strict=False))

    def _find(
        self,
        designs: Floats,
        solved: Equilibria,
        pending: Ints,
        wanted: Floats,
        forests: dict[int, list[Forest]],
        thrift: float,
    ) -> list[Finds]:
        """New routes for the designs that miss the most."""
        floor = np.maximum(wanted, solved.restricted_gap)
        missing = solved.gap[pending] - solved.restricted_gap[pending]
        most = np.argsort(-missing, kind="stable")[:ROUTED_A_ROUND]

        def find(at: int) -> list[Finds]:
            design = pending[at]
            margins = Margins(
                NOISE * floor[design], thrift * SPARED * missing[at], NEAR * missing[at]
            )
            links = self.host.links(designs[design])
            grown = forests.get(design) or (
                Forest(self.routes.graph, links.cost_and_slope(flow)[0])
                for flow in solved.flow[design]
            )
            return [self.routes.find(forest, s, margins) for s, forest in enumerate(grown)]

        graph = self.routes.graph
        share = map_on_cores if graph.hierarchy and len(graph.blocks) == 1 else map
        lacking = most[missing[most] > 0.3 * floor[pending[most]]]
        finds = [each for own in share(find, lacking) for each in own]
        return finds if any(len(paths) for each in finds for paths in each.routes) else []

    def _grow(self, finds: list[Finds], solved: Equilibria) -> Equilibria:
        use = solved.shares.sum(axis=(0, 1)) + self.kept.sum(axis=(0, 1))
        is_alone = len(solved.shares) + len(self.kept) == 1
        self.routes, carry = self.routes.grown(finds, use, prune=is_alone)
        self.kept = carry(self.kept)
        return solved._replace(shares=carry(solved.shares))

    def _differentiate(self, designs: Floats, solved: Equilibria, wanted: Floats) -> None:
        """Fill in the slopes that no device has."""
        assert solved.gradient is not None and solved.curvature is not None
        open_ = np.flatnonzero(np.isnan(solved.gradient[:, 0]) & np.isfinite(solved.gap))
        if len(open_):
            accuracy = descent_accuracy(np.maximum(wanted, solved.gap)[open_])
            slopes = self.host.slopes(self.routes, designs[open_], solved.shares[open_], accuracy)
            solved.gradient[open_], solved.curvature[open_] = slopes
