"""Cores, cards and their faults, with stand-ins for the hardware."""

import json
import os
import subprocess
import sys

import jax
import numpy as np
import pytest
from small_problems import UNOPTIMISED_FLAGS, cndp, grid, town

import cndp_jax
from benchmarks.a100 import card_plan_on_cpu
from cndp_jax.equilibrium.backends.planning import dense_is_faster
from cndp_jax.equilibrium.engines.compiled import CompiledEngine
from cndp_jax.equilibrium.paths.sizes import Sizes
from cndp_jax.runtime.devices import Hardware

MANY_CORES = """
import json, os, sys
cores = int(sys.argv[1])
os.sched_getaffinity = lambda _: range(cores)
import numpy as np
import cndp_jax
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime import limits
from small_problems import town

limits.cpu_quota = lambda: cores
workers = [Solver.of(town(12, 40), SolverSettings(memory=x), None).host.workers for x in (100, 1)]
small = cndp_jax.load("baskan-1")
print(json.dumps({
    "workers": workers,
    "population": cndp_jax.solve(small, generations=1, memory=0.7).settings["population"],
    "z": cndp_jax.evaluate(small, np.linspace(0, [20] * 18, 400)).objective.tolist(),
}))
"""


@pytest.mark.parametrize("cores", [16, pytest.param(64, marks=pytest.mark.slow)])
@pytest.mark.slow
def test_no_more_cores_are_used_than_the_work_and_the_memory_allow(cores):
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(sys.path),
        "XLA_FLAGS": UNOPTIMISED_FLAGS,
    }
    command = [sys.executable, "-c", MANY_CORES, str(cores)]
    found = json.loads(subprocess.check_output(command, env=environment))
    assert found["workers"][0] == cores - 1 > found["workers"][1]
    assert found["population"] == 48
    some = np.linspace(0, [20] * 18, 400)[::20]
    on_host = cndp_jax.evaluate(cndp_jax.load("baskan-1"), some).objective
    np.testing.assert_allclose(found["z"][::20], on_host, rtol=1e-6)


@pytest.fixture
def card(monkeypatch):
    hardware = card_plan_on_cpu()
    monkeypatch.setattr(Hardware, "find", lambda *_: hardware)


@pytest.mark.parametrize("incidence", ["dense", "compact"])
@pytest.mark.slow
def test_the_plan_for_a_card_gives_the_same_z_on_the_cpu(card, incidence):
    problem = town(8, 20)
    designs = np.random.default_rng(0).random((8, 10)) * problem.candidates.upper
    found = cndp_jax.evaluate(problem, designs, incidence=incidence, gap=1e-10)
    alone = [cndp_jax.assign(problem, design, gap=1e-10).travel_time for design in designs]
    assert found.gap_reached
    np.testing.assert_allclose(found.travel_time, alone, rtol=1e-8)


@pytest.mark.slow
def test_a_card_gets_a_population_that_is_worth_it(card):
    solution = cndp_jax.solve(cndp_jax.load("baskan-1"), generations=20)
    assert solution.settings["population"] == 768
    assert solution.objective == pytest.approx(190.80753, rel=1e-6)


def test_dense_incidence_suits_a_card_up_to_some_size():
    small, large = Sizes(896, 256, 76, 1280, 1280), Sizes(40960, 10240, 2560, 98304, 98304)
    assert dense_is_faster(small, 256)
    assert not dense_is_faster(large, 256)


def test_running_out_of_device_memory_names_the_reason_and_the_remedy(monkeypatch):
    def refuse(*_):
        raise jax.errors.JaxRuntimeError("RESOURCE_EXHAUSTED: while trying to allocate 9 bytes.")

    monkeypatch.setattr(jax, "device_put", refuse)
    with pytest.raises(cndp_jax.InputError, match=r"allocate 9 bytes.*--memory GB"):
        cndp_jax.evaluate(grid(0), np.ones((2, 6)), incidence="dense")


@pytest.mark.parametrize(("device", "status"), [("auto", 0), ("gpu", 2)])
def test_a_plugin_that_fails_to_start_is_named_with_its_reason(tmp_path, device, status):
    (tmp_path / "jax_plugins").mkdir()
    failing = "def initialize():\n    raise RuntimeError('driver too old')\n"
    (tmp_path / "jax_plugins" / "broken.py").write_text(failing)
    options = "--device", device, "--generations", 1
    result = cndp("solve", "baskan-1", *options, PYTHONPATH=str(tmp_path), COLUMNS="500")
    assert result.returncode == status
    assert "driver too old" in result.stderr
    assert "choose the device cpu" in result.stderr
    assert "Traceback" not in result.stderr


def test_the_default_search_on_a_cpu_never_imports_jax():
    script = (
        "import sys, cndp_jax; cndp_jax.solve(cndp_jax.load('baskan-1'), generations=5); "
        "print('jax' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@pytest.mark.parametrize("name", ["baskan-2", "grid"])
def test_rounding_stalls_none_of_thousands_of_tiny_systems(name):
    problem = grid(0, candidates=range(1, 26)) if name == "grid" else cndp_jax.load(name)
    upper = problem.candidates.upper
    fractions = np.random.default_rng(0).uniform(-0.2, 1.1, (4096, len(upper))).clip(0, 1)
    assert cndp_jax.evaluate(problem, fractions * upper).gap_reached


@pytest.mark.slow
def test_most_designs_of_a_batch_reach_the_devices_once(load_any, monkeypatch):
    problem, sent, solve = load_any("anaheim-100"), [], CompiledEngine.solve

    def counted(engine, routes, parameters, *rest, **keys):
        sent.append(len(parameters.capacity))
        return solve(engine, routes, parameters, *rest, **keys)

    monkeypatch.setattr(CompiledEngine, "solve", counted)
    upper = problem.candidates.upper
    designs = np.random.default_rng(0).random((1024, len(upper))) * upper
    assert cndp_jax.evaluate(problem, designs).gap_reached
    assert len(designs) <= sum(sent) < 1.5 * len(designs)
