"""A quick part of the published table of soundness, and the small problems that once went wrong."""

from dataclasses import replace

import checks
import numpy as np
import pytest
from economies import economy
from generated import as_problem
from hard_cases import hard_case
from oracle import Oracle
from small_problems import solver_for, two_roads

import cndp_jax
from cndp_jax.design.bounding import bound
from cndp_jax.design.bounding.boxes import Boxes
from cndp_jax.design.bounding.design_cuts import DesignCuts
from cndp_jax.design.bounding.planned import planned_problem
from cndp_jax.design.bounding.relaxation import Relaxation
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.model.candidates import Candidates


def answer(shared, name):
    return cndp_jax.load(shared / "faults/answers" / name / "problem.toml")


@pytest.mark.parametrize("seed", [0, 3, 6])
def test_the_two_oracles_of_elastic_trips_agree(seed):
    own = economy(seed)
    values = zip(own.case.classes, own.elasticity, own.money_per_distance, strict=True)
    classes = [each | {"elasticity": e, "cost_per_distance": m} for each, e, m in values]
    (design,) = own.random_designs(1)
    found = Oracle(replace(own.case, classes=classes)).objective(design)
    assert found == pytest.approx(own.figures(design)[0], rel=1e-9)


@pytest.mark.parametrize(
    ("seeds", "incidence"),
    [
        ([*range(16), 248, 407, 494], "auto"),
        ([102, 248], "compact"),
        pytest.param(range(16, 80), "auto", marks=pytest.mark.slow),
        # A few trips would take a known path that is still empty.
        pytest.param([20, 63, 69, 85], "compact", marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_errors_and_leeways_cover_the_true_difference(seeds, incidence):
    found = [checks.errors(seed, checks.GAPS[1::2], incidence) for seed in seeds]
    ratios, leeways = (np.concatenate(each) for each in zip(*found, strict=True))
    assert (ratios >= 1).mean() >= 0.99
    assert ratios.min() > 1 / 3
    assert np.median(ratios) < 30
    assert len(leeways) and leeways.all()


@pytest.mark.parametrize(
    "seed", [2, 5, 176, *(pytest.param(s, marks=pytest.mark.slow) for s in (7, 8, 77, 134))]
)
def test_the_search_is_good_and_no_claim_is_false(seed):
    found = checks.claims(seed)
    assert found.share >= 0.99
    assert all(found.bounds) and all(found.proofs)


def test_the_first_bound_holds_before_any_design_is_tried():
    tried = 0
    for seed in range(60):
        oracle, problem = Oracle(case := hard_case(seed)), as_problem(case)
        solver, flows = solver_for(problem)
        if not bound.why_no_bound(solver, flows.graph):
            baseline, tried = cndp_jax.assign(problem), tried + 1
            found = bound.find_bounds(solver, flows, [problem], baseline)
            sizes = found.design[:, problem.projects.lead]
            designs = np.vstack([oracle.random_designs(8), oracle.feasible(sizes)])
            least = np.nanmin(oracle.objective(designs))
            assert found.value[0] <= least + baseline.travel_time_error + 1e-10 * abs(least), seed
    assert tried > 15


@pytest.mark.parametrize("exponent", [0.5, 1, 2, 3])
@pytest.mark.parametrize("delay", [("bpr", 0.15, 4), ("bpr", 0.1, 0.2), ("bpr2", 1, 0.7)], ids=str)
@pytest.mark.parametrize("preload", [0, 500])
def test_a_cut_is_below_z_at_every_size_of_a_link_for_all_trips(exponent, delay, preload):
    """With one link there is no choice of route, so Z has a closed form."""
    name, a, b = delay
    links = {"from": ["a"], "to": ["b"], "capacity": [1000], "t0": [10], "preload": [preload]}
    links |= {"vdf": [name], "vdf_alpha": [a], "vdf_beta": [b]}
    cost, trips = 2e4 / 2000**exponent, {"origin": ["a"], "destination": ["b"], "volume": [2000]}
    works = {"link": [1], "cost": [cost], "upper": [4000], "fixed_cost": [2000]}
    problem = cndp_jax.read_problem(links, trips, candidates=works, cost_exponent=exponent)
    sizes = np.linspace(0, 4000, 81)
    load = (2000 + preload) / (1000 + sizes)
    time = 10 * (1 + a * load ** np.where((load > 1) & (name == "bpr2"), 2 * b, b))
    exact = 2000 * time + cost * sizes**exponent + 2000 * (sizes > 0)

    solver, flows = solver_for(problem)
    relaxation, flow = (
        Relaxation(solver, planned_problem(problem), flows.graph),
        np.full((1, 1), 2e3),
    )
    for size, multiplier in [(0, 0), (300, 0), (2500, 0), (300, 1), (2500, 5)]:
        box = Boxes.whole(problem, flow[None], np.zeros((1, 1)))
        box = box._replace(sizes=np.full((1, 1), 1.0 * size), multiplier=np.full(1, multiplier))
        prices = relaxation.cutter.prices(box.sizes, flow[None], box.anchor)
        cut = relaxation.cut(box, prices, 2000 * prices.price[0])
        claims = np.array([cut.claim_for(np.array([each])) for each in sizes])
        assert (claims <= exact * (1 + 1e-12)).all()
        assert np.isfinite(claims).all()


def test_a_poor_search_leaves_the_bound_below_the_best_design(shared):
    poor = cndp_jax.solve(answer(shared, "bound-above-design"), generations=1)
    assert poor.lower_bound <= 38_645.16
    assert cndp_jax.solve(answer(shared, "bound-above-design")).share_of_best_saving < 1
    braess = answer(shared, "bound-above-design-braess")
    closed = cndp_jax.solve(braess, generations=1, optimality_gap=1e-6)
    assert 26_839.9 < closed.lower_bound <= 26_839.9699


@pytest.mark.false_bound
@pytest.mark.parametrize("where", ["first bound", "box", "listed design"])
def test_a_bound_that_a_design_contradicts_is_withdrawn(where, monkeypatch, tmp_path):
    problem, keys = two_roads(), {"out": tmp_path}
    if where == "listed design":
        problem = problem.replace(step=problem.candidates.upper / 400)
        cuts = DesignCuts.cuts
        monkeypatch.setattr(DesignCuts, "cuts", lambda *a: ((c := cuts(*a))[0] + 1e3, c[1]))
    else:
        cut, keys["optimality_gap"] = Relaxation.cut, 0.01 if where == "box" else None

        def too_high(self, boxes, *more):
            own, is_chosen = cut(self, boxes, *more), boxes.multiplier.any() == (where == "box")
            return own._replace(constant=own.constant + 1e3 * is_chosen)

        monkeypatch.setattr(Relaxation, "cut", too_high)
    cndp_jax.solve(problem, **keys)
    shown = solution_json(cndp_jax.read_solution(tmp_path))
    assert (shown["lower_bound"], shown["share_of_best_saving"]) == (None, None)
    assert not shown["proven_optimal"]
    assert any("is withdrawn" in each for each in shown["warnings"])


@pytest.mark.parametrize("incidence", ["auto", "compact"])
def test_an_error_sees_a_route_that_a_hundredth_of_a_trip_lacks(shared, incidence):
    result = cndp_jax.evaluate(answer(shared, "error-blind-to-route"), [[0]], incidence=incidence)
    assert abs(result.objective[0] - 2_992_482.809) <= result.objective_error[0] + 1e-3 < 10


@pytest.mark.parametrize("incidence", ["auto", "compact"])
def test_a_few_costly_trips_count_at_their_own_cost(shared, incidence):
    problem = answer(shared, "elastic-small-pair")
    loose = cndp_jax.evaluate(problem, [[0, 184]], gap=1e-4, incidence=incidence)
    assert abs(loose.objective[0] - 1_150_891.57) <= loose.objective_error[0]
    usual = cndp_jax.evaluate(problem, [[0, 333]], incidence=incidence)
    assert usual.revenue[0] == pytest.approx(240.5, abs=0.1)


@pytest.mark.slow
def test_a_toll_in_a_narrow_valley_is_found(shared):
    solution = cndp_jax.solve(answer(shared, "toll-local-optimum"))
    assert solution.objective == pytest.approx(51_151.25, abs=1)


def test_so_is_one_where_nothing_else_is_a_choice(shared):
    problem = answer(shared, "toll-local-optimum")
    capacity = np.where(problem.network.capacity > 0, problem.network.capacity, 700)
    built = replace(problem.network, capacity=capacity, planned=np.zeros(5, bool))
    rows = Candidates([0, 4], [6000, 0], [2000, 20], kind=("capacity", "toll"))
    problem = replace(problem, network=built, candidates=rows)
    line = cndp_jax.evaluate(problem, [[2000, toll] for toll in np.linspace(0, 20, 41)])
    assert 5 < line.objective.argmin() / 2 < 10
    assert cndp_jax.solve(problem).objective <= line.objective.min()
