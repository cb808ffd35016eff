"""Trips between zones as a file gives them, before zones become nodes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from cndp_jax.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Trips:
    name: str
    zone_ids: Sequence[str]
    origin: Ints  # [entries], positions in zone_ids
    destination: Ints
    volume: Floats  # NaN where a fault has been reported
    where: Callable[[int], str]  # the file and line of an entry
    factors: dict[str, float] = field(default_factory=dict)  # TNTP's, by tag
    kinds: Sequence[str] | None = None  # [entries], where the table names each one's class
