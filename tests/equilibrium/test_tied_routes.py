"""Cars and trucks from their own origins choose between a tolled road and a slower one."""

import numpy as np
import pytest

import cndp_jax
from cndp_jax.formats.results.json_values import assignment_json, evaluation_json, solution_json

TOLL, TRUCKS, PCE = 10, 100, 2.5


def tolled(truck_weight, truck_origin="Q", toll=TOLL):
    def trips(origin, volume):
        return {"origin": [origin], "destination": ["B"], "volume": [volume]}

    links = {
        "from": list("PQAA"),
        "to": list("AABB"),
        "capacity": [9000, 9000, 1000, 1000],
        "t0": [1, 1, 5, 12],
        "toll": [0, 0, toll, 0],
    }
    trucks = {"demand": trips(truck_origin, TRUCKS), "pce": PCE, "weight": truck_weight}
    return cndp_jax.read_problem(
        links,
        classes=[{"name": "car", "demand": trips("P", 3000)}, {"name": "truck", **trucks}],
        candidates={"link": [3, 4], "cost": [9, 9], "upper": [500, 500], "step": [500, 500]},
        toll_weight=1,
    )


def test_the_leeway_is_that_between_all_trucks_on_one_road_and_all_on_the_other():
    assignment = cndp_jax.assign(tolled(10))
    assert assignment.flow[2:].min() > TRUCKS * PCE
    assert assignment.leeway == pytest.approx(TRUCKS * (10 - PCE) * TOLL, rel=1e-3)


def test_every_result_says_so_and_nothing_is_proven(tmp_path):
    problem = tolled(10)
    solution = cndp_jax.solve(problem, out=tmp_path)
    assert not solution.proven_optimal
    for shown in (
        assignment_json(problem, cndp_jax.assign(problem)),
        evaluation_json(problem, cndp_jax.evaluate(problem, [[0, 0], [500, 0]])),
        solution_json(solution),
        solution_json(cndp_jax.read_solution(tmp_path)),
    ):
        assert any("travel time is open by up to" in each for each in shown["warnings"])


@pytest.mark.parametrize(
    "unique",
    [(PCE,), (10, "P"), (10, "Q", 0), (10, "Q", 1e4)],
    ids=["even", "one pair", "free", "unused"],
)
def test_a_unique_travel_time_has_no_warning_and_is_proven(unique):
    solution = cndp_jax.solve(tolled(*unique))
    assert solution.proven_optimal
    assert solution_json(solution)["warnings"] == []


def test_every_command_covers_the_others_where_classes_trade_lengths(shared):
    problem = cndp_jax.load(shared / "faults/answers/distance-cost-not-unique/problem.toml")
    solution, alone = cndp_jax.solve(problem), cndp_jax.assign(problem, [500])
    assert solution.design == [500] and not solution.proven_optimal
    found = [
        (solution.objective, solution_json(solution)),
        (alone.user_cost + solution.investment, assignment_json(problem, alone)),
    ]
    for designs, incidence in [([500], "auto"), ([0, 200, 500], "auto"), ([0, 500], "compact")]:
        batch = cndp_jax.evaluate(problem, np.c_[designs], incidence=incidence)
        found.append((batch.objective[-1], evaluation_json(problem, batch)))
    # The longer road may carry only cars or only trucks, whose car units cost 0.4 and 2 a mile.
    whole_range = alone.flow[3] * (15 - 5) * (2 - 0.4)
    for value, shown in found:
        assert all(abs(value - other) <= shown["leeway"] for other, _ in found)
        assert 1 <= shown["leeway"] / whole_range < 2
        assert any("open by up to" in each for each in shown["warnings"])


@pytest.mark.parametrize(("second", "leeway"), [(7, 500 * 2), (8, 0)])
@pytest.mark.parametrize("b", [0, 1e-18])
def test_one_class_on_roads_with_no_congestion(second, leeway, b):
    """A toll of 2 makes the quicker road exactly as dear as one that takes 7."""
    links = {"from": list("AA"), "to": list("BB"), "capacity": [900, 900], "t0": [5, second]}
    links |= {"toll": [2, 0], "b": [b, b]}
    trips = {"origin": ["A"], "destination": ["B"], "volume": [500]}
    found = cndp_jax.assign(cndp_jax.read_problem(links, trips, toll_weight=1))
    assert found.leeway == pytest.approx(leeway, rel=1e-6)
