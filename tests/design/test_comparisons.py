import csv
import json

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import mannwhitneyu
from small_problems import cndp, grid, two_roads

import cndp_jax
from cndp_jax import InputError


@pytest.mark.parametrize("rules", [{}, {"step": 1.0, "budget": 30.0}, {"fixed_cost": 2.0}])
def test_every_run_uses_just_its_assignments(rules):
    methods = ["memetic", "mode", "sa"] if not rules else ["memetic"]
    solutions = cndp_jax.compare(grid(0, **rules), methods, runs=2, assignments=107)
    for solution in solutions.values():
        ends = {(run.assignments, run.stop_reason) for run in solution.runs}
        assert ends == {(107, "assignment_limit")}


def test_the_table_of_plain_histories_is_scipys():
    random = np.random.default_rng(0)
    values = {
        name: level + random.random((12, 30)) for name, level in (("a", 0.02), ("b", 0), ("c", 1))
    }
    ragged = [own[: 10 + at] for at, own in enumerate(values["c"])]
    given = values | {"a": (10 * np.arange(1, 31), values["a"]), "c": ragged}
    finals = [values["a"].min(axis=1), values["b"].min(axis=1), np.array(list(map(min, ragged)))]
    table = cndp_jax.comparison_table(given)
    for key, function in {"mean": np.mean, "median": np.median, "best": np.min}.items():
        assert table[key] == pytest.approx(function(finals, axis=1))
    assert table["standard_deviation"] == pytest.approx(np.std(finals, axis=1, ddof=1))
    near, far = (mannwhitneyu(finals[1], finals[at]).pvalue for at in (0, 2))
    assert table["against"][0] == "b" and far < near
    assert table["p_value"] == pytest.approx([near, np.nan, far], nan_ok=True)
    assert table["adjusted_p_value"] == pytest.approx([near, np.nan, 2 * far], nan_ok=True)
    assert list(table["median_assignments"]) == [300, 30, 15.5]
    differences = cndp_jax.plot_comparison(given).axes[1].lines
    assert differences[2].get_ydata() == pytest.approx(finals[2] - np.min(finals))


def test_runs_that_differ_by_less_than_their_errors_tie():
    methods = {"one": cndp_jax.Memetic(), "other": cndp_jax.Memetic(patience=9)}
    solutions = cndp_jax.compare(two_roads(upper=2.0), methods, runs=6)
    assert np.nanmin(cndp_jax.comparison_table(solutions)["p_value"]) == 1


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("text", "must be a solution, an array"),
        (np.zeros((2, 2, 2)), "must be a solution, an array"),
        ([], "must be a solution, an array"),
        (([1, 2], [[3, 2, 1]]), "its own number of assignments"),
        (([2, 1], [[3, 2]]), "never fall"),
        ([[1.0], [np.nan]], "run 2 has no finite"),
    ],
)
def test_bad_histories_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        cndp_jax.comparison_table({"mine": given})


@pytest.mark.slow
def test_the_command_saves_its_tables_and_resumes(tmp_path):
    common = (
        "compare",
        "baskan-1",
        "--methods",
        "memetic,de",
        "--set",
        "de.mutation=0.5",
        "--out",
        ".",
    )
    done = cndp(*common, "--runs", 3, "--assignments", 45, "--plot-format", "svg", cwd=tmp_path)
    assert done.returncode == 0 and "Rank test" in done.stdout, done.stderr
    assert "<svg" in (tmp_path / "comparison.svg").read_text()

    def rows(name):
        return list(csv.DictReader((tmp_path / name).read_text(encoding="utf-8-sig").splitlines()))

    method = cndp_jax.DE(mutation=0.5)
    alone = cndp_jax.solve(cndp_jax.load("baskan-1"), method, runs=3, assignments=45)
    mean = np.mean([run.objective for run in alone.runs])
    assert float(rows("comparison.csv")[1]["mean"]) == pytest.approx(mean)
    assert [row["assignments"] for row in rows("comparison_runs.csv")] == ["45"] * 6
    assert float(rows("comparison_histories.csv")[-1]["best"]) == alone.runs[2].history.best[-1]
    resumed = cndp(*common, "--resume", "--plot-format", "pdf", "--json", cwd=tmp_path)
    assert json.loads(resumed.stdout)["methods"]["de"]["mean"] == pytest.approx(mean)
    assert [path.suffix for path in tmp_path.glob("comparison.[ps]*")] == [".pdf"]
    assert (
        "assignments was 45" in cndp(*common, "--resume", "--assignments", 50, cwd=tmp_path).stderr
    )


def test_too_few_assignments_are_refused_before_any_work():
    with pytest.raises(InputError, match="from 50, for the first generation of ga"):
        cndp_jax.compare(two_roads(), ["memetic", "ga"], assignments=20, progress=pytest.fail)


@pytest.mark.parametrize("elasticity", [0, -0.5])
@pytest.mark.parametrize("added", [0.0, 1.5])
def test_the_system_optimum_is_scipys(elasticity, added):
    """Tolls are a transfer, so they move the equilibrium and not the optimum."""
    problem = two_roads(elasticity=elasticity, toll=[2, 0], toll_weight=1.0)

    def cost(flow):
        worth = 8 * 10 * (1 - 10 / flow.sum()) if elasticity else 0
        return flow @ [1 + flow[0] / (1 + added), 3 + flow[1]] - worth

    fixed = [] if elasticity else {"type": "eq", "fun": lambda flow: flow.sum() - 10}
    best = minimize(cost, [5.0, 5.0], method="SLSQP", constraints=fixed, tol=1e-13)
    optimum = cndp_jax.assign(problem, [added], system_optimum=True)
    assert optimum.gap_reached and optimum.flow == pytest.approx(best.x, rel=1e-4)
    assert abs(optimum.user_cost - best.fun) <= optimum.travel_time_error + 1e-9 < 0.1
    selfish = cndp_jax.assign(problem, [added]).user_cost
    assert optimum.price_of_anarchy == pytest.approx(selfish / best.fun)


def test_pigous_price_of_anarchy_and_a_warning_for_unlike_classes():
    roads = {
        "tail": [1, 1],
        "head": [2, 2],
        "alpha": [1, 0],
        "beta": [0, 1],
        "capacity": 1,
        "power": 1,
    }
    pigou = cndp_jax.from_arrays(**roads, origin=[1], destination=[2], volume=[1])
    assert cndp_jax.assign(pigou, system_optimum=True).price_of_anarchy == pytest.approx(4 / 3)
    assert cndp_jax.assign(pigou).price_of_anarchy is None
    roads |= {"tail": [1, 1, 3], "head": [2, 2, 1], "alpha": [1, 0, 0], "beta": [0, 1, 0]}
    trips = {"origin": [1, 3], "destination": [2, 2], "volume": [0.5, 0.25]}
    classes = [{"name": "car"}, {"name": "truck", "pce": 2}]
    mixed = cndp_jax.from_arrays(**roads, **trips, classes=classes, vehicle_class=["car", "truck"])
    assert "at least" in " ".join(cndp_jax.assign(mixed, system_optimum=True)._warnings())


def test_the_published_system_optimum_of_nine_nodes(shared):
    done = cndp("assign", shared / "pricing/nine-node.toml", "--system-optimum", "--json")
    result = json.loads(done.stdout)
    assert result["travel_time"] == pytest.approx(2253.918, abs=1e-3)
    assert result["price_of_anarchy"] == pytest.approx(2455.8699 / 2253.918)
