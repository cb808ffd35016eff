"""The benchmarks build their problems from public files."""

import csv

import pytest

import cndp_jax
from benchmarks.data import CATALOGUE, HERE, Data
from cndp_jax.design.storing.fingerprint import fingerprint


@pytest.mark.parametrize("name", [path.stem for path in sorted((HERE / "candidates").iterdir())])
def test_a_problem_with_committed_candidates_is_the_reference_one(shared, load_any, tmp_path, name):
    (tmp_path / "networks").symlink_to(shared / "networks")
    built = cndp_jax.load(Data(tmp_path).problem(name))
    assert fingerprint(built) == fingerprint(load_any(name))


def test_the_best_known_values_are_the_reference_ones_or_a_little_better(reference, shared):
    with (shared / "problems" / "large.csv").open() as file:
        large = {row["problem"]: row for row in csv.DictReader(file)}
    given = {name: float(row["best_known"]) for name, row in (reference | large).items()}
    assert CATALOGUE["best_known"].keys() == given.keys()
    for name, value in CATALOGUE["best_known"].items():
        assert given[name] * (1 - 1e-3) < value <= given[name]
    for name, figures in CATALOGUE["published"].items():
        assert figures == [int(large[name][f"published_{each}"]) for each in ("design", "bound")]
