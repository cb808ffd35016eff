"""Who travels, pays and gains at an equilibrium, from its whole paths."""

from typing import TYPE_CHECKING, Any

import numpy as np

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solve import Equilibria
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem

if TYPE_CHECKING:
    from cndp_jax.equilibrium.engines.host import HostEngine


def vehicle_flows(flows: PathFlows) -> Floats:
    """[scenarios, classes, links], of the first flow."""
    groups, by_class = flows.routes.groups, flows.graph.vehicles.swapaxes(0, 1)
    each = [groups.link_flow(flows.shares[0], own[:, groups.paths.pair]) for own in by_class]
    return np.stack(each, axis=1)


def trips(problem: Problem, flows: PathFlows) -> Floats:
    """By flow, as `Problem.trips` counts them."""
    growth, given = flows.routes.groups.split(flows.shares)[0], np.full(len(flows), problem.trips)
    if growth is None:
        return given
    vehicles = flows.graph.vehicles.sum(axis=1)
    return given + np.einsum("fsp,sp,s->f", growth - 1, vehicles, problem.scenario_weights)


def revenues(problem: Problem, designs: Floats, flows: PathFlows, flow: Floats) -> Floats:
    """By design, from its tolls. `flow` [designs, scenarios, links] is in car units."""
    if not problem.has_tolls:
        return np.zeros(len(designs))
    if any(each.pce != 1 for each in problem.classes):
        flow = np.array([vehicle_flows(flows[[at]]).sum(axis=1) for at in range(len(flows))])
    return _revenues(problem, designs, flow)


def _revenues(problem: Problem, designs: Floats, vehicles: Floats) -> Floats:
    real = vehicles[..., : problem.network.link_count]
    return np.einsum("dsl,dl,s->d", real, problem.toll(designs), problem.scenario_weights)


def stage_costs(
    host: "HostEngine", problem: Problem, designs: Floats, solved: Equilibria, flows: PathFlows
) -> Floats:
    """[2, designs, stages]: Z's first term and the travel time, in each stage's years."""
    if problem.stage_count == 1:
        return np.array([solved.measured, solved.travel_time])[..., None]
    graph, by_stage = flows.graph, problem.by_stage
    weights = np.array([each.scenario_weights for each in by_stage])
    by_distance = weights[..., None] * [each.distance_costs for each in by_stage]
    counts, costs = (
        [c.weight for c in problem.vehicle_classes],
        np.full((2, len(designs), len(weights)), np.nan),
    )
    for at in np.flatnonzero(np.isfinite(solved.gap)).tolist():
        own, flow = flows[[at]], solved.flow[at]
        by_class = vehicle_flows(own) if problem.classes else flow[:, None]
        links = zip(host.links(designs[at]), flow, strict=True)
        time = np.array([each.time(x) for each, x in links])
        costs[:, at] = weights @ np.einsum("scl,c,sl->s", by_class, counts, time)
        if problem.has_other_costs:
            distance = (by_class * graph.length).sum(axis=2)
            costs[0, at] += (by_distance * distance).sum(axis=(1, 2)) - weights @ _worth(own)
    return costs


@np.errstate(all="ignore")
def _worth(flows: PathFlows) -> Floats:
    """By scenario, of the first flow's new trips."""
    growth, graph = flows.routes.groups.split(flows.shares[0])[0], flows.graph
    if growth is None or not graph.curves:
        return np.zeros(flows.shares.shape[1])
    return (graph.counted_trips * graph.curves.worth(growth)).sum(axis=1)


def accounts(
    problem: Problem, design: Floats, flows: PathFlows, by_class: Floats, pair_cost: Floats
) -> dict[str, Any]:
    """Fields of an `Assignment`, and any `scenario_other_costs`.

    `pair_cost` [scenarios, pairs] is on the shortest routes.
    """
    graph, weight = flows.graph, problem.scenario_weights
    figures: dict[str, Any] = {
        "trips": float(trips(problem, flows)[0]),
        "trips_before": problem.trips,
    }
    figures["scenario_distance"] = distance = (by_class * graph.length).sum(axis=2)
    if problem.network.count is not None:
        vehicles = problem.counted_scenarios @ by_class.sum(axis=1)
        network, vehicles = problem.network, vehicles[: problem.network.link_count]
        figures["counted_flow"] = (
            network.on_both_sides(vehicles) if network.two_way_counts else vehicles
        )
    if not (problem.has_tolls or problem.has_other_costs):
        return figures
    growth, worth = flows.routes.groups.split(flows.shares[0])[0], _worth(flows)
    counted = graph.counted_trips
    if growth is not None and graph.curves:
        paid = (counted * (growth - 1) * pair_cost).sum(axis=1)
        figures["entry_growth"] = growth.ravel()[graph.entry_pair]
        figures["new_trips_gain"] = float(weight @ (worth - paid))
    other_costs = (problem.distance_costs * distance).sum(axis=1) - worth
    figures |= {
        "other_costs": float(weight @ other_costs),
        "scenario_other_costs": other_costs,
        "scenario_new_trips_worth": worth,
        "existing_trips_cost": float(weight @ (counted * pair_cost).sum(axis=1)),
    }
    if problem.has_tolls:
        figures["entry_cost"] = pair_cost.ravel()[graph.entry_pair]
    if (toll := problem.toll(design)).any():
        figures["revenue"] = float(_revenues(problem, design[None], by_class.sum(axis=1)[None])[0])
        figures["toll_paid"] = _toll_paid(flows, problem.network.wiring.by_edge(toll))
    return figures


def _toll_paid(flows: PathFlows, toll: Floats) -> Floats:
    groups, graph = flows.routes.groups, flows.graph
    paths = groups.paths
    paid = groups.split(flows.shares[0])[1][:, groups.row] * paths.cost([toll] * len(paths.blocks))
    by_pair = np.concatenate([np.bincount(paths.pair, each) for each in paid], dtype=float)
    return by_pair[graph.entry_pair]
