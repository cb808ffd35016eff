"""Array code that runs at once on NumPy arrays, and is traced on JAX's.

Nothing here imports JAX until it meets one of its arrays.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import reduce
from typing import Any, TypeVar

import numpy as np

Array = Any  # NumPy's or JAX's
Carry = TypeVar("Carry")

_ON_HOST = np.ndarray, np.generic, float

# On the host, `improve_while` ends early once this says so.
out_of_time: ContextVar[Callable[[], bool]] = ContextVar("out_of_time", default=lambda: False)


def namespace(values: Array) -> Any:
    """`numpy` or `jax.numpy`, whichever `values` belongs to."""
    if isinstance(values, _ON_HOST):
        return np
    import jax.numpy

    return jax.numpy


@contextmanager
def usual_promotion() -> Iterator[None]:
    """Our arrays broadcast and mix their types as NumPy's do, however strict a user's own are."""
    import jax

    with jax.numpy_rank_promotion("allow"), jax.numpy_dtype_promotion("standard"):
        yield


def while_loop(
    xp: Any, unfinished: Callable[[Carry], Array], step: Callable[[Carry], Carry], carry: Carry
) -> Carry:
    if xp is not np:
        import jax

        with jax.named_scope(step.__name__):  # so that profiles and compiled text name the loop
            return jax.lax.while_loop(unfinished, step, carry)
    while unfinished(carry):
        carry = step(carry)
    return carry


def improve_while(
    xp: Any, unfinished: Callable[[Carry], Array], step: Callable[[Carry], Carry], carry: Carry
) -> Carry:
    """A `while_loop` whose every state is usable, so that the clock may cut it short."""
    if xp is not np:
        return while_loop(xp, unfinished, step, carry)
    is_late = out_of_time.get()
    return while_loop(xp, lambda now: unfinished(now) and not is_late(), step, carry)


def fori_loop(xp: Any, count: Array, step: Callable[[Array, Carry], Carry], carry: Carry) -> Carry:
    if xp is not np:
        import jax

        with jax.named_scope(step.__name__):
            return jax.lax.fori_loop(0, count, step, carry)
    return reduce(lambda now, index: step(index, now), range(count), carry)


def cond(xp: Any, holds: Array, then: Callable[[], Carry], otherwise: Callable[[], Carry]) -> Carry:
    if xp is not np:
        from jax import lax

        return lax.cond(holds, then, otherwise)
    return then() if holds else otherwise()


def switch(xp: Any, index: Array, branches: Sequence[Callable[[], Carry]]) -> Carry:
    if xp is not np and not isinstance(index, int):
        from jax import lax

        return lax.switch(index, branches)
    return branches[index]()


def dot(left: Array, right: Array) -> Array:
    """The inner product over the first axis. It avoids BLAS, whose bits depend on its threads."""
    if isinstance(left, np.ndarray) and left.ndim == 1:
        return np.einsum("i,i", left, right)
    return total(left * right)


def total(values: Array) -> Array:
    """The sum over the first axis."""
    return values.sum(axis=0) if _has_own_reduction(values) else _in_one_loop(values, "add", 0)


def greatest(values: Array) -> Array:
    """The maximum over the first axis."""
    if _has_own_reduction(values):
        return values.max(axis=0)
    return _in_one_loop(values, "max", -np.inf)


def _has_own_reduction(values: Array) -> bool:
    return isinstance(values, np.ndarray) or values.ndim > 1


def _in_one_loop(vector: Array, operation: str, start: float) -> Array:
    """XLA splits a plain reduction into several loops, or hands it to a library that one compiled
    function cannot call. It leaves alone one with two results.
    """
    from jax import lax

    combine, first = getattr(lax, operation), vector.dtype.type(start)
    both = vector, lax.full_like(vector, start)
    return combine(*lax.reduce(both, (first, first), lambda a, b: tuple(map(combine, a, b)), (0,)))


def divide(numerator: Array, denominator: Array) -> Array:
    """The quotient, and 0 where the denominator is not positive."""
    if isinstance(denominator, np.floating):
        return numerator / denominator if denominator > 0 else numerator * 0
    return namespace(denominator).where(denominator > 0, numerator / denominator, 0)
