"""Traffic counts: vehicles summed over some links, classes and scenarios."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem


class Counts(NamedTuple):
    name: np.ndarray  # [counts], of text
    value: Floats
    error: Floats  # the standard deviation; NaN where it is not stated
    links: csr_array  # [counts, links], 1 on those that it sums
    classes: Floats  # [counts, classes], the same
    scenarios: Floats  # [counts, scenarios], weights that sum to 1

    @classmethod
    def of_links(cls, problem: Problem) -> "Counts":
        """Those of the link table."""
        network, unknown = problem.network, np.full(problem.network.link_count, np.nan)
        value, error = (
            unknown if own is None else own for own in (network.count, network.count_error)
        )
        link = np.flatnonzero(~np.isnan(value))
        rows, shape = np.arange(len(link)), (len(link), network.link_count)
        both = rows[network.shares_count[link] & network.two_way_counts]
        summed = np.append(rows, both), np.append(link, network.reverse_side[link[both]])
        return cls(
            np.array(network.link_ids, object)[link],
            value[link],
            error[link],
            csr_array((np.ones(len(summed[0])), summed), shape),
            np.ones((len(link), len(problem.vehicle_classes))),
            np.tile(problem.counted_scenarios, (len(link), 1)),
        )

    def joined(self, other: "Counts") -> "Counts":
        both = zip(self._fields, zip(self, other, strict=True), strict=True)
        return Counts(
            *(vstack(own, "csr") if k == "links" else np.concatenate(own) for k, own in both)
        )

    def among(self, chosen: Ints) -> "Counts":
        return Counts(*(each[chosen] for each in self))

    def assigned(self, vehicles: Floats) -> Floats:
        """What each would be under flows [scenarios, classes, links]."""
        by_link = vehicles[..., : self.links.shape[1]].reshape(-1, self.links.shape[1]).T
        summed = (self.links @ by_link).reshape(-1, *vehicles.shape[:2])
        return np.einsum("isc,is,ic->i", summed, self.scenarios, self.classes)
