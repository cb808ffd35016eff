"""The expanded network and the starter problem read back as they should."""

from dataclasses import replace

import numpy as np
import pytest

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.load import load, read_problem
from cndp_jax.formats.writing.expanded import write_expanded_network
from cndp_jax.formats.writing.starter import write_starter

DEMAND = {"origin": [1], "destination": [3], "volume": [2000]}
NETWORKS = {
    "net.tntp": "<FIRST THRU NODE> 2\n<TOLL FACTOR> 2\n<END OF METADATA>\n"
    "1 2 1000 1 2 0.15 4 0 3 77;\n2 3 800 1 2 0.15 4 0 0 77;\n3\t1\t0\t0\t\t0.15\t4\t0\t0\t77;\n",
    "links.csv": "Plan\nfrom;to;capacity;t0;directed;owner\n1;2;1.000;2,5;no;77\n2;3;800;2;no;=1\n",
    "link.csv": "link_id,from_node_id,to_node_id,directed,capacity,lanes,vdf_fftt,vdf_cap1,owner\n"
    "x,1,2,false,500,3,2,,77\ny,2,3,true,400,2,2,750,77\n",
}


def assert_expanded(problem, expansion, again):
    before, after = problem.network, again.network
    np.testing.assert_allclose(after.capacity, before.capacity + expansion, rtol=1e-15)
    for name in ("node_ids", "link_ids", "tail", "head", "alpha", "beta", "toll", "through"):
        np.testing.assert_equal(getattr(after, name), getattr(before, name))


@pytest.mark.parametrize("name", NETWORKS)
def test_the_expanded_network_keeps_its_format_after_the_source_has_gone(tmp_path, name):
    (tmp_path / name).write_text(NETWORKS[name])
    problem = read_problem(tmp_path / name, DEMAND)
    (tmp_path / name).unlink()
    expansion = np.array([0, 100 / 3, 1.125, 1.125])[: problem.network.link_count]
    (path,) = write_expanded_network(problem, expansion, tmp_path / "out")
    again = read_problem(path, DEMAND)
    assert_expanded(problem, expansion, again)
    assert again.source.link_format == problem.source.link_format
    assert again.toll_weight == problem.toll_weight
    assert "77" in path.read_text()
    assert ";=1" not in path.read_text()


def test_a_gmns_folder_is_written_whole(shared, tmp_path):
    problem = read_problem(shared / "networks/GMNS-Lima")
    expansion = np.arange(problem.network.link_count) % 7 / 3
    paths = write_expanded_network(problem, expansion, tmp_path)
    assert {path.name for path in paths} == {"link.csv", "node.csv", "config.csv", "demand.csv"}
    assert_expanded(problem, expansion, read_problem(tmp_path / "expanded_network"))


def test_a_network_changed_in_python_is_written_from_the_model(tmp_path):
    (tmp_path / "net.tntp").write_text(NETWORKS["net.tntp"])
    problem = read_problem(tmp_path / "net.tntp", DEMAND)
    problem = replace(problem, network=replace(problem.network, alpha=[7, 8, np.inf]))
    links, nodes = write_expanded_network(problem, np.ones(3), tmp_path)
    assert_expanded(problem, 1, read_problem(links, DEMAND, nodes=nodes))


@pytest.fixture
def own_network(tmp_path):
    (tmp_path / "links.csv").write_text(
        "id,A,B,capacity,t0\n=a,1,2,1000,2\nb,2,3,800,2\nc,3,1,900,2\n"
    )
    (tmp_path / "demand.csv").write_text("origin,destination,volume\n1,3,1000\n")
    files = tmp_path / "links.csv", tmp_path / "demand.csv"
    return read_problem(*files, link_columns={"from": "A", "to": "B"}, demand_scale=2)


FLOW = np.array([2000.0, 2000, 0])


def test_the_starter_loads_and_warns_until_its_costs_are_real(own_network, tmp_path):
    problem_file, table = write_starter(own_network, FLOW, tmp_path / "plans/town.toml")
    assert 'links = "../links.csv"' in problem_file.read_text()
    assert "\n'=a," in table.read_text()
    problem = load(problem_file)
    assert problem.candidate_ids == ("b", "=a")
    assert problem.scenarios[0].volume.tolist() == [2000]
    assert "placeholder" in problem.source.warnings[0]
    table.write_text(table.read_text().replace("PLACEHOLDER cost", ""))
    assert load(problem_file).source.warnings == ()


@pytest.mark.parametrize("settings", [{}, {"cost_exponent": 2, "cost_weight": 0.01}])
def test_placeholder_costs_make_some_widening_pay_but_not_all(own_network, tmp_path, settings):
    problem = load(write_starter(own_network, FLOW, tmp_path / "t.toml", settings=settings)[0])

    def objective(share):
        design = share * problem.candidates.upper
        travel_time = FLOW @ problem.network.time(FLOW, problem.expansion(design))
        return travel_time + problem.cost_weight * problem.spending(design).sum()

    assert objective(0.5) < min(objective(0), objective(1))


def test_the_starter_overwrites_nothing_unasked(own_network, tmp_path):
    (tmp_path / "t-candidates.csv").write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        write_starter(own_network, FLOW, tmp_path / "t.toml")
    assert not (tmp_path / "t.toml").exists()
    with pytest.raises(InputError, match="one of the inputs"):
        write_starter(own_network, FLOW, tmp_path / "links.csv", overwrite=True)
    write_starter(own_network, FLOW, tmp_path / "t.toml", count=1, overwrite=True)
    assert load(tmp_path / "t.toml").candidate_ids == ("b",)
