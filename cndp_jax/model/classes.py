"""Vehicle classes, and the fleets into which those that route alike fall."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Bools, Floats, Ints, amount_faults, freeze
from cndp_jax.model.network import Network
from cndp_jax.ranges import fields_of, range_faults


@dataclass(frozen=True, eq=False)
class VehicleClass:
    name: str
    pce: float = 1.0  # car units a vehicle
    weight: float = 1.0  # multiplies its vehicles' time in Z
    toll_weight: float | None = None  # None stands for the problem's
    distance_weight: float | None = None
    use: str | None = None  # what `banned` was found from; None stands for the name
    banned: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # positions of links
    elasticity: float | None = None  # None stands for the problem's
    cost_per_distance: float | None = None  # and for the appraisal's
    toll: Floats | None = None  # [links], in place of the network's

    def __post_init__(self) -> None:
        freeze(self, "banned", np.int64, np.size(self.banned))
        keys = "pce", "weight", "toll_weight", "distance_weight", "cost_per_distance", "elasticity"
        own = range_faults(fields_of(self, *keys), "classes")
        faults = [f"class {self.name}: {fault}" for fault in own]
        if self.toll is not None:
            freeze(self, "toll", np.float64, np.size(self.toll))
            faults += amount_faults(
                "toll", self.toll, lambda at: f"class {self.name}, link {at + 1}"
            )
        if faults:
            raise InputError(*faults)

    def route_weights(self, toll_weight: float, distance_weight: float) -> tuple[float, float]:
        """Its own, or else these."""
        return (
            toll_weight if self.toll_weight is None else self.toll_weight,
            distance_weight if self.distance_weight is None else self.distance_weight,
        )


class Fleets(NamedTuple):
    """Classes that see the same costs on the same links, and respond alike, share their paths."""

    of_class: Ints  # [classes]
    fixed_cost: Floats  # [edges], what every fleet sees besides time
    surcharge: Floats  # [fleets, edges], what each sees on top
    banned: Bools  # [fleets, edges]
    tariff: Ints  # [fleets], equal where their surcharges are, whatever a design's tolls
    toll_weight: Floats | None = None  # [fleets], if designs have tolls

    @classmethod
    def of(
        cls,
        network: Network,
        classes: Sequence[VehicleClass],
        weights: Floats,
        elasticities: Floats,
        has_tolls: bool,
    ) -> "Fleets":
        """`weights` [classes, 2] are those of a toll and of length, in the choice of routes."""
        costs = np.zeros((len(classes), len(network.wiring.tail)))
        banned = np.zeros(costs.shape, bool)
        for cost, bans, each, (toll, distance) in zip(costs, banned, classes, weights, strict=True):
            cost[: network.link_count] = (
                toll * (network.toll if each.toll is None else each.toll)
                + distance * network.length
            )
            bans[each.banned] = network.is_open[each.banned]
        if network.wiring.turn_bans is not None:
            banned |= network.wiring.turn_bans
        minds = weights[:, 0] * has_tolls
        tariff = _numbered(list(zip(map(bytes, costs), minds, strict=True)))
        keys = zip(tariff, map(bytes, banned), elasticities, strict=True)
        of_class = _numbered(list(keys))
        example, least = np.unique(of_class, return_index=True)[1], costs.min(axis=0)
        own = costs[example] - least, banned[example], tariff[example]
        return cls(of_class, least, *own, minds[example] if has_tolls else None)

    def with_tolls(self, toll: Floats) -> "Fleets":
        """A design's, by edge."""
        assert self.toll_weight is not None
        surcharge = self.surcharge + self.toll_weight[:, None] * toll
        return self._replace(surcharge=surcharge, toll_weight=None)

    def with_charges(self, factor: float) -> "Fleets":
        return self._replace(fixed_cost=factor * self.fixed_cost, surcharge=factor * self.surcharge)


def _numbered(keys: Sequence[object]) -> Ints:
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])
