import jax
import jax.numpy as jnp
import numpy as np
import pytest
from small_problems import grid, two_roads, two_roads_travel_time

import cndp_jax

pytestmark = pytest.mark.usefixtures("float64")


def check_against_differences(problem, design, step, tolerance):
    """Central differences come from `evaluate`, which knows nothing of derivatives."""
    nearby = design + np.concatenate([np.diag(step), -np.diag(step)])
    above, below = cndp_jax.evaluate(problem, nearby, gap=1e-13).objective.reshape(2, -1)
    expected = (above - below) / (2 * step)
    objective = cndp_jax.prepare(problem, design, gap=1e-11)
    scale = tolerance * np.abs(expected).max()
    np.testing.assert_allclose(jax.jit(jax.grad(objective))(design), expected, atol=scale)
    return expected, scale


@pytest.mark.parametrize("name", ["sioux-falls", "anaheim-100"])
def test_gradient_on_real_networks(load_any, name):
    problem = load_any(name)
    upper = problem.candidates.upper
    design = np.random.default_rng(0).uniform(0.05, 0.3, len(upper)) * upper
    check_against_differences(problem, design, 1e-4 * upper, 1e-4)


@pytest.mark.parametrize("seed", [3, 4])
def test_gradient_with_free_links_unused_links_and_tolls(seed):
    problem, design = grid(seed, candidates=range(1, 26)), np.full(25, 0.5)
    expected, scale = check_against_differences(problem, design, np.full(25, 1e-4), 1e-5)
    result = cndp_jax.assign(problem, design, gap=1e-11)
    assert (result.flow == 0).any()
    np.testing.assert_allclose(1.5 - result.marginal_value, expected, atol=scale)


def test_gradient_where_path_flows_are_not_unique():
    # Two forks in series: four paths, and only two degrees of freedom in the link flows.
    problem = cndp_jax.from_arrays(
        tail=[1, 1, 2, 2, 0],
        head=[2, 2, 3, 3, 1],
        alpha=[1, 2, 1, 1.5, 0],
        beta=[1, 1, 2, 1, 0],
        capacity=2,
        origin=[0, 1, 2],
        destination=[3, 3, 3],
        volume=[4, 3, 1],
        candidates=[1, 2, 3, 4],
        cost=1,
        upper=5,
    )
    check_against_differences(problem, np.ones(4), np.full(4, 1e-4), 1e-6)


def test_jit_vmap_scan_and_grad_compose():
    objective = cndp_jax.prepare(two_roads())
    y = jnp.array([[0.0], [1.0], [10.0]])
    np.testing.assert_allclose(jax.vmap(objective)(y), two_roads_travel_time(y[:, 0]) + 2 * y[:, 0])
    slopes = jax.jit(jax.vmap(jax.grad(objective)))(y)[:, 0]
    np.testing.assert_allclose(slopes, [2 - 120 / 4, 2 - 120 / 9, 2 - 100 / 121], rtol=1e-6)

    def descend(design, _):
        return design - 0.5 * jax.grad(objective)(design), None

    found, _ = jax.lax.scan(descend, jnp.array([8.0]), length=60)
    assert found[0] == pytest.approx(50**0.5 - 1, rel=1e-5)


def test_flows_are_differentiable_too():
    objective = cndp_jax.prepare(two_roads())
    slope = jax.grad(lambda y: objective.solve(y).flow[0, 0])(jnp.array([1.0]))
    assert slope[0] == pytest.approx(12 / 9, rel=1e-6)  # x = 12 (1 + y) / (2 + y)


def test_float64_needs_x64_and_says_so():
    objective = cndp_jax.prepare(two_roads())
    with jax.enable_x64(False), pytest.raises(cndp_jax.InputError, match="enable_x64"):
        objective(np.zeros(1))
