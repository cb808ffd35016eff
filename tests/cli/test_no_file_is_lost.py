"""No command replaces what it read, writes where another is at work, or drops an old result."""

import json
import os
import subprocess

import pytest
from small_problems import cndp, command

import cndp_jax
from cndp_jax.formats.tables.locks import locked

LINKS = "link,from,to,capacity,free_flow_time\nA,a,b,1000,10\nB,a,b,500,12\n"
TRIPS = "origin,destination,volume\na,b,2000\n"
WORKS = "link,cost,upper\nA,1,1000\n"
LOOKUP, DESIGNS = "link,toll\nA,1\nB,0\n", "A\n100\n"


def problem_in(folder, links="net.csv", trips="trips.csv", works="works.csv", lookup="look.csv"):
    for name, text in {links: LINKS, trips: TRIPS, works: WORKS, lookup: LOOKUP}.items():
        (folder / name).write_text(text)
    (folder / "p.toml").write_text(
        f'[network]\nlinks = "{links}"\ndemand = "{trips}"\n'
        f'lookups = [{{table = "{lookup}", on = "link"}}]\n[design]\ncandidates = "{works}"\n'
    )
    for name in ("design.csv", "mine.csv"):
        (folder / name).write_text(DESIGNS)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("arguments", "names"),
    [
        ("assign p.toml --out .", {"trips": "flows.csv"}),
        ("assign p.toml --out same", {"lookup": "turning_volumes.csv"}),
        ("solve p.toml --out . --start design.csv", {}),
        ("sweep p.toml --out .", {"works": "sweep.csv"}),
        ("compare p.toml --out .", {"trips": "comparison.png"}),
        ("evaluate p.toml mine.csv --out same/mine.csv", {}),
        ("init p.toml", {"lookup": "p-candidates.csv"}),
        ("init p.toml", {"works": "p-candidates.csv"}),
    ],
)
def test_an_input_is_never_replaced_and_no_message_advises_it(tmp_path, arguments, names):
    (folder := tmp_path / "model").mkdir()
    problem_in(folder, **names)
    before = contents(folder)
    (folder / "same").symlink_to(folder)
    forced, asked = (cndp(*arguments.split(), *more, cwd=folder) for more in (["--overwrite"], []))
    (folder / "same").unlink()
    assert (forced.returncode, asked.returncode) == (2, 2)
    assert "one of the inputs" in forced.stderr
    assert "--overwrite" not in forced.stderr + asked.stderr
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("arguments", "only"),
    [
        ("assign p.toml --out out", ""),
        ("sweep p.toml --out out", ""),
        ("evaluate p.toml mine.csv --out out/ranks.csv", "ranks.csv"),
        ("init --links net.csv --demand trips.csv --out out/q.toml", "q-candidates.csv"),
    ],
)
def test_a_second_writer_is_refused_before_it_works(tmp_path, arguments, only):
    problem_in(tmp_path)
    with locked(tmp_path / "out", only):
        done = cndp(*arguments.split(), cwd=tmp_path)
    assert (done.returncode, contents(tmp_path / "out")) == (2, {})
    assert "another run is writing" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="it limits the size of files")
@pytest.mark.parametrize(("verb", "lost"), [("solve", "report.html"), ("sweep", "sweep.png")])
def test_an_old_file_is_kept_if_its_replacement_cannot_be_written(tmp_path, verb, lost):
    problem_in(tmp_path)
    arguments = verb, "p.toml", "--out", "out", "--overwrite", "--json", "--generations", 3
    cndp(*arguments, cwd=tmp_path)
    old = (tmp_path / "out" / lost).read_bytes()
    limited = "bash", "-c", 'ulimit -f 30; exec "$@"', "bash", *command(*arguments)
    done = subprocess.run(limited, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0
    assert (tmp_path / "out/earlier-1" / lost).read_bytes() == old
    assert not (tmp_path / "out" / lost).exists()
    saved = (tmp_path / "out" / ("result.json" if verb == "solve" else "sweep.json")).read_text()
    for shown in (done.stdout, saved):
        warnings = " ".join(json.loads(shown)["warnings"])
        assert f"{lost} could not be written" in warnings and "earlier-1" in warnings


def test_routes_that_were_not_traced_again_are_kept(tmp_path, shared):
    problem_in(tmp_path)
    cndp("assign", "p.toml", "--out", "out", "--select-link", "A", cwd=tmp_path)
    keys = "--out", "out", "--overwrite", "--kernel", "frank-wolfe", "--time-limit", 0.01
    done = cndp("assign", shared / "problems/sioux-falls.toml", *keys, "--json", cwd=tmp_path)
    assert (tmp_path / "out/earlier-1/select_link.csv").exists()
    assert "not traced" in " ".join(json.loads(done.stdout)["warnings"])


def test_a_report_with_no_time_for_figures_says_how_to_add_them(tmp_path):
    done = cndp("solve", "baskan-1", "--out", tmp_path, "--time-limit", 0.01, "--json")
    assert "cndp report" in " ".join(json.loads(done.stdout)["warnings"])
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<img" not in page and "no time to draw" in page
    assert cndp_jax.read_solution(tmp_path).objective > 0
    assert cndp("report", tmp_path).returncode == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<img" in page and "no time to draw" not in page
