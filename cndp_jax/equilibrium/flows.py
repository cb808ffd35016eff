"""Flows together with the paths that they are on: what a solve starts from, and hands back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.routes import Finds, Routes
from cndp_jax.model.arrays import Bools, Floats, Ints

MINOR_SHARE = 0.3  # of that of its group's busiest path


@dataclass(frozen=True, eq=False)
class PathFlows:
    """Flows on one set of paths. They never change, so any holder may go back to them."""

    routes: Routes
    shares: Floats  # [flows, scenarios, state]: any pairs' growth, then each row's share

    def __len__(self) -> int:
        return len(self.shares)

    def __getitem__(self, which: slice | Ints | Bools | list[int]) -> "PathFlows":
        return replace(self, shares=self.shares[which])

    @property
    def graph(self) -> RoadGraph:
        return self.routes.graph

    def mean(self) -> "PathFlows":
        return replace(self, shares=self.shares.mean(axis=0, keepdims=True))

    def typical(self) -> "PathFlows":
        """A start for designs like these: their mean, on the paths that carry most of it."""
        groups, mean = self.routes.groups, self.mean()
        shares = groups.split(mean.shares)[1]  # a view
        busiest = np.maximum.reduceat(shares, groups.group_start, axis=-1)[..., groups.group]
        shares[:] = groups.as_shares(shares * (shares >= MINOR_SHARE * busiest))
        return mean

    def padded_shares(self) -> Floats:
        """With zeros for the rows that the paths have room for."""
        padded = np.zeros((*self.shares.shape[:-1], self.routes.padded_state_size))
        padded[..., : self.shares.shape[-1]] = self.shares
        return padded

    def link_flow(self, at: int = 0) -> Floats:
        """[scenarios, links]"""
        return self.routes.groups.link_flow(self.shares[at])

    def with_room(self, cheap_rows: int) -> "PathFlows":
        return replace(self, routes=self.routes.with_room(cheap_rows))

    def with_graph(self, graph: RoadGraph, keeps_growth: bool = False) -> "PathFlows":
        """The same paths and shares, under other demand or charges; by default, trips as given."""
        groups = self.routes.groups
        if keeps_growth:
            return replace(self, routes=Routes.of(graph, groups.paths, groups.popularity))
        state = np.pad(
            groups.split(self.shares)[1],
            ((0, 0), (0, 0), (graph.elastic_pairs, 0)),
            constant_values=1,
        )
        return PathFlows(Routes.of(graph, groups.paths, groups.popularity), state)

    def grown(self, finds: Sequence[Finds], prune: bool = False) -> "PathFlows":
        """With the routes found. Only paths that none of these flows use may be dropped."""
        use = self.routes.groups.split(self.shares)[1].sum(axis=(0, 1))
        routes, carry = self.routes.grown(finds, use, prune or len(self) == 1)
        return PathFlows(routes, carry(self.shares))

    def pruned(self) -> "PathFlows":
        """Without the paths that none of these flows use."""
        return self.grown([], prune=True)

    @classmethod
    def joined(cls, parts: Sequence["PathFlows"]) -> "PathFlows":
        """One after another, on the paths of them all."""
        routes = parts[-1].routes
        others = dict.fromkeys(part.routes.groups for part in parts)
        del others[routes.groups]
        if others:
            routes, _ = routes.joined([groups.paths.blocks for groups in others])
        return cls(routes, np.concatenate([part._shares_on(routes) for part in parts]))

    def _shares_on(self, routes: Routes) -> Floats:
        new, old = routes.groups, self.routes.groups
        if new is old:
            return self.shares
        return new.transfer(old, new.paths.places_in(old.paths))(self.shares)
