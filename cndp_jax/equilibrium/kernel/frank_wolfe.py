"""The paper's kernel: Frank and Wolfe's (1956) method with a line search."""

from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.runtime.backend import Array


def step(
    problem: Restricted, point: Point, state: Array, target: Array, taken: Array
) -> tuple[Array, Array]:
    all_or_nothing = problem.meet_demand((point.excess == 0).astype(point.excess.dtype))
    change = all_or_nothing - point.path_flow
    return point.path_flow + problem.step_length(point, change, tolerance=1e-4) * change, state
