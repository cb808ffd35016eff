"""A link's surplus at a price p: the most that p x - (x - z) t(x) can be, for an anchor z.

Every figure here is at least the true one, so that a cut made from it holds. The arguments are in
docs/bounds.md, under "Why a surplus can be trusted".
"""

from typing import NamedTuple

import numpy as np

from cndp_jax.equilibrium.front import LEAST_LOAD, NUDGE, Links
from cndp_jax.model.arrays import Bools, Floats

MOST_STEPS = 50
WIDENING, MOST_WIDENINGS = 16, 64  # of the flows that are searched, if they have no limit
TOLERANCE = 1e-11  # of the price of all trips
# The ends of the chords below the anchor, as multiples of the way to where the most is expected.
CHORD_ENDS = 0.6, 0.9, 1.1, 1.3, 1.6, 2.5


class Surplus(NamedTuple):
    value: Floats
    time: Floats  # at the flow that has it, which is also its derivative in the anchor


@np.errstate(all="ignore")
def surplus(
    links: Links, price: Floats, anchor: Floats, guess: Floats, trips: float, is_capped: bool = True
) -> Surplus:
    """For flows up to all `trips`, or of any size. `guess` should be near the best of them.

    Only a surplus that is not capped is convex in the link's capacity.
    """
    price, anchor, guess, capacity = np.broadcast_arrays(price, anchor, guess, links.capacity)
    is_open = capacity > 0
    price = np.where(is_open, price, 0)
    is_low = links.time(anchor) > price
    guess, high = np.where(is_low, anchor, guess), np.maximum(trips, anchor)
    is_endless: Bools = np.zeros(high.shape, bool)
    if not is_capped:
        high, is_endless = _past_the_best(links, price, anchor, np.fmax(high, 2 * guess))
    gain, time = _above(links, price, anchor, guess, high, TOLERANCE * price * trips)
    gain = np.where(is_endless, np.inf, gain)
    if (is_low & (anchor > 0)).any():
        gain, time = np.where(is_low, _below(links, price, anchor), (gain, time))
    if_closed = np.where(anchor > 0, np.inf, 0)
    return Surplus(np.where(is_open, price * anchor + gain, if_closed), time)


def ceiling(links: Links, price: Floats, anchor: Floats, trips: float) -> Floats:
    """No flow from the anchor up to all trips has more, at this capacity or any below it."""
    least_time = links.time(0 * anchor)
    return price * anchor + np.maximum(trips - anchor, 0) * np.maximum(price - least_time, 0)


def _past_the_best(
    links: Links, price: Floats, anchor: Floats, flow: Floats
) -> tuple[Floats, Bools]:
    """Flows at which (x - z) (p - t) no longer rises, and where none was found."""
    for _ in range(MOST_WIDENINGS):
        time, slope = links.time_and_slope(flow)
        if not (rises := price - time > (flow - anchor) * slope).any():
            break
        flow = np.where(rises, WIDENING * flow, flow)
    return flow, rises


def _above(
    links: Links, price: Floats, anchor: Floats, guess: Floats, high: Floats, tolerance: Floats
) -> Surplus:
    """The most of (x - z) (p - t) for z <= x <= high. It is concave, so its tangent bounds it."""
    low, flow = anchor, guess.clip(anchor, high)
    for count in range(1, MOST_STEPS + 1):
        time, slope = links.time_and_slope(flow)
        rise = price - time - (flow - anchor) * slope
        low, high = np.where(rise > 0, flow, low), np.where(rise > 0, high, flow)
        slack = abs(rise) * (high - low)
        is_open = slack > np.maximum(tolerance, TOLERANCE * price * flow)
        if count == MOST_STEPS or not is_open.any():
            break
        step = NUDGE * flow
        steeper = links.delay_and_slope(flow + step)[1]
        newton = flow + rise / (2 * slope + (flow - anchor) * (steeper - slope) / step)
        # Newton crawls down a steep power, and never settles on a kink.
        is_trusted = (newton > low) & (newton < high) & (count < 5 or count % 2 == 0)
        flow = np.where(is_open, np.where(is_trusted, newton, (low + high) / 2), flow)
    return Surplus((flow - anchor) * (price - time) + slack, time)


def _below(links: Links, price: Floats, anchor: Floats) -> Surplus:
    """The most of (z - x) (t - p) for x <= z, with a line above t between each two flows."""
    time, slope = links.time_and_slope(anchor)
    expected = np.fmin(np.maximum(time - price, 0) / (2 * slope), (1 - LEAST_LOAD) * anchor)
    best, near = Surplus(0 * time, time), 0 * time  # distances are down from the anchor
    for far in (*(part * expected for part in CHORD_ENDS), anchor):
        far_time, far_slope = links.time_and_slope(anchor - far)
        chord = (time - far_time) / (far - near)
        # Where t is not convex, all that is used of it is that it rises.
        fall = np.where(far_slope <= (1 + 1e-6) * chord, np.fmin(chord, slope).clip(0), 0)
        distance = np.fmax(np.fmin(((time - price) / fall + near) / 2, far), near)
        there = time - fall * (distance - near)
        gain = distance * (there - price)
        best = Surplus(np.maximum(gain, best.value), np.where(gain > best.value, there, best.time))
        near, time, slope = far, far_time, far_slope
    return best
