import csv
import json
from dataclasses import replace
from pathlib import Path

import made_up_results as made_up
import numpy as np
import pytest

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.designs import read_designs
from cndp_jax.formats.problem.load import load
from cndp_jax.formats.results.folder import write_results
from cndp_jax.formats.results.geography import is_geographic
from cndp_jax.formats.results.json_values import (
    assignment_json,
    evaluation_json,
    solution_json,
    to_json,
)
from cndp_jax.formats.results.stored import read_solution, result_file
from cndp_jax.formats.tables.delimited import as_spreadsheet_text
from cndp_jax.results.evaluation import Evaluation
from cndp_jax.results.link_measures import has_real_capacity, widened_links

VERSION_1 = Path(__file__).parent / "version_1" / "result.json"


def strict(value):
    return json.loads(json.dumps(value, allow_nan=False))


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_solution_json_describes_the_best_run_exactly():
    solution = made_up.solution(runs=3)
    output = strict(solution_json(solution))
    assert output["objective"] == solution.objective == output["runs"][2]["objective"]
    assert output["objective"] == output["travel_time"] + output["investment"]
    assert output["expansion"] == [8, 0, 0, 10 / 3, 0, 0, 0]
    assert output["flow"] == [22, 18, 20, 20, 2, 0, 0]
    assert output["time"][5] is None
    assert [run["assignments"] for run in output["runs"]] == [220, 210, 200]
    fixed = ("relative_gap", "assignments", "converged", "method", "seed", "seconds")
    assert [output[key] for key in fixed] == [3e-9, 200, True, "mode", 7, 1.25]
    assert output["no_expansion"]["relative_gap"] == 2e-9
    assert output["harmful_links"] == ["e"]


def test_assignment_and_evaluation_json_are_strict():
    problem = made_up.town_problem(scenarios=made_up.two_scenarios())
    output = strict(assignment_json(problem, made_up.solution(problem).baseline))
    assert {"flow", "time", "beckmann", "travel_time", "relative_gap", "seconds"} <= set(output)
    assert [(each["name"], each["flow"][0]) for each in output["scenarios"]] == [
        ("morning", 22),
        ("night", 11),
    ]
    values = np.array([0.1, np.nan])
    evaluation = Evaluation(values, values, values, values, np.zeros((2, 7)), np.False_, 1.0)
    output = strict(evaluation_json(problem, evaluation))
    assert output["objective"] == output["relative_gap"] == [0.1, None]
    assert output["gap_reached"] is False


@pytest.mark.parametrize(
    "solution",
    [
        made_up.solution(runs=3),
        made_up.awkward_solution(),
        made_up.solution(
            made_up.town_problem(network=made_up.town(coordinates=None, link_names=None), budget=9),
            lower_bound=None,
            lower_bound_note="the cost is concave",
        ),
    ],
)
def test_result_json_rebuilds_the_whole_solution(solution, tmp_path):
    assert write_results(solution, tmp_path).count(tmp_path / "result.json") == 1
    rebuilt = read_solution(tmp_path)
    assert to_json(rebuilt) == to_json(solution)
    assert rebuilt.equilibrium.time[5] == rebuilt.problem.network.alpha[5] == np.inf


def test_a_problem_read_from_files_is_stored(tmp_path):
    problem = load("baskan-1")
    write_results(made_up.solution(problem, np.ones(18), np.ones(18)), tmp_path)
    rebuilt = read_solution(tmp_path).problem
    assert to_json(rebuilt.network) == to_json(problem.network)
    assert rebuilt.description == problem.description
    assert rebuilt.source.hashes == problem.source.hashes


def test_version_1_keeps_opening():
    solution = read_solution(VERSION_1.parent)
    assert solution.objective == json.loads(VERSION_1.read_text())["objective"]
    assert solution.design.tolist() == [10 / 3, 8, 0]
    assert [demand.name for demand in solution.problem.scenarios] == ["morning", "night"]
    assert solution.problem.network.link_names[0] == "High Street"


@pytest.mark.parametrize(
    ("version", "lengths"),
    [(2, {"projects": 2, "demand_tests": 5, "classes": 2}), (3, {"projects": 2, "years": 7})],
)
def test_a_later_version_opens_whole(version, lengths):
    def holds(new, old):
        if isinstance(old, dict):
            return all(holds(new[key], value) for key, value in old.items())
        if isinstance(old, list):
            return len(new) == len(old) and all(map(holds, new, old))
        return new == (pytest.approx(old, rel=1e-12) if isinstance(old, float) else old)

    frozen = Path(__file__).parent / f"version_{version}" / "result.json"
    old = json.loads(frozen.read_text())
    new = json.loads(result_file(read_solution(frozen)))
    assert old.pop("format_version") == version
    assert [key for key in old if not holds(new[key], old[key])] == []
    assert {key: len(old[key]) for key in lengths} == lengths


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "is damaged"),
        (lambda text: "[]", "is damaged"),
        (lambda text: text.replace('"baseline"', '"other"'), "lacks 'baseline'"),
        (lambda text: text.replace('"harmful_links": [4]', '"harmful_links": [70]'), "is damaged"),
        (lambda text: text.replace('"best_run": 1', '"best_run": 5'), "is damaged"),
        (lambda text: text.replace('"cost": [2.0', '"cost": [3.0'), "does not match its design"),
        (lambda text: text.replace('"format_version": 1', '"format_version": 99'), "upgrade"),
    ],
)
def test_a_damaged_or_newer_result_gives_one_message(damage, message, tmp_path):
    (tmp_path / "result.json").write_text(damage(VERSION_1.read_text()))
    with pytest.raises(InputError, match=message) as caught:
        read_solution(tmp_path)
    (fault,) = caught.value.faults
    assert "result.json" in fault


def test_a_missing_result_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*result\.json"):
        read_solution(tmp_path)


def test_a_failed_table_leaves_no_result_json(tmp_path):
    (tmp_path / "links.csv").mkdir()
    with pytest.raises(InputError, match=r"links\.csv"):
        write_results(made_up.solution(), tmp_path)
    assert not (tmp_path / "result.json").exists()


def test_tables(tmp_path):
    write_results(made_up.solution(runs=2), tmp_path)
    design = [(row["link"], float(row["expansion"])) for row in rows(tmp_path / "design.csv")]
    assert design == [("d", 10 / 3), ("a", 8), ("b", 0)]
    links = {row["link"]: row for row in rows(tmp_path / "links.csv")}
    assert float(links["a"]["congestion_before"]) == 22 / 10
    assert float(links["a"]["congestion_after"]) == 22 / 18
    assert [link for link, row in links.items() if row["harmful"] == "True"] == ["e"]
    assert links["f"]["time_after"] == links["g"]["congestion_after"] == ""
    assert [row["run"] for row in rows(tmp_path / "history.csv")] == ["0"] * 21 + ["1"] * 20


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    write_results(made_up.awkward_solution(), tmp_path)
    assert (tmp_path / "links.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    links = rows(tmp_path / "links.csv")
    assert [row["link"] for row in links[4:6]] == ["'=SUM(A1:A2)", 'Straße "東京", 1']
    assert links[4]["marginal_value"] == "-0.25"
    for text in ("+1+1", "-a", "@a", "\ta", "\ra", " =1"):
        assert as_spreadsheet_text(text) == "'" + text


def test_design_table_reads_back_as_a_design(tmp_path):
    network = made_up.town(link_ids=("=A1", "-5", "c", "Straße, 1", "e", "f", "g"))
    solution = made_up.solution(made_up.town_problem(network=network))
    write_results(solution, tmp_path)
    designs = read_designs(tmp_path / "design.csv", solution.problem)
    assert designs.tolist() == [solution.design.tolist()]


def test_geojson_only_for_degrees(tmp_path):
    coordinates = made_up.town().coordinates.copy()
    coordinates[3] = np.nan
    problem = made_up.town_problem(network=made_up.town(coordinates=coordinates))
    write_results(made_up.solution(problem), tmp_path)
    features = json.loads((tmp_path / "network.geojson").read_text())["features"]
    assert features[0]["geometry"]["coordinates"] == [[10, 50], [10.015, 50]]
    assert features[0]["properties"]["expansion"] == 8
    assert features[2]["geometry"] is None
    problem = replace(problem, network=made_up.town(coordinates=coordinates * 1e4))
    written = write_results(made_up.solution(problem), tmp_path / "projected")
    assert "network.geojson" not in [path.name for path in written]


def test_degrees_are_told_from_small_plane_coordinates():
    square = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
    assert is_geographic(made_up.town(length=0))
    assert is_geographic(made_up.town(length=1200))
    assert not is_geographic(made_up.town(coordinates=square + 20.5))
    assert not is_geographic(made_up.town(coordinates=square + 20.5, length=0))
    assert not is_geographic(made_up.town(coordinates=square, length=100))
    assert not is_geographic(made_up.town(coordinates=square * np.nan))


def test_dummy_capacities():
    assert has_real_capacity(made_up.town(beta=1)).tolist() == [True] * 5 + [False] * 2
    assert not has_real_capacity(made_up.town(capacity=1)).any()


def test_widened_links_are_the_costliest_first_without_rounding_noise():
    assert widened_links(made_up.solution(design=[1, 3, 1e-12])).tolist() == [0, 3]
