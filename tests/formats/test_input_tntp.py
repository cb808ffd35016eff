import numpy as np
import pytest

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.load import read_problem

NET = """\
<NUMBER OF NODES> 3\t\t
<FIRST THRU NODE>\t\t3\t
<NUMBER OF LINKS> 4
<ORIGINAL HEADER>~ \tInit node\tTerm node\t;
<SCENARIO> "Build"
<END OF METADATA> ~ anything ;

~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\tlink_type\t;
\t1\t2147483647\t100\t2\t0\t0\t0\t0\t0\t1\t;
2147483647.00000 2 1.5e+002 3 5 4e-71 16.83 0 7 1;
\t1\t2\t300\t4\t9\t0.15\t4\t0\t0\t1
\t1\t2\t300\t4\tinf\t0.15\t4\t0\t0\t1\t;
"""
TRIPS = """\
<NUMBER OF ZONES> 2
<TOTAL OD FLOW> 13
<END OF METADATA>
~ a comment
Origin \t1
 1 : 3.0;  2\t:\t10;
Origin 2

Origin 99
 1 : 0;
"""


@pytest.fixture
def read(tmp_path):
    def read(net=NET, trips=TRIPS, nodes=None, **settings):
        (tmp_path / "net.txt").write_text(net)
        (tmp_path / "trips.tntp").write_text(trips)
        if nodes:
            settings["nodes"] = tmp_path / "node.tntp"
            settings["nodes"].write_text(nodes)
        return read_problem(tmp_path / "net.txt", tmp_path / "trips.tntp", **settings)

    return read


def test_the_quirks_of_real_files(read):
    problem = read()
    network = problem.network
    assert network.node_ids == ("1", "2", "2147483647")
    assert network.link_ids == ("1", "2", "3", "4")
    assert network.through.tolist() == [False, False, True]
    assert network.alpha.tolist() == [0, 5, 9, np.inf]
    np.testing.assert_allclose(network.beta, [0, 2e-70, 1.35, 0])
    assert network.capacity.tolist() == [100, 150, 300, 300]
    assert network.toll.tolist() == [0, 7, 0, 0]
    assert problem.scenarios[0].volume.tolist() == [10]
    assert problem.source.link_format == "tntp"
    closed, intrazonal = problem.source.warnings
    assert "net.txt:12: the link is closed" in closed
    assert "3 intrazonal trips" in intrazonal


def test_wrong_and_huge_declared_counts_only_warn(read):
    problem = read(NET.replace("LINKS> 4", "LINKS> 99999999999999"), TRIPS.replace("13", "20"))
    warnings = "\n".join(problem.source.warnings)
    assert "but the rows hold 4" in warnings
    assert "<TOTAL OD FLOW> is 20, but the entries sum to 13" in warnings


def test_factors_apply_unless_overridden(read):
    net = "<TOLL FACTOR> 0.5\n" + NET
    trips = "<DISTANCE FACTOR> 0.25\n<DEMAND MULTIPLIER> 2\n" + TRIPS
    problem = read(net, trips, demand_scale=3)
    assert (problem.toll_weight, problem.distance_weight) == (0.5, 0.25)
    assert problem.scenarios[0].volume.tolist() == [60]
    overridden = read(net, trips, toll_weight=0)
    assert overridden.toll_weight == 0
    assert any("overrides" in warning for warning in overridden.source.warnings)
    with pytest.raises(InputError, match=r"<TOLL FACTOR> as 0.5 and 1"):
        read(net, "<TOLL FACTOR> 1\n" + TRIPS)


def test_a_ninth_column_of_another_name_is_no_toll(read):
    problem = read(NET.replace("toll\tlink_type", "critical_speed\tlanes"), toll_weight=1)
    assert not problem.network.toll.any()
    assert "toll_weight has no effect" in problem.source.warnings[-1]


def test_an_eleventh_column_gives_the_costs(read):
    net = "<END OF METADATA>\n1 2 9 1 1 0.15 4 0 0 1 26;\n2 1 9 1 1 0.15 4 0 0 1 40;\n"
    problem = read(net, candidates={"link": [2], "upper": [5]})
    assert problem.candidates.cost.tolist() == [40]


def test_an_empty_field_does_not_shift_its_row(read):
    with pytest.raises(InputError, match=r"net.txt:11: free_flow_time is empty"):
        read(NET.replace("\t4\t9\t", "\t4\t\t"))
    with pytest.raises(InputError, match=r"net.txt:10: 9 values, where the other links have 10"):
        read(NET.replace(" 3 5 ", " 3 "))
    assert read(NET.replace("300\t4\t9\t", "0\t4\t\t")).network.alpha[2] == np.inf


def test_a_header_in_another_order_is_refused(read):
    with pytest.raises(InputError, match="the header has length in column 3"):
        read(NET.replace("capacity\tlength", "length\tcapacity"))


def test_swapped_files(read):
    with pytest.raises(InputError) as raised:
        read(TRIPS, NET)
    assert ["swapped" in fault for fault in raised.value.faults] == [True, True]


@pytest.mark.parametrize("entries", ["2 : ;", "2 10;", "2 : 10 5;", "x : 10;", "2 : -1;"])
def test_broken_trips(read, entries):
    with pytest.raises(InputError, match=r"trips.tntp:6: "):
        read(trips=TRIPS.replace("2\t:\t10;", entries))


@pytest.mark.parametrize("header", ["", "Node\tX\tY\t;\n", "NodeID Xcoord Ycoord\n"])
def test_node_files(read, header):
    coordinates = read(nodes=header + "2\t-3.5\t\t4\t;\n1 1 2\n").network.coordinates
    np.testing.assert_equal(coordinates, [[1, 2], [-3.5, 4], [np.nan, np.nan]])


def test_capacity_folded_into_b_is_a_warning_only_with_candidates(shared):
    files = [shared / f"networks/Barcelona/Barcelona_{part}.tntp" for part in ("net", "trips")]
    candidates = {"link": [2522], "cost": [1], "upper": [1]}
    assert (
        "capacity is 1 on every" in read_problem(*files, candidates=candidates).source.warnings[-1]
    )
    assert not any("capacity" in warning for warning in read_problem(*files).source.warnings)


@pytest.mark.parametrize(
    ("stem", "beckmann"),
    [
        ("SiouxFalls/SiouxFalls", 4231335.287107441),
        ("Anaheim/Anaheim", 1286032.1710960),
        ("Barcelona/Barcelona", 1265654.92203176),
        ("Winnipeg/Winnipeg", 827911.494629963),
    ],
)
def test_published_flows_give_the_published_objective(shared, stem, beckmann):
    net, trips, flows = (
        shared / f"networks/{stem}_{part}.tntp" for part in ("net", "trips", "flow")
    )
    network = read_problem(net, trips).network
    flow = np.loadtxt(flows, skiprows=1, usecols=2)
    integral = flow @ (network.alpha + network.delay(flow) / (network.power + 1))
    assert integral == pytest.approx(beckmann, rel=1e-10)
