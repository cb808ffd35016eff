"""The default kernel: a projected Newton step, and a line search along it.

A step needs two correct digits, so its linear solve is in float32. The gradient that it answers,
the line search and the flows keep the working precision.
"""

from cndp_jax.equilibrium.kernel.bounded_cg import shift_by_conjugate_gradients
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.runtime.backend import Array, namespace

LEAST_DAMPING = 0.1


def step(
    problem: Restricted, point: Point, damping: Array, target: Array, taken: Array
) -> tuple[Array, Array]:
    """A `Step`, whose state is the damping."""
    xp, linear_solve = namespace(point.flow), problem.linear_solve or shift_by_conjugate_gradients
    damping = xp.maximum(damping, LEAST_DAMPING)
    # Far from equilibrium the quadratic model is poor, and near the target little is left to gain.
    reduction = xp.maximum(point.gap**0.5, 0.3 * target / point.gap).clip(0.02, 0.3)
    shift, is_emptied = linear_solve(problem, point, damping, reduction, point.gap > target, taken)
    moved = xp.where(is_emptied, 0, point.path_flow + shift * problem.trips)
    change = problem.meet_demand(xp.maximum(moved, 0)) - point.path_flow
    length = problem.step_length(point, change, tolerance=0.05)
    damping = xp.where(length < 0.5, 4 * damping, xp.where(length >= 1, damping / 2, damping))
    return point.path_flow + length * change, damping
