"""A scenario: its trips, and how its links differ from the network's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.appraisal import Appraisal
from cndp_jax.model.arrays import Floats, Ints, amount_faults, describe_faults, freeze
from cndp_jax.model.display import Displayed
from cndp_jax.model.link_changes import LinkChanges
from cndp_jax.ranges import TRIPS, fields_of, range_faults


@dataclass(frozen=True, eq=False, repr=False)
class Demand(Displayed):
    """The trips of one scenario. Repeated pairs add up; origin and destination must differ."""

    origin: Ints  # [pairs], positions in Network.node_ids
    destination: Ints
    volume: Floats
    name: str = "base"
    weight: float = 1.0  # multiplies this scenario's travel time in Z
    unreachable: float = 0.0  # trips that were left out, since they have no route
    vehicle: Any = 0  # [pairs], positions in Problem.classes
    capacity_scale: float | None = None  # in place of the network's
    year: int | None = None  # the forecast year that it models
    link_changes: LinkChanges | None = None
    closed: Any = ()  # positions in Network.link_ids

    def __post_init__(self) -> None:
        count = np.size(self.origin)
        freeze(self, "origin", np.int64, count)
        freeze(self, "destination", np.int64, count)
        freeze(self, "volume", np.float64, count)
        freeze(self, "closed", np.int64, np.size(self.closed))
        if np.any(self.vehicle):
            freeze(self, "vehicle", np.int64, count)
        else:
            object.__setattr__(self, "vehicle", 0)
        faults = amount_faults("volume", self.volume, lambda row: f"demand entry {row + 1}")
        faults += describe_faults(
            self.origin == self.destination,
            lambda row: f"demand entry {row + 1} starts and ends at the same node",
        )
        if not 0 <= self.unreachable < math.inf:
            faults.append(f"scenario {self.name}: {self.unreachable} trips are unreachable")
        own = range_faults(fields_of(self, "weight", "capacity_scale", "year"), "scenarios")
        faults += [f"scenario {self.name}: {fault}" for fault in own]
        if not faults and not self.volume.any():
            faults.append(f"scenario {self.name} has no trips between different nodes")
        if not faults and (cause := TRIPS.fault(self.volume.sum())):
            faults.append(f"scenario {self.name}: the sum of the trips {cause}")
        if faults:
            raise InputError(*faults)

    def _facts(self) -> dict[str, Any]:
        sizes = {"pairs": self.pair_count, "trips": self.volume.sum()}
        return {"name": self.name, "weight": self.weight} | sizes

    @property
    def pair_count(self) -> int:
        """The entries that have trips."""
        return int(np.count_nonzero(self.volume))


def year_faults(scenarios: Sequence[Any], appraisal: Appraisal) -> list[str]:
    """Of anything with a `name` and a `year`."""
    undated = [each.name for each in scenarios if each.year is None]
    if len(undated) == len(scenarios):
        return []
    if undated:
        return [f"scenario {undated[0]} has no year; all scenarios must have one, or none"]
    needed = "forecast years need an [appraisal], whose years and discount_rate weigh them"
    return [needed] if appraisal.worth is None else []
