"""Steps, set-up costs, new links and projects against exhaustion; money against its formula."""

import csv
import itertools
import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from small_problems import cndp, grid, town, two_roads, two_roads_travel_time

import cndp_jax
from cndp_jax.design.bounding.design_cuts import DesignCuts
from cndp_jax.design.choices.listing import Listing
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.model.rules import broken_rule
from cndp_jax.report import findings
from cndp_jax.results.doubts import solution_doubts, study_doubts
from cndp_jax.runtime.clock import Clock

MONEY = {"currency": "EUR", "time_unit": "minute", "value_of_time": 12, "periods_per_year": 250}
MONEY |= {"years": 20, "discount_rate": 0.04}
WORTH = 12 / 60 * 250 * (1 - 1.04**-20) / 0.04


def choices(seed, step=(4, 4, 8, 8, 2, 4), **settings):
    """The grid with a new link, a project of two links, and set-up costs."""
    problem = grid(seed, **settings)
    is_new = np.arange(25) == problem.candidates.link[2]
    capacity = problem.network.capacity * ~is_new
    project = "", "", "", "", "both", "both"
    rules = {"step": step, "fixed_cost": [3, 0, 5, 0, 1, 1], "project": project}
    candidates = replace(problem.candidates, upper=[8, 8, 8, 8, 4, 8], **rules)
    network = replace(problem.network, capacity=capacity, planned=is_new)
    return replace(problem, network=network, candidates=candidates)


def every_design(problem):
    levels = (0, 4, 8), (0, 4, 8), (0, 8), (0, 8), (0, 2, 4)
    designs = np.array([(*own, 2 * own[-1]) for own in itertools.product(*levels)], float)
    return designs[problem.spending(designs).sum(axis=1) <= (problem.budget or np.inf)]


@pytest.mark.parametrize(
    ("seed", "settings"),
    [
        (0, {}),
        (1, {"budget": 30, "cost_weight": 0}),
        (2, {"cost_exponent": 0.5}),
        (3, {"budget": 22}),
    ],
)
def test_a_proven_design_is_the_best_of_all(seed, settings):
    problem = choices(seed, **settings)
    solution = cndp_jax.solve(problem)
    least = cndp_jax.evaluate(problem, every_design(problem)).objective.min()
    assert solution.proven_optimal
    assert solution.lower_bound == solution.objective == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_no_design_falls_below_a_cut(seed):
    problem = choices(seed, preload=0.5 * seed)
    designs, levels = every_design(problem), Listing.of(problem).levels
    times = cndp_jax.evaluate(problem, designs).travel_time
    solver = Solver.of(problem, SolverSettings(), Clock(None, None))
    sizes = designs[:, problem.projects.lead]
    constants, terms = DesignCuts(solver, solver.first_flows(designs[0]), levels).cuts(sizes[::17])
    level = (sizes / problem.projects.step).round().astype(int)
    bounds = constants[:, None] + terms[:, level, np.arange(5)].sum(axis=2)
    assert (bounds <= times * (1 + 1e-9)).all()
    assert (bounds[:, ::17].diagonal() > 0.75 * times[::17]).all()


def braess(**settings):
    links = {"tail": list("sasba"), "head": list("atbtb"), "alpha": [0, 45, 45, 0, 0]}
    links |= {"beta": [1, 0, 0, 1, 1e-9], "capacity": [100, 1, 1, 100, 0], "power": 1}
    trips = {"origin": ["s"], "destination": ["t"], "volume": 4000}
    rules = {"candidates": [5], "new": True, "upper": 100, "step": 100, "fixed_cost": 1}
    return cndp_jax.from_arrays(**links, **trips, **rules, **settings)


@pytest.mark.parametrize("incidence", ["auto", "compact"])
def test_a_batch_holds_designs_with_different_links_open(incidence):
    result = cndp_jax.evaluate(braess(), [[0], [100], [0]], incidence=incidence)
    np.testing.assert_allclose(result.travel_time, [260_000, 320_000, 260_000], rtol=1e-7)
    assert result.flow[0, 4] == pytest.approx(0, abs=1e-6)


def test_a_free_road_that_does_harm_is_not_built():
    solution = cndp_jax.solve(braess(cost_weight=0, budget=10))
    assert (solution.design.tolist(), solution.proven_optimal) == ([0], True)
    assert solution.equilibrium.time[4] == np.inf


@pytest.mark.parametrize("method", ["memetic", "mode", "de", "sa", "ga"])
def test_every_method_returns_a_buildable_design(method, tmp_path):
    problem = choices(1, step=(4, 0, 0, 8, 2, 0), budget=25)
    solution = cndp_jax.solve(problem, method, generations=30, out=tmp_path)
    assert broken_rule(problem, solution.design) == ""
    assert solution.spending <= 25
    assert not solution.proven_optimal
    assert solution.lower_bound <= solution.objective < solution.baseline.travel_time
    assert solution_json(cndp_jax.read_solution(tmp_path)) == solution_json(solution)
    built = cndp_jax.load(tmp_path / "expanded_network.toml", need_candidates=False)
    assert cndp_jax.assign(built).travel_time == pytest.approx(solution.travel_time, rel=1e-6)


@pytest.mark.parametrize(("fixed_cost", "is_built"), [(10, True), (40, False)])
def test_a_set_up_cost_is_paid_once_or_avoided(fixed_cost, is_built):
    solution = cndp_jax.solve(two_roads(fixed_cost=fixed_cost))
    built = minimize_scalar(lambda y: two_roads_travel_time(y) + 2 * y, bounds=(1, 30)).fun
    assert solution.objective == pytest.approx(built + fixed_cost if is_built else 70, rel=1e-6)


@pytest.mark.slow
def test_local_search_beats_rounding_where_designs_are_too_many_to_list(monkeypatch):
    smooth = town(8, 20)
    lanes = replace(smooth.candidates, step=smooth.candidates.upper / 2, fixed_cost=30)
    problem = replace(smooth, candidates=lanes)
    proven = cndp_jax.solve(problem)
    monkeypatch.setattr("cndp_jax.design.choices.listing.MOST_LISTED", 1)
    searched = cndp_jax.solve(problem)
    assert (proven.proven_optimal, searched.proven_optimal) == (True, False)
    assert searched.lower_bound <= proven.objective == pytest.approx(searched.objective, rel=1e-6)


def test_a_proof_that_is_cut_short_claims_nothing():
    solution = cndp_jax.solve(choices(0), generations=0)
    assert (solution.proven_optimal, solution.stop_reason) == (False, "generation_limit")


def test_a_resumed_choice_ends_with_the_same_bits(tmp_path):
    problem = choices(1, step=(4, 0, 0, 8, 2, 0), budget=25)
    whole = solution_json(cndp_jax.solve(problem, generations=15, out=tmp_path))
    again = solution_json(cndp_jax.solve(problem, generations=15, out=tmp_path, resume=True))
    assert again | {"seconds": 0} == whole | {"seconds": 0}


@pytest.mark.parametrize(
    ("name", "budget", "exact"), [("sf-10-1", 4500, 5678135.37), ("sf-10-3", 2550, 6227910.89)]
)
def test_reys_instances(shared, name, budget, exact):
    solution = cndp_jax.solve(cndp_jax.load(shared / "projects" / f"{name}.toml", budget=budget))
    assert solution.proven_optimal
    assert solution.objective == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize(
    ("design", "rule"),
    [([3, 0, 0, 0, 0, 0], "whole multiple of its step, 4"), ([0, 0, 0, 0, 2, 8], "project both")],
)
def test_evaluate_names_the_rule(design, rule):
    with pytest.raises(cndp_jax.InputError, match=f"design 2, .*{rule}"):
        cndp_jax.evaluate(choices(0), [np.zeros(6), design])


def test_the_bound_stays_tight_without_limits_and_with_steps(load_any, reference, no_lift):
    problem = load_any("sioux-falls")
    wide = replace(problem, candidates=replace(problem.candidates, upper=1e9))
    bound = cndp_jax.solve(wide, generations=0).lower_bound
    assert bound == pytest.approx(reference["sioux-falls"]["system_optimum"], rel=1e-4)
    stepped = replace(problem, candidates=replace(problem.candidates, step=10))
    assert cndp_jax.solve(stepped, "de", generations=0).lower_bound > bound + 0.5


@pytest.mark.parametrize("settings", [{"upper": 0}, {"budget": 0}, {"budget": 3, "step": 2}])
def test_the_bound_is_z_where_only_one_design_exists(settings):
    solution = cndp_jax.solve(two_roads(**settings), "de")
    assert solution.lower_bound == solution.objective == pytest.approx(70)
    assert solution.proven_optimal


def test_money_follows_its_formula():
    solution = cndp_jax.solve(two_roads(cost=2 * WORTH, step=3, appraisal=MONEY))
    saved, spent = 70 - two_roads_travel_time(6), 12 * WORTH
    result = solution_json(solution)
    assert result["design"] == [6]
    assert result["benefit"] == pytest.approx(WORTH * saved)
    assert result["net_present_value"] == pytest.approx(WORTH * saved - spent)
    assert result["benefit_cost_ratio"] == pytest.approx(saved / 12)
    assert result["minutes_saved_per_trip"] == pytest.approx(saved / 10)
    assert result["projects"][0]["benefit"] == pytest.approx(result["benefit"])
    for row in result["demand_tests"]:
        volume = 10 * row["demand_scale"]
        expected = two_roads_travel_time(0, volume) - two_roads_travel_time(6, volume)
        assert row["benefit"] == pytest.approx(WORTH * expected, rel=1e-5)
        assert row["relative_gap"] <= 1e-8
    assert [row["demand_scale"] for row in result["demand_tests"]] == [0.8, 0.9, 1, 1.1, 1.2]


def test_a_projects_benefit_is_what_leaving_it_out_loses():
    problem = choices(0)
    costs = {name: WORTH * getattr(problem.candidates, name) for name in ("cost", "fixed_cost")}
    appraisal = two_roads(appraisal=MONEY).appraisal
    priced = replace(problem, candidates=replace(problem.candidates, **costs))
    solution = cndp_jax.solve(replace(priced, appraisal=appraisal, cost_weight=1 / WORTH))
    rows = solution_json(solution)["projects"]
    assert len(rows) > 1
    for row in rows:
        without = solution.design * ~np.isin(problem.candidate_ids, row["links"])
        lost = cndp_jax.assign(problem, without).travel_time - solution.travel_time
        assert row["benefit"] == pytest.approx(WORTH * lost, rel=1e-5)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"appraisal": MONEY, "cost_weight": 1}, "may not be given as well"),
        ({"appraisal": {"value_of_time": 9}}, "time_unit is missing"),
        ({"appraisal": MONEY | {"discount_rate": 4}}, "as 0.035 for 3.5%"),
        ({"new": True}, "its capacity must be 0"),
    ],
)
def test_faults(settings, cause):
    with pytest.raises(cndp_jax.InputError, match=cause):
        two_roads(**settings)


def test_widening_nothing_says_why():
    solution = cndp_jax.solve(two_roads(cost=1e6, budget=1e7))
    assert "the budget is unspent. With cost_weight = 1" in findings.decision(solution)


def test_doubts_reach_the_json_the_plots_and_the_report(tmp_path):
    links = {"from": [1, 3], "to": [2, 4], "capacity": [9, 9], "t0": [1, 1]}
    trips = {"origin": [1, 1], "destination": [2, 4], "volume": [20, 5]}
    rows = {"link": [1], "cost": [1], "upper": [9], "note": ["PLACEHOLDER"]}
    problem = cndp_jax.read_problem(links, trips, candidates=rows, unreachable="skip")
    solution = cndp_jax.solve(problem, time_limit=1e-9)
    doubts = solution_doubts(solution)
    assert {"placeholder costs", "hardly searched", "trips left out"} <= set(doubts)
    cndp_jax.write_report(solution, tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for label, sentence in doubts.items():
        assert sentence in solution_json(solution)["warnings"]
        assert page.index(sentence[:30]) < page.index('class="decision"')
        for plot in (cndp_jax.plot_expansions, cndp_jax.plot_congestion, cndp_jax.plot_convergence):
            assert label in plot(solution).texts[0].get_text()
    cut = cndp_jax.sweep(problem, [1, 2], time_limit=1e-9)
    assert "plateau" in study_doubts(cut)["searches cut short"]
    assert "searches cut short" in cndp_jax.plot_sweep(cut).texts[0].get_text()


def test_init_writes_lanes_both_ways_and_no_connectors(shared, tmp_path):
    folder = shared / "networks" / "Anaheim"
    files = "--links", folder / "Anaheim_net.tntp", "--demand", folder / "Anaheim_trips.tntp"
    assert cndp("init", *files, cwd=tmp_path).returncode == 0
    text = (tmp_path / "problem.toml").read_text()
    head, _, appraisal = text.partition("# [appraisal]")
    (tmp_path / "problem.toml").write_text(head + "[appraisal]" + appraisal.replace("\n# ", "\n"))
    problem = cndp_jax.load(tmp_path / "problem.toml")
    network, rows = problem.network, problem.candidates
    assert problem.name == "Anaheim"
    assert problem.appraisal.worth > 0
    assert (
        network.through[network.tail[rows.link]].all()
        and network.through[network.head[rows.link]].all()
    )
    assert (rows.step == 1800).all()
    ends = set(zip(network.tail[rows.link], network.head[rows.link], strict=True))
    opposites = set(zip(network.head, network.tail, strict=True))
    assert all(pair[::-1] in ends for pair in ends & opposites)


def test_a_sweep_and_a_ranking_are_written_as_tables(tmp_path):
    (tmp_path / "links.csv").write_text("from,to,capacity,t0,b,power\na,b,1,1,1,1\na,b,0,3,1,1\n")
    (tmp_path / "trips.csv").write_text("o,d,trips\na,b,10\n")
    (tmp_path / "c.csv").write_text(
        "link,upper,step,fixed_cost,new,project\n1,9,9,8,,wide\n2,9,9,3,true,new\n"
    )
    (tmp_path / "p.toml").write_text(
        '[network]\nlinks = "links.csv"\ndemand = "trips.csv"\n'
        '[design]\ncandidates = "c.csv"\nbudget = 9\n'
    )
    assert (
        cndp("sweep", "p.toml", "--budgets", "0,3,8", "--out", "run", cwd=tmp_path).returncode == 0
    )

    def rows(name):
        return list(csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines()))

    assert [(row["wide"], row["new"]) for row in rows("run/sweep.csv")] == [
        ("0.0", "0.0"),
        ("0.0", "9.0"),
        ("9.0", "0.0"),
    ]
    assert "wide" in (tmp_path / "run/sweep.html").read_text(encoding="utf-8")
    (tmp_path / "d.csv").write_text("1,2\n9,9\n0,9\n9,0\n")
    result = cndp("evaluate", "p.toml", "d.csv", "--out", "ranked.csv", "--json", cwd=tmp_path)
    assert json.loads(result.stdout)["rank"] == [3, 2, 1]
    assert "more than the budget" in result.stderr
    assert [row["design"] for row in rows("ranked.csv")] == ["3", "2", "1"]


@pytest.mark.parametrize(("start", "better"), [(30, 27), (0, 3)])
def test_a_design_that_one_step_improves_says_so(start, better):
    problem = two_roads(step=3)
    solution = cndp_jax.solve(problem, "sa", population=1, generations=0, start=[[start]])
    assert solution.nearby_objective == pytest.approx(two_roads_travel_time(better) + 2 * better)
    best = cndp_jax.solve(problem, "sa", population=1, generations=0, start=[[6]])
    assert best.nearby_objective is None


def test_a_sweep_at_its_generation_limit_warns_of_its_unproven_points():
    points = cndp_jax.sweep(choices(0), [0, 20, 40], generations=0)
    assert study_doubts(points)["searches cut short"].startswith("2 of the 3")


def test_evaluate_appraises_named_designs_with_keys_from_the_command_line(tmp_path):
    files = {
        "links.csv": "from,to,capacity,t0,b,power\na,b,1,1,1,1\na,b,3,3,1,1\n",
        "trips.csv": "o,d,trips\na,b,10\n",
        "c.csv": "link,upper,cost\n1,30,1000\n",
        "d.csv": "name,1\nNothing,0\nWide,6\n",
        "p.toml": '[network]\nlinks = "links.csv"\ndemand = "trips.csv"\n'
        '[design]\ncandidates = "c.csv"\n[appraisal]\n'
        + "".join(f"{key} = {json.dumps(value)}\n" for key, value in MONEY.items()),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    arguments = "evaluate", "p.toml", "d.csv", "--set", "value_of_time=24"
    result = json.loads(cndp(*arguments, "--json", cwd=tmp_path).stdout)
    benefit = 2 * WORTH * (70 - two_roads_travel_time(6))
    assert result["names"] == ["Nothing", "Wide"]
    assert result["net_present_value"] == pytest.approx([0, benefit - 6000])
    assert result["benefit_cost_ratio"] == [None, pytest.approx(benefit / 6000)]
    text = cndp(*arguments, cwd=tmp_path).stdout
    assert "(EUR)" in text and text.index("Wide") < text.index("Nothing")


def test_steps_that_fit_badly_are_named():
    both = {"candidates": [1, 2], "project": ["p", "p"], "upper": [12, 12]}
    assert not two_roads(**both, step=[6, 3]).source.warnings
    assert "parts of 100%" in two_roads(**both, step=[6, 4]).source.warnings[0]
    with pytest.raises(cndp_jax.InputError, match="above its upper bound"):
        two_roads(step=5).replace(upper=3)


def test_a_link_and_a_project_of_one_name_stay_apart():
    assert two_roads(candidates=[1, 2], project=["", "1"]).projects.names == ("link 1", "1")


def with_a_detour(**settings):
    """Nobody takes the second road, however wide it is."""
    links = {"tail": list("aa"), "head": list("bb"), "alpha": [1, 99], "beta": 1, "capacity": 1}
    trips = {"origin": ["a"], "destination": ["b"], "volume": 10, "power": 1}
    return cndp_jax.from_arrays(**links, **trips, candidates=[1, 2], upper=4, **settings)


@pytest.mark.parametrize("method", ["memetic", "de"])
@pytest.mark.parametrize("step", [0, 4])
def test_a_spare_budget_buys_no_road_that_nobody_uses(method, step):
    problem = with_a_detour(cost=1, step=step)
    (point,) = cndp_jax.sweep(problem, [100], method, start=[[4, 4]])
    assert point.design.tolist() == [4, 0]
    assert (point.objective, point.gap_reached) == (pytest.approx(30), True)


def test_an_unused_road_stays_if_ones_own_objective_wants_it():
    problem = with_a_detour(cost=1, step=4, cost_weight=0)
    assert cndp_jax.solve(problem, objective=lambda x, t, y: -y.sum()).design.tolist() == [4, 4]


@pytest.mark.parametrize("settings", [{"appraisal": MONEY}, {"cost_weight": 0}, {}])
def test_widening_nothing_names_a_budget_that_rules_projects_out(settings):
    problem = with_a_detour(cost=[2, 1], step=4, budget=5, **settings)
    why = findings.decision(cndp_jax.solve(problem))
    assert "within the budget" in why and "too small for 1 of the 2 projects" in why
    assert "unspent" not in why
