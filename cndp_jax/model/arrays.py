"""Array types, and the checks that every part of the model shares."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cndp_jax.errors import InputError
from cndp_jax.ranges import at_most, largest_cell

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

FAULTS_SHOWN = 10


def freeze(owner: object, name: str, dtype: type, length: int) -> None:
    """Replace a dataclass field by a read-only array of `length`; a scalar is repeated."""
    try:
        values: NDArray[Any] = np.array(getattr(owner, name), dtype=dtype)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold numbers: {error}") from None
    if values.ndim == 0:
        values = np.full(length, values)
    if values.shape != (length,):
        raise InputError(f"{name} has shape {values.shape}, but {length} values are needed")
    values.flags.writeable = False
    object.__setattr__(owner, name, values)


def describe_faults(is_bad: Bools, describe: Callable[[int], str]) -> list[str]:
    """One message for each of the first bad rows, and a count of the rest."""
    rows = np.flatnonzero(is_bad)
    faults = [describe(int(row)) for row in rows[:FAULTS_SHOWN]]
    if len(rows) > FAULTS_SHOWN:
        faults.append(f"... and {len(rows) - FAULTS_SHOWN} more like it")
    return faults


def amount_faults(name: str, values: Floats, where: Callable[[int], str]) -> list[str]:
    """Messages for the values that are negative, too large or NaN."""

    def describe(row: int) -> str:
        wanted = at_most(name) if 0 < values[row] < np.inf else "finite and at least 0"
        return f"{where(row)}: {name} is {values[row]:g}; it must be {wanted}"

    return describe_faults(~((values >= 0) & (values <= largest_cell(name))), describe)


def numbers(name: str, values: Any, shape: tuple[int, ...]) -> Floats:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold numbers: {error}") from None
    if array.ndim and array.shape != shape:
        raise InputError(f"{name} has shape {array.shape}, but {shape} is needed")
    return np.broadcast_to(array, shape)
