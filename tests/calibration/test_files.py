"""`cndp calibrate`: the counts that it reads, and the trips that it writes."""

import csv
import json

import pytest
from small_problems import cndp

import cndp_jax

LINKS = """link,from,to,capacity,free_flow_time,count,count_error
in,10,20,100,1,300,1
fast,20,30,100,1,,
slow,20,30,100,2,,
out,20,10,100,1,40,
"""
NODES = "node,zone_id,is_centroid\n10,1,true\n20,2,true\n30,3,true\n"
TRIPS = "origin,destination,volume\n1,2,50\n1,3,60\n2,1,30\n2,2,7\n"
PROBLEM = (
    '[network]\nlinks = "links.csv"\nnodes = "nodes.csv"\ndemand = "trips.csv"\ndemand_scale = 2\n'
)


@pytest.fixture
def folder(tmp_path):
    files = {"links.csv": LINKS, "nodes.csv": NODES, "trips.csv": TRIPS, "p.toml": PROBLEM}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def load(folder, **changes):
    return cndp_jax.load(folder / "p.toml", need_candidates=False, **changes)


def test_the_problem_can_name_the_new_trips_in_its_own_zones_and_scale(folder):
    done = cndp("calibrate", "p.toml", "--out", "new.csv", "--json", cwd=folder)
    assert done.returncode == 0, done.stderr
    output = json.loads(done.stdout)
    for key, name in (("before", "trips.csv"), ("after", "new.csv")):
        fit = cndp_jax.assign(load(folder, demand=folder / name)).validation
        assert output[key] == pytest.approx(vars(fit))
    assert output["after"]["rmse_percent"] < 0.1 * output["before"]["rmse_percent"]
    with (folder / "new.csv").open() as file:
        rows = {
            (row["origin"], row["destination"]): float(row["volume"])
            for row in csv.DictReader(file)
        }
    assert rows["2", "2"] == 7 and rows["1", "2"] + rows["1", "3"] == pytest.approx(150, abs=0.5)
    extras = "cells.csv counts.csv csv png trip_ends.csv trip_lengths.csv"
    assert sorted(path.name[4:] for path in folder.glob("new.*")) == extras.split()


@pytest.mark.parametrize("name", ["new.csv", "new.omx"])
def test_classes_and_scenarios_are_read_back_as_it_advises(folder, name):
    classes = '[[classes]]\nname = "car"\n[[classes]]\nname = "truck"\ndemand_scale = 0.1\n'

    def write(*matrices):
        own = zip(("am", "pm"), (1, 0.5), matrices, strict=True)
        scenarios = "".join(
            f'[[scenarios]]\nname = "{n}"\ndemand_scale = {s}\n{m}\n' for n, s, m in own
        )
        (folder / "p.toml").write_text(PROBLEM + classes + scenarios)

    write("", "")
    new = cndp_jax.calibrate(load(folder), out=folder / name).problem
    form = (
        '{{ car = "volume_{0}_car", truck = "volume_{0}_truck" }}'
        if "omx" in name
        else '"volume_{0}"'
    )
    write(*(f"omx_matrix = {form.format(each)}" for each in ("am", "pm")))
    assert load(folder, demand=folder / name).trips_by_class == pytest.approx(new.trips_by_class)


@pytest.mark.parametrize("name", ["trips.csv", "links.csv", "more.csv"])
def test_no_input_is_replaced(folder, name):
    (folder / "more.csv").write_text("link,count\nfast,100\n")
    before = (folder / name).read_text()
    with pytest.raises(cndp_jax.InputError, match="one of the inputs"):
        cndp_jax.calibrate(load(folder), folder / "more.csv", out=folder / name, overwrite=True)
    assert (folder / name).read_text() == before


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("link,count\nfst,5", ":2: the network has no link 'fst'; did you mean 'fast'"),
        ("link,count\nin,5\nfast,-5", ":3: count is '-5'"),
        ("link,count\nfast,", ":2: count is empty"),
        ("link,count\nfast;fast,5", ":2: it lists a link twice"),
        ("from,to,count\n30,20,5", ":2: no link goes from '30' to '20'"),
        ("link,count,two_way\nfast,5,yes", ":2: it is two-way, but no link"),
        ("link,count,class\nfast,5,bus", ":2: the problem has no class 'bus'"),
        ("link,count,scenario\nfast,5,am", ":2: the problem has no scenario 'am'"),
        ("link,count,count_error\nfast,5,a lot", ":2: count_error is 'a lot'"),
        ("link,cars\nfast,5", ":1: no count column"),
    ],
)
def test_bad_counts_are_refused_by_line(folder, text, cause):
    (folder / "more.csv").write_text(text)
    with pytest.raises(cndp_jax.InputError, match=f"more.csv{cause}"):
        cndp_jax.calibrate(load(folder), folder / "more.csv")


def test_a_bad_count_in_the_link_table_stops_only_a_calibration(folder):
    (folder / "links.csv").write_text(LINKS.replace(",40,", ",-40,"))
    assert any("links.csv:5: count is no plain" in each for each in load(folder).source.warnings)
    with pytest.raises(cndp_jax.InputError, match=r"links\.csv:5: count is '-40'"):
        cndp_jax.calibrate(load(folder))


@pytest.mark.parametrize(
    "keys", [{"holdout": 1}, {"holdout": 0.9}, {"max_change": 0.5}, {"seed": -1}, {"out": "a.txt"}]
)
def test_bad_options_are_refused(folder, keys):
    with pytest.raises(cndp_jax.InputError, match=r"holdout|max_change|seed|\.omx"):
        cndp_jax.calibrate(load(folder), **keys)
