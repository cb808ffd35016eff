"""Where a toll promises most, for `cndp init`."""

from dataclasses import replace

import numpy as np

from cndp_jax.design.bounding.planned import with_first_best_tolls
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.candidates import Candidates
from cndp_jax.model.problem import Problem
from cndp_jax.ranges import ANY_CELL
from cndp_jax.runtime.clock import Clock

GAP = 1e-6


def toll_prospects(problem: Problem) -> tuple[Floats, Floats]:
    """By link: the toll that pays for the delay a driver causes, and what Z's slope promises at it.

    A jammed link that nobody can avoid has a high toll, and promises nothing.
    """
    count = problem.network.link_count
    rows = Candidates(
        np.arange(count), np.zeros(count), np.full(count, ANY_CELL), kind=("toll",) * count
    )
    solver = Solver.of(
        replace(problem, candidates=rows), SolverSettings(gap=GAP), Clock(None, None)
    )
    none = np.zeros(count)
    solved, _ = solver.solve_alone(none, solver.first_flows(none), GAP, gradient=True)
    assert solved.gradient is not None
    toll = with_first_best_tolls(solver, none, solved.flow[0])
    return toll, -solved.gradient[0, solver.problem.slots] * toll
