"""Searches, bounds and results where trips respond to their cost."""

import numpy as np
import pytest
from economies import economy
from small_problems import town, two_roads

import cndp_jax
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.report import findings


def test_the_reference_design(load_any):
    solution = cndp_jax.solve(load_any("sioux-falls-20").replace(elasticity=-0.5))
    assert solution.objective == pytest.approx(6_908_627, abs=5)
    assert solution.trips == pytest.approx(375_922, abs=20)
    assert solution.demand_gap <= 1e-6 and solution.gains["rest"] == pytest.approx(0, abs=2)
    assert solution.share_of_fixed_demand_benefit == pytest.approx(0.59, abs=0.01)
    assert "stands in for a full demand model" in findings.demand(solution)


@pytest.mark.parametrize("seed", range(9))
@pytest.mark.slow
def test_no_design_is_below_the_bound_or_better_than_the_search(seed):
    own = economy(seed)
    problem = own.problem()
    solution = cndp_jax.solve(problem, cndp_jax.Memetic(patience=8))
    exact = own.figures(solution.design)
    assert abs(solution.objective - exact[0]) <= solution.objective_error + 1e-9 * exact[1]
    others = cndp_jax.evaluate(problem, own.random_designs(20)).objective
    assert solution.objective <= others.min() + 1e-5 * exact[1]
    assert (solution.lower_bound is None) == bool(solution.lower_bound_note)


@pytest.mark.parametrize("seed", [1, 4, 7, 10, 13, 16, 19, 22])
def test_the_bound_is_what_first_best_tolls_reach(seed):
    """With a toll on every link the system optimum is a design, so the bound is tested sharply."""
    random, roads = np.random.default_rng(seed), {"candidates": [1, 1, 2], "length": [3, 1]}
    roads |= {"kind": ["capacity", "toll", "toll"], "cost": [random.uniform(1, 4), 0, 0]}
    keys = {"elasticity": -random.uniform(0.1, 2), "distance_weight": seed % 2 * 0.3}
    problem = two_roads(**roads | keys, toll_weight=1)
    solution = cndp_jax.solve(problem)
    bound = solution.lower_bound
    assert solution.objective - 1e-3 * solution.baseline.measured < bound < solution.objective


@pytest.mark.parametrize("elasticity", [0, -0.5])
def test_the_tests_of_demand_are_those_of_the_changed_problems(elasticity):
    problem = two_roads(elasticity=elasticity, length=[3, 1], distance_weight=0.2)
    keys = solution_json(solution := cndp_jax.solve(problem))
    assert [row["demand_scale"] for row in keys["demand_tests"]] == [0.8, 0.9, 1, 1.1, 1.2]
    assert keys["elasticity_test"]["elasticity"] == (0 if elasticity else -0.3)
    for row in (*keys["demand_tests"], keys["elasticity_test"]):
        changed = problem.replace(
            demand_scale=row["demand_scale"], elasticity=row.get("elasticity")
        )
        expected = cndp_jax.evaluate(changed, [[0], solution.design]).objective
        np.testing.assert_allclose([row["objective_before"], row["objective"]], expected, rtol=1e-5)


class CrashError(Exception):
    pass


@pytest.mark.parametrize("method", ["memetic", "mode"])
@pytest.mark.slow
def test_a_run_resumes_bit_for_bit_and_refuses_another_elasticity(tmp_path, monkeypatch, method):
    monkeypatch.setattr("cndp_jax.design.searching.driver.CALL_SECONDS", 0)
    monkeypatch.setattr("cndp_jax.design.storing.checkpoints.CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr("cndp_jax.design.storing.checkpoints.CHECKPOINT_PATIENCE", 0)
    problem, settings = town(4, 6).replace(elasticity=-0.4), {"method": method, "generations": 8}
    whole = solution_json(cndp_jax.solve(problem, **settings))
    assert whole["engine"] == ("compiled" if method == "mode" else "host")
    for crash_at in (-1, 3):

        def crash(status, crash_at=crash_at):
            if status.stage == "search" and status.generation >= crash_at:
                raise CrashError

        with pytest.raises(CrashError):
            cndp_jax.solve(problem, **settings, out=tmp_path, resume=True, progress=crash)
    with pytest.raises(cndp_jax.InputError, match="demand changed"):
        cndp_jax.solve(problem.replace(elasticity=-0.5), **settings, out=tmp_path, resume=True)
    resumed = solution_json(cndp_jax.solve(problem, **settings, out=tmp_path, resume=True))
    assert resumed | {"seconds": 0} == whole | {"seconds": 0}
    assert solution_json(cndp_jax.read_solution(tmp_path)) == resumed


def test_ones_own_objective_sees_the_new_trips():
    problem = two_roads(elasticity=-0.5, cost=0.5)
    solution = cndp_jax.solve(problem, objective=lambda flow, time, _: flow @ time)
    grid = cndp_jax.evaluate(problem, np.linspace(0, 30, 61)[:, None])
    assert solution.objective == pytest.approx((grid.travel_time + grid.investment).min(), rel=1e-3)


def test_no_gap_is_claimed_if_doing_nothing_was_cut_short():
    result = cndp_jax.assign(town(12, 40).replace(elasticity=-0.5), time_limit=1e-9, gap=1e-12)
    assert result.gap_reached == (not result.unfinished)
    assert np.isfinite(result.travel_time_error)
