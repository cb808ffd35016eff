"""Eqs. 3-6 on a given set of paths: what the kernels share."""

from collections.abc import Callable
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.incidence import Incidence, divide, dot
from cndp_jax.equilibrium.device.links import Links

LINE_SEARCH_STEPS = 40
LONGEST_STEP = 4

Search = tuple[Array, Array, Array, Array, Array]  # length, its bracket, found, tries


class Point(NamedTuple):
    """Path flows and what follows from them, all [..., lanes]."""

    path_flow: Array
    flow: Array
    slope: Array
    excess: Array  # each path's cost above its group's cheapest
    total_cost: Array
    gap: Array  # the relative gap among the known paths alone


class Restricted(NamedTuple):
    incidence: Incidence
    links: Links
    demand: Array  # [paths, 1], of each path's group
    base_flow: Array  # [links, 1], with all demand on the reference paths

    @property
    def trips(self) -> Array:
        return self.demand[self.incidence.group_start].sum()

    def at(self, path_flow: Array) -> Point:
        incidence = self.incidence
        flow = self.base_flow + incidence.link_flow(path_flow)
        cost, slope = self.links.cost_and_slope(flow)
        path_cost = incidence.path_cost(cost)
        excess = path_cost - incidence.spread(incidence.group_min(path_cost))
        total_cost = dot(flow, cost)
        gap = divide(dot(path_flow, excess), total_cost)
        return Point(path_flow, flow, slope, excess, total_cost, gap)

    def unitless(self, point: Point) -> tuple[Array, Array, Array, Array]:
        """Segment slopes, path flows, excess costs and demand, scaled to suit float32.

        Flows are in units of all trips, and costs in units of the mean trip's.
        """
        trips = self.trips
        per_cost = divide(trips, point.total_cost)
        slope = self.incidence.segment_sum(point.slope) * (per_cost * trips)
        return slope, point.path_flow / trips, point.excess * per_cost, self.demand / trips

    def meet_demand(self, path_flow: Array) -> Array:
        """Scale non-negative path flows to satisfy Eq. 4."""
        total = self.incidence.spread(self.incidence.group_sum(path_flow))
        return path_flow * divide(self.demand, total)

    def step_length(self, point: Point, step: Array, tolerance: float) -> Array:
        """Minimise Eq. 3 along `step`, until its slope falls to `tolerance` of the first.

        Newton's step takes only a quarter off an overloaded quartic link, so the length may pass 1
        while no path flow turns negative.
        """
        emptying = divide(-step, point.path_flow).max(axis=0)
        longest = 1 / jnp.clip(emptying, 1 / LONGEST_STEP, 1)
        change = self.incidence.link_flow(step)
        first_delay, _ = self.links.delay_and_slope(point.flow)
        descent = -dot(step, point.excess)

        def refine(search: Search) -> Search:
            length, low, high, _, count = search
            delay, slope = self.links.delay_and_slope(point.flow + length * change)
            rise = dot(delay - first_delay, change) - descent
            found = (jnp.abs(rise) <= tolerance * descent) | ((rise <= 0) & (length == longest))
            found |= ~(descent > 0)
            low, high = jnp.where(rise < 0, length, low), jnp.where(rise < 0, high, length)
            newton = length - rise / dot(slope * change, change)
            # Newton crawls down a steep power, so every third try bisects.
            trusted = (newton > low) & (newton < high) & (count % 3 != 2)
            following = jnp.minimum(jnp.where(trusted, newton, (low + high) / 2), longest)
            return jnp.where(found, length, following), low, high, found, count + 1

        ones = jnp.ones_like(descent)
        length, low, _, found, _ = lax.while_loop(
            lambda search: ~search[3].all() & (search[4] < LINE_SEARCH_STEPS),
            refine,
            (ones, 0 * ones, 2 * longest, ones < 0, jnp.int32(0)),
        )
        return jnp.where(descent > 0, jnp.where(found, length, low), 0)


Step = Callable[[Restricted, Point, Array, Array, Array], tuple[Array, Array]]


def equilibrate(
    step: Step, iterations: int, problem: Restricted, path_flow: Array, target: Array
) -> Point:
    """A fixed number of kernel steps. A lane stops moving once its gap is down to `target`.

    `step` maps (problem, point, damping, target, steps so far) to new path flows and damping.
    """

    def advance(point: Point, damping: Array, index: Array) -> tuple[Array, Array]:
        moved, damping = step(problem, point, damping, target, index - 1)
        sound = (point.gap > target) & jnp.isfinite(moved.sum(axis=0))
        return jnp.where(sound, jnp.maximum(moved, 0), point.path_flow), damping

    def iterate(point: Point, damping: Array, index: Array) -> tuple[Point, Array]:
        # The first pass only measures, so that `at` is compiled once.
        path_flow, damping = lax.cond(
            index == 0, lambda *_: (point.path_flow, damping), advance, point, damping, index
        )
        return problem.at(path_flow), damping

    def body(index: Array, state: tuple[Point, Array]) -> tuple[Point, Array]:
        return lax.cond(
            (state[0].gap > target).any(),
            iterate,
            lambda point, damping, _: (point, damping),
            *state,
            index,
        )

    by_link = jnp.zeros_like(problem.links.capacity)
    by_lane = jnp.zeros_like(target)
    start = Point(path_flow, by_link, by_link, path_flow, by_lane, by_lane + jnp.inf)
    return lax.fori_loop(0, iterations + 1, body, (start, by_lane))[0]
