"""Derivatives of the equilibrium, by the implicit function theorem."""

from cndp_jax.equilibrium.kernel.conjugate_gradient import Iterate, ShiftSystem, stiffness
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.runtime.backend import (
    Array,
    divide,
    dot,
    improve_while,
    namespace,
)

ROUNDS = 100
STEPS_A_ROUND = 10


def rerouting(
    problem: Restricted, point: Point, weight: Array, accuracy: Array, by_path: Array | None = None
) -> Array:
    """V (V'HV)^+ V' weight, [links]: the flow that link costs of `weight` would drive off.

    The map is symmetric, so with `weight` the gradient of any function of the flows, that
    function's gradient in the link costs is minus the result. V spans the paths in use, so the
    derivative is one-sided where that set changes. `by_path` adds to V'weight.
    """
    xp = namespace(weight)
    incidence, epsilon = problem.incidence, xp.finfo(weight.dtype).eps
    slope, flow, excess, demand = problem.unitless(point)
    # Path flows are not unique: a path that ties with the cheapest counts even if it is empty,
    # and the trace of flow that an inexact solve leaves on a dearer one does not.
    used = (excess <= xp.maximum(divide(flow, demand), point.gap + 10 * epsilon)) & (demand > 0)
    incidence, selection = incidence.among(used)
    flow, demand, used = map(selection.take, (flow, demand, used))
    curvature = stiffness(incidence, slope, flow, demand, used)
    mobility = used * divide(1, curvature)
    # A trace of damping keeps the system solvable where a cycle has no curvature at all.
    damping, pull = epsilon**0.75, incidence.path_cost(weight)
    if by_path is not None:
        # It may pull along such cycles, where classes can swap their routes.
        damping, pull = epsilon**0.5, pull + selection.take(by_path)
    system = ShiftSystem(incidence, slope, damping * curvature, mobility)

    parts = system.weights()
    residual = system.residual(pull, parts)
    error = system.error(residual)
    rounding = 100 * epsilon * incidence.unsigned().path_cost(abs(weight))
    goal = xp.maximum(accuracy**2 * error, dot(mobility * rounding, rounding))

    def run_round(state: tuple[Array, Iterate, Array]) -> tuple[Array, Iterate, Array]:
        count, iterate, moving = state
        iterate = system.run(iterate, parts, STEPS_A_ROUND, moving)
        iterate = iterate._replace(residual=system.centred(iterate.residual, parts))
        return count + 1, iterate, moving & (system.error(iterate.residual) > goal)

    start = Iterate(xp.zeros_like(residual), residual, mobility * residual)
    _, end, _ = improve_while(
        xp,
        lambda state: state[2].any() & (state[0] < ROUNDS),
        run_round,
        (xp.int32(0), start, error > goal),
    )
    return incidence.link_flow(end.shift) * divide(problem.trips**2, point.total_cost)
