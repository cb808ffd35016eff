"""The default kernel: a projected Newton step, solved by conjugate gradients.

A step needs two correct digits, so it is found in float32, which halves the memory traffic. The
gradient it answers, the line search and the flows keep the working precision.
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

ITERATIONS = 12
ROUNDS, USUAL_ROUNDS = 8, 4
STEPS_A_ROUND = 6
LEAST_DAMPING = 0.1


class Round(NamedTuple):
    number: Array
    moving: Array
    restart: Array
    goal: Array
    mobility: Array  # [paths]
    shift: Array
    direction: Array


def step(
    problem: Restricted,
    point: Point,
    damping: Array,
    target: Array,
    taken: Array,
    rounds: int = ROUNDS,
) -> tuple[Array, Array]:
    xp, incidence = namespace(point.flow), problem.incidence
    damping = xp.maximum(damping, LEAST_DAMPING)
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
    # Far from equilibrium the quadratic model is poor, and near the target little is left to gain.
    reduction = xp.maximum(point.gap**0.5, 0.3 * target / point.gap).clip(0.02, 0.3)
    # A design that is still moving after a few steps is ill-conditioned, and needs longer solves.
    rounds = rounds * xp.maximum(taken // 2, 1)

    shift = _bounded_shift(
        problem.schedule, system, flow, gradient, curvature, point.gap > target, reduction, rounds
    )
    moved = point.path_flow + selection.put(shift) * problem.trips
    moved = xp.where(selection.put(flow + shift <= 0), 0, moved)
    change = problem.meet_demand(xp.maximum(moved, 0)) - point.path_flow
    length = problem.step_length(point, change, tolerance=0.05)
    damping = xp.where(length < 0.5, 4 * damping, xp.where(length >= 1, damping / 2, damping))
    return point.path_flow + length * change, damping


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

    def run_round(old: Round) -> Round:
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
        return Round(
            old.number + 1, moving, restart, goal, current.mobility, end.shift, end.direction
        )

    zeros = xp.zeros_like(flow)
    first = Round(xp.int32(0), moving, moving, zeros[0], system.mobility, zeros, zeros)

    def is_unfinished(now: Round) -> Array:
        return goes_on(schedule.step_patience, now.moving, moving) & (now.number < rounds)

    return schedule.loop(improve_while, USUAL_ROUNDS)(xp, is_unfinished, run_round, first).shift
