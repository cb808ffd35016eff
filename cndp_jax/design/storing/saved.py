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
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.paths.graph import Calibration, RoadGraph
from cndp_jax.equilibrium.paths.paths import Paths, PathSet
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.paths.sizes import Sizes
from cndp_jax.formats.results.json_values import stored_fields
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment

Arrays = dict[str, np.ndarray]
LATER = "tree.", "proof."  # the prefixes of what follows a search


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
    if "scenario_distance" not in parts:  # before version 3; it is then solved again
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


def saved_tree(arrays: Arrays, problem: Problem) -> Tree | None:
    own, best = under("tree.", arrays), under("tree.best.", arrays)
    if not own:
        return None
    start, flows = (
        saved_flows(each, saved_graph(each, problem)) for each in (under("start.", own), best)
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


def flows_arrays(flows: PathFlows) -> Arrays:
    routes, calibration = flows.routes, flows.graph.calibration
    blocks, narrowest = routes.groups.paths.blocks, np.min_scalar_type(routes.graph.link_count)
    return {
        "path_links": np.concatenate([each.incidence.indices.astype(narrowest) for each in blocks]),
        "path_length": np.concatenate([np.diff(each.incidence.indptr) for each in blocks]),
        "path_pair": routes.groups.paths.pair,
        "path_popularity": routes.groups.popularity,
        "sizes": np.array([*routes.sizes, routes.cheap_rows]),
        "shares": flows.shares,
    } | prefixed("calibration.", calibration._asdict() if calibration else {})


def saved_graph(arrays: Arrays, problem: Problem) -> RoadGraph:
    graph = RoadGraph(problem)
    if own := under("calibration.", arrays):
        return graph.calibrated(Calibration(own["cost"], float(own["gap"]), float(own["error"])))
    return graph


def saved_flows(arrays: Arrays, graph: RoadGraph) -> PathFlows | None:
    if "shares" not in arrays:
        return None
    pair, blocks = arrays["path_pair"], []
    start = np.append(0, arrays["path_length"].cumsum(dtype=np.int64))
    for block in graph.blocks:
        first, end = np.searchsorted(pair, graph.first_pair[[block.start, block.stop]])
        links, starts = arrays["path_links"][start[first] : start[end]], start[first : end + 1]
        blocks.append(Paths.listed(links, starts - starts[0], pair[first:end], graph.link_count))
    routes = Routes.of(graph, PathSet(blocks), arrays["path_popularity"])
    groups = routes.groups
    *sizes, cheap_rows = arrays["sizes"].tolist()
    shares = arrays["shares"].reshape(len(arrays["shares"]), len(groups.demand), groups.state_size)
    if not Sizes(*sizes).holds(routes.sizes):  # before version 4, entries were counted otherwise
        return PathFlows(routes.with_room(cheap_rows), shares)
    return PathFlows(Routes(graph, groups, Sizes(*sizes), cheap_rows), shares)
