"""A population is `vmap` of one design's equilibrium, at any depth and in any batches."""

from dataclasses import replace

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from small_problems import town

import cndp_jax
from cndp_jax.equilibrium.backends.batches import InBatches
from cndp_jax.equilibrium.backends.side_by_side import side_by_side
from cndp_jax.equilibrium.engines.compiled import solve_population
from cndp_jax.equilibrium.kernel.rivals import Rivals
from cndp_jax.equilibrium.solve import Start


@pytest.fixture(scope="module", params=["compact", "dense"])  # in turn, and in batches
def prepared(request):
    problem = town(6, 12)
    designs = np.random.default_rng(0).random((48, 10)) * problem.candidates.upper
    exact = cndp_jax.evaluate(problem, designs, gap=1e-12).travel_time
    return cndp_jax.prepare(problem, designs, incidence=request.param), designs, exact


def scaled_rows(scale, rows):
    """Each row learns how many were solved beside it."""
    return scale * rows, jnp.full(len(rows), len(rows))


def test_maps_at_any_depth_become_one_batch():
    def one(row):
        return side_by_side(scaled_rows, jnp.float32(2), row)

    rows = jnp.arange(48.0).reshape(2, 3, 4, 2)
    scaled, together = jax.vmap(jax.vmap(jax.vmap(one)), in_axes=1, out_axes=1)(rows)
    np.testing.assert_array_equal(scaled, 2 * rows)
    assert (together == 24).all()
    assert one(rows[0, 0, 0])[1] == 1


def test_what_should_be_shared_may_be_mapped_too():
    rows, scales = jnp.arange(6.0).reshape(3, 2), jnp.array([1.0, 10.0])
    of_rows = jax.vmap(lambda scale, row: side_by_side(scaled_rows, scale, row), (None, 0))
    scaled, together = jax.vmap(of_rows, (0, None))(scales, rows)
    np.testing.assert_array_equal(scaled, scales[:, None, None] * rows)
    assert (together == 3).all()


def test_nested_maps_of_the_objective_and_its_gradient_are_the_batch_call(prepared, float64):
    objective, designs, _ = prepared
    values, pull_back = jax.vjp(objective, designs)
    nested = jax.vmap(jax.vmap(jax.value_and_grad(objective)))(designs.reshape(6, 8, -1))
    np.testing.assert_allclose(nested[0].ravel(), values, rtol=1e-14)
    np.testing.assert_allclose(nested[1].reshape(48, -1), pull_back(np.ones(48))[0], rtol=1e-10)


def solved_with(objective, designs, active=True, rivals=None, backend=None):
    shares = np.broadcast_to(objective.warm, (len(designs), *objective.warm.shape))
    each = np.ones(len(designs))
    model = replace(objective.model, backend=backend or objective.model.backend)
    own = model.roads.parameters(designs), Start(shares, 1e-10 * each, (each > 0) & active, rivals)
    solve = jax.jit(solve_population, static_argnums=0)
    return solve(objective.form.plan, model, own)


@pytest.mark.parametrize("starts_fixed", [False, True])
def test_members_that_a_batch_leaves_behind_are_finished(prepared, float64, starts_fixed):
    objective, designs, exact = prepared
    active = np.arange(48) % 7 > 0
    backend = InBatches(8, starts_fixed) if isinstance(objective.model.backend, InBatches) else None
    solved = solved_with(objective, designs, active, backend=backend)
    assert not solved.is_moving.any()
    np.testing.assert_array_equal(solved.shares[0], objective.warm)
    assert solved.restricted_gap[active].max() <= 1e-10
    np.testing.assert_allclose(solved.user_cost[active], exact[active], rtol=1e-7)


def test_a_trial_stops_early_and_still_falls_on_the_right_side_of_its_rival(prepared, float64):
    objective, designs, exact = prepared
    margin = exact * np.logspace(-6, -1, 48) * (-1) ** np.arange(48)
    rivals = Rivals(exact + margin, exact + margin, 1e-7 * exact)
    solved = solved_with(objective, designs, rivals=rivals)
    wins = margin > 0
    np.testing.assert_array_equal(solved.user_cost < rivals.to_beat, wins)
    np.testing.assert_allclose(solved.user_cost[wins], exact[wins], rtol=1e-7)
    assert np.median(solved.gap[~wins][-8:]) > 1e-6 > np.median(solved.gap[wins])
