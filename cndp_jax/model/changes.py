"""A problem with other demand, costs or bounds: the work of `Problem.replace`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.agency_rules import FORCED, Rule
from cndp_jax.model.arrays import Floats, Ints, describe_faults, numbers
from cndp_jax.model.definition import Defined, Definition
from cndp_jax.model.demand import Demand
from cndp_jax.model.labels import first_places, normal_label, positions
from cndp_jax.model.reachability import routable
from cndp_jax.model.rules import with_checked_steps
from cndp_jax.model.source import PLACEHOLDER_WARNING
from cndp_jax.model.uncertainty import Uncertainty, checked_keys
from cndp_jax.ranges import require_ranges

COLUMNS = "cost", "upper", "step", "fixed_cost"


def changed(problem: Defined, given: Mapping[str, Any]) -> Defined:
    """`given` holds the arguments that are not None."""
    if problem.uncertainty or "uncertainty" in given:
        keys = problem.uncertainty.keys if problem.uncertainty else {}
        keys |= checked_keys(given.get("uncertainty", {}))
        return with_draws(_changed(without_draws(problem), given), keys)
    return _changed(problem, given)


def with_draws(problem: Defined, keys: Mapping[str, Any] | None) -> Defined:
    """Around its scenarios, by the keys of [uncertainty] if there are any."""
    if keys is None:
        return problem
    uncertainty = Uncertainty.of(problem.scenarios, keys)
    scenarios = uncertainty.scenarios(problem.network)
    return replace(problem, scenarios=scenarios, uncertainty=uncertainty)


def with_fresh_draws(problem: Defined) -> Defined:
    assert problem.uncertainty
    return replace(problem, scenarios=problem.uncertainty.scenarios(problem.network, fresh=True))


def without_draws(problem: Defined) -> Defined:
    if problem.uncertainty is None:
        return problem
    return replace(problem, scenarios=problem.uncertainty.given, uncertainty=None)


def _changed(problem: Defined, given: Mapping[str, Any]) -> Defined:
    rows = {name: _column(problem, name, given[name]) for name in COLUMNS if name in given}
    figures: dict[str, Any] = {
        name: float(numbers(name, given[name], ()))
        for name in ("budget", "cost_weight", "cost_exponent", "elasticity", "worst_share")
        if name in given
    }
    if figures.get("budget") == np.inf:
        figures["budget"] = None
    if "cost_weight" in figures:
        problem.appraisal.cost_weight(figures["cost_weight"])
    cost, source = given.get("cost", {}), problem.source
    is_priced = not hasattr(cost, "items") or len(cost) == len(problem.candidates.link)
    source = replace(
        source,
        notes=(*source.notes, f"changed after reading: {', '.join(given)}"),
        warnings=tuple(w for w in source.warnings if not (is_priced and PLACEHOLDER_WARNING in w)),
    )
    problem = replace(
        problem,
        **figures,
        scenarios=_scenarios(problem, given),
        candidates=replace(problem.candidates, **rows),
        source=source,
    )
    return with_checked_steps(problem, "candidates") if {"step", "upper"} & set(given) else problem


def _column(problem: Definition, name: str, values: Any) -> Any:
    column = getattr(problem.candidates, name).copy()
    if not hasattr(values, "items"):
        return numbers(name, values, column.shape)
    entries = list(values.items())
    labels = [label for label, _ in entries]
    rows = positions(name, labels, problem.candidate_ids, "candidate link")
    _refuse_repeats(name, labels, rows)
    column[rows] = numbers(name, [value for _, value in entries], rows.shape)
    return column


def _refuse_repeats(name: str, labels: Sequence[Any], places: Ints) -> None:
    """A series may repeat a label, and 1 and "1" are one."""
    is_repeat = first_places(places.tolist()) < np.arange(len(places))
    if faults := describe_faults(is_repeat, lambda at: f"{name}: {labels[at]} is given twice"):
        raise InputError(*faults)


def _scenarios(problem: Definition, given: Mapping[str, Any]) -> tuple[Demand, ...]:
    names, chosen = [each.name for each in problem.scenarios], given.get("scenario")
    if chosen not in names and (chosen is not None or ("demand" in given and len(names) > 1)):
        raise InputError(f"scenario must name one of {', '.join(names)}")
    scale = float(numbers("demand_scale", given.get("demand_scale", 1), ()))
    require_ranges(demand_scale=scale)

    def change(demand: Demand) -> Demand:
        demand = _with_trips(problem, demand, given["demand"]) if "demand" in given else demand
        return replace(demand, volume=scale * demand.volume, unreachable=scale * demand.unreachable)

    return tuple(change(s) if chosen in (None, s.name) else s for s in problem.scenarios)


def _with_trips(problem: Definition, demand: Demand, trips: Any) -> Demand:
    network, classes = problem.network, [each.name for each in problem.vehicle_classes]
    entries = list(trips.items()) if hasattr(trips, "items") else []
    pairs = [pair for pair, _ in entries]
    parts = "origin", "destination", *["class"] * (len(classes) > 1)
    if not entries or any(not isinstance(k, tuple) or len(k) != len(parts) for k in pairs):
        raise InputError(f"demand must map ({', '.join(parts)}) to trips")
    labels = list(zip(*pairs, strict=True))
    origin, destination = (positions("demand", own, network.node_ids, "node") for own in labels[:2])
    names = list(map(normal_label, classes))
    vehicle = positions("demand", labels[2], names, "class") if labels[2:] else 0 * origin
    volume: Floats = numbers("demand", [value for _, value in entries], origin.shape)
    new = Demand(origin, destination, volume + (volume == 0), vehicle=vehicle)  # checks them
    new = replace(new, name=demand.name, closed=demand.closed)

    def keys(each: Demand) -> Any:
        return (
            each.vehicle * network.node_count + each.origin
        ) * network.node_count + each.destination

    _refuse_repeats("demand", pairs, keys(new))
    kept = ~np.isin(keys(demand), keys(new))
    old = demand.origin, demand.destination, demand.volume, demand.vehicle + 0 * demand.origin
    joined = zip(old, (origin, destination, volume, vehicle), strict=True)
    origin, destination, volume, vehicle = (np.append(a[kept], b) for a, b in joined)
    # Only the total of the trips that were left out is known, so no pair of them can be changed.
    checked = new if demand.unreachable else None
    demand = replace(demand, origin=origin, destination=destination, volume=volume, vehicle=vehicle)
    if faults := routable(network, [checked or demand], problem.classes, "demand", False).faults:
        advice = "demand: leave out the pairs with no route; to change their trips, edit the input"
        raise InputError(*(fault.rpartition(", for ")[0] or fault for fault in faults[1:]), advice)
    return demand


def with_growth(problem: Defined, growth: Floats | None) -> Defined:
    """With the trips multiplied, by a factor for each entry of the scenarios that has any."""
    if growth is None:
        return problem
    factors = np.split(growth, np.cumsum([each.pair_count for each in problem.scenarios]))
    scenarios = []
    for each, own in zip(problem.scenarios, factors, strict=False):
        volume = each.volume.copy()
        volume[volume > 0] *= own
        scenarios.append(replace(each, volume=volume))
    return replace(problem, scenarios=tuple(scenarios))


def with_elasticity(problem: Defined, elasticity: float) -> Defined:
    """The same for every class."""
    classes = tuple(replace(each, elasticity=None) for each in problem.classes)
    return replace(problem, elasticity=elasticity, classes=classes)


def with_forced(problem: Defined, names: Sequence[str]) -> Defined:
    """With those projects committed."""
    if not names:
        return problem
    known = problem.projects.names
    for name in (own for own in names if own not in known):
        near = [own for own in known if own.casefold() == name.casefold()]
        listed = ", ".join(near or get_close_matches(name, known) or known[:10])
        raise InputError(f"force: there is no project {name!r}; did you mean one of {listed}?")
    forced = [known.index(name) for name in names]
    rules = (Rule(FORCED, (int(row),)) for row in np.unique(problem.projects.lead[forced]))
    return replace(problem, rules=(*problem.rules, *rules))
