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
    is_proven: bool = False
    untried: Floats | None = None  # in place of `sizes`: rounded from a design that was solved
