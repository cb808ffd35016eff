"""Distances from many origins at once, by two sweeps over a contraction hierarchy.

This is PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2013) with the origins as the vector axis:
every shortest route climbs the hierarchy and then descends it. On a region it is about ten times
as fast as SciPy's Dijkstra, and it lets other threads run.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.paths.contraction import Arcs, Contraction, contract
from cndp_jax.model.arrays import Floats, Ints

ARCS_A_PULL = 512  # with all their origins they should fit a core's cache


class Pull(NamedTuple):
    """Nodes with about as many arcs into each. Short lists repeat their last arc."""

    head: Ints  # [nodes]
    tail: Ints  # [width, nodes]
    number: Ints


def pulls(arcs: Arcs) -> Iterator[Pull]:
    """All the arcs, in batches of whole nodes."""
    order = np.argsort(arcs.head, kind="stable")
    heads, first, count = np.unique(arcs.head[order], return_index=True, return_counts=True)
    kind = np.ceil(2 * np.log2(count))
    if count.max(initial=0) * len(count) <= ARCS_A_PULL / 2:
        kind[:] = 0  # padding costs less than another batch
    for alike in (np.flatnonzero(kind == value) for value in np.unique(kind)):
        width = count[alike].max()
        for some in np.array_split(alike, min(-(-len(alike) * width // ARCS_A_PULL), len(alike))):
            chosen = order[first[some] + np.minimum(np.arange(width)[:, None], count[some] - 1)]
            yield Pull(heads[some], arcs.tail[chosen], arcs.number[chosen])


class Hierarchy:
    def __init__(self, contraction: Contraction, origins: Ints) -> None:
        rounds = contraction.rounds
        self._arc_count, self._node_count = contraction.arc_count, len(contraction.remains)
        self._detours = [each.detours for each in rounds if each.detours.size]
        level = np.zeros(self._node_count, int)
        climbed = np.zeros(self._node_count, bool)
        climbed[origins] = True
        for index, each in enumerate(rounds):
            level[each.removed] = index
            climbed[each.outgoing.head[climbed[each.outgoing.tail]]] = True
        upward = Arcs(*np.concatenate([each.outgoing for each in rounds], axis=1))
        upward = upward.where(climbed[upward.tail])
        arrives = level[upward.head]
        steps = [upward.where(arrives == index) for index in np.unique(arrives)]
        steps += [each.incoming for each in reversed(rounds)]
        self._pulls = [pull for arcs in steps for pull in pulls(arcs)]

    @classmethod
    def plan(cls, arcs: Arcs, nodes: int, origins: Ints, most_detours: int) -> "Hierarchy | None":
        """None if it would take more than `most_detours`."""

        def limit(_: int, so_far: int) -> float:
            return np.inf if so_far <= most_detours else -1

        contraction = contract(arcs, len(arcs.number), np.ones(nodes, bool), limit)
        return None if contraction.remains.any() else cls(contraction, origins)

    def weights(self, arc_cost: Floats) -> list[Floats]:
        """The costs of each pull's arcs and shortcuts."""
        cost = np.full(self._arc_count, np.inf)
        cost[: len(arc_cost)] = arc_cost
        for arc, first, second in self._detours:
            np.minimum.at(cost, arc, cost.take(first) + cost.take(second))
        return [cost.take(pull.number)[..., None] for pull in self._pulls]

    def distances(self, weights: list[Floats], origins: Ints) -> Floats:
        """[nodes, origins], for some of the origins that it was planned for."""
        distance = np.full((self._node_count, len(origins)), np.inf)
        distance[origins, np.arange(len(origins))] = 0
        for (head, tail, _), weight in zip(self._pulls, weights, strict=True):
            offers = distance.take(tail, axis=0)
            offers += weight
            distance[head] = np.minimum(np.minimum.reduce(offers), distance.take(head, axis=0))
        return distance
