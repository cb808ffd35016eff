"""The designs that have been solved, and the best of them."""

from functools import partial

import numpy as np

from cndp_jax.design.spaces import LOOSEST_GAP, allowed_gap
from cndp_jax.equilibrium.batches import LEAST_ROOM, use_devices
from cndp_jax.equilibrium.placement import Workload, suits_devices
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.equilibrium.ties import leeway
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.results import History
from cndp_jax.runtime.clock import Stopped
from cndp_jax.runtime.memory import memory_budget

MOST_REMEMBERED, SHARES_REMEMBERED = 128, 500_000  # as starts, for a seventh fewer steps
PROOF_LEEWAY = 1e-6  # of the travel time
ROOM = 4000  # rows; designs with different links open need many more paths than one does


class Ledger:
    """Designs are sizes [projects], and a batch is a generation. The best one's flow is kept."""

    def __init__(self, solver: Solver, problem: Problem, gap: float, generations: int) -> None:
        self.solver, self.problem, self.gap, self._most_generations = (
            solver,
            problem,
            gap,
            generations,
        )
        solver.routes = solver.routes.with_room(ROOM)
        self.best, self.best_value = 0 * problem.projects.upper, np.inf
        self.assignments, self.is_exact = 0, True  # while each design has its gap, and one Z
        self._best_gap, self._log = np.inf, list[tuple[float, ...]]()
        self._recent: Floats = self.best[None][:0]  # whose flows are kept after the best one's
        solver.kept = solver.kept[:1].copy()
        self.known: dict[bytes, float] = {}  # Z, by the bytes of the sizes

    def is_affordable(self, sizes: Floats) -> Bools:
        budget = np.inf if self.problem.budget is None else self.problem.budget
        return self.problem.projects.spending(sizes).sum(axis=-1) <= budget * (1 + 1e-12)

    def values(self, designs: Floats) -> Floats:
        """Z of each, over the budget or not. Raises Stopped when time or generations end."""
        keys = [(sizes + 0.0).tobytes() for sizes in designs]
        new = {
            key: sizes for key, sizes in zip(keys, designs, strict=True) if key not in self.known
        }
        if new:
            if self.is_spent:
                raise Stopped
            self._solve(list(new), np.array(list(new.values())))
        return np.array([self.known[key] for key in keys])

    @property
    def is_spent(self) -> bool:
        return len(self._log) > self._most_generations

    def use_devices(self, batch: int, total: int) -> None:
        """If they suit that many designs, and are not at work already."""
        solver, settings = self.solver, self.solver.settings
        work = Workload(batch, total, False, settings.kernel, memory_budget(settings.memory))
        if not solver.device and suits_devices(solver.routes, work, settings):
            solver.routes = solver.routes.with_room(LEAST_ROOM)
            use_devices(solver, work, settings, in_float64=True)

    def lift_limit(self) -> None:
        self._most_generations = 2**62

    def _solve(self, keys: list[bytes], sizes: Floats) -> None:
        solver, designs = self.solver, self.problem.projects.designs(sizes)
        investment = self.problem.investment(designs)
        portion = len(designs) if solver.device else 4 * solver.host_batch
        values, gaps = np.full((2, len(designs)), np.inf)
        for part in (slice(at, at + portion) for at in range(0, len(designs), portion)):
            allowed = [partial(_allowed, own, self.best_value) for own in investment[part].tolist()]
            allowed = allowed if solver.may_loosen else []
            solved = solver.solve(
                designs[part], self._starts(sizes[part]), self.gap, tolerances=allowed
            )
            wanted = np.fmax(
                [gap(time) for gap, time in zip(allowed, solved.travel_time, strict=False)] or 0,
                self.gap,
            )
            is_late = bool(solver.clock.reason())
            is_trusted = solved.gap <= (wanted if is_late else max(LOOSEST_GAP, 10 * self.gap))
            self.is_exact &= is_late or bool((solved.gap <= wanted).all())
            if self.is_exact and not (is_late or solver.measure):
                each = designs[part], solved.flow, solved.gap, solved.travel_time
                self.is_exact = all(
                    leeway(solver, *own) <= PROOF_LEEWAY * time
                    for *own, time in zip(*each, strict=True)
                )
            is_trusted &= np.isfinite(solved.measured)
            values[part] = np.where(is_trusted, solved.measured + investment[part], np.inf)
            gaps[part], self.assignments = solved.gap, self.assignments + int(is_trusted.sum())
            offers = np.where(self.is_affordable(sizes[part]), values[part], np.inf)
            if offers[best := int(offers.argmin())] < self.best_value:
                self.best, self.best_value = sizes[part][best], float(offers[best])
                self._best_gap, solver.kept[0] = float(solved.gap[best]), solved.shares[best]
            self._remember(sizes[part][is_trusted], solved.shares[is_trusted])
            solver.clock.report(assignments=self.assignments, best=self.best_value)
            if is_late:
                break
        if (is_known := np.isfinite(values)).any():
            figures = values[is_known].mean(), self._best_gap, gaps[is_known].max()
            self._log.append((self.assignments, self.best_value, *figures))
        if is_late:
            raise Stopped
        self.known |= dict(zip(keys, values.tolist(), strict=True))

    def _starts(self, sizes: Floats) -> Floats:
        """The flows of the nearest design that is remembered."""
        upper, known = self.problem.projects.upper, np.vstack([self.best, self._recent])
        distance = abs(sizes[:, None] - known) / np.where(upper > 0, upper, 1)
        return self.solver.kept[distance.sum(axis=2).argmin(axis=1)]

    def _remember(self, sizes: Floats, shares: Floats) -> None:
        kept = self.solver.kept
        most = min(
            MOST_REMEMBERED, SHARES_REMEMBERED // kept[0].size, len(self._recent) + len(sizes)
        )
        self._recent = np.concatenate([sizes, self._recent])[:most]
        self.solver.kept = np.concatenate([kept[:1], shares[:most], kept[1:]])[: most + 1]

    def history(self, earlier: int) -> History:
        """After `earlier` assignments of other work."""
        counts, *figures = np.reshape(self._log, (-1, 5)).T
        return History(earlier + counts.astype(np.int64), *figures)


def _allowed(investment: float, best: float, travel_time: float) -> float:
    """A design that may be the best gets the whole gap, since a proof rests on its Z."""
    return allowed_gap(investment, best, travel_time) if travel_time + investment > best else 0.0
