"""The default kernel: a projected Newton step, solved by conjugate gradients.

A step needs two correct digits, so it is found in float32, which halves the memory traffic. The
gradient it answers, the line search and the flows keep the working precision.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.conjugate_gradient import Iterate, ShiftSystem, stiffness
from cndp_jax.equilibrium.device.incidence import divide, dot
from cndp_jax.equilibrium.device.restricted import Point, Restricted

ITERATIONS = 12
ROUNDS = 8
STEPS_A_ROUND = 6
LEAST_DAMPING = 0.1


class Round(NamedTuple):
    number: Array
    moving: Array  # [lanes]
    restart: Array
    goal: Array
    mobility: Array  # [paths, lanes]
    shift: Array
    direction: Array


def step(
    problem: Restricted, point: Point, damping: Array, target: Array, taken: Array
) -> tuple[Array, Array]:
    incidence = problem.incidence
    damping = jnp.maximum(damping, LEAST_DAMPING)
    slope, flow, excess, demand = (part.astype(jnp.float32) for part in problem.unitless(point))
    gradient = excess - divide(incidence.spread(incidence.group_sum(flow * excess)), demand)
    free = (flow > 0) | ((gradient < 0) & (demand > 0))
    # Affine scaling (Coleman and Li, 1996): a path resists in proportion to how soon it would
    # reach its bound. The term vanishes at equilibrium, where the step becomes Newton's.
    room = jnp.where(gradient > 0, flow + 1e-15 * demand, demand)
    resistance = free * damping.astype(jnp.float32) * divide(jnp.abs(gradient), room)
    curvature = stiffness(incidence, slope, flow, demand, free)
    mobility = free * divide(jnp.ones_like(flow), curvature + resistance)
    system = ShiftSystem(incidence, slope, resistance, mobility)
    # Far from equilibrium the quadratic model is poor, and near the target little is left to gain.
    reduction = jnp.maximum(point.gap**0.5, 0.3 * target / point.gap).clip(0.02, 0.3)
    # A lane that is still moving after a few steps is ill-conditioned, and needs longer solves.
    rounds = ROUNDS * jnp.maximum(taken // 2, 1)

    shift = _bounded_shift(system, flow, gradient, curvature, point.gap > target, reduction, rounds)
    moved = jnp.where(flow + shift > 0, point.path_flow + shift * problem.trips, 0)
    change = problem.meet_demand(jnp.maximum(moved, 0)) - point.path_flow
    length = problem.step_length(point, change, tolerance=0.05)
    damping = jnp.where(length < 0.5, 4 * damping, jnp.where(length >= 1, damping / 2, damping))
    return point.path_flow + length * change, damping


def _bounded_shift(
    system: ShiftSystem,
    flow: Array,
    gradient: Array,
    curvature: Array,
    moving: Array,
    reduction: Array,
    rounds: Array,
) -> Array:
    """Solve the Newton system in rounds, emptying and freezing the paths that go negative.

    A lane restarts only once clipping would do more harm than its residual; otherwise it keeps
    its conjugate directions.
    """
    incidence = system.incidence
    steps = min(STEPS_A_ROUND, len(flow) // 4 + 1)  # a tiny system is solved sooner

    def run_round(old: Round) -> Round:
        emptied = old.restart & (flow + old.shift < 0)
        current = system._replace(mobility=jnp.where(emptied, 0, old.mobility))
        normaliser = current.normaliser()
        shift = jnp.where(emptied, -flow, old.shift)
        shift -= current.mobility * incidence.spread(incidence.group_sum(shift) * normaliser)
        residual, error = current.centre(-gradient - current.times(shift), normaliser)
        goal = jnp.where(old.number == 0, reduction.astype(error.dtype) ** 2 * error, old.goal)
        direction = jnp.where(old.restart, current.mobility * residual, old.direction)
        start = Iterate(shift, residual, direction, error)
        end = current.run(start, normaliser, steps, old.moving)
        harm = dot(jnp.minimum(flow + end.shift, 0) ** 2, curvature)
        moving = old.moving & (end.error + harm > goal)
        restart = moving & (harm > end.error)
        return Round(
            old.number + 1, moving, restart, goal, current.mobility, end.shift, end.direction
        )

    zeros = jnp.zeros_like(flow)
    first = Round(jnp.int32(0), moving, moving, zeros[0], system.mobility, zeros, zeros)
    return lax.while_loop(
        lambda now: now.moving.any() & (now.number < rounds), run_round, first
    ).shift
