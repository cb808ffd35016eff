import csv
import os
import shutil
import signal
import tempfile
from pathlib import Path
from unittest import mock

import jax
import pytest
from hypothesis import settings
from small_problems import UNOPTIMISED_FLAGS

import cndp_jax
from cndp_jax.runtime.cache import keep_programs
from cndp_jax.runtime.programs import COMPILER_OPTIONS

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_configure(config):
    """Two CPU devices everywhere, and one compile cache that workers and commands share."""
    if not hasattr(config, "workerinput"):
        folder = os.environ["CNDP_CACHE_DIR"] = tempfile.mkdtemp(prefix="cndp-tests-")
        config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
    jax.config.update("jax_num_cpu_devices", 2)
    keep_programs(Path(os.environ["CNDP_CACHE_DIR"], "compiled"))
    compile_the_tests_own_code_unoptimised()


def compile_the_tests_own_code_unoptimised():
    """That saves minutes. The product's programs, and other processes, compile as for users."""
    usual = {"xla_backend_optimization_level": 3, "xla_cpu_use_fusion_emitters": True}
    for options in COMPILER_OPTIONS.values():
        options |= usual | options
    with mock.patch.dict(os.environ, XLA_FLAGS=UNOPTIMISED_FLAGS):
        jax.jit(abs)(1)  # XLA reads its flags once


@pytest.fixture(autouse=True)
def no_bound_is_withdrawn(request):
    """A user is warned of a bound that a design contradicts. Here it fails the test."""
    if request.node.get_closest_marker("false_bound"):
        yield
        return

    def fail(solution, bound, value):
        pytest.fail(f"a lower bound of {bound!r} is above a design's Z of {value!r}")

    with mock.patch("cndp_jax.design.appraising.claims.withdrawn", fail):
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of public networks and reference values beside the checkout."""
    if not SHARED.is_dir():
        reason = f"the public test networks are not in {SHARED}"
        if os.environ.get("CI") == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session")
def reference(shared):
    """Published objective values, by problem and column."""
    with (shared / "problems" / "reference.csv").open() as file:
        rows = {row.pop("problem"): row for row in csv.DictReader(file)}
    return {name: {k: float(v) for k, v in row.items() if v} for name, row in rows.items()}


@pytest.fixture(scope="session")
def load_any(shared):
    """Load a built-in problem or one of the shared ones, by name."""

    def load(name):
        file = shared / "problems" / f"{name}.toml"
        return cndp_jax.load(file if file.exists() else name)

    return load


@pytest.fixture
def float64():
    with jax.enable_x64(True):
        yield


@pytest.fixture
def no_lift(monkeypatch):
    """The lower bound then stays the system optimum's."""
    monkeypatch.setattr("cndp_jax.design.closing.spare_assignments", lambda *_: 0)
