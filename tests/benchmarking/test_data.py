"""The benchmarks build their problems from public files."""

import pytest

import cndp_jax
from benchmarks.data import CATALOGUE, Data
from cndp_jax.design.storing.fingerprint import fingerprint


@pytest.mark.parametrize("name", ["anaheim-100", "chicago-sketch-300", "austin-200"])
def test_a_problem_with_committed_candidates_is_the_reference_one(shared, load_any, tmp_path, name):
    (tmp_path / "networks").symlink_to(shared / "networks")
    built = cndp_jax.load(Data(tmp_path).problem(name))
    assert fingerprint(built) == fingerprint(load_any(name))


def test_the_best_known_values_are_the_reference_ones(reference):
    assert CATALOGUE["best_known"] == {name: row["best_known"] for name, row in reference.items()}
