import json
import os
import re
import socket
import subprocess
import sys

import jax
import numpy as np
import pytest
from small_problems import grid

import cndp_jax
from cndp_jax.design import steps as block
from cndp_jax.design.search_loop import Driver
from cndp_jax.equilibrium.device.population import solve_population
from cndp_jax.equilibrium.host.sizes import Sizes
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.equilibrium.solver import Solver
from cndp_jax.runtime import programs
from cndp_jax.search import METHODS

TARGETS = [("cuda", "float64"), ("tpu", "float32")]
WORKER = """
import functools, json, sys
import jax, numpy as np
import cndp_jax

devices, hosts, host, port = map(int, sys.argv[1:])
jax.config.update("jax_num_cpu_devices", devices)
if hosts > 1:
    # Left alone, Gloo listens on whatever address the machine's name has.
    from jaxlib import _jax
    on_loopback = functools.partial(_jax.make_gloo_tcp_collectives, hostname="127.0.0.1")
    _jax.make_gloo_tcp_collectives = on_loopback
    address = f"127.0.0.1:{port}"
    jax.distributed.initialize(address, hosts, host, coordinator_bind_address=address)
problem = cndp_jax.load("baskan-2")
evaluation = cndp_jax.evaluate(problem, np.random.default_rng(0).uniform(0, 20, (7, 18)))
solution = cndp_jax.solve(problem, "de", generations=8, time_limit=600)
figures = [*evaluation.objective, *solution.history.best, solution.objective, solution.assignments]
print(json.dumps([solution.environment["device_count"], figures]))
"""


def driver_for(method, precision="float64", compact=False):
    problem = grid(0, budget=20) if compact else cndp_jax.load("baskan-1")
    solver = Solver.open(problem, SolverSettings(device="cpu", precision=precision))
    nothing = np.zeros((1, len(problem.candidates.link)))
    shares = solver.routes.first_shares(nothing[0])
    if compact:
        shares = solver.routes.refit(shares, lambda _: Sizes(32, 16, 25, 64, 64))
    return Driver(solver, METHODS[method](), 0, [problem.budget], 1e-8, nothing, shares)


def check_lowering(hardware, platform, function, static, *arrays):
    with hardware.scope():
        jitted = jax.jit(function, static_argnums=0)
        text = jax.export.export(jitted, platforms=[platform])(static, *arrays).mlir_module()
    text = re.sub(r"^#loc.*", "", text, flags=re.M)  # source locations
    assert "stablehlo.while" in text
    for forbidden in ("callback", "infeed", "outfeed", "stablehlo.send"):
        assert forbidden not in text
    assert ("f64" in text) == (hardware.precision == "float64")
    return text


@pytest.mark.parametrize(("platform", "precision"), TARGETS)
@pytest.mark.parametrize("method", METHODS)
def test_generations_lower_for_accelerators_with_no_host_callback(method, platform, precision):
    driver = driver_for(method, precision, compact=method == "memetic")
    check_lowering(driver.solver.hardware, platform, block.run_block, *driver.block_arguments())


@pytest.mark.parametrize(("platform", "precision"), TARGETS)
@pytest.mark.parametrize("compact", [False, True])
def test_a_population_lowers_for_accelerators(compact, platform, precision):
    solver = driver_for("de", precision, compact).solver
    model, dtype = solver.model, solver.hardware.dtype
    shapes = (len(model.roads.candidate),), model.loading.demand.shape, ()
    arrays = solver.hardware.put([*(np.ones((64, *s), dtype) for s in shapes), np.ones(64, bool)])
    plan = solver.plan(64, gradient=True)
    text = check_lowering(solver.hardware, platform, solve_population, plan, model, *arrays)
    products = [line for line in text.splitlines() if "stablehlo.dot_general" in line]
    assert bool(products) != compact
    assert all("HIGHEST" in line for line in products)


def test_a_block_moves_no_data_and_does_not_retrace():
    driver = driver_for("mode")
    while np.asarray(driver.progress.state.generation)[0] < 3:
        driver.ticks = 1
        driver.advance()
    driver.ticks, compiled = 15, programs._program.cache_info().misses
    arguments = driver.block_arguments()
    with jax.transfer_guard("disallow_explicit"):
        progress, _ = driver.solver.hardware.run(block.run_block, *arguments, hasty=True)
        jax.block_until_ready(progress)
    assert np.asarray(progress.state.generation)[0] > 4
    assert programs._program.cache_info().misses == compiled


def run_workers(devices, hosts):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    direct = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    workers = [
        subprocess.Popen(
            [sys.executable, "-c", WORKER, *map(str, (devices, hosts, host, port))],
            stdout=subprocess.PIPE,
            text=True,
            env=direct,
        )
        for host in range(hosts)
    ]
    try:
        return [json.loads(w.communicate(timeout=400)[0].splitlines()[-1]) for w in workers]
    finally:
        for worker in workers:
            worker.kill()


def test_several_devices_and_several_hosts_agree_with_one_device():
    ((_, alone),) = run_workers(devices=1, hosts=1)
    for devices, hosts in ((3, 1), (1, 2)):
        for count, figures in run_workers(devices, hosts):
            assert count == devices * hosts
            np.testing.assert_allclose(figures, alone, rtol=1e-7)


def test_importing_changes_no_jax_setting():
    script = (
        "import jax; before = dict(jax.config.values); from cndp_jax import *; "
        "print([k for k, v in before.items() if jax.config.values[k] != v])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_solving_leaves_the_precision_setting_alone():
    cndp_jax.assign(cndp_jax.load("baskan-1"))
    assert jax.numpy.zeros(1).dtype == np.float32
