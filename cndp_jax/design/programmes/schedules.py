"""Every programme that the rules allow, where they are few enough, and the proof of the best."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cndp_jax.design.choices.listing import MOST_LEVELS
from cndp_jax.design.choices.proof import ROUNDING
from cndp_jax.design.programmes.standings import Standings, least_difference
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import Programme

MOST_SCHEDULES, MOST_CELLS = 2**21, 2**24  # the second is of schedules times the rulebook's rows
TIGHTENING = 1e-3


class Schedules(NamedTuple):
    networks: Floats  # [networks, projects], each different
    network: Ints  # [schedules, stages]
    opening: Ints  # [schedules, projects]
    investment: Floats  # [schedules]

    @classmethod
    def of(cls, problem: Problem, most_networks: float) -> "Schedules | None":
        """None if some size is smooth, or if they or their networks are too many."""
        book, projects = problem.rulebook, problem.projects
        largest, step = book.largest(), np.where(projects.step > 0, projects.step, np.inf)
        counts = np.round(largest / step[:, None]).astype(int)
        levels = counts.max(axis=1) + 1
        is_smooth = largest[projects.step == 0].any() or levels.max() > MOST_LEVELS
        if is_smooth or np.log2(levels).sum() > 62 or (listed := _allowed(problem, counts)) is None:
            return None
        level, opening = listed
        place = np.cumprod(np.append(1, levels[:-1]))  # a network's levels make one number
        codes, investment = np.zeros((len(level), book.stage_count), np.int64), np.zeros(len(level))
        for at in range(len(levels)):
            is_open = opening[:, [at]] <= np.arange(book.stage_count)
            codes += place[at] * level[:, [at]].astype(np.int64) * is_open
            spending = projects.spending_of(at, _sizes(problem, at, level[:, at]))
            investment += problem.cost_weight * problem.stage_prices[opening[:, at]] * spending
        distinct, network = np.unique(codes, return_inverse=True)
        if len(distinct) > most_networks:
            return None
        sizes = _sizes(problem, slice(None), distinct[:, None] // place % levels)
        return cls(sizes, network.reshape(codes.shape), opening, investment)

    def best(
        self, standings: Standings, rivals: Sequence[Programme] = ()
    ) -> tuple[Programme, float, float] | None:
        """Of those that differ clearly from the `rivals`, with bounds on its Z and on the others'.

        Only the networks of the schedules that might be the best are solved closely.
        """
        store, stages = standings.networks, np.arange(self.network.shape[1])
        among, tightest = np.arange(len(self.network)), store.stakes.tightest_gap
        for rival in rivals:
            changes = (self.opening[among] != rival.opening.astype(np.int16)).sum(axis=1)
            among = among[changes >= least_difference(rival)]
        if not len(among):
            return None
        gap, dropped = standings.gap if store.solver.has_enclosure else tightest, math.inf
        while True:
            needed, network = np.unique(self.network[among], return_inverse=True)
            known = store.figures(self.networks[needed], gap, width=True)
            own = network.reshape(len(among), -1), stages
            value = known.cost[own].sum(axis=1) + self.investment[among]
            with np.errstate(invalid="ignore"):
                least = np.nan_to_num(value - known.width[own].sum(axis=1), nan=-np.inf)
            best = int(value.argmin())
            if gap <= tightest:
                break
            is_open = least < value[best] + ROUNDING * abs(value[best])
            is_open[best] = True
            dropped = least.min(where=~is_open, initial=dropped)
            among, gap = among[is_open], max(TIGHTENING * gap, tightest)
        opening = self.opening[among[best]].astype(np.int64)
        programme = Programme(self.networks[self.network[among[best], -1]], opening.clip(0))
        standings.values([programme])
        return programme, float(least[best]), float(np.delete(least, best).min(initial=dropped))


def _sizes(problem: Problem, project: int | slice, level: Ints) -> Floats:
    return np.minimum(level * problem.projects.step[project], problem.projects.upper[project])


def _allowed(problem: Problem, counts: Ints) -> tuple[Ints, Ints] | None:
    """Each schedule's steps and stages [schedules, projects], from the most steps by stage.

    They grow a project at a time, and one is dropped once no later choice could mend it.
    """
    book, options = problem.rulebook, []
    for at, own in enumerate(counts):
        stage = np.append(-1, np.repeat(np.arange(len(own)), own))
        level = np.concatenate([[0], *(np.arange(1, count + 1) for count in own)])
        options.append(
            (level, stage, book.usage(0 * stage + at, _sizes(problem, at, level), stage))
        )
    least = np.array([usage.min(axis=0) for *_, usage in options])
    later = np.vstack([least[:0:-1].cumsum(axis=0)[::-1], 0 * least[:1]])
    totals, chosen = np.zeros((1, len(book.most))), np.zeros((1, 0, 2), np.int16)
    most = min(MOST_SCHEDULES, MOST_CELLS // max(len(book.most), len(counts) // 2, 1))
    for (level, stage, usage), room in zip(options, book.limit - later, strict=True):
        kept: list[Ints] = []
        for own in usage:
            kept.append(np.flatnonzero((totals + own <= room).all(axis=1)))
            if sum(map(len, kept)) > most:
                return None
        earlier, option = (
            np.concatenate(kept),
            np.repeat(np.arange(len(kept)), list(map(len, kept))),
        )
        added = np.column_stack([level, stage]).astype(np.int16)[option, None]
        totals, chosen = totals[earlier] + usage[option], np.hstack([chosen[earlier], added])
    return chosen[..., 0], chosen[..., 1]
