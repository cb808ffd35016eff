"""Compile functions once: with tuned options, and through the cache on disk where that is on."""

import contextlib
import hashlib
import os
import platform
import re
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

import jax
import jaxlib
import numpy as np
from jax import lax

from cndp_jax.runtime import cache as disk
from cndp_jax.runtime.clock import Clock, is_at_work
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.hosts import agree

try:
    from jax.experimental.xla_metadata import xla_metadata_call  # type: ignore[attr-defined]
except ImportError:  # before JAX 0.11
    from jax.experimental.scheduling_groups import xla_metadata_call

COMPILER_OPTIONS: dict[str, dict[str, Any]] = {
    "cpu": {
        # Each core has calls of its own, so splitting small operations only adds waiting.
        "xla_disable_hlo_passes": "cpu-parallel-task-assigner",
        "xla_cpu_multi_thread_eigen": False,
        "xla_cpu_experimental_ynn_fusion_type": "",
        "xla_cpu_prefer_vector_width": 512,
        "xla_llvm_disable_expensive_passes": True,  # a tenth off the compile, and as fast
        "xla_cpu_use_fusion_emitters": False,  # the older ones take half the time
    },
    # Tuning picks kernels by a stopwatch, so two runs could round differently.
    "gpu": {"xla_gpu_autotune_level": 0, "xla_gpu_enable_triton_gemm": False},
}
Effort = Literal["none", "some", "full"]  # the compiler's, on a CPU
EFFORTS: dict[Effort, dict[str, Any]] = {
    "none": {"xla_backend_optimization_level": 0},
    "some": {"xla_backend_optimization_level": 1},
    "full": {},
}
SETTINGS_THAT_COUNT = "jax_threefry_partitionable", "jax_default_matmul_precision"

PROGRAMS_KEPT, SETTINGS_KEPT = 64, 512
LARGEST_SETTING = 2048  # bytes
Executable = Callable[..., Sequence[jax.Array]]  # on flat arrays
_programs: dict["Program", Executable] = {}
_under_way: dict["Program", Future[Executable]] = {}


def as_one_function(function: Callable[..., Any]) -> Callable[..., Any]:
    """Have XLA compile it for a CPU as a whole, with no dispatch between its operations.

    It may hold no scatter, sort or custom call.
    """

    def reading_all(*arguments: Any) -> tuple[Any, Any]:
        # JAX 0.10 aborts the process if such a function turns out not to read an argument.
        firsts = [lax.slice(x, [0] * x.ndim, [1] * x.ndim) for x in jax.tree.leaves(arguments)]
        return function(*arguments), firsts

    marked = xla_metadata_call(reading_all, xla_cpu_small_call="true", inlineable="false")
    # The barriers keep XLA from moving constants in, and from dropping what was read.
    return lambda *arguments: lax.optimization_barrier(
        marked(*lax.optimization_barrier(arguments))
    )[0]


@dataclass(frozen=True)
class Program:
    """`function(static, shared, *dealt)` on each device, with its own part of the `dealt` arrays.

    Devices never talk to each other: the host deals and gathers. So none can time out on another.
    """

    function: Callable[..., Any]
    static: Any
    hardware: Hardware
    effort: Effort
    tree: Any
    shapes: tuple[Any, ...]

    @classmethod
    def of(
        cls,
        function: Callable[..., Any],
        static: Any,
        hardware: Hardware,
        effort: Effort,
        *arrays: Any,
    ) -> "Program":
        leaves, tree = jax.tree.flatten(arrays)
        shapes = tuple((leaf.shape, leaf.dtype) for leaf in leaves)
        return cls(function, static, hardware, effort, tree, shapes)

    def begun(self, clock: Clock) -> Future[Executable]:
        """Compile it in the background, unless that is under way."""
        outcome = _under_way.get(self)
        if outcome is None or not is_at_work(outcome):
            outcome = _under_way[self] = clock.start(self._obtain)
            outcome.add_done_callback(lambda _: _under_way.pop(self, None))
        return outcome

    def ready(self, clock: Clock) -> Callable[..., Sequence[Any]]:
        """A function from the arrays to the leaves of the results. Compiling may raise Stopped."""
        executable = _programs.get(self)
        if agree(executable is None)[0]:
            status = clock.status
            clock.report(stage="compile")
            clock.check()
            executable = clock.result(self.begun(clock))
            clock.report(stage=status.stage)
        assert executable is not None

        def call(*arrays: Any) -> Sequence[Any]:
            with self.hardware.scope():
                results = executable(*jax.tree.leaves(arrays))
                np.asarray(results[0])  # waits, and raises any error here
                return results

        return call

    def compile(self) -> Any:
        hardware, shardings = self.hardware, self._shardings()

        def flat(*leaves: Any) -> Any:
            return jax.tree.leaves(self.function(self.static, *self.tree.unflatten(leaves)))

        call, dealt = flat, hardware.sharding(dealt=True)
        if len(hardware.devices) > 1:
            specs = tuple(each.spec for each in shardings)
            call = jax.shard_map(
                flat, mesh=dealt.mesh, in_specs=specs, out_specs=dealt.spec, check_vma=False
            )
        jitted = jax.jit(call, out_shardings=hardware.sharding(call is not flat), keep_unused=True)
        inputs = zip(self.shapes, shardings, strict=True)
        options = COMPILER_OPTIONS.get(hardware.platform, {})
        if hardware.platform == "cpu":
            options = options | EFFORTS[self.effort]
        with hardware.scope():
            lowered = jitted.lower(*(jax.ShapeDtypeStruct(*s, sharding=on) for s, on in inputs))
            return _compile(lowered, options)

    def _shardings(self) -> list[Any]:
        shared = self.tree.children()[0].num_leaves
        copied, dealt = self.hardware.sharding(), self.hardware.sharding(dealt=True)
        return [copied] * shared + [dealt] * (len(self.shapes) - shared)

    def _obtain(self) -> Executable:
        if self in _programs:
            return _programs[self]
        entry, device = self._entry(), self.hardware.devices[0]
        executable = self._load(entry) if entry else None
        if executable is None:
            compiled = executable = self.compile()
            if entry:
                # Not every backend can, and these calls are private to jaxlib.
                with contextlib.suppress(Exception):
                    disk.store(
                        entry, device.client.serialize_executable(compiled.runtime_executable())
                    )
        for old in list(_programs)[:-PROGRAMS_KEPT]:
            _programs.pop(old, None)
        _programs[self] = executable
        return executable

    def _entry(self) -> Path | None:
        settings = jax.config.values
        is_ours = type(self.static).__module__.startswith("cndp_jax.")  # else its code is unknown
        if settings["jax_compilation_cache_dir"] or not is_ours:
            return None
        devices = [(d.id, d.device_kind, d.client.platform_version) for d in self.hardware.devices]
        work = self.function.__name__, self.static, self.effort, str(self.tree), self.shapes
        chosen = os.environ.get("XLA_FLAGS"), *map(settings.get, SETTINGS_THAT_COUNT)
        return disk.entry_for(repr((_build(), devices, self.hardware.precision, work, chosen)))

    def _load(self, entry: Path) -> Executable | None:
        """Unlike JAX's own wrapper for executables, this needs no pickle."""
        serialised, devices = disk.load(entry), self.hardware.devices
        if serialised is None:
            return None
        try:
            from jaxlib.xla_client import DeviceList

            loaded = devices[0].client.deserialize_executable(serialised, DeviceList(devices))
        except Exception:  # whatever the cause, compiling mends it
            return None
        compiled: list[Executable] = []
        shardings = self._shardings()

        def execute(*leaves: Any) -> Sequence[Any]:
            if not compiled:
                with contextlib.suppress(Exception):  # a real fault comes up again below
                    return _execute(loaded, shardings, *leaves)
                compiled.append(self.compile())
            return compiled[0](*leaves)

        return execute


def _execute(loaded: Any, shardings: list[Any], *leaves: Any) -> list[Any]:
    placed = [
        _placed(leaf, on) if isinstance(leaf, np.ndarray | np.generic) else leaf
        for leaf, on in zip(leaves, shardings, strict=True)
    ]
    results = loaded.execute_sharded(placed)
    by_device = results.disassemble_into_single_device_arrays()
    return [parts[0] if len(parts) == 1 else np.concatenate(parts) for parts in by_device]


def _placed(values: Any, sharding: Any) -> jax.Array:
    """A search passes the same settings to every call, and to place one costs as much as a step."""
    if values.nbytes > LARGEST_SETTING:
        return jax.device_put(values, sharding)
    return _placed_setting(values.tobytes(), values.dtype, values.shape, sharding)


@lru_cache(SETTINGS_KEPT)
def _placed_setting(
    data: bytes, dtype: np.dtype, shape: tuple[int, ...], sharding: Any
) -> jax.Array:
    return jax.device_put(np.frombuffer(data, dtype).reshape(shape), sharding)


def _compile(lowered: Any, options: dict[str, Any]) -> Any:
    """Without the options that this XLA refuses: they only tune, and releases rename them."""
    try:
        return lowered.compile(options)
    except jax.errors.JaxRuntimeError as error:
        accepted = {name: value for name, value in options.items() if name not in str(error)}
        if accepted == options:
            raise
        return _compile(lowered, accepted)


@cache
def _build() -> str:
    """Changes whenever the machine code may: with our source, JAX or the processor."""
    processor = [platform.machine(), platform.node()]
    with contextlib.suppress(OSError, IndexError):
        described = Path("/proc/cpuinfo").read_text()
        processor[1] = re.findall(r"^(?:flags|Features).*", described, re.M)[0]
    hasher = hashlib.sha256(repr((jax.__version__, jaxlib.__version__, processor)).encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        hasher.update(path.read_bytes())
    return hasher.hexdigest()
