"""Cuts from the system optima of designs in which some new links are closed.

No flow shows what a closed link's price should be, and a cut is only as good as its prices.
"""

from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.cuts import Cutter, is_open, relaxed_pricing
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import Forest, Trees
from cndp_jax.equilibrium.placement import placed
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.runtime.backend import dot
from cndp_jax.runtime.memory import memory_budget

GAP = 3e-4  # of the system optima; a cut is valid at any
PATIENCE = 1  # rounds that do not halve the gap
LOSS_PART = 0.7  # more sees more loss in closing a link, but also more gain in opening one
PRICE_PARTS = np.array([0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.6, 1])  # of the most that a trip gains


class NewLinks(NamedTuple):
    link: Ints
    price: Floats
    is_built: Bools


class DesignCuts:
    def __init__(
        self, solver: Solver, start: PathFlows, levels: Floats, weights: Floats | None = None
    ) -> None:
        """`levels` [levels, projects] are the sizes that each may have. See `Cutter`'s weights."""
        self.solver, self.problem, self._start = solver.on_host, solver.problem, start
        self._cutter = Cutter(self.problem, start.graph, weights)
        self._graph = start.graph.with_charges(0)
        self._levels, self.stalled = levels, 0  # the cuts that missed their gap

    def expect(self, count: int) -> None:
        """That many more cuts, for which the compiled engine may take over."""
        work = Workload(count, count, memory_budget(self.solver.settings.memory))
        self.solver, self._start = placed(self.solver, self._start[[0, 0]], work)
        self._start = self._start[:1]

    def cuts(self, sizes: Floats) -> tuple[Floats, Floats]:
        """For each design, a constant, and a term [levels, projects] to add for each size."""
        cutter, designs, start = self._cutter, self.problem.projects.designs(sizes), self._start
        anchor = np.zeros((len(sizes), *start.graph.demand.shape[:1], start.graph.link_count))
        pricing = relaxed_pricing(np.zeros(len(sizes)), anchor)
        solved, flows = self.solver.solve(
            designs, start, GAP, keep=start, pricing=pricing, patience=PATIENCE
        )
        self.stalled += int((solved.gap > GAP).sum())
        self._start = flows[1:].typical()
        prices = cutter.prices(designs, np.nan_to_num(solved.flow), anchor)
        each = [self._priced(price, at) for own in prices.price for at, price in enumerate(own)]
        routes, offers, rebates = (
            np.reshape(part, (*anchor.shape[:2], *np.shape(part)[1:]))
            for part in zip(*each, strict=True)
        )
        offers, rebates = (np.moveaxis(part, 2, 0)[:, None] for part in (offers, rebates))
        surpluses = cutter.surpluses(prices, self._levels[:, None], offers).value
        counts = is_open(cutter.candidates(self._levels[:, None]))
        terms = -cutter.by_project(counts * (surpluses + rebates).min(axis=0))
        return cutter.constant(prices, routes)[0], terms.swapaxes(0, 1)

    def _priced(self, price: Floats, scenario: int) -> tuple[float, Floats, Floats]:
        """The cost of the cheapest routes; and prices [choices, candidates], with their rebates.

        A new link has several prices to choose from. A rebate is all that trips would gain by the
        link at that price. No pair can gain for more trips than it has.
        """
        graph, link, network = self._graph, self.problem.candidates.link, self.problem.network
        demand, is_new = graph.demand[scenario], network.planned & ~self.problem.closures[scenario]
        rows = np.flatnonzero(is_new[link])
        pair_cost, is_built = Forest(graph, price).pair_cost(), price[link] < np.inf
        free_time = self._cutter.candidates(self._levels[0])[scenario].free_time
        choices = len(PRICE_PARTS) if network.planned[link].any() else 1
        prices = np.tile(np.where(is_built, price[link], free_time), (choices, 1))
        rebates = np.zeros_like(prices)
        if len(rows):
            new, price = NewLinks(link[rows], prices[0, rows], is_built[rows]), price.copy()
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
        return float(dot(demand, pair_cost)), prices, rebates

    def _charges(self, trees: Trees, new: NewLinks, least: Floats) -> tuple[Floats, Floats]:
        """A cost for each pair, and charges [new links, pairs] with which no route is cheaper.

        `trees` avoid the new links. The cost lies between the `least` and that of the second-best
        new link, so that the cut also sees what closing a link would lose. The links then open in
        turn, each at just the charge that the earlier ones leave it to need.
        """
        wiring, without = self.problem.network.wiring, np.nan_to_num(trees.pair_cost, posinf=0)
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
