"""How a design holds up: without each of its projects, and with more or less demand."""

from dataclasses import replace

import numpy as np

from cndp_jax.equilibrium.host.routes import Routes
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.results import DemandTest, Omission, Solution

DEMAND_SCALES = 0.9, 0.8, 1.1, 1.2  # in this order, each starts from the flows of its neighbour
NEGLIGIBLE = 1e-6  # of a project's bound


def appraised(solver: Solver, solution: Solution, gap: float) -> Solution:
    """The solver's first flow is the design's."""
    if not solution.design.any():
        return solution
    omissions, expected = _omissions(solver.forked(), solution, gap)
    tests = _demand_tests(solver, solution, gap)
    is_whole = len(omissions) == expected and len(tests) == len(DEMAND_SCALES)
    unfinished = solution.unfinished + ("appraisal",) * (not is_whole)
    return replace(solution, omissions=omissions, demand_tests=tests, unfinished=unfinished)


def _omissions(solver: Solver, solution: Solution, gap: float) -> tuple[tuple[Omission, ...], int]:
    """Those that there was time for, the costliest first; and how many there are."""
    projects, found = solution.problem.projects, list[Omission]()
    if solution.problem.appraisal.worth is None:
        return (), 0
    sizes = solution.design[projects.lead]
    built = np.flatnonzero(sizes > NEGLIGIBLE * np.minimum(projects.upper, sizes.max()))
    built = built[np.argsort(-projects.spending(sizes)[built], kind="stable")]
    for some in np.split(built, range(solver.host_batch, len(built), solver.host_batch)):
        if solver.clock.reason():
            break
        solved = solver.solve(
            solution.design * (projects.of_row != some[:, None]), solver.kept[:1], gap
        )
        is_late = solver.clock.reason()
        figures = zip(some.tolist(), solved.travel_time.tolist(), solved.gap.tolist(), strict=True)
        found += [Omission(*each) for each in figures if each[2] <= gap or not is_late]
    return tuple(found), len(built)


def _demand_tests(solver: Solver, solution: Solution, gap: float) -> tuple[DemandTest, ...]:
    found, designs, graph = (
        [],
        np.stack([0 * solution.design, solution.design]),
        solver.routes.graph,
    )
    fork = solver.forked()
    for scale in DEMAND_SCALES:
        if solver.clock.reason():
            break
        groups, start, fork.kept = fork.routes.groups, fork.kept, fork.kept[:0]
        fork.routes = Routes.of(graph.scaled(scale), groups.paths, groups.popularity)
        solved = fork.solve(designs, start, gap)
        fork.kept = solved.shares
        if solved.gap.max() <= gap or not solver.clock.reason():
            before, after = solved.travel_time.tolist()
            measures = [] if solved.measure is None else solved.measure.tolist()
            found.append(DemandTest(scale, before, after, float(solved.gap.max()), *measures))
    return tuple(sorted(found, key=lambda test: test.scale))
