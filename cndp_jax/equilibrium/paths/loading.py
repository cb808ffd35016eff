"""A first flow, from nothing: origins take turns, each meeting the traffic of the others.

Far from equilibrium, all origins' shortest routes crowd onto the same few links, and most are
found in vain. In turns they see fresh costs, and each turn's arrays are small. Once the gap is
small too, Newton's method on all origins together does better.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cndp_jax.equilibrium.kernel import newton
from cndp_jax.equilibrium.kernel.bounded_cg import shift_by_conjugate_gradients
from cndp_jax.equilibrium.kernel.iteration import equilibrate
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.restricted import Flows, Restricted
from cndp_jax.equilibrium.paths.graph import RoadGraph, cut
from cndp_jax.equilibrium.paths.paths import Paths, PathSet
from cndp_jax.equilibrium.paths.routes import Margins, Routes, find_routes
from cndp_jax.equilibrium.paths.trees import Forest
from cndp_jax.model.arrays import Floats
from cndp_jax.runtime.backend import dot, out_of_time
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.threads import map_on_cores
from cndp_jax.runtime.trees import pick

MOST_TURNS = 32
PAIRS_A_TURN = 40_000  # with fewer, a turn's fixed costs outweigh what it saves
TOGETHER = 2  # turns that look for routes at the same costs, each on a core
STEPS_A_TURN = 2
SPARED = 0.05  # of the gap, left to a later sweep
LEAST_TURNS = 8  # for sweeps to be worth more than Newton's first steps
HANDOVER_GAP = 1e-3
LEAST_FALL = 0.8  # of the gap over a sweep, for another to follow


@dataclass
class Turn:
    """A run of origins, with its own paths. Several scenarios are loaded as their mean."""

    routes: Routes
    shares: Floats
    flow: Floats  # [links], of its own trips

    @classmethod
    def all_or_nothing(cls, forest: Forest, part: RoadGraph) -> "Turn":
        (trees,) = forest.on(part).blocks()
        paths = trees.routes(np.arange(part.pair_count))
        routes = Routes.of(part, PathSet([paths]), np.ones(len(paths)))
        return cls(routes, np.ones(1), paths.link_flow(part.demand[0]))

    def look(self, forest: Forest, gap: float) -> tuple[float, float]:
        """Add the shortest routes. Returns what the trips cost, and would on those."""
        forest = forest.on(self.routes.graph)
        finds = find_routes(self.routes.groups, forest, 0, Margins(0, SPARED * gap, 0))
        self.routes, carry = self.routes.grown([finds], self.shares, prune=True)
        self.shares = carry(self.shares[None, None])[0, 0]
        graph = self.routes.graph
        cost = forest.link_cost + graph.fleets.surcharge[graph.fleet[0]]
        return dot(self.flow, cost), dot(graph.demand[0], forest.pair_cost())

    def shift(self, links: Links, flow: Floats) -> Floats:
        """Move towards equilibrium with the rest of `flow`, and return the new whole."""
        groups, others = self.routes.groups, flow - self.flow
        own, demand = pick(groups.loading, 0), groups.demand[0]
        loading = own._replace(base_flow=own.base_flow + others)
        roughly = partial(shift_by_conjugate_gradients, rounds=1)
        problem = Restricted(groups.incidence, links, loading, linear_solve=roughly)
        with np.errstate(all="ignore"):
            point, *_ = equilibrate(
                newton.step, STEPS_A_TURN, problem, Flows(self.shares * demand), np.float64(0)
            )
            self.shares = np.where(demand > 0, point.path_flow / demand, self.shares)
        self.flow = point.flow - others
        return point.flow


def first_routes(graph: RoadGraph, links: Links, gap: float, clock: Clock) -> tuple[Routes, Floats]:
    """Routes for every pair, and their shares [scenarios, rows]."""
    count = min(MOST_TURNS, graph.pair_count // PAIRS_A_TURN + 1)
    runs = [cut(block, -(-count // len(graph.blocks))) for block in graph.blocks]
    parts = [graph.part(run) for own in runs for run in own]
    for part in parts:
        part.demand = part.demand.mean(axis=0, keepdims=True)

    def forest_at(flow: Floats) -> Forest:
        return Forest(graph, links.cost_and_slope(flow)[0], to_trace=True)

    turns: list[Turn] = []
    flow: Floats = np.zeros(graph.link_count)
    while waiting := parts[len(turns) :]:
        load = partial(Turn.all_or_nothing, forest_at(flow))
        loaded = map_on_cores(load, waiting if out_of_time.get()() else waiting[:TOGETHER])
        turns += loaded
        flow = flow + np.sum([turn.flow for turn in loaded], axis=0)

    last, reached = np.inf, 1.0
    is_large = len(turns) >= LEAST_TURNS * len(graph.fleets.tariff)
    while is_large and max(gap, HANDOVER_GAP) < reached < LEAST_FALL * last:
        totals = []
        for first in range(0, len(turns), TOGETHER):
            if clock.reason():
                return _joined(graph, runs, turns)
            some, forest = turns[first : first + TOGETHER], forest_at(flow)
            totals += map_on_cores(partial(Turn.look, forest=forest, gap=min(reached, 0.1)), some)
            for turn in some:
                flow = turn.shift(links, flow)
        total, shortest = np.sum(totals, axis=0)
        last, reached = reached, 1 - shortest / total if total > 0 else 0.0
        clock.report(gap=float(reached))
    return _joined(graph, runs, turns)


def _joined(graph: RoadGraph, runs: list[list[range]], turns: list[Turn]) -> tuple[Routes, Floats]:
    """The turns' paths in the graph's blocks. It empties `turns`, so as not to hold them twice."""
    blocks, by_path = [], []
    for own in runs:
        parts = []
        for run in own:
            turn = turns.pop(0)
            (paths,) = turn.routes.groups.paths.blocks
            parts.append(replace(paths, pair=paths.pair + graph.first_pair[run.start]))
            by_path.append(turn.shares[turn.routes.groups.row])
        blocks.append(Paths.joined(parts))
    shares = np.concatenate(by_path)
    routes = Routes.of(graph, PathSet(blocks), shares)
    return routes, routes.groups.pooled(shares)
