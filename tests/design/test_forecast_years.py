"""Forecast years and whole-life costs, against the formulas written out year by year."""

import numpy as np
import pandas as pd
import pytest
from small_problems import two_roads, two_roads_travel_time

import cndp_jax
from cndp_jax.formats.results.json_values import solution_json

MONEY = {"time_unit": "minute", "value_of_time": 12, "periods_per_year": 50, "years": 25}
MONEY |= {"discount_rate": 0.04, "opening_year": 2028, "value_of_time_growth": 0.015}
MONEY |= {"maintenance": 0.02, "residual_value": 0.3, "cost_per_distance": 0.05}
SCENARIOS = [
    {"name": "early peak", "year": 2030, "weight": 0.4},
    {"name": "early rest", "year": 2030, "weight": 0.6, "demand_scale": 0.7},
    {"name": "late", "year": 2045, "volume": [14.0]},
]
COST, LENGTHS = 300.0, np.array([3.0, 1.0])


def forecast(**settings):
    usual = {"cost": COST, "length": LENGTHS, "appraisal": MONEY, "scenarios": SCENARIOS}
    return two_roads(**usual | settings)


def by_hand(y):
    """Each year's discounted benefit, and the present cost."""

    def totals(y, volume):
        first = min((volume + 2) * (1 + y) / (2 + y), volume)
        return np.array([two_roads_travel_time(y, volume), LENGTHS @ [first, volume - first]])

    peak, rest, late = (totals(0, volume) - totals(y, volume) for volume in (10, 7, 14))
    benefits, upkeep = [], 0
    for k in range(1, 26):
        part = np.clip((2028 + k - 1 - 2030) / 15, 0, 1)
        time, distance = (1 - part) * (0.4 * peak + 0.6 * rest) + part * late
        benefits.append(1.04**-k * 50 * (12 * 1.015 ** (k - 1) / 60 * time + 0.05 * distance))
        upkeep += 0.02 * 1.04**-k
    return np.array(benefits), COST * y * (1 + upkeep - 0.3 * 1.04**-25)


def test_evaluate_follows_the_formulas():
    sizes = [0.5, 2, 9]
    benefit, cost = np.transpose([(by_hand(y)[0].sum(), by_hand(y)[1]) for y in sizes])
    result = cndp_jax.evaluate(forecast(), np.transpose([sizes]))
    np.testing.assert_allclose(result.benefit, benefit, rtol=1e-7)
    np.testing.assert_allclose(result.present_cost, cost)
    np.testing.assert_allclose(result.net_present_value, benefit - cost, rtol=1e-6)
    np.testing.assert_allclose(result.benefit_cost_ratio, benefit / cost, rtol=1e-7)


def test_the_design_has_the_greatest_net_present_value_and_its_years_add_up(tmp_path):
    solution = cndp_jax.solve(forecast(), out=tmp_path)
    values = [by_hand(y)[0].sum() - by_hand(y)[1] for y in np.linspace(0, 10, 1001)]
    assert solution.net_present_value == pytest.approx(max(values), rel=1e-5)
    assert solution.lower_bound <= solution.objective
    years = pd.read_csv(tmp_path / "years.csv")
    assert years.year.tolist() == list(range(2027, 2053))
    np.testing.assert_allclose(
        years.discounted_benefit[1:], by_hand(*solution.design)[0], rtol=1e-6
    )
    assert years.discounted_cost.sum() == pytest.approx(solution.present_cost)
    assert years.cumulative_net.iloc[-1] == pytest.approx(solution.net_present_value)
    keys = solution_json(solution)
    assert keys["payback_year"] == years.year[years.cumulative_net > 0].min()
    assert keys["projects"][0]["net_present_value"] == pytest.approx(max(values), rel=1e-5)
    assert solution_json(cndp_jax.read_solution(tmp_path)) == keys
    legend = cndp_jax.plot_years(solution).legends[0]
    assert f"Payback: {keys['payback_year']}" in [each.get_text() for each in legend.get_texts()]


def test_the_budget_caps_the_spending_and_not_the_present_cost():
    solution = cndp_jax.solve(forecast(budget=COST / 2))
    assert solution.spending == pytest.approx(COST / 2) and solution.present_cost > COST / 2


def test_the_years_of_elastic_trips_add_up_too():
    solution = cndp_jax.solve(forecast(elasticity=-0.4, distance_weight=0.2, cost=COST / 3))
    assert solution.design.all()
    assert solution.year_table()["discounted_benefit"].sum() == pytest.approx(solution.benefit)


def test_frames_give_the_same_as_arrays():
    links = {"from": ["a", "a"], "to": ["b", "b"], "alpha": [1, 3], "beta": 1, "theta": 1}
    links = pd.DataFrame(links | {"power": 1, "length": LENGTHS})
    trips, late = ({"origin": ["a"], "destination": ["b"], "volume": [v]} for v in (10, 14))
    scenarios = [*SCENARIOS[:2], {"name": "late", "year": 2045, "demand": late}]
    rows = {"link": [1], "cost": [COST], "upper": [30]}
    problem = cndp_jax.read_problem(
        links, trips, candidates=rows, appraisal=MONEY, scenarios=scenarios
    )
    assert cndp_jax.evaluate(problem, [2]).benefit[0] == pytest.approx(by_hand(2)[0].sum())


def test_a_year_outside_the_appraisal_is_named_and_does_no_harm(tmp_path):
    problem = forecast(scenarios=[{"name": "old", "year": 2010}, {"name": "new", "year": 2020}])
    assert "scenario old plays no part" in problem.source.warnings[0]
    solution = cndp_jax.solve(problem, out=tmp_path)
    assert solution.objective == pytest.approx(cndp_jax.solve(forecast(scenarios=[])).objective)
    assert cndp_jax.load(tmp_path / "expanded_network.toml", need_candidates=False)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"scenarios": [SCENARIOS[0], {"name": "b"}]}, "scenario b has no year"),
        ({"scenarios": [{"name": "a", "year": 2030.5}]}, "year is 2030.5"),
        ({"scenarios": [{"name": "a", "yaer": 2030}]}, "no key 'yaer'"),
        ({"appraisal": None}, r"forecast years need an \[appraisal\]"),
        ({"appraisal": {"maintenance": 0.01}}, "value_of_time is missing"),
        ({"appraisal": MONEY | {"maintenance": 2}}, "maintenance is 2; it must be"),
        ({"appraisal": MONEY | {"residual_value": 30}}, "residual_value is 30; it must be"),
        ({"appraisal": MONEY | {"value_of_time_growth": 1.5}}, "as 0.015 for 1.5%"),
        ({"appraisal": MONEY | {"opening_year": "2030"}}, "opening_year is the text '2030'"),
        ({"appraisal": MONEY | {"cost_per_distance": -1}}, "cost_per_distance is -1"),
        (
            {
                "appraisal": None,
                "scenarios": [],
                "classes": [{"name": "car", "cost_per_distance": 1}],
            },
            "is money",
        ),
    ],
)
def test_faults(settings, cause):
    with pytest.raises(cndp_jax.InputError, match=cause):
        forecast(**settings)
