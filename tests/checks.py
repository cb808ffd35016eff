"""What the package says of a hard case, against the oracle, for the tests and the benchmark."""

from typing import NamedTuple
from unittest import mock

import numpy as np
from generated import as_problem
from hard_cases import hard_case
from oracle import Oracle

import cndp_jax
from cndp_jax.design.appraising import finish
from cndp_jax.results.doubts import WITHDRAWN

GAPS = 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8
ORACLE_ERROR = 1e-10  # relative
OPTIMALITY_GAP, SECONDS = 1e-3, 5


class Errors(NamedTuple):
    ratios: list  # of the stated error to the true one, where Z is unique and that is known
    leeways: list  # elsewhere, whether the error and the leeway together cover the difference


def errors(seed, gaps=GAPS, incidence="auto"):
    oracle, found = Oracle(case := hard_case(seed)), Errors([], [])
    exact, problem = oracle.objective(designs := oracle.random_designs(3)), as_problem(case)
    for gap in gaps:
        result = cndp_jax.evaluate(problem, designs, gap=gap, cores=1, incidence=incidence)
        true, rounding = abs(result.objective - exact), ORACLE_ERROR * abs(exact)
        if result.leeway > rounding.min():
            found.leeways.extend(true <= result.objective_error + result.leeway + rounding)
        else:
            is_known = ~(true <= rounding)
            found.ratios.extend(result.objective_error[is_known] / true[is_known])
    return found


class Claims(NamedTuple):
    share: float  # of the best saving, by the default search
    bounds: list  # whether each holds, as it was before any design had touched it
    proofs: list  # whether each holds
    is_closed: bool | None  # whether a poor search's bound reached the gap, if it could


def claims(seed, best=None):
    """After the default search; and after one of no generations, with branch and bound."""
    oracle, raw = Oracle(case := hard_case(seed)), []
    problem, with_claims = as_problem(case), finish.with_claims

    def note(solution, endings):
        raw.append(solution.lower_bound)
        return with_claims(solution, endings)

    closing = {"generations": 0, "optimality_gap": OPTIMALITY_GAP, "time_limit": SECONDS}
    with mock.patch.object(finish, "with_claims", note):
        solved = [cndp_jax.solve(problem, cores=1, **k) for k in ({}, closing)]
    nothing, *found = oracle.objective([0 * solved[0].design, *(each.design for each in solved)])
    least = np.fmin.reduce([oracle.best() if best is None else best, *found])
    most, open_ = least + ORACLE_ERROR * abs(least), solved[0].equilibrium.leeway
    is_short = found[0] - open_ > least + 10 * ORACLE_ERROR * abs(least)
    bounds = [bound <= most for bound in raw if bound is not None]
    bounds += [False for each in solved if WITHDRAWN in each.lower_bound_note]
    proofs = [s.objective - s.proof_tolerance <= most for s in solved if s.proven_optimal]
    can_close = not (raw[1] is None or problem.has_tolls or problem.has_other_costs)
    return Claims(
        (nothing - found[0] + open_) / (nothing - least) if is_short else 1.0,
        bounds,
        proofs,
        solved[1].room_for_improvement <= OPTIMALITY_GAP if can_close else None,
    )
