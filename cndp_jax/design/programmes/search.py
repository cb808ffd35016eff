"""Iterated local search over programmes.

A round estimates what each project would do in each stage, lets an integer program put those
together within the rules, near the present programme and far from it, and solves its proposals.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from cndp_jax.design.choices.kicks import LEAST_GAIN, while_fruitful
from cndp_jax.design.programmes.estimates import Estimates
from cndp_jax.design.programmes.sizing import sized
from cndp_jax.design.programmes.standings import Standings, differs, least_difference
from cndp_jax.design.searching.nearby import LAST_GAIN, LAST_STEPS
from cndp_jax.model.arrays import Floats
from cndp_jax.model.selection import Inequality, Options, best_programme
from cndp_jax.model.stages import Programme
from cndp_jax.runtime.clock import Stopped

RADII = 2, 3, 4, 6, 10, 20  # the most projects that a proposal changes; one more has no limit
SINGLES, PAIRS, MOST_PAIRED = 4, 16, 400
SIZED, SIZING_STEPS, SIZING_GAIN = 2, 15, 1e-5
# The stop rule, for each unit of the method's patience:
KICKS, SMOOTH_KICKS, ASSIGNMENTS = 0.25, 0.06, 50


class ProgrammeSearch:
    """Among those that differ clearly from the `rivals`. Any method may raise Stopped."""

    def __init__(
        self,
        standings: Standings,
        allowed: Programme,
        generations: int,
        rivals: Sequence[Programme] = (),
    ) -> None:
        self.standings, self.allowed, self.rivals = standings, allowed, rivals
        self._most_generations, self._projects = generations, standings.problem.projects
        self._is_smooth = (self._projects.step == 0) & standings.book.largest().any(axis=1)
        self._visited: set[bytes] = set()

    def begin(self) -> None:
        """Value a fair programme after very few assignments, in case time is short."""
        options, costs = Estimates.around(self.standings, self.allowed, self.allowed, is_rough=True)
        self._values([best_programme(self.standings.book, options, costs) or self.allowed])

    def improve(self, centre: Programme) -> None:
        """Down to a local optimum, from a programme that need not be allowed."""
        standings, value = self.standings, self._values([centre])[0]
        while centre.key not in self._visited:
            self._visited.add(centre.key)
            proposals = self._proposals(Estimates.around(standings, centre, self.allowed), centre)
            if not proposals:
                return
            values = self._values(proposals)
            if self._is_smooth.any():
                leaders = [proposals[at] for at in np.argsort(values, kind="stable")[:SIZED]]
                leaders += [sized(standings, own, SIZING_STEPS, SIZING_GAIN) for own in leaders]
                proposals, values = leaders, self._values(leaders)
            if not values.min() < value - LEAST_GAIN * standings.stake:
                return
            centre, value = proposals[values.argmin()], values.min()

    def iterate(self, patience: int, tolerance: float, seed: np.random.SeedSequence) -> None:
        """Kick the best programme and improve on that, until it has long been in vain."""
        standings, random = self.standings, np.random.default_rng(seed)
        has_choices = standings.book.stage_count > 1 or self._projects.is_on_or_off.any()
        most = patience * (KICKS if has_choices else SMOOTH_KICKS)
        for _ in while_fruitful(standings, most, ASSIGNMENTS * patience, tolerance):
            for best in standings.leaders(1):
                self.improve(self._kicked(best, random))

    def finished(self) -> Programme | None:
        """The best, with its sizes settled."""
        if (best := self.standings.winner(self.rivals)) and self._is_smooth.any():
            self._values([sized(self.standings, best, LAST_STEPS, LAST_GAIN)])
            return self.standings.winner(self.rivals)
        return best

    def _values(self, each: Sequence[Programme]) -> Floats:
        if len(self.standings.log) > self._most_generations:
            raise Stopped
        values = self.standings.values(each)
        return np.where(differs(Programme.stacked(each), self.rivals), values, np.inf)

    def _apart(self, options: Options) -> list[Inequality]:
        counts = (options.changes(rival) for rival in self.rivals)
        pairs = zip(counts, map(least_difference, self.rivals), strict=True)
        return [(-by_option, constant - least) for (by_option, constant), least in pairs]

    def _proposals(self, estimates: Estimates, centre: Programme) -> list[Programme]:
        (options, costs), book = estimates, self.standings.book
        by_size = ~self._is_smooth[options.project]
        by_option, constant = options.changes(centre, by_size)
        found, others = list(self._small_changes(estimates, centre)), self._apart(options)
        for radius in (len(centre.sizes), *(own for own in RADII[::-1] if own < len(centre.sizes))):
            self.standings.networks.solver.clock.check()
            own = best_programme(book, options, costs, [*others, (by_option, radius - constant)])
            if own is None:
                break
            found.append(own)
            again, built = options.changes(own, by_size)
            others.append((-again, built - 1))
        return list({own.key: own for own in found if own.key != centre.key}.values())

    def _small_changes(self, estimates: Estimates, centre: Programme) -> Iterator[Programme]:
        """The allowed changes of one project, and of two, that promise most."""
        ((project, stage, _, size), costs), book = estimates, self.standings.book
        is_present = (stage == centre.opening[project]) & (size == centre.sizes[project])
        present = np.bincount(project, costs[1] * is_present, len(centre.sizes))
        built, other = np.flatnonzero(centre.sizes), ~is_present
        project, stage, size, cost = (
            np.append(own[other], dropped)
            for own, dropped in zip(
                (project, stage, size, costs[1]), (built, *[0 * built] * 3), strict=True
            )
        )
        change = cost - present[project]
        usage = book.usage(project, size, stage)
        usage -= book.usage(project, centre.sizes[project], centre.stage[project])
        room = book.limit - book.totals(centre)
        order = np.argsort(change, kind="stable")
        for at in order[(usage[order] <= room).all(axis=1)][:SINGLES]:
            yield centre.changed(project[at], size[at], stage[at])
        pairs = order[np.column_stack(np.triu_indices(min(len(order), MOST_PAIRED), 1))]
        pairs = pairs[project[pairs[:, 0]] != project[pairs[:, 1]]]
        for row, left in zip(usage.T, room, strict=True):
            pairs = pairs[row[pairs].sum(axis=1) <= left]
        for own in pairs[np.argsort(change[pairs].sum(axis=1), kind="stable")[:PAIRS]]:
            yield centre.changed(project[own], size[own], stage[own])

    def _kicked(self, best: Programme, random: np.random.Generator) -> Programme:
        """With some projects favoured and others shunned, since some pay only together."""
        options, costs = Estimates.around(self.standings, best, self.allowed)
        count = len(best.sizes)
        is_chosen = random.random(count) < random.uniform(min(2 / count, 0.5), 0.5)
        push = np.where(best.sizes > 0, 1, -1) * is_chosen * random.uniform(1, 2, count)
        share = np.array(options[2:]) / self.standings.book.usual[options.project]
        pushed = costs + abs(costs).max(initial=0) * push[options.project] * share.clip(max=1)
        return best_programme(self.standings.book, options, pushed) or best
