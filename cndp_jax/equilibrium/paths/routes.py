"""Column generation: the paths known for a problem, and how they grow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.kernel.error import CHARGED_PART, NOISE
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.groups import CarryOver, Groups
from cndp_jax.equilibrium.paths.paths import Paths, PathSet
from cndp_jax.equilibrium.paths.sizes import Sizes
from cndp_jax.equilibrium.paths.trees import Forest, Trees
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.runtime.backend import dot
from cndp_jax.runtime.threads import map_on_cores

SPARE_PART = 0.3
MOST_ROOM = 3
POPULATION_GROWTH = 8  # about how many times the rows of one design a population needs
LEAST_AMPLE_ROWS, CHEAP_IN_LOOPS, MOST_ROWS_A_PAIR = 900, 8000, 24
UNUSED_SHARE = 1e-13
SPARED = 0.1  # of the gap that missing routes cause, left for later: a third of the tracing
NEAR = 1.0  # times that gap; keeping more paths saves rounds, and slows each
ALWAYS_TRACED = 300  # routes a block; so few cost less than another round


class Margins(NamedTuple):
    """Parts of the mean trip's cost."""

    noise: float  # a route must gain more, or an inexact solve would turn up ties without end
    spared: float  # the least important routes, that together gain this much, are not traced
    near: float  # an unused path that is within this of the shortest may be needed again

    @classmethod
    def of(
        cls, gap: float, restricted: float, wanted: float, spared_part: float
    ) -> "Margins | None":
        """For a design with these gaps, or None if routes are not what it lacks.

        A `spared_part` below 1 spares fewer routes.
        """
        floor, missing = max(wanted, restricted), gap - restricted
        if not (gap > wanted and missing > 0.3 * floor):
            return None
        return cls(NOISE * floor, spared_part * SPARED * missing, NEAR * missing)

    @classmethod
    def for_error(cls, graph: RoadGraph, gap: float) -> "Margins":
        """For a design that has that gap, and whose error is wanted. No pair is too small."""
        is_plain = not graph.is_charged and graph.running is None
        return cls(NOISE * gap * (1 if is_plain else CHARGED_PART), 0, 0)


class Finds(NamedTuple):
    routes: list[Paths]  # by block
    is_near: Bools  # [paths]

    @property
    def route_count(self) -> int:
        return sum(map(len, self.routes))


def find_routes(groups: Groups, forest: Forest, scenario: int, margins: Margins) -> Finds:
    """The routes that drivers would switch to at the forest's costs."""
    demand = forest.graph.demand[scenario]
    mean_cost = dot(demand, forest.pair_cost()) / demand.sum()
    noise, spared, near = (margin * mean_cost for margin in margins)

    def find(block: tuple[Paths, Trees]) -> tuple[Paths, Bools]:
        paths, trees = block
        cost, volume = paths.cost(trees.costs.link_cost), demand[trees.pairs]
        gain = np.minimum.reduceat(cost, paths.pair_start) * (1 - 1e-14) - trees.pair_cost
        pairs = np.flatnonzero((gain > noise) & (volume > 0))
        if len(pairs) > ALWAYS_TRACED:
            worth = gain[pairs] * volume[pairs]
            rising = np.sort(worth)[: 1 - ALWAYS_TRACED]
            least = rising[np.searchsorted(rising[:-1].cumsum(), spared * volume.sum())]
            pairs = pairs[worth >= least]
        is_near = cost < trees.pair_cost[paths.pair - trees.pairs.start] + near
        return trees.routes(pairs), is_near

    blocks = zip(groups.paths.blocks, forest.blocks(), strict=True)
    routes, is_near = zip(*map_on_cores(find, blocks, groups.paths.is_long), strict=True)
    return Finds(list(routes), np.concatenate(is_near))


@dataclass(frozen=True, eq=False)
class Routes:
    """Grouped paths, and the room that they have.

    Unused paths stay until the room is full: other designs may need them, and on a device new
    sizes cost a compile. But room makes every call slower, so it is `SPARE_PART` of the rows, or
    up to `MOST_ROOM` times them while that adds no more than `cheap_rows`.
    """

    graph: RoadGraph
    groups: Groups
    sizes: Sizes
    cheap_rows: int = 0

    @classmethod
    def of(cls, graph: RoadGraph, paths: PathSet, popularity: Floats) -> "Routes":
        groups = Groups(paths, graph, popularity)
        return cls(graph, groups, Sizes.needed(groups))

    def grown(self, finds: Sequence[Finds], use: Floats, prune: bool) -> tuple["Routes", CarryOver]:
        """With the routes found. Given the `use` of each row, idle paths go if the room is full."""
        old, sizes = self.groups, self.sizes
        popularity, found = use[old.row], [each.routes for each in finds]
        needed = np.any([popularity > UNUSED_SHARE, *(each.is_near for each in finds)], axis=0)

        def regrouped(keep: Bools) -> tuple[Groups, np.ndarray]:
            paths, origin = old.paths.changed(keep, found)
            known = np.where(origin >= 0, popularity[origin], 0)
            return Groups(paths, self.graph, known), origin

        groups, origin = regrouped(needed | (not prune))
        size = Sizes.needed(groups)
        if not (prune or sizes.holds(size)):
            groups, origin = regrouped(needed)
            size, prune = Sizes.needed(groups), True
        # Unless pruning leaves real room, the same paths would be dropped and found again.
        if prune and not sizes.holds(size, spare=0.05):
            # Spare groups and segments cost little, so they are never given back here.
            roomy = self._roomy(size)
            sizes = roomy._replace(
                groups=max(roomy.groups, sizes.groups), segments=max(roomy.segments, sizes.segments)
            )
        return replace(self, groups=groups, sizes=sizes), groups.transfer(old, origin)

    def joined(self, found: Sequence[Sequence[Paths]]) -> tuple["Routes", CarryOver]:
        """With all its own paths, and several more sets of them, each by block."""
        old = self.groups
        paths, origin = old.paths.changed(np.ones(len(old.paths), bool), found)
        routes = Routes.of(self.graph, paths, np.where(origin >= 0, old.popularity[origin], 0))
        return routes, routes.groups.transfer(old, origin)

    @cached_property
    def needed(self) -> Sizes:
        return Sizes.needed(self.groups)

    @property
    def padded_state_size(self) -> int:
        return self.graph.elastic_pairs + self.sizes.paths

    def with_room(self, cheap_rows: int) -> "Routes":
        """The same paths, in room that is chosen afresh."""
        routes = replace(self, cheap_rows=cheap_rows)
        return replace(routes, sizes=routes._roomy(self.needed))

    def with_ample_room(self, least_rows: int = 0) -> "Routes":
        """For all the paths that a population will need, if these are those of one design."""
        needed, graph = self.needed, self.graph
        rows = np.clip(POPULATION_GROWTH * needed.paths, LEAST_AMPLE_ROWS, CHEAP_IN_LOOPS)
        rows = int(
            max(min(rows, MOST_ROWS_A_PAIR * graph.pair_count), 2 * needed.paths, least_rows)
        )
        # The later paths are the longer detours.
        chunks = 2 * rows * needed.path_chunks // needed.paths + rows
        groups = max(min(graph.pair_count + 2, rows // 3), 2 * needed.groups)
        ample = Sizes(
            rows, groups, max(rows // 2, 2 * needed.segments), chunks, chunks, *needed[5:]
        )
        sizes = ample.with_room(1.1, graph.link_count)
        return replace(self, sizes=sizes, cheap_rows=CHEAP_IN_LOOPS)

    def _roomy(self, needed: Sizes) -> Sizes:
        spare = np.clip(self.cheap_rows / needed.paths, SPARE_PART, MOST_ROOM - 1)
        return needed.with_room(1 + spare, self.graph.link_count)
