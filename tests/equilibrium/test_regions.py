"""The compiled engine for regions, mostly on small networks that are made to count as regions."""

import signal

import numpy as np
import pytest
from economies import economy
from generated import as_problem
from hard_cases import hard_case
from small_problems import solver_for, town

import cndp_jax
from cndp_jax.equilibrium import placement
from cndp_jax.equilibrium.backends import trees
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.trees import Forest
from cndp_jax.equilibrium.settings import Workload
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.programs import Program

slow = pytest.mark.slow


@pytest.fixture
def as_region(monkeypatch):
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.LEAST_FOR_HIERARCHY", 0)
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.VISITS_A_DETOUR", 1e-6)
    monkeypatch.setattr(placement, "REGIONAL_COMPILES", 0)


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=slow)])
def test_compiled_trees_have_numpys_bits_with_ties_and_free_cycles(as_region, monkeypatch, seed):
    monkeypatch.setattr("cndp_jax.equilibrium.paths.graph.PAIRS_A_BLOCK", 3000)
    monkeypatch.setattr(trees, "ROUTES_A_CALL", 512)  # so that both buffers fill
    monkeypatch.setattr(trees, "LINKS_A_CALL", 3000)
    graph = RoadGraph(town(12, 101 + seed, seed))
    random = np.random.default_rng(seed)
    costs = [random.integers(0, 4, graph.link_count) / 10, random.random(graph.link_count)]
    graph.hierarchy.compiled = trees.CompiledSweeps(graph, Clock(None, None))
    assert len(graph.blocks) > 1 and not graph.in_numpy().has_compiled_trees
    for cost in costs:
        forests = (Forest(each, cost).blocks() for each in (graph, graph.in_numpy()))
        for own, other in zip(*forests, strict=True):
            np.testing.assert_array_equal(own.pair_cost, other.pair_cost)
            routes, expected = (x.routes(np.arange(len(x.pair_cost))) for x in (own, other))
            np.testing.assert_array_equal(routes.incidence.indices, expected.incidence.indices)
            np.testing.assert_allclose(routes.cost(cost), own.pair_cost, atol=1e-9)


@pytest.mark.parametrize("seed", [1, pytest.param(4, marks=slow)])
def test_z_errors_and_slopes_with_tolls_classes_and_elastic_trips(as_region, seed):
    case = economy(seed)
    designs, (host, flows) = case.random_designs(4), solver_for(problem := case.problem())
    solver, flows = placement.placed(host, flows, Workload(4, 4, 1e10))
    assert solver.regional and flows.graph.has_compiled_trees
    found, _ = solver.solve(designs, flows, 1e-7, error=True)
    exact = np.array([case.figures(each)[0] for each in designs]) - problem.investment(designs)
    assert (abs(found.user_cost - exact) <= found.error + flows.graph.calibration.error).all()
    assert (found.error < 1e-4 * abs(exact)).all()
    # A region's slopes are those of a step, which shrinks with the gap.
    both = (each.solve(designs, flows, 1e-11, gradient=True)[0] for each in (solver, host))
    slopes = [each.gradient[:, problem.slots] for each in both]
    np.testing.assert_allclose(*slopes, atol=0.03 * abs(slopes[1]).max())


def test_a_region_stays_on_the_host_where_the_budget_has_no_room_for_jax(as_region):
    designs = np.zeros((3, len((problem := town(6, 12)).candidates.link)))
    assert cndp_jax.evaluate(problem, designs, memory=0.3).engine == "host"


def test_room_doubles_until_the_paths_fit(as_region):
    host, flows = solver_for(town(6, 12))
    planner = placement.placed(host, flows, Workload(4, 4, 1e10))[0].regional.planner
    assert planner.sizes(flows.routes) == planner.room
    more = solver_for(town(6, 30).replace(demand_scale=3))[1].routes
    small = placement.replace(planner, room=flows.routes.needed)
    assert not small.room.holds(more.needed) and small.sizes(more).holds(more.needed)


@slow
def test_a_search_compiles_each_program_once_and_finds_the_hosts_design(as_region, monkeypatch):
    built, obtain = [], Program._obtain
    monkeypatch.setattr(Program, "_obtain", lambda own: (built.append(own), obtain(own))[1])
    solution = cndp_jax.solve(problem := town(7, 14))
    assert solution.engine == "compiled"
    assert len(set(built)) == 5  # three for the trees, one to solve and one for the slopes
    monkeypatch.undo()
    expected = cndp_jax.solve(problem)
    assert expected.engine == "host"
    saving = expected.baseline.travel_time - expected.objective
    assert abs(solution.objective - expected.objective) < 1e-3 * saving


@slow
@pytest.mark.parametrize("method", ["memetic", "mode"])
def test_a_search_resumes_bit_for_bit_on_other_cores(as_region, tmp_path, method):
    def press(status):
        if status.generation >= 5 and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    problem, pressed, keys = town(7, 14), [], {"generations": 12, "population": 12}
    whole = cndp_jax.solve(problem, method, **keys)
    with pytest.warns(UserWarning, match="interrupted"):
        cndp_jax.solve(problem, method, out=tmp_path, progress=press, **keys)
    resumed = cndp_jax.solve(problem, method, out=tmp_path, resume=True, cores=1, **keys)
    assert whole.engine == "compiled"
    np.testing.assert_array_equal(resumed.design, whole.design)
    assert resumed.objective == whole.objective


@slow
@pytest.mark.parametrize("seed", [0, 5])
def test_every_step_of_a_solve_works_on_a_hard_case(as_region, monkeypatch, seed):
    found = cndp_jax.solve(problem := as_problem(hard_case(seed)), optimality_gap=0.05)
    monkeypatch.undo()
    expected = cndp_jax.solve(problem)
    saving = expected.baseline.measured - expected.objective
    assert found.gap_reached
    assert found.objective <= expected.objective + 0.01 * saving + 1e-9 * abs(expected.objective)


@slow
def test_a_batch_on_chicago_sketch_has_the_reference_values(load_any, reference):
    problem, known = load_any("chicago-sketch-300"), reference["chicago-sketch-300"]
    designs = np.linspace(0, 0.5, 24)[:, None] * problem.candidates.upper
    found = cndp_jax.evaluate(problem, designs)
    assert found.engine == "compiled" and found.gap_reached
    expected = [float(known[name]) for name in ("no_expansion", "half_of_upper")]
    np.testing.assert_allclose(found.objective[[0, -1]], expected, rtol=1e-6)
