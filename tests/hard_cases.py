"""`generated.py`'s cases, each with a seeded mix of the traits on which solvers go wrong."""

from dataclasses import replace

import numpy as np
from generated import MONEY, WORTH, generate
from oracle import Oracle

LINK = {"vdf": "bpr", "a": 0.15, "b": 4.0, "length": 1.0, "toll": 0.0, "preload": 0.0}
ROWS = "link", "project", "upper", "step", "cost", "fixed_cost"
MOST_WORKS = 4  # before the traits add theirs


def hard_case(seed):
    random = np.random.default_rng([seed, 2])
    case = _with_fewer_works(generate(seed))
    for trait, chance in TRAITS.items():
        case = trait(case, random) if random.random() < chance else case
    return case


def _with_fewer_works(case):
    """A new link that is left out stays closed for good, so it gets some capacity."""
    capacity, dropped = case.capacity.copy(), case.link[:-MOST_WORKS]
    capacity[dropped] += 600 * (capacity[dropped] == 0)
    rows = {name: getattr(case, name)[-MOST_WORKS:] for name in ROWS}
    return replace(case, capacity=capacity, **rows | {"project": rows["project"] - len(dropped)})


def _with_link(case, tail, head, free_time, capacity, **more):
    link = LINK | {"tail": tail, "head": head, "free_time": free_time, "capacity": capacity} | more
    return replace(case, **{name: np.append(getattr(case, name), link[name]) for name in link})


def _with_pair(case, pair, volume):
    like = case.trips[..., :1] / case.trips[0, 0, 0]
    trips = np.concatenate([case.trips, volume * like], axis=2)
    return replace(case, pairs=[*case.pairs, pair], trips=trips)


def _with_candidate(case, random, link, upper, time, is_toll=False):
    """All of it costs about that much `time`. It has steps if all the others do."""
    whole = time * (WORTH if case.is_appraised else 1)
    set_up = random.choice([0, random.uniform(0.1, 0.9)])
    step = upper / random.integers(2, 5) * case.step.all()
    cost = whole * (1 - set_up) / upper**case.exponent * (not is_toll)
    row = link, case.project.max() + 1, upper, step, cost, whole * set_up
    rows = {name: np.append(getattr(case, name), x) for name, x in zip(ROWS, row, strict=True)}
    return replace(case, **rows, tolls=case.tolls + is_toll)


def ties(case, random):
    """Whole numbers, a twin of another length, and links whose time never changes."""
    case = replace(case, free_time=np.ceil(case.free_time / 3), toll=case.toll.round())
    is_flat = (random.random(len(case.a)) < random.choice([0, 0.4])) & (case.vdf == "bpr")
    case, at = replace(case, a=case.a * ~is_flat), random.integers(5)
    same = {name: getattr(case, name)[at] for name in ("vdf", "a", "b", "toll")}
    ends = case.tail[at], case.head[at], case.free_time[at], case.capacity[at]
    return _with_link(case, *ends, length=random.uniform(1, 8), **same)


def free_links(case, random):
    """One road costs nothing either way."""
    at = random.integers(5)
    is_free = np.isin(case.tail, [at, case.head[at]]) & np.isin(case.head, [at, case.head[at]])
    is_free &= case.capacity > 0
    values = LINK | {"free_time": 0, "length": case.length * random.integers(2)}
    own = {name: np.where(is_free, value, getattr(case, name)) for name, value in values.items()}
    return replace(case, **own)


def concave_delays(case, random):
    is_changed = np.isin(case.vdf, ["bpr", "bpr2"]) & (random.random(len(case.b)) < 0.4)
    return replace(case, b=np.where(is_changed, random.choice([0.3, 0.7, 1.5]), case.b))


def a_link_for_all_trips(case, random):
    """They all start on it, and it is worth widening."""
    node, trips = case.tail.max() + 1, case.trips[0].sum()
    case = _with_link(case, node, case.pairs[0][0], 5, trips * random.uniform(0.4, 0.8))
    case = replace(case, pairs=[(node, destination) for _, destination in case.pairs])
    upper, time = trips * random.uniform(0.3, 3), trips * 10 ** random.uniform(0, 1.3)
    return _with_candidate(case, random, len(case.tail) - 1, upper, time)


def a_route_for_a_few(case, random):
    """A few trips join the busiest pair's routes, or take a road that is just quicker."""
    oracle, (origin, destination), node = Oracle(case), case.pairs[0], case.tail.max() + 1
    demand, capacity = case.trips[0].ravel() * oracle.pce, case.capacity[None]
    cost = oracle.equilibria(capacity, demand, oracle.charge, 1e-12)[2][0, 0]
    case = _with_link(case, node, origin, 1, 100, a=0)
    direct = (1 + cost) * (1 - 10 ** random.uniform(-6, -2))
    case = _with_link(case, node, destination, direct, 100, a=0)
    return _with_pair(case, (node, destination), 10 ** random.uniform(-3, 0.5))


def a_few_costly_trips(case, random):
    """On two roads of their own, of which one can be widened."""
    node, volume = max(case.tail.max(), case.head.max()) + 1, 10 ** random.uniform(-2, 0.5)
    time = 10 ** random.uniform(1.5, 3)
    for slower in (1.5, 1):
        case = _with_link(case, node, node + 1, slower * time, volume * random.uniform(0.2, 0.5))
    case = _with_pair(case, (node, node + 1), volume)
    return _with_candidate(case, random, len(case.tail) - 1, volume, volume * time)


def wide_ranges(case, random):
    """Some sizes have next to no limit, and some roads are many times as wide as others."""
    wider = (10 ** random.choice([0, 1, 3], len(case.link)))[case.project] * (case.step == 0)
    capacity = case.capacity * 10 ** random.choice([0, 0, 0, -0.5, 1, 3], len(case.tail))
    return replace(case, upper=case.upper * np.maximum(wider, 1), capacity=capacity)


def _appraised(case):
    if case.is_appraised:
        return case
    money = {name: WORTH * getattr(case, name) for name in ("cost", "fixed_cost")}
    budget = case.budget and WORTH * case.budget
    return replace(case, **money, budget=budget, is_appraised=True, cost_weight=1 / WORTH)


def costs_by_distance(case, random):
    """Trucks have their own, and their own mix of pairs."""
    classes, trips = case.classes, case.trips
    if len(classes) == 1:
        classes = [*classes, classes[0] | {"name": "truck", "pce": 2.0, "weight": 2.0}]
        trips = np.hstack([trips, trips * random.uniform(0, 0.3, trips.shape)])
    rates = random.uniform(0.02, 0.2) * np.array([1, random.choice([1, 2, 6])])
    classes = [each | {"cost_per_distance": own} for each, own in zip(classes, rates, strict=True)]
    return replace(_appraised(case), classes=classes, trips=trips)


def elastic_demand(case, random):
    values = random.choice([-0.2, -0.5, -1, -1.5]), random.choice([0, -0.4])
    classes = [each | {"elasticity": own} for each, own in zip(case.classes, values, strict=False)]
    return replace(case, classes=classes)


def forecast_years(case, random):
    trips, growth = case.trips[[0, -1]] * [[[1]], [[1.3]]], random.choice([0, 0.02])
    years = np.arange(MONEY["years"])
    annuity = ((1 + growth) ** years / (1 + MONEY["discount_rate"]) ** (years + 1)).sum()
    worth = MONEY["value_of_time"] / 60 * MONEY["periods_per_year"] * annuity
    scenarios = {"trips": trips, "weights": np.ones(2), "capacity_scales": np.ones(2)}
    dates = {"years": (2030, 2030 + int(random.integers(5, 30))), "growth": float(growth)}
    return replace(_appraised(case), **scenarios, **dates, cost_weight=1 / worth)


def tolls(case, random):
    """Each may go far beyond the toll that empties its link, so the good ones are a narrow band."""
    classes = [each | {"toll_weight": 0.8 / each["pce"]} for each in case.classes]
    case = replace(case, classes=classes)
    oracle = Oracle(case)
    demand, capacity = case.trips[0].ravel() * oracle.pce, case.capacity[None]
    flow = oracle.equilibria(capacity, demand, oracle.charge, 1e-9)[1][0] @ oracle.uses
    load = flow / np.maximum(case.capacity, 1e-9) + 2 * (case.capacity == 0)
    for link in random.choice(np.argsort(-load)[:5], random.integers(1, 4), replace=False):
        upper, time = 10 ** random.uniform(0.7, 2.3), demand.sum() * 10 ** random.uniform(-2, -1)
        case = _with_candidate(case, random, link, upper, time, is_toll=True)
    return case


def other_units(case, random):
    """Of flow, over six orders of magnitude, and of time, over four."""
    flow, time = 10 ** random.uniform(-2, 4), 10 ** random.uniform(-2, 2)
    size = np.where(case.is_toll, time, flow)
    factors = dict.fromkeys(["capacity", "preload", "trips"], flow)
    factors |= dict.fromkeys(["free_time", "length", "toll"], time)
    factors |= {"upper": size, "step": size, "fixed_cost": flow * time}
    factors |= {"cost": flow * time / size**case.exponent}
    case = replace(case, **{name: getattr(case, name) * each for name, each in factors.items()})
    turns = {turn: time * penalty for turn, penalty in case.turns.items()}
    return replace(case, turns=turns, budget=case.budget and case.budget * flow * time)


TRAITS = {
    ties: 0.25,
    free_links: 0.2,
    concave_delays: 0.1,
    a_link_for_all_trips: 0.2,
    wide_ranges: 0.25,
    a_route_for_a_few: 0.2,
    a_few_costly_trips: 0.2,
    costs_by_distance: 0.2,
    elastic_demand: 0.25,
    forecast_years: 0.15,
    tolls: 0.25,
    other_units: 0.4,
}
