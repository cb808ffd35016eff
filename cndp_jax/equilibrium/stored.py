"""Flows and their paths as the named arrays of a checkpoint, and back."""

import numpy as np

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.paths.graph import Calibration, RoadGraph
from cndp_jax.equilibrium.paths.paths import Paths, PathSet
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.paths.sizes import Sizes

Arrays = dict[str, np.ndarray]
CALIBRATION = "calibration."


def flows_arrays(flows: PathFlows) -> Arrays:
    routes, calibration = flows.routes, flows.graph.calibration
    figures = calibration._asdict() if calibration else {}
    blocks, narrowest = routes.groups.paths.blocks, np.min_scalar_type(routes.graph.link_count)
    return {
        "path_links": np.concatenate([each.incidence.indices.astype(narrowest) for each in blocks]),
        "path_length": np.concatenate([np.diff(each.incidence.indptr) for each in blocks]),
        "path_pair": routes.groups.paths.pair,
        "path_popularity": routes.groups.popularity,
        "sizes": np.array([*routes.sizes, routes.cheap_rows]),
        "shares": flows.shares,
    } | {CALIBRATION + name: np.asarray(value) for name, value in figures.items()}


def saved_graph(arrays: Arrays, graph: RoadGraph) -> RoadGraph:
    if CALIBRATION + "cost" not in arrays:
        return graph
    cost, gap, error = (arrays[CALIBRATION + name] for name in Calibration._fields)
    return graph.calibrated(Calibration(cost, float(gap), float(error)))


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
