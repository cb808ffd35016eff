"""Run the kernel on the host, a design at a time. Nothing is compiled."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.equilibrium.engines.rounds import RESTRICTED_PART, Attempt, Round, Tolerance
from cndp_jax.equilibrium.kernel.error import gap_left, user_cost_error
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.settle import Settled, look_ahead, settle
from cndp_jax.equilibrium.kernel.slopes import USER_COST, Partials, descent_accuracy, slopes
from cndp_jax.equilibrium.kernel.user_cost import totals
from cndp_jax.equilibrium.model import Model, Parameters, Roads
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.groups import Groups
from cndp_jax.equilibrium.paths.routes import Finds, Margins, Routes, find_routes
from cndp_jax.equilibrium.paths.trees import Forest
from cndp_jax.equilibrium.solve import Equilibria, Plan
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import dot, out_of_time
from cndp_jax.runtime.threads import map_on_cores
from cndp_jax.runtime.trees import pick, stack
from cndp_jax.runtime.workers import map_on_workers

ROWS_FOR_THREADS = 150_000  # with fewer, threads wait for the interpreter, and workers are faster
FIRST_GAP = 1e-5  # on the known paths, before anything is known of the missing ones
FIRST_PASS_GAP = 5e-5  # on the known paths; enough to tell how far a design is from its rivals
# Of the routes that one design would spare: in a batch, each gains from the routes of the others.
SPARED_IN_A_BATCH = 0.1
DESIGNS_AT_ONCE = 16  # they share each regrouping, and each finds much the same routes
REGIONAL_DESIGNS_AT_ONCE = 4  # each holds its trees while it is at work


class Request(NamedTuple):
    """One round's work on one design."""

    parameters: Parameters
    shares: Floats
    target: float  # on the known paths
    gap: float  # the true gap that is wanted, unless `tolerance` allows more
    tolerance: Tolerance | None
    is_first_round: bool  # solve loosely first, and let the tolerance loosen the target
    spared_part: float  # see Margins
    plan: Plan


class Ahead(NamedTuple):
    """A design after one more step."""

    error: float  # in its user cost before that step; NaN if time ran out
    flow: Floats  # [scenarios, links]
    gap: float  # that is left
    shares: Floats


def has_long_arrays(routes: Routes) -> bool:
    """Whether its arrays are so long that only a few designs are at work at once."""
    return routes.groups.row_count >= ROWS_FOR_THREADS or routes.graph.is_large


def _stacked(figures: Sequence[Floats | None]) -> Floats | None:
    """One figure of several designs, with NaN for those that lack it."""
    like = next((each for each in figures if each is not None), None)
    if like is None:
        return None
    return np.array([np.full_like(like, np.nan) if each is None else each for each in figures])


def points_of(problems: list[Restricted], shares: Floats) -> list[Point]:
    return [each.at(*each.flows_of(own)) for each, own in zip(problems, shares, strict=True)]


class HostEngine:
    """The methods that take a graph and its groups do one design's work, on whichever core."""

    name = "host"

    def __init__(self, problem: Problem, workers: int = 0) -> None:
        self.roads, self.workers, self._wiring = Roads.of(problem), workers, problem.network.wiring

    @property
    def weights(self) -> Floats:
        return self.roads.risk.weight

    def links(self, design: Floats) -> list[Links]:
        """By scenario, for a design or several [..., candidates]."""
        return self.links_with(self.roads.parameters(design))

    def links_with(self, parameters: Parameters) -> list[Links]:
        both = parameters, self.roads.conditions
        scenarios = range(len(self.weights))
        return [self.roads.links_with(*pick(both, np.s_[..., at, :])) for at in scenarios]

    def link_costs(self, design: Floats, flow: Floats) -> Floats:
        """[scenarios, edges], before any surcharge; infinite on a link that is shut or unbuilt."""
        loaded = zip(self.links(design), self._wiring.by_edge(flow), strict=True)
        return np.array(
            [np.where(own.capacity > 0, own.cost_and_slope(x)[0], np.inf) for own, x in loaded]
        )

    def tolled(self, graph: RoadGraph, design: Floats) -> RoadGraph:
        """As drivers see it under that design."""
        return graph.with_tolls(self.links(design)[0].toll)

    def pair_costs(
        self, graph: RoadGraph, design: Floats, flow: Floats, no_route: float = 0.0
    ) -> Floats:
        """[scenarios, pairs]: on the shortest routes, as drivers see them at these flows."""
        graph, costs = self.tolled(graph, design), self.link_costs(design, flow)
        return np.array([Forest(graph, own).pair_cost(no_route) for own in costs])

    def map(self, method: Callable[..., Any], routes: Routes, items: Sequence[Any]) -> list[Any]:
        graph, groups = routes.graph, routes.groups
        _ = groups.incidence, groups.loading, graph.hierarchy  # once, not once a core
        # NumPy grows even a region's trees in short steps, for which threads would queue.
        has_long_steps = graph.has_compiled_trees or groups.row_count >= ROWS_FOR_THREADS
        if has_long_steps or (has_long_arrays(routes) and not self.workers):
            return map_on_cores(partial(method, self, graph, groups), items)
        return map_on_workers(method, (self, graph, groups), items, self.workers)

    def attainable(self, gap: float) -> float:
        return gap

    def at_once(self, routes: Routes) -> int:
        if has_long_arrays(routes):
            return REGIONAL_DESIGNS_AT_ONCE
        return DESIGNS_AT_ONCE // (2 if routes.graph.hierarchy else 1)

    def spared_part(self, designs: int) -> float:
        return 1.0 if designs == 1 else SPARED_IN_A_BATCH

    def first_target(self, missing: float, has_tolerances: bool) -> float:
        return min(FIRST_GAP, missing)

    def gaps_to_stop_at(self, missing: Floats, work: Round) -> Floats:
        return work.spared_part * missing

    def attempt(self, routes: Routes, work: Round) -> Attempt:
        def request(at: int) -> Request:
            own = pick(work.parameters, at), work.shares[at], work.target[at], work.gap
            tolerance = work.tolerances[at] if work.tolerances else None
            return Request(*own, tolerance, work.number == 0, work.spared_part, work.plan)

        requests = list(map(request, range(len(work.target))))
        each, finds = zip(*self.map(HostEngine.attempt_one, routes, requests), strict=True)
        solved = Equilibria(*map(_stacked, zip(*each, strict=True)))
        return Attempt(solved, solved.gap <= work.wanted(solved.measured), dict(enumerate(finds)))

    @np.errstate(all="ignore")
    def attempt_one(
        self, graph: RoadGraph, groups: Groups, request: Request
    ) -> tuple[Equilibria, list[Finds]]:
        """Solve on the known paths and measure the true gap; then find routes, or else slopes."""
        problems = self.restricted(groups, request.parameters)
        settled = self._settle(problems, request)
        tolled = graph.with_tolls(problems[0].links.toll)
        forests = [Forest(tolled, each.cost) for each in settled]
        solved = self._equilibria(problems, settled, forests)
        gap, restricted, wanted = solved.gap, solved.restricted_gap, request.gap
        if request.tolerance:
            wanted = max(wanted, request.tolerance(solved.measured))
        points = [each.point for each in settled]
        if gap <= wanted and request.plan.error:
            margins = Margins.for_error(graph, gap)
            finds = [find_routes(groups, own, at, margins) for at, own in enumerate(forests)]
            if any(each.route_count for each in finds):
                return solved, finds
            return solved._replace(
                error=self._look_ahead(problems, points, solved.shares, gap).error
            ), []
        if gap <= wanted and request.plan.gradient:
            gradient, curvature = self._slopes(
                problems, points, descent_accuracy(np.float64(wanted))
            )
            return solved._replace(gradient=gradient, curvature=curvature), []
        needed = Margins.of(gap, restricted, wanted, request.spared_part)
        if needed is None or out_of_time.get()():
            return solved, []
        finds = [find_routes(groups, forest, at, needed) for at, forest in enumerate(forests)]
        return solved, finds

    def _equilibria(
        self, problems: list[Restricted], settled: list[Settled], forests: list[Forest]
    ) -> Equilibria:
        """One design's figures, from those of its scenarios."""
        each = [
            Equilibria.of_scenario(own, own.true_gaps(forest.pair_cost(), problem.loading))
            for problem, own, forest in zip(problems, settled, forests, strict=True)
        ]
        return stack(np, each).over_scenarios(self.roads.risk)

    def find(
        self, graph: RoadGraph, groups: Groups, item: tuple[Parameters, Floats, Margins]
    ) -> list[Finds]:
        """New routes, by scenario, for a design and the flows that a device found for it."""
        parameters, flows, margins = item
        links = self.links_with(parameters)
        graph = graph.with_tolls(links[0].toll)
        costs = (own.cost_and_slope(flow)[0] for own, flow in zip(links, flows, strict=True))
        forests = (Forest(graph, each, to_trace=True) for each in costs)
        return [find_routes(groups, each, at, margins) for at, each in enumerate(forests)]

    @np.errstate(all="ignore")
    def slopes(
        self,
        graph: RoadGraph,
        groups: Groups,
        item: tuple[Parameters, Floats, Floats, Sequence[Partials] | None],
    ) -> Floats:
        """The gradient and curvature [2, slots] of a design, its shares and an accuracy.

        The item's last part is a function's partial derivatives by scenario, which count by the
        scenarios' weights; or None for the user cost as Z counts it.
        """
        parameters, shares, accuracy, partials = item
        problems = self.restricted(groups, parameters)
        return self._slopes(problems, points_of(problems, shares), accuracy, partials)

    @np.errstate(all="ignore")
    def look_ahead(
        self,
        graph: RoadGraph,
        groups: Groups,
        item: tuple[Parameters, Floats, float, Floats | None],
    ) -> Ahead:
        """Take one more step from a design's shares, which have that true gap.

        The item's last part is the shares after that step, if it has been taken.
        """
        parameters, shares, gap, after = item
        problems = self.restricted(groups, parameters)
        ahead = None if after is None else points_of(problems, after)
        return self._look_ahead(problems, points_of(problems, shares), shares, gap, ahead)

    def _look_ahead(
        self,
        problems: list[Restricted],
        points: list[Point],
        shares: Floats,
        gap: float,
        ahead: list[Point] | None = None,
    ) -> Ahead:
        steps = list(zip(problems, points, ahead or map(look_ahead, problems, points), strict=True))
        error = dot(self.weights, np.array([user_cost_error(*each, gap) for each in steps]))
        return Ahead(
            np.nan if out_of_time.get()() else float(error),
            np.array([ahead.flow for *_, ahead in steps]),
            max(gap_left(point, ahead, gap) for _, point, ahead in steps),
            np.array(
                [own.state_of(new, old) for (own, _, new), old in zip(steps, shares, strict=True)]
            ),
        )

    def _settle(self, problems: list[Restricted], request: Request) -> list[Settled]:
        def towards(target: float, shares: Iterable[Floats]) -> list[Settled]:
            starts = zip(problems, shares, strict=True)
            return [settle(request.plan.kernel, *start, np.float64(target)) for start in starts]

        if not (request.is_first_round and request.tolerance):
            return towards(request.target, request.shares)
        # It saves measuring a gap that would prove too wide.
        settled = towards(max(FIRST_PASS_GAP, request.gap), request.shares)
        target = max(
            0.5 * request.tolerance(self._first_term(settled)), RESTRICTED_PART * request.gap
        )
        if all(each.point.gap <= target for each in settled):
            return settled
        return towards(target, [each.shares for each in settled])

    def _first_term(self, scenarios: list[Settled]) -> float:
        return float(self.roads.risk.total(np.array([each.totals.user_cost for each in scenarios])))

    def _slopes(
        self,
        problems: list[Restricted],
        points: list[Point],
        accuracy: Floats,
        partials: Sequence[Partials] | None = None,
    ) -> Floats:
        """NaN if time ran out."""
        weights = self.weights if partials else self._tail_weights(problems, points)
        own, counts = partials or [USER_COST] * len(points), np.flatnonzero(weights)
        each = [slopes(problems[at], points[at], accuracy, own[at]) for at in counts.tolist()]
        total = np.einsum("s,skl->kl", weights[counts], each)
        return total * np.nan if out_of_time.get()() else total

    @np.errstate(all="ignore")
    def tail_weights(self, groups: Groups, design: Floats, shares: Floats) -> Floats:
        """By scenario: what it counts in that design's Z."""
        problems = self.restricted(groups, self.roads.parameters(design))
        return self._tail_weights(problems, points_of(problems, shares))

    def _tail_weights(self, problems: list[Restricted], points: list[Point]) -> Floats:
        if (risk := self.roads.risk).worst_share is None:
            return risk.weight
        costs = [totals(*each).user_cost for each in zip(problems, points, strict=True)]
        return risk.tail_weights(np.array(costs))

    def restricted(self, groups: Groups, parameters: Parameters) -> list[Restricted]:
        return Model(self.roads, groups.incidence, groups.loading).each_restricted(parameters)
