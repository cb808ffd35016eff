"""Check a problem's steps and projects, and a design against them."""

from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.agency_rules import EARLIEST, LATEST
from cndp_jax.model.arrays import Floats, describe_faults
from cndp_jax.model.definition import Defined, Definition
from cndp_jax.model.idle import with_warnings
from cndp_jax.model.projects import SLACK


def with_checked_steps(problem: Defined, where: str) -> Defined:
    """With warnings for the projects whose steps fit badly. Raises if one can never be built."""
    rows, projects = problem.candidates, problem.projects
    ratio = projects.ratio + (projects.ratio == 0)
    coarsest = np.zeros(len(projects.lead))
    np.maximum.at(coarsest, projects.of_row, rows.step * (projects.ratio > 0) / ratio)
    is_stuck = (projects.upper == 0) & (rows.upper[projects.lead] > 0)
    is_alone = np.bincount(projects.of_row, minlength=len(coarsest)) == 1

    def stuck(at: int) -> str:
        if is_alone[at]:
            return f"{where}: the step of {projects.names[at]!r} is above its upper bound"
        return (
            f"{where}: no share of upper is a whole number of steps "
            f"on every link of the project {projects.names[at]!r}"
        )

    def coarse(at: int) -> str:
        return (
            f"{where}: the links of the project {projects.names[at]!r} have different numbers of "
            f"steps, so it can only be built in parts of "
            f"{projects.step[at] / rows.upper[projects.lead[at]]:.0%} of upper"
        )

    if faults := describe_faults(is_stuck, stuck):
        raise InputError(*faults)
    return with_warnings(
        problem, describe_faults(projects.step > coarsest * (1 + 1e3 * SLACK), coarse)
    )


def missed_years(problem: Definition) -> list[str]:
    """Warnings for the years in which a project may open, if no stage is among them."""
    years, of_row = np.array(problem.stage_years), problem.projects.of_row
    windows: dict[int, tuple[Any, str]] = {}
    for rule in problem.rules:
        if rule.kind in (EARLIEST, LATEST) and rule.value is not None:
            fits = years >= rule.value if rule.kind == EARLIEST else years <= rule.value
            earlier, where = windows.get(project := of_row[rule.rows[0]], (True, rule.where))
            windows[project] = fits & earlier, where
    return [
        f"{where}: {problem.projects.names[project]} can never be built, since works open only in "
        f"{', '.join(map(str, years))}"
        for project, (fits, where) in windows.items()
        if not fits.any()
    ]


def require_consistent_rules(problem: Definition) -> None:
    """Raises if the agency's rules and the budgets cannot all hold."""
    if not problem.allows_nothing:
        _ = problem.cheapest_programme


def broken_rule(problem: Definition, design: Floats) -> str:
    """The first rule of steps or projects that a design within its bounds breaks; else empty."""
    rows, projects, ids = problem.candidates, problem.projects, problem.candidate_ids
    steps = design / np.where(rows.step > 0, rows.step, np.inf)
    for row in np.flatnonzero(abs(steps - steps.round()) > 1e3 * SLACK):
        return (
            f"link {ids[row]}: {'toll' if rows.is_toll[row] else 'expansion'} "
            f"{design[row]:g} is not a whole "
            f"multiple of its step, {rows.step[row]:g}"
        )
    apart = abs(design - projects.designs(design[projects.lead])) > 1e3 * SLACK * rows.upper
    for row in np.flatnonzero(apart):
        lead = projects.lead[projects.of_row[row]]
        return (
            f"project {projects.names[projects.of_row[row]]}: its links "
            "must each get the same share of "
            f"their upper bound, but {ids[lead]} gets {design[lead] / rows.upper[lead]:.4g} and "
            f"{ids[row]} gets {design[row] / rows.upper[row]:.4g}"
        )
    return ""
