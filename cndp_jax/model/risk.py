"""How the scenarios' costs add up in Z. One source serves NumPy's arrays and JAX's."""

from typing import Any, NamedTuple

import numpy as np

Array = Any


class Risk(NamedTuple):
    """The mean of the costliest share of the scenarios, by weight, times the sum of all weights.

    That is their conditional value at risk (Rockafellar and Uryasev, 2000). It is the greatest
    weighted sum among those in which no scenario has more than its own weight over the share.
    """

    weight: Array  # [scenarios]
    worst_share: Array | None = None  # None stands for 1

    def tail_weights(self, cost: Array) -> Array:
        """[..., scenarios]: the weights of that greatest sum, which are also its slopes."""
        if self.worst_share is None:
            return self.weight
        # By comparing all pairs, since a CPU's one compiled function may hold no sort.
        xp, own, other = cost.__array_namespace__(), cost[..., :, None], cost[..., None, :]
        place = xp.arange(len(self.weight))
        is_ahead = (other > own) | ((other == own) & (place < place[:, None]))
        ahead = xp.where(is_ahead, self.weight, 0).sum(axis=-1)
        left = self.worst_share * self.weight.sum() - ahead
        return xp.minimum(xp.maximum(left, 0), self.weight) / self.worst_share

    def total(self, cost: Array) -> Array:
        """Of costs [..., scenarios]."""
        return (self.tail_weights(cost) * cost).sum(axis=-1)

    @property
    def emphasis(self) -> float:
        """The most that a scenario can count, over its weight. Errors grow by at most this."""
        if self.worst_share is None:
            return 1.0
        lightest = np.min(self.weight, where=self.weight > 0, initial=np.inf)
        return float(min(1 / self.worst_share, self.weight.sum() / lightest))
