"""The kernel's operators on a device: the incidence, dense or compact, and sums over parts.

The population is the last axis, so that one index look-up serves many members.
"""

from dataclasses import dataclass, field, replace
from functools import reduce
from operator import add
from typing import Self

import jax
import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.model.delays import DELAYS

FOLD = 8  # divides every count of paths

for _kind in (Incidence, Links, *DELAYS.values()):
    jax.tree_util.register_dataclass(_kind)


def take(values: Array, index: Array) -> Array:
    """Rows of `values`, for indices known to be in bounds."""
    return values.at[index].get(mode="promise_in_bounds", wrap_negative_indices=False)


def _add_by(total: Array, values: Array, owner: Array) -> Array:
    """Add each row of `values` to its owner's row of `total`."""
    return total.at[owner].add(values, mode="promise_in_bounds", wrap_negative_indices=False)


def _rows_like(values: Array, count: int, fill: float = 0) -> Array:
    return jnp.full((count, *values.shape[1:]), fill, values.dtype)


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
class CompactMatrix:
    """Each row's non-zeros, cut into pieces of one width. Padding has entry 0."""

    entries: Array  # [width, pieces]
    column: tuple[Array, ...]  # [pieces] for each place in a piece; sliced, each would be a kernel
    row: Array  # [pieces]
    row_count: int = field(metadata={"static": True})

    def times(self, values: Array, plus: Array | None = None, scale: Array | None = None) -> Array:
        # XLA fuses this unrolled sum into one pass; a reduction over the width is far slower.
        terms = [
            self.entries[slot, :, None] * take(values, column)
            for slot, column in enumerate(self.column)
        ]
        total = _rows_like(values, self.row_count) if plus is None else plus
        total = _add_by(total, lax.optimization_barrier(sum(terms[1:], terms[0])), self.row)
        return total if scale is None else total * scale

    def unsigned(self) -> Self:
        return replace(self, entries=jnp.abs(self.entries))


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Parts:
    part: Array  # [rows]
    count: int = field(metadata={"static": True})

    def sum(self, by_row: Array) -> Array:
        return _add_by(_rows_like(by_row, self.count), by_row, self.part)

    def min(self, by_row: Array) -> Array:
        least = _rows_like(by_row, self.count, jnp.inf)
        return least.at[self.part].min(
            by_row, mode="promise_in_bounds", wrap_negative_indices=False
        )

    def dots(self, *pairs: tuple[Array, Array]) -> list[Array]:
        """On a CPU, XLA would store the products; summed in slices, they fuse away."""

        def dot(*factors: Array) -> Array:
            left, right = (each.reshape(FOLD, -1, *each.shape[1:]) for each in factors)
            return reduce(add, (left[part] * right[part] for part in range(FOLD))).sum(axis=0)

        return [dot(*pair) for pair in pairs]

    def spread(self, by_part: Array) -> Array:
        return take(by_part, self.part)
