"""Unequal hosts, file systems without locks, and shared cores: on loopback, or with stand-ins."""

import errno
import fcntl
import json
import os
import signal
import socket
import subprocess
import sys

import pytest
from small_problems import UNOPTIMISED_FLAGS, cndp, two_roads

import cndp_jax
from cndp_jax.api import searches
from cndp_jax.design.settings import SearchSettings
from cndp_jax.formats.results import folder
from cndp_jax.formats.tables import locks
from cndp_jax.runtime import limits

HOST = """
import functools, json, os, sys
import jax
from jaxlib import _jax
import cndp_jax
from cndp_jax.runtime import limits

out, host, port = sys.argv[1], *map(int, sys.argv[2:])
cndp_jax.use_cache()
os.sched_getaffinity, limits.cpu_quota = lambda _: range((8, 1)[host]), lambda: 8
limits.memory_limit = lambda: (8e9, 4e9)[host]
jax.config.update("jax_num_cpu_devices", (8, 1)[host])
on_loopback = functools.partial(_jax.make_gloo_tcp_collectives, hostname="127.0.0.1")
_jax.make_gloo_tcp_collectives, address = on_loopback, f"127.0.0.1:{port}"
jax.distributed.initialize(address, 2, host, coordinator_bind_address=address)

def fail(status):
    if host == 1 and status.stage == "bound":
        raise ZeroDivisionError("in a callback")

problem, said = cndp_jax.load("baskan-1"), []
for settings in ({"out": out}, {"progress": fail}, {}):
    try:
        solution = cndp_jax.solve(problem, generations=3, **settings)
        said.append([solution.settings["population"], solution.objective])
    except Exception as error:
        said.append(str(error))
print(json.dumps(said))
"""


@pytest.mark.slow
def test_unequal_hosts_plan_alike_and_fail_together(tmp_path):
    (tmp_path / "file").touch()
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    direct = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    hosts = [
        subprocess.Popen(
            [sys.executable, "-c", HOST, *map(str, (tmp_path / "file/out", host, port))],
            stdout=subprocess.PIPE,
            env=direct | {"XLA_FLAGS": UNOPTIMISED_FLAGS},
        )
        for host in range(2)
    ]
    try:
        first, second = (json.loads(h.communicate(timeout=400)[0].splitlines()[-1]) for h in hosts)
    finally:
        for host in hosts:
            host.kill()
    assert "cannot write to this folder" in first[0]
    assert second[0] == f"host 0 failed: {first[0]}"
    assert (first[1], second[1]) == (
        "host 1 failed: ZeroDivisionError('in a callback')",
        "in a callback",
    )
    assert first[2] == second[2]
    assert first[2][0] == 12


def test_a_default_population_shrinks_to_fit(load_any, monkeypatch):
    monkeypatch.setattr(searches, "designs_at_once", lambda *_: 512)
    populations = [
        searches.checked_job(
            [load_any(name)], "memetic", SearchSettings(memory=8)
        ).method.population
        for name in ("baskan-1", "austin-200")
    ]
    assert populations[0] == 1536 > populations[1] > 12


@pytest.fixture(params=[errno.ENOLCK, errno.EOPNOTSUPP, 524, errno.ENOSYS])
def no_locks(request, monkeypatch):
    def refuse(*_):
        raise OSError(request.param, os.strerror(request.param))

    monkeypatch.setattr(fcntl, "flock", refuse)
    monkeypatch.setattr(locks, "BEAT_SECONDS", 0.05)


def test_without_locks_a_dead_runs_marker_lapses(no_locks, tmp_path):
    (tmp_path / locks.LOCK_FILE).write_text("4242\nanother-node\n")
    with pytest.warns(UserWarning, match=r"\.cndp\.lock was left by a run that has stopped"):
        solution = cndp_jax.solve(two_roads(), out=tmp_path, resume=True, generations=2)
    assert cndp_jax.read_solution(tmp_path).objective == solution.objective
    assert not list(tmp_path.glob(".*"))


def test_without_locks_a_live_writer_is_still_respected(no_locks, tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "SILENT_BEATS", 400)
    with locks.locked(tmp_path), pytest.raises(cndp_jax.InputError, match=r"holds .*\.cndp\.lock"):
        cndp_jax.solve(two_roads(), out=tmp_path)


@pytest.mark.parametrize(
    ("variable", "cores", "used"),
    [("", None, 8), ("6,2", None, 6), ("many", None, 8), ("1", 5, 5), ("", 99, 8)],
)
def test_the_cores_can_be_capped(monkeypatch, variable, cores, used):
    monkeypatch.setattr(limits, "machine_cores", lambda: 8)
    monkeypatch.setenv("OMP_NUM_THREADS", variable)
    seen = set()
    cndp_jax.assign(two_roads(), cores=cores, progress=lambda _: seen.add(limits.core_count()))
    assert seen == {used}


def test_one_core_starts_no_helper():
    script = (
        "import cndp_jax, psutil, threading; cndp_jax.solve(cndp_jax.load('baskan-1'), cores=1, "
        "generations=40); print(len(psutil.Process().children()), threading.active_count())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["0", "1"]
    assert "cores is 0" in cndp("solve", "baskan-1", "--cores", 0).stderr


def test_no_optional_file_costs_the_others(tmp_path, monkeypatch):
    def fail(_):
        raise RuntimeError("sqlite3_exec failed: database or disk is full")

    monkeypatch.setattr(folder, "network_geopackage", fail)
    with pytest.warns(UserWarning, match=r"network\.gpkg could not be written.*disk is full"):
        cndp_jax.solve(two_roads(), out=tmp_path, generations=2)
    assert {"result.json", "design.csv", "skims.csv"} <= {path.name for path in tmp_path.iterdir()}


def test_an_ignored_ctrl_c_stays_ignored():
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        solution = cndp_jax.solve(
            two_roads(), progress=lambda _: signal.raise_signal(signal.SIGINT)
        )
    finally:
        signal.signal(signal.SIGINT, before)
    assert solution.converged
