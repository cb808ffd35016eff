from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from small_problems import grid, two_roads, two_roads_travel_time

import cndp_jax
from cndp_jax.design.bounding.bound import best_for, bound_at
from cndp_jax.design.bounding.relaxation import Relaxation
from cndp_jax.equilibrium.paths.graph import RoadGraph


@pytest.mark.slow
def test_the_papers_methods_on_its_own_network(reference):
    found = cndp_jax.compare(cndp_jax.load("baskan-1"), ["mode", "de"], runs=100)
    mode, de = (np.median([run.assignments for run in found[name].runs]) for name in found)
    assert mode < de
    assert found["mode"].objective == pytest.approx(reference["baskan-1"]["best_known"], rel=1e-4)
    for run in found["de"].runs:
        assert run.assignments == 10 * (run.generations + 1) == run.history.assignments[-1]
        assert run.history.mean[-1] / run.history.best[-1] - 1 < 1e-3
        assert run.objective == pytest.approx(run.history.best[-1], rel=1e-6)
    steps = np.concatenate([np.diff(run.history.assignments) for run in found["mode"].runs])
    assert set(steps) == {11, 12}


@pytest.mark.parametrize("name", ["baskan-1", "harker-friesz-2"])
@pytest.mark.slow
def test_memetic_over_many_seeds(reference, name):
    solution, best = cndp_jax.solve(cndp_jax.load(name), runs=100), reference[name]["best_known"]
    assert sum(run.objective <= best * 1.0001 for run in solution.runs) >= 99
    histories = [run.history for run in solution.runs]
    first = [h.assignments[h.best <= best * 1.001].min(initial=10**6) for h in histories]
    assert np.median(first) <= 100
    assert reference[name]["system_optimum"] * (1 - 1e-4) <= solution.lower_bound <= best


@pytest.mark.parametrize(
    ("name", "method", "within"),
    [
        ("baskan-2", {}, 1e-4),
        ("harker-friesz-1", {}, 1e-4),
        ("sioux-falls", {}, 5e-5),
        pytest.param(
            "sioux-falls", {"method": "mode", "population": 64}, 3e-3, marks=pytest.mark.slow
        ),
    ],
)
def test_one_run_and_its_first_bound(load_any, reference, name, method, within, no_lift):
    solution = cndp_jax.solve(load_any(name), **method)
    assert solution.converged
    assert solution.relative_gap <= solution.settings["search_gap"] == 1e-8
    assert solution.objective <= reference[name]["best_known"] * (1 + within)
    assert solution.lower_bound == pytest.approx(reference[name]["system_optimum"], rel=1e-4)


@pytest.mark.parametrize("method", ["memetic", "mode", "de", "sa", "ga"])
def test_every_method_honours_a_budget(method):
    problem = replace(cndp_jax.load("baskan-1"), budget=8.0, cost_weight=0.0)
    solution = cndp_jax.solve(problem, method, generations=150)
    assert solution.spending <= 8
    assert solution.objective == solution.travel_time < solution.baseline.travel_time
    assert solution.lower_bound <= solution.objective


def test_a_sweep_follows_the_closed_form():
    solutions = cndp_jax.sweep(two_roads(), [10, 0, 2, 100])
    expected = two_roads_travel_time(np.array([0, 1, 5, 30]))
    assert [solution.problem.budget for solution in solutions] == [0, 2, 10, 100]
    np.testing.assert_allclose(
        [solution.travel_time for solution in solutions], expected, rtol=1e-7
    )
    assert all(0.9 * s.objective < s.lower_bound <= s.objective for s in solutions)


def test_a_tiny_budget_has_a_useful_bound_under_a_power_cost():
    solution = cndp_jax.solve(two_roads(budget=1e-14, cost_exponent=2))
    assert solution.objective == pytest.approx(70)
    assert 5.5 * 6.5 + 4.5 * 7.5 <= solution.lower_bound <= 70


def test_one_design_serves_all_scenarios():
    problem = two_roads()
    (base,) = problem.scenarios
    scenarios = replace(base, weight=0.8), replace(base, volume=[30.0], weight=0.2)
    solution = cndp_jax.solve(replace(problem, scenarios=scenarios))
    expected = minimize_scalar(
        lambda y: 0.8 * two_roads_travel_time(y) + 0.2 * two_roads_travel_time(y, 30) + 2 * y,
        bounds=(0, 30),
    )
    assert solution.objective == pytest.approx(expected.fun, rel=1e-7)
    assert solution.lower_bound <= expected.fun


def test_a_start_is_used_and_a_zero_bound_is_fixed():
    problem = cndp_jax.load("baskan-1")
    upper = np.where(np.arange(18) == 0, 0, 20)
    problem = replace(problem, candidates=replace(problem.candidates, upper=upper))
    start = np.zeros(18)
    start[[5, 15]] = 5.24, 7.61
    solution = cndp_jax.solve(problem, "mode", start=start, generations=0)
    np.testing.assert_array_equal(solution.design, start)
    assert (solution.stop_reason, solution.assignments) == ("generation_limit", 10)
    assert cndp_jax.solve(problem, "mode").design[0] == 0


def test_memetic_evaluates_every_start_before_it_may_stop():
    solution = cndp_jax.solve(two_roads(), start=[[30], [29], [28], [27], [6]], generations=0)
    assert solution.design.tolist() == [6]


def test_only_an_unset_generation_limit_depends_on_the_problem():
    assert cndp_jax.Memetic().sized(300, 1).generations == 6000
    assert cndp_jax.Memetic().sized(10, 1).generations == 1000
    assert cndp_jax.Memetic(generations=1000).sized(300, 1).generations == 1000
    assert cndp_jax.MODE().sized(300, 1).generations == 1000


def test_relinking_finds_the_best_known_among_many_local_optima(load_any, reference):
    solution = cndp_jax.solve(load_any("anaheim-100"), generations=150)
    assert solution.objective <= reference["anaheim-100"]["best_known"] * 1.0001


@pytest.mark.slow
def test_steep_empty_links_neither_stall_a_search_nor_flatter_its_history():
    solution = cndp_jax.solve(grid(0, candidates=range(1, 26), cost=4.0), runs=16, generations=60)
    assert solution.settings["search_gap"] == 1e-8
    for run in solution.runs:
        assert run.objective == pytest.approx(run.history.best[-1], rel=1e-6)


def test_a_concave_cost_has_no_bound_and_says_why():
    solution = cndp_jax.solve(two_roads(cost_exponent=0.5, cost=10))
    expected = minimize_scalar(lambda y: two_roads_travel_time(y) + 10 * y**0.5, bounds=(1, 30))
    assert solution.objective == pytest.approx(expected.fun, rel=1e-7)
    assert solution.lower_bound is None
    assert "not convex" in solution.lower_bound_note


def test_a_time_limit_still_gives_a_certified_design_and_a_valid_bound(reference):
    solution = cndp_jax.solve(cndp_jax.load("baskan-2"), time_limit=1e-9)
    assert (solution.stop_reason, solution.converged) == ("time_limit", False)
    assert solution.relative_gap <= 1e-8
    assert solution.lower_bound <= reference["baskan-2"]["system_optimum"]


@pytest.mark.parametrize(
    ("seed", "settings"),
    [
        (0, {}),
        (1, {"cost_exponent": 2}),
        (2, {"budget": 6, "cost_weight": 0, "cost_exponent": 1.5}),
    ],
)
def test_no_design_falls_below_the_bound_from_any_flows(seed, settings):
    problem, random = grid(seed, **settings), np.random.default_rng(seed)
    solution = cndp_jax.solve(problem)
    designs = [problem.feasible(y) for y in random.uniform(-4, 8, (7, 6))]
    evaluation = cndp_jax.evaluate(problem, [*designs, solution.design])
    assert solution.objective == pytest.approx(evaluation.objective.min(), rel=1e-6)
    flows = [*evaluation.flow, *random.uniform(0, 5, (3, 25))]
    graph = RoadGraph(problem)
    relaxation = Relaxation(None, problem, graph)
    bounds = [
        bound_at(relaxation, best_for(relaxation, x[None]).boxes, x[None], graph) for x in flows
    ]
    assert max(bounds) <= solution.lower_bound * (1 + 1e-4)
    assert solution.lower_bound <= evaluation.objective.min()


def test_float32_searches_and_float64_certifies(reference):
    problem = cndp_jax.load("harker-friesz-2")
    solution = cndp_jax.solve(problem, precision="float32")
    assert solution.relative_gap <= 1e-8 < solution.settings["search_gap"]
    assert solution.objective == pytest.approx(reference["harker-friesz-2"]["best_known"], rel=1e-4)
    again = cndp_jax.evaluate(problem, solution.design, precision="float32")
    assert again.objective[0] == pytest.approx(solution.objective, rel=1e-7)
