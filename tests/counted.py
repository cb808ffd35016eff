"""Made-up counts whose true trips are known, and Spiess's (1990) method to hold ours against."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

import cndp_jax
from cndp_jax.equilibrium.analysis.trip_slopes import trip_slopes
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime.clock import Clock


def with_volumes(problem, volume):
    return replace(problem, scenarios=(replace(problem.scenarios[0], volume=volume),))


def draw(true, flow, seed, counted=0.4, noise=0.03, spreads=(0.2, 0.2, 0.2)):
    """The trips are out by factors by origin, destination and cell. `flow` is the true one."""
    random, trips, nodes = np.random.default_rng(seed), true.scenarios[0], true.network.node_count
    origin, destination = (random.normal(0, each, nodes) for each in spreads[:2])
    cell = random.normal(0, spreads[2], len(trips.volume))
    given = trips.volume * np.exp(origin[trips.origin] + destination[trips.destination] + cell)
    count = np.maximum(flow * random.normal(1, noise, len(flow)), 0).round()
    count[random.permutation(len(flow)) >= counted * len(flow)] = np.nan
    return replace(with_volumes(true, given), network=replace(true.network, count=count))


def matrix(problem):
    trips, nodes = problem.scenarios[0], problem.network.node_count
    return csr_array((trips.volume, (trips.origin, trips.destination)), (nodes, nodes))


def scores(problem, true, flow):
    """RMSEs as shares of the mean: on the counts, on the other links' true flows, on the trips."""

    def error(found, right):
        return np.sqrt(np.mean((found - right) ** 2)) / right.mean()

    found, count = cndp_jax.assign(problem).flow, problem.network.count
    is_other, cells = np.isnan(count), matrix(true).nonzero()
    return (
        error(found[~is_other], count[~is_other]),
        error(found[is_other], flow[is_other]),
        error(matrix(problem)[cells], matrix(true)[cells]),
    )


def spiess(problem, steps=20):
    """Steepest descent in the cells' relative changes, with the routes' shares held."""
    solver, count = Solver.of(problem, SolverSettings(), Clock(None, None)), problem.network.count
    nothing, links = np.zeros(len(problem.candidate_ids)), np.flatnonzero(~np.isnan(count))
    flows, none = solver.first_flows(nothing), csr_array((1, len(count)))
    trips = flows.graph.demand[0]
    for _ in range(steps):
        start = flows.with_graph(flows.graph.with_vehicles(problem, trips[None, None]))
        flows = solver.solve_alone(nothing, start, 1e-6)[1]
        shares = trip_slopes(solver, nothing, flows, 0, none, np.ones((1, 1))).routes[:, links]
        slope = shares @ (misfit := flows.link_flow()[0, links] - count[links])
        change = (trips * slope) @ shares
        trips = trips * np.maximum(
            1 - slope * min(change @ misfit / (change @ change), 1 / slope.max()), 0
        )
    origin, destination = flows.graph.pair_nodes(problem.network.wiring)
    new = replace(problem.scenarios[0], origin=origin, destination=destination, volume=trips)
    return replace(problem, scenarios=(new,))
