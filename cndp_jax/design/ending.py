"""Where a run ended, before its design is certified."""

import math
from typing import NamedTuple

from cndp_jax.model.arrays import Floats
from cndp_jax.model.results import History


class Ending(NamedTuple):
    sizes: Floats | None  # None if it solved no design
    history: History
    assignments: int
    generations: int
    stop_reason: str
    lower_bound: float = -math.inf
    rival_bound: float = -math.inf  # on the Z of every other design, if all were listed
    untried: Floats | None = None  # in place of `sizes`: rounded from a design that was solved
    rivals: tuple[Floats, ...] = ()  # other sizes, which may prove better once solved closely

    @property
    def is_proven(self) -> bool:
        """Whether no design is left to solve or rule out."""
        return self.rival_bound > -math.inf
