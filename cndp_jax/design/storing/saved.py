"""The parts of a run as the named arrays of a checkpoint, and back."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.design.bounding.bound import Bounds
from cndp_jax.design.bounding.boxes import Boxes
from cndp_jax.design.bounding.branching import Tree
from cndp_jax.design.bounding.incumbent import Incumbent
from cndp_jax.equilibrium.front import RoadGraph
from cndp_jax.equilibrium.stored import Arrays, flows_arrays, saved_flows, saved_graph
from cndp_jax.formats.results.json_values import stored_fields
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment

PROGRAMME = "programme."
LATER = "tree.", "proof.", PROGRAMME  # the prefixes of what follows a search


def prefixed(prefix: str, arrays: Mapping[str, ArrayLike]) -> Arrays:
    return {prefix + name: np.asarray(value) for name, value in arrays.items()}


def under(prefix: str, arrays: Arrays) -> Arrays:
    return {name.removeprefix(prefix): v for name, v in arrays.items() if name.startswith(prefix)}


def baseline_arrays(baseline: Assignment) -> Arrays:
    fields = stored_fields(baseline).items()
    return prefixed("baseline.", {name: value for name, value in fields if value is not None})


def saved_baseline(arrays: Arrays, problem: Problem) -> Assignment | None:
    parts: dict[str, Any] = {
        name: value if value.ndim else value.item()
        for name, value in under("baseline.", arrays).items()
    }
    if "scenario_cost" not in parts:  # before version 4; it is then solved again
        return None
    return replace(Assignment(**parts), unfinished=(), network=problem.network)


def bounds_arrays(bounds: Bounds) -> Arrays:
    return {"bound.value": bounds.value, "bound.design": bounds.design}


def saved_bounds(arrays: Arrays) -> Bounds | None:
    if "bound.value" not in arrays:
        return None
    return Bounds(arrays["bound.value"], arrays["bound.design"], True)


def tree_arrays(tree: Tree) -> Arrays:
    figures = {"floor": tree.floor, "solved": tree.solved, "on_devices": tree.on_devices}
    best = {"design": tree.best.sizes, "value": np.array(tree.best.value)} | flows_arrays(
        tree.best.flows
    )
    return (
        prefixed("tree.", figures)
        | prefixed("tree.boxes.", tree.boxes._asdict())
        | prefixed("tree.best.", best)
        | prefixed("tree.start.", flows_arrays(tree.start))
    )


def saved_tree(arrays: Arrays, graph: RoadGraph) -> Tree | None:
    own, best = under("tree.", arrays), under("tree.best.", arrays)
    if not own:
        return None
    start, flows = (
        saved_flows(each, saved_graph(each, graph)) for each in (under("start.", own), best)
    )
    if not (start and flows):
        return None
    return Tree(
        Boxes(**under("boxes.", own)),
        float(own["floor"]),
        Incumbent(best["design"], float(best["value"]), flows),
        start,
        int(own["solved"]),
        bool(own["on_devices"]),
    )
