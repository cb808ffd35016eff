"""What users of JAX do as a matter of course works on a prepared problem and on the searches."""

import pickle
from dataclasses import dataclass

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.sharding import Mesh, NamedSharding, PartitionSpec
from scipy.optimize import brentq

import cndp_jax

pytestmark = pytest.mark.usefixtures("float64")
DESIGNS = np.array([[2.0, 3.0], [0.0, 0.0]])


def roads(capacity=(10, 20), **more):
    ends = {"tail": ["A", "A"], "head": ["B", "B"], "origin": ["A"], "destination": ["B"]}
    works = {"candidates": [1, 2], "cost": [0.5, 0.3], "upper": 10} | more
    return cndp_jax.from_arrays(
        **ends, alpha=[1, 2], beta=[1, 0.5], capacity=capacity, volume=[30], **works
    )


def travel_time(first, second, toll=0.0):
    def times(x):
        return np.array([1 + (x / first) ** 4, 2 + 0.5 * ((30 - x) / second) ** 4])

    x = brentq(lambda x: times(x) @ [1, -1] + toll, 0, 30, xtol=1e-15)
    return times(x) @ [x, 30 - x]


RIGHT = travel_time(12, 23) + 1.9, travel_time(10, 20)


@pytest.fixture(scope="module")
def f():
    return cndp_jax.prepare(roads())


def test_an_unbuilt_link_has_the_slope_of_building_it():
    f = cndp_jax.prepare(roads((0, 20), new=[True, False]))
    value, slope = jax.value_and_grad(f)(jnp.array([0.0, 3.0]))
    closed = 30 * (2 + 0.5 * (30 / 23) ** 4)
    assert value == pytest.approx(closed + 0.9, rel=1e-12)
    assert slope[0] == pytest.approx(0.5 + (travel_time(1e-6, 23) - closed) / 1e-6, rel=1e-4)
    for size in (1e-9, 1e-6, 2e-4, 0.01, 0.2):
        right = 0.5 + (travel_time(size + 1e-6, 23) - travel_time(size, 23)) / 1e-6
        assert jax.grad(f)(jnp.array([size, 3.0]))[0] == pytest.approx(right, rel=1e-3)


def test_a_toll_of_0_has_a_slope_at_any_cost_exponent():
    works = {"kind": ["toll", "capacity"], "cost": [0, 0.3], "cost_exponent": 0.5}
    slope = jax.grad(cndp_jax.prepare(roads(**works, toll_weight=1)))(jnp.array([0.0, 3.0]))
    right = (travel_time(10, 23, 1e-6) - travel_time(10, 23)) / 1e-6
    assert slope[0] == pytest.approx(right, rel=1e-4)


def test_it_keeps_its_precision_through_a_pickle_and_refuses_to_lose_it(f):
    with jax.enable_x64(False):
        copy = pickle.loads(pickle.dumps(f))
        rounded = jax.tree.map(lambda x: jnp.asarray(np.asarray(x)), f)
    np.testing.assert_allclose(copy(DESIGNS), RIGHT, rtol=1e-7)
    with pytest.raises(cndp_jax.InputError, match="float64"):
        rounded(DESIGNS)


def test_a_slope_in_its_own_arrays_is_refused(f):
    with pytest.raises(cndp_jax.InputError, match="pass `parameters`"):
        jax.grad(lambda f: f(DESIGNS[0]), allow_int=True)(f)


def test_under_strict_promotion_and_the_check_for_nans(f):
    space, method = cndp_jax.Space(jnp.zeros(2), jnp.full(2, 10.0)), cndp_jax.MODE()
    with (
        jax.numpy_rank_promotion("raise"),
        jax.numpy_dtype_promotion("strict"),
        jax.debug_nans(True),
    ):
        values, slopes = jax.vmap(jax.value_and_grad(f), (0, None))(DESIGNS, f.parameters)
        state = method.step(jax.random.key(1), method.init(jax.random.key(0), f, space), f, space)
        solution = cndp_jax.solve(roads(), "mode", generations=3)
    np.testing.assert_allclose(values, RIGHT, rtol=1e-7)
    assert (slopes < 0).all() and max(state.best_value, solution.objective) < RIGHT[1]


@pytest.mark.parametrize("way", ["shard_map", "explicit", "mapped"])
def test_designs_spread_over_devices(f, way):
    spec, function = PartitionSpec("d"), jax.vmap(f) if way == "mapped" else f
    mesh = (
        Mesh(np.array(jax.devices()), ("d",)) if way == "shard_map" else jax.make_mesh((2,), ("d",))
    )
    if way == "shard_map":
        function = jax.shard_map(f, mesh=mesh, in_specs=spec, out_specs=spec)
    designs = jax.device_put(DESIGNS, NamedSharding(mesh, spec))
    values, slopes = jax.jit(lambda y: jax.jvp(function, (y,), (1 + 0 * y,)))(designs)
    np.testing.assert_allclose(values, RIGHT, rtol=1e-7)
    right = (travel_time(12 + 1e-6, 23 + 1e-6) - travel_time(12, 23)) / 1e-6 + 0.8
    assert np.asarray(slopes)[0] == pytest.approx(right, rel=1e-4)


@dataclass
class Bowl:
    centre: object

    def __call__(self, designs):
        return ((designs - self.centre) ** 2).sum(axis=-1)


def test_an_objective_that_was_changed_gives_its_new_answer():
    method, space = cndp_jax.DE(population=200), cndp_jax.Space(jnp.zeros(2), jnp.full(2, 5.0))
    bowl, array = Bowl(1.0), np.full(2, 2.0)
    for bowl.centre in (1.0, 3.0, array, array):
        array += 0.5
        best = method.init(jax.random.key(0), bowl, space).best_design
        np.testing.assert_allclose(best, bowl.centre * np.ones(2), atol=0.4)


def test_a_space_is_as_precise_as_its_objective_and_keeps_its_bounds_in_order():
    low, high = jnp.zeros(2, jnp.float32), jnp.ones(2, jnp.float32)
    method, key, bowl = cndp_jax.DE(), jax.random.key(0), Bowl(np.zeros(2))
    assert method.init(key, bowl, cndp_jax.Space(low, high)).best_value.dtype == jnp.float64
    assert method.init(key, Bowl(low), cndp_jax.Space(low, high)).best_value.dtype == jnp.float32
    with pytest.raises(cndp_jax.InputError, match="lower bound 1 and the upper bound 0"):
        method.init(key, bowl, cndp_jax.Space(high, low))
    traced = jax.jit(lambda space: method.init(key, bowl, space))(cndp_jax.Space(high, low))
    assert not np.isfinite(traced.best_value)


CENTRE = {"at": 1.0}


def test_a_function_sees_a_changed_global_and_is_not_traced_for_every_step():
    method, space = cndp_jax.DE(population=200), cndp_jax.Space(jnp.zeros(2), jnp.full(2, 5.0))
    traces, key = [], jax.random.key(0)

    def bowl(designs):
        traces.append(designs.shape)
        return ((designs - CENTRE["at"]) ** 2).sum(axis=-1)

    for CENTRE["at"] in (1.0, 3.0):
        state = method.step(key, method.init(key, bowl, space), bowl, space)
        count = len(traces)
        state = method.step(key, state, bowl, space)
        np.testing.assert_allclose(state.best_design, CENTRE["at"] * np.ones(2), atol=0.4)
        assert len(traces) == count
