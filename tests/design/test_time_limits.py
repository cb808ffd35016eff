"""Time limits and progress. The clock here ticks when it is read, so no test is timed."""

import itertools
import json
import signal
from types import SimpleNamespace

import numpy as np
import pytest
from small_problems import cndp, gap_by_scipy, town

import cndp_jax
from cndp_jax.cli.progress import describe
from cndp_jax.equilibrium.kernel.restricted import Restricted
from cndp_jax.formats.results.json_values import assignment_json, evaluation_json, solution_json
from cndp_jax.results.shared_doubts import work_doubts


@pytest.fixture
def ticking(monkeypatch):
    ticks = itertools.count()
    stand_in = SimpleNamespace(perf_counter=lambda: float(next(ticks)))
    monkeypatch.setattr("cndp_jax.runtime.clock.time", stand_in)


@pytest.mark.parametrize("limit", [1, 20, 40])
def test_an_assignment_that_is_cut_short_has_its_true_gap(ticking, limit):
    problem = town(12, 40)
    result = cndp_jax.assign(problem, time_limit=limit)
    assert "equilibrium" in result.unfinished
    assert not result.gap_reached
    assert result.relative_gap == pytest.approx(gap_by_scipy(problem, result.flow, result.time))
    assert result.seconds < limit + 25
    json.dumps(assignment_json(problem, result), allow_nan=False)


def test_frank_wolfe_takes_no_steps_once_time_is_up(ticking, monkeypatch):
    steps, length = itertools.count(), Restricted.step_length
    monkeypatch.setattr(
        Restricted, "step_length", lambda *own, **keys: (next(steps), length(*own, **keys))[1]
    )
    cndp_jax.assign(town(12, 40), kernel="frank-wolfe", time_limit=60)
    assert 0 < next(steps) < 60


def test_designs_that_there_was_no_time_for_have_no_figures(ticking):
    problem = town(12, 40)
    designs = np.random.default_rng(0).random((40, 10)) * problem.candidates.upper
    result = cndp_jax.evaluate(problem, designs, time_limit=600, cores=1)  # workers do not tick
    assert result.unfinished == ("designs",)
    assert result.relative_gap[0] <= 1e-8
    assert result.objective[0] == pytest.approx(cndp_jax.evaluate(problem, designs[0]).objective)
    assert np.isnan(result.objective[-1])
    assert evaluation_json(problem, result)["objective"][-1] is None


@pytest.mark.parametrize("limit", [1, 60, 400])
def test_a_search_that_is_cut_short_says_so_and_can_be_stored(ticking, tmp_path, limit):
    problem = town(12, 40)
    solution = cndp_jax.solve(problem, time_limit=limit, out=tmp_path)
    assert solution.stop_reason == "time_limit"
    assert "the search" in " ".join(work_doubts(solution).values())
    true_gap = gap_by_scipy(problem, solution.flow, solution.equilibrium.time)
    assert solution.relative_gap == pytest.approx(true_gap, abs=1e-12)
    assert solution.lower_bound <= solution.objective
    assert solution_json(cndp_jax.read_solution(tmp_path)) == solution_json(solution)
    cndp_jax.write_report(solution, tmp_path / "report.html")
    assert ">nan" not in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("stage", ["baseline", "bound", "search"])
def test_ctrl_c_in_any_stage_ends_the_run(ticking, stage):
    pressed = []

    def press(status):
        if status.stage == stage and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    solution = cndp_jax.solve(town(12, 40), generations=20, progress=press)
    assert (solution.stop_reason, solution.assignments) == ("interrupted", 0)
    assert stage in solution.unfinished


def test_progress_names_each_stage_and_shows_the_gap_falling():
    seen = []
    solution = cndp_jax.solve(town(12, 40), generations=12, progress=seen.append)
    stages = dict.fromkeys(status.stage for status in seen if status.stage != "compile")
    assert list(stages) == ["baseline", "bound", "search", "certify"]
    falling = [s for s in seen if s.stage == "baseline" and np.isfinite(s.gap)]
    assert falling[-1].gap < 1e-3 * falling[0].gap
    assert describe(falling[0]).startswith("Assigning the baseline: gap ")
    assert len(solution.history.best_gap) == len(solution.history.best)
    assert solution.history.best_gap.max() <= 1e-7


def test_only_a_large_network_gets_a_forecast(shared):
    text = cndp("check", shared / "problems/austin-200.toml").stdout
    assert "expect roughly" in text
    assert "--gap 1e-06 is sensible" in text
    assert "expect" not in cndp("check", "baskan-1").stdout
