"""What a problem holds, briefly for every command, and in full for `cndp check`."""

from collections import Counter

import numpy as np

from cndp_jax.formats.tables.wording import counted, listing
from cndp_jax.model.agency_rules import BUDGET
from cndp_jax.model.changes import without_draws
from cndp_jax.model.problem import Problem
from cndp_jax.report.bad_days import worst_scenarios
from cndp_jax.report.units import Units
from cndp_jax.report.wording import number

SHOWN = 3  # scenarios


def summary(problem: Problem) -> list[str]:
    """What was read, in a line; and what was not, in another."""
    scenarios, scales = problem.scenarios, np.unique(problem.capacity_scales)
    zones = np.unique(
        [node for s in scenarios for own in (s.origin, s.destination) for node in np.unique(own)]
    )
    trips = " and ".join(number(each.volume.sum(), 7) for each in scenarios[:SHOWN])
    period = " to ".join(dict.fromkeys(map(number, scales[[0, -1]])))
    parts = [
        counted(problem.network.link_count, "link"),
        counted(len(zones), "zone"),
        f"{trips}{', ...' * (len(scenarios) > SHOWN)} trips"
        + f" in {len(scenarios)} scenarios" * (len(scenarios) > 1),
        f"the classes {listing([c.name for c in problem.classes])}"
        if len(problem.classes) > 1
        else "one class",
        "the capacities' own period"
        if period == "1"
        else f"a period of {period} times that of the capacities",
    ]
    unused = problem.source.unused
    return [f"Read {', '.join(parts)}.", *[f"Not used: {'; '.join(unused)}."] * bool(unused)]


def inventory(problem: Problem) -> list[str]:
    network, upper = problem.network, problem.candidates.upper
    times, capacities = network.alpha[network.is_open], network.capacity[network.is_congestible]
    lines = [
        f"{problem.name}: {problem.description}" if problem.description else problem.name,
        *(f"Read: {note}" for note in problem.source.notes),
        f"Network: {counted(network.link_count, 'link')} ({(~network.is_open).sum()} closed), "
        f"{counted(network.node_count, 'node')} ({(~network.through).sum()} closed to through "
        f"traffic), {'no' if network.coordinates is None else 'with'} coordinates",
        f"Free-flow times: {number(times.min())} to {number(times.max())}",
    ]
    if len(capacities):
        lines.append(f"Capacities: {number(capacities.min())} to {number(capacities.max())}")
    if problem.toll_weight or problem.distance_weight:
        lines.append(
            f"Route choice: time + {problem.toll_weight:g} x toll "
            f"+ {problem.distance_weight:g} x length"
        )
    if network.vdf:
        uses = (f"{name} on {counted(n, 'link')}" for name, n in Counter(network.vdf).most_common())
        lines.append(f"Delay: {', '.join(uses)}")
    if ((scales := problem.capacity_scales) != 1).any():
        lines.append(f"Capacity scale: {number(scales.min())} to {number(scales.max())}")
    if network.preload.any():
        lines.append(f"Preload: on {counted(int(np.count_nonzero(network.preload)), 'link')}")
    if turns := network.turns:
        banned = int(np.isinf(turns.penalty).sum())
        lines.append(f"Turns: {banned:,} banned, {len(turns.penalty) - banned:,} with a penalty")
        if turns.class_penalty is not None:
            lines[-1] += (
                f"; {(turns.class_penalty != turns.penalty).any(axis=0).sum():,} differ by class"
            )
    for each, trips in zip(problem.classes, problem.trips_by_class.sum(axis=0), strict=False):
        toll, distance = each.route_weights(problem.toll_weight, problem.distance_weight)
        lines.append(
            f"Class {each.name}: {number(trips, 7)} trips, pce "
            f"{each.pce:g}, weight {each.weight:g}, "
            f"time + {toll:g} x toll + {distance:g} x length, banned from "
            f"{counted(len(each.banned), 'link')}"
        )
    by_class = {
        "Elasticity": problem.elasticities,
        "Money a unit of length": problem.money_per_distance,
    }
    lines += [
        f"{name}: {', '.join(map(number, own))}" for name, own in by_class.items() if own.any()
    ]
    for stage in problem.stages:
        budget = "" if stage.budget is None else f", with a budget of {number(stage.budget, 10)}"
        lines.append(f"Stage: {stage.year}{budget}{', carried over' * problem.carry_over}")
    if problem.rules:
        lines += [f"Rule: {c.text}" for c in problem.rulebook.clauses if c.kind != BUDGET]
    if problem.uncertainty:
        keys = (f"{key} {value:g}" for key, value in problem.uncertainty.keys.items())
        lines.append(f"Uncertainty: {', '.join(keys)}")
    if problem.is_cautious:
        lines.append(f"Z counts {worst_scenarios(problem)}")
    problem = without_draws(problem)
    for demand, weight in zip(problem.scenarios, problem.scenario_weights, strict=True):
        year = "" if demand.year is None else f"year {demand.year}, "
        label = f" {demand.name} ({year}weight {weight:g})" if len(problem.scenarios) > 1 else ""
        pairs = counted(demand.pair_count, "pair")
        changed = demand.link_changes.link if demand.link_changes else ()
        links = {"changed": len(changed), "closed": len(demand.closed)}
        pairs += "".join(f", {counted(n, 'link')} {how}" for how, n in links.items() if n)
        lines.append(f"Demand{label}: {number(demand.volume.sum(), 7)} trips, {pairs}")
    if not len(upper):
        return [*lines, "Candidates: none, so this can be assigned but not solved"]
    projects, worth = problem.projects, problem.appraisal.worth
    tolls = f", {counted(int(problem.candidates.is_toll.sum()), 'toll')}" * problem.has_tolls
    budget = "no budget" if problem.budget is None else f"budget {number(problem.budget, 7)}"
    return [
        *lines,
        f"Candidates: {len(upper):,} ({(upper == 0).sum()} fixed{tolls}), {budget}",
        f"Projects: {len(projects.names):,} ({(projects.step > 0).sum()} in steps, "
        f"{(projects.fixed_cost > 0).sum()} with a fixed cost, "
        f"{projects.is_new.sum()} with new links)",
        *(
            [f"Appraisal: a unit of travel time a period is worth {Units.of(problem).sum(worth)}"]
            if worth
            else []
        ),
        f"Investment: {problem.cost_weight:g} x the sum of cost x y^{problem.cost_exponent:g}",
    ]
