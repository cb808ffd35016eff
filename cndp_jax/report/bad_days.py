"""What is said of the scenarios: their costs, the cost of caution, and fresh draws."""

import numpy as np

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.problem import Problem
from cndp_jax.report.link_tables import LinkTable
from cndp_jax.report.units import Units, heading, objective_unit, with_unit
from cndp_jax.report.wording import gap, known, margin, number, percent, ratio, total
from cndp_jax.results.solution import Solution


def worst_scenarios(problem: Problem) -> str:
    return f"the costliest {100 * problem.worst_share:g}% of the scenarios"


def cost_name(solution: Solution) -> str:
    """Of what a scenario adds to Z."""
    if solution.equilibrium.scenario_measure is not None:
        return "Your own objective"
    return "User cost" if solution.problem.has_other_costs else "Travel time"


def fresh_draws(solution: Solution) -> str:
    """The headline, where there are draws; else empty."""
    if not (own := solution.fresh_draws):
        return ""
    problem, units, spread = (
        solution.problem,
        Units.of(solution.problem),
        own["gain_sampling_error"],
    )
    text = (
        f"On {counted(len(problem.scenarios), 'fresh draw')} that the search never saw, "
        f"Z is {total(own['objective'], own['objective_error'])}"
    )
    if solution.design.any():
        error = own["objective_error"] + own["objective_before_error"]
        text += (
            f", which is {known(abs(own['gain']), error)} ({percent(abs(own['saving']))}) "
            f"{'below' if own['gain'] >= 0 else 'above'} doing nothing"
        )
        text += "" if spread is None else f", with a standard error of {margin(spread)}"
    text += f" (relative gap {gap(own['relative_gap'])})."
    if own["benefit"] is not None and solution.present_cost:
        error = (problem.appraisal.worth or 0) * own["time_saved_error"]
        text += (
            f" There the net present value is {units.sum(own['net_present_value'], error)}, and "
            "the benefit-cost ratio "
            f"{ratio(own['benefit_cost_ratio'], error, solution.present_cost)}."
        )
    return (
        f"{text} The other figures are for the search's own draws, which tend to flatter a design."
    )


def caution(solution: Solution) -> str:
    """Empty unless Z counts only the worst scenarios."""
    problem, fresh = solution.problem, (solution.fresh_draws or {}).get("caution")
    if not problem.is_cautious:
        return ""
    text = f"Z counts {worst_scenarios(problem)}."
    if not (own := fresh or solution.caution):
        return text
    assert solution.best_on_average
    if (solution.best_on_average.design == solution.design).all():
        return f"{text} This design is also the best on average, so the caution costs nothing."
    cost, gain, rival = own["cost_on_average"], own["gain_in_the_worst"], own["best_on_average"]
    if abs(cost) <= own["error"]:
        return f"{text} On average, this caution costs no more than {margin(2 * own['error'])}."
    amount = with_unit(known(abs(cost), own["error"]), objective_unit(solution))
    share = percent(abs(cost / (rival["mean_objective"] or np.inf)))
    return (
        f"{text} {'On the fresh draws, this' if fresh else 'This'} caution "
        f"{'costs' if cost >= 0 else 'saves'} {amount} ({share}) on average, against the design "
        f"that is best on average. In the costliest scenarios it "
        f"{'gains' if gain >= 0 else 'loses'} {known(abs(gain), own['error'])}."
    )


def scenario_table(solution: Solution, limit: int) -> LinkTable | None:
    """Of more than `limit`, those that cost most with the design."""
    problem, columns = solution.problem, solution.scenario_table()
    if len(problem.scenarios) < 2:
        return None
    order = np.argsort(-columns["cost_after"], kind="stable")
    shown = order[:limit] if len(order) > limit else np.sort(order)
    ends = {"before": solution.baseline, "after": solution.equilibrium}

    def row(at: int) -> list[str]:
        each, weight = problem.scenarios[at], columns["weight"][at]
        is_dated = each.year is not None and each.name != str(each.year)
        cells = [
            each.name + f" ({each.year})" * is_dated,
            number(weight),
            number(each.volume.sum()),
        ]
        for when, end in ends.items():
            error = end.travel_time_error if end.scenario_measure is None else end.measure_error
            cells.append(total(columns[f"cost_{when}"][at], (error or 0) / (weight or 1)))
        return cells + ([number(columns["weight_in_z_after"][at])] if problem.is_cautious else [])

    unit = Units.of(problem).travel_time if solution.equilibrium.scenario_measure is None else ""
    costs = [heading(f"{cost_name(solution)} {when}", unit) for when in ends]
    headings = ["Scenario", "Weight", "Trips", *costs, *["Weight in Z"] * problem.is_cautious]
    return LinkTable(headings, 1, list(map(row, shown)), len(order) - len(shown))
