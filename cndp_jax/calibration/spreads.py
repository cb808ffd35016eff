"""How far the given trips and the counts are each likely to be out, judged from their misfit.

These are the sizes under which that misfit is most probable (empirical Bayes). A wide prior around
the usual ones settles what a few counts cannot.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.optimize import minimize

from cndp_jax.model.arrays import Floats
from cndp_jax.model.counts import Counts

# Standard deviations. The first are of the logarithms of factors on the trips.
TRIPS = {"matrix": 0.15, "origin": 0.2, "destination": 0.2, "cell": 0.3}
NOISE = {"count": 0.05, "root_of_count": 0.02, "mean_count": 0.01}  # as parts of those
USUAL = np.array([*TRIPS.values(), *NOISE.values()])
DOUBT = np.array([0.7] * len(TRIPS) + [1.0, 1.5, 1.5])  # of each one's own logarithm
WIDEST, LEAST_ERROR = 3.0, 1e-4  # the second is a part of the mean count
FLOOR = 0.005  # on `mean_count`, or counts of 0 on unused links would outweigh all others


class Spreads(NamedTuple):
    values: Floats  # in the order of `USUAL`
    slack: float = 0.0  # in vehicles: how far a step's linear model may be out on any count

    @property
    def of_trips(self) -> Floats:
        return self.values[: len(TRIPS)]

    def of_counts(self, counts: Counts, mean: float) -> Floats:
        """Each one's standard deviation. `mean` is the mean count."""
        stated, parts = _noise(counts, mean)
        return np.sqrt(stated + self.slack**2 + self.values[len(TRIPS) :] ** 2 @ parts)

    def by_name(self) -> dict[str, float]:
        return dict(zip([*TRIPS, *NOISE], self.values.tolist(), strict=True))


def _noise(counts: Counts, mean: float) -> tuple[Floats, Floats]:
    """The variances that are stated, and those for a unit of each part of the noise."""
    parts = np.array([counts.value**2, counts.value * mean, 0 * counts.value + mean**2])
    stated = np.nan_to_num(counts.error) ** 2 + (LEAST_ERROR * mean) ** 2
    return stated, parts * np.isnan(counts.error)


def likeliest(
    start: Spreads, covariances: Floats, misfit: Floats, counts: Counts, mean: float
) -> Spreads:
    """`covariances` [kinds, counts, counts] are those from a unit of each kind in `TRIPS`."""
    (stated, parts), kinds = _noise(counts, mean), len(TRIPS)

    def surprise(logarithms: Floats) -> tuple[float, Floats]:
        variances, off = np.exp(2 * logarithms), (logarithms - np.log(USUAL)) / DOUBT
        whole = np.tensordot(variances[:kinds], covariances, 1)
        whole[np.diag_indices(len(misfit))] += stated + start.slack**2 + variances[kinds:] @ parts
        factor = cho_factor(whole)
        inverse = cho_solve(factor, np.eye(len(misfit)))
        weights = inverse @ misfit
        inverse -= np.outer(weights, weights)
        slopes = np.append(np.tensordot(covariances, inverse, 2), parts @ inverse.diagonal())
        value = np.log(factor[0].diagonal()).sum() + (misfit @ weights + off @ off) / 2
        return float(value), variances * slopes + off / DOUBT

    least = [LEAST_ERROR] * (len(USUAL) - 1) + [FLOOR]
    bounds, options = [(np.log(each), np.log(WIDEST)) for each in least], {"gtol": 0.1, "ftol": 0}
    found = minimize(surprise, np.log(start.values), jac=True, bounds=bounds, options=options)
    return start._replace(values=np.exp(found.x))
