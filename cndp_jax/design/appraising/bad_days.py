"""How a design does on draws that its search never saw, and what its caution costs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cndp_jax.design.appraising.contest import Contest
from cndp_jax.design.ending import TIE
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.changes import with_fresh_draws
from cndp_jax.results.scores import FreshDraws, Score
from cndp_jax.results.solution import Solution

# From a solution and its flows to the design that is best on average; None if time ran out.
SearchOnAverage = Callable[[Solution, PathFlows], Floats | None]
SEARCH_PART = 0.6  # of the time that is left


def on_bad_days(
    solver: Solver, flows: PathFlows, solution: Solution, search: SearchOnAverage
) -> Solution:
    """`flows` are its design's. The fresh draws come first, since they are the headline."""
    problem, fresh = solution.problem, None
    if problem.uncertainty:
        other = solver.for_variant(with_fresh_draws(problem))
        start = flows.with_graph(flows.graph.for_draws(other.problem))
        start = other.calibrated(start, other.settings.gap)
        if scores := _scores(other, start, 0 * solution.design, solution.design):
            fresh = FreshDraws(*scores)
    if problem.is_cautious:
        with solver.clock.part(SEARCH_PART):
            design = search(solution, flows)
        if design is not None and (scores := _scores(solver, flows, design)):
            solution = _with_best_on_average(solution, *scores)
        if fresh and (rival := solution.best_on_average):
            fresh = FreshDraws(fresh.before, fresh.after, *_scores(other, start, rival.design))
    lacks = {
        "fresh_draws": problem.uncertainty and not fresh,
        "caution": problem.is_cautious and not solution.best_on_average,
    }
    return replace(
        solution, fresh=fresh, unfinished=(*solution.unfinished, *filter(lacks.get, lacks))
    )


def _scores(solver: Solver, start: PathFlows, *designs: Floats) -> list[Score]:
    """Empty if time ran out."""
    if solver.clock.reason():
        return []
    distinct, place = np.unique(designs, axis=0, return_inverse=True)
    contest, gap = Contest(solver, distinct, start[[0] * len(distinct)]), solver.settings.gap
    contest.solve(np.arange(len(distinct)), gap)
    if not contest.gap.max() <= gap and solver.clock.reason():
        return []
    scores = [Score.of(own, contest.certified(at, False)) for at, own in enumerate(distinct)]
    return [scores[at] for at in place.ravel()]


def _with_best_on_average(solution: Solution, rival: Score) -> Solution:
    """Should that design also be the better one in the worst scenarios, the result says so."""
    value = rival.objective(solution.problem)
    tie = TIE * abs(solution.baseline.measured - solution.objective)
    if value + rival.error + tie < solution.objective - (solution.objective_error or 0):
        solution = replace(
            solution, nearby_objective=min(value, solution.nearby_objective or np.inf)
        )
    return replace(solution, best_on_average=rival)
