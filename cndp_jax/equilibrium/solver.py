"""The true-gap loop: solve on the known paths, measure on the whole network, add routes."""

import itertools
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from cndp_jax.equilibrium.analysis.arguments import Loaded
from cndp_jax.equilibrium.analysis.enclosure import congestion_widths, least_with_charges
from cndp_jax.equilibrium.analysis.leeway import leeways
from cndp_jax.equilibrium.engines.errors import with_errors
from cndp_jax.equilibrium.engines.host import HostEngine
from cndp_jax.equilibrium.engines.rounds import RESTRICTED_PART, Engine, Round, Tolerance
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.kernel.kernels import KERNELS, NEWTON, Kernel
from cndp_jax.equilibrium.kernel.pricing import Pricing
from cndp_jax.equilibrium.kernel.slopes import Partials, descent_accuracy
from cndp_jax.equilibrium.model import Parameters
from cndp_jax.equilibrium.paths.graph import Calibration, RoadGraph
from cndp_jax.equilibrium.paths.loading import first_routes
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solve import Equilibria, Plan
from cndp_jax.equilibrium.standing import Stall, Standing, before_solving, put
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Clock, Stopped
from cndp_jax.runtime.limits import core_count
from cndp_jax.runtime.memory import memory_budget
from cndp_jax.runtime.trees import pick
from cndp_jax.runtime.workers import CAN_START

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.compiled import CompiledEngine
    from cndp_jax.equilibrium.engines.regional import RegionalEngine
    from cndp_jax.equilibrium.measure import Measure

# Of the gap that missing routes cause. Solving closer than this bends the costs to the wrong
# paths, and the routes found next are worse for it.
AIM = 0.15
TIGHTEST_GAP = NEWTON.least_gap
PATIENCE = 8
CALIBRATION_PART = 0.1  # of the gap: every figure inherits the error of doing nothing


@dataclass
class Tally:
    """What a solver and those derived from it have done so far."""

    designs: Counter[str] = field(default_factory=Counter)  # by engine
    devices: tuple[str, ...] = ()  # the kind of each that compiled work ran on
    first_missing: float = math.inf  # the typical gap from missing routes, as a batch last began

    @property
    def engine(self) -> str:
        """The one that solved most of the designs."""
        return "compiled" if self.designs["compiled"] > self.designs["host"] else "host"


@dataclass(frozen=True, eq=False)
class Solver:
    """A problem, and the engine that solves its designs. Paths and flows are its callers' own.

    It starts out on the host; `placement.py` derives one with the compiled engine.
    """

    problem: Problem
    settings: SolverSettings
    clock: Clock
    host: HostEngine  # which finds the routes for either engine
    measure: "Measure | None" = None  # in place of the user cost
    second_measure: "Measure | None" = None  # that a front trades Z against
    compiled: "CompiledEngine | None" = None
    tally: Tally = field(default_factory=Tally)

    @classmethod
    def of(cls, problem: Problem, settings: SolverSettings, clock: Clock) -> "Solver":
        fitting = Footprint.estimate(problem).workers(memory_budget(settings.memory))
        workers = min(core_count() - 1, fitting) if CAN_START else 0
        return cls(problem, settings, clock, HostEngine(problem, workers), settings.measure)

    @property
    def on_host(self) -> "Solver":
        return replace(self, compiled=None)

    def for_variant(self, problem: Problem) -> "Solver":
        """For other draws or another `worst_share`, which need no new compile."""
        host = HostEngine(problem, self.host.workers)
        if self.problem.is_cautious:
            share = np.asarray(problem.worst_share, float)
            host.roads = host.roads._replace(risk=host.roads.risk._replace(worst_share=share))
        engine = self.compiled and type(self.compiled)(host, self.compiled.planner, self.clock)
        return replace(self, problem=problem, host=host, compiled=engine, tally=Tally())

    def tail_weights(self, design: Floats, flows: PathFlows) -> Floats:
        """What each scenario counts in that design's Z.

        With these held fixed, no design has a higher Z than its true one, so a bound holds.
        """
        return self.host.tail_weights(flows.routes.groups, design, flows.shares[0])

    @property
    def regional(self) -> "RegionalEngine | None":
        """The compiled engine, if it is a region's."""
        return (
            cast("RegionalEngine", self.compiled)
            if self.compiled and self.compiled.planner.room
            else None
        )

    @property
    def is_wide(self) -> bool:
        """Whether its calls cost so much beside a design that they should each have many."""
        return bool(self.compiled and not self.regional)

    @property
    def kernel(self) -> Kernel:
        return KERNELS[self.settings.kernel]

    def first_flows(self, design: Floats, graph: RoadGraph | None = None) -> PathFlows:
        """Load the network as `design` widens it; or, for elastic demand, solve it as it stands."""
        links = self.host.links(0 * design if self.problem.is_elastic else design)[0]
        graph = graph or RoadGraph(self.problem)
        routes, shares = first_routes(graph, links, self.settings.gap, self.clock)
        return self.calibrated(PathFlows(routes, shares[None]), self.settings.gap)

    def calibrated(self, flows: PathFlows, gap: float) -> PathFlows:
        """For designs that are to have that gap. The first flows become those of doing nothing."""
        if flows.graph.elasticity is None:
            return flows
        if flows.graph.calibration:
            flows = flows.with_graph(flows.graph.calibrated(None))
        nothing, gap = np.zeros((1, len(self.problem.slots))), CALIBRATION_PART * gap
        solved, flows = self.on_host.solve(
            nothing,
            flows[:1],
            max(gap, self.tightest_gap),
            keep=flows[1:],
            error=True,
        )
        cost = self.host.pair_costs(flows.graph, nothing[0], solved.flow[0])
        calibration = Calibration(cost, float(solved.gap[0]), float(solved.errors[0, 0]))
        return flows[np.roll(np.arange(len(flows)), 1)].with_graph(
            flows.graph.calibrated(calibration)
        )

    @property
    def may_loosen(self) -> bool:
        """Whether Z is made of the user cost, which is all that `tolerances` are told."""
        return self.measure is None

    @property
    def has_enclosure(self) -> bool:
        """Whether `least_user_cost` bounds Z, whatever the gap."""
        return self.measure is None and not self.problem.has_other_costs

    @property
    def tightest_gap(self) -> float:
        """That a conclusion may ask for. Frank-Wolfe is too slow to go beyond the user's."""
        return min(self.settings.gap, self.kernel.least_gap)

    def least_user_cost(self, designs: Floats, solved: Equilibria, routes: Routes) -> Floats:
        """By design, a bound on Z's first term that holds for each of its exact equilibria."""
        if routes.graph.is_charged:
            items = list(zip(designs, solved.shares, solved.gap, strict=True))
            return np.array(self.host.map(least_with_charges, routes, items))
        widths = congestion_widths(self.host, routes.graph, designs, solved.flow, solved.gap)
        least = solved.measured - self.host.roads.risk.total(widths)
        return np.where(solved.gap < 0.1, np.fmax(least, 0), 0)

    def leeways(self, designs: Floats, solved: Equilibria, routes: Routes) -> Floats:
        """By design, how far its equilibria differ in their user cost; NaN if time ran out."""
        return leeways(self.host, routes, designs, solved.flow, solved.gap)

    def solve_alone(
        self,
        design: Floats,
        start: PathFlows,
        gap: float,
        *,
        gradient: bool = False,
        error: bool = False,
    ) -> tuple[Equilibria, PathFlows]:
        """One design, from the first of the flows."""
        solver = self.on_host if self.is_wide else self
        return solver.solve(design[None], start[:1], gap, gradient=gradient, error=error)

    def solve(
        self,
        designs: Floats,
        start: PathFlows,
        gap: float,
        *,
        keep: PathFlows | None = None,
        gradient: bool = False,
        error: bool = False,
        tolerances: Sequence[Tolerance] | None = None,
        pricing: Pricing | None = None,
        missing: float = math.inf,
        patience: float = PATIENCE,
    ) -> tuple[Equilibria, PathFlows]:
        """Bring designs to a true gap, or as near as time and work get them.

        `start` has a flow for each, or one for all. `tolerances` may let each design off with a
        wider gap. One that there was no time for has an infinite gap. The flows handed back are
        those to `keep`, which must be on the paths of `start`, and then the designs' own. The gap
        that `missing` routes will cause at first may be known from earlier designs.

        `pricing` replaces the links' times, for a bound. Its fields broadcast to [designs,
        scenarios, links], and the first two are the same on all links.
        """
        is_priced = pricing is not None
        measure, kernel = (None, NEWTON) if is_priced else (self.measure, self.kernel)
        parameters = self.host.roads.parameters(designs)
        if pricing:
            shapes = [(*parameters.capacity.shape[:2], 1)] * 2 + [parameters.capacity.shape] * 3
            parameters = parameters._replace(
                pricing=Pricing(*map(np.broadcast_to, pricing, shapes))
            )
        plan = Plan(kernel, gradient and not measure, error and not measure)
        unsolved = before_solving(start, len(designs), gradient, error)
        if self.host.roads.risk.worst_share is not None:
            unsolved = unsolved._replace(measure=unsolved.user_cost.copy())
        kept = start[:0] if keep is None else keep
        standing = self._settle(
            parameters, unsolved, kept, gap, plan, tolerances, missing, patience
        )
        work = standing.work
        solved, routes = standing.solved, standing.kept.routes
        wanted = np.maximum(work.wanted(solved.measured), solved.gap) if gradient else None
        if measure:
            own = PathFlows(routes, solved.shares)
            solved = self.measured_by(measure, designs, solved, own, wanted)
        elif wanted is not None:
            self._differentiate(routes, work.parameters, solved, wanted)
        if error:
            assert not is_priced, "a relaxation's flows are no equilibrium, and have no error"
            solved = with_errors(
                self.host,
                self.regional,
                self.problem,
                measure,
                self.clock,
                routes,
                designs,
                solved,
                standing.lacking,
            )
        return solved, standing.flows

    def solve_for(
        self, parameters: Parameters, start: PathFlows, gap: float
    ) -> tuple[Equilibria, PathFlows]:
        """The same for any `parameters`, with a first axis of designs, by Newton's method."""
        unsolved = before_solving(start, len(parameters.capacity), False, False)
        standing = self._settle(parameters, unsolved, start[:0], gap, Plan())
        return standing.solved, standing.flows

    def _settle(
        self,
        parameters: Parameters,
        unsolved: Equilibria,
        kept: PathFlows,
        gap: float,
        plan: Plan,
        tolerances: Sequence[Tolerance] | None = None,
        missing: float = math.inf,
        patience: float = PATIENCE,
    ) -> Standing:
        engine, count = self.compiled or self.host, len(unsolved.gap)
        gap = engine.attainable(gap)
        target = max(RESTRICTED_PART * gap, engine.first_target(missing, bool(tolerances)))
        aims = np.full(count, target), gap, tolerances or None
        work = Round(parameters, unsolved.shares, *aims, 0, engine.spared_part(count), plan)
        standing, at_once = Standing(work, unsolved, kept, {}), engine.at_once(kept.routes)
        for first in range(0, count, at_once):
            if first and self.clock.reason():
                break
            batch = np.arange(first, min(first + at_once, count))
            self._run_rounds(engine, standing, batch, Stall(patience))
        return standing

    def _run_rounds(self, engine: Engine, standing: Standing, pending: Ints, stall: Stall) -> None:
        """Each round goes only to the designs that still need it."""
        for number in itertools.count():
            work = standing.work.of(pending)._replace(number=number)
            try:
                solved, is_done, found = engine.attempt(standing.kept.routes, work)
            except Stopped:
                return
            put(standing.solved, pending, solved)
            missing = solved.gap - solved.restricted_gap
            if number == 0 and work.parameters.pricing is None:
                self.tally.designs[engine.name] += len(pending)
                self.tally.first_missing = float(np.median(missing))
            standing.lacking |= {int(pending[at]): own for at, own in found.items() if is_done[at]}
            if is_done.all() or self.clock.reason():
                return
            self.clock.report(gap=(worst := float(solved.gap[~is_done].max())))
            finds = [each for at, own in found.items() if not is_done[at] for each in own]
            if grows := any(each.route_count for each in finds):
                standing.grow(finds)
            del finds, found  # a region's are large
            if stall.is_stuck(worst, grows):
                return
            standing.work.target[pending] = np.fmax(
                AIM * engine.gaps_to_stop_at(missing, work),
                RESTRICTED_PART * work.wanted(solved.measured),
            )
            pending = pending[~is_done]

    def measured_by(
        self,
        measure: "Measure",
        designs: Floats,
        solved: Equilibria,
        flows: PathFlows,
        gaps: Floats | None = None,
    ) -> Equilibria:
        """With that measure's values; and with its slopes, if there are `gaps` for them to suit."""
        values, partials = np.full(len(designs), np.nan), {}
        for at in np.flatnonzero(np.isfinite(solved.gap)).tolist():
            own = designs[at], solved.flow[at], flows[[at]]
            reading = measure.at(Loaded(self.problem, self.host, *own))
            values[at], partials[at] = reading.value, None if gaps is None else reading.partials()
        solved = solved._replace(measure=values)
        return solved if gaps is None else self._with_slopes(designs, solved, flows, gaps, partials)

    def with_slopes_in_part(
        self, designs: Floats, solved: Equilibria, flows: PathFlows, parts: Floats, gap: float
    ) -> Equilibria:
        """Of a user cost that has only those `parts` [designs, scenarios] of each scenario's."""
        partials = {at: [Partials(part, part) for part in own] for at, own in enumerate(parts)}
        return self._with_slopes(designs, solved, flows, np.full(len(designs), gap), partials)

    def _with_slopes(
        self,
        designs: Floats,
        solved: Equilibria,
        flows: PathFlows,
        gaps: Floats,
        partials: Mapping[int, Any],
    ) -> Equilibria:
        gradient, curvature = np.full((2, len(designs), flows.graph.slot_count), np.nan)
        solved = solved._replace(gradient=gradient, curvature=curvature)
        self._differentiate(
            flows.routes, self.host.roads.parameters(designs), solved, gaps, partials
        )
        return solved

    def _differentiate(
        self,
        routes: Routes,
        parameters: Parameters,
        solved: Equilibria,
        gaps: Floats,
        partials: Mapping[int, Any] | None = None,
    ) -> None:
        """Fill in the slopes that solved designs lack: Z's, or those for a measure's `partials`."""
        assert solved.gradient is not None and solved.curvature is not None
        open_ = np.flatnonzero(np.isnan(solved.gradient[:, 0]) & np.isfinite(solved.gap)).tolist()
        items = [
            (pick(parameters, at), solved.shares[at], descent_accuracy(gaps[at])) for at in open_
        ]
        if not items:
            return
        if self.regional and partials is None:
            try:
                slopes = self.regional.slopes(routes, items)
            except Stopped:
                return
        else:
            own = [
                (*each, partials and partials[at]) for at, each in zip(open_, items, strict=True)
            ]
            slopes = self.host.map(HostEngine.slopes, routes, own)
        solved.gradient[open_], solved.curvature[open_] = np.stack(slopes, axis=1)


class WarmStart(NamedTuple):
    """A solver whose programs are compiled, and flows from which it can go on."""

    solver: Solver
    flows: PathFlows


def slopes_by_project(problem: Problem, solved: Equilibria) -> tuple[Floats, Floats]:
    """The gradient and curvature of Z's first term, [designs, projects]."""
    assert solved.gradient is not None and solved.curvature is not None
    slots, summed = problem.slots, problem.projects.summed
    return summed(solved.gradient[:, slots]), summed(solved.curvature[:, slots], order=2)
