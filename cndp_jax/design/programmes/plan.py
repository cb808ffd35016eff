"""From a problem with stages or rules to its best programme, and those that come next."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from cndp_jax.design.choices.choose import PROOF_ASSIGNMENTS, choose
from cndp_jax.design.choices.listing import Listing
from cndp_jax.design.closing import Closing
from cndp_jax.design.ending import Ending, one_after_another
from cndp_jax.design.programmes.networks import MOST_AT_ONCE, Networks
from cndp_jax.design.programmes.schedules import Schedules
from cndp_jax.design.programmes.search import ASSIGNMENTS, ProgrammeSearch
from cndp_jax.design.programmes.standings import Standings, differs
from cndp_jax.design.settings import SearchSettings
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.model.stages import Programme
from cndp_jax.results.findings import History
from cndp_jax.runtime.clock import Stopped
from cndp_jax.search.memetic import Memetic

MOST_FOR_A_GAP = 2**18  # networks, where an optimality gap asks for a proof


@dataclass
class Planner:
    """Its runs share their networks."""

    networks: Networks
    method: Memetic
    settings: SearchSettings

    def endings(
        self, problems: Sequence[Problem], starts: Floats, closing: Closing
    ) -> list[Ending]:
        """A run for each problem, from its starts [designs, projects], allowed or not."""

        def search(run: int, _: Ending | None) -> Ending:
            problem, seed = problems[run], self.settings.seeds(run)
            return self._with_cuts(problem, self.ending(problem, starts[run], seed), seed, closing)

        clock = self.networks.solver.clock
        return one_after_another(len(problems), self.settings.runs, clock, search)

    def _with_cuts(
        self, problem: Problem, ending: Ending, seed: np.random.SeedSequence, closing: Closing
    ) -> Ending:
        """In a single stage, cuts may prove a design although its rivals are too many to solve."""
        is_open = ending.stop_reason == "converged" and not ending.is_proven
        if not (is_open and problem.stage_count == 1 and Listing.of(problem)):
            return ending
        store, own = self.networks, ending.programme
        start = ending.flows, problem, self.method, own.sizes[None], store.stakes, seed
        spent = ending.assignments, self.settings.assignments or math.inf
        proven = choose(closing.solver, *start, *spent, closing)
        if proven.sizes is None:
            return ending._replace(stop_reason=proven.stop_reason)
        both = zip(astuple(ending.history), astuple(proven.history), strict=True)
        history = History(*(np.append(*each) for each in both))
        others = [each for each in (own, *ending.alternatives) if differs(each, [proven.programme])]
        others = others[: (self.settings.alternatives or 1) - 1]
        generations = len(history.best) - 1
        return proven._replace(history=history, generations=generations, alternatives=tuple(others))

    def ending(
        self,
        problem: Problem,
        starts: Floats,
        seed: np.random.SeedSequence,
        known: Programme | None = None,
    ) -> Ending:
        """One run. A `known` programme is allowed."""
        store, method, settings = self.networks, self.method, self.settings
        store.assignments, store.most_assignments = 0, settings.assignments or math.inf
        standings, allowed = Standings(store, problem), known or problem.cheapest_programme
        wants_proof = settings.optimality_gap is not None and problem.stage_count > 1
        most = MOST_FOR_A_GAP if wants_proof else PROOF_ASSIGNMENTS * method.patience
        schedules = Schedules.of(problem, min(most, store.most_assignments / 2))
        search = ProgrammeSearch(standings, allowed, method.generations)
        found, bounds, reason = list[Programme](), [-math.inf] * 2, "converged"
        try:
            standings.values([allowed])
            if schedules is None:
                search.begin()
                each = problem.projects.is_on_or_off.sum() * problem.stage_count
                store.expect(min(int(each), MOST_AT_ONCE), ASSIGNMENTS * method.patience)
                found = self._searched(search, starts, seed)
            else:
                if len(schedules.networks) > MOST_AT_ONCE:  # so that a stop finds a good one
                    search.begin()
                store.expect(min(len(schedules.networks), MOST_AT_ONCE), len(schedules.networks))
                while len(found) < (settings.alternatives or 1):
                    if (listed := schedules.best(standings, found)) is None:
                        break
                    found, bounds = [*found, listed[0]], bounds if found else list(listed[1:])
        except Stopped:
            is_spent = len(standings.log) > method.generations
            reason = "generation_limit" if is_spent else "assignment_limit"
            reason = store.solver.clock.reason() or reason
            found = _distinct(standings, settings.alternatives or 1, found)
        store.save()
        best = (found or [allowed])[0]
        return Ending(
            best.sizes,
            store.starts(best.sizes[None]),
            History.of_log(standings.log),
            store.assignments,
            max(len(standings.log) - 1, 0),
            reason,
            min(bounds),
            bounds[1],
            stage=best.stage * (best.sizes > 0),
            alternatives=tuple(found[1:]),
        )

    def _searched(
        self, search: ProgrammeSearch, starts: Floats, seed: np.random.SeedSequence
    ) -> list[Programme]:
        standings, method, count = search.standings, self.method, self.settings.alternatives or 1
        projects = standings.problem.projects
        centres = projects.floored(np.minimum(starts + projects.step / 2, projects.upper))
        for centre in [*standings.leaders(1), *map(Programme.at_once, centres), search.allowed]:
            search.improve(centre)
        search.iterate(method.patience, method.tolerance, seed)
        found = list[Programme]()
        while len(found) < count:
            if found:
                search = ProgrammeSearch(standings, search.allowed, method.generations, found)
                for centre in (*standings.leaders(1, found), found[0]):
                    search.improve(centre)
            if (best := search.finished()) is None:
                break
            found = [*found, best]
        # The search for an alternative may have come upon a better programme than an earlier one.
        return _distinct(standings, count)


def _distinct(standings: Standings, count: int, first: Sequence[Programme] = ()) -> list[Programme]:
    """The best that have been valued and clearly differ, after those that come `first`."""
    found = list(first)
    while len(found) < count and (best := standings.leaders(1, found)):
        found += best
    return found
