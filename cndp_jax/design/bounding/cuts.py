"""Bounds on the travel time of every design at once, from prices on the links.

At an equilibrium x with costs c, no flows r that meet the demand are cheaper: c x <= c r. So for
any multiplier M >= 0, the travel time t x is at least t x + M c (x - r). With the share
m = M / (1 + M) and the anchor z = m r, and at any prices p, that is at least 1 + M times

    the trips' cheapest routes at p, and m times their charges
    - m times the charges that r pays - each link's surplus (see `surplus.py`).

Only a candidate's surplus depends on the design, and on its own size alone. Nothing here
assumes that more roads help. With M = 0 this is the system optimum's Benders cut.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import starmap
from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.surplus import Surplus, ceiling, surplus
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import Links, Pricing, RoadGraph, links_of
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.problem import Problem

NO_SHARE = 1e-9  # stands for 0 in an assignment, where tolls and distance keep their weight
ROUNDING = 1e-12  # of the trips' costs, so that it cannot lift a bound above a design


class Prices(NamedTuple):
    """Those of the relaxed assignment, for each cut. Arrays are [cuts, scenarios, links]."""

    design: Floats  # [cuts, candidates]
    anchor: Floats
    load: Floats
    price: Floats  # infinite on a closed link


def charges_paid(flows: PathFlows, flow: Floats) -> Floats:
    """[flows, scenarios]: the cost that drivers see besides time, given the links' `flow` too."""
    loading = flows.routes.groups.loading
    paid = (flow * flows.graph.fleets.fixed_cost).sum(axis=2)
    if loading.surcharge is None:
        return paid
    return (
        paid + loading.base_surcharge + (flows.shares * loading.demand * loading.surcharge).sum(2)
    )


def relaxed_pricing(share: Floats, anchor: Floats) -> Pricing:
    """Its costs are each cut's over its `share`."""
    return Pricing(1 / np.maximum(share, NO_SHARE)[:, None, None], 1.0, anchor)


class Cutter:
    """The parts of a cut, before the factor 1 + M."""

    def __init__(self, problem: Problem, graph: RoadGraph, weights: Floats | None = None) -> None:
        """`weights` replace the scenarios' own: see `Solver.tail_weights`."""
        self.problem, self.link = problem, problem.candidates.link
        self.trips, self._links = graph.demand.sum(axis=1), links_of(problem)
        self._is_open = ~problem.closures[:, self.link]  # [scenarios, candidates]
        self._is_fixed = not graph.calibration  # elastic trips have no limit
        self.others = np.setdiff1d(np.arange(graph.link_count), self.link)
        self._own = [each.take(self.link).with_exact_slopes() for each in self._links]
        self._rest = [each.take(self.others).with_exact_slopes() for each in self._links]
        self.weights = problem.scenario_weights if weights is None else weights.copy()
        if graph.counted is not None:  # every car unit counts at least as much as the least
            has_trips = graph.demand > 0
            self.weights *= (graph.counted[has_trips] / graph.demand[has_trips]).min()

    def links(self, designs: Floats) -> list[Links]:
        """All of them, by scenario, for designs [cuts, candidates]."""
        capacity = np.array([[each.capacity] * len(designs) for each in self._links])
        capacity[..., self.link] += designs * self._is_open[:, None]
        return [replace(a, capacity=b) for a, b in zip(self._links, capacity, strict=True)]

    def candidates(self, sizes: Floats) -> list[Links]:
        """Their links by scenario, for sizes [..., projects]."""
        designs, each = (
            self.problem.projects.designs(sizes),
            zip(self._own, self._is_open, strict=True),
        )
        return [replace(own, capacity=own.capacity + designs * is_open) for own, is_open in each]

    def prices(self, designs: Floats, flow: Floats, anchor: Floats) -> Prices:
        each = []
        for at, links in enumerate(self.links(designs)):
            priced = replace(links, pricing=Pricing(1.0, 1.0, anchor[:, at]))
            price = priced.time(flow[:, at])
            each.append(np.where(links.capacity > 0, price, np.inf))
        return Prices(designs, anchor, Pricing(1.0, 1.0, anchor).load(flow), np.stack(each, axis=1))

    def constant(self, prices: Prices, routes: Floats) -> tuple[Floats, Floats]:
        """[cuts], given the cheapest `routes` [cuts, scenarios] less the reference's charges. And
        the times of the other links' surpluses.
        """
        price, anchor, load = (
            x[..., self.others] for x in (prices.price, prices.anchor, prices.load)
        )
        value, time = _stacked(
            surplus(links, price[:, at], anchor[:, at], load[:, at], trips, self._is_fixed)
            for at, (links, trips) in enumerate(zip(self._rest, self.trips, strict=True))
        )
        net = routes - ROUNDING * abs(routes) - value.sum(axis=2)
        return (np.where(self.weights > 0, net, 0) * self.weights).sum(axis=1), time

    def surpluses(
        self, prices: Prices, sizes: Floats, price: Floats | None = None, is_capped: bool = True
    ) -> Surplus:
        """[points, cuts, scenarios, candidates], for sizes [points, cuts, projects].

        A `price` for the candidates may replace their own.
        """
        price = prices.price[..., self.link] if price is None else price
        anchor = prices.anchor[..., self.link]
        before = np.array([own.capacity for own in self._own]) + prices.design[:, None]
        ratio = prices.load[..., self.link] / np.where(before > 0, before, 1)

        def of_scenario(at: int, links: Links) -> Surplus:
            own = price[..., at, :], anchor[:, at], ratio[:, at] * links.capacity, self.trips[at]
            return surplus(links, *own, is_capped and self._is_fixed)

        return _stacked(starmap(of_scenario, enumerate(self.candidates(sizes))))

    @np.errstate(all="ignore")
    def most_surpluses(self, prices: Prices, high: Floats, at_low: Floats) -> Floats:
        """[cuts, scenarios, candidates]: for any sizes up to `high`, given those at the least.

        Below the anchor a surplus only falls as its link widens. Above it, trips set a limit.
        """
        if not self._is_fixed:
            return at_low + np.inf
        price, anchor = prices.price[..., self.link], prices.anchor[..., self.link]
        above = [
            np.where(links.capacity > 0, ceiling(links, price[:, at], anchor[:, at], trips), 0)
            for at, (links, trips) in enumerate(zip(self.candidates(high), self.trips, strict=True))
        ]
        return np.maximum(at_low, np.stack(above, axis=1))

    def by_project(self, values: Floats, order: int = 0) -> Floats:
        """The weighted sums of [..., scenarios, candidates], or of derivatives of that order."""
        weights = self.weights[:, None]  # one of 0 must also take out an infinite value
        total = (np.where(weights > 0, values, 0) * weights).sum(axis=-2)
        return self.problem.projects.summed(total, order)


def is_open(by_scenario: list[Links]) -> Bools:
    """[..., scenarios, links]"""
    return np.stack([each.capacity > 0 for each in by_scenario], axis=-2)


def _stacked(by_scenario: Iterable[Surplus]) -> Surplus:
    return Surplus(*(np.stack(each, axis=-2) for each in zip(*by_scenario, strict=True)))
