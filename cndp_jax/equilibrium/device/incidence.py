"""The path-link incidence as a linear operator, dense or compact.

Inside the kernels the population is the last axis, `lanes`, so that one index look-up serves
many members.
"""

from functools import reduce
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

FOLD = 8  # divides every padded number of paths


def take(values: Array, index: Array) -> Array:
    """Rows of `values`, for indices known to be in bounds."""
    return values.at[index].get(mode="promise_in_bounds", wrap_negative_indices=False)


def add_by(total: Array, values: Array, owner: Array) -> Array:
    """Add each row of `values` to its owner's row of `total`."""
    return total.at[owner].add(values, mode="promise_in_bounds", wrap_negative_indices=False)


def sum_by(values: Array, owner: Array, count: int) -> Array:
    return add_by(jnp.zeros((count, *values.shape[1:]), values.dtype), values, owner)


def dot(left: Array, right: Array) -> Array:
    """One inner product a lane."""
    return (left * right).sum(axis=0)


def hot_dot(*factors: Array) -> Array:
    """`dot` for inner loops. XLA would store the products; summed in slices, they fuse away."""
    sliced = [factor.reshape(FOLD, -1, factor.shape[1]) for factor in factors]
    products = [reduce(jnp.multiply, (factor[part] for factor in sliced)) for part in range(FOLD)]
    return reduce(jnp.add, products).sum(axis=0)


def divide(numerator: Array, denominator: Array) -> Array:
    """The quotient, and 0 where the denominator is not positive."""
    return jnp.where(denominator > 0, numerator / denominator, 0)


class DenseMatrix(NamedTuple):
    entries: Array  # [rows, columns]

    def add_product(self, total: Array, values: Array) -> Array:
        # Accelerators otherwise round float32 factors to about three digits.
        entries = self.entries.astype(values.dtype)
        return total + jnp.matmul(entries, values, precision=lax.Precision.HIGHEST)


class CompactMatrix(NamedTuple):
    """Each row's non-zeros, cut into pieces of one width. Padding has entry 0."""

    entries: Array  # [pieces, width]
    column: Array  # [pieces, width]
    row: Array  # [pieces]

    def add_product(self, total: Array, values: Array) -> Array:
        # XLA fuses this unrolled sum into one pass; a reduction over the width is far slower.
        terms = [
            self.entries[:, slot, None] * take(values, self.column[:, slot])
            for slot in range(self.column.shape[1])
        ]
        return add_by(total, lax.optimization_barrier(sum(terms[1:], terms[0])), self.row)


class Incidence(NamedTuple):
    """Paths in groups that share a demand, each as its difference from the group's reference path.

    Links whose columns in that matrix are equal, up to sign, form one segment and are held once.
    """

    by_path: DenseMatrix | CompactMatrix  # [paths, segments], entries -1, 0 and 1 in float32
    by_segment: DenseMatrix | CompactMatrix  # its transpose
    group: Array  # [paths], sorted
    group_start: Array  # [groups], each group's first path
    segment: Array  # [links]
    sign: Array  # [links, 1], 0 on the links that no difference touches
    segment_zeros: Array  # [segments, 1]

    def segment_flow(self, path_flow: Array) -> Array:
        zeros = jnp.zeros((len(self.segment_zeros), path_flow.shape[1]), path_flow.dtype)
        return self.by_segment.add_product(zeros, path_flow)

    def link_flow(self, path_flow: Array) -> Array:
        """Link flows (Eq. 5), less those with all demand on the reference paths."""
        return self.sign * take(self.segment_flow(path_flow), self.segment)

    def segment_sum(self, by_link: Array) -> Array:
        return sum_by(by_link, self.segment, len(self.segment_zeros))

    def path_sum(self, by_segment: Array) -> Array:
        zeros = jnp.zeros((len(self.group), by_segment.shape[1]), by_segment.dtype)
        return self.by_path.add_product(zeros, by_segment)

    def path_cost(self, link_cost: Array) -> Array:
        """Path costs, less that of the group's reference path."""
        return self.path_sum(self.segment_sum(self.sign * link_cost))

    def unsigned(self) -> "Incidence":
        return self._replace(
            by_path=self.by_path._replace(entries=jnp.abs(self.by_path.entries)),
            by_segment=self.by_segment._replace(entries=jnp.abs(self.by_segment.entries)),
            sign=jnp.abs(self.sign),
        )

    def group_sum(self, values: Array) -> Array:
        return sum_by(values, self.group, len(self.group_start))

    def group_min(self, values: Array) -> Array:
        first = take(values, self.group_start)
        return first.at[self.group].min(
            values, mode="promise_in_bounds", wrap_negative_indices=False
        )

    def spread(self, by_group: Array) -> Array:
        """Give each path its group's value."""
        return take(by_group, self.group)
