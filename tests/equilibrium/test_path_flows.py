"""Flows are values: a solve leaves its start alone, and flows on different paths can be joined."""

import numpy as np
from small_problems import solver_for, town

from cndp_jax.equilibrium.flows import PathFlows


def test_joining_flows_on_different_paths_keeps_their_link_flows():
    solver, start = solver_for(town(6, 12))
    upper, before = solver.problem.candidates.upper, start.shares.copy()
    designs = [upper * (np.arange(10) % 3 == part) for part in range(3)]
    parts = [solver.solve_alone(design, start, 1e-9)[1] for design in designs]
    joined = PathFlows.joined([*parts, start])
    assert len(joined.routes.groups.paths) > max(len(part.routes.groups.paths) for part in parts)
    for at, part in enumerate([*parts, start]):
        np.testing.assert_allclose(joined.link_flow(at), part.link_flow(), atol=1e-9)
    np.testing.assert_array_equal(start.shares, before)


def test_kept_flows_come_back_unchanged_before_the_designs_own():
    solver, start = solver_for(town(6, 12))
    designs = np.random.default_rng(0).random((3, 10)) * solver.problem.candidates.upper
    solved, flows = solver.solve(designs, start, 1e-9, keep=start)
    assert flows.routes is not start.routes
    np.testing.assert_allclose(flows.link_flow(0), start.link_flow(), atol=1e-9)
    np.testing.assert_allclose([flows.link_flow(at) for at in (1, 2, 3)], solved.flow, atol=1e-9)
