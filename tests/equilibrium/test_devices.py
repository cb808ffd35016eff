import json
import os
import re
import socket
import subprocess
import sys
from dataclasses import replace

import jax
import numpy as np
import pytest
from small_problems import UNOPTIMISED_FLAGS, grid

import cndp_jax
from benchmarks import a100
from cndp_jax.design.searching.methods import build_method
from cndp_jax.runtime.devices import Hardware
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
method = type("Own", (cndp_jax.DE,), {})  # its trials are solved in full wherever it runs
solution = cndp_jax.solve(problem, method(), population=64, **settings)
figures = [*evaluation.objective, *solution.history.best, solution.objective, solution.assignments]
print(json.dumps([solution.environment["device_count"], figures]))
"""


def as_cards(count=1, precision="float64"):
    """The accelerator's plan, on devices of the CPU."""
    cards = tuple(jax.devices("cpu")[:count])
    return replace(a100.card_plan_on_cpu(), devices=cards, precision=precision)


def problem_and_form(compact):
    return (grid(0, budget=20), "compact") if compact else (cndp_jax.load("baskan-1"), "dense")


def lowered(program, platform):
    arrays = program.tree.unflatten([jax.ShapeDtypeStruct(*each) for each in program.shapes])
    with program.hardware.scope():
        jitted = jax.jit(program.function, static_argnums=0)
        text = jax.export.export(jitted, platforms=[platform])(
            program.static, *arrays
        ).mlir_module()
    text = re.sub(r"^#loc.*", "", text, flags=re.M)  # source locations
    for forbidden in ("callback", "infeed", "outfeed", "stablehlo.send"):
        assert forbidden not in text
    assert ("f64" in text) == (program.hardware.precision == "float64")
    return text


@pytest.mark.parametrize(("platform", "precision"), TARGETS)
@pytest.mark.parametrize("method", METHODS)
def test_generations_lower_for_accelerators_with_no_host_callback(method, platform, precision):
    problem, form = problem_and_form(compact=method == "memetic")
    search = a100.search_on(
        as_cards(1, precision), problem, build_method(method).sized(18, 1), form
    )
    assert "stablehlo.while" in lowered(a100.search_program(*search)[0], platform)


@pytest.mark.parametrize(("platform", "precision"), TARGETS)
@pytest.mark.parametrize("compact", [False, True])
def test_a_population_lowers_for_accelerators(compact, platform, precision):
    problem, form = problem_and_form(compact)
    engine = a100.engine_on(as_cards(1, precision), problem, 64, True, form)
    text = lowered(a100.population_program(*engine), platform)
    assert "stablehlo.while" in text
    products = [line for line in text.splitlines() if "stablehlo.dot_general" in line]
    assert bool(products) != compact
    assert all("HIGHEST" in line for line in products)


def test_devices_never_wait_for_each_other():
    program = a100.population_program(*a100.engine_on(as_cards(2), grid(0), 64, False, "compact"))
    text = program.compile().as_text()
    assert len(program.hardware.devices) == 2
    assert "while" in text
    assert not re.search("all-reduce|all-gather|all-to-all|collective-|reduce-scatter", text)


@pytest.mark.slow
def test_two_cards_share_a_batch(monkeypatch):
    problem, designs = grid(0), np.random.default_rng(0).uniform(0, 8, (37, 6))
    on_host, cards = cndp_jax.evaluate(problem, designs, gap=1e-10), as_cards(2)
    monkeypatch.setattr(Hardware, "find", lambda *_: cards)
    found = cndp_jax.evaluate(problem, designs, gap=1e-10, incidence="compact")
    assert (on_host.engine, found.engine) == ("host", "compiled")
    np.testing.assert_allclose(found.objective, on_host.objective, rtol=1e-8)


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
def test_several_cores_and_late_hosts_agree_with_one_core(tmp_path):
    ((_, alone),) = run_workers(tmp_path / "alone", devices=1, hosts=1)
    for devices, hosts in ((3, 1), (1, 2)):
        for count, figures in run_workers(tmp_path / str(hosts), devices, hosts):
            assert count == hosts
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
