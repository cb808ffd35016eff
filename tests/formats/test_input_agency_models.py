"""An agency's files run as they are, or the warning names the key that makes them run rightly."""

import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import h5py
import numpy as np
import pytest
from test_input_model_folders import GMNS, PLAIN, problem_in, shortcut

import cndp_jax
from cndp_jax.cli.options import parse_settings
from cndp_jax.formats.problem.designs import read_designs

ADVICE = r'\w+ = (?:\{.*?\}|\[.*?\]|".*?"|[\w.]+)'
VISUM = {"from": "FROMNODENO", "to": "TONODENO", "capacity": "CAPPRT", "allowed_uses": "TSYSSET"}
MILES = {"length_unit": "mile", "speed_unit": "mph"}
# By case: its links or problem, its keys, the right travel time, and any advice to follow first.
SHARED_CASES = [
    ("routes-cross-centroids", ".", {}, 3202, ""),
    ("two-way-rows-doubled", ".", {}, 11500, "ignore"),
    ("ba-column-missed", "links.csv", {"link_columns": {"capacity": "ABAMCapE"}}, 44093.75, ""),
    ("ba-column-missed", "cut.csv", {}, 40000, ""),
    ("cars-on-rail-and-footpaths", "links.csv", {}, 11500, ""),
    ("visum-closed-side-opened", "links.csv", {"link_columns": VISUM}, 11500, ""),
    ("project-turn-table-ignored", "project", {}, 3000, ""),
    ("dtalite-period-and-scale", ".", MILES, 34500, "_scale"),
    ("toll-by-class", "p.toml", {}, 29400, ""),
    ("tntp-new-links-built", "net.tntp", {}, 1000, ""),
    ("one-id-for-both-sides", ".", {}, 11500, ""),
    ("omx-nan-refused", "links.csv", {}, 1000, ""),
    ("empty-volume", "links.csv", {}, 1150, ""),
    ("turns-by-nodes-refused", "links.csv", {"turns": "turns.csv"}, 3000, ""),
    ("turns-by-nodes-refused", "links.csv", {"turns": "minus.csv"}, 3000, ""),
    ("akcelik-alpha-tau-refused", "links.csv", {"vdf": "akcelik"}, 12603.58, ""),
    ("no-route-hides-closures", ".", {}, 1000, ""),
    ("native-text-formats-misnamed", "link.json", {}, 11500, ""),
    (
        "zones-from-zero-advice",
        "links.csv",
        {"nodes": "nodes.csv", "demand_ids": "positions"},
        3100,
        "",
    ),
]


def advice_in(texts, about=""):
    return parse_settings(
        [own for own in re.findall(ADVICE, " ".join(texts)) if about in own.split()[0]]
    )


def minutes(problem):
    return cndp_jax.assign(problem).travel_time


@pytest.fixture
def shared_case(shared, tmp_path, monkeypatch):
    def enter(name):
        monkeypatch.chdir(shutil.copytree(shared / "faults/files" / name, tmp_path / name))
        if (tmp_path / name / "make.py").exists():
            pytest.importorskip("h5py" if "omx" in name else "geopandas")
            subprocess.run([sys.executable, "make.py"], check=True)
        return tmp_path / name

    return enter


@pytest.mark.parametrize(("name", "start", "keys", "right", "about"), SHARED_CASES)
def test_the_reported_cases(shared_case, name, start, keys, right, about):
    folder = shared_case(name)

    def read(**more):
        if start in (".", "p.toml"):
            return cndp_jax.load(folder / start, need_candidates=False, **keys | more)
        return cndp_jax.read_problem(start, next(folder.glob("trips.[co]*")), **keys | more)

    problem = read()
    if about:
        problem = read(**advice_in(problem.source.warnings, about))
    assert minutes(problem) == pytest.approx(right, abs=0.01)


def test_tntp_s_new_links_can_be_built(shared_case):
    solution = cndp_jax.solve(cndp_jax.load(shared_case("tntp-new-links-built") / "p.toml"))
    assert solution.objective == pytest.approx(450)


@pytest.mark.parametrize(
    ("name", "links", "trips", "keys", "cause"),
    [
        (
            "zero-lanes-blames-capacity",
            "links.csv",
            "trips.csv",
            {"capacity_per_lane": True},
            "lanes is 0",
        ),
        ("zones-from-zero-advice", "links.csv", "trips.csv", {"nodes": "nodes.csv"}, "positions"),
        ("native-text-formats-misnamed", "links.att", "trips.csv", {}, "Visum"),
        ("native-text-formats-misnamed", "emme.txt", "trips.csv", {}, "Emme"),
        ("native-text-formats-misnamed", "links.csv", "trips.fma", {}, "Visum"),
    ],
)
def test_the_reported_refusals_name_their_cause(shared_case, name, links, trips, keys, cause):
    shared_case(name)
    with pytest.raises(cndp_jax.InputError, match=cause):
        cndp_jax.read_problem(links, trips, **keys)


TYPED = {
    "links.csv": "link,from,to,ft,area,km,capacity\n"
    "1,A,B,1,urban,5,\n2,B,C,2,Rural,20,30\n3,C,A,2.0,rural,1,\n",
    "kinds.csv": "ft;area;capacity;speed;b;power\n1;urban;120;30;0,5;1\n2;rural;999;60;0,25;2\n",
}


def looked_up(folder, files=(), **keys):
    keys |= {"length_unit": "km", "speed_unit": "km/h", "link_columns": {"length": "km"}}
    lookups = [{"table": folder / "kinds.csv", "on": ["ft", "area"]}]
    return problem_in(folder, TYPED | dict(files), **{"lookups": lookups} | keys)


def test_a_lookup_fills_only_what_is_empty_or_absent(tmp_path):
    problem = looked_up(tmp_path)
    assert problem.network.capacity.tolist() == [120, 30, 999]
    assert minutes(problem) == pytest.approx(60 * (10 * (1 + 0.5 / 2) + 20 * (1 + 0.25 * 4)))


def test_a_lookup_s_own_column_replaces_a_column_of_zeros(tmp_path):
    table = {"ft": [1, 7, 7], "real": [60, 1, 2]}  # no link has the type with two rows
    keys = {"lookups": [{"table": table, "on": "ft"}], "link_columns": {"capacity": "real"}}
    problem = problem_in(tmp_path, {"links.csv": "from,to,ft,capacity,t0\nA,C,1,0,1\n"}, **keys)
    assert minutes(problem) == pytest.approx(69)


def test_a_lookup_lists_the_keys_that_it_lacks(tmp_path):
    links = TYPED["links.csv"] + "4,C,B,7,urban,1,\n5,B,A,8,cbd,1,\n"
    with pytest.raises(cndp_jax.InputError, match=r"(?s)kinds\.csv.*7, urban.*8, cbd"):
        looked_up(tmp_path, {"links.csv": links})
    with pytest.raises(cndp_jax.InputError, match=r"speed, from .*kinds\.csv:3, is 'fast'"):
        looked_up(tmp_path, {"kinds.csv": TYPED["kinds.csv"].replace(";60;", ";fast;")})
    with pytest.raises(cndp_jax.InputError, match=r"kinds\.csv:4.*other values"):
        looked_up(tmp_path, {"kinds.csv": TYPED["kinds.csv"] + "1;urban;5;30;0,5;1\n"})


def test_a_problem_with_lookups_survives_init_a_solve_and_its_expanded_network(tmp_path):
    from small_problems import cndp

    before = minutes(looked_up(tmp_path))
    keys = (
        'lookups=[{table="kinds.csv",on=["ft","area"]}]',
        "length_unit=km",
        "speed_unit=km/h",
        "link_columns.length=km",
    )
    files = "--links", "links.csv", "--demand", "demand.csv"
    done = cndp("init", *files, *(f"--set={key}" for key in keys), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    solution = cndp_jax.solve(cndp_jax.load(tmp_path / "problem.toml"), out=tmp_path / "run")
    assert solution.baseline.travel_time == pytest.approx(before)
    built = cndp_jax.load(tmp_path / "run/expanded_network.toml", need_candidates=False)
    assert minutes(built) == pytest.approx(solution.travel_time)
    assert solution.travel_time < before


CUBE = "A,B,FT,capacity,time\nA,P,9,0,1\nP,Q,1,60,20\nQ,C,9,0,1\nP,B,9,0,1\nB,Q,9,0,1\n"
TO_BOTH = "I,J,trips\nA,C,60\nA,B,10\n"
MINUTES = {
    "Cube's names, and connectors by type": (
        {"links.csv": CUBE, "demand.csv": TO_BOTH},
        {"connectors": [9], "link_columns": {"type": "FT"}},
        60 * 25 + 10 * 2,
    ),
    "a named pair of sides": (
        {"links.csv": "id,from,to,dir,up,down,t0,b,power\n1,C,A,0,999,60,1,1,1\n"},
        {"link_columns": {"capacity": ["up", "down"]}},
        120,
    ),
    "a twin by its name": (
        {"links.csv": "id,from,to,dir,PM_AB_CAP,PM_BA_CAP,t0,b,power\n1,C,A,0,999,60,1,1,1\n"},
        {"link_columns": {"capacity": "PM_AB_CAP"}},
        120,
    ),
    "one id for both sides": ({"links.csv": f"{PLAIN}\n7,C,A,9,5,0\n7,A,C,9,2,0\n"}, {}, 120),
    "a word is not letters": (shortcut("modes", "tram", others="car"), {}, 480),
    "a closed link's bad values": (shortcut("allowed_uses,power", "bus,n/a", others=",4"), {}, 480),
    "a sum of columns": (
        shortcut("name", "x") | {"demand.csv": "o,d,work,shop,walk\nA,C,10,20,400\n"},
        {"omx_matrix": ["work", "shop"]},
        30,
    ),
    "a turn by nodes": (
        {"links.csv": f"{PLAIN}\n1,A,C,9,9,0\n2,A,B,9,1,0\n3,B,C,9,1,0\n"},
        {"turns": {"from": ["A"], "via": ["B"], "to": ["C"], "penalty": [3]}},
        300,
    ),
}


@pytest.mark.parametrize("case", MINUTES)
def test_ordinary_files_run_unedited(tmp_path, case):
    files, keys, right = MINUTES[case]
    assert minutes(problem_in(tmp_path, files, **keys)) == pytest.approx(right)


def test_matrices_add_up_and_their_empty_cells_are_zero(tmp_path):
    with h5py.File(tmp_path / "trips.omx", "w") as file:
        file["data/work"] = [[np.nan, 7], [np.nan, 0]]
        file["data/shop"] = np.array([[0, 5], [np.iinfo(np.int32).min, 0]], np.int32)
        file["data/walk"], file["lookup/zone"] = np.ones((2, 2)), [4, 6]
    links = {"from": [4], "to": [6], "capacity": [9], "t0": [2], "b": [0]}
    problem = cndp_jax.read_problem(links, tmp_path / "trips.omx", omx_matrix=["work", "shop"])
    assert minutes(problem) == 24
    assert any("empty" in warning for warning in problem.source.warnings)


def test_a_sheet_by_name_and_typed_numbers(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Notes on the model"])
    sheets = {
        "Roads 2030": [
            ["from", "to", "capacity", "t0", "b", "routes"],
            ["A", "C", 9, 1.234, 0, "12,14"],
        ],
        "OD": [["o", "d", "trips"], ["A", "C", 1000]],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "model.xlsx")
    files = tmp_path / "model.xlsx#Roads 2030", tmp_path / "model.xlsx#od"
    for keys in ({}, {"decimal": ","}):
        assert minutes(cndp_jax.read_problem(*files, **keys)) == pytest.approx(1234)
    with pytest.raises(cndp_jax.InputError, match=r"no sheet 'Roads'.*Roads 2030"):
        cndp_jax.read_problem(tmp_path / "model.xlsx#Roads", files[1])


def test_a_bare_dbase_file_in_an_old_code_page_and_an_odd_folder(tmp_path):
    raw, shapely = pytest.importorskip("pyogrio.raw"), pytest.importorskip("shapely")
    values = [np.array([x]) for x in (1, 2, 9.0, 3.0)] + [np.array(["Łąka"], object)]
    line = shapely.to_wkb([shapely.LineString([(0, 0), (1, 1)])])
    fields = ["A", "B", "CAPACITY", "TIME", "NAME"]
    raw.write(
        tmp_path / "net.shp",
        line,
        values,
        fields,
        geometry_type="LineString",
        encoding="cp1250",
        crs="EPSG:4326",
    )
    (folder := tmp_path / "new!").mkdir()
    shutil.copy(tmp_path / "net.dbf", folder)
    problem = cndp_jax.read_problem(
        folder / "net.dbf", {"i": [1], "j": [2], "trips": [9]}, encoding="cp1250"
    )
    assert minutes(problem) == pytest.approx(9 * 3 * 1.15)
    assert problem.network.link_names == ("Łąka",)


def test_sums_of_money_and_a_closing_total(tmp_path):
    files = shortcut("name", "x") | {
        "works.csv": 'link,cost,upper\n1,"$2,500",10\n2,£3.50,10\nTotal,"$2,503.50",\n'
    }
    problem = problem_in(tmp_path, files, candidates=tmp_path / "works.csv")
    assert problem.candidates.cost.tolist() == [2500, 3.5]


def test_a_class_pays_its_own_tolls(tmp_path):
    files = shortcut("toll,lorry_charge", "2,9", others="0,0")
    classes = [{"name": "car"}, {"name": "lorry", "toll_column": "lorry_charge"}]
    problem = problem_in(tmp_path, files, classes=classes, toll_weight=1)
    assert minutes(problem) == 60 * 1 + 60 * 8
    problem = problem_in(
        tmp_path,
        files,
        classes=classes,
        toll_weight=1,
        candidates={"link": [2], "cost": [1], "upper": [1]},
    )
    cndp_jax.solve(problem, out=tmp_path / "run")
    assert minutes(cndp_jax.read_solution(tmp_path / "run").problem) == 540
    assert (
        minutes(cndp_jax.load(tmp_path / "run/expanded_network.toml", need_candidates=False)) == 540
    )


def test_the_parts_of_a_line_are_joined_in_order(tmp_path):
    shape = '"MULTILINESTRING ((2 0, 3 0), (0 0, 1 0), (2 0, 1 0))"'
    line = problem_in(tmp_path, shortcut("geometry", shape)).network.shapes.lines()[0]
    assert (abs(np.diff(line[:, 0])) <= 1).all()
    assert sorted(line[[0, -1], 0]) == [0, 3]


CROSSED = "from,to,capacity,time\nA,P,99999,1\nP,Q,600,30\nQ,C,99999,1\nP,B,99999,1\nB,Q,99999,1\n"
MISREAD = {
    "exist twice": {"link.csv": f"{GMNS},directed\n1,A,C,60,1,1,0\n2,C,A,60,1,1,0\n"},
    "cut through zones": {"links.csv": CROSSED, "demand.csv": TO_BOTH},
    "both sides of a road": {"links.csv": "from,to,dir,capacity,capacity_rev,t0\nC,A,0,600,60,1\n"},
}


@pytest.mark.parametrize("sign", MISREAD)
def test_a_misread_network_is_named_and_each_piece_of_advice_settles_it(tmp_path, sign):
    def doubts(**changes):
        problem = problem_in(tmp_path, MISREAD[sign], **changes)
        return [own for own in problem.source.warnings if sign in own], minutes(problem)

    (warning,), before = doubts()
    settled = [doubts(**parse_settings([typed])) for typed in re.findall(ADVICE, warning)]
    assert [left for left, _ in settled] == [[], []]
    assert settled[0][1] > 1.1 * before  # the first corrects it, and the second confirms it
    assert settled[1][1] == before


def test_no_route_names_what_closed_the_links(tmp_path):
    with pytest.raises(cndp_jax.InputError, match=r"(?s)no route.*allowed_uses"):
        problem_in(
            tmp_path, {"links.csv": f"{PLAIN},allowed_uses\n1,A,C,9,1,0,bus\n2,C,A,9,1,0,car\n"}
        )


def test_a_closing_total_is_no_design(tmp_path):
    works = {"link": [1, 2], "cost": [1, 1], "upper": [9, 9]}
    problem = problem_in(tmp_path, shortcut("name", "x"), candidates=works)
    for text, designs in {
        "option,1,2\nlow,1,2\nhigh,3,4\nTotal,4,6\n": [[1, 2], [3, 4]],
        "link,expansion\n1,1\n2,2\nTOTAL,3\n": [[1, 2]],
    }.items():
        (tmp_path / "designs.csv").write_text(text)
        assert read_designs(tmp_path / "designs.csv", problem).tolist() == designs


AEM = Path(__file__).with_name("aem")  # written by AequilibraE 1.7.2; its version 2 no longer can


def test_omx_lookup_chooses_among_the_indices_of_an_aem_matrix():
    links = {"from": [1, 2], "to": [2, 1], "capacity": [1, 1], "t0": [3, 5], "b": [0, 0]}
    trips = AEM / "two_indices.aem"  # 10 trips from the first zone to the second
    for index, expected in ((None, 30), ("taz", 30), ("renumbered", 50)):
        assert minutes(cndp_jax.read_problem(links, trips, omx_lookup=index)) == expected
    with pytest.raises(cndp_jax.InputError, match="omx_lookup to one of 'taz', 'renumbered'"):
        cndp_jax.read_problem(links, trips, omx_lookup="zone")


def test_a_mode_with_no_car_units_congests_nothing(tmp_path):
    pytest.importorskip("pyogrio")
    with closing(sqlite3.connect(tmp_path / "project_database.sqlite")) as database:
        database.executescript("""
            CREATE TABLE modes (mode_id TEXT, mode_name TEXT, pce REAL);
            INSERT INTO modes VALUES ('c', 'car', 1), ('w', 'walk', 0);
            CREATE TABLE nodes (node_id INT, is_centroid INT);
            INSERT INTO nodes VALUES (1, 1), (2, 1);
            CREATE TABLE links (link_id INT, a_node INT, b_node INT, direction INT, modes TEXT,
                capacity_ab REAL, travel_time_ab REAL);
            INSERT INTO links VALUES (1, 1, 2, 1, 'cw', 100, 10);
        """)
    (tmp_path / "matrices").mkdir()
    shutil.copy(AEM / "two_modes.aem", tmp_path / "matrices/demand.aem")  # 100 cars, 500 on foot
    problem = cndp_jax.read_problem(tmp_path, link_layer="links", node_layer="nodes")
    assert minutes(problem) == pytest.approx(100 * 10 * 1.15)
    assert any("'walk' has pce 0" in each for each in problem.source.warnings)


def test_a_column_of_one_classs_tolls_gets_one_piece_of_advice(tmp_path):
    files, classes = shortcut("toll_truck", 9, others="0"), [{"name": "car"}, {"name": "truck"}]
    (warning,) = problem_in(tmp_path, files, classes=classes).source.warnings
    assert 'toll_column = "toll_truck"' in warning


def test_a_cover_sheet_is_passed_over(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Exported in", 2024])
    sheet = book.create_sheet("Roads")
    for row in (["from", "to", "capacity", "t0", "b"], ["A", "C", 100, 2, 0]):
        sheet.append(row)
    book.save(tmp_path / "net.xlsx")
    problem = cndp_jax.read_problem(tmp_path / "net.xlsx", {"o": ["A"], "d": ["C"], "trips": [9]})
    assert minutes(problem) == 18 and "net.xlsx#Roads" in problem.source.warnings[0]


def test_an_empty_column_of_speeds_is_named(tmp_path):
    with pytest.raises(cndp_jax.InputError, match=r"links\.csv:1: the speed column is empty"):
        problem_in(tmp_path, {"links.csv": "from,to,speed,length,capacity\nA,C,,5,100\n"})


def test_a_setting_with_a_bad_value_is_not_also_called_missing(tmp_path):
    keys = 'links = "links.csv"\ndemand = "demand.csv"\nlength_unit = "km."\nspeed_unit = "mph"\n'
    files = {"links.csv": "from,to,speed,length,capacity\nA,C,50,5,100\n"}
    with pytest.raises(cndp_jax.InputError) as refusal:
        problem_in(tmp_path, files | {"problem.toml": f"[network]\n{keys}"})
    (fault,) = refusal.value.faults
    assert "problem.toml:4: network.length_unit is the text 'km.'" in fault


def test_bad_settings_are_refused_in_a_folder_that_is_called_after_them(tmp_path):
    (folder := tmp_path / "toll_weight-demand_scale").mkdir()
    keys = 'links = "links.csv"\ndemand = "demand.csv"\ntoll_weight = -1\ndemand_scale = 0\n'
    with pytest.raises(cndp_jax.InputError) as refusal:
        problem_in(folder, shortcut("name", "x") | {"problem.toml": f"[network]\n{keys}"})
    assert len(refusal.value.faults) == 2
