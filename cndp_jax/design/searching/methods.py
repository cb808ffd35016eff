"""Turn a method's name and settings into the method, and back."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields, replace
from numbers import Integral, Real
from typing import Any

from cndp_jax.errors import InputError
from cndp_jax.ranges import RANGES
from cndp_jax.search import METHODS, method_class
from cndp_jax.search.method import Method

MOST_ASSIGNMENTS = RANGES["assignments"].most
KINDS: dict[type, tuple[Any, str]] = {
    bool: (bool, "true or false"),
    int: (Integral, "a whole number"),
    float: (Real, "a number"),
}


def build_method(method: str | Method, /, **settings: Any) -> Method:
    """Settings that are None keep the method's default."""
    if isinstance(method, str):
        if method not in METHODS:
            raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
        method = method_class(method)()  # type: ignore[call-arg]
    if not isinstance(method, Method):
        raise InputError(f"method is {method!r}; give a name, or an instance such as MODE()")
    given = {name: value for name, value in settings.items() if value is not None}
    known = [field.name for field in fields(method)]
    if unknown := [name for name in given if name not in known]:
        raise InputError(
            f"{method_name(method)} has no setting {unknown[0]}; it has {', '.join(known)}"
        )
    for name, value in given.items():
        kind = next((k for k in KINDS if isinstance(getattr(method, name), k)), None)
        if kind is None and getattr(method, name) is not None:
            continue  # of a user's own method, which checks it
        wanted, description = KINDS[kind or float]
        if not isinstance(value, wanted) or (isinstance(value, bool) and kind is not bool):
            raise InputError(f"{name} is {value!r}; it must be {description}")
        try:
            given[name] = (kind or float)(value)
        except OverflowError:
            given[name] = math.inf  # which its range refuses
    return replace(method, **given)


def build_methods(names: Sequence[str], settings: Mapping[str, Any]) -> list[Method]:
    """Each takes the settings that it has. One that none has is refused.

    A table under a method's name holds settings for that one alone.
    """
    methods = list(map(build_method, names))
    tables = {name: own for name, own in settings.items() if isinstance(own, Mapping)}
    if others := [name for name in tables if name not in names]:
        raise InputError(f"there are settings for {others[0]}, which is not among the methods")
    settings = {name: value for name, value in settings.items() if name not in tables}
    known = [[field.name for field in fields(method)] for method in methods]
    if unknown := [name for name in settings if not any(name in own for own in known)]:
        offered = ", ".join(dict.fromkeys(name for own in known for name in own))
        raise InputError(f"no method here has the setting {unknown[0]}; they have {offered}")
    return [
        build_method(
            method,
            **{key: settings[key] for key in own if key in settings} | {**tables.get(name, {})},
        )
        for name, method, own in zip(names, methods, known, strict=True)
    ]


def for_assignments(method: Method, count: int, has_own_limit: bool) -> Method:
    """With generations enough for so many, unless it has its own. An annealer cools over them."""
    if not method.batch <= count <= MOST_ASSIGNMENTS:
        raise InputError(
            f"assignments is {count}; it must be from {method.batch}, for the first generation of "
            f"{method_name(method)}, to {MOST_ASSIGNMENTS:,}"
        )
    if has_own_limit:
        return method
    cools = any(each.__module__ == "cndp_jax.search.sa" for each in type(method).__mro__)
    return replace(method, generations=(count - 1) // method.batch if cools else count)


def with_saved_defaults(method: Method, saved: Mapping[str, Any]) -> Method:
    """What was left at its default takes the value that a run began with, in whatever release."""
    if saved.get("method") != method_name(method):
        return method
    values = ((field, getattr(method, field.name)) for field in fields(method))
    unset = [f.name for f, v in values if v == f.default and type(v) is type(f.default)]
    return build_method(method, **{name: saved.get(name) for name in unset})


def selects_by_pairs(method: Method) -> bool:
    """Whether a trial only has to beat one value. A user's subclass may select in its own way."""
    return type(method).__module__ in ("cndp_jax.search.de", "cndp_jax.search.mode")


def method_name(method: Method) -> str:
    return type(method).__name__.lower()


def method_settings(method: Method) -> dict[str, Any]:
    return {"method": method_name(method), **asdict(method)}
