"""The kernel's operators on an accelerator: dense products, or gathers alone.

There a scatter-add sums in whatever order its threads arrive, so no two runs would agree. Here
each result reads its own terms, in a fixed order.
"""

from dataclasses import dataclass, replace
from operator import add
from typing import Self

import jax
import jax.numpy as jnp
from jax import Array, lax


def take(values: Array, index: Array) -> Array:
    """Rows of `values`, for indices known to be in bounds."""
    return values.at[index].get(mode="promise_in_bounds", wrap_negative_indices=False)


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class DenseMatrix:
    copies: tuple[Array, ...]  # [rows, columns] in each precision, so that no loop converts them

    def times(self, values: Array, plus: Array | None = None, scale: Array | None = None) -> Array:
        # Accelerators otherwise round float32 factors to about three digits.
        entries = next(each for each in self.copies if each.dtype == values.dtype)
        product = jnp.matmul(entries, values, precision=lax.Precision.HIGHEST)
        if plus is not None:
            # As the product's bias, `plus` would be a kernel of its own.
            return plus + lax.optimization_barrier(product)
        return product if scale is None else product * scale

    def unsigned(self) -> Self:
        return replace(self, copies=tuple(map(jnp.abs, self.copies)))


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class GatheredMatrix:
    """A product of sparse factors, each with rows of one width. Padding repeats, with entry 0.

    Where a few rows are long, the first factor sums pieces of rows and the second their pieces.
    """

    entries: tuple[Array, ...]  # [rows, width] a factor
    column: tuple[Array, ...]

    def times(self, values: Array, plus: Array | None = None, scale: Array | None = None) -> Array:
        for entries, column in zip(self.entries, self.column, strict=True):
            terms = entries[..., None] * take(values, column)
            values = terms.sum(axis=1)
        if scale is not None:
            return (terms * scale[:, None]).sum(axis=1)  # outside the sum, it would be a kernel
        return values if plus is None else plus + values

    def least(self, values: Array) -> Array:
        """Of the values in each row's columns."""
        for column in self.column:
            values = take(values, column).min(axis=1)
        return values

    def unsigned(self) -> Self:
        return replace(self, entries=(jnp.abs(self.entries[0]), *self.entries[1:]))


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class GatheredParts:
    part: Array  # [rows]
    members: GatheredMatrix  # [parts, rows]

    def sum(self, by_row: Array) -> Array:
        return self.members.times(by_row)

    def min(self, by_row: Array) -> Array:
        return self.members.least(by_row)

    def dots(self, *pairs: tuple[Array, Array]) -> list[Array]:
        """One reduction of them all is one kernel. XLA would split that of a stack."""
        terms = [left * right for left, right in pairs]
        zeros = [jnp.zeros((), each.dtype) for each in terms]
        return lax.reduce(terms, zeros, lambda a, b: list(map(add, a, b)), (0,))

    def spread(self, by_part: Array) -> Array:
        return take(by_part, self.part)
