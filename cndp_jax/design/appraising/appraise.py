"""How a design holds up: without each of its projects, and with more or less demand."""

from dataclasses import replace
from functools import partial

import numpy as np

from cndp_jax.design.appraising.contest import Contest
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.solution import DemandTest, Omission, Solution

DEMAND_SCALES = {0.9: 1.0, 0.8: 0.9, 1.1: 1.0, 1.2: 1.1}  # each, and whose flows it starts from
DEMAND_TEST_GAP = 1e-6  # at first; it is tightened until the saving is known
NEGLIGIBLE = 1e-6  # of a project's bound


def appraised(solver: Solver, flows: PathFlows, solution: Solution) -> Solution:
    """`flows` are its design's."""
    if not solution.design.any():
        return solution
    solution, is_whole = _with_omissions(solver, flows, solution)
    tests = _demand_tests(solver, flows, solution)
    is_whole &= len(tests) == len(DEMAND_SCALES)
    unfinished = solution.unfinished + ("appraisal",) * (not is_whole)
    return replace(solution, demand_tests=tests, unfinished=unfinished)


def _with_omissions(solver: Solver, flows: PathFlows, solution: Solution) -> tuple[Solution, bool]:
    """Those that there was time for, the costliest first; and whether that was all.

    A small project's benefit may need the design itself solved more closely.
    """
    projects, found, gap = solution.problem.projects, list[Omission](), solver.settings.gap
    if solution.problem.appraisal.worth is None:
        return solution, True
    sizes = solution.design[projects.lead]
    built = np.flatnonzero(sizes > NEGLIGIBLE * np.minimum(projects.upper, sizes.max()))
    built = built[np.argsort(-projects.spending(sizes)[built], kind="stable")]
    at_once = solver.host.at_once(flows.routes)
    for some in np.split(built, range(at_once, len(built), at_once)):
        if solver.clock.reason():
            break
        designs = solution.design * (projects.of_row != np.append(-1, some)[:, None])
        contest = Contest(solver, designs, flows[[0] * len(designs)])
        contest.enter(0, solution.equilibrium)
        contest.solve(others := np.arange(1, len(designs)), gap)
        contest.sharpen(partial(_allowed_for_benefits, contest, others))
        flows = contest.flows
        if contest.gap[0] < solution.relative_gap:
            closer = contest.certified(0)
            solution = solution if closer.unfinished else _with_equilibrium(solution, closer)
        is_late = solver.clock.reason()
        figures = np.array([contest.totals[0], contest.gap, contest.errors[0]])[:, others]
        each = zip(some.tolist(), *figures.tolist(), strict=True)
        found += [Omission(*own) for own in each if own[2] <= gap or not is_late]
    return replace(solution, omissions=tuple(found)), len(found) == len(built)


def _with_equilibrium(solution: Solution, closer: Assignment) -> Solution:
    runs, best = list(solution.runs), solution.best_run
    objective, gap = closer.measured + solution.investment, closer.relative_gap
    runs[best] = replace(
        runs[best], objective=objective, relative_gap=gap, objective_error=closer.measured_error
    )
    return replace(solution, runs=tuple(runs), equilibrium=closer)


def _allowed_for_benefits(contest: Contest, others: np.ndarray) -> np.ndarray:
    """Not for the differences in Z: a project of any size is built until its last unit nets 0."""
    return contest.allowed_between(0, others) * [[1], [np.inf]]


def _demand_tests(solver: Solver, flows: PathFlows, solution: Solution) -> tuple[DemandTest, ...]:
    found, gap, graph = [], max(solver.settings.gap, DEMAND_TEST_GAP), flows.graph
    designs = np.stack([0 * solution.design, solution.design])
    starts = {1.0: flows}
    for scale, neighbour in DEMAND_SCALES.items():
        if solver.clock.reason():
            break
        start = starts[neighbour][[0, -1]].with_graph(graph.scaled(scale))
        contest = Contest(solver, designs, start)
        contest.solve(np.arange(2), gap)
        is_known = contest.sharpen(partial(contest.allowed_between, 0, 1))
        starts = {1.0: flows, scale: contest.flows}
        if is_known and (contest.gap.max() <= gap or not solver.clock.reason()):
            (times, measured), errors = contest.totals.tolist(), contest.errors.sum(axis=1).tolist()
            measures = measured if solver.measure else [None, None]
            figures = *times, float(contest.gap.max()), *measures, *errors
            found.append(DemandTest(scale, *figures))
    return tuple(sorted(found, key=lambda test: test.scale))
