"""Check what comes from Python, before any work starts."""

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.placement import accelerator
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.errors import InputError, require_kind
from cndp_jax.formats.files.any_table import open_table
from cndp_jax.formats.problem import programmes
from cndp_jax.formats.problem.designs import read_named_designs
from cndp_jax.formats.settings import Reading
from cndp_jax.model.arrays import Floats, Ints, describe_faults
from cndp_jax.model.problem import Problem
from cndp_jax.model.rules import broken_rule
from cndp_jax.runtime.memory import memory_budget

ROUNDING = 1e-14  # three steps of 0.1 are a little more than a bound of 0.3
NO_OBJECTIVE_IN_STAGES = (
    "several [[stages]] are valued by their net present value, so they do not go with an "
    "objective of your own"
)


def require_problem(problem: object) -> None:
    require_kind("problem", problem, Problem, "`load` makes one from a name or a file")


def checked_designs(problem: Problem, designs: ArrayLike) -> Floats:
    """Designs [designs, candidates] within their bounds. One design may come as a vector."""
    ids, upper = problem.candidate_ids, problem.candidates.upper
    try:
        table = np.atleast_2d(np.asarray(designs, dtype=np.float64))
    except (TypeError, ValueError) as error:
        raise InputError(f"designs must be a table of numbers: {error}") from None
    if table.ndim != 2 or table.shape[1] != len(ids) or not len(table):
        raise InputError(
            f"designs have shape {table.shape}; they need one row a design, "
            f"and a column for each of the {len(ids)} candidates"
        )
    if axes := getattr(designs, "axes", None):  # a data frame or a series
        labels = [str(label) for label in axes[-1]]
        if sorted(labels) != sorted(ids):
            raise InputError(
                "the labels of a data frame or series of designs must be candidate ids"
            )
        table = table[:, [labels.index(link) for link in ids]]

    def describe(cell: int) -> str:
        row, column = divmod(cell, len(ids))
        return (
            f"design {row + 1}, link {ids[column]}: expansion {table[row, column]:g} "
            f"is outside its bounds, 0 to {upper[column]:g}"
        )

    is_within = (table >= 0) & (table <= upper * (1 + ROUNDING))
    if faults := describe_faults(~is_within.ravel(), describe):
        raise InputError(*faults)
    return np.minimum(table, upper)


def given_programmes(problem: Problem, given: Any) -> tuple[Floats, Ints, tuple[str, ...] | None]:
    """Buildable designs, their stages [designs, projects], and any names."""
    stage = None
    if isinstance(given, str | os.PathLike):
        designs, stage, names = read_named_designs(given, problem)
    elif hasattr(given, "keys") and programmes.is_programme(given.keys(), problem):
        table, _ = open_table(given, "programme", reading := Reading(), programmes.ROLES, "")
        designs, stage, names = programmes.read_programmes(table, reading, problem)
    else:
        designs, names = buildable(problem, checked_designs(problem, given)), _design_names(given)
    at_once = np.zeros((len(designs), len(problem.projects.names)), np.int64)
    return designs, at_once if stage is None else stage, names


def _design_names(designs: ArrayLike) -> tuple[str, ...] | None:
    """A data frame's index, unless that only counts the rows."""
    axes = getattr(designs, "axes", [])
    if len(axes) != 2 or list(axes[0]) == list(range(len(axes[0]))):
        return None
    return tuple(map(str, axes[0]))


def buildable(problem: Problem, designs: Floats) -> Floats:
    """The same, if they keep to their steps and projects."""
    rows = problem.candidates
    rules = (
        [broken_rule(problem, each) for each in designs] if rows.step.any() or rows.project else []
    )
    if faults := describe_faults(
        np.array(list(map(bool, rules))), lambda at: f"design {at + 1}, {rules[at]}"
    ):
        raise InputError(*faults)
    return designs


def one_design(problem: Problem, design: ArrayLike | None) -> Floats:
    """A buildable one; by default, doing nothing."""
    if design is None:
        return np.zeros(len(problem.candidates.link))
    designs = buildable(problem, checked_designs(problem, design))
    if len(designs) > 1:
        raise InputError(f"assign takes one design, not {len(designs)}; evaluate takes several")
    return designs[0]


def require_candidates(problem: Problem) -> None:
    require_problem(problem)
    if not len(problem.candidates.link):
        raise InputError(f"{problem.name} has no candidate links; `cndp init` writes some")


def usable_memory(
    problem: Problem, settings: SolverSettings, members: int = 1, result_bytes: float = 0
) -> float:
    """The bytes left beside the results, once the device is found and `members` designs fit."""
    if settings.device != "auto":
        accelerator(settings)
    budget = memory_budget(settings.memory)
    Footprint.estimate(problem).require(budget, members, result_bytes)
    return budget - result_bytes
