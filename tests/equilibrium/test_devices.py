import json
import os
import re
import socket
import subprocess
import sys

import jax
import numpy as np
import pytest
from small_problems import UNOPTIMISED_FLAGS, begun, grid, solver_for

import cndp_jax
from cndp_jax.design.searching import steps
from cndp_jax.equilibrium.backends.batch import Member
from cndp_jax.equilibrium.backends.population import solve_population
from cndp_jax.equilibrium.batches import use_devices
from cndp_jax.equilibrium.placement import Workload
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.runtime import programs
from cndp_jax.search import METHODS

TARGETS = [("cuda", "float64"), ("tpu", "float32")]
# XLA would abort a process in which one party to a collective came this many seconds late.
IMPATIENT = (
    "--xla_cpu_collective_call_warn_stuck_timeout_seconds=1 "
    "--xla_cpu_collective_call_terminate_timeout_seconds=1 --xla_cpu_collective_timeout_seconds=1"
)
WORKER = """
import functools, json, os, sys, time
import jax, numpy as np
import cndp_jax

devices, hosts, host, port = map(int, sys.argv[2:])
cndp_jax.use_cache()
os.sched_getaffinity = lambda _: range(devices)
jax.config.update("jax_num_cpu_devices", devices)
if hosts > 1:
    # Left alone, Gloo listens on whatever address the machine's name has.
    from jaxlib import _jax
    on_loopback = functools.partial(_jax.make_gloo_tcp_collectives, hostname="127.0.0.1")
    _jax.make_gloo_tcp_collectives = on_loopback
    address = f"127.0.0.1:{port}"
    jax.distributed.initialize(address, hosts, host, coordinator_bind_address=address)
problem = cndp_jax.load("baskan-2")
evaluation = cndp_jax.evaluate(problem, np.random.default_rng(0).uniform(0, 20, (401, 18)))

def dawdle(status):
    time.sleep(3 * host * (status.stage == "search" and status.generation == 2))

time.sleep(2 * host)
settings = {"generations": 8, "time_limit": 600, "out": sys.argv[1], "progress": dawdle}
method = type("Own", (cndp_jax.DE,), {})  # DE itself would keep to one device
solution = cndp_jax.solve(problem, method(), population=64, **settings)
figures = [*evaluation.objective, *solution.history.best, solution.objective, solution.assignments]
print(json.dumps([solution.environment["device_count"], figures]))
"""


def on_devices(precision="float64", compact=False):
    solver, flows = solver_for(grid(0, budget=20) if compact else cndp_jax.load("baskan-1"))
    incidence = "compact" if compact else "dense"
    settings = SolverSettings(device="cpu", precision=precision, incidence=incidence)
    use_devices(solver, flows.routes, Workload(64, 64, True, "newton", 1e10), settings)
    return solver, flows


def population(solver):
    model, dtype = solver.device.model, solver.device.hardware.dtype
    shapes = (len(model.roads.candidate),), model.loading.demand.shape, ()
    return model, Member(*(np.ones((64, *shape), dtype) for shape in shapes), np.ones(64, bool))


def check_lowering(hardware, platform, function, static, *arrays):
    with hardware.scope():
        jitted = jax.jit(function, static_argnums=0)
        text = jax.export.export(jitted, platforms=[platform])(static, *arrays).mlir_module()
    text = re.sub(r"^#loc.*", "", text, flags=re.M)  # source locations
    for forbidden in ("callback", "infeed", "outfeed", "stablehlo.send"):
        assert forbidden not in text
    assert ("f64" in text) == (hardware.precision == "float64")
    return text


@pytest.mark.parametrize(("platform", "precision"), TARGETS)
@pytest.mark.parametrize("method", METHODS)
def test_generations_lower_for_accelerators_with_no_host_callback(method, platform, precision):
    loop = begun(method, *on_devices(precision, compact=method == "memetic"))
    check_lowering(
        loop.stepper.hardware, platform, steps.advance, loop.method, loop.blank_arguments()
    )


@pytest.mark.parametrize(("platform", "precision"), TARGETS)
@pytest.mark.parametrize("compact", [False, True])
def test_a_population_lowers_for_accelerators(compact, platform, precision):
    solver, _ = on_devices(precision, compact)
    hardware, plan = solver.device.hardware, solver.device.plan
    text = check_lowering(hardware, platform, solve_population, plan, *population(solver))
    assert "stablehlo.while" in text
    products = [line for line in text.splitlines() if "stablehlo.dot_general" in line]
    assert bool(products) != compact
    assert all("HIGHEST" in line for line in products)


def test_a_search_compiles_nothing_after_its_first_generations(monkeypatch):
    loop = begun("mode", *on_devices())
    while loop.progress.state.generation[0] < 3:
        loop.advance()
    monkeypatch.setattr(programs.Program, "compile", None)
    for _ in range(15):
        loop.advance()
    assert loop.progress.state.generation[0] > 4


def test_devices_never_wait_for_each_other():
    solver, _ = on_devices()
    text = solver.device.program().compile().as_text()
    assert len(solver.device.hardware.devices) == 2
    assert "while" in text
    assert not re.search("all-reduce|all-gather|all-to-all|collective-|reduce-scatter", text)


def run_workers(out, devices, hosts):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    direct = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    workers = [
        subprocess.Popen(
            [sys.executable, "-c", WORKER, *map(str, (out, devices, hosts, host, port))],
            stdout=subprocess.PIPE,
            text=True,
            env=direct | {"XLA_FLAGS": f"{IMPATIENT} {UNOPTIMISED_FLAGS}"},
        )
        for host in range(hosts)
    ]
    try:
        return [json.loads(w.communicate(timeout=400)[0].splitlines()[-1]) for w in workers]
    finally:
        for worker in workers:
            worker.kill()


@pytest.mark.slow
def test_several_devices_and_late_hosts_agree_with_one_device(tmp_path):
    ((_, alone),) = run_workers(tmp_path / "alone", devices=1, hosts=1)
    for devices, hosts in ((3, 1), (1, 2)):
        for count, figures in run_workers(tmp_path / str(hosts), devices, hosts):
            assert count == devices * hosts
            np.testing.assert_allclose(figures, alone, rtol=1e-7)


def test_importing_changes_no_jax_setting():
    script = (
        "import jax; before = dict(jax.config.values); from cndp_jax import *; "
        "print([k for k, v in before.items() if jax.config.values[k] != v])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_solving_leaves_the_precision_setting_alone():
    cndp_jax.solve(cndp_jax.load("baskan-1"), "de", generations=1)
    assert jax.numpy.zeros(1).dtype == np.float32
