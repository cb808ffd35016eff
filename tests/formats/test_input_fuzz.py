"""Whatever a file holds, loading gives a sound problem or InputError, and no Python warning."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.designs import read_designs
from cndp_jax.formats.problem.load import load
from cndp_jax.formats.tables.numerals import format_number, parse_number

FILES = {
    "tntp.toml": '[network]\nlinks = "net.tntp"\ndemand = "trips.tntp"\nnodes = "node.tntp"\n'
    'demand_scale = 2\nno_through = [1]\n[design]\ncandidates = "candidates.csv"\nbudget = 5\n'
    '[[scenarios]]\nname = "a"\n[[scenarios]]\nweight = 2\ndemand = "matrix.csv"\n',
    "net.tntp": "<NUMBER OF LINKS> 2\n<FIRST THRU NODE> 1\n<TOLL FACTOR> 1\n<END OF METADATA>\n"
    "~ from to capacity length time b power speed toll type\n"
    "\t1\t2\t10\t1\t2\t0.15\t4\t0\t0\t1\t;\n2 1 10 1 2 0.15 4 0 0 1;\n",
    "trips.tntp": "<TOTAL OD FLOW> 8\n<END OF METADATA>\nOrigin 1\n1:1; 2 : 3;\nOrigin 2\n1 : 4;\n",
    "node.tntp": "node x y\n1 0 0;\n2 1 1;\n",
    "matrix.csv": ";1;2\n1;0;2,5\n2;3;0\n",
    "candidates.csv": "link,from,to,cost,upper\n1,1,2,1.5,9\n,2,1,2,9\n",
    "designs.csv": "2,1\n1,2.5\n0,9\n",
    "gmns.toml": '[network]\nlinks = "."\n[design]\ncandidates = "candidates.csv"\n',
    "link.csv": "link_id,from_node_id,to_node_id,directed,length,free_speed,capacity,lanes\n"
    "1,1,2,true,1.5,50,900,2\n2,2,1,1,1,50,900,1\n3,2,3,false,1,50,900,1\n",
    "node.csv": "node_id,x_coord,y_coord,zone_id\n1,0,0,A\n2,1,0,B\n3,1,1,B\n",
    "demand.csv": "o_zone_id,d_zone_id,volume\nA,B,10\nB,A,2.5\n",
    "config.csv": "long_length,speed\nkm,kph\n",
}
GMNS_FILES = {"gmns.toml", "link.csv", "node.csv", "demand.csv", "config.csv"}
PIECES = [*",;:\t\n\r\"'~#<>[]={}. -0\0²", "", "nan", "inf", "1e308", "9" * 5000, "1.234", "true"]
PIECES += ["Origin", "\n\n", ",,", "1e-320", "[]", "\\u0000"]
EDITS = st.lists(
    st.tuples(
        st.integers(0, 300),
        st.sampled_from([0, 1, 1, 2, 5, 30, 300]),
        st.sampled_from([piece.encode() for piece in PIECES]) | st.binary(max_size=4),
    ),
    min_size=1,
    max_size=3,
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fuzz")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    assert load(folder / "tntp.toml").candidate_ids == load(folder / "gmns.toml").candidate_ids
    return folder


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", FILES)
@settings(max_examples=60)
@given(edits=EDITS)
def test_damaged_files(folder, name, edits):
    content = FILES[name].encode()
    for position, removed, piece in edits:
        position %= len(content) + 1
        content = content[:position] + piece + content[position + removed :]
    (folder / name).write_bytes(content)
    try:
        problem = load(folder / ("gmns.toml" if name in GMNS_FILES else "tntp.toml"))
        designs = read_designs(folder / "designs.csv", problem)
    except InputError as error:
        assert error.faults
    else:
        assert np.all((designs >= 0) & (designs <= problem.candidates.upper))
    finally:
        (folder / name).write_text(FILES[name])


@given(st.floats(allow_nan=False) | st.integers(0, 10**6).map(lambda n: n / 1000))
def test_written_numbers_read_back_whatever_the_decimal_mark(value):
    for mark in ".,":
        assert parse_number(format_number(value, mark), None) == value
