"""Eqs. 3-6 on a given set of paths: what the kernels share."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.line_search import line_search
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.runtime.backend import (
    Array,
    divide,
    dot,
    namespace,
)

LONGEST_STEP = 4


class Point(NamedTuple):
    """Path flows and what follows from them."""

    path_flow: Array
    flow: Array
    slope: Array
    excess: Array  # each path's cost above its group's cheapest
    total_cost: Array
    gap: Array  # the relative gap among the known paths alone


class Loading(NamedTuple):
    """What a scenario puts on the paths, in car units. Only classes need the last four."""

    demand: Array  # [paths], of each path's group
    base_flow: Array  # [links], with all demand on the reference paths
    trips: Array  # in all
    surcharge: Array | None = None  # [paths], what its fleet pays on top, less the reference's
    base_surcharge: Array | None = None  # in all, on the reference paths
    worth: Array | None = None  # [paths], what a car unit of its group counts in Z
    base_counted: Array | None = None  # [links], `base_flow` as it counts in Z


class Restricted(NamedTuple):
    incidence: Incidence
    links: Links
    loading: Loading
    schedule: Schedule = Schedule()

    @property
    def demand(self) -> Array:
        return self.loading.demand

    @property
    def trips(self) -> Array:
        return self.loading.trips

    def counted(self, path_flow: Array, flow: Array) -> Array:
        """The link flows as they count in Z: vehicles, times their class's weight."""
        if self.loading.worth is None:
            return flow
        return self.loading.base_counted + self.incidence.link_flow(path_flow * self.loading.worth)

    def user_cost(self, point: Point) -> Array:
        """Eq. 12."""
        time = self.links.free_time + self.links.delay_and_slope(point.flow)[0]
        return dot(self.counted(point.path_flow, namespace(time).maximum(point.flow, 0)), time)

    def at(self, path_flow: Array) -> Point:
        incidence, loading = self.incidence, self.loading
        flow = loading.base_flow + incidence.link_flow(path_flow)
        cost, slope = self.links.cost_and_slope(flow)
        path_cost, total_cost = incidence.path_cost(cost), dot(flow, cost)
        if loading.surcharge is not None:
            path_cost = path_cost + loading.surcharge
            total_cost = total_cost + loading.base_surcharge + dot(path_flow, loading.surcharge)
        excess = path_cost - incidence.groups.spread(incidence.groups.min(path_cost))
        gap = divide(dot(path_flow, excess), total_cost)
        return Point(path_flow, flow, slope, excess, total_cost, gap)

    def unitless(self, point: Point) -> tuple[Array, Array, Array, Array]:
        """Segment slopes, path flows, excess costs and demand, scaled to suit float32.

        Flows are in units of all trips, and costs in units of the mean trip's.
        """
        trips = self.trips
        per_cost = divide(trips, point.total_cost)
        slope = self.incidence.segments.sum(point.slope) * (per_cost * trips)
        return slope, point.path_flow / trips, point.excess * per_cost, self.demand / trips

    def meet_demand(self, path_flow: Array) -> Array:
        """Scale non-negative path flows to satisfy Eq. 4."""
        total = self.incidence.group_total(path_flow)
        return path_flow * divide(self.demand, total)

    def step_length(self, point: Point, step: Array, tolerance: float) -> Array:
        """Minimise Eq. 3 along `step`, until its slope falls to `tolerance` of the first.

        Newton's step takes only a quarter off an overloaded quartic link, so the length may pass 1
        while no path flow turns negative.
        """
        xp = namespace(step)
        emptying = divide(-step, point.path_flow).max(axis=0)
        longest = 1 / xp.clip(emptying, 1 / LONGEST_STEP, 1)
        change = self.incidence.link_flow(step)
        first_delay, _ = self.links.delay_and_slope(point.flow)

        def growth_and_bend(length: Array) -> tuple[Array, Array]:
            delay, slope = self.links.delay_and_slope(point.flow + length * change)
            return dot(delay - first_delay, change), dot(slope * change, change)

        descent = -dot(step, point.excess)
        return line_search(self.schedule, growth_and_bend, descent, longest, tolerance)
