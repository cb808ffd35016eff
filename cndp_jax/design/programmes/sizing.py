"""The best smooth sizes for a programme's projects, while each keeps its stage."""

import warnings
from collections.abc import Iterator
from itertools import product

import numpy as np

from cndp_jax.design.programmes.standings import Standings
from cndp_jax.model.arrays import Floats
from cndp_jax.model.rulebook import Rulebook
from cndp_jax.model.stages import Programme

MARGIN = 1e-10  # of a limit, since the steps keep to it only as far as rounding allows


def sized(standings: Standings, programme: Programme, steps: int, least_gain: float) -> Programme:
    """By sequential quadratic programming, until a step gains less than that part of the saving."""
    from scipy.optimize import Bounds, minimize

    problem, book, store = standings.problem, standings.book, standings.networks
    projects, gap, stake = problem.projects, standings.whole_gap, standings.stake or 1.0
    low = np.minimum(np.maximum(book.smallest, book.committed), programme.sizes)
    high = np.maximum(book.largest()[np.arange(len(low)), programme.stage], programme.sizes)
    free = np.flatnonzero((projects.step == 0) & (programme.sizes > 0) & (high > low))
    if not len(free):
        return programme
    stage, power = programme.stage[free], projects.exponent
    is_open = stage <= np.arange(book.stage_count)[:, None]
    price = problem.cost_weight * problem.stage_prices[stage] * projects.cost[free]
    known: dict[bytes, tuple[float, Floats, Floats, Programme]] = {}

    def examined(sizes: Floats) -> tuple[float, Floats, Floats, Programme]:
        """Z, its gradient and its curvature, as parts of the stake."""
        if (key := sizes.tobytes()) not in known:
            own = programme.changed(free, sizes, stage)
            cost, *slopes = store.slopes(own.networks(book.stage_count), gap)
            slope, bend = (np.array(slopes)[..., free] * is_open).sum(axis=1)
            spent = price * power * sizes ** (power - 1)
            value = min(cost[:, 0].sum() + problem.investment_in(own), 1e150)
            bend = bend + max(power - 1, 0) * spent / sizes
            known[key] = value / stake, (slope + spent) / stake, bend / stake, own
        return known[key]

    start = programme.sizes[free]
    first, slope, bend, _ = examined(start)
    # In these units the curvature is about 1, which is what the method first takes it to be.
    reach = start + book.usual[free]
    unit = np.maximum(bend, np.maximum(abs(slope), 1e-6 / reach) / reach) ** -0.5

    def sizes_at(point: Floats) -> Floats:
        return np.clip(start + unit * point, low[free], high[free])

    rate = book.on_power[free, stage].T
    rows, scale = rate.any(axis=1), np.where(book.most, abs(book.most), 1)
    left = book.most - book.totals(programme)
    left = np.maximum(left - MARGIN * scale, np.minimum(left, 0))[rows] / scale[rows]
    rate = rate[rows] / scale[rows, None]
    limits = {
        "type": "ineq",
        "fun": lambda point: left - rate @ (sizes_at(point) ** power - start**power),
        "jac": lambda point: -rate * unit * power * sizes_at(point) ** (power - 1),
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        end = minimize(
            lambda point: examined(sizes_at(point))[0] - first,
            0 * start,
            jac=lambda point: examined(sizes_at(point))[1] * unit,
            method="SLSQP",
            bounds=Bounds((low[free] - start) / unit, (high[free] - start) / unit),
            constraints=[limits] * int(rows.any()),
            options={"maxiter": steps, "ftol": least_gain},
        )
    for sizes in _drawn_back(start**power, sizes_at(end.x) ** power):
        sizes = np.clip(sizes ** (1 / power), low[free], high[free])
        if book.allows(programme.changed(free, sizes, stage)):
            examined(sizes)
            break
    allowed = [(value, own) for value, *_, own in known.values() if book.allows(own)]
    return _lean(book, min(allowed, key=lambda entry: entry[0], default=(0, programme))[1])


def _drawn_back(start: Floats, end: Floats) -> Iterator[Floats]:
    """A curved limit is approached from outside, so the end may lie a little beyond it."""
    for part, shrunk in product((1, 1 - 1e-6, 1 - 1e-3, 0.9, 0.5), (1, 1 - 1e-9, 1 - 1e-6, 0.999)):
        yield shrunk * (part * end + (1 - part) * start)


def _lean(book: Rulebook, programme: Programme) -> Programme:
    """What has shrunk to the least size is better not built at all, if no rule needs it."""
    is_least = (programme.sizes <= book.smallest * (1 + 1e-6)) & (book.projects.step == 0)
    for project in np.flatnonzero(is_least & (programme.sizes > 0)).tolist():
        if book.allows(without := programme.changed(project, 0.0, 0)):
            programme = without
    return programme
