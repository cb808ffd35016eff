"""The system-optimal relaxation, in which the planner routes the traffic too.

It minimises Z over flows and designs together, so no design can beat it, and it is convex for
cost exponents of 1 or more.
"""

from dataclasses import replace

import numpy as np

from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.trees import Forest
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import dot

BISECTIONS = 56


def marginal_cost_problem(problem: Problem) -> Problem:
    """The problem whose user equilibrium is this one's system optimum: costs d(x t)/dx."""
    network = replace(problem.network, beta=problem.network.beta * (problem.network.power + 1))
    return replace(problem, network=network, toll_weight=0.0, distance_weight=0.0)


class Relaxation:
    """The relaxation at fixed flows [scenarios, links]: the best design, and a proven bound."""

    def __init__(self, problem: Problem, flow: Floats) -> None:
        self.problem, self.flow = problem, flow
        self.weight = problem.scenario_weights
        network, link = problem.network, problem.candidates.link
        self._power = np.where(network.is_congestible, network.power, 0)[link]
        self._capacity = np.where(network.is_congestible, network.capacity, 1)[link]
        self._unwidened = (self.weight @ (flow * network.delay(flow)))[link]
        candidates = problem.candidates
        # With nothing to spend there is no finite multiplier, so the bounds say it instead.
        self._upper = np.where((problem.budget == 0) & (candidates.cost > 0), 0, candidates.upper)
        self.multiplier = self._budget_multiplier()
        self.design = self._best_design(problem.cost_weight + self.multiplier)

    def _benefit(self, design: Floats) -> Floats:
        """The travel time that one more unit of capacity saves at these flows."""
        capacity = self._capacity + design
        return self._power * self._unwidened * (self._capacity / capacity) ** self._power / capacity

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
        time = problem.network.time(self.flow, problem.expansion(self.design))
        travel_time = self.weight @ (self.flow * np.where(problem.network.is_open, time, 0)).sum(1)
        return float(travel_time + problem.cost_weight * problem.spending(self.design).sum())

    def lower_bound(self, graph: RoadGraph) -> float:
        """The least of the Lagrangian's tangent plane over all flows and designs.

        A convex function lies above its tangent plane, so this holds at any flows, however far
        from optimal.
        """
        problem, network, design = self.problem, self.problem.network, self.design
        bound = self.value()
        delays = network.delay(self.flow, problem.expansion(design))
        marginal = np.where(network.is_open, network.alpha + (network.power + 1) * delays, 0)
        scenarios = zip(self.weight, self.flow, marginal, graph.demand, strict=True)
        for weight, flow, cost, demand in scenarios:
            bound -= weight * (dot(flow, cost) - dot(demand, Forest(graph, cost).pair_cost()))

        candidates, exponent = problem.candidates, problem.cost_exponent
        price = (problem.cost_weight + self.multiplier) * candidates.cost
        slope = price * exponent * design ** (exponent - 1) - self._benefit(design)
        bound += np.minimum(-slope * design, slope * (self._upper - design)).sum()
        if problem.budget is not None:
            bound += self.multiplier * (problem.spending(design).sum() - problem.budget)
        return float(bound - 1e-12 * abs(bound))  # so that rounding cannot lift it above a design
