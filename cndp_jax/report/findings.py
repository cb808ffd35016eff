"""Sentences about a result, for the terminal and for the report's technical figures."""

import math

import numpy as np

from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.report.responses import induced_demand
from cndp_jax.report.units import Units, heading, with_unit
from cndp_jax.report.wording import gap, known, margin, number, percent, ratio, shows, total
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import BY_THE_CLOCK
from cndp_jax.results.link_measures import chosen_rows, tolled_links, widened_links
from cndp_jax.results.project_tables import demand_rows, project_rows
from cndp_jax.results.ranking import success_limit
from cndp_jax.results.solution import Solution
from cndp_jax.results.years import payback_year

HARMFUL_LINKS_SHOWN = 10
SWEEP_NOTE = (
    "A sweep seeks the least travel time for each budget, whether or not the last works pay for "
    'themselves. "Of the best" is the part of the best possible saving that it gets at least.'
)


def decision(solution: Solution, in_words: bool = False) -> str:
    """`in_words`, it names neither Z nor a key of the problem file."""
    problem, units = solution.problem, Units.of(solution.problem)
    is_toll, widened = problem.candidates.is_toll, widened_links(solution)
    if not chosen_rows(solution).any():
        verb = "Change" if problem.has_tolls else "Widen"
        return f"{verb} nothing: {_why_nothing(solution, in_words)}"
    of_budget = "" if problem.budget is None else f" out of a budget of {units.sum(problem.budget)}"
    choices = ("widen", widened, ~is_toll), ("toll", tolled_links(solution), is_toll)
    what = " and ".join(
        f"{verb} {len(links):,} of {counted(int(offered.sum()), 'candidate link')}"
        for verb, links, offered in choices
        if len(links)
    ).capitalize()
    if problem.candidates.project or problem.network.planned[widened].any() or problem.has_rules:
        offered = counted(len(problem.projects.names), "project")
        verb = "Carry out" if problem.has_tolls else "Build"
        what = f"{verb} {len(project_rows(solution)):,} of {offered}"
    what += f" in {problem.stage_count} stages" * (problem.stage_count > 1)
    if problem.has_tolls and not (solution.spending or of_budget):
        return f"{what}."
    return f"{what}, at a cost of {units.sum(solution.spending)}{of_budget}."


def _why_nothing(solution: Solution, in_words: bool) -> str:
    problem, projects = solution.problem, solution.problem.projects
    if not projects.upper.any():
        return "every candidate's upper bound is 0."
    if not projects.affordable(problem.budget).any():
        return "the budget is too small for any project."
    if solution.stop_reason in BY_THE_CLOCK:
        return "the search was stopped before it found anything that pays."
    if problem.has_rules:
        return "the search found nothing that pays and that the rules and budgets allow."
    if too_dear := ((projects.upper > 0) & (projects.affordable(problem.budget) == 0)).sum():
        verb = "pays" if problem.cost_weight or solution.measure is not None else "saves time"
        return (
            f"the search found nothing within the budget that {verb}. "
            f"The budget is too small for {too_dear:,} of the {len(projects.upper):,} projects."
        )
    if in_words and (solution.measure is not None or problem.has_tolls):
        return "the search found nothing that does better than today."
    if solution.measure is not None:
        return "the search found no expansion that lowers Z."
    if problem.has_tolls:
        return "the search found nothing that lowers Z."
    gains = solution.baseline.marginal_value[problem.candidates.link][problem.candidates.upper > 0]
    if not (problem.cost_weight and ((gains > 0).any() or projects.is_new.any())):
        return "more capacity on the candidates would save no travel time."
    if problem.appraisal.worth is not None:
        within = "" if problem.budget is None else "within the budget, "
        return f"{within}no project's benefit was found to cover its cost."
    unspent = "" if problem.budget is None else ", so the budget is unspent"
    why = f"the search found no expansion that saves more time than it costs{unspent}."
    if problem.cost_weight != 1 or in_words:
        return why
    spend = "" if problem.budget is None else ", or set cost_weight = 0 to spend the budget"
    return (
        f"{why} With cost_weight = 1, a unit of cost counts as a unit of travel time. "
        f"If the costs are money, add an [appraisal] section{spend}."
    )


def benefit(solution: Solution) -> str:
    if not chosen_rows(solution).any():
        return "Travel time stays as it is."
    before, saved, units = (
        solution.baseline.travel_time,
        solution.time_saved,
        Units.of(solution.problem),
    )
    error = solution.time_saved_error
    share = f" ({percent(abs(saved) / before, error and error / before)})" if before else ""
    each = (
        ""
        if solution.minutes_saved_per_trip is None or solution.problem.is_elastic
        else f", or {minutes(solution).lstrip('-')} minutes {a_trip(solution)}"
    )
    amount = with_unit(known(abs(saved), error), units.travel_time)
    sentence = f"Travel time {'rises' if saved < 0 else 'falls'} by {amount}{share}{each}."
    if solution.problem.has_other_costs:
        net = solution.cost_saved
        sentence += (
            f" With {other_costs(solution.problem)}, the user cost "
            f"{'rises' if net < 0 else 'falls'} by {known(abs(net), error)}."
        )
    side = "below" if solution.saving >= 0 else "above"
    fall = percent(
        abs(solution.saving), (solution.gain_error or 0) / (abs(solution.baseline.measured) or 1)
    )
    if solution.measure is not None:
        change = f"{fall} {side} doing nothing"
        sentence = f"Z, with your own objective, is {change}. {sentence}"
    if solution.benefit is not None:
        error = solution.benefit_error
        within = f", give or take {with_unit(margin(error), units.money)}"
        within *= shows(error, solution.benefit)
        bcr = ratio(solution.benefit_cost_ratio, error, solution.present_cost or 0)
        return (
            f"{sentence} Over "
            f"{counted(int(solution.problem.appraisal.years or 0), 'year')} that is worth "
            f"{units.sum(solution.benefit, error)}{within}: a net present value (NPV) of "
            f"{units.sum(solution.net_present_value, error)}"
            + (f", and a benefit-cost ratio (BCR) of {bcr}." if solution.present_cost else ".")
            + whole_life(solution)
        )
    is_free = solution.problem.has_tolls and not solution.spending
    if solution.problem.is_cautious and solution.measure is None:
        return f"{sentence} Z is {fall} {side} doing nothing."
    if solution.problem.cost_weight == 0 or is_free or solution.measure is not None:
        return sentence
    first = "User cost" if solution.problem.has_other_costs else "Travel time"
    return f"{sentence} {first} plus investment (Z) is {fall} {side} doing nothing."


def other_costs(problem: Problem) -> str:
    """What Z counts besides time."""
    parts = {
        "costs by distance": problem.distance_costs.any(),
        "the worth of the new trips": problem.is_elastic,
    }
    return " and ".join(part for part, applies in parts.items() if applies)


def whole_life(solution: Solution) -> str:
    """Sentences to follow others, each after a space."""
    units, text = Units.of(solution.problem), ""
    if not math.isclose(solution.present_cost or 0, solution.spending):
        cost = units.sum(solution.present_cost)
        when = "At present value, with" if solution.problem.stage_count > 1 else "With"
        text = f" {when} maintenance, and less what is left at the end, the works cost {cost}."
        text += f" {ratio_convention(solution.problem)}".rstrip()
    if solution.spending and (year := payback_year(solution)) is not None:
        text += f" The works pay back in {'year ' * (not is_dated(solution.problem))}{year}."
    return text


def ratio_convention(problem: Problem) -> str:
    """Agencies differ over it, and the ratios are not comparable."""
    money = problem.appraisal
    if not (money.maintenance or money.residual_value):
        return ""
    if money.ratio_over == "capital":
        return "The ratio counts upkeep and what is left with the benefit, over the capital cost."
    return "The ratio counts upkeep and what is left in the cost."


def is_dated(problem: Problem) -> bool:
    return bool(problem.forecast_years) or problem.appraisal.opening_year is not None


def minutes(solution: Solution) -> str:
    """Saved a trip."""
    each, saved = (
        solution.minutes_saved_per_trip or 0,
        solution.cost_saved if solution.problem.is_elastic else solution.time_saved,
    )
    return known(each, (solution.time_saved_error or 0) * abs(each / saved) if saved else None, 2)


def a_trip(solution: Solution) -> str:
    is_even = len({each.weight for each in solution.problem.vehicle_classes}) == 1
    return "a trip" if is_even else "a trip, by the classes' weights"


def optimality(solution: Solution) -> str:
    if solution.proven_optimal:
        tolerance = solution.proof_tolerance
        within = "" if tolerance is None else f", to within {margin(tolerance)} in Z"
        return (
            f"It is proven optimal{within}: every other design was solved, or ruled out by a bound."
        )
    if solution.lower_bound is None:
        return f"There is no lower bound on Z: {solution.lower_bound_note.rstrip('.')}."
    below = math.ceil(1e4 * (solution.room_for_improvement or 0)) / 100
    bound = f"(the lower bound on Z is {total(solution.lower_bound)}, within {below:g}% of it)"
    if solution.saving <= 0:
        most = solution.baseline.measured - solution.lower_bound
        unit = Units.of(solution.problem).travel_time
        amount = with_unit(known(most, solution.baseline.travel_time_error), unit)
        return f"No design can save more than {amount} {bound}."
    return f"It gets at least {share_at_least(solution)} of the best possible saving {bound}."


def share_at_least(solution: Solution) -> str:
    """Rounded down, so that it stays true."""
    share = solution.share_of_best_saving
    return "unknown" if share is None else f"{math.floor(100 * share + 1e-9)}%"


def demand(solution: Solution) -> str:
    """How the recommendation holds up."""
    return f"{with_other_demand(solution)} {induced_demand(solution)}".lstrip()


def with_other_demand(solution: Solution) -> str:
    rows = [row for row in demand_rows(solution) if row["demand_scale"] != 1]
    if not rows:
        return ""
    low, high = (f"{100 * (row['demand_scale'] - 1):+.0f}%" for row in (rows[0], rows[-1]))
    failing = [row["demand_scale"] for row in rows if row["objective"] >= row["objective_before"]]
    is_priced = (
        solution.investment or solution.measure is not None or solution.problem.has_other_costs
    )
    verb = "pays" if is_priced else "saves time"
    levels = " or ".join(f"{100 * (scale - 1):+.0f}%" for scale in failing)
    holds = (
        f"no longer {verb} at {levels} demand"
        if failing
        else f"still {verb} with demand from {low} to {high}"
    )
    return f"The design {holds}."


def traffic(problem: Problem) -> str:
    """What flows and travel time stand for, where that is not plain; else empty."""
    names = ", ".join(each.name for each in problem.classes)
    parts = {
        f"Flows are in car units, over the classes {names}; travel time counts their vehicles, "
        "each by its class's weight.": len(problem.classes) > 1
        or any(c.pce != 1 for c in problem.classes),
        "Only v/c and link times include the preload.": problem.network.preload.any(),
        "Travel time includes turn penalties.": problem.network.turns is not None,
    }
    return " ".join(sentence for sentence, applies in parts.items() if applies)


def objective_rows(solution: Solution) -> list[tuple[str, str, str]]:
    """Z and its parts: a label, doing nothing, and this design."""
    weight, before = solution.problem.cost_weight, solution.baseline
    units, errors = Units.of(solution.problem), (before.objective_error, solution.objective_error)
    nothing = total(before.measured, errors[0])
    rows = [
        (
            heading("Travel time", units.travel_time),
            total(before.travel_time, before.travel_time_error),
            total(solution.travel_time, solution.equilibrium.travel_time_error),
        )
    ]
    if solution.problem.has_other_costs:
        label = other_costs(solution.problem).replace(" and the", ", less the")
        label = f"Less {label}" if label.startswith("the") else label.capitalize()
        ends = before, solution.equilibrium
        rows.append((label, *(total(e.other_costs, e.objective_error) for e in ends)))  # type: ignore[arg-type]
    if solution.measure is not None:
        rows.append(("Your own objective", nothing, total(solution.measure, errors[1])))
    elif (worst := solution.equilibrium.worst_cost) is not None:
        label = f"In the costliest {100 * solution.problem.worst_share:g}%"
        rows.append((label, nothing, total(worst, errors[1])))
    if weight != 1:
        label = (
            heading("Cost of the works", units.money)
            if weight
            else "Cost of the works (not part of Z)"
        )
        rows.append((label, "0", known(solution.spending)))
    if weight != 0:
        label = "Investment" if weight == 1 else f"Investment (cost x {number(weight)})"
        label = label if solution.benefit is None else "Investment (the cost as travel time)"
        rows.append((label, "0", total(solution.investment)))
    return [
        *rows,
        ("Objective Z", nothing, total(solution.objective, errors[1])),
        *[("Error in Z", margin(errors[0]), margin(errors[1]))] * (None not in errors),
        ("Relative gap", gap(before.relative_gap), gap(solution.relative_gap)),
    ]


def search(solution: Solution) -> str:
    run = solution.runs[solution.best_run]
    return (
        f"{solution.message} Method {solution.method}, seed {solution.seed}: "
        f"{counted(run.generations, 'generation')}, {counted(run.assignments, 'assignment')}, "
        f"{number(solution.seconds, 2)} s."
    )


def runs(solution: Solution) -> str:
    """How the independent runs differ; empty if there is only one."""
    if len(solution.runs) == 1:
        return ""
    objective = np.array([run.objective for run in solution.runs])
    assignments = np.median([run.assignments for run in solution.runs])
    error = max(run.objective_error or 0 for run in solution.runs)
    best, median, worst = (total(value, error) for value in np.quantile(objective, [0, 0.5, 1]))
    return (
        f"Over {len(objective):,} runs, Z is {best} at best, "
        f"{median} at the median and {worst} at worst "
        f"(relative gap at most {gap(max(run.relative_gap for run in solution.runs))}). "
        f"{(objective <= success_limit(objective.min())).sum():,} ended within 0.1% of the best; "
        f"the median run took {number(assignments)} assignments."
    )


def harmful_links(problem: Problem, assignment: Assignment, expansion: Floats | float = 0) -> str:
    """The links of Braess's paradox, the worst first; empty if there are none."""
    links = assignment.harmful_links
    if not len(links):
        return ""
    worst = links[np.argsort(assignment.marginal_value[links], kind="stable")]
    listed = ", ".join(problem.network.link_ids[link] for link in worst[:HARMFUL_LINKS_SHOWN])
    if len(links) > HARMFUL_LINKS_SHOWN:
        listed += f" and {len(links) - HARMFUL_LINKS_SHOWN:,} more"
    is_widened = np.broadcast_to(expansion, assignment.flow.shape)[links].any()
    more = "More capacity than this design adds" if is_widened else "More capacity"
    return f"{more} would raise total travel time on {counted(len(links), 'link')}: {listed}."
