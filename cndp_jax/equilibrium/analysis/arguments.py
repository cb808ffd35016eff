"""The arrays that a user's measure is given, and its derivatives as the kernel takes them."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.equilibrium.engines.host import HostEngine
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.kernel.slopes import Partials
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.model.problem import Problem

EXTRAS = "pair_cost", "trips", "vehicles", "scenario"
Named = dict[str, Any]


class Loaded(NamedTuple):
    """One design, with its traffic."""

    problem: Problem
    host: HostEngine
    design: Floats
    flow: Floats  # [scenarios, edges]
    flows: PathFlows  # the same on its paths


@dataclass(frozen=True)
class Arguments:
    loaded: Loaded
    by_scenario: list[tuple[Named, Named]]  # the arrays that vary with the design, and the others
    cells: Ints | None  # [classes, pairs of the graph]: where each is in `pair_cost`, flattened

    @classmethod
    def of(cls, loaded: Loaded, extras: Collection[str]) -> "Arguments":
        """With only those of the `EXTRAS` that are asked for."""
        (problem, host, design, flow, flows), cells = loaded, None
        real, each = slice(problem.network.link_count), zip(host.links(design), flow, strict=True)
        time = np.array([links.time(x) for links, x in each])
        varying = {"flow": flow[:, real], "time": time[:, real]}
        varying["expansion"] = np.tile(problem.expansion(design), (len(flow), 1))
        fixed: Named = {"scenario": np.arange(len(flow))} if "scenario" in extras else {}
        if "vehicles" in extras:
            vehicles = flows.graph.vehicles.sum(axis=1)[:, flows.routes.groups.paths.pair]
            varying["vehicles"] = flows.routes.groups.link_flow(flows.shares[0], vehicles)[:, real]
        if "pair_cost" in extras or "trips" in extras:
            cells, trips, shape = _cells(loaded), flows.graph.vehicles, _pair_shape(problem)

            def by_cell(values: Floats) -> Floats:
                sums = [np.bincount(cells.ravel(), x.ravel(), np.prod(shape)) for x in values]
                return np.reshape(sums, (len(flow), *shape))

            fixed["trips"] = by_cell(trips)
            if "pair_cost" in extras:
                cost = host.pair_costs(flows.graph, design, flow)
                varying["pair_cost"] = by_cell(cost[:, None] * (trips > 0))
        return cls(loaded, [(_of(varying, at), _of(fixed, at)) for at in range(len(flow))], cells)

    @staticmethod
    def made_up(problem: Problem, extras: Collection[str]) -> tuple[Named, Named]:
        """Those of one scenario, which are the same for the same problem."""
        random = np.random.default_rng(0)
        flow, time, expansion = 1 + random.random((3, problem.network.link_count))
        flow, expansion = (each * (problem.network.capacity + 1) for each in (flow, expansion))
        varying = {"flow": flow, "time": time, "expansion": expansion, "vehicles": flow}
        fixed: Named = {"scenario": np.int64(0)}
        if "pair_cost" in extras or "trips" in extras:
            varying["pair_cost"], fixed["trips"] = 1 + random.random((2, *_pair_shape(problem)))
        return varying, fixed

    def partials(self, scenario: int, own: Named) -> Partials:
        """From the derivatives in one scenario's arrays."""
        problem, *_, flows = self.loaded
        by_edge, graph, groups = problem.network.wiring.by_edge, flows.graph, flows.routes.groups
        flow, time, capacity = (by_edge(own[name]) for name in ("flow", "time", "expansion"))
        toll: Floats = np.zeros(graph.slot_count - len(flow))
        vehicles = None
        if "pair_cost" in own:
            # A pair's routes in use are equally dear, so its cost moves as their mean does.
            has_trips, paths = graph.vehicles[scenario] > 0, groups.paths
            by_pair = (own["pair_cost"].ravel()[self.cells] * has_trips).sum(axis=0)
            shares = groups.as_shares(groups.split(flows.shares[0, scenario])[1])[groups.row]
            time = time + paths.link_flow(shares * by_pair[paths.pair])
            if (minds := graph.fleets.toll_weight) is not None:
                by_pair = by_pair * minds[graph.fleet[graph.origin]]
                toll = paths.link_flow(shares * by_pair[paths.pair])
        if "vehicles" in own:
            vehicles = graph.vehicles[scenario].sum(axis=0), by_edge(own["vehicles"])
        return Partials(flow=flow, time=time, direct=np.append(capacity, toll), vehicles=vehicles)


def _of(arrays: Named, scenario: int) -> Named:
    return {name: values[scenario] for name, values in arrays.items()}


def _pair_shape(problem: Problem) -> tuple[int, ...]:
    classes, pairs = len(problem.classes), len(problem.pair_keys)
    return (classes, pairs) if classes > 1 else (pairs,)


def _cells(loaded: Loaded) -> Ints:
    problem, graph = loaded.problem, loaded.flows.graph
    classes = np.arange(len(problem.vehicle_classes))[:, None]
    return classes * len(problem.pair_keys) + graph.places_among_pairs(problem)
