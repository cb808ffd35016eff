"""`generated.py`'s cases with elastic trips, tolls and costs by distance, and their own oracle.

It finds the trips by SciPy's root finder around `oracle.py`'s fixed-demand equilibria, and their
worth by quadrature.
"""

from dataclasses import dataclass, replace

import numpy as np
from generated import MONEY, Case, as_problem, generate
from oracle import Oracle
from scipy.integrate import quad
from scipy.optimize import root

from cndp_jax.model.candidates import Candidates

MOST_TOLL = 12.0


@dataclass(frozen=True)
class Economy:
    case: Case
    elasticity: np.ndarray  # by class
    money_per_distance: np.ndarray
    tolled: np.ndarray  # links, whose tolls follow the case's candidates in a design

    def problem(self):
        problem, count = as_problem(self.case), len(self.tolled)
        own = zip(problem.classes, self.elasticity, self.money_per_distance, strict=True)
        classes = tuple(replace(c, elasticity=e, cost_per_distance=m) for c, e, m in own)
        rows = problem.candidates
        columns = rows.link, rows.cost, rows.upper, rows.step, rows.fixed_cost
        tolls = self.tolled, *np.outer([0, MOST_TOLL, 0, 0], np.ones(count))
        kinds = ("capacity",) * len(rows.link) + ("toll",) * count
        rows = Candidates(*map(np.append, columns, tolls), rows.project + ("",) * count, kinds)
        return replace(problem, classes=classes, candidates=rows)

    def random_designs(self, count):
        works = Oracle(self.case).random_designs(count)
        tolls = np.random.default_rng(0).uniform(-2, MOST_TOLL, (len(works), len(self.tolled)))
        return np.hstack([works, tolls.clip(0)])

    def figures(self, design, today=None):
        """Z, the travel time, the trips and the revenue.

        Elastic trips are as given at the costs of the case `today`, by default its own.
        """
        case, oracle, today = self.case, Oracle(self.case), Oracle(today or self.case)
        works, tolls = np.split(design, [len(case.link)])
        capacity, toll = case.capacity.copy(), np.zeros(len(case.tail))
        capacity[case.link] += works
        toll[self.tolled] = tolls
        scenarios = zip(case.weights, case.trips, case.capacity_scales, strict=True)
        total = 0
        for (weight, trips, scale), given in zip(scenarios, today.case.trips, strict=True):
            nothing = scale * today.case.capacity[None], given.ravel() * today.pce, today.charge
            before = today.equilibria(*nothing, 1e-14)[2][0]
            total += weight * self._scenario(oracle, capacity, toll, trips.ravel(), scale, before)
        return total + np.array([case.cost_weight * case.spending(works), 0, 0, 0])

    def _scenario(self, oracle, capacity, toll, trips, scale, before):
        case, of = self.case, oracle.demand_of
        elasticity, money, weight, minds, far = (
            np.repeat(values, len(case.pairs))
            for values in (
                self.elasticity,
                self.money_per_distance,
                *(
                    [c[key] for c in case.classes]
                    for key in ("weight", "toll_weight", "distance_weight")
                ),
            )
        )

        def solved(growth):
            charge = oracle.charge + minds[of] * (oracle.uses @ toll)
            demand = growth * trips * oracle.pce
            return [x[0] for x in oracle.equilibria(scale * capacity[None], demand, charge, 1e-14)]

        growth = np.ones(len(trips))
        if elasticity.any():
            found = root(
                lambda x: x - elasticity * np.log(solved(np.exp(x))[2] / before),
                0 * growth,
                tol=1e-12,
            )
            assert abs(found.fun).max() < 1e-9
            growth = np.exp(found.x)
        time, flow, _ = solved(growth)
        vehicles = flow / oracle.pce[of]
        rate = money * 60 / MONEY["value_of_time"] + weight * far * elasticity.any()
        curves = zip(growth, elasticity, strict=True)
        worth = [
            e and quad(lambda r, e=e: r ** (1 / e), 1, end, epsabs=1e-14)[0] for end, e in curves
        ]
        other = (vehicles * rate[of]) @ oracle.uses @ case.length - (
            weight * trips * before
        ) @ worth
        return np.array([time + other, time, growth @ trips, vehicles @ oracle.uses @ toll])


def economy(seed, in_steps=None):
    case, random = generate(seed, in_steps), np.random.default_rng([seed, 1])
    count, (is_elastic, is_tolled) = len(case.classes), [(1, 0), (1, 1), (0, 1)][seed % 3]
    elasticity = is_elastic * np.append(
        random.choice([-0.2, -0.5, -1, -1.5]), random.choice([0, -0.4])
    )
    if is_tolled:  # Z is then unique only if the classes' weights follow their car units
        classes = [c | {"weight": c["pce"], "toll_weight": 0.8 / c["pce"]} for c in case.classes]
        case = replace(case, classes=classes)
    money = case.is_appraised * random.uniform(0.02, 0.2) * np.array([1, 2])
    tolled = random.choice(len(case.tail), 3 * is_tolled, replace=False)
    return Economy(case, elasticity[:count], money[:count], tolled)
