"""`select_link` and `turning_volumes`: whose trips use which roads."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.api.arguments import buildable, checked_designs
from cndp_jax.api.assignments import assign
from cndp_jax.equilibrium.host.graph import RoadGraph
from cndp_jax.equilibrium.routing.split import RouteSplit
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats
from cndp_jax.model.labels import positions
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.solution import Solution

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
    return {
        k: {"flow": own.flow, "pairs": split.pair_columns(own.trips)} for k, own in found.items()
    }


def route_split(problem: Problem, design: Floats, known: Assignment | None = None) -> RouteSplit:
    """The design is assigned afresh, unless its `known` equilibrium is close enough."""
    if known is None or not known.relative_gap <= SPLIT_GAP:
        known = assign(problem, design, gap=SPLIT_GAP)
    return RouteSplit(problem, design, known, RoadGraph(problem))


def with_warning(split: RouteSplit) -> RouteSplit:
    if doubt := split.doubt():
        warnings.warn(doubt, stacklevel=4)
    return split


def _split(source: Solution | Problem, design: ArrayLike | None) -> RouteSplit:
    if isinstance(source, Solution) and design is None:
        return with_warning(route_split(source.problem, source.design, source.equilibrium))
    if not isinstance(source, Problem):
        raise InputError("give a solution, or a problem and perhaps a design")
    own = np.zeros(len(source.slots)) if design is None else design
    return with_warning(route_split(source, buildable(source, checked_designs(source, own))[0]))
