"""Results in the terminal."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from rich.console import Console

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.report import bad_days, findings, programme, responses
from cndp_jax.report.appraisal import project_table
from cndp_jax.report.console import print_alerts, print_rows, print_sentences, print_table
from cndp_jax.report.counts import fit_to_counts
from cndp_jax.report.link_tables import TOLLS, WORKS, LinkTable, by_congestion, link_table
from cndp_jax.report.units import Units, heading, with_unit
from cndp_jax.report.wording import gap, known, margin, number, ratio, total
from cndp_jax.results.assignment import Assignment, assignment_doubts, link_labels
from cndp_jax.results.doubts import solution_doubts
from cndp_jax.results.evaluation import Evaluation, design_name, evaluation_doubts
from cndp_jax.results.link_measures import congestion, link_columns, tolled_links, widened_links
from cndp_jax.results.solution import Solution

ROWS_SHOWN, SCENARIOS_SHOWN = 20, 10


def print_solution(console: Console, solution: Solution) -> None:
    print_heading(console, solution.problem)
    print_alerts(console, *solution_doubts(solution).values())
    print_sentences(
        console, findings.decision(solution), bad_days.fresh_draws(solution), style="bold"
    )
    if stages := programme.timeline(solution):
        print_rows(console, stages)
    if projects := project_table(solution, ROWS_SHOWN):
        print_rows(console, projects)
    units = Units.of(solution.problem)
    for links, figures in (widened_links(solution), WORKS), (tolled_links(solution), TOLLS):
        if len(links) and not projects:
            print_rows(
                console, link_table(link_columns(solution), links, figures, ROWS_SHOWN, units)
            )
    if reasons := programme.reasons(solution, ROWS_SHOWN, in_words=False):
        print_rows(console, reasons)
        print_sentences(
            console, programme.reasons_note(solution), *programme.held_back(solution, ROWS_SHOWN)
        )
        console.print()
    if others := programme.alternatives(solution):
        print_rows(console, others)
    if scenarios := bad_days.scenario_table(solution, SCENARIOS_SHOWN):
        print_rows(console, scenarios)
    print_table(console, ["", "Doing nothing", "This design"], findings.objective_rows(solution))
    print_sentences(
        console,
        findings.benefit(solution),
        findings.optimality(solution),
        programme.cost_of_forcing(solution),
        programme.few_alternatives(solution),
        bad_days.caution(solution),
        responses.tolls(solution),
        findings.demand(solution),
        findings.harmful_links(solution.problem, solution.equilibrium, solution.expansion),
        findings.search(solution),
        findings.runs(solution),
    )


def print_assignment(
    console: Console, problem: Problem, assignment: Assignment, expansion: Floats | float = 0.0
) -> None:
    """`expansion`, by link, is the design that was assigned; v/c needs it."""
    network = problem.network
    figures = {
        "flow": assignment.flow,
        "time": assignment.time,
        "congestion": congestion(problem, assignment, expansion),
        "marginal_value": assignment.marginal_value,
    }
    links = by_congestion(problem, assignment, expansion)
    print_heading(console, problem)
    state = "the system optimum" if assignment.anarchy else "equilibrium"
    print_sentences(console, f"Links at {state}, the most congested first", style="bold")
    columns = link_labels(network) | figures
    print_rows(console, link_table(columns, links, tuple(figures), ROWS_SHOWN, Units.of(problem)))
    time, error = assignment.travel_time, assignment.travel_time_error
    within = "" if error is None else f" (give or take {margin(error)})"
    excess = assignment.relative_gap * max(time, assignment.beckmann)  # about its own error at most
    print_sentences(
        console,
        f"Travel time {with_unit(total(time, error), Units.of(problem).travel_time)}{within}, "
        f"Beckmann objective {known(assignment.beckmann, excess, 11)}, "
        f"relative gap {gap(assignment.relative_gap)}, {number(assignment.seconds, 2)} s.",
        _anarchy(problem, assignment),
        findings.harmful_links(problem, assignment),
    )
    if fit := fit_to_counts(assignment):
        print_sentences(console, fit[0])
        print_rows(console, fit[1])
    print_alerts(console, *assignment_doubts(assignment).values())


def _anarchy(problem: Problem, optimum: Assignment) -> str:
    if (selfish := optimum.anarchy) is None:
        return ""
    name = "user cost" if problem.has_other_costs else "travel time"
    least, error = optimum.user_cost, optimum.travel_time_error or 0
    text = (
        f"When drivers choose for themselves, the {name} is "
        f"{total(selfish.user_cost, selfish.error)} (relative gap {gap(selfish.relative_gap)}), "
        f"against {total(least, error)} here."
    )
    if (price := optimum.price_of_anarchy) is None:
        return f"{text} There is no price of anarchy, since that ratio needs a cost above 0."
    shown = known(price, (selfish.error + price * error) / least, 6)
    return f"{text} The price of anarchy is {'at least ' * (not selfish.is_exact)}{shown}."


def print_selections(console: Console, selections: Mapping[str, Mapping[str, Any]]) -> None:
    from cndp_jax.report.users import chief_ends, in_vehicles, pair_table

    for link, own in selections.items():
        trips = in_vehicles(own["pairs"])
        print_sentences(console, f"{known(trips.sum())} trips use link {link}.", style="bold")
        if len(trips):
            print_sentences(console, chief_ends(own["pairs"]))
            print_rows(console, pair_table(own["pairs"]))


def print_evaluation(console: Console, problem: Problem, evaluation: Evaluation) -> None:
    """The best first."""
    columns, order = evaluation.design_table(), np.argsort(evaluation.rank)
    is_over, units = columns.get("over_budget", np.zeros(len(order), bool)), Units.of(problem)
    is_close = columns.get("too_close_to_call", np.zeros(len(order), bool))
    is_allowed = evaluation.is_allowed
    shown = {"objective": "Objective Z"} | {
        key: "Error" for key in ["objective_error"] if key in columns
    }
    if evaluation.benefit is None:
        shown |= {"travel_time": heading("Travel time", units.travel_time)}
        shown |= {"investment": "Investment"}
    else:
        shown |= {"spending": heading("Cost", units.money)}
        shown |= {"net_present_value": heading("NPV", units.money), "benefit_cost_ratio": "BCR"}
    shown |= {key: key.capitalize() for key in ("trips", "revenue") if key in columns}
    rows = [
        [
            f"{columns['rank'][at]}{'?' * int(is_close[at])}"
            if is_allowed[at]
            else "over budget"
            if is_over[at]
            else "breaks a rule",
            evaluation.names[at] if evaluation.names else str(at + 1),
            *(_figure(columns, key, at) for key in shown),
            gap(evaluation.relative_gap[at]),
        ]
        for at in order[:ROWS_SHOWN]
    ]
    headings = ["Rank", "Design", *shown.values(), "Relative gap"]
    print_rows(console, LinkTable(headings, 2, rows, len(order) - len(rows)))
    best = order[0]
    if len(order) > 1 and is_allowed[best] and np.isfinite(evaluation.objective[best]):
        print_sentences(
            console,
            f"The best of {counted(len(order), 'design')} is {design_name(evaluation, best)}: "
            f"Z = {_figure(columns, 'objective', best)} "
            f"at relative gap {gap(evaluation.relative_gap[best])}.",
        )
    if evaluation.baseline_gap is not None:
        print_sentences(
            console,
            findings.ratio_convention(problem),
            "A design with a net present value (NPV) below 0 is worse than doing nothing, which "
            f"has relative gap {gap(evaluation.baseline_gap)}. {responses.demand_note(problem)}",
        )
    print_alerts(console, *evaluation_doubts(evaluation).values())


def _figure(columns: dict[str, Any], key: str, at: int) -> str:
    """Of a design, with no more digits than are known."""
    value = columns[key][at]
    error, money_error = (
        columns[k][at] if k in columns else None for k in ("objective_error", "benefit_error")
    )
    if key == "benefit_cost_ratio":
        return ratio(
            value,
            money_error,
            columns.get("present_cost", columns["spending"])[at],
        )
    if key in ("spending", "net_present_value", "trips", "revenue"):
        return known(value, money_error if key == "net_present_value" else None)
    return (
        margin(value)
        if key == "objective_error"
        else total(value, None if key == "investment" else error)
    )


def print_heading(console: Console, problem: Problem) -> None:
    print_sentences(console, problem.name, style="bold")
    print_sentences(console, problem.description, findings.traffic(problem))
    if len(problem.scenarios) > 1:
        print_sentences(
            console,
            f"Over {len(problem.scenarios)} scenarios, travel time is a weighted sum, "
            "and link figures are weighted means.",
        )
    console.print()
