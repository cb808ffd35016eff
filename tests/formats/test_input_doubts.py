"""Cells, columns, units and files that would change the answer if they were passed over."""

import re

import pytest
from small_problems import cndp
from test_input_model_folders import GMNS, MOVEMENT, TURNING, one_link, problem_in, shortcut

import cndp_jax
from cndp_jax.cli.options import parse_settings

ROAD = {"links.csv": "link,from,to,capacity,t0\n1,A,C,60,1\n2,C,A,60,1\n"}
KILOMETRES = {"config.csv": "long_length,speed\nkm,kph\n"}
OSMNX = {"links.csv": "u,v,osmid,length,speed_kph,travel_time,capacity\nA,C,7,1000,60,60,99\n"}
CANDIDATE = {"link": [1], "cost": [1], "upper": [10]}
TURN = {"from_link": [1], "to_link": [2], "penalty": [1]}
TRUCKS = {"classes": [{"name": "truck"}]}
DOUBTS = {
    "closed": (shortcut("closed", "true", others="false"), {}),
    "VDF_PHF1": (shortcut("VDF_PHF1", 0.9, GMNS, others=1), {}),
    "VDF_plf1": (shortcut("VDF_plf1", 0.5, GMNS, others=1), {}),
    "fixed_costs": (ROAD, {"candidates": CANDIDATE | {"fixed_costs": [9]}}),
    "fixd_cost": (ROAD, {"candidates": CANDIDATE | {"fixd_cost": [9]}}),
    "setp": (ROAD, {"candidates": CANDIDATE | {"setp": [5]}}),
    "pover": (shortcut("pover", 2, others=2), {}),
    "direced": (shortcut("direced", 0, others=0), {}),
    "throgh": (ROAD, {"nodes": {"node": list("AC"), "x": [0, 1], "y": [0, 1], "throgh": [0, 0]}}),
    "step_size": (ROAD, {"candidates": CANDIDATE | {"step_size": [5]}}),
    "project name": (ROAD, {"candidates": CANDIDATE | {"project name": ["x"]}}),
    "banned": (ROAD, {"turns": TURN | {"banned": ["yes"]}}),
    "vehicle_type": (ROAD, {"turns": TURN | {"vehicle_type": ["car"]}}),
    "period": (ROAD | {"demand.csv": "o,d,trips,period\nA,C,5,am\nC,A,5,pm\n"}, {}),
    "'truck'": (ROAD | {"demand.csv": "o,d,truck,total\nA,C,5,60\n"}, TRUCKS),
    "segment.csv": (TURNING | {"segment.csv": "segment_id,link_id,capacity\n1,1,5\n"}, {}),
    "special events": (TURNING | {"settings.yml": "special_event:\n  enable: true\n"}, {}),
    "value of time": (shortcut("toll", 5, GMNS) | {"settings.yml": "agents:\n- vot: 10\n"}, {}),
    "in seconds": (OSMNX, {"appraisal": {"time_unit": "minute"}}),
}


@pytest.mark.parametrize("named", DOUBTS)
def test_a_doubt_is_named_and_each_piece_of_advice_settles_it(tmp_path, named):
    files, keys = DOUBTS[named]

    def doubts(**changes):
        warnings = problem_in(tmp_path, files, **keys | changes).source.warnings
        return [warning for warning in warnings if named in warning]

    (warning,) = doubts()
    advice = re.findall(r'\w+ = (?:\{.*?\}|\[.*?\]|".*?"|\w+)', warning)
    assert advice
    assert not any(doubts(**parse_settings([typed])) for typed in advice)


@pytest.mark.parametrize(
    "files",
    [
        shortcut("closed", "false", others="no"),
        shortcut("VDF_PHF1", 1, GMNS, others=1),
        shortcut("slope", 3),
        TURNING | {"segment.csv": "segment_id,link_id,lanes,capacity\n1,1,3,\n"},
        TURNING | {"settings.yml": "vot: 10\nspecial_event:\n  enable: false\n"},
        ROAD | {"demand.csv": "o,d,trips,period\nA,C,5,am\nC,A,5,am\n"},
    ],
)
def test_what_changes_nothing_gives_no_warning(tmp_path, files):
    assert problem_in(tmp_path, files).source.warnings == ()


def test_the_advice_of_several_warnings_adds_up():
    typed = 'ignore = ["a"]', "ignore=b", 'link_columns = {b = "x"}', 'link_columns = {toll = "y"}'
    assert parse_settings(typed) == {"ignore": ["a", "b"], "link_columns": {"b": "x", "toll": "y"}}


def test_a_uses_car_units_are_named_unless_its_class_has_its_own(tmp_path):
    toml = '[network]\nlinks = "."\n[[classes]]\nname = "truck"\n'
    files = TURNING | {"use_definition.csv": "use,pce\ntruck,2.5\n"}
    (warning,) = problem_in(tmp_path, files | {"problem.toml": toml}).source.warnings
    assert "pce = 2.5" in warning
    assert not problem_in(tmp_path, files | {"problem.toml": f"{toml}pce = 2.5"}).source.warnings


def test_the_first_periods_preload_is_read(tmp_path):
    files = one_link("capacity,vdf_fftt,vdf_alpha,vdf_beta,VDF_preload1", "60,1,1,1,60")
    assert cndp_jax.assign(problem_in(tmp_path, files)).travel_time == pytest.approx(60 * 3)


@pytest.mark.parametrize(("unit", "time"), [("second", 9), ("minute", 8.5), ("hour", 8 + 1 / 120)])
def test_a_movements_seconds_follow_the_time_unit(tmp_path, unit, time):
    files = TURNING | {"movement.csv": f"{MOVEMENT}30,\n"}
    problem = problem_in(tmp_path, files, appraisal={"time_unit": unit})
    assert cndp_jax.assign(problem).travel_time == pytest.approx(60 * time)


def test_times_from_speeds_are_refused_any_unit_but_minutes(tmp_path):
    files = one_link("capacity,length,free_speed", "99,1,60") | KILOMETRES
    with pytest.raises(cndp_jax.InputError, match='set time_unit = "minute"'):
        problem_in(tmp_path, files, appraisal={"time_unit": "hour"})


def test_init_suggests_the_unit_that_the_links_show(tmp_path):
    problem_in(tmp_path, OSMNX)
    links, demand, out = (tmp_path / name for name in ("links.csv", "demand.csv", "p.toml"))
    cndp("init", "--links", links, "--demand", demand, "--out", out)
    assert 'time_unit = "second"' in out.read_text()


def test_no_expanded_folder_loses_its_classes(tmp_path):
    files = one_link("capacity,vdf_fftt", "30,1") | {"trk.csv": "o,d,trips\nA,C,9\n"}
    files["mode_type.csv"] = "mode_type,pce,demand_file\nsov,1,demand.csv\ntrk,2,trk.csv\n"
    cndp_jax.solve(problem_in(tmp_path, files, candidates=CANDIDATE), out=tmp_path / "out")
    assert not (tmp_path / "out" / "expanded_network").exists()
    assert (tmp_path / "out" / "expanded_network.toml").exists()


def candidates_in_workbook(folder, rows, merged=None):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in rows:
        book.active.append(row)
    if merged:
        book.active.merge_cells(merged)
    book.save(folder / "c.xlsx")
    return problem_in(folder, ROAD, candidates=folder / "c.xlsx").candidates


def test_a_formula_without_its_value_is_no_empty_cell(tmp_path):
    with pytest.raises(cndp_jax.InputError, match=r"c\.xlsx:2: fixed_cost is .*no saved value"):
        candidates_in_workbook(tmp_path, [["link", "upper", "fixed_cost"], [1, 9, "=2*3"]])
    rows = [["link", "upper", "cost", "total"], [1, 9, 2, "=B2*C2"]]
    assert candidates_in_workbook(tmp_path, rows).cost.tolist() == [2]


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path):
    rows = [["link", "upper", "cost", "project"], [1, 9, 2, "bridge"], [2, 9, 2]]
    assert candidates_in_workbook(tmp_path, rows, "D2:D3").project == ("bridge", "bridge")


@pytest.mark.parametrize(
    ("other", "count"), [("Mill\xa0Lane", 1), ("Mill  Lane", 1), ("mill lane", 2)]
)
def test_a_project_is_never_split_unnoticed(tmp_path, other, count):
    rows = {"link": [1, 2], "cost": [1, 1], "upper": [9, 9], "project": ["Mill Lane", other]}
    problem = problem_in(tmp_path, ROAD, candidates=rows)
    assert len(problem.projects.names) == count
    assert sum("only in case" in each for each in problem.source.warnings) == count - 1
