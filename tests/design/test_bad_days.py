import json
from dataclasses import replace

import jax
import numpy as np
import pytest
from bad_days import days, value_at_risk
from small_problems import cndp, grid, two_roads

import cndp_jax
from cndp_jax import InputError
from cndp_jax.model.changes import with_fresh_draws
from cndp_jax.model.risk import Risk

LINKS = (
    "link,from,to,free_flow_time,capacity,b,power\n1,A,B,1,1,1,1\n2,A,B,3,3,1,1\n3,B,C,1,5,0,1\n"
)
PROBLEM = """[network]
links = "links.csv"
demand = "trips.csv"
[design]
candidates = "works.csv"
worst_share = 0.5
[[scenarios]]
name = "usual"
[[scenarios]]
name = "crash"
link_changes = "crash.csv"
[[scenarios]]
name = "parade"
closed = [1]
"""


@pytest.fixture
def folder(tmp_path):
    files = {"links.csv": LINKS, "trips.csv": "origin,destination,trips\nA,C,10\nB,C,1\n"}
    files |= {"works.csv": "link,cost,upper\n1,2,30\n2,2,30\n", "problem.toml": PROBLEM}
    for name, text in (
        files | {"crash.csv": "link,capacity,free_flow_time\n1,0.5,\n2,,6\n"}
    ).items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize("share", [0.01, 0.25, 0.6, 1.0])
def test_the_worst_share_is_the_linear_programmes(share):
    random = np.random.default_rng(0)
    weights, costs = random.random(9), random.integers(-2, 4, (20, 9)) * 1.0  # with ties
    risk = Risk(weights, np.array(share))
    assert risk.total(costs) == pytest.approx([value_at_risk(c, weights, share) for c in costs])
    assert (risk.tail_weights(costs) <= risk.emphasis * weights + 1e-12).all()


@pytest.mark.parametrize("seed", [1, 7, 10, 13, 16, 18, 33, 37])
def test_changed_and_closed_links_match_the_oracle(seed):
    own = days(seed)
    designs = own.oracles[0].random_designs(2)
    found, exact = cndp_jax.evaluate(own.problem, designs, cores=1), own.objective(designs)
    assert found.gap_reached
    allowed = found.objective_error + found.leeway + 1e-10 * abs(exact)
    assert (abs(found.objective - exact) <= allowed).all()


@pytest.mark.parametrize("seed", [2, 5, 8, 20, 35])
def test_a_proof_holds_for_the_worst_days(seed):
    own = days(seed, in_steps=1)
    solution = cndp_jax.solve(own.problem, cores=1)
    every = np.unique(own.oracles[0].random_designs(300), axis=0)
    assert solution.proven_optimal
    assert solution.objective <= own.objective(every).min() * (1 + 1e-9)
    table, rival = solution.scenario_table(), solution.caution["best_on_average"]
    assert table["cost_after"] == pytest.approx(own.costs(solution.design)[0], rel=1e-7)
    assert rival["mean_objective"] <= own.objective(every, 1).min() * (1 + 1e-7)
    assert solution.caution["cost_on_average"] == pytest.approx(
        own.objective(solution.design, 1)[0] - own.objective(rival["design"], 1)[0],
        abs=1e-7 * solution.objective,
    )


@pytest.mark.slow
def test_the_compiled_engine_and_its_gradient_weigh_the_days_alike(float64):
    own = days(7)
    objective = cndp_jax.prepare(own.problem)
    design = own.oracles[0].case.upper * 0.4
    assert objective(design) == pytest.approx(own.objective(design)[0], rel=1e-7)
    assert objective(design, objective.parameters) == pytest.approx(
        float(objective(design)), rel=1e-9
    )
    step = 1e-4 * design
    change = np.diff(own.objective(np.array([design - step, design + step])))[0] / 2
    assert jax.grad(objective)(design) @ step == pytest.approx(change, rel=1e-3)


@pytest.mark.slow
def test_the_reference_days(shared):
    problem = cndp_jax.load(shared / "uncertain/problem.toml")
    halves = np.outer([0, 0.5], problem.candidates.upper)
    assert cndp_jax.evaluate(problem, halves).objective == pytest.approx([11294200.4, 11681657.2])
    solution = cndp_jax.solve(problem)
    assert 11294200.4 - solution.objective >= 0.995 * (11294200.4 - 9979640)
    assert 8058535 < solution.lower_bound < 9979640
    rival = solution.caution["best_on_average"]
    assert (rival["mean_objective"], rival["objective"]) == pytest.approx((8058535, 10008624), 1e-4)


def test_a_file_changes_and_closes_links(folder):
    """On the crash day, 1 + 2 x = 6 + 2 (10 - x). An expansion opens no closed link."""
    problem = cndp_jax.load(folder / "problem.toml")
    assert cndp_jax.assign(problem).scenario_cost == pytest.approx([81, 146, 141])
    widened = cndp_jax.assign(problem, [9.5, 0])
    assert widened.scenario_flow[1:, 0] == pytest.approx([10, 0])
    assert widened.time[0] == pytest.approx((1 + 10 / 10.5 + 2) / 2)
    assert widened.worst_cost == pytest.approx(3 * (141 + 31 / 2) / 1.5)


@pytest.mark.slow
def test_the_results_tell_of_the_days_and_read_back(folder):
    drawn = "--set", "draws=3", "--set", "capacity_spread=0.2", "--set", "uncertainty.seed=4"
    done = cndp("solve", "problem.toml", "--out", "run", *drawn, cwd=folder)
    assert done.returncode == 0, done.stderr
    page = (folder / "run/report.html").read_text(encoding="utf-8")
    for text in done.stdout, page:
        assert text.index("On 9 fresh draws") < text.index("Travel time falls")
        assert "this caution" in text and "crash, draw 2" in text
    assert 'alt="Each scenario' in page
    solution, stored = (
        cndp_jax.read_solution(folder / "run"),
        json.loads((folder / "run/result.json").read_text()),
    )
    assert solution.fresh_draws["objective"] == stored["fresh_draws"]["objective"]
    fresh = cndp_jax.evaluate(with_fresh_draws(solution.problem), [solution.design, [0, 0]])
    scored = [stored["fresh_draws"][key] for key in ("objective", "objective_before")]
    assert fresh.objective == pytest.approx(scored, rel=1e-7)
    assert scored[0] != pytest.approx(solution.objective, rel=1e-4)
    assert len((folder / "run/scenarios.csv").read_text().splitlines()) == 10
    built = cndp_jax.load(folder / "run/expanded_network.toml", need_candidates=False)
    assert cndp_jax.assign(built).scenario_cost == pytest.approx(solution.equilibrium.scenario_cost)
    for change in {"worst_share": 0.4}, {"uncertainty": {"seed": 5}}:
        with pytest.raises(InputError, match="changed since this checkpoint"):
            cndp_jax.solve(solution.problem.replace(**change), out=folder / "run", resume=True)


def test_draws_have_the_stated_mean_and_spread():
    keys = {"draws": 2000, "demand_spread": 0.3, "capacity_spread": 0.2, "seed": 7}
    given, problem = grid(0), grid(0, uncertainty=keys)
    trips = np.array([each.volume for each in problem.scenarios]) / given.scenarios[0].volume
    capacity = (problem.capacities / given.network.capacity)[:, given.network.is_congestible]
    for factors, spread in (trips, 0.3), (capacity, 0.2):
        assert factors.mean() == pytest.approx(1, abs=0.01)
        assert factors.std() == pytest.approx(spread, rel=0.03)
        assert np.log(factors).std() == pytest.approx(np.log1p(spread**2) ** 0.5, rel=0.03)
        assert abs(np.corrcoef(factors.T)[0, 1]) < 0.1
    assert problem.scenario_weights.sum() == pytest.approx(1)
    fewer = problem.replace(uncertainty={"draws": 5}, demand_scale=2)
    assert fewer.scenarios[4].volume == pytest.approx(2 * problem.scenarios[4].volume)


def test_many_draws_are_solved_compiled_and_the_standard_error_is_true():
    keys = {"draws": 40, "demand_spread": 0.2}
    problem = two_roads(uncertainty=keys, worst_share=0.25)
    solution = cndp_jax.solve(problem)
    assert solution.engine == "compiled" and solution.gap_reached
    (added,), trips = solution.design, np.array([each.volume[0] for each in problem.scenarios])

    def worst(trips):
        times = trips * np.minimum(1 + (trips + 2) / (2 + added), 1 + trips / (1 + added))
        return np.sort(times)[..., -10:].mean(axis=-1) + 2 * added

    assert solution.objective == pytest.approx(worst(trips), rel=1e-7)
    others = np.random.default_rng(0).lognormal(np.log(10 / 1.04**0.5), 0.198, (2000, 40))
    assert 0.5 < solution.fresh_draws["sampling_error"] / worst(others).std() < 2


def test_trips_that_a_closure_strands_are_refused_or_left_out(folder):
    (folder / "problem.toml").write_text(PROBLEM.replace("[1]", "[1, 2]"))
    with pytest.raises(InputError, match="scenario parade: 10 trips in 1 unreachable pair"):
        cndp_jax.load(folder / "problem.toml")
    for elasticity in 0, -0.3:
        problem = cndp_jax.load(folder / "problem.toml", unreachable="skip", elasticity=elasticity)
        solution = cndp_jax.solve(problem)
        assert solution.gap_reached and solution.unreachable_trips == 10
        assert solution.equilibrium.scenario_cost[2] == pytest.approx(1)
        assert 0.5 * solution.objective < solution.lower_bound <= solution.objective


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("problem.toml", "0.5", "0", r"toml:6: design.worst_share is 0; it must be from 1e-12"),
        ("problem.toml", "0.5", "25", "to 1, such as 0.25"),
        ("problem.toml", "[1]", "[7]", r"toml:14: scenario parade, closed: .* no link '7'"),
        ("problem.toml", "[1]", '"1"', "must be a list of link ids"),
        ("problem.toml", "[1]", "[1]\n[uncertainty]\ndraw = 3", r"toml:16: .*did you mean 'draws'"),
        ("problem.toml", "[1]", "[1]\n[uncertainty]\ndraws = 0.5", "toml:16: .*a whole number"),
        ("problem.toml", "[1]", "[1]\n[uncertainty]\ndraws = 4000", "at most 1,666"),
        ("problem.toml", "[1]", "[1]\n[uncertainty]\ndemand_spread = 10", "as 0.1 for"),
        ("problem.toml", "crash.csv", "crush.csv", "crush.csv"),
        ("crash.csv", "1,0.5", "9,0.5", r"crash.csv:2: the network has no link '9'"),
        ("crash.csv", "0.5", "0", r"crash.csv:2: link 1 needs .* under `closed`"),
        ("crash.csv", "0.5", "-1", r"crash.csv:2: capacity is '-1'"),
        ("crash.csv", "2,,6", "1,,6", r"crash.csv:3: link 1 is listed twice"),
        ("crash.csv", "2,,6", "2,,", r"crash.csv:3: link 2 has neither"),
        ("crash.csv", "capacity,free_flow_time", "x,y", "no capacity column"),
    ],
)
def test_bad_days_are_refused(folder, name, old, new, message):
    (folder / name).write_text((folder / name).read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        cndp_jax.load(folder / "problem.toml")


def test_settings_that_do_nothing_are_named():
    assert "only one scenario" in two_roads(worst_share=0.5).source.warnings[0]
    assert "every draw is the same" in two_roads(uncertainty={"draws": 2}).source.warnings[0]


def test_the_gap_is_not_closed_for_the_worst_days_and_the_result_says_why():
    changes = {"link": [1], "capacity": [0.5]}
    problem = two_roads(
        cost=20.0, scenarios=[{"name": "a"}, {"name": "b", "link_changes": changes}]
    )
    solution = cndp_jax.solve(replace(problem, worst_share=0.5), optimality_gap=1e-9)
    assert solution.lower_bound < solution.objective
    assert any("worst_share" in warning for warning in solution._warnings())
