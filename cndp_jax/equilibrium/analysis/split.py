"""Select-link flows and turning volumes, from the most likely routes of an equilibrium."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.analysis.bushes import Bushes
from cndp_jax.equilibrium.analysis.entropy import most_likely_shares
from cndp_jax.equilibrium.engines.host import HostEngine
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.labels import labels_at
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment

# A route may be in use if it is within this many gaps of the shortest, in costs of the mean trip.
TOLERANCE_A_GAP, LEAST_TOLERANCE, MOST_TOLERANCE = 1e5, 1e-5, 0.02
MISMATCH = 0.01  # of a link's flow and the mean one together
NO_FLOW = 1e-9  # of the largest


class Selection(NamedTuple):
    """The trips that use any of some links, in car units."""

    flow: Floats  # [links]
    trips: Floats  # [pairs]
    vehicles: Floats  # the same trips, each vehicle counting once


@dataclass(frozen=True, eq=False)
class Scenario:
    bushes: Bushes
    shares: Floats  # [arcs]
    trips: Floats  # [pairs]

    def arc_flow(self, trips: Floats, factor: Floats | None = None) -> Floats:
        """A `factor` in place of the shares counts only some of the ways on from an arc."""
        factor = self.shares if factor is None else factor
        return factor * self.bushes.upstream(factor, self.bushes.ending(trips))[self.bushes.head]

    @cached_property
    def flow(self) -> Floats:
        """By arc, of all the trips."""
        return self.arc_flow(self.trips)


class RouteSplit:
    """Its figures are weighted means over the scenarios, as an assignment's flows are."""

    def __init__(
        self,
        problem: Problem,
        design: Floats,
        assignment: Assignment,
        graph: RoadGraph | None = None,
    ) -> None:
        """The problem's `graph` may be given to save building it. May raise Stopped."""
        graph = graph or RoadGraph(problem)
        self.problem, self.graph, self._flow = problem, graph, assignment.flow
        self._weights = problem.scenario_weights / problem.scenario_weights.sum()
        host, flows = HostEngine(problem), assignment.scenario_flow
        demand = graph.demand * graph.by_pair(assignment.entry_growth, 1)
        graph, costs = host.tolled(graph, design), host.link_costs(design, flows)
        tolerance = np.clip(
            TOLERANCE_A_GAP * assignment.relative_gap, LEAST_TOLERANCE, MOST_TOLERANCE
        )
        self._scenarios = []
        for cost, trips, real in zip(costs, demand, flows, strict=True):
            flow = problem.network.wiring.by_edge(real, np.nan)
            mean_cost = np.nansum(flow * np.nan_to_num(cost, posinf=0)) / trips.sum() or 1.0
            is_used = ~(flow <= NO_FLOW * real.max())
            bushes = Bushes.of(graph, cost, is_used, tolerance * mean_cost).leading_to(trips)
            shares = most_likely_shares(bushes, trips, np.append(flow, np.nan))
            self._scenarios.append(Scenario(bushes, shares, trips))

    def doubt(self) -> str | None:
        """A split that does not add up to the link flows is no split of them."""
        whole = self._by_link([own.flow for own in self._scenarios])
        usual = self._flow.sum() / max(np.count_nonzero(self._flow), 1)
        if (abs(whole - self._flow) <= MISMATCH * (self._flow + usual)).all():
            return None
        worst = int(abs(whole - self._flow).argmax())
        return (
            "The routes behind these figures are approximate: on link "
            f"{self.problem.network.link_ids[worst]} they add up to {whole[worst]:.4g}, and its "
            f"flow is {self._flow[worst]:.4g}. The cause is a loose gap, or a large mesh of "
            "links that cost nothing."
        )

    def _by_link(self, each: Sequence[Floats]) -> Floats:
        """From flows by arc, for each scenario."""
        count, loaded = self.graph.link_count + 1, zip(self._scenarios, each, strict=True)
        flows = [np.bincount(own.bushes.link, flow, count) for own, flow in loaded]
        return (self._weights @ flows)[: len(self._flow)]

    def flow_of(self, is_counted: Bools) -> Floats:
        """By link, of the trips of some pairs."""
        return self._by_link([own.arc_flow(is_counted * own.trips) for own in self._scenarios])

    def select(self, links: Sequence[int]) -> Selection:
        flows, trips = [], []
        for own in self._scenarios:
            bushes, is_other = own.bushes, ~np.isin(own.bushes.link, links)
            avoiding = own.shares * is_other
            has_used = bushes.downstream(
                avoiding,
                np.bincount(bushes.head, own.shares * ~is_other, bushes.size).astype(float),
            )
            whole = own.flow
            unselected = (1 - has_used[bushes.tail]) * own.arc_flow(own.trips, avoiding)
            flows.append(np.where(whole - unselected > 1e-12 * whole, whole - unselected, 0))
            trips.append(own.trips * has_used[bushes.destination])
        flow = self._by_link(flows)
        # The split matches the link's flow only to within its tolerance.
        found = flow[list(links)].sum()
        factor = self._flow[list(links)].sum() / found if found else 0.0
        units, given = factor * np.array(trips), self.graph.demand
        vehicles = units * self.graph.vehicles.sum(axis=1) / np.where(given > 0, given, 1)
        flow = np.minimum(factor * flow, self._flow)
        return Selection(flow, self._weights @ units, self._weights @ vehicles)

    def pair_columns(self, trips: Floats, vehicles: Floats | None = None) -> dict[str, Any]:
        """The pairs of nodes that have any, the largest first. `trips` are in car units."""
        origin, destination = self.graph.pair_nodes(self.problem.network.wiring)
        count, ids = self.problem.network.node_count, self.problem.network.node_ids
        keys, pair = np.unique(origin * count + destination, return_inverse=True)
        total = np.bincount(pair, trips)
        order = np.argsort(-total, kind="stable")[: (total > NO_FLOW * total.max()).sum()]
        ends = {
            "origin": labels_at(ids, keys[order] // count),
            "destination": labels_at(ids, keys[order] % count),
        }
        counted = {} if vehicles is None else {"vehicles": np.bincount(pair, vehicles)[order]}
        return ends | {"trips": total[order]} | counted

    def turn_columns(self) -> dict[str, Any]:
        """The turns that have any flow, by node."""
        network, real = self.problem.network, len(self._flow)
        turns = sum(
            weight * self._turns(own)
            for weight, own in zip(self._weights, self._scenarios, strict=True)
        )
        turns = csr_array(turns)[:real][:, :real].tocoo()
        kept = np.flatnonzero(turns.data > NO_FLOW * self._flow.max())
        kept = kept[np.lexsort((turns.col[kept], turns.row[kept], network.head[turns.row[kept]]))]
        into, out_of = turns.row[kept], turns.col[kept]

        nodes = network.tail[into], network.head[into], network.head[out_of]
        return {
            "from_link": labels_at(network.link_ids, into),
            "to_link": labels_at(network.link_ids, out_of),
            **{
                key: labels_at(network.node_ids, own)
                for key, own in zip(("from_node", "node", "to_node"), nodes, strict=True)
            },
            "flow": turns.data[kept],
        }

    def _turns(self, own: Scenario) -> csr_array:
        bushes, edges = own.bushes, self.graph.link_count + 1
        arriving = csr_array((own.shares, (bushes.link, bushes.head)), shape=(edges, bushes.size))
        leaving = csr_array((own.flow, (bushes.tail, bushes.link)), shape=(bushes.size, edges))
        at = np.flatnonzero(bushes.link >= len(self._flow))  # a turn arc stands between its links
        across = csr_array(
            (own.shares[at], (bushes.tail[at], bushes.head[at])), shape=(bushes.size,) * 2
        )
        return (arriving + arriving @ across) @ leaving
