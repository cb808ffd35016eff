import h5py
import numpy as np
import pytest

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.load import load, read_problem

FOLDER = {
    "link.csv": "link_id,from_node_id,to_node_id,directed,length,free_speed,capacity,lanes,"
    "allowed_uses\n"
    "main st,n1,n2,false,2,60,900,2,auto\n"
    "side,n2,n3,FALSE,1,30,600,1,\n"
    "path,n1,n3,true,1,,,,walk;bike\n",
    "node.csv": "node_id,x_coord,y_coord,zone_id,node_type\nn1,0,0,A,\nn2,1,0,B,\nn3,2,0,B,\n",
    "demand.csv": "o_zone_id,d_zone_id,volume\nA,B,100\n",
    "config.csv": "dataset_name,long_length,speed\nTown,km,kph\n",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in FOLDER.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_lanes_directions_units_and_zones(folder):
    problem = load(folder, need_candidates=False)
    network, (demand,) = problem.network, problem.scenarios
    assert network.link_ids == ("main st", "main st:reverse", "side", "side:reverse", "path")
    assert network.tail.tolist() == [0, 1, 1, 2, 0]
    assert network.capacity[:4].tolist() == [1800, 1800, 600, 600]
    np.testing.assert_allclose(network.alpha, [2, 2, 2, 2, np.inf])
    np.testing.assert_allclose(network.beta[:4], 0.3)
    assert (demand.destination.tolist(), demand.volume.tolist()) == ([1, 2], [50, 50])
    assert set(problem.source.hashes) == {"links", "nodes", "demand", "config"}
    with pytest.raises(InputError, match="no candidate links"):
        load(folder)


def test_a_centroid_takes_its_zones_trips_and_cannot_be_passed(folder):
    (folder / "node.csv").write_text(FOLDER["node.csv"].replace("2,0,B,", "2,0,B,centroid"))
    problem = read_problem(folder / "link.csv")
    assert problem.scenarios[0].destination.tolist() == [2]
    assert problem.network.through.tolist() == [True, True, False]


def test_node_ids_are_not_taken_for_zones_unasked(folder):
    demand = {"origin": ["n1"], "destination": ["n3"], "volume": [5]}
    with pytest.raises(InputError, match='set demand_ids = "nodes"'):
        read_problem(folder, demand)
    assert read_problem(folder, demand, demand_ids="nodes").scenarios[0].volume.tolist() == [5]


def test_units_are_never_assumed(folder):
    (folder / "config.csv").unlink()
    with pytest.raises(InputError, match="length unit is not stated"):
        read_problem(folder)
    assert read_problem(folder, length_unit="mile", speed_unit="mph").network.alpha[0] == 2


def test_vdf_columns_win_and_their_capacity_is_a_total(folder):
    (folder / "link.csv").write_text(
        "link_id,from_node_id,to_node_id,capacity,lanes,VDF_fftt1,VDF_cap1,VDF_alpha1,VDF_beta1\n"
        "1,n1,n2,900,2,3,1500,0.5,2\n2,n2,n3,900,2,3,,,\n"
    )
    network = read_problem(folder).network
    assert network.capacity.tolist() == [1500, 1800]
    np.testing.assert_allclose(network.beta, [1.5, 0.45])
    assert network.power.tolist() == [2, 4]


def test_gmns_sioux_falls_is_the_tntp_network(shared):
    stem = shared / "networks/SiouxFalls/SiouxFalls"
    tntp = read_problem(f"{stem}_net.tntp", f"{stem}_trips.tntp")
    gmns = read_problem(shared / "networks/GMNS-SiouxFalls")
    for name in ("node_ids", "link_ids", "tail", "head", "alpha", "beta", "capacity", "power"):
        np.testing.assert_equal(getattr(gmns.network, name), getattr(tntp.network, name))
    np.testing.assert_equal(gmns.scenarios[0].volume, tntp.scenarios[0].volume)


def test_lima_warns_about_its_units_until_they_are_set(shared):
    lima = shared / "networks/GMNS-Lima"
    assert "check the units" in read_problem(lima).source.warnings[0]
    in_feet = read_problem(lima, length_unit="foot")
    assert not any("units" in warning for warning in in_feet.source.warnings)
    assert in_feet.network.alpha[0] == pytest.approx(277 / 5280 / 25 * 60)


LINKS = {"from": [1, 2], "to": [2, 1], "capacity": [1, 1], "t0": [1, 1]}


def write_omx(path, matrices, lookups):
    with h5py.File(path, "w") as file:
        for group, datasets in (("data", matrices), ("lookup", lookups)):
            for name, values in datasets.items():
                file[f"{group}/{name}"] = values
    return path


@pytest.mark.parametrize(
    ("lookups", "from_1_to_2"), [({"taz": [2, 1]}, 7), ({"taz": [b"2", b"1"]}, 7), ({}, 3)]
)
def test_omx_zones_are_aligned_by_id(tmp_path, lookups, from_1_to_2):
    path = write_omx(tmp_path / "trips.omx", {"am": [[0, 3], [7, 0]]}, lookups)
    problem = read_problem(LINKS, path)
    assert problem.scenarios[0].volume[0] == from_1_to_2
    assert bool(problem.source.warnings) == (not lookups)


def test_omx_choices_are_never_guessed(tmp_path):
    matrices = {"am": [[0, 3], [7, 0]], "pm": [[0, 4], [8, 0]]}
    path = write_omx(tmp_path / "trips.omx", matrices, {"a": [1, 2], "b": [2, 1]})
    with pytest.raises(InputError, match="set omx_matrix to one of 'am', 'pm'"):
        read_problem(LINKS, path)
    with pytest.raises(InputError, match="set omx_lookup to one of 'a', 'b'"):
        read_problem(LINKS, path, omx_matrix="pm")
    problem = read_problem(LINKS, path, omx_matrix="pm", omx_lookup="b")
    assert problem.scenarios[0].volume.tolist() == [8, 4]


def test_bad_omx_files(tmp_path):
    path = write_omx(tmp_path / "trips.omx", {"am": [[0, np.inf], [7, 0]]}, {})
    with pytest.raises(InputError, match="from 1 to 2: volume is inf"):
        read_problem(LINKS, path)
    path.write_bytes(path.read_bytes()[:600])
    with pytest.raises(InputError, match="damaged"):
        read_problem(LINKS, path)
    with h5py.File(path, "w") as file:
        file.create_dataset("data/am", shape=(10**6, 10**6), dtype="f8", chunks=(10, 10))
    with pytest.raises(InputError, match="matrix cells are more than the limit"):
        read_problem(LINKS, path)
