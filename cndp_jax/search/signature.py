"""A key for compiling a user's objective, which changes whenever what it computes does.

JAX would remember a function by its identity alone. Tracing it for every call would be slow, so
that is done only once the Python values that it reads have changed.
"""

import gc
import hashlib
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from types import CodeType, FunctionType, ModuleType
from typing import Any
from weakref import WeakKeyDictionary

import jax
import numpy as np

LONGEST_READ = 10_000  # numbers; a longer array of JAX's cannot change, so its identity will do
MOST_VALUES = 10_000  # that are looked at
LIBRARIES = "cndp_jax", "jax", "jaxlib", "numpy", "scipy"  # whose objects are taken not to change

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


@contextmanager
def key_for(function: Callable[[Any], Any], argument: jax.ShapeDtypeStruct) -> Iterator[Hashable]:
    """For a call that may trace it, which may itself change those values."""
    last = _last_call(Same(function))
    if "values" in last and last["values"] != _digest(_values(function)):
        last["key"] = _digest(_parts(jax.make_jaxpr(lambda x: function(x))(argument)))
    try:
        yield last["key"]
    finally:
        last["values"] = _digest(_values(function))


@lru_cache
def _last_call(_: Same) -> dict[str, Any]:
    return {"key": object()}


def _values(function: Any) -> Iterator[bytes | Same]:
    """All that it can reach: its attributes, its closure, and the globals that it names."""
    waiting, seen = [function], set[int]()
    for value in waiting:
        if isinstance(value, np.ndarray | np.generic | int | float | complex | str):
            yield from _parts(value)
            continue
        yield Same(value)
        is_code = isinstance(value, type | FunctionType)
        home = str((value if is_code else type(value)).__module__).partition(".")[0]
        if id(value) in seen or len(waiting) > MOST_VALUES or isinstance(value, ModuleType):
            continue
        seen.add(id(value))
        if isinstance(value, FunctionType) and home not in LIBRARIES:
            names = _names(value.__code__)
            named = [value.__globals__.get(name) for name in names]
            modules = [vars(each) for each in named if isinstance(each, ModuleType)]
            waiting += [*named, *(own[name] for own in modules for name in names if name in own)]
            waiting += [value.__closure__, value.__defaults__, value.__kwdefaults__]
        elif home not in LIBRARIES and not (is_code and home == "builtins"):
            waiting += gc.get_referents(value)


def _names(code: CodeType) -> list[str]:
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return [*code.co_names, *(name for each in inner for name in _names(each))]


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
