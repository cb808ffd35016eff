"""No row or cell is lost in silence, and a table takes memory of the order of its size."""

import json
import struct
import tracemalloc

import numpy as np
import pytest
from small_problems import cndp

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.designs import read_designs
from cndp_jax.formats.problem.load import load, read_problem
from cndp_jax.formats.tables import packed
from cndp_jax.formats.tables.delimited import parse_delimited

LINKS = "link,from,to,capacity,free_flow_time\nhigh,X,Y,700,4\nlow,X,Y,900,6\n"
TRIPS = "origin,destination,volume\nX,Y,2500\n"
NUMBERED = {"origin": [1], "destination": [2], "volume": [10]}


@pytest.fixture
def read(tmp_path):
    def read(links=LINKS, demand=TRIPS, **more):
        for role, text in (tables := {"links": links, "demand": demand, **more}).items():
            tables[role] = tmp_path / f"{role}.csv"
            tables[role].write_text(text)
        return read_problem(**tables)

    return read


def warned(problem, words):
    return [warning for warning in problem.source.warnings if words in warning]


@pytest.mark.parametrize(
    ("line", "is_read", "is_doubted"),
    [
        ('"# 9 Lane",X,Y,500,7', True, False),
        ("# 9 Lane,X,Y,500,7", True, True),
        ("# 9 Lane, X, Y, 500, 7", True, True),
        ("# as of May 3, 2024", False, False),
        ("# a remark,,,,", False, False),
        ('"# one, two",,,,', False, False),
        ("# link,from,to,capacity,free_flow_time", False, False),
        ("# one, two, three, four, five", False, False),
    ],
)
def test_a_whole_row_is_no_comment(read, line, is_read, is_doubted):
    problem = read(LINKS + line)
    assert problem.network.link_ids == ("high", "low", *["# 9 Lane"] * is_read)
    assert len(warned(problem, "links.csv:4: this row starts with #")) == is_doubted


@pytest.mark.parametrize("role", ["cost", "fixed_cost", "step"])
@pytest.mark.parametrize("cell", ["", "-"])
def test_an_empty_cell_among_values_gets_a_warning(read, role, cell):
    row = {"cost": "2", "fixed_cost": "50", "step": "100"}
    first = ",".join((row | {role: cell}).values())
    text = f"link,{','.join(row)},upper\nhigh,{first},400\nlow,{','.join(row.values())},400\n"
    assert warned(read(candidates=text), f"candidates.csv:2: {role} is empty, and read as 0")


def test_a_column_that_is_mostly_empty_gets_only_a_note(read):
    problem = read(LINKS.replace("time", "time,preload") + "new,X,Y,500,7,30\n")
    assert not problem.source.warnings
    assert any("on 2 rows, preload is empty" in note for note in problem.source.notes)


def test_a_gap_in_a_matrix_gets_a_warning_unless_on_the_diagonal(read):
    links = LINKS + "back,Y,X,500,7\n"
    assert not warned(read(links, ",X,Y\nX,,5\nY,6,\n"), "is empty")
    assert warned(read(links, ",X,Y\nX,,5\nY,,\n"), "demand.csv:3: volume is empty")


@pytest.mark.parametrize(
    "total", ["Total,,2500", ",Sum,2500", "Total,Total,2500", "TOTAL,all,2500"]
)
def test_a_closing_total_of_trips_and_links_is_skipped(read, total):
    problem = read(LINKS + "Grand total,,,1600,10\n", TRIPS + total)
    assert (problem.trips, problem.network.link_ids) == (2500, ("high", "low"))


def test_what_is_only_called_total_is_kept(read, tmp_path):
    links, trips = LINKS + "Sum (B2),Total,Y,500,7\n", TRIPS + "Total,Y,40\n"
    works = "link,upper,cost\nlow,9,1\nSum (B2),9,1\n"
    for closing in "", "Total,18,\n":
        problem = read(links, trips, candidates=works + closing)
        assert (problem.trips, problem.candidate_ids) == (2540, ("low", "Sum (B2)"))
        (tmp_path / "d.csv").write_text("link,expansion\nlow,2\nSum (B2),3\n" + closing[:8])
        assert read_designs(tmp_path / "d.csv", problem).tolist() == [[2, 3]]


def dbase(path, times, decimals, name=b"Quay"):
    fields = [(b"A", b"N", 0), (b"B", b"N", 0), (b"CAP", b"N", 0)]
    fields += [(b"FFTT", b"N", decimals), (b"NAME", b"C", 0)]
    content = struct.pack("<B3xIHH20x", 3, 1 + len(times), 33 + 32 * len(fields), 41)
    content += b"".join(struct.pack("<11sc4xBB14x", n, kind, 8, d) for n, kind, d in fields) + b"\r"
    for mark, time in [(b"*", b"99"), *((b" ", time) for time in times)]:  # the first is deleted
        content += mark + b"".join(cell.rjust(8) for cell in (b"1", b"2", b"800", time, name))
    path.write_bytes(content)
    return path


@pytest.mark.parametrize(("mark", "decimals"), [(b",", 3), (b".", 0), (b",", 0), (b".", 3)])
def test_the_numbers_of_a_dbase_table_are_not_cut_short(tmp_path, mark, decimals):
    pytest.importorskip("pyogrio")
    path = dbase(tmp_path / "l.dbf", [b"2%b750" % mark, b"11%b125" % mark], decimals)
    assert read_problem(path, NUMBERED).network.alpha.tolist() == [2.75, 11.125]


def test_an_unstated_code_page_gets_a_warning(tmp_path):
    pytest.importorskip("pyogrio")
    path = dbase(tmp_path / "l.dbf", [b"2"], 0, "Plzeň".encode("cp1250"))
    assert warned(read_problem(path, NUMBERED), "set `encoding`")
    told = read_problem(path, NUMBERED, encoding="cp1250")
    unicode = read_problem(dbase(path, [b"2"], 0, "Plzeň".encode()), NUMBERED)
    for problem in told, unicode:
        assert (problem.network.link_names, warned(problem, "encoding")) == (("Plzeň",), [])


@pytest.mark.parametrize(
    ("ids", "own", "expected"),
    [
        ([8, 5], {}, "85"),
        ([0, 1], {}, "01"),
        ("ba", {}, "ba"),
        ([None] * 2, {}, "12"),
        ([8], {"link_id": "k"}, "k"),
    ],
)
def test_a_features_id_is_its_links(tmp_path, ids, own, expected):
    pytest.importorskip("pyogrio")
    row = {"from": 1, "to": 2, "capacity": 9, "time": 2} | own
    line = {"type": "LineString", "coordinates": [[0, 0], [1, 0]]}
    features = [
        {"type": "Feature", "properties": row, "geometry": line} | ({} if n is None else {"id": n})
        for n in ids
    ]
    path = tmp_path / "l.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert read_problem(path, NUMBERED).network.link_ids == tuple(expected)
    features.append(features[0] | {"type": "feature "})
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    with pytest.raises(InputError, match="1 of its features lack"):
        read_problem(path, NUMBERED)


def test_a_merged_header_is_named_unless_the_row_below_is_whole(tmp_path):
    openpyxl, path = pytest.importorskip("openpyxl"), tmp_path / "l.xlsx"

    def saved(*header):
        book = openpyxl.Workbook()
        for row in (*header, [1, 2, 700, 600, 4]):
            book.active.append(row)
        book.active.merge_cells("C1:D1")
        book.save(path)
        return path

    with pytest.raises(InputError, match=r"l.xlsx:1: .* 'Cap' merged over C1:D1; .* 'Cap AB'"):
        read_problem(saved(["from", "to", "Cap", None, "time"], [None, None, "AB", "BA"]), NUMBERED)
    saved([None, None, "Capacity"], ["from", "to", "capacity", "old", "time"])
    assert read_problem(path, NUMBERED).network.capacity.tolist() == [700]


def test_a_sparse_matrix_is_read_beside_a_dense_one(tmp_path):
    h5py, path = pytest.importorskip("h5py"), tmp_path / "t.omx"
    links = {"from": [30, 10, 20], "to": [10, 20, 30], "capacity": [9] * 3, "time": [1] * 3}

    def trips(columns, **settings):
        with h5py.File(path, "w") as file:
            file["lookup/main_index"], file["data/bus"] = [30, 10, 20], np.ones((3, 3))
            group = file.create_group("sparse/van")
            group.update(row_index=[0, 2, 2, 3], col_index=columns, data=[5.0, 6, 7])
            group.attrs["FORMAT"] = "csr"
        problem = read_problem(links, path, **settings)
        return list(zip(*problem.pairs.values(), problem.scenarios[0].volume, strict=True))

    assert trips([1, 2, 1], omx_matrix="van") == [("20", "10", 7), ("30", "10", 5), ("30", "20", 6)]
    with pytest.raises(InputError, match="set omx_matrix to one of 'van', 'bus'"):
        trips([1, 2, 1])
    with pytest.raises(InputError, match="do not fit"):
        trips([1, 2, -1], omx_matrix="van")


def test_init_writes_the_table_that_the_problem_file_or_out_names(read, tmp_path):
    read()
    (tmp_path / "p.toml").write_text(
        '[network]\nlinks = "links.csv"\ndemand = "demand.csv"\n[design]\ncandidates = "w.csv"\n'
    )
    assert 'candidates = "o.csv"' in cndp("init", "p.toml", "--out", "o.csv", cwd=tmp_path).stdout
    assert "Put candidates" not in cndp("init", "p.toml", cwd=tmp_path).stdout
    assert (tmp_path / "o.csv").read_text() == (tmp_path / "w.csv").read_text()
    assert set(load(tmp_path / "p.toml").candidate_ids) == {"high", "low"}


@pytest.fixture
def small_batches(monkeypatch):
    for module in "tables.packed", "tables.columns", "problem.zones":
        monkeypatch.setattr(f"cndp_jax.formats.{module}.BATCH", 256)


def test_packed_columns_are_the_rows_that_went_in(small_batches):
    random = np.random.default_rng(5)
    rows = [random.choice(["", "ł", "12", "😀 x"], random.integers(5)).tolist() for _ in range(700)]
    gathered = packed.Rows()
    for row in rows:
        gathered.add(row)
    for at, column in enumerate(gathered.columns(5)):
        plain = [[*row, *[""] * 5][at] for row in rows]
        assert not isinstance(column, tuple) and column == plain and column != plain[1:]
        assert [column[row] for row in range(-700, 700)] == plain * 2
        assert list(column[600:3:-7]) == plain[600:3:-7]


def peak_bytes(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("form", ["long", "square", "tntp"])
def test_a_row_of_trips_takes_little_memory(read, small_batches, form):
    zones = range(100, 220)
    links = "from,to,capacity,time\n" + "".join(f"{z},{(z - 99) % 120 + 100},9,1\n" for z in zones)
    by_origin = {o: [(d, (o != d) * (o + d / 1024)) for d in zones] for o in zones}.items()
    trips = {
        "long": "o,d,trips\n" + "".join(f"{o},{d},{v}\n" for o, own in by_origin for d, v in own),
        "square": "".join(f",{d}" for d in zones)
        + "".join(f"\n{o}" + "".join(f",{v}" for _, v in own) for o, own in by_origin),
        "tntp": "".join(
            f"Origin {o}\n" + "".join(f"{d}:{v};" for d, v in own) + "\n" for o, own in by_origin
        ),
    }[form]
    read()  # so that imports do not count
    problem, peak = peak_bytes(lambda: read(links, trips))
    assert problem.scenarios[0].volume.tolist() == [v for _, own in by_origin for _, v in own if v]
    assert peak < 200 * len(zones) ** 2


def test_a_wide_header_over_short_rows_takes_little_memory():
    text = ",".join(["a", "b", *(f"c{n}" for n in range(2000))]) + "\n1,2" * 5000
    table, peak = peak_bytes(lambda: parse_delimited(text, "t", "ab", 10**6))
    assert (table.row_count, table.cells[1][-1], table.cells[-1][-1]) == (5000, "2", "")
    assert peak < 3e6
