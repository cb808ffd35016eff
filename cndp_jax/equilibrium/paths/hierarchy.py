"""Distances from many origins at once, by two sweeps over a contraction hierarchy.

This is PHAST (Delling, Goldberg, Nowatzyk and Werneck, 2013) with the origins as the vector axis:
every shortest route climbs the hierarchy and then descends it. On a region it is about ten times
as fast as SciPy's Dijkstra, and it lets other threads run.
"""

from collections.abc import Iterator
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np

from cndp_jax.equilibrium.paths.contraction import Arcs, Contraction, contract
from cndp_jax.equilibrium.paths.tracing import Grower, trace_together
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


class Sweeper(Protocol):
    def grower(self, link_cost: Floats, arc_link: Ints) -> Grower: ...


class Hierarchy:
    """Its sweeps run in NumPy until they are `compiled`, which changes no bit of any result."""

    def __init__(self, contraction: Contraction, arcs: Arcs, origins: Ints) -> None:
        self.contraction, self.arcs, self._origins = contraction, arcs, origins
        self.compiled: Sweeper | None = None

    @classmethod
    def plan(cls, arcs: Arcs, nodes: int, origins: Ints, most_detours: float) -> "Hierarchy | None":
        """None if it would take more than `most_detours`."""
        contraction = contract(arcs, nodes, most_detours)
        return contraction and cls(contraction, arcs, origins)

    def __getstate__(self) -> dict[str, object]:
        """A copy has no compiled sweeps."""
        return vars(self) | {"compiled": None}

    def grower(self, link_cost: Floats, arc_link: Ints) -> Grower:
        """For some of the origins that it was planned for. Each arc stands for its `arc_link`."""
        if self.compiled:
            return self.compiled.grower(link_cost, arc_link)
        cost = np.full(self.contraction.arc_count, np.inf)
        cost[: len(arc_link)] = arc_cost = link_cost[arc_link]
        for arc, first, second in (each.detours for each in self.contraction.rounds):
            np.minimum.at(cost, arc, cost.take(first) + cost.take(second))
        weights = [cost.take(pull.number)[..., None] for pull in self.sweeps]
        return partial(Swept, self, weights, arc_cost, arc_link)

    @cached_property
    def sweeps(self) -> list[Pull]:
        level, _, upward = self.contraction.climb(self._origins)
        arrives = level[upward.head]
        steps = [upward.where(arrives == index) for index in np.unique(arrives)]
        steps += [each.incoming for each in reversed(self.contraction.rounds)]
        return [pull for arcs in steps for pull in pulls(arcs)]

    @cached_property
    def entrances(self) -> list[Pull]:
        """The arcs into every node."""
        return list(pulls(self.arcs))


class Swept:
    """`Grown` in NumPy. Of the arcs that tie to enter a node, the last is taken."""

    def __init__(
        self,
        hierarchy: Hierarchy,
        weights: list[Floats],
        arc_cost: Floats,
        arc_link: Ints,
        roots: Ints,
    ) -> None:
        self._hierarchy, self._arc_cost, self._arc_link = hierarchy, arc_cost, arc_link
        distance = np.full((hierarchy.contraction.node_count, len(roots)), np.inf)
        distance[roots, np.arange(len(roots))] = 0
        for (head, tail, _), weight in zip(hierarchy.sweeps, weights, strict=True):
            offers = distance.take(tail, axis=0)
            offers += weight
            distance[head] = np.minimum(np.minimum.reduce(offers), distance.take(head, axis=0))
        self._distance, self._roots = distance, roots

    def distance(self, node: Ints, column: Ints) -> Floats:
        return self._distance[node, column]

    def trace(self, node: Ints, column: Ints) -> tuple[Ints, Ints]:
        arcs, width = np.empty(self._distance.shape, np.int32), len(self._roots)
        for head, tail, number in self._hierarchy.entrances:
            offers = self._distance.take(tail, axis=0)
            offers += self._arc_cost.take(number)[..., None]
            is_best = offers == np.minimum.reduce(offers)
            arcs[head] = np.maximum.reduce(is_best * number.astype(np.int32)[..., None])

        def entering(node: Ints, column: Ints) -> Ints:
            return arcs.take(node * width + column)

        tail = self._hierarchy.arcs.tail
        return trace_together(entering, tail, self._arc_link, self._roots, node, column)
