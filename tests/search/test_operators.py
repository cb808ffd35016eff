import jax
import jax.numpy as jnp
import numpy as np
import pytest
from scipy.stats import chisquare, kstest

from cndp_jax import DE, GA, MODE, SA, InputError, Space
from cndp_jax.search.breeding import breed, partners
from cndp_jax.search.relinking import PROBES, Relinking
from cndp_jax.search.state import Members, Outcome

KEY = jax.random.key(0)
BOX = Space(jnp.zeros(2), jnp.full(2, 10.0))


def state_of(method, design, value, generation=0, space=BOX):
    members = Members(jnp.array(design, float), jnp.array(value, float), None)
    state = method.first_state(KEY, space, members.design, None)
    return state._replace(members=members, generation=jnp.int32(generation))


def tell(method, state, trials, values, phase=0):
    outcome = Outcome(Members(trials.design, jnp.array(values, float), None))
    return method.next_state(KEY, state, trials.active, outcome, BOX, phase)


def test_partners_are_distinct_and_every_triple_is_equally_likely():
    target = jnp.arange(60_000) % 5
    chosen = np.stack([target, *partners(jax.random.uniform(KEY, (60_000, 3)), target, 5)], axis=1)
    assert (np.diff(np.sort(chosen, axis=1), axis=1) > 0).all()
    _, counts = np.unique(chosen, axis=0, return_counts=True)
    assert len(counts) == 5 * 4 * 3 * 2
    assert chisquare(counts).pvalue > 1e-3


def mutants(mscr):
    design = jnp.array([[0.0], [1.0], [10.0], [100.0]])
    target = jnp.zeros(20_000, int)
    return np.asarray(breed(KEY, design, jnp.array([0.0, 1, 2, 3]), target, 0.5, 1.0, mscr))[:, 0]


def test_both_mutation_strategies_on_a_worked_case():
    classic = {-44.0, 46.0, -39.5, 59.5, 95.5, 104.5}  # y1 + (y2 - y3) / 2
    guided = {-4.0, -49.0, 9.5, -40.0, 99.5, 95.0}  # y1 + (best - y2) / 2, where best is 0
    assert set(mutants(1.0)) == classic
    assert set(mutants(0.0)) == guided
    assert np.isin(mutants(0.95), list(guided)).mean() == pytest.approx(0.05, abs=0.005)


@pytest.mark.parametrize("rate", [0.0, 0.8])
def test_crossover_takes_one_variable_and_each_other_at_its_rate(rate):
    design, target = jax.random.uniform(KEY, (6, 10)), jnp.zeros(20_000, int)
    taken = np.asarray(breed(KEY, design, jnp.zeros(6), target, 0.8, rate, 1.0) != design[0])
    assert taken.sum(axis=1).min() >= 1
    np.testing.assert_allclose(taken.mean(axis=0), 0.1 + 0.9 * rate, atol=0.012)


def test_trials_are_clipped_to_the_bounds():
    method = DE(population=200, mutation=2.0)
    trials = method.ask(KEY, state_of(method, BOX.sample(KEY, 200), np.zeros(200)), BOX, 0)
    assert (trials.design.min(), trials.design.max()) == (0, 10)


def test_selection_keeps_ties_and_treats_nan_as_worst():
    method = DE(population=4)
    state = state_of(method, [[1, 2], [3, 5], [4, 1], [7, 7]], [5, 5, 5, 5])
    trials = method.ask(KEY, state, BOX, 0)
    after = tell(method, state, trials, [4, 5, 6, np.nan])
    assert after.members.value.tolist() == [4, 5, 5, 5]
    expected = np.vstack([trials.design[:2], state.members.design[2:]])
    np.testing.assert_array_equal(after.members.design, expected)
    assert (after.generation, after.evaluations) == (1, 4)


@pytest.mark.parametrize(("worst", "stops"), [(1003.9, True), (1004.1, False), (np.inf, False)])
def test_stop_rule(worst, stops):
    method = DE(population=4)
    assert method.terminate(state_of(method, np.ones((4, 2)), [1000] * 3 + [worst])) == stops


@pytest.mark.parametrize(
    ("plus", "minus", "best", "count"), [(0.5, 0, 6, 5), (1, 0.5, 4, 6), (2, 1, 5, 6)]
)
def test_the_minus_probe_is_tried_only_where_the_plus_probe_fails(plus, minus, best, count):
    method = MODE(population=4, jump_low=1.0, jump_high=1.0)
    state = state_of(method, [[9, 9], [5, 5], [8, 8], [7, 7]], [4, 1, 3, 2])
    for phase, values in enumerate([[9] * 4, [plus], [minus]]):
        state = tell(method, state, method.next_trials(KEY, state, BOX, phase), values, phase)
    assert state.best_design.tolist() == [best, best]
    assert (state.evaluations, state.generation) == (count, 1)


def test_the_jump_is_uniform_up_to_half_the_range_and_shrinks():
    method, space = MODE(population=4), Space(jnp.zeros(5000), jnp.full(5000, 20.0))
    state = state_of(method, np.ones((4, 5000)), np.ones(4), generation=3, space=space)
    jump = method.tell(KEY, state, Outcome(state.members), space, 0).extra.jump
    assert kstest(jump, "uniform", (0, 10 * 0.9**3)).pvalue > 1e-3


def test_annealing_accepts_a_worse_move_at_the_metropolis_rate():
    method = SA(population=20_000, first_temperature=0.1)
    state = state_of(method, np.ones((20_000, 2)), np.full(20_000, 10.0))
    state = state._replace(extra=state.members)
    after = tell(method, state, method.ask(KEY, state, BOX, 0), np.full(20_000, 11.0))
    assert (after.extra.value == 11).mean() == pytest.approx(np.exp(-1), abs=0.01)
    assert (after.members.value == 10).all()


def test_the_genetic_algorithm_keeps_its_elite():
    method = GA(population=3)
    state = state_of(method, [[1, 1], [2, 2], [3, 3]], [2, 1, 3])
    after = tell(method, state, method.ask(KEY, state, BOX, 0), [5, 7, 6])
    assert after.members.value.tolist() == [5, 1, 6]
    assert after.best_design.tolist() == [2, 2]


@pytest.mark.parametrize("exponent", [0.5, 1.0, 2.0])
def test_projection_meets_the_budget_and_leaves_feasible_designs_alone(exponent):
    space = Space(jnp.zeros(3), jnp.full(3, 4.0), 5.0, jnp.array([1.0, 3.0, 0.0]), exponent)
    designs = jax.random.uniform(KEY, (500, 3), minval=-1, maxval=4).clip(0)
    projected, fits = space.project(designs), space.spending(designs) <= 5
    np.testing.assert_array_equal(projected[fits], designs[fits])
    np.testing.assert_array_equal(projected[:, 2], designs[:, 2])
    assert space.spending(projected[~fits]).min() > 5 * (1 - 1e-5)
    assert space.spending(projected).max() <= 5


@pytest.mark.parametrize("setting", [{"population": 3}, {"mscr": 1.5}, {"crossover": np.nan}])
def test_bad_settings_are_refused(setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        MODE(**setting)


def test_relinking_takes_from_a_worse_optimum_the_variables_in_which_it_is_better():
    tilt = jnp.array([-1.0, 3.0, -0.5])

    def wells(x):  # near 0 and 1 in each variable
        return (10 * x**2 * (1 - x) ** 2 + tilt * x).sum()

    relinking = Relinking.between(jnp.zeros(3), jnp.ones(3))
    for _ in range(PROBES):
        relinking = relinking.told(jax.grad(wells)(relinking.probe()), BOX)
    assert relinking.child(jnp.zeros(3)).tolist() == [1, 0, 1]
    np.testing.assert_allclose(relinking.change, tilt, atol=1e-5)


def test_a_sample_budget_caps_random_designs_and_no_others():
    space = BOX._replace(sample_budget=4.0)
    spent = space.spending(space.sample(KEY, 200))
    assert spent.max() == pytest.approx(4, rel=1e-5) and spent.min() < 3
    assert (space.project(BOX.upper[None]) == BOX.upper).all()


def test_a_bound_between_two_steps_keeps_to_the_lower_one():
    space = Space(np.zeros(2), np.array([1.0, 0.3]), step=np.array([0.6, 0.1]))
    assert space.project(np.ones(2)) == pytest.approx([0.6, 0.3])


def test_a_budget_takes_nothing_from_what_is_free():
    cost, step = np.array([1.0, 0.0]), np.array([1.0, 0.0])
    space = Space(np.zeros(2), np.full(2, 10.0), 1.0, cost, step=step)
    assert space.project(np.full(2, 10.0)).tolist() == [1, 10]
