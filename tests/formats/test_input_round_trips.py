"""Whatever is written reads back the same, however awkward its ids."""

import csv
from dataclasses import replace

import numpy as np
import pytest

import cndp_jax
from cndp_jax.formats.problem.designs import read_designs
from cndp_jax.formats.results.tables import as_csv
from cndp_jax.formats.writing.expanded import write_expanded_network
from cndp_jax.formats.writing.starter import write_starter
from cndp_jax.formats.writing.trips import trips_file

AWKWARD = [
    *(
        "# 3 Road",
        "#",
        "#7",
        "## x, y",
        "Total",
        "sum",
        "Total (A5)",
        "all",
        "link",
        "from",
        "year",
    ),
    *("=A1", "+4", "-", "-7#1", "@home", "a,=b", "a;-b(", "'q", "it's", '"', 'say "x"', "''=x"),
    *("1,5", "0,25", "1.234", "1,234", "007", "1e3", "inf", "nan", "NA", "none", "null", "true"),
    *("a,b", "a;b;c;d;e;f;g;h;i;j;k;l", "a|b", "a\tb", "a  b", "two\nlines", "a\n\n# b", "a\\"),
    *("Łódź", "東", "A", "a", "x#2", "x:toll", "~ x", "<b>", "$VISION", "Origin 1", "5 %", "€5"),
]
SIZE = 5


def ring(seed, folder):
    """From files in which every cell is quoted."""
    random = np.random.default_rng(seed)
    nodes, links, projects = (random.permutation(AWKWARD)[:SIZE].tolist() for _ in range(3))
    ahead, figures = [*nodes[1:], nodes[0]], ["1.1250"] * SIZE
    tables = {
        "links": {"link": links, "from": nodes, "to": ahead, "capacity": figures, "time": figures},
        "demand": {"origin": nodes, "destination": ahead, "volume": ["2.3750"] * SIZE},
        "candidates": {"link": links, "project": projects, "upper": figures, "cost": [1] * SIZE},
    }
    for role, columns in tables.items():
        with open(folder / f"{role}.csv", "w", encoding="utf-8", newline="") as file:
            rows = [list(columns), *zip(*columns.values(), strict=True)]
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    problem = cndp_jax.read_problem(**{role: folder / f"{role}.csv" for role in tables})
    assert len(problem.network.link_ids) == len(problem.candidate_ids) == SIZE
    return problem


def trips(problem):
    return problem.pairs, problem.scenarios[0].volume.tolist()


@pytest.mark.parametrize("seed", range(40))
def test_networks_trips_and_candidates(seed, tmp_path):
    problem, demand = ring(seed, tmp_path), tmp_path / "demand.csv"
    network = problem.network
    for own in problem, replace(problem, network=replace(network)):  # as it came, and our own way
        path, *_ = write_expanded_network(own, np.ones(SIZE), tmp_path)
        again = cndp_jax.read_problem(path, demand).network
        for name in ("link_ids", "node_ids", "tail", "head", "alpha"):
            np.testing.assert_equal(getattr(again, name), getattr(network, name))
        assert again.capacity.tolist() == [2.125] * SIZE
    (path := tmp_path / "fitted.csv").write_bytes(trips_file(problem, path))
    assert trips(cndp_jax.read_problem(tmp_path / "links.csv", path)) == trips(problem)
    write_starter(problem, np.full(SIZE, 2.375), tmp_path / "p.toml")
    assert set(cndp_jax.load(tmp_path / "p.toml").candidate_ids) == set(network.link_ids)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    return cndp_jax.solve(ring(0, tmp_path_factory.mktemp("ring")), generations=2)


@pytest.mark.parametrize("seed", range(40))
def test_designs_and_programmes(seed, solved, tmp_path):
    problem, path = ring(seed, tmp_path), tmp_path / "d.csv"
    ids, sizes = problem.candidate_ids, [1.125] * SIZE
    design = replace(solved, problem=problem).design_table() | {"expansion": sizes}
    names = problem.projects.names
    programme = {"project": names, "year": [1] * len(names), "size": sizes[: len(names)]}
    for table in design, programme, {link: [1.125] for link in ids}:
        path.write_bytes(as_csv(table))
        assert read_designs(path, problem).tolist() == [sizes]
