"""Devices, precision and compiler settings for one call."""

import contextlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import jax
import numpy as np
from jax.experimental import multihost_utils
from jax.sharding import Mesh, NamedSharding, PartitionSpec

from cndp_jax.errors import InputError
from cndp_jax.runtime import programs

AXIS = "population"
PRECISIONS = {"float64": np.float64, "float32": np.float32}
PLATFORMS = ("auto", "cpu", "gpu", "tpu")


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

    def run(self, function: Callable[..., Any], static: Any, *arrays: Any, hasty: bool) -> Any:
        """Call `function(static, *arrays)`, compiled; in haste if it has little to do."""
        with self.scope():
            return programs.run(function, static, arrays, self.mesh, hasty)


def agree(*values: int) -> list[int]:
    """The largest of each value over all hosts, so that clocks and signals cannot part them."""
    if jax.process_count() == 1:
        return list(values)
    return [
        int(v) for v in multihost_utils.process_allgather(np.array(values, np.int32)).max(axis=0)
    ]


def _use_every_core() -> None:
    """Show each core as a device, unless the user chose a count or JAX has already started."""
    chosen = "xla_force_host_platform_device_count" in os.environ.get("XLA_FLAGS", "")
    if not chosen and jax.config.values["jax_num_cpu_devices"] < 0:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        with contextlib.suppress(RuntimeError):
            jax.config.update("jax_num_cpu_devices", cores or 1)
