"""Whose trips use a road, split by proportionality."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize
from small_problems import all_routes, cndp, grid, solver_for

import cndp_jax
from cndp_jax.api.routes import SPLIT_GAP, RouteSplit, traced
from cndp_jax.design.appraising.contest import Contest
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.model.turns import Turns

# Bar-Gera's example: two origins meet, and then choose between the same two segments.
ENDS = {"a": "AM", "b": "BM", "north": "MN", "south": "MS", "n": "NZ", "s": "SZ"}
LINKS = {
    "link": list(ENDS),
    "from": [ends[0] for ends in ENDS.values()],
    "to": [ends[1] for ends in ENDS.values()],
    "capacity": [1, 1, 40, 120, 1, 1],
    "t0": [1] * 6,
    "b": [0, 0, 1, 1, 0, 0],
    "power": [1] * 6,
}
TRIPS = {"origin": ["A", "B"], "destination": ["Z", "Z"], "trips": [100, 60]}


def by_pair(selection):
    pairs = selection["pairs"]
    return dict(
        zip(zip(pairs["origin"], pairs["destination"], strict=True), pairs["trips"], strict=True)
    )


def by_turn(turns):
    return dict(
        zip(zip(turns["from_link"], turns["to_link"], strict=True), turns["flow"], strict=True)
    )


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"turns": {"from_link": ["a", "b"], "to_link": ["north", "south"], "penalty": [0, 0]}},
        {"elasticity": -0.5},
        {
            "classes": [
                {"name": "car", "demand_scale": 0.5},
                {"name": "truck", "demand_scale": 0.25, "pce": 2},
            ]
        },
        {"scenarios": [{"name": "am", "demand_scale": 0.5}, {"name": "pm", "demand_scale": 1.5}]},
    ],
)
def test_both_origins_split_alike(keys):
    problem = cndp_jax.read_problem(LINKS, TRIPS, **keys)
    north = cndp_jax.select_link(problem, "north")["north"]
    assert by_pair(north) == pytest.approx({("A", "Z"): 25, ("B", "Z"): 15}, rel=1e-4)
    assert north["flow"] == pytest.approx([25, 15, 40, 0, 40, 0], rel=1e-4)
    turns = {("a", "north"): 25, ("a", "south"): 75, ("b", "north"): 15, ("b", "south"): 45}
    turns |= {("north", "n"): 40, ("south", "s"): 120}
    assert by_turn(cndp_jax.turning_volumes(problem)) == pytest.approx(turns, rel=1e-4)


def test_a_banned_turn_has_no_flow():
    ban = {"from_link": ["a"], "to_link": ["north"], "penalty": [np.inf]}
    problem = cndp_jax.read_problem(LINKS, TRIPS, turns=ban)
    assert by_pair(cndp_jax.select_link(problem, "north")["north"]) == pytest.approx(
        {("B", "Z"): 40}
    )
    assert ("a", "north") not in by_turn(cndp_jax.turning_volumes(problem))


def test_a_design_and_a_solution_give_the_same():
    works = {"link": ["north"], "cost": [0], "upper": [80]}
    problem = cndp_jax.read_problem(LINKS, TRIPS, candidates=works)
    for source in ([problem, "north", [80]], [cndp_jax.solve(problem), "north"]):
        pairs = by_pair(cndp_jax.select_link(*source)["north"])
        assert pairs == pytest.approx({("A", "Z"): 50, ("B", "Z"): 30}, rel=1e-4)
    with pytest.raises(cndp_jax.InputError, match="nort"):
        cndp_jax.select_link(problem, "nort")


@pytest.mark.parametrize("seed", range(10))
def test_against_scipy_s_greatest_entropy_over_all_routes(seed):
    problem = grid(seed, toll_weight=0)  # one of its roads costs nothing either way
    network, demand, today = (
        problem.network,
        problem.scenarios[0],
        cndp_jax.assign(problem, gap=1e-12),
    )
    routes, pair = [], []
    for at, ends in enumerate(zip(demand.origin, demand.destination, strict=True)):
        own = [
            np.bincount(links, minlength=network.link_count) for links in all_routes(network, *ends)
        ]
        least = min(each @ today.time for each in own)
        routes += [each for each in own if each @ today.time < least * (1 + 1e-7)]
        pair += [at] * (len(routes) - len(pair))
    routes, pair = np.array(routes, float), np.array(pair)

    def loaded(price):
        weight = np.exp(-routes @ price)
        total = np.bincount(pair, weight)
        return demand.volume[pair] * weight / total[pair], demand.volume @ np.log(total)

    def dual(price):
        flow, log_sums = loaded(price)
        return log_sums + price @ today.flow, today.flow - flow @ routes

    flow = loaded(minimize(dual, 0 * today.flow, jac=True, options={"gtol": 1e-7}).x)[0]
    found = cndp_jax.select_link(problem, network.link_ids)
    expected = routes.T @ (flow[:, None] * routes)
    assert np.array([own["flow"] for own in found.values()]) == pytest.approx(
        expected, abs=1e-3 * flow.max()
    )


def test_a_split_that_does_not_add_up_says_so():
    problem = cndp_jax.read_problem(LINKS, TRIPS)
    today = cndp_jax.assign(problem, gap=SPLIT_GAP)
    (doubt,) = traced(problem, replace(today, flow=2 * today.flow), SolverSettings())[1]
    assert "approximate" in doubt


@pytest.mark.parametrize("ring", [2, 3, 6])
@pytest.mark.parametrize(
    "turns", [{}, {"turns": {"from_link": [1], "to_link": [3], "penalty": [0]}}]
)
@pytest.mark.filterwarnings("error")
def test_flows_add_up_over_a_ring_that_costs_nothing(ring, turns):
    random, ends = np.random.default_rng(ring), []
    for at in range(ring):
        after = f"n{(at + 1) % ring}"
        ends += [("s", f"n{at}"), (f"n{at}", "t"), (f"n{at}", "u"), (f"n{at}", after)]
        ends += [(after, f"n{at}")]
    links = dict(zip(("from", "to"), zip(*ends, strict=True), strict=True))
    links |= {"t0": [5, 5, 5, 0, 0] * ring, "capacity": random.uniform(300, 2000, len(ends))}
    trips = {"origin": ["s"] * 3, "destination": ["t", "u", "n1"], "trips": [2500, 1500, 300]}
    problem = cndp_jax.read_problem(links, trips, **turns)
    found = cndp_jax.select_link(problem, problem.network.link_ids)
    flow = cndp_jax.assign(problem, gap=SPLIT_GAP).flow
    leaving = [own for own, (tail, _) in zip(found.values(), ends, strict=True) if tail == "s"]
    assert sum(own["flow"] for own in leaving) == pytest.approx(flow, abs=5)


def test_free_turns_change_no_route(load_any):
    plain = load_any("sioux-falls-20")
    links = plain.network
    into, out_of = np.nonzero(links.head[:, None] == links.tail)
    turns = Turns(into, out_of, np.where(links.tail[into] == links.head[out_of], np.inf, 0))
    expanded = replace(plain, network=replace(links, turns=turns))
    expected, found = (by_turn(cndp_jax.turning_volumes(each)) for each in (plain, expanded))
    assert max(abs(found.get(key, 0) - expected.get(key, 0)) for key in found | expected) < 5


@pytest.mark.slow
def test_two_starts_agree_on_chicago_sketch(load_any):
    problem = load_any("chicago-sketch-300")
    solver, nothing = solver_for(problem)
    design = problem.candidates.upper / 2
    contest = Contest(solver, design[None], nothing)
    contest.solve(np.arange(1), SPLIT_GAP)
    warm, cold = contest.certified(0), cndp_jax.assign(problem, design, gap=SPLIT_GAP)
    splits, busiest = (
        [RouteSplit(problem, design, own) for own in (warm, cold)],
        np.argsort(-cold.flow),
    )
    assert not any(split.doubt() for split in splits)
    for link in busiest[:1500:100]:
        one, other = (split.select([link]) for split in splits)
        assert abs(one.trips - other.trips).sum() < 0.01 * one.trips.sum()
        assert abs(one.flow - other.flow).max() < 0.01 * cold.flow[link]


def test_from_the_command_line(tmp_path):
    for name, table in (("links.csv", LINKS), ("trips.csv", TRIPS)):
        with (tmp_path / name).open("w", newline="") as file:
            csv.writer(file).writerows([table, *zip(*table.values(), strict=True)])
    command = "assign", "--links", "links.csv", "--demand", "trips.csv", "--select-link", "north"
    done = cndp(*command, "--select-link", "s", "--json", "--out", "today", cwd=tmp_path)
    found = json.loads(done.stdout)["select_link"]
    assert found["s"]["flow"] == pytest.approx([75, 45, 0, 120, 0, 120], rel=1e-4)
    assert found["north"]["pairs"][0] == {
        "origin": "A",
        "destination": "Z",
        "trips": pytest.approx(25, rel=1e-4),
    }
    assert len((tmp_path / "today/turning_volumes.csv").read_text().splitlines()) == 7
    assert "A (62" in cndp(*command, cwd=tmp_path).stdout
    assert cndp(*command, "--out", "today", cwd=tmp_path).returncode == 2


def test_an_assignment_that_was_cut_short_is_not_traced(shared, tmp_path):
    problem = shared / "problems/chicago-sketch-300.toml"
    done = cndp("assign", problem, "--out", tmp_path, "--time-limit", "0.001")
    assert (done.returncode, "not traced" in done.stderr) == (3, True)
    assert [path.name for path in tmp_path.iterdir()] == ["flows.csv"]


@pytest.mark.parametrize(
    ("limit", "cause"), [({"time_limit": 1e-9}, "cut short"), ({"memory": 0.01}, "--memory")]
)
def test_tracing_keeps_to_the_limits_of_time_and_memory(monkeypatch, limit, cause):
    problem = cndp_jax.read_problem(LINKS, TRIPS)
    today = cndp_jax.assign(problem, gap=SPLIT_GAP)
    assert traced(problem, today, SolverSettings())[0].select([2]).trips.sum() == pytest.approx(40)
    monkeypatch.setattr("cndp_jax.api.routes.MOMENT", 0)
    split, (note,) = traced(problem, today, SolverSettings(**limit))
    assert split is None and cause in note


def test_the_report_says_who_uses_the_works(tmp_path):
    works = {"link": ["north"], "cost": [0], "upper": [80]}
    solution = cndp_jax.solve(cndp_jax.read_problem(LINKS, TRIPS, candidates=works))
    cndp_jax.write_report(solution, tmp_path / "report.html")
    section = (tmp_path / "report.html").read_text(encoding="utf-8").partition("Who uses")[2]
    assert "80 trips use it, against 40 before" in section
    assert "south" in section.partition("<h2>")[0]
