"""The slopes of many sums of link flows in every pair's trips, as drivers re-route.

`kernel/linearised.py` gives them one sum at a time. Here one factorisation over the segments serves
them all. Near their equilibrium, drivers are taken to choose as by a steep logit, so that a path
with a trickle of flow cannot stand for its whole detour.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.sparse import csr_array, diags_array

from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.paths.paths import Paths
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.model.arrays import Floats

STEEPNESS = 1000  # of that logit, in costs of the mean trip


class TripSlopes(NamedTuple):
    """A vehicle more in a class and pair adds `of_class(class) @ routes[pair]` to the sums."""

    routes: csr_array  # [pairs, links], the share of each pair's trips
    links: csr_array  # [sums, links], as they were given
    classes: Floats  # [sums, classes], the same
    diverted: Floats  # [sums, links], what a car unit more on a link drives off each sum
    pce: Floats  # [classes]

    def of_class(self, vehicle: int) -> Floats:
        own = diags_array(self.classes[:, vehicle]) @ self.links
        return own.toarray() - self.pce[vehicle] * self.diverted


def trip_slopes(
    solver: Solver,
    design: Floats,
    flows: PathFlows,
    scenario: int,
    links: csr_array,
    classes: Floats,
    steepness: float = STEEPNESS,
) -> TripSlopes:
    """Each sum is of the vehicles of some `classes` on some `links`. Trips must not be elastic."""
    graph, groups, paths = flows.graph, flows.routes.groups, flows.routes.groups.paths
    problem = solver.host.restricted(groups, solver.host.roads.parameters(design))[scenario]
    shares = groups.as_shares(flows.shares[0, scenario])
    point, incidence = problem.at(shares * problem.demand), problem.incidence
    links = csr_array((links.data, links.indices, links.indptr), (len(classes), graph.link_count))

    # Each used path's difference from its group's mean path, on the segments where any differs.
    used = np.flatnonzero((shares > 0) & (shares < 1))
    rows, group = groups.by_path[used].astype(float), groups.group[used]
    shape = len(groups.group_start), len(used)
    rows = rows - (csr_array((shares[used], (group, np.arange(len(used)))), shape) @ rows)[group]
    segments = np.unique(rows.indices)
    by_segment = csr_array(
        (groups.sign.astype(float), (np.arange(graph.link_count), groups.segment))
    )
    rows, by_segment = rows[:, segments], by_segment[:, segments]
    root = np.sqrt(incidence.segments.sum(point.slope * abs(groups.sign))[segments])

    def mobility(by_pair: Floats) -> csr_array:
        """[segments, segments]: those trips that a cost on one segment drives off another."""
        trips = (shares * incidence.pair_total(by_pair))[used]
        return (
            rows.T @ diags_array(trips * steepness * problem.trips / (point.total_cost or 1)) @ rows
        )

    pulls = np.zeros((len(segments), len(classes)))
    for own, vehicles in zip(classes.T, graph.vehicles[scenario], strict=True):
        pulls += (mobility(vehicles) @ (diags_array(own) @ links @ by_segment).T).toarray()
    if len(segments):
        system = (
            diags_array(root) @ mobility(graph.demand[scenario]) @ diags_array(root)
        ).toarray()
        system[np.diag_indices(len(root))] += 1
        pulls = cho_solve(cho_factor(system.T, overwrite_a=True), root[:, None] * pulls)
    weight = np.divide(1, root, where=root > 0, out=0 * root)
    diverted = (diags_array(point.slope) @ by_segment @ (weight[:, None] * pulls)).T

    by_pair = csr_array((shares[groups.row], (paths.pair, np.arange(len(paths)))))
    by_pair.eliminate_zeros()
    pce = np.array([each.pce for each in solver.problem.vehicle_classes])
    return TripSlopes(by_pair @ Paths.joined(paths.blocks).incidence, links, classes, diverted, pce)
