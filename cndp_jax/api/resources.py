"""What a public function may use, settled before its work begins."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from numbers import Integral
from typing import ParamSpec, TypeVar

from cndp_jax.errors import InputError
from cndp_jax.runtime.hosts import in_step, least
from cndp_jax.runtime.limits import at_most_cores, usable_cores

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@contextmanager
def resources(cores: object) -> Iterator[None]:
    """The hosts of a cluster all plan for the fewest cores of any, and fail together."""
    with in_step():
        if cores is not None and not (isinstance(cores, Integral) and int(cores) >= 1):
            raise InputError(f"cores is {cores}; it must be a whole number, at least 1")
        with at_most_cores(least(usable_cores(None if cores is None else int(cores)))[0]):
            yield


def with_resources(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that takes the keyword `cores`."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with resources(keywords.get("cores")):
            return function(*arguments, **keywords)

    return call
