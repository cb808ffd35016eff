"""`solve(model, parameters, start)` in each of its forms: loops, dense batches and gathers."""

from dataclasses import replace
from functools import partial

import jax
import numpy as np
import pytest
from economies import economy
from generated import as_problem, generate
from small_problems import grid, town

import cndp_jax
from benchmarks import a100
from cndp_jax.equilibrium.engines.compiled import solve_population
from cndp_jax.equilibrium.front import Pricing
from cndp_jax.equilibrium.paths.sizes import Sizes
from cndp_jax.equilibrium.placement import compiled
from cndp_jax.equilibrium.settings import SolverSettings, Workload
from cndp_jax.equilibrium.solve import Plan, Start
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.devices import Hardware

GAP = 1e-11
slow = partial(pytest.param, marks=pytest.mark.slow)


def on_host(problem, designs, **options):
    """With the flows of them all, whose mean is a start that lacks no path."""
    solver = Solver.of(problem, SolverSettings(gap=GAP), Clock(None, None))
    return solver, *solver.solve(designs, solver.first_flows(designs[0]), GAP, **options)


def in_form(form, solver, flows, monkeypatch):
    if form != "loops":
        card = a100.card_plan_on_cpu()
        monkeypatch.setattr(Hardware, "find", lambda *_: card)
    settings = replace(solver.settings, incidence="dense" if form == "dense" else "compact")
    solver = compiled(replace(solver, settings=settings), flows.routes, Workload(4, 4, 1e10))
    assert solver.compiled.planner.arrange(flows.routes.sizes).form == form
    return solver


def random_designs(problem, count=4):
    upper = problem.candidates.upper
    return np.random.default_rng(0).uniform(0.1, 1, (count, len(upper))) * upper


def solved_on(model, parameters, flows):
    each = np.ones(len(parameters.capacity))
    start = Start(flows.mean().padded_shares()[[0] * len(each)], 0.1 * GAP * each, each > 0)
    return jax.jit(solve_population, static_argnums=0)(Plan(passes=8), model, (parameters, start))


@pytest.mark.parametrize("form", ["loops", slow("dense"), slow("gathers")])
@pytest.mark.parametrize("seed", [1, slow(4)])
def test_each_form_has_the_oracles_z_and_the_hosts_slopes_with_tolls_and_elastic_trips(
    monkeypatch, form, seed
):
    case = economy(seed)
    designs = case.random_designs(4)
    solver, expected, flows = on_host(problem := case.problem(), designs, gradient=True)
    solver = in_form(form, solver, flows := flows.mean().with_room(40), monkeypatch)
    found, _ = solver.solve(designs, flows, GAP, gradient=True)
    assert solver.tally.designs["compiled"] == 4
    assert found.gap.max() <= GAP
    exact = [case.figures(each)[0] for each in designs]
    np.testing.assert_allclose(found.user_cost + problem.investment(designs), exact, rtol=1e-7)
    scale = 0.02 * abs(expected.gradient[:, problem.slots]).max()
    np.testing.assert_allclose(
        *(x.gradient[:, problem.slots] for x in (found, expected)), atol=scale
    )


@pytest.mark.parametrize("form", ["loops", slow("gathers")])
def test_a_bounds_prices_with_links_that_have_no_slope(monkeypatch, form):
    """Below its anchor a price is flat, and the grid has free links too."""
    designs, anchor = random_designs(problem := grid(0)), np.linspace(0, 12, 25)
    pricing = Pricing(np.linspace(1, 3, 4)[:, None, None], 1.0, anchor)
    solver, expected, flows = on_host(problem, designs, pricing=pricing)
    solver = in_form(form, solver, flows := flows.mean().with_room(40), monkeypatch)
    found, _ = solver.solve(designs, flows, 1e-9, pricing=pricing)
    assert found.gap.max() <= 1e-9
    assert (expected.flow < 0.8 * anchor).any()
    is_unique = expected.flow > 0.81 * anchor
    is_unique[..., [2, 14]] = False
    np.testing.assert_allclose(
        found.flow[is_unique], expected.flow[is_unique], rtol=2e-3, atol=1e-3
    )


@pytest.mark.parametrize(("form", "seed"), [("loops", 4), slow("loops", 2), slow("gathers", 4)])
def test_demand_is_a_parameter_by_scenario_and_class(monkeypatch, float64, form, seed):
    case = generate(seed)
    factors = np.random.default_rng(0).uniform(0.9, 1.1, (2, *case.trips.shape))
    problem, design = as_problem(case), random_designs(as_problem(case), 1)
    variants = [on_host(as_problem(replace(case, trips=case.trips * f)), design) for f in factors]
    solver, _, flows = on_host(problem, random_designs(problem, 24))
    engine = in_form(form, solver, flows, monkeypatch).compiled
    demand = np.stack([own.graph.vehicles for *_, own in variants])
    parameters = solver.host.roads.parameters(design[[0, 0]])._replace(demand=demand)
    found = solved_on(engine.model(flows.routes, problem), parameters, flows)
    assert found.gap.max() <= GAP
    expected = [each.user_cost[0] for _, each, _ in variants]
    np.testing.assert_allclose(found.user_cost, expected, rtol=1e-7)


def test_a_group_without_trips_in_one_scenario():
    problem = grid(0)
    (base,) = problem.scenarios
    halves = [replace(base, volume=base.volume * on) for on in ([1, 1, 0, 0], [0, 2, 2, 2])]
    problem, designs = replace(problem, scenarios=tuple(halves)), random_designs(problem)
    found, expected = (
        cndp_jax.evaluate(problem, designs, gap=GAP, incidence=x) for x in ("compact", "auto")
    )
    assert (found.engine, expected.engine, found.gap_reached) == ("compiled", "host", True)
    np.testing.assert_allclose(found.objective, expected.objective, rtol=1e-8)


def test_swaps_that_do_not_fit_their_buffers_are_taken_in_turns(monkeypatch, float64):
    """With no room to spare and every path in use, there are more swaps than half the rows."""
    designs = random_designs(problem := town(6, 8).replace(demand_scale=3), 12)
    solver, expected, flows = on_host(problem, designs)
    groups = flows.routes.groups
    routes = replace(flows.routes, sizes=Sizes.needed(groups))
    assert groups.row_count - len(groups.group_start) > routes.sizes.paths // 2
    even = groups.as_shares(np.ones((1, 1, groups.row_count)))
    model = in_form("loops", solver, flows, monkeypatch).compiled.model(routes)
    parameters = solver.host.roads.parameters(designs)
    found = solved_on(model, parameters, replace(flows, routes=routes, shares=even))
    assert found.gap.max() <= GAP
    np.testing.assert_allclose(found.user_cost, expected.user_cost, rtol=1e-8)


def test_paths_that_do_not_fit_their_room_are_refused(monkeypatch):
    solver, _, flows = on_host(problem := town(6, 8), random_designs(problem))
    engine, sizes = (
        in_form("loops", solver, flows, monkeypatch).compiled,
        Sizes.needed(flows.routes.groups),
    )
    for name in ("paths", "segments", "path_chunks", "segment_chunks"):
        with pytest.raises(ValueError, match="broadcast"):
            engine.model(
                replace(flows.routes, sizes=sizes._replace(**{name: getattr(sizes, name) - 2}))
            )


def test_a_design_has_the_same_bits_whatever_is_beside_it(float64):
    designs = random_designs(problem := town(6, 12), 9)
    objective = cndp_jax.prepare(problem, designs)
    together = objective(designs)
    assert np.isfinite(together).all()
    np.testing.assert_array_equal(objective(designs[::-1])[::-1], together)
    np.testing.assert_array_equal(objective(designs[[4] * 9]), [together[4]] * 9)


@pytest.mark.slow
def test_a_prepared_region_works_inside_a_users_own_jit(load_any, float64):
    """There, XLA has none of our options, and the model is a constant."""
    problem = load_any("chicago-sketch-300")
    design = 0.2 * problem.candidates.upper
    objective, exact = cndp_jax.prepare(problem, design), cndp_jax.assign(problem, design)
    values, slopes = jax.jit(jax.vmap(jax.value_and_grad(objective)))(np.tile(design, (64, 1)))
    np.testing.assert_allclose(values, exact.travel_time + problem.investment(design), rtol=1e-7)
    expected = (
        problem.candidates.cost * problem.cost_weight
        - exact.marginal_value[problem.candidates.link]
    )
    np.testing.assert_allclose(slopes, np.tile(expected, (64, 1)), atol=0.02 * abs(expected).max())
