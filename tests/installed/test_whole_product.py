"""One pass through each library that we lean on, for CI to repeat on other versions of them."""

import json
import zipfile

import pytest
from small_problems import cndp

import cndp_jax


def test_a_solve_writes_its_files_and_resumes(tmp_path):
    done = cndp("solve", "baskan-1", "--out", tmp_path)
    assert "190.807" in done.stdout
    assert "Widen 2 of 18" in (tmp_path / "report.html").read_text(encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "checkpoint.npz") as checkpoint:
        assert "allow_pickle.npy" not in checkpoint.namelist()
    resumed = json.loads(cndp("solve", "baskan-1", "--out", tmp_path, "--resume", "--json").stdout)
    assert resumed["objective"] == cndp_jax.read_solution(tmp_path).objective


def test_a_full_cache_is_quiet_and_gives_the_same_bits(tmp_path):
    arguments = "solve", "baskan-1", "--method", "de", "--generations", 3, "--json"
    compiled = *arguments, "--incidence", "compact"
    empty, full = (cndp(*compiled, CNDP_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert list((tmp_path / "compiled").iterdir())
    assert full.stderr == empty.stderr
    assert all(
        line.startswith(("Read ", "Not used: ", "Warning: ")) for line in full.stderr.splitlines()
    )
    assert json.loads(full.stdout)["design"] == json.loads(empty.stdout)["design"]


@pytest.mark.parametrize("arguments", [["solve"], ["evaluate", "baskan-1"]])
def test_a_missing_argument_is_named(arguments):
    done = cndp(*arguments)
    assert done.returncode == 2
    assert "Missing argument" in done.stderr
