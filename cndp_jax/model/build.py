"""A problem from arrays, with nodes and links named by any integers or strings."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats, Ints, amount_faults, describe_faults
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.delays import DELAYS
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Candidates, Demand, Problem, Source, no_candidates
from cndp_jax.model.reachability import REMEDY, routable
from cndp_jax.model.turns import Turns
from cndp_jax.model.uses import CAR, permits

# Not 1.000, which may be a thousand.
_WHOLE_NUMBER = re.compile(r"(?![1-9]\d{0,2}[.,]000$)(-?\d+)[.,]0+")


def normal_label(value: object) -> str:
    """The id that a value stands for, so that 7, 7.0 and " 7" name the same node."""
    label = unicodedata.normalize("NFC", str(value)).strip()
    if label.startswith(("'=", "'+", "'-", "'@")):  # guarded from a spreadsheet's formulas
        label = label[1:]
    whole = _WHOLE_NUMBER.fullmatch(label)
    return whole[1] if whole else label


def number_nodes(tails: Sequence[str], heads: Sequence[str]) -> tuple[tuple[str, ...], Ints, Ints]:
    """The distinct labels, numbers in numeric order, and the positions of both ends among them."""
    labels = tuple(sorted({*tails, *heads}, key=lambda label: (len(label), label)))
    position = {label: i for i, label in enumerate(labels)}
    tail, head = (np.array([position[end] for end in ends], np.int64) for ends in (tails, heads))
    return labels, tail, head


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
    cost_weight: float = 1.0,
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
) -> Problem:
    """A problem whose links take the time alpha + beta (flow / (capacity + y))^power.

    For a BPR link, alpha is the free-flow time and beta is that time multiplied by b.
    `tail`, `head`, `origin`, `destination` and `no_through` hold node labels. `candidates` holds
    link ids, which are 1 to n unless `link_ids` is given; with `cost` and `upper` but no
    `candidates`, every link is a candidate. A single number stands for all links or pairs.
    `unreachable="skip"` leaves out the trips that have no route, instead of refusing them.

    A link whose `vdf` is not "bpr" has its free-flow time in alpha and its parameters in
    `vdf_alpha` and `vdf_beta`. `turns` holds (from link, to link, penalty). Each of `classes` has a
    `name`, and may have `use`, `pce`, `weight`, `toll_weight` and `distance_weight`; and
    `vehicle_class` then names each entry's class. `allowed_uses` has a list such as "car, bus" for
    each link.
    """
    if unreachable not in ("error", "skip"):
        raise InputError(f'unreachable is {unreachable!r}; it must be "error" or "skip"')
    tails, heads = _labels("tail", tail), _labels("head", head)
    ids = _labels("link_ids", range(1, len(tails) + 1) if link_ids is None else link_ids)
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
    through[_positions("no_through", no_through, node_ids, "node")] = False
    points = None
    if coordinates is not None:
        points = np.full((len(node_ids), 2), np.nan)
        given = _numbers("coordinates", list(coordinates.values()), (len(coordinates), 2))
        points[_positions("coordinates", list(coordinates), node_ids, "node")] = given
    by_link = {"alpha": alpha, "beta": beta, "capacity": capacity, "power": power}
    by_link |= {
        "length": length,
        "toll": toll,
        "preload": preload,
        "capacity_scale": capacity_scale,
    }
    by_link |= {"vdf_alpha": vdf_alpha, "vdf_beta": vdf_beta}
    figures: dict[str, Any] = {
        what: _numbers(what, values, (len(ids),)) for what, values in by_link.items()
    }
    vehicles = _classes(classes, allowed_uses or [""] * len(ids))
    if allowed_uses and not vehicles:
        figures["alpha"] = np.where(permits(allowed_uses, CAR, {}), figures["alpha"], np.inf)
    network = Network(
        node_ids=node_ids,
        link_ids=tuple(ids),
        tail=tail_position,
        head=head_position,
        through=through,
        link_names=None if link_names is None else tuple(map(str, link_names)),
        coordinates=points,
        turns=_turns(turns, ids),
        **figures | _delays([vdf] * len(ids) if isinstance(vdf, str) else vdf, figures),
    )
    if len(vehicles) > 1 and vehicle_class is None:
        raise InputError("with several classes, vehicle_class must name the class of each entry")
    names = [each.name for each in vehicles]
    vehicle = (
        0 if vehicle_class is None else _positions("vehicle_class", vehicle_class, names, "class")
    )
    demand, warnings = _demand(
        origin, destination, volume, vehicle, node_ids, unreachable == "skip"
    )
    routed = routable(network, [demand], vehicles, name, unreachable == "skip")
    problem = Problem(
        network,
        routed.scenarios,
        _candidates(candidates, cost, upper, ids),
        cost_exponent=cost_exponent,
        cost_weight=cost_weight,
        budget=budget,
        toll_weight=toll_weight,
        distance_weight=distance_weight,
        name=name,
        source=Source(warnings=(*warnings, *routed.warnings)),
        classes=vehicles,
    )
    if routed.faults:
        raise InputError(*routed.faults)
    return problem


def _labels(name: str, values: Any) -> list[str]:
    array = np.atleast_1d(np.asarray(values, dtype=object))
    if array.ndim != 1:
        raise InputError(f"{name} must be a flat list, but has shape {array.shape}")
    if faults := describe_faults(
        np.array([not _is_label(value) for value in array], dtype=bool),
        lambda i: f"{name}[{i}] is {array[i]!r}; it must be an integer or a string",
    ):
        raise InputError(*faults)
    return [normal_label(value) for value in array]


def _is_label(value: object) -> bool:
    if isinstance(value, str):
        return bool(value.strip())
    return re.fullmatch(r"-?\d+", normal_label(value)) is not None


def _positions(
    name: str, values: Any, known: Sequence[str], kind: str, remedy: str | None = ""
) -> Ints:
    """Without a `remedy` to advise, an unknown label is -1 and no fault."""
    labels = _labels(name, values)
    position = {label: i for i, label in enumerate(known)}
    found = np.array([position.get(label, -1) for label in labels], dtype=np.int64)
    if remedy is not None and (
        faults := describe_faults(
            found < 0, lambda i: f"{name}[{i}]: the network has no {kind} {labels[i]!r}{remedy}"
        )
    ):
        raise InputError(*faults)
    return found


def _numbers(name: str, values: Any, shape: tuple[int, ...]) -> Floats:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold numbers: {error}") from None
    if array.ndim and array.shape != shape:
        raise InputError(f"{name} has shape {array.shape}, but {shape} is needed")
    return np.broadcast_to(array, shape)


def _demand(
    origin: ArrayLike,
    destination: ArrayLike,
    volume: ArrayLike,
    vehicle: Ints | int,
    node_ids: Sequence[str],
    skip: bool,
) -> tuple[Demand, tuple[str, ...]]:
    remedy = None if skip else f"; {REMEDY}"
    starts = _positions("origin", origin, node_ids, "node", remedy)
    ends = _positions("destination", destination, node_ids, "node", remedy)
    if len(starts) != len(ends):
        raise InputError(f"destination has {len(ends)} values, but origin has {len(starts)}")
    trips = _numbers("volume", volume, starts.shape)
    if faults := amount_faults("volume", trips, lambda i: f"volume[{i}]"):
        raise InputError(*faults)
    is_linked = (starts >= 0) & (ends >= 0)
    intrazonal, lost = trips[is_linked & (starts == ends)].sum(), float(trips[~is_linked].sum())
    warnings = [f"{intrazonal:,.6g} intrazonal trips are left out, since they use no link"] * bool(
        intrazonal
    )
    warnings += [f"{lost:,.6g} trips are left out, since no link touches their zone"] * bool(lost)
    keep = is_linked & (starts != ends) & (trips > 0)
    kinds = _numbers("vehicle_class", np.squeeze(vehicle), starts.shape)[keep]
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
    links = (_positions("turns", ends, link_ids, "link") for ends in (into, out_of))
    return Turns(next(links), next(links), _numbers("turn penalties", penalty, (len(turns),)))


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
    link = _positions("candidates", chosen, link_ids, "link")
    return Candidates(
        link, _numbers("cost", cost, link.shape), _numbers("upper", upper, link.shape)
    )
