"""Signals, closed pipes, locked files and rival writers lose nothing."""

import errno
import json
import os
import signal
import subprocess
import sys
import warnings
from types import SimpleNamespace

import pytest
from small_problems import cndp, command, two_roads

import cndp_jax
from cndp_jax.formats.tables import atomic
from cndp_jax.runtime.clock import Clock

LOOP = """
import signal, cndp_jax
for seed in range(2):
    once = [signal.SIGTERM]
    stop = lambda status: status.generation == 2 and once and signal.raise_signal(once.pop())
    cndp_jax.solve(cndp_jax.load("baskan-1"), seed=seed, out=f"run-{seed}", progress=stop)
"""


class CrashError(Exception):
    pass


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def lock(monkeypatch):
    """Makes replacing a file fail so many times, as it does on Windows while it is open."""
    replace, refusals = os.replace, {}

    def refusing(source, target):
        if refusals.get(target, 0) > 0:
            refusals[target] -= 1
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    monkeypatch.setattr(atomic, "WAITS", (0,) * len(atomic.WAITS))
    return refusals.__setitem__


def test_sigterm_saves_and_then_ends_a_loop_of_solves(tmp_path):
    assert subprocess.run([sys.executable, "-c", LOOP], cwd=tmp_path).returncode == -signal.SIGTERM
    assert cndp_jax.read_solution(tmp_path / "run-0").stop_reason == "interrupted"
    assert not (tmp_path / "run-1").exists()


def test_ctrl_c_returns_a_buildable_design_with_a_warning():
    once = [signal.SIGINT]

    def press(status):
        if status.generation == 3 and once:
            signal.raise_signal(once.pop())

    problem = cndp_jax.load("baskan-1").replace(fixed_cost=1)
    with pytest.warns(UserWarning, match="interrupted"):
        solution = cndp_jax.solve(problem, progress=press)
    assert solution.saving > 0.3


@pytest.mark.parametrize(
    ("arguments", "file"),
    [(["solve"], "report.html"), (["sweep", "--points", 2, "--json"], "sweep.html")],
)
def test_a_closed_pipe_loses_no_file_and_is_no_error(tmp_path, arguments, file):
    reader, writer = os.pipe()
    os.close(reader)
    line = command(*arguments, "baskan-1", "--generations", 2, "--out", tmp_path)
    assert subprocess.run(line, stdout=writer, stderr=writer).returncode == 0
    os.close(writer)
    assert (tmp_path / file).stat().st_size


def test_the_old_run_stays_until_the_new_one_is_complete(tmp_path):
    def crash(status):
        if status.generation == 2:
            raise CrashError

    cndp_jax.solve(two_roads(), out=tmp_path)
    (tmp_path / "report.html").write_text("of the old run")
    old, other = contents(tmp_path), two_roads(cost=3)
    with pytest.raises(CrashError):
        cndp_jax.solve(other, out=tmp_path, overwrite=True, progress=crash)
    assert old.items() < contents(tmp_path).items()
    solution = cndp_jax.solve(other, out=tmp_path, resume=True)
    assert cndp_jax.read_solution(tmp_path).objective == solution.objective
    assert set(os.listdir(tmp_path)) == set(old) - {"report.html"}
    assert cndp_jax.solve(other, out=tmp_path, resume=True).objective == solution.objective


def test_a_file_that_stays_open_keeps_both_results_whole(tmp_path, lock):
    cndp_jax.solve(two_roads(), out=tmp_path)
    old = contents(tmp_path)
    lock(tmp_path / "links.csv", 99)
    with pytest.raises(cndp_jax.InputError, match=r"links\.csv.*open in another.*new-1.*--resume"):
        cndp_jax.solve(two_roads(), seed=1, out=tmp_path, overwrite=True)
    assert old.items() < contents(tmp_path).items()
    assert cndp_jax.read_solution(tmp_path / "new-1").seed == 1
    lock(tmp_path / "links.csv", 3)
    cndp_jax.solve(two_roads(), seed=1, out=tmp_path, resume=True)
    assert cndp_jax.read_solution(tmp_path).seed == 1


def test_a_locked_checkpoint_never_ends_a_search(tmp_path, lock):
    lock(tmp_path / "checkpoint.npz", 20)
    with pytest.warns(UserWarning, match="The search goes on"):
        assert cndp_jax.solve(two_roads(), out=tmp_path).converged


def test_a_second_writer_is_refused(tmp_path):
    rivals = []

    def start_rival(status):
        if not rivals:
            rivals.append(cndp("solve", "baskan-1", "--out", tmp_path, "--overwrite"))

    solution = cndp_jax.solve(two_roads(), out=tmp_path, overwrite=True, progress=start_rival)
    assert rivals[0].returncode == 2
    assert "another run is writing" in rivals[0].stderr
    assert cndp_jax.read_solution(tmp_path).objective == solution.objective


def test_only_a_sweep_of_the_same_problem_stays_beside_new_results(tmp_path):
    cndp("sweep", "baskan-1", "--points", 2, "--generations", 1, "--out", tmp_path)
    cndp_jax.solve(cndp_jax.load("baskan-1", budget=9), generations=1, out=tmp_path)
    assert (tmp_path / "sweep.json").exists()
    with pytest.warns(UserWarning, match="not of this problem"):
        cndp_jax.solve(two_roads(), out=tmp_path, overwrite=True)
    assert not list(tmp_path.glob("sweep.*"))
    assert json.loads((tmp_path / "earlier-1/sweep.json").read_text())["problem"] == "baskan-1"


@pytest.mark.parametrize("text", ["Main;=1+1;", "a,=1+1", 'a; "@b"', "a\n=1", "a\t-SUM(1)"])
def test_no_separator_turns_a_name_into_a_formula(tmp_path, text):
    problem = two_roads(link_ids=[text, "b"], candidates=[text], link_names=[text, "b"])
    solution = cndp_jax.solve(problem, generations=1, out=tmp_path)
    for table in tmp_path.glob("*.csv"):
        cells = table.read_text(encoding="utf-8-sig").replace('"', "").replace(" ", "")
        assert not [s + f for s in ";,\t\n" for f in ("=", "@", "-SUM") if s + f in cells]
    built = cndp_jax.load(tmp_path / "expanded_network.toml", need_candidates=False)
    assert built.network.link_ids == solution.problem.network.link_ids


def test_ctrl_c_during_an_overwrite_keeps_the_finished_run(tmp_path):
    finished, sent = cndp_jax.solve(two_roads(), out=tmp_path), []
    before = contents(tmp_path)

    def interrupt(status):
        if not sent:
            sent.append(status)
            signal.raise_signal(signal.SIGINT)

    with pytest.warns(UserWarning, match="kept in"):
        cndp_jax.solve(two_roads(), out=tmp_path, overwrite=True, progress=interrupt)
    assert contents(tmp_path / "earlier-1") == before
    assert cndp_jax.read_solution(tmp_path / "earlier-1").objective == finished.objective


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
def test_a_full_disk_under_the_output_is_one_message():
    with open("/dev/full", "w") as full:
        done = subprocess.run(command("list"), stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr.splitlines() == ["Error: cannot write the output: No space left on device"]


def test_every_ctrl_c_in_a_loop_warns_at_the_callers_line():
    once = []

    def press(status):
        if once:
            signal.raise_signal(once.pop())

    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("default")
        for _ in range(2):
            once.append(signal.SIGINT)
            ran = cndp_jax.compare(two_roads(), ["memetic", "ga"], runs=1, progress=press)
            assert list(ran) == ["memetic"]
    assert sum("before it ran ga" in str(each.message) for each in seen) == 2
    assert [each.filename for each in seen] == [__file__] * 4


def test_ctrl_c_in_evaluate_from_python_raises():
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        cndp_jax.evaluate(two_roads(), [1], progress=lambda _: signal.raise_signal(signal.SIGINT))
    signal.signal(signal.SIGINT, usual)


PRESS_IN_IMPORT = """
import signal, sys
class Finder:
    def find_spec(self, name, *_):
        if name == "{}":
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError from None
sys.meta_path.insert(0, Finder())
"""
PRESS_IN_WORK = """
import signal
from cndp_jax.runtime.clock import Clock
once, report = [signal.SIGINT], Clock.report
def press(clock, **changes):
    if (changes.get("assignments") or changes.get("stage") == "assign") and once:
        signal.raise_signal(once.pop())
    report(clock, **changes)
Clock.report = press
"""
# A test run in the background has Ctrl-C ignored.
HEED_CTRL_C = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"


def pressed(code, *arguments, cwd=None):
    code = f"{HEED_CTRL_C}{code}from cndp_jax.cli import main; main()"
    line = [sys.executable, "-c", code, *arguments]
    return subprocess.run(line, capture_output=True, text=True, cwd=cwd)


@pytest.mark.parametrize("module", ["typer", "cndp_jax.api.searches"])
def test_ctrl_c_during_start_up_gives_no_traceback(module):
    done = pressed(PRESS_IN_IMPORT.format(module), "solve", "baskan-1")
    said = [line for line in done.stderr.splitlines() if not line.startswith("Read ")]
    assert (done.returncode, said) == (130, [])


def test_ctrl_c_keeps_the_designs_evaluated_and_the_old_ranking(tmp_path):
    rows = [range(1, 19), *([size / 20] * 18 for size in range(200))]
    (tmp_path / "d.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    (tmp_path / "r.csv").write_text("old")
    arguments = "evaluate", "baskan-1", "d.csv", "--out", "r.csv", "--overwrite", "--json"
    done = pressed(PRESS_IN_WORK, *arguments, cwd=tmp_path)
    result = json.loads(done.stdout)
    assert (done.returncode, result["unfinished"]) == (130, ["designs"])
    assert result["objective"][0] == pytest.approx(328.2062, abs=1e-3)
    assert result["objective"][-1] is None
    assert (tmp_path / "earlier-1/r.csv").read_text() == "old"


def test_ctrl_c_in_init_writes_nothing(tmp_path):
    (tmp_path / "l.csv").write_text("from,to,capacity,t0\na,b,1,1\n")
    (tmp_path / "d.csv").write_text("o,d,trips\na,b,10\n")
    done = pressed(PRESS_IN_WORK, "init", "--links", "l.csv", "--demand", "d.csv", cwd=tmp_path)
    assert (done.returncode, set(contents(tmp_path))) == (130, {"l.csv", "d.csv"})


@pytest.mark.filterwarnings("ignore:the search was interrupted")
@pytest.mark.parametrize(("pause", "acts"), [(0.001, False), (1, True)])
def test_a_second_signal_acts_unless_it_echoes_the_first(monkeypatch, pause, acts):
    now, heard = [0.0], []
    monkeypatch.setattr("cndp_jax.runtime.clock.time", SimpleNamespace(perf_counter=lambda: now[0]))
    usual = signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    with (clock := Clock(None, None)).taking_signals():
        for now[0] in (1, 1 + pause):
            signal.raise_signal(signal.SIGINT)
    signal.signal(signal.SIGINT, usual)
    assert (clock.is_interrupted(), bool(heard)) == (True, acts)
