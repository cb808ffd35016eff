"""Eqs. 3-6 on a given set of paths: what the kernels share."""

from collections.abc import Callable
from typing import NamedTuple

from cndp_jax.equilibrium.kernel.demand import DEMAND_PART, Imbalance, Trips
from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.line_search import line_search
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.equilibrium.kernel.loading import Loading
from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.runtime.backend import Array, divide, dot, greatest, namespace

LONGEST_STEP = 4


class Flows(NamedTuple):
    path_flow: Array
    trips: Trips | None = None  # if demand is elastic

    @property
    def shares(self) -> Array:
        assert self.trips
        return divide(self.path_flow, self.trips.demand)


class Point(NamedTuple):
    """Path flows and what follows from them."""

    path_flow: Array
    flow: Array
    slope: Array
    excess: Array  # each path's cost above its group's cheapest
    total_cost: Array
    gap: Array  # the relative gap among the known paths alone
    trips: Trips | None = None
    imbalance: Imbalance | None = None

    @property
    def flows(self) -> Flows:
        return Flows(self.path_flow, self.trips)


# Solves Newton's system within the bounds on the path flows. It is given the problem, the point,
# the damping, the part of the residual that may remain, whether to move at all, and the steps so
# far. It returns each path's shift, in units of all trips, and whether that empties the path.
LinearSolve = Callable[["Restricted", Point, Array, Array, Array, Array], tuple[Array, Array]]
# Solves the same system without bounds, for the adjoint. It is given the problem, the point, which
# paths are in use, the cost that pulls on each, and the accuracy. It returns each path's shift.
Rerouting = Callable[["Restricted", Point, Array, Array, Array], Array]


class Restricted(NamedTuple):
    """A flow's state is each pair's growth, if demand is elastic, and then each path's share."""

    incidence: Incidence
    links: Links
    loading: Loading
    schedule: Schedule = Schedule()
    linear_solve: LinearSolve | None = None  # by default, conjugate gradients
    rerouting: Rerouting | None = None  # the same

    @property
    def demand(self) -> Array:
        return self.loading.demand

    @property
    def trips(self) -> Array:
        return self.loading.trips

    def flows_of(self, state: Array) -> Flows:
        if (curves := self.loading.curves) is None:
            return Flows(state * self.demand)
        growth, shares = state[: len(curves.demand)], state[len(curves.demand) :]
        demand, base_flow = self.incidence.load(curves.demand * growth)
        none = namespace(state).zeros_like(growth)
        return Flows(shares * demand, Trips(growth, demand, base_flow, none, none, none))

    def state_of(self, point: Point, before: Array) -> Array:
        """A group with no trips keeps the shares that it had."""
        xp, demand = namespace(before), self.fixed_at(point.trips).demand
        shares = xp.where(demand > 0, point.path_flow / demand, before[-len(demand) :])
        return xp.concatenate([point.trips.growth, shares]) if point.trips else shares

    def fixed_at(self, trips: Trips | None) -> "Restricted":
        """The choice of routes alone, for these trips."""
        if trips is None or (curves := self.loading.curves) is None:
            return self
        paid = None
        if curves.surcharge is not None:
            paid = dot(curves.demand * trips.growth, curves.surcharge)
        loading = Loading(
            trips.demand, trips.base_flow, self.trips, None, self.loading.surcharge, paid
        )
        return self._replace(loading=loading)

    def at(self, path_flow: Array, trips: Trips | None = None) -> Point:
        incidence, loading = self.incidence, self.fixed_at(trips).loading
        flow = loading.base_flow + incidence.link_flow(path_flow)
        cost, slope = self.links.cost_and_slope(flow)
        path_cost, total_cost = incidence.path_cost(cost), dot(flow, cost)
        if loading.surcharge is not None:
            path_cost = path_cost + loading.surcharge
            total_cost = total_cost + loading.base_surcharge + dot(path_flow, loading.surcharge)
        cheapest = incidence.groups.min(path_cost)
        excess = path_cost - incidence.groups.spread(cheapest)
        gap = divide(dot(path_flow, excess), total_cost)
        point = Point(path_flow, flow, slope, excess, total_cost, gap)
        if trips is None or (curves := self.loading.curves) is None:
            return point
        pair_cost = incidence.reference_cost(cost, cheapest)
        pair_cost = pair_cost if curves.surcharge is None else pair_cost + curves.surcharge
        wanted = curves.growth(pair_cost)
        imbalance = Imbalance(pair_cost, wanted, curves.gap(trips.growth, wanted), gap)
        gap = namespace(gap).maximum(gap, DEMAND_PART * imbalance.gap)
        return point._replace(gap=gap, trips=trips, imbalance=imbalance)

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
        emptying = greatest(divide(-step, point.path_flow))
        longest = 1 / xp.clip(emptying, 1 / LONGEST_STEP, 1)
        change = self.incidence.link_flow(step)
        first_delay, _ = self.links.delay_and_slope(point.flow)

        def growth_and_bend(length: Array) -> tuple[Array, Array]:
            delay, slope = self.links.delay_and_slope(point.flow + length * change)
            return dot(delay - first_delay, change), dot(slope * change, change)

        descent = -dot(step, point.excess)
        return line_search(self.schedule, growth_and_bend, descent, longest, tolerance)
