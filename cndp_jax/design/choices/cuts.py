"""Bounds on the travel time of every design at once, from one design's system optimum.

At any link prices p, no flows take less time than the trips' cheapest routes cost, less each
link's surplus: the most that x (p - t(x)) can be. Only a candidate's surplus depends on the design,
and on its own size alone. So these are Benders cuts, and assume nowhere that more roads help.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.host.trees import Forest, Trees
from cndp_jax.equilibrium.kernel.links import Links, links_of
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.runtime.backend import dot

GAP = 3e-4  # of the system optima; a cut is valid at any
PATIENCE = 1  # rounds that do not halve the gap
BISECTIONS = 24
LOSS_PART = 0.7  # more sees more loss in closing a link, but also more gain in opening one
PRICE_PARTS = np.array([0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.6, 1])  # of the most that a trip gains


class NewLinks(NamedTuple):
    link: Ints
    price: Floats
    is_built: Bools


class Cutter:
    def __init__(self, solver: Solver, start: PathFlows, levels: Floats) -> None:
        """`levels` [levels, projects] are the sizes that each may have."""
        self.solver, self._start = solver.system_optimal(start)
        self.problem = problem = solver.problem
        graph = self._start.graph
        self._links = [replace(each, free_cost=each.free_time) for each in links_of(problem)]
        self._expansions = problem.projects.designs(levels)
        self._weights, self.stalled = problem.scenario_weights, 0  # the cuts that missed their gap
        if graph.counted is not None:  # every car unit counts at least as much as the least
            has_trips = graph.demand > 0
            self._weights *= (graph.counted[has_trips] / graph.demand[has_trips]).min()

    def cuts(self, sizes: Floats) -> tuple[Floats, Floats]:
        """For each design, a constant, and a term [levels, projects] to add for each size."""
        solver, problem = self.solver, self.problem
        designs = problem.projects.designs(sizes)
        solved, flows = solver.solve(designs, self._start, GAP, keep=self._start, patience=PATIENCE)
        self.stalled += int((solved.gap > GAP).sum())
        self._start = flows[1:].mean()
        constants = np.zeros(len(designs))
        by_row = np.zeros((len(designs), *self._expansions.shape))
        for at, (weight, links) in enumerate(zip(self._weights, self._links, strict=True)):
            loaded = zip(designs, np.nan_to_num(solved.flow[:, at]), strict=True)
            priced = zip(*(self._priced(links, *each, at) for each in loaded), strict=True)
            constant, prices, rebates = map(np.array, priced)
            own = links.take(problem.candidates.link)
            own = replace(own, capacity=own.capacity + self._expansions)
            surplus = _surplus(own, prices[..., None, :], flows.graph.demand[at].sum())
            constants += weight * constant
            by_row -= weight * (own.capacity > 0) * (surplus + rebates[..., None, :]).min(axis=1)
        terms = np.zeros((*by_row.shape[:2], len(problem.projects.upper)))
        np.add.at(terms.T, problem.projects.of_row, by_row.T)
        return constants, terms

    def _priced(
        self, links: Links, design: Floats, flow: Floats, scenario: int
    ) -> tuple[float, Floats, Floats]:
        """The routes' cost less the other links' surplus; and prices [choices, candidates].

        A new link has several to choose from. With each goes a rebate: all that trips would gain
        by the link at that price. No pair can gain for more trips than it has.
        """
        graph, link = self._start.graph, self.problem.candidates.link
        capacity, demand = links.capacity.copy(), graph.demand[scenario]
        rows = np.flatnonzero(capacity[link] == 0)
        capacity[link] += design
        links = replace(links, capacity=capacity)
        delay, slope = links.delay_and_slope(flow)
        price = np.where(capacity > 0, links.free_time + delay + flow * slope, np.inf)
        pair_cost, surplus = Forest(graph, price).pair_cost(), flow**2 * slope
        surplus[link] = 0
        prices = np.tile(
            np.where(capacity > 0, price, links.free_time)[link], (len(PRICE_PARTS), 1)
        )
        rebates = np.zeros_like(prices)
        if len(rows):
            new = NewLinks(link[rows], prices[0, rows], design[rows] > 0)
            price[new.link] = np.inf
            blocks = Forest(graph, price).blocks()
            charged = [self._charges(trees, new, pair_cost[trees.pairs]) for trees in blocks]
            pair_cost, charges = map(np.hstack, zip(*charged, strict=True))
            for row, own in zip(rows, charges, strict=True):
                extra, paying = PRICE_PARTS * own.max(), own > 0
                prices[:, row] += extra
                rebates[:, row] = dot(
                    np.maximum(own[paying, None] - extra, 0), demand[paying, None]
                )
        return float(dot(demand, pair_cost) - surplus.sum()), prices, rebates

    def _charges(self, trees: Trees, new: NewLinks, least: Floats) -> tuple[Floats, Floats]:
        """A cost for each pair, and charges [new links, pairs] with which no route is cheaper.

        `trees` avoid the new links. The cost lies between the `least` and that of the second-best
        new link, so that the cut also sees what closing a link would lose. The links then open in
        turn, each at just the charge that the earlier ones leave it to need.
        """
        wiring, without = self.problem.network.wiring, trees.pair_cost
        before, after, between = trees.legs(wiring.tail[new.link], wiring.head[new.link])
        offers = np.vstack([without, without, (before + new.price[:, None] + after)[new.is_built]])
        cost = least + LOSS_PART * np.maximum(np.partition(offers, 1, axis=0)[1] - least, 0)
        charges = np.zeros_like(before)
        for at in np.argsort(~new.is_built, kind="stable"):
            charges[at] = np.maximum(cost - before[at] - new.price[at] - after[at], 0)
            through = new.price[at] + charges[at]
            before = np.minimum(before, before[at] + through + between[at, :, None])
            after = np.minimum(after, between[:, at, None] + through + after[at])
            between = np.minimum(between, between[:, at, None] + new.price[at] + between[at])
        return cost, charges


def _surplus(links: Links, price: Floats, most: float) -> Floats:
    """At least the most that x (price - t(x)) can be, for flows up to `most`."""
    low = np.zeros(np.broadcast_shapes(price.shape, links.capacity.shape))
    high = low + most
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        delay, slope = links.delay_and_slope(middle)
        pays = links.free_time + delay + middle * slope < price
        low, high = np.where(pays, middle, low), np.where(pays, high, middle)
    return high * np.maximum(price - links.free_time - links.delay_and_slope(low)[0], 0)
