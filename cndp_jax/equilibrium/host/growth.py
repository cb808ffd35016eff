"""Column generation between compiled calls."""

from collections.abc import Callable, Sequence

import numpy as np

from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.host.groups import Groups
from cndp_jax.equilibrium.host.layout import Sizes
from cndp_jax.equilibrium.host.paths import PathSet
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

ROOM = 1.3  # spare capacity after a resize, so that recompiles stay rare
FIRST_ROOM = 1.5
UNUSED_SHARE = 1e-13

CarryOver = Callable[[Floats], Floats]  # shares [..., scenarios, rows], from old rows to new


class Routes:
    """The paths known for a problem, grouped, and the array sizes that hold them."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.graph = RoadGraph(problem)
        empty = np.zeros(problem.network.link_count)
        paths = PathSet.shortest(self.graph, problem.network.time(empty) + problem.fixed_cost)
        self.groups = Groups(paths, self.graph.demand, np.ones(len(paths.pair)))
        self.sizes = Sizes.needed(self.groups)

    def first_shares(self, design: Floats) -> Floats:
        """Everyone on their free-flow route, with its first rivals added: [scenarios, rows].

        The second route a pair shows how large the arrays must be before anything is compiled.
        """
        shares = np.ones((1, len(self.graph.demand), 1))
        carry = self.grow(design[None], shares, np.zeros(1), [shares], prune=False)
        self.sizes = Sizes.needed(self.groups).with_room(FIRST_ROOM, self.graph.link_count)
        shares = carry(shares)[0] if carry else shares[0]
        return np.pad(
            shares[:, : self.groups.row_count],
            ((0, 0), (0, self.sizes.paths - self.groups.row_count)),
        )

    def grow(
        self, designs: Floats, shares: Floats, noise: Floats, live: Sequence[Floats], prune: bool
    ) -> CarryOver | None:
        """Add the routes that these designs' drivers would switch to; None if there are none.

        A route must gain more than `noise` [designs] times the mean trip cost: among near ties,
        an inexact solve would otherwise turn up new combinations without end. Paths that none of
        the `live` shares use are dropped if `prune` is set or the arrays are full.
        """
        old, network = self.groups, self.problem.network
        found = []
        for design, by_scenario, level in zip(designs, shares, noise, strict=True):
            for flow, demand in zip(old.link_flow(by_scenario), self.graph.demand, strict=True):
                time = network.time(flow, self.problem.expansion(design))
                cost = np.where(network.is_open, time + self.problem.fixed_cost, 0)
                margin = level * (flow @ cost) / demand.sum()
                found.append(old.paths.cheaper_routes(self.graph, cost, margin))
        if not any(len(pairs) for _, pairs in found):
            return None

        rows = [part.reshape(-1, part.shape[-1])[:, : old.row_count] for part in live]
        popularity = np.sum([part.sum(axis=0) for part in rows], axis=0, dtype=float)[old.row]

        def regroup(prune: bool) -> tuple[Groups, np.ndarray]:
            paths, origin = old.paths.changed((popularity > UNUSED_SHARE) | (not prune), found)
            known = np.where(origin >= 0, popularity[origin], 0)
            return Groups(paths, self.graph.demand, known), origin

        new, origin = regroup(prune)
        needed = Sizes.needed(new)
        if not self.sizes.holds(needed):
            if not prune:
                new, origin = regroup(prune=True)
                needed = Sizes.needed(new)
            # Unless pruning leaves real room, the same paths would be dropped and found again.
            if not self.sizes.holds(needed.with_room(1.05, network.link_count)):
                self.sizes = needed.with_room(ROOM, network.link_count)
        self.groups = new
        return _carry_over(new.transfer(old, origin), self.sizes.paths)


def _carry_over(maps: list, row_count: int) -> CarryOver:
    def carry(shares: Floats) -> Floats:
        flat = shares.reshape(-1, *shares.shape[-2:])
        moved = np.zeros((*flat.shape[:2], row_count), shares.dtype)
        for scenario, matrix in enumerate(maps):
            rows, old_rows = matrix.shape
            moved[:, scenario, :rows] = (matrix @ flat[:, scenario, :old_rows].T).T
        return moved.reshape(*shares.shape[:-1], row_count)

    return carry
