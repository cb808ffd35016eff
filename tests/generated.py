"""Seeded small problems that combine every feature, each described in plain arrays.

`oracle.py` solves that description without the package; `as_problem` gives it to the package.
"""

from dataclasses import dataclass, replace

import numpy as np

import cndp_jax

FUNCTIONS = {"bpr": (0.15, 4.0), "bpr2": (0.15, 2.0), "conical": (4.0, 7 / 6), "akcelik": (0.25, 8)}
MONEY = {"time_unit": "minute", "value_of_time": 15, "periods_per_year": 500, "years": 20}
MONEY |= {"discount_rate": 0.04, "currency": "EUR"}
WORTH = 15 / 60 * 500 * (1 - 1.04**-20) / 0.04


@dataclass(frozen=True)
class Case:
    # By link:
    tail: np.ndarray
    head: np.ndarray
    free_time: np.ndarray
    capacity: np.ndarray  # 0 on a new link
    vdf: np.ndarray
    a: np.ndarray
    b: np.ndarray
    length: np.ndarray
    toll: np.ndarray
    preload: np.ndarray
    turns: dict  # penalties, by the positions of two links
    # The traffic:
    pairs: list
    classes: list  # with the keys of `from_arrays`, and "banned" links
    trips: np.ndarray  # [scenarios, classes, pairs]
    weights: np.ndarray  # by scenario
    capacity_scales: np.ndarray
    # By candidate:
    link: np.ndarray
    project: np.ndarray  # numbers from 0; the rows of one have the same bound and step
    upper: np.ndarray
    step: np.ndarray
    cost: np.ndarray
    fixed_cost: np.ndarray
    # The objective:
    exponent: float
    cost_weight: float
    budget: float | None
    is_appraised: bool
    # `hard_cases.py` also draws these, and the classes' "elasticity" and "cost_per_distance":
    tolls: int = 0  # the last so many candidates are tolls
    years: tuple = ()  # by scenario
    growth: float = 0.0  # of the value of time, a year

    @property
    def is_toll(self):
        return np.arange(len(self.link)) >= len(self.link) - self.tolls

    def spending(self, designs):
        return (self.cost * designs**self.exponent + self.fixed_cost * (designs > 0)).sum(axis=-1)


def generate(seed, in_steps=None):
    """`in_steps` says whether all sizes come in steps, or none; by default that is drawn too."""
    random = np.random.default_rng(seed)
    roads = _roads(random)
    traffic = _traffic(random, roads)
    return Case(**roads | traffic | _works(random, roads, traffic, in_steps))


def _roads(random):
    """A two-way ring, which keeps every pair connected, and chords."""
    nodes = int(random.integers(5, 8))
    ring = np.arange(nodes), np.roll(np.arange(nodes), 1)
    chords = np.array([random.choice(nodes, 2, replace=False) for _ in range(4)]).T
    tail, head = np.hstack([ring, ring[::-1], chords])
    count = len(tail)
    vdf = random.choice(list(FUNCTIONS), count) if random.random() < 0.4 else np.full(count, "bpr")
    a, b = np.array([FUNCTIONS[name] for name in vdf]).T
    if random.random() < 0.4:
        b = np.where(vdf == "bpr", random.choice([1, 2, 4, 6], count), b)
    turns = {}
    if random.random() < 0.3:
        for into in random.choice(count, 3, replace=False):
            out = random.choice(np.flatnonzero(tail == head[into]))
            is_ban = max(into, out) >= 2 * nodes and random.random() < 0.5
            turns[into, out] = np.inf if is_ban else random.uniform(0.2, 3)
    return {
        "tail": tail,
        "head": head,
        "free_time": random.uniform(1, 10, count),
        "capacity": random.choice([400.0, 600, 1000, 1800], count),
        "vdf": vdf,
        "a": a,
        "b": b,
        "length": random.uniform(1, 8, count),
        "toll": random.uniform(0, 3, count) * (random.random(count) < 0.3),
        "preload": random.uniform(0, 200, count) * (random.random() < 0.2),
        "turns": turns,
    }


def _traffic(random, roads):
    """Some pairs have a handful of trips: they move Z most for the gap that they cause."""
    nodes, links = roads["tail"].max() + 1, len(roads["tail"])
    pairs = [tuple(random.choice(nodes, 2, replace=False)) for _ in range(random.integers(3, 6))]
    is_charged = random.random() < 0.35
    charges = {"toll_weight": is_charged * random.random(), "distance_weight": is_charged * 0.3}
    classes = [{"name": "car", "pce": 1.0, "weight": 1.0, "banned": [], **charges}]
    if random.random() < 0.3:
        # With charges, Z is unique only if the classes' weights follow their car units.
        weight = 2.0 if is_charged else random.choice([1.0, 2.0, 3.0])
        truck = {"name": "truck", "pce": 2.0, "weight": weight, "banned": [links - 1]}
        classes.append({**charges, **truck, "toll_weight": charges["toll_weight"] / 2})
    scenarios = 1 + (random.random() < 0.25)
    volume = np.where(random.random(len(pairs)) < 0.25, 10, 1500) * random.uniform(0.5, 1.5)
    volume[0] = 2000
    shares = np.array([1, 0.1])[: len(classes), None]
    return {
        "pairs": pairs,
        "classes": classes,
        "trips": volume * shares * random.uniform(0.4, 1.4, (scenarios, len(classes), len(pairs))),
        "weights": random.uniform(0.5, 2, scenarios) if scenarios > 1 else np.ones(1),
        "capacity_scales": np.array([1, 1.5])[:scenarios],
    }


def _works(random, roads, traffic, in_steps):
    """It empties the capacity of the chords that become new links."""
    links, count = len(roads["tail"]), int(random.integers(3, 7))
    link, project = random.choice(links, count, replace=False), np.arange(count)
    project[-1] -= random.random() < 0.25
    stepped = random.choice([0, 0, 0.4, 1]) if in_steps is None else in_steps
    upper = random.choice([600.0, 1200, 1800], count)[project]
    step = upper / (random.integers(1, 4, count))[project]
    step *= (random.random(count) < stepped)[project]
    is_new = (link >= links - 4) & (random.random(count) < 0.5)
    roads["capacity"][link[is_new]] = roads["preload"][link[is_new]] = 0
    exponent, is_appraised = random.choice([0.5, 0.7, 1, 1, 1.5, 2]), random.random() < 0.3
    has_budget = random.random() < 0.6
    is_priced = is_appraised or not has_budget or random.random() < 0.5
    whole = traffic["trips"].sum() * 10 ** random.uniform(-1.3, 0.3, count)  # in travel time
    whole *= WORTH if is_appraised else 1
    set_up = random.uniform(0.1, 0.7, count) * (random.random(count) < random.choice([0, 0.6]))
    return {
        "link": link,
        "project": project,
        "upper": upper,
        "step": step,
        "cost": whole * (1 - set_up) / upper**exponent,
        "fixed_cost": whole * set_up,
        "exponent": float(exponent),
        "cost_weight": 1 / WORTH if is_appraised else float(is_priced),
        "budget": float(whole.sum() * random.uniform(0.1, 0.6)) if has_budget else None,
        "is_appraised": is_appraised,
    }


def with_a_busy_island(case, trips):
    """With one more link, between two nodes of its own, which no candidate can affect."""
    node = case.tail.max() + 1
    link = {"tail": node, "head": node + 1, "free_time": 10, "capacity": trips, "vdf": "bpr"}
    link |= {"a": 0.15, "b": 4, "length": 1, "toll": 0, "preload": 0}
    return replace(
        case,
        **{name: np.append(getattr(case, name), value) for name, value in link.items()},
        pairs=[*case.pairs, (node, node + 1)],
        trips=np.pad(case.trips, ((0, 0), (0, 0), (0, 1)), constant_values=trips),
    )


def as_problem(case):
    money = MONEY | ({"value_of_time_growth": case.growth} if case.growth else {})

    def scenario(at):
        origin, destination = np.tile(case.pairs, (len(case.classes), 1)).T
        names = [each["name"] for each in case.classes]
        uses = [
            ",".join(each["name"] for each in case.classes if link not in each["banned"])
            for link in range(len(case.tail))
        ]
        is_bpr = case.vdf == "bpr"
        return cndp_jax.from_arrays(
            **{n: getattr(case, n) for n in ("tail", "head", "capacity", "length", "toll")},
            **{n: getattr(case, n) for n in ("preload", "upper", "step", "cost", "fixed_cost")},
            alpha=case.free_time,
            beta=case.free_time * case.a * is_bpr,
            power=np.where(is_bpr, case.b, 4),
            vdf=case.vdf.tolist(),
            vdf_alpha=np.where(is_bpr, np.nan, case.a),
            vdf_beta=np.where(is_bpr, np.nan, case.b),
            turns=[(into + 1, out + 1, penalty) for (into, out), penalty in case.turns.items()],
            allowed_uses=uses,
            classes=[{k: v for k, v in each.items() if k != "banned"} for each in case.classes],
            origin=origin,
            destination=destination,
            volume=case.trips[at].ravel(),
            vehicle_class=np.repeat(names, len(case.pairs)),
            candidates=case.link + 1,
            new=(case.capacity[case.link] == 0) & ~case.is_toll,
            kind=np.where(case.is_toll, "toll", "capacity").tolist(),
            project=[f"project {number}" for number in case.project],
            cost_exponent=case.exponent,
            budget=case.budget,
            **{"appraisal": money} if case.is_appraised else {"cost_weight": case.cost_weight},
        )

    problems = [scenario(at) for at in range(len(case.weights))]
    periods = zip(problems, case.weights, case.capacity_scales, strict=True)
    scenarios = tuple(
        replace(own.scenarios[0], name=f"period {at}", weight=weight, capacity_scale=float(scale))
        for at, (own, weight, scale) in enumerate(periods)
    )
    if case.years:
        scenarios = tuple(replace(s, year=y) for s, y in zip(scenarios, case.years, strict=True))
    return replace(problems[0], scenarios=scenarios)
