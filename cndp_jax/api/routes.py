"""`select_link` and `turning_volumes`: whose trips use which roads."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.api.arguments import one_design, usable_memory
from cndp_jax.design.forecast import page_seconds
from cndp_jax.equilibrium.analysis.certificate import certificate
from cndp_jax.equilibrium.analysis.split import RouteSplit
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver, WarmStart
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats
from cndp_jax.model.labels import positions
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import MOMENT, Clock, Stopped
from cndp_jax.runtime.memory import GB, memory_budget

SPLIT_GAP = 1e-10  # at which the routes in use stand out clearly from those that nearly are


def select_link(
    source: Solution | Problem,
    links: Sequence[str | int] | str | int,
    design: ArrayLike | None = None,
) -> dict[str, dict[str, Any]]:
    """The trips that use each of some links, by its id, in car units.

    Each has their `flow` by link, and their `pairs` as the columns `origin`, `destination` and
    `trips`. Route flows are not unique, so these are the most likely ones.

    Args:
        source: A solution, for the traffic with its design; or a problem, which is then assigned.
        links: Their ids.
        design: With a problem, the works; by default none.
    """
    problem = source.problem if isinstance(source, Solution) else source
    chosen = link_positions(problem, links) if isinstance(problem, Problem) else []
    return selections(_split(source, design), chosen)


def turning_volumes(source: Solution | Problem, design: ArrayLike | None = None) -> dict[str, Any]:
    """The most likely flow on every turn that has any, as columns for a data frame.

    They are `from_link`, `to_link`, `from_node`, `node`, `to_node` and `flow`, in car units.

    Args:
        source: A solution, for the traffic with its design; or a problem, which is then assigned.
        design: With a problem, the works; by default none.
    """
    return _split(source, design).turn_columns()


def link_positions(problem: Problem, links: Sequence[str | int] | str | int) -> list[int]:
    return positions("select_link", links, problem.network.link_ids, "link").tolist()


def selections(split: RouteSplit, links: Sequence[int]) -> dict[str, dict[str, Any]]:
    found = {split.problem.network.link_ids[link]: split.select([link]) for link in links}
    has_units = any(each.pce != 1 for each in split.problem.classes)
    return {
        k: {
            "flow": own.flow,
            "pairs": split.pair_columns(own.trips, own.vehicles if has_units else None),
        }
        for k, own in found.items()
    }


def route_splits(
    problem: Problem, *ends: tuple[Floats, Assignment | None], warm: WarmStart | None = None
) -> list[RouteSplit]:
    """For designs, each with its equilibrium if that is known.

    One that is not known closely enough is assigned afresh, from the flows of the one before it.
    On a region, a search's `warm` solver does that in a fraction of the time.
    """
    solver = Solver.of(problem, SolverSettings(gap=SPLIT_GAP), Clock(None, None))
    splits, flows, closer = [], None, solver
    if warm and warm.solver.regional and not problem.is_elastic:
        closer, flows = warm
    for design, known in ends:
        if known is None or not known.relative_gap <= SPLIT_GAP:
            start = flows or solver.first_flows(design)
            solved, flows = closer.solve_alone(design, start, SPLIT_GAP)
            if solved.gap[0] > SPLIT_GAP and closer is not solver:  # as after Ctrl-C
                _, flows = solver.solve_alone(design, flows, SPLIT_GAP)
            known = certificate(solver, design, flows, SPLIT_GAP, np.zeros(2))
        splits.append(RouteSplit(problem, design, known, flows.graph if flows else None))
    return splits


def traced(
    problem: Problem, today: Assignment, settings: SolverSettings
) -> tuple[RouteSplit | None, list[str]]:
    """With any warnings. A command's link flows must not be lost for want of time or memory."""
    clock = Clock(settings.time_limit, settings.progress)
    needed = Footprint.estimate(problem).tracing()
    cause, seconds = "the work was cut short", clock.left - page_seconds(problem)
    if needed > memory_budget(settings.memory):
        cause = f"that takes about {needed / GB:.2g} GB, more than the budget (--memory GB)"
    elif not today.unfinished:
        with clock.taking_signals(), clock.stage("trace", seconds, MOMENT), suppress(Stopped):
            split = RouteSplit(problem, one_design(problem, None), today)
            return split, list(filter(None, [split.doubt()]))
    return None, [f"The trips were not traced to routes, since {cause}."]


def _split(source: Solution | Problem, design: ArrayLike | None) -> RouteSplit:
    if isinstance(source, Solution) and design is None:
        problem, own, known = source.problem, source.design, source.equilibrium
    elif isinstance(source, Problem):
        problem, own, known = source, one_design(source, design), None
    else:
        raise InputError("give a solution, or a problem and perhaps a design")
    usable_memory(problem, SolverSettings())
    (split,) = route_splits(problem, (own, known))
    if doubt := split.doubt():
        warnings.warn(doubt, stacklevel=3)
    return split
