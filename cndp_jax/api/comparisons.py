"""`compare` and `comparison_table`: methods side by side, over many seeds."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from cndp_jax.api.arguments import require_problem
from cndp_jax.api.keywords import with_shared_keywords
from cndp_jax.api.resources import resources
from cndp_jax.api.searches import checked_job, destination, solve_to
from cndp_jax.design.searching.methods import build_method, method_name
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.storing.folder import Destination
from cndp_jax.errors import InputError
from cndp_jax.model.problem import Problem
from cndp_jax.results.comparison import comparison_columns, contenders
from cndp_jax.results.findings import is_interrupted
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import Clock, warn_each_time
from cndp_jax.search.method import Method

Methods = Sequence[str | Method] | Mapping[str, Method]


@with_shared_keywords
def compare(
    problem: Problem,
    methods: Methods = ("memetic", "mode", "de", "sa", "ga"),
    *,
    runs: int = 30,
    assignments: int | None = None,
    **options: Any,
) -> dict[str, Solution]:
    """Seeded runs of each method, by name. `comparison_table` sums them up.

    Args:
        methods: Names or instances of a `Method`; or a mapping from your own names to instances.
        runs: For each method.
        options: The keywords of `solve`. Several methods share the `time_limit` equally, and each
            gets a subfolder of `out`.
    """
    named = by_name(methods)
    out, *how = (options.pop(key, None) for key in ("out", "resume", "overwrite"))
    to = destination(out, *map(bool, how))
    if unknown := sorted(options.keys() - SearchSettings.among(options)):
        raise TypeError(f"compare() got an unexpected keyword argument {unknown[0]!r}")

    def own_folder(name: str) -> Destination | None:
        return to._replace(folder=Path(out, name)) if to and len(named) > 1 else to

    settings = SearchSettings(runs=runs, assignments=assignments, **options)
    solutions = compare_to(own_folder, problem, named, settings)
    for sentence in (each for solution in solutions.values() for each in solution.unwritten):
        warn_each_time(sentence)
    return solutions


def by_name(methods: Methods) -> Mapping[str, Method]:
    if isinstance(methods, Mapping):
        return methods
    listed = [methods] if isinstance(methods, str | Method) else methods
    built = [build_method(method) for method in listed]
    named = {method_name(method): method for method in built}
    if not built or len(named) < len(built):
        raise InputError("name each method to compare once")
    return named


def compare_to(
    to: Callable[[str], Destination | None],
    problem: Problem,
    methods: Mapping[str, Method],
    settings: SearchSettings,
) -> dict[str, Solution]:
    """`to` says where the method of a name is saved."""
    require_problem(problem)
    solutions, clock = dict[str, Solution](), Clock(settings.time_limit, None)
    with resources(settings.cores):
        for method in methods.values():  # so that the last one's faults do not wait for the others
            checked_job([problem], method, settings)
        for name, method in methods.items():
            if clock.limit < math.inf:
                part = 1 / (len(methods) - len(solutions))
                settings = replace(settings, time_limit=clock.limit_for(part))
            solutions[name] = solve_to(to(name), problem, method, settings)
            if is_interrupted(solutions[name]):
                if left := ", ".join(other for other in methods if other not in solutions):
                    warn_each_time(f"the comparison was interrupted before it ran {left}")
                break
    return solutions


def comparison_table(results: Mapping[str, Any]) -> dict[str, Any]:
    """The statistics of each method's final Z, as columns for `pandas.DataFrame` or the like.

    `p_value` is that of a two-sided Mann-Whitney rank test against the method with the lowest
    median, and `adjusted_p_value` allows for the number of those tests, by Holm's method.

    Args:
        results: By name, a solution as from `compare`, or the histories of your own loop. Those
            are its values [runs, steps], of which the least so far counts; or a tuple of the
            assignments after each step and those values. Runs may differ in length.
    """
    return comparison_columns(contenders(results))
