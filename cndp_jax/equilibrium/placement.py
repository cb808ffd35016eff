"""Whether designs are solved on the host or on the devices.

The host needs no compile, and works only on the paths that a design uses. The devices solve many
designs for the price of a few, and have no interpreter between their operations. The choice rests
on sizes alone, never on the clock, so a run repeats.
"""

import sys
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple

from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.settings import SolverSettings
from cndp_jax.model.problem import Problem
from cndp_jax.runtime.hosts import host_count
from cndp_jax.runtime.limits import core_count
from cndp_jax.runtime.memory import memory_budget
from cndp_jax.runtime.workers import CAN_START

if TYPE_CHECKING:
    from cndp_jax.runtime.devices import Hardware

# Measured on a CPU. An accelerator gets every population.
LEAST_DESIGNS = 400  # in all; the host is done with fewer before a compile would be
# Origins times arcs. Above this each design uses few of the paths that a population needs, and the
# host, which leaves out the others, is several times faster.
MOST_VISITS = 600_000
MOST_CORES = 16  # for one search; more descents at once would mostly repeat each other
DESIGNS_A_CARD = 256
DESIGNS_A_CORE, PAIRS_A_CORE = 64, 30_000  # a second core is hardly worth less, in all designs


class Workload(NamedTuple):
    batch: int  # designs at a time
    total: int  # at most
    gradient: bool
    kernel: str
    memory: float  # bytes
    error: bool = False
    is_whole_search: bool = False  # its steps are compiled with its equilibria, for one device


def accelerator(settings: SolverSettings) -> "Hardware | None":
    """The devices that the settings ask for, unless they are plain CPU cores.

    JAX, which takes longer to import than a town takes to assign, is left alone where it can be.
    """
    is_possible = "jax" in sys.modules or find_spec("jax_plugins") or find_spec("libtpu")
    if settings.device == "cpu" or (settings.device == "auto" and not is_possible):
        return None
    from cndp_jax.runtime.devices import Hardware

    hardware = Hardware.find(settings.device, settings.precision)
    return hardware if hardware.card_bytes else None


def designs_at_once(settings: SolverSettings) -> int:
    """How many designs of a search are solved for the price of one."""
    hardware = accelerator(settings)
    return DESIGNS_A_CARD * len(hardware.devices) if hardware else min(core_count(), MOST_CORES)


def worker_count(problem: Problem, settings: SolverSettings) -> int:
    """The processes that may help the host, each with its own copy of the paths."""
    if not CAN_START:
        return 0
    footprint = Footprint.estimate(problem)
    spare = memory_budget(settings.memory) - footprint.total(members=2)
    return int(max(0, min(core_count() - 1, spare // footprint.worker())))


def needs_devices(settings: SolverSettings) -> bool:
    """Whether populations go to the devices however small they are."""
    is_asked_for = settings.precision == "float32" or settings.incidence != "auto"
    return is_asked_for or host_count() > 1 or accelerator(settings) is not None


def suits_one_device(problem: Problem, batch: int, settings: SolverSettings) -> bool:
    """Whether a search gains more from never leaving one device than from using them all."""
    if host_count() > 1:
        return False
    if hardware := accelerator(settings):
        return len(hardware.devices) == 1 or batch <= DESIGNS_A_CARD
    is_light = batch * Footprint.estimate(problem).pairs <= PAIRS_A_CORE
    return is_light or min(core_count(), batch / DESIGNS_A_CORE) <= 2


def suits_devices(routes: Routes, work: Workload, settings: SolverSettings) -> bool:
    """`routes` are those of one design at equilibrium."""
    if work.total > 1 and needs_devices(settings):
        return True
    is_long = work.total >= LEAST_DESIGNS and work.batch > MOST_CORES
    return (is_long or work.is_whole_search) and routes.graph.visits <= MOST_VISITS
