"""What a public function may use, settled before its work begins."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from cndp_jax.ranges import (
    require_ranges,
)
from cndp_jax.runtime.hosts import in_step, least
from cndp_jax.runtime.limits import at_most_cores, usable_cores

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@contextmanager
def resources(cores: Any) -> Iterator[None]:
    """The hosts of a cluster all plan for the fewest cores of any, and fail together."""
    with in_step():
        require_ranges(cores=cores)
        with at_most_cores(least(usable_cores(None if cores is None else int(cores)))[0]):
            yield


def with_resources(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a function that takes the keyword `cores`."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with resources(keywords.get("cores")):
            return function(*arguments, **keywords)

    return call
