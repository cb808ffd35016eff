"""Try each smooth size over its whole range, and descend into the valleys that show.

No slope leads to a toll that is good only in a narrow band, or across a rise in the cost.
"""

from contextlib import suppress
from dataclasses import astuple

import numpy as np

from cndp_jax.design.choices.ledger import Ledger
from cndp_jax.design.choices.local import POLISHED, LocalSearch
from cndp_jax.design.ending import Ending
from cndp_jax.design.searching.nearby import CLEAR_GAIN, LAST_GAIN, LAST_STEPS
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.findings import History
from cndp_jax.runtime.clock import Stopped
from cndp_jax.search.memetic import Memetic

DESIGNS = 3  # on the first ladders together, for each unit of the method's patience
MOST_RUNGS = 16  # of a project's ladder of even steps, and of its ladder of equal factors
SMALLEST = 1e-4  # of a project's largest size
REFINEMENTS = 3  # each adds a quarter as many sizes as a ladder has


def scanned(
    solver: Solver,
    problem: Problem,
    method: Memetic,
    ending: Ending,
    stakes: Stakes,
    seed: np.random.SeedSequence,
) -> Ending:
    """After a search without choices, if it converged. The scan is one more generation."""
    if ending.sizes is None or ending.stop_reason != "converged" or solver.clock.reason():
        return ending
    ledger = Ledger(solver, ending.flows, problem, stakes, method.generations, for_proof=False)
    with suppress(Stopped):
        ledger.values(ending.sizes[None])
        scan(LocalSearch(ledger, ending.sizes), method.patience, seed)
    if not ledger.best_value < np.inf:
        return ending
    count, *figures = (each[-1] for each in astuple(ledger.history(ending.assignments)))
    figures[0] = min(figures[0], ending.history.best[-1])
    history = History(*map(np.append, astuple(ending.history), [count, *figures]))
    ending = ending._replace(sizes=ledger.best, flows=ledger.flows[:1], history=history)
    return ending._replace(assignments=int(count), generations=ending.generations + 1)


def scan(search: LocalSearch, patience: int, seed: np.random.SeedSequence) -> None:
    """Around the best design, for as long as that finds a clearly better one."""
    ledger, random = search.ledger, np.random.default_rng(seed)
    first = ledger.best_value
    while search.is_smooth.any():
        before = ledger.best_value
        for sizes in _valleys(search, patience, random)[:POLISHED]:
            ledger.values(search.polished(sizes)[None])
        if not ledger.best_value < before - CLEAR_GAIN * ledger.stake:
            break
        search.improve(ledger.best)
    if ledger.best_value < first:
        ledger.values(search.polished(ledger.best, LAST_STEPS, LAST_GAIN)[None])


def _valleys(search: LocalSearch, patience: int, random: np.random.Generator) -> Floats:
    """The designs that are lower than their neighbours on a ladder, the lowest first."""
    ledger, best, projects = search.ledger, search.ledger.best, np.flatnonzero(search.is_smooth)
    rungs = int(np.clip(DESIGNS * patience // (2 * len(projects)), 1, MOST_RUNGS))
    even, by_factors = (np.arange(rungs) + random.random((2, len(projects), 1))) / rungs
    most = ledger.constraints.largest[projects, None]
    sizes = np.hstack([best[projects, None], most, most * even, most * SMALLEST**by_factors])

    def design(project: int, size: float) -> Floats:
        is_held = np.arange(len(best)) == project
        changed = np.where(is_held, size, best)
        return best if size == best[project] else search.refitted(changed, best, is_held)

    for _ in range(1 + REFINEMENTS):
        sizes.sort(axis=1)
        lines = zip(projects.tolist(), sizes.tolist(), strict=True)
        designs = np.array([[design(project, size) for size in own] for project, own in lines])
        is_allowed, values = ledger.constraints.allows(designs), np.full(sizes.shape, 1e300)
        values[is_allowed] = np.fmin(ledger.values(designs[is_allowed]), 1e300)
        # Between two sizes, Z may dip by about as much as it differs at them.
        dip = np.minimum(values[:, 1:], values[:, :-1]) - abs(np.diff(values)).clip(0, ledger.stake)
        middles, lowest = (sizes[:, 1:] + sizes[:, :-1]) / 2, np.argsort(dip, kind="stable")
        sizes = np.hstack([sizes, np.take_along_axis(middles, lowest[:, : rungs // 4], axis=1)])
    beside = np.pad(values, ((0, 0), (1, 1)), constant_values=1e300)
    is_valley = (
        (values < beside[:, :-2]) & (values <= beside[:, 2:]) & (designs != best).any(axis=2)
    )
    return designs[is_valley][np.argsort(values[is_valley], kind="stable")]
