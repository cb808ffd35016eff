"""Nothing that changes the traffic goes unread in silence."""

import json
import re
import sqlite3
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import cndp_jax
from cndp_jax.formats.files import aequilibrae, gmns
from cndp_jax.formats.files.unread import GMNS
from cndp_jax.formats.problem.column_doubts import LINKS, TURNS
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.vocabulary import GMNS_LINK_ROLES, LINK_ROLES, NODE_ROLES, TURN_ROLES
from cndp_jax.results.assignment import count_doubts

# From 1 to 4 by way of 2: straight on takes 2, the way round by 3 takes 9, and back from 5 takes 4.
ROADS = """link,from,to,directed,capacity,free_flow_time,b
a,1,2,true,1,1,0
b,2,4,true,1,1,0
c,2,3,true,1,4,0
d,3,4,true,1,4,0
"""
SPUR = "e,2,5,false,1,1,0\n"
TRIPS = {"origin": [1], "destination": [4], "volume": [10]}
CLASSES = [{"name": "car"}, {"name": "heavy goods", "use": "truck", "demand_scale": 0.1, "pce": 2}]


@pytest.fixture
def read(tmp_path):
    def problem(links=ROADS, trips=TRIPS, name="turns.csv", turns=None, lookup=None, on="", **keys):
        (tmp_path / "links.csv").write_text(links)
        if turns:
            (tmp_path / name).write_text(turns)
            keys["turns"] = tmp_path / name
        if lookup:
            (tmp_path / "lookup.csv").write_text(lookup)
            keys["lookups"] = [{"table": tmp_path / "lookup.csv", "on": on}]
        return cndp_jax.read_problem(tmp_path / "links.csv", trips, **keys)

    return problem


def minutes(problem):
    return pytest.approx(cndp_jax.assign(problem, cores=1).travel_time)


def warned(problem):
    return " ".join(problem.source.warnings)


@pytest.mark.parametrize(
    ("turns", "expected"),
    [
        ("from_link,to_link,penalty,class\na,b,inf,heavy goods", 20 + 9),
        ("from_link,to_link,penalty,class\na,b,1,\na,b,3,truck", 30 + 5),
        ("from_link,to_link,penalty,allowed_uses\na,b,0.5,car", 25 + 9),
        ("from_link,to_link,penalty,modes\na,b,2,truck\na,b,8,car", 90 + 4),
        ("ib_link_id,ob_link_id,penalty,allowed_uses\na,b,0,car\na,b,120,truck", 20 + 4),
    ],
)
def test_turns_by_class(read, turns, expected):
    assert minutes(read(turns=turns, classes=CLASSES)) == expected


def test_turns_by_class_are_stored_and_written_and_kept_by_compiled_searches(read, tmp_path):
    turns = "from_link,to_link,penalty,class\na,b,1,car\na,b,inf,truck\na,c,2,truck"
    works = {"link": ["b"], "cost": [1], "upper": [1]}
    problem = read(turns=turns, classes=CLASSES, candidates=works)
    solution = cndp_jax.solve(problem, "de", generations=1, out=tmp_path / "out")
    assert solution.history.best[-1] == pytest.approx(solution.objective)
    stored = cndp_jax.read_solution(tmp_path / "out").problem
    written = cndp_jax.load(tmp_path / "out/expanded_network.toml", need_candidates=False)
    assert [minutes(each) for each in (problem, stored, written)] == [30 + 11] * 3


def test_a_class_that_turns_leave_no_route_is_named(read):
    turns = "from_link,to_link,penalty,class\na,b,inf,truck\na,c,inf,truck"
    with pytest.raises(cndp_jax.InputError, match="trips of class heavy goods"):
        read(turns=turns, classes=CLASSES)


@pytest.mark.parametrize(
    ("more", "keys", "expected"),
    [("", {}, 40), ("", {"u_turns": "banned"}, 90), ("e,e,1", {"u_turns": "banned"}, 50)],
)
def test_u_turns(read, more, keys, expected):
    turns = f"from_link,to_link,penalty\na,b,inf\n{more}"
    assert minutes(read(ROADS + SPUR, turns=turns, **keys)) == expected


@pytest.mark.parametrize(
    ("name", "turns", "keys", "expected", "warning"),
    [
        ("t.csv", "inode,jnode,knode,tpf\n1,2,4,0\n1,2,3,-1", {}, 90, ""),
        ("t.csv", "inode,jnode,knode,tpf\n1,2,4,7", {}, 20, "turn functions"),
        ("t.csv", "i,j,k,penalty\n1,2,4,0", {"turn_codes": "emme"}, 90, ""),
        ("t.csv", "inode,jnode,knode,penalty\n1,2,4,0", {}, 20, "the other way round"),
        ("t.csv", "FROMNODENO;VIANODENO;TONODENO;TSYSSET;T0PRT\n1;2;4;;0s", {}, 90, ""),
        ("t.csv", "FROMNODENO;VIANODENO;TONODENO;TSYSSET;T0PRT\n1;2;4;CAR;1min 30s", {}, 35, ""),
        ("t.pen", "; morning\n 1 2 4 1 -1 ; a ban\n1,2,3,2,0.5", {"turn_set": 1}, 90, ""),
        ("t.pen", "1 2 4 1 -1\n1 2 3 2 0.5", {"turn_set": [2]}, 20, ""),
        ("t.pen", "1 2 4 1 -1\n1 2 3 2 0.5", {}, 95, "turn_set = 1"),
    ],
)
def test_each_programs_codes(read, name, turns, keys, expected, warning):
    problem = read(name=name, turns=turns, **keys)
    assert minutes(problem) == expected
    assert warning in warned(problem) if warning else not warned(problem)


TWO_WAY = "link,from,to,{},capacity,free_flow_time,kind\nm,1,4,{},1,1,x\nM,4,5,{},1,1,y\n"
FORMS = [("directed", "false", "false"), ("dir", 0, 0), ("oneway", "no", "no")]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("lookup", "on", "expected"),
    [
        ("link,toll\nm,2", "link", [2, 2, 0, 0]),
        ("link,toll\nm,2\nm:reverse,3\nM:reverse,4", "link", [2, 3, 0, 4]),
        ("kind,toll_ab,toll_ba\nX,1,2\ny,3,4", "kind", [1, 2, 3, 4]),
        ("kind,toll,BA_toll\nx,1,2\ny,3,", "kind", [1, 2, 3, 3]),
    ],
)
def test_lookups_reach_each_side(read, form, lookup, on, expected):
    problem = read(TWO_WAY.format(*form), lookup=lookup, on=on, toll_weight=1)
    assert problem.network.link_ids == ("m", "m:reverse", "M", "M:reverse")
    assert problem.network.toll.tolist() == expected
    assert not warned(problem)


@pytest.mark.parametrize(("title", "cell"), [("TSYSSET", ""), ("allowed_uses", "none")])
def test_a_lookup_opens_no_closed_side(read, title, cell):
    links = (
        f"link,from,to,capacity,free_flow_time,kind,{title}\nm,1,4,1,1,x,car\nm,4,1,1,1,x,{cell}"
    )
    problem = read(links, lookup=f"kind,{title}\nx,car", on="kind")
    assert problem.network.is_open.tolist() == [True, False]


def test_keys_that_match_nothing_are_named(read):
    links = TWO_WAY.format(*FORMS[0])
    by_kind = warned(read(links, lookup="kind,preload\nx,1\nz,2", on="kind"))
    assert "kind is 'y', and its rows for 'z' match no link" in by_kind
    assert "rows for 'n' match no link" in warned(read(links, lookup="link,count\nn,1", on="link"))


@pytest.mark.parametrize(
    ("title", "open_", "closed"),
    [("drive_access", "true", "false"), ("linkModes", "car;bike", "bike")],
)
def test_cars_keep_off_the_links_that_are_not_for_them(read, title, open_, closed):
    cells = [title, open_, closed, open_, open_]
    problem = read("".join(f"{a},{b}\n" for a, b in zip(ROADS.split(), cells, strict=True)))
    assert minutes(problem) == 90
    assert f"{title} is '{closed}'" in warned(problem)


def test_visums_reverse_ids_and_units_in_cells(read, tmp_path):
    links = "NO,FROMNODENO,TONODENO,LENGTH,V0PRT,CAPPRT,b,R_NO,R_LENGTH,R_CAPPRT\n"
    works = {"link": ["1"], "cost": [1], "upper": [1]}
    problem = read(links + "1,4,1,2.000km,60km/h,9,0,1,500m,9", candidates=works)
    assert problem.network.alpha.tolist() == pytest.approx([2, 0.5])
    cndp_jax.solve(problem, out=tmp_path / "out", cores=1)
    assert (
        minutes(cndp_jax.load(tmp_path / "out/expanded_network.toml", need_candidates=False)) == 5
    )


def test_two_way_counts_and_the_period_of_geh(read):
    links = "link,from,to,directed,capacity,free_flow_time,count\nm,1,4,false,1e9,1,3300"
    trips = {"origin": [1, 4], "destination": [4, 1], "volume": [2000, 1000]}
    (doubt,) = count_doubts(cndp_jax.assign(read(links, trips), cores=1)).values()
    assert "two_way_counts = true" in doubt
    problem = read(links, trips, two_way_counts=True, capacity_scale=3)
    today = cndp_jax.assign(problem, cores=1)
    assert (today.validation.links, today.validation.geh_under_5) == (1, 1)
    assert today.link_table()["geh"][0] == pytest.approx((2 * 100**2 / 2100) ** 0.5)
    fitted = cndp_jax.calibrate(problem)
    assert fitted.flow_before == pytest.approx([3000])


def test_select_link_counts_vehicles_beside_car_units(read):
    (own,) = cndp_jax.select_link(read(classes=CLASSES), ["b"]).values()
    assert [*own["pairs"]["trips"], *own["pairs"]["vehicles"]] == pytest.approx([12, 11])


@pytest.mark.parametrize(
    ("name", "text", "is_warned"),
    [
        ("segment.csv", "link_id,lanes\na,1", True),
        ("segment.csv", "link_id,lanes,l_lanes_added\na,3,1", False),
        ("segment.csv", "link_id,r_lanes_added\na,-1", True),
        ("lane.csv", "link_id,allowed_uses\na,bus", True),
        ("lane.csv", "link_id,allowed_uses\na,auto\na,bike", False),
        ("lane.csv", "link_id,allowed_uses\na,bus,taxi", True),
        ("lane_tod.csv", "lane_id,allowed_uses\n1,bus", True),
        ("mode_type.csv", "mode_type,operating_cost\nauto,0.1", True),
    ],
)
def test_gmns_tables_that_are_not_read(tmp_path, name, text, is_warned):
    links = "link_id,from_node_id,to_node_id,vdf_fftt,capacity,lanes\na,1,4,1,100,2"
    (tmp_path / "link.csv").write_text(links)
    (tmp_path / name).write_text(text)
    found = re.search(
        rf"{name}: its .* not read.* set ignore = \[\"(.*?)\"",
        warned(cndp_jax.read_problem(tmp_path, TRIPS)),
    )
    assert bool(found) == is_warned
    assert not found or name not in warned(cndp_jax.read_problem(tmp_path, TRIPS, ignore=found[1]))


# The fields of GMNS's schemas that give no figure for who may drive where or at what cost.
GMNS_IDLE = (
    r"\w+_id|\w*lr|\w*_lane|lane_num|mvmt_code|name|type|ctrl_type|geometry|[xyz]_coord|grade"
    r"|\w*width|._barrier|(bike|ped)_facility|parking|jurisdiction|description|boundary|super_zone"
    r"|loc_type|persons_per_vehicle|special_conditions"
)


def is_read_or_warned(field, roles, suspects):
    key = column_key(re.sub(r"_(ab|ba)$", "", field))
    is_read = any(key in map(column_key, names) for names in roles.values())
    return is_read or any(re.fullmatch(each.pattern, key) for each in suspects)


def test_every_field_of_gmnss_schemas_is_read_or_warned_of():
    if (package := find_spec("gmnspy")) is None:
        pytest.skip("gmnspy ships the schemas")
    schemas = sorted(Path(package.origin).parent.glob("spec/*.schema.json"))
    assert len(schemas) > 20
    read = {
        "link": (GMNS_LINK_ROLES, LINKS),
        "movement": (TURN_ROLES, TURNS),
        "node": (NODE_ROLES, ()),
        "use_group": (gmns._GROUP_ROLES, ()),
        "use_definition": (gmns._USE_ROLES, ()),
    }
    for path in schemas:
        table = path.name.partition(".")[0]
        # Signals time nothing without their phases, and time sets only serve the _tod tables.
        if re.fullmatch(r"signal_(?!timing_phase)\w+|time_set_definitions", table):
            continue
        listed = GMNS.get(f"{table}.csv", ())
        for field in (each["name"] for each in json.loads(path.read_text("utf-8"))["fields"]):
            assert (
                isinstance(listed, str)
                or field in listed
                or is_read_or_warned(field, *read.get(table, ({}, ())))
                or re.fullmatch(GMNS_IDLE, field)
            ), (table, field)
    assert {name.removesuffix(".csv") for name in GMNS} - {"mode_type"} <= {
        path.name.partition(".")[0] for path in schemas
    }


@pytest.mark.parametrize(
    ("table", "roles", "suspects", "idle"),
    [
        ("links", LINK_ROLES, LINKS, {"ogc_fid", "other_attributes"}),
        ("turn_restrictions", TURN_ROLES, TURNS, {"restriction_id"}),
    ],
)
def test_every_column_of_aequilibraes_schema_is_read_or_warned_of(table, roles, suspects, idle):
    folder = Path(pytest.importorskip("aequilibrae").__file__).parent
    text = (folder / f"project/database_specification/network/tables/{table}.sql").read_text()
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute(re.search(r"(?ms)^CREATE TABLE.*?;", text)[0])
        fields = {row[1] for row in database.execute(f"PRAGMA table_info({table})")}
    assert {each for each in fields if not is_read_or_warned(each, roles, suspects)} == idle


def test_an_aequilibrae_projects_own_settings(tmp_path):
    pytest.importorskip("pyogrio")
    with closing(sqlite3.connect(tmp_path / aequilibrae.DATABASE)) as database:
        database.executescript("""
            CREATE TABLE modes (mode_id TEXT, mode_name TEXT);
            INSERT INTO modes VALUES ('c', 'car');
            CREATE TABLE about (infoname TEXT, infovalue TEXT);
            INSERT INTO about VALUES ('allow_uturns', '0');
            CREATE TABLE nodes (node_id INT, is_centroid INT);
            INSERT INTO nodes VALUES (1, 1), (4, 1);
            CREATE TABLE links (link_id INT, a_node INT, b_node INT, direction INT, modes TEXT,
                capacity REAL, travel_time REAL, fixed_cost_ab REAL);
            INSERT INTO links VALUES (1, 1, 2, 1, 'c', 1e9, 1, 3), (2, 2, 4, 1, 'c', 1e9, 1, 0),
                (3, 2, 3, 0, 'c', 1e9, 1, 0), (4, 3, 4, 1, 'c', 1e9, 7, 0);
            CREATE TABLE turn_restrictions (from_node INT, via_node INT, to_node INT, penalty REAL,
                modes TEXT);
            INSERT INTO turn_restrictions VALUES (1, 2, 4, NULL, 'c');
        """)
    (tmp_path / "parameters.yml").write_text("vdfs:\n  default: own\n")
    layers = {"link_layer": "links", "node_layer": "nodes"}
    problem = cndp_jax.read_problem(tmp_path, TRIPS, **layers)
    assert minutes(problem) == 90
    assert "'fixed_cost' may hold a toll" in warned(problem)
    assert "delay function 'own' is not read" in warned(problem)
    assert minutes(cndp_jax.read_problem(tmp_path, TRIPS, u_turns="allowed", **layers)) == 40


def test_a_column_that_may_hold_a_rule_gets_a_warning(read):
    works = {"link": ["a"], "cost": [1], "upper": [1], "must_build": np.array([True])}
    assert "what must or must not be built" in warned(read(candidates=works))


@pytest.mark.parametrize(("ends", "ids"), [((3, 6), ("a", "b")), ((1, 4), ("a", "b", "Total"))])
def test_a_total_that_adds_up_the_node_ids_is_no_link(ends, ids):
    links = {"link": ["a", "b", "Total"], "from": [1, 2, ends[0]], "to": [2, 4, ends[1]]}
    links |= {"capacity": [9, 9, 18], "t0": [1, 1, 2]}
    assert cndp_jax.read_problem(links, TRIPS).network.link_ids == ids


def test_a_named_type_in_an_omx_file_is_no_matrix(tmp_path):
    with pytest.importorskip("h5py").File(tmp_path / "trips.omx", "w") as file:
        file["data/trips"], file["data/type"] = [[0.0, 5.0], [0.0, 0.0]], np.dtype(float)
    links = {"from": [1], "to": [2], "capacity": [9], "t0": [1]}
    assert cndp_jax.read_problem(links, tmp_path / "trips.omx").trips == 5
