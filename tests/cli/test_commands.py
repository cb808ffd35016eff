import json
import subprocess
import sys

import jax
import pytest
from small_problems import cndp

from cndp_jax.design.searching.methods import build_methods

SOLVE_KEYS = {"objective", "travel_time", "investment", "expansion", "flow", "relative_gap"}
SOLVE_KEYS |= {"assignments", "converged", "method", "seed", "seconds", "runs", "lower_bound"}
LINKS = "from,to,free_flow_time,capacity\nA,B,1,2\nA,B,3,2\nB,C,1,5\n"


@pytest.fixture
def town(tmp_path):
    (tmp_path / "links.csv").write_text(LINKS)
    (tmp_path / "trips.csv").write_text("origin,destination,trips\nA,C,8\nA,A,1\n")
    return tmp_path


def test_help_and_list_do_not_import_jax():
    for argument in ("--help", "list"):
        command = [sys.executable, "-X", "importtime", "-m", "cndp_jax", argument]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert ("solve" if argument == "--help" else "17 and 18 reconstructed") in done.stdout
        assert not [line for line in done.stderr.splitlines() if line.endswith(" jax")]


def test_an_assignment_does_not_import_jax():
    command = [sys.executable, "-X", "importtime", "-m", "cndp_jax", "assign", "baskan-1"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "328.2062" in done.stdout
    assert not [line for line in done.stderr.splitlines() if line.endswith(" jax")]


def test_unroutable_trips_can_be_skipped_as_the_error_advises(town):
    (town / "trips.csv").write_text("origin,destination,trips\nA,C,8\nC,A,2\n")
    files = "assign", "--links", "links.csv", "--demand", "trips.csv", "--json"
    refused = cndp(*files, cwd=town)
    assert refused.returncode == 2
    assert "unreachable=skip" in refused.stderr
    done = cndp(*files, "--set", "unreachable=skip", cwd=town)
    result = json.loads(done.stdout)
    assert (result["unreachable_trips"], result["flow"][2]) == (2, pytest.approx(8))
    assert "C to A" in done.stderr


def test_a_seed_repeats_bit_for_bit_across_processes_with_or_without_a_cache(tmp_path):
    (tmp_path / "file").touch()
    arguments = "solve", "baskan-1", "--json", "--seed", 7
    runs = [
        cndp(*arguments),
        cndp(*arguments),
        cndp(*arguments, CNDP_CACHE_DIR=str(tmp_path / "file")),
    ]
    assert [(done.returncode, done.stderr.count("\n")) for done in runs] == [
        (0, 1)
    ] * 3  # "Read ..."
    first, *others = (json.loads(done.stdout) | {"seconds": 0} for done in runs)
    assert others == [first, first]
    assert first.keys() >= SOLVE_KEYS
    assert first["objective"] == first["travel_time"] + first["investment"]
    assert json.loads(cndp(*arguments[:-1], 8).stdout)["history"] != first["history"]


def test_people_get_the_decision():
    text = cndp("solve", "baskan-1").stdout
    for part in (
        "Widen 2 of 18",
        "328.2062",
        "190.807",
        "Relative gap",
        "at least 97% of the best possible saving",
        "stop rule",
    ):
        assert part in text


def test_from_own_files_to_a_report(town):
    files = "--links", "links.csv", "--demand", "trips.csv"
    assigned = cndp("assign", *files, "--json", cwd=town)
    assert "intrazonal" in assigned.stderr
    first, second, _ = json.loads(assigned.stdout)["time"]
    assert first == pytest.approx(second)
    assert cndp("init", *files, cwd=town).returncode == 0
    checked = cndp("check", "problem.toml", cwd=town)
    assert "3 links" in checked.stdout
    assert "placeholder" in checked.stderr
    solved = json.loads(cndp("solve", "problem.toml", "--out", "run", "--json", cwd=town).stdout)
    assert solved["saving"] > 0
    again = json.loads(
        cndp("evaluate", "problem.toml", "run/design.csv", "--json", cwd=town).stdout
    )
    assert again["objective"] == [pytest.approx(solved["objective"], rel=1e-7)]
    widened = "--links", "run/expanded_network.csv", "--demand", "trips.csv", "--json"
    after = json.loads(cndp("assign", *widened, cwd=town).stdout)
    assert after["travel_time"] == pytest.approx(solved["travel_time"], rel=1e-7)
    (town / "run/report.html").unlink()
    assert cndp("report", "run", cwd=town).returncode == 0
    assert "Widen" in (town / "run/report.html").read_text(encoding="utf-8")


def test_sweep_and_compare(tmp_path):
    swept = cndp("sweep", "baskan-1", "--budgets", "0,12.86644", "--out", tmp_path)
    assert "328.2062" in swept.stdout
    points = json.loads((tmp_path / "sweep.json").read_text())["points"]
    assert points[1]["travel_time"] == pytest.approx(177.9411, rel=1e-5)
    compared = cndp(
        "compare", "baskan-1", "--methods", "memetic,de", "--runs", 2, "--out", tmp_path
    )
    assert "Median Z" in compared.stdout
    methods = json.loads((tmp_path / "comparison.json").read_text())["methods"]
    assert methods["memetic"]["success_rate"] == 1
    for name in ("sweep", "comparison"):
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")


def test_compare_gives_a_setting_to_the_methods_that_have_it():
    common = "baskan-1", "--generations", 1, "--set", "patience=0"
    refused = cndp("compare", *common, "--methods", "de,mode")
    assert refused.returncode == 2 and "no method here has the setting patience" in refused.stderr
    mode, de = build_methods(["mode", "de"], {"mscr": 0.9, "mutation": 0.5})
    assert (mode.mscr, mode.mutation, de.mutation) == (0.9, 0.5, 0.5)


@pytest.mark.slow
def test_a_gap_that_is_not_reached_exits_3_with_the_result(shared):
    done = cndp("assign", shared / "problems/sioux-falls.toml", "--kernel", "frank-wolfe", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["gap_reached"]) == (3, False)
    assert 1e-8 < result["relative_gap"] < 1e-3
    assert "was not reached" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve baskan-3", "baskan-"),
        ("solve baskan-1 --method mode --population 3", "population is 3; it must be at least 4"),
        ("solve baskan-1 --method pso", "choose from memetic"),
        ("solve baskan-1 --method de --set mscr=0.9", "de has no setting mscr"),
        ("solve baskan-1 --method mode --set mscr=high", "must be a number"),
        ("solve baskan-1 --gap 0", "gap is 0"),
        ("solve baskan-1 --time-limit nan", "time_limit is nan"),
        ("solve baskan-1 --resume", "need a folder"),
        ("solve baskan-1 --out links.csv/run", "cannot write to this folder"),
        ("solve baskan-1 --memory 0.01", "needs about"),
        ("solve baskan-1 --set patience=3000000000", "patience is"),
        ("compare baskan-1 --target nan", "finite"),
        ("assign", "give either PROBLEM"),
        ("assign baskan-1 --links links.csv", "give either PROBLEM"),
        ("assign --links links.csv --demand back.csv", "C to A"),
        ("evaluate baskan-1 designs.csv", "designs.csv:2"),
    ],
)
def test_bad_input_exits_2_with_its_cause(town, arguments, cause):
    (town / "back.csv").write_text("origin,destination,trips\nC,A,8\n")
    (town / "designs.csv").write_text(",".join(map(str, range(1, 19))) + "\n21" + ",0" * 17 + "\n")
    done = cndp(*arguments.split(), "--json", cwd=town)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_an_absent_device_is_an_error_not_a_fall_back():
    if jax.default_backend() == "gpu":
        pytest.skip("this machine has a GPU")
    done = cndp("assign", "baskan-1", "--device", "gpu")
    assert done.returncode == 2
    assert "no gpu device" in done.stderr


@pytest.mark.parametrize(
    ("title", "names"), [("name", ["2030", "2040"]), ("Variante", ["1 lane", "2 lanes"])]
)
def test_designs_go_by_their_names_on_a_network_that_was_swapped(town, title, names):
    (town / "c.csv").write_text("link,cost,upper\n1,1,9\n")
    (town / "d.csv").write_text(f"{title},1\n{names[0]},9\n{names[1]},1\n")
    (town / "p.toml").write_text(
        '[network]\nlinks = "gone.csv"\ndemand = "trips.csv"\n'
        '[design]\ncandidates = "c.csv"\nbudget = 5\n'
    )
    done = cndp("evaluate", "p.toml", "d.csv", "--set", "links=links.csv", cwd=town)
    assert f'is "{names[1]}"' in done.stdout, done.stderr
    assert f'budget: "{names[0]}"' in done.stdout


def test_init_proposes_candidates_for_a_problem_file_and_leaves_it_alone(town):
    text = '[network]\nlinks = "links.csv"\ndemand = "trips.csv"\n[[classes]]\nname = "van"\n'
    (town / "mine.toml").write_text(text)
    done = cndp("init", "mine.toml", cwd=town)
    assert (town / "mine.toml").read_text() == text
    advice = done.stdout.partition("Put ")[2].partition(" under")[0]
    assert cndp("solve", "mine.toml", "--set", advice, cwd=town).returncode == 0
    assert "exists already" in cndp("init", "mine.toml", cwd=town).stderr
