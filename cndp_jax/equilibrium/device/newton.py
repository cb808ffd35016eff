"""The default kernel: a projected Newton step, solved by conjugate gradients."""

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.conjugate_gradient import Iterate, ShiftSystem, stiffness
from cndp_jax.equilibrium.device.incidence import divide, dot
from cndp_jax.equilibrium.device.restricted import Point, Restricted

ITERATIONS = 12
ROUNDS = 10
STEPS_A_ROUND = 6
RESIDUAL_REDUCTION = 0.02
LEAST_DAMPING = 0.1


def step(problem: Restricted, point: Point, damping: Array, moving: Array) -> tuple[Array, Array]:
    incidence, flow = problem.incidence, point.path_flow
    damping = jnp.maximum(damping, LEAST_DAMPING)
    mean = divide(incidence.spread(incidence.group_sum(flow * point.excess)), problem.demand)
    gradient = point.excess - mean
    free = (flow > 0) | ((gradient < 0) & (problem.demand > 0))
    # Affine scaling (Coleman and Li, 1996): a path resists in proportion to how soon it would
    # reach its bound. The term vanishes at equilibrium, where the step becomes Newton's.
    room = jnp.where(
        gradient > 0, flow + jnp.finfo(flow.dtype).eps * problem.demand, problem.demand
    )
    resistance = free * damping * divide(jnp.abs(gradient), room)
    curvature = stiffness(problem, point, free)
    mobility = free * divide(jnp.ones_like(flow), curvature + resistance)
    system = ShiftSystem(incidence, point.slope, resistance, mobility)

    shift = _bounded_shift(problem, system, flow, gradient, curvature, moving)
    change = problem.meet_demand(jnp.maximum(flow + shift, 0)) - flow
    length = problem.step_length(point, change, tolerance=0.1)
    damping = jnp.where(length < 0.5, 4 * damping, jnp.where(length == 1, damping / 2, damping))
    return flow + length * change, damping


def _bounded_shift(
    problem: Restricted,
    system: ShiftSystem,
    flow: Array,
    gradient: Array,
    curvature: Array,
    moving: Array,
) -> Array:
    """Solve the Newton system in rounds, emptying and freezing the paths that go negative.

    A lane restarts only once clipping would do more harm than its residual; otherwise it keeps
    its conjugate directions.
    """
    State = tuple[Array, Array, Array, Array, Array, Array, Array]

    def run_round(state: State) -> State:
        count, moving, restart, goal, mobility, shift, direction = state
        emptied = restart & (flow + shift < 0)
        current = system._replace(mobility=mobility * ~emptied)
        normaliser = current.normaliser()
        shift = jnp.where(emptied, -flow, shift)
        surplus = problem.incidence.group_sum(shift) * normaliser
        shift -= current.mobility * problem.incidence.spread(surplus)
        start = current.start(shift, -gradient - current.times(shift), normaliser)
        goal = jnp.where(count == 0, RESIDUAL_REDUCTION**2 * start.error, goal)
        start = start._replace(direction=jnp.where(restart, start.direction, direction))
        end: Iterate = current.run(start, normaliser, STEPS_A_ROUND, moving)
        harm = dot(jnp.minimum(flow + end.shift, 0) ** 2, curvature)
        moving &= end.error + harm > goal
        restart = moving & (harm > end.error)
        return count + 1, moving, restart, goal, current.mobility, end.shift, end.direction

    zeros = jnp.zeros_like(flow)
    first = (jnp.int32(0), moving, moving, zeros[0], system.mobility, zeros, zeros)
    return lax.while_loop(lambda state: state[1].any() & (state[0] < ROUNDS), run_round, first)[5]
