"""A fixed number of a kernel's steps towards equilibrium."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.kernel.demand import Imbalance
from cndp_jax.equilibrium.kernel.demand_step import shift_trips
from cndp_jax.equilibrium.kernel.restricted import Flows, Point, Restricted
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.kernel.schedule import goes_on
from cndp_jax.runtime.backend import Array, cond, fori_loop, namespace, out_of_time, total

# From (problem, point, state, target, steps so far) to new path flows and a new state.
# The state is the kernel's own, and starts at 0.
Step = Callable[[Restricted, Point, Array, Array, Array], tuple[Array, Array]]


class Iterate(NamedTuple):
    point: Point
    state: Array
    moving: Array
    aim: Array  # the gap that its next step works towards
    ranked_gap: Array  # the gap at which it could be ranked among its rivals, or else 0


def equilibrate(
    step: Step,
    iterations: int,
    problem: Restricted,
    start: Flows,
    target: Array,
    most_steps: Array = None,
    rivals: Rivals | None = None,
    known: Point | None = None,
) -> Iterate:
    """A design stops moving once its gap is down to `target`, or it is ranked among `rivals`.

    The point of `start` may be `known` already. It is not, if that has an infinite gap.
    """
    xp, schedule = namespace(start.path_flow), problem.schedule
    last, zero = iterations if most_steps is None else most_steps, xp.zeros_like(target)

    def moved(old: Iterate, taken: Array) -> tuple[Flows, Array]:
        moving = old.moving & (taken < last)
        flows, point, aim = old.point.flows, old.point, xp.where(moving, old.aim, xp.inf)
        if flows.trips:
            flows, point, aim = shift_trips(problem, point, aim)
        new, state = step(problem.fixed_at(flows.trips), point, old.state, aim, taken)
        is_sound = moving & xp.isfinite(total(new))
        return Flows(xp.where(is_sound, xp.maximum(new, 0), flows.path_flow), flows.trips), state

    def measured(old: Iterate, flows: Flows, state: Array) -> Iterate:
        point = problem.at(*flows)
        new = Iterate(point, state, old.moving & (point.gap > target), target, old.ranked_gap)
        if rivals is None:
            return new
        is_ranked, aim = rivals.judge(problem, old.point, point)
        ranked_gap = xp.where(old.moving & is_ranked, old.point.gap, old.ranked_gap)
        return Iterate(point, state, new.moving & ~is_ranked, xp.maximum(aim, target), ranked_gap)

    def iterate(index: Array, old: Iterate) -> Iterate:
        def measure() -> Iterate:
            # The first turn only measures, so that `at` is compiled once.
            first = start, old.state
            return measured(
                old, *cond(xp, index == 0, lambda: first, lambda: moved(old, index - 1))
            )

        is_due = goes_on(schedule.patience, old.moving, zero == 0) & (index <= last)
        if xp is np and is_due and index > 0 and out_of_time.get()():
            return old
        return cond(xp, is_due & ((index > 0) | is_unknown), measure, lambda: old)

    def iterate_regardless(index: Array, old: Iterate) -> Iterate:
        return measured(old, *moved(old, index))

    blank = unmeasured(problem, start, target)
    if schedule.is_fixed:
        return fori_loop(xp, iterations, iterate_regardless, measured(blank, start, zero))
    is_unknown = known is None or ~(known.gap < xp.inf).all()
    if known is not None:
        blank = blank._replace(point=known, moving=is_unknown | (known.gap > target))
    return fori_loop(xp, iterations + 1, iterate, blank)


def unmeasured(problem: Restricted, flows: Flows, target: Array) -> Iterate:
    """These flows, with an infinite gap and placeholders for the rest."""
    xp, (path_flow, trips) = namespace(flows.path_flow), flows
    by_link, zero = xp.zeros_like(problem.links.capacity), xp.zeros_like(target)
    imbalance = trips and Imbalance(trips.growth, trips.growth, zero, zero)
    point = Point(path_flow, by_link, by_link, path_flow, zero, zero + xp.inf, trips, imbalance)
    return Iterate(point, zero, zero == 0, target, zero)
