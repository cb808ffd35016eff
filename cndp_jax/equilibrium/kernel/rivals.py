"""How closely a search's trial must be solved: only as far as its selection needs."""

from typing import NamedTuple

from cndp_jax.equilibrium.kernel.error import error_by_step
from cndp_jax.equilibrium.kernel.restricted import Point, Restricted
from cndp_jax.equilibrium.kernel.user_cost import totals
from cndp_jax.runtime.backend import Array, divide, namespace

# Of a member's distance from the best. The trials that it will meet are spread at least as widely.
ERROR_A_DISTANCE = 0.3
GAP_AN_ERROR = 0.5  # a guess that only steers the steps, as parts of the travel time
LOOSEST_BEST = 1e-4  # the gap of a new best


class Rivals(NamedTuple):
    """As user costs, for the trial's own investment. An infinite one is not known."""

    to_beat: Array  # or else the trial is dropped
    best: Array
    resolution: Array  # an error that even the best may have

    def allowed_error(self, user_cost: Array) -> Array:
        xp = namespace(user_cost)
        as_member = xp.maximum(ERROR_A_DISTANCE * (user_cost - self.best), self.resolution)
        return xp.maximum(user_cost - self.to_beat, as_member)

    def judge(self, problem: Restricted, before: Point, after: Point) -> tuple[Array, Array]:
        """Whether it can be ranked after a step; and if not, a gap for the next to work towards.

        The step shows the error of the point before it, which stands for the better one after.
        """
        xp, time = namespace(after.gap), totals(problem, after).user_cost
        allowed, error = (
            self.allowed_error(time),
            error_by_step(problem, before, after, before.gap),
        )
        is_ranked = (error <= allowed) & (after.gap < before.gap) & (before.gap < xp.inf)
        is_ranked &= (time > self.best) | (after.gap <= LOOSEST_BEST)
        return is_ranked, xp.minimum(GAP_AN_ERROR * divide(allowed, time), 0.9 * after.gap)
