"""Warn of settings that are valid, and yet do nothing or not what they seem to."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from cndp_jax.model.definition import Defined, Definition


def idle_settings(problem: Definition) -> Iterator[str]:
    drawn = problem.uncertainty
    given = drawn.given if drawn else problem.scenarios
    if drawn and not (drawn.demand_spread or drawn.capacity_spread):
        yield "every draw is the same, since [uncertainty] has no demand_spread or capacity_spread"
    for each, weights in zip(given, problem.scenario_weights.reshape(len(given), -1), strict=True):
        if not weights.any():
            yield f"scenario {each.name} plays no part: no year of the appraisal rests on its year"
        for doubt in each.link_changes.doubts(problem.network) if each.link_changes else ():
            yield f"scenario {each.name}: {doubt}"
    if problem.worst_share < 1 and not problem.is_cautious:
        yield "worst_share has no effect, since there is only one scenario"
    if problem.money_per_distance.any() and not problem.network.length.any():
        yield "cost_per_distance has no effect, since no link has a length"
    rows, projects = problem.candidates, problem.projects
    tolls = np.flatnonzero(rows.is_toll & (rows.upper > 0))
    prices = np.unique(np.column_stack([projects.of_row[tolls], rows.upper[tolls]]), axis=0)
    for project in np.flatnonzero(np.bincount(prices[:, 0].astype(int)) > 1):
        yield (
            f"the tolls of the project {projects.names[project]!r} differ in upper, so it has no "
            "one price: each gets the same share of its own upper"
        )


def with_warnings(problem: Defined, new: Iterable[str]) -> Defined:
    warnings = tuple(dict.fromkeys((*problem.source.warnings, *new)))
    if warnings == problem.source.warnings:
        return problem
    return replace(problem, source=replace(problem.source, warnings=warnings))
