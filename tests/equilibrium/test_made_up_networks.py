from dataclasses import replace

import jax
import numpy as np
import pandas as pd
import pytest
from small_problems import (
    all_routes,
    beckmann_by_scipy,
    gap_by_scipy,
    grid,
    solver_for,
    town,
    two_roads,
    two_roads_travel_time,
)

import cndp_jax
from cndp_jax.equilibrium.backends.hierarchy import plan_routing
from cndp_jax.equilibrium.backends.layout import lay_out_paths
from cndp_jax.equilibrium.kernel.incidence import Incidence
from cndp_jax.equilibrium.kernel.kernels import KERNELS
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.sizes import Sizes
from cndp_jax.equilibrium.paths.trees import Forest


@pytest.mark.parametrize("kernel", ["newton", "frank-wolfe"])
def test_closed_form_on_parallel_links(kernel):
    y = np.array([0, 1, 3.5, 30])
    result = cndp_jax.evaluate(two_roads(), y[:, None], kernel=kernel)
    assert result.gap_reached
    np.testing.assert_allclose(result.objective, two_roads_travel_time(y) + 2 * y, rtol=1e-7)


def test_power_cost_and_rho():
    result = cndp_jax.evaluate(two_roads(cost_exponent=2, cost_weight=0.25), [3])
    assert result.investment[0] == pytest.approx(0.25 * 2 * 9)
    assert result.objective[0] == pytest.approx(two_roads_travel_time(3) + 4.5)


def test_a_toll_steers_drivers_but_is_not_travel_time():
    result = cndp_jax.assign(two_roads(toll=[4, 0], toll_weight=0.5), gap=1e-12)
    np.testing.assert_allclose(result.flow, [5, 5])
    assert result.travel_time == pytest.approx(5 * 6 + 5 * 8)


def test_a_closed_link_carries_nothing():
    problem = two_roads()
    closed = replace(problem, network=replace(problem.network, alpha=[np.inf, 3]))
    result = cndp_jax.assign(closed)
    assert result.flow.tolist() == [0, 10]
    assert result.travel_time == pytest.approx(130)


def test_scenarios_are_weighted_and_each_is_at_equilibrium():
    problem = two_roads()
    (base,) = problem.scenarios
    peak = replace(base, volume=[25.0], weight=0.5)
    result = cndp_jax.assign(replace(problem, scenarios=(replace(base, weight=3), peak)), [2])
    expected = 3 * two_roads_travel_time(2) + 0.5 * two_roads_travel_time(2, 25)
    assert result.travel_time == pytest.approx(expected)
    np.testing.assert_allclose(result.scenario_flow.sum(axis=1), [10, 25])
    assert result.marginal_value[0] == pytest.approx((3 * 10 * 12 + 0.5 * 25 * 27) / 16, rel=1e-5)


def test_scenarios_with_different_pairs():
    problem, design = grid(0), np.full(6, 2.0)
    (base,) = problem.scenarios
    halves = [replace(base, volume=base.volume * on) for on in ([1, 1, 0, 0], [0, 2, 2, 2])]
    both = cndp_jax.evaluate(replace(problem, scenarios=tuple(halves)), design)
    apart = [cndp_jax.assign(replace(problem, scenarios=(half,)), design) for half in halves]
    assert both.travel_time[0] == pytest.approx(sum(a.travel_time for a in apart), rel=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_random_grids_against_scipy_on_every_route(seed):
    problem = grid(seed)
    design = np.random.default_rng(seed).random(6) * problem.candidates.upper
    result = cndp_jax.assign(problem, design, gap=1e-11)
    assert result.gap_reached
    assert result.beckmann == pytest.approx(beckmann_by_scipy(problem, design), rel=1e-7)


def test_an_unreached_gap_is_reported_truly(monkeypatch):
    monkeypatch.setitem(KERNELS, "frank-wolfe", replace(KERNELS["frank-wolfe"], iterations=50))
    problem = grid(1)
    result = cndp_jax.assign(problem, gap=1e-13, kernel="frank-wolfe")
    cost, trips = result.time + problem.fixed_cost, problem.scenarios[0]
    cheapest = [
        min(cost[list(route)].sum() for route in all_routes(problem.network, *pair))
        for pair in zip(trips.origin, trips.destination, strict=True)
    ]
    assert not result.gap_reached
    assert result.relative_gap == pytest.approx(1 - trips.volume @ cheapest / (result.flow @ cost))


@pytest.mark.parametrize("seed", range(5))
def test_the_hierarchies_agree_with_dijkstra(float64, monkeypatch, seed):
    random, nodes = np.random.default_rng(seed), 20 + 40 * seed
    ring = np.arange(8, nodes)
    tail = np.concatenate([ring, range(8), ring[:8], random.integers(0, nodes, nodes)])
    head = np.concatenate([np.roll(ring, 1), ring[-8:], range(8), random.integers(0, nodes, nodes)])
    origin, destination = np.nonzero(~np.eye(12, dtype=bool))
    problem = cndp_jax.from_arrays(
        tail=np.append(tail, tail[:5]),
        head=np.append(head, head[:5]),
        alpha=1,
        beta=1,
        capacity=1,
        origin=origin,
        destination=destination,
        volume=random.random(len(origin)),
        no_through=range(8),
    )
    graph = RoadGraph(problem)
    cost = random.uniform(-0.3, 1, (graph.link_count, 3)).clip(0)
    expected = [Forest(graph, lane).pair_cost() for lane in cost.T]
    costs = jax.jit(lambda routing, cost: routing.pair_costs(cost, None))
    in_batches, in_turn = (plan_routing(graph, each) for each in (False, True))
    np.testing.assert_allclose(costs(in_batches, cost).T, expected, rtol=1e-12)
    np.testing.assert_allclose([costs(in_turn, lane) for lane in cost.T], expected, rtol=1e-12)

    assert graph.hierarchy is None
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.LEAST_FOR_HIERARCHY", 0)
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.VISITS_A_DETOUR", 1e-6)
    contracted = RoadGraph(problem)
    assert contracted.hierarchy is not None
    for lane in [*cost.T, 0 * cost[:, 0]]:  # with cycles that cost nothing
        shortest = Forest(graph, lane).pair_cost()
        (trees,) = Forest(contracted, lane).blocks()
        np.testing.assert_allclose(trees.pair_cost, shortest, rtol=1e-12)
        routes = trees.routes(np.arange(graph.pair_count))
        np.testing.assert_allclose(routes.cost(lane), shortest, atol=1e-9)


@pytest.mark.parametrize("form", ["loops", "dense", "gathers"])
def test_every_form_of_the_incidence_equals_the_whole_paths(float64, form):
    routes = solver_for(grid(2))[1].routes
    groups, sizes = routes.groups, Sizes(16, 8, 25, 64, 64)
    incidence, loading = lay_out_paths(groups, sizes, np.float64, form)
    shares = np.random.default_rng(0).random(16)
    shares /= np.bincount(incidence.groups.part, shares)[incidence.groups.part]
    path_flow = (shares * loading.demand).T
    moved = jax.jit(Incidence.link_flow)(
        incidence, path_flow[:, 0] if form == "loops" else path_flow
    )
    np.testing.assert_allclose(
        loading.base_flow + moved.T, groups.link_flow(shares[None, : groups.row_count]), atol=1e-12
    )


@pytest.mark.parametrize(
    ("designs", "cause"),
    [
        ([31], "link 1: expansion 31 is outside its bounds, 0 to 30"),
        ([[1], [-1]], "design 2, link 1"),
        ([np.nan], "nan is outside"),
        ([1, 2], "a column for each of the 1 candidates"),
        (["wide"], "table of numbers"),
    ],
)
def test_bad_designs_are_refused(designs, cause):
    with pytest.raises(cndp_jax.InputError, match=cause):
        cndp_jax.evaluate(two_roads(), designs)


def test_labelled_designs_are_matched_by_label_everywhere():
    problem = two_roads(candidates=[1, 2])
    frame = pd.DataFrame({2: [0.0], 1: [5.0]})
    for design in (frame, frame.iloc[0]):
        assert cndp_jax.assign(problem, design).travel_time == pytest.approx(
            two_roads_travel_time(5)
        )
        assert cndp_jax.evaluate(problem, design).travel_time == pytest.approx(
            two_roads_travel_time(5)
        )
    with pytest.raises(cndp_jax.InputError, match="labels"):
        cndp_jax.evaluate(problem, pd.Series([0.0, 5.0]))


def test_a_region_in_blocks_and_turns_has_the_equilibrium_of_one_piece(monkeypatch):
    problem = town(14, 60)
    whole = cndp_jax.assign(problem, gap=1e-10)
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.PAIRS_A_BLOCK", 1000)
    monkeypatch.setattr("cndp_jax.equilibrium.paths.loading.PAIRS_A_TURN", 300)
    pieces = cndp_jax.assign(problem, gap=1e-10)
    assert gap_by_scipy(problem, pieces.flow, pieces.time) <= 1e-10
    np.testing.assert_allclose(pieces.time, whole.time, rtol=1e-5)


def test_a_job_beyond_the_memory_budget_is_refused_with_its_estimate():
    with pytest.raises(cndp_jax.InputError, match=r"needs about [\d.]+ GB.*fewer runs"):
        cndp_jax.solve(two_roads(), runs=10**5, population=1000, memory=2)


def test_a_population_is_cut_up_to_fit_the_budget():
    y = np.linspace(0, 30, 3000)
    result = cndp_jax.evaluate(two_roads(), y[:, None], memory=0.531)
    np.testing.assert_allclose(result.travel_time, two_roads_travel_time(y), rtol=1e-7)
