"""How a search is to be run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.errors import InputError
from cndp_jax.ranges import fields_of, require_ranges


@dataclass(frozen=True, kw_only=True)
class SearchSettings(SolverSettings):
    """The keywords of `solve`, `sweep` and `compare`."""

    seed: int = 0
    runs: int = 1
    population: int | None = None
    generations: int | None = None
    start: ArrayLike | None = None
    optimality_gap: float | None = None
    assignments: int | None = None  # of each run, which then heeds no stop rule of its own
    force: Sequence[str] | str | None = None
    alternatives: int | None = None

    @property
    def forced(self) -> list[str]:
        is_list = isinstance(self.force, Iterable) and not isinstance(self.force, str)
        names = [] if self.force is None else self.force if is_list else [self.force]
        return list(map(str, names))

    def seeds(self, position: int) -> np.random.SeedSequence:
        """Of one run among all those of a sweep. No other run or problem changes them."""
        problem, run = divmod(position, self.runs)
        return np.random.SeedSequence(self.seed, spawn_key=(run, problem))

    def __post_init__(self) -> None:
        super().__post_init__()
        require_ranges(
            **fields_of(self, "seed", "runs", "optimality_gap", "assignments", "alternatives")
        )
        if self.seed is None or self.runs is None:
            raise InputError("seed and runs must be whole numbers, not None")
        if self.assignments is not None and self.optimality_gap is not None:
            raise InputError(
                "choose one of assignments and optimality_gap, since closing the gap takes more"
            )
