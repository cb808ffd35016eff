"""The most likely route flows with given link flows: those of greatest entropy.

They are unique, and satisfy proportionality (Bar-Gera, 2010): all trips that choose between two
segments split alike. A route's flow is in proportion to exp(-the sum of its links' prices), so
it takes one price a link to find them, and only the nodes at which routes merge have any say.
"""

from itertools import pairwise

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array

from cndp_jax.equilibrium.analysis.bushes import Bushes
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.runtime.clock import check_time

MOST_STEPS = 2000
# The flows are not exact, so no split may match them. This keeps the prices finite, and leaves a
# link's flow off by this part of itself for each unit of its price.
SLACK = 1e-4
TOLERANCE = 1e-4  # in the worst link's flow, as a part of the root of its own times the mean


class Merges:
    """Each way into a merge, traced back to the merge or the origin before it."""

    def __init__(self, bushes: Bushes, trips: Floats, link_count: int) -> None:
        is_plain = bushes.entries == 1
        self.arcs = np.flatnonzero(bushes.entries[bushes.head] > 1)
        entering = np.cumsum(bushes.entries) - 1
        rows, links, node = (
            [np.arange(len(self.arcs))],
            [bushes.link[self.arcs]],
            bushes.tail[self.arcs],
        )
        while len(row := rows[-1][is_plain[node[rows[-1]]]]):
            arc = entering[node[row]]
            rows.append(row)
            links.append(bushes.link[arc])
            node[row] = bushes.tail[arc]
        listed = np.concatenate(rows), np.concatenate(links)
        segments = csr_array((np.ones(len(listed[0])), listed), shape=(len(self.arcs), link_count))

        # What follows a merge without another on the way is as good as ending there.
        arriving = bushes.upstream(1.0 * is_plain[bushes.head], bushes.ending(trips))
        certain = arriving[bushes.head] * is_plain[bushes.head]
        self.certain_flow = np.bincount(bushes.link, certain, link_count)
        nodes, ends = np.unique([node, bushes.head[self.arcs]], return_inverse=True)
        tail, head = ends.reshape(2, -1)
        level = _levels(tail, head, len(nodes))[head]
        order = np.argsort(level, kind="stable")
        self.arcs, self.segments, self.tail, self.head = (
            self.arcs[order],
            segments[order],
            tail[order],
            head[order],
        )
        self.trips = arriving[nodes]
        edges = np.flatnonzero(np.diff(level[order], prepend=0, append=0))
        runs = (slice(*ends) for ends in pairwise(edges))
        self._runs = [(run, np.flatnonzero(np.diff(self.head[run], prepend=-1))) for run in runs]

    def load(self, price: Floats) -> tuple[float, Floats, Floats]:
        """Dial's (1971) loading: the trips' log-sums, and each way's share and flow."""
        weight, log_sum, through = (
            -(self.segments @ price),
            np.zeros(len(self.trips)),
            self.trips.copy(),
        )
        for run, starts in self._runs:
            weight[run] += log_sum[self.tail[run]]
            log_sum[self.head[run][starts]] = np.logaddexp.reduceat(weight[run], starts)
        share, flow = np.exp(weight - log_sum[self.head]), np.empty(len(weight))
        for run, _ in reversed(self._runs):
            flow[run] = share[run] * through[self.head[run]]
            np.add.at(through, self.tail[run], flow[run])
        return float((self.trips * log_sum).sum()), share, flow


def _levels(tail: Ints, head: Ints, count: int) -> Ints:
    """The most arcs on a way to each node."""
    level = np.zeros(count, np.int64)
    while (level[head] <= level[tail]).any():
        np.maximum.at(level, head, level[tail] + 1)
    return level


def most_likely_shares(bushes: Bushes, trips: Floats, flow: Floats) -> Floats:
    """Each arc's part of the traffic that reaches its head. `flow` is NaN where it is not known."""
    shares = np.ones(len(bushes.link))
    if not (bushes.entries > 1).any():
        return shares
    merges = Merges(bushes, trips, len(flow))
    is_known, flow = ~np.isnan(flow), np.nan_to_num(flow)
    chosen, mean = flow - merges.certain_flow, trips.sum() / np.count_nonzero(trips)
    size = np.maximum(merges.segments.T @ merges.load(0 * flow)[2], chosen) + 1e-3 * mean
    scale = is_known * np.sqrt(size.mean() / size)

    def dual(scaled: Floats) -> tuple[float, Floats]:
        check_time()
        price = scale * scaled
        log_sums, _, loaded = merges.load(price)
        value = log_sums + (price * (chosen + SLACK / 2 * size * price)).sum()
        slope = chosen - merges.segments.T @ loaded + SLACK * size * price
        return value / size.mean(), scale * slope / size.mean()

    options = {"maxiter": MOST_STEPS, "gtol": TOLERANCE, "ftol": 0, "maxcor": 20}
    best = minimize(dual, 0 * flow, jac=True, method="L-BFGS-B", options=options).x
    shares[merges.arcs] = merges.load(scale * best)[1]
    return shares
