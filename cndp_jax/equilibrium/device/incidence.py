"""The path-link incidence as a linear operator, dense or compact.

Inside the kernels the population is the last axis, `lanes`, so that one index look-up serves
many members.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax


def take(values: Array, index: Array) -> Array:
    """Rows of `values`, for indices known to be in bounds."""
    return values.at[index].get(mode="promise_in_bounds", wrap_negative_indices=False)


def sum_by(values: Array, owner: Array, count: int) -> Array:
    """Sum the rows of `values` by their sorted `owner`."""
    zeros = jnp.zeros((count, *values.shape[1:]), values.dtype)
    return zeros.at[owner].add(
        values, mode="promise_in_bounds", indices_are_sorted=True, wrap_negative_indices=False
    )


def dot(left: Array, right: Array) -> Array:
    """One inner product a lane."""
    return (left * right).sum(axis=0)


def divide(numerator: Array, denominator: Array) -> Array:
    """The quotient, and 0 where the denominator is not positive."""
    return jnp.where(denominator > 0, numerator / denominator, 0)


class DenseMatrix(NamedTuple):
    entries: Array  # [rows, columns]

    def times(self, values: Array, rows: int) -> Array:
        # Accelerators otherwise round float32 factors to about three digits.
        return jnp.matmul(self.entries, values, precision=lax.Precision.HIGHEST)


class CompactMatrix(NamedTuple):
    """Each row's non-zeros, cut into pieces of one width. Padding has entry 0."""

    entries: Array  # [pieces, width]
    column: Array  # [pieces, width]
    row: Array  # [pieces], sorted

    def times(self, values: Array, rows: int) -> Array:
        # XLA fuses this unrolled sum into one pass; a reduction over the width is many times slower.
        terms = [
            self.entries[:, slot, None] * take(values, self.column[:, slot])
            for slot in range(self.column.shape[1])
        ]
        return sum_by(lax.optimization_barrier(sum(terms[1:], terms[0])), self.row, rows)


class Incidence(NamedTuple):
    """Paths in groups that share a demand, each as its difference from the group's reference path.

    Only the links that some difference touches appear.
    """

    by_path: DenseMatrix | CompactMatrix  # [paths, touched], entries -1, 0 and 1
    by_link: DenseMatrix | CompactMatrix  # its transpose
    group: Array  # [paths], sorted
    group_start: Array  # [groups], each group's first path
    link: Array  # [touched], positions in the network
    place: Array  # [links], each link's position in `link`; the last, a padding row, if untouched

    def link_flow(self, path_flow: Array) -> Array:
        """Link flows (Eq. 5), less those with all demand on the reference paths."""
        return self.by_link.times(path_flow, len(self.link))

    def path_cost(self, link_cost: Array) -> Array:
        """Path costs, less that of the group's reference path."""
        return self.by_path.times(link_cost, len(self.group))

    def unsigned(self) -> "Incidence":
        return self._replace(
            by_path=self.by_path._replace(entries=jnp.abs(self.by_path.entries)),
            by_link=self.by_link._replace(entries=jnp.abs(self.by_link.entries)),
        )

    def group_sum(self, values: Array) -> Array:
        return sum_by(values, self.group, len(self.group_start))

    def group_min(self, values: Array) -> Array:
        return (
            take(values, self.group_start)
            .at[self.group]
            .min(values, mode="promise_in_bounds", wrap_negative_indices=False)
        )

    def spread(self, by_group: Array) -> Array:
        """Give each path its group's value."""
        return take(by_group, self.group)
