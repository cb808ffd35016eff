"""A design problem: a network, its trips, and what may be widened at what price."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats, Ints, amount_faults, describe_faults, freeze
from cndp_jax.model.classes import Fleets, VehicleClass
from cndp_jax.model.network import Network


@dataclass(frozen=True, eq=False)
class Demand:
    """The trips of one scenario. Repeated pairs add up; origin and destination must differ."""

    origin: Ints  # [pairs], positions in Network.node_ids
    destination: Ints
    volume: Floats
    name: str = "base"
    weight: float = 1.0  # multiplies this scenario's travel time in Z
    unreachable: float = 0.0  # trips that were left out, since they have no route
    vehicle: Any = 0  # [pairs], positions in Problem.classes
    capacity_scale: float | None = None  # in place of the network's

    def __post_init__(self) -> None:
        count = np.size(self.origin)
        freeze(self, "origin", np.int64, count)
        freeze(self, "destination", np.int64, count)
        freeze(self, "volume", np.float64, count)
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
        if not 0 < self.weight < math.inf:
            faults.append(f"scenario {self.name}: weight is {self.weight}; it must be above 0")
        if self.capacity_scale is not None and not 0 < self.capacity_scale < math.inf:
            faults.append(f"scenario {self.name}: capacity_scale must be finite and above 0")
        if not faults and not self.volume.any():
            faults.append(f"scenario {self.name} has no trips between different nodes")
        if faults:
            raise InputError(*faults)

    @property
    def pair_count(self) -> int:
        """The entries that have trips."""
        return int(np.count_nonzero(self.volume))


@dataclass(frozen=True, eq=False)
class Candidates:
    """The links that may be widened. One whose upper bound is 0 is fixed."""

    link: Ints  # [candidates], positions in Network.link_ids
    cost: Floats
    upper: Floats

    def __post_init__(self) -> None:
        count = np.size(self.link)
        freeze(self, "link", np.int64, count)
        freeze(self, "cost", np.float64, count)
        freeze(self, "upper", np.float64, count)


def no_candidates() -> Candidates:
    return Candidates(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))


@dataclass(frozen=True, eq=False)
class Source:
    """Where a problem came from, and what its readers have to tell the user."""

    link_format: str = "arrays"  # "tntp", "csv", "gmns", "gis", "aequilibrae" or "arrays"
    files: Mapping[str, Path] = field(default_factory=dict)  # by role, such as "links"
    hashes: Mapping[str, str] = field(default_factory=dict)  # SHA-256, by the same roles
    notes: tuple[str, ...] = ()  # what was understood, such as units
    warnings: tuple[str, ...] = ()  # what was left out or looks wrong


@dataclass(frozen=True, eq=False)
class Problem:
    """Minimise Z = weighted travel time + cost_weight * sum of cost * y^cost_exponent."""

    network: Network
    scenarios: tuple[Demand, ...]
    candidates: Candidates = field(default_factory=no_candidates)
    cost_exponent: float = 1.0
    cost_weight: float = 1.0  # the paper's rho
    budget: float | None = None  # caps the sum of cost * y^cost_exponent
    toll_weight: float = 0.0
    distance_weight: float = 0.0
    name: str = "problem"
    description: str = ""
    source: Source = field(default_factory=Source)
    classes: tuple[VehicleClass, ...] = ()  # without any, all trips are cars

    def __post_init__(self) -> None:
        if faults := self._setting_faults() + self._candidate_faults() + self._demand_faults():
            raise InputError(*faults)

    def _setting_faults(self) -> list[str]:
        faults = [
            f"{name} is {value}; it must be finite and at least 0"
            for name in ("cost_weight", "budget", "toll_weight", "distance_weight")
            if (value := getattr(self, name)) is not None and not 0 <= value < math.inf
        ]
        if not 0 < self.cost_exponent < math.inf:
            faults.append(f"cost_exponent is {self.cost_exponent}; it must be finite and above 0")
        return faults

    def _candidate_faults(self) -> list[str]:
        link = self.candidates.link
        if ((link < 0) | (link >= self.network.link_count)).any():
            return ["a candidate is not a link of the network"]

        def where(row: int) -> str:
            return f"candidate link {self.network.link_ids[link[row]]}"

        return [
            *amount_faults("cost", self.candidates.cost, where),
            *amount_faults("upper", self.candidates.upper, where),
            *describe_faults(np.bincount(link)[link] > 1, lambda row: f"{where(row)} is repeated"),
        ]

    def _demand_faults(self) -> list[str]:
        if not self.scenarios:
            return ["the problem has no demand"]
        faults = []
        for demand in self.scenarios:
            ends = np.stack([demand.origin, demand.destination])
            if ((ends < 0) | (ends >= self.network.node_count)).any():
                faults.append(f"scenario {demand.name} has trips at an unknown node")
            if np.any((demand.vehicle < 0) | (demand.vehicle >= len(self.vehicle_classes))):
                faults.append(f"scenario {demand.name} has trips of an unknown class")
        for each in self.classes:
            if ((each.banned < 0) | (each.banned >= self.network.link_count)).any():
                faults.append(f"class {each.name} is banned from a link that the network lacks")
        return faults

    @property
    def candidate_ids(self) -> tuple[str, ...]:
        """Link ids of the candidates: the columns of a design."""
        return tuple(self.network.link_ids[link] for link in self.candidates.link)

    @property
    def vehicle_classes(self) -> tuple[VehicleClass, ...]:
        return self.classes or (VehicleClass("car"),)

    @cached_property
    def fleets(self) -> Fleets:
        return Fleets.of(self.network, self.vehicle_classes, self.toll_weight, self.distance_weight)

    @property
    def capacity_scales(self) -> Floats:
        """[scenarios, links]."""
        usual = self.network.capacity_scale
        return np.array([0 * usual + (each.capacity_scale or usual) for each in self.scenarios])

    @property
    def scenario_weights(self) -> Floats:
        return np.array([scenario.weight for scenario in self.scenarios], float)

    @property
    def unreachable_trips(self) -> float:
        """Left out of the demand, over all scenarios."""
        return sum(scenario.unreachable for scenario in self.scenarios)

    @property
    def fixed_cost(self) -> Floats:
        """What drivers see on each link besides time, unless their class has its own weights."""
        return self.toll_weight * self.network.toll + self.distance_weight * self.network.length

    def expansion(self, design: Floats) -> Floats:
        """Spread designs [..., candidates] over all links [..., links]."""
        expansion = np.zeros((*design.shape[:-1], self.network.link_count))
        expansion[..., self.candidates.link] = design
        return expansion

    def spending(self, design: Floats) -> Floats:
        """What each candidate's expansion costs before cost_weight; the budget caps the sum."""
        return self.candidates.cost * design**self.cost_exponent

    def investment(self, designs: Floats) -> Floats:
        """The second term of Z, for designs [..., candidates]."""
        return self.cost_weight * self.spending(designs).sum(axis=-1)

    def feasible(self, design: Floats) -> Floats:
        """One design, with any rounding past its bounds or the budget taken off."""
        design = np.clip(design, 0, self.candidates.upper)
        spent = self.spending(design).sum()
        if self.budget is None or spent <= self.budget:
            return design
        shrink = (self.budget / spent * (1 - 1e-14)) ** (1 / self.cost_exponent)
        return np.where(self.candidates.cost > 0, shrink * design, design)
