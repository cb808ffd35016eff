"""The road network and its link travel times."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import (
    FAULTS_SHOWN,
    Bools,
    Floats,
    Ints,
    amount_faults,
    describe_faults,
    freeze,
)
from cndp_jax.model.delays import DELAYS, Bpr, Delay
from cndp_jax.model.display import Displayed
from cndp_jax.model.labels import REVERSE_SUFFIX
from cndp_jax.model.shapes import Shapes
from cndp_jax.model.turns import Turns, Wiring, wire

AMOUNTS = "beta", "capacity", "power", "length", "toll", "preload"


@dataclass(frozen=True, eq=False, repr=False)
class Network(Displayed):
    """Directed links with time t = alpha + beta (x / (capacity + y))^power.

    For a BPR link, alpha is the free-flow time and beta is the free-flow time times BPR's b.
    An infinite alpha closes a link. Capacity may be 0 only where beta is 0 or the link is closed.
    A link with another `vdf` has its free-flow time in alpha, and a beta of 0.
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
    preload: Any = 0.0  # [links], flow that congests but is not assigned
    capacity_scale: Any = 1.0  # [links], multiplies capacity and expansion in the delay function
    vdf: tuple[str, ...] | None = None  # keys of DELAYS; None stands for BPR on every link
    vdf_alpha: Any = 0.0  # [links], the parameters where `vdf` is not BPR
    vdf_beta: Any = 0.0
    turns: Turns | None = None
    shapes: Shapes | None = None
    crs: str | None = None  # of coordinates and shapes, such as "EPSG:4326"
    planned: Any = False  # [links], closed until a design gives them capacity
    count: Floats | None = None  # [links], observed vehicles; NaN where there is none
    # [links], the counts' standard deviations; the same. Only `calibrate` reads them.
    count_error: Floats | None = field(default=None, metadata={"stored": False})
    two_way_counts: bool = False  # whether a road's count is that of both its sides together
    period_hours: float = 1.0  # of the trips and counts, as far as it is known

    def __post_init__(self) -> None:
        if not self.link_ids:
            raise InputError("the network has no links")
        for name in ("tail", "head"):
            freeze(self, name, np.int64, self.link_count)
        for name in ("alpha", *AMOUNTS, "capacity_scale", "vdf_alpha", "vdf_beta"):
            freeze(self, name, np.float64, self.link_count)
        freeze(self, "planned", np.bool_, self.link_count)
        freeze(self, "through", np.bool_, self.node_count)
        for name in self._count_columns:
            freeze(self, name, np.float64, self.link_count)
        if faults := self._faults():
            raise InputError(*faults)

    @property
    def _count_columns(self) -> list[str]:
        return [name for name in ("count", "count_error") if getattr(self, name) is not None]

    def _facts(self) -> dict[str, Any]:
        return {"links": self.link_count, "nodes": self.node_count}

    def _faults(self) -> list[str]:
        def where(link: int) -> str:
            return f"link {self.link_ids[link]}"

        ends = np.stack([self.tail, self.head])
        faults = describe_faults(
            (ends.min(axis=0) < 0) | (ends.max(axis=0) >= self.node_count),
            lambda link: f"{where(link)} ends at an unknown node",
        )
        faults += amount_faults("alpha", np.where(self.is_open, self.alpha, 0), where)
        for name in AMOUNTS:
            faults += amount_faults(name, getattr(self, name), where)
        faults += describe_faults(
            ~(np.isfinite(self.capacity_scale) & (self.capacity_scale > 0)),
            lambda link: f"{where(link)}: capacity_scale must be finite and above 0",
        )
        faults += describe_faults(
            self.planned & (self.capacity > 0),
            lambda link: f"{where(link)} is new, so its capacity must be 0",
        )
        for name in self._count_columns:
            faults += amount_faults(
                name, np.where(np.isnan(own := getattr(self, name)), 0, own), where
            )
        faults += self._delay_faults(where) + self._turn_faults()
        if self.shapes is not None and len(self.shapes.count) != self.link_count:
            faults.append("the shapes do not match the links")
        faults = faults or describe_faults(
            (self.capacity == 0) & self.is_congestible & ~self.planned,
            lambda link: f"{where(link)}: capacity is 0, so its travel time is undefined",
        )
        if len(set(self.link_ids)) < self.link_count:
            repeated, count = Counter(self.link_ids).most_common(1)[0]
            faults.append(f"link id {repeated} is used {count} times")
        return faults

    def _delay_faults(self, where: Callable[[int], str]) -> list[str]:
        if (names := self.vdf) is None:
            return []
        if len(names) != self.link_count or not set(names) <= set(DELAYS):
            return [f"vdf must give one of {', '.join(DELAYS)} for each link"]
        is_bad = np.zeros(self.link_count, bool)
        for name, function in DELAYS.items():
            is_bad |= self.has_vdf(name) & ~function.accepts(self.vdf_alpha, self.vdf_beta)
        return describe_faults(
            is_bad, lambda link: f"{where(link)}: {names[link]} needs {DELAYS[names[link]].rule}"
        )

    @cached_property
    def reverse_side(self) -> Ints:
        """By link, the position of its road's second side; else its own."""
        position = {name: link for link, name in enumerate(self.link_ids)}
        return np.array(
            [position.get(n + REVERSE_SUFFIX, at) for at, n in enumerate(self.link_ids)]
        )

    @cached_property
    def shares_count(self) -> Bools:
        """The first sides of the roads whose second has no count, or the same one."""
        count = np.full(self.link_count, np.nan) if self.count is None else self.count
        other, is_two_way = count[self.reverse_side], self.reverse_side != np.arange(len(count))
        return is_two_way & (count >= 0) & ((other == count) | np.isnan(other))

    @property
    def count_by_road(self) -> Floats:
        """The counts, with one that both sides of a road share left on the first alone."""
        assert self.count is not None
        count = self.count.copy()
        count[self.reverse_side[self.shares_count]] = np.nan
        return count

    def on_both_sides(self, flow: Floats) -> Floats:
        """With the second side's added, on the links that share their count."""
        return flow + self.shares_count * flow[self.reverse_side]

    def _turn_faults(self) -> list[str]:
        if (turns := self.turns) is None:
            return []
        links, ids = np.stack([turns.from_link, turns.to_link]), self.link_ids
        if ((links < 0) | (links >= self.link_count)).any():
            return ["a turn names a link that the network lacks"]
        _, key, count = np.unique(
            links[0] * len(ids) + links[1], return_inverse=True, return_counts=True
        )
        checks = {
            "the first does not end where the second starts": self.head[links[0]]
            != self.tail[links[1]],
            "its penalty must be at least 0": ~(turns.by_class >= 0).all(axis=0),
            "it is listed twice": count[key] > 1,
        }
        return [
            f"the turn from link {ids[links[0, row]]} to link {ids[links[1, row]]}: {cause}"
            for cause, is_bad in checks.items()
            for row in np.flatnonzero(is_bad)[:FAULTS_SHOWN]
        ]

    @property
    def link_count(self) -> int:
        return len(self.link_ids)

    @property
    def node_count(self) -> int:
        return len(self.node_ids)

    @property
    def is_open(self) -> Bools:
        return self.alpha != np.inf

    @cached_property
    def is_congestible(self) -> Bools:
        """Links whose time depends on their flow."""
        return np.any([each.scale > 0 for each in self.delays], axis=0)

    @cached_property
    def wiring(self) -> Wiring:
        return wire(self.tail, self.head, self.through, self.turns)

    def has_vdf(self, name: str) -> Bools:
        """The open links with that delay function."""
        return self.is_open & (np.array(self.vdf or "bpr") == name)

    @cached_property
    def delays(self) -> tuple[Delay, ...]:
        """The functions in use, each with no delay on the others' links."""
        delays: list[Delay] = [
            Bpr.of(1.0 * self.has_vdf("bpr"), self.beta, self.power, self.length)
        ]
        for name, function in DELAYS.items():
            if function is not Bpr and (own := self.has_vdf(name)).any():
                given = self.alpha, self.vdf_alpha, self.vdf_beta, self.length
                neutral = zip(given, (0, *function.usual, 0), strict=True)
                delays.append(function.of(*(np.where(own, *pair) for pair in neutral)))
        return tuple(each for each in delays if each.scale.any()) or (delays[0],)

    @property
    def unit_delays(self) -> tuple[Delay, ...]:
        """The same for `Delay.with_coefficients`, with the links that have no delay as they stand.

        Any of those with an unusual power come apart, so that the others keep their whole power.
        """
        is_bpr = self.has_vdf("bpr") & (self.power > 0)
        is_usual = np.isin(self.power, self.power[is_bpr & (self.beta > 0)])
        parts = [("bpr", is_bpr & is_usual), ("bpr", is_bpr & ~is_usual)]
        parts += [(name, self.has_vdf(name)) for name in DELAYS if name != "bpr"]

        def unit(name: str, own: Bools) -> Delay:
            b = np.where(own, self.power if name == "bpr" else self.vdf_beta, DELAYS[name].usual[1])
            return DELAYS[name].of(1.0 * own, np.ones(self.link_count), b, own * self.length)

        return tuple(unit(*each) for each in parts if each[1].any()) or (unit(*parts[0]),)

    @property
    def constant_delay(self) -> Floats:
        """Of the links whose power is 0."""
        return np.where(self.has_vdf("bpr") & (self.power == 0), self.beta, 0.0)

    def time(
        self, flow: Floats, expansion: Floats | float = 0.0, capacity_scale: float | None = None
    ) -> Floats:
        """Travel time by link (Eq. 11); infinite on closed links."""
        time = self.alpha + self.delay(flow, expansion, capacity_scale)
        return np.where(self.is_usable(expansion), time, np.inf)

    def is_usable(self, expansion: Floats | float = 0.0) -> Bools:
        """Open, and built if it is new."""
        return self.is_open & ~(self.planned & (expansion == 0))

    def delay(
        self, flow: Floats, expansion: Floats | float = 0.0, capacity_scale: float | None = None
    ) -> Floats:
        """The part of the travel time above alpha. A scenario may have its own `capacity_scale`."""
        capacity = np.where(
            self.is_congestible & self.is_usable(expansion), self.capacity + expansion, 1
        )
        loaded = (
            np.maximum(flow, 0) + self.preload,
            capacity * (capacity_scale or self.capacity_scale),
        )
        return sum((each.delay_and_slope(*loaded)[0] for each in self.delays), self.constant_delay)
