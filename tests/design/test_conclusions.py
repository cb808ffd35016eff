"""What a solve concludes, against brute force: its design, its proof and its benefits."""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from generated import WORTH, as_problem, generate, with_a_busy_island
from oracle import Oracle
from small_problems import cndp, two_roads

import cndp_jax
from cndp_jax.design.appraising import contest
from cndp_jax.equilibrium.kernel.links import Links
from cndp_jax.formats.results.json_values import evaluation_json, solution_json
from cndp_jax.formats.results.studies import sweep_json
from cndp_jax.report import findings, wording
from cndp_jax.results.doubts import solution_doubts
from cndp_jax.results.ranking import too_close


def seeds(quick, slow):
    return [*quick, *(pytest.param(seed, marks=pytest.mark.slow) for seed in slow)]


@pytest.fixture
def fault(shared):
    return lambda name: cndp_jax.load(shared / "faults/answers" / name / "problem.toml")


@pytest.mark.parametrize("seed", seeds(range(4), range(4, 8)))
def test_the_default_search_gets_the_best_saving(seed):
    oracle = Oracle(case := generate(seed))
    solution, best = cndp_jax.solve(as_problem(case)), oracle.best()
    nothing, exact = oracle.objective([0 * solution.design, solution.design])
    assert nothing - exact >= 0.99 * (nothing - best) - 1e-10 * best
    assert abs(solution.objective - exact) <= solution.objective_error + 1e-11 * exact
    assert (solution.lower_bound or 0) <= best * (1 + 1e-10)


@pytest.mark.parametrize("seed", seeds(range(20, 25), range(25, 31)))
def test_a_proof_from_a_loose_gap_holds_to_its_tolerance(seed):
    oracle = Oracle(case := generate(seed, in_steps=True))
    solution, best = cndp_jax.solve(as_problem(case), gap=1e-3), oracle.best()
    assert solution.proven_optimal
    assert solution.objective - best <= solution.proof_tolerance + 1e-10 * best
    assert solution.proof_tolerance <= 1e-5 * best


@pytest.mark.parametrize("seed", seeds([1], [0, 2]))
def test_traffic_that_no_candidate_can_affect_changes_no_design(seed):
    case = generate(seed, in_steps=False)
    alone, beside = (cndp_jax.solve(as_problem(c)) for c in (case, with_a_busy_island(case, 1e7)))
    assert beside.objective > 500 * alone.objective
    assert alone.design.any()
    np.testing.assert_allclose(beside.design, alone.design, atol=0.01 * case.upper.max())
    assert np.ptp(Oracle(case).objective([alone.design, beside.design])) < 1e-3 * alone.time_saved


@pytest.mark.parametrize("seed", seeds([1], [0, 2]))
def test_nor_does_a_budget_that_does_not_bind(seed):
    case = replace(generate(seed, in_steps=False), budget=None, exponent=2.0, is_appraised=False)
    case = replace(case, cost=3000 / case.upper**2, fixed_cost=0 * case.upper + 50, cost_weight=1)
    free = cndp_jax.solve(as_problem(case))
    assert 0 < 1.2 * free.spending < case.spending(case.upper)
    capped = cndp_jax.solve(as_problem(replace(case, budget=1.2 * free.spending)))
    np.testing.assert_allclose(capped.design, free.design, atol=0.01 * case.upper.max())


def test_each_projects_benefit_is_known_to_a_hundredth_from_a_loose_gap():
    case = generate(1, in_steps=False)
    case = replace(case, is_appraised=True, cost_weight=1 / WORTH, budget=None, exponent=1.0)
    case = replace(case, cost=0.2 * WORTH + 0 * case.upper, fixed_cost=0 * case.upper)
    oracle = Oracle(replace(case, cost_weight=0))
    solution = cndp_jax.solve(as_problem(with_a_busy_island(case, 1e6)), gap=1e-3)
    output, (time,) = solution_json(solution), oracle.objective(solution.design)
    rows = [(output, 0 * solution.design)]
    for row in output["projects"]:
        rows.append((row, solution.design * ~np.isin(output["candidate_ids"], row["links"])))
    assert len(rows) > 2
    for row, without in rows:
        exact = WORTH * (oracle.objective(without)[0] - time)
        assert abs(row["benefit"] - exact) <= row["benefit_error"] <= 0.01 * abs(row["benefit"])


@pytest.mark.parametrize("gap", [1e-4, 1e-8])
def test_six_trips_that_can_leave_a_jam_are_no_reason_for_a_false_proof(fault, gap):
    solution = cndp_jax.solve(fault("false-proof"), gap=gap)
    assert (solution.proven_optimal, solution.design.tolist()) == (True, [1000, 0])
    assert solution.objective == pytest.approx(34_597.00, abs=0.01)
    assert "proven optimal, to within" in findings.optimality(solution)


def test_a_benefit_is_not_lost_in_the_gap(fault):
    solution = cndp_jax.solve(problem := fault("benefit-lost-in-gap"), gap=1e-4)
    assert np.array(problem.candidate_ids)[solution.design > 0].tolist() == [
        "86",
        "133",
        "244",
        "357",
    ]
    assert abs(solution.net_present_value - 44_647) <= solution.benefit_error + 1 < 447
    assert solution.proven_optimal
    assert not solution_doubts(solution)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "best"), [("budget-left-unspent", 70_044.2), ("concave-costs-missed", 48_709.0)]
)
def test_exponents_under_a_budget(fault, name, best):
    assert cndp_jax.solve(fault(name)).objective <= best


def test_cuts_cost_less_than_solving_every_design(fault, monkeypatch):
    calls, costs = Counter(), Links.delay_and_slope

    def counted(links, flow):
        calls["cuts" if links.pricing else "designs"] += 1
        return costs(links, flow)

    monkeypatch.setattr(Links, "delay_and_slope", counted)
    assert cndp_jax.solve(fault("slow-proof"), cores=1).proven_optimal
    assert 0 < calls["cuts"] < calls["designs"]


def test_a_benefit_that_there_was_no_time_to_settle_gets_a_banner(fault, monkeypatch):
    monkeypatch.setattr(contest.Contest, "sharpen", lambda *_: False)
    monkeypatch.setattr("cndp_jax.design.run.BASELINE_GAP", 1)
    solution = cndp_jax.solve(fault("benefit-lost-in-gap"), "de", generations=3, gap=1e-3)
    assert "ranking" in solution.unfinished
    assert "Allow more time" in solution_doubts(solution)["benefit uncertain"]


def test_ranges_that_overlap_are_too_close():
    values, errors = np.array([5, 1, np.nan, 3, 2, 9]), np.array([0.1, 2.5, 1, 0.1, 0.1, 1])
    assert too_close(values, errors).tolist() == [False, True, False, True, True, False]


def test_evaluate_says_which_ranks_are_too_close_to_call(fault):
    problem = fault("benefit-lost-in-gap")
    designs = np.diag(problem.candidates.upper)
    loose, tight = (
        evaluation_json(problem, cndp_jax.evaluate(problem, designs, gap=gap))
        for gap in (1e-4, 1e-11)
    )
    assert any(loose["too_close_to_call"])
    assert any("too close to call" in warning for warning in loose["warnings"])
    assert (any(tight["too_close_to_call"]), tight["warnings"], tight["engine"]) == (
        False,
        [],
        "host",
    )
    assert (abs(np.subtract(loose["benefit"], tight["benefit"])) <= loose["benefit_error"]).all()


def test_a_sweep_does_too():
    first, second, third = cndp_jax.sweep(two_roads(), [0, 4, 4.1])
    assert not any(
        each["too_close_to_call"] for each in sweep_json([first, second, third])["points"]
    )
    blurred = replace(third, equilibrium=replace(third.equilibrium, travel_time_error=1.0))
    output = sweep_json([first, second, blurred])
    assert [each["too_close_to_call"] for each in output["points"]] == [False, True, True]
    assert "budgets 4; 4.1 are too close to call" in output["warnings"][-1]


def test_errors_are_stored_and_no_unknown_digit_is_shown(shared, tmp_path):
    problem = shared / "faults/answers/benefit-lost-in-gap/problem.toml"
    shown = cndp("solve", problem, "--gap", 1e-4, "--out", tmp_path).stdout
    stored = json.loads((tmp_path / "result.json").read_text())
    assert solution_json(cndp_jax.read_solution(tmp_path)).items() <= stored.items()
    assert "(NPV) of 44,6" in shown
    assert f"{stored['net_present_value']:,.0f}" not in shown
    assert "Error in Z" in shown


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (47_233_942, None, "47,230,000"),
        (44_647, 300, "45,000"),
        (0.123456, 0.002, "0.12"),
        (30, 900, "0"),
    ],
)
def test_known_digits(value, error, text):
    assert wording.known(value, error) == text


@pytest.mark.parametrize(("last_gain", "is_warned"), [(0.1, True), (1e-5, False)])
def test_only_a_search_that_was_still_gaining_is_called_a_starting_point(last_gain, is_warned):
    solution = cndp_jax.solve(two_roads(), generations=5)
    gain, (run,) = solution.baseline.measured - solution.objective, solution.runs
    best = solution.objective + gain * np.array([1, 0.5, last_gain, last_gain, last_gain, 0])
    run = replace(run, stop_reason="time_limit", history=replace(run.history, best=best))
    assert ("hardly searched" in solution_doubts(replace(solution, runs=(run,)))) == is_warned
