"""How equilibria are to be solved."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from cndp_jax.errors import InputError
from cndp_jax.ranges import fields_of, require_ranges
from cndp_jax.runtime.clock import Status

if TYPE_CHECKING:
    from cndp_jax.equilibrium.measure import Measure

KERNELS = ("newton", "frank-wolfe")
PLATFORMS = ("auto", "cpu", "gpu", "tpu")
INCIDENCES = ("auto", "dense", "compact")
PRECISIONS = ("float64", "float32")


class Workload(NamedTuple):
    """How many designs a job has, from which its place is chosen."""

    batch: int  # at a time
    total: int  # at most
    memory: float  # bytes
    gradient: bool = False


@dataclass(frozen=True)
class SolverSettings:
    """The keywords that every public function takes."""

    gap: float = 1e-8
    kernel: str = "newton"
    device: str = "auto"
    precision: str = "float64"
    incidence: str = "auto"
    memory: float | None = None
    cores: int | None = None
    time_limit: float | None = None
    progress: Callable[[Status], None] | None = None
    objective: Callable[..., Any] | None = None

    @cached_property
    def measure(self) -> "Measure | None":
        if self.objective is None:
            return None
        from cndp_jax.equilibrium.measure import Measure

        return Measure(self.objective)

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> dict[str, Any]:
        """Those of a function's or a command's arguments that are settings."""
        return {f.name: arguments[f.name] for f in fields(cls) if f.name in arguments}

    def __post_init__(self) -> None:
        if not (self.objective is None or callable(self.objective)):
            raise InputError("objective must be a function of (flow, time, expansion)")
        require_ranges(**fields_of(self, "gap", "time_limit", "memory", "cores"))
        if self.kernel not in KERNELS:
            raise InputError(f"kernel is {self.kernel!r}; it must be {' or '.join(KERNELS)}")
        if self.precision not in PRECISIONS:
            raise InputError(f"precision is {self.precision!r}; it must be float64 or float32")
        if self.device not in PLATFORMS:
            raise InputError(f"device is {self.device!r}; it must be one of {', '.join(PLATFORMS)}")
        if self.incidence not in INCIDENCES:
            raise InputError(f"incidence is {self.incidence!r}; it must be auto, dense or compact")
