"""Shortest costs by origin and destination, before and after the works."""

from dataclasses import replace
from typing import Any

import numpy as np

from cndp_jax.equilibrium.engines.host import HostEngine
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.model.arrays import Floats
from cndp_jax.model.demand import Demand
from cndp_jax.model.labels import labels_at
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment


def skim_columns(
    problem: Problem,
    design: Floats,
    baseline: Assignment,
    equilibrium: Assignment,
    *,
    all_pairs: bool = False,
    graph: RoadGraph | None = None,
) -> dict[str, Any]:
    """A row a scenario, class and pair. The problem's `graph` may be given to save building it."""
    count = len(problem.scenarios)
    if all_pairs:
        graph = RoadGraph(replace(problem, scenarios=(*problem.scenarios, _every_pair(problem))))
    graph, wiring = graph or RoadGraph(problem), problem.network.wiring
    trips = graph.vehicles[:count]
    rows = np.nonzero(trips + graph.vehicles[-1] if all_pairs else trips)
    origin, destination = graph.pair_nodes(wiring)
    order = np.lexsort((destination[rows[2]], origin[rows[2]], rows[1], rows[0]))
    scenario, vehicle, pair = (each[order] for each in rows)
    host = HostEngine(problem)
    before = host.pair_costs(graph, 0 * design, baseline.scenario_flow, np.inf)[scenario, pair]
    after = host.pair_costs(graph, design, equilibrium.scenario_flow, np.inf)[scenario, pair]
    given, more = trips[scenario, vehicle, pair], dict[str, Floats]()
    if problem.is_elastic:
        more["trips_after"] = given * graph.by_pair(equilibrium.entry_growth)[scenario, pair]
    if problem.has_tolls:
        paid = graph.by_pair(equilibrium.toll_paid)[scenario, pair]
        more["toll_paid"] = np.where(given > 0, paid, np.nan)

    columns: dict[str, Any] = {}
    if count > 1:
        columns["scenario"] = labels_at([each.name for each in problem.scenarios], scenario)
    if problem.classes:
        columns["class"] = labels_at([each.name for each in problem.classes], vehicle)
    with np.errstate(invalid="ignore"):
        return columns | {
            "origin": labels_at(problem.network.node_ids, origin[pair]),
            "destination": labels_at(problem.network.node_ids, destination[pair]),
            "trips": given,
            "cost_before": before,
            "cost_after": after,
            "saving": before - after,
            **more,
        }


def _every_pair(problem: Problem) -> Demand:
    """A trip of each class between any two nodes that have trips."""
    ends = [own for each in problem.scenarios for own in (each.origin, each.destination)]
    zones, classes = np.unique(np.concatenate(ends)), np.arange(len(problem.vehicle_classes))
    origin, destination, vehicle = np.meshgrid(zones, zones, classes)
    is_trip = origin != destination
    volume = np.ones(is_trip.sum())
    year = problem.scenarios[0].year
    return Demand(
        origin[is_trip], destination[is_trip], volume, vehicle=vehicle[is_trip], year=year
    )
