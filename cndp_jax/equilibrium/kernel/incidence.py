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


@dataclass(frozen=True)
class Incidence:
    """Paths in groups that share a demand, each as its difference from the group's reference path.

    Links whose columns in that matrix are equal, up to sign, form one segment and are held once.
    """

    by_path: Matrix  # [paths, segments], entries -1, 0 and 1
    by_segment: Matrix  # its transpose
    groups: Partition  # of the paths
    segments: Partition  # of the links
    sign: Array  # [links], 0 on the links that no difference touches

    def link_flow(self, path_flow: Array) -> Array:
        """Link flows (Eq. 5), less those with all demand on the reference paths."""
        return self.sign * self.segments.spread(self.by_segment.times(path_flow))

    def path_cost(self, link_cost: Array) -> Array:
        """Path costs, less that of the group's reference path."""
        return self.by_path.times(self.segments.sum(self.sign * link_cost))

    def group_total(self, by_path: Array) -> Array:
        """For each path, the sum over its group."""
        return self.groups.spread(self.groups.sum(by_path))

    def among(self, free: Array) -> tuple["Incidence", "Selection"]:
        """Leave out paths that cannot move, where arrays may change their size; else keep all."""
        return self, Selection(None, 0)

    def unsigned(self) -> "Incidence":
        return replace(
            self,
            by_path=self.by_path.unsigned(),
            by_segment=self.by_segment.unsigned(),
            sign=abs(self.sign),
        )
