"""The designs that a search has tried lately, where they come in whole steps and so recur."""

from typing import NamedTuple

import numpy as np

from cndp_jax.runtime.backend import Array, divide, namespace
from cndp_jax.search.space import Space

GENERATIONS = 256  # that are remembered


class Tried(NamedTuple):
    hashes: Array  # [GENERATIONS, trials], the newest last

    @classmethod
    def none(cls, trials: int, space: Space) -> "Tried | None":
        """None for a space without steps."""
        if space.step is None:
            return None
        return cls(namespace(space.upper).zeros((GENERATIONS, trials), np.uint32))

    def with_designs(self, designs: Array, space: Space) -> "Tried":
        xp = namespace(designs)
        return Tried(xp.concatenate([self.hashes[1:], _hashes(designs, space)[None]]))

    def holds(self, designs: Array, space: Space) -> Array:
        """Never where a variable is smooth: a descent then needs the slopes at its start."""
        is_listed = ((space.step > 0) | (space.upper == space.lower)).all()  # type: ignore[operator]
        return is_listed & (_hashes(designs, space)[..., None] == self.hashes.ravel()).any(axis=-1)


def _hashes(designs: Array, space: Space) -> Array:
    xp = namespace(designs)
    steps = xp.round(divide(designs - space.lower, space.step)).astype(xp.uint32)
    factors = np.random.RandomState(0).randint(2**32, size=steps.shape[-1], dtype=np.uint32) | 1
    return (steps * factors).sum(axis=-1, dtype=xp.uint32) + 1
