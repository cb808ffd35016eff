"""The fit of today's flows to traffic counts, and what every command says that it read."""

import json

import numpy as np
import pytest
from small_problems import cndp

import cndp_jax

LINKS = (
    "link,from,to,capacity,t0,obs_volume,surface\n"
    "a,A,B,900,2,{},tar\nb,B,C,900,2,{},tar\nc,C,A,900,2,,tar\n"
)
FILES = "--links", "links.csv", "--demand", "trips.csv"


def town(folder, *counts, **keys):
    (folder / "links.csv").write_text(LINKS.format(*counts))
    (folder / "trips.csv").write_text("o,d,trips\nA,C,1000\n")
    works = {"link": ["a"], "cost": [0.1], "upper": [500]}
    return cndp_jax.read_problem(
        folder / "links.csv", folder / "trips.csv", candidates=works, **keys
    )


def test_assign_gives_the_fit_the_worst_links_and_a_plot(tmp_path):
    town(tmp_path, 900, 1200)
    done = cndp("assign", *FILES, "--json", "--out", "today", cwd=tmp_path)
    rmse = 100 * np.sqrt((100**2 + 200**2) / 2) / 1050
    assert json.loads(done.stdout)["validation"] == {
        "links": 2,
        "rmse_percent": pytest.approx(rmse),
        "geh_under_5": 0.5,
    }
    assert "Read 3 links, 2 zones, 1,000 trips, one class" in done.stderr
    assert "Not used: 'surface' of links.csv" in done.stderr
    assert (tmp_path / "today/counts.png").stat().st_size
    worst = cndp("assign", *FILES, cwd=tmp_path).stdout.partition("fit worst")[2]
    assert worst.index("6.03") < worst.index("3.24")


def test_counts_are_of_vehicles(tmp_path):
    problem = town(tmp_path, 1000, 1000, classes=[{"name": "truck", "pce": 2.5}])
    assert cndp_jax.assign(problem).validation.rmse_percent == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("count", "is_poor"), [(1050, False), (400, True)])
def test_a_poor_fit_is_a_banner(tmp_path, count, is_poor):
    cndp_jax.solve(town(tmp_path, count, count), out=tmp_path / "run")
    cndp_jax.write_report(cndp_jax.read_solution(tmp_path / "run"), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "against the counts" in page
    assert ("may be misread" in page) == is_poor


def test_a_bad_count_is_no_fault(tmp_path):
    problem = town(tmp_path, "broken", 1000)
    assert cndp_jax.assign(problem).validation.links == 1
    assert "obs_volume is no plain number" in problem.source.warnings[0]
