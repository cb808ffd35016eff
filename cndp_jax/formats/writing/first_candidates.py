"""The table of candidates that `cndp init` proposes: congested roads, and sites for tolls."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.candidates import PLACEHOLDER_MARK
from cndp_jax.formats.problem.source import as_read
from cndp_jax.formats.settings import (
    Reading,
    Settings,
)
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.delimited import as_spreadsheet_text, write_delimited
from cndp_jax.formats.tables.numerals import format_number
from cndp_jax.model.arrays import Bools, Floats
from cndp_jax.model.network import Network
from cndp_jax.model.problem import Problem
from cndp_jax.ranges import require_ranges
from cndp_jax.results.assignment import link_labels

USUAL_LANE, MOST_LANES_GUESSED, LANES_OFFERED = 1800, 7, 2
_WORTHWHILE_SHARE = 0.5  # of its bound, that a typical candidate is priced to gain


def write_candidates(
    problem: Problem,
    flow: Floats,
    path: Path,
    count: int,
    tolls: Mapping[str, list[str]] | None,
    settings: Settings,
) -> None:
    require_ranges("init", count=count)
    if count < 1 and not tolls:
        raise InputError(f"the number of candidates is {count}; it must be at least 1")
    columns = _candidate_columns(problem, np.asarray(flow, float), count, settings) if count else {}
    if tolls:
        works = len(columns.get("link", ()))
        columns = {"link": [], "kind": ["capacity"] * works} | columns
        blank = [""] * len(tolls["link"])
        columns = {
            k: [*columns.get(k, [""] * works), *tolls.get(k, blank)] for k in {**columns, **tolls}
        }
    write_delimited(path, list(columns), zip(*columns.values(), strict=True))


def toll_site_columns(
    problem: Problem, toll: Floats, promise: Floats, count: int
) -> dict[str, list[str]]:
    """The `count` links whose `toll` has most `promise`, as candidates of up to twice that."""
    network = problem.network
    links = np.flatnonzero(~_is_connector(problem) & (promise > 1e-6 * promise.max()))
    if not len(links):
        raise InputError("no toll would save time: no traffic can avoid the delays that it causes")
    links = links[np.argsort(-promise[links], kind="stable")[:count]]
    labels = link_labels(network)
    shown = "link", "from", "to", *["name"] * bool(network.link_names)
    return {key: [as_spreadsheet_text(labels[key][link]) for link in links] for key in shown} | {
        "kind": ["toll"] * len(links),
        "upper": [format_number(float(f"{2 * each:.2g}")) for each in toll[links]],
    }


def _is_connector(problem: Problem) -> Bools:
    """A zone's access: links at a node that is not passed, or at a dead end with trips."""
    network, is_zone = problem.network, np.zeros(problem.network.node_count, bool)
    for demand in problem.scenarios:
        is_zone[demand.origin] = is_zone[demand.destination] = True
    roads = np.unique(np.sort([network.tail, network.head], axis=0), axis=1)
    is_spur = is_zone & (np.bincount(roads.ravel(), minlength=len(is_zone)) == 1)
    is_end = ~network.through | (is_spur & (is_zone.mean() < 0.5))
    return is_end[network.tail] | is_end[network.head] | (network.alpha == 0)


def _lane_capacity(problem: Problem) -> Floats:
    """From the lanes, where the table has them; else a guess of even lanes."""
    capacity, source = problem.network.capacity, as_read(problem)
    lanes = np.clip((capacity / USUAL_LANE).round(), 1, MOST_LANES_GUESSED)
    if source.layout:
        columns = Columns(source.layout.table, Reading(source.settings), {"lanes": ("lanes",)})
        given = columns.parse(columns.texts("lanes"))[0][source.layout.row]
        lanes = np.where(given >= 1, given, lanes)
    return capacity / lanes


def _chosen_roads(problem: Problem, flow: Floats, count: int) -> list[list[int]]:
    """The `count` most congested links, each with its opposite as one road."""
    network = problem.network
    is_usable = network.is_congestible & network.is_usable()
    is_connector = _is_connector(problem)
    is_usable &= ~is_connector | (is_usable & (flow > 0) <= is_connector).all()
    links = np.flatnonzero(is_usable & (flow > 0))
    if not len(links):
        raise InputError("no link with traffic is slowed by it, so there is nothing to widen")
    # Where capacity is folded into beta, flow / capacity says nothing about congestion.
    is_folded = (network.capacity[links] == 1).all()
    congestion = network.delay(flow)[links] if is_folded else _load(network, flow)[links]
    by_ends = {(network.tail[link], network.head[link]): link for link in np.flatnonzero(is_usable)}
    roads, taken = list[list[int]](), set[int]()
    for link in links[np.argsort(-congestion, kind="stable")].tolist():
        if len(taken) < count and link not in taken:
            opposite = int(by_ends.get((network.head[link], network.tail[link]), link))
            roads.append([link] if opposite in {link, *taken} else [link, opposite])
            taken.update(roads[-1])
    return roads


def _load(network: Network, flow: Floats) -> Floats:
    capacity = network.capacity * network.capacity_scale
    return (flow + network.preload) / np.where(capacity > 0, capacity, np.inf)


def _candidate_columns(
    problem: Problem, flow: Floats, count: int, settings: Settings
) -> dict[str, list[str]]:
    network, roads = problem.network, _chosen_roads(problem, flow, count)
    links, step = np.concatenate(roads), _lane_capacity(problem)
    capacity, load = network.capacity[links], _load(network, flow)[links]
    names = [
        as_spreadsheet_text(
            f"{network.node_ids[network.tail[r[0]]]} to {network.node_ids[network.head[r[0]]]}"
        )
        for r in roads
    ]
    names = [
        name if names.count(name) == 1 else f"{name} ({at})" for at, name in enumerate(names, 1)
    ]

    # Price capacity so that a typical candidate stops paying off part of the way to its bound.
    added = _WORTHWHILE_SHARE * LANES_OFFERED * step
    relief = network.delay(flow, added) - network.delay(flow, 1.001 * added)
    saving = (flow * relief)[links] / (0.001 * added[links])
    exponent = settings.cost_exponent
    slope = (settings.cost_weight or 1) * exponent * added[links] ** (exponent - 1)
    cost = float(np.median(saving / slope)) or 1.0

    def text(labels: Sequence[str], positions: Any) -> list[str]:
        return [as_spreadsheet_text(labels[position]) for position in positions]

    def rounded(values: Any, digits: int) -> list[str]:
        return [format_number(float(f"{value:.{digits}g}")) for value in values]

    return {
        "link": text(network.link_ids, links),
        "cost": rounded([cost] * len(links), 2),
        "step": rounded(step[links], 4),
        "upper": rounded([LANES_OFFERED * float(f"{lane:.4g}") for lane in step[links]], 6),
        "project": [name for name, road in zip(names, roads, strict=True) for _ in road],
        "note": [f"{PLACEHOLDER_MARK} cost"] * len(links),
        "from": text(network.node_ids, network.tail[links]),
        "to": text(network.node_ids, network.head[links]),
        **({"name": text(network.link_names, links)} if network.link_names else {}),
        "capacity": rounded(capacity, 6),
        "flow_to_capacity": rounded(load, 3),
    }
