"""Newton's linear solve by conjugate gradients, for NumPy and for batches on an accelerator.

They know nothing of bounds, so damping keeps paths from emptying too soon, and the solve restarts
without those that empty all the same.
"""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.conjugate_gradient import Iterate, ShiftSystem, stiffness
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.schedule import Schedule, goes_on
from cndp_jax.runtime.backend import (
    Array,
    divide,
    dot,
    improve_while,
    namespace,
)

ROUNDS, USUAL_ROUNDS = 8, 4
STEPS_A_ROUND = 6


class Restart(NamedTuple):
    number: Array
    moving: Array
    restart: Array
    goal: Array
    mobility: Array  # [paths]
    shift: Array
    direction: Array


def shift_by_conjugate_gradients(
    problem: Restricted,
    point: Point,
    damping: Array,
    reduction: Array,
    moving: Array,
    taken: Array,
    rounds: int = ROUNDS,
) -> tuple[Array, Array]:
    """A `LinearSolve`."""
    xp, incidence = namespace(point.flow), problem.incidence
    slope, flow, excess, demand = (part.astype(xp.float32) for part in problem.unitless(point))
    gradient = excess - divide(incidence.group_total(flow * excess), demand)
    free = (flow > 0) | ((gradient < 0) & (demand > 0))
    incidence, selection = incidence.among(free)
    flow, gradient, demand, free = map(selection.take, (flow, gradient, demand, free))
    # Affine scaling (Coleman and Li, 1996): a path resists in proportion to how soon it would
    # reach its bound. The term vanishes at equilibrium, where the step becomes Newton's.
    room = xp.where(gradient > 0, flow + 1e-15 * demand, demand)
    resistance = free * damping.astype(xp.float32) * divide(abs(gradient), room)
    curvature = stiffness(incidence, slope, flow, demand, free)
    mobility = free * divide(1, curvature + resistance)
    system = ShiftSystem(incidence, slope, resistance, mobility)
    # A design that is still moving after a few steps is ill-conditioned, and needs longer solves.
    rounds = rounds * xp.maximum(taken // 2, 1)

    shift = _bounded_shift(
        problem.schedule, system, flow, gradient, curvature, moving, reduction, rounds
    )
    return selection.put(shift), selection.put(flow + shift <= 0)


def _bounded_shift(
    schedule: Schedule,
    system: ShiftSystem,
    flow: Array,
    gradient: Array,
    curvature: Array,
    moving: Array,
    reduction: Array,
    rounds: Array,
) -> Array:
    """Solve the Newton system in rounds, emptying and freezing the paths that go negative.

    A design restarts only once clipping would do more harm than its residual; otherwise it keeps
    its conjugate directions.
    """
    xp, incidence = namespace(flow), system.incidence
    steps = min(STEPS_A_ROUND, len(flow) // 4 + 1)  # a tiny system is solved sooner

    def run_round(old: Restart) -> Restart:
        emptied = old.restart & (flow + old.shift < 0)
        current = system._replace(mobility=xp.where(emptied, 0, old.mobility))
        weights = current.weights()
        shift = xp.where(emptied, -flow, old.shift)
        shift -= weights * incidence.group_total(shift)
        residual = current.residual(-gradient - current.times(shift), weights)
        first_goal = reduction.astype(flow.dtype) ** 2 * current.error(residual)
        goal = xp.where(old.number == 0, first_goal, old.goal)
        direction = xp.where(old.restart, current.mobility * residual, old.direction)
        end = current.run(Iterate(shift, residual, direction), weights, steps, old.moving)
        error = current.error(end.residual)
        harm = dot(xp.minimum(flow + end.shift, 0) ** 2, curvature)
        moving = old.moving & (error + harm > goal)
        restart = moving & (harm > error)
        return Restart(
            old.number + 1, moving, restart, goal, current.mobility, end.shift, end.direction
        )

    zeros = xp.zeros_like(flow)
    first = Restart(xp.int32(0), moving, moving, zeros[0], system.mobility, zeros, zeros)

    def is_unfinished(now: Restart) -> Array:
        return goes_on(schedule.step_patience, now.moving, moving) & (now.number < rounds)

    return schedule.loop(improve_while, USUAL_ROUNDS)(xp, is_unfinished, run_round, first).shift
