"""The designs that have been solved, and the best of them."""

from functools import partial
from typing import NamedTuple

import numpy as np

from cndp_jax.design.constraints import Constraints
from cndp_jax.design.ending import near_rivals
from cndp_jax.design.stakes import LOOSEST_GAP, Stakes
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.placement import placed
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solve import Equilibria
from cndp_jax.equilibrium.solver import TIGHTEST_GAP, Routes, Solver
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.results.findings import History
from cndp_jax.runtime.clock import Stopped
from cndp_jax.runtime.memory import memory_budget

MOST_REMEMBERED, SHARES_REMEMBERED = 128, 500_000  # as starts, for a seventh fewer steps
ROOM = 4000  # rows; designs with different links open need many more paths than one does
# A bound's width is about the travel time times the root of the gap. One that is wider than the
# design's distance from the best only means that it is solved again.
WIDTH_A_DISTANCE = 0.5


class Entry(NamedTuple):
    value: float  # Z; infinite if it could not be solved
    least: float  # a bound that holds for its exact Z
    gap: float


class Entries(NamedTuple):
    value: Floats
    least: Floats
    gap: Floats


class Ledger:
    """Designs are sizes [projects], and a batch is a generation."""

    def __init__(
        self,
        solver: Solver,
        start: PathFlows,
        problem: Problem,
        stakes: Stakes,
        generations: int,
        for_proof: bool,
        most_assignments: float = np.inf,
    ) -> None:
        self.solver, self.problem, self.stakes = solver, problem, stakes
        self.constraints, self.most_assignments = Constraints(problem), most_assignments
        self._most_generations, self._for_proof = generations, for_proof
        self.flows = start[:1].with_room(ROOM)  # the best design's, then the recent ones'
        self.best, self.best_value, self.assignments = 0 * problem.projects.upper, np.inf, 0
        self._best_gap, self._log = np.inf, list[tuple[float, ...]]()
        self._recent: Floats = self.best[None][:0]
        self.known: dict[bytes, Entry] = {}  # by the bytes of the sizes
        if not for_proof:  # an accelerator takes every batch, and a proof says what it expects
            self.expect(self.solver.host.at_once(self.flows.routes), 2)

    @property
    def stake(self) -> float:
        return self.stakes.at(self.best_value)

    def values(self, designs: Floats) -> Floats:
        """Z of each, over the budget or not. Raises Stopped when time or generations end."""
        new = {key: sizes for sizes in designs if (key := key_of(sizes)) not in self.known}
        if new:
            self.solve(np.array(list(new.values())))
        return np.array([self.known[key_of(sizes)].value for sizes in designs])

    def affordable(self) -> tuple[Floats, Entries]:
        """The designs within the budget, and their entries."""
        sizes = np.array([np.frombuffer(key) for key in self.known]).reshape(-1, len(self.best))
        chosen = self.constraints.allows(sizes)
        return sizes[chosen], Entries(*np.reshape(list(self.known.values()), (-1, 3))[chosen].T)

    def rivals(self) -> tuple[Floats, ...]:
        sizes, known = self.affordable()
        with np.errstate(invalid="ignore"):
            distance = (known.value - self.best_value) / self.stake
        return near_rivals(sizes, distance, known.gap > self.stakes.whole_gap(self.best_value))

    @property
    def is_spent(self) -> bool:
        return len(self._log) > self._most_generations or not self.allowed(1)

    def allowed(self, assignments: int) -> int:
        """So many more, or as many as are left."""
        return int(max(min(assignments, self.most_assignments - self.assignments), 0))

    def expect(self, batch: int, total: int) -> None:
        """That many designs, for which the compiled engine may take over."""
        work = Workload(batch, total, memory_budget(self.solver.settings.memory))
        self.solver, self.flows = placed(self.solver, self.flows, work)

    def enter(self, sizes: Floats, entries: Floats) -> None:
        """Affordable designs from a checkpoint, with their `Entry`s as rows."""
        self.known |= {
            key_of(y): Entry(*row) for y, row in zip(sizes, entries.tolist(), strict=True)
        }
        value, _, gap = entries[at := int(entries[:, 0].argmin())]
        if value < self.best_value:
            self._lead_with(sizes[at], value, gap, self._starts(sizes[[at]]))

    def restart_from(self, flows: PathFlows) -> None:
        """The best design's flows, on other paths. The recent ones' are forgotten."""
        self.flows, self._recent = flows, self._recent[:0]

    def lift_limit(self) -> None:
        self._most_generations = 2**62

    def solve(self, sizes: Floats, gap: float | None = None) -> None:
        """Enter designs, by default at the gap that their Z calls for. May raise Stopped."""
        if self.is_spent:
            raise Stopped
        if (count := self.allowed(len(sizes))) < len(sizes):
            self.solve(sizes[:count], gap)
            raise Stopped
        solver, designs = self.solver, self.problem.projects.designs(sizes)
        investment = self.problem.investment(designs)
        portion = len(designs) if solver.is_wide else 4 * solver.host.at_once(self.flows.routes)
        values, gaps = np.full((2, len(designs)), np.inf)
        for part in (slice(at, at + portion) for at in range(0, len(designs), portion)):
            solved, flows, wanted = self._equilibria(sizes[part], investment[part], gap)
            is_late = bool(solver.clock.reason())
            is_trusted = solved.gap <= wanted if is_late else self.stakes.is_trusted(solved.gap)
            is_trusted &= np.isfinite(solved.measured)
            values[part] = np.where(is_trusted, solved.measured + investment[part], np.inf)
            gaps[part], self.assignments = solved.gap, self.assignments + int(is_trusted.sum())
            least = self._least(designs[part], solved) + investment[part]
            entries = zip(sizes[part], values[part], least, solved.gap, is_trusted, strict=True)
            self.known |= {
                key_of(own): Entry(*rest) for own, *rest, ok in entries if ok or not is_late
            }
            offers = np.where(self.constraints.allows(sizes[part]), values[part], np.inf)
            if gap is not None:  # the best may have been among them, and have risen
                known, entry = self.affordable()
                at = int(entry.value.argmin())
                self._lead_with(
                    known[at], entry.value[at], entry.gap[at], self._starts(known[[at]])
                )
            if offers[at := int(offers.argmin())] < self.best_value or (
                gap and offers[at] == self.best_value
            ):
                self._lead_with(sizes[part][at], offers[at], solved.gap[at], flows[[at]])
            self._remember(sizes[part][is_trusted], flows[is_trusted])
            solver.clock.report(assignments=self.assignments, best=self.best_value)
            if is_late:
                break
        if (is_known := np.isfinite(values)).any():
            figures = values[is_known].mean(), self._best_gap, gaps[is_known].max()
            self._log.append((self.assignments, self.best_value, *figures))
        if is_late:
            raise Stopped

    def _lead_with(self, sizes: Floats, value: float, gap: float, flows: PathFlows) -> None:
        self.best, self.best_value, self._best_gap = sizes, float(value), float(gap)
        self.flows = PathFlows.joined([flows, self.flows[1:]])

    def _equilibria(
        self, sizes: Floats, investment: Floats, gap: float | None
    ) -> tuple[Equilibria, PathFlows, Floats]:
        """With their flows, and the gap that each should have."""
        solver, best, allowed = self.solver, self.best_value, []
        stakes = self.stakes.given_best(best)
        if gap is None and (solver.has_enclosure if self._for_proof else solver.may_loosen):
            rule = _gap_for_proof if self._for_proof else _gap_for_search
            allowed = [
                partial(rule, stakes, own, min(best, stakes.nothing)) for own in investment.tolist()
            ]
        gap = gap or (stakes.tightest_gap if allowed or self._for_proof else stakes.whole_gap(best))
        designs, kept = self.problem.projects.designs(sizes), self.flows
        is_own = self._for_proof and not solver.has_enclosure
        solved, flows = solver.solve(
            designs, self._starts(sizes), gap, keep=kept, tolerances=allowed, error=is_own
        )
        self.flows = flows[: len(kept)]
        own = [each(time) for each, time in zip(allowed, solved.measured, strict=False)]
        return solved, flows[len(kept) :], np.fmax(own or np.zeros(len(sizes)), gap)

    def _least(self, designs: Floats, solved: Equilibria) -> Floats:
        if not self._for_proof:
            return np.full(len(designs), -np.inf)
        return least_first_terms(self.solver, designs, solved, self.flows.routes)

    def _starts(self, sizes: Floats) -> PathFlows:
        """The flows of the nearest design that is remembered."""
        upper, known = self.problem.projects.upper, np.vstack([self.best, self._recent])
        return self.flows[nearest(sizes, known, upper)]

    def _remember(self, sizes: Floats, flows: PathFlows) -> None:
        most = most_remembered(self.flows)
        self._recent = np.concatenate([sizes, self._recent])[:most]
        self.flows = PathFlows.joined([self.flows[:1], flows[:most], self.flows[1:]])[: 1 + most]

    def history(self, earlier: int) -> History:
        """After `earlier` assignments of other work."""
        return History.of_log(self._log, earlier)


def least_first_terms(
    solver: Solver, designs: Floats, solved: Equilibria, routes: Routes
) -> Floats:
    """Bounds on Z's first term. One that has no enclosure is solved to rounding."""
    if solver.has_enclosure:
        return solver.least_user_cost(designs, solved, routes)
    width = solved.errors[1] + solver.leeways(designs, solved, routes)
    least = np.where(np.isfinite(solved.measured), solved.measured - width, np.inf)
    return np.where((solved.gap <= TIGHTEST_GAP) & ~np.isnan(least), least, -np.inf)


def nearest(sizes: Floats, known: Floats, upper: Floats) -> Ints:
    """For each design, the position of the known one that is most like it."""
    return (abs(sizes[:, None] - known) / np.where(upper > 0, upper, 1)).sum(axis=2).argmin(axis=1)


def most_remembered(flows: PathFlows) -> int:
    return min(MOST_REMEMBERED, SHARES_REMEMBERED // flows.shares[0].size)


def key_of(sizes: Floats) -> bytes:
    return (sizes + 0.0).tobytes()


def _gap_for_search(stakes: Stakes, investment: float, best: float, user_cost: float) -> float:
    value = user_cost + investment
    return (
        stakes.allowed_gap(investment, best, user_cost) if value > best else stakes.whole_gap(value)
    )


def _gap_for_proof(stakes: Stakes, investment: float, best: float, user_cost: float) -> float:
    """At which its bound will probably rule it out."""
    distance = (user_cost + investment - best) / (user_cost + 1e-300)
    gap = _gap_for_search(stakes, investment, best, user_cost)
    return (
        gap
        if distance <= 0
        else min(gap, max((WIDTH_A_DISTANCE * distance) ** 2, stakes.whole_gap(best)), LOOSEST_GAP)
    )
