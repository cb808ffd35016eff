"""A solution's lower bound and its proof, checked against the designs that were solved."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cndp_jax.design.constraints import Constraints
from cndp_jax.design.ending import Ending
from cndp_jax.results.doubts import WITHDRAWN
from cndp_jax.results.shared_doubts import KNOWN_TO
from cndp_jax.results.solution import Solution

WIDEST_PROOF = 1e-5  # of Z: what the tightest gap leaves open between designs that tie
LEAST_COVER = 1 / 3  # of the true error, which no stated one is below
ROUNDING = 1e-11  # of Z


def with_claims(solution: Solution, endings: Sequence[Ending]) -> Solution:
    """With a proof, if no design can be lower by more than a tolerance that hardly matters."""
    problem, value, leeway = solution.problem, solution.objective, solution.equilibrium.leeway
    sizes = solution.design[problem.projects.lead]
    own = [e for e in endings if e.sizes is not None and np.allclose(e.sizes, sizes, 1e-9, 0)]
    own = [
        e
        for e in own
        if (e.programme.opening == solution.schedule.opening).all() or e.stage is None
    ]
    claim = max((each.claim for each in own), default=-np.inf)
    if claim > _most(value, solution.objective_error):
        return withdrawn(solution, claim, value)
    solution = with_checked_bound(solution)
    is_alone = not Constraints(problem).largest.any()
    rivals = np.inf if is_alone else max((each.rival_bound for each in own), default=-np.inf)
    tolerance = max(value - rivals, 0) + (solution.objective_error or 0) + leeway
    gain = abs(solution.baseline.measured - value)
    widest = min(WIDEST_PROOF * abs(value), KNOWN_TO * gain if solution.design.any() else np.inf)
    is_sound = solution.equilibrium.gap_reached and WITHDRAWN not in solution.lower_bound_note
    if not (is_sound and (is_alone or tolerance <= widest)):
        return solution
    solution = replace(solution, proven_optimal=True, proof_tolerance=float(tolerance))
    return replace(solution, lower_bound=value - leeway, lower_bound_note="")


def with_checked_bound(solution: Solution) -> Solution:
    """A bound that is above a solved design's Z by more than their errors is withdrawn.

    One that is above it by less is the same number, as far as either is known.
    """
    bound, baseline = solution.lower_bound, solution.baseline
    if bound is None:
        return solution
    solved = [(run.objective, run.objective_error) for run in solution.runs]
    solved += [(baseline.measured, baseline.objective_error)] * solution.problem.allows_nothing
    for value, error in solved:
        if bound - (solution.proof_tolerance or 0) > _most(value, error):
            return withdrawn(solution, bound, value)
    return replace(solution, lower_bound=min(bound, *(value for value, _ in solved)))


def _most(value: float, error: float | None) -> float:
    """That an exact Z can be, if it was found as `value`."""
    return np.inf if error is None else value + error / LEAST_COVER + ROUNDING * abs(value)


def withdrawn(solution: Solution, bound: float, value: float) -> Solution:
    note = f"{WITHDRAWN}: it was {bound:,.10g}, where a design has Z = {value:,.10g}"
    solution = replace(solution, proven_optimal=False, proof_tolerance=None)
    return replace(solution, lower_bound=None, lower_bound_note=note)
