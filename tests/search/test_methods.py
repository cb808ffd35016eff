import chex
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from scipy.optimize import minimize, rosen
from small_problems import two_roads

import cndp_jax
from cndp_jax import DE, GA, MODE, SA, Memetic, Space

KEY = jax.random.key(1)
BOX = Space(jnp.full(4, -2.0), jnp.full(4, 2.0))
METHODS = [DE(population=20), MODE(population=20), Memetic(), GA(), SA(generations=1500)]


def bowl(designs):
    """Least, at 2, on the edge of the box."""
    return 1 + ((designs - jnp.array([1.0, -1.0, 0.5, 3.0])) ** 2).sum(axis=-1)


def run(method, key, objective, space, generations):
    def generation(state, key):
        state = method.step(key, state, objective, space)
        return state, state.best_value

    first, *_ = keys = jax.random.split(key, generations + 1)
    return jax.lax.scan(generation, method.init(first, objective, space), keys[1:])


@pytest.mark.parametrize("method", METHODS, ids=lambda method: type(method).__name__)
def test_every_method_minimises_a_plain_objective_without_retracing(method):
    chex.clear_trace_counter()
    objective = chex.assert_max_traces(bowl, n=1 + method.phases)
    state, best = method.init(KEY, objective, BOX), []
    shapes = state
    for key in jax.random.split(KEY, min(method.generations, 1500 if method.batch == 1 else 150)):
        state = method.step(key, state, objective, BOX)
        best.append(float(state.best_value))
    chex.assert_trees_all_equal_shapes_and_dtypes(state, shapes)
    chex.assert_shape(state.members.design, (method.population, 4))
    assert (np.diff(best) <= 0).all()
    np.testing.assert_allclose(state.best_design, [1, -1, 0.5, 2], atol=0.03)


def test_runs_vectorise_and_repeat_exactly():
    keys = jax.random.split(KEY, 3)
    search = jax.jit(jax.vmap(lambda key: run(MODE(), key, bowl, BOX, 20)[1]))
    together = search(keys)
    np.testing.assert_array_equal(together, search(keys))
    np.testing.assert_allclose(together[1], run(MODE(), keys[1], bowl, BOX, 20)[1], rtol=1e-5)
    assert len(set(together[:, 0].tolist())) == 3


@pytest.mark.parametrize("exponent", [1.0, 2.0])
def test_the_descent_finds_scipys_optimum_under_a_budget(float64, exponent):
    def valley(y):
        return 1 + (100 * (y[:, 1:] - y[:, :-1] ** 2) ** 2 + (1 - y[:, :-1]) ** 2).sum(axis=-1)

    cost = np.array([1.0, 2.0, 0.5, 1.0])
    space = Space(jnp.zeros(4), jnp.full(4, 2.0), 2.0, jnp.array(cost), exponent)
    state, _ = run(Memetic(), KEY, valley, space, 300)
    budget = {"type": "ineq", "fun": lambda y: 2 - cost @ y**exponent}
    expected = minimize(rosen, np.full(4, 0.3), bounds=[(0, 2)] * 4, constraints=budget, tol=1e-12)
    assert state.best_value == pytest.approx(1 + expected.fun, rel=1e-5)
    assert space.spending(state.members.design).max() <= 2


@pytest.mark.parametrize("method", [MODE(), Memetic()], ids=["mode", "memetic"])
def test_a_prepared_problem_is_an_objective_whose_flows_are_inherited(float64, method):
    objective = cndp_jax.prepare(two_roads())
    state, _ = run(method, KEY, objective, Space(jnp.zeros(1), jnp.full(1, 30.0)), 30)
    assert state.best_design[0] == pytest.approx(50**0.5 - 1, rel=1e-2)
    chex.assert_shape(state.members.warm, (method.population, *objective.warm.shape))


def test_the_memetic_method_stops_sooner_only_where_all_descents_agree(float64):
    def wells(designs):
        return 1 + ((designs**2 - 1) ** 2 + 0.3 * (designs + 1.1)).sum(axis=-1)

    def descents_at_the_end(objective):
        method, keys = Memetic(), iter(jax.random.split(KEY, 1000))
        state = method.init(next(keys), objective, BOX)
        while not state.converged:
            state = method.step(next(keys), state, objective, BOX)
        return int(state.extra.launched)

    assert 16 <= descents_at_the_end(bowl) < 40 < descents_at_the_end(wells)
