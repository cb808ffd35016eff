"""What other tools write: every column and file that changes the model is read, or warned of."""

import json
import re
import sys

import h5py
import numpy as np
import pytest
from small_problems import cndp

import cndp_jax
from cndp_jax.cli.options import parse_settings
from cndp_jax.formats.results.json_values import solution_json

TRIPS = "origin,destination,volume\nA,C,60\n"
DETOUR = "2,A,B,100,4,0\n3,B,C,100,4,0\n"
GMNS = "link_id,from_node_id,to_node_id,capacity,vdf_fftt,vdf_alpha"
PLAIN = "link,from,to,capacity,t0,b"


def problem_in(folder, files, **changes):
    for name, text in ({"demand.csv": TRIPS} | files).items():
        (folder / name).write_text(text, encoding="utf-8")
    if "problem.toml" in files:
        return cndp_jax.load(folder / "problem.toml", need_candidates=False, **changes)
    if "link.csv" in files:
        return cndp_jax.load(folder, need_candidates=False, **changes)
    return cndp_jax.read_problem(folder / "links.csv", folder / "demand.csv", **changes)


def shortcut(title, cell, header=PLAIN, ends="A,C", others=""):
    """A direct link of time 1 with this cell, beside a detour of time 8."""
    name = "link.csv" if header == GMNS else "links.csv"
    return {
        name: f"{header},{title}\n1,{ends},100,1,0,{cell}\n" + DETOUR.replace("\n", f",{others}\n")
    }


def one_link(titles, cells, **files):
    return {"link.csv": f"link_id,from_node_id,to_node_id,{titles}\n1,A,C,{cells}\n", **files}


TURNING = {"link.csv": f"{GMNS}\n1,A,C,100,9,0\n{DETOUR}"}
MOVEMENT = "mvmt_id,node_id,ib_link_id,ob_link_id,penalty,allowed_uses\n1,B,2,3,"
PERIOD = "demand_period_starting_hours,demand_period_ending_hours,first_through_node_id\n7,9,-1\n"
MINUTES_A_TRIP = {
    "two-way code": (shortcut("direction", 0, ends="C,A", others=1), 1),
    "reversed code": (shortcut("direction", -1, ends="C,A", others=1), 1),
    "reversed away": (shortcut("dir", -1, others=1), 8),
    "compass direction": (shortcut("direction", "NB", others="EB"), 1),
    "not one-way": (shortcut("oneway", "False", ends="C,A", others="True"), 1),
    "own side's time": (shortcut("direction,t0_ba", "0,3", ends="C,A", others="1,"), 3),
    "mode letters": (shortcut("modes", "wb", others="cwb"), 8),
    "mode letters with cars": (shortcut("modes", "tc", others="cwb"), 1),
    "bus lane": (shortcut("allowed_use", "bus", GMNS), 8),
    "truck route": (shortcut("allowed_uses", '"bus, truck"', GMNS), 8),
    "osm2gmns uses": (shortcut("allowed_uses", "auto;bike", GMNS), 1),
    "nested groups": (
        shortcut("allowed_uses", "street", GMNS)
        | {"use_group.csv": 'use_group,uses\nstreet,"motor,bike"\nmotor,"sov,bus"\n'},
        1,
    ),
    "walking group": (
        shortcut("allowed_uses", "soft", GMNS) | {"use_group.csv": 'use_group,uses\nsoft,"walk"\n'},
        8,
    ),
    "missing values": (shortcut("toll,allowed_uses,directed", "NaN,NaN,NaN", GMNS, others=",,"), 1),
    "idle toll": (shortcut("toll", "yes", others=-1), 1),
    "idle twins": (shortcut("length,length,name,name", "1,2,a,b", others="x,,,"), 1),
    "idle alpha and beta": (shortcut("power,alpha,beta", "4,9,9", others="4,9,9"), 1),
    "period and load factor": (
        one_link(
            "capacity,vdf_fftt,vdf_alpha,vdf_beta,vdf_plf",
            "20,4,1,1,0.5",
            **{"settings.csv": PERIOD},
        ),
        16,
    ),
    "conical code": (one_link("capacity,vdf_fftt,vdf_type,vdf_alpha,vdf_beta", "60,4,1,4,"), 8),
    "conical by name": (one_link("capacity,vdf_fftt,vdf,vdf_alpha", "60,4,Conical,6"), 8),
    "bpr2": (one_link("capacity,vdf_fftt,vdf,vdf_alpha,vdf_beta", "30,1,bpr2,1,1"), 5),
    "akcelik": (
        one_link("capacity,vdf_fftt,vdf,vdf_alpha,vdf_beta,length", "60,1,akcelik,,15,8"),
        2,
    ),
    "preload": (one_link("capacity,vdf_fftt,vdf_alpha,vdf_beta,preload", "50,1,1,1,40"), 3),
    "miles and mph": (
        one_link("capacity,vdf_alpha,vdf_length_mi,vdf_free_speed_mph", "9,0,2,30"),
        4,
    ),
    "travel time": ({"links.csv": "u,v,capacity,b,travel_time\nA,C,9,0,7\n"}, 7),
    "seconds a turn": (TURNING | {"movement.csv": f"{MOVEMENT}30,\n"}, 8.5),
    "buses' turn": (TURNING | {"movement.csv": f"{MOVEMENT},bus\n"}, 9),
    "zones' nodes": (
        TURNING | {"zone.csv": "zone_id,activity_nodes\nA,A\nC,B\n"},
        4,
    ),
    "zones not passed": (
        TURNING | {"settings.csv": PERIOD, "node.csv": "node_id,zone_id\nA,A\nB,B\nC,C\nD,0\n"},
        9,
    ),
    "centroids": (TURNING | {"node.csv": "node_id,is_centroid\nA,1\nB,1\nC,0\n"}, 9),
    "either vocabulary": (
        {
            "links.csv": "origin,dest,cap,fft,b\nA,C,9,2,0\n",
            "demand.csv": "init_node,term_node,trips\nA,C,60\n",
        },
        2,
    ),
    "TAPLite's classes": (
        one_link("capacity,vdf_fftt,vdf_alpha,vdf_beta", "30,1,1,1")
        | {"mode_type.csv": "mode_type,pce,demand_file\nsov,1,sov.csv\ntrk,2,trk.csv\n"}
        | {"sov.csv": TRIPS.replace("60", "30"), "trk.csv": TRIPS.replace("60", "30")},
        4,
    ),
}


@pytest.mark.parametrize("case", MINUTES_A_TRIP)
def test_it_is_honoured_and_written_back(tmp_path, case):
    files, minutes = MINUTES_A_TRIP[case]
    link = "1:reverse" if case in ("two-way code", "own side's time") else "1"
    problem = problem_in(tmp_path, files, candidates={"link": [link], "cost": [1], "upper": [10]})
    assert cndp_jax.assign(problem).travel_time == pytest.approx(60 * minutes)
    solution = cndp_jax.solve(problem, generations=3, out=tmp_path / "out")
    built = cndp_jax.load(tmp_path / "out" / "expanded_network.toml", need_candidates=False)
    assert built.network.link_ids == problem.network.link_ids
    assert cndp_jax.assign(built).travel_time == pytest.approx(solution.travel_time)


DOUBTS = {
    "travel_time": (
        one_link("capacity,vdf_alpha,length,free_speed,travel_time", "9,0,1,60,5")
        | {"config.csv": "long_length,speed\nkm,kph\n"},
        [5, 1],
    ),
    "cap_am": (shortcut("cap_am", 5, others=5), [1, 1]),
    "VDF_alpha2": (shortcut("VDF_alpha2", 5, GMNS), [1]),
    "direction": (shortcut("direction", 2, others=1), [1]),
    "dir_flag": (shortcut("dir_flag", 0, GMNS, "C,A", 1), [1, 8]),
    "taken to allow": (shortcut("allowed_uses", "pkw"), [1, 8]),
    "unknown codes": (shortcut("vdf", 7), [1]),
    "swapped": ({"links.csv": "from,to,cap,t0,b,power\nA,C,60,1,4,0.15\n"}, [5]),
    "link_tod.csv": (TURNING | {"link_tod.csv": "link_tod_id,link_id\n1,1\n"}, [8]),
    "settings.yml": (TURNING | {"settings.yml": "demand_files:\n - file_name: trucks.csv\n"}, [8]),
    "settings.csv": (TURNING | {"settings.csv": "[assignment],,x\n,,1\n"}, [8]),
    "not listed": (
        {
            "link.csv": TURNING["link.csv"] + "4,B,D,9,1,0\n",
            "movement.csv": MOVEMENT[:-2] + "4,,\n",
        },
        [8, 9],
    ),
    "TAPLite would ban": (
        TURNING | {"movement.csv": f"{MOVEMENT}30,\n", "settings.csv": PERIOD},
        [9, 8.5],
    ),
}


@pytest.mark.parametrize("named", DOUBTS)
def test_a_doubt_is_named_and_each_piece_of_advice_settles_it(tmp_path, named):
    files, minutes = DOUBTS[named]

    def doubts(problem):
        return [warning for warning in problem.source.warnings if named in warning]

    (warning,) = doubts(problem_in(tmp_path, files))
    advice = re.findall(r'\w+ = (?:\{.*?\}|\[.*?\]|".*?"|\w+)', warning)
    settled = [problem_in(tmp_path, files, **parse_settings([typed])) for typed in advice]
    assert [cndp_jax.assign(each).travel_time / 60 for each in settled] == pytest.approx(minutes)
    assert not any(map(doubts, settled))


CLASSES = """
[network]
links = "links.csv"
demand = "demand.csv"
turns = "turns.csv"
demand_scale = 2
[[classes]]
name = "car"
[[classes]]
name = "lorry"
use = "truck"
demand_scale = 0.5
pce = 3
weight = 2
"""
WITH_TRUCKS = shortcut("allowed_uses", "car") | {
    "turns.csv": "from_link,to_link,penalty\n2,3,0.25\n"
}


def test_classes_and_scenarios_combine(tmp_path):
    scenarios = '[[scenarios]]\n[[scenarios]]\nweight = 10\ndemand = { lorry = "night.csv" }\n'
    files = WITH_TRUCKS | {
        "problem.toml": CLASSES + scenarios,
        "night.csv": TRIPS.replace("60", "8"),
    }
    result = cndp_jax.assign(problem_in(tmp_path, files))
    np.testing.assert_allclose(result.scenario_flow, [[120, 90, 90], [120, 12, 12]])
    np.testing.assert_allclose(result.scenario_travel_time, [120 + 60 * 8.25, 120 + 8 * 8.25])


def test_a_demand_table_may_name_each_rows_class(tmp_path):
    trips = "origin,destination,volume,mode\nA,C,5,car\nA,C,4,truck\n"
    files = WITH_TRUCKS | {"problem.toml": CLASSES, "demand.csv": trips}
    assert cndp_jax.assign(problem_in(tmp_path, files)).class_flow.tolist() == [
        [10, 0, 0],
        [0, 2, 2],
    ]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"turns.csv": "from_link,to_link,penalty\n2,3,inf\n"}, "30 trips of class lorry"),
        ({"turns.csv": "from_link,to_link,penalty\n3,2,1\n"}, "turns.csv:2: link '3' does not end"),
        ({"turns.csv": "from_link,to_link,penalty\n2,9,1\n"}, "turns.csv:2: .* no link '9'"),
        (
            {"turns.csv": "from_link,to_link,penalty\n2,3,1\n2,3,2\n"},
            "turns.csv:3: .* listed before",
        ),
        (
            {"demand.csv": "o,d,trips,mode\nA,C,5,car\nA,C,4,van\n"},
            "demand.csv:3: no class .* 'van'",
        ),
        ({"demand.csv": "0\t7\t2\n5\t0\t3\n2\t3\t0\n"}, "has no zone ids"),
        ({"problem.toml": CLASSES + "pcu = 1"}, "problem.toml:15: .*did you mean 'pce'"),
        (
            {"problem.toml": CLASSES + "toll_weight = 1", **shortcut("toll", -1)},
            "links.csv:2: toll is '-1'",
        ),
        (shortcut("vdf,vdf_alpha", "conical,0.15", others=","), "links.csv:2: conical needs"),
        (shortcut("vdf", "inrets"), "links.csv:2: vdf is 'inrets'"),
    ],
)
def test_faults(tmp_path, files, message):
    with pytest.raises(cndp_jax.InputError, match=message):
        problem_in(tmp_path, WITH_TRUCKS | {"problem.toml": CLASSES} | files)


@pytest.mark.parametrize("mark", [1e20, np.nan, -99999.9, np.float32(-99999.9)])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_missing_cells_of_a_matrix_are_no_trips(tmp_path, mark, dtype):
    with h5py.File(tmp_path / "m.omx", "w") as file:
        file["data/m"] = np.array([[0, 5], [mark, 0]], dtype)
        file["data/m"].attrs["NA"] = mark
    links = {"from": [1, 2], "to": [2, 1], "capacity": [1, 1], "t0": [1, 1]}
    assert cndp_jax.read_problem(links, tmp_path / "m.omx").scenarios[0].volume.tolist() == [5]


BENT = [[(10, 50), (10.01, 50.02), (10.02, 50)], [(10.02, 50), (10.03, 50)]]


def write_roads(path):
    pyogrio, shapely = pytest.importorskip("pyogrio.raw"), pytest.importorskip("shapely")
    columns = {"link_id": [7, 8], "a_node": [1, 2], "b_node": [2, 3], "direction": [0, -1]}
    columns |= {"capacity_ab": [10, np.nan], "capacity_ba": [30, 60], "t0": [2.0, 1.0]}
    columns |= {"b": [1, 1], "power": [1, 1]}
    lines = shapely.to_wkb([shapely.LineString(line) for line in BENT])
    fields = [np.array(values) for values in columns.values()]
    pyogrio.write(path, lines, fields, list(columns), geometry_type="LineString", crs="EPSG:4326")


@pytest.mark.filterwarnings("ignore:Normalized")
@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
def test_gis_files_in_and_a_geopackage_out(tmp_path, suffix):
    write_roads(tmp_path / f"roads{suffix}")
    book = pytest.importorskip("openpyxl").Workbook()
    for row in (["Plans"], ["link", "cost", "upper"], ["7:reverse", 1.125, 30]):
        book.active.append(row)
    book.save(tmp_path / "plans.xlsx")
    trips = {"origin": [3], "destination": [1], "volume": [60]}
    problem = cndp_jax.read_problem(
        tmp_path / f"roads{suffix}", trips, candidates=tmp_path / "plans.xlsx"
    )
    assert problem.network.link_ids == ("7", "7:reverse", "8")
    assert problem.candidates.cost.tolist() == [1.125]
    solution = cndp_jax.solve(problem, generations=9, out=tmp_path / "out")
    assert solution.baseline.travel_time == 60 * (2 + 6)

    import pyogrio.raw
    import shapely

    meta, _, lines, fields = pyogrio.raw.read(tmp_path / "out" / "network.gpkg")
    assert meta["crs"] == "EPSG:4326"
    assert list(shapely.from_wkb(lines[1]).coords) == BENT[0][::-1]
    assert dict(zip(meta["fields"], fields, strict=True))["expansion"].tolist() == [0, 30, 0]
    drawn = (
        cndp_jax.plot_expansions(cndp_jax.read_solution(tmp_path / "out")).axes[0].collections[0]
    )
    assert [len(line) for line in drawn.get_segments()] == [3, 3, 2]


def test_wkt_is_kept_and_turned_to_start_at_the_tail(tmp_path):
    files = one_link("capacity,vdf_fftt,geometry", '9,1,"LINESTRING Z (4 0 9, 2 1 9, 0 0 9)"')
    files |= {
        "node.csv": "node_id,x_coord,y_coord\nA,0,0\nC,4,0\n",
        "config.csv": "crs,speed\n3735,mph\n",
    }
    network = problem_in(tmp_path, files).network
    assert network.shapes.points.tolist() == [[0, 0], [2, 1], [4, 0]]
    assert network.crs == "EPSG:3735"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("roads.gpkg", r"needs \w+, from the gis extra"),
        ("roads.xlsx", "needs openpyxl, from the gis extra"),
        ("roads.dbd", "does not read TransCAD's files"),
    ],
)
def test_what_cannot_be_read_says_just_that(tmp_path, monkeypatch, name, message):
    for module in ("pyogrio", "shapely", "openpyxl"):
        monkeypatch.setitem(sys.modules, module, None)
    (tmp_path / name).write_bytes(b"SQLite format 3\0\1\2 and so on")
    with pytest.raises(cndp_jax.InputError, match=message) as caught:
        cndp_jax.read_problem(tmp_path / name, {"o": [1], "d": [2], "trips": [1]})
    assert len(caught.value.faults) == 1


def test_odd_names_survive_a_code_page_and_the_expanded_network(tmp_path):
    files = {
        "link.csv": f"{GMNS},name,toll\n-7#1,A,C,9,1,1,Żółw,-\n",
        "c.csv": "link,cost,upper\n-7#1,1,9\n",
    }
    files["problem.toml"] = (
        'name = "Łąka"\n[network]\nlinks = "."\n[design]\ncandidates = "c.csv"\n'
    )
    files["xy.csv"] = "node,x,y\nA,0,0\nC,3,4\n"
    problem_in(tmp_path, files)
    options = "--out", "run", "--nodes", "xy.csv", "--set", "budget=2", "--set", "patience=2"
    result = cndp("solve", "problem.toml", *options, cwd=tmp_path, PYTHONIOENCODING="ascii")
    assert result.returncode == 0, result.stderr
    solution = cndp_jax.read_solution(tmp_path / "run")
    assert (solution.problem.budget, solution.settings["patience"]) == (2, 2)
    assert solution.problem.network.coordinates.tolist() == [[0, 0], [3, 4]]
    assert (tmp_path / "run" / "report.html").exists()
    assert "'" not in (tmp_path / "run/expanded_network/link.csv").read_text(encoding="utf-8")


def test_set_works_beside_a_folder_and_a_name(tmp_path):
    (tmp_path / "link.csv").write_text(
        one_link("length,free_speed,capacity", "2,40,1e9")["link.csv"]
    )
    (tmp_path / "demand.csv").write_text(TRIPS)
    units = "--set", "length_unit=km", "--set", 'speed_unit = "km/h"'
    assert json.loads(cndp("assign", tmp_path, *units, "--json").stdout)["time"] == [3]
    assert "30 trips" in cndp("check", "baskan-1", "--set", "network.demand_scale=2").stdout


def test_chicago_sketch_by_name_has_its_published_weights(shared, monkeypatch):
    monkeypatch.setenv("CNDP_NETWORKS", str(shared / "networks"))
    problem = cndp_jax.load("Chicago-Sketch", need_candidates=False)
    assert cndp_jax.assign(problem).beckmann == pytest.approx(17313018.7387477, rel=1e-8)


def test_a_search_that_ends_where_z_still_falls_says_so():
    problem = cndp_jax.from_arrays(
        tail=[1], head=[2], alpha=10, beta=10, capacity=100, power=1,
        origin=[1], destination=[2], volume=500, cost=62.5, upper=10_000,
    )  # fmt: skip
    # A population that has collapsed onto a bound cannot leave it.
    found = [cndp_jax.solve(problem, "de", start=start) for start in ([[0]] * 10, [[100]] * 10)]
    is_stuck = [solution.objective > 23_750 * 1.001 for solution in found]
    assert is_stuck == [True, False]
    for solution in (each for each, stuck in zip(found, is_stuck, strict=True) if stuck):
        assert 23_750 <= solution.nearby_objective < solution.objective
        assert "still falls" in " ".join(solution_json(solution)["warnings"])
    assert cndp_jax.solve(problem).nearby_objective is None
