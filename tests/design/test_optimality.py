"""Lower bounds and `optimality_gap`, against the independent solver and brute force."""

import json
import signal
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from generated import as_problem, generate
from oracle import Oracle
from small_problems import cndp, command, grid, solver_for, two_roads, two_roads_travel_time

import cndp_jax
from cndp_jax.design.bounding.branching import Branching
from cndp_jax.design.bounding.incumbent import Incumbent
from cndp_jax.design.bounding.surplus import surplus
from cndp_jax.design.choices.listing import Listing
from cndp_jax.design.choices.proof import Proof
from cndp_jax.design.stakes import Stakes
from cndp_jax.equilibrium.kernel.links import links_of
from cndp_jax.formats.results.json_values import solution_json
from cndp_jax.results.doubts import solution_doubts

# Between them: budgets, steps, set-up costs, new links, projects, scenarios, tolls, turns,
# preload, all four delay functions, and exponents from 0.5 to 2.
SEEDS = 1, 2, 16, 28, 32, 34, 35, 46, 60, 64


@pytest.fixture
def without_lists(monkeypatch):
    monkeypatch.setattr(Listing, "of", lambda problem: None)


@pytest.mark.parametrize("seed", [3, 4, 5, 11, 12, 13, 60])
def test_no_flow_has_more_than_a_links_surplus(seed):
    random, case = np.random.default_rng(seed), generate(seed)
    powers = np.where(case.vdf == "conical", case.b, random.choice([0.5, 1, 4, 7], len(case.b)))
    case = replace(case, capacity=case.capacity + 300, b=powers, turns={})
    links = links_of(as_problem(case))[0]

    def time(flow):
        return links.free_time + links.delay_and_slope(flow)[0]

    price, anchor, guess = random.uniform(0, 1500, (3, 20, len(case.tail)))
    price, flows = time(price), np.linspace(0, 3000, 3001)[:, None, None]
    most = (price * flows - (flows - anchor) * time(flows + 0 * anchor)).max(axis=0)
    found = surplus(links, price, anchor, guess, 3000).value
    assert (found >= most - 1e-9 * abs(most)).all()
    assert np.median(found / most) < 1.001


@pytest.mark.parametrize("seed", SEEDS)
def test_branch_and_bound_finds_and_proves_the_best_design(seed, without_lists):
    case = generate(seed)
    solution = cndp_jax.solve(as_problem(case), generations=0, optimality_gap=0.002)
    best, (own,) = Oracle(case).best(), Oracle(case).objective([solution.design])
    assert solution.objective == pytest.approx(own, rel=1e-6)
    assert (1 - 0.002) * solution.objective <= solution.lower_bound <= best
    assert case.budget is None or case.spending(solution.design) <= case.budget * (1 + 1e-9)
    assert "optimality gap not reached" not in solution_doubts(solution)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_design_is_below_the_bound_of_its_box_or_lost(seed, monkeypatch):
    """The goal is held above half the designs, so those must all stay in some box."""
    case = generate(seed)
    problem, oracle = as_problem(case), Oracle(case)
    values = oracle.objective(designs := oracle.random_designs(40))
    sizes, (solver, flows) = designs[:, problem.projects.lead], solver_for(problem)
    monkeypatch.setattr(Incumbent, "challenged", lambda self, *_: self)
    stakes = Stakes(values.max(), 1e-3 * values.max(), 1e-8, 1e-12)
    branching = Branching(solver, problem, stakes, 1e-3, 1e9)
    best = Incumbent.of(solver, problem, sizes[0], flows, 1e-8)
    tree = branching.root(best._replace(value=np.median(values)), 0.0)
    while tree.boxes.size and tree.solved < 25:
        tree = branching.advance(tree)
        low, high = (each[:, None] for each in tree.boxes[:2])
        holds = ((low - 1e-9 <= sizes) & (sizes <= high + 1e-9)).all(axis=2)
        assert (tree.boxes.bound[:, None] <= values * (1 + 1e-10))[holds].all()
        assert (values[~holds.any(axis=0)] >= tree.floor * (1 - 1e-10)).all()


def test_the_bound_meets_a_closed_form():
    problem = two_roads()
    sizes = np.linspace(0, problem.candidates.upper[0], 20001)
    least = (two_roads_travel_time(sizes) + problem.investment(sizes[:, None])).min()
    solution = cndp_jax.solve(problem, optimality_gap=1e-5)
    assert least * (1 - 1.01e-5) <= solution.lower_bound <= least


def test_a_poor_search_is_improved_on_and_the_gap_is_seen_to_fall():
    seen = []
    problem, keys = cndp_jax.load("baskan-1"), {"optimality_gap": 1e-3, "progress": seen.append}
    solution = cndp_jax.solve(problem, "sa", generations=5, **keys)
    assert solution.runs[0].history.best.min() > 200
    assert 0.999 * solution.objective <= solution.lower_bound <= 190.8075273
    bounds = [each.lower_bound for each in seen if each.boxes]
    assert bounds == sorted(bounds) and bounds[0] < bounds[-1]


@pytest.mark.slow
def test_boxes_are_solved_on_the_devices_too(monkeypatch):
    monkeypatch.setattr("cndp_jax.design.bounding.branching.HOST_BOXES", 1)
    monkeypatch.setattr("cndp_jax.design.bounding.branching.DEVICE_BOXES", 32)
    monkeypatch.setattr("cndp_jax.design.bounding.branching.is_compiled", lambda *_: True)
    trees, advance = [], Branching.advance
    monkeypatch.setattr(Branching, "advance", lambda *a: trees.append(advance(*a)) or trees[-1])
    solution = cndp_jax.solve(cndp_jax.load("baskan-2"), optimality_gap=1e-3)
    assert trees[-1].on_devices
    assert 0.999 * solution.objective <= solution.lower_bound <= 707.7642011


def test_every_solve_gets_more_than_the_system_optimum(shared):
    solution = cndp_jax.solve(cndp_jax.load(shared / "problems" / "sioux-falls-20.toml"))
    assert 0.99 * solution.objective < solution.lower_bound < 6_506_926  # that one is 3.5% below


class CrashError(Exception):
    pass


def crash_when(holds):
    def watch(status):
        if holds(status):
            raise CrashError

    return watch


@pytest.fixture
def eager_checkpoints(monkeypatch):
    monkeypatch.setattr("cndp_jax.design.storing.checkpoints.CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr("cndp_jax.design.storing.checkpoints.CHECKPOINT_PATIENCE", 0)


def test_a_tree_resumes_bit_for_bit_and_goes_on_to_a_smaller_gap(tmp_path, eager_checkpoints):
    problem, keys = cndp_jax.load("baskan-2"), {"generations": 8, "optimality_gap": 2e-3}
    whole, seen = cndp_jax.solve(problem, **keys), []
    with pytest.raises(CrashError):
        cndp_jax.solve(problem, out=tmp_path, progress=crash_when(lambda s: s.boxes > 20), **keys)
    resumed = cndp_jax.solve(problem, out=tmp_path, resume=True, progress=seen.append, **keys)
    assert solution_json(resumed) | {"seconds": 0} == solution_json(whole) | {"seconds": 0}
    assert min(each.boxes for each in seen if each.boxes) > 12
    closer = cndp_jax.solve(problem, out=tmp_path, resume=True, **keys | {"optimality_gap": 1e-3})
    assert 0.999 * closer.objective <= closer.lower_bound <= 707.7642011


def test_a_list_is_screened_and_its_proof_resumes(tmp_path, monkeypatch, eager_checkpoints):
    monkeypatch.setattr("cndp_jax.design.choices.choose.PROOF_ASSIGNMENTS", 0)
    monkeypatch.setattr("cndp_jax.design.choices.proof.DESIGNS_A_ROUND", 4)
    for stage in ("cut", "explore"):
        monkeypatch.setattr(Proof, stage, lambda *_: None)
    problem, sizes = grid(0), np.indices([3] * 6).reshape(6, -1).T / 2
    problem = problem.replace(step=problem.candidates.upper / 2, budget=12)
    designs = sizes * problem.candidates.upper
    least = cndp_jax.evaluate(problem, designs[problem.spending(designs).sum(axis=1) <= 12])
    open_, screen = [], Proof._screen

    def screen_once(proof, *more):
        open_.append(len(proof.bound))
        screen(proof, *more)
        raise CrashError

    with monkeypatch.context() as patch, pytest.raises(CrashError):
        patch.setattr(Proof, "_screen", screen_once)
        cndp_jax.solve(problem, optimality_gap=0, out=tmp_path)
    exhaust = Proof.exhaust
    monkeypatch.setattr(Proof, "exhaust", lambda p: open_.append(len(p.bound)) or exhaust(p))
    solution = cndp_jax.solve(problem, optimality_gap=0, out=tmp_path, resume=True)
    assert open_[1] < open_[0] / 2
    assert solution.proven_optimal
    assert solution.objective == pytest.approx(least.objective.min(), rel=1e-7)


def test_ctrl_c_leaves_a_valid_bound():
    arguments = "solve", "harker-friesz-2", "--optimality-gap", 0, "--generations", 10, "--json"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command(*arguments), **pipes) as process:
        next(line for line in process.stderr if "boxes" in line)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate()[0])
    assert process.returncode == 130
    assert 508.9 < result["lower_bound"] <= 522.6439053
    assert any("optimality gap of 0% was not reached" in each for each in result["warnings"])


def test_the_time_limit_leaves_a_valid_bound():
    solution = cndp_jax.solve(cndp_jax.load("harker-friesz-2"), optimality_gap=0, time_limit=2)
    assert solution.lower_bound <= 522.6439053
    assert "optimality gap not reached" in solution_doubts(solution)


@pytest.mark.parametrize(("seed", "cause"), [(4, "akcelik"), (14, "classes that differ")])
def test_it_says_why_it_cannot_apply(seed, cause, without_lists):
    solution = cndp_jax.solve(as_problem(generate(seed)), generations=2, optimality_gap=0.01)
    assert solution.lower_bound is None
    assert cause in solution_doubts(solution)["optimality gap not reached"]


@pytest.mark.parametrize("gap", [-0.1, 1, "nan"])
def test_a_gap_is_a_part_of_z(gap):
    done = cndp("solve", "baskan-1", "--optimality-gap", gap)
    assert "at least 0 and below 1, such as 0.01 for 1%" in done.stderr
    assert done.returncode == 2
