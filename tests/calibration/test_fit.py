"""Fitting trips to counts: its slopes, its estimates, and what it promises of the cells."""

import signal
from dataclasses import replace

import numpy as np
import pytest
from counted import draw, matrix, scores, spiess
from generated import as_problem, generate
from scipy.sparse import eye_array

import cndp_jax
from cndp_jax.equilibrium.analysis.accounts import vehicle_flows
from cndp_jax.equilibrium.analysis.trip_slopes import trip_slopes
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime.clock import Clock


@pytest.mark.parametrize("seed", range(12))
def test_slopes_are_the_equilibriums_own_with_classes_turns_and_scenarios(seed):
    problem = as_problem(generate(seed))
    solver, design = (
        Solver.of(problem, SolverSettings(), Clock(None, None)),
        problem.candidates.upper,
    )
    flows = solver.solve_alone(design, solver.first_flows(design), 1e-13)[1]
    links, pce = problem.network.link_count, [each.pce for each in problem.classes]
    # The classes' own flows are not unique, so these sums are of car units.
    sums = eye_array(links, format="csr"), np.tile(pce, (links, 1))
    slopes, given = trip_slopes(solver, design, flows, 0, *sums, 1e7), flows.graph.vehicles
    step = 1e-5 * given * np.random.default_rng(seed).uniform(-1, 1, given.shape)

    def flow(vehicles):
        start = flows.with_graph(flows.graph.with_vehicles(problem, vehicles))
        return (pce @ vehicle_flows(solver.solve_alone(design, start, 1e-14)[1])[0])[:links]

    found = sum(slopes.of_class(at) @ (own @ slopes.routes) for at, own in enumerate(step[0]))
    np.testing.assert_allclose(
        found, (flow(given + step) - flow(given - step)) / 2, atol=2e-3 * abs(step).max()
    )


@pytest.mark.parametrize("name", ["SiouxFalls", pytest.param("Anaheim", marks=pytest.mark.slow)])
def test_it_beats_spiess_on_the_other_links_and_on_the_trips(shared, name):
    files = (shared / "networks" / name / f"{name}_{kind}.tntp" for kind in ("net", "trips"))
    flow = cndp_jax.assign(true := cndp_jax.read_problem(*files)).flow
    given = [draw(true, flow, seed) for seed in range(100, 108 if name == "SiouxFalls" else 102)]
    methods = lambda each: cndp_jax.calibrate(each).problem, spiess
    ours, theirs = (
        np.mean([scores(fit(each), true, flow) for each in given], 0) for fit in methods
    )
    assert (ours[1:] < theirs[1:]).all()
    assert 0.01 < ours[0] < 0.06  # the counts' noise is 3% of each


def corridor(**more):
    """Two pairs in a row, of which only the second has a choice of roads."""
    links = {"tail": ["a", "b", "b", "b"], "head": ["b", "c", "c", "a"], "alpha": [1, 1, 3, 1]}
    trips = {"origin": ["a", "b", "b"], "destination": ["b", "c", "a"], "volume": [100, 10, 50]}
    return cndp_jax.from_arrays(**links, beta=1, capacity=1, power=1, **trips | more)


def trips_of(result):
    table = result.cell_table()
    keys = zip(
        *(table[key] for key in table if key not in ("before", "after", "factor")), strict=True
    )
    return dict(zip(keys, table["after"], strict=True))


def test_exact_counts_are_met_through_the_equilibrium():
    counts = {"link": ["1;4", "2"], "count": [180, 9], "count_error": [0.01, 0.01]}
    trips = trips_of(cndp_jax.calibrate(corridor(), counts))
    assert trips["b", "c"] == pytest.approx(16, rel=5e-3)  # 1 + 9 = 3 + 7
    assert trips["a", "b"] + trips["b", "a"] == pytest.approx(180, rel=1e-3)
    two_way = {"from": ["a", "b"], "to": ["b", "c"], "two_way": [True, False], "count": [180, 16]}
    again = trips_of(cndp_jax.calibrate(corridor(), two_way | {"count_error": [0.01, 0.01]}))
    assert again == pytest.approx(trips, rel=5e-3)


def test_a_count_weighs_by_its_error():
    counts = {"link": ["1", "1"], "count": [120, 150], "count_error": [0.5, 1]}
    assert trips_of(cndp_jax.calibrate(corridor(), counts))["a", "b"] == pytest.approx(126, abs=0.2)


def test_counts_by_class_and_scenario_change_those_trips_alone():
    classes = [{"name": "car"}, {"name": "truck", "pce": 2}]
    problem = corridor(
        origin=["a"] * 2,
        destination=["b"] * 2,
        volume=[100, 10],
        classes=classes,
        vehicle_class=["car", "truck"],
        elasticity=-0.5,
    )
    problem = replace(
        problem, scenarios=tuple(replace(problem.scenarios[0], name=n) for n in ("am", "pm"))
    )
    counts = {
        "link": [1],
        "class": ["truck"],
        "scenario": ["pm"],
        "count": [15],
        "count_error": [0],
    }
    result = cndp_jax.calibrate(problem, counts)
    assert list(trips_of(result).values()) == pytest.approx([100, 10, 100, 15], rel=1e-3)
    assert result.problem.is_elastic


@pytest.mark.parametrize("limit", [1, 1.2])
def test_no_cell_passes_the_limit_and_empty_ones_stay_empty(limit):
    problem, counts = corridor(), {"link": [1, 3, 4], "count": [300, 0, 20], "count_error": [1] * 3}
    new, given = (
        matrix(each).toarray()
        for each in (cndp_jax.calibrate(problem, counts, max_change=limit).problem, problem)
    )
    assert (new <= limit * given).all() and (new >= given / limit).all()
    assert new[0, 1] == pytest.approx(100 * limit, rel=0.01)


def test_held_out_counts_play_no_part_and_a_fit_that_is_no_better_is_named():
    counts = {"link": ["1", "1"], "count": [150, 100]}
    results = [cndp_jax.calibrate(corridor(), counts, holdout=0.5, seed=seed) for seed in range(4)]
    result = next(each for each in results if each.is_held_out[1])
    assert result.flow_after[0] > 140 and result.holdout_before.rmse_percent == 0
    assert "no better" in result._repr_html_()


def test_ctrl_c_returns_the_best_so_far():
    def press(status):
        if status.assignments == 2 and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    pressed = []
    with pytest.warns(UserWarning, match="interrupted"):
        result = cndp_jax.calibrate(corridor(count=[900, 30, 28, 20]), progress=press)
    assert result.unfinished == ("calibration",)
    assert result.after.rmse_percent < result.before.rmse_percent
    assert result.after.rmse_percent == pytest.approx(
        cndp_jax.assign(result.problem).validation.rmse_percent, rel=1e-4
    )
