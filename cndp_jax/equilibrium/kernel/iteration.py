"""A fixed number of a kernel's steps towards equilibrium."""

from collections.abc import Callable
from typing import NamedTuple

from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.kernel.schedule import goes_on
from cndp_jax.runtime.backend import Array, cond, fori_loop, namespace

# From (problem, point, damping, target, steps so far) to new path flows and damping.
Step = Callable[[Restricted, Point, Array, Array, Array], tuple[Array, Array]]


class Iterate(NamedTuple):
    point: Point
    damping: Array
    moving: Array
    aim: Array  # the gap that its next step works towards
    vouched_gap: Array  # the gap at which its error was small enough, or else 0


def equilibrate(
    step: Step,
    iterations: int,
    problem: Restricted,
    path_flow: Array,
    target: Array,
    most_steps: Array = None,
    rivals: Rivals | None = None,
) -> Iterate:
    """A design stops moving once its gap is down to `target`, or it is ranked among `rivals`."""
    xp, schedule = namespace(path_flow), problem.schedule
    last, zero = iterations if most_steps is None else most_steps, xp.zeros_like(target)

    def moved(old: Iterate, taken: Array) -> tuple[Array, Array]:
        moving = old.moving & (taken < last)
        aim = xp.where(moving, old.aim, xp.inf)
        new, damping = step(problem, old.point, old.damping, aim, taken)
        is_sound = moving & xp.isfinite(new.sum(axis=0))
        return xp.where(is_sound, xp.maximum(new, 0), old.point.path_flow), damping

    def measured(old: Iterate, path_flow: Array, damping: Array) -> Iterate:
        point = problem.at(path_flow)
        new = Iterate(point, damping, old.moving & (point.gap > target), target, old.vouched_gap)
        if rivals is None:
            return new
        is_ranked, aim = rivals.judge(problem, old.point, point)
        vouched = xp.where(old.moving & is_ranked, old.point.gap, old.vouched_gap)
        return Iterate(point, damping, new.moving & ~is_ranked, xp.maximum(aim, target), vouched)

    def iterate(index: Array, old: Iterate) -> Iterate:
        def measure() -> Iterate:
            # The first turn only measures, so that `at` is compiled once.
            first = path_flow, old.damping
            return measured(
                old, *cond(xp, index == 0, lambda: first, lambda: moved(old, index - 1))
            )

        is_due = goes_on(schedule.patience, old.moving, zero == 0) & (index <= last)
        return cond(xp, is_due, measure, lambda: old)

    def iterate_unasked(index: Array, old: Iterate) -> Iterate:
        return measured(old, *moved(old, index))

    start = unmeasured(problem, path_flow, target)
    if schedule.is_fixed:
        return fori_loop(xp, iterations, iterate_unasked, measured(start, path_flow, zero))
    return fori_loop(xp, iterations + 1, iterate, start)


def unmeasured(problem: Restricted, path_flow: Array, target: Array) -> Iterate:
    """These flows, with an infinite gap and placeholders for the rest."""
    xp = namespace(path_flow)
    by_link, zero = xp.zeros_like(problem.links.capacity), xp.zeros_like(target)
    point = Point(path_flow, by_link, by_link, path_flow, zero, zero + xp.inf)
    return Iterate(point, zero, zero == 0, target, zero)
