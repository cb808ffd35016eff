"""What the true-gap loop asks of an engine: the host's, or the compiled one."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from cndp_jax.equilibrium.model import Parameters
from cndp_jax.equilibrium.paths.routes import Finds, Routes
from cndp_jax.equilibrium.solve import Equilibria, Plan
from cndp_jax.model.arrays import Bools, Floats, Ints
from cndp_jax.runtime.trees import pick

Tolerance = Callable[[float], float]  # from the first term of a design's Z to a gap that would do

RESTRICTED_PART = 0.7  # of the gap asked for; the rest is left for paths not worth adding


class Round(NamedTuple):
    """One round's work on some designs."""

    parameters: Parameters
    shares: Floats
    target: Floats  # [designs], gaps on the known paths
    gap: float  # the true gap that is wanted, unless `tolerances` allow more
    tolerances: Sequence[Tolerance] | None
    number: int  # of the rounds before it
    spared_part: float  # see Margins
    plan: Plan

    def of(self, which: Ints) -> "Round":
        own = self.tolerances and [self.tolerances[at] for at in which.tolist()]
        parameters, shares, target = pick((self.parameters, self.shares, self.target), which)
        return self._replace(parameters=parameters, shares=shares, target=target, tolerances=own)

    def wanted(self, user_cost: Floats) -> Floats:
        """The true gap that each design needs."""
        if not self.tolerances:
            return np.full(len(user_cost), self.gap)
        own = zip(self.tolerances, user_cost, strict=True)
        return np.fmax([tolerance(time) for tolerance, time in own], self.gap)


class Attempt(NamedTuple):
    solved: Equilibria
    is_done: Bools
    finds: dict[int, list[Finds]]  # the routes that designs lack, by their place in the round


class Engine(Protocol):
    name: str  # as results show it

    def attainable(self, gap: float) -> float:
        """The nearest to it that its precision allows."""

    def at_once(self, routes: Routes) -> int:
        """The designs that share their rounds."""

    def spared_part(self, designs: int) -> float:
        """See `Margins`. For so many at once."""

    def first_target(self, missing: float, has_tolerances: bool) -> float:
        """On the known paths. The gap that `missing` routes will cause may be infinite."""

    def gaps_to_stop_at(self, missing: Floats, work: Round) -> Floats:
        """Of the gaps that missing routes cause, those at which a round should stop short."""

    def attempt(self, routes: Routes, work: Round) -> Attempt:
        """Solve on the known paths, measure the true gaps and find routes. May raise Stopped."""
