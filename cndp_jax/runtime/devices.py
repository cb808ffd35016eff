"""This host's devices, and the precision that they compute in."""

import contextlib
import os
from dataclasses import dataclass, replace
from typing import Any

import jax
import numpy as np
from jax.sharding import Mesh, NamedSharding, PartitionSpec

from cndp_jax.errors import InputError
from cndp_jax.runtime.threads import core_count

AXIS = "population"


@dataclass(frozen=True)
class Hardware:
    devices: tuple[Any, ...]
    precision: str

    @classmethod
    def find(cls, device: str = "auto", precision: str = "float64") -> "Hardware":
        _use_every_core()
        try:
            devices = jax.local_devices(backend=None if device == "auto" else device)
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
        return np.dtype(self.precision).type

    @property
    def platform(self) -> str:
        return str(self.devices[0].platform)

    def at_most(self, count: int) -> "Hardware":
        return replace(self, devices=self.devices[:count])

    def in_float64(self) -> "Hardware":
        return Hardware.find("cpu") if self.platform == "tpu" else Hardware(self.devices, "float64")

    def scope(self) -> Any:
        """A context in which JAX computes in this precision; the global setting is untouched."""
        return jax.enable_x64(self.precision == "float64")

    def sharding(self, dealt: bool = False) -> NamedSharding:
        """A copy on every device, or the first axis dealt among them."""
        mesh = Mesh(np.array(self.devices), (AXIS,))
        return NamedSharding(mesh, PartitionSpec(AXIS) if dealt else PartitionSpec())

    def put(self, tree: Any) -> Any:
        with self.scope():
            return jax.device_put(tree, self.sharding())


def _use_every_core() -> None:
    """Show each core as a device, unless the user chose a count or JAX has already started."""
    chosen = "xla_force_host_platform_device_count" in os.environ.get("XLA_FLAGS", "")
    if not chosen and jax.config.values["jax_num_cpu_devices"] < 0:
        with contextlib.suppress(RuntimeError):
            jax.config.update("jax_num_cpu_devices", core_count())
