"""Trips between zones as a file gives them, before zones become nodes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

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

    @classmethod
    def summed(cls, parts: Sequence["Trips"]) -> "Trips":
        """Of several matrices or columns of one file, which share their zones."""
        if len(parts) == 1:
            return parts[0]
        ends = np.cumsum([len(each.volume) for each in parts])

        def where(entry: int) -> str:
            at = int(np.searchsorted(ends, entry, "right"))
            return parts[at].where(entry - int(ends[at]) + len(parts[at].volume))

        arrays = {
            key: np.concatenate([getattr(each, key) for each in parts])
            for key in ("origin", "destination", "volume")
        }
        kinds = [kind for each in parts for kind in each.kinds or ()] or None
        return replace(parts[0], **arrays, where=where, kinds=kinds)  # type: ignore[arg-type]
