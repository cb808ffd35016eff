"""Answer what a board will ask of a programme."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from cndp_jax.design.programmes.estimates import sizes_to_try
from cndp_jax.design.programmes.networks import Figures, Networks
from cndp_jax.design.programmes.standings import figures_of
from cndp_jax.model.agency_rules import FORCED
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import Programme
from cndp_jax.results.findings import Omission
from cndp_jax.results.programmes import ADD, ADVANCE, DEFER, DROP, Board, Change, Rival
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import Stopped

MOST_SIZES = 3  # at which a project that is left out is tried
UNFORCED_PART = 0.7  # of the time that is left

# The best programme of a problem, from a start; None if there was no time to finish.
BestProgramme = Callable[[Problem, Programme], Programme | None]


def with_answers(
    networks: Networks, solution: Solution, alternatives: Sequence[Programme], best: BestProgramme
) -> Solution:
    """Those that there is time for."""
    problem, own, board = solution.problem, solution.runs[solution.best_run], Board()
    programme, clock = own.programme(problem), networks.solver.clock
    gap = min(float(networks.stakes.whole_gap(solution.objective)), solution.settings["gap"])
    rules, is_whole = tuple(rule for rule in problem.rules if rule.kind != FORCED), False
    with suppress(Stopped):
        networks.most_assignments = np.inf
        rivals = [_rival(networks, problem, each, gap) for each in alternatives]
        board = Board(alternatives=tuple(sorted(rivals, key=lambda each: each.objective)))
        if is_forced := rules != problem.rules:
            with clock.part(UNFORCED_PART), clock.unreported():
                free = best(replace(problem, rules=rules), programme)
            networks.most_assignments = np.inf
            board = replace(board, unforced=free and _rival(networks, problem, free, gap))
        here = figures_of(networks, programme, gap, error=True)
        board = replace(board, changes=_changes(networks, problem, programme, here, gap))
        if problem.stage_count > 1:
            solution = replace(solution, omissions=_omissions(networks, programme, gap))
        is_whole = not is_forced or board.unforced is not None
    unfinished = solution.unfinished + ("questions",) * (not is_whole)
    return replace(solution, board=board, unfinished=unfinished)


def _rival(networks: Networks, problem: Problem, programme: Programme, gap: float) -> Rival:
    known = figures_of(networks, programme, gap, error=True)
    value = known.cost.sum() + problem.investment_in(programme)
    return Rival(*programme, float(value), float(known.error.sum()), float(known.gap.max()))


def _moves(problem: Problem, programme: Programme) -> Iterator[tuple[int, str, int, float]]:
    """Each one's project, kind, stage and size."""
    book, projects, count = problem.rulebook, problem.projects, problem.stage_count
    for project, sizes in enumerate(sizes_to_try(problem, 0 * book.usual, 0 * book.usual)):
        stage, size = int(programme.stage[project]), float(programme.sizes[project])
        if size:
            yield project, DROP, stage, 0.0
            yield from [(project, DEFER, stage + 1, size)] * (stage + 1 < count)
            yield from [(project, ADVANCE, stage - 1, size)] * (stage > 0)
            continue
        if not len(sizes):  # the rules or the budgets allow none
            sizes = np.array([projects.step[project] or book.usual[project]])
        sizes = sizes[int(len(sizes) > 1 and not projects.step[project]) :]
        some = np.unique(sizes[np.linspace(0, len(sizes) - 1, MOST_SIZES).round().astype(int)])
        some = some[(some > 0) & (some <= projects.upper[project])].tolist()
        yield from ((project, ADD, stage, size) for size in some for stage in range(count))


def _changes(
    networks: Networks, problem: Problem, programme: Programme, here: Figures, gap: float
) -> tuple[Change, ...]:
    """To add a project, only the one that pays and breaks the fewest rules, or loses least."""
    if not (moves := list(_moves(problem, programme))):
        return ()
    book, names = problem.rulebook, np.array(problem.projects.names, object)
    is_replaced = book.rivals() & (programme.sizes > 0)
    asked = [
        programme.changed(np.flatnonzero(is_replaced[project]), 0.0, 0).changed(
            project, size, stage
        )
        for project, _, stage, size in moves
    ]
    others = Programme.stacked(asked)
    known, count = figures_of(networks, others, gap, error=True), problem.stage_count
    differs = (others.networks(count) != programme.networks(count)).any(axis=2)
    gain = (here.cost - known.cost).sum(axis=1)
    gain += problem.investment_in(programme) - problem.investment_in(others)
    error = np.where(differs, here.error + known.error, 0).sum(axis=1)
    found: dict[tuple[int, str], list[Change]] = {}
    for at in np.flatnonzero(np.isfinite(gain)).tolist():
        breaks = tuple(each.text for each in book.broken(asked[at]))
        replaces = tuple(names[is_replaced[moves[at][0]]])
        figures = float(gain[at]), float(error[at]), float(known.gap[at].max())
        found.setdefault(moves[at][:2], []).append(Change(*moves[at], *figures, breaks, replaces))
    return tuple(min(own, key=_distance) for own in found.values())


def _distance(change: Change) -> tuple[float, float]:
    """From being worth doing and allowed."""
    return len(change.breaks) if change.gain > change.error else np.inf, -change.gain


def _omissions(networks: Networks, programme: Programme, gap: float) -> tuple[Omission, ...]:
    found = []
    for project in np.flatnonzero(programme.sizes).tolist():
        known = figures_of(networks, programme.changed(project, 0.0, 0), gap, error=True)
        cost, time, _, error, _ = (float(each.sum()) for each in known)
        found.append(Omission(project, time, float(known.gap.max()), error, cost - time))
    return tuple(found)
