"""The kernel's operators on a CPU, as loops over single entries.

Inside one compiled function a loop costs no dispatch, and its bounds can be data. So new paths
need no compile while they fit, and the room that is left for them costs next to nothing.

XLA copies a whole array in every turn of a loop unless each read of its old value comes before
the write. It repeats reads as it pleases, but not across a loop. So a value that is read from
elsewhere in the array that is being written must come out of an inner loop.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self, TypeVar

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from scipy.sparse import csr_array

from cndp_jax.equilibrium.backends.gathers import take
from cndp_jax.equilibrium.paths.sizes import CHUNK
from cndp_jax.model.arrays import Ints
from cndp_jax.runtime.backend import dot

Carry = TypeVar("Carry")
Index = np.uint32  # an unsigned index needs no check for a negative one


def at(array: Array, index: Any) -> Array:
    return lax.dynamic_index_in_dim(array, index, 0, keepdims=False)


def put(array: Array, index: Any, value: Any) -> Array:
    value = lax.convert_element_type(value, array.dtype)
    return lax.dynamic_update_index_in_dim(array, value, index, 0)


def loop(first: Any, end: Any, turn: Callable[[Array, Carry], Carry], carry: Carry) -> Carry:
    """`fori_loop` with an unsigned index. With an `end` of 0 or 1 it serves as `if`."""

    def step(now: tuple[Array, Carry]) -> tuple[Array, Carry]:
        return lax.add(now[0], Index(1)), turn(*now)

    first, end = (lax.convert_element_type(each, Index) for each in (first, end))
    with jax.named_scope(turn.__name__):  # so that compiled text names the loop
        return lax.while_loop(lambda now: lax.lt(now[0], end), step, (first, carry))[1]


def lesser(left: Array, right: Array) -> Array:
    """In one instruction, unlike the NaN-aware `minimum`."""
    return lax.select(lax.lt(right, left), right, left)


def chunk_of(array: Array, chunk: Array) -> list[Array]:
    """The entries of one row of a narrow matrix."""
    return [
        lax.reshape(lax.dynamic_slice(array, (chunk, Index(place)), (1, 1)), ())
        for place in range(array.shape[1])
    ]


def chunk_dot(column: Array, entry: Array, chunk: Array, values: Array) -> Array:
    """One chunk's part of a sparse product."""
    pairs = zip(chunk_of(column, chunk), chunk_of(entry, chunk), strict=True)
    a, b, c, d = (
        lax.mul(lax.convert_element_type(factor, values.dtype), at(values, index))
        for index, factor in pairs
    )
    return lax.add(lax.add(a, b), lax.add(c, d))


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class LoopMatrix:
    """Each row's entries in whole chunks, by rising column, and then at least one of padding.

    Padding has the entry 0, and a column that is one past the last.
    """

    column: Array  # [chunks, CHUNK]
    entry: Array  # [chunks, CHUNK]
    row: Array  # [chunks]
    first: Array  # [rows + 1], each one's first chunk
    rows: Array  # that are in use
    columns: int = field(metadata={"static": True})

    @classmethod
    def of(cls, matrix: csr_array, rows: int, columns: int, chunks: int) -> "LoopMatrix":
        """With room for that many of each."""
        matrix = matrix.sorted_indices()
        lengths = np.diff(matrix.indptr)
        counts = lengths // CHUNK + 1
        first, row = np.full(rows + 1, counts.sum(), Index), np.zeros(chunks, Index)
        first[: len(counts)] = counts.cumsum() - counts
        row[: counts.sum()] = np.repeat(np.arange(len(counts)), counts)  # raises, unless it fits
        offset = CHUNK * first[: len(counts)].astype(np.intp) - matrix.indptr[:-1]
        slot = np.arange(matrix.nnz) + np.repeat(offset, lengths)
        column, entry = np.full((chunks, CHUNK), columns, Index), np.zeros((chunks, CHUNK), "f")
        column.ravel()[slot], entry.ravel()[slot] = matrix.indices, matrix.data
        parts: Any = column, entry, row, first, Index(len(counts)), columns
        return cls(*parts)

    def times(self, values: Array, plus: Array | None = None, scale: Array | None = None) -> Array:
        def add_chunk(chunk: Array, total: Array) -> Array:
            row, part = at(self.row, chunk), chunk_dot(self.column, self.entry, chunk, values)
            return put(total, row, lax.add(at(total, row), part))

        total = jnp.zeros(len(self.first) - 1, values.dtype) if plus is None else plus
        total = loop(0, self.first[-1], add_chunk, total)
        return total if scale is None else total * scale

    def unsigned(self) -> Self:
        return replace(self, entry=jnp.abs(self.entry))

    def transposed(self) -> "LoopTranspose":
        return LoopTranspose(self)


class LoopTranspose(NamedTuple):
    """It passes over the rows whose value is 0, as are most paths' flows in a population's set."""

    matrix: LoopMatrix

    def times(self, values: Array, plus: Array | None = None, scale: Array | None = None) -> Array:
        matrix = self.matrix

        def list_row(row: Array, now: tuple[Array, Array]) -> tuple[Array, Array]:
            return put(*now, row), now[1] + (at(values, row) != 0)

        def spread_row(place: Array, total: Array) -> Array:
            value = at(values, row := at(listed, place))

            def spread_chunk(chunk: Array, total: Array) -> Array:
                entries = chunk_of(matrix.column, chunk), chunk_of(matrix.entry, chunk)
                for index, entry in zip(*entries, strict=True):
                    total = put(total, index, at(total, index) + entry * value)
                return total

            return loop(at(matrix.first, row), at(matrix.first, row + 1), spread_chunk, total)

        start: Any = jnp.zeros(len(values), Index), Index(0)
        listed, count = loop(0, matrix.rows, list_row, start)
        total = loop(0, count, spread_row, jnp.zeros(matrix.columns + 1, values.dtype))[:-1]
        total = total if plus is None else total + plus
        return total if scale is None else total * scale


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class LoopParts:
    part: Array  # [rows]
    used: Array  # the rows that count; any others are in the part of the last of these
    count: int = field(metadata={"static": True})

    @classmethod
    def of(cls, part: Ints, used: int, count: int) -> "LoopParts":
        parts: Any = part.astype(Index), Index(used), count
        return cls(*parts)

    def sum(self, by_row: Array) -> Array:
        return self._folded(by_row, lax.add, 0)

    def min(self, by_row: Array) -> Array:
        return self._folded(by_row, lesser, ~Index(0) if by_row.dtype == Index else np.inf)

    def dots(self, *pairs: tuple[Array, Array]) -> list[Array]:
        return [dot(*pair) for pair in pairs]

    def spread(self, by_part: Array) -> Array:
        return take(by_part, self.part)

    def _folded(self, by_row: Array, combine: Callable[[Array, Array], Array], fill: Any) -> Array:
        def fold_row(row: Array, total: Array) -> Array:
            part = at(self.part, row)
            return put(total, part, combine(at(total, part), at(by_row, row)))

        return loop(0, self.used, fold_row, jnp.full(self.count, fill, by_row.dtype))
