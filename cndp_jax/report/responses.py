"""What is said of the trips that a design draws, and of who gains and pays under its tolls."""

from typing import Any

import numpy as np

from cndp_jax.model.problem import Problem
from cndp_jax.report.link_tables import LinkTable
from cndp_jax.report.units import Units, heading, with_unit
from cndp_jax.report.wording import known, percent
from cndp_jax.results.link_measures import chosen_rows, tolled_links
from cndp_jax.results.solution import Solution

FIXED_DEMAND = "Demand is fixed: traffic that new capacity would draw is not counted."
STAND_IN = (
    "An elasticity stands in for a full demand model: it does not say whether trips change their "
    "mode, hour or destination."
)
PAIRS_SHOWN = 5  # that gain most, and that lose most
UNCHANGED = 1e-4  # of a trip's cost


def demand_note(problem: Problem) -> str:
    return STAND_IN if problem.is_elastic else FIXED_DEMAND


def induced_demand(solution: Solution) -> str:
    problem, share, test = (
        solution.problem,
        solution.share_of_fixed_demand_benefit,
        solution.elasticity_test,
    )
    if not (problem.is_elastic and chosen_rows(solution).any()):
        if share is None or test is None:
            return demand_note(problem)
        return (
            f"{FIXED_DEMAND} At an elasticity of {test.elasticity:g}, "
            f"the benefit would be {share:.0%} of this."
        )
    drawn, error = solution.trips - solution.trips_before, solution.time_saved_error
    amount = known(abs(drawn), 2 * solution.demand_gap * solution.trips)
    part = percent(abs(drawn) / solution.trips_before)
    text = f"It {'deters' if drawn < 0 else 'draws'} {amount} trips ({part})."
    if gains := solution.gains:
        existing = with_unit(
            known(abs(gains["existing_trips"]), error), Units.of(problem).travel_time
        )
        text += (
            f" Existing trips {'lose' if gains['existing_trips'] < 0 else 'gain'} {existing}, and "
            f"those that are drawn or deterred gain {known(gains['new_trips'], error)}."
        )
    if share is not None:
        text += f" The benefit is {share:.0%} of what fixed demand would claim for this design."
    return f"{text} {STAND_IN}"


def tolls(solution: Solution) -> str:
    """Empty if the design has none."""
    if not len(tolled_links(solution)) or not (gains := solution.gains):
        return ""
    drivers, units = gains["existing_trips"] + gains["new_trips"], Units.of(solution.problem)
    amount = with_unit(known(abs(drivers), solution.time_saved_error), units.travel_time)
    return (
        f"The tolls take {known(solution.revenue)} a period. That is a transfer, so it is not in "
        f"Z. Once they have paid, drivers are {'worse' if drivers < 0 else 'better'} off "
        f"by {amount}."
    )


def who_pays(solution: Solution) -> tuple[str, LinkTable] | None:
    """A summary, and the pairs that gain and lose most; None if the design has no tolls."""
    problem, before, after = (
        solution.problem,
        solution.baseline.entry_cost,
        solution.equilibrium.entry_cost,
    )
    if not len(tolled_links(solution)) or before is None or after is None:
        return None
    scenario, vehicle, origin, destination, trips = _entries(problem)
    weighted, gain = trips * problem.scenario_weights[scenario], before - after
    change = np.sign(gain) * (abs(gain) > UNCHANGED * before)
    better, worse = (percent(weighted[change == side].sum() / weighted.sum()) for side in (1, -1))
    order = np.argsort(-weighted * gain, kind="stable")
    shown = [*order[change[order] > 0][:PAIRS_SHOWN], *order[change[order] < 0][-PAIRS_SHOWN:]]
    owners: Any = ("Scenario", problem.scenarios, scenario), ("Class", problem.classes, vehicle)
    labels = {
        name: [listed[at].name for at in own[shown]]
        for name, listed, own in owners
        if len(listed) > 1
    }
    for name, nodes in ("Origin", origin), ("Destination", destination):
        labels[name] = [problem.network.node_ids[at] for at in nodes[shown]]
    figures: dict[str, Any] = {
        "Trips": trips,
        "Toll paid": solution.equilibrium.toll_paid,
        heading("Cost before", unit := Units.of(problem).time): before,
        heading("Cost after", unit): after,
        "Gain a trip": gain,
    }
    columns = labels | {
        name: [known(x, digits=3) for x in own[shown]] for name, own in figures.items()
    }
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return (
        f"Of today's trips, {better} are better off and {worse} worse off.",
        LinkTable(list(columns), len(labels), rows, len(trips) - len(rows)),
    )


def _entries(problem: Problem) -> list[Any]:
    """The scenario, class, origin, destination and trips of each entry that has trips."""
    parts = (
        [
            x[s.volume > 0]
            for x in np.broadcast_arrays(at, s.vehicle, s.origin, s.destination, s.volume)
        ]
        for at, s in enumerate(problem.scenarios)
    )
    return [np.concatenate(column) for column in zip(*parts, strict=True)]
