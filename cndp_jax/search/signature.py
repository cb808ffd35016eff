"""What a function computes, as a key that changes whenever the values that it reads do."""

import hashlib
from collections.abc import Callable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

import jax
import numpy as np

LONGEST_READ = 10_000  # numbers; a longer array of JAX's cannot change, so its identity will do

_of_jaxpr: WeakKeyDictionary[Any, "Signature"] = WeakKeyDictionary()


class Same:
    """Equal to another around the very same object, which it keeps alive."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and self.value is other.value

    def __hash__(self) -> int:
        return id(self.value)


Signature = tuple[bytes, tuple[Same, ...]]


def signature(function: Callable[[Any], Any], argument: jax.ShapeDtypeStruct) -> Signature:
    """It is traced afresh, since JAX would remember a function by its identity alone."""
    return _digest(_parts(jax.make_jaxpr(lambda x: function(x))(argument)))


def _digest(parts: Iterator[bytes | Same]) -> Signature:
    hasher, objects = hashlib.sha256(), []
    for part in parts:
        if isinstance(part, Same):
            objects.append(part)
        else:
            hasher.update(part + b";")
    return hasher.digest(), tuple(objects)


def _parts(value: Any) -> Iterator[bytes | Same]:
    if hasattr(value, "eqns"):
        if value not in _of_jaxpr:
            _of_jaxpr[value] = _digest(_steps(value))
        yield _of_jaxpr[value][0]
        yield from _of_jaxpr[value][1]
    elif isinstance(value, jax.Array) and not _is_readable(value):
        yield Same(value)
    elif hasattr(value, "__array__") or isinstance(value, int | float | complex):
        values = np.asarray(value)
        yield repr((values.shape, values.dtype)).encode() + values.tobytes()
    elif isinstance(value, tuple | list):
        for each in value:
            yield from _parts(each)
    elif isinstance(value, str | np.dtype):
        yield str(value).encode()


def _is_readable(values: jax.Array) -> bool:
    is_key = jax.dtypes.issubdtype(values.dtype, jax.dtypes.prng_key)
    return not (isinstance(values, jax.core.Tracer) or is_key or values.size > LONGEST_READ)


def _steps(jaxpr: Any) -> Iterator[bytes | Same]:
    numbers: dict[Any, int] = {}

    def named(variables: Any) -> list[Any]:
        """A literal stands for itself."""
        return [
            each.val if hasattr(each, "val") else f"v{numbers.setdefault(each, len(numbers))}"
            for each in variables
        ]

    inner = getattr(jaxpr, "jaxpr", jaxpr)
    yield from _parts([getattr(jaxpr, "consts", ()), named([*inner.constvars, *inner.invars])])
    for step in inner.eqns:
        variables = named([*step.invars, *step.outvars])
        yield from _parts([step.primitive.name, variables, list(step.params.values())])
    yield from _parts(named(inner.outvars))
