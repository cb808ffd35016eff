"""This host's devices, and the precision that they compute in."""

import contextlib
import logging
import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import jax
import numpy as np
from jax.sharding import Mesh, NamedSharding, PartitionSpec

from cndp_jax.errors import InputError
from cndp_jax.forks import has_lost_jax
from cndp_jax.runtime.backend import usual_promotion
from cndp_jax.runtime.hosts import least
from cndp_jax.runtime.limits import core_count

AXIS = "population"
JAXS_PART = 0.75  # of a card's memory, which is all that JAX takes unless it is told otherwise
SMALL_CARD = 16e9  # bytes, assumed of one that does not say
REMEDY = "Install or repair JAX's build for the device (docs/hardware.md says how)"
FORKED = (
    "this work needs JAX, which cannot run in a process that was forked after JAX had started. "
    'Start the processes with multiprocessing.get_context("spawn") instead'
)

# JAX 0.12 deprecates the class, for a function that JAX 0.10 lacks.
_on_one_device: Any = getattr(jax.sharding, "make_single_device_sharding", None)
_on_one_device = _on_one_device or jax.sharding.SingleDeviceSharding
_start_faults: list[str] = []  # JAX tries its plugins only once


@dataclass(frozen=True)
class Hardware:
    devices: tuple[Any, ...]
    precision: str
    card_bytes: float | None = None  # the memory that JAX has on each accelerator

    @classmethod
    def find(cls, device: str = "auto", precision: str = "float64") -> "Hardware":
        """On a cluster, every host takes what the poorest has, so that all plan alike."""
        devices = _local_devices(device)
        is_cpu = devices[0].platform == "cpu"
        memory = 0 if is_cpu else int(min(map(card_bytes, devices)))
        count, least_memory, all_are_cpus = least(len(devices), memory, is_cpu)
        if not (least_memory or all_are_cpus):
            raise InputError("only some hosts have an accelerator; choose the device cpu on all")
        if is_cpu:
            return cls(tuple(devices[:1]), precision)  # threads call it side by side
        if devices[0].platform == "tpu" and precision == "float64":
            raise InputError("a TPU has no float64; choose the precision float32")
        return cls(tuple(devices[:count]), precision, float(least_memory))

    @property
    def dtype(self) -> type:
        return np.dtype(self.precision).type

    @property
    def platform(self) -> str:
        return str(self.devices[0].platform)

    @property
    def lanes(self) -> int:
        """The calls that it runs side by side."""
        return 1 if self.card_bytes else core_count()

    def at_most(self, count: int | None) -> "Hardware":
        return replace(self, devices=self.devices[:count])

    def in_float64(self) -> "Hardware":
        is_able = self.platform != "tpu"
        return replace(self, precision="float64") if is_able else Hardware.find("cpu")

    @contextlib.contextmanager
    def scope(self) -> Iterator[None]:
        """JAX computes in this precision inside; the global setting is untouched."""
        if has_lost_jax():
            raise InputError(FORKED)
        try:
            # Our own results hold NaN and infinity on purpose, for figures that are not known.
            with (
                jax.debug_nans(False),
                jax.debug_infs(False),
                usual_promotion(),
                jax.enable_x64(self.precision == "float64"),
            ):
                yield
        except (RuntimeError, ValueError) as error:
            if "RESOURCE_EXHAUSTED" not in str(error) and "out of memory" not in str(error).lower():
                raise
            raise InputError(
                f"the {self.platform} device ran out of memory. JAX says: {_gist(error)}. "
                "Set a lower budget (--memory GB), or choose --incidence compact or a smaller "
                "population, and close other programs that use the device"
            ) from None

    def sharding(self, dealt: bool = False) -> Any:
        """A copy on every device, or the first axis dealt among them."""
        if len(self.devices) == 1:  # calls then take NumPy's arrays twice as fast
            return _on_one_device(self.devices[0])
        mesh = Mesh(np.array(self.devices), (AXIS,))
        return NamedSharding(mesh, PartitionSpec(AXIS) if dealt else PartitionSpec())

    def put(self, tree: Any) -> Any:
        with self.scope():
            return jax.device_put(tree, self.sharding())


def card_bytes(device: Any) -> float:
    """The allocator's limit is JAX's part of the card already."""
    with contextlib.suppress(RuntimeError, KeyError, TypeError):
        return float(device.memory_stats()["bytes_limit"])
    return JAXS_PART * SMALL_CARD


def _local_devices(device: str) -> list[Any]:
    """A plugin that fails is an error if its device was asked for, and else a warning."""
    logger, known = logging.getLogger("jax._src.xla_bridge"), len(_start_faults)
    logger.addFilter(_note_fault)
    try:
        devices = jax.local_devices(backend=None if device == "auto" else device)
    except (RuntimeError, AssertionError) as error:
        devices, reason = [], _gist(error)
        if device in ("auto", "cpu"):
            _start_faults.append(reason)
            with contextlib.suppress(RuntimeError, AssertionError):  # it may have started first
                devices = jax.local_devices(backend="cpu")
        if not devices:
            wanted = "" if device == "auto" else f"{device} "
            unset = ", with JAX_PLATFORMS unset" if os.environ.get("JAX_PLATFORMS") else ""
            raise InputError(
                f"JAX finds no {wanted}device. It says: {'; '.join(_start_faults) or reason}. "
                f"{REMEDY}, or choose the device cpu{unset}"
            ) from None
    finally:
        logger.removeFilter(_note_fault)
    if device == "auto" and devices[0].platform == "cpu" and _start_faults[known:]:
        warnings.warn(
            f"JAX could not start an accelerator, so this runs on the CPU. It says: "
            f"{'; '.join(_start_faults)}. {REMEDY}, or choose the device cpu",
            stacklevel=1,
        )
    return devices


def _note_fault(record: logging.LogRecord) -> bool:
    """Keep the reason of what JAX would log with a traceback."""
    if record.levelno < logging.WARNING:
        return True
    _start_faults.append(_gist(record.exc_info[1] if record.exc_info else record.getMessage()))
    return False


def _gist(fault: object) -> str:
    return " ".join(str(fault).split())[:500].rstrip(".") or "no backend has started"
