"""The estimated error in Z, and the bound that always holds, against an independent solver."""

import jax.numpy as jnp
import numpy as np
import pytest
from generated import as_problem, generate
from oracle import Oracle
from small_problems import solver_for

import cndp_jax
from cndp_jax.formats.problem.designs import read_designs

GAPS = 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8
ORACLE_ERROR = 1e-11  # relative


def ratios(problem, designs, exact, gaps=GAPS, **settings):
    """Of the stated error to the true one, wherever that is known."""
    for gap in gaps:
        result = cndp_jax.evaluate(problem, designs, gap=gap, **settings)
        true = abs(result.objective - exact)
        is_known = true > ORACLE_ERROR * exact
        yield from result.objective_error[is_known] / true[is_known]


def check(found):
    found = np.array(list(found))
    assert len(found) > 30
    assert (found >= 1).mean() >= 0.99
    assert found.min() > 1 / 3
    assert np.median(found) < 10


def generated_ratios(seeds, count, **settings):
    for seed in seeds:
        oracle = Oracle(case := generate(seed))
        designs = oracle.random_designs(count)
        yield from ratios(as_problem(case), designs, oracle.objective(designs), **settings)


@pytest.mark.parametrize(
    "seeds", [range(12), pytest.param(range(12, 36), marks=pytest.mark.slow)], ids=str
)
def test_the_error_covers_the_true_one_and_is_near_it(seeds):
    check(generated_ratios(seeds, 3))


def test_so_does_the_compiled_engines():
    check(generated_ratios([4], 48, gaps=GAPS[::2], incidence="compact"))


def test_the_error_of_ones_own_objective():
    def crowding(flow, time, expansion):
        return jnp.sum(flow**2 / time)

    problem, found = as_problem(case := generate(0)), []
    designs = Oracle(case).random_designs(20)
    exact = cndp_jax.evaluate(problem, designs, gap=1e-14, objective=crowding).objective
    found += ratios(problem, designs, exact, GAPS[1::2], objective=crowding)
    check(found)


def test_an_error_of_hundreds_of_gaps_is_covered(shared):
    folder = shared / "faults/answers/error-277-gaps"
    problem = cndp_jax.load(folder / "problem.toml")
    result = cndp_jax.evaluate(problem, read_designs(folder / "designs.csv", problem))
    assert abs(result.objective[3] - 108_270.2425) <= result.objective_error[3] + 1e-4 < 2


def test_an_assignments_error_covers_the_published_travel_time(load_any):
    result = cndp_jax.assign(load_any("sioux-falls-20"), gap=1e-4)
    assert 1 <= result.travel_time_error / abs(result.travel_time - 7_480_225.345) < 100


@pytest.mark.parametrize(
    "seeds", [range(20), pytest.param(range(20, 50), marks=pytest.mark.slow)], ids=str
)
def test_no_equilibrium_is_below_the_bound_and_it_closes(seeds):
    widths = []
    for seed in seeds:
        oracle, problem = Oracle(case := generate(seed)), as_problem(case)
        designs, (solver, flows) = oracle.random_designs(2), solver_for(problem)
        exact = oracle.objective(designs) - problem.investment(designs)
        for gap in (1e-2, 1e-5, 1e-12):
            solved, own = solver.solve(designs, flows, gap)
            least = solver.least_user_cost(designs, solved, own.routes)
            assert (least <= exact).all(), seed
        widths += list(1 - least / exact)
    assert np.quantile(widths, 0.9) < 1e-5
