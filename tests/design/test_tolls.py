"""Tolls as design variables: searches, proofs, files and messages."""

import csv
import json
from itertools import product

import numpy as np
import pytest
from small_problems import cndp, two_roads

import cndp_jax
from cndp_jax.formats.problem.designs import read_designs
from cndp_jax.results.doubts import solution_doubts

# On `two_roads`, the planner sends 5.5 of the 10 trips by the first. A toll of 1 does the same.
TOLL = {"kind": "toll", "cost": None, "upper": 4.0, "toll_weight": 1.0}
SYSTEM_OPTIMUM = 5.5 * 6.5 + 4.5 * 7.5

LINKS = """link,from,to,directed,capacity,free_flow_time,toll
in,A,B,false,1000,5,0.5
also,A,B,true,600,6,0
round,A,C,false,3000,9,0
on,C,B,false,3000,3,0
"""


@pytest.mark.parametrize("method", ["memetic", "mode", "de", "sa", "ga"])
def test_every_search_finds_pigous_toll(method):
    solution = cndp_jax.solve(two_roads(**TOLL), method, generations=300 if method == "sa" else 40)
    assert solution.objective == pytest.approx(SYSTEM_OPTIMUM, rel=1e-4)
    assert solution.toll == pytest.approx([1, 0], abs=0.1) and not solution.expansion.any()
    assert solution.revenue == pytest.approx(solution.toll @ solution.flow)
    assert SYSTEM_OPTIMUM * (1 - 1e-4) < solution.lower_bound <= SYSTEM_OPTIMUM


def test_the_gains_add_up_to_surplus_and_revenue():
    problem = two_roads(**TOLL | {"toll_weight": 0.5, "upper": 20.0, "elasticity": -0.7})
    solution = cndp_jax.solve(problem)
    assert solution.trips < 10 and solution.gains["existing_trips"] < 0
    assert solution.gains["rest"] == pytest.approx(0.5 * solution.revenue, rel=1e-6)
    pairs = cndp_jax.skims(solution)
    assert pairs["trips_after"] @ pairs["toll_paid"] == pytest.approx(solution.revenue, rel=1e-6)
    assert pairs["trips"] @ pairs["saving"] == pytest.approx(solution.gains["existing_trips"])


def test_a_link_may_be_widened_and_tolled_and_the_bound_says_why_it_stops():
    keys = {"candidates": [1, 1], "kind": ["capacity", "toll"], "cost": [6, 0], "upper": [30, 4]}
    problem = two_roads(**keys, toll_weight=1)
    solution = cndp_jax.solve(problem, optimality_gap=1e-12)
    grid = cndp_jax.evaluate(problem, list(product(np.linspace(0, 4, 13), np.linspace(0, 2, 9))))
    assert problem.candidate_ids == ("1", "1:toll") and solution.design.all()
    assert solution.lower_bound <= solution.objective <= grid.objective.min()
    assert "do not hold with tolls" in solution_doubts(solution)["optimality gap not reached"]


@pytest.mark.parametrize("elasticity", [0, -0.5])
def test_price_points_and_a_budget_of_sites_are_proven(elasticity):
    keys = {"candidates": [1, 2], "step": 0.75, "upper": 3, "fixed_cost": 1, "budget": 1}
    problem = two_roads(**TOLL | keys, cost_weight=0, elasticity=elasticity)
    prices = np.arange(5) * 0.75
    every = cndp_jax.evaluate(problem, [*np.outer(prices, [1, 0]), *np.outer(prices, [0, 1])])
    solution = cndp_jax.solve(problem)
    assert solution.proven_optimal
    assert solution.objective == pytest.approx(every.objective.min(), rel=1e-7)


def test_a_sweep_buys_sites():
    problem = two_roads(**TOLL | {"candidates": [1, 2], "fixed_cost": 1})
    none, one = cndp_jax.sweep(problem, [0, 1])
    assert (none.objective, one.objective) == pytest.approx((70, SYSTEM_OPTIMUM))


def test_nine_node_reaches_the_system_optimum(shared):
    solution = cndp_jax.solve(cndp_jax.load(shared / "pricing/nine-node.toml"))
    assert solution.objective == pytest.approx(2253.918, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sioux-falls-10", "sioux-falls-any-10"])
def test_sioux_falls_does_as_well_as_the_reference(shared, name):
    solution = cndp_jax.solve(cndp_jax.load(shared / f"pricing/{name}.toml"), seed=1)
    assert solution.objective <= 7_265_054 and np.count_nonzero(solution.design) <= 10


@pytest.fixture
def files(tmp_path):
    def write(candidates, network="toll_weight = 2"):
        (tmp_path / "links.csv").write_text(LINKS)
        (tmp_path / "trips.csv").write_text("origin,destination,volume\nA,B,3500\nB,A,300\n")
        (tmp_path / "rows.csv").write_text(candidates)
        keys = f'[network]\nlinks = "links.csv"\ndemand = "trips.csv"\n{network}\n'
        (tmp_path / "p.toml").write_text(keys + '[design]\ncandidates = "rows.csv"\n')
        return tmp_path / "p.toml"

    return write


def test_a_cordon_from_files_to_the_expanded_network(files, tmp_path):
    rows = "link,kind,cost,upper,project\nin,toll,,9,Cordon\nalso,Toll,,9,Cordon\nalso,,9,300,\n"
    file, out = files(rows, "toll_weight = 2\nelasticity = -0.3"), tmp_path / "run"
    result = json.loads(cndp("solve", file, "--out", out, "--json").stdout)
    assert result["candidate_ids"] == ["in:toll", "also:toll", "also"]
    assert result["design"][0] == result["design"][1] == result["toll"][0] > 0 == result["toll"][1]
    assert result["revenue"] == pytest.approx(np.dot(result["toll"], result["flow"]))
    assert sum(result["expansion"]) == result["design"][2]
    assert read_designs(out / "design.csv", cndp_jax.load(file)).tolist() == [result["design"]]
    built = cndp_jax.load(out / "expanded_network.toml", need_candidates=False)
    assert built.network.toll[:2].tolist() == [0.5 + result["toll"][0], 0.5]
    np.testing.assert_allclose(cndp_jax.assign(built).flow, result["flow"], atol=0.01)
    with (out / "skims.csv").open(encoding="utf-8-sig") as text:
        paid = [float(row["toll_paid"]) for row in csv.DictReader(text)]
    assert paid[0] > 0 == paid[1]
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "Who gains and who pays" in page and "Tolled" in page
    cndp_jax.write_report(cndp_jax.read_solution(out), tmp_path / "again.html")
    assert (tmp_path / "again.html").read_text(encoding="utf-8") == page


@pytest.mark.parametrize(
    ("rows", "network", "cause"),
    [
        ("link,kind,upper\nin,toll,5", "", r"rows.csv:2: a toll would change nothing"),
        ("link,kind,upper,cost\nin,tol,5,1", None, r"rows.csv:2: kind is 'tol'"),
        ("link,kind,upper,cost\nin,toll,5,1\non,lane,5,1", None, r"rows.csv:3: kind is 'lane'"),
        ("link,kind,upper\nin,toll,5\nin:toll,toll,4", None, r"rows.csv:3: .* already listed"),
        ("link,kind,upper,cost\nin,toll,5,\non,capacity,5,", None, r"rows.csv:3: cost is empty"),
        ("link,kind,upper,new\nin,toll,5,true", None, r"rows.csv:2: a toll cannot be new"),
        ("link,upper,cost\nin,5,1", "elasticity = 0.3", r"p.toml:4: .* must be from -20 to 0"),
    ],
)
def test_faults(files, rows, network, cause):
    with pytest.raises(cndp_jax.InputError, match=cause):
        cndp_jax.load(files(rows, "toll_weight = 2" if network is None else network))


def test_a_remark_called_kind_still_loads(files):
    problem = cndp_jax.load(files("link,kind,upper,cost\nalso,arterial,5,1"))
    assert not problem.has_tolls and "read as capacity" in problem.source.warnings[0]


@pytest.mark.parametrize("count", [0, 2])
def test_init_proposes_tolls_that_save_time(files, tmp_path, count):
    files("")
    options = "--links", "links.csv", "--demand", "trips.csv", "--tolls=2", f"--count={count}"
    assert "--set toll_weight=1" in cndp("init", *options, cwd=tmp_path).stderr
    assert cndp("init", *options, "--set", "toll_weight=1", cwd=tmp_path).returncode == 0
    problem = cndp_jax.load(tmp_path / "problem.toml")
    is_toll = problem.candidates.is_toll
    assert set(np.array(problem.candidate_ids)[is_toll]) == {"in:toll", "also:toll"}
    assert (~is_toll).sum() >= count
    values = cndp_jax.evaluate(problem, np.outer([0, 0.1], is_toll * problem.candidates.upper))
    assert values.objective[1] < values.objective[0]


def test_a_toll_that_moves_nobody_is_not_recommended():
    solution = cndp_jax.solve(two_roads(volume=1.0, **TOLL | {"upper": 0.5}), start=[0.4])
    assert not solution.design.any() and not solution_doubts(solution)


@pytest.mark.parametrize("elasticity", [0, -0.5])
@pytest.mark.parametrize("incidence", ["auto", "compact"])
def test_no_toll_drives_traffic_onto_a_link_that_is_not_built(incidence, elasticity):
    problem = cndp_jax.from_arrays(
        **{"tail": [1, 1], "head": [2, 2], "alpha": 1, "beta": 1, "capacity": [10, 0], "power": 1},
        **{"origin": [1], "destination": [2], "volume": [10], "elasticity": elasticity},
        **{"kind": ["toll", "capacity"], "new": [False, True], "cost": 0, "upper": [1000, 10]},
        toll_weight=3,
    )
    designs = [[0, 0], [10, 0], [1000, 0], [1000, 10]]
    found = cndp_jax.evaluate(problem, designs, incidence=incidence)
    assert found.gap_reached and found.flow[3] == pytest.approx([0, 10], abs=1e-6)
    for (toll, _), (flow, on_the_new) in zip(designs[:3], found.flow, strict=False):
        cost = 1 + flow / 10 + 3 * toll
        assert [flow, on_the_new] == pytest.approx([10 * (cost / 2) ** elasticity, 0], abs=1e-6)
    assert cndp_jax.assign(problem, designs[2]).flow == pytest.approx(found.flow[2], abs=1e-6)
