"""Whether designs are solved on the host or on the devices.

The host needs no compile, and works only on the paths that a design uses. The devices solve many
designs for the price of a few, and have no interpreter between their operations. The choice rests
on sizes alone, never on the clock, so a run repeats.
"""

import sys
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple

from cndp_jax.equilibrium.host.routes import Routes
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.runtime.hosts import host_count

if TYPE_CHECKING:
    from cndp_jax.runtime.devices import Hardware

# Measured on a CPU. An accelerator gets every population.
WIDE = 8  # designs a device; fewer are solved one by one, since lanes would be no faster
LEAST_DESIGNS = 64  # in all; the host is done with fewer before a compile would be
MOST_ROWS_IF_NARROW = 1000  # above this, SciPy's products beat XLA's on a single design
MOST_VISITS = 2_000_000  # origins times arcs; above this, so does the host's true gap


class Workload(NamedTuple):
    batch: int  # designs at a time
    total: int  # at most
    gradient: bool
    kernel: str
    memory: float  # bytes


def accelerator(settings: SolverSettings) -> "Hardware | None":
    """The devices that the settings ask for, unless they are plain CPU cores.

    JAX, which takes longer to import than a town takes to assign, is left alone where it can be.
    """
    is_possible = "jax" in sys.modules or find_spec("jax_plugins") or find_spec("libtpu")
    if settings.device == "cpu" or (settings.device == "auto" and not is_possible):
        return None
    from cndp_jax.runtime.devices import Hardware

    hardware = Hardware.find(settings.device, settings.precision)
    return None if hardware.platform == "cpu" else hardware


def suits_devices(routes: Routes, work: Workload, settings: SolverSettings) -> bool:
    """`routes` are those of one design at equilibrium."""
    if work.total > 1 and (settings.precision == "float32" or host_count() > 1):
        return True
    if work.total > 1 and accelerator(settings):
        return True
    is_small = routes.groups.row_count <= MOST_ROWS_IF_NARROW
    return (
        work.total >= LEAST_DESIGNS
        and routes.graph.visits <= MOST_VISITS
        and (work.batch >= 2 * WIDE or is_small)
    )
