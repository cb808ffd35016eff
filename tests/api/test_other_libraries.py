"""optax, Optimistix and evosax drive a prepared problem as their own manuals show."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from small_problems import two_roads

import cndp_jax

pytestmark = [pytest.mark.usefixtures("float64"), pytest.mark.slow]
BEST = 15**0.5 - 2  # of two_roads at a cost of 8


@pytest.fixture(scope="module")
def f():
    return cndp_jax.prepare(two_roads(cost=8.0), gap=1e-11)


def test_optax_descends_to_the_best_design(f):
    import optax

    adam = optax.adam(0.1)

    def step(now, _):
        updates, state = adam.update(jax.grad(f)(now[0]), now[1])
        return (optax.apply_updates(now[0], updates), state), None

    (design, _), _ = jax.lax.scan(step, (start := jnp.array([3.0]), adam.init(start)), length=300)
    assert design[0] == pytest.approx(BEST, rel=1e-4)


def test_levenberg_marquardt_finds_the_trips_and_capacity_behind_some_flows(f):
    import optimistix

    def misfit(logarithms, flow):
        trips, capacity = jnp.exp(logarithms)
        own = f.parameters._replace(demand=trips, capacity=jnp.array([capacity, 1.0]))
        return f.solve(jnp.zeros(1), parameters=own).flow[0] - flow

    solver = optimistix.LevenbergMarquardt(rtol=1e-9, atol=1e-9)
    found = optimistix.least_squares(misfit, solver, jnp.array([2.0, 0.0]), jnp.array([12.0, 4.0]))
    np.testing.assert_allclose(jnp.exp(found.value), [16, 2], rtol=1e-6)  # 1 + 12 / 2 = 3 + 4


def test_cma_es_in_a_scan_meets_no_nan_from_paths_for_doing_nothing_alone():
    from evosax.algorithms import CMA_ES

    problem = cndp_jax.load("baskan-1")
    f, upper = cndp_jax.prepare(problem, np.zeros(18)), problem.candidates.upper
    method = CMA_ES(population_size=16, solution=jnp.zeros(18))

    def generation(state, key):
        designs, state = method.ask(key, state, method.default_params)
        values = f(designs.clip(0, upper)) + ((designs - designs.clip(0, upper)) ** 2).sum(axis=1)
        return method.tell(key, designs, values, state, method.default_params)[0], values

    keys = jax.random.split(jax.random.key(0), 121)
    _, values = jax.lax.scan(
        generation, method.init(keys[0], jnp.ones(18), method.default_params), keys[1:]
    )
    assert np.isfinite(values).all() and 190.8075 < values.min() < 205
