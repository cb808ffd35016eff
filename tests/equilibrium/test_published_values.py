from dataclasses import replace

import numpy as np
import pytest
from small_problems import solver_for

import cndp_jax
from cndp_jax.equilibrium.analysis.certificate import certificate
from cndp_jax.equilibrium.engines.compiled import FLOAT32_GAP
from cndp_jax.equilibrium.flows import PathFlows
from cndp_jax.equilibrium.placement import compiled
from cndp_jax.equilibrium.settings import SolverSettings, Workload
from cndp_jax.equilibrium.solve import Plan

PROBLEMS = [
    "baskan-1",
    "baskan-2",
    "harker-friesz-1",
    "harker-friesz-2",
    "sioux-falls",
    "sioux-falls-20",
    "anaheim-100",
    "anaheim-60",
    "massachusetts-30",
    "berlin-mitte-60",
    "chicago-sketch-300",
]
# The paper's Table 2: the non-zero expansions, the published Z, and our Z less that.
TABLE_2 = {
    "baskan-1": [
        ({6: 5.24, 16: 7.61}, 190.33, 0.48),
        ({6: 4.93, 16: 7.69}, 190.43, 0.40),
        ({2: 0.47, 3: 0.65, 6: 6.53, 7: 0.8, 8: 0.25, 14: 0.84, 15: 0.14, 16: 7.34}, 205.89, -4.73),
        ({6: 4.47, 16: 7.54}, 191.26, -0.31),
    ],
    "baskan-2": [
        ({2: 10.13, 3: 17.54, 6: 5.95, 8: 3.48, 10: 0.01, 14: 12.66, 16: 19.99}, 729.58, -0.54),
        (
            {
                2: 9.29,
                3: 17.34,
                6: 6.12,
                8: 2.69,
                9: 0.12,
                10: 0.04,
                14: 12.25,
                16: 19.94,
                17: 0.12,
            },
            730.43,
            -0.64,
        ),
        (
            {2: 9.12, 3: 18.12, 6: 4.98, 7: 0.11, 8: 1.58, 14: 11.66, 15: 2.97, 16: 19.71},
            739.54,
            -0.92,
        ),
        ({2: 11.98, 3: 16.24, 6: 5.4, 8: 6.04, 14: 12.28, 15: 0.82, 16: 19.99}, 744.39, -11.05),
    ],
}


def network(shared, name, **settings):
    (links,), (trips,) = (
        (shared / "networks" / name).glob(f"*_{n}.tntp") for n in ("net", "trips")
    )
    return cndp_jax.read_problem(links, trips, **settings)


@pytest.mark.parametrize(
    ("name", "beckmann", "weights"),
    [
        ("SiouxFalls", 4231335.287107441, {}),
        ("Anaheim", 1286032.1710960, {}),
        ("Barcelona", 1265654.92203176, {}),
        ("Winnipeg", 827911.494629963, {}),
        ("Chicago-Sketch", 17313018.7387477, {"toll_weight": 0.02, "distance_weight": 0.04}),
    ],
)
def test_assignment_matches_the_published_flows(shared, name, beckmann, weights):
    problem = network(shared, name, **weights)
    result = cndp_jax.assign(problem, gap=1e-10)
    assert result.gap_reached
    assert result.relative_gap <= 1e-10
    assert result.beckmann == pytest.approx(beckmann, rel=1e-9)
    (file,) = (shared / "networks" / name).glob("*_flow.tntp")
    published = np.loadtxt(file, skiprows=1, usecols=2)
    np.testing.assert_allclose(result.time, problem.network.time(published), rtol=1e-4)


def test_berlin_center_reaches_its_gap(shared):
    problem = network(shared, "Berlin-Center")
    result = cndp_jax.assign(problem, gap=1e-6, memory=8)
    assert result.relative_gap <= 1e-6
    roads, trips = problem.network, problem.scenarios[0]
    inflow = np.bincount(roads.head, result.flow, roads.node_count)
    arriving = np.bincount(trips.destination, trips.volume, roads.node_count)
    np.testing.assert_allclose(inflow[~roads.through], arriving[~roads.through], atol=1e-6)


@pytest.mark.slow
def test_austin_matches_its_reference_value(load_any, reference):
    result = cndp_jax.assign(load_any("austin-200"), gap=1e-6, memory=6)
    assert result.relative_gap <= 1e-6
    assert result.travel_time == pytest.approx(reference["austin-200"]["no_expansion"], rel=2e-5)


def test_braess_paradox(shared):
    result = cndp_jax.assign(network(shared, "Braess-Example"), gap=1e-10)
    np.testing.assert_allclose(result.flow, [4, 2, 2, 2, 4], atol=1e-6)
    assert result.travel_time == pytest.approx(552)
    assert result.harmful_links.tolist() == [3]
    # With the bridge's time 10 + x / c, its flow is 26 c / (11 c + 2) and Z is 498 + 27 times that.
    assert result.marginal_value[3] == pytest.approx(-27 * 52 / 13**2, rel=1e-6)


def test_gmns_gives_the_equilibrium_of_the_tntp_files(shared):
    gmns = cndp_jax.assign(cndp_jax.read_problem(shared / "networks/GMNS-SiouxFalls"), gap=1e-10)
    tntp = cndp_jax.assign(network(shared, "SiouxFalls"), gap=1e-10)
    np.testing.assert_allclose(gmns.flow, tntp.flow, rtol=1e-6)


@pytest.mark.parametrize("name", PROBLEMS)
def test_evaluate_matches_the_reference_values(load_any, reference, name):
    problem = load_any(name)
    result = cndp_jax.evaluate(problem, np.outer([0, 0.5], problem.candidates.upper))
    assert result.relative_gap.max() <= 1e-8
    expected = [reference[name]["no_expansion"], reference[name]["half_of_upper"]]
    np.testing.assert_allclose(result.objective, expected, rtol=1e-6)


@pytest.mark.parametrize("name", TABLE_2)
def test_the_papers_designs(name):
    designs = [[widened.get(link, 0) for link in range(1, 19)] for widened, _, _ in TABLE_2[name]]
    expected = [published + difference for _, published, difference in TABLE_2[name]]
    found = cndp_jax.evaluate(cndp_jax.load(name), designs).objective
    np.testing.assert_allclose(found, expected, atol=0.0051)


def test_a_designs_objective_does_not_depend_on_its_companions(load_any):
    problem = load_any("sioux-falls")
    designs = np.random.default_rng(1).uniform(0, 25, (300, 10))
    together = cndp_jax.evaluate(problem, designs)
    assert together.relative_gap.max() <= 1e-8
    for row in (0, 100, 299):
        alone = cndp_jax.assign(problem, designs[row], gap=1e-11)
        assert together.travel_time[row] == pytest.approx(alone.travel_time, rel=3e-7)
        np.testing.assert_allclose(together.flow[row], alone.flow, atol=1e-3)


@pytest.mark.parametrize("name", ["Anaheim", "Barcelona"])
def test_float32_attains_its_documented_gap_by_itself(shared, name):
    (solver, flows), nothing = solver_for(network(shared, name)), np.zeros((1, 0))
    settings = SolverSettings(device="cpu", precision="float32")
    solver = compiled(replace(solver, settings=settings), flows.routes, Workload(1, 1, 1e10))
    all_or_nothing = flows.routes.groups.is_reference[None] * 1.0
    start = solver.host.roads.parameters(nothing), all_or_nothing[None], np.array([1e-7])
    solved = solver.compiled.solve(flows.routes, *start, Plan())
    assert solved.shares.dtype == np.float32
    _, flows = solver.solve(nothing, PathFlows(flows.routes, solved.shares), 1e-8)
    found = certificate(solver, nothing[0], flows, 1e-8, np.zeros(2))
    assert found.relative_gap <= 1.1 * FLOAT32_GAP
