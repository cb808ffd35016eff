"""Reasons not to act on a result as it stands, for the terminal, JSON, plots and report alike."""

from collections.abc import Sequence

import numpy as np

from cndp_jax.model.agency_rules import REQUIRES
from cndp_jax.model.arrays import Bools
from cndp_jax.model.problem import Problem
from cndp_jax.model.source import PLACEHOLDER_WARNING
from cndp_jax.results.assignment import count_doubts
from cndp_jax.results.findings import BY_THE_CLOCK, Findings, Found, is_interrupted
from cndp_jax.results.ranking import too_close
from cndp_jax.results.shared_doubts import KNOWN_TO, Doubts, gap_doubt, split_doubts, work_doubts

FEW_GENERATIONS = 10
SLIGHT_GAIN = 1e-3  # of the saving
WITHDRAWN = "the one that was found is withdrawn"  # how its `lower_bound_note` begins


def input_doubts(problem: Problem) -> Doubts:
    if not any(PLACEHOLDER_WARNING in warning for warning in problem.source.warnings):
        return {}
    return {
        "placeholder costs": "The costs are placeholders, so this recommends nothing yet. "
        "Enter real costs in the table of candidates, and clear its notes."
    }


def is_uncertain(solution: Findings) -> bool:
    """Whether the errors leave the saving open by over `KNOWN_TO`, or its sign open."""
    gain = solution.baseline.measured - solution.objective
    is_time_open = (solution.time_saved_error or 0) > KNOWN_TO * abs(solution.cost_saved)
    return (is_time_open and solution.measure is None) or (solution.gain_error or 0) > abs(gain)


def error_doubts(solution: Findings) -> Doubts:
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
        "projects that share a link": problem.candidates.repeat.any(),
        "elastic demand": problem.is_elastic,
        "costs by distance": problem.has_other_costs and not problem.is_elastic,
    }
    found = " and ".join(cause for cause, holds in causes.items() if holds)
    return found and f"branch and bound rests on cuts that do not hold with {found}"


def why_no_branching(problem: Problem) -> str:
    """Empty if branch and bound can close the gap."""
    if problem.has_rules:
        return "branch and bound does not know of stages or an agency's rules"
    if problem.is_cautious:
        return (
            "branch and bound gives the scenarios fixed weights, and with a worst_share below 1 "
            "those change with the design"
        )
    return why_no_cuts(problem)


def bound_doubts(*solutions: Findings) -> Doubts:
    notes = [s.lower_bound_note for s in solutions if s.lower_bound_note.startswith(WITHDRAWN)]
    if not notes:
        return {}
    return {
        "bound withdrawn": f"There is no lower bound or proof, since {notes[0]}. That is a fault "
        "in cndp-jax, so please report it. The design and its Z still hold."
    }


def optimality_doubts(solution: Findings) -> Doubts:
    wanted, bound = solution.settings.get("optimality_gap"), solution.lower_bound
    room = solution.room_for_improvement
    if wanted is None or (room is not None and room <= wanted):
        return {}
    if bound is None:
        cause = f"There is no lower bound: {solution.lower_bound_note}."
    else:
        cause = f"The lower bound holds, and is {solution.room_for_improvement:.3%} below Z."
        if why := why_no_branching(solution.problem):
            cause += f" It is no closer because {why}."
    missed = f"The optimality gap of {100 * wanted:g}% was not reached."
    return {"optimality gap not reached": f"{missed} {cause}"}


def close_budgets(solutions: Sequence[Findings]) -> Bools:
    """The points of a sweep that the errors cannot tell from one with another design."""
    _, first, design = np.unique(
        [each.design for each in solutions], axis=0, return_index=True, return_inverse=True
    )
    figures = np.array([(each.objective, each.objective_error) for each in solutions], float)
    return too_close(*figures[first].T)[design.ravel()]


def _was_still_gaining(solution: Findings) -> bool:
    """In the last third of its search. Only a descent shows by a pause that little is left."""
    best = solution.runs[solution.best_run].history.best
    if solution.method != "memetic" or len(best) < 3:
        return True
    gain = best[-1 - len(best) // 3] - best[-1]
    return not gain <= SLIGHT_GAIN * (solution.baseline.measured - best[-1])


def token_doubts(solution: Findings) -> Doubts:
    """A smooth project keeps a rule by being built at any size at all."""
    if not (problem := solution.problem).rules:
        return {}
    projects, sizes = problem.projects, solution.schedule.sizes
    is_token = (sizes > 0) & (sizes <= 1.01 * problem.rulebook.smallest) & (projects.step == 0)
    needed = (projects.of_row[rule.rows[-1]] for rule in problem.rules if rule.kind == REQUIRES)
    if not (names := list(dict.fromkeys(projects.names[at] for at in needed if is_token[at]))):
        return {}
    return {
        "token project": f"Next to nothing is built of {', '.join(names)}, which another project "
        "requires. If it needs more than that, give the candidate a step."
    }


def _widest_gap(solution: Findings) -> float:
    gaps = [solution.baseline.relative_gap, *(each.relative_gap for each in solution.runs)]
    return float(np.max(gaps))


def solution_doubts(solution: Findings) -> Doubts:
    found, run = (
        input_doubts(solution.problem) | count_doubts(solution.baseline),
        solution.runs[solution.best_run],
    )
    if not solution.gap_reached:
        found["gap not reached"] = gap_doubt(_widest_gap(solution), solution.settings["gap"])
    if is_interrupted(solution):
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
        found["worse than doing nothing"] = "This design is worse than doing nothing" + (
            "." if solution.problem.allows_nothing else ", which the rules do not allow."
        )
    if solution.nearby_objective is not None:
        advice = "The default method, memetic, descends from such designs."
        found["Z still falls"] = (
            "Z still falls from this design: a nearby one has Z = "
            f"{solution.nearby_objective:,.7g}, "
            f"against {solution.objective:,.7g}. "
            + ("Allow the search more generations." if solution.method == "memetic" else advice)
        )
    found |= token_doubts(solution)
    found |= error_doubts(solution) | bound_doubts(solution) | optimality_doubts(solution)
    return found | work_doubts(solution) | split_doubts(solution.equilibrium, solution.baseline)


def cut_short(solutions: Sequence[Found]) -> list[Found]:
    """Rival methods may run to their generation limits, but a sweep's points must end alike."""
    is_sweep = len({each.problem.budget for each in solutions}) > 1
    reasons = *BY_THE_CLOCK, *["generation_limit"] * is_sweep
    return [each for each in solutions if each.stop_reason in reasons and not each.proven_optimal]


def study_doubts(solutions: Sequence[Findings]) -> Doubts:
    """Of a sweep or a comparison."""
    found = input_doubts(solutions[0].problem) | count_doubts(solutions[0].baseline)
    if cut := len(cut_short(solutions)):
        found["searches cut short"] = (
            f"{cut} of the {len(solutions)} searches were cut short, so their results may be far "
            "from the best, and a plateau among them may be false."
        )
    given = [(s.settings.get("assignments") or 0, run) for s in solutions for run in s.runs]
    if short := sum(
        run.assignments < most and run.stop_reason != "converged" for most, run in given
    ):
        found["unequal assignments"] = (
            f"{short} of the {len(given)} runs were stopped before they had used their assignments."
        )
    if falling := sum(each.nearby_objective is not None for each in solutions):
        found["Z still falls"] = (
            f"Z still falls from {falling} of the {len(solutions)} final designs."
        )
    if not all(each.gap_reached for each in solutions):
        found["gap not reached"] = gap_doubt(max(map(_widest_gap, solutions)))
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
    return found | bound_doubts(*solutions) | work_doubts(*solutions) | split_doubts(*ends)
