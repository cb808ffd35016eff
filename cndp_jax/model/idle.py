"""Warn of settings that are valid, and yet do nothing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cndp_jax.model.problem import Problem


def idle_settings(problem: "Problem") -> Iterator[str]:
    for each, weight in zip(problem.scenarios, problem.scenario_weights, strict=True):
        if not weight:
            yield f"scenario {each.name} plays no part: no year of the appraisal rests on its year"


def with_warnings(problem: "Problem", new: Iterable[str]) -> "Problem":
    warnings = tuple(dict.fromkeys((*problem.source.warnings, *new)))
    if warnings == problem.source.warnings:
        return problem
    return replace(problem, source=replace(problem.source, warnings=warnings))
