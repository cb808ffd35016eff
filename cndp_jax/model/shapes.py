"""The lines that links follow on a map."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats, Ints, freeze


@dataclass(frozen=True, eq=False)
class Shapes:
    """Each link's points, from its tail to its head. One with none is drawn straight."""

    points: Floats  # [points, 2], link after link
    count: Ints  # [links]

    def __post_init__(self) -> None:
        freeze(self, "count", np.int64, np.size(self.count))
        object.__setattr__(self, "points", np.array(self.points, float).reshape(-1, 2))
        if self.count.sum() != len(self.points) or (self.count < 0).any():
            raise InputError("the links' shapes do not match their points")

    @classmethod
    def of(cls, lines: Sequence[Floats]) -> "Shapes":
        return cls(np.concatenate(lines), np.array([len(line) for line in lines]))

    def lines(self) -> list[Floats]:
        return np.split(self.points, self.count.cumsum()[:-1])
