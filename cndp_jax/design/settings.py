"""How a search is to be run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.errors import InputError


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

    def seeds(self, problem: int, run: int) -> np.random.SeedSequence:
        """Of one run on one problem of a sweep, however many others there are."""
        return np.random.SeedSequence(self.seed, spawn_key=(run, problem))

    def __post_init__(self) -> None:
        super().__post_init__()
        if (gap := self.optimality_gap) is not None and not (
            isinstance(gap, Real) and 0 <= gap < 1
        ):
            raise InputError(
                f"optimality gap is {gap}; it must be at least 0 and below 1, such as 0.01 for 1%"
            )
        if self.assignments is not None and self.optimality_gap is not None:
            raise InputError(
                "choose one of assignments and optimality_gap, since closing the gap takes more"
            )
        counts = [("seed", self.seed, 0), ("runs", self.runs, 1)]
        given = (
            name for name in ("assignments", "alternatives") if getattr(self, name) is not None
        )
        counts += [(name, getattr(self, name), 1) for name in given]
        for name, value, least in counts:
            if not isinstance(value, Integral) or value < least:
                raise InputError(f"{name} is {value}; it must be a whole number, at least {least}")
