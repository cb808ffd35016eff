"""What is said of the trips that a design draws, and of who gains and pays under its tolls."""

from cndp_jax.model.problem import Problem
from cndp_jax.report.units import Units, with_unit
from cndp_jax.report.wording import known, percent
from cndp_jax.results.link_measures import chosen_rows, tolled_links
from cndp_jax.results.solution import Solution

FIXED_DEMAND = "Demand is fixed: traffic that new capacity would draw is not counted."
STAND_IN = (
    "An elasticity stands in for a full demand model: it does not say whether trips change their "
    "mode, hour or destination."
)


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
    text, error = trips_drawn(solution), solution.time_saved_error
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


def trips_drawn(solution: Solution) -> str:
    drawn = solution.trips - solution.trips_before
    amount = known(abs(drawn), 2 * solution.demand_gap * solution.trips)
    part = percent(abs(drawn) / solution.trips_before)
    return f"It {'deters' if drawn < 0 else 'draws'} {amount} trips ({part})."


def tolls(solution: Solution) -> str:
    """Empty if the design has none."""
    if not len(tolled_links(solution)) or not (gains := solution.gains):
        return ""
    drivers, units = gains["existing_trips"] + gains["new_trips"], Units.of(solution.problem)
    amount = with_unit(known(abs(drivers), solution.time_saved_error), units.travel_time)
    return (
        f"The tolls take {with_unit(known(solution.revenue), units.toll)} a period. That is a "
        "transfer, so it is not in Z. Once they have paid, drivers are "
        f"{'worse' if drivers < 0 else 'better'} off by {amount}."
    )
