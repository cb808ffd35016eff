"""The top of the report, in a councillor's words. `findings` has the same in a modeller's."""

from cndp_jax.formats.tables.wording import counted
from cndp_jax.report import findings, responses, tolls
from cndp_jax.report.units import Units, with_unit
from cndp_jax.report.wording import known, margin, number, percent, price, ratio, shows
from cndp_jax.results.link_measures import chosen_rows, tolled_links, widened_links
from cndp_jax.results.solution import Solution

# Warnings whose own sentences need the technical words, by their labels. A click shows those.
PLAIN_WARNINGS = {
    "gap not reached": "The traffic was not worked out as closely as was asked, so the figures "
    "are approximate.",
    "work cut short": "Some of the work was cut short, so figures may be rough or missing.",
    "travel time not unique": "Drivers could share some routes in more than one way, which leaves "
    "the totals partly open.",
    "Z still falls": "A slightly different choice does better, so the search should run longer.",
    "bound withdrawn": "A check on how good the best choice can be has failed, so nothing is said "
    "of that. The choice and its figures still hold.",
    "optimality gap not reached": "The choice was not shown to be as near the best as was asked.",
    "benefit uncertain": "The saving is not known closely enough to rely on.",
    "projects uncertain": "The benefit of some projects is not known closely enough to rely on.",
    "poor fit to counts": "The model's traffic today is far from what was counted, so its "
    "advice may be wrong too.",
    "too close to call": "The choices for some budgets are too close to call.",
}


def decision(solution: Solution) -> str:
    text = findings.decision(solution, in_words=True)
    if not len(tolled_links(solution)):
        return text
    _, at, cost = text.partition(", at a cost of ")
    if len(widened_links(solution)) or solution.problem.stage_count > 1:
        return f"{text} That includes {tolls.charge(solution)}."
    return f"Charge {tolls.charge(solution)}{at}{cost or '.'}"


def paragraphs(solution: Solution, payers: tolls.Payers | None) -> list[str]:
    groups = (
        (_payments(solution, payers),),
        (_time(solution, payers), _worth(solution), _rivals(solution)),
    )
    return [text for group in groups if (text := " ".join(filter(None, group)))]


def figures(solution: Solution, payers: tolls.Payers | None) -> dict[str, str]:
    """The few that stand out, by their labels."""
    problem, fresh, found = solution.problem, solution.fresh_draws, {}
    units, is_changed = Units.of(problem), chosen_rows(solution).any()
    if len(tolled_links(solution)):
        amount, when = tolls.revenue(solution)
        found = {"Toll": tolls.prices(solution), f"Toll revenue {when}": amount}
    found["Cost of the works"] = units.sum(solution.spending)
    if fresh:
        found["Saving on fresh draws"] = percent(fresh["saving"])
    if fresh and fresh["benefit"] is not None:
        error = (problem.appraisal.worth or 0) * fresh["time_saved_error"]
        found |= _value(solution, fresh["benefit"], error, " on fresh draws")
    elif solution.benefit is not None:
        found |= _value(solution, solution.benefit, solution.benefit_error)
    elif not problem.candidates.is_toll.all():
        found["Links to widen"] = number(len(widened_links(solution)))
    if (minutes := _minutes(solution, payers)) is not None:
        verb = "lost" if minutes.startswith("-") and is_changed else "saved"
        label = f"Minutes {verb} a trip"
        found[label] = minutes.lstrip("-") if is_changed else "0"
    elif is_changed:
        found[f"Travel time {'added' if solution.time_saved < 0 else 'saved'}"] = _share(solution)
    return found


def _value(
    solution: Solution, benefit: float, error: float | None, where: str = ""
) -> dict[str, str]:
    cost = solution.present_cost or 0
    net = {
        f"Net present value{where} (benefit less cost)": Units.of(solution.problem).sum(
            benefit - cost, error
        )
    }
    value = solution.value_of(benefit / (solution.problem.appraisal.worth or 1)).benefit_cost_ratio
    return net | ({f"Benefit-cost ratio{where}": ratio(value, error, cost)} if cost else {})


def _minutes(solution: Solution, payers: tolls.Payers | None) -> str | None:
    """Of time alone. Where trips respond, the result's own figure has the tolls taken off."""
    if solution.minutes_saved_per_trip is None:
        return None
    if payers and payers.minutes_saved is not None and solution.problem.is_elastic:
        return known(payers.minutes_saved, digits=2)
    return findings.minutes(solution)


def _share(solution: Solution) -> str:
    before, error = solution.baseline.travel_time or 1, solution.time_saved_error
    return percent(abs(solution.time_saved) / before, error and error / before)


def _payments(solution: Solution, payers: tolls.Payers | None) -> str:
    if not payers:
        return ""
    paid = with_unit(price(payers.paid), Units.of(solution.problem).toll)
    return (
        f"Drivers pay {' '.join(tolls.revenue(solution))}, or {paid} on the average trip. That "
        f"money only changes hands, so it counts as neither a benefit nor a cost. {payers.summary}"
    )


def _time(solution: Solution, payers: tolls.Payers | None) -> str:
    if not chosen_rows(solution).any():
        return "Travel time stays as it is."
    verb = "rises" if solution.time_saved < 0 else "falls"
    text = f"Travel time {verb} by {_share(solution)} in all."
    if (minutes := _minutes(solution, payers)) is None:
        return text
    verb, amount = "loses" if minutes.startswith("-") else "saves", minutes.lstrip("-")
    return f"{text} The average trip {verb} {amount} minute{'s' * (amount != '1')}."


def _worth(solution: Solution) -> str:
    problem, units = solution.problem, Units.of(solution.problem)
    if not chosen_rows(solution).any():
        return ""
    is_better = solution.saving >= 0
    change = f"{percent(abs(solution.saving))} {'better' if is_better else 'worse'}"
    own = f"By the measure that was chosen for this study, that is {change} than doing nothing."
    own *= solution.measure is not None
    if solution.benefit is not None:
        error, years = solution.benefit_error, counted(int(problem.appraisal.years or 0), "year")
        within = f", give or take {with_unit(margin(error), units.money)}"
        return (
            f"{own} Over {years} the benefit is worth {units.sum(solution.benefit, error)} today"
            f"{within * shows(error, solution.benefit)}.{findings.whole_life(solution)}"
        ).lstrip()
    counted_too = {
        "the cost of the works": bool(solution.investment),
        "the cost of driving": bool(problem.distance_costs.any()),
        "the trips that are gained or lost": problem.is_elastic,
    }
    if own or not (parts := [part for part, applies in counted_too.items() if applies]):
        return own
    which = "the worst cases are" if problem.is_cautious else "that is"
    return f"Counting {' and '.join(parts)}, {which} {change} than doing nothing."


def _rivals(solution: Solution) -> str:
    if solution.proven_optimal:
        return "No other choice among these options does better."
    if solution.lower_bound is None:
        return "It is not known whether another choice would do better."
    if solution.saving <= 0:
        return ""
    return f"It gets at least {findings.share_at_least(solution)} of the best possible saving."


def fresh_draws(solution: Solution) -> str:
    """Empty where there are none."""
    if not (own := solution.fresh_draws) or not solution.design.any():
        return ""
    return (
        f"On {counted(len(solution.problem.scenarios), 'fresh draw')}, which are possible days "
        f"that played no part in the choice, it does {percent(abs(own['saving']))} "
        f"{'better' if own['gain'] >= 0 else 'worse'} than doing nothing. The other figures are "
        "for the days on which it was chosen, which tend to flatter it."
    )


def limits(solution: Solution) -> str:
    """How the recommendation holds up, and what it leaves out."""
    problem, share = solution.problem, solution.share_of_fixed_demand_benefit
    found = [findings.with_other_demand(solution)]
    if not problem.is_elastic:
        found.append("New traffic that better roads would draw is not counted.")
        if share is not None:
            found.append(f"A test that allows for it leaves {share:.0%} of the benefit.")
    elif chosen_rows(solution).any():
        found.append(responses.trips_drawn(solution))
    if problem.is_cautious:
        found.append(f"It was chosen for the worst {100 * problem.worst_share:g}% of the cases.")
    return " ".join(filter(None, found))


def period(solution: Solution) -> str:
    periods = solution.problem.appraisal.periods_per_year
    year = f" A year counts as {number(periods)} of them." if periods else ""
    return (
        "A link is one direction of a road. Trips and flows are for one period: the time that the "
        f"traffic data cover, such as a peak hour.{year}"
    )
