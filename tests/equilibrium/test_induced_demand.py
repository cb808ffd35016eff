"""Elastic trips, tolls and costs by distance at equilibrium, against what we did not write."""

from dataclasses import replace

import jax
import numpy as np
import pytest
from economies import economy
from scipy.integrate import quad
from scipy.optimize import brentq
from small_problems import solver_for

import cndp_jax


def one_road(elasticity, **settings):
    """t = 10 + 10 x / (1000 + y), for 1000 trips."""
    road = {"tail": [1], "head": [2], "alpha": 10, "beta": 10, "capacity": 1000, "power": 1}
    trips = {"origin": [1], "destination": [2], "volume": 1000}
    works = {"candidates": [1], "cost": 1, "upper": 1000}
    return cndp_jax.from_arrays(**road | trips | works | settings, elasticity=elasticity)


@pytest.mark.parametrize("elasticity", [-1e-4, -0.3, -1, -1 + 1e-13, -4])
def test_one_road_has_its_closed_form(elasticity):
    trips = brentq(lambda q: q - 1000 * ((10 + q / 200) / 20) ** elasticity, 1, 1e5, xtol=1e-12)
    cost = 10 + trips / 200
    surplus = quad(lambda c: 1000 * (c / 20) ** elasticity, cost, 20)[0]
    result = cndp_jax.assign(one_road(elasticity), [1000])
    assert result.gap_reached and result.demand_gap <= 1e-6
    assert (result.trips, result.trips_before) == pytest.approx((trips, 1000), rel=2e-7)
    assert abs(result.user_cost - (20_000 - surplus)) <= result.travel_time_error + 1e-8
    assert abs(result.travel_time - trips * cost) <= result.travel_time_error + 1e-8
    assert result.new_trips_gain == pytest.approx(surplus - 1000 * (20 - cost), abs=0.01)


def test_a_pair_that_costs_nothing_stays_fixed():
    links = {"tail": [1, 3], "head": [2, 4], "alpha": [10, 0], "beta": [10, 0]}
    problem = one_road(-1, **links, origin=[1, 3], destination=[2, 4])
    result = cndp_jax.assign(problem, [1000])
    assert result.gap_reached and result.flow[0] > 1200 and result.flow[1] == 1000


def test_reference_values(load_any):
    problem = load_any("sioux-falls-20").replace(elasticity=-0.5)
    result = cndp_jax.evaluate(
        problem, [0 * problem.candidates.upper, problem.candidates.upper / 2]
    )
    np.testing.assert_allclose(result.objective, [7_480_225.3, 7_173_284.3], rtol=2e-7)
    np.testing.assert_allclose(result.travel_time, [7_480_225.3, 7_317_423.1], rtol=2e-7)
    np.testing.assert_allclose(result.trips, [360_600, 368_741.5], atol=0.1)
    assert result.gap_reached and (result.demand_gap <= 1e-6).all()


@pytest.mark.parametrize(
    ("name", "values"),
    [("nine-node", (2455.8699, 3012.9807)), ("sioux-falls-10", (7_480_225.3, 7_435_529.8))],
)
def test_reference_tolls(shared, name, values):
    problem = cndp_jax.load(shared / "pricing" / f"{name}.toml")
    result = cndp_jax.evaluate(problem, np.outer([0, 0.5], problem.candidates.upper), gap=1e-10)
    np.testing.assert_allclose(result.objective, values, rtol=3e-8)


def test_tolls_by_class_agree_with_pytraf(load_any):
    pytraf = pytest.importorskip("pytraf")
    given = load_any("sioux-falls-20")
    network, (demand,), minds = given.network, given.scenarios, {"car": 1.0, "truck": 0.25}
    tolled, toll = np.arange(3, 76, 6), np.zeros(76)
    toll[tolled] = np.random.default_rng(0).uniform(0, 10, len(tolled))
    problem = cndp_jax.from_arrays(
        **{key: getattr(network, key) for key in ("tail", "head", "alpha", "beta", "capacity")},
        origin=np.tile(demand.origin, 2),
        destination=np.tile(demand.destination, 2),
        volume=np.outer([0.8, 0.2], demand.volume).ravel(),
        vehicle_class=np.repeat(list(minds), len(demand.volume)),
        classes=[{"name": name, "toll_weight": weight} for name, weight in minds.items()],
        candidates=tolled + 1,
        kind="toll",
        upper=10,
    )
    columns = network.tail, network.head, network.alpha, network.capacity
    columns += network.beta / network.alpha, network.power, ~network.through
    theirs, ends = pytraf.Network(24, *map(np.array, columns)), (demand.origin, demand.destination)
    classes = [
        pytraf.TrafficClass(
            pytraf.Demand(24, *map(np.array, ends), part * demand.volume), 1, own * toll
        )
        for part, own in zip([0.8, 0.2], minds.values(), strict=True)
    ]
    expected, ours = (
        theirs.assign(classes, gap=1e-12, max_iter=3000),
        cndp_jax.assign(problem, toll[tolled], gap=1e-12),
    )
    np.testing.assert_allclose(ours.time, expected.links.time, rtol=1e-6)
    assert ours.revenue == pytest.approx(ours.flow @ toll)


@pytest.mark.parametrize("seed", range(18))
def test_generated_problems_agree_with_the_oracle_within_their_errors(seed):
    own = economy(seed)
    problem, designs = own.problem(), own.random_designs(2)
    objective, time, trips, revenue = np.transpose([own.figures(each) for each in designs])
    for gap in (1e-5, 1e-8):
        result = cndp_jax.evaluate(problem, designs, gap=gap)
        assert result.gap_reached
        assert (abs(result.objective - objective) <= result.objective_error + 1e-9 * time).all()
    one = cndp_jax.assign(problem, designs[0])
    assert one.gap_reached and one.demand_gap <= 1e-6
    assert one.user_cost + problem.investment(designs[0]) == pytest.approx(
        objective[0], abs=1e-5 * time[0]
    )
    np.testing.assert_allclose([result.travel_time[0], one.travel_time], time[0], rtol=1e-5)
    np.testing.assert_allclose(
        [one.trips, (result.trips if problem.is_elastic else trips)[0]], trips[0], rtol=1e-6
    )
    if problem.has_tolls and len(problem.classes) == 1:  # the classes' split is not unique
        np.testing.assert_allclose(result.revenue, revenue, rtol=1e-4, atol=1e-4)


def differences(problem, design, step=1e-4):
    """Central ones, in the variables that are inside their bounds."""
    upper = problem.candidates.upper
    free = np.flatnonzero((design > step * upper) & (design < (1 - step) * upper))
    moves = step * np.diag(upper)[free]
    values = cndp_jax.evaluate(problem, np.vstack([design + moves, design - moves]), gap=1e-12)
    return free, np.subtract(*np.split(values.objective, 2)) / (2 * step * upper[free])


def smooth(seed):
    """With no projects, so that one variable may move alone."""
    problem = economy(seed, in_steps=False).problem()
    problem = replace(problem, candidates=replace(problem.candidates, project=None))
    return problem, problem.candidates.upper * np.random.default_rng(seed).uniform(
        0.1, 0.4, len(problem.slots)
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_hosts_slopes_agree_with_finite_differences(seed):
    problem, design = smooth(seed)
    problem = replace(problem, cost_weight=0.0)
    solver, start = solver_for(problem)
    solved, _ = solver.solve_alone(design, start, 1e-12, gradient=True)
    free, expected = differences(problem, design)
    found, scale = solved.gradient[0, problem.slots[free]], problem.candidates.upper[free]
    np.testing.assert_allclose(
        found * scale, expected * scale, atol=5e-3 * abs(expected * scale).max() + 1e-3
    )


@pytest.mark.parametrize(("seed", "incidence"), [(1, "dense"), (4, "compact")])
def test_the_devices_agree_with_the_host(seed, incidence):
    problem, design = smooth(seed)
    designs = design * np.random.default_rng(0).uniform(0, 2, (16, len(design)))
    host, device = (
        cndp_jax.evaluate(problem, designs, incidence=each) for each in ("auto", incidence)
    )
    assert (host.engine, device.engine, device.gap_reached) == ("host", "compiled", True)
    assert (
        abs(device.objective - host.objective) <= device.objective_error + host.objective_error
    ).all()
    np.testing.assert_allclose(device.trips, host.trips, rtol=1e-6)
    np.testing.assert_allclose(device.travel_time, host.travel_time, rtol=1e-5)
    assert (device.demand_gap <= 1e-6).all()


@pytest.mark.usefixtures("float64")
@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.slow
def test_a_prepared_objective_and_its_gradient(seed):
    problem, design = smooth(seed)
    value, gradient = jax.value_and_grad(cndp_jax.prepare(problem))(design)
    assert value == pytest.approx(cndp_jax.evaluate(problem, design).objective[0], rel=1e-6)
    free, expected = differences(problem, design)
    scale = problem.candidates.upper[free]
    np.testing.assert_allclose(
        gradient[free] * scale, expected * scale, atol=1e-4 * abs(expected * scale).max()
    )


def test_frank_wolfe_finds_the_same_trips():
    problem, design = smooth(0)
    theirs, ours = (
        cndp_jax.assign(problem, design, gap=1e-4, kernel=k) for k in ("frank-wolfe", "newton")
    )
    assert theirs.gap_reached and theirs.trips == pytest.approx(ours.trips, rel=2e-3)
