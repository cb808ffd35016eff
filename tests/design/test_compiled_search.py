"""The one driver: many generations a call, whatever the calls, the cores and the other runs."""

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
from cndp_jax.design.searching import driver
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.runtime import programs
from cndp_jax.runtime.randomness import HostKey, key_of
from cndp_jax.search import jitted

FROZEN = Path(__file__).parents[1] / "solving" / "version_2" / "mode_checkpoint.npz"


def calls_and_result(monkeypatch, method="de", cores=None, **constants):
    """Each call's number of cores, and the result."""
    calls, land = [], driver.Driver.land

    def counted(own, call):
        calls.append(len(call.stretches))
        return land(own, call)

    with monkeypatch.context() as patch:
        for name, value in constants.items():
            patch.setattr(driver, name, value)
        if cores:
            patch.setattr(driver.Driver, "lanes", cores)
        patch.setattr(driver.Driver, "land", counted)
        solution = cndp_jax.solve(town(6, 20), method, generations=30)
    return calls, solution_json(solution) | {"seconds": 0}


def test_where_the_calls_end_changes_no_bit(monkeypatch):
    (many, stepwise), (few, whole) = (
        calls_and_result(monkeypatch, cores=1, CALL_SECONDS=each) for each in (0, 1e6)
    )
    assert whole["engine"] == "compiled"
    assert len(few) < 20 < 30 <= len(many)
    assert stepwise == whole


def test_cores_share_a_runs_trials_and_change_no_bit(monkeypatch):
    found = {n: calls_and_result(monkeypatch, "mode", n, SHARING_SECONDS=0) for n in (1, 2, 5)}
    for cores, (calls, result) in found.items():
        assert set(calls) == {cores}
        assert result == found[1][1]


@pytest.mark.parametrize("method", ["mode", "ga", "memetic"])
def test_a_run_does_not_depend_on_how_many_go_with_it(method):
    problem = town(6, 20)
    one, three = (cndp_jax.solve(problem, method, generations=12, runs=n).runs for n in (1, 3))
    for column in ("assignments", "best", "mean"):
        np.testing.assert_array_equal(*(getattr(x[0].history, column) for x in (one, three)))
    assert three[0].history.mean[-1] != three[1].history.mean[-1]


def test_solve_runs_the_public_step():
    @dataclass(frozen=True, kw_only=True)
    class Hasty(cndp_jax.DE):
        def step(self, key, state, objective, space):
            state = super().step(key, state, objective, space)
            return state._replace(converged=state.generation >= 2)

    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), Hasty())
    (run,) = solution.runs
    assert (run.generations, run.stop_reason) == (2, "converged")
    # A subclass may select in its own way, so each of its trials is solved in full.
    assert run.history.mean_gap.max() <= 1e-4


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (
            cndp_jax.MODE(generations=3),
            cndp_jax.MODE(generations=5, mscr=0.5, mutation=1, shrink=0.5),
        ),
        (cndp_jax.SA(generations=3), cndp_jax.SA(generations=5, first_temperature=0.2)),
    ],
)
def test_other_numeric_settings_compile_nothing(monkeypatch, first, second):
    problem = cndp_jax.load("baskan-1")
    cndp_jax.solve(problem, first)
    monkeypatch.setattr(programs.Program, "_obtain", None)
    assert cndp_jax.solve(problem, second, seed=3, runs=2, gap=1e-9).runs[1].generations == 5


def test_the_public_step_traces_its_settings_and_a_pytrees_arrays():
    def bowl(centre, designs):
        return ((designs - centre) ** 2).sum(axis=-1)

    space, key, sizes = cndp_jax.Space(jnp.zeros(3), jnp.full(3, 4.0)), jax.random.key(0), []
    for centre, mscr in (1.0, 0.9), (3.0, 0.5):
        method = cndp_jax.MODE(mscr=mscr)
        objective = jax.tree_util.Partial(bowl, jnp.full(3, centre))
        state = method.init(key, objective, space)
        for each in jax.random.split(key, 60):
            state = method.step(each, state, objective, space)
        np.testing.assert_allclose(state.best_design, centre, atol=0.05)
        sizes.append(jitted._step._cache_size())
    assert sizes[0] == sizes[1]


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_the_host_draws_the_random_numbers_that_jax_does(float64, dtype):
    seed = np.array([2**32 - 5, 12345], np.uint32)
    found = [
        random.uniform(random.split(random.fold_in(key, 7), 3)[2], (5, 11), dtype)
        for random, key in ((HostKey, key_of(seed)), (jax.random, key_of(jnp.array(seed))))
    ]
    assert found[0].dtype == dtype
    np.testing.assert_array_equal(*found)


def test_progress_hears_of_every_generation_and_the_best_z_is_true():
    heard = []
    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), "mode", progress=heard.append)
    (run,) = solution.runs
    assert {each.generation for each in heard} == set(range(run.generations + 1))
    assert solution.engine == "compiled"
    assert run.history.best[-1] == pytest.approx(solution.objective, abs=1e-4 * solution.objective)


@pytest.mark.parametrize("seed", [1, 3])
def test_probes_that_are_solved_together_make_the_papers_choices_and_counts(seed):
    @dataclass(frozen=True, kw_only=True)
    class OneByOne(cndp_jax.MODE):
        pass

    def bumpy(designs):
        return (jnp.sin(3 * designs) + (designs - 2) ** 2).sum(axis=-1)

    def generation(method, state, key):
        state = method.step(key, state, bumpy, space)
        return state, (state.members.design, state.evaluations)

    space = cndp_jax.Space(jnp.zeros(3), jnp.full(3, 4.0))
    keys, found = jax.random.split(jax.random.key(seed), 25), []
    for method in OneByOne(), cndp_jax.MODE():
        first = method.init(keys[0], bumpy, space)
        found.append(jax.lax.scan(lambda *a, m=method: generation(m, *a), first, keys)[1])
    np.testing.assert_allclose(found[0][0], found[1][0], rtol=1e-4)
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
    search = a100.search_on(a100.card_plan_on_cpu(), cndp_jax.load("baskan-1"), method, "dense")
    with a100.counted_decisions() as turns:
        a100.run_to_end(*search)
    assert 4 < turns["waits"] / 21 < 18
