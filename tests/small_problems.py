"""Made-up problems, and a solver for them that shares no code with the package."""

import os
import subprocess
import sys
from importlib.metadata import version

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

import cndp_jax
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime.clock import Clock

UNOPTIMISED_FLAGS = "--xla_backend_optimization_level=0"
if version("jaxlib").startswith("0.10."):  # later ones abort on this flag
    UNOPTIMISED_FLAGS += " --xla_cpu_use_fusion_emitters=false"


def two_roads(volume=10.0, **settings):
    """Parallel links with times 1 + x / (1 + y) and 3 + x; only the first can be widened."""
    defaults = {"candidates": [1], "cost": 2.0, "upper": 30.0}
    return cndp_jax.from_arrays(
        tail=["a", "a"],
        head=["b", "b"],
        alpha=[1, 3],
        beta=1,
        capacity=1,
        power=1,
        origin=["a"],
        destination=["b"],
        volume=[volume],
        **defaults | settings,
    )


def two_roads_travel_time(y, volume=10.0):
    return volume * np.minimum(1 + (volume + 2) / (2 + y), 1 + volume / (1 + y))


def grid(seed, **settings):
    """A two-way 3 x 3 grid with random times, mixed powers, tolls and two free links."""
    random = np.random.default_rng(seed)
    across = [(n, n + 1) for n in range(9) if n % 3 < 2] + [(n, n + 3) for n in range(6)]
    tail, head = np.array(across + [(b, a) for a, b in across] + [(0, 1)]).T
    count = len(tail)
    alpha, beta = random.uniform(1, 5, (2, count))
    alpha[[2, 14]] = beta[[2, 14]] = 0
    defaults = {"candidates": [1, 4, 7, 10, 16, 20], "cost": 1.5, "upper": 8.0, "toll_weight": 0.5}
    return cndp_jax.from_arrays(
        tail=tail,
        head=head,
        alpha=alpha,
        beta=beta,
        capacity=random.uniform(1, 4, count),
        power=random.choice([0.5, 1, 2.5, 4, 6], count),
        toll=random.random(count) * (alpha > 0),
        origin=[0, 8, 2, 6],
        destination=[8, 0, 6, 5],
        volume=random.uniform(2, 7, 4),
        no_through=[2],
        **defaults | settings,
    )


def solver_for(problem):
    """With the paths and flows of doing nothing."""
    nothing = np.zeros(len(problem.candidates.link))
    solver = Solver.of(problem, SolverSettings(), Clock(None, None))
    return solver, solver.solve_alone(nothing, solver.first_flows(nothing), 1e-8)[1]


def town(side, zones, seed=0):
    """A congested two-way grid of streets, with trips between `zones` of its junctions."""
    random, node = np.random.default_rng(seed), np.arange(side**2).reshape(side, side)
    one, other = np.append(node[:, :-1], node[:-1]), np.append(node[:, 1:], node[1:])
    ends = random.choice(side**2, zones, replace=False)
    origin, destination = ends[np.array(np.nonzero(~np.eye(zones, dtype=bool)))]
    alpha = random.uniform(1, 3, 2 * len(one))
    return cndp_jax.from_arrays(
        tail=np.append(one, other),
        head=np.append(other, one),
        alpha=alpha,
        beta=0.15 * alpha,
        capacity=random.uniform(1, 3, len(alpha)) * zones**2 / side / 6,
        origin=origin,
        destination=destination,
        volume=random.uniform(0, 2, len(origin)),
        candidates=random.choice(len(alpha), 10, replace=False) + 1,
        cost=0.5,
        upper=zones**2 / side,
    )


def gap_by_scipy(problem, flow, time):
    """For networks without parallel links, zones or tolls."""
    network, trips = problem.network, problem.scenarios[0]
    cost = dijkstra(csr_array((time, (network.tail, network.head))))
    return 1 - trips.volume @ cost[trips.origin, trips.destination] / (flow @ time)


def all_routes(network, node, destination, visited=()):
    if node == destination:
        yield ()
    elif not visited or network.through[node]:
        for link in np.flatnonzero((network.tail == node) & network.is_open):
            if network.head[link] not in visited:
                onward = all_routes(network, network.head[link], destination, (*visited, node))
                yield from ((link, *rest) for rest in onward)


def beckmann_by_scipy(problem, design):
    """The least Beckmann objective over every route there is, by SLSQP."""
    network, demand = problem.network, problem.scenarios[0]
    ends = zip(demand.origin, demand.destination, strict=True)
    routes = [(k, route) for k, pair in enumerate(ends) for route in all_routes(network, *pair)]
    uses = np.array([np.bincount(route, minlength=network.link_count) for _, route in routes])
    serves = np.equal.outer(range(len(demand.volume)), [pair for pair, _ in routes]) * 1.0
    capacity, free = (
        network.capacity + problem.expansion(design),
        network.alpha + problem.fixed_cost,
    )

    def beckmann(path_flow):
        flow = np.maximum(path_flow @ uses, 0)
        delay = network.beta * (flow / capacity) ** network.power
        return flow @ (free + delay / (network.power + 1)) / 1e3, uses @ (free + delay) / 1e3

    result = minimize(
        beckmann,
        (demand.volume / serves.sum(axis=1)) @ serves,
        jac=True,
        method="SLSQP",
        bounds=[(0, None)] * len(routes),
        constraints={"type": "eq", "fun": lambda f: serves @ f - demand.volume},
        options={"ftol": 1e-15, "maxiter": 2000},
    )
    return 1e3 * result.fun


def command(*arguments):
    return [sys.executable, "-m", "cndp_jax", *map(str, arguments)]


def cndp(*arguments, cwd=None, **variables):
    """Run the command line in a process of its own."""
    return subprocess.run(
        command(*arguments), capture_output=True, text=True, cwd=cwd, env=os.environ | variables
    )
