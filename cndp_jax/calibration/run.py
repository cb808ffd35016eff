"""One calibration: assign the given trips, fit them, and assign the new ones."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from cndp_jax.calibration.factors import Factors
from cndp_jax.calibration.fit import Estimate, Fit
from cndp_jax.calibration.spreads import USUAL, Spreads
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.front import RoadGraph
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.formats.writing.trips import zone_ids
from cndp_jax.model.arrays import Bools, Ints
from cndp_jax.model.changes import with_elasticity
from cndp_jax.model.counts import Counts
from cndp_jax.model.labels import first_places
from cndp_jax.model.problem import Problem
from cndp_jax.results.calibration import CalibratedTrips, Cells
from cndp_jax.runtime.clock import MOMENT, Clock, Stopped

ASSIGNMENTS = 10  # about
BASELINE_PART = 0.5  # of the time limit, at most


def memory_needed(problem: Problem, counts: Counts) -> float:
    """For the dense matrices. About half of the links are segments that drivers can avoid."""
    links, count = Footprint.estimate(problem).links, len(counts.value)
    matrices = counts.scenarios.any(axis=0).sum() * counts.classes.shape[1]
    return float(8 * (links**2 / 4 + (matrices + 4) * count * links + 9 * count**2))


def calibrated(
    problem: Problem,
    counts: Counts,
    is_held_out: Bools,
    max_change: float,
    settings: SolverSettings,
    clock: Clock,
) -> CalibratedTrips:
    """Counts are of today's network, on which even elastic trips are as given."""
    solver = Solver.of(with_elasticity(problem, 0.0), settings, clock)
    with clock.stage("baseline", BASELINE_PART * clock.left, MOMENT):
        graph = RoadGraph(solver.problem, ASSIGNMENTS)
        ends, zones = graph.pair_nodes(problem.network.wiring), np.array(zone_ids(problem), object)
        origin, destination = (first_places(zones)[end] for end in ends)
        factors = Factors.of(graph.vehicles, origin, destination, max_change)
        fit = Fit(solver, factors, counts.among(np.flatnonzero(~is_held_out)), counts.value.mean())
        given = fit.solved(
            factors.unchanged(), solver.first_flows(fit.nothing, graph), settings.gap
        )
        is_late = given.gap > settings.gap and clock.reason()
    flow = given.flows.link_flow()[:, : problem.network.link_count]
    cost = solver.host.pair_costs(graph, fit.nothing, flow)
    best, spreads, is_done, kept = given, Spreads(USUAL), False, min(clock.seconds, clock.left / 3)
    with clock.stage("calibrate", clock.left - kept), suppress(Stopped):
        for step in () if is_late else fit.steps(given):
            best, spreads = step
        is_done = not is_late
    with clock.stage("assign", clock.left):
        best = _sharpened(fit, best)
    trips = factors.trips(best.logarithms)[0]
    scenario, vehicle, pair = at = np.nonzero(graph.vehicles)
    nodes = ends[0][pair], ends[1][pair]
    cells = Cells(
        scenario,
        vehicle,
        zones[nodes[0]],
        zones[nodes[1]],
        graph.vehicles[at],
        trips[at],
        cost[scenario, pair],
    )
    return CalibratedTrips(
        problem=_with_trips(problem, cells, *nodes),
        counts=counts._replace(error=spreads.of_counts(counts, fit.mean_count)),
        is_held_out=is_held_out,
        flow_before=given.assigned(counts),
        flow_after=best.assigned(counts),
        cells=cells,
        spreads=spreads.by_name(),
        relative_gap=max(given.gap, best.gap),
        gap_reached=max(given.gap, best.gap) <= settings.gap,
        assignments=clock.status.assignments + 1,
        seconds=clock.seconds,
        unfinished=("calibration",) * (not is_done),
    )


def _sharpened(fit: Fit, estimate: Estimate) -> Estimate:
    gap = fit.solver.settings.gap
    if estimate.gap <= gap or fit.solver.clock.reason():
        return estimate
    closer = fit.solved(estimate.logarithms, estimate.flows, gap)
    return closer if closer.gap < estimate.gap else estimate


def _with_trips(problem: Problem, cells: Cells, origin: Ints, destination: Ints) -> Problem:
    columns = {
        "origin": origin,
        "destination": destination,
        "volume": cells.after,
        "vehicle": cells.vehicle,
    }
    scenarios = (
        replace(each, **{name: own[cells.scenario == at] for name, own in columns.items()})
        for at, each in enumerate(problem.scenarios)
    )
    return replace(problem, scenarios=tuple(scenarios))
