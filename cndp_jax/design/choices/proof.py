"""Solve every listed design that no bound rules out, the likeliest first."""

import math
from collections.abc import Callable

import numpy as np

from cndp_jax.design.bounding.design_cuts import DesignCuts
from cndp_jax.design.choices.ledger import WIDTH_A_DISTANCE, Ledger, key_of
from cndp_jax.design.choices.listing import Listing
from cndp_jax.design.stakes import LOOSEST_GAP
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.results.doubts import why_no_cuts

CUTS_A_ROUND = 16
# What a cut costs, in designs solved. One whose system optimum stalls costs far more.
CUT_COST, STALLED_CUT_COST = 1.5, 30
DESIGNS_A_ROUND = 32
MOST_FITTED = 500  # designs, the best; more would fit the poor ones at their expense
LEAST_FOR_DEVICES = 3000  # open designs; the host is done with fewer before a compile has paid
LEAST_FOR_COMPILED_CUTS = 20_000  # the same, after two rounds of cuts
DEVICE_BATCH = 512
SCREENED_COST = 0.05  # of a design that is screened on the devices
# Each screening keeps its gap where about this part of the designs survives it.
SURVIVORS, FIRST_SCREEN_GAP = (0.05, 0.05), 2e-3
ROUNDING = 1e-9  # of Z


class Proof:
    """`bound` holds for every design that is still open, and the ledger's for those solved."""

    def __init__(self, ledger: Ledger, listing: Listing) -> None:
        self.ledger, self.listing, problem = ledger, listing, ledger.problem
        costs, designs = problem.projects.spending(listing.levels), listing.every_design()
        self._open = designs[:, ledger.constraints.allows_spending(listing.totals(costs, designs))]
        if problem.rules:
            parts = np.array_split(self._open, 1 + self._open.shape[1] // 2**15, axis=1)
            self._open = np.hstack(
                [own[:, ledger.constraints.allows(listing.sizes(own))] for own in parts]
            )
        self._investment = problem.cost_weight * costs
        # Where no cut holds, as for a user's own objective, every design must be solved.
        has_cuts = not (ledger.solver.measure or why_no_cuts(problem))
        least = 0.0 if ledger.solver.has_enclosure else -np.inf
        self.bound = least + listing.totals(self._investment, self._open)
        weights = ledger.solver.tail_weights(problem.projects.designs(ledger.best), ledger.flows)
        self._cutter = DesignCuts(ledger.solver, ledger.flows[:1], listing.levels, weights)
        self._random = np.random.default_rng(0)
        self._system_optima: dict[bytes, float] = {}  # or a little less, by design
        self._claims: dict[bytes, float] = {}  # the bounds on some solved designs, to check them
        # The designs that each round ruled out, over its cost:
        self._yields = [math.inf if has_cuts else 0.0]
        self._least_dropped = math.inf  # of the bounds of the designs that were never solved
        self._cut_cost: float = STALLED_CUT_COST  # in the last round
        self.gap = 0.0  # designs that cannot be better by this part of Z are dropped too
        self.watcher: Callable[[Proof], None] | None = None
        self._drop()

    @property
    def lower_bound(self) -> float:
        solved = self.ledger.affordable()[1].least
        return float(min(self._least_dropped, self.bound.min(initial=np.inf), solved.min()))

    @property
    def rival_bound(self) -> float:
        """Once complete, a bound on the Z of every design but the best."""
        sizes, known = self.ledger.affordable()
        least = known.least[(sizes != self.ledger.best).any(axis=1)].min(
            initial=self._least_dropped
        )
        return float(least) if self.is_complete else -math.inf

    @property
    def claim(self) -> float:
        """The highest bound that the best design had, besides that from its own assignment."""
        return self._claims.get(key_of(self.ledger.best), -math.inf)

    @property
    def is_complete(self) -> bool:
        return not len(self.bound)

    def explore(self, patience: int) -> None:
        """Solve the designs that look best, until that many rounds in a row are in vain.

        The solved designs crowd around the best. The cuts' system optima are spread over all, and
        show where else to look.
        """
        ledger, fruitless = self.ledger, 0
        while len(self.bound) and fruitless < patience:
            record = ledger.best_value
            solved = {key: entry.value for key, entry in ledger.known.items()}
            for known in filter(None, (self._system_optima, solved)):
                guesses = self.listing.guesses(*_leaders(known), self._open)
                self._solve(_lowest(guesses, DESIGNS_A_ROUND))
            fruitless = 0 if ledger.best_value < record else fruitless + 1

    def cut(self, most_assignments: float) -> None:
        """While that pays, and could end the proof within so many assignments."""
        ledger, random = self.ledger, self._random
        cutter, yields = self._cutter, self._yields
        while (before := len(self.bound)) > CUTS_A_ROUND and max(yields[-2:]) >= 1:
            left = most_assignments - ledger.assignments
            is_hopeless = CUT_COST * max(yields[-2:]) * left < self._cost_of(before)
            if is_hopeless and len(self._system_optima) >= MOST_FITTED:
                return
            ledger.solver.clock.check()
            if before >= LEAST_FOR_COMPILED_CUTS and len(yields) > 2:
                cutter.expect(DEVICE_BATCH)
            # Those at random have many open neighbours. The lowest bounds lie in far corners.
            # Two rounds in vain cost less than solving the open designs would.
            count = min(CUTS_A_ROUND, math.ceil(before / (3 * self._cut_cost)))
            if ledger.allowed(count) < count:
                return
            chosen = random.choice(before, count, replace=False)
            sizes, stalled = self.listing.sizes(self._open[:, chosen]), cutter.stalled
            for at, own, constant, terms in zip(chosen, sizes, *cutter.cuts(sizes), strict=True):
                cut = constant + self.listing.totals(terms + self._investment, self._open)
                np.fmax(self.bound, cut, out=self.bound)
                self._system_optima[own.tobytes()] = cut[at]
                claim = constant + self.listing.total_for(terms + self._investment, ledger.best)
                self._claims[key_of(ledger.best)] = max(self.claim, claim)
            self._drop()
            ledger.assignments += count
            self._cut_cost = CUT_COST + STALLED_CUT_COST * (cutter.stalled - stalled) / count
            yields.append(self._cost_of(before - len(self.bound)) / (count * self._cut_cost))

    def can_end_within(self, assignments: float) -> bool:
        ledger, count = self.ledger, len(self.bound)
        is_allowed = ledger.allowed(needed := (1 + len(SURVIVORS)) * count) == needed
        return is_allowed and ledger.assignments + self._cost_of(count) <= assignments

    def exhaust(self) -> None:
        ledger = self.ledger
        if len(self.bound) >= LEAST_FOR_DEVICES:
            ledger.expect(DEVICE_BATCH, len(self.bound))
        count = DEVICE_BATCH if ledger.solver.is_wide else DESIGNS_A_ROUND
        for survivors in SURVIVORS if ledger.solver.has_enclosure else ():
            if len(self.bound) > 4 * count:
                self._screen(count, survivors)
        while len(self.bound):
            self._solve(_lowest(self.bound, count))
        self._tighten()

    def _cost_of(self, designs: int) -> float:
        """Of ruling out so many, in designs solved on the host."""
        return designs * (SCREENED_COST if len(self.bound) >= LEAST_FOR_DEVICES else 1)

    def _screen(self, count: int, survivors: float) -> None:
        """Most designs are so far from the best that a rough equilibrium rules them out.

        Each member of a batch works through a run of the list, starting from its neighbour's flows.
        """
        ledger, problem, solver = self.ledger, self.ledger.problem, self.ledger.solver
        flows, gap, total = ledger.flows[[0] * count], FIRST_SCREEN_GAP, len(self.bound)
        kept, length = ledger.flows[:1], -(-total // count)
        try:
            for first in range(length):
                chosen = np.arange(first, total, length)
                designs = problem.projects.designs(self.listing.sizes(self._open[:, chosen]))
                solved, flows = solver.solve(
                    designs, flows[: len(chosen)], gap, keep=kept, patience=0
                )
                kept, flows = flows[:1], flows[1:]
                least = solver.least_user_cost(designs, solved, flows.routes)
                self.bound[chosen] = np.fmax(
                    self.bound[chosen], least + problem.investment(designs)
                )
                is_loose = (self.bound[chosen] < self._goal).mean() > survivors
                gap = min(max(gap * (0.7 if is_loose else 1.4), LOOSEST_GAP), 10 * FIRST_SCREEN_GAP)
                ledger.assignments += len(chosen)
                self._report()
                solver.clock.check()
        finally:
            self._drop()
        ledger.restart_from(kept)

    def _tighten(self) -> None:
        """Solve the best design and those that their bounds leave open again, until they do not."""
        ledger, tightest = self.ledger, self.ledger.stakes.tightest_gap
        asked: dict[bytes, float] = {}
        while True:
            sizes, known = ledger.affordable()
            with np.errstate(all="ignore"):
                part = (
                    WIDTH_A_DISTANCE
                    * (known.value - ledger.best_value)
                    / (known.value - known.least)
                )
            gaps = np.fmax(known.gap * np.clip(part, 0, WIDTH_A_DISTANCE) ** 2, tightest)
            has_stalled = known.gap > [asked.get(own.tobytes(), np.inf) for own in sizes]
            is_open = (known.least < self._goal) & (known.gap > tightest) & ~has_stalled
            if not is_open.any():
                return
            chosen = np.flatnonzero(is_open & (gaps <= 100 * gaps[is_open].min()))
            gap = float(gaps[chosen].min())
            ledger.solve(sizes[chosen], gap)
            asked |= {own.tobytes(): gap for own in sizes[chosen]}

    def _solve(self, chosen: Ints) -> None:
        self.ledger.values(sizes := self.listing.sizes(self._open[:, chosen]))
        self._claims = dict(zip(map(key_of, sizes), self.bound[chosen], strict=True)) | self._claims
        self.bound[chosen] = np.inf  # the ledger has a better one
        self._drop()

    def _drop(self) -> None:
        is_open = self.bound < self._goal
        self._least_dropped = self.bound.min(where=~is_open, initial=self._least_dropped)
        self._open, self.bound = self._open[:, is_open], self.bound[is_open]
        self._report()

    @property
    def _goal(self) -> float:
        return self._goal_against(self.ledger.best_value)

    def _goal_against(self, best: float) -> float:
        return best + (ROUNDING - self.gap) * abs(best)

    def _report(self) -> None:
        if self.watcher:
            self.watcher(self)

    def snapshot(self) -> dict[str, np.ndarray]:
        """What is known of the designs that the ledger has not solved, and of those that it has."""
        sizes, known = self.ledger.affordable()
        figures = {"open": self._open, "bound": self.bound, "floor": np.array(self._least_dropped)}
        return figures | {"sizes": sizes, "entries": np.array(known).T}

    def restore(self, saved: dict[str, np.ndarray]) -> None:
        """Unless that proof dropped designs which this one has to look at."""
        best = min(self.ledger.best_value, saved["entries"][:, 0].min())
        if saved["floor"] >= self._goal_against(best):
            self.ledger.enter(saved["sizes"], saved["entries"])
            self._open, self.bound = saved["open"], saved["bound"]
            self._least_dropped = float(saved["floor"])
            self._drop()


def _leaders(known: dict[bytes, float]) -> tuple[Floats, Floats]:
    ranked = sorted((value, key) for key, value in known.items() if np.isfinite(value))
    values, keys = zip(*ranked[:MOST_FITTED], strict=True)
    return np.array([np.frombuffer(key) for key in keys]), np.array(values)


def _lowest(values: Floats, count: int) -> Ints:
    if len(values) <= count:
        return np.arange(len(values))
    return np.sort(np.argpartition(values, count)[:count])
