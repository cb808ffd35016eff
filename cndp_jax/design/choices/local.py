"""Iterated local search (Lourenco, Martin and Stutzle, 2003) over what to build.

A round solves every single change, adds up their effects to rank pairs, triples and whole bundles
of changes, and solves the best of those. Smooth sizes then follow by descent.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, cycle
from typing import NamedTuple

import numpy as np

from cndp_jax.design.choices.kicks import LEAST_GAIN, while_fruitful
from cndp_jax.design.choices.ledger import Ledger
from cndp_jax.design.searching.nearby import descend
from cndp_jax.model.arrays import Bools, Floats, Ints

MOST_FOR_TRIPLES = 40  # changes, the most promising
LEAST_RETRIED, LEAST_COMBINATIONS = 16, 12  # a round; both grow with the changes
POLISHED = 3  # designs a round; a change may pay only once the smooth sizes have followed
THINNED = 0.25  # the part of the surplus projects that is closed at a time
# The stop rule, for each unit of the method's patience:
KICKS, ASSIGNMENTS = 0.5, 20


class Changes(NamedTuple):
    project: Ints
    size: Floats
    cost: Floats  # what it adds to the spending

    def applied(self, sizes: Floats, chosen: list[int]) -> Floats:
        changed = sizes.copy()
        changed[self.project[chosen]] = self.size[chosen]
        return changed


class LocalSearch:
    def __init__(self, ledger: Ledger, usual: Floats) -> None:
        """A project with no steps is opened at its `usual` size, if that is not tiny."""
        self.ledger, self.problem, self.projects = ledger, ledger.problem, ledger.problem.projects
        self._most = ledger.constraints.largest
        self._opening = np.clip(
            usual, 0.2 * np.minimum(self._most, 5 * usual.max() or np.inf), self._most
        )
        self._gains: dict[tuple[float, ...], float] = {}  # of each change, when it was last tried
        self.is_smooth = (self.projects.step == 0) & (self._most > 0)
        self._has_entry_price = self.is_smooth & (self.projects.fixed_cost > 0)

    def iterate(self, patience: int, tolerance: float, seed: np.random.SeedSequence) -> None:
        """Kick the best design and improve on that, until it has long been in vain."""
        ledger, random = self.ledger, np.random.default_rng(seed)
        space, turns = ledger.constraints.space(), cycle([True, False])
        for _ in while_fruitful(ledger, KICKS * patience, ASSIGNMENTS * patience, tolerance):
            before, is_closed = ledger.best_value, self._has_entry_price & (ledger.best == 0)
            if is_closed.any() and next(turns):
                opened = is_closed & (random.random(len(is_closed)) < random.uniform(0.2, 1))
                kicked = self._thinned(np.where(opened, self._opening / 2, ledger.best))
            else:
                changes = self._changes(ledger.best)
                count = min(len(changes.size), int(random.integers(2, 4 + len(changes.size) // 8)))
                chosen = random.choice(len(changes.size), count, replace=False).tolist()
                kicked = changes.applied(ledger.best, chosen)
            self.improve(space.project(kicked), thorough=False)
            if ledger.best_value < before - LEAST_GAIN * ledger.stake:
                self.improve(ledger.best)

    def _thinned(self, sizes: Floats) -> Floats:
        """Backward elimination from too many projects, which keeps those that pay only together."""
        fixed, budget = self.projects.fixed_cost, self.problem.budget
        budget = np.inf if budget is None else budget
        while True:
            sizes = self.polished(sizes)
            own = np.flatnonzero(self._has_entry_price & (sizes > 0))
            without = np.where(own[:, None] == np.arange(len(sizes)), 0, sizes)
            value, *others = np.fmin(self.ledger.values(np.vstack([sizes, without])), 1e300)
            loss = (np.array(others) - value) / fixed[own]
            order = own[np.argsort(loss, kind="stable")]
            over = fixed @ (sizes > 0) - budget - np.append(0, fixed[order].cumsum())[:-1]
            if not (surplus := max((loss < 0).sum(), (over > 0).sum())):
                return sizes
            sizes = sizes.copy()
            sizes[order[: math.ceil(THINNED * surplus)]] = 0

    def improve(self, sizes: Floats, thorough: bool = True) -> None:
        """Down to a local optimum. If `thorough`, every single change is tried there."""
        sizes = self.polished(sizes)
        while True:
            better = self._better(sizes, every=False)
            if better is None and thorough:
                better = self._better(sizes, every=True)
            if better is None:
                return
            sizes = better

    def _better(self, sizes: Floats, every: bool) -> Floats | None:
        """One round. Unless `every`, the changes that were far from paying keep their last gain."""
        ledger, changes = self.ledger, self._changes(sizes)
        if not len(changes.size):
            return None
        ends = np.array([sizes[changes.project], changes.size])
        ends = np.where(self.is_smooth[changes.project], ends > 0, ends)
        keys = list(zip(changes.project.tolist(), *ends.tolist(), strict=True))
        gains = np.array([self._gains.get(key, -np.inf) for key in keys])
        is_known = gains > -np.inf
        net = gains + self._price(gains[is_known], changes.cost[is_known]) / 2 * changes.cost
        tried = np.argsort(net, kind="stable")
        tried = tried if every else tried[: (~is_known).sum() + max(LEAST_RETRIED, len(net) // 6)]
        singles = np.array([changes.applied(sizes, [at]) for at in tried])
        value, *others = np.fmin(ledger.values(np.vstack([sizes, singles])), 1e300)
        gains[tried] = np.array(others) - value
        self._gains |= dict(zip(keys, gains.tolist(), strict=True))
        bundles = [changes.applied(sizes, own) for own in self._bundles(sizes, changes, gains)]
        rivals = np.array([self.refitted(each, sizes) for each in [*singles, *bundles]])
        if not len(rivals := rivals[ledger.constraints.allows(rivals)]):
            return None
        order = np.argsort(ledger.values(rivals), kind="stable")
        order = order[: POLISHED if self.is_smooth.any() else 1]
        finalists = np.array([self.polished(each) for each in rivals[order]])
        values = ledger.values(finalists)
        pays = values.min() < value - LEAST_GAIN * ledger.stake
        return finalists[values.argmin()] if pays else None

    def _price(self, gains: Floats, costs: Floats) -> float:
        """Under a budget, money is worth what the best addition gets for it."""
        rates = -gains[costs > 0] / costs[costs > 0]
        return float(rates.max(initial=0)) if self.problem.has_binding_budget else 0.0

    def polished(self, sizes: Floats, steps: int = 10, least_gain: float = 1e-4) -> Floats:
        """Until a step promises less than that part of the saving."""
        ledger, solver = self.ledger, self.ledger.solver
        if not self.is_smooth.any():
            return sizes
        gap, problem = ledger.stakes.descent_gap(ledger.best_value), self.problem
        if not ledger.constraints.allows(sizes):  # one that is being thinned keeps what it spends
            problem = replace(problem, budget=float(self.projects.spending(sizes).sum()))
        sizes, values = descend(
            solver,
            ledger.flows,
            problem,
            sizes,
            gap,
            ledger.allowed(steps),
            least_gain * ledger.stake,
        )
        ledger.assignments += len(values)
        return sizes

    def _changes(self, sizes: Floats) -> Changes:
        """A step up or down, or two up; on; and off."""
        step, is_switched = self.projects.step, self.projects.is_on_or_off
        whole = np.round(sizes / np.where(step > 0, step, 1))
        stepped = [
            np.where(step > 0, np.minimum((whole + by) * step, self._most), sizes)
            for by in (-1, 1, 2)
        ]
        opened = np.where((step == 0) & (sizes == 0), self._opening, sizes)
        options = np.maximum([*stepped, opened, 0 * sizes], 0)
        level, project = np.nonzero(is_switched & (options != sizes))
        listed = np.unique(np.column_stack([project, options[level, project]]), axis=0)
        project, size = listed[:, 0].astype(int), listed[:, 1]
        changed = np.zeros((len(size), len(sizes)))
        changed[np.arange(len(size)), project] = size
        costs = self.projects.spending(changed).sum(axis=1) - self.projects.spending(sizes)[project]
        return Changes(project, size, costs)

    def _bundles(self, sizes: Floats, changes: Changes, gains: Floats) -> Iterator[list[int]]:
        """Sets of changes that would pay if their effects added up, and that the budget allows."""
        spent, costs = self.projects.spending(sizes), changes.cost
        slack = self.ledger.constraints.left(sizes) + spent[self.is_smooth].sum()
        price = self._price(gains, costs)
        for worth in dict.fromkeys([price, price / 2, price / 4, 0.0]):
            bundle: dict[int, int] = {}
            for at in np.argsort(gains + worth * costs, kind="stable"):
                is_new = changes.project[at] not in bundle
                if (
                    gains[at] + worth * costs[at] < 0
                    and is_new
                    and costs[[*bundle.values(), at]].sum() <= slack
                ):
                    bundle[changes.project[at]] = at
            yield from (
                list(bundle.values())[: len(bundle) >> half]
                for half in range(3)
                if len(bundle) >> half > 1
            )

        likely = np.argsort(gains + price / 2 * costs, kind="stable").tolist()
        for count, among in ((2, likely[: 10 * MOST_FOR_TRIPLES]), (3, likely[:MOST_FOR_TRIPLES])):
            sets = np.array(list(combinations(among, count)), int).reshape(-1, count)
            is_apart = (np.diff(np.sort(changes.project[sets]), axis=1) > 0).all(axis=1)
            sets = sets[is_apart & (costs[sets].sum(axis=1) <= slack)]
            best = np.argsort(gains[sets].sum(axis=1), kind="stable")
            yield from sets[best[: LEAST_COMBINATIONS + len(gains) // 8]].tolist()

    def refitted(self, sizes: Floats, before: Floats, is_held: Bools | bool = False) -> Floats:
        """The smooth sizes take up what a change frees or needs of a binding budget."""
        projects, budget, is_free = (
            self.projects,
            self.problem.budget,
            self.is_smooth & np.logical_not(is_held),
        )
        is_free &= projects.cost > 0
        smooth = (projects.cost * sizes**self.problem.cost_exponent)[is_free].sum()
        if budget is None or not smooth:
            return sizes
        part = 1 + (budget * (1 - 1e-13) - projects.spending(sizes).sum()) / smooth
        if part > 1 and projects.spending(before).sum() < 0.999 * budget:
            return sizes
        scaled = np.minimum(sizes * max(part, 0) ** (1 / self.problem.cost_exponent), self._most)
        return np.where(is_free, scaled, sizes)
