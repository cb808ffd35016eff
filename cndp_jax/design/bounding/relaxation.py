"""The system-optimal relaxation, in which the planner routes the traffic too.

It minimises Z over flows and designs together, so no design can beat it.
"""

from dataclasses import replace

import numpy as np

from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.trees import Forest
from cndp_jax.equilibrium.kernel.links import links_of
from cndp_jax.model.arrays import Floats
from cndp_jax.model.delays import DELAYS
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import dot

BISECTIONS = 56
LEAST_OPEN = 1e-3  # of a new link's bound; were it closed, its flow could not show its worth


def mean_worth(graph: RoadGraph) -> float:
    """What a car unit counts in Z."""
    return 1.0 if graph.counted is None else float(graph.counted.sum() / graph.demand.sum())


def why_not_convex(problem: Problem, graph: RoadGraph) -> str:
    """Empty if the relaxation is convex, and so gives a bound."""
    network, free = problem.network, problem.candidates.link[problem.candidates.upper > 0]
    free = free[network.is_congestible[free]]
    is_uneven = graph.counted is not None and not np.allclose(
        graph.counted, mean_worth(graph) * graph.demand, rtol=1e-12, atol=0
    )
    causes = {
        "a cost exponent below 1": problem.cost_exponent < 1,
        "classes that differ in weight / pce": is_uneven,
        "preload on a candidate link": network.preload[free].any(),
        **{
            f"{name} delay on a candidate link": network.has_vdf(name)[free].any()
            for name, function in DELAYS.items()
            if not function.convex
        },
    }
    found = " and ".join(cause for cause, holds in causes.items() if holds)
    return found and f"with {found}, the system-optimal relaxation is not convex"


class Relaxation:
    """The relaxation at fixed flows [scenarios, links]: the best design, and a proven bound.

    A car unit counts `worth` in Z. The bound needs the flows on the turn arcs too.
    """

    def __init__(self, problem: Problem, flow: Floats, worth: float = 1.0) -> None:
        self.problem, self.flow = problem, flow
        self.weight, self._links = worth * problem.scenario_weights, links_of(problem)
        link, periods = problem.candidates.link, problem.capacity_scales
        self._widened = replace(self._links[0].take(link), period=periods[:, link])
        self._their_flow = flow[:, link]
        self._projects = projects = problem.projects
        self._upper = projects.affordable(problem.budget)
        self._least = LEAST_OPEN * projects.is_new * self._upper
        # The convex cost that the iteration uses spreads a set-up cost over the whole size.
        self._spread = projects.fixed_cost / np.where(self._upper > 0, self._upper, np.inf)
        self.multiplier = self._budget_multiplier()
        # Rounded up, so that widening further never seems to pay, however far it could go.
        self.sizes = self._narrowed(self.multiplier, self._least, self._upper)[1]
        self.design = projects.designs(self.sizes)

    def _benefit(self, sizes: Floats) -> Floats:
        """The travel time that one more unit of each size saves at these flows."""
        capacity = self._widened.capacity + self._projects.designs(sizes)
        relief = replace(self._widened, capacity=capacity).capacity_slope(self._their_flow)
        return self._projects.summed(-self.weight @ (self._their_flow * relief))

    def _times_and_prices(self) -> Floats:
        """[2, scenarios, links], with the best design. A price is a marginal cost."""
        capacity, each = self._links[0].capacity.copy(), []
        capacity[self.problem.candidates.link] += self.design
        for links, flow in zip(self._links, self.flow, strict=True):
            links = replace(links, capacity=capacity, free_cost=links.free_time)
            delay, slope = links.delay_and_slope(flow)
            each.append((links.free_time + delay, links.cost(delay + flow * slope)))
        return np.stack(each, axis=1)

    def _spending(self, sizes: Floats) -> float:
        return float(
            (self._projects.cost * sizes**self.problem.cost_exponent + self._spread * sizes).sum()
        )

    def _narrowed(
        self, multiplier: float, low: Floats, high: Floats, budget: float | None = None
    ) -> tuple[Floats, Floats]:
        """Close in on the best sizes; with a `budget`, only until it is clear if they keep it."""
        cost, exponent = self._projects.cost, self.problem.cost_exponent
        weight = self.problem.cost_weight + multiplier

        def pays(sizes: Floats) -> np.ndarray:
            price = cost * exponent * sizes ** (exponent - 1) + self._spread
            return self._benefit(sizes) > weight * price

        high = np.where(pays(low), high, low)
        for _ in range(BISECTIONS):
            if budget is not None and not self._spending(low) <= budget < self._spending(high):
                break
            # On a log scale while they are far apart, for bounds that stand for "no limit".
            geometric = np.maximum(np.sqrt(low * high), high / 1e3)
            widen = pays(middle := np.where(high > 1e3 * low, geometric, (low + high) / 2))
            low, high = np.where(widen, middle, low), np.where(widen, high, middle)
        return low, high

    def _budget_multiplier(self) -> float:
        if self.problem.budget is None:
            return 0.0
        budget, least = self.problem.budget * (1 + 1e-12), self._least
        most = self._narrowed(0.0, least, self._upper, budget)[1]
        if self._spending(most) <= budget:
            return 0.0
        low, high = 1e-30, 1e30
        for _ in range(32):
            middle = (low * high) ** 0.5
            under, over = self._narrowed(middle, least, most, budget)
            if self._spending(over) > budget:
                low, most = middle, over
            else:
                high, least = middle, under
        return high

    def value(self) -> float:
        """The relaxed Z at these flows."""
        travel_time = self.weight @ (self.flow * self._times_and_prices()[0]).sum(axis=1)
        return float(travel_time + self.problem.cost_weight * self._spending(self.sizes))

    def lower_bound(self, graph: RoadGraph) -> float:
        """The least of the Lagrangian over all flows and designs, with travel time as its tangent.

        A convex function lies above its tangent plane, so this holds at any flows, however far
        from optimal. The costs are the true ones, with their steps and set-up costs.
        """
        problem, graph, benefit = self.problem, graph.with_charges(0), self._benefit(self.sizes)
        bound = float(benefit @ self.sizes) - self.multiplier * (problem.budget or 0)
        scenarios = zip(
            self.weight, self.flow, *self._times_and_prices(), graph.demand, strict=True
        )
        for weight, flow, time, price, demand in scenarios:
            bound += weight * (
                dot(flow, time - price) + dot(demand, Forest(graph, price).pair_cost())
            )
        bound += self._least_net_cost(problem.cost_weight + self.multiplier, benefit)
        return float(bound - 1e-12 * abs(bound))  # so that rounding cannot lift it above a design

    def _least_net_cost(self, weight: float, benefit: Floats) -> float:
        """The sum of the least of weight x spending - benefit x size."""
        projects, exponent, upper = self._projects, self.problem.cost_exponent, self._upper
        best, step = upper, np.where(projects.step > 0, projects.step, np.nan)
        with np.errstate(all="ignore"):
            if exponent > 1:
                best = np.fmin(
                    (benefit / (weight * projects.cost * exponent)) ** (1 / (exponent - 1)), upper
                )
            nearest = step * np.floor(best / step), step * np.ceil(best / step)
            sizes = np.fmin([0 * upper, np.where(step > 0, upper, best), step, *nearest], upper)
        return float((weight * projects.spending(sizes) - benefit * sizes).min(axis=0).sum())
