"""Solve every listed design that no bound rules out, the likeliest first."""

import math

import numpy as np

from cndp_jax.design.choices.cuts import Cutter
from cndp_jax.design.choices.ledger import Ledger
from cndp_jax.design.choices.listing import Listing
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.clock import Stopped

CUTS_A_ROUND = 16
LEAST_YIELD = 1.5  # designs that a cut must rule out, since it costs more than solving one
DESIGNS_A_ROUND = 32
MOST_FITTED = 500  # designs, the best; more would fit the poor ones at their expense
LEAST_FOR_DEVICES = 3000  # open designs; the host is done with fewer before a compile has paid
DEVICE_BATCH = 512
ROUNDING = 1e-9  # of Z


class Proof:
    """`bound` holds for every design that is still open."""

    def __init__(self, ledger: Ledger, listing: Listing) -> None:
        self.ledger, self.listing, problem = ledger, listing, ledger.problem
        costs, designs = problem.projects.spending(listing.levels), listing.every_design()
        budget = math.inf if problem.budget is None else problem.budget
        self._open = designs[:, listing.totals(costs, designs) <= budget * (1 + 1e-12)]
        self._investment = problem.cost_weight * costs
        # Nothing is known of a user's own objective, so then every design must be solved.
        least = -np.inf if ledger.solver.measure else 0.0
        self.bound = least + listing.totals(self._investment, self._open)
        self._cutter, self._random = Cutter(ledger.solver, listing.levels), np.random.default_rng(0)
        self._system_optima: dict[bytes, float] = {}  # or a little less, by design
        self._yields = [0.0 if least else math.inf]  # the designs that each round ruled out, a cut
        self._drop()

    @property
    def lower_bound(self) -> float:
        return float(self.bound.min(initial=self.ledger.best_value))

    @property
    def is_complete(self) -> bool:
        return not len(self.bound) and self.ledger.is_exact

    def explore(self, patience: int) -> None:
        """Solve the designs that look best, until that many rounds in a row are in vain.

        The solved designs crowd around the best. The cuts' system optima are spread over all, and
        show where else to look.
        """
        ledger, fruitless = self.ledger, 0
        while len(self.bound) and fruitless < patience:
            record = ledger.best_value
            for known in filter(None, (self._system_optima, ledger.known)):
                guesses = self.listing.guesses(*_leaders(known), self._open)
                self._solve(_lowest(guesses, DESIGNS_A_ROUND))
            fruitless = 0 if ledger.best_value < record else fruitless + 1

    def cut(self, most_assignments: float) -> None:
        """While that pays, and could end the proof within so many assignments."""
        ledger, random = self.ledger, self._random
        cutter, yields = self._cutter, self._yields
        while (before := len(self.bound)) > CUTS_A_ROUND and max(yields[-2:]) >= LEAST_YIELD:
            is_hopeless = max(yields[-2:]) * (most_assignments - ledger.assignments) < before
            if is_hopeless and len(self._system_optima) >= MOST_FITTED:
                return
            if ledger.solver.clock.reason():
                raise Stopped
            # Those at random have many open neighbours. The lowest bounds lie in far corners.
            chosen = random.choice(before, CUTS_A_ROUND, replace=False)
            sizes = self.listing.sizes(self._open[:, chosen])
            for at, own, constant, terms in zip(chosen, sizes, *cutter.cuts(sizes), strict=True):
                cut = constant + self.listing.totals(terms + self._investment, self._open)
                np.fmax(self.bound, cut, out=self.bound)
                self._system_optima[own.tobytes()] = cut[at]
            self._drop()
            ledger.assignments += CUTS_A_ROUND
            yields.append((before - len(self.bound)) / CUTS_A_ROUND)

    def exhaust(self, most_assignments: float) -> None:
        """If so many assignments will do. By rising bound, so that time is never spent in vain."""
        ledger = self.ledger
        if ledger.assignments + len(self.bound) > most_assignments:
            return
        if len(self.bound) >= LEAST_FOR_DEVICES:
            ledger.use_devices(DEVICE_BATCH, len(self.bound))
        while len(self.bound):
            count = DEVICE_BATCH if ledger.solver.device else DESIGNS_A_ROUND
            self._solve(_lowest(self.bound, count))

    def _solve(self, chosen: Ints) -> None:
        self.ledger.values(self.listing.sizes(self._open[:, chosen]))
        self.bound[chosen] = np.inf
        self._drop()

    def _drop(self) -> None:
        best = self.ledger.best_value
        is_open = self.bound < best + ROUNDING * abs(best)
        self._open, self.bound = self._open[:, is_open], self.bound[is_open]


def _leaders(known: dict[bytes, float]) -> tuple[Floats, Floats]:
    ranked = sorted((value, key) for key, value in known.items() if np.isfinite(value))
    values, keys = zip(*ranked[:MOST_FITTED], strict=True)
    return np.array([np.frombuffer(key) for key in keys]), np.array(values)


def _lowest(values: Floats, count: int) -> Ints:
    if len(values) <= count:
        return np.arange(len(values))
    return np.sort(np.argpartition(values, count)[:count])
