"""From smooth designs to the best buildable one that can be found, and its proof."""

import math
from collections.abc import Sequence

import numpy as np

from cndp_jax.design.choices.ledger import Ledger
from cndp_jax.design.choices.listing import Listing
from cndp_jax.design.choices.local import LocalSearch
from cndp_jax.design.choices.proof import Proof
from cndp_jax.design.choices.scan import scan
from cndp_jax.design.closing import Closing
from cndp_jax.design.constraints import Constraints
from cndp_jax.design.ending import Ending, one_after_another
from cndp_jax.design.searching.nearby import LAST_GAIN, LAST_STEPS
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.clock import Stopped
from cndp_jax.search.memetic import Memetic

# For each unit of the method's patience. With a time limit, a proof may use all of that instead.
PROOF_ASSIGNMENTS, EXPLORING_ROUNDS = 100, 0.125
ROUNDINGS = 0.0, 0.2, -0.2, 0.4, -0.4  # of a step


def choose_for_each(
    solver: Solver,
    problems: Sequence[Problem],
    method: Memetic,
    settings: SearchSettings,
    starts: Floats,
    flows: PathFlows,
    stakes: Stakes,
    smooth: Sequence[Ending],
    closing: Closing,
) -> list[Ending]:
    """A run for each problem, from its `starts` and the `smooth` search's design, if it has one."""
    first = smooth[0].flows if smooth else flows

    def search(run: int, before: Ending | None) -> Ending:
        offers = [smooth[run].sizes if smooth else None, *starts[run][::-1]]
        offers += [before.sizes] if before and settings.runs == 1 else []  # a smaller budget's
        own = np.array([sizes for sizes in offers if sizes is not None])
        start = before.flows if before else first, problems[run], method, own, stakes
        spent = smooth[run].assignments if smooth else 0, settings.assignments or math.inf
        return choose(solver, *start, settings.seeds(run), *spent, closing)

    return one_after_another(len(problems), settings.runs, solver.clock, search)


def choose(
    solver: Solver,
    flows: PathFlows,
    problem: Problem,
    method: Memetic,
    starts: Floats,
    stakes: Stakes,
    seed: np.random.SeedSequence,
    earlier: int,
    most_assignments: float,
    closing: Closing,
) -> Ending:
    """`starts` [designs, projects], the likeliest first, took `earlier` assignments to find."""
    space, listing, is_settled = Constraints(problem).space(), Listing.of(problem), False
    limits = method.generations, listing is not None, most_assignments - earlier
    ledger = Ledger(solver, flows, problem, stakes, *limits)
    search, proof, reason = LocalSearch(ledger, starts[0]), None, None
    rounded = [
        space.project(starts + (starts > 0) * part * problem.projects.step) for part in ROUNDINGS
    ]
    try:
        ledger.values(rounded[0][:1])  # so that the others have a rival
        ledger.values(np.concatenate([0 * starts[:1], *rounded]))
        if not problem.rules:  # or the start is the end of a search among programmes
            search.improve(ledger.best)
        if listing and ledger.best_value < np.inf:
            proof, rounds = Proof(ledger, listing), math.ceil(EXPLORING_ROUNDS * method.patience)
            proof.explore(1)
            most = float(ledger.assignments + PROOF_ASSIGNMENTS * method.patience)
            proof.cut(most)
            proof.explore(rounds)
            reason = "converged"  # however the proof ends
            ledger.lift_limit()
            if proof.can_end_within(most):
                proof.exhaust()
            elif most_assignments < math.inf:
                proof.explore(2**62)
            elif math.isfinite(solver.clock.limit) or closing.optimality_gap is not None:
                closing.complete(proof)
            is_settled = proof.is_complete
        else:
            search.iterate(method.patience, method.tolerance, seed)
            ledger.values(search.polished(ledger.best, LAST_STEPS, LAST_GAIN)[None])
            scan(search, method.patience, seed)
            before = -1
            while before < ledger.assignments and most_assignments < math.inf:
                before = ledger.assignments  # until none is left, or no new design turns up
                search.iterate(method.patience, method.tolerance, seed.spawn(1)[0])
            reason = "converged"
    except Stopped:
        cause = "generation_limit" if ledger.allowed(1) else "assignment_limit"
        cause = solver.clock.reason() or cause
        reason = reason if reason and cause == "time_limit" else cause
    history = ledger.history(earlier)
    return Ending(
        ledger.best if ledger.best_value < np.inf else None,
        ledger.flows[:1],
        history,
        earlier + ledger.assignments,
        max(len(history.best) - 1, 0),
        reason,
        proof.lower_bound if proof else -math.inf,
        proof.rival_bound if proof else -math.inf,
        rounded[0][0] if earlier else None,
        () if is_settled else ledger.rivals(),
        proof.claim if proof else -math.inf,
    )
