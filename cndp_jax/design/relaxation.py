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

    A car unit counts `worth` in Z. The bound needs the flows on the ties too.
    """

    def __init__(self, problem: Problem, flow: Floats, worth: float = 1.0) -> None:
        self.problem, self.flow = problem, flow
        self.weight, self._links = worth * problem.scenario_weights, links_of(problem)
        link, periods = problem.candidates.link, problem.capacity_scales
        self._widened = replace(self._links[0].take(link), period=periods[:, link])
        self._their_flow = flow[:, link]
        candidates = problem.candidates
        # With nothing to spend there is no finite multiplier, so the bounds say it instead.
        self._upper = np.where((problem.budget == 0) & (candidates.cost > 0), 0, candidates.upper)
        self.multiplier = self._budget_multiplier()
        self.design = self._best_design(problem.cost_weight + self.multiplier)

    def _benefit(self, design: Floats) -> Floats:
        """The travel time that one more unit of capacity saves at these flows."""
        links = replace(self._widened, capacity=self._widened.capacity + design)
        return -self.weight @ (self._their_flow * links.capacity_slope(self._their_flow))

    def _times_and_slopes(self) -> Floats:
        """[2, scenarios, links], with the best design."""
        capacity, each = self._links[0].capacity.copy(), []
        capacity[self.problem.candidates.link] += self.design
        for links, flow in zip(self._links, self.flow, strict=True):
            delay, slope = replace(links, capacity=capacity).delay_and_slope(flow)
            each.append((links.free_time + delay, slope))
        return np.stack(each, axis=1)

    def _best_design(self, weight: float) -> Floats:
        candidates, exponent = self.problem.candidates, self.problem.cost_exponent

        def pays(design: Floats) -> np.ndarray:
            price = weight * candidates.cost * exponent * design ** (exponent - 1)
            return self._benefit(design) > price

        low, high = np.where(pays(self._upper), self._upper, 0), self._upper
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            widen = pays(middle)
            low, high = np.where(widen, middle, low), np.where(widen, high, middle)
        return low

    def _budget_multiplier(self) -> float:
        problem = self.problem

        def overspends(multiplier: float) -> bool:
            design = self._best_design(problem.cost_weight + multiplier)
            return problem.budget is not None and problem.spending(design).sum() > problem.budget

        if problem.budget is None or not overspends(0.0):
            return 0.0
        low, high = 1e-30, 1e30
        for _ in range(32):
            middle = (low * high) ** 0.5
            low, high = (middle, high) if overspends(middle) else (low, middle)
        return high

    def value(self) -> float:
        """The relaxed Z at these flows: an upper bound on the relaxation's optimum."""
        problem = self.problem
        travel_time = self.weight @ (self.flow * self._times_and_slopes()[0]).sum(axis=1)
        return float(travel_time + problem.cost_weight * problem.spending(self.design).sum())

    def lower_bound(self, graph: RoadGraph) -> float:
        """The least of the Lagrangian's tangent plane over all flows and designs.

        A convex function lies above its tangent plane, so this holds at any flows, however far
        from optimal.
        """
        problem, design, bound = self.problem, self.design, self.value()
        time, slope = self._times_and_slopes()
        scenarios = zip(self.weight, self.flow, time + self.flow * slope, graph.demand, strict=True)
        graph = graph.without_charges()
        for weight, flow, cost, demand in scenarios:
            bound -= weight * (dot(flow, cost) - dot(demand, Forest(graph, cost).pair_cost()))

        candidates, exponent = problem.candidates, problem.cost_exponent
        price = (problem.cost_weight + self.multiplier) * candidates.cost
        slope = price * exponent * design ** (exponent - 1) - self._benefit(design)
        bound += np.minimum(-slope * design, slope * (self._upper - design)).sum()
        if problem.budget is not None:
            bound += self.multiplier * (problem.spending(design).sum() - problem.budget)
        return float(bound - 1e-12 * abs(bound))  # so that rounding cannot lift it above a design
