"""Equilibria and best designs of `generated.py`'s cases, sharing no code with the package.

Every route is listed, and a primal-dual interior point method solves many designs at once. The best
design comes from brute force.
"""

import itertools

import numpy as np
from generated import MONEY

CLOSED = 1e9  # the cost of a link that is not built
ROUNDING, MOST_TRIES = 1e-14, 5  # a gap that will do, and the steps from there to a tighter one


def routes(case, origin, destination, banned):
    """A route may pass a node twice only to get round one of its turns."""
    junctions = {case.head[into] for into, _ in case.turns}

    def onward(route, nodes):
        if nodes[-1] == destination:
            yield route
            return
        for link in np.flatnonzero(case.tail == nodes[-1]):
            node, turn = case.head[link], (*route[-1:], link)
            is_open = link not in banned and case.turns.get(turn, 0) < np.inf
            if is_open and link not in route and nodes.count(node) <= (node in junctions):
                yield from onward((*route, link), (*nodes, node))

    return list(onward((), (origin,)))


def link_time(case, flow, capacity):
    """By the formulas of docs/formats.md. Complex flows give the slope."""
    t0, a, b, load = case.free_time, case.a, case.b, (flow + case.preload) / capacity
    formulas = {
        "bpr": lambda: t0 * (1 + a * load**b),
        "bpr2": lambda: t0 * (1 + a * load ** np.where(load.real > 1, 2 * b, b)),
        "conical": lambda: t0 * (2 + ((a - a * load) ** 2 + b**2) ** 0.5 - a + a * load - b),
        "akcelik": lambda: (
            t0 + case.length * a * (load - 1 + ((load - 1) ** 2 + b * load / capacity) ** 0.5)
        ),
    }
    return sum(np.where(case.vdf == name, formulas[name](), 0) for name in sorted(set(case.vdf)))


def scenario_weights(case):
    """By the formulas of docs/model.md: those of time, and of money in units of time."""
    year = np.arange(MONEY["years"])
    discount = (1 + MONEY["discount_rate"]) ** -(year + 1.0)
    worth = discount * (1 + case.growth) ** year
    parts = np.ones((len(case.weights), len(year)))
    if case.years:
        parts = np.array([np.interp(case.years[0] + year, case.years, e) for e in np.eye(2)])
    weights = case.weights[:, None] * parts / worth.sum()
    return weights @ worth, weights @ discount * 60 / MONEY["value_of_time"]


class Oracle:
    def __init__(self, case):
        self.case, listed = case, []
        demands = list(itertools.product(case.classes, case.pairs))
        for at, (vehicle, pair) in enumerate(demands):
            listed += [(at, vehicle, route) for route in routes(case, *pair, vehicle["banned"])]
        self.demand_of = np.array([at for at, _, _ in listed])
        self.serves = np.equal.outer(range(len(demands)), self.demand_of) * 1.0
        self.uses = np.array([np.bincount(r, minlength=len(case.tail)) for *_, r in listed], float)
        self.penalty = np.array(
            [sum(case.turns.get(turn, 0) for turn in itertools.pairwise(r)) for *_, r in listed]
        )
        charges = [
            c["toll_weight"] * case.toll + c["distance_weight"] * case.length for _, c, _ in listed
        ]
        self.charge = (self.uses * charges).sum(axis=1)
        self.worth = np.array([c["weight"] / c["pce"] for _, c, _ in listed])
        self.pce = np.array([c["pce"] for c, _ in demands])
        self.elasticity = np.array([c.get("elasticity", 0) for c, _ in demands])
        self.weight = np.array([c["weight"] for c, _ in demands])
        self.minds_toll = np.array([c["toll_weight"] for _, c, _ in listed])
        # What a car unit on each route adds to Z besides its time:
        length = self.uses @ case.length
        self.money = length * [c.get("cost_per_distance", 0) / c["pce"] for _, c, _ in listed]
        self.distance = length * self.worth * [c["distance_weight"] for _, c, _ in listed]
        self.distance *= self.elasticity.any()

    def objective(self, designs, gap=1e-17):
        """NaN for a design that misses the gap."""
        case, designs = self.case, np.atleast_2d(designs)
        capacity = np.tile(case.capacity, (len(designs), 1))
        capacity[:, case.link[~case.is_toll]] += designs[:, ~case.is_toll]
        tolls = designs[:, case.is_toll] @ self.uses[:, case.link[case.is_toll]].T
        charge, total = self.charge + self.minds_toll * tolls, 0
        scenarios = zip(*scenario_weights(case), case.trips, case.capacity_scales, strict=True)
        for of_time, of_money, trips, scale in scenarios:
            demand, before = trips.ravel() * self.pce, None
            if self.elasticity.any():
                before = self.equilibria(scale * case.capacity[None], demand, self.charge, 1e-17)[2]
            time, flows, _ = self.equilibria(scale * capacity, demand, charge, gap, before)
            if before is not None:
                growth = flows @ self.serves.T / demand
                time -= (before * _integral(growth, self.elasticity)) @ (
                    trips.ravel() * self.weight
                )
            total += of_time * (time + flows @ self.distance) + of_money * flows @ self.money
        return total + case.cost_weight * case.spending(designs)

    def equilibria(self, capacity, demand, charge, gap, before=None):
        """The travel time, the routes' flows, and the least cost of each class and pair.

        Given those costs `before` any works, the trips are elastic.
        """
        uses, serves, of = self.uses, self.serves, self.demand_of
        is_closed = (capacity == 0) @ uses.T > 0
        charge = charge + CLOSED * is_closed
        # A route starts with flow in proportion to its narrowest link, and a closed one has none.
        flow = np.where(uses > 0, capacity[:, None], np.inf).min(axis=2) / uses.sum(axis=1) ** 2
        flow *= (demand / (flow @ serves.T))[:, of]
        capacity, first = np.where(capacity > 0, capacity, 1), np.searchsorted(of, np.unique(of))
        result, left, dual = np.full(len(flow), np.nan), np.arange(len(flow)), None
        flows, least = np.full(flow.shape, np.nan), np.full((len(flow), len(demand)), np.nan)
        elasticity, before = (0, 0) if before is None else (self.elasticity * (before > 0), before)
        # With these weights, classes that see the same costs split in the same proportions.
        part = demand[of] / demand[of].sum()
        nearest, tries = np.full(len(flow), max(gap, ROUNDING)), np.zeros(len(flow))
        for _ in range(300):
            time = link_time(self.case, flow @ uses + 1e-30j, capacity)
            duration = time.real @ uses.T + self.penalty
            cost, trips = duration + charge, flow @ serves.T
            cheapest = np.minimum.reduceat(cost, first, axis=1)
            excess, own = cost - cheapest[:, of], np.maximum(cheapest, 1e-300)
            # What Newton's method adds to the trips, and how a higher cost would lessen that.
            shortfall = elasticity * np.log(own / (before + (elasticity == 0)))
            shortfall = trips * (shortfall - np.log(trips / demand)) * (elasticity < 0)
            give = -elasticity * trips / own
            total = (flow * cost).sum(axis=1)
            error = (flow * excess).sum(axis=1) + 0.1 * (abs(shortfall) * own).sum(axis=1)
            at = left[is_nearer := error <= nearest[left] * total]
            result[at], nearest[at] = (
                (flow * duration)[is_nearer] @ self.worth,
                (error / (total + 1e-300))[is_nearer],
            )
            flows[at], least[at] = flow[is_nearer], cheapest[is_nearer]
            tries[left] += np.isfinite(result[left])
            is_done = (error <= gap * total) | (tries[left] > MOST_TRIES)
            if is_done.all():
                break
            centre = np.minimum(error, (flow * excess).sum(axis=1) + gap * total)[:, None] * part
            dual = centre / (flow + is_closed) if dual is None else dual
            state = left, flow, dual, capacity, is_closed, charge, time, excess, centre
            left, flow, dual, capacity, is_closed, charge, time, excess, centre = (
                x[~is_done] for x in state
            )
            elastic, slope = (shortfall[~is_done], give[~is_done]), time.imag * 1e30
            flow, dual = self._step(flow, dual, is_closed, slope, excess, 0.1 * centre, *elastic)
            flow *= np.where(elasticity < 0, 1, demand / (flow @ serves.T))[:, of]
        return result, flows, least

    def _step(self, flow, dual, is_closed, slope, excess, centre, shortfall, give):
        """Newton's step towards flow x dual = centre, stopped short of the boundary."""
        count, serves, safe = flow.shape[1], self.serves, flow + is_closed
        hessian = (self.uses * slope[:, None]) @ self.uses.T
        own = np.einsum("dpp->dp", hessian)
        own += dual / safe + 1e-12 * own
        scale = own**-0.5 * ~is_closed
        rows = serves * scale[:, None]
        size = rows.max(axis=2)
        rows /= size[..., None]
        system = np.zeros((len(flow), count + len(serves), count + len(serves)))
        system[:, :count, :count] = hessian * scale[:, None] * scale[..., None]
        np.einsum("dpp->dp", system)[:] += np.hstack([is_closed, -give / size**2])
        system[:, count:, :count], system[:, :count, count:] = rows, rows.mT
        pull = np.hstack([scale * (centre / safe - excess), shortfall / size])
        shift = scale * np.linalg.solve(system, pull[..., None])[:, :count, 0]
        change = (centre / safe - dual - dual / safe * shift) * ~is_closed
        steepest = np.maximum(-shift / safe, -change / dual).max(axis=1, keepdims=True)
        length = 0.95 / np.maximum(steepest, 0.95)
        return flow + length * shift, dual + length * change

    def feasible(self, sizes):
        """Designs from sizes by project: in steps, with the smooth ones shrunk to the budget."""
        case = self.case
        designs = np.clip(sizes[:, case.project], 0, case.upper)
        is_smooth = case.step == 0
        whole = case.step * np.round(designs / np.where(is_smooth, 1, case.step))
        whole = np.minimum(whole, case.upper)
        designs = np.where(is_smooth, designs * (designs > 1e-7 * case.upper), whole)
        if case.budget is None:
            return designs
        smooth = (case.cost * designs**case.exponent) @ is_smooth
        room = case.budget * (1 - 1e-12) - case.spending(designs) + smooth
        part = np.clip(room / np.maximum(smooth, 1e-200), 0, 1)[:, None] ** (1 / case.exponent)
        designs = np.where(is_smooth, designs * part, designs)
        return designs[case.spending(designs) <= case.budget]

    def random_designs(self, count, seed=0):
        upper = self.case.upper[np.unique(self.case.project, return_index=True)[1]]
        fraction = np.random.default_rng(seed).uniform(-0.4, 1.1, (8 * count, len(upper)))
        return np.vstack([self.feasible(fraction * upper), 0 * self.case.upper])[:count]

    def best(self):
        """The least Z: of a few sizes in every combination and random ones, and then near those."""
        case, random = self.case, np.random.default_rng(0)
        lead = np.unique(case.project, return_index=True)[1]
        upper, step = case.upper[lead], case.step[lead]
        levels = [
            np.arange(0, most + 1, unit) if unit else most * np.array([0, 0.25, 1])
            for most, unit in zip(upper, step, strict=True)
        ]
        sizes = np.array(list(itertools.product(*levels)))
        if not step.all():
            parts = 10 ** random.uniform(-3, 0, shape := (200, len(lead)))
            parts *= random.random(shape) < 0.6
            sizes = np.vstack([random.permutation(sizes)[:400], 0 * upper, parts * upper])
        designs = np.unique(self.feasible(sizes), axis=0)
        values = np.nan_to_num(self.objective(designs, 1e-11), nan=np.inf)
        if step.all():
            return self.objective(designs[values.argmin()])[0]
        order = np.argsort(values)
        kinds = np.where(case.step > 0, designs, designs > 0)[order]
        leaders = order[np.sort(np.unique(kinds, axis=0, return_index=True)[1])[:5]]
        designs, values = designs[leaders], values[leaders]
        for radius in np.geomspace(1, 0.005, 14):
            near = []
            for sizes in designs[:, lead]:
                moves = random.normal(0, radius, (12, len(lead))) * (step == 0)
                near.append(self.feasible(np.vstack([sizes, sizes * np.exp(moves)])))
            found = np.nan_to_num(self.objective(np.vstack(near), 1e-11), nan=np.inf)
            for at, own in enumerate(np.split(found, np.cumsum([len(n) for n in near[:-1]]))):
                if len(own) and own.min() < values[at]:
                    designs[at], values[at] = near[at][own.argmin()], own.min()
        return self.objective(designs[values.argmin()])[0]


def _integral(growth, elasticity):
    """Of growth ** (1 / elasticity) from 1, or 0 for trips that are fixed."""
    power = 1 + 1 / np.where(elasticity < 0, elasticity, -1)
    plain = np.expm1(power * np.log(growth)) / np.where(power == 0, 1, power)
    return np.where(power == 0, np.log(growth), plain) * (elasticity < 0)
