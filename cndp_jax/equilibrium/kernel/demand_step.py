"""Move elastic trips towards their costs, with each group's split among its paths held.

It takes turns with a kernel's step on the routes, and both lower one convex function: Eq. 3 less
what the trips are worth. Unlike routes, trips are well conditioned, so a quasi-Newton step gains a
digit in two turns, for far less work than a Newton step over all pairs.
"""

from cndp_jax.equilibrium.kernel.demand import DEMAND_PART, Trips
from cndp_jax.equilibrium.kernel.line_search import line_search
from cndp_jax.equilibrium.kernel.restricted import Flows, Point, Restricted
from cndp_jax.runtime.backend import Array, cond, divide, dot, namespace

MOST_FALL, MOST_RISE = 0.9, 3  # of a pair's trips, in one step
TOLERANCE = 0.2
MOST_STRETCH = 1.8  # of the best length for fixed shares; a quadratic falls up to twice that
ROUTE_AIM = 0.5  # of the gap that a step leaves; the next one will stir the routes again


def shift_trips(problem: Restricted, point: Point, aim: Array) -> tuple[Flows, Point, Array]:
    """The new flows, their point if the trips stay, and the gap that the routes should aim for.

    Trips wait while the routes are further out than they are: their costs then mean little.
    """
    imbalance, xp = point.imbalance, namespace(point.flow)
    assert imbalance
    is_due = (DEMAND_PART * imbalance.gap > aim) & (imbalance.gap > imbalance.route_gap)

    def shifted() -> tuple[Flows, Point]:
        flows = _shifted(problem, point, is_due)
        return flows, problem.fixed_at(flows.trips).at(flows.path_flow)

    held = point._replace(gap=imbalance.route_gap, trips=None, imbalance=None)
    flows, new = cond(xp, is_due.any(), shifted, lambda: (point.flows, held))
    nearer = xp.where(aim < xp.inf, ROUTE_AIM * new.gap, aim)
    return flows, new, xp.where(is_due, nearer, xp.minimum(aim, nearer))


def _shifted(problem: Restricted, point: Point, is_due: Array) -> Flows:
    xp, incidence, links = namespace(point.flow), problem.incidence, problem.links
    curves, trips, imbalance = problem.loading.curves, point.trips, point.imbalance
    assert curves and trips and imbalance
    growth, shares, first_value = trips.growth, point.flows.shares, curves.value(trips.growth)
    gain = curves.demand * (first_value - imbalance.cost)
    shortfall = xp.minimum(imbalance.wanted - growth, MOST_RISE * growth)
    direction, is_scaled = _quasi_newton(trips, gain, shortfall)
    direction = is_due * xp.clip(direction, -MOST_FALL * growth, MOST_RISE * growth)

    more = curves.demand * direction
    more_demand, more_base = incidence.load(more)
    change = more_base + incidence.link_flow(shares * more_demand)
    first_delay, _ = links.delay_and_slope(point.flow)

    def growth_and_bend(length: Array) -> tuple[Array, Array]:
        delay, slope = links.delay_and_slope(point.flow + length * change)
        value = curves.value(there := growth + length * direction)
        return (
            dot(delay - first_delay, change) + dot(first_value - value, more),
            dot(slope * change, change) + dot(divide(more, curves.sensitivity(there, value)), more),
        )

    descent = dot(gain, direction)
    length = line_search(problem.schedule, growth_and_bend, descent, 0 * descent + 1, TOLERANCE)
    # A scaled direction already allows for the relief that rerouting will bring.
    length = xp.where(is_scaled, xp.minimum(MOST_STRETCH * length, 1), length)
    demand, base_flow = trips.demand + length * more_demand, trips.base_flow + length * more_base
    moved = Trips(
        growth + length * direction, demand, base_flow, length * direction, shortfall, gain
    )
    return Flows(point.path_flow + length * shares * more_demand, moved)


def _quasi_newton(trips: Trips, gain: Array, shortfall: Array) -> tuple[Array, Array]:
    """BFGS with a memory of one step, and whether that step could be used."""
    xp, eased, made_up = namespace(gain), trips.gain - gain, trips.shortfall - shortfall
    bend, size = dot(trips.step, eased), dot(made_up, eased)
    part = divide(dot(trips.step, gain), bend)
    plain = xp.minimum(divide(bend, size), 1) * (shortfall - part * made_up)
    direction = plain + (part - divide(dot(eased, plain), bend)) * trips.step
    is_sound = (bend > 0) & (size > 0) & (dot(gain, direction) > 0)
    return xp.where(is_sound, direction, shortfall), is_sound
