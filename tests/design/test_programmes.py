import json
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from agencies import agency, schedule_of
from scipy.optimize import minimize
from small_problems import cndp

import cndp_jax
from cndp_jax import InputError
from cndp_jax.design.programmes import plan
from cndp_jax.design.storing import checkpoints
from cndp_jax.formats.problem.designs import read_designs
from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.conflicts import smallest_conflict
from cndp_jax.results.doubts import solution_doubts

LINKS = "link,from,to,free_flow_time,capacity,b,power\n" + "".join(
    f"{at},n{at},n{at + 1},10,100,1,1\n" for at in range(1, 5)
)
WORKS = """link,project,step,upper,fixed_cost,district,status,requires,one_of,earliest,latest,lower
1,A,100,100,100000,North,,,,,,
2,B,300,300,200000,North,,,,,,
3,C,100,100,300000,South,,,,,,
4,D,100,100,9000000,South,,,,,,
"""
PROBLEM = """[network]
links = "links.csv"
demand = "trips.csv"
[design]
candidates = "works.csv"
[appraisal]
time_unit = "hour"
value_of_time = 1
periods_per_year = 100
years = 20
discount_rate = 0
[[stages]]
year = 2030
budget = 250000
[[stages]]
year = 2040
budget = 350000
"""


@pytest.fixture
def road(tmp_path):
    """Four links in a row: adding y to one saves 1000 y / (100 + y) hours a period."""

    def written(more="", extra_row="", **cells):
        rows = [line.split(",") for line in WORKS.splitlines()]
        for key, value in cells.items():
            project, column = key.split("_", 1)
            rows[" ABCD".index(project)][rows[0].index(column)] = value
        works = "\n".join([*map(",".join, rows), extra_row])
        files = {"links.csv": LINKS, "trips.csv": "origin,destination,trips\nn1,n5,100\n"}
        for name, text in (files | {"works.csv": works, "p.toml": PROBLEM + more}).items():
            (tmp_path / name).write_text(text)
        return tmp_path / "p.toml"

    return written


def years(solution):
    table = solution.programme_table()
    return {name: year for name, year in zip(table["project"], table["year"], strict=True) if year}


def check(own, solution):
    schedule = schedule_of(solution.programme_table())
    value, *others = own.values([schedule, *own.schedules])
    allowed = 3 * solution.benefit_error + 1e-9 * abs(solution.benefit) + 1e-3
    assert own.allows(schedule)
    assert solution.net_present_value == pytest.approx(value, abs=allowed)
    assert value >= max(others) - allowed - 1e-5 * abs(value)
    assert solution.year_table()["cumulative_net"][-1] == pytest.approx(value, abs=allowed)
    found = cndp_jax.evaluate(solution.problem, solution.programme_table(), cores=1)
    assert found.net_present_value == pytest.approx(
        [value], abs=allowed + 3 * found.benefit_error[0]
    )
    assert found.is_allowed.all()


@pytest.mark.parametrize("seed", [1, 2, 3, 5, 6, 9, 12, 29, 39])
def test_the_best_schedule_is_found_and_proven(seed):
    own = agency(seed)
    solution = cndp_jax.solve(own.problem(), cores=1)
    check(own, solution)
    assert solution.proven_optimal


@pytest.mark.parametrize("seed", [1, 5, 10])
def test_the_local_search_alone_finds_it_and_claims_no_proof(seed, monkeypatch):
    monkeypatch.setattr(plan.Schedules, "of", lambda *_: None)
    own = agency(seed, stages=3)
    solution = cndp_jax.solve(own.problem(), cores=1)
    check(own, solution)
    assert (solution.lower_bound, solution.proven_optimal) == (None, False)
    assert "several stages" in solution.lower_bound_note


def test_cuts_prove_a_design_under_rules(monkeypatch):
    monkeypatch.setattr(plan.Schedules, "of", lambda *_: None)
    own = agency(4, stages=1)
    solution = cndp_jax.solve(own.problem(), cores=1)
    check(own, solution)
    assert own.rules and solution.proven_optimal


@pytest.mark.slow
def test_many_generated_programmes():
    for own in map(agency, range(130, 170)):
        if not own.schedules:
            with pytest.raises(InputError, match=r"conflict|no choice"):
                cndp_jax.solve(own.problem(), cores=1)
        elif not (solution := cndp_jax.solve(own.problem(), cores=1)).equilibrium.leeway:
            check(own, solution)


def test_smooth_sizes_match_scipy(road):
    cells = {f"{name}_{key}": "" for name in "ABCD" for key in ("step", "fixed_cost")}
    problem = cndp_jax.load(road(**cells)).replace(cost=[2000, 3000, 4000, 1e6], upper=500)
    solution = cndp_jax.solve(problem, cores=1)
    stage, cost = solution.schedule.stage[:3], problem.candidates.cost[:3]

    def best(stage):
        def loss(y):
            return (cost * y / (1 + stage) - 2e6 * y / (100 + y) / (1 + stage)).sum() / 1e6

        limits = {
            "type": "ineq",
            "fun": lambda y: [2.5, 3.5] - np.bincount(stage, cost * y, 2) / 1e5,
        }
        options = {"bounds": [(0, 500)] * 3, "constraints": limits, "tol": 1e-14}
        return -1e6 * minimize(loss, np.full(3, 20.0), **options).fun

    assert solution.net_present_value == pytest.approx(best(stage), rel=1e-6)
    every = (np.array(each) for each in np.ndindex(2, 2, 2))
    assert solution.net_present_value == pytest.approx(max(map(best, every)), rel=1e-6)


def test_the_closed_form_and_what_a_board_asks(road, tmp_path):
    run = cndp("solve", road(), "--force", "C", "--alternatives", 2, "--out", tmp_path / "out")
    assert "Forcing C costs 100,000 of the net present value" in " ".join(run.stdout.split())
    result = json.loads((tmp_path / "out/result.json").read_text())
    rows = {row["project"]: row for row in result["programme"]}
    assert [row["year"] for row in rows.values()] == [None, 2030, 2040, None]
    assert result["net_present_value"] == pytest.approx(1.3e6 + 0.35e6)
    assert [each["value_change"] for each in result["alternatives"]] == pytest.approx([0, -4e5])
    assert rows["B"]["value_if_deferred"] == pytest.approx(-6.5e5)
    assert rows["B"]["value_if_dropped"] == pytest.approx(-1.3e6)
    assert rows["C"]["binding"] == ["C is forced", "the budget of 2030 is 250,000"]
    assert rows["A"]["value_if_added"] == pytest.approx(9e5)
    assert "would not pay" in rows["D"]["reason"]
    again = cndp_jax.read_solution(tmp_path / "out")
    assert again.forcing == result["forcing"]
    assert again.programme_table()["reason"] == [row["reason"] for row in rows.values()]
    assert "What to build when" in (tmp_path / "out/report.html").read_text()
    found = cndp_jax.evaluate(again.problem, tmp_path / "out/alternatives.csv")
    assert found.net_present_value == pytest.approx([1.65e6, 1.25e6])


@pytest.mark.parametrize(
    ("cells", "more", "expected"),
    [
        ({}, "", {"B": 2030, "A": 2040}),
        ({"B_status": "excluded"}, "", {"A": 2030, "C": 2040}),
        ({"B_requires": "A"}, "", {"A": 2030, "B": 2040}),
        ({"A_one_of": "x", "B_one_of": "X"}, "", {"B": 2030, "C": 2040}),
        ({"B_earliest": "2031"}, "", {"A": 2030, "B": 2040}),
        ({"A_latest": "2039"}, "", {"B": 2030, "C": 2040}),
        ({"C_status": "Committed"}, "", {"B": 2030, "C": 2040}),
        (
            {},
            '[[limits]]\nwhere = { district = "South" }\nmin_spending = 1',
            {"B": 2030, "C": 2040},
        ),
        (
            {},
            '[[limits]]\nwhere = { district = ["north"] }\nmax_spending = 1e5',
            {"A": 2030, "C": 2040},
        ),
    ],
)
def test_each_rule(road, cells, more, expected):
    assert years(cndp_jax.solve(cndp_jax.load(road(more, **cells)), cores=1)) == expected


def test_money_is_carried_over_only_if_that_is_asked_for(road):
    problem = cndp_jax.load(road(), carry_over=True)
    assert years(cndp_jax.solve(problem, cores=1)) == {"B": 2030, "A": 2040, "C": 2040}


def test_years_that_no_stage_meets_and_token_projects_are_named(road):
    problem = cndp_jax.load(road(A_earliest="2041", B_requires="D", D_step="", D_fixed_cost=""))
    assert any("works.csv:2: A can never be built" in each for each in problem.source.warnings)
    solution = cndp_jax.solve(problem.replace(cost={"4": 1e5}), generations=6, cores=1)
    assert "Left out, since A opens in 2041" in solution.programme_table()["reason"][0]
    assert "built of D" in solution_doubts(solution)["token project"]


def test_one_stage_is_a_problem_like_any_other(road):
    staged = cndp_jax.solve(cndp_jax.load(road(), stages=[{"year": 2030, "budget": 3e5}]), cores=1)
    (path := road()).write_text(PROBLEM.partition("[[stages]]")[0])
    plain = cndp_jax.solve(cndp_jax.load(path, budget=3e5), cores=1)
    assert (staged.objective, staged.lower_bound) == (plain.objective, plain.lower_bound)
    assert years(staged) == {"A": 2030, "B": 2030}


def test_alternatives_may_share_a_link(road, tmp_path):
    path = road(extra_row="1,E,400,400,150000,North,,,a,,,", A_one_of="a")
    solution = cndp_jax.solve(cndp_jax.load(path), out=tmp_path / "out", cores=1)
    assert years(solution) == {"E": 2030, "B": 2040}
    assert solution.net_present_value == pytest.approx(1.45e6 + 0.65e6)
    assert solution.expansion.tolist() == [400, 300, 0, 0]
    table = solution.programme_table()
    assert table["reason"][0] == "It would be worth less than E."
    assert table["value_if_added"][0] == pytest.approx(0.9e6 - 1.45e6)
    design = read_designs(tmp_path / "out/design.csv", solution.problem)
    assert design.tolist() == [solution.design.tolist()]


def test_evaluate_says_which_rules_a_programme_breaks(road, tmp_path):
    (tmp_path / "own.csv").write_text("project,year\nB,2030\nC,2030\nA,\n")
    found = json.loads(
        cndp("evaluate", road(B_requires="A"), tmp_path / "own.csv", "--json").stdout
    )
    assert found["net_present_value"] == pytest.approx([2e6])
    assert found["over_budget"] == [True]
    assert found["broken_rules"] == [["the budget of 2030 is 250,000", "B requires A"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("B,2031,", "own.csv:2: no stage opens in 2031"),
        ("Z,2030,", "own.csv:2: there is no project 'Z'"),
        ("B,2030,150", "own.csv:2: .* not a whole multiple"),
        ("B,2030,0", "own.csv:2: .* clear its year"),
        ("B,2030,\nB,2040,", "own.csv:3: project 'B' is already listed"),
    ],
)
def test_a_bad_programme_is_refused(road, tmp_path, text, message):
    (tmp_path / "own.csv").write_text(f"project,year,size\n{text}\n")
    with pytest.raises(InputError, match=message):
        cndp_jax.evaluate(cndp_jax.load(road()), tmp_path / "own.csv")


@pytest.mark.parametrize(
    ("cells", "more", "message"),
    [
        ({"A_status": "promised"}, "", "works.csv:2: status is 'promised'"),
        ({"B_requires": "Z"}, "", "works.csv:3: requires names 'Z'"),
        ({"B_requires": "B"}, "", "works.csv:3: .* requires itself"),
        ({"A_lower": "50"}, "", 'works.csv:2: .* unless the status is "committed"'),
        ({"A_earliest": "2040", "A_latest": "2030"}, "", "works.csv:2: earliest is 2040, after"),
        ({"A_latest": "2030.5"}, "", "works.csv:2: latest must be a year"),
        ({"extra_row": "1,E,1,1,1,,,,,,,"}, "", "works.csv:6: link '1' is already listed"),
        ({}, "[[stages]]\nyear = 2035", "p.toml:18: the stage of 2035 follows"),
        ({}, "[[stages]]\nyear = 2050", "p.toml:18: .* last year, 2049"),
        ({}, "[[stages]]\nbudget = 1", "p.toml:18: a stage needs a year"),
        (
            {},
            "[[limits]]\nwhere = { area = 1 }\nmin_spending = 1",
            "p.toml:18: .* no column 'area'",
        ),
        ({}, '[[limits]]\nwhere = { district = "Nort" }\nmin_spending = 1', "did you mean 'north'"),
        ({}, '[[limits]]\nwhere = { district = "North" }', "p.toml:18: a limit needs"),
        ({}, "[uncertainty]\ndraws = 3\ndemand_spread = 0.1", "do not go with"),
    ],
)
def test_bad_stages_and_rules_are_refused(road, cells, more, message):
    with pytest.raises(InputError, match=message):
        cndp_jax.load(road(more, **cells))


def test_rules_that_conflict_are_named_and_no_others(road):
    cells = {"A_status": "committed", "A_requires": "B", "B_status": "excluded", "C_latest": "2040"}
    with pytest.raises(InputError) as error:
        cndp_jax.load(road(**cells))
    named = sorted(line.partition("works.csv")[2] for line in str(error.value).splitlines()[1:])
    assert named == [":2: A is committed", ":2: A requires B", ":3: B is excluded"]
    with pytest.raises(InputError, match="D is forced"):
        cndp_jax.solve(cndp_jax.load(road()), force="D")


@pytest.mark.parametrize("seed", [1, 2, 4, 7])
def test_no_smaller_set_of_rules_conflicts(seed):
    own = agency(seed, stages=1)
    own.budgets, leads = {2030: 1e30}, np.unique(own.case.project, return_index=True)[1].tolist()
    chain = [Rule("requires", pair) for pair in pairwise(leads)]
    own.rules = [Rule("committed", (leads[0],)), *chain, Rule("excluded", (leads[-1],))]
    own.rules.insert(seed % 3, Rule("one_of", (leads[0], leads[1])))
    least = next(
        count
        for count in range(1, 9)
        if not all(replace(own, rules=some).schedules for some in combinations(own.rules, count))
    )
    found = smallest_conflict(own.problem().rulebook)
    assert len(found) == least
    assert not replace(own, rules=[own.rules[at - 1] for at in found]).schedules


@pytest.mark.slow
def test_other_searches_keep_the_rules(road):
    limit = '[[limits]]\nwhere = { district = "South" }\nmin_spending = 1'
    path = road(limit, C_requires="A", A_one_of="x", B_one_of="x")
    problem = cndp_jax.load(path, stages=[{"year": 2030, "budget": 1e6}])
    best = [100, 0, 100, 0]
    assert cndp_jax.solve(problem, "de", generations=5).design.tolist() == best
    assert cndp_jax.front(
        problem, lambda flow, time, y: y.sum(), generations=3
    ).design.tolist() == [best]
    assert [each.design.tolist() for each in cndp_jax.sweep(problem, [4e5, 8e5])] == [best] * 2
    with pytest.raises(InputError, match="the budget is 1,000\n"):
        cndp_jax.sweep(problem, [1000, 8e5])
    with pytest.raises(InputError, match="only by solve with its default method"):
        cndp_jax.solve(cndp_jax.load(path), "mode")


def test_an_interrupted_search_goes_on_to_the_same_bits(tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoints, "CHECKPOINT_SECONDS", 0)
    problem, options = agency(2, False, 2).problem(), {"cores": 1, "generations": 12}
    whole = cndp_jax.solve(problem, **options)

    def interrupt(status):
        if status.assignments > whole.assignments / 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cndp_jax.solve(problem, out=tmp_path, progress=interrupt, **options)
    assert len(np.load(tmp_path / "checkpoint.npz")["programme.answers"])
    resumed = cndp_jax.solve(problem, out=tmp_path, resume=True, **options)
    assert resumed.design.tolist() == whole.design.tolist()
    assert resumed.history.best.tolist() == whole.history.best.tolist()


def test_with_no_time_the_rules_still_hold(road):
    solution = cndp_jax.solve(cndp_jax.load(road(C_status="committed")), time_limit=1e-9)
    assert years(solution) == {"C": 2040}
    assert not solution.proven_optimal


@pytest.mark.parametrize(
    ("name", "forced", "value", "expected"),
    [
        pytest.param("sioux-falls", None, 5_246_209_972, "DF CE IJ", marks=pytest.mark.slow),
        pytest.param("sioux-falls", "G", 4_721_123_006, "DF CE GJ", marks=pytest.mark.slow),
        ("sioux-falls-rules", None, 4_631_073_497, "CE FJ AI"),
        pytest.param("sioux-falls-rules", "D", 4_548_511_311, "DF CE AJ", marks=pytest.mark.slow),
    ],
)
def test_the_reference_programmes(shared, name, forced, value, expected):
    solution = cndp_jax.solve(cndp_jax.load(shared / f"programmes/{name}.toml"), force=forced)
    stages = zip(expected.split(), (2030, 2035, 2040), strict=True)
    assert years(solution) == {project: year for names, year in stages for project in names}
    assert solution.net_present_value == pytest.approx(value, rel=1e-7)
    assert solution.proven_optimal


@pytest.mark.parametrize("over", ["present_cost", "capital"])
def test_where_upkeep_counts_in_the_ratio(road, over):
    problem = cndp_jax.load(road(), appraisal={"maintenance": 0.02, "ratio_over": over})
    solution = cndp_jax.solve(problem, cores=1)
    # B in 2030 and A in 2040, of which half is left at the end:
    benefit, capital, upkeep, left = 2e6, 3e5, 8e4 + 2e4, 5e4
    ratios = {"present_cost": benefit / (capital + upkeep - left)}
    ratios["capital"] = (benefit - upkeep + left) / capital
    assert solution.benefit_cost_ratio == pytest.approx(ratios[over])
    found = cndp_jax.evaluate(problem, solution.programme_table(), cores=1)
    assert found.benefit_cost_ratio == pytest.approx([ratios[over]])
