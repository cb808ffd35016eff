"""A problem from arrays, with nodes and links named by any integers or strings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.errors import InputError
from cndp_jax.model.appraisal import appraisal_from
from cndp_jax.model.arrays import Floats, Ints, amount_faults, numbers
from cndp_jax.model.candidates import Candidates, no_candidates
from cndp_jax.model.changes import with_draws
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.delays import DELAYS
from cndp_jax.model.demand import Demand
from cndp_jax.model.idle import idle_settings, with_warnings
from cndp_jax.model.labels import as_labels, number_nodes, positions
from cndp_jax.model.link_changes import FIGURES, LinkChanges
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.model.reachability import REMEDY, routable
from cndp_jax.model.rules import with_checked_steps
from cndp_jax.model.source import Source
from cndp_jax.model.turns import Turns
from cndp_jax.model.uses import CAR, permits

SCENARIO_KEYS = (
    *("name", "weight", "year", "capacity_scale", "demand_scale", "volume"),
    *("link_changes", "closed"),
)


def from_arrays(
    *,
    tail: ArrayLike,
    head: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    capacity: ArrayLike,
    power: ArrayLike = 4,
    origin: ArrayLike,
    destination: ArrayLike,
    volume: ArrayLike,
    candidates: ArrayLike | None = None,
    cost: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    link_ids: ArrayLike | None = None,
    link_names: Sequence[str] | None = None,
    length: ArrayLike = 0,
    toll: ArrayLike = 0,
    no_through: ArrayLike = (),
    coordinates: Mapping[Any, tuple[float, float]] | None = None,
    cost_exponent: float = 1.0,
    cost_weight: float | None = None,
    budget: float | None = None,
    toll_weight: float = 0.0,
    distance_weight: float = 0.0,
    name: str = "problem",
    unreachable: str = "error",
    preload: ArrayLike = 0,
    capacity_scale: ArrayLike = 1,
    vdf: str | Sequence[str] = "bpr",
    vdf_alpha: ArrayLike = np.nan,
    vdf_beta: ArrayLike = np.nan,
    turns: Sequence[tuple[Any, Any, float]] = (),
    classes: Sequence[Mapping[str, Any]] = (),
    vehicle_class: ArrayLike | None = None,
    allowed_uses: Sequence[str] | None = None,
    step: ArrayLike = 0,
    fixed_cost: ArrayLike = 0,
    new: ArrayLike = False,
    project: Sequence[str] | None = None,
    appraisal: Mapping[str, Any] | None = None,
    scenarios: Sequence[Mapping[str, Any]] = (),
    elasticity: float = 0.0,
    kind: str | Sequence[str] = "capacity",
    count: ArrayLike | None = None,
    worst_share: float = 1.0,
    uncertainty: Mapping[str, Any] | None = None,
) -> Problem:
    """A problem whose links take the time alpha + beta (flow / (capacity + y))^power.

    Nodes and links are named by integers or strings. A single number stands for all links, pairs
    or candidates.

    Args:
        tail: By link, the node where it starts.
        head: By link, the node where it ends.
        alpha: By link, the free-flow time; infinite closes it.
        beta: By link, the free-flow time multiplied by BPR's b.
        capacity: By link.
        power: By link, BPR's exponent.
        origin: By entry of the demand, a node.
        destination: By entry, a node.
        volume: By entry, the trips in vehicles.
        candidates: The ids of the links that may be widened; with `cost` and `upper` alone, all.
        cost: By candidate, the price of a unit of capacity.
        upper: By candidate, the most that may be added.
        link_ids: By default 1 to n.
        link_names: The roads' names, for tables and maps.
        length: By link.
        toll: By link.
        no_through: The nodes where routes may start or end but not pass.
        coordinates: (x, y) by node, for maps.
        cost_exponent: Spending is the sum of cost * expansion ** cost_exponent, and fixed costs.
        cost_weight: Turns spending into travel time; by default 1, or what `appraisal` implies.
        budget: Caps the spending.
        toll_weight: The time that drivers give for a unit of toll.
        distance_weight: The same for a unit of length.
        name: Shown in results.
        unreachable: "skip" leaves out the trips that have no route, and "error" refuses them.
        preload: By link, flow that congests it but is not assigned.
        capacity_scale: By link, multiplies capacity and expansion in the delay function.
        vdf: "bpr", "bpr2", "conical" or "akcelik", or one a link. All but "bpr" leave out `beta`.
        vdf_alpha: By link, the first parameter of a function other than "bpr".
        vdf_beta: By link, its second.
        turns: Each is (from link, to link, penalty); an infinite penalty is a ban.
        classes: Each has a "name", and may have "use", "pce", "weight", "toll_weight",
            "distance_weight", "elasticity", "cost_per_distance" and its own "toll" by link.
        vehicle_class: By entry, the name of its class.
        allowed_uses: By link, a list such as "car, bus"; empty allows all.
        step: By candidate, the unit in which capacity comes; 0 allows any amount.
        fixed_cost: By candidate, paid once if it adds anything.
        new: By candidate, whether the link is closed until built. Its `capacity` must then be 0.
        project: By candidate, a name; those that share one are built together. "" for none.
        appraisal: The keys of [appraisal], which turn travel time into money.
        scenarios: Periods or forecast years. Each has a "name", and may have "weight", "year",
            "capacity_scale", "demand_scale", a "volume" of its own by entry, the ids of "closed"
            links, and "link_changes": columns "link", with "capacity", "free_flow_time" or both.
        elasticity: Of a pair's trips to its cost, such as -0.3; 0 keeps them fixed.
        kind: By candidate, "capacity" or "toll". Tolls alone need no `cost`.
        count: By link, the vehicles that were observed; NaN where there is no count.
        worst_share: Z counts the mean user cost of this costliest share of the scenarios.
        uncertainty: The keys of [uncertainty], which draw scenarios around the given ones.
    """
    if unreachable not in ("error", "skip"):
        raise InputError(f'unreachable is {unreachable!r}; it must be "error" or "skip"')
    tails, heads = as_labels("tail", tail), as_labels("head", head)
    ids = as_labels("link_ids", range(1, len(tails) + 1) if link_ids is None else link_ids)
    for what, values in (
        ("head", heads),
        ("link_ids", ids),
        ("link_names", link_names),
        ("allowed_uses", allowed_uses),
    ):
        if values is not None and len(values) != len(tails):
            raise InputError(f"{what} has {len(values)} values, but tail has {len(tails)}")
    node_ids, tail_position, head_position = number_nodes(tails, heads)
    through = np.ones(len(node_ids), dtype=bool)
    through[positions("no_through", no_through, node_ids, "node")] = False
    points = None
    if coordinates is not None:
        points = np.full((len(node_ids), 2), np.nan)
        given = numbers("coordinates", list(coordinates.values()), (len(coordinates), 2))
        points[positions("coordinates", list(coordinates), node_ids, "node")] = given
    by_link = {"alpha": alpha, "beta": beta, "capacity": capacity, "power": power}
    by_link |= {
        "length": length,
        "toll": toll,
        "preload": preload,
        "capacity_scale": capacity_scale,
    }
    by_link |= {"vdf_alpha": vdf_alpha, "vdf_beta": vdf_beta}
    figures: dict[str, Any] = {
        what: numbers(what, values, (len(ids),)) for what, values in by_link.items()
    }
    vehicles = _classes(classes, allowed_uses or [""] * len(ids))
    if allowed_uses and not vehicles:
        figures["alpha"] = np.where(permits(allowed_uses, CAR, {}), figures["alpha"], np.inf)
    is_priced = upper is not None and (np.any(fixed_cost) or (np.array(kind) == "toll").all())
    rows = _candidates(candidates, 0 if cost is None and is_priced else cost, upper, ids)
    extras = {"step": step, "fixed_cost": fixed_cost, "new": new}
    steps, set_up, is_new = (numbers(what, own, rows.link.shape) for what, own in extras.items())
    rows = replace(
        rows,
        step=steps,
        fixed_cost=set_up,
        project=None if project is None else tuple(project),
        kind=(kind,) * len(rows.link) if isinstance(kind, str) else tuple(map(str, kind)),
    )
    if is_new[rows.is_toll].any():
        raise InputError("a toll cannot be new; give the link a candidate of its own")
    money = appraisal_from(appraisal or {})
    network = Network(
        planned=np.isin(np.arange(len(ids)), rows.link[is_new != 0]),
        node_ids=node_ids,
        link_ids=tuple(ids),
        tail=tail_position,
        head=head_position,
        through=through,
        link_names=None if link_names is None else tuple(map(str, link_names)),
        coordinates=points,
        turns=_turns(turns, ids),
        count=None if count is None else numbers("count", count, (len(ids),)),
        **figures | _delays([vdf] * len(ids) if isinstance(vdf, str) else vdf, figures),
    )
    if len(vehicles) > 1 and vehicle_class is None:
        raise InputError("with several classes, vehicle_class must name the class of each entry")
    names = [each.name for each in vehicles]
    vehicle = (
        0 if vehicle_class is None else positions("vehicle_class", vehicle_class, names, "class")
    )
    demands, warnings = [], list[str]()
    for keys, trips in _scenarios(scenarios, volume, ids):
        demand, own = _demand(origin, destination, trips, vehicle, node_ids, unreachable == "skip")
        demands.append(replace(demand, **keys))
        warnings += own
    routed = routable(network, demands, vehicles, name, unreachable == "skip")
    problem = Problem(
        network,
        routed.scenarios,
        rows,
        cost_exponent=cost_exponent,
        cost_weight=money.cost_weight(cost_weight),
        budget=budget,
        toll_weight=toll_weight,
        distance_weight=distance_weight,
        name=name,
        source=Source(warnings=(*warnings, *routed.warnings)),
        classes=vehicles,
        appraisal=money,
        elasticity=float(numbers("elasticity", elasticity, ())),
        worst_share=float(numbers("worst_share", worst_share, ())),
    )
    if routed.faults:
        raise InputError(*routed.faults)
    problem = with_draws(problem, uncertainty)
    return with_checked_steps(with_warnings(problem, idle_settings(problem)), "candidates")


def _scenarios(
    scenarios: Sequence[Mapping[str, Any]], volume: ArrayLike, link_ids: Sequence[str]
) -> Iterator[tuple[dict[str, Any], ArrayLike]]:
    """Each one's fields of a `Demand`, and its trips."""
    if not all(isinstance(each, Mapping) and "name" in each for each in scenarios):
        raise InputError('each scenario must be a mapping with a name, such as {"name": "..."}')
    if len({each["name"] for each in scenarios}) < len(scenarios):
        raise InputError("each scenario needs a name of its own")
    for each in scenarios or [{"name": "base"}]:
        keys: dict[str, Any] = dict(each, name=str(each["name"]))
        if unknown := [key for key in keys if key not in SCENARIO_KEYS]:
            raise InputError(
                f"a scenario has no key {unknown[0]!r}; it has {', '.join(SCENARIO_KEYS)}"
            )
        for key in keys.keys() & {"weight", "capacity_scale", "demand_scale"}:
            keys[key] = float(numbers(key, keys[key], ()))
        if "closed" in keys:
            keys["closed"] = positions("closed", keys["closed"], link_ids, "link")
        if keys.get("link_changes") is not None:
            keys["link_changes"] = _link_changes(keys["link_changes"], link_ids)
        trips = keys.pop("volume", volume)
        if "demand_scale" in keys:
            trips = keys.pop("demand_scale") * numbers("volume", trips, np.shape(trips))
        yield keys, trips


def _link_changes(table: Any, link_ids: Sequence[str]) -> LinkChanges:
    names = set(table.keys()) if hasattr(table, "keys") else set()
    if not {"link"} < names <= {"link", *FIGURES}:
        raise InputError(
            "link_changes must have the column link, with capacity, free_flow_time or both"
        )
    link = positions("link_changes", table["link"], link_ids, "link")
    return LinkChanges(link, **{k: numbers(k, table[k], link.shape) for k in names - {"link"}})


def _demand(
    origin: ArrayLike,
    destination: ArrayLike,
    volume: ArrayLike,
    vehicle: Ints | int,
    node_ids: Sequence[str],
    skip: bool,
) -> tuple[Demand, tuple[str, ...]]:
    remedy = None if skip else f"; {REMEDY}"
    starts = positions("origin", origin, node_ids, "node", remedy)
    ends = positions("destination", destination, node_ids, "node", remedy)
    if len(starts) != len(ends):
        raise InputError(f"destination has {len(ends)} values, but origin has {len(starts)}")
    trips = numbers("volume", volume, starts.shape)
    if faults := amount_faults("volume", trips, lambda i: f"volume[{i}]"):
        raise InputError(*faults)
    is_linked = (starts >= 0) & (ends >= 0)
    intrazonal, lost = trips[is_linked & (starts == ends)].sum(), float(trips[~is_linked].sum())
    warnings = [f"{intrazonal:,.6g} intrazonal trips are left out, since they use no link"] * bool(
        intrazonal
    )
    warnings += [f"{lost:,.6g} trips are left out, since no link touches their zone"] * bool(lost)
    keep = is_linked & (starts != ends) & (trips > 0)
    kinds = numbers("vehicle_class", np.squeeze(vehicle), starts.shape)[keep]
    demand = Demand(starts[keep], ends[keep], trips[keep], unreachable=lost, vehicle=kinds)
    return demand, tuple(warnings)


def _delays(names: Sequence[str], figures: Mapping[str, Floats]) -> dict[str, Any]:
    """Network's fields for the delay functions, with the defaults of their parameters."""
    if len(names) != len(figures["beta"]) or not set(names) <= set(DELAYS):
        raise InputError(f"vdf must be one of {', '.join(DELAYS)}, or have one for each link")
    first, second, is_bpr = *np.zeros((2, len(names))), np.array(names) == "bpr"
    if (is_bpr & ~np.isnan(figures["vdf_alpha"] + figures["vdf_beta"])).all():
        raise InputError(
            'vdf_alpha and vdf_beta need a vdf other than "bpr", which takes beta and power'
        )
    for name in set(names) - {"bpr"}:
        own, given = np.array(names) == name, (figures["vdf_alpha"], figures["vdf_beta"])
        first[own], second[own] = (each[own] for each in DELAYS[name].completed(*given))
    beta, vdf = figures["beta"] * is_bpr, None if is_bpr.all() else tuple(map(str, names))
    return {"vdf": vdf, "vdf_alpha": first, "vdf_beta": second, "beta": beta}


def _turns(turns: Sequence[tuple[Any, Any, float]], link_ids: Sequence[str]) -> Turns | None:
    if not len(turns):
        return None
    if any(np.shape(turn) != (3,) for turn in turns):
        raise InputError("each turn must be (from link, to link, penalty)")
    into, out_of, penalty = zip(*turns, strict=True)
    links = (positions("turns", ends, link_ids, "link") for ends in (into, out_of))
    return Turns(next(links), next(links), numbers("turn penalties", penalty, (len(turns),)))


def _classes(classes: Sequence[Mapping[str, Any]], uses: Sequence[str]) -> tuple[VehicleClass, ...]:
    try:
        found = [VehicleClass(**each) for each in classes]
    except TypeError as error:
        raise InputError(f"a class must be a mapping with a name and known keys: {error}") from None
    if len({each.name for each in found}) < len(found):
        raise InputError("each class needs a name of its own")
    return tuple(
        replace(c, banned=np.flatnonzero(~permits(uses, c.use or c.name, {}))) for c in found
    )


def _candidates(
    candidates: ArrayLike | None,
    cost: ArrayLike | None,
    upper: ArrayLike | None,
    link_ids: Sequence[str],
) -> Candidates:
    if candidates is None and cost is None and upper is None:
        return no_candidates()
    if cost is None or upper is None:
        raise InputError("candidates need both cost and upper")
    chosen = link_ids if candidates is None else candidates
    link = positions("candidates", chosen, link_ids, "link")
    return Candidates(link, numbers("cost", cost, link.shape), numbers("upper", upper, link.shape))
