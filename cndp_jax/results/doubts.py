"""Reasons not to act on a result as it stands, for the terminal, JSON, plots and report alike."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from cndp_jax.model.arrays import Bools, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.model.source import PLACEHOLDER_WARNING
from cndp_jax.results.ranking import too_close

if TYPE_CHECKING:
    from cndp_jax.results.assignment import Assignment
    from cndp_jax.results.evaluation import Evaluation
    from cndp_jax.results.solution import Solution

Doubts = dict[str, str]  # a sentence, by a label that is short enough for a plot

KNOWN_TO = 0.01  # of a benefit: the error that a conclusion may have
FEW_GENERATIONS = 10
SLIGHT_GAIN = 1e-3  # of the saving
RUNS_NAMED = 5
SLIGHT_LEEWAY = 1e-4  # of the travel time
UNFINISHED = {
    "equilibrium": "the equilibrium, which has the gap shown",
    "marginal_values": "the marginal values, which are left out",
    "designs": "some designs, which have a wider gap or no figures",
    "baseline": "the equilibrium of doing nothing, which has the gap shown",
    "bound": "the lower bound, which holds but is looser than it could be",
    "search": "the search",
    "ranking": "solving the design and its near rivals closely enough to compare them",
    "appraisal": "the figures for some projects or levels of demand, which are left out",
}


def input_doubts(problem: Problem) -> Doubts:
    if not any(PLACEHOLDER_WARNING in warning for warning in problem.source.warnings):
        return {}
    return {
        "placeholder costs": "The costs are placeholders, so this recommends nothing yet. "
        "Enter real costs in the table of candidates, and clear its notes."
    }


def work_doubts(*results: "Assignment | Evaluation | Solution") -> Doubts:
    """The work that was cut short, and the trips that were left out."""
    found = {}
    if parts := dict.fromkeys(UNFINISHED[part] for each in results for part in each.unfinished):
        found["work cut short"] = f"Not finished: {'; '.join(parts)}."
    if trips := results[0].unreachable_trips:
        found["trips left out"] = (
            f"{trips:,.6g} trips have no route, and are left out of every figure."
        )
    return found


def split_doubts(*results: "Assignment | Evaluation") -> Doubts:
    part = max(
        (each.leeway / np.nanmin(each.travel_time) for each in results if each.leeway), default=0
    )
    if part <= SLIGHT_LEEWAY:
        return {}
    return {
        "travel time not unique": f"The travel time is open by up to {100 * part:.2g}%, and so is "
        "any comparison of designs. Tolls or distances make routes of unequal time equally dear, "
        "and classes that differ in weight / pce may split among them in any way. "
        "It is unique if every class's weight is its pce."
    }


def assignment_doubts(assignment: "Assignment") -> Doubts:
    return work_doubts(assignment) | split_doubts(assignment)


def count_doubts(today: "Assignment") -> Doubts:
    if (fit := today.validation) is None or not fit.is_poor:
        return {}
    return {
        "poor fit to counts": f"Today's flows are {fit.rmse_percent:.0f}% from the counts (RMSE), "
        "so the model may be misread, and any design with it. Check that the trips, capacities and "
        "counts are of one period, and see how the files were read with `cndp check`."
    }


def gap_doubt(worst: float, wanted: float | None = None) -> str:
    asked = "asked for" if wanted is None else f"of {wanted:.1e}"
    shown = f" (the worst is {worst:.1e})" if np.isfinite(worst) else ""
    return f"The relative gap {asked} was not reached{shown}, so flows and totals are approximate."


def design_name(evaluation: "Evaluation", position: int) -> str:
    return f'"{evaluation.names[position]}"' if evaluation.names else f"number {position + 1}"


def evaluation_doubts(evaluation: "Evaluation") -> Doubts:
    found = {}
    if evaluation.over_budget is not None and evaluation.over_budget.any():
        first, *others = np.flatnonzero(evaluation.over_budget).tolist()
        more = f", and {len(others):,} more" if others else ""
        found["over budget"] = (
            f"These cost more than the budget: {design_name(evaluation, first)}{more}."
        )
    if not evaluation.gap_reached:
        worst = max(evaluation.relative_gap.max(), evaluation.baseline_gap or 0)
        found["gap not reached"] = gap_doubt(worst)
    if (is_close := evaluation.too_close_to_call) is not None and is_close.any():
        found["too close to call"] = (
            f"Ranks {_runs(np.sort(evaluation.rank[is_close]))} are too close to call: their Z "
            "differ by less than their errors. Unless they tie, a tighter --gap will part them."
        )
    if evaluation.benefit is not None and evaluation.benefit_error is not None:
        best = int(evaluation.rank.argmin())
        if evaluation.benefit_error[best] > KNOWN_TO * abs(evaluation.benefit[best]):
            found["benefit uncertain"] = (
                f"The best design's benefit is not known to {KNOWN_TO:.0%}. Give a tighter --gap."
            )
    return found | work_doubts(evaluation) | split_doubts(evaluation)


def _runs(numbers: Ints) -> str:
    """As in "1 to 3, 7 and 8"; only the first few."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    texts = [f"{run[0]} {'and' if len(run) == 2 else 'to'} {run[-1]}" for run in runs[:RUNS_NAMED]]
    more = sum(map(len, runs[RUNS_NAMED:]))
    return ", ".join(texts) + (f", and {more:,} more," if more else "")


def is_uncertain(solution: "Solution") -> bool:
    """Whether the errors leave the saving open by over `KNOWN_TO`, or its sign open."""
    gain = solution.baseline.measured - solution.objective
    is_time_open = (solution.time_saved_error or 0) > KNOWN_TO * abs(solution.cost_saved)
    return (is_time_open and solution.measure is None) or (solution.gain_error or 0) > abs(gain)


def error_doubts(solution: "Solution") -> Doubts:
    found, projects = {}, solution.problem.projects
    advice = "Allow more time" if solution.unfinished else "Try the newton kernel"
    is_limit = not solution.unfinished and solution.settings.get("kernel") == "newton"
    advice = "It is too small a part of the whole to be computed" if is_limit else advice
    if is_uncertain(solution):
        found["benefit uncertain"] = (
            f"The saving is not known to {KNOWN_TO:.0%}: "
            f"the {'cost' if solution.problem.has_other_costs else 'time'} saved is "
            f"{solution.cost_saved:.3g}, give or take {solution.time_saved_error:.2g}. "
            f"Do not rely on this design's benefit. {advice}."
        )
    # A benefit of next to nothing need only be known well against the cost.
    costs = solution.problem.cost_weight * projects.spending(solution.design[projects.lead])
    own = solution.equilibrium.travel_time_error or 0
    if count := sum(
        each.error is not None
        and each.error + own
        > KNOWN_TO
        * max(
            abs(each.user_cost - solution.equilibrium.user_cost),
            costs[each.project],
            KNOWN_TO * solution.cost_saved,
        )
        for each in solution.omissions
    ):
        found["projects uncertain"] = (
            f"For {count:,} of the projects, the benefit is not known to {KNOWN_TO:.0%}. {advice}."
        )
    return found


def why_no_cuts(problem: Problem) -> str:
    """The cuts that lift a bound above the system optimum's. Empty if they hold."""
    causes = {
        "tolls": problem.has_tolls,
        "elastic demand": problem.is_elastic,
        "costs by distance": problem.has_other_costs and not problem.is_elastic,
    }
    found = " and ".join(cause for cause, holds in causes.items() if holds)
    return found and f"branch and bound rests on cuts that do not hold with {found}"


def optimality_doubts(solution: "Solution") -> Doubts:
    wanted, bound = solution.settings.get("optimality_gap"), solution.lower_bound
    room = solution.room_for_improvement
    if wanted is None or (room is not None and room <= wanted):
        return {}
    if bound is None:
        cause = f"There is no lower bound: {solution.lower_bound_note}."
    else:
        cause = f"The lower bound holds, and is {solution.room_for_improvement:.3%} below Z."
        if why := why_no_cuts(solution.problem):
            cause += f" It is no closer because {why}."
    missed = f"The optimality gap of {100 * wanted:g}% was not reached."
    return {"optimality gap not reached": f"{missed} {cause}"}


def close_budgets(solutions: Sequence["Solution"]) -> Bools:
    """The points of a sweep that the errors cannot tell from one with another design."""
    _, first, design = np.unique(
        [each.design for each in solutions], axis=0, return_index=True, return_inverse=True
    )
    figures = np.array([(each.objective, each.objective_error) for each in solutions], float)
    return too_close(*figures[first].T)[design.ravel()]


def _was_still_gaining(solution: "Solution") -> bool:
    """In the last third of its search. Only a descent shows by a pause that little is left."""
    best = solution.runs[solution.best_run].history.best
    if solution.method != "memetic" or len(best) < 3:
        return True
    gain = best[-1 - len(best) // 3] - best[-1]
    return not gain <= SLIGHT_GAIN * (solution.baseline.measured - best[-1])


def solution_doubts(solution: "Solution") -> Doubts:
    found, run = (
        input_doubts(solution.problem) | count_doubts(solution.baseline),
        solution.runs[solution.best_run],
    )
    if not solution.gap_reached:
        gaps = [solution.baseline.relative_gap, *(each.relative_gap for each in solution.runs)]
        found["gap not reached"] = gap_doubt(float(np.max(gaps)), solution.settings["gap"])
    if any(each.stop_reason == "interrupted" for each in solution.runs):
        found["search interrupted"] = (
            "The search was interrupted, so a better design may well exist."
        )
    harmful = solution.equilibrium.harmful_links
    widens_harm = solution.measure is None and solution.expansion[harmful].any()
    is_early = run.generations < FEW_GENERATIONS or widens_harm
    if run.stop_reason == "time_limit" and is_early and _was_still_gaining(solution):
        found["hardly searched"] = (
            "The time limit ended the search before it had searched. This design is only a "
            "starting point, not a recommendation; run it again with a longer limit."
        )
    if solution.saving < 0 and solution.design.any():
        found["worse than doing nothing"] = "This design is worse than doing nothing."
    if solution.nearby_objective is not None:
        advice = "The default method, memetic, descends from such designs."
        found["Z still falls"] = (
            "Z still falls from this design: a nearby one has Z = "
            f"{solution.nearby_objective:,.7g}, "
            f"against {solution.objective:,.7g}. "
            + ("Allow the search more generations." if solution.method == "memetic" else advice)
        )
    found |= error_doubts(solution) | optimality_doubts(solution)
    return found | work_doubts(solution) | split_doubts(solution.equilibrium, solution.baseline)


def cut_short(solutions: Sequence["Solution"]) -> list["Solution"]:
    """Rival methods may run to their generation limits, but a sweep's points must end alike."""
    is_sweep = len({each.problem.budget for each in solutions}) > 1
    reasons = "time_limit", "interrupted", *["generation_limit"] * is_sweep
    return [each for each in solutions if each.stop_reason in reasons and not each.proven_optimal]


def study_doubts(solutions: list["Solution"]) -> Doubts:
    """Of a sweep or a comparison."""
    found = input_doubts(solutions[0].problem) | count_doubts(solutions[0].baseline)
    if cut := len(cut_short(solutions)):
        found["searches cut short"] = (
            f"{cut} of the {len(solutions)} searches were cut short, so their results may be far "
            "from the best, and a plateau among them may be false."
        )
    if falling := sum(each.nearby_objective is not None for each in solutions):
        found["Z still falls"] = (
            f"Z still falls from {falling} of the {len(solutions)} final designs."
        )
    if not all(each.gap_reached for each in solutions):
        found["gap not reached"] = gap_doubt(max(each.relative_gap for each in solutions))
    if uncertain := sum(map(is_uncertain, solutions)):
        found["benefit uncertain"] = (
            f"For {uncertain} of the {len(solutions)} designs, "
            f"the saving is not known to {KNOWN_TO:.0%}."
        )
    if (
        len({each.problem.budget for each in solutions}) > 1
        and (is_close := close_budgets(solutions)).any()
    ):
        budgets = (
            f"{s.problem.budget:,.6g}" for s, own in zip(solutions, is_close, strict=True) if own
        )
        found["too close to call"] = (
            f"The designs for the budgets {'; '.join(budgets)} are too close to call: "
            "their Z differ by less than their errors."
        )
    ends = solutions[0].baseline, *(each.equilibrium for each in solutions)
    return found | work_doubts(*solutions) | split_doubts(*ends)
