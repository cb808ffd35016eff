"""MODE and DE in the compiled loop: many generations a call, wherever the calls end."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from small_problems import town

import cndp_jax
from benchmarks import a100
from cndp_jax.design.searching import compiled_loop
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.runtime import programs
from cndp_jax.search.method import Members, Outcome
from cndp_jax.search.paired import PairedMODE

FROZEN = Path(__file__).parents[1] / "solving" / "version_2" / "mode_checkpoint.npz"


def calls_and_result(monkeypatch, seconds):
    calls, advance = [], compiled_loop.CompiledLoop.advance
    with monkeypatch.context() as patch:
        patch.setattr(compiled_loop, "CALL_SECONDS", seconds)
        patch.setattr(compiled_loop.CompiledLoop, "advance", lambda x: calls.append(advance(x)))
        solution = cndp_jax.solve(town(6, 20), "de", generations=30)
    return len(calls), solution_json(solution) | {"seconds": 0}


def test_where_the_calls_end_changes_no_bit(monkeypatch):
    (many, stepwise), (few, whole) = (calls_and_result(monkeypatch, s) for s in (0, 1e6))
    assert whole["engine"] == "compiled"
    assert few < 20 < 30 <= many
    assert stepwise == whole


def test_progress_hears_of_every_generation_and_the_best_z_is_true():
    heard = []
    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), "mode", progress=heard.append)
    (run,) = solution.runs
    assert {each.generation for each in heard} == set(range(run.generations + 1))
    assert solution.engine == "compiled"
    assert run.history.best[-1] == pytest.approx(solution.objective, abs=1e-4 * solution.objective)


def test_a_subclass_gets_every_trial_solved_in_full():
    @dataclass(frozen=True, kw_only=True)
    class Own(cndp_jax.DE):
        pass

    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), Own(generations=3))
    assert solution.engine == "host"


@pytest.mark.parametrize("seed", [1, 2])
def test_paired_probes_make_the_papers_choices_and_counts(seed):
    space = cndp_jax.Space(jnp.zeros(3), jnp.full(3, 4.0))

    def bumpy(designs):
        return (jnp.sin(3 * designs) + (designs - 2) ** 2).sum(axis=-1)

    def generation(method, state, key):
        for phase in range(method.phases):
            trials = method.next_trials(key, state, space, phase)
            outcome = Outcome(Members(trials.design, bumpy(trials.design), None))
            state = method.next_state(key, state, trials.active, outcome, space, phase)
        return state, (state.members.design, state.evaluations)

    keys, found = jax.random.split(jax.random.key(seed), 25), []
    for method in cndp_jax.MODE(), PairedMODE():
        first = method.init(keys[0], bumpy, space)
        found.append(jax.lax.scan(lambda *a, m=method: generation(m, *a), first, keys)[1])
    np.testing.assert_allclose(found[0][0], found[1][0], rtol=1e-5)
    np.testing.assert_array_equal(found[0][1], found[1][1])
    assert 11 in np.diff(found[1][1]), "a plus probe should have succeeded"


def test_a_checkpoint_between_the_old_phases_of_mode_goes_on(tmp_path):
    shutil.copy(FROZEN, tmp_path / "checkpoint.npz")
    with np.load(FROZEN) as arrays:
        counts, best = arrays["log"][:, 1:3].T.tolist()
    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), "mode", out=tmp_path, resume=True)
    history = solution.runs[0].history
    assert history.best[: len(best)].tolist() == best
    assert set(np.diff(history.assignments[len(counts) - 1 :]).tolist()) <= {11, 12}
    assert solution.converged


def test_a_card_seldom_waits_for_the_host_on_a_dense_problem(monkeypatch):
    monkeypatch.setattr(programs, "_programs", {})
    monkeypatch.setattr(programs.Program, "_entry", lambda _: None)
    method = cndp_jax.MODE(generations=20)
    loop = a100.search_on(a100.card_plan_on_cpu(), cndp_jax.load("baskan-1"), method, "dense")
    with a100.counted_decisions() as turns:
        while not loop.is_finished:
            loop.advance()
    assert 4 < turns["waits"] / 21 < 18
