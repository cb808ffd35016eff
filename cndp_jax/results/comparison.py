"""The statistics of several methods' runs, be they solutions or a user's own histories."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.errors import InputError, require_kind
from cndp_jax.model.arrays import Floats
from cndp_jax.results.solution import Solution

FORMS = (
    "a solution, an array of values [runs, steps], or a tuple of the assignments after each step "
    "and those values"
)


class Curve(NamedTuple):
    assignments: Floats
    best: Floats


class Contender(NamedTuple):
    """One method, by run."""

    curves: list[Curve]
    objective: Floats  # at the end
    error: Floats
    assignments: Floats
    solution: Solution | None = None

    @classmethod
    def of(cls, name: str, given: Any) -> "Contender":
        if isinstance(given, Solution):
            runs = given.runs
            curves = [Curve(1.0 * run.history.assignments, run.history.best) for run in runs]
            figures = [(run.objective, run.objective_error or 0, run.assignments) for run in runs]
            objective, error, assignments = np.array(figures, float).T
            return cls(curves, objective, error, assignments, given)
        curves = _curves(name, given)
        assignments, objective = np.array([(own[-1], best[-1]) for own, best in curves]).T
        return cls(curves, objective, 0 * objective, assignments)


def contenders(results: Mapping[str, Any]) -> dict[str, Contender]:
    require_kind("solutions", results, Mapping, "`compare` returns one")
    if not results:
        raise InputError("a comparison needs at least one solution")
    return {str(name): Contender.of(name, own) for name, own in results.items()}


def comparison_columns(methods: Mapping[str, Contender]) -> dict[str, Any]:
    """A row a method. With one run, the standard deviation is NaN, as is the leader's test."""
    finals = [each.objective for each in methods.values()]
    statistics: dict[str, Any] = {
        "runs": len,
        "mean": np.mean,
        "standard_deviation": lambda own: np.std(own, ddof=1) if len(own) > 1 else np.nan,
        "median": np.median,
        "best": np.min,
        "worst": np.max,
    }
    columns = {key: np.array(list(map(function, finals))) for key, function in statistics.items()}
    leader = int(np.lexsort((columns["mean"], columns["median"]))[0])
    tests = _rank_tests(list(methods.values()), leader)
    return {
        "method": list(methods),
        **columns,
        "against": [list(methods)[leader]] * len(methods),
        "p_value": tests,
        "adjusted_p_value": _holm(tests),
        "median_assignments": np.array([np.median(each.assignments) for each in methods.values()]),
    }


def _rank_tests(methods: list[Contender], leader: int) -> Floats:
    from scipy.stats import mannwhitneyu

    found, first = np.full(len(methods), np.nan), methods[leader]
    for at, other in enumerate(methods):
        if at != leader:
            both = np.append(first.objective, other.objective), np.append(first.error, other.error)
            levels, count = _levels(*both), len(first.objective)
            found[at] = mannwhitneyu(levels[:count], levels[count:]).pvalue if levels.any() else 1
    return found


def _levels(values: Floats, errors: Floats) -> Floats:
    """In the order of the values, but equal for neighbours that their errors cannot tell apart."""
    order, levels = np.argsort(values, kind="stable"), np.zeros(len(values))
    levels[order[1:]] = np.cumsum(np.diff(values[order]) > errors[order][1:] + errors[order][:-1])
    return levels


def _holm(tests: Floats) -> Floats:
    count, adjusted = int(np.isfinite(tests).sum()), tests.copy()
    order = np.argsort(tests)[:count]
    adjusted[order] = np.minimum(np.maximum.accumulate(tests[order] * np.arange(count, 0, -1)), 1)
    return adjusted


def _curves(name: str, given: Any) -> list[Curve]:
    counts, values = given if isinstance(given, tuple) and len(given) == 2 else (None, given)
    try:
        runs = _rows(values)
        steps = [np.arange(len(own)) + 1.0 for own in runs] if counts is None else _rows(counts)
    except (TypeError, ValueError, LookupError):
        raise InputError(f"the result of {name} must be {FORMS}") from None
    steps = steps * len(runs) if len(steps) == 1 else steps
    if list(map(len, steps)) != list(map(len, runs)):
        raise InputError(f"{name}: each value needs its own number of assignments")
    if not all(np.isfinite(own).all() and (np.diff(own, prepend=0) >= 0).all() for own in steps):
        raise InputError(f"{name}: the assignments are those so far, so they may never fall")
    curves = [Curve(own, np.fmin.accumulate(run)) for own, run in zip(steps, runs, strict=True)]
    if empty := [at for at, (_, best) in enumerate(curves, 1) if not np.isfinite(best[-1:]).any()]:
        raise InputError(f"{name}: run {empty[0]} has no finite best value")
    return curves


def _rows(values: Any) -> list[Floats]:
    """A flat list is one run."""
    values = values.to_numpy() if hasattr(values, "to_numpy") else values
    rows = [np.asarray(own, float) for own in (values if np.ndim(values[0]) else [values])]
    if any(own.ndim != 1 for own in rows):
        raise ValueError
    return rows
