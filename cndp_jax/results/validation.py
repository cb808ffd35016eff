"""How well assigned flows match traffic counts."""

from dataclasses import dataclass

import numpy as np

from cndp_jax.model.arrays import Floats

GOOD_GEH = 5
# A fit is poor if it misses both of the usual standards of acceptance.
POOR_RMSE_PERCENT, GOOD_SHARE = 35, 0.85


def geh(flow: Floats, count: Floats, hours: float = 1.0) -> Floats:
    """Havers's statistic, by link; NaN where there is no count. It is of an hour's flows."""
    return np.sqrt(2 / hours * (flow - count) ** 2 / np.where(flow + count == 0, 1, flow + count))


@dataclass(frozen=True)
class Validation:
    links: int  # that have a count
    rmse_percent: float  # the root mean square error, over the mean count
    geh_under_5: float  # a share of those links

    @classmethod
    def of(cls, flow: Floats, count: Floats, hours: float = 1.0) -> "Validation | None":
        flow, count = flow[~np.isnan(count)], count[~np.isnan(count)]
        if not count.any():
            return None
        error = np.sqrt(np.mean((flow - count) ** 2)) / count.mean()
        return cls(
            len(count), float(100 * error), float(np.mean(geh(flow, count, hours) < GOOD_GEH))
        )

    @property
    def is_poor(self) -> bool:
        return self.rmse_percent > POOR_RMSE_PERCENT and self.geh_under_5 < GOOD_SHARE
