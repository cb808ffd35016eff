"""The kernel's operators on the host, as SciPy matrices."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy.sparse

from cndp_jax.equilibrium.kernel.incidence import Incidence, Selection
from cndp_jax.equilibrium.paths.paths import PathSet
from cndp_jax.model.arrays import Bools, Floats, Ints

WORTH_LEAVING_OUT = 500  # paths; selecting takes as long as carrying these through a solve
Sparse: TypeAlias = scipy.sparse.csr_array | scipy.sparse.csc_array
LOOPS: Any = getattr(scipy.sparse, "_sparsetools", None)


class Compressed(NamedTuple):
    """The parts of a CSR or CSC matrix. On a town, SciPy's checks take longer than its loops.

    Those loops are private, so each call has a public one to fall back on.
    """

    format: str
    shape: tuple[int, int]
    indptr: Ints
    indices: Ints
    data: np.ndarray

    @classmethod
    def of(cls, matrix: "Compressed | Sparse") -> "Compressed":
        return cls(*(getattr(matrix, name) for name in cls._fields))

    def checked(self) -> Sparse:
        kind = getattr(scipy.sparse, f"{self.format}_array")
        return kind((self.data, self.indices, self.indptr), self.shape)

    def transposed(self) -> "Compressed":
        other = "csc" if self.format == "csr" else "csr"
        return Compressed(other, (self.shape[1], self.shape[0]), *self[2:])

    def rows(self, chosen: Ints) -> "Compressed":
        if self.format != "csr" or not hasattr(LOOPS, "csr_row_index"):
            return self.of(self.checked()[chosen])
        chosen, indptr = (
            chosen.astype(self.indptr.dtype),
            np.zeros(len(chosen) + 1, self.indptr.dtype),
        )
        np.cumsum(self.indptr[1:].take(chosen) - self.indptr.take(chosen), out=indptr[1:])
        entries = [np.empty(indptr[-1], each.dtype) for each in self[3:]]
        LOOPS.csr_row_index(len(chosen), chosen, *self[2:], *entries)
        return Compressed("csr", (len(chosen), self.shape[1]), indptr, *entries)

    def product_adder(self, dtype: np.dtype) -> Callable[[Floats, Floats], object]:
        typed = self._replace(data=self.data.astype(dtype))
        if loop := getattr(LOOPS, f"{self.format}_matvec", None):
            return partial(loop, *self.shape, *typed[2:])
        return partial(_add_product, typed.checked())


def _add_product(matrix: Sparse, values: Floats, total: Floats) -> None:
    total += matrix @ values


class SparseMatrix:
    """Keeps its entries in each precision that it meets; SciPy would convert them every time."""

    def __init__(self, matrix: Compressed | Sparse) -> None:
        self.matrix, self._row_count = Compressed.of(matrix), matrix.shape[0]
        self._typed: dict[np.dtype, Callable[[Floats, Floats], object]] = {}

    def times(
        self, values: Floats, plus: Floats | None = None, scale: Floats | None = None
    ) -> Floats:
        dtype = values.dtype
        if dtype not in self._typed:
            self._typed[dtype] = self.matrix.product_adder(dtype)
        total = np.zeros(self._row_count, dtype) if plus is None else plus.astype(dtype)
        self._typed[dtype](values, total)
        return total if scale is None else total * scale

    def unsigned(self) -> "SparseMatrix":
        return self._unsigned

    @cached_property
    def _unsigned(self) -> "SparseMatrix":
        return SparseMatrix(self.matrix._replace(data=np.abs(self.matrix.data)))


class SparsePartition:
    def __init__(self, part: Ints, count: int) -> None:
        self.part, self._count = part.astype(np.intp), count
        pointer = np.arange(len(part) + 1, dtype=np.int32)
        members = pointer, part.astype(np.int32), np.ones(len(part), np.int8)
        self._members = SparseMatrix(Compressed("csc", (count, len(part)), *members))

    def sum(self, by_row: Floats) -> Floats:
        return self._members.times(by_row)

    def min(self, by_row: Floats) -> Floats:
        least = np.full(self._count, np.inf, by_row.dtype)
        np.minimum.at(least, self.part, by_row)
        return least

    def dots(self, *pairs: tuple[Floats, Floats]) -> list[Floats]:
        return [np.einsum("i,i", left, right) for left, right in pairs]

    def spread(self, by_part: Floats) -> Floats:
        return by_part.take(self.part, mode="wrap")  # the mode that checks least


class ReferencePaths(NamedTuple):
    """The pairs' reference paths as a matrix. A copy of them would double a region's memory."""

    paths: PathSet
    references: Ints

    def times(self, values: Floats) -> Floats:
        return self.paths.cost([values] * len(self.paths.blocks)).take(self.references)


class ReferenceFlows(NamedTuple):
    """The transpose of `ReferencePaths`."""

    paths: PathSet
    references: Ints

    def times(self, values: Floats) -> Floats:
        return self.paths.link_flow(Selection(self.references, len(self.paths)).put(values))


@dataclass(frozen=True)
class HostIncidence(Incidence):
    """A population's paths are many more than those that one design uses."""

    by_path: SparseMatrix
    groups: SparsePartition

    def among(self, free: Bools) -> tuple[Incidence, Selection]:
        paths = np.flatnonzero(free & (self.group_total(free.astype(np.float32)) > 1))
        if len(free) - len(paths) < max(WORTH_LEAVING_OUT, len(free) / 10) or not len(paths):
            return super().among(free)
        matrix, old = self.by_path.matrix.rows(paths), self.groups.part.take(paths)
        group = np.zeros_like(old)
        np.cumsum(old[1:] > old[:-1], out=group[1:])
        fewer = replace(
            self,
            by_path=SparseMatrix(matrix),
            transpose=SparseMatrix(matrix.transposed()),
            groups=SparsePartition(group, group[-1] + 1),
        )
        return fewer, Selection(paths, len(free))
