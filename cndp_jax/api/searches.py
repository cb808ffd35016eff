"""`solve` and `sweep`: the searches that users start."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.api.arguments import (
    NO_OBJECTIVE_IN_STAGES,
    checked_designs,
    require_candidates,
    require_problem,
    usable_memory,
)
from cndp_jax.api.keywords import with_shared_keywords
from cndp_jax.api.resources import with_resources
from cndp_jax.design.appraising.claims import with_checked_bound
from cndp_jax.design.forecast import writing_seconds
from cndp_jax.design.run import Job
from cndp_jax.design.searching.methods import build_method, for_assignments, with_saved_defaults
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.storing.folder import Destination, run_folder, saved_header
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.placement import designs_at_once
from cndp_jax.errors import InputError
from cndp_jax.model.arrays import numbers
from cndp_jax.model.changes import with_forced
from cndp_jax.model.problem import Problem
from cndp_jax.model.rules import require_consistent_rules
from cndp_jax.ranges import RANGES, require_ranges
from cndp_jax.results.solution import Solution
from cndp_jax.runtime.clock import Clock, Status, warn_each_time
from cndp_jax.runtime.memory import memory_budget
from cndp_jax.search.memetic import Memetic
from cndp_jax.search.method import Method


@with_resources
@with_shared_keywords
def solve(
    problem: Problem,
    method: str | Method = "memetic",
    *,
    objective: Callable[..., Any] | None = None,
    seed: int = 0,
    runs: int = 1,
    population: int | None = None,
    generations: int | None = None,
    time_limit: float | None = None,
    optimality_gap: float | None = None,
    start: ArrayLike | None = None,
    gap: float = 1e-8,
    kernel: str = "newton",
    device: str = "auto",
    precision: str = "float64",
    incidence: str = "auto",
    memory: float | None = None,
    cores: int | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: Callable[[Status], None] | None = None,
    assignments: int | None = None,
    force: Sequence[str] | str | None = None,
    alternatives: int | None = None,
) -> Solution:
    """Search for the design with the least Z.

    Ctrl-C returns the best design so far, with a warning. SIGTERM acts once that is saved.

    Args:
        out: A folder for checkpoints and the result files.
        resume: Continue the run that is saved there.
        overwrite: Replace the results that are there, once the new ones are complete.
        force: The projects to commit for this run. The solution's `forcing` says what that costs.
        alternatives: Find this many of the best programmes that clearly differ, the best included.
    """
    settings = SearchSettings(**SearchSettings.among(locals()))
    solution = solve_to(destination(out, resume, overwrite), problem, method, settings)
    for sentence in solution.unwritten:
        warn_each_time(sentence)
    return solution


def destination(
    out: str | PathLike[str] | None, resume: bool, overwrite: bool, *more: Any
) -> Destination | None:
    if out is None and (resume or overwrite):
        raise InputError("--resume and --overwrite need a folder: --out DIR")
    return None if out is None else Destination(Path(out), resume, overwrite, *more)


def solve_to(
    to: Destination | None, problem: Problem, method: str | Method, settings: SearchSettings
) -> Solution:
    method = build_method(method)
    if to and to.resume:
        method = with_saved_defaults(method, saved_header(to.folder, to.files)["settings"])
    job = checked_job([problem], method, settings)
    (problem,) = job.problems
    objective = settings.measure.fingerprint(problem) if settings.measure else None
    with job.clock.taking_signals():
        if to is None:
            return job.run()[0]
        job.clock.limit -= writing_seconds(problem) * bool(to.files.results) + to.more_seconds
        with run_folder(to, problem, objective, job.lasting) as job.folder:
            (solution,) = job.run()
            assert job.warm
            return job.folder.finish(solution, job.warm)


@with_resources
@with_shared_keywords
def sweep(
    problem: Problem, budgets: Sequence[float], method: str | Method = "memetic", **options: Any
) -> list[Solution]:
    """The least user cost for each budget, in rising order of budget, all solved together.

    Investment is only capped, not added to Z.

    Args:
        budgets: The caps on spending.
        options: The keywords of `solve`, `objective` included, without `out`.
    """
    require_problem(problem)
    if problem.stage_count > 1:
        raise InputError("a sweep varies one budget, so it does not go with several [[stages]]")
    if unknown := sorted(options.keys() - SearchSettings.among(options)):
        raise TypeError(f"sweep() got an unexpected keyword argument {unknown[0]!r}")
    if not isinstance(budgets, Collection) or isinstance(budgets, str) or not len(budgets):
        raise InputError("a sweep needs a list of budgets, with at least one budget")
    if len(budgets) > (most := RANGES["sweep.points"].most):
        raise InputError(f"a sweep has {len(budgets):,} budgets; it can have at most {most:,}")
    caps = np.sort(numbers("budgets", list(budgets), (len(budgets),))).tolist()
    problems = [replace(problem, budget=cap, cost_weight=0.0) for cap in caps]
    job = checked_job(problems, method, SearchSettings(**options))
    with job.clock.taking_signals():
        solutions = job.run()
    # What a smaller budget can buy, a larger one can too.
    for index in range(1, len(solutions)):
        cheaper, dearer = solutions[index - 1 : index + 1]
        if cheaper.objective < dearer.objective:
            dearer = replace(
                dearer,
                runs=tuple(replace(run, stop_reason=dearer.stop_reason) for run in cheaper.runs),
                nearby_objective=cheaper.nearby_objective,
                best_run=cheaper.best_run,
                equilibrium=cheaper.equilibrium,
            )
            solutions[index] = with_checked_bound(dearer)
    return solutions


def default_budgets(problem: Problem, points: int) -> list[float]:
    """Closer near 0. Up to the budget, or all projects, with smooth ones doubled at most.

    They start at what the rules need.
    """
    require_ranges("sweep", points=points)
    candidates = problem.candidates
    doubling = np.minimum(candidates.upper, problem.network.capacity[candidates.link])
    is_switched = problem.projects.is_switched[problem.projects.of_row]
    doubling = np.where(is_switched | candidates.is_toll, candidates.upper, doubling)
    most = problem.budget or problem.spending(doubling).sum()
    caps = [float(f"{most * part**2:.3g}") for part in np.linspace(0, 1, points)[:-1]] + [most]
    if problem.allows_nothing:
        return caps
    least = float(problem.projects.spending(problem.cheapest_programme.sizes).sum())
    return sorted({least, *(cap for cap in caps if cap > least)})


def checked_job(problems: Sequence[Problem], method: str | Method, settings: SearchSettings) -> Job:
    """Check everything that can be checked before the work starts."""
    clock, problem = Clock(settings.time_limit, settings.progress), problems[0]
    method = build_method(method, population=settings.population, generations=settings.generations)
    require_candidates(problem)
    problems = [with_forced(each, settings.forced) for each in problems]
    _require_searchable(problems, method, settings)
    none = np.zeros((0, len(problem.candidates.link)))
    designs = none if settings.start is None else checked_designs(problem, settings.start)
    searches = len(problems) * settings.runs
    keeps_default = method.generations == getattr(type(method), "generations", None)
    method = _sized(method, problem, searches, settings)
    if method.needs_gradient and len(designs) >= method.batch:
        # Every start, and doing nothing, must be among the first descents.
        method = replace(method, population=method.members_a_trial * (len(designs) + 1))
    if len(designs) > method.population:
        raise InputError(
            f"there are {len(designs)} starting designs but the population is "
            f"{method.population}; raise it (--population)"
        )
    if settings.assignments:
        has_own_limit = settings.generations is not None or not keeps_default
        method = for_assignments(method, int(settings.assignments), has_own_limit)
    memory = usable_memory(problem, settings, searches * _designs_kept(method))
    return Job(problems, method, designs, settings, memory, clock)


def _require_searchable(
    problems: Sequence[Problem], method: Method, settings: SearchSettings
) -> None:
    is_staged = problems[0].stage_count > 1
    if (is_staged or settings.alternatives) and not isinstance(method, Memetic):
        what = "several [[stages]] are" if is_staged else "alternatives are"
        raise InputError(f"{what} searched only by solve with its default method, memetic")
    if is_staged and settings.measure:
        raise InputError(NO_OBJECTIVE_IN_STAGES)
    for problem in problems:
        require_consistent_rules(problem)


def _sized(method: Method, problem: Problem, searches: int, settings: SearchSettings) -> Method:
    """An unset population grows with the hardware, as far as the memory allows."""
    footprint, budget = Footprint.estimate(problem), memory_budget(settings.memory)
    width = designs_at_once(settings, searches)
    while True:
        sized = method.sized(len(problem.projects.upper), width)
        # The paths may yet grow, so only half of what fits is used.
        if not width or footprint.total(2 * searches * _designs_kept(sized)) <= budget:
            return sized
        width //= 2


def _designs_kept(method: Method) -> int:
    return method.population + 2 * method.batch
