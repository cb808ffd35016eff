"""Classes, delay functions, preload, periods and turns, against peers and closed forms."""

import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import jax
import numpy as np
import pytest
from scipy.integrate import quad
from small_problems import town, two_roads

import cndp_jax
from cndp_jax.equilibrium.kernel.links import links_of
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.model.classes import VehicleClass
from cndp_jax.model.delays import DELAYS
from cndp_jax.model.turns import Turns, onward_links

PARAMETERS = {"bpr": (0.3, 3.5), "bpr2": (0.15, 2.5), "conical": (4, 7 / 6), "akcelik": (0.25, 30)}
FEATURES = "classes", "weights", "delays", "preload", "periods", "turns"


def varied(problem, features, seed=0):
    """The problem with these features added at random. Every trip keeps a route."""
    random, network, (demand,) = np.random.default_rng(seed), problem.network, problem.scenarios
    count, changes, classes = network.link_count, {}, ()
    if "delays" in features:
        names = random.choice(list(PARAMETERS), count)
        first, second = np.transpose([PARAMETERS[name] for name in names])
        beta = network.beta * (names == "bpr")
        changes |= {
            "vdf": tuple(names.tolist()),
            "vdf_alpha": first,
            "vdf_beta": second,
            "beta": beta,
        }
    if "preload" in features:
        changes["preload"] = 0.3 * random.random(count) * network.capacity
    if "turns" in features:
        into, out_of = onward_links(np.arange(count), network.tail, network.head)
        is_u_turn = network.tail[into] == network.head[out_of]
        chosen = random.random(len(into)) < 0.2
        penalty = np.where(is_u_turn, np.inf, random.random(len(into)))
        changes["turns"] = Turns(into[chosen], out_of[chosen], penalty[chosen])
    if "classes" in features:
        changes |= {"toll": random.random(count), "length": random.uniform(1, 3, count)}
        spare = np.flatnonzero(network.through[network.tail] & network.through[network.head])
        is_even = "weights" not in features
        classes = (
            VehicleClass("car", toll_weight=0.5),
            VehicleClass("van", 1.5, 1.5 if is_even else 1, toll_weight=0.5),
            VehicleClass("truck", 2.5, 2.5 if is_even else 4, 0.1, 0.2, banned=spare[[5, 31]]),
        )
        parts = np.array([0.5, 0.1, 0.1])[:, None] * demand.volume
        parts[2] *= random.uniform(0, 2, len(demand.volume))
        ends = {end: np.tile(getattr(demand, end), 3) for end in ("origin", "destination")}
        vehicle = np.repeat(range(3), len(demand.volume))
        demand = replace(demand, **ends, volume=parts.ravel(), vehicle=vehicle)
    if "delays" in features:
        changes.setdefault("length", random.uniform(1, 3, count))
    scenarios = (demand,)
    if "periods" in features:
        changes["capacity_scale"] = random.uniform(0.8, 1.2, count)
        scenarios += (replace(demand, name="day", volume=2 * demand.volume, capacity_scale=2.5),)
    network = replace(network, **changes)
    return replace(problem, network=network, scenarios=scenarios, classes=classes)


def test_classes_bans_preload_and_turns_agree_with_pytraf(load_any):
    pytraf = pytest.importorskip("pytraf")
    problem = varied(load_any("anaheim-100"), ("classes", "weights", "preload", "turns"))
    network, (demand,), turns = problem.network, problem.scenarios, problem.network.turns
    is_ban = np.isinf(turns.penalty)
    table = {"from_link": turns.from_link.copy(), "to_link": turns.to_link.copy(), "banned": is_ban}
    table["penalty"] = np.where(is_ban, np.nan, turns.penalty)
    at_zone = ~network.through[network.head[turns.from_link]]
    figures = (
        network.tail,
        network.head,
        network.alpha,
        network.capacity,
        network.beta / network.alpha,
    )
    theirs = pytraf.Network(
        network.node_count,
        *map(np.array, (*figures, network.power, ~network.through)),
        turns={name: values[~at_zone] for name, values in table.items()},
        allow_u_turns=True,
    )
    classes = []
    for at, each in enumerate(problem.classes):
        own = demand.vehicle == at
        trips = pytraf.Demand(
            network.node_count, demand.origin[own], demand.destination[own], demand.volume[own]
        )
        toll, distance = each.route_weights(0, 0)
        allowed = ~np.isin(np.arange(network.link_count), each.banned)
        extra = toll * network.toll + distance * network.length
        classes.append(pytraf.TrafficClass(trips, each.pce, extra, allowed))
    result = theirs.assign(classes, gap=1e-12, max_iter=3000, link_preload=network.preload.copy())
    ours = cndp_jax.assign(problem, gap=1e-12)
    assert ours.gap_reached
    np.testing.assert_allclose(ours.time, result.links.time, rtol=1e-6)
    assert not ours.class_flow[2, problem.classes[2].banned].any()
    np.testing.assert_allclose([1, 1.5, 2.5] @ ours.class_flow, ours.flow, atol=1e-9)


@pytest.fixture(params=DELAYS)
def function(request):
    """One function on links with loads from none to three times the capacity."""
    count, (a, b) = 9, PARAMETERS[request.param]
    arrays = {"free_time": np.linspace(1, 5, count), "a": np.full(count, a * 1.0)}
    arrays |= {"b": np.full(count, b * 1.0), "length": np.linspace(3, 1, count)}
    capacity = np.linspace(500, 2000, count)
    flow = capacity * [0, 1e-3, 0.3, 0.9, 0.999, 1.001, 1.2, 2, 3]
    return request.param, DELAYS[request.param].of(**arrays), arrays, flow, capacity


def test_delay_functions_agree_with_aequilibrae(function):
    kernels = pytest.importorskip("aequilibrae.traffic.vdf").FUNCTION_MAP
    name, delay, arrays, flow, capacity = function
    theirs, parameters = np.zeros(len(flow)), list(arrays.values())[: 3 + (name == "akcelik")]
    kernels[name][0](theirs, flow, parameters[0], capacity, 1, *parameters[1:])
    ours = arrays["free_time"] + delay.delay_and_slope(flow, capacity)[0]
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


def test_slopes_and_integrals_follow_from_the_delay(function):
    _, delay, _, flow, capacity = function

    def at(flow, capacity=capacity):
        return delay.delay_and_slope(flow, capacity)[0]

    step = 1e-5
    by_flow = (at(flow + 2 * step) - at(flow)) / (2 * step)
    np.testing.assert_allclose(
        delay.delay_and_slope(flow + step, capacity)[1], by_flow, 1e-5, 1e-10
    )
    by_capacity = (at(flow, capacity + step) - at(flow, capacity - step)) / (2 * step)
    np.testing.assert_allclose(delay.capacity_slope(flow, capacity), by_capacity, 1e-5, 1e-10)
    areas = [
        quad(lambda x, i=i: at(0 * flow + x)[i], 0, flow[i], points=[min(flow[i], capacity[i])])[0]
        for i in range(len(flow))
    ]
    np.testing.assert_allclose(delay.integral(flow, capacity), areas, rtol=1e-8, atol=1e-12)


@pytest.mark.parametrize("features", [FEATURES, ("classes",), ("classes", "weights"), ("delays",)])
def test_gradients_agree_with_finite_differences(features):
    problem = varied(town(6, 10), features)
    design, links = 0.3 * problem.candidates.upper, problem.candidates.link
    steps = 1e-4 * np.diag(problem.candidates.upper)
    up, down = (
        cndp_jax.evaluate(problem, design + s, gap=1e-13).travel_time for s in (steps, -steps)
    )
    expected = (down - up) / (2 * steps.diagonal())
    found = cndp_jax.assign(problem, design, gap=1e-13).marginal_value[links]
    np.testing.assert_allclose(found, expected, rtol=1e-3, atol=1e-4 * abs(expected).max())


@pytest.mark.slow
def test_devices_and_prepare_agree_with_the_host(float64):
    problem = varied(town(6, 10), FEATURES)
    designs = np.random.default_rng(0).random((3, 10)) * problem.candidates.upper
    alone = [cndp_jax.assign(problem, design, gap=1e-11) for design in designs]
    objective = cndp_jax.prepare(problem, designs, gap=1e-10)
    result = objective.solve(designs)
    assert (result.relative_gap <= 1e-10).all()
    assert result.flow.shape == (3, 2, problem.network.link_count)
    np.testing.assert_allclose(result.travel_time, [each.travel_time for each in alone], rtol=1e-7)
    slopes = jax.grad(lambda y: objective.solve(y).travel_time.sum())(designs)
    expected = [-each.marginal_value[problem.candidates.link] for each in alone]
    np.testing.assert_allclose(slopes, expected, rtol=1e-3, atol=1e-4 * np.abs(expected).max())


def test_z_depends_on_neither_the_start_nor_the_batch():
    problem = varied(town(6, 10), ("classes", "weights", "turns"))
    designs = np.random.default_rng(0).random((20, 10)) * problem.candidates.upper
    together = cndp_jax.evaluate(problem, designs, gap=1e-11, incidence="compact")
    assert together.gap_reached
    backwards = cndp_jax.evaluate(problem, designs[4::-1], gap=1e-11).objective[::-1]
    np.testing.assert_allclose(together.objective[:5], backwards, rtol=1e-7)


def test_alike_classes_share_a_tolled_road_in_proportion():
    classes = [{"name": "car"}, {"name": "truck", "pce": 2, "weight": 5}]
    trips = {"origin": ["a", "a"], "destination": ["b", "b"], "volume": [6, 2]}
    problem = cndp_jax.from_arrays(
        tail=["a", "a"], head=["b", "b"], alpha=1, beta=1, capacity=1, power=1, toll=[4, 0],
        **trips, toll_weight=1, classes=classes, vehicle_class=["car", "truck"],
    )  # fmt: skip
    result = cndp_jax.assign(problem)
    np.testing.assert_allclose(result.class_flow, [[1.8, 4.2], [0.6, 1.4]], rtol=1e-7)
    assert result.travel_time == pytest.approx((6 + 5 * 2) * (0.3 * 4 + 0.7 * 8))
    assert result.beckmann == pytest.approx(3 + 4.5 + 7 + 24.5 + 12)


def test_a_ban_can_force_a_route_through_a_junction_twice():
    links = {"tail": list("ajbcj"), "head": list("jbcjz"), "alpha": 1, "beta": 0, "capacity": 1}
    trips = {"origin": ["a", "a"], "destination": ["z", "j"], "volume": [10, 1]}
    turns = [(1, 5, np.inf), (2, 3, 0.5)]
    result = cndp_jax.assign(cndp_jax.from_arrays(**links, **trips, turns=turns))
    assert result.flow.tolist() == [11, 10, 10, 10, 10]
    assert result.travel_time == 56
    with pytest.raises(cndp_jax.InputError, match="some turns are banned"):
        cndp_jax.from_arrays(**links, **trips, turns=[*turns, (4, 5, np.inf)])


def test_preload_congests_but_its_own_time_does_not_count():
    result = cndp_jax.assign(two_roads(preload=[2, 0], capacity_scale=2))
    np.testing.assert_allclose(result.flow, [6, 4], rtol=1e-7)
    assert result.travel_time == pytest.approx(50)
    assert result.beckmann == pytest.approx(6 + 15 + 12 + 4)


@pytest.mark.parametrize(
    ("features", "cause"),
    [
        (("classes", "periods", "turns"), ""),
        (("classes", "weights"), "weight / pce"),
        (("preload",), "preload on a candidate"),
        (("delays",), "akcelik"),
    ],
)
def test_a_search_has_a_valid_bound_or_says_why_not(tmp_path, features, cause):
    problem = varied(town(6, 10), features)
    solution = cndp_jax.solve(problem, generations=25, out=tmp_path)
    assert solution.gap_reached
    assert solution.objective < solution.baseline.travel_time
    assert cause in solution.lower_bound_note
    assert (solution.lower_bound is None) == bool(cause)
    assert cause or 0.8 * solution.objective < solution.lower_bound <= solution.objective
    assert solution_json(cndp_jax.read_solution(tmp_path)) == solution_json(solution)
    resumed = cndp_jax.solve(problem, generations=25, out=tmp_path, resume=True)
    assert resumed.objective == solution.objective
    with pytest.raises(cndp_jax.InputError, match="changed since"):
        cndp_jax.solve(town(6, 10), generations=25, out=tmp_path, resume=True)


@pytest.mark.parametrize("vdf", ["bpr2", "conical"])
def test_the_bound_is_the_system_optimum_of_other_convex_functions(vdf):
    problem = two_roads(vdf=vdf, vdf_alpha=2, vdf_beta=1.5)
    flows, designs = np.meshgrid(np.linspace(0, 10, 1001), np.linspace(0, 30, 1001))
    flow, expansion = np.stack([flows, 10 - flows], -1), np.stack([designs, 0 * designs], -1)
    least = ((flow * problem.network.time(flow, expansion)).sum(-1) + 2 * designs).min()
    assert 0.97 * least < cndp_jax.solve(problem, generations=3).lower_bound <= least


@pytest.mark.slow
def test_everything_together_is_written_reported_and_read_back(tmp_path):
    problem = varied(town(6, 10), FEATURES)
    solution = cndp_jax.solve(problem, "mode", generations=2, out=tmp_path, gap=1e-11)
    cndp_jax.write_report(cndp_jax.read_solution(tmp_path), tmp_path / "report.html")
    assert "car units" in (tmp_path / "report.html").read_text(encoding="utf-8")
    built = cndp_jax.load(tmp_path / "expanded_network.toml", need_candidates=False)
    assert built.source.warnings == ()
    again = cndp_jax.assign(built, gap=1e-11)
    np.testing.assert_allclose(again.time, solution.equilibrium.time, rtol=1e-6)
    assert again.travel_time == pytest.approx(solution.travel_time, rel=1e-7)


def test_a_plain_problem_carries_none_of_it():
    (links,) = links_of(town(6, 10))
    assert (links.period, links.preload, len(links.delays)) == (None, None, 1)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.slow
def test_aequilibraes_sioux_falls_project_gives_its_own_equilibrium(tmp_path):
    aequilibrae = pytest.importorskip("aequilibrae")
    archive = Path(aequilibrae.__file__).parent / "reference_files" / "sioux_falls.zip"
    for name in ("ours", "theirs"):
        zipfile.ZipFile(archive).extractall(tmp_path / name)
    problem = cndp_jax.load(tmp_path / "ours", need_candidates=False)
    assert {each.name: each.pce for each in problem.classes} == {
        "car": 1,
        "motorcycle": 0.2,
        "trucks": 2.5,
    }

    import h5py
    import pandas as pd
    from aequilibrae.matrix import AequilibraeMatrix
    from aequilibrae.routing.network import Network
    from aequilibrae.traffic import TrafficAssignment, TrafficClass, vdf

    # Its Project class would need SQLite's spatial extension.
    with closing(sqlite3.connect(tmp_path / "theirs" / "project_database.sqlite")) as database:
        columns = "link_id, a_node, b_node, direction, modes, capacity_ab AS capacity"
        links = pd.read_sql(f"SELECT {columns}, free_flow_time, b, power FROM links", database)
    trips = tmp_path / "theirs" / "matrices" / "demand_mc.omx"
    with h5py.File(trips) as file:
        (index,) = file["lookup"]
    classes = [
        TrafficClass(
            mode=each.use,
            cost="free_flow_time",
            demand=AequilibraeMatrix.from_omx(trips, subset=[each.name], index_name=index),
            pce=each.pce,
            graph_options={"block_centroid_flows": False},
        )
        for each in problem.classes
    ]
    theirs = TrafficAssignment(
        network=Network(links, centroids=np.arange(1, 25)),
        classes=classes,
        time_field="free_flow_time",
        capacity_field="capacity",
        vdf=vdf.bpr,
        name_mapping={"alpha": "b", "beta": "power"},
        algorithm="bfw",
    )
    flows = theirs.execute(max_iterations=400, rgap=1e-5, cores=1)["PCE_tot"].sort_index()
    np.testing.assert_allclose(cndp_jax.assign(problem).flow, flows, rtol=0.01)
