"""Derivatives of the equilibrium, by the implicit function theorem."""

import jax.numpy as jnp
from jax import Array, lax

from cndp_jax.equilibrium.device.conjugate_gradient import Iterate, ShiftSystem, stiffness
from cndp_jax.equilibrium.device.incidence import divide, take
from cndp_jax.equilibrium.device.restricted import Point, Restricted

ROUNDS = 100
STEPS_A_ROUND = 10


def rerouting(problem: Restricted, point: Point, weight: Array, accuracy: Array) -> Array:
    """V (V'HV)^+ V' weight, [links, lanes]: the flow that link costs of `weight` would drive off.

    The map is symmetric, so with `weight` the gradient of any function of the flows, that
    function's gradient in the link costs is minus the result. V spans the paths in use, so the
    derivative is one-sided where that set changes.
    """
    incidence = problem.incidence
    trip_cost = point.total_cost / problem.demand[incidence.group_start].sum()
    # Path flows are not unique: a path that ties with the cheapest counts even if it is empty,
    # and the trace of flow that an inexact solve leaves on a dearer one does not.
    tie = point.gap + 10 * jnp.finfo(weight.dtype).eps
    share = divide(point.path_flow, problem.demand)
    used = (point.excess <= trip_cost * jnp.maximum(share, tie)) & (problem.demand > 0)
    curvature = stiffness(problem, point, used)
    # A trace of damping keeps the system solvable where a cycle has no curvature at all.
    damping = jnp.finfo(weight.dtype).eps ** 0.75 * curvature
    mobility = used * divide(jnp.ones_like(curvature), curvature)
    system = ShiftSystem(incidence, point.slope, damping, mobility)

    normaliser = system.normaliser()
    pull = incidence.path_cost(take(weight, incidence.link))
    start = system.start(jnp.zeros_like(pull), pull, normaliser)
    rounding = (100 * jnp.finfo(weight.dtype).eps) ** 2 * (
        mobility * incidence.unsigned().path_cost(jnp.abs(take(weight, incidence.link))) ** 2
    ).sum(axis=0)
    goal = jnp.maximum(accuracy**2 * start.error, rounding)

    def run_round(state: tuple[Array, Iterate]) -> tuple[Array, Iterate]:
        count, iterate = state
        return count + 1, system.run(iterate, normaliser, STEPS_A_ROUND, iterate.error > goal)

    _, end = lax.while_loop(
        lambda state: (state[1].error > goal).any() & (state[0] < ROUNDS),
        run_round,
        (jnp.int32(0), start),
    )
    return take(incidence.link_flow(end.shift), incidence.place)
