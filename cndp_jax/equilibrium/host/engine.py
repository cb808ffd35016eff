"""Run the kernel on the host, a design at a time. Nothing is compiled."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from cndp_jax.equilibrium.host.routes import Routes
from cndp_jax.equilibrium.host.trees import Forest
from cndp_jax.equilibrium.kernel.links import Links, links_of
from cndp_jax.equilibrium.kernel.restricted import Restricted
from cndp_jax.equilibrium.kernel.solve import Equilibria, Settled, capacity_slopes, settle
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import dot, out_of_time
from cndp_jax.runtime.threads import map_on_cores

ROWS_FOR_THREADS = 30_000  # with fewer, threads spend their time waiting for the interpreter


class HostEngine:
    def __init__(self, problem: Problem, kernel: str) -> None:
        self.problem, self.kernel = problem, kernel
        self._links = links_of(problem)

    def links(self, design: Floats) -> Links:
        return replace(self._links, capacity=self._links.capacity + self.problem.expansion(design))

    def settle(
        self, routes: Routes, designs: Floats, shares: Floats, target: Floats
    ) -> list[list[Settled]]:
        """On the known paths alone, by design and scenario."""

        def settle_one(design: int) -> list[Settled]:
            problems = self._restricted(routes, designs[design])
            with np.errstate(all="ignore"):
                return [
                    settle(self.kernel, problem, start, target[design])
                    for problem, start in zip(problems, shares[design], strict=True)
                ]

        return self._map(routes, settle_one, len(designs))

    def travel_time(self, scenarios: list[Settled]) -> float:
        return float(self.problem.scenario_weights @ [each.travel_time for each in scenarios])

    def solve(
        self, routes: Routes, designs: Floats, shares: Floats, target: Floats
    ) -> tuple[Equilibria, list[list[Forest]]]:
        """Also returns the trees that measured each design's gaps, by scenario."""

        def measure(settled: list[Settled]) -> tuple[Equilibria, list[Forest]]:
            forests = [Forest(routes.graph, each.cost) for each in settled]
            measured = zip(settled, forests, routes.graph.demand, strict=True)
            with np.errstate(all="ignore"):
                gaps = [each.true_gap(dot(trips, f.pair_cost())) for each, f, trips in measured]
            figures = Equilibria(
                [each.shares for each in settled],
                [each.flow for each in settled],
                self.travel_time(settled),
                np.max(gaps),
                np.max([each.point.gap for each in settled]),
            )
            return figures, forests

        settled = self.settle(routes, designs, shares, target)
        share = map_on_cores if routes.graph.hierarchy else map
        figures, forests = zip(*share(measure, settled), strict=True)
        columns = list(zip(*figures, strict=True))[:5]
        return Equilibria(*map(np.array, columns)), list(forests)

    def slopes(self, routes: Routes, designs: Floats, shares: Floats, accuracy: Floats) -> Floats:
        """The gradient and curvature [2, designs, links]; NaN where time ran out."""

        def differentiate(design: int) -> Floats:
            problems = zip(self._restricted(routes, designs[design]), shares[design], strict=True)
            with np.errstate(all="ignore"):
                each = [
                    capacity_slopes(p, p.at(s * p.demand), accuracy[design]) for p, s in problems
                ]
            slopes = np.einsum("s,skl->kl", self.problem.scenario_weights, each)
            return slopes * np.nan if out_of_time.get()() else slopes

        return np.stack(self._map(routes, differentiate, len(designs)), axis=1)

    def _restricted(self, routes: Routes, design: Floats) -> list[Restricted]:
        groups, links = routes.groups, self.links(design)
        loads = zip(groups.demand, groups.base_flow, groups.trips, strict=True)
        return [Restricted(groups.incidence, links, *load) for load in loads]

    def _map(self, routes: Routes, function: Callable[[int], Any], count: int) -> list[Any]:
        groups = routes.groups
        _ = groups.incidence, groups.base_flow, routes.graph.hierarchy  # once, not once a thread
        share = map_on_cores if groups.row_count >= ROWS_FOR_THREADS else map
        return list(share(function, range(count)))
