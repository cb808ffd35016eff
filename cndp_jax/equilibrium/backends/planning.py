"""Choose the form of the operators, the width of a batch, and how many accelerators to use."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import jax
import numpy as np

from cndp_jax.equilibrium.backends.batches import InBatches
from cndp_jax.equilibrium.backends.hierarchy import Hierarchy, plan_routing
from cndp_jax.equilibrium.backends.in_turn import InTurn
from cndp_jax.equilibrium.backends.layout import Form, in_precision
from cndp_jax.equilibrium.backends.trees import CompiledSweeps
from cndp_jax.equilibrium.kernel.kernels import KERNELS
from cndp_jax.equilibrium.model import Backend
from cndp_jax.equilibrium.paths.graph import RoadGraph
from cndp_jax.equilibrium.paths.routes import Routes
from cndp_jax.equilibrium.paths.sizes import Sizes
from cndp_jax.equilibrium.settings import SolverSettings, Workload
from cndp_jax.errors import InputError
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.hosts import host_count
from cndp_jax.runtime.memory import GB

FEW_PATHS = 64
NUMBERS_A_CALL, MOST_IN_TURN = 2**17, 256  # on a CPU: a call's flows, and its designs
WIDE = 8  # designs that are worth another accelerator
WIDEST_ON_A_CORE = 32
# From the data sheet of an A100, and not measured:
FLOPS, BANDWIDTH, LAUNCH_SECONDS = 19.5e12, 1.555e12, 4e-6
WIDEST_BATCH = 1024
BLAS_BYTES = 2**22  # its workspace


class Arrangement(NamedTuple):
    devices: int
    members: int  # a device and call
    form: Form


def dense_is_faster(sizes: Sizes, width: int) -> bool:
    """On an accelerator, for the two products of a conjugate-gradient step."""
    # A dense entry is read once and multiplied a design; a slot reads 4 bytes a design.
    dense = 2 * sizes.paths * sizes.segments * max(2 * width / FLOPS, 4 / BANDWIDTH)
    return dense <= sizes.slots * 4 * width / BANDWIDTH + 2 * LAUNCH_SECONDS


@dataclass(frozen=True, eq=False)
class Planner:
    hardware: Hardware
    graph: RoadGraph
    work: Workload
    settings: SolverSettings
    room: Sizes | None = None  # on a region: the least that arrays have, whatever the routes say

    @property
    def in_turn(self) -> bool:
        """A CPU has loops, unless the user asks for the accelerator's dense form."""
        return not self.hardware.card_bytes and self.settings.incidence != "dense"

    @cached_property
    def routing(self) -> Hierarchy:
        sweeps = self.graph.hierarchy and self.graph.hierarchy.compiled
        if self.room and isinstance(sweeps, CompiledSweeps):
            return in_precision(sweeps.routing, self.hardware.dtype)
        return in_precision(plan_routing(self.graph, self.in_turn), self.hardware.dtype)

    def sizes(self, routes: Routes) -> Sizes:
        """A region's all double together, so that a whole search meets only a few."""
        if (room := self.room) is None:
            return routes.sizes
        while not room.holds(routes.needed):
            room = room.doubled(self.graph.link_count)
        return room

    def backend(self, arrangement: Arrangement) -> Backend:
        if self.in_turn:
            return InTurn()
        is_predictable = arrangement.form == "dense" and KERNELS[self.settings.kernel].shows_errors
        return InBatches(arrangement.members, bool(self.hardware.card_bytes) and is_predictable)

    def arrange(self, sizes: Sizes) -> Arrangement:
        """The first that fits: narrower batches cost less than fewer devices."""
        graph, card = self.graph, self.hardware.card_bytes
        if self.in_turn:
            numbers = len(graph.demand) * (sizes.paths + graph.elastic_pairs + graph.link_count)
            members = 1 if self.room else min(NUMBERS_A_CALL // numbers, MOST_IN_TURN)
            return Arrangement(1, max(1, members), "loops")
        batch = -(-self.work.batch // host_count())
        for devices in range(min(len(self.hardware.devices), -(-batch // WIDE)), 0, -1):
            each = 1 << (-(-batch // devices) - 1).bit_length()
            width = min(WIDEST_BATCH if card else WIDEST_ON_A_CORE, each)
            while width:
                for form in self._forms(sizes, width):
                    needed = self.bytes_needed(
                        sizes, arrangement := Arrangement(devices, width, form)
                    )
                    if needed <= (budget := min(card or self.work.memory, self.work.memory)):
                        return arrangement
                width //= 2
        remedy = "--incidence compact" if self.settings.incidence == "dense" else "--device cpu"
        raise InputError(
            f"one design needs about {needed / GB:.2f} GB on the device, and it may use "
            f"{budget / GB:.2f} GB. Choose {remedy}, or raise any budget (--memory GB)"
        )

    def _forms(self, sizes: Sizes, width: int) -> list[Form]:
        """In order of preference."""
        if self.settings.incidence != "auto":
            return ["dense" if self.settings.incidence == "dense" else "gathers"]
        return ["dense", "gathers"] if dense_is_faster(sizes, width) else ["gathers"]

    def bytes_needed(self, sizes: Sizes, arrangement: Arrangement) -> float:
        """For a batch. It is fitted to the compiler's own figures for an A100."""
        routing, links, pairs = self.routing, self.graph.slot_count, self.graph.elastic_pairs
        scenarios, word = len(self.graph.demand), np.dtype(self.hardware.dtype).itemsize
        is_dense, distances = (
            arrangement.form == "dense",
            routing.origins.size * len(routing.destinations),
        )
        matrices = (8 + 2 * word) * sizes.paths * sizes.segments if is_dense else 30 * sizes.slots
        shared = sum(part.nbytes for part in jax.tree.leaves(routing)) + matrices
        solving = sizes.paths * (24 + 6 * word) + links * 4 * word
        if pairs:
            shared += (8 + 2 * word) * pairs * links if is_dense else 200 * sizes.pair_chunks
            solving += word * (20 * pairs + distances)
        sweeping = routing.node_count * routing.origins.shape[-1] + len(routing.arc_link)
        measuring = word * (sweeping + distances + sizes.paths)
        flows = (2 if scenarios == 1 else 3) * (sizes.paths + pairs) + 2 * links
        member = word * (scenarios * flows + 2 * self.work.gradient * links)
        each = max(solving, measuring) + member
        return shared + BLAS_BYTES * is_dense + arrangement.members * each
