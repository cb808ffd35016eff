"""Tables as people save them give the clean result, or a message with the file and line."""

import numpy as np
import pandas as pd
import pytest

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.load import read_problem
from cndp_jax.formats.tables import limits

LINKS = """\
link,from,to,capacity,free_flow_time,b,power
a,Süd,Mitte,1800,2.5,0.15,4
b,Mitte,Nord,12000,1.125,0.15,4
c,Süd,Nord,900.5,6,0.5,2.5
d,Nord,Süd,1500,4,0.15,4
"""
DEMAND = "origin,destination,volume\nSüd,Nord,1500.5\nNord,Süd,2000\n"
MATRIX = ",Süd,Nord\nNord,2000,\nSüd,0,1500.5\n"
CANDIDATES = "link,cost,upper\nc,1.25,900\na,0.5,1800\n"


@pytest.fixture
def read(tmp_path):
    def read(links=LINKS, demand=DEMAND, candidates=CANDIDATES, nodes=None, **settings):
        tables = {"links": links, "demand": demand, "candidates": candidates, "nodes": nodes}
        for role, content in tables.items():
            if isinstance(content, str | bytes):
                tables[role] = tmp_path / f"{role}.csv"
                tables[role].write_bytes(content.encode() if isinstance(content, str) else content)
        return read_problem(**tables, **settings)

    return read


def trips(problem):
    (demand,) = problem.scenarios
    ids = problem.network.node_ids
    entries = zip(demand.origin, demand.destination, demand.volume, strict=True)
    return {(ids[origin], ids[destination]): volume for origin, destination, volume in entries}


def assert_is_the_clean_problem(problem):
    network = problem.network
    assert network.link_ids == ("a", "b", "c", "d")
    assert [network.node_ids[node] for node in network.tail] == ["Süd", "Mitte", "Süd", "Nord"]
    assert network.capacity.tolist() == [1800, 12000, 900.5, 1500]
    assert network.alpha.tolist() == [2.5, 1.125, 6, 4]
    np.testing.assert_allclose(network.beta, [0.375, 0.16875, 3, 0.6])
    assert network.power.tolist() == [4, 4, 2.5, 4]
    assert trips(problem) == {("Süd", "Nord"): 1500.5, ("Nord", "Süd"): 2000}
    assert problem.candidate_ids == ("c", "a")
    assert problem.candidates.cost.tolist() == [1.25, 0.5]


def german(text):
    return text.replace(",", ";").replace(".", ",")


SAVED_AS = {
    "clean": lambda text: text,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "decimal commas": german,
    "thousands": lambda text: german(text).replace("12000", "12.000").replace("1500,", "1.500,"),
    "quoted thousands": lambda text: text.replace("12000", '"12,000"'),
    "excel separator line": lambda text: "sep=;\n" + german(text),
    "padded": lambda text: text.replace(",", " , "),
    "title": lambda text: "Town model, 2030,,\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n\n,,,\n"),
    "trailing commas": lambda text: text.replace("\n", ",,\n"),
    "comment": lambda text: text + "# checked, twice\n",
    "decomposed accents": lambda text: text.replace("ü", "u\u0308"),
}


@pytest.mark.parametrize("demand", [DEMAND, MATRIX], ids=["long", "square"])
@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_same_problem(read, form, demand):
    assert_is_the_clean_problem(read(*map(SAVED_AS[form], (LINKS, demand, CANDIDATES))))


def test_headers_match_in_any_case_order_and_spacing(read):
    rows = [["x", *reversed(line.split(","))] for line in LINKS.splitlines()]
    rows[0] = [
        "Owner",
        "POWER",
        "B",
        "Free Flow Time (min)",
        "Capacity [veh/h]",
        "To",
        "From",
        "ID",
    ]
    problem = read("\n".join(map(",".join, rows)))
    assert_is_the_clean_problem(problem)
    assert any("not used: 'Owner'" in note for note in problem.source.notes)


def test_data_frames_long_square_and_indexed(read, tmp_path):
    read()
    links, demand, candidates = (
        pd.read_csv(tmp_path / f"{role}.csv") for role in ("links", "demand", "candidates")
    )
    square = demand.pivot_table("volume", "origin", "destination", fill_value=0)
    assert_is_the_clean_problem(read(links, demand, candidates.to_dict("list")))
    assert_is_the_clean_problem(read(links.set_index("link"), square, candidates))
    links.loc[2, "capacity"] = np.nan
    with pytest.raises(InputError, match="links, row 3: capacity is empty"):
        read(links)


def test_a_code_page_can_be_named_and_unicode_files_still_read(read):
    links = LINKS.replace("Mitte", "Łódź").encode("cp1250")
    assert "Łódź" in read(links, encoding="cp1250").network.node_ids
    assert "Windows-1252" in read(links).source.warnings[0]


def test_a_number_with_two_readings_needs_the_decimal_setting(read):
    demand = "origin;destination;volume\nSüd;Nord;1.500\n"
    with pytest.raises(InputError, match=r"demand.csv:2: volume is '1.500'.*set decimal"):
        read(demand=demand)
    assert trips(read(demand=demand, decimal=",")) == {("Süd", "Nord"): 1500}
    assert trips(read(demand=demand, decimal=".")) == {("Süd", "Nord"): 1.5}


def test_alpha_and_beta_are_never_guessed(read):
    bpr = LINKS.replace("b,power", "alpha,beta")
    paper = LINKS.replace("free_flow_time,b", "alpha,beta")
    for unclear in (bpr, paper, bpr.replace("capacity", "theta")):
        with pytest.raises(InputError, match=r"links.csv:1: alpha and beta can be read in two"):
            read(unclear)
    assert_is_the_clean_problem(read(bpr, link_columns={"b": "alpha", "power": "beta"}))
    for problem in (
        read(paper, link_columns={"alpha": "alpha", "beta": "beta"}),
        read(paper.replace("capacity", "theta")),
    ):
        assert problem.network.beta.tolist() == [0.15, 0.15, 0.5, 0.15]


def test_a_chosen_column_is_not_read_in_another_role(read):
    links = "A,B,cap,t0\nSüd,Nord,10,2\nNord,Süd,10,2\n"
    problem = read(links, candidates=None, link_columns={"from": "A", "to": "B"})
    assert problem.network.beta.tolist() == [0.3, 0.3]


@pytest.mark.parametrize(
    ("role", "old", "new", "message"),
    [
        ("links", "1800", "-1", r"links.csv:2: capacity is '-1'; it must be finite and at least 0"),
        ("links", "1800", "NaN", r"links.csv:2: capacity is 'NaN'"),
        ("links", "1800", "0", r"links.csv:2: capacity is 0"),
        ("links", "1800", "wide", r"links.csv:2: capacity is 'wide'; it must be a number"),
        ("links", "2.5,0.15", "2,5,0.15", r"links.csv:2: 8 cells, but the header on line 1 has 7"),
        ("links", "\nb,", '\n"b,', r"links.csv:3: check the quotes"),
        ("links", "\nb,", "\na,", r"links.csv:3: link id 'a' is already used at .*links.csv:2"),
        ("links", "power", "cap", r"each of 'capacity', 'cap' could be the capacity column"),
        ("links", "capacity", "width", r"links.csv:1: no capacity column"),
        ("links", "Süd,1500,4", "Süd,1500,inf", r"no route from Nord to Süd, for 2,000 trips"),
        ("demand", "Nord,Süd", "Nord,Ost", r"demand.csv:3: zone 'Ost' has trips, but is no node"),
        ("demand", "2000", "many", r"demand.csv:3: volume is 'many'"),
        ("demand", "origin,destination,volume\n", "", r"Demand needs the columns origin"),
        ("candidates", "900", "inf", r"candidates.csv:2: upper is 'inf'; it must be finite"),
        ("candidates", "\nc,", "\nz,", r"candidates.csv:2: the network has no link 'z'"),
        ("candidates", "\nc,", "\na,", r"candidates.csv:3: link 'a' is already listed"),
    ],
)
def test_a_fault_names_its_file_line_and_cause(read, role, old, new, message):
    clean = {"links": LINKS, "demand": DEMAND, "candidates": CANDIDATES}[role]
    with pytest.raises(InputError, match=message):
        read(**{role: clean.replace(old, new)})


def test_faults_of_all_files_come_at_once(read):
    with pytest.raises(InputError) as raised:
        read(LINKS.replace("1800", "x"), DEMAND + "Ost,Süd,1\n", CANDIDATES + "z,-1,1\n")
    places = sorted(fault.rpartition("/")[2].split(": ")[0] for fault in raised.value.faults)
    assert places == ["candidates.csv:4", "candidates.csv:4", "demand.csv:4", "links.csv:2"]


def test_candidates_by_their_ends_are_refused_among_parallel_links(read):
    by_ends = "from,to,cost,upper\nSüd,Nord,1,1\n"
    assert read(candidates=by_ends).candidate_ids == ("c",)
    with pytest.raises(InputError, match="the links 'c', 'e' all run from 'Süd' to 'Nord'"):
        read(LINKS + "e,Süd,Nord,1,1,1,1\n", candidates=by_ends)
    with pytest.raises(InputError, match="link 'a' does not run from 'Süd' to 'Nord'"):
        read(candidates="link,from,to,cost,upper\na,Süd,Nord,1,1\n")


def test_what_is_left_out_or_added_up_is_reported(read):
    problem = read(demand=DEMAND + "Süd,Süd,7\nNord,Süd,5\nNowhere,Süd,0\n")
    assert trips(problem)["Nord", "Süd"] == 2005
    assert "demand.csv:5: this pair was listed before" in problem.source.warnings[0]
    assert "7 intrazonal trips" in problem.source.warnings[1]


def test_a_matrix_may_have_totals_but_not_destinations_in_rows(read):
    totals = "zone,Süd,Nord,Total\nSüd,0,1500.5,1500.5\nNord,2000,0,2000\nTotal,2000,1500.5,9\n"
    assert_is_the_clean_problem(read(demand=totals))
    with pytest.raises(InputError, match="rows are destinations"):
        read(demand="to\\from" + MATRIX)


def test_a_long_table_whose_rows_look_like_a_matrix_header_stays_long(read):
    links = "from,to,capacity,t0\n1,2,5,1\n2,1,5,1\n"
    problem = read(links, "from,to,trips\n1.0,2.0,2\n2.0,1.0,1\n", None)
    assert trips(problem) == {("1", "2"): 2, ("2", "1"): 1}


@pytest.mark.parametrize(
    "closure", [{"no_through": ["Mitte"]}, {"nodes": "node,through\nMitte,no\n"}]
)
def test_nodes_can_be_closed_to_through_traffic(read, closure):
    network = read(**closure).network
    assert [network.node_ids[node] for node in np.flatnonzero(~network.through)] == ["Mitte"]
    with pytest.raises(InputError, match="no route from Süd to Nord"):
        read(LINKS.replace("900.5,6", "900.5,inf"), **closure)


def test_lanes_in_a_plain_table_are_not_applied_unasked(read):
    links = LINKS.replace("\n", ",2\n").replace("power,2", "power,lanes")
    assert "capacity_per_lane" in read(links).source.warnings[0]
    assert read(links).network.capacity[0] == 1800
    assert read(links, capacity_per_lane=True).network.capacity[0] == 3600


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "empty"), (b"PK\x03\x04...", "save the sheet as CSV"), (b"abc\0de", "not a text file")],
)
def test_files_that_hold_no_table(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_limits_are_refused_before_parsing(read, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="bytes are more than the limit of 500,000,000"):
        read(tmp_path / "huge.csv")
    with pytest.raises(InputError, match="rows are more than the limit of 2,000,000"):
        read(LINKS + "x\n" * (limits.ROWS + 100))


def test_a_matrix_may_have_remarks_and_its_zones_in_any_column(read):
    matrix = "NORD,SÜD,Remarks,zone\n1500.5,0,checked,Süd\n0,2000,,Nord\n"
    assert_is_the_clean_problem(read(demand=matrix))
    with pytest.raises(InputError, match="one of them lacks 'Ost'"):
        read(demand=",Süd,Nord,Ost\nSüd,0,1,5\nNord,1,0,5\n")


def test_doubtful_readings_are_warnings(read):
    assert "'Nord' and 'nord'" in read(LINKS.replace("Mitte,Nord", "Mitte,nord")).source.warnings[0]
    assert "marked as missing" in read(demand=MATRIX.replace("2000", "n/a")).source.warnings[0]
    thousands = german(LINKS).replace("12000", "12.000")
    assert "links.csv:3: '12.000' is read as 12000" in read(thousands).source.warnings[0]
    assert read(thousands, decimal=",").source.warnings == ()
