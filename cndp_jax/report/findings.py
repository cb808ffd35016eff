"""The sentences that the terminal and the HTML report both say about a result."""

import numpy as np

from cndp_jax.formats.results.link_measures import widened_links
from cndp_jax.formats.tables.wording import counted
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import UNFINISHED, Assignment, Evaluation, Solution
from cndp_jax.report.wording import gap, number, percent, percent_at_most, total

HARMFUL_LINKS_SHOWN = 10


def decision(solution: Solution) -> str:
    widened, candidates = len(widened_links(solution)), len(solution.design)
    if not widened:
        return "Widen nothing: the search found no expansion that pays."
    budget = solution.problem.budget
    of_budget = "" if budget is None else f" out of a budget of {number(budget)}"
    return (
        f"Widen {widened:,} of {counted(candidates, 'candidate link')}, "
        f"at a cost of {number(solution.spending)}{of_budget}."
    )


def benefit(solution: Solution) -> str:
    if not len(widened_links(solution)):
        return "Travel time stays as it is."
    before = solution.baseline.travel_time
    change = solution.travel_time - before
    share = f" ({percent(abs(change) / before)})" if before else ""
    sentence = f"Travel time {'rises' if change > 0 else 'falls'} by {number(abs(change))}{share}."
    if solution.problem.cost_weight == 0:
        return sentence
    side = "below" if solution.saving >= 0 else "above"
    return (
        f"{sentence} Travel time plus investment (Z) "
        f"is {percent(abs(solution.saving))} {side} doing nothing."
    )


def optimality(solution: Solution) -> str:
    room = solution.room_for_improvement
    if solution.lower_bound is None or room is None:
        return f"There is no lower bound on Z: {solution.lower_bound_note.rstrip('.')}."
    return (
        f"No design can be more than {percent_at_most(room)} better "
        f"(the lower bound on Z is {total(solution.lower_bound)})."
    )


def alerts(solution: Solution) -> list[str]:
    """Reasons not to act on this result as it stands."""
    found = []
    if not solution.gap_reached:
        gaps = [solution.baseline.relative_gap, *(run.relative_gap for run in solution.runs)]
        found.append(gap_alert(float(np.max(gaps)), solution.settings["gap"]))
    if any(run.stop_reason == "interrupted" for run in solution.runs):
        found.append("The search was interrupted, so a better design may well exist.")
    if solution.saving < 0 and len(widened_links(solution)):
        found.append("This design is worse than doing nothing.")
    return [*found, *solution.doubts, *omissions(solution)]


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


def omissions(*results: Assignment | Evaluation | Solution) -> list[str]:
    """The work that was cut short, and the trips that were left out."""
    found = []
    if parts := dict.fromkeys(UNFINISHED[part] for each in results for part in each.unfinished):
        found.append(f"Not finished: {'; '.join(parts)}.")
    if trips := results[0].unreachable_trips:
        found.append(f"{number(trips, 6)} trips have no route, and are left out of every figure.")
    return found


def gap_alert(worst: float, wanted: float | None = None) -> str:
    asked = "asked for" if wanted is None else f"of {gap(wanted)}"
    shown = f" (the worst is {gap(worst)})" if np.isfinite(worst) else ""
    return f"The relative gap {asked} was not reached{shown}, so flows and totals are approximate."


def objective_rows(solution: Solution) -> list[tuple[str, str, str]]:
    """Z and its parts: a label, doing nothing, and this design."""
    weight, before = solution.problem.cost_weight, solution.baseline
    rows = [("Travel time", total(before.travel_time), total(solution.travel_time))]
    if weight != 1:
        label = "Cost of the works" if weight else "Cost of the works (not part of Z)"
        rows.append((label, "0", total(solution.spending)))
    if weight != 0:
        label = "Investment" if weight == 1 else f"Investment ({number(weight)} x cost)"
        rows.append((label, "0", total(solution.investment)))
    return [
        *rows,
        ("Objective Z", total(before.travel_time), total(solution.objective)),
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
    return (
        f"Over {len(objective):,} runs, Z is {total(objective.min())} at best, "
        f"{total(np.median(objective))} at the median and {total(objective.max())} at worst "
        f"(relative gap at most {gap(max(run.relative_gap for run in solution.runs))}). "
        f"{(objective <= 1.001 * objective.min()).sum():,} ended within 0.1% of the best; "
        f"the median run took {number(assignments)} assignments."
    )


def harmful_links(problem: Problem, assignment: Assignment) -> str:
    """The links of Braess's paradox, the worst first; empty if there are none."""
    links = assignment.harmful_links
    if not len(links):
        return ""
    worst = links[np.argsort(assignment.marginal_value[links], kind="stable")]
    listed = ", ".join(problem.network.link_ids[link] for link in worst[:HARMFUL_LINKS_SHOWN])
    if len(links) > HARMFUL_LINKS_SHOWN:
        listed += f" and {len(links) - HARMFUL_LINKS_SHOWN:,} more"
    return (
        f"More capacity would raise total travel time on {counted(len(links), 'link')}: {listed}."
    )
