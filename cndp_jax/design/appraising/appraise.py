"""How a design holds up: without each of its projects, and with other demand."""

from dataclasses import replace
from functools import partial

import numpy as np

from cndp_jax.design.appraising.contest import Contest
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import Calibration
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Ints
from cndp_jax.model.changes import with_elasticity
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.findings import DemandTest, Omission
from cndp_jax.results.solution import Solution

DEMAND_SCALES = (0.9, 0.8), (1.1, 1.2)  # each starts from the flows of the one before it
TESTED_ELASTICITY = -0.3
DEMAND_TEST_GAP = 1e-6  # at first; it is tightened until the saving is known
NEGLIGIBLE = 1e-6  # of a project's bound


def appraised(solver: Solver, flows: PathFlows, solution: Solution) -> Solution:
    """`flows` are its design's."""
    if not solution.design.any():
        return solution
    solution, is_whole = _with_omissions(solver, flows, solution)
    tests = _demand_tests(solver, flows, solution)
    is_whole &= len(tests) == np.size(DEMAND_SCALES)
    if solver.measure is None:
        solution = replace(solution, elasticity_test=_elasticity_test(solver, flows, solution))
        is_whole &= solution.elasticity_test is not None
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
        figures = np.array(
            [contest.travel_time, contest.gap, contest.errors[0], contest.other_costs]
        )[:, others]
        each = zip(some.tolist(), *figures.tolist(), strict=True)
        found += [Omission(*own) for own in each if own[2] <= gap or not is_late]
    return replace(solution, omissions=tuple(found)), len(found) == len(built)


def _with_equilibrium(solution: Solution, closer: Assignment) -> Solution:
    runs, best = list(solution.runs), solution.best_run
    objective, gap = closer.measured + solution.investment, closer.relative_gap
    runs[best] = replace(
        runs[best], objective=objective, relative_gap=gap, objective_error=closer.objective_error
    )
    return replace(solution, runs=tuple(runs), equilibrium=closer)


def _allowed_for_benefits(contest: Contest, others: np.ndarray) -> np.ndarray:
    """Not for the differences in Z: a project of any size is built until its last unit nets 0."""
    return contest.allowed_between(0, others) * [[1], [np.inf]]


def _demand_tests(solver: Solver, flows: PathFlows, solution: Solution) -> tuple[DemandTest, ...]:
    found, gap = [], max(solver.settings.gap, DEMAND_TEST_GAP)
    designs = np.stack([0 * solution.design, solution.design])
    for scales in DEMAND_SCALES:
        # One contest holds the paths, so that a region's are never in memory more often.
        contest = Contest(solver, designs, flows[[0, 0]])
        for scale in scales:
            if solver.clock.reason():
                break
            contest.flows = contest.flows.pruned()
            contest = Contest(solver, designs, contest.flows.with_graph(flows.graph.scaled(scale)))
            contest.flows = solver.calibrated(contest.flows, gap)
            found.append(_test(contest, scale, np.arange(2)))
    return tuple(sorted(filter(None, found), key=lambda test: test.scale))


def _elasticity_test(solver: Solver, flows: PathFlows, solution: Solution) -> DemandTest | None:
    """Doing nothing is the same at any elasticity, so only the design is solved."""
    if solver.clock.reason():
        return None
    problem, before, nothing = solution.problem, solution.baseline, 0 * solution.design
    elasticity = 0.0 if problem.is_elastic else TESTED_ELASTICITY
    variant = with_elasticity(problem, elasticity)
    graph = flows.graph.for_variant(variant)
    if elasticity:
        cost = solver.host.pair_costs(graph, nothing, before.scenario_flow)
        graph = graph.calibrated(Calibration(cost, before.relative_gap, 0.0))
    designs = np.stack([nothing, solution.design])
    contest = Contest(solver.on_host, designs, flows[[0, 0]].with_graph(graph))
    assert before.scenario_distance is not None
    other_costs = (variant.distance_costs * before.scenario_distance).sum(axis=1)
    if not problem.is_cautious:  # or other scenarios may have become the costliest
        contest.enter(0, replace(before, other_costs=float(problem.scenario_weights @ other_costs)))
    test = _test(contest, 1.0, np.flatnonzero(np.isinf(contest.gap)))
    return test and replace(test, elasticity=elasticity)


def _test(contest: Contest, scale: float, unsolved: Ints) -> DemandTest | None:
    """Of doing nothing and the design. None if time ran out."""
    solver, gap = contest.solver, max(contest.solver.settings.gap, DEMAND_TEST_GAP)
    # A region's design keeps the cores busy alone, and two at once would set the peak of memory.
    for some in unsolved[:, None] if contest.flows.graph.is_large else [unsolved]:
        contest.solve(some, gap)
    is_known = contest.sharpen(partial(contest.allowed_between, 0, 1))
    if not is_known or (contest.gap.max() > gap and solver.clock.reason()):
        return None
    has_own_term = solver.measure or solver.problem.is_cautious
    measures = contest.totals[1].tolist() if has_own_term else [None, None]
    errors = contest.errors.sum(axis=1).tolist()
    figures = *contest.travel_time.tolist(), float(contest.gap.max()), *measures, *errors
    return DemandTest(scale, *figures, *contest.other_costs.tolist())
