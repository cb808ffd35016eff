"""The problem of a planner who routes the traffic too, and so has no use for tolls."""

from dataclasses import replace

import numpy as np

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import Forest, RoadGraph
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.candidates import Candidates
from cndp_jax.model.changes import COLUMNS
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.backend import dot
from cndp_jax.runtime.trees import pick


def planned_problem(problem: Problem) -> Problem:
    """Its candidates are the works. Without any, one that is fixed stands for them."""
    rows, is_kept = problem.candidates, ~problem.candidates.is_toll
    works = Candidates(np.append(rows.link, 0)[:1], np.zeros(1), np.zeros(1))
    if is_kept.any():
        columns = {name: getattr(rows, name)[is_kept] for name in ("link", *COLUMNS)}
        works = Candidates(
            **columns, project=rows.project and tuple(np.array(rows.project)[is_kept])
        )
    classes = tuple(replace(c, toll_weight=None, distance_weight=None) for c in problem.classes)
    problem = replace(problem, rules=()) if problem.rules else problem  # a bound may ignore them
    return replace(problem, candidates=works, toll_weight=0.0, distance_weight=0.0, classes=classes)


def planned_flows(flows: PathFlows) -> PathFlows:
    """On a graph whose only charge is the mean cost by distance in Z."""
    graph, fleets = flows.graph, flows.graph.fleets
    if graph.running is None and not fleets.surcharge.any():
        return flows
    rate = 0.0 if graph.running is None else graph.running.sum() / graph.counted_trips.sum()
    surcharge = np.broadcast_to(rate * graph.length, fleets.surcharge.shape)
    return flows.with_graph(graph.with_fleets(fleets._replace(surcharge=surcharge)))


def counts_alike(graph: RoadGraph, also_distance: bool = True) -> bool:
    """Whether every car unit counts the same in Z, by its time and perhaps by its distance."""
    totals = graph.counted, *[graph.running] * also_distance
    return all(
        own is None
        or np.allclose(own, own.sum() / graph.demand.sum() * graph.demand, rtol=1e-12, atol=0)
        for own in totals
    )


@np.errstate(all="ignore")
def least_paid(graph: RoadGraph, scenario: int, price: Floats) -> float:
    """The least that the trips can pay at these prices, with Z's other costs; in car units."""
    graph, demand = graph.with_charges(0), graph.demand[scenario]
    rate = np.zeros(1)
    if graph.running is not None:
        counted = graph.counted_trips[scenario]
        rate = np.where(counted > 0, graph.running[scenario] / counted, np.nan)
    low, high = np.nanmin(rate), np.nanmax(rate)
    cost = Forest(graph, price + low * graph.length).pair_cost()
    if high > low * (1 + 1e-9):  # a pair's cost is concave in its rate, so a chord falls short
        dearest = Forest(graph, price + high * graph.length).pair_cost()
        cost = cost + np.nan_to_num(rate - low) / (high - low) * (dearest - cost)
    if curves := pick(graph.curves, scenario):
        growth = curves.growth(cost)
        cost = growth * cost - curves.worth(growth)
    return float(dot(demand, cost))


def with_first_best_tolls(solver: Solver, works: Floats, flow: Floats) -> Floats:
    """A whole design: each toll is the delay that a car unit causes others at `flow` (Pigou)."""
    problem, rows = solver.problem, solver.problem.candidates
    design = np.zeros(len(rows.link))
    design[~rows.is_toll] = works[: (~rows.is_toll).sum()]
    if not problem.has_tolls:
        return design
    loaded = zip(solver.host.links(design), flow, strict=True)
    external = np.array([x * links.delay_and_slope(x)[1] for links, x in loaded])
    weights = problem.scenario_weights[:, None] * flow + 1e-300
    by_class = problem.trips_by_class.sum(axis=0) + 1e-300
    toll = np.average(external, 0, weights) / np.average(problem.route_weights[:, 0], 0, by_class)
    wanted = toll[rows.link] - problem.network.toll[rows.link]
    return np.where(rows.is_toll, wanted.clip(0, rows.upper), design)
