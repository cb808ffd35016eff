"""The links that differ in one scenario, as on a day with a crash or roadworks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cndp_jax.model.arrays import Bools, Floats, Ints, describe_faults, freeze
from cndp_jax.model.labels import first_places
from cndp_jax.model.network import Network

FIGURES = "capacity", "free_flow_time"


@dataclass(frozen=True, eq=False)
class LinkChanges:
    """A figure that is NaN stays the network's."""

    link: Ints  # [rows], positions in Network.link_ids
    capacity: Any = np.nan  # to which an expansion adds
    free_flow_time: Any = np.nan

    def __post_init__(self) -> None:
        freeze(self, "link", np.int64, np.size(self.link))
        for name in FIGURES:
            freeze(self, name, np.float64, len(self.link))

    def applied(self, name: str, usual: Floats) -> Floats:
        """One of the `FIGURES`, by link."""
        values, given = usual.copy(), getattr(self, name)
        values[self.link] = np.where(np.isnan(given), usual[self.link], given)
        return values

    def faults(self, network: Network, where: Callable[[int], str]) -> list[str]:
        """`where` names a row."""
        link, capacity, time = self.link, self.capacity, self.free_flow_time
        checks: dict[str, Bools] = {
            "is listed twice": first_places(link.tolist()) < np.arange(len(link)),
            "has neither a capacity nor a free_flow_time": np.isnan(capacity) & np.isnan(time),
            "needs a finite capacity above 0; to shut it, list it under `closed`": (capacity <= 0)
            | np.isinf(capacity),
            "needs a finite free_flow_time of at least 0; to shut it, list it under `closed`": (
                time < 0
            )
            | np.isinf(time),
            "is closed in the network, and a scenario cannot open it": ~network.is_open[link],
            "is new, so only a design can give it capacity": network.planned[link] & (capacity > 0),
        }

        def describe(cause: str) -> Callable[[int], str]:
            return lambda row: f"{where(row)}: link {network.link_ids[link[row]]} {cause}"

        return [
            fault
            for cause, is_bad in checks.items()
            for fault in describe_faults(is_bad, describe(cause))
        ]

    def doubts(self, network: Network) -> list[str]:
        """Of changes that do less than they seem to."""
        link = self.link
        causes = {
            "has no congestion, so its capacity changes nothing": ~network.is_congestible[link]
            & (self.capacity > 0),
            "has a free-flow time of 0 in the network, so its congestion does not grow with the "
            "new one": (network.alpha[link] == 0) & (self.free_flow_time > 0),
        }
        return [
            f"link {network.link_ids[link[applies.argmax()]]} {cause}"
            + f" (and {applies.sum() - 1:,} more like it)" * bool(applies.sum() > 1)
            for cause, applies in causes.items()
            if applies.any()
        ]
