"""The road network and its link travel times."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Bools, Floats, Ints, amount_faults, describe_faults, freeze


@dataclass(frozen=True, eq=False)
class Network:
    """Directed links with time t = alpha + beta (x / (capacity + y))^power.

    For a BPR link, alpha is the free-flow time and beta is the free-flow time times BPR's b.
    An infinite alpha closes a link. Capacity may be 0 only where beta is 0 or the link is closed.
    """

    node_ids: tuple[str, ...]
    link_ids: tuple[str, ...]
    tail: Ints  # [links], positions in node_ids
    head: Ints
    alpha: Floats
    beta: Floats
    capacity: Floats
    power: Floats
    length: Floats
    toll: Floats
    through: Bools  # [nodes], False where a route may start or end but never pass
    link_names: tuple[str, ...] | None = None
    coordinates: Floats | None = None  # [nodes, 2], NaN where unknown

    def __post_init__(self) -> None:
        if not self.link_ids:
            raise InputError("the network has no links")
        for name in ("tail", "head"):
            freeze(self, name, np.int64, self.link_count)
        for name in ("alpha", "beta", "capacity", "power", "length", "toll"):
            freeze(self, name, np.float64, self.link_count)
        freeze(self, "through", np.bool_, self.node_count)
        if faults := self._faults():
            raise InputError(*faults)

    def _faults(self) -> list[str]:
        def where(link: int) -> str:
            return f"link {self.link_ids[link]}"

        ends = np.stack([self.tail, self.head])
        faults = describe_faults(
            (ends.min(axis=0) < 0) | (ends.max(axis=0) >= self.node_count),
            lambda link: f"{where(link)} ends at an unknown node",
        )
        faults += amount_faults("alpha", np.where(self.is_open, self.alpha, 0), where)
        for name in ("beta", "capacity", "power", "length", "toll"):
            faults += amount_faults(name, getattr(self, name), where)
        faults += describe_faults(
            (self.capacity == 0) & self.is_congestible,
            lambda link: f"{where(link)}: capacity is 0, so its travel time is undefined",
        )
        if len(set(self.link_ids)) < self.link_count:
            repeated, count = Counter(self.link_ids).most_common(1)[0]
            faults.append(f"link id {repeated} is used {count} times")
        return faults

    @property
    def link_count(self) -> int:
        return len(self.link_ids)

    @property
    def node_count(self) -> int:
        return len(self.node_ids)

    @property
    def is_open(self) -> Bools:
        return self.alpha != np.inf

    @property
    def is_congestible(self) -> Bools:
        """Links whose time depends on their flow."""
        return self.is_open & (self.beta > 0) & (self.power > 0)

    def time(self, flow: Floats, expansion: Floats | float = 0.0) -> Floats:
        """Travel time by link (Eq. 11); infinite on closed links."""
        return self.alpha + self.delay(flow, expansion)

    def delay(self, flow: Floats, expansion: Floats | float = 0.0) -> Floats:
        """The part of the travel time above alpha."""
        capacity = np.where(self.is_congestible, self.capacity + expansion, np.inf)
        return self.beta * (flow / capacity) ** self.power
