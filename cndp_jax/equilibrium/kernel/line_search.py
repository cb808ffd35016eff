"""How far to go along a direction in which a convex function falls."""

from collections.abc import Callable

from cndp_jax.equilibrium.kernel.schedule import Schedule
from cndp_jax.runtime.backend import Array, namespace, while_loop

STEPS, USUAL_STEPS = 40, 6

Search = tuple[Array, Array, Array, Array, Array]  # length, its bracket, found, tries


def line_search(
    schedule: Schedule,
    growth_and_bend: Callable[[Array], tuple[Array, Array]],
    descent: Array,
    longest: Array,
    tolerance: float,
) -> Array:
    """Until the slope, at first minus `descent`, falls to `tolerance` of that.

    At a length, `growth_and_bend` gives how much the slope has grown, and its derivative.
    """
    xp = namespace(descent)

    def refine(search: Search) -> Search:
        length, low, high, _, count = search
        growth, bend = growth_and_bend(length)
        rise = growth - descent
        found = (abs(rise) <= tolerance * descent) | ((rise <= 0) & (length == longest))
        found |= ~(descent > 0)
        low, high = xp.where(rise < 0, length, low), xp.where(rise < 0, high, length)
        found |= (rise < 0) & (high - low < 0.1 * tolerance * low)  # the slope jumps there
        newton = length - rise / bend
        # Newton crawls down a steep power, so every third try bisects.
        trusted = (newton > low) & (newton < high) & (count % 3 != 2)
        following = xp.minimum(xp.where(trusted, newton, (low + high) / 2), longest)
        return xp.where(found, length, following), low, high, found, count + 1

    ones = xp.ones_like(descent)
    length, low, _, found, _ = schedule.loop(while_loop, USUAL_STEPS)(
        xp,
        lambda search: ~search[3].all() & (search[4] < STEPS),
        refine,
        (ones, 0 * ones, 2 * longest, ones < 0, xp.int32(0)),
    )
    return xp.where(descent > 0, xp.where(found, length, low), 0)
