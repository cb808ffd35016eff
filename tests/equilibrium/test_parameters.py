"""A prepared problem as a function of its trips, capacities, times and tolls."""

from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from economies import economy
from jax.flatten_util import ravel_pytree
from small_problems import two_roads

import cndp_jax

pytestmark = pytest.mark.usefixtures("float64")
slow = pytest.mark.slow


def closed_form(design, p):
    """Z, and the first road's flow, where both of `two_roads` are in use."""
    trips, steep = p.demand.sum(), (p.beta / (p.capacity + jnp.append(design, 0)))[0]
    cost = p.alpha[0] + 0.5 * p.toll[0]
    first = (cost[1] - cost[0] + steep[1] * trips) / steep.sum()
    flow = jnp.array([first, trips - first])
    return jnp.array([flow @ (p.alpha[0] + steep * flow) + 2 * design[0], first])


@pytest.mark.parametrize(
    "designs", [None, pytest.param([30.0], marks=slow)], ids=["own", "lacking"]
)
def test_first_and_second_derivatives_in_everything_have_their_closed_forms(designs):
    f = cndp_jax.prepare(two_roads(toll_weight=0.5), designs, gap=1e-12)
    own = f.parameters._replace(toll=jnp.array([[1.0, 0.2]]), demand=1.1 * f.parameters.demand)
    point, unravel = ravel_pytree((jnp.ones(1), own))

    def found(point):
        design, parameters = unravel(point)
        result = f.solve(design, parameters=parameters)
        return jnp.array([result.objective, result.flow[0, 0]])

    def all_orders(function):
        def with_value(point):
            return jax.jacrev(function)(point), (function(point), jax.jacrev(function)(point))

        return jax.jit(jax.jacfwd(with_value, has_aux=True))(point)

    expected = all_orders(lambda point: closed_form(*unravel(point)))
    for ours, right in zip(*map(jax.tree.leaves, (all_orders(found), expected)), strict=True):
        np.testing.assert_allclose(ours, right, rtol=1e-6, atol=1e-7)


def test_the_reference_slopes_and_one_call_for_many_parameters():
    f = cndp_jax.prepare(problem := cndp_jax.load("baskan-1"))
    design, own = jnp.ones(18), f.parameters
    slopes = jax.grad(f, 1)(design, own)
    assert (slopes.demand * own.demand).sum() == pytest.approx(463.07, abs=0.005)
    assert slopes.capacity[0, 2] == pytest.approx(-4.72, abs=0.005)
    pairs = zip(*f.pairs.values(), strict=True)
    assert dict(zip(pairs, own.demand.ravel().tolist(), strict=True)) == {
        ("1", "6"): 5,
        ("6", "1"): 10,
    }

    scales = jnp.array([0.3, 1, 3])
    values = jax.vmap(lambda scale: f(design, own._replace(demand=scale * own.demand)))(scales)
    variants = (problem.replace(demand_scale=scale) for scale in scales.tolist())
    expected = [cndp_jax.evaluate(each, design).objective[0] for each in variants]
    np.testing.assert_allclose(values, expected, rtol=1e-6)


def test_a_delay_of_0_has_a_slope_and_values_that_mean_nothing_are_nan():
    links = {"tail": ["a", "b"], "head": ["b", "c"], "alpha": 1, "beta": [1, 0], "capacity": [5, 2]}
    trips = {"origin": ["a"], "destination": ["c"], "volume": [10]}
    f = cndp_jax.prepare(cndp_jax.from_arrays(**links, power=[4, 2], **trips))
    own, nothing = f.parameters, jnp.zeros(0)
    np.testing.assert_allclose(jax.grad(f, 1)(nothing, own).beta, [[10 * 2**4, 10 * 5**2]])
    for name in ("demand", "capacity", "alpha", "beta"):
        assert np.isnan(f(nothing, own._replace(**{name: getattr(own, name) - 11})))
    with pytest.raises(cndp_jax.InputError, match=r"capacity has shape \(3,\); it must end with"):
        f(nothing, own._replace(capacity=jnp.ones(3)))


def moved_case(case, step):
    """With every input changed by that step, in a seeded direction."""
    random = np.random.default_rng(0)
    names = "trips", "capacity", "free_time", "a", "toll"
    arrays = {name: getattr(case, name) for name in names}
    return replace(
        case, **{k: v * (1 + step * random.uniform(-1, 1, v.shape)) for k, v in arrays.items()}
    )


def parameters_of(f, case):
    demand, pairs = np.zeros(f.parameters.demand.shape), list(zip(*f.pairs.values(), strict=True))
    np.add.at(demand, (..., [pairs.index((str(a), str(b))) for a, b in case.pairs]), case.trips)
    beta = case.a * np.where(case.vdf == "bpr", case.free_time, 1)
    by_link = case.capacity, case.free_time, beta, case.toll
    return type(f.parameters)(demand, *(np.tile(each, (len(demand), 1)) for each in by_link))


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=slow) for seed in (4, 20))])
@pytest.mark.slow
def test_values_and_slopes_against_the_oracle_with_classes_turns_tolls_and_elastic_trips(seed):
    given = economy(seed)
    design, f = given.random_designs(1)[0], cndp_jax.prepare(given.problem(), gap=1e-12)
    cases = [moved_case(given.case, 0.1 + step) for step in (-1e-4, 0, 1e-4)]
    below, at, above = (replace(given, case=each).figures(design, given.case)[0] for each in cases)
    lower, own, upper = (parameters_of(f, each) for each in cases)
    value, slopes = jax.jit(jax.value_and_grad(f, 1))(design, own)
    assert value == pytest.approx(at, rel=1e-8)
    change = sum((slope * (b - a)).sum() for slope, a, b in zip(slopes, lower, upper, strict=True))
    assert change == pytest.approx(above - below, rel=1e-4)


@slow
@pytest.mark.parametrize("incidence", ["compact", "dense"])
def test_the_hessian_where_unlike_classes_share_tolled_routes_and_trips_are_elastic(incidence):
    problem = cndp_jax.from_arrays(
        tail=["o", "p", "a", "a"],
        head=["a", "a", "b", "b"],
        alpha=[1, 2, 1, 2],
        beta=1,
        capacity=[30, 30, 10, 12],
        toll=[0, 0, 2, 0],
        toll_weight=0.5,
        origin=["o", "o", "p", "p"],
        destination=["b"] * 4,
        volume=[10, 1, 3, 4],
        vehicle_class=["car", "truck"] * 2,
        classes=[{"name": "car"}, {"name": "truck", "pce": 2, "weight": 5}],
        elasticity=-0.5,
        candidates=[3],
        cost=1,
        upper=10,
    )
    f = cndp_jax.prepare(problem, gap=1e-12, incidence=incidence)
    point, unravel = ravel_pytree((jnp.array([2.0]), f.parameters))
    value = jax.value_and_grad(lambda point: f(*unravel(point)))
    both = jax.jit(lambda point, step: jax.jvp(value, (point,), (step,)))
    step = point * np.random.default_rng(0).uniform(-1, 1, len(point))
    (_, slope), (along, bend) = both(point, step)
    (z_up, up), (z_down, down) = (both(point + side * 1e-3 * step, step)[0] for side in (1, -1))
    np.testing.assert_allclose([along, slope @ step], (z_up - z_down) / 2e-3, rtol=1e-5)
    np.testing.assert_allclose(bend, (up - down) / 2e-3, atol=1e-5 * abs(bend).max())
