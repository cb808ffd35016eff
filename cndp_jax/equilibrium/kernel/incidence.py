"""The path-link incidence as a linear operator."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, Self

import numpy as np

from cndp_jax.runtime.backend import Array


class Matrix(Protocol):
    """Dense or compact on a device, and SciPy's on the host."""

    def times(self, values: Array, plus: Array | None = None, scale: Array | None = None) -> Array:
        """The product, with either `plus` added or its rows times `scale`."""

    def unsigned(self) -> Self: ...


class Partition(Protocol):
    """Rows, each of which belongs to one part."""

    def sum(self, by_row: Array) -> Array: ...

    def min(self, by_row: Array) -> Array: ...

    def dots(self, *pairs: tuple[Array, Array]) -> Sequence[Array]:
        """Inner products over all rows, in the way that suits the platform."""

    def spread(self, by_part: Array) -> Array:
        """Give each row its part's value."""


class Selection(NamedTuple):
    """Some of `length` paths; None stands for all."""

    paths: Array | None
    length: int

    def take(self, by_path: Array) -> Array:
        return by_path if self.paths is None else by_path.take(self.paths)

    def put(self, selected: Array) -> Array:
        """Back among all the paths, with 0 for the others."""
        if self.paths is None:
            return selected
        whole = np.zeros(self.length, selected.dtype)
        whole[self.paths] = selected
        return whole


class Product(Protocol):
    def times(self, values: Array) -> Array: ...


class Pairs(NamedTuple):
    """Pairs share their group's split among its paths, but each has a cost of its own."""

    by_pair: Product  # [pairs, links], each one's reference path
    by_link: Product  # its transpose
    groups: Partition  # of the pairs


@dataclass(frozen=True)
class Incidence:
    """Paths in groups that share a demand, each as its difference from the group's reference path.

    Links whose columns in that matrix are equal, up to sign, form one segment and are held once.
    """

    by_path: Matrix  # [paths, segments], entries -1, 0 and 1
    transpose: Matrix | None  # unless `by_path` can stand in for it
    groups: Partition  # of the paths
    segments: Partition  # of the links
    sign: Array  # [links], 0 on the links that no difference touches
    pairs: Pairs | None = None  # compiled, only if demand is elastic or a parameter

    @property
    def by_segment(self) -> Matrix:
        return self.transpose or self.by_path.transposed()  # type: ignore[attr-defined]

    def link_flow(self, path_flow: Array) -> Array:
        """Link flows (Eq. 5), less those with all demand on the reference paths."""
        return self.sign * self.segments.spread(self.by_segment.times(path_flow))

    def path_cost(self, link_cost: Array) -> Array:
        """Path costs, less that of the group's reference path."""
        return self.by_path.times(self.segments.sum(self.sign * link_cost))

    def group_total(self, by_path: Array) -> Array:
        """For each path, the sum over its group."""
        return self.groups.spread(self.groups.sum(by_path))

    def load(self, by_pair: Array) -> tuple[Array, Array]:
        """Of trips by pair: the sum for each path's group, and the flow on the reference paths."""
        assert self.pairs
        return self.pair_total(by_pair), self.pairs.by_link.times(by_pair)

    def pair_total(self, by_pair: Array) -> Array:
        """For each path, the sum over its group's pairs."""
        assert self.pairs
        return self.groups.spread(self.pairs.groups.sum(by_pair))

    def pair_flow(self, by_pair: Array, shares: Array) -> Array:
        """The link flows of trips by pair, split among the paths by `shares`."""
        demand, base_flow = self.load(by_pair)
        return base_flow + self.link_flow(shares * demand)

    def reference_cost(self, link_cost: Array, by_group: Array | None = None) -> Array:
        """By pair: the cost of its reference path, and its group's figure on top."""
        assert self.pairs
        cost = self.pairs.by_pair.times(link_cost)
        return cost if by_group is None else cost + self.pairs.groups.spread(by_group)

    def pair_cost(self, link_cost: Array, shares: Array) -> Array:
        """The transpose of `pair_flow`: the mean cost of each pair's paths."""
        return self.reference_cost(link_cost, self.groups.sum(shares * self.path_cost(link_cost)))

    def among(self, free: Array) -> tuple["Incidence", "Selection"]:
        """Leave out paths that cannot move, where arrays may change their size; else keep all."""
        return self, Selection(None, 0)

    def unsigned(self) -> "Incidence":
        return replace(
            self,
            by_path=self.by_path.unsigned(),
            transpose=self.transpose and self.transpose.unsigned(),
            sign=abs(self.sign),
        )
