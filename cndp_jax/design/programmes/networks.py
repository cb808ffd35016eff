"""The networks that have been solved, each with its cost in the years of every stage.

Many programmes share a network, in the same stage or in another, and it is solved once for all.
"""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cndp_jax.design.choices.ledger import ROOM, key_of, least_first_terms, most_remembered, nearest
from cndp_jax.design.stakes import Stakes
from cndp_jax.design.storing import saved
from cndp_jax.design.storing.checkpoints import Checkpoints
from cndp_jax.equilibrium.analysis.accounts import stage_costs
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.placement import placed
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.equilibrium.solve import Equilibria
from cndp_jax.equilibrium.solver import Solver, slopes_by_project
from cndp_jax.equilibrium.stored import flows_arrays, saved_flows
from cndp_jax.model.arrays import Floats
from cndp_jax.runtime.clock import Stopped
from cndp_jax.runtime.memory import memory_budget

NEAR_ENOUGH = 5  # times the gap that is asked for, at which a search takes a known network
# Portions grow, since the routes that the first networks lack, most others would too.
FIRST_PORTION, MOST_AT_ONCE = 16, 256
FEWEST_COMPILED = 8  # networks in a call


class Figures(NamedTuple):
    """Of networks, each [..., stages]. What was not asked for is NaN."""

    cost: Floats  # Z's first term, for that stage's years; infinite if it could not be solved
    travel_time: Floats
    width: Floats  # the exact cost is no lower than this much below it
    error: Floats
    gap: Floats


class Networks:
    """A network is its projects' sizes. Any method may raise Stopped."""

    def __init__(
        self, solver: Solver, start: PathFlows, stakes: Stakes, checkpoints: Checkpoints
    ) -> None:
        self.solver, self.stakes, self.problem = solver, stakes, solver.problem
        self.assignments, self.most_assignments = 0, np.inf
        self._flows = start[:1].with_room(ROOM)  # of the recent networks
        self._recent: Floats = 0 * self.problem.projects.upper[None]
        self._known: dict[bytes, Floats] = {}  # [figures, stages]
        self._asked: dict[bytes, float] = {}  # the tightest gap, which the kernel may have missed
        self._work: Workload | None = None
        # A search that resumes asks the same questions again, and gets the same answers from here.
        self._checkpoints, self._answers, self._to_replay = checkpoints, [np.zeros(0)], np.zeros(0)
        with checkpoints.reading() as arrays:
            own = saved.under(saved.PROGRAMME, arrays)
            if flows := saved_flows(own, start.graph):
                self._flows, self._recent, self._to_replay = flows, own["recent"], own["answers"]

    def expect(self, batch: int, total: int) -> None:
        """That many networks, for which the compiled engine may take over."""
        self._work = Workload(batch, total, memory_budget(self.solver.settings.memory))

    def figures(
        self, networks: Floats, gap: float, *, width: bool = False, error: bool = False
    ) -> Figures:
        """Of networks [..., projects], with their `width` or `error` if those are asked for."""
        flat = networks.reshape(-1, networks.shape[-1])
        keys, enough = list(map(key_of, flat)), gap * (1 if width or error else NEAR_ENOUGH)

        def is_lacking(key: bytes) -> bool:
            if (own := self._known.get(key)) is None:
                return True
            known = Figures(*own[:, 0].tolist())
            is_loose = min(float(known.gap), self._asked[key]) > enough
            is_short = (width and np.isnan(known.width)) or (error and np.isnan(known.error))
            return bool(is_loose or is_short)

        lacking = {key: sizes for key, sizes in zip(keys, flat, strict=True) if is_lacking(key)}
        new, count = np.array(list(lacking.values())), FIRST_PORTION
        while len(new):
            some, new = np.split(new, [int(min(count, self.most_assignments - self.assignments))])
            self._enter(some, gap, width, error)
            count = FIRST_PORTION if self._flows.graph.is_large else min(3 * count, MOST_AT_ONCE)
        shape = *networks.shape[:-1], len(Figures._fields), self.problem.stage_count
        return Figures(*np.moveaxis(np.reshape([self._known[key] for key in keys], shape), -2, 0))

    def slopes(self, networks: Floats, gap: float) -> Floats:
        """[3, stages, projects]: of each stage's own network, its cost, gradient and curvature."""
        if self.assignments + len(networks) > self.most_assignments:
            raise Stopped
        found = self._answered(networks, (3, *networks.shape), lambda: self._slopes(networks, gap))
        self.assignments += len(networks)
        self._save()
        return found

    def starts(self, networks: Floats) -> PathFlows:
        return self._flows[nearest(networks, self._recent, self.problem.projects.upper)]

    def save(self) -> None:
        if self._checkpoints.folder and not len(self._to_replay):
            arrays = {"recent": self._recent, "answers": np.concatenate(self._answers)}
            self._checkpoints.save_later(
                saved.prefixed(saved.PROGRAMME, arrays | flows_arrays(self._flows))
            )

    def _save(self) -> None:
        self.solver.clock.report(assignments=self.assignments)
        if self._checkpoints.is_due():
            self.save()

    def _enter(self, networks: Floats, gap: float, width: bool, error: bool) -> None:
        if not len(networks):
            raise Stopped
        shape = len(networks), len(Figures._fields), self.problem.stage_count
        found = self._answered(networks, shape, lambda: self._figures(networks, gap, width, error))
        for key, own in zip(map(key_of, networks), found, strict=True):
            self._known[key], self._asked[key] = own, gap
        self.assignments += len(networks)
        self._save()

    def _answered(
        self, question: Floats, shape: tuple[int, ...], work: Callable[[], Floats]
    ) -> Floats:
        mark, size = zlib.crc32(key_of(question)), 1 + int(np.prod(shape))
        if len(self._to_replay) >= size and self._to_replay[0] == mark:
            answer, self._to_replay = np.split(self._to_replay, [size])
        else:
            self.solver.clock.check()
            answer, self._to_replay = np.append(mark, work()), np.zeros(0)
        self._answers.append(answer)
        return answer[1:].reshape(shape)

    def _solved(
        self, networks: Floats, gap: float, gradient: bool = False, error: bool = False
    ) -> tuple[Floats, Equilibria, PathFlows]:
        """The designs, their equilibria, and the recent flows followed by their own."""
        if self._work:
            self.solver, self._flows = placed(self.solver, self._flows, self._work)
        solver, designs = self.solver, self.problem.projects.designs(networks)
        solver = solver.on_host if solver.is_wide and len(designs) < FEWEST_COMPILED else solver
        solved, flows = solver.solve(
            designs, self.starts(networks), gap, keep=self._flows, gradient=gradient, error=error
        )
        return designs, solved, flows

    def _remember(self, networks: Floats, flows: PathFlows) -> None:
        """Nothing is kept of a batch that was cut short, so that it repeats to the same bits."""
        self.solver.clock.check()
        order = np.roll(np.arange(len(flows)), len(networks))[: max(most_remembered(flows), 4)]
        self._flows, self._recent = flows[order], np.vstack([self._recent, networks])[order]

    def _costs(self, designs: Floats, solved: Equilibria, flows: PathFlows) -> Floats:
        """[2, networks, stages]: Z's first term, and the travel time."""
        self.solver.clock.check()
        costs = stage_costs(self.solver.host, self.problem, designs, solved, flows)
        is_trusted = self.stakes.is_trusted(solved.gap) & np.isfinite(solved.measured)
        return np.where(is_trusted[:, None], costs, np.inf)

    def _figures(self, networks: Floats, gap: float, width: bool, error: bool) -> Floats:
        error |= width and not self.solver.has_enclosure
        designs, solved, flows = self._solved(networks, gap, error=error)
        costs = self._costs(designs, solved, flows[-len(networks) :])
        widths, errors = np.full((2, len(networks), 1), np.nan)
        if width:
            least = least_first_terms(self.solver, designs, solved, flows.routes)
            widths = np.nan_to_num(solved.measured - least, nan=np.inf, posinf=np.inf)[:, None]
        if error:
            errors = np.nan_to_num(solved.errors[1], nan=np.inf, posinf=np.inf)[:, None]
        self._remember(networks, flows)
        part = self.problem.stage_parts.max(axis=1)
        return np.stack([*costs, widths * part, errors * part, solved.gap[:, None] + 0 * part], 1)

    def _slopes(self, networks: Floats, gap: float) -> Floats:
        problem, is_staged = self.problem, self.problem.stage_count > 1
        designs, solved, flows = self._solved(networks, gap, gradient=not is_staged)
        own = flows[-len(networks) :]
        cost = self._costs(designs, solved, own)[0].diagonal()
        if is_staged:
            solved = self.solver.with_slopes_in_part(designs, solved, own, problem.stage_parts, gap)
        self._remember(networks, flows)
        slopes = np.nan_to_num(slopes_by_project(problem, solved))
        return np.array([cost[:, None] + 0 * networks, *slopes])
