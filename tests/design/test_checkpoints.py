import errno
import json
import os
import shutil
import signal
import subprocess
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from small_problems import cndp, command, grid, town

import cndp_jax
from cndp_jax.formats.results.checkpoint import read_checkpoint
from cndp_jax.formats.results.json_values import solution_json

LONG_RUN = "solve", "baskan-2", "--seed", 5, "--generations", 300, "--set", "patience=10000"
FROZEN = Path(__file__).parents[1] / "solving"  # where their releases left them
VERSION_1 = FROZEN / "version_1" / "checkpoint.npz"


def started(folder):
    """A long run, once it has checkpointed some of its search."""
    process = subprocess.Popen(command(*LONG_RUN, "--out", folder), stdout=subprocess.DEVNULL)
    path = folder / "checkpoint.npz"
    while process.poll() is None and not (path.exists() and "log" in read_checkpoint(path)[1]):
        time.sleep(0.01)
    return process


@pytest.fixture(scope="module")
def uninterrupted():
    return json.loads(cndp(*LONG_RUN, "--json").stdout) | {"seconds": 0}


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM])
def test_a_stopped_run_resumes_bit_for_bit(tmp_path, uninterrupted, stop):
    process = started(tmp_path)
    process.send_signal(stop)
    assert process.wait() == (-9 if stop == signal.SIGKILL else 130)
    if stop != signal.SIGKILL:
        so_far = cndp_jax.read_solution(tmp_path)
        assert so_far.stop_reason == "interrupted"
        assert so_far.relative_gap <= 1e-8
        assert (tmp_path / "report.html").exists()
    resumed = cndp("solve", "baskan-2", "--out", tmp_path, "--resume", "--json")
    assert json.loads(resumed.stdout) | {"seconds": 0} == uninterrupted


class CrashError(Exception):
    pass


@pytest.mark.parametrize(("method", "runs"), [("mode", 2), ("ga", 1)])
@pytest.mark.slow
def test_resuming_is_exact_while_the_paths_still_grow(tmp_path, monkeypatch, method, runs):
    monkeypatch.setattr("cndp_jax.design.searching.driver.CALL_SECONDS", 0)
    monkeypatch.setattr("cndp_jax.design.storing.checkpoints.CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr("cndp_jax.design.storing.checkpoints.CHECKPOINT_PATIENCE", 0)
    problem, settings = town(6, 20), {"method": method, "population": 10, "generations": 30}
    settings["runs"] = runs
    whole = solution_json(cndp_jax.solve(problem, **settings))
    path_counts = set()
    for crash_at in (-1, 1, 3, 20):

        def crash(status, crash_at=crash_at):
            if status.generation >= crash_at:
                raise CrashError

        with pytest.raises(CrashError):
            cndp_jax.solve(problem, **settings, out=tmp_path, resume=True, progress=crash)
        saved = read_checkpoint(tmp_path / "checkpoint.npz")[1]
        path_counts.add(sum(len(own) for name, own in saved.items() if name.endswith("path_pair")))
    resumed = solution_json(cndp_jax.solve(problem, **settings, out=tmp_path, resume=True))
    assert len(path_counts) > 2
    assert resumed | {"seconds": 0} == whole | {"seconds": 0}


@pytest.fixture
def finished(tmp_path):
    problem = cndp_jax.load("baskan-1")
    cndp_jax.solve(problem, generations=3, out=tmp_path)
    return problem, {"generations": 3, "out": tmp_path}


def test_an_earlier_result_is_not_overwritten_unasked(finished, tmp_path):
    problem, settings = finished
    before = (tmp_path / "result.json").read_bytes()
    with pytest.raises(cndp_jax.InputError, match="--overwrite"):
        cndp_jax.solve(problem, **settings, seed=1)
    assert (tmp_path / "result.json").read_bytes() == before
    (tmp_path / "expanded_network_edited.csv").write_text("mine")
    cndp_jax.solve(problem, **settings, seed=1, overwrite=True)
    assert cndp_jax.read_solution(tmp_path).seed == 1
    assert (tmp_path / "expanded_network_edited.csv").read_text() == "mine"


def test_changed_inputs_or_settings_are_named(finished):
    problem, settings = finished
    with pytest.raises(cndp_jax.InputError, match="demand changed"):
        cndp_jax.solve(cndp_jax.load("baskan-2"), **settings, resume=True)
    with pytest.raises(cndp_jax.InputError, match="budget changed"):
        cndp_jax.solve(replace(problem, budget=3), **settings, resume=True)
    with pytest.raises(cndp_jax.InputError, match="seed was 0, not 1"):
        cndp_jax.solve(problem, **settings, seed=1, resume=True)


def test_a_damaged_checkpoint_is_refused(finished, tmp_path):
    problem, settings = finished
    whole = (tmp_path / "checkpoint.npz").read_bytes()
    flipped = whole[:300] + bytes([whole[300] ^ 1]) + whole[301:]
    for damaged in (b"", whole[: len(whole) // 2], flipped):
        (tmp_path / "checkpoint.npz").write_bytes(damaged)
        with pytest.raises(
            cndp_jax.InputError, match=r"checkpoint\.npz: the checkpoint is damaged"
        ):
            cndp_jax.solve(problem, **settings, resume=True)


def test_a_full_disk_is_a_clear_error_and_spares_the_checkpoint(finished, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    problem, settings = finished
    before = (tmp_path / "checkpoint.npz").read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(cndp_jax.InputError, match=r"checkpoint\.npz.*No space left"):
        cndp_jax.solve(problem, **settings, resume=True)
    assert (tmp_path / "checkpoint.npz").read_bytes() == before


def test_a_resumed_run_repeats_neither_baseline_nor_bound(tmp_path, monkeypatch):
    def crash(status):
        if status.stage == "search":
            raise CrashError

    problem = grid(0)
    whole = solution_json(cndp_jax.solve(problem, generations=3))
    with pytest.raises(CrashError):
        cndp_jax.solve(problem, generations=3, out=tmp_path, progress=crash)
    for first_step in ("Solver.first_flows", "certificate", "find_bounds"):
        monkeypatch.setattr(f"cndp_jax.design.run.{first_step}", None)
    resumed = solution_json(cndp_jax.solve(problem, generations=3, out=tmp_path, resume=True))
    assert resumed | {"seconds": 0} == whole | {"seconds": 0}


def test_a_version_1_checkpoint_resumes_from_python_with_the_defaults_of_its_day(tmp_path):
    shutil.copy(VERSION_1, tmp_path)
    was = read_checkpoint(VERSION_1)[0]["settings"]
    given = {"seed": was["seed"], "out": tmp_path, "resume": True}
    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), **given)
    assert solution.settings["tolerance"] == was["tolerance"] != cndp_jax.Memetic().tolerance
    assert solution.objective == pytest.approx(190.80753, rel=1e-6)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_checkpoint_of_each_version_still_resumes(tmp_path, version):
    frozen = FROZEN / f"version_{version}" / "checkpoint.npz"
    shutil.copy(frozen, tmp_path)
    with np.load(frozen) as arrays:
        saved = arrays["log"][:, 2].tolist()
    result = json.loads(cndp("solve", "baskan-1", "--out", tmp_path, "--resume", "--json").stdout)
    assert result["history"]["best"][: len(saved)] == saved
    assert result["objective"] == pytest.approx(190.80753, rel=1e-6)


@pytest.mark.parametrize(("method", "runs", "generations"), [("mode", 2, None), ("ga", 1, 20)])
def test_a_version_3_checkpoint_of_a_population_goes_on(tmp_path, method, runs, generations):
    """That of MODE was written between a generation's trials and its probes."""
    frozen = FROZEN / "version_3" / f"{method}_checkpoint.npz"
    shutil.copy(frozen, tmp_path / "checkpoint.npz")
    with np.load(frozen) as arrays:
        log, values = arrays["log"], arrays["progress.state.members.value"]
    settings = {"runs": runs, "generations": generations, "out": tmp_path, "resume": True}
    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), method, **settings)
    for number, run in enumerate(solution.runs):
        saved = log[log[:, 0] == number, 2].tolist()
        assert run.history.best[: len(saved)].tolist() == saved
        assert run.history.best[len(saved)] <= values[number].min()
        assert run.history.best[-1] < saved[-1]


def test_a_version_3_tree_of_boxes_goes_on(tmp_path):
    shutil.copy(FROZEN / "version_3" / "tree_checkpoint.npz", tmp_path / "checkpoint.npz")
    with np.load(tmp_path / "checkpoint.npz") as arrays:
        assert arrays["tree.solved"] > 12
    problem = cndp_jax.load("baskan-1")
    solution = cndp_jax.solve(problem, out=tmp_path, resume=True, optimality_gap=0.001)
    assert 0.999 * solution.objective <= solution.lower_bound < 190.80753
