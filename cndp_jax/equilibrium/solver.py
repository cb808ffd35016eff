"""The true-gap loop: solve on the known paths, measure on the whole network, add routes."""

import contextlib
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import TYPE_CHECKING

import numpy as np

from cndp_jax.equilibrium.enclosure import congestion_width, is_charged, least_with_charges
from cndp_jax.equilibrium.errors import with_errors
from cndp_jax.equilibrium.host.engine import (
    FIRST_PASS_GAP,
    HostEngine,
    Request,
    Tolerance,
    is_regional,
)
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.loading import first_routes
from cndp_jax.equilibrium.host.routes import Finds, Margins, Routes
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.solve import Equilibria, descent_accuracy
from cndp_jax.equilibrium.placement import worker_count
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock, Stopped

if TYPE_CHECKING:
    from cndp_jax.equilibrium.device.engine import DeviceEngine

RESTRICTED_PART = 0.7  # of the gap asked for; the rest is left for paths not worth adding
# Of the gap that missing routes cause. Solving closer than this bends the costs to the wrong
# paths, and the routes found next are worse for it.
AIM = 0.15
SPARED_IN_A_BATCH = (
    0.1  # of the routes that one design would spare: each gains from the routes of the others
)
FIRST_GAP = 1e-5  # on the known paths, before anything is known of the missing ones
WITHIN_A_CALL = 1e5  # times the gap; on a device, stopping short from there only costs a call more
TIGHTEST_GAP = 1e-12  # that Newton's method reaches on any network
PATIENCE = 8
ROUTED_A_ROUND = 16  # designs whose shortest routes are traced between two calls
HOST_DESIGNS_AT_ONCE = 16  # they share each regrouping, and each finds much the same routes
REGIONAL_DESIGNS_AT_ONCE = 4  # each holds its trees while it is at work


@dataclass
class Stall:
    """Notices when further rounds no longer halve the worst gap."""

    patience: float
    best: float = math.inf
    rounds: float = 0

    def is_stuck(self, worst: float, grew: bool) -> bool:
        if worst < self.best / 2:
            self.best, self.rounds = worst, 0
        else:
            self.rounds += 0.25 if grew else 1
        return self.rounds >= self.patience


class Solver:
    """A problem's routes, the flows that are `kept` on them, and the engines that solve designs.

    `kept` [slots, scenarios, rows] is the caller's. It follows the rows as they change, and the
    paths that it uses stay.
    """

    def __init__(
        self, problem: Problem, settings: SolverSettings, clock: Clock, routes: Routes, kept: Floats
    ) -> None:
        self.problem, self.clock, self.routes, self.kept = problem, clock, routes, kept
        self.settings, self.measure = settings, settings.measure
        self.host = HostEngine(problem, settings.kernel, worker_count(problem, settings))
        self.device: DeviceEngine | None = None
        self.solved_by = Counter[str]()  # designs, by the engine of their first round
        self.first_missing = (
            math.inf
        )  # the typical gap from missing routes, as the last batch began

    @classmethod
    def start(
        cls, problem: Problem, design: Floats, settings: SolverSettings, clock: Clock
    ) -> "Solver":
        """Load the network as `design` widens it. That first flow is kept."""
        links = HostEngine(problem, settings.kernel).links(design)[0]
        routes, shares = first_routes(RoadGraph(problem), links, settings.gap, clock)
        return cls(problem, settings, clock, routes, shares[None])

    def forked(self) -> "Solver":
        """A host solver that starts from these paths and the first flow, and changes neither."""
        return Solver(self.problem, self.settings, self.clock, self.routes, self.kept[:1])

    def system_optimal(self) -> "Solver":
        """A fork whose drivers pay no tolls, but for the delay that they cause."""
        fork, graph, groups = self.forked(), self.routes.graph, self.routes.groups
        fork.host = HostEngine(self.problem, "newton", self.host.workers, is_marginal=True)
        fork.measure = None
        if graph.fleets.surcharge.any():
            fork.routes = Routes.of(graph.with_charges(0), groups.paths, groups.popularity)
        return fork

    @property
    def host_batch(self) -> int:
        if is_regional(self.routes):
            return REGIONAL_DESIGNS_AT_ONCE
        return HOST_DESIGNS_AT_ONCE // (2 if self.routes.graph.hierarchy else 1)

    @property
    def may_loosen(self) -> bool:
        """Whether Z is made of the travel time, which is all that `tolerances` are told."""
        return self.measure is None

    @property
    def engine_used(self) -> str:
        """The one that solved most of the designs."""
        return "compiled" if self.solved_by["compiled"] > self.solved_by["host"] else "host"

    @property
    def tightest_gap(self) -> float:
        """That a conclusion may ask for. Frank-Wolfe is too slow to go beyond the user's."""
        gap = self.settings.gap
        return min(gap, TIGHTEST_GAP) if self.settings.kernel == "newton" else gap

    def least_travel_time(self, designs: Floats, solved: Equilibria) -> Floats:
        """By design, a bound that holds for its exact equilibrium."""
        if is_charged(self.routes.graph):
            items = list(zip(designs, solved.shares, solved.gap, strict=True))
            return np.array(self.host.map(least_with_charges, self.routes, items))
        width = congestion_width(self.host, self.routes.graph, designs, solved.flow, solved.gap)
        return np.where(solved.gap < 0.1, np.fmax(solved.travel_time - width, 0), 0)

    def attainable(self, gap: float) -> float:
        return self.device.attainable(gap) if self.device else gap

    def solve_alone(
        self, design: Floats, gap: float, gradient: bool = False, error: bool = False
    ) -> Equilibria:
        """One design, from the first flow that is kept, which is then all that is kept."""
        start, self.kept = self.kept[:1], self.kept[:0]
        solved = self.solve(design[None], start, gap, gradient=gradient, error=error, on_host=True)
        self.kept = solved.shares
        return solved

    def solve(
        self,
        designs: Floats,
        start: Floats,
        gap: float,
        *,
        gradient: bool = False,
        error: bool = False,
        tolerances: Sequence[Tolerance] | None = None,
        on_host: bool = False,
        first_gap: float = FIRST_GAP,
        patience: float = PATIENCE,
    ) -> Equilibria:
        """Bring designs from `start` shares to a true gap, or as near as time and work get them.

        Each round goes only to the designs that still need it. `tolerances` may let
        each design off with a wider gap. One that there was no time for has an infinite gap.
        """
        count, links = len(designs), self.routes.graph.link_count
        device = None if on_host else self.device
        if device:
            gap = device.attainable(gap)
        shares = np.array(np.broadcast_to(start, (count, *start.shape[-2:])))
        flow = np.full((count, shares.shape[1], links), np.nan)
        slopes = np.full((2, count, links), np.nan) if gradient else (None, None)
        solved = Equilibria(
            shares, flow, np.full(count, np.nan), *np.full((2, count), np.inf), *slopes
        )
        solved = solved._replace(error=np.full(count, np.nan) if error else None)
        wanted, lacking = np.full(count, gap), dict[int, list[Finds]]()
        spared_part = 1.0 if count == 1 else SPARED_IN_A_BATCH
        first_gap = first_gap if not device else FIRST_PASS_GAP if tolerances else 0
        at_once = count if device else self.host_batch
        allowed: Sequence[Tolerance | None] = tolerances or [None] * count
        for first in range(0, count, at_once):
            pending, stall = np.arange(first, min(first + at_once, count)), Stall(patience)
            target = np.full(len(pending), max(RESTRICTED_PART * gap, first_gap))
            for is_first_round in chain([True], repeat(False)):
                found: dict[int, list[Finds]] = {}
                if by_device := device and device.is_faster(self.routes, len(pending)):
                    self._on_device(designs, solved, pending, target)
                else:
                    requests = [
                        Request(
                            designs[at],
                            solved.shares[at],
                            aim,
                            gap,
                            allowed[at],
                            is_first_round,
                            gradient and not self.measure,
                            spared_part,
                            error and not self.measure,
                        )
                        for at, aim in zip(pending.tolist(), target, strict=True)
                    ]
                    found = self._on_host(requests, solved, pending)
                self.solved_by["compiled" if by_device else "host"] += is_first_round * len(pending)
                if is_first_round:
                    self.first_missing = float(
                        np.median(solved.gap[pending] - solved.restricted_gap[pending])
                    )
                if tolerances:
                    own = [tolerances[at](solved.travel_time[at]) for at in pending.tolist()]
                    wanted[pending] = np.fmax(own, gap)
                is_done = solved.gap <= wanted
                if error and by_device and is_first_round and not self.measure:
                    is_done &= ~np.isnan(solved.errors[0])  # a second call is cheaper than the host
                lacking |= {at: own for at, own in found.items() if is_done[at]}
                finds = [each for at, own in found.items() if not is_done[at] for each in own]
                pending = pending[~is_done[pending]]
                if not len(pending) or self.clock.reason():
                    break
                worst = float(solved.gap[pending].max())
                self.clock.report(gap=worst)
                if by_device:
                    finds = self._find(designs, solved, pending, wanted, spared_part)
                if grows := any(each.route_count for each in finds):
                    solved = self._grow(finds, solved)
                del finds, found  # a region's are large
                if stall.is_stuck(worst, grows):
                    break
                missing = solved.gap[pending] - solved.restricted_gap[pending]
                if device and not tolerances:
                    missing[missing < WITHIN_A_CALL * gap] = 0
                target = np.fmax(spared_part * AIM * missing, RESTRICTED_PART * wanted[pending])
            if first + at_once < count and self.clock.reason():
                break
        if measure := self.measure:
            values = [
                measure.value(*self._loaded(*each)) for each in zip(designs, flow, strict=True)
            ]
            solved = solved._replace(measure=np.where(np.isfinite(solved.gap), values, np.nan))
        if gradient:
            self._differentiate(designs, solved, wanted)
        return with_errors(self, designs, solved, lacking) if error else solved

    def _loaded(self, design: Floats, flow: Floats) -> tuple[Problem, list[Links], Floats, Floats]:
        return self.problem, self.host.links(design), design, flow

    def _on_device(
        self, designs: Floats, solved: Equilibria, pending: Ints, target: Floats
    ) -> None:
        """Improve the pending designs in place."""
        assert self.device
        with contextlib.suppress(Stopped):
            new = self.device.solve(self.routes, designs[pending], solved.shares[pending], target)
            _put(solved, pending, new)

    def _on_host(
        self, requests: list[Request], solved: Equilibria, pending: Ints
    ) -> dict[int, list[Finds]]:
        """The same, and return the routes that they lack."""
        attempts = self.host.map(HostEngine.attempt, self.routes, requests)
        for at, (new, _) in zip(pending, attempts, strict=True):
            _put(solved, at, new)
        return {at: finds for at, (_, finds) in zip(pending.tolist(), attempts, strict=True)}

    def _find(
        self, designs: Floats, solved: Equilibria, pending: Ints, wanted: Floats, spared_part: float
    ) -> list[Finds]:
        """New routes for the designs that miss the most."""
        missing = solved.gap[pending] - solved.restricted_gap[pending]
        items = []
        for at in pending[np.argsort(-missing, kind="stable")[:ROUTED_A_ROUND]]:
            gaps = solved.gap[at], solved.restricted_gap[at]
            is_solved = gaps[0] <= wanted[at]
            if (
                margins := Margins.for_error(*gaps)
                if is_solved
                else Margins.of(*gaps, wanted[at], spared_part)
            ):
                items.append((designs[at], solved.flow[at], margins))
        return [each for own in self.host.map(HostEngine.find, self.routes, items) for each in own]

    def _grow(self, finds: list[Finds], solved: Equilibria) -> Equilibria:
        use = solved.shares.sum(axis=(0, 1)) + self.kept.sum(axis=(0, 1))
        is_alone = len(solved.shares) + len(self.kept) == 1
        self.routes, carry = self.routes.grown(finds, use, prune=is_alone)
        self.kept = carry(self.kept)
        return solved._replace(shares=carry(solved.shares))

    def _differentiate(self, designs: Floats, solved: Equilibria, wanted: Floats) -> None:
        """Fill in the slopes of the designs that missed their gap, and all those of a measure."""
        assert solved.gradient is not None and solved.curvature is not None
        open_ = np.flatnonzero(np.isnan(solved.gradient[:, 0]) & np.isfinite(solved.gap))
        if len(open_):
            accuracy = descent_accuracy(np.maximum(wanted, solved.gap)[open_])
            partials = [
                self.measure and self.measure.partials(*self._loaded(designs[at], solved.flow[at]))
                for at in open_
            ]
            items = list(zip(designs[open_], solved.shares[open_], accuracy, partials, strict=True))
            slopes = self.host.map(HostEngine.slopes, self.routes, items)
            solved.gradient[open_], solved.curvature[open_] = np.stack(slopes, axis=1)


def _put(solved: Equilibria, at: Ints, new: Equilibria) -> None:
    for whole, part in zip(solved, new, strict=True):
        if whole is not None:
            whole[at] = np.nan if part is None else part
