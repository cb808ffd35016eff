"""A prepared problem gives any design its true Z and gradient, whatever paths it was given."""

import gc
import pickle

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from economies import economy
from small_problems import town, two_roads, two_roads_travel_time

import cndp_jax
from cndp_jax.equilibrium.route_finder import HostPart

pytestmark = pytest.mark.usefixtures("float64")


@pytest.fixture
def finished(monkeypatch):
    """The designs that went to the host."""
    seen, finish = [], HostPart.finish
    monkeypatch.setattr(HostPart, "finish", lambda *own: (seen.append(own), finish(*own))[1])
    return seen


def test_closed_forms_on_both_sides_of_a_missing_route(finished):
    objective = cndp_jax.prepare(two_roads(), [30.0])  # which leaves the second road unused
    y, both = jnp.array([[0.0], [1.0], [10.0]]), jax.jit(jax.vmap(jax.value_and_grad(objective)))
    both(y + 10)[0].block_until_ready()
    assert not finished
    values, slopes = both(y)
    np.testing.assert_allclose(values, two_roads_travel_time(y[:, 0]) + 2 * y[:, 0])
    np.testing.assert_allclose(slopes[:, 0], [2 - 120 / 4, 2 - 120 / 9, 2 - 100 / 121], rtol=1e-6)
    assert len(finished) == 4  # two designs, forwards and backwards
    result = objective.solve(y)
    assert (result.relative_gap <= 1e-8).all()
    np.testing.assert_allclose(result.flow[1, 0], [8, 2])
    slope = jax.grad(lambda y: objective.solve(y).flow[0, 0])(y[1])
    assert slope[0] == pytest.approx(12 / 9, rel=1e-6)  # x = 12 (1 + y) / (2 + y)


def test_a_descent_in_a_scan_leaves_the_prepared_paths():
    objective = cndp_jax.prepare(two_roads(cost=8.0), [30.0])

    def descend(design, _):
        return design - 0.1 * jax.grad(objective)(design), None

    found, _ = jax.lax.scan(descend, jnp.array([6.0]), length=80)
    assert found[0] == pytest.approx(15**0.5 - 2, rel=1e-5)


def test_it_is_a_pure_function_of_each_design(finished):
    upper = (problem := town(6, 12)).candidates.upper
    designs = np.random.default_rng(0).random((6, len(upper))) * upper
    objective = cndp_jax.prepare(problem, 0 * upper)
    together = np.array(objective(designs))
    assert finished
    np.testing.assert_allclose(together, cndp_jax.evaluate(problem, designs).objective, rtol=1e-6)
    np.testing.assert_array_equal(objective(designs[::-1])[::-1], together)
    np.testing.assert_array_equal(objective(designs[[4] * 6]), [together[4]] * 6)


@pytest.mark.slow
def test_against_the_oracle_with_tolls_classes_and_elastic_trips(finished):
    case = economy(4)
    designs, problem = case.random_designs(4), case.problem()
    objective = cndp_jax.prepare(problem, 0 * designs[0], gap=1e-11)
    values, slopes = jax.jit(jax.vmap(jax.value_and_grad(objective)))(designs)
    np.testing.assert_allclose(values, [case.figures(each)[0] for each in designs], rtol=1e-7)
    assert finished
    step = 1e-5 * designs * np.random.default_rng(0).uniform(-1, 1, designs.shape)
    above, below = ([case.figures(y)[0] for y in designs + side * step] for side in (1, -1))
    np.testing.assert_allclose((slopes * step).sum(axis=1), np.subtract(above, below) / 2, 2e-3)


def test_a_design_that_means_nothing_is_nan(finished):
    objective = cndp_jax.prepare(two_roads(), [30.0])
    designs = jnp.array([[-1.0], [-2.0], [np.nan], [10.0]])
    values, slopes = jax.vmap(jax.value_and_grad(objective))(designs)
    assert np.isnan(values).tolist() == np.isnan(slopes[:, 0]).tolist() == [True] * 3 + [False]
    assert not finished


def test_problems_of_one_shape_share_a_compile_and_keep_their_own_routes():
    value = jax.jit(lambda objective: objective(jnp.zeros(1)))
    for volume in (10.0, 12.0):
        objective = pickle.loads(pickle.dumps(cndp_jax.prepare(two_roads(volume), [30.0])))
        gc.collect()
        assert value(objective) == pytest.approx(two_roads_travel_time(0, volume))
    assert value._cache_size() == 1


def test_in_float32_too():
    with jax.enable_x64(False):
        objective = cndp_jax.prepare(two_roads(), [30.0], precision="float32")
        value, slope = jax.value_and_grad(objective)(jnp.ones(1))
    assert (value, slope[0]) == pytest.approx((52, 2 - 120 / 9), rel=1e-3)
