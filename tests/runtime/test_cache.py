import os
import pickle

import jax
import numpy as np
import pytest
from jax.experimental.compilation_cache.compilation_cache import reset_cache

import cndp_jax
from cndp_jax.runtime import cache, programs
from cndp_jax.runtime.clock import Clock
from cndp_jax.runtime.devices import Hardware


def scaled(method, factor, values):
    return values * factor + method.population


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_folder", None)
    cndp_jax.use_cache(tmp_path)
    return tmp_path / "compiled"


@pytest.fixture
def compiles(monkeypatch):
    """Runs a program as a new process would, and says whether it had to be compiled."""
    seen, compile_ = [], programs.Program.compile
    monkeypatch.setattr(programs.Program, "compile", lambda own: seen.append(1) or compile_(own))

    def run(devices=2):
        seen.clear()
        monkeypatch.setattr(programs, "_programs", {})
        hardware = Hardware(tuple(jax.devices("cpu")[:devices]), "float64")
        arrays = (np.array(3.0), np.arange(4.0))
        program = programs.Program.of(scaled, cndp_jax.DE(population=5), hardware, "full", *arrays)
        (result,) = program.ready(Clock(None, None))(*arrays)
        assert result.dtype == np.float64
        assert result.tolist() == [5, 8, 11, 14]
        return bool(seen)

    return run


@pytest.mark.parametrize("devices", [1, 2])
def test_a_kept_program_is_not_compiled_again_and_no_setting_changes(compiles, folder, devices):
    before = dict(jax.config.values)
    assert [compiles(devices), compiles(devices)] == [True, False]
    assert jax.config.values == before


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "no program"])
def test_a_damaged_entry_is_repaired(compiles, folder, damage, capfd):
    compiles()
    (entry,) = folder.iterdir()
    whole = entry.read_bytes()
    flipped = whole[:-9] + bytes([whole[-9] ^ 1]) + whole[-8:]
    if damage == "no program":
        cache.store(entry, b"with the right checksum")
    else:
        entry.write_bytes({"empty": b"", "cut": whole[:500], "flipped": flipped}[damage])
    assert [compiles(), compiles()] == [True, False]
    assert capfd.readouterr().err == ""


def test_nothing_is_unpickled_and_old_pickles_go(compiles, folder, monkeypatch):
    folder.mkdir()
    (folder / "trace-0123").write_bytes(pickle.dumps("of an earlier release"))
    for name in ("load", "loads", "Unpickler"):
        monkeypatch.setattr(pickle, name, None)
    assert [compiles(), compiles()] == [True, False]
    assert [path.suffix for path in folder.iterdir()] == [".program"]


def test_the_entries_used_longest_ago_make_room(folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 3500)
    entries = [cache.entry_for(name) for name in "abcd"]
    for age, entry in enumerate(entries[:3]):
        cache.store(entry, bytes(1000))
        os.utime(entry, (age, age))
    cache.load(entries[0])
    cache.store(entries[3], bytes(1000))
    assert [entry.exists() for entry in entries] == [True, False, True, True]


def test_a_users_own_jax_cache_is_left_alone(compiles, folder, tmp_path):
    jax.config.update("jax_compilation_cache_dir", str(tmp_path / "own"))
    try:
        before = dict(jax.config.values)
        assert compiles()
        assert jax.config.values == before
    finally:
        jax.config.update("jax_compilation_cache_dir", None)
        reset_cache()
    assert not folder.exists()


def test_a_folder_that_cannot_be_written_only_costs_time(compiles, folder):
    folder.write_text("a file is in the way")
    assert [compiles(), compiles()] == [True, True]


def test_a_change_in_jaxlibs_private_calls_only_means_a_compile(compiles, folder, monkeypatch):
    compiles()
    monkeypatch.setattr(programs, "_execute", lambda *_: {}.execute_sharded())
    assert compiles()
    next(folder.iterdir()).unlink()
    monkeypatch.delattr(jax.stages.Compiled, "runtime_executable")
    assert [compiles(), compiles()] == [True, True]
