"""Which figures their errors leave too close to put in order."""

import numpy as np

from cndp_jax.model.arrays import Bools, Floats


def too_close(values: Floats, errors: Floats) -> Bools:
    """Whether each one's range overlaps another's. Those without figures overlap none."""
    is_close, errors = np.zeros(len(values), bool), np.nan_to_num(errors)
    known = np.flatnonzero(np.isfinite(values))
    order = known[np.argsort(values[known], kind="stable")]
    low, high = values[order] - errors[order], values[order] + errors[order]
    is_close[order[1:]] = low[1:] <= np.maximum.accumulate(high)[:-1]
    is_close[order[:-1]] |= high[:-1] >= np.minimum.accumulate(low[::-1])[::-1][1:]
    return is_close


def success_limit(best: float) -> float:
    """The highest Z that is within 0.1% of the best. A user's own objective may be negative."""
    return best + 1e-3 * abs(best)
