"""Where the designs of a solve stand, between the rounds of the true-gap loop."""

import math
from dataclasses import dataclass

import numpy as np

from cndp_jax.equilibrium.engines.rounds import Round
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.paths.routes import Finds
from cndp_jax.equilibrium.solve import Equilibria
from cndp_jax.model.arrays import Ints


@dataclass
class Stall:
    """Notices when further rounds no longer halve the worst gap."""

    patience: float
    best: float = math.inf
    rounds: float = 0

    def is_stuck(self, worst: float, grew: bool) -> bool:
        if worst < self.best / 2:
            self.best, self.rounds = worst, 0
        else:
            self.rounds += 0.25 if grew else 1
        return self.rounds >= self.patience


@dataclass
class Standing:
    work: Round  # for them all
    solved: Equilibria
    kept: PathFlows  # the caller's, on the same paths as the designs' shares
    lacking: dict[int, list[Finds]]  # routes that designs lack which have their gap all the same

    @property
    def flows(self) -> PathFlows:
        return PathFlows(self.kept.routes, np.concatenate([self.kept.shares, self.solved.shares]))

    def grow(self, finds: list[Finds]) -> None:
        flows, first = self.flows.grown(finds), len(self.kept)
        self.kept, self.solved = flows[:first], self.solved._replace(shares=flows.shares[first:])
        self.work = self.work._replace(shares=self.solved.shares)


def before_solving(start: PathFlows, count: int, gradient: bool, error: bool) -> Equilibria:
    graph, links = start.graph, start.graph.link_count
    shares = np.array(np.broadcast_to(start.shares, (count, *start.shares.shape[1:])))
    flow = np.full((count, shares.shape[1], links), np.nan)
    slopes = np.full((2, count, graph.slot_count), np.nan) if gradient else (None, None)
    solved = Equilibria(shares, flow, np.full(count, np.nan), *np.full((2, count), np.inf), *slopes)
    is_wanted = {
        "error": error,
        "other_costs": graph.calibration or graph.running is not None,
        "demand_gap": graph.calibration,
    }
    return solved._replace(
        **{name: np.full(count, np.nan) for name in is_wanted if is_wanted[name]}
    )


def put(solved: Equilibria, at: Ints, new: Equilibria) -> None:
    for whole, part in zip(solved, new, strict=True):
        if whole is not None:
            whole[at] = np.nan if part is None else part
