"""Fit a job to a memory budget. The estimates are deliberately high."""

from dataclasses import dataclass

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.memory import GB

LIBRARIES = 0.9 * GB  # Python, JAX and the compiler


@dataclass(frozen=True)
class Footprint:
    """Bytes for the problem itself, for each design being solved, and for each one kept."""

    fixed: float
    lane: float
    member: float

    @classmethod
    def estimate(cls, problem: Problem, devices: int, rows: int | None = None) -> "Footprint":
        """Until the grouped paths are known (`rows`), their number is guessed from the pairs."""
        nodes, links = problem.network.node_count, problem.network.link_count
        scenarios = len(problem.scenarios)
        pairs = max(s.pair_count for s in problem.scenarios)
        origins = max(int(np.count_nonzero(np.bincount(s.origin))) for s in problem.scenarios)
        rows = rows or max(32, min(2 * pairs, 10 * links))
        route_links = nodes**0.5
        fixed = (
            LIBRARIES
            + 24 * origins * nodes
            + 160 * pairs * route_links
            + devices * (8 * scenarios * origins**2 + 8000 * nodes + 32 * rows * route_links)
        )
        lane = 8 * (
            rows * (30 + route_links / 4) + 20 * links + 50 * nodes + 12 * origins * route_links
        )
        member = 8 * scenarios * (rows + links) * (3 + 3 * devices)
        member += 8 * 40 * devices * len(problem.candidates.link)
        return cls(fixed, lane, member)

    def total(self, lanes: int, members: int) -> float:
        return self.fixed + lanes * self.lane + members * self.member

    def require(self, budget: float, lanes: int, members: int, result_bytes: float) -> None:
        needed = self.total(lanes, members) + result_bytes
        if needed > budget:
            remedy = "Raise the budget (--memory GB)"
            if self.total(lanes, 1) <= budget:
                remedy += ", or take fewer designs, fewer runs or a smaller population"
            raise InputError(
                f"this job needs about {needed / GB:.2f} GB of memory, and the budget is "
                f"{budget / GB:.2f} GB. {remedy}"
            )
