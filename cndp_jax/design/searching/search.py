"""A method's runs from their starts or a checkpoint, until they end or time does."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cndp_jax.design.constraints import Constraints
from cndp_jax.design.ending import Ending
from cndp_jax.design.searching.driver import Call, Driver
from cndp_jax.design.searching.team import Team
from cndp_jax.design.settings import SearchSettings
from cndp_jax.design.stakes import Stakes
from cndp_jax.design.storing.checkpoints import Checkpoints
from cndp_jax.design.storing.saved import prefixed, under
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.placement import Traits, place_search
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats
from cndp_jax.model.problem import Problem
from cndp_jax.results.findings import History
from cndp_jax.runtime.clock import Stopped
from cndp_jax.search.method import Method
from cndp_jax.search.space import Space
from cndp_jax.search.tradeoff import TradeOff


def traits_of(method: Method, runs: int) -> Traits:
    return Traits(
        runs, method.batch, method.generations, method.needs_gradient, method.runs_on_numpy
    )


@dataclass
class Search:
    solver: Solver
    method: Method
    settings: SearchSettings
    memory: float  # bytes
    checkpoints: Checkpoints

    def run(
        self, problems: Sequence[Problem], starts: Floats, flows: PathFlows, stakes: Stakes
    ) -> tuple[list[Ending], Stakes]:
        """A run for each problem: its ending, and the gaps that they worked at."""
        method, (teams, reason) = self.method, self.ended_teams(problems, starts, flows, stakes)
        if not teams:
            nothing = History(np.zeros(0, np.int64), *np.zeros((4, 0)))
            return [Ending(None, flows[:1], nothing, 0, 0, str(reason))] * len(problems), stakes
        endings = [each for team in teams for each in team.endings(method.generations, reason)]
        if self.settings.assignments:
            spent = {"converged": "assignment_limit"}
            endings = [
                e._replace(stop_reason=spent.get(e.stop_reason, e.stop_reason)) for e in endings
            ]
        return endings, stakes.settled_for(max(team.stakes.tightest_gap for team in teams))

    def ended_teams(
        self, problems: Sequence[Problem], starts: Floats, flows: PathFlows, stakes: Stakes
    ) -> tuple[list[Team], str | None]:
        """With the reason, if the clock stopped them. There are none if it did so at once."""
        teams, reason = list[Team](), None
        try:
            driver = self.driver(problems, flows, stakes)
            teams = self._teams(driver, starts, stakes)
            self._take_turns(driver, teams, flows)
        except Stopped:
            reason = self.solver.clock.reason()
        self._save(teams, flows)
        return teams, reason

    def _space(self) -> Space:
        """Descents that only find starts for the choices among projects move smoothly."""
        is_smooth = self.method.needs_gradient and not isinstance(self.method, TradeOff)
        return Constraints(self.solver.problem).space(is_smooth)

    def driver(self, problems: Sequence[Problem], flows: PathFlows, stakes: Stakes) -> Driver:
        method, problem = self.method, self.solver.problem
        place = place_search(self.solver, flows[:1], traits_of(method, len(problems)), self.memory)
        is_bound = any(each.has_binding_budget for each in problems)
        budgets = np.array([each.budget for each in problems]) if is_bound else None
        space = self._space()._replace(budget=budgets)
        if method.needs_gradient and problem.cost_weight and np.isfinite(stakes.bound):
            # Far dearer designs only lead back, and their routes would slow every assignment.
            space = space._replace(sample_budget=stakes.most_worth_trying / problem.cost_weight)
        seeds = [self.settings.seeds(at).generate_state(2) for at in range(len(problems))]
        return Driver(place, method, space, np.stack(seeds), self.settings.assignments)

    def _teams(self, driver: Driver, starts: Floats, stakes: Stakes) -> list[Team]:
        """A resumed search keeps the teams that it had."""
        checkpoints, teams = self.checkpoints, []
        with checkpoints.reading() as arrays:
            size = int(arrays["team_size"]) if checkpoints.has_search else driver.place.team_size
        for number, first in enumerate(range(0, len(starts), size)):
            team = driver.begun(range(first, first + size), starts[first : first + size], stakes)
            with checkpoints.reading() as arrays:
                if saved := under(f"team{number}.", arrays):
                    team = team.restored(saved, arrays["log"], self.method)
            teams.append(team)
        if self.solver.measure and teams[0].has_designs and not self._has_true_values(teams[0]):
            raise checkpoints.refusal("the objective changed since this checkpoint")
        return teams

    def _take_turns(self, driver: Driver, teams: list[Team], flows: PathFlows) -> None:
        """Each call goes to the team that has waited longest. Spare cores share a team's trials."""
        waiting = deque(at for at, team in enumerate(teams) if driver.is_running(team))
        calls, clock = deque[tuple[int, Call]](), self.solver.clock
        counts = np.concatenate([team.state.evaluations for team in teams])
        while waiting or calls:
            cores = max(1, driver.lanes // (len(waiting) + len(calls)))
            while waiting and len(calls) < driver.lanes:
                calls.append((waiting[0], driver.launch(teams[waiting.popleft()], cores)))
            at, call = calls.popleft()
            teams[at], lines = driver.land(call)
            if driver.is_running(teams[at]):
                waiting.append(at)
            if waiting and teams[at].has_designs and self.checkpoints.is_due():
                self._save(teams, flows)
            # Generations that another team has had already are told as one.
            is_news = lines[..., 0].max(axis=1) > clock.status.generation
            is_news[-1] = True
            for line in lines[is_news | (len(teams) == 1)]:
                counts[teams[at].runs], status = line[:, 1], clock.status
                generation = max(status.generation, int(line[:, 0].max()))
                best = min(status.best, float(line[:, 2].min()))
                clock.report(generation=generation, assignments=int(counts.sum()), best=best)

    def _save(self, teams: Sequence[Team], flows: PathFlows) -> None:
        """Beside the `flows` that the search began from."""
        begun = {number: team for number, team in enumerate(teams) if team.has_designs}
        if not (begun and self.checkpoints.folder):
            return
        log = np.concatenate([rows for team in begun.values() for rows in team.log])
        arrays = {"log": log, "team_size": np.array(len(teams[0].runs))}
        for number, team in begun.items():
            arrays |= prefixed(f"team{number}.", team.as_arrays())
        self.checkpoints.save_search(flows, arrays)

    def _has_true_values(self, team: Team) -> bool:
        """Whether the first run's best member still has the value that it was saved with."""
        (design, values, warm), problem = team.state.members, self.solver.problem
        best, stakes = values[0].argmin(), team.stakes
        sizes, value = design[0, best].astype(np.float64), values[0, best]
        start, gap = team.flows[warm.flows[0, [best]]], max(stakes.gap, stakes.tightest_gap, 1e-8)
        solved, _ = self.solver.solve_alone(problem.projects.designs(sizes), start, gap)
        if not (np.isfinite(value) and solved.gap[0] <= gap):
            return True
        investment = problem.cost_weight * self._space().spending(sizes)
        slack = (1e-4 + 100 * gap) * (abs(value) + investment)
        return bool(abs(solved.measured[0] + investment - value) <= slack)
