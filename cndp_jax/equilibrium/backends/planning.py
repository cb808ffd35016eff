"""Choose the devices, the width of a batch and the form of the incidence."""

from typing import NamedTuple

import jax

from cndp_jax.equilibrium.backends.batch import Roads
from cndp_jax.equilibrium.footprint import Footprint
from cndp_jax.equilibrium.paths.sizes import Sizes
from cndp_jax.equilibrium.placement import Workload
from cndp_jax.errors import InputError
from cndp_jax.runtime.devices import Hardware
from cndp_jax.runtime.hosts import host_count
from cndp_jax.runtime.memory import GB

# Measured on a CPU:
TINY = 1000  # members times paths and links: one device does, and its compile may be unoptimised
FEW_PATHS = 64
WIDE = 8  # designs a device; fewer are solved one by one, since a batch would be no faster
CALL_SIZE = 256  # members; more would save little, and hold more memory
DENSE_ENTRIES_A_SLOT = 3  # a compact slot costs about as much as this many dense entries
# From the data sheet of an A100, and not measured:
FLOPS, BANDWIDTH, LAUNCH_SECONDS = 19.5e12, 1.555e12, 4e-6
WIDEST_BATCH = 1024
BLAS_BYTES = 2**22  # its workspace


class Arrangement(NamedTuple):
    devices: int
    members: int  # a device and call
    width: int
    dense: bool


def dense_is_faster(sizes: Sizes, width: int, on_card: bool) -> bool:
    """For the two products of a conjugate-gradient step."""
    entries = 2 * sizes.paths * sizes.segments
    slots = sizes.slots
    if not on_card:
        return entries <= max(DENSE_ENTRIES_A_SLOT * slots, 2048)
    # A dense entry is read once and multiplied a design; a slot reads 4 bytes a design.
    dense = entries * max(2 * width / FLOPS, 4 / BANDWIDTH)
    return dense <= slots * 4 * width / BANDWIDTH + 2 * LAUNCH_SECONDS


def _widest_on_a_core(sizes: Sizes, members: int) -> int:
    if members < WIDE:
        return 1
    return 32 if sizes.paths > FEW_PATHS else 256


def bytes_on_card(roads: Roads, sizes: Sizes, arrangement: Arrangement, gradient: bool) -> float:
    """Fitted to the compiler's own figures for an A100."""
    (scenarios, _, _, destinations), links = roads.trips.shape, len(roads.variable)
    pairs = 0 if roads.pair is None else len(roads.pair)
    routing, word = roads.routing, roads.trips.dtype.itemsize
    slots = sizes.slots
    matrices = (8 + 2 * word) * sizes.paths * sizes.segments if arrangement.dense else 30 * slots
    shared = sum(part.nbytes for part in jax.tree.leaves(roads)) + matrices
    solving = sizes.paths * (24 + 6 * word) + links * 4 * word
    if pairs:
        shared += (8 + 2 * word) * pairs * links if arrangement.dense else 200 * sizes.pair_pieces
        solving += word * (20 * pairs + roads.trips[0].size)
    core = len(routing.core)
    measuring = word * (len(routing.arc_link) + 2 * core * (core + destinations) + sizes.paths)
    copies = 2 if scenarios == 1 else 3
    member = word * (scenarios * (copies * (sizes.paths + pairs) + links) + 2 * gradient * links)
    working = arrangement.width * max(solving, measuring) + BLAS_BYTES * arrangement.dense
    return shared + working + arrangement.members * member


class Planner(NamedTuple):
    hardware: Hardware
    roads: Roads
    footprint: Footprint
    work: Workload
    incidence: str

    def arrange(self, sizes: Sizes) -> Arrangement:
        """The first that fits: narrower batches cost less than fewer devices."""
        batch = -(-self.work.batch // host_count())
        is_tiny = batch * (sizes.paths + self.footprint.links) <= TINY
        card = self.hardware.card_bytes
        most = 1 if is_tiny else min(len(self.hardware.devices), -(-batch // (WIDE if card else 2)))
        for devices in range(most, 0, -1):
            each = 1 << (-(-batch // devices) - 1).bit_length()
            width = min(WIDEST_BATCH if card else _widest_on_a_core(sizes, each), each)
            fewest = 1 if devices == 1 or card else min(width, WIDE)
            while width >= fewest:
                members = width if card else max(width, min(each, CALL_SIZE // devices))
                for dense in self._forms(sizes, width):
                    arrangement = Arrangement(devices, members // width * width, width, dense)
                    needed, budget = self._memory(sizes, arrangement)
                    if needed <= budget:
                        return arrangement
                width //= 2
        if not (card or self.incidence == "dense"):
            return arrangement  # the host's own estimate let the job start
        remedy = "--incidence compact" if self.incidence == "dense" else "--device cpu"
        raise InputError(
            f"one design needs about {needed / GB:.2f} GB on the device, and it may use "
            f"{budget / GB:.2f} GB. Choose {remedy}, or raise any budget (--memory GB)"
        )

    def _forms(self, sizes: Sizes, width: int) -> list[bool]:
        """Whether dense, in order of preference."""
        if self.incidence != "auto":
            return [self.incidence == "dense"]
        on_card = self.hardware.card_bytes is not None
        return [True, False] if dense_is_faster(sizes, width, on_card) else [False]

    def _memory(self, sizes: Sizes, arrangement: Arrangement) -> tuple[float, float]:
        """The bytes needed, and the bytes at hand."""
        budget, (devices, _, width, dense) = self.work.memory, arrangement
        if card := self.hardware.card_bytes:
            needed = bytes_on_card(self.roads, sizes, arrangement, self.work.gradient)
            return needed, min(card, budget)
        matrices = 24 * dense * devices * sizes.paths * sizes.segments
        return self.footprint.on_devices(devices, width, sizes.paths) + matrices, budget
