"""The kernel's operators on the host, as SciPy matrices."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import scipy.sparse
from scipy.sparse import csc_array

from cndp_jax.equilibrium.kernel.incidence import Incidence, Selection
from cndp_jax.model.arrays import Bools, Floats, Ints

WORTH_LEAVING_OUT = 500  # paths; selecting takes as long as carrying these through a solve


class SparseMatrix:
    """Keeps its entries in each precision that it meets; SciPy would convert them every time."""

    def __init__(self, matrix: Any) -> None:
        self.matrix, self._row_count = matrix, matrix.shape[0]
        self._typed: dict[Any, Callable[[Floats, Floats], object]] = {}

    def times(
        self, values: Floats, plus: Floats | None = None, scale: Floats | None = None
    ) -> Floats:
        dtype = values.dtype
        if dtype not in self._typed:
            self._typed[dtype] = _product_adder(self.matrix, dtype)
        total = np.zeros(self._row_count, dtype) if plus is None else plus.astype(dtype)
        self._typed[dtype](values, total)
        return total if scale is None else total * scale

    def unsigned(self) -> "SparseMatrix":
        return self._unsigned

    @cached_property
    def _unsigned(self) -> "SparseMatrix":
        matrix = copy(self.matrix)
        matrix.data = np.abs(matrix.data)
        return SparseMatrix(matrix)


def _product_adder(matrix: Any, dtype: Any) -> Callable[[Floats, Floats], object]:
    """On a town, the checks in SciPy's `@` take longer than its loop, so we call the loop."""
    loop = getattr(getattr(scipy.sparse, "_sparsetools", None), f"{matrix.format}_matvec", None)
    if loop is None:
        typed = matrix.astype(dtype)
        return lambda values, total: np.add(total, typed @ values, out=total)
    return partial(loop, *matrix.shape, matrix.indptr, matrix.indices, matrix.data.astype(dtype))


class SparsePartition:
    def __init__(self, part: Ints, count: int) -> None:
        self.part, self._count = part.astype(np.intp), count
        pointer = np.arange(len(part) + 1, dtype=np.int32)
        members = np.ones(len(part), np.int8), part.astype(np.int32), pointer
        self._members = SparseMatrix(csc_array(members, (count, len(part))))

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


@dataclass(frozen=True)
class HostIncidence(Incidence):
    """A population's paths are many more than those that one design uses."""

    by_path: SparseMatrix
    groups: SparsePartition

    def among(self, free: Bools) -> tuple[Incidence, Selection]:
        paths = np.flatnonzero(free & (self.group_total(free.astype(np.float32)) > 1))
        if len(free) - len(paths) < max(WORTH_LEAVING_OUT, len(free) / 10) or not len(paths):
            return super().among(free)
        matrix = self.by_path.matrix[paths]
        group = np.cumsum(np.diff(self.groups.part.take(paths), prepend=-1) > 0) - 1
        fewer = replace(
            self,
            by_path=SparseMatrix(matrix),
            by_segment=SparseMatrix(matrix.T),
            groups=SparsePartition(group, group[-1] + 1),
        )
        return fewer, Selection(paths, len(free))
