import re
from dataclasses import replace
from html import unescape

import made_up_results as made_up
import matplotlib
import numpy as np
import pytest

import cndp_jax
from cndp_jax.api.reports import write_report
from cndp_jax.formats.results.folder import write_results
from cndp_jax.formats.results.stored import read_solution
from cndp_jax.model.appraisal import Appraisal
from cndp_jax.model.candidates import Candidates
from cndp_jax.model.source import Source
from cndp_jax.report.html import solution_report
from cndp_jax.report.page_tables import page_parts
from cndp_jax.report.units import Units
from cndp_jax.report.users import ProjectTraffic, project_users
from cndp_jax.results.doubts import solution_doubts


def report(solution, folder):
    write_report(solution, folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def test_report_leads_with_the_decision_and_is_rebuilt_identically(tmp_path):
    settings_before = dict(matplotlib.rcParams.copy())
    solution = made_up.solution(runs=2)
    page = report(solution, tmp_path)
    order = [
        "Links e and f are invented.",
        "Widen 2 of 3 candidate links",
        "of the best possible saving",
        "<h2>Map of the expansions",
        "<h2>Congestion",
        "<h2>Convergence",
        "<h2>Link table",
        "3 intrazonal trips",
        "ab" * 32,
    ]
    assert sorted(order, key=page.index) == order
    assert 'role="alert"' not in page
    assert set(re.findall(r'(?:src|srcset|href)="(data:|#|[^"]*)', page)) == {"data:", "#"}
    write_results(solution, tmp_path)
    assert report(read_solution(tmp_path), tmp_path) == page
    assert all(
        matplotlib.rcParams[key] == settings_before[key] for key in ("svg.fonttype", "svg.hashsalt")
    )


def test_warnings_come_before_the_decision(tmp_path):
    solution = made_up.solution(
        design=[0, 0, 0],
        stop_reason="interrupted",
        gap=1e-4,
        lower_bound=None,
        lower_bound_note="the cost is concave",
    )
    page = report(solution, tmp_path)
    order = ["was not reached", "was interrupted", "Widen nothing", "the cost is concave"]
    assert sorted(order, key=page.index) == order


def test_budget_and_scenarios(tmp_path):
    problem = made_up.town_problem(cost_weight=0, budget=15, scenarios=made_up.two_scenarios())
    page = report(made_up.solution(problem), tmp_path)
    assert "at a cost of 14.67 out of a budget of 15" in page
    assert "morning" in page
    assert "nan" not in re.sub(r'src="[^"]*"|Provenance', "", page)


def test_the_authors_folders_are_not_printed(tmp_path):
    folder = tmp_path / "My Studies"
    source = Source(
        files={"links": folder / "links.csv"},
        hashes={"links": "ab" * 32},
        notes=(f"{folder}/../nets/trips.tntp: TNTP, in km/h", r"C:\Users\Jo Bloggs\a.csv: a table"),
        warnings=(f"2 rows of {folder / 'links.csv'} match none of '/home/jo/tolls.csv'.",),
    )
    solution = made_up.solution(made_up.town_problem(source=source))
    solution = replace(solution, settings={**solution.settings, "start": "/home/jo/a.csv"})
    page = unescape(solution_report(solution, {}).decode())
    assert "2 rows of links.csv match none of 'tolls.csv'." in page
    assert "<dd>trips.tntp: TNTP, in km/h" in page and "<dd>a.csv: a table" in page
    assert not re.search("Studies|Bloggs|/home", page)


def test_a_trivial_widening_is_owned_up_to_but_not_listed():
    page = solution_report(made_up.solution(design=[0.005, 8, 1]), {}).decode()
    listed = page.partition("What to widen")[2].partition("<h2>")[0]
    assert "High Street" in listed and "Mill Lane" in listed and "Bridge" not in listed
    assert "Not listed: 1 widening of under 0.5%" in listed


def test_the_losers_of_a_toll_are_counted_where_they_are_cut_off():
    homes = [f"H{at}" for at in range(14)]
    links = {
        "link": [*homes, "quick", "slow"],
        "from": [*homes, "A", "A"],
        "to": ["A"] * 14 + ["B", "B"],
        "capacity": [9000] * 14 + [100, 9000],
        "t0": [1] * 14 + [1, 3],
    }
    trips = {"origin": homes, "destination": ["B"] * 14, "volume": list(range(1, 15))}
    toll = {"link": ["quick"], "kind": ["toll"], "upper": [0.5], "step": [0.5]}
    problem = cndp_jax.read_problem(links, trips, candidates=toll, toll_weight=8)
    page = solution_report(cndp_jax.solve(problem, objective=empty_quick_road), {}).decode()
    assert "Charge a toll of 0.50 on 1 link." in page
    assert "These are 10 of the 14 pairs that lose" in page
    assert page.index(">H13<") < page.index(">H4<") and ">H3<" not in page


def empty_quick_road(flow, time, expansion):
    return flow[14]


@pytest.mark.parametrize(("toll_weight", "unit"), [(4, "EUR"), (0.04, "")])
def test_tolls_that_are_weighed_as_cents_are_not_called_euros(toll_weight, unit):
    problem = made_up.town_problem(
        candidates=Candidates([3], 0.0, 5.0, kind=("toll",)),
        toll_weight=toll_weight,
        cost_weight=None,
        appraisal=Appraisal("EUR", "minute", 15, 500, 30, 0.035),
    )
    assert Units.of(problem).toll == unit


def test_a_table_that_is_too_wide_for_the_page_goes_on_in_another():
    figures = [f"{at},000,000" for at in range(10, 30)]
    parts = page_parts(["Project", *figures], [["Bridge", *figures]], 1)
    assert [part.rows[0].cells[0] for part in parts] == ["Bridge"] * 3
    assert [cell for part in parts for cell in part.rows[0].cells[1:]] == figures


def test_no_road_loses_more_than_it_had_and_equal_losses_are_all_listed():
    change = np.array([-5, -5, 0, 0, -2.1, 0, 0])
    pairs = {"origin": ["n1"], "destination": ["n4"], "trips": np.array([20.0])}
    traffic = ProjectTraffic({"project": "Bridge", "name": ""}, 10, 20, change, pairs, None)
    (users,) = project_users(made_up.solution(), [traffic])
    lost = {row[1]: row[-2] for row in users.relieved.rows}
    assert lost == {"High Street": "5", "Mill Lane": "5", "Cut": "2"}


def test_warnings_are_plain_until_they_are_opened():
    solution = replace(made_up.solution(gap=1e-3), nearby_objective=1.0, unfinished=("bound",))
    top = unescape(solution_report(solution, {}).decode()).partition('class="decision"')[0]
    shown = re.findall(r"Warning: (.*?)<", top)
    assert len(shown) >= 3 and not re.search(r"\bZ\b|gap|bound|\de-\d", " ".join(shown))
    assert all(sentence in top for sentence in solution_doubts(solution).values())
