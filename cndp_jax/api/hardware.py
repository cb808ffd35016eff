"""Devices, precision and compiler settings for one call."""

import contextlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import jax
import numpy as np
from jax.experimental import multihost_utils
from jax.sharding import Mesh, NamedSharding, PartitionSpec

from cndp_jax.equilibrium.device.population import AXIS
from cndp_jax.errors import InputError

PRECISIONS = {"float64": np.float64, "float32": np.float32}
PLATFORMS = ("auto", "cpu", "gpu", "tpu")
A_WEEK = 7 * 24 * 3600
COMPILER_OPTIONS: dict[str, dict[str, Any]] = {
    "cpu": {
        # Each core is a device of its own, so splitting small operations only adds waiting.
        "xla_disable_hlo_passes": "cpu-parallel-task-assigner",
        "xla_cpu_multi_thread_eigen": False,
        "xla_cpu_experimental_ynn_fusion_type": "",
        "xla_cpu_prefer_vector_width": 512,
        # By default XLA aborts when one device finishes 40 s before another.
        "xla_cpu_collective_call_warn_stuck_seconds": A_WEEK,
        "xla_cpu_collective_call_terminate_timeout_seconds": A_WEEK,
        "xla_cpu_collective_timeout_seconds": A_WEEK,
    },
    "gpu": {"xla_gpu_deterministic_ops": True},
}


@dataclass(frozen=True)
class Hardware:
    devices: tuple[Any, ...]
    precision: str

    @classmethod
    def find(cls, device: str = "auto", precision: str = "float64") -> "Hardware":
        if precision not in PRECISIONS:
            raise InputError(f"precision is {precision!r}; it must be float64 or float32")
        if device not in PLATFORMS:
            raise InputError(f"device is {device!r}; it must be one of {', '.join(PLATFORMS)}")
        _use_every_core()
        try:
            devices = jax.devices(None if device == "auto" else device)
        except RuntimeError:
            raise InputError(
                f"JAX finds no {device} device. Install JAX's build for it "
                "(docs/performance.md says how), or choose the device cpu"
            ) from None
        if devices[0].platform == "tpu" and precision == "float64":
            raise InputError("a TPU has no float64; choose the precision float32")
        return cls(tuple(devices), precision)

    @property
    def dtype(self) -> type:
        return PRECISIONS[self.precision]

    @property
    def platform(self) -> str:
        return str(self.devices[0].platform)

    @property
    def mesh(self) -> Mesh:
        return Mesh(np.array(self.devices), (AXIS,))

    def in_float64(self) -> "Hardware":
        return Hardware.find("cpu") if self.platform == "tpu" else Hardware(self.devices, "float64")

    def scope(self) -> Any:
        """A context in which JAX computes in this precision; the global setting is untouched."""
        return jax.enable_x64(self.precision == "float64")

    def put(self, tree: Any) -> Any:
        """Copy host arrays to every device, on every host."""
        everywhere = NamedSharding(self.mesh, PartitionSpec())
        with self.scope():
            if jax.process_count() == 1:
                return jax.device_put(tree, everywhere)
            return jax.tree.map(
                lambda part: jax.make_array_from_process_local_data(everywhere, np.asarray(part)),
                tree,
            )

    def run(self, function: Callable[..., Any], static: Any, *arrays: Any) -> Any:
        """Call `function(static, *arrays)`, compiled."""
        with self.scope():
            return _compiled(function, self.platform, self.mesh)(static, *arrays)


def agree(*values: int) -> list[int]:
    """The largest of each value over all hosts, so that clocks and signals cannot part them."""
    if jax.process_count() == 1:
        return list(values)
    return [int(v) for v in multihost_utils.process_allgather(np.int32(values)).max(axis=0)]


def _use_every_core() -> None:
    """Show each core as a device, unless the user chose a count or JAX has already started."""
    chosen = "xla_force_host_platform_device_count" in os.environ.get("XLA_FLAGS", "")
    if not chosen and jax.config.values["jax_num_cpu_devices"] < 0:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        with contextlib.suppress(RuntimeError):
            jax.config.update("jax_num_cpu_devices", cores or 1)


@cache
def _compiled(function: Callable[..., Any], platform: str, mesh: Mesh) -> Any:
    return jax.jit(
        function,
        static_argnums=0,
        out_shardings=NamedSharding(mesh, PartitionSpec()),
        compiler_options=_known_options(platform),
    )


@cache
def _known_options(platform: str) -> dict[str, Any]:
    """The options that this XLA accepts: they only tune, and releases rename them."""

    def accepted(options: dict[str, Any]) -> bool:
        value = jax.device_put(np.float32(0), jax.local_devices(backend=platform)[0])
        try:
            jax.jit(lambda same: same).lower(value).compile(options)
        except jax.errors.JaxRuntimeError:
            return False
        return True

    options = COMPILER_OPTIONS.get(platform, {})
    if accepted(options):
        return options
    return {name: value for name, value in options.items() if accepted({name: value})}
