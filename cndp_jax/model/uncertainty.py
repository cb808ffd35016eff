"""Scenarios that are drawn at random around the given ones."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats
from cndp_jax.model.demand import Demand
from cndp_jax.model.link_changes import LinkChanges
from cndp_jax.model.network import Network
from cndp_jax.ranges import RANGES

MOST_SCENARIOS, MOST_ENTRIES = 5000, 50_000_000  # over all draws; entries are trips and links
KEYS = "draws", "demand_spread", "capacity_spread", "seed"


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Each `given` scenario becomes `draws` equally likely ones.

    Each origin's trips and each link's capacity get a lognormal factor with a mean of 1, whose
    coefficient of variation is the spread.
    """

    given: tuple[Demand, ...]
    draws: int = 100
    demand_spread: float = 0.0
    capacity_spread: float = 0.0
    seed: int = 0

    def __post_init__(self) -> None:
        causes = ((key, RANGES[key].fault(getattr(self, key))) for key in KEYS)
        if faults := [f"uncertainty.{key} {cause}" for key, cause in causes if cause]:
            raise InputError(*faults)

    @classmethod
    def of(cls, given: tuple[Demand, ...], keys: Mapping[str, Any]) -> "Uncertainty":
        return cls(given, **checked_keys(keys))

    @property
    def keys(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in KEYS}

    def scenarios(self, network: Network, fresh: bool = False) -> tuple[Demand, ...]:
        """Those of one given scenario stand together. The `fresh` ones are independent of these."""
        entries = sum(len(each.volume) + network.link_count for each in self.given)
        if self.draws > (most := min(MOST_SCENARIOS // len(self.given), MOST_ENTRIES // entries)):
            raise InputError(
                f"uncertainty.draws is {self.draws:,}; with this problem's scenarios and trips, "
                f"it can be at most {most:,}"
            )
        return tuple(
            self._drawn(network, at, draw, fresh)
            for at in range(len(self.given))
            for draw in range(self.draws)
        )

    def _drawn(self, network: Network, at: int, draw: int, fresh: bool) -> Demand:
        # Of NumPy's generators, only this one promises the same numbers in every release.
        seeds = np.random.SeedSequence(int(self.seed), spawn_key=(int(fresh), at, draw))
        random, given = np.random.RandomState(seeds.generate_state(4)), self.given[at]
        by_origin = _factors(random, self.demand_spread, network.node_count)
        by_link = _factors(random, self.capacity_spread, network.link_count)
        return replace(
            given,
            name=f"{given.name}, " * (len(self.given) > 1) + f"draw {draw + 1}",
            weight=given.weight / self.draws,
            volume=given.volume * by_origin[given.origin],
            unreachable=given.unreachable / self.draws,
            link_changes=_scaled(network, given.link_changes, by_link)
            if self.capacity_spread
            else given.link_changes,
        )


def checked_keys(keys: Any) -> dict[str, Any]:
    if not isinstance(keys, Mapping):
        raise InputError(f"uncertainty must be a table of the keys {', '.join(KEYS)}")
    if unknown := [key for key in keys if key not in KEYS]:
        raise InputError(f"uncertainty has no key {unknown[0]!r}; it has {', '.join(KEYS)}")
    return dict(keys)


def _factors(random: np.random.RandomState, spread: float, count: int) -> Floats:
    variance = math.log1p(spread**2)
    return np.exp(math.sqrt(variance) * random.standard_normal(count) - variance / 2)


def _scaled(network: Network, changes: LinkChanges | None, factors: Floats) -> LinkChanges:
    changes, unchanged = changes or LinkChanges(np.zeros(0, int)), np.full(len(factors), np.nan)
    capacity = np.where(
        network.is_congestible & ~network.planned,
        factors * changes.applied("capacity", network.capacity),
        np.nan,
    )
    time = changes.applied("free_flow_time", unchanged)
    link = np.flatnonzero(~(np.isnan(capacity) & np.isnan(time)))
    return LinkChanges(link, capacity[link], time[link])
