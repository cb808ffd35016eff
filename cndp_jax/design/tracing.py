"""One search for a front, from doing nothing to its certified points."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cndp_jax.design.bounding.bound import why_no_bound
from cndp_jax.design.constraints import Constraints
from cndp_jax.design.forecast import certificate_seconds
from cndp_jax.design.run import Job
from cndp_jax.design.searching.search import Search
from cndp_jax.design.searching.team import Team
from cndp_jax.design.second_measures import Second, second_measure
from cndp_jax.equilibrium.analysis.arguments import Loaded
from cndp_jax.equilibrium.analysis.certificate import with_calibration
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.results.findings import BY_THE_CLOCK
from cndp_jax.results.front import Front
from cndp_jax.runtime.clock import MOMENT
from cndp_jax.runtime.trees import choose, pick
from cndp_jax.search.pareto import best_points

CERTIFYING_PART = 0.3  # of the time that is left, at most


class Points(NamedTuple):
    """Fields of a `Front`."""

    design: Floats
    objective: Floats
    measure: Floats
    objective_error: Floats
    measure_error: Floats
    relative_gap: Floats
    travel_time: Floats


def traced_front(job: Job, second: Second, count: int) -> Front:
    """`job` has one problem and one run, and its method is `TradeOff`."""
    (problem,), clock, gap = job.problems, job.clock, job.settings.gap
    solver, checkpoints, baseline, flows, bounds, stakes, starts = job.begin()
    nothing, today = np.zeros(len(problem.candidates.link)), flows[:1]
    loaded = Loaded(problem, solver.host, nothing, today.link_flow(), today)
    measure = second_measure(second, loaded)
    solver = replace(solver, second_measure=measure)
    before = measure.at(loaded).value
    if not np.isfinite(before):
        raise InputError(
            f"the measure is {before} with no expansion. A link's flow may be 0, and so may its "
            "time, as on a closed link: guard a division with jnp.where"
        )
    seconds = count * (baseline.seconds / 2 + certificate_seconds(problem))
    seconds = clock.left - min(seconds, CERTIFYING_PART * clock.left)
    with clock.stage("search", 0 if baseline.unfinished else seconds):
        search = Search(solver, job.method, job.settings, job.memory, checkpoints)
        teams, reason = search.ended_teams([problem], starts, flows, stakes)
    # Doing nothing is always a point to choose from, even if there was no time for any other.
    figures = [baseline.measured, before, baseline.objective_error or 0, np.nan]
    figures += [baseline.relative_gap, baseline.travel_time]
    points, assignments = Points(nothing[None], *np.array(figures)[:, None]), 0
    for team in teams:
        (ending,) = team.endings(job.method.generations, reason)
        reason, assignments = ending.stop_reason, ending.assignments
        points, today = _joined(solver, points, today, team)
    if not problem.allows_nothing:
        points, today = _within_rules(problem, points, today)
    chosen = _best(points, count)
    with clock.stage("certify", clock.left, MOMENT):
        points = _certified(solver, pick(points, chosen), today[chosen])
    points = pick(points, _distinct(points, baseline.measured))
    bound = bounds and float(bounds.value[0]) - baseline.calibration_error
    cut_short = {
        "baseline": "equilibrium" in baseline.unfinished,
        "search": reason in BY_THE_CLOCK,
        "points": np.isnan(points.measure_error + points.objective_error).any(),
    }
    return Front(
        problem=problem,
        **points._asdict(),
        measure_name=second if isinstance(second, str) else measure.name,
        baseline=baseline,
        baseline_measure=before,
        lower_bound=bound,
        lower_bound_note="" if bounds else why_no_bound(solver, flows.graph),
        gap_reached=baseline.gap_reached and bool((points.relative_gap <= gap).all()),
        assignments=assignments,
        stop_reason=str(reason),
        settings=job.recorded,
        seconds=clock.seconds,
        unfinished=tuple(filter(cut_short.get, cut_short)),
    )


def _joined(
    solver: Solver, points: Points, flows: PathFlows, team: Team
) -> tuple[Points, PathFlows]:
    """With the search's own, which have true gaps but no errors yet."""
    team = team.in_slots()
    members, measure = pick((team.state.members, team.state.extra.measure), 0)
    to_beat = points.objective[0] if solver.problem.allows_nothing else np.inf
    own = np.flatnonzero((members.value < to_beat) & members.design.any(axis=1))
    (sizes, value, warm), unknown = pick(members, own), np.full(len(own), np.nan)
    each = [Constraints(solver.problem).buildable(row.astype(float)) for row in sizes]
    designs = np.reshape(each, (len(own), points.design.shape[1]))
    found = Points(designs, value, measure[own], unknown, unknown, warm.gap, unknown)
    both = Points(*map(np.concatenate, zip(points, found, strict=True)))
    return both, PathFlows.joined([flows, team.flows[warm.flows]])


def _within_rules(problem: Problem, points: Points, flows: PathFlows) -> tuple[Points, PathFlows]:
    """Without doing nothing. If that leaves none, the cheapest design, yet to be solved."""
    if len(points.design) > 1:
        return pick(points, slice(1, None)), flows[1:]
    design = problem.projects.designs(problem.cheapest_programme.sizes)
    unknown = Points(design[None], *np.full((len(Points._fields) - 1, 1), np.nan))
    return unknown._replace(relative_gap=np.array([np.inf])), flows


@np.errstate(invalid="ignore")
def _best(points: Points, count: int) -> Ints:
    chosen, is_kept = best_points(points.objective, points.measure, count)
    return chosen[is_kept] if is_kept.any() else chosen[:1]


def _certified(solver: Solver, points: Points, flows: PathFlows) -> Points:
    """In float64, at the gap asked for. A point that there is no time for keeps its figures."""
    design, gap = points.design, solver.settings.gap
    solved, flows = solver.solve(design, flows, gap, error=True)
    again, _ = replace(solver, measure=solver.second_measure).solve(design, flows, gap, error=True)
    inherited = flows.graph.calibration.error if flows.graph.calibration else 0.0
    closer = Points(
        design,
        solved.measured + solver.problem.investment(design),
        again.measured,
        solved.errors[1] + solver.problem.risk.emphasis * inherited,
        again.errors[1],
        with_calibration(flows.graph, np.maximum(solved.gap, again.gap), gap),
        solved.travel_time,
    )
    return choose(closer.relative_gap <= np.maximum(points.relative_gap, gap), closer, points)


def _distinct(points: Points, nothing: float) -> Ints:
    """Those on the front whose measure is below the one before by more than their errors."""
    is_allowed = (points.objective <= nothing) | ~points.design.any(axis=1)
    is_allowed[points.objective.argmin()] = True
    points = points._replace(objective=np.where(is_allowed, points.objective, np.inf))
    kept, error = list[int](), np.nan_to_num(points.measure_error)
    for at in _best(points, len(error)).tolist():
        if not kept or points.measure[at] + error[at] < points.measure[kept[-1]] - error[kept[-1]]:
            kept.append(at)
    return np.array(kept)
