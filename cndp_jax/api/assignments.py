"""`assign`, `evaluate`, `prepare` and `skims`: the figures of given designs."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.api.arguments import (
    checked_designs,
    given_programmes,
    one_design,
    require_problem,
    usable_memory,
)
from cndp_jax.api.evaluations import evaluated
from cndp_jax.api.keywords import with_shared_keywords
from cndp_jax.api.resources import with_resources
from cndp_jax.design.forecast import certificate_seconds
from cndp_jax.design.system_optimum import least_cost_flows
from cndp_jax.equilibrium.analysis.certificate import certificate
from cndp_jax.equilibrium.analysis.skims import skim_columns
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.front import probe_designs
from cndp_jax.equilibrium.placement import road_graph
from cndp_jax.equilibrium.portions import in_portions
from cndp_jax.equilibrium.settings import SolverSettings, Workload
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.errors import InputError
from cndp_jax.model.problem import Problem
from cndp_jax.results.assignment import Assignment
from cndp_jax.results.evaluation import Evaluation
from cndp_jax.results.shared_doubts import gap_doubt
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import MOMENT, Clock, Status

if TYPE_CHECKING:
    from cndp_jax.equilibrium.prepared import Objective

PROBE_DESIGNS = 256


@with_resources
@with_shared_keywords
def assign(
    problem: Problem,
    design: ArrayLike | None = None,
    *,
    system_optimum: bool = False,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    memory: float | None = None,
    cores: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[Status], None] | None = None,
) -> Assignment:
    """The user equilibrium of one design.

    Args:
        design: An expansion or toll for each of `problem.candidate_ids`; by default none.
        system_optimum: Give the flows with the least user cost instead, and with them the
            `price_of_anarchy`. Their gap is that of the marginal costs.
    """
    settings = SolverSettings(**SolverSettings.among(locals()))
    require_problem(problem)
    clock = Clock(time_limit, progress)
    own = one_design(problem, design)
    usable_memory(problem, settings)
    with clock.taking_signals(in_library=False), clock.stage("assign", clock.left, MOMENT):
        solver = Solver.of(problem, settings, clock)
        with clock.part(0.5 if system_optimum else 1), clock.keeping(certificate_seconds(problem)):
            start = solver.first_flows(own, road_graph(solver))
            solved, flows = solver.solve_alone(own, start, gap, error=True)
        assignment = certificate(solver, own, flows, gap, solved.errors[:, 0], not system_optimum)
        if system_optimum:
            assignment = least_cost_flows(solver, own, flows, assignment)
    error = (assignment.travel_time_error or 0) + assignment.calibration_error
    if assignment.worst_cost is not None:
        assignment = replace(assignment, worst_cost_error=assignment.objective_error)
    return replace(
        assignment, seconds=clock.seconds, travel_time_error=error, calibration_error=0.0
    )


@with_resources
@with_shared_keywords
def evaluate(
    problem: Problem,
    designs: ArrayLike | Mapping[str, Any] | PathLike[str],
    *,
    objective: Callable[..., Any] | None = None,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    incidence: str = "auto",
    memory: float | None = None,
    cores: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[Status], None] | None = None,
) -> Evaluation:
    """Z at user equilibrium for each of several designs, with its true gap.

    A design that is not reached within the time limit has NaN figures and an infinite gap.

    Args:
        designs: [designs, candidates], in the order of `problem.candidate_ids`; or a data frame
            with those as its columns, whose index names the designs. With stages, they all open in
            the first. A file as `cndp evaluate` reads it will do too, and so will a programme: a
            table with the columns `project` and `year`, and perhaps `size`.
    """
    settings = SolverSettings(**SolverSettings.among(locals()))
    require_problem(problem)
    clock = Clock(time_limit, progress)
    table, stage, names = given_programmes(problem, designs)
    with clock.taking_signals(in_library=False), clock.stage("evaluate", clock.left, MOMENT):
        return replace(evaluated(problem, table, stage, settings, clock), names=names)


@with_resources
@with_shared_keywords
def prepare(
    problem: Problem,
    designs: ArrayLike | None = None,
    *,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    incidence: str = "auto",
    memory: float | None = None,
    cores: int | None = None,
) -> "Objective":
    """Z as a pure JAX function of any design, and of other trips, capacities, times and tolls.

    Args:
        designs: Those whose paths are compiled in, by default a fixed sample of the whole box, its
            corners and faces included, with up to a fifth more or less crowding. A
            design or parameters that need other paths take longer.
    """
    settings = SolverSettings(**SolverSettings.among(locals()))
    from cndp_jax.equilibrium.inputs import with_any_tolls
    from cndp_jax.equilibrium.prepared import Objective, with_routes_for_other_parameters

    require_problem(problem)
    upper, tolled = problem.candidates.upper, with_any_tolls(problem)
    table = (
        probe_designs(upper, PROBE_DESIGNS)
        if designs is None
        else checked_designs(problem, designs)
    )
    table = np.pad(table, ((0, 0), (0, len(tolled.candidates.link) - len(upper))))
    budget = usable_memory(problem, settings, len(table))
    solver = Solver.of(tolled, settings, Clock(None, None))
    portions = in_portions(solver, table if len(upper) else table[:1], budget, error=False)
    flows = PathFlows.joined([own for _, own in portions]).typical()
    if designs is None:
        flows = with_routes_for_other_parameters(solver, flows, table[-PROBE_DESIGNS // 4 :])
    return Objective.of(problem, solver, flows, Workload(PROBE_DESIGNS, PROBE_DESIGNS, budget))


def skims(
    solution: Solution | Problem, design: ArrayLike | None = None, *, all_pairs: bool = False
) -> dict[str, Any]:
    """The shortest cost of each trip before and after the works, as columns for a data frame.

    They are `origin`, `destination`, `trips`, `cost_before`, `cost_after` and `saving`; after
    `scenario` if there are several, and `class` if there are classes. A cost is what drivers see:
    time, and any toll and distance terms. Elastic demand adds `trips_after`, and tolls `toll_paid`.

    Args:
        solution: From `solve`, `sweep` or `read_solution`; or a problem, which is then assigned.
        design: With a problem, the works; by default none.
        all_pairs: Also list the pairs of zones without trips. One with no route costs infinity.
    """
    if isinstance(solution, Solution) and design is None:
        problem, own = solution.problem, solution.design
        ends = solution.baseline, solution.equilibrium
    elif isinstance(solution, Problem):
        problem, own, before = solution, one_design(solution, design), assign(solution)
        ends = before, before if design is None else assign(problem, own)
        if not all(each.gap_reached for each in ends):
            warnings.warn(gap_doubt(max(each.relative_gap for each in ends)), stacklevel=2)
    else:
        raise InputError("skims takes a solution, or a problem and perhaps a design")
    return skim_columns(problem, own, *ends, all_pairs=all_pairs)
