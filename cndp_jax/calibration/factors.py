"""The factors by which trips change: by matrix, by origin, by destination and by cell."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cndp_jax.model.arrays import Floats, Ints

Logarithms = list[Floats]  # of the factors of each kind, as [scenarios, classes, its count]


class Factors(NamedTuple):
    given: Floats  # [scenarios, classes, pairs], in vehicles
    places: list[Ints]  # by kind, each pair's factor
    limit: float  # on the logarithm of any cell's change

    @classmethod
    def of(cls, given: Floats, origin: Ints, destination: Ints, max_change: float) -> "Factors":
        """The ends are each pair's zones."""
        keys = 0 * origin, origin, destination, origin * (destination.max() + 1) + destination
        places: list[Ints] = [np.unique(key, return_inverse=True)[1] for key in keys]
        return cls(given, places, float(np.log(max_change)))

    def unchanged(self) -> Logarithms:
        return [np.zeros((*self.given.shape[:2], place.max() + 1)) for place in self.places]

    def summed(self, logarithms: Logarithms) -> Floats:
        """[scenarios, classes, pairs], before the limit."""
        return np.sum(
            [own[..., at] for own, at in zip(logarithms, self.places, strict=True)], axis=0
        )

    def trips(self, logarithms: Logarithms) -> tuple[Floats, Floats]:
        """With their slopes in any of those. They near the limit smoothly, and never pass it."""
        change, slope = self.summed(logarithms), np.ones_like(self.given)
        if self.limit < np.inf:
            part = np.tanh(change / self.limit) if self.limit else 0 * change
            change, slope = self.limit * part, (self.limit > 0) * (1 - part**2)
        return (trips := self.given * np.exp(change)), trips * slope

    def by_factor(self, kind: int, weights: Floats) -> csr_array:
        """[factors, pairs], with each pair's weight at its factor."""
        return csr_array((weights, (self.places[kind], np.arange(len(weights)))))
