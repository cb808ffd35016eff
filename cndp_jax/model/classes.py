"""Vehicle classes, and the fleets into which those that route alike fall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Bools, Floats, Ints, freeze
from cndp_jax.model.network import Network


@dataclass(frozen=True, eq=False)
class VehicleClass:
    name: str
    pce: float = 1.0  # car units a vehicle
    weight: float = 1.0  # multiplies its vehicles' time in Z
    toll_weight: float | None = None  # None stands for the problem's
    distance_weight: float | None = None
    use: str | None = None  # what `banned` was found from; None stands for the name
    banned: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # positions of links

    def __post_init__(self) -> None:
        freeze(self, "banned", np.int64, np.size(self.banned))
        faults = [
            f"class {self.name}: {key} is {value}; it must be finite and at least 0"
            for key in ("weight", "toll_weight", "distance_weight")
            if (value := getattr(self, key)) is not None and not 0 <= value < math.inf
        ]
        if not 0 < self.pce < math.inf:
            faults.append(f"class {self.name}: pce is {self.pce}; it must be finite and above 0")
        if faults:
            raise InputError(*faults)

    def route_weights(self, toll_weight: float, distance_weight: float) -> tuple[float, float]:
        """Its own, or else these."""
        return (
            toll_weight if self.toll_weight is None else self.toll_weight,
            distance_weight if self.distance_weight is None else self.distance_weight,
        )


class Fleets(NamedTuple):
    """Classes that see the same costs on the same links share their paths, as one fleet."""

    of_class: Ints  # [classes]
    fixed_cost: Floats  # [edges], what every fleet sees besides time
    surcharge: Floats  # [fleets, edges], what each sees on top
    banned: Bools  # [fleets, edges]
    tariff: Ints  # [fleets], equal where their surcharges are

    @classmethod
    def of(
        cls, network: Network, classes: Sequence[VehicleClass], *usual_weights: float
    ) -> "Fleets":
        costs = np.zeros((len(classes), len(network.wiring.tail)))
        banned = np.zeros(costs.shape, bool)
        for cost, bans, each in zip(costs, banned, classes, strict=True):
            toll, distance = each.route_weights(*usual_weights)
            cost[: network.link_count] = toll * network.toll + distance * network.length
            bans[each.banned] = network.is_open[each.banned]
        tariff = _numbered([cost.tobytes() for cost in costs])
        of_class = _numbered(list(zip(tariff.tolist(), map(bytes, banned), strict=True)))
        example, least = np.unique(of_class, return_index=True)[1], costs.min(axis=0)
        return cls(of_class, least, costs[example] - least, banned[example], tariff[example])

    def with_charges(self, factor: float) -> "Fleets":
        return self._replace(fixed_cost=factor * self.fixed_cost, surcharge=factor * self.surcharge)


def _numbered(keys: Sequence[object]) -> Ints:
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])
