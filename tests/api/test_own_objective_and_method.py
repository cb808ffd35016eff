"""What researchers build on: their own objective, skims, variants of a problem, and tables."""

import inspect
import itertools
import re
from dataclasses import dataclass, replace

import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from small_problems import gap_by_scipy, grid, town, two_roads, two_roads_travel_time

import cndp_jax
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.runtime.clock import Clock


def travel_time(flow, time, expansion):
    return flow @ time


def fumes(flow, time, expansion):
    return jnp.sum(
        flow * time**1.3 + 0.01 * flow**2 * (jnp.arange(len(flow)) % 2) + expansion**2 / 9
    )


def test_travel_time_as_an_objective_gives_the_usual_design():
    problem = cndp_jax.load("harker-friesz-2")
    solution = cndp_jax.solve(problem, objective=travel_time)
    assert solution.objective == pytest.approx(522.6439053, rel=1e-5)
    assert solution.measure == pytest.approx(solution.travel_time, rel=1e-12)
    assert solution.lower_bound is None
    assert "objective of your own" in solution.lower_bound_note


@pytest.mark.parametrize("shift", [0, -1e4])
def test_an_objective_reaches_the_optimum_that_scipy_finds(shift, tmp_path):
    problem = two_roads()

    def shifted(*arrays):
        return fumes(*arrays) + shift

    def by_hand(size):
        at = cndp_jax.assign(problem, [size], gap=1e-12)
        own = at.flow @ at.time**1.3 + 0.01 * at.flow[1] ** 2 + size**2 / 9
        return own + shift + problem.investment(np.array([size]))

    best = minimize_scalar(by_hand, bounds=(0, 30))
    solution = cndp_jax.solve(problem, objective=shifted, out=tmp_path)
    assert solution.objective == pytest.approx(best.fun, abs=1e-3)
    assert solution.saving == pytest.approx((by_hand(0) - best.fun) / abs(by_hand(0)), rel=1e-4)
    assert solution_json(cndp_jax.read_solution(tmp_path)) == solution_json(solution)
    cndp_jax.write_report(solution, tmp_path / "report.html")
    assert "Your own objective" in (tmp_path / "report.html").read_text(encoding="utf-8")
    with pytest.raises(cndp_jax.InputError, match="objective changed"):
        cndp_jax.solve(problem, objective=travel_time, out=tmp_path, resume=True)


def test_an_objectives_gradient_matches_finite_differences_over_scenarios():
    problem = grid(1)
    (demand,) = problem.scenarios
    evening = replace(demand, volume=0.7 * demand.volume, name="evening", weight=0.4)
    problem = replace(problem, scenarios=(demand, evening))
    design, settings = 0.4 * problem.candidates.upper, SolverSettings(objective=fumes)
    solver = Solver.of(problem, settings, Clock(None, None))
    gradient = solver.solve_alone(design, solver.first_flows(design), 1e-12, gradient=True)[
        0
    ].gradient[0]
    steps = 1e-4 * np.eye(len(design))
    above, below = (
        cndp_jax.evaluate(problem, design + each, objective=fumes, gap=1e-12).measure
        for each in (steps, -steps)
    )
    expected = (above - below) / 2e-4
    np.testing.assert_allclose(gradient[problem.candidates.link], expected, rtol=1e-3, atol=1e-4)


def test_with_an_objective_paths_grow_and_sweeps_and_other_methods_work():
    problem = town(8, 20)
    solution = cndp_jax.solve(problem, "de", objective=fumes, generations=4)
    assert gap_by_scipy(problem, solution.flow, solution.equilibrium.time) <= 1e-8
    again = cndp_jax.evaluate(problem, solution.design, objective=fumes)
    assert again.objective[0] == pytest.approx(solution.objective, rel=1e-6)
    none, some = cndp_jax.sweep(two_roads(), [0, 6], objective=fumes)
    assert (none.design[0], some.design[0]) == (0, pytest.approx(3))
    assert some.objective == some.measure < none.measure


def test_with_an_objective_a_proof_solves_every_design():
    def gain(flow, time, expansion):
        return jnp.sum(jnp.cos(flow)) - 100

    problem = grid(0).replace(upper=4, step=4, cost_weight=0)
    designs = list(itertools.product((0, 4), repeat=len(problem.candidate_ids)))
    solution = cndp_jax.solve(problem, objective=gain)
    least = cndp_jax.evaluate(problem, designs, objective=gain).objective.min()
    assert solution.proven_optimal
    assert solution.objective == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize(
    ("objective", "cause"),
    [
        ("fumes", "must be a function"),
        (lambda flow, time, expansion: flow * time, "one number"),
        (lambda flow, time, expansion: np.log(flow).sum(), "must be a JAX function"),
        (lambda flow, time, expansion: (flow / expansion).sum(), "with no expansion"),
    ],
)
def test_a_bad_objective_is_named(objective, cause):
    with pytest.raises(cndp_jax.InputError, match=cause):
        cndp_jax.solve(two_roads(), objective=objective)


def test_skims_are_scipys_shortest_costs(tmp_path):
    problem = town(8, 20)
    network, solution = problem.network, cndp_jax.solve(problem, generations=3, out=tmp_path)
    table = pd.DataFrame(cndp_jax.skims(cndp_jax.read_solution(tmp_path), all_pairs=True))
    ends = [list(map(network.node_ids.index, table[name])) for name in ("origin", "destination")]
    for name, at in (("cost_before", solution.baseline), ("cost_after", solution.equilibrium)):
        shortest = dijkstra(csr_array((at.time, (network.tail, network.head))))
        np.testing.assert_allclose(table[name], shortest[*ends], rtol=1e-12)
    assert table.trips @ table.saving == pytest.approx(solution.time_saved, rel=1e-4)
    written = pd.read_csv(tmp_path / "skims.csv")
    np.testing.assert_allclose(written.saving, table.saving[table.trips > 0], atol=1e-12)


def test_skims_follow_classes_tolls_turns_and_new_links():
    problem = cndp_jax.from_arrays(
        **{"tail": list("abaa"), "head": list("bccc"), "alpha": [1, 1, 9, 3], "beta": 0},
        **{"capacity": [1, 1, 1, 0], "toll": [1, 0, 0, 0], "turns": [(1, 2, 0.5)]},
        **{"origin": list("aa"), "destination": list("cc"), "volume": [4, 2]},
        classes=[{"name": "car"}, {"name": "van", "toll_weight": 5}],
        vehicle_class=["car", "van"],
        **{"candidates": [4], "new": True, "upper": 1, "step": 1, "cost": 0.1},
    )
    built = cndp_jax.solve(problem.replace(cost_weight=0), objective=lambda x, t, y: -y.sum())
    table = cndp_jax.skims(built)
    assert table["class"] == ["car", "van"]
    assert (table["cost_before"].tolist(), table["cost_after"].tolist()) == ([2.5, 7.5], [2.5, 3])


def test_one_call_changes_demand_costs_or_bounds():
    problem = cndp_jax.load("baskan-1")
    scaled = cndp_jax.assign(problem.replace(demand_scale=2)).travel_time
    assert scaled == cndp_jax.assign(cndp_jax.load("baskan-1", demand_scale=2)).travel_time
    variant = problem.replace(
        cost=pd.Series({3: 7.0}), upper=2, budget=5, demand={(1, 6): 0, (2, 6): 4}
    )
    assert variant.candidates.cost.tolist() == [
        *problem.candidates.cost[:2],
        7,
        *problem.candidates.cost[3:],
    ]
    assert (set(variant.candidates.upper), variant.budget) == ({2}, 5)
    assert variant.scenarios[0].volume.tolist() == [problem.scenarios[0].volume[1], 0, 4]
    assert variant.replace(budget=np.inf).budget is problem.budget is None


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"cost": {9: 1}}, "no candidate link '9'"),
        ({"upper": -1}, "at least 0"),
        ({"cost": [1, 2, 3]}, "shape"),
        ({"demand": [1, 2]}, r"must map \(origin, destination\)"),
        ({"cost": {1: 1, "1": 2}}, "1 is given twice"),
        ({"demand_scale": 0}, "from 1e-9"),
        ({"scenario": "night"}, "must name one of base"),
    ],
)
def test_a_bad_change_is_named(changes, cause):
    with pytest.raises(cndp_jax.InputError, match=cause):
        two_roads().replace(**changes)


def test_new_trips_need_a_route():
    problem = two_roads()
    with pytest.raises(cndp_jax.InputError, match="no route"):
        problem.replace(demand={problem.network.node_ids[::-1]: 1})


def test_results_are_short_to_print_and_ready_for_a_frame():
    problem = replace(town(12, 40), name="<b>town")
    solution = cndp_jax.solve(problem, generations=2)
    evaluation = cndp_jax.evaluate(problem, [solution.design, 0 * solution.design])
    for each in (problem, solution, solution.baseline, evaluation, solution.runs[0]):
        assert len(repr(each)) < 300
        assert "<table>" in each._repr_html_()
        assert "<b>town" not in each._repr_html_()
    assert pd.DataFrame(solution.design_table()).spending.sum() == pytest.approx(solution.spending)
    assert pd.DataFrame(solution.link_table()).flow_after.tolist() == solution.flow.tolist()
    assert tuple(pd.DataFrame(solution.baseline.link_table()).link) == problem.network.link_ids
    assert pd.DataFrame(evaluation.design_table())["rank"].tolist() == [1, 2]


def test_every_public_argument_is_explained():
    public = [getattr(cndp_jax, name) for name in cndp_jax.__all__ if name != "InputError"]
    for kind in filter(inspect.isclass, list(public)):
        own = (name for name, each in vars(kind).items() if inspect.isfunction(each))
        public += [getattr(kind, name) for name in own if not name.startswith("_")]
    for each in public:
        explained = set(re.findall(r"^\s+(\w+): \S", inspect.getdoc(each) or "", re.M))
        assert set(inspect.signature(each).parameters) - explained <= {"self"}, each


def test_minus_infinity_never_wins():
    def cliff(flow, time, expansion):
        return jnp.where(expansion[0] > 2, -jnp.inf, flow @ time)

    assert cndp_jax.evaluate(two_roads(), [[3], [1]], objective=cliff).rank.tolist() == [2, 1]
    solution = cndp_jax.solve(two_roads(), objective=cliff)
    assert solution.design[0] <= 2 and 0 < solution.objective < 70


def test_a_checkpoint_refuses_an_objective_that_differs_only_at_its_best_design(tmp_path):
    first = cndp_jax.solve(two_roads(), objective=travel_time, out=tmp_path)

    def fined(flow, time, expansion):
        return flow @ time + 9 * (abs(expansion[0] - first.design[0]) < 0.1)

    with pytest.raises(cndp_jax.InputError, match="objective changed"):
        cndp_jax.solve(two_roads(), objective=fined, out=tmp_path, resume=True)
    again = cndp_jax.solve(two_roads(), objective=travel_time, out=tmp_path, resume=True)
    assert again.objective == first.objective


@dataclass(frozen=True, kw_only=True)
class Drift(cndp_jax.Method):
    """It keeps no member, and ends on the upper bound."""

    population: int = 2
    generations: int = 12

    def ask(self, key, state, space, phase):
        design, _, warm = state.members
        return cndp_jax.Trials(space.project(design + 3), warm, jnp.ones(2, bool))

    def tell(self, key, state, outcome, space, phase):
        return state._replace(members=outcome.members)


def test_a_method_that_lets_its_best_go_still_returns_it(tmp_path):
    for resume in (False, True):
        solutions = cndp_jax.compare(
            two_roads(), [Drift(), "memetic"], runs=1, start=[[0]], out=tmp_path, resume=resume
        )
        best = solutions["drift"].history.best
        assert solutions["drift"].objective == pytest.approx(best.min()) and best[-1] > best.min()
    assert [cndp_jax.read_solution(tmp_path / name).method for name in solutions] == [*solutions]


def test_skims_of_a_design_of_ones_own():
    columns = cndp_jax.skims(two_roads(), [6])
    assert columns["cost_before"] == pytest.approx([7])
    assert columns["cost_after"] == pytest.approx([two_roads_travel_time(6) / 10])


def test_trips_that_were_left_out_cannot_be_changed_unnoticed():
    trips = {"origin": ["a", "b"], "destination": ["b", "a"], "volume": [10, 4]}
    links = {"tail": ["a"], "head": ["b"], "alpha": 1, "beta": 1, "capacity": 1}
    problem = cndp_jax.from_arrays(**links, **trips, unreachable="skip")
    assert problem.replace(demand={("a", "b"): 3}).unreachable_trips == 4
    with pytest.raises(cndp_jax.InputError, match="no route from b to a"):
        problem.replace(demand={("b", "a"): 0})


def test_a_frames_index_names_its_designs():
    frame = pd.DataFrame({"1": [0, 6]}, index=["none", "wide"])
    assert cndp_jax.evaluate(two_roads(), frame).design_table()["name"] == ("none", "wide")
    assert cndp_jax.evaluate(two_roads(), frame.reset_index(drop=True)).names is None


def test_a_pair_that_a_series_repeats_is_refused():
    trips = pd.Series([1, 2], index=pd.MultiIndex.from_tuples([(1, 6), (1, 6)]))
    with pytest.raises(cndp_jax.InputError, match=r"\(1, 6\) is given twice"):
        cndp_jax.load("baskan-1").replace(demand=trips)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda p: cndp_jax.solve("baskan-1"), "`load` makes one"),
        (lambda p: cndp_jax.assign("baskan-1"), "`load` makes one"),
        (lambda p: cndp_jax.evaluate("baskan-1", [0]), "`load` makes one"),
        (lambda p: cndp_jax.prepare("baskan-1"), "`load` makes one"),
        (lambda p: cndp_jax.sweep("baskan-1", [1]), "`load` makes one"),
        (lambda p: cndp_jax.sweep(p, 5), "a list of budgets"),
        (lambda p: cndp_jax.sweep(p, ["much"]), "budgets"),
        (lambda p: cndp_jax.compare(p, "pso"), "unknown method 'pso'"),
        (lambda p: cndp_jax.write_report(cndp_jax.assign(p), "x"), "not this Assignment"),
        (lambda p: cndp_jax.plot_congestion(p), "not this Problem"),
        (lambda p: cndp_jax.plot_sweep(p), "`sweep` returns one"),
        (lambda p: cndp_jax.plot_comparison([p]), "`compare` returns one"),
        (lambda p: cndp_jax.solve(p, Drift(population=3)), r"must be \(3, 1\) and \(3,\)"),
    ],
)
def test_an_ordinary_mistake_is_named(call, cause):
    with pytest.raises(cndp_jax.InputError, match=cause):
        call(two_roads())
