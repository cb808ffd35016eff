import itertools
import json
import signal

import jax.numpy as jnp
import numpy as np
import pytest
from economies import economy
from small_problems import cndp, grid, solver_for, two_roads, two_roads_travel_time

import cndp_jax
from cndp_jax import InputError
from cndp_jax.equilibrium.measure import Measure
from cndp_jax.search.pareto import area, best_points


def non_dominated(first, second):
    beaten = (first <= first[:, None]) & (second <= second[:, None])
    beaten &= (first < first[:, None]) | (second < second[:, None])
    return np.flatnonzero(~beaten.any(axis=1))


def test_the_best_points_are_the_front_and_keep_its_ends():
    first, second = np.random.default_rng(0).random((2, 300))
    second = 1 - first + 0.05 * second
    exact = non_dominated(first, second)
    chosen, is_kept = best_points(first, second, 300)
    assert sorted(chosen[is_kept]) == sorted(exact)
    few = best_points(first, second, 5)[0]
    assert {first.argmin(), second.argmin()} < set(few) < set(exact)
    assert area(np.array([1.0, 2, np.inf]), np.array([3.0, 1, np.inf]), (4.0, 4.0)) == 7


def test_a_hollow_front_is_found_whole():
    """With works that cost nothing, Z falls as y rises; the measure is concave in that Z."""
    problem = two_roads(cost=0.0, upper=3.0)

    def measure(flow, time, expansion):
        return -(((2 - 4 / (2 + expansion[0])) - 1.2) ** 2)

    front = cndp_jax.front(problem, measure, 12)
    (added,) = front.design.T
    assert len(added) == 12 and front.gap_reached
    assert front.objective == pytest.approx(two_roads_travel_time(added))
    assert added[[0, -1]] == pytest.approx([3, 0], abs=1e-6)
    assert (np.diff(front.objective) > 0).all() and (np.diff(front.measure) < 0).all()
    chord = np.interp(front.objective, front.objective[[0, -1]], front.measure[[0, -1]])
    assert (front.measure[1:-1] > chord[1:-1]).all()  # so no weighted sum would choose them
    assert np.diff(front.objective).max() < 0.3 * np.ptp(front.objective)


def test_it_ends_where_z_is_that_of_doing_nothing_and_resumes_to_the_same_bits(tmp_path):
    """Z = 10 + 100 / (1 + y) + 2 y for y above 4, which is 70 again at y = 28.29."""
    problem, measure = two_roads(), lambda flow, time, expansion: -expansion[0]
    whole = cndp_jax.front(problem, measure, 5)
    assert whole.objective[0] == pytest.approx(8 + 2 * 200**0.5)
    assert 69.9 < whole.objective[-1] <= whole.baseline.measured

    def interrupt(status):
        if status.generation == 9:
            signal.raise_signal(signal.SIGINT)

    with pytest.warns(UserWarning, match="interrupted"):
        cut = cndp_jax.front(problem, measure, 5, out=tmp_path, progress=interrupt)
    assert cut.stop_reason == "interrupted" and cut.assignments < whole.assignments
    with pytest.raises(InputError, match="changed since"):
        cndp_jax.front(problem, lambda x, t, y: y[0], out=tmp_path, resume=True)
    resumed = cndp_jax.front(problem, measure, 5, out=tmp_path, resume=True)
    np.testing.assert_array_equal(resumed.design, whole.design)


@pytest.mark.slow
def test_the_front_of_lanes_under_a_budget_is_that_of_every_design():
    problem = grid(1, step=4.0, budget=45.0, length=1.0)
    designs = np.array(list(itertools.product([0.0, 4, 8], repeat=6)))
    every = cndp_jax.evaluate(problem, designs := designs[1.5 * designs.sum(axis=1) <= 45])
    first, second = every.objective, every.flow[:, [0, 3, 9]].sum(axis=1).round(4)
    exact = non_dominated(np.where(first <= first[0], first, np.inf), second)
    exact = exact[first[exact] <= first[0]]
    front = cndp_jax.front(problem, lambda x, t, y: x[0] + x[3] + x[9], 100)
    assert len(exact) > 3
    assert front.objective == pytest.approx(np.sort(first[exact]), rel=1e-6)


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 13])
def test_slopes_through_pair_costs_and_vehicles_match_differences(seed):
    """With classes, tolls and elastic trips."""
    problem = economy(seed, in_steps=0).problem()
    weights = np.random.default_rng(0).random(len(problem.pairs["origin"]))

    def function(flow, time, expansion, pair_cost, *, trips, vehicles):
        return (weights * trips * pair_cost**2).sum() + 30 * vehicles @ problem.network.length

    solver, start = solver_for(problem)
    design = 0.3 * problem.candidates.upper
    designs = np.array([design, 0.9999 * design, 1.0001 * design])
    start = solver.solve_alone(design, start, 1e-12)[1]  # since each class's flows are not unique
    solved, flows = solver.solve(designs, start, 1e-12)
    found = solver.measured_by(Measure(function), designs, solved, flows, np.full(3, 1e-20))
    change = (found.measure[2] - found.measure[1]) / 2e-4
    assert found.gradient[0, problem.slots] @ design == pytest.approx(change, rel=1e-3)


def test_an_objective_gets_the_costs_that_skims_give():
    problem, design = grid(2), np.full(6, 2.0)
    table = cndp_jax.skims(problem, design)
    assert problem.pairs == {key: table[key] for key in ("origin", "destination")}
    for objective in (lambda x, t, y, pair_cost: pair_cost[1]), (lambda x, t, y, c: c[1]):
        found = cndp_jax.evaluate(problem, design, objective=objective)
        assert found.measure[0] == pytest.approx(table["cost_after"][1], rel=1e-6)
    kept = cndp_jax.evaluate(problem, design, objective=lambda x, t, y, trips=3.0: trips + 0 * y[0])
    assert kept.measure[0] == 3


@pytest.mark.slow
def test_the_command_writes_designs_that_evaluate_reads(tmp_path):
    (tmp_path / "links.csv").write_text(
        "from,to,free_flow_time,capacity,length\nA,B,1,2,1\nA,C,3,2,1\nB,C,1,2,3\n"
    )
    (tmp_path / "trips.csv").write_text("origin,destination,trips\nA,C,6\nB,C,1\n")
    (tmp_path / "works.csv").write_text("link,cost,upper\n1,0.2,6\n2,9,6\n")
    (tmp_path / "p.toml").write_text(
        '[network]\nlinks = "links.csv"\ndemand = "trips.csv"\n[design]\ncandidates = "works.csv"'
    )
    done = cndp(
        "front", "p.toml", "--measure", "worst-rise", "--points", 4, "--out", ".", cwd=tmp_path
    )
    assert done.returncode == 0 and "Worst rise" in done.stdout, done.stderr
    front, problem = (
        json.loads((tmp_path / "front.json").read_text()),
        cndp_jax.load(tmp_path / "p.toml"),
    )
    again = json.loads(
        cndp("evaluate", "p.toml", "front_designs.csv", "--json", cwd=tmp_path).stdout
    )
    assert again["objective"] == pytest.approx(front["objective"])
    rises = [-cndp_jax.skims(problem, design)["saving"].min() for design in front["design"]]
    assert front["measure"] == pytest.approx(rises, abs=1e-6)
    assert len(rises) > 1 and (tmp_path / "front.png").stat().st_size > 5000
    assert "--resume" in cndp("front", "p.toml", "--out", ".", cwd=tmp_path).stderr
    late = cndp_jax.front(problem, "distance", time_limit=1e-3)
    assert late.measure == pytest.approx(late.baseline.flow @ problem.network.length)
    assert "search" in late.unfinished


@pytest.mark.parametrize(
    ("measure", "points", "message"),
    [
        ("distanse", 20, "'distance' or 'worst-rise'"),
        ("distance", 20, "no link has one"),
        ("worst-rise", 1, "from 2 to"),
        (lambda flow: flow.sum(), 20, "the measure must take three arrays"),
        (lambda x, t, y: x, 20, "the measure must return one number"),
        (lambda x, t, y: jnp.log(y.sum()), 20, "with no expansion"),
    ],
)
def test_bad_measures_are_refused(measure, points, message):
    with pytest.raises(InputError, match=message):
        cndp_jax.front(two_roads(), measure, points)


@pytest.mark.slow
def test_the_reference_front(load_any):
    links = np.array([3, 11, 19, 24, 31, 33, 34, 51, 59, 65, 66, 69]) - 1
    front = cndp_jax.front(load_any("sioux-falls-20"), lambda x, t, y: x[links].sum())
    objective = np.array([6506926, 6537705, 6593981, 6666856, 6708460])
    measure = np.array([107791, 106606, 105649, 104430, 103925])
    assert len(front.design) == 20 and front.measure[-1] <= measure[-1]
    assert (np.interp(objective, front.objective, front.measure) <= 1.0003 * measure).all()
