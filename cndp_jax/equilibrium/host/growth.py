"""Column generation between compiled calls."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.groups import Groups
from cndp_jax.equilibrium.host.layout import Sizes
from cndp_jax.equilibrium.host.paths import PathSet
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem

SPARE_PART = 0.3
MOST_ROOM = 3
UNUSED_SHARE = 1e-13

CarryOver = Callable[[Floats], Floats]  # shares [..., scenarios, rows], from old rows to new


class Routes:
    """The paths known for a problem, grouped, and the array sizes that hold them.

    Spare room makes recompiles rare and every call slower. Arrays get `SPARE_PART` of it, or are
    up to tripled while that adds no more than `cheap_rows`.
    """

    def __init__(self, problem: Problem, cheap_rows: int = 0) -> None:
        self.problem, self.cheap_rows = problem, cheap_rows
        self.graph = RoadGraph(problem)
        empty = np.zeros(problem.network.link_count)
        paths = PathSet.shortest(self.graph, problem.network.time(empty) + problem.fixed_cost)
        self.groups = Groups(paths, self.graph.demand, np.ones(len(paths.pair)))
        self.sizes = self._roomy(Sizes.needed(self.groups))

    def first_shares(self, design: Floats) -> Floats:
        """Everyone on their free-flow route, with its first rival added: [scenarios, rows].

        A second route a pair shows how large the arrays must be, before anything is compiled.
        """
        shares = np.zeros((1, len(self.graph.demand), self.sizes.paths))
        shares[..., 0] = 1
        carry = self.grow(design[None], shares, np.zeros(1), [shares], prune=False)
        return (carry(shares) if carry else shares)[0]

    def grow(
        self, designs: Floats, shares: Floats, noise: Floats, live: Sequence[Floats], prune: bool
    ) -> CarryOver | None:
        """Add the routes that these designs' drivers would switch to; None if there are none.

        A route must gain more than `noise` [designs] times the mean trip cost: among near ties,
        an inexact solve would otherwise turn up new combinations without end. Paths that none of
        the `live` shares use are dropped if `prune` is set or the arrays are full.
        """
        groups, network = self.groups, self.problem.network
        found = []
        for design, by_scenario, level in zip(designs, shares, noise, strict=True):
            for flow, demand in zip(groups.link_flow(by_scenario), self.graph.demand, strict=True):
                time = network.time(flow, self.problem.expansion(design))
                cost = np.where(network.is_open, time + self.problem.fixed_cost, 0)
                margin = level * (flow @ cost) / demand.sum()
                found.append(groups.paths.cheaper_routes(self.graph, cost, margin))
        if not any(len(pairs) for _, pairs in found):
            return None

        new, origin = self._regroup(found, live, prune)
        if not self.sizes.holds(Sizes.needed(new)):
            if not prune:
                new, origin = self._regroup(found, live, prune=True)
            needed = Sizes.needed(new)
            # Unless pruning leaves real room, the same paths would be dropped and found again.
            if not self.sizes.holds(needed, spare=0.05):
                # Spare groups and segments cost little, so they are never given back here.
                roomy = self._roomy(needed)
                self.sizes = roomy._replace(
                    groups=max(roomy.groups, self.sizes.groups),
                    segments=max(roomy.segments, self.sizes.segments),
                )
        return self._adopt(new, origin)

    def refit(self, shares: Floats, choose: Callable[[Sizes], Sizes]) -> Floats:
        """Drop the paths that `shares` leave empty, and `choose` sizes given those now needed."""
        new, origin = self._regroup([], [shares], prune=True)
        needed = Sizes.needed(new)
        chosen = choose(needed)
        self.sizes = chosen if chosen.holds(needed) else self._roomy(needed)
        return self._adopt(new, origin)(shares)

    def trim(self, shares: Floats) -> Floats:
        """`refit`, keeping the sizes unless they are so large that a recompile would pay."""

        def choose(needed: Sizes) -> Sizes:
            fitting = needed.with_room(MOST_ROOM, self.graph.link_count)
            wasteful = 1.5 * fitting.paths + 2 * self.cheap_rows < self.sizes.paths
            return fitting if wasteful else self.sizes

        return self.refit(shares, choose)

    def _roomy(self, needed: Sizes) -> Sizes:
        spare = np.clip(self.cheap_rows / needed.paths, SPARE_PART, MOST_ROOM - 1)
        return needed.with_room(1 + spare, self.graph.link_count)

    def _regroup(
        self, found: list[tuple[csr_array, Ints]], live: Sequence[Floats], prune: bool
    ) -> tuple[Groups, Ints]:
        old = self.groups
        use = [part.reshape(-1, part.shape[-1]).sum(axis=0, dtype=float) for part in live]
        popularity = np.sum(use, axis=0)[old.row]
        paths, origin = old.paths.changed((popularity > UNUSED_SHARE) | (not prune), found)
        known = np.where(origin >= 0, popularity[origin], 0)
        return Groups(paths, self.graph.demand, known), origin

    def _adopt(self, new: Groups, origin: Ints) -> CarryOver:
        maps, row_count = new.transfer(self.groups, origin), self.sizes.paths
        self.groups = new

        def carry(shares: Floats) -> Floats:
            flat = shares.reshape(-1, *shares.shape[-2:])
            moved = np.zeros((*flat.shape[:2], row_count), shares.dtype)
            for scenario, matrix in enumerate(maps):
                rows, old_rows = matrix.shape
                moved[:, scenario, :rows] = (matrix @ flat[:, scenario, :old_rows].T).T
            return moved.reshape(*shares.shape[:-1], row_count)

        return carry
