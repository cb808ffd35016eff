"""The whole network as a graph, with its origin-destination pairs."""

import math
from copy import copy
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.kernel.demand import Curves
from cndp_jax.equilibrium.paths.contraction import Arcs
from cndp_jax.equilibrium.paths.hashing import scramble
from cndp_jax.equilibrium.paths.hierarchy import Hierarchy
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.classes import Fleets
from cndp_jax.model.problem import Problem
from cndp_jax.model.turns import Wiring

LEAST_FOR_HIERARCHY = 200_000  # origins times arcs; below it, Dijkstra's algorithm is as fast
VISITS_A_DETOUR = 4  # planning a detour takes about as long as this many of its visits to an arc
MOST_REPAYING = 32  # assignments; a hierarchy with still more detours would itself be slow
# A block of origins is one thread's work. Larger ones cost less Python, smaller ones less memory.
DISTANCES_A_BLOCK = 3_000_000
PAIRS_A_BLOCK = 200_000


def cut(origins: range, count: int) -> list[range]:
    """Runs of about equal length."""
    ends = [len(origins) * part // count for part in range(count + 1)]
    return [origins[begin:end] for begin, end in pairwise(ends) if begin < end]


class Calibration(NamedTuple):
    """The equilibrium of doing nothing, through which elastic demand's curves pass."""

    cost: Floats  # [scenarios, pairs]
    gap: float
    error: float  # in its user cost


class RoadGraph:
    """The network's wiring as arcs, parallel ones merged, and each fleet's pairs that have trips.

    Its links are the wiring's edges. An origin belongs to one fleet, and so does a block. A fleet's
    origins come in a scrambled order, so that any run of them is spread over the network.
    """

    def __init__(self, problem: Problem, assignments: float = 1) -> None:
        """More `assignments` repay more planning."""
        self._assignments = min(assignments, MOST_REPAYING)
        wiring, self.fleets = problem.network.wiring, problem.fleets
        self.node_count = nodes = wiring.node_count
        self.link_count = len(wiring.tail)
        is_open = wiring.by_edge(problem.network.is_open, True)
        self.may_be_tolled = wiring.by_edge(problem.toll(problem.candidates.upper)) > 0

        links = np.flatnonzero(is_open & (wiring.tail != wiring.head))
        keys = wiring.tail[links] * nodes + wiring.head[links]
        order = np.argsort(keys, kind="stable")
        self.links: Ints = links[order]
        self.arc_keys, self._arc_start, self.arc = np.unique(
            keys[order], return_index=True, return_inverse=True
        )
        self.arcs = Arcs(np.arange(len(self.arc_keys)), *np.divmod(self.arc_keys, nodes))

        scrambled = np.argsort(scramble(np.arange(nodes)))
        pairs = self._list_pairs(problem, np.argsort(scrambled)[wiring.departure])
        start, self.destination = np.divmod(pairs, nodes)
        is_first = np.diff(start, prepend=-1) > 0
        self.fleet, place = np.divmod(start[is_first], nodes)  # [origins]
        self.origins: Ints = scrambled[place]  # nodes
        self.origin = np.cumsum(is_first) - 1  # [pairs], positions in `origins`, sorted
        self.first_pair = np.append(np.flatnonzero(is_first), len(pairs))  # [origins + 1]
        self.blocks: list[range] = []
        for begin, end in pairwise(np.flatnonzero(np.diff(self.fleet, prepend=-1, append=-1))):
            own_pairs = self.first_pair[end] - self.first_pair[begin]
            parts = (end - begin) * nodes / DISTANCES_A_BLOCK, own_pairs / PAIRS_A_BLOCK
            self.blocks += cut(range(begin, end), math.ceil(max(parts)))
        self._value_trips(problem)

    def _value_trips(self, problem: Problem) -> None:
        classes = problem.classes
        self.demand: Floats = self.vehicles[:, 0]  # [scenarios, pairs], in car units
        self.counted: Floats | None = None  # the same as it counts in Z, if that differs
        if classes:
            self.demand = np.einsum("scp,c->sp", self.vehicles, [each.pce for each in classes])
        if any(each.pce != each.weight for each in classes):
            self.counted = np.einsum("scp,c->sp", self.vehicles, [each.weight for each in classes])
        self.calibration: Calibration | None = None  # until it has one, demand is fixed
        self.elasticity: Floats | None = None  # [pairs]
        self.running: Floats | None = None  # [scenarios, pairs], what a unit of length adds to Z
        self.length: Floats = problem.network.wiring.by_edge(problem.network.length)
        if problem.is_elastic:
            example = np.unique(self.fleets.of_class, return_index=True)[1]
            self.elasticity = problem.elasticities[example][self.fleet[self.origin]]
        if problem.distance_costs.any() and self.length.any():
            self.running = np.einsum("scp,sc->sp", self.vehicles, problem.distance_costs)

    def _list_pairs(self, problem: Problem, place: Ints) -> Ints:
        """Sum the trips of each fleet, origin and destination, and return their sorted keys."""
        nodes, classes, arrival = self.node_count, problem.classes, problem.network.wiring.arrival
        listed, entries = [], []
        for each in problem.scenarios:
            used = np.flatnonzero(each.volume)
            vehicle = each.vehicle[used] if np.ndim(each.vehicle) else 0
            start = self.fleets.of_class[vehicle] * nodes + place[each.origin[used]]
            listed.append(start * nodes + arrival[each.destination[used]])
            entries.append((vehicle, each.volume[used]))
        pairs, pair = np.unique(np.concatenate(listed), return_inverse=True)
        own_pairs = np.split(pair, np.cumsum([len(keys) for keys in listed]))
        shape = max(len(classes), 1), len(pairs)
        # Where each entry of the demand that has trips is among the scenarios' pairs, end to end.
        starts = np.repeat(len(pairs) * np.arange(len(listed)), [len(keys) for keys in listed])
        self.entry_pair: Ints | None = (
            starts + pair if problem.has_tolls or problem.is_elastic else None
        )
        self.vehicles: Floats = np.stack(  # [scenarios, classes, pairs]
            [
                np.bincount(vehicle * len(pairs) + own, volume, math.prod(shape)).reshape(shape)
                for own, (vehicle, volume) in zip(own_pairs, entries, strict=False)
            ]
        )
        return pairs

    @property
    def is_large(self) -> bool:
        """Whether some fleet has several blocks."""
        return len(self.blocks) > len(self.fleets.tariff)

    @property
    def is_charged(self) -> bool:
        """Whether drivers see any tolls or distances."""
        fleets = self.fleets
        has_tolls = fleets.toll_weight is not None
        return bool(has_tolls or fleets.fixed_cost.any() or fleets.surcharge.any())

    @property
    def pair_count(self) -> int:
        return len(self.destination)

    @property
    def counted_trips(self) -> Floats:
        """[scenarios, pairs], as their time counts in Z."""
        return self.demand if self.counted is None else self.counted

    def unit_values(self, scenario: int) -> tuple[Ints, Floats, Floats]:
        """The pairs with trips, and what a car unit of each adds to Z by time and by length."""
        used = np.flatnonzero(self.demand[scenario])
        demand = self.demand[scenario, used]
        running = 0 * demand if self.running is None else self.running[scenario, used]
        return used, self.counted_trips[scenario, used] / demand, running / demand

    @property
    def slot_count(self) -> int:
        """The links' capacities, and their tolls if designs have tolls."""
        return self.link_count * (1 if self.fleets.toll_weight is None else 2)

    @property
    def elastic_pairs(self) -> int:
        """The growths with which a flow's state begins."""
        return self.pair_count if self.calibration else 0

    @property
    def curves(self) -> Curves | None:
        """Each array has a first axis of scenarios."""
        if not self.calibration or self.elasticity is None:
            return None
        cost = self.calibration.cost
        return Curves(self.demand, cost, (cost > 0) * self.elasticity)

    @property
    def visits(self) -> int:
        """The work of Dijkstra's algorithm from every origin."""
        return len(self.origins) * len(self.arc_keys)

    @cached_property
    def hierarchy(self) -> Hierarchy | None:
        visits = self.visits
        if visits < LEAST_FOR_HIERARCHY:
            return None
        most_detours = self._assignments * visits / VISITS_A_DETOUR
        return Hierarchy.plan(self.arcs, self.node_count, self.origins, most_detours)

    @property
    def has_compiled_trees(self) -> bool:
        return bool(self.hierarchy and self.hierarchy.compiled)

    def by_pair(self, by_entry: Floats | None, usual: float = 0) -> Floats:
        """[scenarios, pairs], from a figure by entry such as `Assignment.toll_paid`."""
        values = np.full(self.demand.shape, float(usual))
        if by_entry is not None and self.entry_pair is not None:
            values.put(self.entry_pair[: len(by_entry)], by_entry)
        return values

    def pair_nodes(self, wiring: Wiring) -> tuple[Ints, Ints]:
        """Each pair's origin and destination, among the network's own nodes."""

        def nodes(wired: Ints, found: Ints) -> Ints:
            order = np.argsort(wired)
            return order[np.searchsorted(wired, found, sorter=order)]

        return nodes(wiring.departure, self.origins[self.origin]), nodes(
            wiring.arrival, self.destination
        )

    def places_among_pairs(self, problem: Problem) -> Ints:
        """For each pair, which belongs to one fleet, its place in `problem.pairs`."""
        origin, destination = self.pair_nodes(problem.network.wiring)
        return np.searchsorted(problem.pair_keys, origin * problem.network.node_count + destination)

    def part(self, origins: range) -> "RoadGraph":
        """The same roads, with the pairs of a run of origins as one block."""
        _ = self.hierarchy  # for the part to share
        part, first = copy(self), self.first_pair[origins.start : origins.stop + 1]
        pairs = slice(first[0], first[-1])
        part.origins, part.first_pair = self.origins[origins.start : origins.stop], first - first[0]
        part.origin, part.destination = self.origin[pairs] - origins.start, self.destination[pairs]
        part.demand, part.blocks = self.demand[:, pairs], [range(len(origins))]
        part.fleet = self.fleet[origins.start : origins.stop]
        part.counted = part.running = part.elasticity = None
        part.fleets = self.fleets._replace(toll_weight=None)
        return part

    def scaled(self, factor: float) -> "RoadGraph":
        """The same, with all trips multiplied."""
        graph = copy(self)
        graph.demand, graph.vehicles = factor * self.demand, factor * self.vehicles
        graph.counted = None if self.counted is None else factor * self.counted
        graph.running = None if self.running is None else factor * self.running
        graph.calibration = None
        return graph

    def for_variant(self, problem: Problem) -> "RoadGraph":
        """For a problem that differs in its elasticity alone, and needs no more fleets."""
        graph = copy(self)
        graph._value_trips(problem)
        return graph

    def with_vehicles(self, problem: Problem, vehicles: Floats) -> "RoadGraph":
        """With other trips on the same pairs. Elastic ones are as given at the same costs."""
        graph = copy(self)
        graph.vehicles = vehicles
        graph._value_trips(problem)
        return graph.calibrated(self.calibration)

    def for_draws(self, problem: Problem) -> "RoadGraph":
        """For other draws around the same scenarios, which have the same pairs."""
        return self.with_vehicles(problem, RoadGraph(problem).vehicles).calibrated(None)

    def calibrated(self, calibration: Calibration | None) -> "RoadGraph":
        graph = copy(self)
        graph.calibration = calibration
        return graph

    def in_numpy(self) -> "RoadGraph":
        """Without compiled trees, for where JAX cannot be called."""
        graph = copy(self)
        graph.hierarchy = copy(self.hierarchy)
        return graph

    def with_charges(self, factor: float) -> "RoadGraph":
        """The same, with the toll and distance terms multiplied."""
        return self.with_fleets(self.fleets.with_charges(factor))

    def with_tolls(self, toll: Floats | None) -> "RoadGraph":
        """As drivers see it under a design."""
        return self if toll is None else self.with_fleets(self.fleets.with_tolls(toll))

    def with_fleets(self, fleets: Fleets) -> "RoadGraph":
        _ = self.hierarchy  # for the copy to share
        graph = copy(self)
        graph.fleets = fleets
        return graph

    def arc_links(self, link_cost: Floats) -> Ints:
        """For each arc, the cheapest of its parallel links."""
        if len(self.arc_keys) == len(self.links):
            return self.links
        return self.links[np.lexsort((link_cost[self.links], self.arc))[self._arc_start]]

    def matrix(self, arc_cost: Floats) -> csr_array:
        """Built from its raw parts, it keeps explicit zeros: arcs that cost nothing."""
        pointer = np.searchsorted(self.arcs.tail, np.arange(self.node_count + 1))
        parts = arc_cost, self.arcs.head.astype(np.int32), pointer.astype(np.int32)
        return csr_array(parts, shape=(self.node_count, self.node_count))
