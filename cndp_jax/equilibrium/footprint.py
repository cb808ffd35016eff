"""How much memory a job takes, from the size of its problem."""

from dataclasses import dataclass

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.memory import GB

PYTHON = 0.11 * GB  # with NumPy and SciPy
JAX = 0.45 * GB  # with its compiler at work
MOST_WITHOUT_JAX = 32  # designs; so few are usually solved on the host


@dataclass(frozen=True)
class Footprint:
    """Fitted to the peaks in docs/performance.md. Congestion, not known yet, adds paths."""

    nodes: int
    links: int
    origins: int
    pairs: int
    scenarios: int
    candidates: int
    is_elastic: bool = False

    @classmethod
    def estimate(cls, problem: Problem) -> "Footprint":
        network, scenarios = problem.network, problem.scenarios
        origins = max(int(np.count_nonzero(np.bincount(s.origin))) for s in scenarios)
        pairs, candidates = max(s.pair_count for s in scenarios), len(problem.candidates.link)
        wiring, origins = network.wiring, origins * len(problem.fleets.tariff)
        nodes = network.node_count + len(wiring.turn_arc_time) // 3
        return cls(
            nodes, len(wiring.tail), origins, pairs, len(scenarios), candidates, problem.is_elastic
        )

    @property
    def route_links(self) -> float:
        return 0.6 * self.nodes**0.5

    def member(self, rows: int | None = None) -> float:
        """Bytes for each design that is kept. Until the rows are known, they are guessed."""
        rows = rows or max(32, self.pairs // 2)
        rows += self.pairs * self.is_elastic
        return 8 * (self.scenarios * 4 * (rows + self.links) + 80 * self.candidates)

    @property
    def paths(self) -> float:
        """Bytes for those of one design."""
        return self.pairs * (500 + 18 * self.route_links)

    def total(self, members: int = 1, is_compiled: bool = False) -> float:
        """With more than one design, several are at work, and they share more paths.

        A region that `is_compiled` also holds them as the compiled engine's arrays.
        """
        trees = 16 * self.scenarios * self.origins * self.nodes
        programs = PYTHON + JAX * (is_compiled or members > MOST_WITHOUT_JAX)
        if members == 1:
            return programs + self.paths + trees
        return programs + (2 + is_compiled) * self.paths + 3 * trees + members * self.member()

    def tracing(self) -> float:
        """To split link flows into routes, for which each origin has its own copy of the nodes."""
        return self.total() + 140 * self.scenarios * self.origins * self.nodes

    def workers(self, budget: float) -> int:
        """The processes that fit beside this one, each with the paths of several designs."""
        each = self.total() + self.paths
        return int(max(0, (budget - self.total(members=2)) // each))

    def require(self, budget: float, members: int, result_bytes: float) -> None:
        needed = self.total(members) + result_bytes
        if needed > budget:
            remedy = "Raise the budget (--memory GB)"
            if self.total(2) <= budget:
                remedy += ", or take fewer designs, fewer runs or a smaller population"
            raise InputError(
                f"this job needs about {needed / GB:.2f} GB of memory, and the budget is "
                f"{budget / GB:.2f} GB. {remedy}"
            )
